//! Fewer vertices at the price of a little more area, never less.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Cell, CellBox, Polygon, Ring, cross, ring_area};

/// Covers `polygon` within the same box. Each ring's area changes by at most `share` of itself, and the outer one's
/// by at most `share` of the material. A larger share covers what a smaller one gives.
pub fn simplify_outward(polygon: &Polygon, share: f64) -> Polygon {
    let (bounds, material) = (polygon.bounds(), polygon.area());
    let simplified =
        |ring: &Ring| Chain::new(ring, bounds).simplified(2.0 * share * ring_area(ring).abs().min(material));
    Polygon {
        rings: polygon.rings.iter().map(simplified).collect(),
    }
}

/// A ring as a linked list, from which vertices are taken.
struct Chain {
    cells: Vec<Cell>,
    previous: Vec<usize>,
    next: Vec<usize>,
    removed: Vec<bool>,
    bounds: CellBox,
}

/// Removing a vertex adds a triangle of material.
struct Step {
    doubled_area: i64,
    triangle: [Cell; 3],
    /// Where the next vertex goes, when a side between two convex corners is replaced by its neighbours' crossing.
    apex: Option<Cell>,
}

impl Chain {
    fn new(ring: &Ring, bounds: CellBox) -> Self {
        let count = ring.len();
        Self {
            cells: ring.clone(),
            previous: (0..count).map(|index| (index + count - 1) % count).collect(),
            next: (0..count).map(|index| (index + 1) % count).collect(),
            removed: vec![false; count],
            bounds,
        }
    }

    fn simplified(mut self, mut doubled_budget: f64) -> Ring {
        let entry = |chain: &Self, vertex: usize| chain.step(vertex).map(|step| Reverse((step.doubled_area, vertex)));
        let mut cheapest: BinaryHeap<_> = (0..self.cells.len())
            .filter_map(|vertex| entry(&self, vertex))
            .collect();
        let mut left = self.cells.len();
        while let Some(Reverse((cost, vertex))) = cheapest.pop() {
            if left <= 3 || cost as f64 > doubled_budget {
                break;
            }
            let current = self
                .step(vertex)
                .filter(|step| step.doubled_area == cost && self.is_clear(vertex, step));
            let Some(step) = current else { continue };
            let (before, after) = (self.previous[vertex], self.next[vertex]);
            self.cells[after] = step.apex.unwrap_or(self.cells[after]);
            (self.next[before], self.previous[after], self.removed[vertex]) = (after, before, true);
            doubled_budget -= cost as f64;
            left -= 1;
            let changed = [self.previous[before], before, after, self.next[after]];
            cheapest.extend(changed.into_iter().filter_map(|vertex| entry(&self, vertex)));
        }
        self.cells
            .into_iter()
            .zip(self.removed)
            .filter(|(_, removed)| !removed)
            .map(|(cell, _)| cell)
            .collect()
    }

    fn step(&self, vertex: usize) -> Option<Step> {
        if self.removed[vertex] {
            return None;
        }
        let after = self.next[vertex];
        let [before, here, next, beyond] =
            [self.previous[vertex], vertex, after, self.next[after]].map(|index| self.cells[index]);
        let turn = cross(before, here, next);
        if turn <= 0 {
            return Some(Step {
                doubled_area: -turn,
                triangle: [before, next, here],
                apex: None,
            });
        }
        let (near, far) = (cross(next, beyond, before) as f64, cross(next, beyond, here) as f64);
        if far <= 0.0 || near <= far {
            return None;
        }
        let extended = |from: i32, to: i32| f64::from(to) + f64::from(to - from) * far / (near - far);
        let (x, y) = (extended(before.x, here.x).round(), extended(before.y, here.y).round());
        if !self.bounds.holds(Cell::new(x as i32, y as i32)) {
            return None;
        }
        // The crossing is seldom a cell, so take a neighbour that cuts nothing off.
        let nearby = [0, 1, -1]
            .into_iter()
            .flat_map(|across| [0, 1, -1].map(|up| Cell::new(x as i32 + across, y as i32 + up)));
        let covers = |&apex: &Cell| {
            self.bounds.holds(apex)
                && cross(before, apex, here) >= 0
                && cross(apex, beyond, next) >= 0
                && cross(here, apex, next) > 0
        };
        let apex = nearby.into_iter().find(covers)?;
        Some(Step {
            doubled_area: cross(here, apex, next),
            triangle: [here, apex, next],
            apex: Some(apex),
        })
    }

    /// Whether the rest of the ring stays out of the material that the step adds.
    fn is_clear(&self, vertex: usize, step: &Step) -> bool {
        let (before, after) = (self.previous[vertex], self.next[vertex]);
        let beyond = self.next[after];
        let new_sides: &[[Cell; 2]] = match step.apex {
            Some(apex) => &[[self.cells[before], apex], [self.cells[beyond], apex]],
            None => &[[self.cells[before], self.cells[after]]],
        };
        if new_sides.iter().any(|&side| self.meets_a_side(side, before, beyond)) {
            return false;
        }
        let slivers = step.apex.map(|apex| {
            [
                [self.cells[before], apex, self.cells[vertex]],
                [apex, self.cells[beyond], self.cells[after]],
            ]
        });
        std::iter::once(step.triangle)
            .chain(slivers.into_iter().flatten())
            .all(|triangle| {
                let window = CellBox::around(&triangle);
                let inside =
                    |cell: Cell| (0..3).all(|corner| cross(triangle[corner], triangle[(corner + 1) % 3], cell) >= 0);
                let mut others = std::iter::successors(Some(beyond), |&index| Some(self.next[index]))
                    .take_while(|&index| index != before);
                !others.any(|index| {
                    window.holds(self.cells[index])
                        && inside(self.cells[index])
                        && !triangle.contains(&self.cells[index])
                })
            })
    }

    /// Whether a new side crosses, or ends on, one of those from `beyond` round to `before`. No vertex need lie in the
    /// added material for that: an apex can pierce a long side, and a ring can touch itself at the vertex removed.
    fn meets_a_side(&self, new: [Cell; 2], before: usize, beyond: usize) -> bool {
        let signs = |line: [Cell; 2], ends: [Cell; 2]| ends.map(|end| cross(line[0], line[1], end).signum());
        let others = std::iter::successors(Some(beyond), |&index| Some(self.next[index]));
        others.take_while(|&index| index != before).any(|index| {
            let old = [self.cells[index], self.cells[self.next[index]]];
            let [from, to] = signs(new, old);
            from * to < 0 && matches!(signs(old, new), [foot, tip] if foot != 0 && foot != tip)
        })
    }
}
