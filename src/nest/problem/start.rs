//! From a layout in millimetres back to the grid.

use super::{Arrangement, GridProblem, Orientation, Pattern, Pose};
use crate::geometry::Point;
use crate::model::{Layout, PlacedCopy};

/// In cells and in degrees: what writing a pose as a placement and reading it back can change.
const ROUNDING: f64 = 1e-3;
const ANGLE_ROUNDING: f64 = 1e-9;

/// The nearest that the grid comes to a layout.
pub struct Start {
    /// Outlines on the grid are a little larger than the parts, so it may have slight overlaps.
    pub arrangement: Arrangement,
    /// Whether every pose stands for just the placement that it came from.
    pub is_exact: bool,
}

impl GridProblem<'_> {
    /// The layout's pinned copies must be this problem's fixed ones.
    pub fn start_from(&self, layout: &Layout) -> Start {
        let mut patterns = Vec::new();
        let mut is_exact = true;
        for (sheet, placed) in layout.sheets.iter().enumerate() {
            let own = self.fixed_sheets().find(|(_, fixed)| fixed.position == sheet);
            let container = own.map_or(placed.stock, |(container, _)| container);
            let mut poses = Vec::new();
            for copy in placed.copies.iter().filter(|copy| !copy.pinned) {
                let nearest = self.nearest_pose(copy, container);
                is_exact &= nearest.is_some_and(|(_, is_same)| is_same);
                poses.extend(nearest.map(|(pose, _)| (copy.part, pose)));
            }
            patterns.push(Pattern { container, poses });
        }
        Start {
            arrangement: self.arrangement(&patterns),
            is_exact,
        }
    }

    /// With whether it is exact. `None` if the part has no such orientation, or lies beyond the grid.
    fn nearest_pose(&self, copy: &PlacedCopy, container: usize) -> Option<(Pose, bool)> {
        let tilt_from = |orientation: Orientation| {
            let upright = self.shapes[orientation.outline()].angle + 90.0 * f64::from(orientation.turns());
            (copy.rotation - upright + 180.0).rem_euclid(360.0) - 180.0
        };
        let orientations = self.part_types[copy.part].orientations.iter().copied();
        let orientation = orientations
            .filter(|orientation| self.shapes[orientation.outline()].mirrored == copy.mirrored)
            .min_by(|&one, &other| tilt_from(one).abs().total_cmp(&tilt_from(other).abs()))?;
        let (shape, container) = (&self.shapes[orientation.outline()], &self.containers[container]);
        let wanted = tilt_from(orientation);
        let tilt = if wanted.abs() < ANGLE_ROUNDING {
            0.0
        } else {
            (wanted.to_radians() as f32).clamp(shape.tilts.0, shape.tilts.1)
        };

        let origin = copy.offset + shape.origin.turned(Point::from_degrees(copy.rotation - shape.angle));
        let place = (origin - container.origin) * (1.0 / self.grid.pitch);
        if place.x > container.size.x.into() {
            return None;
        }
        let cell = Point::new(place.x.round(), place.y.round());
        let is_exact =
            cell.distance(place) < ROUNDING && (f64::from(tilt).to_degrees() - wanted).abs() < ANGLE_ROUNDING;
        Some((
            Pose {
                sheet: 0,
                orientation,
                x: cell.x as f32,
                y: cell.y as f32,
                tilt,
            },
            is_exact,
        ))
    }
}
