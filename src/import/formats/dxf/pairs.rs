//! The groups of a DXF, each a code and a value, and the records that they form.

use crate::geometry::Point;
use crate::import::limits::{self, MAX_GROUPS};
use crate::import::notes::excerpt;
use crate::model::{Error, Result};

#[derive(Clone, Copy, Debug)]
pub struct Pair<'a> {
    pub code: i32,
    /// Of the value; 0 in a binary file.
    line: u32,
    pub value: &'a str,
}

impl Pair<'_> {
    /// Also with a decimal comma, which programs write in some locales.
    pub fn number(&self) -> Result<f64> {
        let text = self.value.trim();
        let number = text.parse().or_else(|_| text.replacen(',', ".", 1).parse());
        number.ok().filter(|number: &f64| number.is_finite()).ok_or_else(|| {
            self.error(&format!(
                "'{}' in group {} is not a number; export the drawing again",
                excerpt(text),
                self.code
            ))
        })
    }

    pub fn error(&self, message: &str) -> Error {
        if self.line == 0 {
            Error::input(message)
        } else {
            Error::input(format!("line {}: {message}", self.line))
        }
    }
}

/// DXF is the last format that a file is tried as.
pub fn unknown_format() -> Error {
    Error::input("this is neither DXF nor SVG, nor PDF, DWG, LightBurn or HPGL; export the drawing as one of them")
}

pub fn cut_short() -> Error {
    Error::input("the file is cut short; export or copy it again")
}

/// The groups up to the end of the file, less comments and the data of other applications.
pub fn parse(text: &str, is_binary: bool) -> Result<Vec<Pair<'_>>> {
    let line_end = if text.trim_end().contains('\n') { '\n' } else { '\r' };
    let mut lines = text.split(line_end).zip(1_u32..);
    let mut pairs: Vec<Pair> = Vec::new();
    let (mut is_in_private_group, mut has_entities) = (false, false);
    while let Some((code, line)) =
        lines.find(|(code, _)| !code.trim_matches([' ', '\t', '\r', '\n', '\0', '\u{1a}']).is_empty())
    {
        let line = if is_binary { 0 } else { line };
        let Ok(code) = code.trim().parse::<i32>() else {
            let message = format!(
                "'{}' is not a group code, so the file is damaged; export it again",
                excerpt(code.trim())
            );
            return Err(match pairs.is_empty() {
                true => unknown_format(),
                false => Pair {
                    code: 0,
                    line,
                    value: "",
                }
                .error(&message),
            });
        };
        let Some((value, _)) = lines.next() else { break };
        // Spaces at the ends of a piece of text are part of it.
        let value = if matches!(code, 1 | 3) {
            value.trim_end_matches('\r')
        } else {
            value.trim()
        };
        let opens_section = code == 2
            && pairs
                .last()
                .is_some_and(|last| last.code == 0 && last.value.eq_ignore_ascii_case("SECTION"));
        if opens_section {
            // Nothing in the sections after the entities is needed, so no damage there can matter.
            if has_entities
                && !["HEADER", "TABLES", "BLOCKS", "ENTITIES"]
                    .iter()
                    .any(|name| value.eq_ignore_ascii_case(name))
            {
                pairs.pop();
                break;
            }
            has_entities |= value.eq_ignore_ascii_case("ENTITIES");
        }
        match code {
            0 => is_in_private_group = false,
            102 => is_in_private_group = value.starts_with('{'),
            _ => {}
        }
        if !is_in_private_group && !matches!(code, 5 | 100 | 102 | 310 | 330 | 999..) {
            pairs.push(Pair {
                code,
                line: line + u32::from(!is_binary),
                value,
            });
            limits::check(pairs.len() as u64, MAX_GROUPS as u64, "groups")?;
        }
        if code == 0 && value.trim_end_matches(['\0', '\u{1a}']).eq_ignore_ascii_case("EOF") {
            pairs.pop();
            pairs.push(Pair {
                code,
                line,
                value: "EOF",
            });
            break;
        }
    }
    Ok(pairs)
}

/// The groups from one code 0 up to the next: an entity, a table entry or a marker.
#[derive(Clone, Copy, Debug)]
pub struct Record<'a>(pub &'a [Pair<'a>]);

impl<'a> Record<'a> {
    pub fn kind(self) -> &'a str {
        self.0[0].value
    }

    pub fn is(self, kind: &str) -> bool {
        self.kind().eq_ignore_ascii_case(kind)
    }

    fn find(self, code: i32) -> Option<&'a Pair<'a>> {
        self.0.iter().find(|pair| pair.code == code)
    }

    pub fn text(self, code: i32) -> Option<&'a str> {
        self.find(code).map(|pair| pair.value)
    }

    /// A group with an empty value counts as absent, unless it is a coordinate.
    pub fn optional(self, code: i32) -> Result<Option<f64>> {
        self.find(code)
            .filter(|pair| code < 30 || !pair.value.is_empty())
            .map(Pair::number)
            .transpose()
    }

    pub fn number(self, code: i32, default: f64) -> Result<f64> {
        Ok(self.optional(code)?.unwrap_or(default))
    }

    pub fn integer(self, code: i32, default: i64) -> Result<i64> {
        Ok(self.optional(code)?.map_or(default, |number| number as i64))
    }

    pub fn has_flag(self, code: i32, flag: i64) -> Result<bool> {
        Ok(self.integer(code, 0)? & flag != 0)
    }

    /// x from `code`, and y from the code 10 higher.
    pub fn point(self, code: i32) -> Result<Point> {
        Ok(Point::new(self.number(code, 0.0)?, self.number(code + 10, 0.0)?))
    }

    pub fn numbers(self, code: i32) -> Result<Vec<f64>> {
        self.0
            .iter()
            .filter(|pair| pair.code == code)
            .map(Pair::number)
            .collect()
    }

    pub fn points(self, code: i32) -> Result<Vec<Point>> {
        let (xs, ys) = (self.numbers(code)?, self.numbers(code + 10)?);
        if xs.len() != ys.len() {
            return Err(self.error("has a point with only one coordinate"));
        }
        Ok(xs.into_iter().zip(ys).map(|(x, y)| Point::new(x, y)).collect())
    }

    /// `fault` follows "this SPLINE".
    pub fn error(self, fault: &str) -> Error {
        self.0[0].error(&format!(
            "this {} {fault}; redraw it, or export the drawing again",
            excerpt(self.kind())
        ))
    }
}
