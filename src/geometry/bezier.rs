//! Samples rational Bézier curves and elliptical arcs, with a true bound on how far each chord strays.

use super::{Point, Segment};

/// A million chords reach the finest tolerance on the longest curve allowed.
const DEEPEST_SPLIT: u32 = 20;

/// A control point in homogeneous form. The weight must be positive.
#[derive(Clone, Copy, Debug)]
pub struct Weighted {
    scaled: Point,
    weight: f64,
}

impl Weighted {
    pub fn new(point: Point, weight: f64) -> Self {
        Self {
            scaled: point * weight,
            weight,
        }
    }

    pub fn point(self) -> Point {
        Point::new(self.scaled.x / self.weight, self.scaled.y / self.weight)
    }

    /// `share` of the way to `other`.
    pub fn towards(self, other: Self, share: f64) -> Self {
        Self {
            scaled: self.scaled * (1.0 - share) + other.scaled * share,
            weight: self.weight * (1.0 - share) + other.weight * share,
        }
    }
}

/// Appends points of the curve after its start, up to its end, whose chords stay within `tolerance` of it.
pub fn sample_bezier(controls: &[Weighted], tolerance: f64, samples: &mut Vec<Point>) {
    split(&mut controls.to_vec(), tolerance, DEEPEST_SPLIT, samples);
}

/// The curve lies in the hull of its control points, so it is as flat as they are.
fn split(controls: &mut [Weighted], tolerance: f64, mut depth: u32, samples: &mut Vec<Point>) {
    let last = controls.len() - 1;
    loop {
        let chord = Segment::line(controls[0].point(), controls[last].point());
        if depth == 0
            || !controls
                .iter()
                .any(|control| chord.distance_to(control.point()) > tolerance)
        {
            return samples.push(chord.end);
        }
        // De Casteljau's scheme leaves the second half in place.
        let mut first_half = vec![controls[0]];
        for level in (1..=last).rev() {
            for index in 0..level {
                controls[index] = controls[index].towards(controls[index + 1], 0.5);
            }
            first_half.push(controls[0]);
        }
        depth -= 1;
        split(&mut first_half, tolerance, depth, samples);
    }
}

/// The points `centre + first * cos(t) + second * sin(t)`, for `sweep` radians of t from `from`.
#[derive(Clone, Copy, Debug)]
pub struct EllipticalArc {
    pub centre: Point,
    pub first: Point,
    pub second: Point,
    pub from: f64,
    pub sweep: f64,
}

impl EllipticalArc {
    pub fn point_at(self, share: f64) -> Point {
        let unit = Point::from_angle(self.from + self.sweep * share);
        self.centre + self.first * unit.x + self.second * unit.y
    }

    /// Both ends and the points between, whose chords stay within `tolerance`.
    pub fn samples(self, tolerance: f64) -> Vec<Point> {
        // No second derivative is longer than this, and a chord strays by at most an eighth of it times step².
        let bend = (self.first.dot(self.first) + self.second.dot(self.second)).sqrt();
        let steps = (self.sweep.abs() * (bend / (8.0 * tolerance)).sqrt())
            .ceil()
            .clamp(8.0, 4e6) as usize;
        (0..=steps)
            .map(|step| self.point_at(step as f64 / steps as f64))
            .collect()
    }
}
