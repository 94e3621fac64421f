//! The ranges that setters hold values to. `None`, which asks for the default, always passes.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::model::units::LONGEST;
use crate::model::{Error, Result};

/// `unit` ends the message: empty, or a word after a space.
pub fn within<T: PartialOrd + Display>(value: Option<T>, range: RangeInclusive<T>, unit: &str) -> Result<Option<T>> {
    match value {
        Some(value) if !range.contains(&value) => Err(Error::setting(format!(
            "'{value}' must be from {} to {}{unit}",
            range.start(),
            range.end()
        ))),
        _ => Ok(value),
    }
}

pub fn above_zero(value: Option<f64>, most: f64) -> Result<Option<f64>> {
    match value {
        Some(number) if !(number > 0.0 && number <= most) => Err(Error::setting(format!(
            "'{number}' must be more than 0 and at most {most}"
        ))),
        _ => Ok(value),
    }
}

pub fn length(value: Option<f64>) -> Result<Option<f64>> {
    within(value, 0.0..=LONGEST, " mm")
}

pub fn positive_length(value: Option<f64>) -> Result<Option<f64>> {
    above_zero(value, LONGEST)
}

/// Of a layer, colour, part or size, without the spaces round it.
pub fn name(text: &str) -> Result<String> {
    match text.trim() {
        "" => Err(Error::setting("the name is empty")),
        name => Ok(name.to_owned()),
    }
}
