//! The only door to `i_overlay` and `i_triangle`, whose major versions move fast.
//!
//! Crossings snap to a cell, and whatever has no area vanishes. Coordinates must stay within ±2^30.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_triangle::int::triangulatable::IntTriangulatable;

use super::{Polygon, Ring};

/// Where the rings wind counter-clockwise more often than clockwise.
pub fn fill(rings: &[Ring]) -> Vec<Polygon> {
    combine(rings, &[], OverlayRule::Subject)
}

pub fn intersection(first: &[Ring], second: &[Ring]) -> Vec<Polygon> {
    combine(first, second, OverlayRule::Intersect)
}

pub fn difference(kept: &[Ring], removed: &[Ring]) -> Vec<Polygon> {
    combine(kept, removed, OverlayRule::Difference)
}

/// All rings of all the polygons, ready for another operation.
pub fn rings_of(polygons: Vec<Polygon>) -> Vec<Ring> {
    polygons.into_iter().flat_map(|polygon| polygon.rings).collect()
}

/// Counter-clockwise triangles that tile the polygon, as near equilateral as its vertices allow.
pub fn triangles(polygon: &Polygon) -> Vec<Ring> {
    let mesh = polygon.rings.triangulate().into_delaunay();
    let corners: Vec<usize> = mesh.triangle_indices();
    corners
        .chunks_exact(3)
        .map(|triangle| triangle.iter().map(|&corner| mesh.points()[corner]).collect())
        .collect()
}

fn combine(subject: &[Ring], clip: &[Ring], rule: OverlayRule) -> Vec<Polygon> {
    let mut overlay = Overlay::<i32>::new(subject.iter().chain(clip).map(Vec::len).sum());
    overlay.add_source(subject, ShapeType::Subject);
    overlay.add_source(clip, ShapeType::Clip);
    overlay
        .overlay(rule, FillRule::Positive)
        .into_iter()
        .map(|rings| Polygon { rings })
        .collect()
}
