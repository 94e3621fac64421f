//! Closed contours to and from arrays of `[x, y, bulge]`.

use crate::geometry::{Contour, HoleFault, Point, Segment, Vertex};
use crate::model::units::LONGEST;
use crate::model::{Error, Result};

const MAX_VERTICES: usize = 2_000_000;

/// Vertices nearer than this, in mm, are one vertex.
const SAME_POINT: f64 = 1e-6;

/// In mm². Anything smaller is a slip of units or a line drawn twice.
const MIN_AREA: f64 = 1e-6;

/// A simple closed contour with no arc of more than half a circle. Repeated vertices are dropped.
pub fn contour_from(vertices: &[[f64; 3]]) -> Result<Contour> {
    let contour = Contour {
        vertices: side_starts(vertices, vertices.len())?,
        closed: true,
    };
    if contour.vertices.len() > 2
        && let Some(point) = contour.self_crossing()
    {
        return Err(Error::input(format!(
            "it crosses or touches itself at {}; give a simple outline",
            place(point)
        )));
    }
    if contour.area() < MIN_AREA {
        return Err(Error::input(
            "it encloses no area; give three corners or more, or two with a bulge",
        ));
    }
    Ok(contour)
}

/// A line from the first vertex to the last, which is closed if those are one. It may cross itself.
pub fn open_contour_from(vertices: &[[f64; 3]]) -> Result<Contour> {
    let mut starts = side_starts(vertices, vertices.len().saturating_sub(1))?;
    let (Some(first), Some(&[x, y, _])) = (starts.first(), vertices.last()) else {
        return Err(Error::input("it has no length; give two different vertices or more"));
    };
    let closed = first.point.distance(Point::new(x, y)) <= SAME_POINT;
    if !closed {
        starts.push(Vertex {
            point: Point::new(x, y),
            bulge: 0.0,
        });
    }
    Ok(Contour {
        vertices: starts,
        closed,
    })
}

/// The start of each of the first `count` sides that has a length, with arcs of over half a circle halved.
fn side_starts(vertices: &[[f64; 3]], count: usize) -> Result<Vec<Vertex>> {
    check_numbers(vertices)?;
    let mut starts = Vec::with_capacity(vertices.len());
    for (index, &[x, y, bulge]) in vertices[..count].iter().enumerate() {
        let [next_x, next_y, _] = vertices[(index + 1) % vertices.len()];
        let side = Segment {
            start: Point::new(x, y),
            end: Point::new(next_x, next_y),
            bulge,
        };
        let fault = if side.sagitta() > LONGEST {
            "makes an arc over 10 km high; a bulge is the tangent of a quarter of the sweep"
        } else if side.start.distance(side.end) > SAME_POINT {
            let pieces = if bulge.abs() > 1.0 { &side.halves()[..] } else { &[side] };
            starts.extend(pieces.iter().map(|piece| Vertex {
                point: piece.start,
                bulge: piece.bulge,
            }));
            continue;
        } else if side.sagitta() > 1e3 * SAME_POINT {
            "makes an arc that ends where it starts; give a circle as two vertices with a bulge of 1"
        } else {
            continue;
        };
        return Err(Error::input(format!("the bulge of vertex {index} {fault}")));
    }
    Ok(starts)
}

/// The vertices of a contour, as `contour_from` takes them.
pub fn vertices_of(contour: &Contour) -> Vec<[f64; 3]> {
    contour
        .vertices
        .iter()
        .map(|vertex| [vertex.point.x, vertex.point.y, vertex.bulge])
        .collect()
}

/// The error for a hole that is not strictly inside the outline and outside the other holes.
pub fn hole_error(index: usize, fault: HoleFault) -> Error {
    let message = match fault {
        HoleFault::MeetsOutline(point) => {
            format!(
                "it meets the outline at {}; make it a notch in the outline",
                place(point)
            )
        }
        HoleFault::OutsideOutline => {
            "it lies outside the outline; give the outline first, in the same coordinates".to_owned()
        }
        HoleFault::MeetsHole(other, point) => format!("it meets hole {other} at {}; merge the two", place(point)),
        HoleFault::SurroundsHole(inner) => format!("hole {inner} lies inside it; add that as a part of its own"),
    };
    Error::input(message).about(format!("hole {index}"))
}

fn check_numbers(vertices: &[[f64; 3]]) -> Result<()> {
    if vertices.len() > MAX_VERTICES {
        let count = vertices.len();
        return Err(Error::limit(format!(
            "it has {count} vertices, over the limit of {MAX_VERTICES}; simplify it"
        )));
    }
    for (index, &[x, y, bulge]) in vertices.iter().enumerate() {
        if ![x, y, bulge].iter().all(|number| number.is_finite()) {
            return Err(Error::input(format!(
                "vertex {index} is ({x:?}, {y:?}, {bulge:?}); give finite numbers"
            )));
        }
        if x.abs().max(y.abs()) > LONGEST {
            return Err(Error::limit(format!(
                "vertex {index} lies over 10 km from the origin; give millimetres"
            )));
        }
    }
    Ok(())
}

fn place(point: Point) -> String {
    format!("({:.3}, {:.3})", point.x, point.y)
}
