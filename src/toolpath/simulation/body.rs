//! A part as the simulation sees it.

use crate::geometry::{Bounds, Contour, Point, Segment, SegmentIndex};
use crate::model::{Detail, Part};

/// The sides of an outline, and the shares of the part's size inward from each, at which its core is sought.
const SIDES_TRIED: usize = 12;
const DEPTHS: [f64; 7] = [0.5, 0.25, 0.1, 0.04, 0.015, 0.005, 0.001];

pub struct Body {
    edges: SegmentIndex,
    /// A point of the material, well away from every edge and slit. Where it goes, the part goes.
    pub core: Point,
    /// From the core to the nearest of those.
    pub core_room: f64,
}

impl Body {
    pub fn new(part: &Part) -> Self {
        let outline = part.outline.contour.oriented(true);
        let holes: Vec<Contour> = part.holes.iter().map(|hole| hole.contour.oriented(false)).collect();
        let edges = SegmentIndex::new(holes.iter().chain([&outline]).flat_map(Contour::segments));
        let mut slits = Vec::new();
        for detail in &part.details {
            if let Detail::Slit(curve) = detail {
                slits.extend(curve.contour.segments());
            }
        }
        let mut sides: Vec<Segment> = outline.segments().collect();
        sides.sort_by(|first, second| second.length().total_cmp(&first.length()));
        let size = part.size().0.min(part.size().1);
        let (mut core, mut core_room) = (outline.vertices[0].point, 0.0);
        for share in DEPTHS {
            // No point has more room than its depth, so nothing better is to come.
            if share * size <= core_room {
                break;
            }
            for side in sides.iter().take(SIDES_TRIED).filter(|side| side.start != side.end) {
                let point = side.middle() + side.heading(0.5).left() * (share * size);
                let near = edges
                    .near(Bounds::around([point]).grown(share * size))
                    .map(|(_, edge)| edge);
                let distances = near.chain(slits.iter().copied()).map(|edge| edge.distance_to(point));
                let room = distances.fold(share * size, f64::min);
                if room > core_room && edges.surrounds(point) {
                    (core, core_room) = (point, room);
                }
            }
        }
        Self { edges, core, core_room }
    }

    /// Whether a tool of some radius, along a segment in the part's own coordinates, cuts deeper into it than `allowed`.
    /// `is_fresh` is false if the tool comes from a stroke that has been tried already.
    pub fn is_gouged(&self, segment: Segment, radius: f64, allowed: f64, is_fresh: bool) -> bool {
        let least = radius - allowed;
        let mut near = self.edges.near(segment.bounds().grown(least.max(0.0)));
        if least > 0.0 && near.any(|(_, edge)| segment.gap_to(edge) < least) {
            return true;
        }
        // A wide tool cannot get inside without coming near an edge.
        let middle = segment.middle();
        (is_fresh || least <= 0.0) && !self.edges.is_within(allowed, middle) && self.edges.surrounds(middle)
    }
}
