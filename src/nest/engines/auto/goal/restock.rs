//! Chooses sheets on which a better layout than the best might be found.

use crate::nest::problem::{AREA_ROUNDING, Arrangement, GridProblem};
use crate::nest::random::Random;
use crate::nest::shared_search::Incumbent;

const DRAWS: usize = 12;

/// Smaller sheets that may replace the one or two dropped.
const MAX_ADDED_SHEETS: usize = 4;

/// Area that must be moved counts this much against room.
const DISTURBANCE_PRICE: f64 = 0.1;

/// Of the work, for a target that needs the parts no denser than they are.
const MAX_SHARE: f32 = 0.8;

/// Of the work, so that even a hopeless-looking target is tried.
const MIN_SHARE: f32 = 0.02;

/// Of the work while parts are unplaced, since placing them outranks any length.
const UNPLACED_SHARE: f32 = 0.95;

/// A valid start on the chosen sheets, and the share of the work that it deserves.
pub struct Target {
    pub start: Arrangement,
    pub share: f32,
}

/// With parts unplaced: the same sheets and a spare one. Otherwise the roomiest of some cheaper sets.
pub fn target(problem: &GridProblem, best: &Incumbent, random: &mut Random) -> Option<Target> {
    let capacity = |sheets: &[usize]| {
        sheets
            .iter()
            .map(|&container| problem.containers[container].capacity)
            .sum::<f64>()
    };
    let spare = |sheets: &[usize], random: &mut Random| {
        let is_in_stock = |&container: &usize| {
            sheets.iter().filter(|&&used| used == container).count() < problem.containers[container].supply
        };
        let in_stock: Vec<usize> = (0..problem.containers.len()).filter(is_in_stock).collect();
        (!in_stock.is_empty()).then(|| random.pick(&in_stock))
    };
    let mut start = best.arrangement.clone();
    if !best.score.is_complete() {
        start.sheets.extend(spare(&start.sheets, random));
        return (!start.sheets.is_empty()).then_some(Target {
            start,
            share: UNPLACED_SHARE,
        });
    }
    if problem.containers.len() == 1 && start.sheets.len() == 1 {
        return None;
    }

    let mut loads = vec![0.0; start.sheets.len()];
    for (copy, pose) in start.placed() {
        loads[pose.sheet as usize] += problem.type_of(copy).area;
    }
    let area: f64 = loads.iter().sum();
    let draw = |_| {
        let mut kept: Vec<usize> = (0..start.sheets.len()).collect();
        for _ in 0..1 + random.below(2).min(kept.len() - 1) {
            let drawn = [kept.len() - 1, random.below(kept.len()), random.below(kept.len())];
            let lightest = drawn[random.below(2)..]
                .iter()
                .min_by(|&&one, &&other| loads[kept[one]].total_cmp(&loads[kept[other]]));
            let dropped = kept.remove(*lightest?);
            if problem.containers[start.sheets[dropped]].fixed.is_some() {
                return None;
            }
        }
        let mut sheets: Vec<usize> = kept.iter().map(|&sheet| start.sheets[sheet]).collect();
        let price = |sheets: &[usize]| {
            (
                sheets
                    .iter()
                    .map(|&container| problem.containers[container].cost)
                    .sum::<u64>(),
                sheets.len(),
            )
        };
        for _ in 0..MAX_ADDED_SHEETS {
            sheets.extend(spare(&sheets, random));
            if price(&sheets) >= (best.score.cost, best.score.sheet_count) {
                sheets.pop();
            }
        }
        let moved: f64 = area - kept.iter().map(|&sheet| loads[sheet]).sum::<f64>();
        // Room counts most; of equal room, the set that disturbs the fewest parts.
        let promise = (capacity(&sheets) - DISTURBANCE_PRICE * moved)
            * f64::from(random.between(1.0, 1.0 + 0.1 / start.sheets.len() as f32));
        (capacity(&sheets) * (1.0 + AREA_ROUNDING) >= area).then_some((promise, kept, sheets))
    };
    let (_, kept, sheets) = (0..DRAWS)
        .filter_map(draw)
        .max_by(|one, other| one.0.total_cmp(&other.0))?;
    // How much denser than now the parts would have to lie.
    let used = area / problem.density(&best.arrangement, &best.score)
        * start
            .placed()
            .map(|(copy, _)| problem.type_of(copy).worth as f64)
            .sum::<f64>()
        / area;
    let stretch = (used / capacity(&sheets) - 1.0).max(0.0) as f32;
    let parts_per_sheet = problem.copies.len() as f32 / start.sheets.len() as f32;
    start.keep_sheets(&kept);
    start.sheets = sheets;
    // With many parts to a sheet, shortening comes to the same end by smaller steps.
    Some(Target {
        start,
        share: (MAX_SHARE / (1.0 + stretch * parts_per_sheet).powi(2)).max(MIN_SHARE),
    })
}
