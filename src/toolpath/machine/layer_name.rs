//! What a layer's name asks of a router, as in `POCKET_6MM` or `drill`.

use crate::model::units::parse_positive_length;

/// What a bit does with the shapes of a layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Work {
    /// Goes along them.
    Line,
    /// Clears the area within closed marks.
    Pocket,
    /// Plunges at points, and bores circles.
    Drill,
}

pub fn work(layer: &str) -> Work {
    let lower = layer.to_lowercase();
    let has_stem = |stem: &str| {
        let mut words = lower.split(|character: char| !character.is_alphabetic());
        words.any(|word| word.starts_with(stem))
    };
    if has_stem("pocket") {
        Work::Pocket
    } else if has_stem("drill") {
        Work::Drill
    } else {
        Work::Line
    }
}

/// The last number in the name that has a unit, in mm. A bare number may only count the layers, so it is no depth.
pub fn depth(layer: &str) -> Option<f64> {
    let lower = layer.to_lowercase();
    let mut found = None;
    for (at, _) in lower.match_indices(['m', 'c', 'i', '"']) {
        let is_unit = |unit: &&str| {
            let rest = lower[at..].strip_prefix(*unit);
            rest.is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
        };
        if let Some(unit) = ["mm", "cm", "in", "inch", "\""].into_iter().find(is_unit)
            && let Some(number) = number_at_end(lower[..at].trim_end_matches([' ', '_', '-']))
        {
            let unit = if unit.ends_with('m') { unit } else { "in" };
            found = parse_positive_length(&format!("{number}{unit}")).ok().or(found);
        }
    }
    found
}

/// Names in DXF cannot hold a comma, and in R12 no point either, so `6_5` and `6p5` are 6.5 as well.
fn number_at_end(text: &str) -> Option<String> {
    let is_digit = |character: char| character.is_ascii_digit();
    let before = text.trim_end_matches(is_digit);
    let last = &text[before.len()..];
    if last.is_empty() {
        return None;
    }
    let Some(front) = before.strip_suffix(['.', ',', '_', 'p']) else {
        return Some(last.to_owned());
    };
    let word = front.trim_end_matches(is_digit);
    let whole = &front[word.len()..];
    // In POCKET2_6MM the 2 belongs to the word.
    let is_apart = before.ends_with('_') && word.ends_with(char::is_alphabetic);
    if is_apart || (whole.is_empty() && !before.ends_with('.')) {
        Some(last.to_owned())
    } else {
        Some(format!("0{whole}.{last}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_give_work_and_depth() {
        let cases = [
            ("POCKET_6MM", Work::Pocket, Some(6.0)),
            ("TOP-POCKET-INSIDE_6.500MM", Work::Pocket, Some(6.5)),
            ("POCKET_2_5MM_MARK", Work::Pocket, Some(2.5)),
            ("pocket2_6mm", Work::Pocket, Some(6.0)),
            ("Pockets 0,5 cm", Work::Pocket, Some(5.0)),
            ("pocket .25in", Work::Pocket, Some(6.35)),
            ("pocket 2 inner", Work::Pocket, None),
            ("DRILL-12mm", Work::Drill, Some(12.0)),
            ("mandrill", Work::Line, None),
        ];
        for (name, expected_work, expected_depth) in cases {
            assert_eq!((work(name), depth(name)), (expected_work, expected_depth), "{name}");
        }
    }
}
