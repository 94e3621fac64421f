//! Where a torch can start: on metal, and not over a kerf that is already open.

use super::cut::{Purpose, Step};
use super::route::Route;
use crate::geometry::{Bounds, Point, Segment, SpatialIndex};

/// In kerfs from every earlier cut's middle. At the first the whole pierce is on metal, and at the second its centre.
const SOLID: f64 = 0.95;
const EDGE: f64 = 0.6;

/// In kerfs. The torch would rather start on an edge than go farther than this through its own kerf.
const LONGEST_RETURN: f64 = 4.0;

/// In kerfs, between the places tried.
const STEP: f64 = 0.1;

/// Segments that are added one by one, and can be looked up by place.
#[derive(Default)]
pub struct Kerfs {
    segments: Vec<Segment>,
    boxes: SpatialIndex,
}

impl Kerfs {
    pub fn add(&mut self, segment: Segment) {
        self.boxes.insert(self.segments.len(), segment.bounds());
        self.segments.push(segment);
    }

    pub fn near(&self, bounds: Bounds) -> impl Iterator<Item = Segment> + '_ {
        self.boxes.meeting(bounds).map(|index| self.segments[index])
    }

    fn keep_from(&self, point: Point, distance: f64) -> bool {
        self.near(Bounds::around([point]).grown(distance))
            .all(|segment| segment.distance_to(point) >= distance)
    }

    pub fn leave_solid(&self, point: Point, kerf: f64) -> bool {
        self.keep_from(point, SOLID * kerf)
    }

    /// The way from the first place of a route that is on metal back to its start, which is empty if that is the start.
    /// `None` if there is no metal under any of it.
    pub fn way_back(&self, route: &Route, kerf: f64) -> Option<Vec<Step>> {
        let first_clear = |share: f64, within: f64| {
            let count = (within.min(route.length()) / (STEP * kerf)) as usize;
            let mut places = (0..=count).map(|step| step as f64 * STEP * kerf);
            places.find(|&place| self.keep_from(route.point_at(place), share * kerf))
        };
        let pierce = first_clear(SOLID, LONGEST_RETURN * kerf).or_else(|| first_clear(EDGE, f64::INFINITY))?;
        Some(back_from(route, pierce))
    }
}

/// The steps from a place on a route back to its start.
pub fn back_from(route: &Route, place: f64) -> Vec<Step> {
    Purpose::Lead.along_all(route.between(0.0, place).into_iter().rev().map(Segment::reversed))
}
