//! One module per format. Each reader of drawings yields the same raw drawing.
//!
//! They share `curves` for arcs and Béziers, `canvas` for paint and clips, `pages` for files that have several, and
//! `guard` for decoders from other crates.

mod canvas;
mod curves;
#[cfg(feature = "dwg")]
mod dwg;
mod dxf;
#[cfg(any(feature = "dwg", feature = "pdf"))]
mod guard;
mod hpgl;
pub mod instance;
mod lightburn;
mod pages;
#[cfg(feature = "pdf")]
mod pdf;
mod svg;

use super::raw_drawing::{self, RawDrawing};
use super::{ImportSettings, encoding, operations};
use crate::model::{Error, Result};

/// Viewers take a PDF with up to this many bytes before its header, as mail and print programs leave them.
const PDF_HEADER_REACH: usize = 1024;

/// The content decides the format.
pub fn read_drawing(bytes: &[u8], settings: &ImportSettings) -> Result<RawDrawing> {
    let bytes = encoding::inflated(bytes)?;
    encoding::refuse_foreign(&bytes)?;
    let mut raw = if let Some(start) = pdf_start(&bytes) {
        let mut raw = read_pdf(&bytes[start..], settings)?;
        operations::apply_conventions(&mut raw.items, "");
        raw
    } else if matches!(*bytes, [b'A', b'C', b'1' | b'2', b'0' | b'.', ..]) {
        read_dwg(&bytes, settings)?
    } else if hpgl::is_plot(&bytes) {
        // Encoded polylines use all eight bits, so a plot is not decoded unless it has to be.
        hpgl::read(&bytes, settings)?
    } else {
        read_text(&bytes, settings)?
    };
    raw_drawing::bring_in_range(&mut raw.items, &mut raw.notes)?;
    Ok(raw)
}

/// An SVG or a DXF may only mention the header.
fn pdf_start(bytes: &[u8]) -> Option<usize> {
    let head = &bytes[..bytes.len().min(PDF_HEADER_REACH)];
    let start = head.windows(b"%PDF-".len()).position(|window| window == b"%PDF-")?;
    let is_in_text = start > 0 && matches!(head.trim_ascii_start(), [b'<' | b'0'..=b'9', ..]);
    (!is_in_text).then_some(start)
}

fn read_text(bytes: &[u8], settings: &ImportSettings) -> Result<RawDrawing> {
    let from_binary = dxf::binary_as_text(bytes)?;
    let text = encoding::decoded(from_binary.as_deref().unwrap_or(bytes));
    let text = text.trim_start_matches('\u{feff}');
    let mut raw = match text.trim_start().chars().next() {
        None => return Err(Error::input("the file is empty; export the drawing again")),
        Some('<') if lightburn::is_project(text) => return lightburn::read(text.trim_start(), settings),
        Some('<') => svg::read(text.trim_start(), settings)?,
        Some(_) if hpgl::is_plot(text.as_bytes()) => return hpgl::read(text.as_bytes(), settings),
        Some(_) => dxf::read(text, from_binary.is_some(), settings)?,
    };
    operations::apply_conventions(&mut raw.items, text);
    Ok(raw)
}

#[cfg(feature = "pdf")]
use pdf::read as read_pdf;

#[cfg(not(feature = "pdf"))]
fn read_pdf(_: &[u8], _: &ImportSettings) -> Result<RawDrawing> {
    Err(not_built("a PDF or Illustrator file", "pdf", "SVG"))
}

#[cfg(feature = "dwg")]
fn read_dwg(bytes: &[u8], settings: &ImportSettings) -> Result<RawDrawing> {
    let rewritten = dwg::as_dxf(bytes)?;
    let text = encoding::decoded(&rewritten.dxf);
    // As with a binary DXF, the user has no lines to look a fault up in.
    let mut raw = dxf::read(&text, true, settings)?;
    operations::apply_conventions(&mut raw.items, &text);
    rewritten.report(&mut raw.notes);
    Ok(raw)
}

#[cfg(not(feature = "dwg"))]
fn read_dwg(_: &[u8], _: &ImportSettings) -> Result<RawDrawing> {
    Err(not_built("a DWG drawing", "dwg", "DXF"))
}

#[cfg(not(all(feature = "dwg", feature = "pdf")))]
fn not_built(what: &str, feature: &str, other_format: &str) -> Error {
    Error::input(format!(
        "this is {what}, and snugnest was built without its cargo feature '{feature}'; \
         use a build that has it, or save the drawing as {other_format}"
    ))
}
