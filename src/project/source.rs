//! A TOML file's values, with the lines they stand on.

use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::origin::Origin;
use crate::model::units::parse_switch;
use crate::model::words::suggestion;
use crate::{Error, Result};

pub struct Source<'a> {
    pub path: &'a Path,
    text: &'a str,
    line_ends: Vec<usize>,
}

/// A key and its value.
pub struct Field<'a> {
    pub key: &'a str,
    pub value: &'a DeValue<'a>,
    pub origin: Origin,
}

impl<'a> Source<'a> {
    pub fn new(path: &'a Path, text: &'a str) -> Self {
        Self {
            path,
            text,
            line_ends: text.match_indices('\n').map(|(offset, _)| offset).collect(),
        }
    }

    pub fn parse(&self) -> Result<DeTable<'a>> {
        DeTable::parse(self.text).map(Spanned::into_inner).map_err(|error| {
            let line = self.line_at(error.span().map_or(0, |span| span.start));
            let written = self.text.lines().nth(line - 1).unwrap_or_default();
            let shown: String = written.trim().chars().take(80).collect();
            Origin::line(self.path, line).error(format_args!("{} in `{shown}`{}", error.message(), mend(written)))
        })
    }

    /// In the order written, so that the first fault is the one reported.
    pub fn fields<'t>(&self, table: &'t DeTable<'t>) -> Vec<Field<'t>> {
        let mut pairs: Vec<_> = table.iter().collect();
        pairs.sort_by_key(|(key, _)| key.span().start);
        let field = |(key, value): (&'t Spanned<toml::de::DeString<'t>>, &'t Spanned<DeValue<'t>>)| Field {
            key: key.get_ref(),
            value: value.get_ref(),
            origin: self.origin(key),
        };
        pairs.into_iter().map(field).collect()
    }

    /// The fields of each `[[KEY]]`, and where it starts.
    pub fn tables<'t>(&self, field: &Field<'t>) -> Result<Vec<(Origin, Vec<Field<'t>>)>> {
        let misread = || {
            field
                .origin
                .error(format_args!("write each {0} as a table under [[{0}]]", field.key))
        };
        match field.value {
            DeValue::Table(table) => Ok(vec![(field.origin.clone(), self.fields(table))]),
            DeValue::Array(items) => items
                .iter()
                .map(|item| {
                    Ok((
                        self.origin(item),
                        self.fields(item.get_ref().as_table().ok_or_else(misread)?),
                    ))
                })
                .collect(),
            _ => Err(misread()),
        }
    }

    fn origin<T>(&self, spanned: &Spanned<T>) -> Origin {
        Origin::line(self.path, self.line_at(spanned.span().start))
    }

    fn line_at(&self, offset: usize) -> usize {
        1 + self.line_ends.partition_point(|&end| end < offset)
    }
}

impl Field<'_> {
    /// The value as its flag would take it.
    pub fn text(&self) -> Result<String> {
        as_text(self.value).ok_or_else(|| self.error("give one number, text in quotes, true or false"))
    }

    /// One value, or a list of them.
    pub fn texts(&self) -> Result<Vec<String>> {
        let DeValue::Array(items) = self.value else {
            return Ok(vec![self.text()?]);
        };
        let texts: Option<Vec<String>> = items.iter().map(|item| as_text(item.get_ref())).collect();
        texts.ok_or_else(|| self.error("list only numbers, or text in quotes"))
    }

    /// As `text`, but `rotations = [0, 180]` is the list `0,180`, and `[90]` is that angle alone, not a step.
    pub fn setting(&self) -> Result<String> {
        match self.value {
            DeValue::Array(_) if self.key.ends_with("rotations") => match &self.texts()?[..] {
                [angle] if angle.parse::<f64>().is_ok() => Ok(format!("{angle},")),
                angles => Ok(angles.join(",")),
            },
            _ => self.text(),
        }
    }

    pub fn count(&self, least: u32) -> Result<u32> {
        let text = self.text()?;
        let count = text.trim().parse().ok().filter(|&count| count >= least);
        count.ok_or_else(|| self.error(&format!("'{text}' is not a whole number of {least} or more")))
    }

    pub fn number(&self, most: f64) -> Result<f64> {
        let text = self.text()?;
        let number = text.trim().parse().ok().filter(|number| (0.0..=most).contains(number));
        number.ok_or_else(|| self.error(&format!("'{text}' is not a number from 0 to {most}")))
    }

    pub fn switch(&self) -> Result<bool> {
        parse_switch(&self.text()?).map_err(|cause| self.error(&cause))
    }

    pub fn error(&self, cause: &str) -> Error {
        self.origin.error(format_args!("{}: {cause}", self.key))
    }

    pub fn unknown<'k>(&self, known: impl IntoIterator<Item = &'k str>) -> Error {
        self.origin.error(format_args!(
            "unknown key '{}'{}",
            self.key,
            suggestion(self.key, known)
        ))
    }
}

fn as_text(value: &DeValue) -> Option<String> {
    match value {
        DeValue::String(text) => Some(text.to_string()),
        // A whole number written as `12.0` is still one.
        DeValue::Float(number) => number.as_str().parse::<f64>().ok().map(|number| number.to_string()),
        DeValue::Integer(number) => i128::from_str_radix(number.as_str(), number.radix())
            .ok()
            .map(|n| n.to_string()),
        DeValue::Boolean(switch) => Some(switch.to_string()),
        _ => None,
    }
}

/// The usual slips of people who do not write TOML every day.
fn mend(line: &str) -> &'static str {
    let line = line.split('#').next().unwrap_or_default();
    let value = line.split_once('=').map_or("", |(_, value)| value.trim());
    if line.contains(['“', '”', '„', '‘', '’']) {
        "; use straight quotes (\"), and a plain text editor"
    } else if line.contains(['\u{a0}', '\u{200b}', '\u{202f}', '\u{3000}']) {
        "; the line has a special space, so type it again"
    } else if value.contains('\\') {
        "; write / between folders, or put the path in 'single quotes'"
    } else if value.is_empty() || value.contains(['"', '\'']) {
        ""
    } else if value.contains(',') && !value.starts_with('[') {
        "; write decimals with a point (2.5), and a list in brackets ([0, 180])"
    } else if value.contains(char::is_alphabetic) {
        "; put text, sizes and lengths with a unit in \"quotes\", and write true and false in lower case"
    } else {
        ""
    }
}
