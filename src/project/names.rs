//! Quantities in names: `lid.svg:3`, and `lid_x3`, `3x lid` or `lid qty 3`.

use crate::model::units::is_fill;
use crate::model::words::folded;
use crate::{Error, Result};

/// These go before their number, or after it.
const QUANTITY_WORDS: [&str; 14] = [
    "qty", "quantity", "qnty", "qte", "qtd", "pcs", "pc", "pce", "pieces", "copies", "stk", "stück", "anzahl", "menge",
];

/// Before a number, `pc` is mostly polycarbonate and its thickness.
const ONLY_AFTER_NUMBER: [&str; 2] = ["pc", "off"];

/// What is added to a name as a file is copied or revised.
const AFTERTHOUGHTS: [&str; 9] = ["copy", "kopie", "copie", "copia", "final", "new", "old", "rev", "v"];

/// `box12` is no dozen, though `lidx12` may be.
const WORDS_IN_X: [&str; 16] = [
    "box", "fox", "inox", "hex", "lex", "dex", "pex", "rex", "tex", "vex", "max", "wax", "fix", "mix", "rix", "lix",
];

/// The lesser side of `40x3` may be a quantity, but hardly that of `40x30`.
const LEAST_PLAIN_SIDE: f64 = 20.0;

const LENGTH_UNITS: [&str; 6] = ["mm", "cm", "m", "in", "inch", "ft"];

/// Whether a ZIP or folder of this name, without its extension, would be taken more than once, or be warned of.
pub fn suggests_quantity(name: &str) -> bool {
    !quantity_in_name(name).is_ok_and(|reading| reading.quantity == 1 && reading.remark.is_none())
}

/// Splits `INPUT[:QUANTITY]`. A colon starts a quantity only before a number, so that `C:\parts\lid.dxf` stays a path.
pub fn split_quantity(text: &str) -> Result<(&str, Option<u32>)> {
    match text
        .rsplit_once(':')
        .filter(|(_, quantity)| quantity.trim().parse::<f64>().is_ok())
    {
        None => Ok((text, None)),
        Some((path, quantity)) => match quantity.trim().parse() {
            Ok(quantity @ 1..) => Ok((path, Some(quantity))),
            _ => Err(Error::setting(format!(
                "the quantity '{quantity}' must be a whole number of 1 or more, or fill"
            ))),
        },
    }
}

/// The input of `INPUT:fill`, which asks for as many as fit.
pub fn strip_fill(text: &str) -> Option<&str> {
    let (path, quantity) = text.rsplit_once(':')?;
    is_fill(quantity).then_some(path)
}

/// What a name says of its quantity.
#[derive(Debug, PartialEq)]
pub struct NamedQuantity {
    /// 1 if it says nothing, or nothing that can be trusted.
    pub quantity: u32,
    /// For a warning, where the name could be read otherwise.
    pub remark: Option<String>,
}

/// A run of letters, or a number.
struct Word {
    text: String,
    /// The mark before it: `None` if it follows the word before at once, and a space at the start.
    gap: Option<char>,
}

#[derive(Clone, Copy, PartialEq)]
enum Evidence {
    Clear,
    Likely,
    Unclear,
}

/// Reads a name without its extension. The error is the end of a sentence about the file.
pub fn quantity_in_name(name: &str) -> std::result::Result<NamedQuantity, String> {
    let words = words_of(name);
    let mut trusted: Vec<(&str, Evidence)> = Vec::new();
    let mut unclear = None;
    for (index, word) in words.iter().enumerate().filter(|(_, word)| word.is_number()) {
        match evidence(&words[..index], word, &words[index + 1..]) {
            Some(Evidence::Unclear) => unclear = Some(&word.text),
            Some(evidence) => trusted.push((&word.text, evidence)),
            None => {}
        }
    }
    let Some(&(digits, evidence)) = trusted.last() else {
        let remark = |number| {
            format!("the {number} in the name may be a quantity or not, and 1 is nested; end the name in _xN for N")
        };
        return Ok(NamedQuantity {
            quantity: 1,
            remark: unclear.map(remark),
        });
    };
    let Ok(quantity @ 1..) = digits.parse::<u32>() else {
        return Err(format!(
            "the quantity in the name must be from 1 to {}; rename it",
            u32::MAX
        ));
    };
    let is_sure = evidence == Evidence::Clear && trusted.iter().all(|&(other, _)| other == digits);
    let remark = format!("the name is taken to ask for {quantity}; if it does not, end it in _xN for N");
    Ok(NamedQuantity {
        quantity,
        remark: (!is_sure).then_some(remark),
    })
}

