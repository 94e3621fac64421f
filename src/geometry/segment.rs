use super::{Bounds, Point, Transform};

/// Flatter arcs have no usable centre in f64; they lie within a billionth of their length of the chord.
const STRAIGHT_BULGE: f64 = 1e-9;

/// A line, or a circular arc whose `bulge` is the tangent of a quarter of its counter-clockwise sweep, as in DXF.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    pub start: Point,
    pub end: Point,
    pub bulge: f64,
}

impl Segment {
    pub fn line(start: Point, end: Point) -> Self {
        Self { start, end, bulge: 0.0 }
    }

    pub fn is_arc(self) -> bool {
        self.bulge.abs() > STRAIGHT_BULGE && self.start != self.end
    }

    /// Radians, positive counter-clockwise.
    pub fn sweep(self) -> f64 {
        4.0 * libm::atan(self.bulge)
    }

    /// Meaningful for arcs only.
    pub fn centre(self) -> Point {
        let across = (self.end - self.start).left();
        self.start.midpoint(self.end) + across * ((1.0 - self.bulge * self.bulge) / (4.0 * self.bulge))
    }

    /// Meaningful for arcs only.
    pub fn radius(self) -> f64 {
        self.start.distance(self.end) * (1.0 + self.bulge * self.bulge) / (4.0 * self.bulge.abs())
    }

    /// Distance from the middle of the chord to the middle of the arc; no point of the arc is farther from the chord.
    pub fn sagitta(self) -> f64 {
        0.5 * self.start.distance(self.end) * self.bulge.abs()
    }

    pub fn length(self) -> f64 {
        if self.is_arc() {
            self.radius() * self.sweep().abs()
        } else {
            self.start.distance(self.end)
        }
    }

    pub fn middle(self) -> Point {
        self.start.midpoint(self.end) - (self.end - self.start).left() * (0.5 * self.bulge)
    }

    /// The point after `share` (0 to 1) of the length.
    pub fn point_at(self, share: f64) -> Point {
        let chord = self.end - self.start;
        if !self.is_arc() {
            return self.start + chord * share;
        }
        // Working from the chord keeps nearly straight arcs accurate, whose centre is far away.
        let half = 0.5 * self.sweep();
        self.start + chord.turned(Point::from_angle(half * (share - 1.0))) * (libm::sin(half * share) / libm::sin(half))
    }

    /// The unit tangent after `share` of the length.
    pub fn heading(self, share: f64) -> Point {
        let along = (self.end - self.start) * (1.0 / self.start.distance(self.end));
        if !self.is_arc() {
            return along;
        }
        along.turned(Point::from_angle(self.sweep() * (share - 0.5)))
    }

    pub fn reversed(self) -> Self {
        Self {
            start: self.end,
            end: self.start,
            bulge: -self.bulge,
        }
    }

    /// The stretch between two shares of the length. An end of the segment stays exactly where it is.
    pub fn portion(self, from: f64, to: f64) -> Self {
        if (from, to) == (0.0, 1.0) {
            return self;
        }
        let end = if to == 1.0 { self.end } else { self.point_at(to) };
        Self {
            start: self.point_at(from),
            end,
            bulge: libm::tan(0.25 * self.sweep() * (to - from)),
        }
    }

    pub fn halves(self) -> [Self; 2] {
        let (middle, bulge) = (
            self.middle(),
            self.bulge / (1.0 + (1.0 + self.bulge * self.bulge).sqrt()),
        );
        [
            Self {
                end: middle,
                bulge,
                ..self
            },
            Self {
                start: middle,
                bulge,
                ..self
            },
        ]
    }

    /// `transform` must keep circles round.
    pub fn transformed(self, transform: Transform) -> Self {
        let bulge = self.bulge * transform.determinant().signum();
        Self {
            start: transform.apply(self.start),
            end: transform.apply(self.end),
            bulge,
        }
    }

