//! Dogbones and T-bones: short trips from the corners of a path, which take out what a round bit leaves there.

use super::cut::{Purpose, Step};
use super::machine::CornerRelief;
use crate::geometry::{Contour, Point, Segment, SegmentIndex, Transform};

/// The turns of a path that are relieved, in degrees. A gentler one keeps under 2% of the bit's diameter, and the
/// relief of a sharper one would be a slot.
const TURNS: std::ops::RangeInclusive<f64> = 30.0..=136.0;

/// A curved wall may put the corner this many times as far as straight walls would.
const CURVED_WALLS: f64 = 1.3;

/// A step starts at a corner if it starts this near, in mm.
const AT_CORNER: f64 = 1e-4;

#[derive(Clone, Copy, Debug)]
pub struct Relief {
    /// Of the path.
    pub corner: Point,
    /// Where the bit turns back.
    pub tip: Point,
}

impl Relief {
    pub fn transformed(self, transform: Transform) -> Self {
        Self {
            corner: transform.apply(self.corner),
            tip: transform.apply(self.tip),
        }
    }

    pub fn steps(self, purpose: Purpose) -> Vec<Step> {
        let out = Segment::line(self.corner, self.tip);
        purpose.along_all([out, out.reversed()])
    }
}

/// `path` runs a bit's `radius` from the `walls`, and has the material on its left.
pub fn find(path: &Contour, walls: &SegmentIndex, radius: f64, style: CornerRelief) -> Vec<Relief> {
    let mut reliefs = Vec::new();
    if style == CornerRelief::None || radius <= 0.0 {
        return reliefs;
    }
    let sides: Vec<Segment> = path.segments().filter(|side| side.start != side.end).collect();
    // Two of these meet at the mouth of a slot that the bit cannot enter, which is no corner of the part.
    let rounds_a_corner = |side: &Segment| side.is_arc() && side.bulge > 0.0 && (side.radius() - radius).abs() < 1e-3;
    for (before, after) in sides.iter().zip(sides.iter().cycle().skip(1)) {
        let (arriving, leaving, corner) = (before.heading(1.0), after.heading(0.0), after.start);
        let turn = libm::atan2(leaving.cross(arriving), leaving.dot(arriving));
        if !TURNS.contains(&turn.to_degrees()) || (rounds_a_corner(before) && rounds_a_corner(after)) {
            continue;
        }
        let diagonal = (arriving - leaving) * (1.0 / arriving.distance(leaving));
        let farthest = CURVED_WALLS * radius / libm::cos(0.5 * turn);
        let hits = walls.intersections(Segment::line(corner, corner + diagonal * farthest));
        let reach = hits.map(|hit| hit.distance(corner)).fold(f64::INFINITY, f64::min);
        if !reach.is_finite() || reach < radius + AT_CORNER {
            continue;
        }
        let way = match style {
            CornerRelief::TBone if before.length() <= after.length() => arriving,
            CornerRelief::TBone => -leaving,
            _ => diagonal,
        };
        // The bit stops once its edge has reached the part's corner.
        let (along, across) = (reach * diagonal.dot(way), reach * diagonal.cross(way));
        let length = along - (radius * radius - across * across).max(0.0).sqrt();
        reliefs.push(Relief {
            corner,
            tip: corner + way * length,
        });
    }
    reliefs
}

/// Puts each relief before the step that leaves its corner, and keeps in `reliefs` those that no step leaves.
pub fn insert(steps: Vec<Step>, reliefs: &mut Vec<Relief>) -> Vec<Step> {
    if reliefs.is_empty() {
        return steps;
    }
    let mut relieved = Vec::with_capacity(steps.len() + 2 * reliefs.len());
    for step in steps {
        if let Some(index) = reliefs
            .iter()
            .position(|relief| relief.corner.distance(step.segment.start) < AT_CORNER)
        {
            let purpose = if step.purpose == Purpose::Tab {
                Purpose::Tab
            } else {
                Purpose::Relief
            };
            relieved.extend(reliefs.swap_remove(index).steps(purpose));
        }
        relieved.push(step);
    }
    relieved
}
