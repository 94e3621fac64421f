//! The straight cut that parts the unused end of the stock from the skeleton.

use super::machine::Machine;
use super::plan::Bed;
use crate::geometry::{Contour, Point, Segment, SegmentIndex};

/// Anything narrower than this, in mm, is not worth keeping.
pub const NARROWEST_OFFCUT: f64 = 20.0;

/// The stretches, upward, where the cut crosses the stock. None if it is not asked for, or would free nothing useful.
pub fn offcut_lines(bed: &Bed, machine: &Machine) -> Vec<Segment> {
    // The skeleton keeps a rim as wide as on its other sides, and never too narrow for the leads and tabs.
    let x = bed.parts_end + bed.margin.max(machine.kerf + machine.room()) + machine.half_kerf();
    let across = Segment::line(Point::new(x, bed.page.min.y), Point::new(x, bed.page.max.y));
    if !machine.cut_offcut || bed.edges.is_empty() {
        return Vec::new();
    }
    if bed.is_roll {
        return vec![across];
    }
    if bed.page.max.x - x - machine.half_kerf() < NARROWEST_OFFCUT {
        return Vec::new();
    }
    // A defect may be only a scar, so the cut goes through it.
    let rim: &Contour = &bed.edges[0];
    let crossings: Vec<Point> = SegmentIndex::new(rim.segments()).intersections(across).collect();
    let mut lines = across.cut_at(crossings, 1e-3);
    lines.retain(|line| rim.contains(line.middle()));
    lines
}
