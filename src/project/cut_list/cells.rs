//! Numbers as spreadsheets write them, in any locale. Errors are the end of a sentence about a column.

use crate::model::units::parse_length_in;
use crate::model::words::folded;

/// In mm. No sheet is longer, so `12.700` is no 12,700 mm.
const LONGEST_LIKELY_SIDE: f64 = 10_000.0;

/// `12`, `12,00`, `1.2E+01` or `1 200`. `1,200` and `1.200` mean different things in different countries.
pub fn whole_number(cell: &str) -> Result<i64, String> {
    let not_whole = || format!("'{cell}' is not a whole number");
    let text = folded(cell).replace('−', "-");
    if let Some((digits, exponent)) = text.split_once('e') {
        // A narrow column saves 123 as 1.2E+02, so every digit must be there.
        let shown = digits.chars().filter(char::is_ascii_digit).count();
        let number = decimal(&text)
            .parse::<f64>()
            .ok()
            .filter(|number| number.fract() == 0.0);
        return match (number, exponent.parse::<usize>()) {
            (Some(number), Ok(exponent @ ..10)) if exponent < shown => Ok(number as i64),
            (Some(_), Ok(_)) => Err(format!("'{cell}' may be rounded; format the column as plain numbers")),
            _ => Err(not_whole()),
        };
    }
    let (whole, fraction) = text.split_once([',', '.']).unwrap_or((&text, ""));
    let mut groups = whole.split(|mark: char| mark.is_whitespace() || matches!(mark, '\'' | '’'));
    let first = groups.next().unwrap_or_default();
    let digits: Option<String> = groups.map(|group| (group.len() == 3).then_some(group)).collect();
    let number: i64 = format!("{first}{}", digits.ok_or_else(not_whole)?)
        .parse()
        .map_err(|_| not_whole())?;
    if fraction.len() == 3 && fraction.bytes().all(|digit| digit.is_ascii_digit()) && (1..1000).contains(&number.abs())
    {
        return Err(format!(
            "'{cell}' could be thousands or decimals; write it with digits alone"
        ));
    }
    if fraction.bytes().all(|digit| digit == b'0') {
        Ok(number)
    } else {
        Err(not_whole())
    }
}

/// A side in mm, from `600`, `600,5`, `1 200`, `1,200.5`, `23 5/8` or `60 cm`. `unit` is that of a bare number.
pub fn length(cell: &str, unit: Option<f64>) -> Result<f64, String> {
    let text = cell.replace('−', "-");
    let is_numeric = |mark: char| mark.is_ascii_digit() || mark.is_whitespace() || matches!(mark, '.' | ',');
    let (digits, suffix) = text.split_at(text.find(|mark| !is_numeric(mark)).unwrap_or(text.len()));
    let read = |digits: &str| parse_length_in(&format!("{digits}{suffix}"), unit);
    let has_fraction = folded(suffix).starts_with(['/', '-']) || folded(suffix).contains('⁄');
    let length = if has_fraction || digits.is_empty() {
        read(digits)?
    } else {
        let digits = without_groups(digits.trim()).ok_or(format!("'{cell}' is not a length"))?;
        if let Some((whole, fraction)) = digits.split_once('.')
            && fraction.len() == 3
            && !whole.starts_with('0')
            && read(&format!("{whole}{fraction}")).is_ok_and(|length| length <= LONGEST_LIKELY_SIDE)
        {
            return Err(format!(
                "'{cell}' could be thousands or decimals; write thousands with digits alone"
            ));
        }
        read(&digits)?
    };
    if length > 0.0 {
        Ok(length)
    } else {
        Err(format!("'{cell}' must be more than zero"))
    }
}

/// With no marks between the thousands, and a point for the last comma or point. `None` if a group is not of three.
fn without_groups(digits: &str) -> Option<String> {
    let (whole, fraction) = digits.rsplit_once(['.', ',']).unwrap_or((digits, ""));
    let mut groups = whole.split(|mark: char| !mark.is_ascii_digit());
    let mut number = groups.next()?.to_owned();
    for group in groups {
        if group.len() != 3 {
            return None;
        }
        number += group;
    }
    Some(if fraction.is_empty() {
        number
    } else {
        format!("{number}.{fraction}")
    })
}

/// The degrees of a grain, or `None` for a part that has none. A rectangle's length lies along x.
pub fn grain(cell: &str, is_rectangle: bool) -> Result<Option<String>, String> {
    let degrees = match folded(cell).as_str() {
        "no" | "n" | "none" | "false" | "any" | "-" | "nein" => return Ok(None),
        "horizontal" if !is_rectangle => "0",
        "vertical" if !is_rectangle => "90",
        "yes" | "true" | "ja" => "0",
        "y" | "l" | "length" | "lengthwise" | "long" | "along" if is_rectangle => "0",
        "w" | "width" | "widthwise" | "across" | "cross" if is_rectangle => "90",
        "1" if is_rectangle => return Err("'1' could be yes or an angle; write length, width or none".into()),
        _ if decimal(cell).trim().parse::<f64>().is_ok() => return Ok(Some(decimal(cell))),
        _ if is_rectangle => return Err(format!("'{cell}' is not length, width, none or an angle")),
        _ => return Err(format!("'{cell}' is not none, or an angle in the drawing")),
    };
    Ok(Some(degrees.to_owned()))
}

