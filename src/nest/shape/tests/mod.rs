//! Seeded property tests, with `geo` and Clipper as second opinions, and the random shapes that they run on.

mod covering;
mod minkowski;

use std::f64::consts::TAU;

use geo::{Distance, Euclidean, LineString};

use super::{Cell, CellBox, Polygon, Ring, boolean};
use crate::geometry::{Contour, Point};
use crate::model::{Curve, Part, Problem, Rotations, Stock};
use crate::nest::random::Random;

pub fn rectangle(left: i32, bottom: i32, right: i32, top: i32) -> Ring {
    CellBox {
        min: Cell::new(left, bottom),
        max: Cell::new(right, top),
    }
    .ring()
}

/// A ring about the origin, whose corners lie between `inner` and `outer` cells from it.
pub fn star(random: &mut Random, corners: usize, inner: f32, outer: f32) -> Ring {
    let corner = |index: usize| {
        let angle = (index as f64 + f64::from(random.between(0.0, 0.45))) * TAU / corners as f64;
        let point = Point::from_angle(angle) * f64::from(random.between(inner, outer));
        Cell::new(point.x as i32, point.y as i32)
    };
    (0..corners).map(corner).collect()
}

/// A polygon about twice `radius` across, of one of the families that trouble no-fit polygons.
pub fn any_polygon(random: &mut Random, radius: i32) -> Polygon {
    let (size, corners) = (radius as f32, 3 + random.below(12));
    match random.below(6) {
        0 => Polygon {
            rings: vec![star(random, corners, size, size)],
        },
        1 => Polygon {
            rings: vec![star(random, corners, 0.2 * size, size)],
        },
        2 => {
            let hole = star(random, corners, 0.3 * size, 0.7 * size)
                .into_iter()
                .rev()
                .collect();
            Polygon {
                rings: vec![star(random, 12, 0.85 * size, size), hole],
            }
        }
        3 => tiles(random, radius / 3),
        4 => with_midpoints(&tiles(random, radius / 6 * 2)),
        _ => tiles(random, radius / 4).mapped(|cell| Cell::new(cell.x + cell.y, cell.y)),
    }
}

/// Squares and half squares of a lattice: parallel sides, pockets, and holes that may touch the rim.
fn tiles(random: &mut Random, side: i32) -> Polygon {
    let mut rings = vec![rectangle(0, 0, side, side)];
    for index in 0..36 {
        let (x, y) = ((index % 6 - 3) * side, (index / 6 - 3) * side);
        let mut tile = rectangle(x, y, x + side, y + side);
        if random.chance(0.15) {
            tile.remove(random.below(4));
        }
        rings.extend(random.chance(0.7).then_some(tile));
    }
    boolean::fill(&rings)
        .into_iter()
        .max_by(|one, other| one.area().total_cmp(&other.area()))
        .unwrap()
}

/// The same shape with every side split into two collinear ones.
fn with_midpoints(polygon: &Polygon) -> Polygon {
    let split = |ring: &Ring| {
        let sides = ring.iter().zip(ring.iter().cycle().skip(1));
        sides
            .flat_map(|(&from, to)| [from, Cell::new((from.x + to.x) / 2, (from.y + to.y) / 2)])
            .collect()
    };
    Polygon {
        rings: polygon.rings.iter().map(split).collect(),
    }
}

pub fn any_cell(random: &mut Random, bounds: CellBox) -> Cell {
    let mut within = |low: i32, high: i32| low + random.below((high - low + 1) as usize) as i32;
    Cell::new(within(bounds.min.x, bounds.max.x), within(bounds.min.y, bounds.max.y))
}

pub fn to_geo(polygon: &Polygon) -> geo::Polygon {
    let line = |ring: &Ring| {
        ring.iter()
            .map(|cell| (f64::from(cell.x), f64::from(cell.y)))
            .collect::<LineString>()
    };
    geo::Polygon::new(line(polygon.outer()), polygon.holes().iter().map(line).collect())
}

/// The distance from a point to the nearest of the rings: positive inside them, by the even-odd rule.
pub fn depth(rings: &[Ring], x: f64, y: f64) -> f64 {
    let (mut distance, mut sign) = (f64::INFINITY, -1.0);
    for (from, to) in rings
        .iter()
        .flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)))
    {
        let side = geo::Line::new(
            (f64::from(from.x), f64::from(from.y)),
            (f64::from(to.x), f64::from(to.y)),
        );
        distance = distance.min(Euclidean.distance(&geo::Point::new(x, y), &side));
        if (side.start.y > y) != (side.end.y > y) && x < side.start.x + (y - side.start.y) * side.dx() / side.dy() {
            sign = -sign;
        }
    }
    sign * distance
}

/// The polygons are in micrometres.
pub fn problem(polygons: &[Polygon], (width, height): (f64, f64), rotations: &str) -> Problem {
    let curve = |ring: &Ring| {
        Curve::plain(Contour::polyline(
            ring.iter().map(|cell| Point::new(cell.x.into(), cell.y.into()) * 1e-3),
            true,
        ))
    };
    let part = |(index, polygon): (usize, &Polygon)| {
        Part::new(
            index.to_string(),
            curve(polygon.outer()),
            polygon.holes().iter().map(curve).collect(),
        )
    };
    Problem {
        parts: polygons.iter().enumerate().map(part).collect(),
        stock: vec![Stock::sheet(width, height).unwrap().with_count(Some(1))],
        spacing: 0.0,
        margin: 0.0,
        tolerance: 0.01,
        rotations: Rotations::parse(rotations).unwrap(),
        mirror: false,
    }
}
