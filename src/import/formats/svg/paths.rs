//! usvg's paths as contours, with the arcs that it turned into cubics restored.

use usvg::tiny_skia_path::{self, PathSegment};

use crate::geometry::{Contour, Point, Segment, Transform, Vertex, Weighted, sample_bezier};
use crate::import::raw_drawing::RawDrawing;
use crate::model::Result;

/// A quarter turn, and a little for rounding: no cubic stands in for more.
const MAX_CUBIC_BULGE: f64 = 0.42;

/// How far a quarter ellipse's controls lie towards where its tangents meet, less a little. Flat arcs tend to 2/3.
const QUARTER_TURN_ARM: f64 = 0.551;

/// The share of the tolerance by which a cubic may differ from an arc, and still be taken for one.
const ARC_SLACK: f64 = 0.05;

/// Whether usvg can hold a segment of path data, and turn it into a sane number of cubics.
pub fn is_in_range(segment: svgtypes::PathSegment) -> bool {
    use svgtypes::PathSegment::*;
    let numbers = match segment {
        MoveTo { x, y, .. } | LineTo { x, y, .. } | SmoothQuadratic { x, y, .. } => [x, y, 0.0, 0.0, 0.0, 0.0],
        HorizontalLineTo { x: value, .. } | VerticalLineTo { y: value, .. } => [value; 6],
        CurveTo {
            x1, y1, x2, y2, x, y, ..
        } => [x1, y1, x2, y2, x, y],
        SmoothCurveTo {
            x2: x1, y2: y1, x, y, ..
        }
        | Quadratic { x1, y1, x, y, .. } => [x1, y1, x, y, 0.0, 0.0],
        EllipticalArc {
            rx,
            ry,
            x_axis_rotation,
            x,
            y,
            ..
        } => [rx, ry, x_axis_rotation, x, y, 0.0],
        ClosePath { .. } => [0.0; 6],
    };
    numbers.iter().all(|number| number.abs() < 1e12)
}

pub fn contours(path: &tiny_skia_path::Path, transform: Transform, raw: &mut RawDrawing) -> Result<Vec<Contour>> {
    let place = |point: tiny_skia_path::Point| transform.apply(Point::new(point.x.into(), point.y.into()));
    let bounds = path.bounds();
    let farthest = [bounds.left(), bounds.right(), bounds.top(), bounds.bottom()]
        .map(f32::abs)
        .into_iter()
        .fold(0.0, f32::max);
    let rounding = f64::from(farthest * f32::EPSILON) * (transform.x_axis.length() + transform.y_axis.length());
    let mut contours: Vec<Contour> = Vec::new();
    for segment in path.segments() {
        if let PathSegment::MoveTo(point) = segment {
            contours.push(Contour::polyline([place(point)], false));
        }
        let Some(contour) = contours.last_mut() else { continue };
        let from = contour.vertices[contour.vertices.len() - 1].point;
        let plain = |points: &[Point]| points.iter().map(|&point| Weighted::new(point, 1.0)).collect();
        let controls: Vec<Weighted> = match segment {
            PathSegment::MoveTo(_) => continue,
            PathSegment::Close => {
                contour.closed = true;
                continue;
            }
            PathSegment::LineTo(to) => {
                contour.vertices.push(Vertex {
                    point: place(to),
                    bulge: 0.0,
                });
                continue;
            }
            PathSegment::QuadTo(control, to) => plain(&[from, place(control), place(to)]),
            PathSegment::CubicTo(first, second, to) => {
                let cubic = [from, place(first), place(second), place(to)];
                let slack = ARC_SLACK * raw.tolerance + rounding;
                if let Some(bulge) = as_circular(cubic, slack) {
                    contour.vertices.pop();
                    contour.vertices.extend([
                        Vertex { point: from, bulge },
                        Vertex {
                            point: cubic[3],
                            bulge: 0.0,
                        },
                    ]);
                    continue;
                }
                as_elliptical(cubic, slack).unwrap_or_else(|| plain(&cubic))
            }
        };
        raw.check_curve(controls.iter().map(|control| control.point()))?;
        let mut samples = vec![from];
        sample_bezier(&controls, raw.sampling(), &mut samples);
        raw.fit(&samples, contour)?;
    }
    Ok(contours)
}

/// The bulge, if the cubic is within `slack` of the usual stand-in for a circular arc of up to a quarter turn.
/// That stand-in meets its arc at both ends and in the middle.
fn as_circular([start, first, second, end]: [Point; 4], slack: f64) -> Option<f64> {
    let chord = end - start;
    let middle = (start + end) * 0.125 + (first + second) * 0.375;
    let bulge = -2.0 * chord.cross(middle - start) / chord.dot(chord);
    let arc = Segment { start, end, bulge };
    let (arm, turn) = (chord * ((1.0 + bulge * bulge) / 3.0), 0.5 * arc.sweep());
    let expected = [
        start + arm.turned(Point::from_angle(-turn)),
        end - arm.turned(Point::from_angle(turn)),
    ];
    (bulge.abs() <= MAX_CUBIC_BULGE && expected[0].distance(first).max(expected[1].distance(second)) <= slack)
        .then_some(bulge)
}

/// The rational quadratic, if the cubic is within `slack` of such a stand-in that was then stretched.
fn as_elliptical([start, first, second, end]: [Point; 4], slack: f64) -> Option<Vec<Weighted>> {
    // Both inner control points lie the same share of the way to where the tangents meet.
    let chord = end - start;
    let share = 1.0 - (second - first).dot(chord) / chord.dot(chord);
    let is_arc =
        (QUARTER_TURN_ARM..2.0 / 3.0).contains(&share) && (second - first).distance(chord * (1.0 - share)) <= slack;
    let apex = start.midpoint(end) + (first.midpoint(second) - start.midpoint(end)) * (1.0 / share);
    let weight = 3.0 * share / (4.0 - 3.0 * share);
    is_arc.then(|| {
        vec![
            Weighted::new(start, 1.0),
            Weighted::new(apex, weight),
            Weighted::new(end, 1.0),
        ]
    })
}

/// usvg's own absolute transforms are f32, and wrong under some `use` elements, so we multiply those of the groups.
pub fn widened(transform: usvg::Transform) -> Transform {
    let widen = |x: f32, y: f32| Point::new(x.into(), y.into());
    Transform {
        x_axis: widen(transform.sx, transform.ky),
        y_axis: widen(transform.kx, transform.sy),
        offset: widen(transform.tx, transform.ty),
    }
}
