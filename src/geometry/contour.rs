use super::{Bounds, Point, Segment, Transform};

/// A corner of a contour, with the bulge of the segment that leaves it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vertex {
    pub point: Point,
    pub bulge: f64,
}

/// A chain of lines and arcs. A closed one does not repeat its first vertex.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Contour {
    pub vertices: Vec<Vertex>,
    pub closed: bool,
}

impl Contour {
    pub fn polyline(points: impl IntoIterator<Item = Point>, closed: bool) -> Self {
        Self {
            vertices: points.into_iter().map(|point| Vertex { point, bulge: 0.0 }).collect(),
            closed,
        }
    }

    /// Two counter-clockwise half circles.
    pub fn circle(centre: Point, radius: f64) -> Self {
        let vertex = |x: f64| Vertex {
            point: centre + Point::new(x, 0.0),
            bulge: 1.0,
        };
        Self {
            vertices: vec![vertex(radius), vertex(-radius)],
            closed: true,
        }
    }

    pub fn segments(&self) -> impl Iterator<Item = Segment> + Clone + '_ {
        let count = self.vertices.len();
        (0..if self.closed { count } else { count.saturating_sub(1) }).map(move |index| {
            let Vertex { point, bulge } = self.vertices[index];
            Segment {
                start: point,
                end: self.vertices[(index + 1) % count].point,
                bulge,
            }
        })
    }

    /// Positive when counter-clockwise. The contour must be closed.
    pub fn signed_area(&self) -> f64 {
        let Some(first) = self.vertices.first() else { return 0.0 };
        self.segments()
            .map(|side| 0.5 * (side.start - first.point).cross(side.end - first.point) + side.bulge_area())
            .sum()
    }

    pub fn area(&self) -> f64 {
        self.signed_area().abs()
    }

    pub fn bounds(&self) -> Bounds {
        let corners = Bounds::around(self.vertices.iter().map(|vertex| vertex.point));
        self.segments()
            .filter(|segment| segment.is_arc())
            .map(Segment::bounds)
            .fold(corners, Bounds::union)
    }

    /// By the non-zero rule. A point on the contour may fall either way.
    pub fn contains(&self, point: Point) -> bool {
        self.segments().map(|segment| segment.crossings(point)).sum::<i32>() != 0
    }

    pub fn reversed(&self) -> Self {
        let count = self.vertices.len();
        let vertex = |index: usize| Vertex {
            point: self.vertices[index].point,
            bulge: if index > 0 || self.closed {
                -self.vertices[(index + count - 1) % count].bulge
            } else {
                0.0
            },
        };
        Self {
            vertices: (0..count).rev().map(vertex).collect(),
            closed: self.closed,
        }
    }

    /// The same closed contour, running in the given direction.
    pub fn oriented(&self, counter_clockwise: bool) -> Self {
        if (self.signed_area() > 0.0) == counter_clockwise {
            self.clone()
        } else {
            self.reversed()
        }
    }

    /// `transform` must keep circles round, unless the contour has no arcs.
    pub fn transformed(&self, transform: Transform) -> Self {
        let sign = transform.determinant().signum();
        let moved = |vertex: &Vertex| Vertex {
            point: transform.apply(vertex.point),
            bulge: vertex.bulge * sign,
        };
        Self {
            vertices: self.vertices.iter().map(moved).collect(),
            closed: self.closed,
        }
    }

    /// Points on the contour whose chords stay within `tolerance` of it.
    pub fn flatten(&self, tolerance: f64) -> Vec<Point> {
        let mut points = Vec::with_capacity(self.vertices.len());
        for segment in self.segments() {
            segment.flatten_into(tolerance, &mut points);
        }
        points.extend(self.vertices.last().filter(|_| !self.closed).map(|vertex| vertex.point));
        points
    }

    /// A ring within `tolerance` of the closed contour that covers all the material to its left.
    pub fn flatten_outward(&self, tolerance: f64) -> Vec<Point> {
        let mut points = Vec::with_capacity(self.vertices.len());
        for segment in self.segments() {
            segment.flatten_rightward_into(tolerance, &mut points);
        }
        points
    }
}
