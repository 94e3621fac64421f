//! Reads HP-GL and HP-GL/2, as plotters, vinyl cutters and cutting tables take them. Each pen is a layer.

mod blade;
mod encoded;
mod figures;
mod instructions;
mod labels;
mod pens;
mod plotter;
mod scaling;

use blade::Blade;
use instructions::Instructions;
use plotter::{HARMLESS, Plotter};

use super::canvas::Canvas;
use super::pages::Pages;
use crate::import::ImportSettings;
use crate::import::notes::{Notes, rounded};
use crate::import::raw_drawing::{Basis, RawDrawing, Unit};
use crate::model::{Detail, Error, Result};

/// A plotter's step in mm, by the standard: 1016 to the inch.
const USUAL_STEP: f64 = 0.025;
/// What a plot may open with, beside the harmless instructions.
const OPENERS: &str = "IN DF SP PU PD PA PR PE PG PS IP IR SC RO IW LT PC DT SI SR DI CT CI";
/// Each of these ends a page, or feeds on the roll.
const PAGE_ENDS: [&str; 4] = ["PG", "AF", "AH", "FR"];
/// A vertex takes at least this many bytes, in any but an encoded polyline.
const BYTES_PER_VERTEX: u64 = 4;

/// Whether the first instructions are known ones, and the last of them has numbers. Prose seldom passes for that.
pub fn is_plot(bytes: &[u8]) -> bool {
    // A printer's escape sequence, or the plainest opening, tells even if damage follows.
    let start = bytes.trim_ascii_start();
    if matches!(start, [0x1b, b'.' | b'%' | b'E' | b';', ..] | [b'I', b'N', b';', ..]) {
        return true;
    }
    let mut instructions = Instructions::new(bytes);
    // Another format's text would otherwise be searched to its end for an instruction.
    if !start
        .first()
        .is_some_and(|&byte| byte.is_ascii_alphabetic() || byte <= b' ' || b";!@".contains(&byte))
    {
        return false;
    }
    while let Ok(Some(instruction)) = instructions.next() {
        let is_known = OPENERS.contains(instruction.name()) || HARMLESS.contains(instruction.name());
        if !is_known || instructions.stray_count > 0 {
            return false;
        }
        if !instruction.numbers.is_empty() || &instruction.name == b"PE" {
            return true;
        }
    }
    false
}

fn unit(settings: &ImportSettings) -> Unit {
    match (settings.unit, settings.plotter_step) {
        (Some(millimetres), _) => Unit::given(millimetres),
        (None, Some(step)) => Unit::new(
            "step",
            step,
            Basis::Given,
            format!("{step} mm, given by --plotter-step"),
        ),
        (None, None) => Unit::new("step", USUAL_STEP, Basis::Fixed, "0.025 mm, as HPGL defines it"),
    }
}

fn blade(bytes: &[u8], settings: &ImportSettings, raw: &mut RawDrawing) -> Blade {
    let step = raw.unit.millimetres;
    let detected = blade::inkscape_offset(bytes).map(|steps| steps * step);
    if let (None, Some(offset)) = (settings.plotter_offset, detected) {
        raw.notes.warn(format!(
            "Inkscape has allowed for a blade offset of {} mm, which is taken out again; --plotter-offset 0 keeps it",
            rounded(offset)
        ));
    }
    Blade::new(
        settings.plotter_offset.or(detected).unwrap_or(0.0),
        step,
        detected.is_some(),
    )
}

pub fn read(bytes: &[u8], settings: &ImportSettings) -> Result<RawDrawing> {
    let mut raw = RawDrawing::new(unit(settings), settings.tolerance, Notes::default());
    let blade = blade(bytes, settings, &mut raw);
    let mut plotter = Plotter::new(raw.unit.millimetres, blade, settings.clip != Some(false));
    let mut instructions = Instructions::new(bytes);
    let mut pages = Pages::new(settings);
    let mut canvas = Canvas::new(&mut raw, None, bytes.len() as u64 / BYTES_PER_VERTEX);
    let (mut page_count, mut is_left_down) = (0, false);
    // Where the items and the clipped shapes of this page start.
    let mut starts = (0, 0);
    loop {
        let instruction = instructions.next()?;
        if let Some(instruction) = &instruction {
            let ends_page = PAGE_ENDS.contains(&instruction.name());
            if !ends_page {
                plotter.obey(instruction, &mut canvas)?;
            }
            is_left_down = plotter.is_down && matches!(instruction.name(), "PD" | "PA" | "PR");
            if !ends_page {
                continue;
            }
        }
        plotter.finish(&mut canvas)?;
        let raw = &mut *canvas.raw;
        // A plotter feeds no blank page.
        if raw.items.len() > starts.0 {
            page_count += 1;
            if pages.is_chosen(page_count) {
                pages.place(page_count, None, raw);
            } else {
                raw.items.truncate(starts.0);
                raw.clipped.truncate(starts.1);
            }
            starts = (raw.items.len(), raw.clipped.len());
        }
        if instruction.is_none() {
            break;
        }
    }
    let unseen = canvas.finish();
    raw.notes
        .leave_out("word that is no instruction", instructions.stray_count);
    raw.notes.leave_out("fill with no area", unseen.len());
    pages.finish(page_count.max(1), &mut raw.notes)?;
    if is_left_down {
        raw.notes
            .warn("the plot ends with the pen down, so the file may be cut short; check that all parts are there");
    }
    if plotter.has_open_scale && raw.unit.basis != Basis::Given {
        raw.unit.basis = Basis::Assumed;
        raw.notes.warn_of_unit(
            "the plot is scaled to fit the plotter (SC with no IP), so it has no true size; each of its units is \
             taken as 0.025 mm, and --plotter-step gives another length"
                .to_owned(),
        );
    }
    check_content(&mut raw, instructions.has_raster)?;
    Ok(raw)
}

fn check_content(raw: &mut RawDrawing, has_raster: bool) -> Result<()> {
    if has_raster && raw.items.is_empty() {
        return Err(Error::input(
            "the plot holds only a picture made of dots; export it again with vector output",
        ));
    }
    raw.notes.leave_out("picture", usize::from(has_raster));
    // A cutter has no pen to put away, so it cuts a file that only ever selects pen 0.
    if raw
        .items
        .iter()
        .all(|item| item.hidden || !matches!(item.detail, Detail::Slit(_)))
    {
        for item in &mut raw.items {
            item.hidden = false;
        }
    }
    Ok(())
}
