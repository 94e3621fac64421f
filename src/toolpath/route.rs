//! A contour measured along its length.

use crate::geometry::{Bounds, Contour, Point, Segment, Vertex};

/// Shorter than this, in mm, is rounding and not a stretch.
pub const NEGLIGIBLE: f64 = 1e-6;

/// From one place on a route to a later one.
pub type Stretch = (f64, f64);

/// A chain of segments, on which a place is a distance from the start. On a closed route places wrap round.
pub struct Route {
    pub segments: Vec<Segment>,
    /// The place where each segment starts, and last the whole length.
    pub places: Vec<f64>,
    pub closed: bool,
    /// All there is of a route with no length.
    pub start: Point,
}

impl Route {
    pub fn new(contour: &Contour) -> Self {
        let route = Self::of_segments(contour.segments().collect());
        Self {
            closed: contour.closed && !route.segments.is_empty(),
            start: contour.vertices.first().map_or(Point::default(), |vertex| vertex.point),
            ..route
        }
    }

    /// An open route.
    pub fn of_segments(mut segments: Vec<Segment>) -> Self {
        let start = segments.first().map_or(Point::default(), |segment| segment.start);
        segments.retain(|segment| segment.start != segment.end);
        let mut places = vec![0.0];
        for segment in &segments {
            places.push(places[places.len() - 1] + segment.length());
        }
        Self {
            closed: false,
            segments,
            places,
            start,
        }
    }

    pub fn length(&self) -> f64 {
        self.places[self.segments.len()]
    }

    pub fn bounds(&self) -> Bounds {
        self.segments
            .iter()
            .map(|segment| segment.bounds())
            .fold(Bounds::around([self.start]), Bounds::union)
    }

    /// Of a closed route.
    pub fn contour(&self) -> Contour {
        let vertices = self.segments.iter().map(|segment| Vertex {
            point: segment.start,
            bulge: segment.bulge,
        });
        Contour {
            vertices: vertices.collect(),
            closed: true,
        }
    }

    /// The segment that leaves a place, and the share of it before that place.
    fn locate(&self, place: f64) -> (usize, f64) {
        let place = if self.closed {
            (place + NEGLIGIBLE).rem_euclid(self.length()) - NEGLIGIBLE
        } else {
            place
        };
        let index = self.places[1..self.segments.len()].partition_point(|&start| start <= place + NEGLIGIBLE);
        (
            index,
            ((place - self.places[index]) / (self.places[index + 1] - self.places[index])).clamp(0.0, 1.0),
        )
    }

    pub fn point_at(&self, place: f64) -> Point {
        if self.segments.is_empty() {
            return self.start;
        }
        let (index, share) = self.locate(place);
        self.segments[index].point_at(share)
    }

    pub fn middle_of_segment_at(&self, place: f64) -> f64 {
        let (index, _) = self.locate(place);
        self.places[index].midpoint(self.places[index + 1])
    }

    /// The direction in which the route leaves a place.
    pub fn heading_at(&self, place: f64) -> Point {
        let (index, share) = self.locate(place);
        self.segments[index].heading(share)
    }

    /// The place on one of the segments that is nearest to a point.
    pub fn place_on(&self, index: usize, point: Point) -> f64 {
        let share = self.segments[index].share_nearest(point).clamp(0.0, 1.0);
        self.places[index] + share * (self.places[index + 1] - self.places[index])
    }

    /// The place nearest to a point, and its distance. The route must have some length.
    pub fn nearest(&self, point: Point) -> (f64, f64) {
        let distances = self
            .segments
            .iter()
            .map(|segment| segment.distance_to(point))
            .enumerate();
        let (index, distance) = distances
            .min_by(|first, second| first.1.total_cmp(&second.1))
            .unwrap_or_default();
        (self.place_on(index, point), distance)
    }

    /// The stretches of a closed route, on each lap that a stretch of up to one lap from any place can reach.
    pub fn on_every_lap(&self, stretches: &[Stretch]) -> Vec<Stretch> {
        let mut all = Vec::new();
        for lap in [-1.0, 0.0, 1.0, 2.0].map(|count| count * self.length()) {
            all.extend(stretches.iter().map(|(from, to)| (from + lap, to + lap)));
        }
        all.sort_by(|first, second| first.0.total_cmp(&second.0));
        all
    }

    /// The segments from one place to a later one.
    pub fn between(&self, from: f64, to: f64) -> Vec<Segment> {
        let mut stretch = Vec::new();
        if self.segments.is_empty() {
            return stretch;
        }
        let ((mut index, mut share), mut left) = (self.locate(from), to - from);
        while left > 2.0 * NEGLIGIBLE && (self.closed || index < self.segments.len()) {
            let current = index % self.segments.len();
            let length = self.places[current + 1] - self.places[current];
            let until = if left + NEGLIGIBLE >= (1.0 - share) * length {
                1.0
            } else {
                share + left / length
            };
            stretch.push(self.segments[current].portion(share, until));
            left -= (until - share) * length;
            (index, share) = (index + 1, 0.0);
        }
        stretch
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    #[test]
    fn a_stretch_wraps_round_a_closed_route() {
        let route = Route::new(&Contour::circle(Point::default(), 2.0));
        let stretch = route.between(3.0 * PI, 5.0 * PI);
        assert!(stretch[0].start.distance(Point::new(0.0, -2.0)) < 1e-9);
        assert!(stretch[1].end.distance(Point::new(0.0, 2.0)) < 1e-9);
        assert!(stretch.iter().all(|segment| segment.centre().length() < 1e-9));
        assert!(route.heading_at(PI).distance(Point::new(-1.0, 0.0)) < 1e-9);
    }
}
