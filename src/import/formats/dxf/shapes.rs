//! The curves of DXF entities, as contours in the drawing's coordinates.

use std::f64::consts::TAU;

use super::pairs::Record;
use super::spline::Spline;
use crate::geometry::{Contour, EllipticalArc, Point, Transform, Vertex};
use crate::import::formats::curves::{arc, ellipse, placed};
use crate::import::raw_drawing::RawDrawing;
use crate::model::Result;

pub const TILTED: &str = "entities do not lie flat, and are read as seen from above; export the face or flat pattern";

type Vector = [f64; 3];

fn cross(first: Vector, second: Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(one, other)| first[one] * second[other] - first[other] * second[one])
}

fn normalised(vector: Vector) -> Option<Vector> {
    let length = vector.iter().map(|value| value * value).sum::<f64>().sqrt();
    length.is_normal().then(|| vector.map(|value| value / length))
}

fn extrusion(record: Record) -> Result<Vector> {
    let drawn = [
        record.number(210, 0.0)?,
        record.number(220, 0.0)?,
        record.number(230, 1.0)?,
    ];
    Ok(normalised(drawn).unwrap_or([0.0, 0.0, 1.0]))
}

/// Whether the entity's plane is more than a degree from the drawing's.
pub fn is_tilted(record: Record) -> Result<bool> {
    Ok(extrusion(record)?[2].abs() < 0.9999)
}

/// From the entity's own plane to the view from above, by DXF's arbitrary axis rule.
pub fn plane_of(record: Record, elevation: f64) -> Result<Transform> {
    let normal = extrusion(record)?;
    let reference = if normal[0].abs().max(normal[1].abs()) < 1.0 / 64.0 {
        [0.0, 1.0, 0.0]
    } else {
        [0.0, 0.0, 1.0]
    };
    let x_axis = normalised(cross(reference, normal)).unwrap_or([1.0, 0.0, 0.0]);
    let flat = |vector: Vector| Point::new(vector[0], vector[1]);
    Ok(Transform {
        x_axis: flat(x_axis),
        y_axis: flat(cross(normal, x_axis)),
        offset: flat(normal) * elevation,
    })
}

/// `None` for what is counted as left out.
pub fn curve(
    kind: &str,
    record: Record,
    vertices: &[Record],
    transform: Transform,
    raw: &mut RawDrawing,
) -> Result<Option<Contour>> {
    let plane = plane_of(record, record.number(if kind == "LWPOLYLINE" { 38 } else { 30 }, 0.0)?)?.then(transform);
    let mut is_tilted = is_tilted(record)?;
    let contour = match kind {
        "LINE" => {
            let (start, end) = (record.point(10)?, record.point(11)?);
            is_tilted = (record.number(30, 0.0)? - record.number(31, 0.0)?).abs() > 0.01 * start.distance(end) + 1e-6;
            Contour::polyline([start, end].map(|point| transform.apply(point)), false)
        }
        "CIRCLE" => placed(
            &Contour::circle(record.point(10)?, record.number(40, 0.0)?.abs()),
            plane,
            raw,
        )?,
        "ARC" => {
            let (from, to) = (record.number(50, 0.0)?, record.number(51, 360.0)?);
            placed(
                &arc(
                    record.point(10)?,
                    record.number(40, 0.0)?.abs(),
                    from,
                    sweep(from, to, 360.0),
                ),
                plane,
                raw,
            )?
        }
        "ELLIPSE" => {
            let (major, from) = (record.point(11)?, record.number(41, 0.0)?);
            let minor = cross(extrusion(record)?, [major.x, major.y, record.number(31, 0.0)?]);
            let second = Point::new(minor[0], minor[1]) * record.number(40, 1.0)?;
            // Some exporters write a whole turn as equal parameters, and many round 2π.
            let turn = Some(sweep(from, record.number(42, TAU)?, TAU)).filter(|turn| (1e-9..TAU - 1e-5).contains(turn));
            ellipse(
                EllipticalArc {
                    centre: record.point(10)?,
                    first: major,
                    second,
                    from,
                    sweep: turn.unwrap_or(TAU),
                },
                transform,
                raw,
            )?
        }
        "LWPOLYLINE" => placed(
            &Contour {
                vertices: bulged(record)?,
                closed: record.has_flag(70, 1)?,
            },
            plane,
            raw,
        )?,
        "POLYLINE" if record.has_flag(70, 16 | 64)? => {
            raw.notes.leave_out("3D mesh (export the face or flat pattern)", 1);
            return Ok(None);
        }
        "POLYLINE" => {
            let mut contour = Contour {
                vertices: Vec::new(),
                closed: record.has_flag(70, 1)?,
            };
            for vertex in vertices {
                // The frame of a smoothed polyline is stored with it, but not drawn.
                if !vertex.has_flag(70, 16)? {
                    contour.vertices.push(Vertex {
                        point: vertex.point(10)?,
                        bulge: vertex.number(42, 0.0)?,
                    });
                }
            }
            placed(&contour, if record.has_flag(70, 8)? { transform } else { plane }, raw)?
        }
        _ => Spline::of_entity(record)?.contour(record, transform, raw)?,
    };
    match contour.vertices.first() {
        Some(vertex) if is_tilted => raw.notes.fault(TILTED, vertex.point),
        Some(_) => {}
        None => raw.notes.leave_out(format!("{kind} with no points"), 1),
    }
    Ok(Some(contour))
}

/// The counter-clockwise turn between two angles: none if they are equal, and a whole one if they differ by one.
pub fn sweep(from: f64, to: f64, whole: f64) -> f64 {
    let turn = (to - from).rem_euclid(whole);
    let is_whole = (to - from).abs() > 0.5 * whole && turn < 1e-6 * whole;
    if is_whole { whole } else { turn }
}

/// The vertices of groups 10, 20 and 42.
pub fn bulged(record: Record) -> Result<Vec<Vertex>> {
    let mut vertices: Vec<Vertex> = record
        .points(10)?
        .into_iter()
        .map(|point| Vertex { point, bulge: 0.0 })
        .collect();
    let mut count = 0_usize;
    for pair in record.0 {
        match pair.code {
            10 => count += 1,
            42 if count > 0 => vertices[count - 1].bulge = pair.number()?,
            _ => {}
        }
    }
    Ok(vertices)
}

pub fn solid(record: Record, transform: Transform) -> Result<Contour> {
    let last = if record.text(13).is_some() { 13 } else { 12 };
    let corners = [
        record.point(10)?,
        record.point(11)?,
        record.point(last)?,
        record.point(12)?,
    ];
    Ok(Contour::polyline(corners, true).transformed(plane_of(record, record.number(30, 0.0)?)?.then(transform)))
}
