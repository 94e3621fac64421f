//! Notches, which a file gives as points on the boundary.

use super::ROUNDING;
use crate::geometry::{Contour, Point, Segment};
use crate::model::{Curve, Detail, Style};

/// For a notch that states none, in mm.
const NOTCH_DEPTH: f64 = 4.0;

#[derive(Clone)]
pub struct Notch {
    pub position: Point,
    pub depth: f64,
    pub width: f64,
    pub angle: Option<f64>,
    pub style: Style,
}

impl Notch {
    /// A slit, or a V if the notch has a width, from the nearest point of the outline into the piece.
    pub fn slit(&self, outline: &Contour) -> Option<Detail> {
        let depth = if self.depth.abs() > ROUNDING {
            self.depth.abs()
        } else {
            NOTCH_DEPTH
        };
        let nearest = |point: Point| {
            let side = outline
                .segments()
                .min_by(|first, second| first.distance_to(point).total_cmp(&second.distance_to(point)))?;
            Some((side.point_at(side.share_nearest(point).clamp(0.0, 1.0)), side))
        };
        let (foot, side) = nearest(self.position).filter(|found| found.0.distance(self.position) <= depth)?;
        let drawn = self.angle.map(Point::from_degrees);
        let meeting = outline
            .segments()
            .filter(|other| *other == side || other.distance_to(foot) < 1e-3);
        let normal = meeting.fold(Point::default(), |sum, side| {
            sum + (side.end - side.start).left() * (1.0 / side.length())
        });
        let normal = normal * (1.0 / normal.length().max(1e-9));
        let stays_inside = |from: Point, tip: Point| {
            let crosses = |side: Segment| {
                side.intersections(Segment::line(from, tip))
                    .any(|point| point.distance(from) > 1e-4)
            };
            outline.contains(tip) && !outline.segments().any(crosses)
        };
        let directions = drawn
            .into_iter()
            .chain([normal])
            .flat_map(|direction| [direction, -direction]);
        let tip = directions
            .map(|direction| foot + direction * depth)
            .find(|&tip| stays_inside(foot, tip))?;
        let across = (tip - foot).left() * (0.5 * self.width / depth);
        let flanks = [foot + across, foot - across].map(|flank| {
            nearest(flank)
                .map(|found| found.0)
                .filter(|&from| stays_inside(from, tip))
        });
        let points = match flanks {
            [Some(first), Some(second)] if self.width > ROUNDING => vec![first, tip, second],
            _ => vec![foot, tip],
        };
        Some(Detail::Slit(Curve {
            contour: Contour::polyline(points, false),
            style: self.style.clone(),
        }))
    }
}
