//! Splines: rational, periodic, or given by fit points alone. Each span becomes a Bézier curve.

use super::pairs::Record;
use crate::geometry::{Contour, Point, Transform, Weighted, sample_bezier};
use crate::import::raw_drawing::RawDrawing;
use crate::model::Result;

const HIGHEST_DEGREE: usize = 25;

/// Each sweep at least halves the error of the slopes at the fit points.
const SWEEPS: usize = 60;

pub struct Spline {
    pub degree: i64,
    pub is_closed: bool,
    pub knots: Vec<f64>,
    pub controls: Vec<Point>,
    /// Empty if all are equal.
    pub weights: Vec<f64>,
    pub fit_points: Vec<Point>,
    /// The directions at the start and the end; zero where free.
    pub tangents: [Point; 2],
}

/// A Bézier curve, and whether a corner may follow it.
type Span = (Vec<Weighted>, bool);

impl Spline {
    pub fn of_entity(record: Record) -> Result<Self> {
        Ok(Self {
            degree: record.integer(71, 0)?,
            is_closed: record.has_flag(70, 1 | 2)?,
            knots: record.numbers(40)?,
            controls: record.points(10)?,
            weights: record.numbers(41)?,
            fit_points: record.points(11)?,
            tangents: [record.point(12)?, record.point(13)?],
        })
    }

    /// Errors are about `record`.
    pub fn contour(self, record: Record, transform: Transform, raw: &mut RawDrawing) -> Result<Contour> {
        let spans = match self.controls.len() {
            0 | 1 => self.through_fit_points(transform),
            _ => self.of_controls(transform).map_err(|fault| record.error(fault))?,
        };
        let (mut contour, mut samples) = (Contour::default(), Vec::new());
        let count = spans.len();
        for (index, (controls, has_corner)) in spans.into_iter().enumerate() {
            raw.check_curve(controls.iter().map(|control| control.point()))?;
            if samples.is_empty() {
                samples.push(controls[0].point());
            }
            let before = samples.len();
            sample_bezier(&controls, raw.sampling(), &mut samples);
            // A sample of a high degree costs as much as many of a cubic.
            raw.count_samples((samples.len() - before) * (controls.len() * controls.len() / 32))?;
            if has_corner || index + 1 == count || samples.len() > 100_000 {
                raw.fit(&std::mem::take(&mut samples), &mut contour)?;
            }
        }
        Ok(contour)
    }

