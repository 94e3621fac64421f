//! Numbers, lengths and sizes as users type them. Errors are the end of a sentence about a flag.

use super::words::folded;

/// No length may exceed 10 km, which keeps every square and product well inside f64 and the grid.
pub const LONGEST: f64 = 1e7;

const INCH: f64 = 25.4;
const FOOT: f64 = 304.8;

/// Longer suffixes first, so that `mm` is not read as `m`.
const UNITS: [(&str, f64); 17] = [
    ("millimetres", 1.0),
    ("millimeters", 1.0),
    ("centimetres", 10.0),
    ("centimeters", 10.0),
    ("metres", 1000.0),
    ("meters", 1000.0),
    ("inches", INCH),
    ("inch", INCH),
    ("feet", FOOT),
    ("foot", FOOT),
    ("mm", 1.0),
    ("cm", 10.0),
    ("in", INCH),
    ("ft", FOOT),
    ("m", 1000.0),
    ("\"", INCH),
    ("'", FOOT),
];

/// Upright, in mm: ISO 216, and the American sizes.
const PAPER_SIZES: [(&str, f64, f64); 10] = [
    ("a0", 841.0, 1189.0),
    ("a1", 594.0, 841.0),
    ("a2", 420.0, 594.0),
    ("a3", 297.0, 420.0),
    ("a4", 210.0, 297.0),
    ("a5", 148.0, 210.0),
    ("a6", 105.0, 148.0),
    ("letter", 215.9, 279.4),
    ("legal", 215.9, 355.6),
    ("tabloid", 279.4, 431.8),
];

