//! The area within a loop, and how other contours lie to it.

use std::cell::OnceCell;

use crate::geometry::{Bounds, Contour, Point, Segment, SegmentIndex, SpatialIndex};
use crate::import::limits::Work;
use crate::model::Result;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Inside,
    Along,
    Outside,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    Same,
    Inside,
    /// Inside, but for touching the boundary at this point.
    Touching(Point),
    /// With the share of the length that is inside.
    Crossing(Point, f64),
    Outside,
}

pub struct Region<'a> {
    pub contour: &'a Contour,
    pub bounds: Bounds,
    pub area: f64,
    index: OnceCell<SegmentIndex>,
}

impl<'a> Region<'a> {
    pub fn new(contour: &'a Contour) -> Self {
        Self {
            contour,
            bounds: contour.bounds(),
            area: contour.area(),
            index: OnceCell::new(),
        }
    }

    fn index(&self) -> &SegmentIndex {
        self.index.get_or_init(|| SegmentIndex::new(self.contour.segments()))
    }

    pub fn holds(&self, point: Point, work: &mut Work) -> bool {
        self.bounds.including(point) == self.bounds && self.index().surrounds_counting(point, || _ = work.step())
    }

    pub fn touches(&self, point: Point, reach: f64) -> bool {
        self.index().is_within(reach, point)
    }

    pub fn is_rectangle(&self) -> bool {
        self.area >= RECTANGULAR_SHARE * self.bounds.width() * self.bounds.height()
    }

    /// The distance at which `inner` follows this region's boundary all the way round, if it does.
    pub fn offset_of(&self, inner: &Region) -> Option<f64> {
        /// Offsets drawn by hand or by coarse chords vary by this share.
        const SLACK: f64 = 0.15;
        /// A mitred corner lies farther from its offset than a side does.
        const AT_CORNERS: f64 = 1.5;
        const MAX_SAMPLED: usize = 64;
        fn samples(contour: &Contour) -> impl Iterator<Item = Point> {
            let sampled = contour.segments().step_by(contour.vertices.len().div_ceil(MAX_SAMPLED));
            sampled.flat_map(|segment| [segment.point_at(0.25), segment.point_at(0.75)])
        }
        let start = point_on(inner.contour);
        let offset = self
            .contour
            .segments()
            .map(|side| side.distance_to(start))
            .fold(f64::INFINITY, f64::min);
        let is_at_offset =
            |point: Point| self.touches(point, (1.0 + SLACK) * offset) && !self.touches(point, (1.0 - SLACK) * offset);
        let follows = samples(inner.contour).all(is_at_offset)
            && samples(self.contour).all(|point| inner.touches(point, AT_CORNERS * offset));
        follows.then_some(offset)
    }

    fn intersections(&self, segment: Segment, work: &mut Work) -> Result<Vec<Point>> {
        let near = self.index().near(segment.bounds()).inspect(|_| _ = work.step());
        let intersections = near.flat_map(|(_, other)| segment.intersections(other)).collect();
        work.spend(1).map(|()| intersections)
    }

    pub fn first_intersection(&self, contour: &Contour, work: &mut Work) -> Result<Option<Point>> {
        for segment in contour.segments() {
            if let Some(&point) = self.intersections(segment, work)?.first() {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }

    /// The contour's pieces between its meetings with the boundary. Those within `reach` of it run along it.
    pub fn divide(&self, contour: &Contour, reach: f64, work: &mut Work) -> Result<Vec<(Segment, Side)>> {
        let mut pieces = Vec::new();
        for segment in contour.segments() {
            for piece in segment.cut_at(self.intersections(segment, work)?, 1e-7) {
                let side = match runs_along(piece, self.index(), reach) {
                    true => Side::Along,
                    false if self.holds(piece.point_at(OFF_CENTRE), work) => Side::Inside,
                    false => Side::Outside,
                };
                pieces.push((piece, side));
            }
        }
        Ok(pieces)
    }

    /// How `other`, which is no larger, lies to this region. Lines within `reach` of each other are the same.
    pub fn relation_of(&self, other: &Region, reach: f64, work: &mut Work) -> Result<Relation> {
        let follows = |first: &Region, second: &Region| {
            second.bounds.grown(reach).encloses(first.bounds)
                && first
                    .contour
                    .segments()
                    .all(|segment| runs_along(segment, second.index(), reach))
        };
        if follows(self, other) && follows(other, self) {
            return Ok(Relation::Same);
        }
        let Some(meeting) = self.first_intersection(other.contour, work)? else {
            return Ok(if self.holds(other.contour.vertices[0].point, work) {
                Relation::Inside
            } else {
                Relation::Outside
            });
        };
        let pieces = self.divide(other.contour, reach, work)?;
        let length = |side: Side| {
            pieces
                .iter()
                .filter(|piece| piece.1 == side)
                .map(|piece| piece.0.length())
                .sum::<f64>()
        };
        Ok(match (length(Side::Inside), length(Side::Outside)) {
            (0.0, _) => Relation::Outside,
            (_, 0.0) => Relation::Touching(meeting),
            (inside, outside) => Relation::Crossing(meeting, inside / (inside + outside)),
        })
    }
}

/// Symmetric drawings tend to touch at the very middle of a segment, so sides are judged elsewhere.
pub const OFF_CENTRE: f64 = 0.47;

/// A loop that fills this much of its box is a rectangle, give or take rounding in the file.
const RECTANGULAR_SHARE: f64 = 0.9999;

pub fn runs_along(segment: Segment, index: &SegmentIndex, reach: f64) -> bool {
    [OFF_CENTRE, 0.0, 1.0, 0.25, 0.75]
        .into_iter()
        .all(|share| index.is_within(reach, segment.point_at(share)))
}

/// The numbers of the boxes that meet `bounds`, highest first.
pub fn boxes_meeting(boxes: &SpatialIndex, bounds: Bounds, work: &mut Work) -> Result<Vec<usize>> {
    let mut found: Vec<usize> = boxes.meeting(bounds).collect();
    found.sort_unstable_by(|first, second| second.cmp(first));
    work.spend(found.len())?;
    Ok(found)
}

pub fn length_of(contour: &Contour) -> f64 {
    contour.segments().map(Segment::length).sum()
}

/// Those of a closed contour are one point.
pub fn ends_of(contour: &Contour) -> [Point; 2] {
    let last = if contour.closed { 0 } else { contour.vertices.len() - 1 };
    [contour.vertices[0].point, contour.vertices[last].point]
}

/// A point in the midst of a contour, away from its corners.
pub fn point_on(contour: &Contour) -> Point {
    let longest = contour
        .segments()
        .max_by(|first, second| first.length().total_cmp(&second.length()));
    longest.map_or(contour.vertices[0].point, |segment| segment.point_at(OFF_CENTRE))
}
