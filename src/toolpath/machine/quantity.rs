//! The values of a profile, checked as they are read so that a message can name their line.

use serde::de::{Deserialize, Deserializer, Error};
use toml::Value;

use crate::geometry::Point;
use crate::model::units::{parse_length, parse_number, parse_positive_length};

type Parse = fn(&str) -> Result<f64, String>;

fn parsed<'de, D: Deserializer<'de>>(deserializer: D, parse: Parse) -> Result<f64, D::Error> {
    let text = match Value::deserialize(deserializer)? {
        Value::String(text) => text,
        other => other.to_string(),
    };
    parse(&text).map_err(D::Error::custom)
}

/// A number of mm, or text with a unit.
pub fn length<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    parsed(deserializer, parse_length)
}

pub fn optional_length<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<f64>, D::Error> {
    length(deserializer).map(Some)
}

/// As `[0, 600]` or `"0,24in"`.
pub fn optional_point<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Point>, D::Error> {
    let plain = |value: &Value| value.as_str().map_or(value.to_string(), String::from);
    let text = match Value::deserialize(deserializer)? {
        Value::Array(values) => values.iter().map(plain).collect::<Vec<_>>().join(","),
        other => plain(&other),
    };
    parse_point(&text).map(Some).map_err(D::Error::custom)
}

/// Two lengths, either of which may be negative, with a comma between them.
pub fn parse_point(text: &str) -> Result<Point, String> {
    let signed = |length: &str| match length.trim().strip_prefix('-') {
        Some(size) => parse_length(size).map(|size| -size),
        None => parse_length(length.trim()),
    };
    match text.split(',').collect::<Vec<_>>()[..] {
        [x, y] => Ok(Point::new(signed(x)?, signed(y)?)),
        _ => Err(format!("'{text}' is not an X and a Y, such as 0,600")),
    }
}

pub fn positive<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    parsed(deserializer, parse_positive_length)
}

pub fn optional_positive<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<f64>, D::Error> {
    positive(deserializer).map(Some)
}

/// Zero or more, with no unit.
pub fn number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    parsed(deserializer, |text| {
        let number = Some(parse_number(text)?).filter(|number| (0.0..=1e6).contains(number));
        number.ok_or(format!("'{text}' must be from 0 to 1000000"))
    })
}

pub fn optional_number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<f64>, D::Error> {
    number(deserializer).map(Some)
}

/// Lines of a program, as a list or as one string.
pub fn lines<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    let values = match Value::deserialize(deserializer)? {
        Value::Array(values) => values,
        single => vec![single],
    };
    let mut lines = Vec::new();
    for value in values {
        let text = value
            .as_str()
            .ok_or(D::Error::custom(r#"give lines of text, such as ["G54", "M8"]"#))?;
        lines.extend(
            text.lines()
                .map(str::trim)
                .filter(|line| !line.is_empty())
                .map(String::from),
        );
    }
    Ok(lines)
}

pub fn optional_lines<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Vec<String>>, D::Error> {
    lines(deserializer).map(Some)
}