/// Whether `outer` is `inner`, but for what copying adds: `lid_x3 (1)` and `lid_x3`.
pub fn is_namesake(outer: &str, inner: &str) -> bool {
    let (outer, inner) = (words_of(outer), words_of(inner));
    let starts_alike =
        outer.len() >= inner.len() && outer.iter().zip(&inner).all(|(one, other)| one.text == other.text);
    starts_alike && is_afterthought(&outer[inner.len()..])
}

/// How strongly the words round a number say that it is a quantity.
fn evidence(before: &[Word], number: &Word, after: &[Word]) -> Option<Evidence> {
    let (previous, next) = (before.last(), after.first());
    let is_unit = |word: &Word| LENGTH_UNITS.contains(&word.text.as_str());
    if next.is_some_and(|next| is_unit(next) && (next.gap.is_none() || next.text == "mm")) {
        return None;
    }
    let is_first_side = next.is_some_and(|word| word.text == "x") && after.get(1).is_some_and(Word::is_number);
    let evidence =
        if previous.is_some_and(|word| word.is_one_of(&QUANTITY_WORDS) && !word.is_one_of(&ONLY_AFTER_NUMBER)) {
            // In `3 pcs 2024`, the word belongs to the number before it.
            let is_taken = before.len() > 1 && before[before.len() - 2].is_number() && !previous?.text.starts_with('q');
            (!is_taken).then_some(Evidence::Clear)?
        } else if next.is_some_and(|word| word.is_one_of(&QUANTITY_WORDS) || word.is_one_of(&ONLY_AFTER_NUMBER)) {
            before_quantity_word(previous, number, after)?
        } else if is_first_side && !previous.is_some_and(|word| word.text == "x" && word.gap == Some('_')) {
            // `3x 1042` counts a part that has a number for a name. Otherwise the number after the x is judged in its turn.
            let is_prefix = previous.is_none() && after[0].gap.is_none() && after[1].gap.is_some();
            let has_unit = after.get(2).is_some_and(is_unit);
            is_prefix.then_some(if has_unit { Evidence::Clear } else { Evidence::Likely })?
        } else if previous.is_some_and(|word| word.text == "x") {
            after_x(before, number, after)?
        } else if next.is_some_and(|word| word.text == "x") {
            before_x(previous, number, after)
        } else {
            let ends_in_x =
                |word: &Word| word.text.ends_with('x') && !WORDS_IN_X.iter().any(|end| word.text.ends_with(end));
            let starts_with_x = |word: &Word| {
                word.text.starts_with('x')
                    && !word.text.trim_start_matches('x').is_empty()
                    && !word.text.ends_with(['l', 's'])
            };
            let is_run_together = (number.gap.is_none() && previous.is_some_and(ends_in_x))
                || next.is_some_and(|word| word.gap.is_none() && starts_with_x(word));
            let is_shorthand =
                number.gap == Some('*') || number.gap.is_none() && previous.is_some_and(|word| word.text == "q");
            (is_run_together || is_shorthand).then_some(Evidence::Unclear)?
        };
    Some(if number.text.contains(['.', ',']) {
        Evidence::Unclear
    } else {
        evidence
    })
}

/// As in `lid 3 pcs`; but not `part 7 qty 3`, or `v2 off`.
fn before_quantity_word(previous: Option<&Word>, number: &Word, after: &[Word]) -> Option<Evidence> {
    let has_own_number = after[0].text.starts_with('q') && after.get(1).is_some_and(Word::is_number);
    if has_own_number {
        return None;
    }
    let is_joined_to_name = number.gap.is_none() && previous.is_some_and(|word| word.text != "x");
    let may_be_material = after[0].text == "pc" && after[0].gap.is_some();
    Some(if is_joined_to_name || may_be_material {
        Evidence::Unclear
    } else {
        Evidence::Clear
    })
}

/// As in `lid_x3`, `lid x 3` and `plate 40x3`.
fn after_x(before: &[Word], number: &Word, after: &[Word]) -> Option<Evidence> {
    let (times, earlier) = before.split_last()?;
    let is_joined = number.gap.is_none();
    let is_coordinate = after.first().is_some_and(|word| word.text == "y");
    let runs_on = after
        .first()
        .is_some_and(|word| word.gap.is_none() && !word.is_one_of(&AFTERTHOUGHTS));
    if is_coordinate || runs_on {
        return Some(Evidence::Unclear);
    }
    if times.gap == Some('_') && is_joined {
        return Some(Evidence::Clear);
    }
    // A number that ends a word, as in `lid2 x3`, is no side.
    let side = earlier.last().filter(|word| word.is_number());
    if let Some(side) = side.filter(|side| side.gap.is_some() || times.gap.is_none() || !is_joined) {
        let is_plain_size = side.value().min(number.value()) >= LEAST_PLAIN_SIDE;
        let is_set_apart = times.gap.is_some() && is_joined;
        return match (is_set_apart, is_plain_size) {
            // `1042-x3` is mostly a part's number and its quantity.
            (true, false) => Some(Evidence::Likely),
            (true, true) | (false, false) => Some(Evidence::Unclear),
            (false, true) => None,
        };
    }
    Some(
        if is_joined && is_afterthought(after) || after.is_empty() && number.gap == Some(' ') {
            Evidence::Clear
        } else if is_joined || number.gap == Some(' ') {
            // `x5 badge` may be a model's name.
            Evidence::Likely
        } else {
            // `axis_x_3` is as likely the third of them.
            Evidence::Unclear
        },
    )
}

