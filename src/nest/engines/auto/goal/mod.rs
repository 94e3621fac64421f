//! What the search tries next. Each goal turns the best layout into a harder target, and works on it in rounds.

mod fill;
mod pack;
mod restock;
mod shorten;
mod straighten;
mod walk;

use fill::Fill;
pub use pack::Pack;
use shorten::Shorten;
pub use shorten::Side;
pub use straighten::Straighten;

use super::overlap::OverlapMeasure;
use super::separate::Separator;
use crate::nest::lower_bounds::{LowerBounds, least_breadth};
use crate::nest::shared_search::Worker;

/// Of the work while polishing, when there is little time left to save a whole sheet.
const POLISHING_FILL_SHARE: f32 = 0.05;

/// Draws of sheets in a row that find no target, after which none is taken to exist.
const MAX_IDLE_DRAWS: u64 = 200;

/// A goal that gains has its past work counted at this share, which earns it the next rounds.
const SUCCESS_DISCOUNT: f32 = 0.8;

/// Work for a separator, whichever overlap measure it has.
pub trait Goal {
    /// The share of the budget at which it ends.
    fn until(&self) -> f64;

    fn pursue<M: OverlapMeasure>(self, separator: &mut Separator<M>, worker: &mut Worker);
}

/// One stretch of the search on one set of outlines.
#[derive(Clone, Copy)]
pub struct Stage {
    /// The share of the budget at which it ends.
    pub until: f64,
    /// With the breadth, the length and the sheets are left as they are.
    pub side: Side,
    /// Whether to keep the layout's structure, and only close its gaps.
    pub polishes: bool,
    /// The least share of the length that exploring takes off at once.
    pub least_step: f32,
    /// It also ends after this many iterations without a gain.
    pub patience: u64,
}

impl Goal for Stage {
    fn until(&self) -> f64 {
        self.until
    }

    fn pursue<M: OverlapMeasure>(self, separator: &mut Separator<M>, worker: &mut Worker) {
        match self.side {
            Side::Length => save_stock(separator, worker, &LowerBounds::new(separator.scene.problem), self),
            Side::Breadth => narrow(separator, worker, self),
        }
    }
}

/// Packs the last sheet across, which leaves a wider offcut beside the parts.
fn narrow<M: OverlapMeasure>(separator: &mut Separator<M>, worker: &mut Worker, stage: Stage) {
    let problem = separator.scene.problem;
    let mut shorten = Shorten::new(stage);
    let (begun, mut last_gain) = (worker.progress(), worker.iterations());
    while worker.progress() < stage.until && worker.iterations() - last_gain < stage.patience {
        let Some(best) = worker.best().cloned() else { return };
        let least = least_breadth(problem, &best.arrangement, &best.score);
        if best.score.breadth <= least {
            return;
        }
        let heat = 1.0 - ((worker.progress() - begun) / (stage.until - begun)) as f32;
        shorten.explore(separator, worker, &best, least, heat);
        worker.spend(problem, 1);
        if worker.best().is_some_and(|now| now.score < best.score) {
            last_gain = worker.iterations();
        }
    }
}

/// Shares the work between shortening the last sheet and fitting all parts on fewer or cheaper sheets. A goal that
/// has just succeeded goes first; goals that fail take turns.
fn save_stock<M: OverlapMeasure>(
    separator: &mut Separator<M>,
    worker: &mut Worker,
    bounds: &LowerBounds,
    stage: Stage,
) {
    let problem = separator.scene.problem;
    let begun = worker.progress();
    let mut shorten = Shorten::new(stage);
    let mut fill: Option<Fill> = None;
    let (mut shortening_work, mut filling_work, mut last_gain) = (0.0, 0.0, worker.iterations());
    while worker.progress() < stage.until && worker.iterations() - last_gain < stage.patience {
        let Some(best) = worker.best().cloned().filter(|best| !bounds.is_optimal(&best.score)) else {
            return;
        };
        if fill.as_ref().is_none_or(|fill| !fill.is_worth_more_work(&best.score)) {
            fill =
                restock::target(problem, &best, separator.random).map(|target| Fill::new(problem, target, &best.score));
        }
        let heat = 1.0 - ((worker.progress() - begun) / (stage.until - begun)) as f32;
        let before = worker.iterations();
        let least_length = bounds.least_length(&best.score);
        let can_shorten = best.score.length > least_length;
        let fills = |fill: &&mut Fill| {
            let share = if stage.polishes && best.score.is_complete() {
                POLISHING_FILL_SHARE
            } else {
                fill.share
            };
            !can_shorten || filling_work * (1.0 - share) < shortening_work * share
        };
        let work = match fill.as_mut().filter(fills) {
            Some(fill) => {
                fill.round(separator, worker, heat);
                &mut filling_work
            }
            None if can_shorten => {
                if stage.polishes {
                    shorten.polish(separator, worker, &best, least_length)
                } else {
                    shorten.explore(separator, worker, &best, least_length, heat)
                }
                &mut shortening_work
            }
            // Nothing is worth trying, unless a later draw of sheets finds something.
            None if worker.iterations() - last_gain > MAX_IDLE_DRAWS => return,
            None => &mut filling_work,
        };
        worker.spend(problem, 1);
        *work += (worker.iterations() - before) as f32;
        if worker.best().is_some_and(|now| now.score < best.score) {
            *work *= SUCCESS_DISCOUNT;
            last_gain = worker.iterations();
        }
    }
}
