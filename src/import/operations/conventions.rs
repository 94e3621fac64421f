//! What is known of a drawing from the program that made it, whatever its format.

use super::colours::BLACK;
use super::groups::Operation;
use crate::geometry::{Bounds, SegmentIndex};
use crate::import::notes::Notes;
use crate::import::raw_drawing::{Appearance, Item, style_of};
use crate::model::{Colour, Detail};

/// The height of the scale bar that boxes.py draws, in mm.
const SCALE_BAR_HEIGHT: f64 = 10.0;
/// The bar grows by the kerf, which is under this many mm.
const SCALE_BAR_SLACK: f64 = 1.0;

/// The colours of LightBurn's two tool layers, which it never sends to the laser.
const LIGHTBURN_TOOLS: [Colour; 2] = [Colour([0xf3, 0x69, 0x26]), Colour([0x0c, 0x96, 0xd9])];

/// States the operations that the exporter's colours stand for. `text` is the file's, where exporters leave their names.
pub fn apply_conventions(items: &mut [Item], text: &str) {
    apply_boxes_py(items, text.contains("Boxes.py"));
    let is_tool = |item: &Item| {
        style_of(&item.detail)
            .colour
            .is_some_and(|colour| LIGHTBURN_TOOLS.contains(&colour))
    };
    if !items.iter().all(is_tool) {
        for item in items.iter_mut().filter(|item| is_tool(item)) {
            item.stated.get_or_insert(Operation::Ignore);
        }
    }
}

/// boxes.py is known by its name in the file, or by the caption of its scale bar: "100.0mm, burn:0.10mm".
fn apply_boxes_py(items: &mut [Item], is_named: bool) {
    let mut bar = None;
    for item in items.iter() {
        if let Detail::Text { text, position, .. } = &item.detail
            && let Some((length, rest)) = text.split_once("mm")
            && let Ok(length) = length.trim().parse::<f64>()
            && (rest.starts_with(", burn:") || (is_named && rest.is_empty()))
        {
            bar = Some((length, *position));
        }
    }
    if bar.is_none() && !is_named {
        return;
    }
    for item in items {
        item.stated = match style_of(&item.detail).colour.unwrap_or(BLACK) {
            _ if item.appearance != Appearance::Line && item.appearance != Appearance::Text => None,
            // Outlines are black, and so is what users add by hand, so black is weighed as in any drawing.
            Colour([0, 0, 255]) => Some(Operation::Cut),
            Colour([0, 255, 0] | [0, 255, 255]) => Some(Operation::Mark),
            Colour([255, 0, 0]) => Some(Operation::Ignore),
            _ => None,
        };
        if let (Some((length, caption)), Detail::Slit(curve)) = (bar, &item.detail) {
            let bounds = curve.contour.bounds();
            if (bounds.width() - length).abs() < SCALE_BAR_SLACK
                && (bounds.height() - SCALE_BAR_HEIGHT).abs() < SCALE_BAR_SLACK
                && bounds.grown(SCALE_BAR_HEIGHT).encloses(Bounds::around([caption]))
            {
                item.appearance = Appearance::ScaleBar;
            }
        }
    }
}

/// A hatch's boundary counts only where no line is drawn along it.
pub fn drop_repeated_hatches(items: &mut Vec<Item>, notes: &mut Notes) {
    /// Exporters often flatten a hatch's boundary more coarsely than the outline.
    const ALONG: f64 = 0.1;
    if !items.iter().any(|item| item.appearance == Appearance::Hatch) {
        return;
    }
    let mut drawn = Vec::new();
    for item in items
        .iter()
        .filter(|item| item.appearance != Appearance::Hatch && !item.hidden)
    {
        if let Detail::Slit(curve) = &item.detail {
            drawn.extend(curve.contour.segments());
        }
    }
    let index = SegmentIndex::new(drawn);
    let before = items.len();
    items.retain(|item| match &item.detail {
        Detail::Slit(curve) if item.appearance == Appearance::Hatch => !curve
            .contour
            .vertices
            .iter()
            .all(|vertex| index.is_within(ALONG, vertex.point)),
        _ => true,
    });
    notes.leave_out("hatch boundary along drawn lines", before - items.len());
}
