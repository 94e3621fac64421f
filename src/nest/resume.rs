//! Going on from a layout: adding the copies that it lacks, and telling whether another one beats it.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::construct::first_layout;
use super::problem::GridProblem;
use crate::model::{Layout, Problem};

/// In mm. A smaller gain is not worth moving the user's parts for.
const MIN_GAIN: f64 = 1e-3;

/// The layout with as many of its missing copies added as find room. Nothing that it has is moved.
pub fn completed(problem: &Problem, start: &Layout, is_cancelled: &dyn Fn() -> bool) -> Layout {
    if start.unplaced.is_empty() {
        return start.clone();
    }
    let Some(on_grid) = GridProblem::around(problem, start, is_cancelled) else {
        return start.clone();
    };
    let mut arrangement = first_layout(&on_grid, is_cancelled);
    arrangement.settle(&on_grid);
    on_grid.layout(&arrangement, is_cancelled())
}

/// The same sheets with only their pinned copies.
pub fn pinned(start: &Layout) -> Layout {
    let mut pinned = start.clone();
    for sheet in &mut pinned.sheets {
        sheet.copies.retain(|copy| copy.pinned);
    }
    pinned
}

/// By the order of aims, on the true parts.
pub fn is_better(problem: &Problem, layout: &Layout, other: &Layout) -> bool {
    let (own, theirs) = (rank(problem, layout), rank(problem, other));
    if own != theirs {
        return own < theirs;
    }
    let used = |layout: &Layout| {
        layout.sheets.last().map_or((0.0, 0.0), |sheet| {
            (sheet.used_length(problem), sheet.used_width(problem))
        })
    };
    let ((length, width), (other_length, other_width)) = (used(layout), used(other));
    length < other_length - MIN_GAIN || (length <= other_length && width < other_width - MIN_GAIN)
}

/// The area left out at each priority, the cost and the sheets. Areas and costs are in millionths, to compare exactly.
pub fn rank(problem: &Problem, layout: &Layout) -> (Vec<u128>, u128, usize) {
    let millionths = |value: f64| (value * 1e6).round() as u128;
    let mut missing: BTreeMap<Reverse<i32>, u128> =
        problem.parts.iter().map(|part| (Reverse(part.priority), 0)).collect();
    for unplaced in &layout.unplaced {
        let part = &problem.parts[unplaced.part];
        *missing.entry(Reverse(part.priority)).or_default() += u128::from(unplaced.count) * millionths(part.area());
    }
    let prices: Vec<u128> = problem
        .stock
        .iter()
        .map(|stock| millionths(stock.sheet_cost()))
        .collect();
    let cost = layout.sheets.iter().map(|sheet| prices[sheet.stock]).sum();
    (missing.into_values().collect(), cost, layout.sheets.len())
}