    /// Signed area between the arc and its chord.
    pub fn bulge_area(self) -> f64 {
        if !self.is_arc() {
            return 0.0;
        }
        let sweep = self.sweep();
        let excess = if sweep.abs() < 1e-3 {
            sweep * sweep * sweep / 6.0
        } else {
            sweep - libm::sin(sweep)
        };
        0.5 * self.radius() * self.radius() * excess
    }

    /// Whether a point of the arc's circle belongs to the arc.
    fn arc_holds(self, on_circle: Point) -> bool {
        (self.end - self.start).cross(on_circle - self.start) * self.bulge < 0.0
    }

    pub fn bounds(self) -> Bounds {
        let ends = Bounds::around([self.start, self.end]);
        if !self.is_arc() {
            return ends;
        }
        let (centre, radius) = (self.centre(), self.radius());
        [(radius, 0.0), (0.0, radius), (-radius, 0.0), (0.0, -radius)]
            .into_iter()
            .map(|(x, y)| centre + Point::new(x, y))
            .filter(|&extreme| self.arc_holds(extreme))
            .fold(ends, Bounds::including)
    }

    pub fn distance_to(self, point: Point) -> f64 {
        if self.is_arc() {
            let (centre, radius) = (self.centre(), self.radius());
            let reach = point.distance(centre);
            return if reach > 0.0 && self.arc_holds(centre + (point - centre) * (radius / reach)) {
                (reach - radius).abs()
            } else {
                point.distance(self.start).min(point.distance(self.end))
            };
        }
        let chord = self.end - self.start;
        let share = (point - self.start).dot(chord) / chord.dot(chord).max(f64::MIN_POSITIVE);
        point.distance(self.start + chord * share.clamp(0.0, 1.0))
    }

    /// How many times the segment crosses the ray from `point` towards +x, upward less downward.
    pub(super) fn crossings(self, point: Point) -> i32 {
        if self.is_arc() && self.sagitta() > 1e-9 {
            let reach = Bounds::around([self.start, self.end]).grown(self.sagitta());
            if reach.including(point) == reach {
                return self.halves().into_iter().map(|half| half.crossings(point)).sum();
            }
        }
        let side = (self.end - self.start).cross(point - self.start);
        match (self.start.y <= point.y, self.end.y <= point.y) {
            (true, false) if side > 0.0 => 1,
            (false, true) if side < 0.0 => -1,
            _ => 0,
        }
    }

    /// Appends the start and the inner points of chords that stay within `tolerance`.
    pub fn flatten_into(self, tolerance: f64, points: &mut Vec<Point>) {
        let steps = self.steps(tolerance);
        points.extend((0..steps).map(|step| self.point_at(step as f64 / steps as f64)));
    }

    /// Like `flatten_into`, but the lines never lie to the left of the arc.
    pub fn flatten_rightward_into(self, tolerance: f64, points: &mut Vec<Point>) {
        if !self.is_arc() || self.bulge < 0.0 {
            return self.flatten_into(tolerance, points);
        }
        let steps = self.steps(tolerance) as f64;
        let reach = self.radius() * libm::tan(0.5 * self.sweep() / steps);
        let along = (self.end - self.start) * (reach / self.start.distance(self.end));
        points.push(self.start);
        points.extend((0..steps as usize).map(|step| {
            let share = step as f64 / steps;
            self.point_at(share) + along.turned(Point::from_angle(self.sweep() * (share - 0.5)))
        }));
    }

    /// Equal steps for which both chords and tangents keep `tolerance`.
    fn steps(self, tolerance: f64) -> usize {
        if !self.is_arc() {
            return 1;
        }
        let ratio = tolerance / self.radius();
        let step = (2.0 * libm::atan((ratio * (2.0 + ratio)).sqrt())).min(std::f64::consts::FRAC_PI_4);
        ((self.sweep().abs() / step).ceil() as usize).max(1)
    }
}