/// As in `3x lid` and `lid (3x)`.
fn before_x(previous: Option<&Word>, number: &Word, after: &[Word]) -> Evidence {
    let is_joined = after[0].gap.is_none();
    match previous {
        None => Evidence::Clear,
        Some(_) if number.gap.is_none() || !is_joined => Evidence::Unclear,
        Some(_) if is_afterthought(&after[1..]) => Evidence::Clear,
        Some(_) => Evidence::Likely,
    }
}

fn is_afterthought(words: &[Word]) -> bool {
    words
        .iter()
        .all(|word| word.is_number() || word.is_one_of(&AFTERTHOUGHTS))
}

impl Word {
    fn is_number(&self) -> bool {
        self.text.starts_with(|mark: char| mark.is_ascii_digit())
    }

    fn is_one_of(&self, words: &[&str]) -> bool {
        words.contains(&self.text.as_str())
    }

    fn value(&self) -> f64 {
        self.text.replace(',', ".").parse().unwrap_or(0.0)
    }
}

fn words_of(name: &str) -> Vec<Word> {
    let marks: Vec<char> = folded(name).replace('×', "x").chars().collect();
    let mut words: Vec<Word> = Vec::new();
    let mut gap = Some(' ');
    for (index, &mark) in marks.iter().enumerate() {
        let follows_digit = gap.is_none() && words.last().is_some_and(Word::is_number);
        let is_decimal_mark =
            matches!(mark, '.' | ',') && follows_digit && marks.get(index + 1).is_some_and(char::is_ascii_digit);
        if !mark.is_alphanumeric() && !is_decimal_mark {
            gap = Some(mark);
            continue;
        }
        let is_numeric = mark.is_ascii_digit() || is_decimal_mark;
        match words.last_mut() {
            Some(word) if gap.is_none() && word.is_number() == is_numeric => word.text.push(mark),
            _ => words.push(Word {
                text: mark.into(),
                gap: gap.take(),
            }),
        }
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(names: &str, quantity: u32, is_remarked: bool) {
        for name in names.split('|') {
            let reading = quantity_in_name(name).unwrap();
            assert_eq!(
                (reading.quantity, reading.remark.is_some()),
                (quantity, is_remarked),
                "{name}"
            );
        }
    }

    #[test]
    fn a_clear_quantity_is_taken() {
        check(
            "lid_x3|lid_X3 (1)|lid-x3|lid x3 - Copy|lid_x3_v2|lid_x3_oak|lid ×3|lid x 3|lid (x3)|lid2-x3",
            3,
            false,
        );
        check(
            "part_12_x3|plate_100x200_x3|plate 40x5_x3|3x lid|3x_lid|3 x lid|lid 3x|lid (3x)|lid_x03|lid_x3v2",
            3,
            false,
        );
        check(
            "lid_QTY-3|lid qty3|part 7 qty 3|Qty=3 lid|lid 3pcs|lid_3_off|3 pcs 2024|lid_6mm_x3|3x 40mm disc",
            3,
            false,
        );
    }

    #[test]
    fn a_likely_quantity_is_taken_and_told() {
        check("bmw x3 badge|part-001-x3|x3 lid|a_x2_x3|lid 3x oak|3x 1042", 3, true);
    }

    #[test]
    fn an_unclear_number_is_told_and_not_taken() {
        check(
            "plate 40x3|plate 40 x 3|plate 40 x30|2x4 rail|m6x12|lidx3|lid_q3|lid*3|3xlid|lid_x2.5|pin_x10_y20|axis_x_3",
            1,
            true,
        );
    }

    #[test]
    fn other_numbers_are_no_quantities() {
        check(
            "plate_100x200|plate 40x3mm|box12|hex10|rail_x|lid (3)|lid-3|lid_v2|shirt 3xl|pc 3mm|2024-05-03",
            1,
            false,
        );
    }

    #[test]
    fn an_impossible_quantity_is_refused() {
        assert!(quantity_in_name("lid_x0").is_err() && quantity_in_name("lid_x99999999999").is_err());
    }
}
