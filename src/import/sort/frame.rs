//! A sheet or border drawn round the parts, which would turn them into holes.

use super::tree::{Kind, Node, Tree};
use crate::geometry::Contour;
use crate::import::notes::{Notes, choice, rounded};
use crate::import::operations::Standing;
use crate::import::raw_drawing::Stroke;
use crate::import::{Context, frames};

/// Holes that take more than this share of a rectangle leave little of a part.
const CROWDED: f64 = 0.5;

/// Doubts each rectangle whose holes look like parts, and returns their places in the order drawn.
pub fn doubt(tree: &Tree, context: &mut Context) -> Vec<usize> {
    if context.settings.drop_frame.is_some() {
        return Vec::new();
    }
    let found: Vec<&Node> = tree
        .of_kind(Kind::Outline)
        .filter(|node| may_be_a_frame(node, tree, context))
        .collect();
    let Some(largest) = found.first() else {
        return Vec::new();
    };
    // `--drop-frame` takes only the largest outlines of all.
    if largest.region.area < frames::SAME_AREA * tree.nodes[0].region.area {
        return Vec::new();
    }
    let bounds = largest.region.bounds;
    let (width, height) = (rounded(bounds.width()), rounded(bounds.height()));
    let message = format!(
        "the {width} x {height} mm rectangle may be a sheet or frame, which makes holes of the parts in it; \
         if so, give --drop-frame"
    );
    let choices = vec![choice(&["--drop-frame=false"]), choice(&["--drop-frame"])];
    context.notes.doubt(
        message,
        choices,
        found.iter().map(|node| node.region.contour.clone()).collect(),
    );
    found.iter().map(|node| node.order).collect()
}

fn may_be_a_frame(node: &Node, tree: &Tree, context: &Context) -> bool {
    let Some(origin) = &node.stroke.origin else {
        return false;
    };
    let holes = tree.children_of(node);
    // Holes that are drawn otherwise than the rectangle have been asked about, or settled, as a group.
    let is_unasked = |hole: &Node| {
        let own = hole.stroke.origin.as_ref();
        own.is_some_and(|own| own.standing == Standing::Sure || std::sync::Arc::ptr_eq(own, origin))
    };
    if !node.region.is_rectangle() || !holes.clone().any(is_unasked) {
        return false;
    }
    let count = node.children.len();
    let with_holes = holes.clone().filter(|hole| !hole.children.is_empty()).count();
    let filled = holes.map(|hole| hole.region.area).sum::<f64>() / node.region.area;
    let is_sheet = frames::has_size_of_a_sheet(&node.region, &context.pages);
    (with_holes > 0 && 4 * with_holes >= count)
        || (count > 2 && filled > CROWDED)
        || (count > 1 && is_sheet && filled > frames::LEAST_FILL)
}

/// Removes the largest loop if it is a rectangle round others, and those of its size.
pub fn drop(loops: &mut Vec<Stroke>, notes: &mut Notes) {
    let contours: Vec<&Contour> = loops.iter().map(|stroke| &stroke.curve.contour).collect();
    let mut is_frame = frames::largest_rectangles(&contours).into_iter();
    let before = loops.len();
    loops.retain(|_| is_frame.next() != Some(true));
    notes.leave_out("frame (as asked)", before - loops.len());
}
