//! One module per format. Each reader of drawings yields the same raw drawing.

mod dxf;
pub mod instance;
mod svg;

use super::raw_drawing::{self, RawDrawing};
use super::{ImportSettings, encoding, operations};
use crate::model::{Error, Result};

/// The content decides the format.
pub fn read_drawing(bytes: &[u8], settings: &ImportSettings) -> Result<RawDrawing> {
    let bytes = encoding::inflated(bytes)?;
    encoding::refuse_foreign(&bytes)?;
    let from_binary = dxf::binary_as_text(&bytes)?;
    let text = encoding::decoded(from_binary.as_deref().unwrap_or(&bytes));
    let text = text.trim_start_matches('\u{feff}');
    let mut raw = match text.trim_start().chars().next() {
        None => return Err(Error::input("the file is empty; export the drawing again")),
        Some('<') => svg::read(text.trim_start(), settings)?,
        Some(_) => dxf::read(text, from_binary.is_some(), settings)?,
    };
    operations::apply_conventions(&mut raw.items, text);
    raw_drawing::bring_in_range(&mut raw.items, &mut raw.notes)?;
    Ok(raw)
}
