//! usvg's paths as contours, with the arcs that it turned into cubics restored.

use usvg::tiny_skia_path::{self, PathSegment};

use crate::geometry::{Contour, Point, Transform};
use crate::import::formats::curves::{add_cubic, add_line, add_quadratic};
use crate::import::raw_drawing::RawDrawing;
use crate::model::Result;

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
        match segment {
            PathSegment::MoveTo(_) => {}
            PathSegment::Close => contour.closed = true,
            PathSegment::LineTo(to) => add_line(contour, place(to)),
            PathSegment::QuadTo(control, to) => add_quadratic(contour, [control, to].map(place), raw)?,
            PathSegment::CubicTo(first, second, to) => {
                add_cubic(contour, [first, second, to].map(place), rounding, raw)?
            }
        }
    }
    Ok(contours)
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
