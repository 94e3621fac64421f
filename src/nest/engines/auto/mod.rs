//! The default search: shrink the stock, let parts overlap for a while, and push them apart.
//!
//! A construction gives the first layout. Goals (`goal`) then set harder targets, which the separator (`separate`)
//! tries to reach, with overlap measured by a `measure`. The search runs in stages: coarse outlines at quarter turns,
//! then at any angle where parts may turn freely, and last fine outlines.

mod goal;
mod overlap;

mod plan;

mod separate;

use std::sync::OnceLock;
use std::time::Instant;

use goal::Stage;
use overlap::{MapMeasure, MapStore, OverlapMeasure, PieceMeasure, PieceStore};
use plan::Plan;
use separate::Separator;

use super::Search;
use crate::model::SearchRecord;
use crate::nest::construct::{Constructor, Recipe};
use crate::nest::lower_bounds::LowerBounds;
use crate::nest::problem::{GridProblem, Score};
use crate::nest::random::Random;
use crate::nest::shared_search::{Limit, Worker};

/// About how long one iteration takes, which is one move of one part.
const SECONDS_PER_ITERATION: f64 = 6e-6;

const MAX_CONSTRUCTIONS: usize = 100;

/// The work before free angles are tried.
const QUARTER_TURN_ITERATIONS_PER_COPY: f64 = 5000.0;

/// The share of the budget in which free angles must gain `TRIAL_STEP` of the length.
const TRIAL_SHARE: f64 = 0.2;

const TRIAL_STEP: f32 = 0.01;

/// The rest of the budget is for polishing.
const EXPLORING_SHARE: f64 = 0.88;

/// Of the length. Smaller gains are left to the polishing.
const MIN_STEP: f32 = 0.006;

/// The least and the most of the budget that constructions get.
const CONSTRUCTION_SHARES: (f64, f64) = (0.01, 0.1);

/// Between those, their share is the copies per part type over this.
const COPIES_FOR_WHOLE_BUDGET: f64 = 400.0;

/// Placing a copy among columns takes about as long as this many moves.
const CONSTRUCTION_ITERATIONS_PER_COPY: u64 = 3;

/// Of the budget, however few the copies are.
const MIN_QUARTER_TURN_SHARE: f64 = 0.1;

