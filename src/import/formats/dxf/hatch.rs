//! The boundaries of a HATCH.

use super::pairs::{Pair, Record};
use super::shapes::{self, bulged, sweep};
use super::spline::Spline;
use crate::geometry::{Contour, EllipticalArc, Point, Transform};
use crate::import::formats::curves::{arc, ellipse, placed};
use crate::import::raw_drawing::RawDrawing;
use crate::model::Result;

/// The runs of groups that each start with `code`.
fn runs<'a>(pairs: &'a [Pair<'a>], code: i32) -> impl Iterator<Item = Record<'a>> {
    pairs
        .chunk_by(move |_, next| next.code != code)
        .filter(move |run| run[0].code == code)
        .map(Record)
}

pub fn boundaries(hatch: Record, transform: Transform, raw: &mut RawDrawing) -> Result<Vec<Contour>> {
    let plane = shapes::plane_of(hatch, hatch.number(30, 0.0)?)?.then(transform);
    // The pattern and the seed points follow the boundaries, and reuse their codes.
    let end = hatch
        .0
        .iter()
        .position(|pair| matches!(pair.code, 75 | 76 | 98))
        .unwrap_or(hatch.0.len());
    let mut contours = Vec::new();
    for path in runs(&hatch.0[..end], 92) {
        // A box that keeps the pattern clear of a text is no boundary.
        if path.has_flag(92, 8)? {
            continue;
        }
        if path.has_flag(92, 2)? {
            contours.push(placed(
                &Contour {
                    vertices: bulged(path)?,
                    closed: true,
                },
                plane,
                raw,
            )?);
            continue;
        }
        let mut boundary = Contour {
            vertices: Vec::new(),
            closed: true,
        };
        for record in runs(path.0, 72) {
            let mut edge = edge(hatch, record, plane, raw)?;
            let ends = edge.vertices.first().zip(edge.vertices.last());
            if let Some((tip, (start, end))) = boundary.vertices.last().zip(ends)
                && tip.point.distance(end.point) + raw.tolerance < tip.point.distance(start.point)
            {
                edge = edge.reversed();
            }
            boundary.vertices.extend(edge.vertices);
        }
        contours.push(boundary);
    }
    Ok(contours)
}

fn edge(hatch: Record, edge: Record, plane: Transform, raw: &mut RawDrawing) -> Result<Contour> {
    // A clockwise arc is stored as its mirror image.
    let angles = || -> Result<(f64, f64, f64)> {
        Ok((
            edge.number(50, 0.0)?,
            edge.number(51, 360.0)?,
            if edge.integer(73, 1)? == 0 { -1.0 } else { 1.0 },
        ))
    };
    match edge.integer(72, 0)? {
        1 => Ok(Contour::polyline([edge.point(10)?, edge.point(11)?], false).transformed(plane)),
        2 => {
            let (from, to, sign) = angles()?;
            placed(
                &arc(
                    edge.point(10)?,
                    edge.number(40, 0.0)?,
                    sign * from,
                    sign * sweep(from, to, 360.0),
                ),
                plane,
                raw,
            )
        }
        3 => {
            let ((from, to, sign), first, ratio) = (angles()?, edge.point(11)?, edge.number(40, 1.0)?);
            let parameter = |degrees: f64| {
                let direction = Point::from_degrees(degrees);
                Point::new(direction.x * ratio, direction.y).angle()
            };
            let whole = std::f64::consts::TAU;
            let turn = if sweep(from, to, 360.0) > 359.999 {
                whole
            } else {
                (parameter(to) - parameter(from)).rem_euclid(whole)
            };
            let second = first.left() * (ratio * sign);
            ellipse(
                EllipticalArc {
                    centre: edge.point(10)?,
                    first,
                    second,
                    from: parameter(from),
                    sweep: turn,
                },
                plane,
                raw,
            )
        }
        4 => {
            let spline = Spline {
                degree: edge.integer(94, 3)?,
                is_closed: edge.has_flag(74, 1)?,
                weights: edge.numbers(42)?,
                ..Spline::of_entity(edge)?
            };
            spline.contour(hatch, plane, raw)
        }
        _ => Err(hatch.error("has an edge of an unknown kind")),
    }
}
