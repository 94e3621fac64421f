//! What is known of a drawing from the program that made it, whatever its format.

use super::colours::{BLACK, is_white};
use super::groups::{Group, Operation};
use crate::geometry::{Bounds, Contour, SegmentIndex};
use crate::import::notes::Notes;
use crate::import::raw_drawing::{Appearance, Item, bounds_of, style_of};
use crate::import::region::point_on;
use crate::model::{Colour, Curve, Detail};

const RED: Colour = Colour([255, 0, 0]);
const BLUE: Colour = Colour([0, 0, 255]);
const WHITE: Colour = Colour([255; 3]);
/// Green and cyan.
const ETCHED_BY_BOXES_PY: [Colour; 2] = [Colour([0, 255, 0]), Colour([0, 255, 255])];
/// The usual length and the height of the scale bar that boxes.py draws, in mm.
const BAR_SIZE: (f64, f64) = (100.0, 10.0);
/// The bar grows by the kerf, which is under this many mm.
const BAR_SLACK: f64 = 1.0;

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

/// The box of the scale bar that boxes.py draws. It is known by its caption, "100.0mm, burn:0.10mm". Where that is lost,
/// it is known by being red among black lines, or by the white box that older versions put round the caption.
fn scale_bar(items: &[Item]) -> Option<Bounds> {
    let colour_of = |item: &Item| style_of(&item.detail).colour.unwrap_or(BLACK);
    let lines_in = |colour: Colour| {
        let lines = items
            .iter()
            .filter(move |item| item.appearance == Appearance::Line && colour_of(item) == colour);
        lines.map(|item| bounds_of(&item.detail))
    };
    let is_bar = |bounds: &Bounds, length: f64| {
        (bounds.width() - length).abs() < BAR_SLACK && (bounds.height() - BAR_SIZE.1).abs() < BAR_SLACK
    };
    let caption = items.iter().find_map(|item| match &item.detail {
        Detail::Text { text, position, .. } => Some((text.split_once("mm, burn:")?.0.trim().parse().ok()?, *position)),
        _ => None,
    });
    if let Some((length, position)) = caption {
        let is_captioned = |bounds: &Bounds| bounds.grown(BAR_SIZE.1).encloses(Bounds::around([position]));
        return lines_in(BLACK)
            .chain(lines_in(RED))
            .find(|bounds| is_bar(bounds, length) && is_captioned(bounds));
    }
    // The bar is drawn first.
    let first = lines_in(BLACK).next()?;
    if is_bar(&first, BAR_SIZE.0) && lines_in(WHITE).any(|white| first.encloses(white)) {
        return Some(first);
    }
    let red = lines_in(RED).find(|bounds| is_bar(bounds, BAR_SIZE.0))?;
    let is_alone =
        lines_in(RED).count() == 1 && !lines_in(BLACK).any(|black| black.encloses(red) || red.encloses(black));
    (is_alone && lines_in(BLUE).next().is_some()).then_some(red)
}

/// Whether a drawing that does not name its maker has the colours of boxes.py, and `colour` is one for etching.
pub fn is_etched_in_boxes_py(colour: Colour, hosts: &[&Group], groups: &[Group]) -> bool {
    ETCHED_BY_BOXES_PY.contains(&colour)
        && hosts.iter().all(|host| host.key.colour == BLACK)
        && groups.iter().any(|group| group.key.colour == BLUE)
}

fn apply_boxes_py(items: &mut [Item], is_named: bool) {
    let bar = scale_bar(items);
    let has_caption = items
        .iter()
        .any(|item| matches!(&item.detail, Detail::Text { text, .. } if text.contains("mm, burn:")));
    if bar.is_none() && !is_named && !has_caption {
        return;
    }
    for item in items {
        if matches!(item.appearance, Appearance::Line | Appearance::Text) {
            item.stated = match style_of(&item.detail).colour {
                Some(BLUE) => Some(Operation::Cut),
                Some(RED) => Some(Operation::Ignore),
                Some(colour) if ETCHED_BY_BOXES_PY.contains(&colour) => Some(Operation::Mark),
                // Outlines are black, and so is what users add by hand, so black is weighed as in any drawing.
                _ => None,
            };
        }
        if matches!(item.detail, Detail::Slit(_)) && bar.is_some_and(|bar| bar.encloses(bounds_of(&item.detail))) {
            item.appearance = Appearance::ScaleBar;
        }
    }
}

/// A hatch's boundary counts only where no line is drawn along it. Lines that are drawn there become those of a shape
/// with a fill, which is how drawing programs write one to DXF.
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
    let is_along = |contour: &Contour, lines: &SegmentIndex| {
        contour
            .vertices
            .iter()
            .all(|vertex| lines.is_within(ALONG, vertex.point))
    };
    let is_repeated = |item: &mut Item| match &item.detail {
        Detail::Slit(curve) => item.appearance == Appearance::Hatch && is_along(&curve.contour, &index),
        _ => false,
    };
    let repeated: Vec<Item> = items.extract_if(.., is_repeated).collect();
    notes.leave_out("hatch boundary along drawn lines", repeated.len());

    let (mut sides, mut paints) = (Vec::new(), Vec::new());
    for hatch in repeated.iter().filter(|hatch| !hatch.hidden) {
        if let Detail::Slit(Curve { contour, style }) = &hatch.detail {
            sides.extend(contour.segments());
            paints.resize(sides.len(), style.colour.unwrap_or(BLACK));
        }
    }
    let boundaries = SegmentIndex::new(sides);
    for item in items.iter_mut().filter(|item| item.appearance == Appearance::Line) {
        if let Detail::Slit(curve) = &mut item.detail
            && is_along(&curve.contour, &boundaries)
            && let point = point_on(&curve.contour)
            && let Some((side, _)) = boundaries
                .near(Bounds::around([point]).grown(ALONG))
                .find(|(_, side)| side.distance_to(point) <= ALONG)
            && !is_white(paints[side])
        {
            (item.appearance, item.fill) = (Appearance::Shaded, Some(paints[side]));
            curve.style.is_filled = curve.contour.closed;
        }
    }
}
