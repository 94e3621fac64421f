//! Minkowski sums by convolution, and the no-fit polygons and offsets made of them.
//!
//! The convolution pairs each vertex of one ring with the sides of the other whose direction lies within that
//! vertex's turn. It winds round a point once for each separate patch in which the two shapes would overlap there.
//! That count fails only when one shape covers a whole hole of the other, so holes too small to hold the other
//! shape are left filled.

use std::cmp::Ordering;
use std::f64::consts::{PI, TAU};

use super::{Cell, CellBox, Polygon, Ring, boolean, cross, ring_area};
use crate::geometry::Point;

/// The translations at which `moving` overlaps `fixed`, in units of 1 / `subdivision` cell.
///
/// Snapping moves the result by up to one such unit. `subdivision` may be up to 128. Passages of no width, where
/// `moving` fits exactly, are lost.
pub fn no_fit(fixed: &Polygon, moving: &Polygon, subdivision: i32) -> Vec<Ring> {
    let mut rings = boolean::rings_of(sum(fixed, &moving.quarter_turned(2), subdivision));
    // Snapping can leave a sliver of a hole deep inside, and a search would find it.
    rings.retain(|ring| ring_area(ring).abs() > 2.0 * half_perimeter(ring));
    rings
}

/// Covers every point within `radius` cells of the polygon, give or take the snapping of crossings, and reaches at
/// most `excess` cells and one of rounding beyond that.
pub fn grow(polygon: &Polygon, radius: f64, excess: f64) -> Vec<Polygon> {
    let half_step = libm::acos(radius / (radius + excess));
    let sides = (4.0 * (0.25 * PI / half_step).ceil()).clamp(4.0, 256.0);
    // The added half diagonal of a cell makes up for rounding the corners.
    let reach = (radius + 0.71) / libm::cos(PI / sides);
    let corner = |index: usize| Point::from_angle((index as f64 + 0.5) * TAU / sides) * reach;
    let ring = (0..sides as usize)
        .map(corner)
        .map(|point| Cell::new(point.x.round() as i32, point.y.round() as i32));
    boolean::fill(&[ring.collect()])
        .iter()
        .flat_map(|disc| sum(polygon, disc, 1))
        .collect()
}

fn half_perimeter(ring: &Ring) -> f64 {
    let bounds = CellBox::around(ring);
    f64::from(bounds.width()) + f64::from(bounds.height())
}

fn sum(first: &Polygon, second: &Polygon, subdivision: i32) -> Vec<Polygon> {
    let mut cycles = Vec::new();
    convolve(first.outer(), second.outer(), subdivision, &mut cycles);
    for (host, guest) in [(first, second), (second, first)] {
        let (area, bounds) = (ring_area(guest.outer()), guest.bounds());
        for hole in host.holes() {
            let room = CellBox::around(hole);
            if -ring_area(hole) > area && room.width() > bounds.width() && room.height() > bounds.height() {
                convolve(hole, guest.outer(), subdivision, &mut cycles);
            }
        }
    }
    boolean::fill(&cycles)
}

/// One piece of the convolution, between two nodes that each name a vertex of both rings.
struct Link {
    to: u32,
    /// The next link that leaves the same node, plus one; zero for none.
    sibling: u32,
}

fn convolve(first: &Ring, second: &Ring, subdivision: i32, cycles: &mut Vec<Ring>) {
    let rings = [first, second];
    let direction = |(owner, side): (usize, usize)| {
        let (from, to) = (rings[owner][side], rings[owner][(side + 1) % rings[owner].len()]);
        Cell::new(to.x - from.x, to.y - from.y)
    };
    // Parallel sides of the first ring sort before those of the second, which settles every tie the same way.
    let mut sorted: Vec<(usize, usize)> = (0..2)
        .flat_map(|owner| (0..rings[owner].len()).map(move |side| (owner, side)))
        .collect();
    sorted.sort_by(|&one, &other| by_angle(direction(one), direction(other)));
    let mut sides_by_angle = [Vec::new(), Vec::new()];
    let mut others_before = rings.map(|ring| vec![0; ring.len()]);
    for (owner, side) in sorted {
        others_before[owner][side] = sides_by_angle[1 - owner].len();
        sides_by_angle[owner].push(side);
    }

    let mut heads = vec![0u32; first.len() * second.len()];
    let mut links: Vec<Link> = Vec::new();
    let mut starts = Vec::new();
    for (owner, ring) in rings.into_iter().enumerate() {
        let others = &sides_by_angle[1 - owner];
        let node = |own: usize, other: usize| {
            if owner == 0 {
                own * second.len() + other
            } else {
                other * second.len() + own
            }
        };
        for vertex in 0..ring.len() {
            let previous = (vertex + ring.len() - 1) % ring.len();
            let is_convex = cross(ring[previous], ring[vertex], ring[(vertex + 1) % ring.len()]) >= 0;
            let (low, high) = if is_convex {
                (previous, vertex)
            } else {
                (vertex, previous)
            };
            let wraps = by_angle(direction((owner, low)), direction((owner, high))).is_gt();
            let end = others_before[owner][high] + if wraps { others.len() } else { 0 };
            for side in (others_before[owner][low]..end).map(|rank| others[rank % others.len()]) {
                let ends = (node(vertex, side), node(vertex, (side + 1) % others.len()));
                let (from, to) = if is_convex { ends } else { (ends.1, ends.0) };
                links.push(Link {
                    to: to as u32,
                    sibling: heads[from],
                });
                heads[from] = links.len() as u32;
                starts.push(from);
            }
        }
    }

    // Each node is entered as often as it is left, so any walk comes back to its start.
    for mut node in starts {
        let mut cycle = Vec::new();
        while heads[node] != 0 {
            let (one, other) = (first[node / second.len()], second[node % second.len()]);
            cycle.push(Cell::new(
                (one.x + other.x) * subdivision,
                (one.y + other.y) * subdivision,
            ));
            let link = &links[heads[node] as usize - 1];
            heads[node] = link.sibling;
            node = link.to as usize;
        }
        if cycle.len() > 2 {
            cycles.push(cycle);
        }
    }
}

/// Orders directions counter-clockwise from the x axis, exactly.
fn by_angle(first: Cell, second: Cell) -> Ordering {
    let is_lower = |direction: Cell| (direction.y, direction.x) < (0, 0);
    is_lower(first)
        .cmp(&is_lower(second))
        .then_with(|| 0.cmp(&cross(Cell::new(0, 0), first, second)))
}
