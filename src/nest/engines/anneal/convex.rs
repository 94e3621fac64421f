//! The no-fit polygon of two convex rings, as a merge of their sides by angle.

use crate::nest::shape::{Cell, Ring, cross};

/// Whether the ring turns left at every vertex, and goes round only once.
pub fn is_convex(ring: &[Cell]) -> bool {
    let mut lowest_points = 0;
    for index in 0..ring.len() {
        let [before, here, after] = [0, 1, 2].map(|step| ring[(index + step) % ring.len()]);
        if cross(before, here, after) <= 0 {
            return false;
        }
        lowest_points += usize::from(height(here) < height(before) && height(here) < height(after));
    }
    lowest_points == 1
}

/// The offsets at which `moving` overlaps `fixed`, exactly.
pub fn no_fit(fixed: &[Cell], moving: &[Cell]) -> Ring {
    let next = |ring: &[Cell], index: usize| if index + 1 == ring.len() { 0 } else { index + 1 };
    let mut own = (0..fixed.len()).min_by_key(|&index| height(fixed[index])).unwrap_or(0);
    let mut other = (0..moving.len())
        .max_by_key(|&index| height(moving[index]))
        .unwrap_or(0);
    let mut ring = Vec::with_capacity(fixed.len() + moving.len());
    let (mut own_left, mut other_left) = (fixed.len(), moving.len());
    while own_left + other_left > 0 {
        ring.push(minus(fixed[own], moving[other]));
        let (own_next, other_next) = (next(fixed, own), next(moving, other));
        let turn = cross(
            Cell::new(0, 0),
            minus(fixed[own_next], fixed[own]),
            minus(moving[other], moving[other_next]),
        );
        let takes_own = own_left > 0 && (other_left == 0 || turn >= 0);
        if other_left > 0 && (own_left == 0 || turn <= 0) {
            (other, other_left) = (other_next, other_left - 1);
        }
        if takes_own {
            (own, own_left) = (own_next, own_left - 1);
        }
    }
    ring
}

pub fn minus(one: Cell, other: Cell) -> Cell {
    Cell::new(one.x - other.x, one.y - other.y)
}

fn height(cell: Cell) -> (i32, i32) {
    (cell.y, cell.x)
}
