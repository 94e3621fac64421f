//! A contour measured along its length.

use crate::geometry::{Bounds, Contour, Point, Segment, Vertex};

/// Shorter than this, in mm, is rounding and not a stretch.
pub const NEGLIGIBLE: f64 = 1e-6;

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
        let segments: Vec<Segment> = contour
            .segments()
            .filter(|segment| segment.start != segment.end)
            .collect();
        let mut places = vec![0.0];
        for segment in &segments {
            places.push(places[places.len() - 1] + segment.length());
        }
        let start = contour.vertices.first().map_or(Point::default(), |vertex| vertex.point);
        Self {
            closed: contour.closed && !segments.is_empty(),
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

    pub fn surrounds(&self, point: Point) -> bool {
        let vertices = self.segments.iter().map(|segment| Vertex {
            point: segment.start,
            bulge: segment.bulge,
        });
        Contour {
            vertices: vertices.collect(),
            closed: true,
        }
        .contains(point)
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
