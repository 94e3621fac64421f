//! The curves of DXF entities, as contours in the drawing's coordinates.

use std::f64::consts::TAU;

use super::pairs::Record;
use super::spline::Spline;
use crate::geometry::{Contour, EllipticalArc, Point, Transform, Vertex};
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

/// Angles are in degrees.
pub fn arc(centre: Point, radius: f64, from: f64, sweep: f64) -> Contour {
    let steps = if sweep.abs() > 180.0 { 2 } else { 1 };
    let step = sweep / f64::from(steps);
    let vertex = |index: u8| Vertex {
        point: centre + Point::from_degrees(from + step * f64::from(index)) * radius,
        bulge: if index < steps {
            libm::tan(0.25 * step.to_radians())
        } else {
            0.0
        },
    };
    Contour {
        vertices: (0..=steps).map(vertex).collect(),
        closed: false,
    }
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

fn keeps_circles(first: Point, second: Point) -> bool {
    (first.left() - second).length().min((first.left() + second).length()) <= 1e-9 * first.length()
}

/// A contour under any transform. Uneven scaling turns its arcs into ellipses.
pub fn placed(contour: &Contour, transform: Transform, raw: &mut RawDrawing) -> Result<Contour> {
    if keeps_circles(transform.x_axis, transform.y_axis) {
        return Ok(contour.transformed(transform));
    }
    let mut result = Contour::polyline(
        contour.vertices.first().map(|vertex| transform.apply(vertex.point)),
        false,
    );
    for segment in contour.segments() {
        let stretch = transform.x_axis.length() + transform.y_axis.length();
        if !segment.is_arc() || segment.sagitta() * stretch <= raw.sampling() {
            result.vertices.push(Vertex {
                point: transform.apply(segment.end),
                bulge: 0.0,
            });
            continue;
        }
        raw.check_curve(segment.bounds().corners().map(|corner| transform.apply(corner)))?;
        let mut samples = Vec::new();
        segment.flatten_into(raw.sampling() / stretch, &mut samples);
        let samples: Vec<Point> = samples
            .into_iter()
            .chain([segment.end])
            .map(|point| transform.apply(point))
            .collect();
        raw.fit(&samples, &mut result)?;
    }
    Ok(Contour {
        closed: contour.closed,
        ..result
    })
}

pub fn ellipse(drawn: EllipticalArc, transform: Transform, raw: &mut RawDrawing) -> Result<Contour> {
    let (first, second) = (
        transform.apply_to_vector(drawn.first),
        transform.apply_to_vector(drawn.second),
    );
    let centre = transform.apply(drawn.centre);
    if keeps_circles(first, second) {
        let unit = arc(Point::default(), 1.0, drawn.from.to_degrees(), drawn.sweep.to_degrees());
        return Ok(unit.transformed(Transform {
            x_axis: first,
            y_axis: second,
            offset: centre,
        }));
    }
    raw.check_curve([centre, centre + first, centre + second])?;
    let mut contour = Contour::default();
    raw.fit(
        &EllipticalArc {
            centre,
            first,
            second,
            ..drawn
        }
        .samples(raw.sampling()),
        &mut contour,
    )?;
    Ok(contour)
}