/// With a decimal point, and without a degree sign.
pub fn decimal(cell: &str) -> String {
    cell.replace(',', ".").replace('−', "-").replace('°', "")
}

/// As `--rotations` takes them. A comma may part two angles or start decimals; `0/180` and `0 180` are safe anywhere.
pub fn rotations(cell: &str) -> Result<String, String> {
    let text = cell.replace('°', "").replace('−', "-");
    let (list, play) = text
        .split_once(['~', '±'])
        .map_or((&text[..], None), |(list, play)| (list, Some(play)));
    let is_gap = |mark: char| mark.is_whitespace() || matches!(mark, '/' | ';' | '|');
    let items: Vec<&str> = list
        .split(is_gap)
        .filter(|item| !item.is_empty() && *item != ",")
        .collect();
    let list = match items[..] {
        [item] if item.matches(',').count() == 1 && !item.contains('.') => list_or_step(item).ok_or(format!(
            "'{cell}' could be a list or a decimal; write a list as 0/180, and a step as 22.5"
        ))?,
        [item] => item.to_owned(),
        _ if list.contains(char::is_alphabetic) => list.to_owned(),
        _ if items.iter().any(|item| item.trim_matches(',').contains(',')) && list.contains(", ") => items.concat(),
        _ => items
            .iter()
            .map(|item| decimal(item.trim_matches(',')))
            .collect::<Vec<_>>()
            .join(","),
    };
    Ok(play.map_or(list.clone(), |play| format!("{list}~{}", decimal(play.trim()))))
}

/// `0,180` is a pair of usual angles, and `22,5` is a step that divides the circle. Anything else is in doubt, such as
/// the `0,18` that a spreadsheet makes of `0,180`.
fn list_or_step(text: &str) -> Option<String> {
    let (first, second) = text.split_once(',')?;
    if second.is_empty() {
        return Some(text.to_owned());
    }
    let angles = (first.parse::<i32>().ok()?, second.parse::<i32>().ok()?);
    let step: f64 = decimal(text).parse().ok()?;
    if angles.0 % 15 == 0 && angles.1 % 15 == 0 && angles.0 < angles.1 {
        Some(text.to_owned())
    } else {
        // `90,0` is as likely the list as the step.
        let is_step = step >= 1.0 && (360.0 / step).fract() == 0.0 && (second != "0" || step == 180.0);
        (step == 0.0 || is_step).then(|| step.to_string())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_numbers_are_read_or_refused_but_never_guessed() {
        for (cell, number) in [
            ("12", 12),
            ("12,0", 12),
            ("12.00", 12),
            ("1\u{a0}200", 1200),
            ("1'200", 1200),
            ("−3", -3),
            ("1,2E+01", 12),
            ("１２", 12),
        ] {
            assert_eq!(whole_number(cell), Ok(number), "{cell}");
        }
        for cell in ["", "2,5", "1,200", "1.000", "1 2", "twelve", "1.2E+02", "1,000,000"] {
            assert!(whole_number(cell).is_err(), "{cell}");
        }
    }

    #[test]
    fn lengths_are_read_or_refused_but_never_guessed() {
        let inch = Some(25.4);
        let cases = [
            ("600,5", None, 600.5),
            ("1 200", None, 1200.0),
            ("1.200,5", None, 1200.5),
            ("1,200.50 mm", None, 1200.5),
            ("600.000", None, 600.0),
            ("60 cm", inch, 600.0),
            ("1,250 m", None, 1250.0),
            ("1.125", inch, 28.575),
            ("23 1/2", inch, 596.9),
            ("23-1/2\"", None, 596.9),
            ("1½", inch, 38.1),
            ("2' 6\"", None, 762.0),
        ];
        for (cell, unit, millimetres) in cases {
            assert!((length(cell, unit).unwrap() - millimetres).abs() < 1e-9, "{cell}");
        }
        for cell in ["1,200", "1.200", "1 2", "0", "-5", "23 1/2", "600x400", "1.2.3", "wide"] {
            assert!(length(cell, None).is_err(), "{cell}");
        }
    }

    #[test]
    fn a_comma_in_rotations_is_a_list_or_a_decimal() {
        let cases = [
            ("0,180", "0,180"),
            ("0, 10", "0,10"),
            ("0,90,180", "0,90,180"),
            ("0,90, 180", "0,90,180"),
            ("0° / 180°", "0,180"),
            ("22,5", "22.5"),
            ("90,00", "90"),
            ("0;22,5", "0,22.5"),
            ("0,180 ± 2,5", "0,180~2.5"),
            ("90,", "90,"),
            ("Free", "Free"),
        ];
        for (cell, expected) in cases {
            assert_eq!(rotations(cell).as_deref(), Ok(expected), "{cell}");
        }
        for cell in ["0,18", "0,9", "90,0", "10,20"] {
            assert!(rotations(cell).is_err(), "{cell}");
        }
    }
}
