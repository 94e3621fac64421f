//! Cleans one contour without changing its shape.

use super::SNAP;
use crate::geometry::{Contour, Point, Segment, Vertex};

/// An arc that strays less than this from its chord, in mm, is a line.
const FLAT: f64 = 1e-5;

/// The share of the tolerance that fitting arcs leaves unused, and so may go to making a circle of them.
const CIRCLE_SLACK: f64 = 0.08;

/// With no repeated vertex and no arc beyond a half circle, and closed if its ends meet. `None` if it has no length.
pub fn tidied(contour: &Contour) -> Option<Contour> {
    let mut segments: Vec<Segment> = Vec::with_capacity(contour.vertices.len());
    let mut start = contour.vertices.first()?.point;
    for drawn in contour.segments() {
        let halves = drawn.halves();
        for segment in if drawn.bulge.abs() > 1.0 + 1e-9 {
            &halves[..]
        } else {
            std::slice::from_ref(&drawn)
        } {
            if segment.end.distance(start) > SNAP {
                let bulge = if segment.sagitta() < FLAT { 0.0 } else { segment.bulge };
                segments.push(Segment {
                    start,
                    end: segment.end,
                    bulge,
                });
                start = segment.end;
            }
        }
    }
    let first = segments.first()?.start;
    let is_closed = segments.len() > 1 && (contour.closed || start.distance(first) <= SNAP);
    if is_closed {
        segments.last_mut()?.end = first;
    }
    Some(chained(segments))
}

/// The contour of segments that follow each other. It is closed if the last ends exactly where the first starts.
pub fn chained(segments: impl IntoIterator<Item = Segment>) -> Contour {
    let mut vertices: Vec<Vertex> = Vec::new();
    let mut end = None;
    for segment in segments {
        vertices.push(Vertex {
            point: segment.start,
            bulge: segment.bulge,
        });
        end = Some(segment.end);
    }
    let closed = vertices.len() > 1 && end == Some(vertices[0].point);
    vertices.extend(end.filter(|_| !closed).map(|point| Vertex { point, bulge: 0.0 }));
    Contour { vertices, closed }
}

/// Makes one true circle of arcs that follow it within the share of the tolerance that fitting leaves unused.
pub fn restore_circle(contour: &mut Contour, tolerance: f64) {
    if !contour.closed || contour.vertices.len() < 3 || !contour.segments().all(Segment::is_arc) {
        return;
    }
    let bounds = contour.bounds();
    let (centre, radius) = (bounds.centre(), 0.25 * (bounds.width() + bounds.height()));
    let is_on_circle = |point: Point| (point.distance(centre) - radius).abs() <= CIRCLE_SLACK * tolerance;
    if contour.segments().all(|arc| {
        [0.0, 0.25, 0.5, 0.75]
            .into_iter()
            .all(|share| is_on_circle(arc.point_at(share)))
    }) {
        *contour = Contour::circle(centre, radius).oriented(contour.signed_area() > 0.0);
    }
}