/// Millimetres in one of the named unit.
pub fn millimetres_per(unit: &str) -> Option<f64> {
    let unit = plain(unit);
    UNITS
        .iter()
        .find(|(name, _)| *name == unit)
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

/// A length of zero or more, in mm unless suffixed: `2`, `1.5m`, `1/8in`, `1 1/2"` or `4'6"`.
pub fn parse_length(text: &str) -> Result<f64, String> {
    parse_length_in(text, None)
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

/// `WxH`, where a unit after H holds for both, or a size of paper. `None` if the text does not have that form, and may
/// be a file's name.
pub fn parse_size(text: &str) -> Option<Result<(f64, f64), String>> {
    if let Some(size) = paper_size(text) {
        return Some(Ok(size));
    }
    let (width, height) = text.split_once(['x', 'X', '×'])?;
    // A decimal comma makes a faulty size, not the name of a file.
    let measure = |side: &str| Measure::parse(&side.replace(',', "."));
    let (_, shared_unit) = (measure(width)?, measure(height)?.unit);
    Some(match (parse_length_in(width, shared_unit), parse_length(height)) {
        (Err(cause), _) | (_, Err(cause)) => Err(cause),
        (Ok(width), Ok(height)) if width > 0.0 && height > 0.0 => Ok((width, height)),
        _ => Err(format!("both sides of '{text}' must be more than zero")),
    })
}

/// As [`parse_length`], with the millimetres in the unit of a bare number.
pub fn parse_length_in(text: &str, default_unit: Option<f64>) -> Result<f64, String> {
    let measure = Measure::parse(text).ok_or(format!("'{text}' is not a length such as 2, 0.25in, 1/8in or 1.5m"))?;
    let unit = match measure.unit.or(default_unit) {
        Some(unit) => unit,
        // Nobody measures in eighths of a millimetre.
        None if measure.has_fraction => return Err(format!("'{text}' has no unit; write {}in", text.trim())),
        None => 1.0,
    };
    match measure.number * unit {
        length if length < 0.0 => Err(format!("'{text}' is negative; give zero or more")),
        length if length > LONGEST => Err(format!("'{text}' is longer than the limit of {} km", LONGEST / 1e6)),
        length => Ok(length),
    }
}

/// `A4`, or on its side `A4-landscape`.
fn paper_size(text: &str) -> Option<(f64, f64)> {
    let text = plain(text);
    let (name, way) = text.split_once([' ', '-']).unwrap_or((&text, "portrait"));
    let &(_, width, height) = PAPER_SIZES.iter().find(|(known, ..)| *known == name)?;
    match way.trim() {
        "portrait" => Some((width, height)),
        "landscape" => Some((height, width)),
        _ => None,
    }
}

/// A length as it was written.
struct Measure {
    number: f64,
    /// In mm.
    unit: Option<f64>,
    has_fraction: bool,
}

impl Measure {
    fn parse(text: &str) -> Option<Self> {
        let text = plain(text);
        let feet_and_inches = text.split_once('\'').or(text.split_once("ft"));
        let Some((feet, inches)) = feet_and_inches.filter(|(_, inches)| !inches.is_empty()) else {
            return Self::in_one_unit(&text);
        };
        let feet: u32 = feet.trim().parse().ok()?;
        let inches = Self::in_one_unit(inches.trim_start_matches([' ', '-']))?;
        let is_inches = inches.unit.is_none_or(|unit| unit == INCH) && (0.0..12.0).contains(&inches.number);
        is_inches.then_some(Self {
            number: 12.0 * f64::from(feet) + inches.number,
            unit: Some(INCH),
            has_fraction: inches.has_fraction,
        })
    }

    fn in_one_unit(text: &str) -> Option<Self> {
        let suffixed = UNITS
            .iter()
            .find_map(|&(name, unit)| Some((text.strip_suffix(name)?, Some(unit))));
        let (digits, unit) = suffixed.unwrap_or((text, None));
        let has_fraction = digits.contains('/');
        let number = if has_fraction {
            parse_fraction(digits.trim())?
        } else {
            parse_number(digits).ok()?
        };
        Some(Self {
            number,
            unit,
            has_fraction,
        })
    }
}

/// `3/4`, `1 3/4` or `1-3/4`. `13/4` is refused, as it is mostly the latter with the space lost.
fn parse_fraction(text: &str) -> Option<f64> {
    let (above, denominator) = text.split_once('/')?;
    let (whole, numerator) = above.trim().rsplit_once([' ', '-']).unwrap_or(("0", above));
    let number = |digits: &str| digits.trim().parse::<u32>().ok().map(f64::from);
    let (whole, numerator, denominator) = (number(whole)?, number(numerator)?, number(denominator)?);
    (numerator < denominator).then_some(whole + numerator / denominator)
}

/// In lower case, with the marks of a word processor as those of a keyboard.
fn plain(text: &str) -> String {
    let mut spaced = String::new();
    for mark in text.chars() {
        // Folding makes `1½` into `11⁄2`, unless the two are kept apart.
        if matches!(mark, '¼'..='¾' | '⅐'..='⅞') {
            spaced.push(' ');
        }
        spaced.push(mark);
    }
    let text = folded(&spaced)
        .replace('⁄', "/")
        .replace(['’', '‘', '′'], "'")
        .replace(['”', '“'], "\"")
        .replace("''", "\"");
    let text = text.trim();
    // As in `in.` and `ft.`
    match text.strip_suffix('.') {
        Some(word) if word.ends_with(['n', 't']) => word.to_owned(),
        _ => text.to_owned(),
    }
}

/// Whether a quantity is the word for as many as fit.
pub fn is_fill(text: &str) -> bool {
    text.trim().eq_ignore_ascii_case("fill")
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
    fn inches_come_in_fractions_and_after_feet() {
        let cases = [
            ("1/8in", 0.125),
            ("1 1/2\"", 1.5),
            ("1-1/2 in.", 1.5),
            ("1½″", 1.5),
            ("¾ inch", 0.75),
            ("4'", 48.0),
            ("4'6\"", 54.0),
            ("4’ - 6 1/2”", 54.5),
            ("4ft 6in", 54.0),
            ("2''", 2.0),
        ];
        for (text, inches) in cases {
            assert!((parse_length(text).unwrap() - inches * INCH).abs() < 1e-9, "{text}");
        }
        for text in ["1/8", "1/0in", "11/2in", "-1/2in", "4'13\"", "4'6mm", "1/2/3in", "'"] {
            assert!(parse_length(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_size_may_be_in_feet_or_of_paper() {
        assert_eq!(parse_size("4'x8'"), Some(Ok((1219.2, 2438.4))));
        assert_eq!(parse_size("4 × 8 feet"), Some(Ok((1219.2, 2438.4))));
        assert_eq!(parse_size("1/2x1/4in"), Some(Ok((12.7, 6.35))));
        assert_eq!(parse_size("A4"), Some(Ok((210.0, 297.0))));
        assert_eq!(parse_size("a3-landscape"), Some(Ok((420.0, 297.0))));
        assert_eq!(parse_size("A4.svg"), None);
    }

    #[test]
    fn a_size_shares_its_last_unit() {
        assert_eq!(parse_size("2x4in"), Some(Ok((50.8, 101.6))));
        assert_eq!(parse_size("1mx500"), Some(Ok((1000.0, 500.0))));
        assert!(parse_size("0x400").unwrap().is_err());
        assert_eq!(parse_size("box.dxf"), None);
    }
}
