//! Loops that follow one another at a constant distance: chamfers, counterbores and sew lines.

use std::ops::RangeInclusive;

use super::review::{Line, Review};
use super::tree::{Kind, Node, Tree};
use crate::import::operations::{Operation, Shape, Standing};
use crate::import::{Context, frames};

/// Rings round a bore are no wider than this, in mm; a larger hole with a disc in it holds a part.
const WIDEST_COUNTERBORE: f64 = 40.0;
/// Round a hole that is no circle, a ring is a chamfer only if it is no broader than this, in mm.
const BROADEST_CHAMFER: f64 = 3.0;
/// The seam allowances of leather and cloth, in mm.
const ALLOWANCES: RangeInclusive<f64> = 2.0..=26.0;
/// A sew line leaves more than this share of its piece within it.
const SEAM_SHARE: f64 = 0.6;

pub fn review(tree: &Tree, review: &mut Review, context: &Context) {
    for outline in tree.of_kind(Kind::Outline) {
        for hole in tree.children_of(outline) {
            let line = Line::of_node(hole);
            if outline.children.len() == 1 && is_seam(outline, hole, tree) {
                review.settle(line, Shape::Seam, Operation::Cut, context.settings);
            }
            let [inner] = hole.children[..] else { continue };
            let inner = &tree.nodes[inner];
            let Some(offset) = hole.region.offset_of(&inner.region) else {
                continue;
            };
            let bounds = hole.region.bounds;
            let is_round = hole.region.contour.as_circle().is_some();
            let is_ring = inner.children.is_empty()
                && bounds.width().min(bounds.height()) <= WIDEST_COUNTERBORE
                && (is_round || offset <= BROADEST_CHAMFER);
            let (shape, guess) = if is_ring {
                (Shape::Ring, Operation::Mark)
            } else {
                (Shape::Inlay, Operation::Cut)
            };
            // Saying that the inner lines are cuts, and no marks, does not yet say that a bore is a part.
            let is_settled = [outline, inner]
                .iter()
                .all(|node| Line::of_node(node).standing() == Standing::Given);
            review.settle_or_guess(line, shape, (!is_settled).then_some(guess), context.settings);
        }
    }
}

/// Gaskets, washers and picture frames have this shape too. But they look the same when turned upside down, and have no
/// small discs in their opening, which would be the piece's holes.
fn is_seam(outline: &Node, hole: &Node, tree: &Tree) -> bool {
    if hole.region.area < SEAM_SHARE * outline.region.area {
        return false;
    }
    let Some(offset) = outline.region.offset_of(&hole.region) else {
        return false;
    };
    let centre = outline.region.bounds.centre();
    let mut corners = outline.region.contour.vertices.iter().map(|vertex| vertex.point);
    let is_symmetric = corners.all(|corner| outline.region.touches(centre + (centre - corner), 0.5 * offset));
    let holds_discs = tree
        .children_of(hole)
        .any(|inner| frames::is_screw_hole(inner.region.contour));
    ALLOWANCES.contains(&offset) && (holds_discs || !is_symmetric)
}
