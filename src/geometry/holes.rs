//! Whether holes lie as a part's holes must: strictly inside the outline, and outside each other.

use geo::{Area, BooleanOps};

use super::{Bounds, Contour, Point, SegmentIndex};

/// Of an outline's size: flattening this finely changes an area by about as small a share.
const FLATTENING_SHARE: f64 = 1e-6;

/// What is wrong with where a hole lies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HoleFault {
    MeetsOutline(Point),
    OutsideOutline,
    /// With the other hole's index.
    MeetsHole(usize, Point),
    SurroundsHole(usize),
}

/// The first hole with a fault. All contours must be simple and closed.
///
/// `go_on` is asked before each comparison of two holes, and the search gives up with `None` when told to.
pub fn misplaced_hole(
    outline: &Contour,
    holes: &[Contour],
    mut go_on: impl FnMut() -> bool,
) -> Option<(usize, HoleFault)> {
    let rim = SegmentIndex::new(outline.segments());
    let sides = SegmentIndex::new(holes.iter().flat_map(Contour::segments));
    let mut owners = Vec::new();
    for (index, hole) in holes.iter().enumerate() {
        owners.resize(owners.len() + hole.vertices.len(), index);
    }
    for (index, hole) in holes.iter().enumerate() {
        if let Some(point) = hole.segments().find_map(|side| rim.intersections(side).next()) {
            return Some((index, HoleFault::MeetsOutline(point)));
        }
        if !rim.surrounds(hole.vertices[0].point) {
            return Some((index, HoleFault::OutsideOutline));
        }
        let others = |bounds: Bounds| sides.near(bounds).filter(|&(side, _)| owners[side] != index);
        for own in hole.segments() {
            for (side, other) in others(own.bounds()) {
                if !go_on() {
                    return None;
                }
                if let Some(point) = own.intersections(other).next() {
                    return Some((index, HoleFault::MeetsHole(owners[side], point)));
                }
            }
        }
        // A hole within this one has all its sides within this one's box.
        let mut candidates: Vec<usize> = others(hole.bounds())
            .map(|(side, _)| owners[side])
            .take_while(|_| go_on())
            .collect();
        candidates.sort_unstable();
        candidates.dedup();
        let own_sides = std::cell::LazyCell::new(|| SegmentIndex::new(hole.segments()));
        if let Some(inner) = candidates
            .into_iter()
            .find(|&other| own_sides.surrounds(holes[other].vertices[0].point))
        {
            return Some((index, HoleFault::SurroundsHole(inner)));
        }
        if !go_on() {
            return None;
        }
    }
    None
}

/// The area inside `outline` and outside every hole. The holes may overlap each other, and reach past the outline.
pub fn area_without(outline: &Contour, holes: &[Contour]) -> f64 {
    if holes.is_empty() || misplaced_hole(outline, holes, || true).is_none() {
        return outline.area() - holes.iter().map(Contour::area).sum::<f64>();
    }
    let tolerance = FLATTENING_SHARE * outline.area().sqrt();
    let polygon = |contour: &Contour| {
        let ring = contour
            .oriented(true)
            .flatten(tolerance)
            .into_iter()
            .map(|point| (point.x, point.y));
        geo::Polygon::new(ring.collect(), Vec::new())
    };
    let holes: Vec<geo::Polygon> = holes.iter().map(polygon).collect();
    polygon(outline).difference(&geo::unary_union(&holes)).unsigned_area()
}
