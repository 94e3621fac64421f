//! A sheet or border drawn round the parts, which would turn them into holes.

use super::tree::{Kind, Tree};
use crate::import::notes::{Notes, rounded};
use crate::import::raw_drawing::Stroke;
use crate::import::region::Region;

/// A loop with this share of the largest area is as large.
const SAME_AREA: f64 = 0.999;

/// Warns of a rectangle whose holes look like parts: they have holes of their own, or fill much of it.
pub fn warn(tree: &Tree, notes: &mut Notes) {
    let is_frame = |node: &&super::tree::Node| {
        let holes = node.children.iter().map(|&child| &tree.nodes[child]);
        let with_holes = holes.clone().filter(|hole| !hole.children.is_empty()).count();
        let filled = holes.map(|hole| hole.region.area).sum::<f64>() / node.region.area;
        let count = node.children.len();
        node.kind == Kind::Outline
            && node.region.is_rectangle()
            && ((with_holes > 0 && 4 * with_holes >= count) || (count > 2 && filled > 0.5))
    };
    if let Some(frame) = tree.nodes.iter().find(is_frame) {
        let bounds = frame.region.bounds;
        let (width, height) = (rounded(bounds.width()), rounded(bounds.height()));
        let message = format!(
            "the {width} x {height} mm rectangle may be a sheet or frame, which makes holes of the parts in it; \
             if so, give --drop-frame"
        );
        notes.warn_at(message, vec![bounds.min]);
    }
}

/// Removes the largest loop if it is a rectangle round others, and those of its size, as when several sheets are drawn.
pub fn drop(loops: &mut Vec<Stroke>, notes: &mut Notes) {
    let regions: Vec<Region> = loops.iter().map(|stroke| Region::new(&stroke.curve.contour)).collect();
    let largest = regions.iter().map(|region| region.area).fold(0.0, f64::max);
    let smaller: Vec<&Region> = regions
        .iter()
        .filter(|region| region.area < SAME_AREA * largest)
        .collect();
    let is_frame = |region: &Region| {
        region.area >= SAME_AREA * largest
            && region.is_rectangle()
            && smaller
                .iter()
                .any(|other| region.bounds.grown(0.01).encloses(other.bounds))
    };
    let mut frames = regions.iter().map(is_frame).collect::<Vec<_>>().into_iter();
    let before = loops.len();
    loops.retain(|_| frames.next() != Some(true));
    notes.leave_out("frame (as asked)", before - loops.len());
}
