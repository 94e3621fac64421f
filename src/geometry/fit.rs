//! Replaces a finely sampled curve by few lines and arcs.

use super::{Contour, Point, Segment, Vertex};

/// The share of a tolerance that sampling may use up; fitting uses the rest.
pub const SAMPLING_SHARE: f64 = 0.2;

/// An open contour within `tolerance` of a curve. The samples must lie on the curve, and their chords within
/// `SAMPLING_SHARE * tolerance` of it. Both ends are kept exactly.
pub fn fit_lines_and_arcs(samples: &[Point], tolerance: f64) -> Contour {
    let allowed = 0.9 * (1.0 - SAMPLING_SHARE) * tolerance;
    let mut vertices = Vec::new();
    let mut rest = samples;
    while rest.len() > 1 {
        let (steps, bulge) = longest_fit(rest, allowed);
        vertices.push(Vertex { point: rest[0], bulge });
        rest = &rest[steps..];
    }
    vertices.extend(rest.first().map(|&point| Vertex { point, bulge: 0.0 }));
    Contour {
        vertices,
        closed: false,
    }
}

/// How many chords from the start one segment can replace, and its bulge: doubles the span, then bisects.
fn longest_fit(samples: &[Point], allowed: f64) -> (usize, f64) {
    let (mut good, mut bulge, mut bad) = (1, 0.0, samples.len());
    while good + 1 < bad {
        let trial = if bad == samples.len() {
            (2 * good).min(bad - 1)
        } else {
            good.midpoint(bad)
        };
        match single_segment(&samples[..=trial], allowed) {
            Some(found) => (good, bulge) = (trial, found),
            None => bad = trial,
        }
    }
    (good, bulge)
}

fn single_segment(samples: &[Point], allowed: f64) -> Option<f64> {
    let (start, middle, end) = (samples[0], samples[samples.len() / 2], samples[samples.len() - 1]);
    let (before, after) = (middle - start, end - middle);
    let through_middle = libm::tan(0.5 * libm::atan2(before.cross(after), before.dot(after)));
    [0.0, through_middle].into_iter().find(|&bulge| {
        let segment = Segment { start, end, bulge };
        let near = |point: Point| segment.distance_to(point) <= allowed;
        bulge.abs() <= 1.0
            && samples
                .windows(2)
                .all(|pair| near(pair[0]) && near(pair[0].midpoint(pair[1])))
    })
}
