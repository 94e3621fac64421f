//! Numbers, lengths and sizes as users type them. Errors are the end of a sentence about a flag.

/// No length may exceed 10 km, which keeps every square and product well inside f64 and the grid.
pub const LONGEST: f64 = 1e7;

/// Longer suffixes first, so that `mm` is not read as `m`.
const UNITS: [(&str, f64); 7] = [
    ("inch", 25.4),
    ("mm", 1.0),
    ("cm", 10.0),
    ("in", 25.4),
    ("ft", 304.8),
    ("m", 1000.0),
    ("\"", 25.4),
];

/// Millimetres in one of the named unit.
pub fn millimetres_per(unit: &str) -> Option<f64> {
    UNITS
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(unit.trim()))
        .map(|&(_, millimetres)| millimetres)
}

pub fn parse_number(text: &str) -> Result<f64, String> {
    let hint = if text.contains(',') {
        "; write decimals with a point"
    } else {
        ""
    };
    text.trim()
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
        .ok_or(format!("'{text}' is not a number{hint}"))
}

/// A whole number from `least` to `most`.
pub fn parse_count(text: &str, least: u64, most: u64) -> Result<u64, String> {
    let count = text.trim().parse().ok().filter(|count| (least..=most).contains(count));
    count.ok_or(format!("'{text}' is not a whole number from {least} to {most}"))
}

pub fn parse_switch(text: &str) -> Result<bool, String> {
    match text.trim().to_lowercase().as_str() {
        "true" | "yes" | "on" | "1" => Ok(true),
        "false" | "no" | "off" | "0" => Ok(false),
        _ => Err(format!("'{text}' is neither true nor false")),
    }
}

/// A length of zero or more, in mm unless suffixed.
pub fn parse_length(text: &str) -> Result<f64, String> {
    length_in(text, 1.0)
}

/// A length above zero.
pub fn parse_positive_length(text: &str) -> Result<f64, String> {
    let length = parse_length(text)?;
    if length > 0.0 {
        Ok(length)
    } else {
        Err(format!("'{text}' must be more than zero"))
    }
}

/// `WxH`, where a unit after H holds for both. `None` if the text does not have that form, and may be a file's name.
pub fn parse_size(text: &str) -> Option<Result<(f64, f64), String>> {
    let (width, height) = text.split_once(['x', 'X', '×'])?;
    let is_numeric = |side: &str| parse_number(&split_unit(side).0.replace(',', ".")).is_ok();
    (is_numeric(width) && is_numeric(height)).then(|| {
        let shared = split_unit(height).1.unwrap_or(1.0);
        let size = (length_in(width, shared)?, length_in(height, 1.0)?);
        if size.0 > 0.0 && size.1 > 0.0 {
            Ok(size)
        } else {
            Err(format!("both sides of '{text}' must be more than zero"))
        }
    })
}

fn split_unit(text: &str) -> (String, Option<f64>) {
    let lower = text.trim().to_lowercase();
    let suffixed = UNITS
        .iter()
        .find_map(|&(name, factor)| Some((lower.strip_suffix(name)?.to_owned(), Some(factor))));
    suffixed.unwrap_or((lower, None))
}

fn length_in(text: &str, default_unit: f64) -> Result<f64, String> {
    let (number, unit) = split_unit(text);
    let number = parse_number(&number).map_err(|_| format!("'{text}' is not a length such as 2, 0.25in or 1.5m"))?;
    match number * unit.unwrap_or(default_unit) {
        length if length < 0.0 => Err(format!("'{text}' is negative; give zero or more")),
        length if length > LONGEST => Err(format!("'{text}' is longer than the limit of {} km", LONGEST / 1e6)),
        length => Ok(length),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_take_a_unit() {
        assert_eq!(parse_length("0.25in"), Ok(6.35));
        assert_eq!(parse_length("1.5 M"), Ok(1500.0));
        assert_eq!(parse_length("2mm"), Ok(2.0));
        for text in ["", "-1", "1,5", "inf", "1e30", "2 furlongs"] {
            assert!(parse_length(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_size_shares_its_last_unit() {
        assert_eq!(parse_size("2x4in"), Some(Ok((50.8, 101.6))));
        assert_eq!(parse_size("1mx500"), Some(Ok((1000.0, 500.0))));
        assert!(parse_size("0x400").unwrap().is_err());
        assert_eq!(parse_size("box.dxf"), None);
    }
}