pub struct Auto<'a> {
    problem: &'a GridProblem<'a>,
    /// The time that each thread has.
    seconds: f64,
    plan: Plan<'a>,
    bounds: LowerBounds,
    constructor: Constructor<'a>,
    /// For coarse and for fine outlines.
    maps: [OnceLock<MapStore<'a>>; 2],
    pieces: [OnceLock<PieceStore<'a>>; 2],
}

impl<'a> Auto<'a> {
    pub fn new(problem: &'a GridProblem<'a>, limit: Limit, threads: usize) -> Self {
        let seconds = match limit {
            Limit::Deadline(deadline) => deadline.saturating_duration_since(Instant::now()).as_secs_f64(),
            Limit::Iterations(count, _) => count as f64 * SECONDS_PER_ITERATION,
        };
        let plan = Plan::new(problem, seconds * threads as f64);
        let constructor = Constructor::new(plan.coarse.clone());
        Self {
            seconds,
            problem,
            plan,
            bounds: LowerBounds::new(problem),
            constructor,
            maps: Default::default(),
            pieces: Default::default(),
        }
    }

    /// Climbs over recipes. Many copies of a part type repay more of this, since a good recipe gives them a lattice.
    fn construct(&self, worker: &mut Worker, random: &mut Random) {
        let copies = self.problem.copies.len();
        let share = (copies as f64 / self.problem.part_types.len() as f64 / COPIES_FOR_WHOLE_BUDGET)
            .clamp(CONSTRUCTION_SHARES.0, CONSTRUCTION_SHARES.1);
        let mut leader: Option<(Score, Recipe)> = None;
        for _ in 0..MAX_CONSTRUCTIONS {
            let recipe = match &leader {
                Some((_, recipe)) => recipe.varied(random),
                None if worker.thread() == 0 => Recipe::plain(self.problem),
                None => Recipe::plain(self.problem).varied(random),
            };
            let mut arrangement = self.constructor.build(&recipe, &|| worker.is_cancelled());
            let score = arrangement.settle(self.problem);
            if leader.as_ref().is_none_or(|(best, _)| score <= *best) {
                leader = Some((score, recipe));
            }
            worker.offer(self.problem, arrangement);
            worker.spend(self.problem, CONSTRUCTION_ITERATIONS_PER_COPY * copies as u64);
            if worker.progress() >= share || self.is_done(worker) {
                break;
            }
        }
    }

    /// Searches quarter turns, which is several times faster, and then tries whether free angles beat them clearly.
    fn tilting_pays(&self, worker: &mut Worker, random: &mut Random, explore: Stage) -> bool {
        let iterations = QUARTER_TURN_ITERATIONS_PER_COPY * self.problem.copies.len() as f64;
        let until = (iterations * SECONDS_PER_ITERATION / self.seconds)
            .max(MIN_QUARTER_TURN_SHARE)
            .min(explore.until);
        self.stage(worker, random, self.plan.map_side, Stage { until, ..explore });
        let until = (worker.progress() + TRIAL_SHARE).min(explore.until);
        self.stage(
            worker,
            random,
            None,
            Stage {
                until,
                least_step: TRIAL_STEP,
                ..explore
            },
        );
        has_tilts(worker) || worker.best().is_some_and(|best| !best.score.is_complete())
    }

    fn is_done(&self, worker: &Worker) -> bool {
        worker.is_over() || worker.best().is_some_and(|best| self.bounds.is_optimal(&best.score))
    }

    fn stage(&self, worker: &mut Worker, random: &mut Random, map_side: Option<usize>, stage: Stage) {
        if self.is_done(worker) || worker.progress() >= stage.until {
            return;
        }
        let (level, outlines) = if stage.polishes {
            (1, &self.plan.fine)
        } else {
            (0, &self.plan.coarse)
        };
        if let Some(side) = map_side {
            let store = self.maps[level].get_or_init(|| MapStore::new(outlines.clone(), side));
            self.pursue(MapMeasure::new(store, worker.shared()), worker, random, stage);
        } else {
            let store = self.pieces[level].get_or_init(|| PieceStore::new(outlines.clone()));
            self.pursue(PieceMeasure::new(store), worker, random, stage);
        }
    }

    fn pursue(&self, measure: impl OverlapMeasure, worker: &mut Worker, random: &mut Random, stage: Stage) {
        goal::pursue(
            &mut Separator::new(self.problem, measure, random, stage.until),
            worker,
            &self.bounds,
            stage,
        );
    }
}

impl Search for Auto<'_> {
    fn run(&self, worker: &mut Worker, mut random: Random) -> SearchRecord {
        self.construct(worker, &mut random);
        let patience = self.bounds.futile_iterations;
        let explore = Stage {
            until: EXPLORING_SHARE,
            polishes: false,
            least_step: MIN_STEP,
            patience,
        };
        let may_tilt = self.problem.shapes.iter().any(|shape| shape.tilts.0 < shape.tilts.1);
        let mut map_side = self.plan.map_side;
        if may_tilt && map_side.is_some() && (has_tilts(worker) || self.tilting_pays(worker, &mut random, explore)) {
            map_side = None;
        }
        self.stage(worker, &mut random, map_side, explore);
        self.stage(
            worker,
            &mut random,
            map_side.filter(|_| !may_tilt),
            Stage {
                until: 1.0,
                polishes: true,
                ..explore
            },
        );
        SearchRecord::default()
    }
}

fn has_tilts(worker: &Worker) -> bool {
    worker
        .best()
        .is_some_and(|best| best.arrangement.placed().any(|(_, pose)| pose.tilt != 0.0))
}