    fn of_controls(mut self, transform: Transform) -> std::result::Result<Vec<Span>, &'static str> {
        let count = self.controls.len();
        let implied = self
            .knots
            .len()
            .checked_sub(count + 1)
            .filter(|&degree| degree > 0)
            .unwrap_or(3);
        let degree = usize::try_from(self.degree)
            .ok()
            .filter(|&degree| degree > 0)
            .unwrap_or(implied);
        let degree = if self.knots.is_empty() {
            degree.min(count - 1)
        } else {
            degree
        };
        if degree > HIGHEST_DEGREE || degree >= count + usize::from(self.is_closed) {
            return Err("has too high a degree");
        }
        if self.weights.is_empty() {
            self.weights = vec![1.0; count];
        }
        if self.weights.len() != count || self.weights.iter().any(|weight| !(1e-9..1e9).contains(weight)) {
            return Err("lacks a positive weight for each control point");
        }
        let weighted = |(&point, &weight)| Weighted::new(transform.apply(point), weight);
        let mut controls: Vec<Weighted> = self.controls.iter().zip(&self.weights).map(weighted).collect();
        let mut knots = self.knots;
        if knots.is_empty() {
            knots = match self.is_closed {
                true => (0..=count).map(|knot| knot as f64).collect(),
                false => (0..=count + degree)
                    .map(|knot| knot.clamp(degree, count) as f64)
                    .collect(),
            };
        }
        if self.is_closed && knots.len() == count + 1 {
            // One period is stored, so both lists wrap round.
            let period = knots[count] - knots[0];
            let before = knots[count - degree..count].iter().map(|knot| knot - period);
            let after = knots[1..=degree].iter().map(|knot| knot + period);
            knots = before.chain(knots.iter().copied()).chain(after).collect();
            controls.extend_from_within(..degree);
        } else if knots.len() + 1 == count + degree {
            // The outermost two knots have no effect, and some programs leave them out.
            knots = [&knots[..1], &knots[..], &knots[knots.len() - 1..]].concat();
        }
        if knots.len() != controls.len() + degree + 1 {
            return Err("has the wrong number of knots");
        }
        if knots
            .windows(2)
            .any(|pair| pair[0] > pair[1] + 1e-9 || !(pair[1] - pair[0]).is_finite())
        {
            return Err("has knots out of order");
        }
        for index in 1..knots.len() {
            knots[index] = knots[index].max(knots[index - 1]);
        }
        let spans = (degree..controls.len()).filter(|&span| knots[span] < knots[span + 1]);
        Ok(spans
            .map(|span| {
                (
                    bezier_of(&controls, &knots, degree, span),
                    knots[span + 1] == knots[span + degree],
                )
            })
            .collect())
    }

    /// The cubic with continuous curvature, parametrised by chord length, that CAD programs draw through fit points.
    fn through_fit_points(mut self, transform: Transform) -> Vec<Span> {
        let points = &mut self.fit_points;
        points.dedup_by(|next, last| next.distance(*last) < 1e-12);
        if self.is_closed && points.len() > 1 && points[0].distance(points[points.len() - 1]) < 1e-9 {
            points.pop();
        }
        let count = points.len();
        let is_closed = self.is_closed && count > 2;
        let chord_count = if is_closed { count } else { count.saturating_sub(1) };
        let chords: Vec<Point> = (0..chord_count)
            .map(|index| points[(index + 1) % count] - points[index])
            .collect();
        let unit = |vector: Point| vector * (1.0 / vector.length());
        let mut slopes = vec![Point::default(); count];
        for index in (0..SWEEPS).flat_map(|_| 0..count).filter(|_| chord_count > 0) {
            let (previous, next) = ((index + count - 1) % count, (index + 1) % count);
            let end_slope = |given: Point, chord: Point, neighbour: Point| match given.length() > 0.0 {
                true => unit(given),
                false => unit(chord) * 1.5 - neighbour * 0.5,
            };
            slopes[index] = if index == 0 && !is_closed {
                end_slope(self.tangents[0], chords[0], slopes[next])
            } else if index == chord_count {
                end_slope(self.tangents[1], chords[previous], slopes[previous])
            } else {
                let (before, after) = (chords[previous], chords[index]);
                let pull = |chord: Point, neighbour: Point| unit(chord) * 3.0 - neighbour;
                (pull(before, slopes[previous]) * after.length() + pull(after, slopes[next]) * before.length())
                    * (0.5 / (before.length() + after.length()))
            };
        }
        let span = |index: usize| {
            let (next, third) = ((index + 1) % count, chords[index].length() / 3.0);
            let controls = [
                points[index],
                points[index] + slopes[index] * third,
                points[next] - slopes[next] * third,
                points[next],
            ];
            (
                controls
                    .map(|point| Weighted::new(transform.apply(point), 1.0))
                    .to_vec(),
                false,
            )
        };
        (0..chord_count).map(span).collect()
    }
}

/// The Bézier control points of one span: its blossom at each mix of the span's two knots.
fn bezier_of(controls: &[Weighted], knots: &[f64], degree: usize, span: usize) -> Vec<Weighted> {
    let blossom = |ends: usize| {
        let mut points = controls[span - degree..=span].to_vec();
        for level in 1..=degree {
            let parameter = knots[if level <= ends { span + 1 } else { span }];
            for index in (level..=degree).rev() {
                let (low, high) = (knots[span - degree + index], knots[span + 1 + index - level]);
                points[index] = points[index - 1].towards(points[index], (parameter - low) / (high - low));
            }
        }
        points[degree]
    };
    (0..=degree).map(blossom).collect()
}
