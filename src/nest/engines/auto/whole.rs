//! The search of a whole problem at once, which is the best for up to a few hundred copies.
//!
//! It runs in stages: coarse outlines at quarter turns, then at any angle where parts may turn freely, then fine
//! outlines. Last it packs the last sheet across, and sets straight what need not be tilted.

use super::goal::{Side, Stage, Straighten};
use super::tools::{Detail, Measuring, SECONDS_PER_ITERATION, Tools};
use crate::nest::construct::{Constructor, Recipe};
use crate::nest::lower_bounds::LowerBounds;
use crate::nest::problem::{GridProblem, Score};
use crate::nest::random::Random;
use crate::nest::shared_search::Worker;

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

/// The shares of the budget by which the work on the length ends, and then that on the breadth.
const LENGTH_SHARE: f64 = 0.98;
const BREADTH_SHARE: f64 = 0.993;

/// In place of the first, where one long part settles the length: the parts cover less than `LOOSE_DENSITY` of what they
/// span, and one spans `LONG_PART_SHARE` of the length.
const LOOSE_LENGTH_SHARE: f64 = 0.5;
const LOOSE_DENSITY: f64 = 0.6;
const LONG_PART_SHARE: f64 = 0.8;

/// Packing across ends after so much work without a gain, since it saves no stock.
const BREADTH_PATIENCE_PER_COPY: u64 = 20_000;

pub struct Whole<'p, 'a> {
    problem: &'p GridProblem<'p>,
    tools: &'p Tools<'a>,
    /// The time that each thread has.
    seconds: f64,
    bounds: LowerBounds,
    constructor: Constructor<'p>,
}

impl<'p, 'a> Whole<'p, 'a> {
    pub fn new(problem: &'p GridProblem<'p>, tools: &'p Tools<'a>, seconds: f64) -> Self {
        Self {
            problem,
            tools,
            seconds,
            bounds: LowerBounds::new(problem),
            constructor: Constructor::new(problem, &tools.stamps),
        }
    }

    /// Climbs over recipes. Many copies of a part type repay more of this, since a good recipe gives them a lattice.
    pub fn construct(&self, worker: &mut Worker, random: &mut Random) {
        let copies = self.problem.copies.len();
        let share =
            (copies as f64 / self.problem.copies.chunk_by(usize::eq).count().max(1) as f64 / COPIES_FOR_WHOLE_BUDGET)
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

    /// Goes on from the worker's best layout, which must be valid on outlines of this `detail`.
    pub fn improve(&self, worker: &mut Worker, random: &mut Random, detail: Detail) {
        let length_share = if self.is_held_by_long_part(worker) {
            LOOSE_LENGTH_SHARE
        } else {
            LENGTH_SHARE
        };
        let explore = Stage {
            until: EXPLORING_SHARE / LENGTH_SHARE * length_share,
            side: Side::Length,
            polishes: false,
            least_step: MIN_STEP,
            patience: self.bounds.futile_iterations,
        };
        let may_tilt = self.problem.may_tilt();
        let tilts = may_tilt
            && (!self.tools.has_maps() || has_tilts(worker) || self.tilting_pays(worker, random, detail, explore));
        self.shorten(worker, random, Measuring { detail, tilts }, explore);
        let fine = Measuring {
            detail: Detail::Fine,
            tilts: may_tilt,
        };
        self.shorten(
            worker,
            random,
            fine,
            Stage {
                until: length_share,
                polishes: true,
                ..explore
            },
        );
        self.tidy(worker, random);
    }

    /// Packs the last sheet across, and sets copies straight.
    pub fn tidy(&self, worker: &mut Worker, random: &mut Random) {
        let patience = self
            .bounds
            .futile_iterations
            .min(BREADTH_PATIENCE_PER_COPY * self.problem.copies.len() as u64);
        let narrow = Stage {
            until: BREADTH_SHARE,
            side: Side::Breadth,
            polishes: false,
            least_step: MIN_STEP,
            patience,
        };
        let measuring = Measuring {
            detail: Detail::Fine,
            tilts: has_tilts(worker),
        };
        self.tools.pursue(self.problem, measuring, narrow, worker, random);
        if has_tilts(worker) {
            self.tools.pursue(
                self.problem,
                Measuring {
                    tilts: true,
                    ..measuring
                },
                Straighten,
                worker,
                random,
            );
        }
    }

    /// Searches quarter turns, which is several times faster, and then tries whether free angles beat them clearly.
    fn tilting_pays(&self, worker: &mut Worker, random: &mut Random, detail: Detail, explore: Stage) -> bool {
        let iterations = QUARTER_TURN_ITERATIONS_PER_COPY * self.problem.copies.len() as f64;
        let until = (iterations * SECONDS_PER_ITERATION / self.seconds)
            .max(MIN_QUARTER_TURN_SHARE)
            .min(explore.until);
        self.shorten(
            worker,
            random,
            Measuring { detail, tilts: false },
            Stage { until, ..explore },
        );
        let until = (worker.progress() + TRIAL_SHARE).min(explore.until);
        self.shorten(
            worker,
            random,
            Measuring { detail, tilts: true },
            Stage {
                until,
                least_step: TRIAL_STEP,
                ..explore
            },
        );
        has_tilts(worker) || worker.best().is_some_and(|best| !best.score.is_complete())
    }

    fn shorten(&self, worker: &mut Worker, random: &mut Random, measuring: Measuring, stage: Stage) {
        if !self.is_done(worker) {
            self.tools.pursue(self.problem, measuring, stage, worker, random);
        }
    }

    fn is_done(&self, worker: &Worker) -> bool {
        worker.is_over() || worker.best().is_some_and(|best| self.bounds.is_optimal(&best.score))
    }

    fn is_held_by_long_part(&self, worker: &Worker) -> bool {
        let Some(best) = worker.best().filter(|best| best.score.sheet_count == 1) else {
            return false;
        };
        let (mut area, mut longest) = (0.0, 0);
        for (copy, pose) in best.arrangement.placed() {
            area += self.problem.type_of(copy).area;
            longest = longest.max(self.problem.posed_bounds(pose).width());
        }
        let (length, breadth) = (f64::from(best.score.length), f64::from(best.score.breadth));
        best.score.is_complete()
            && area < LOOSE_DENSITY * length * breadth
            && f64::from(longest) > LONG_PART_SHARE * length
    }
}

pub fn has_tilts(worker: &Worker) -> bool {
    worker.best().is_some_and(|best| best.score.tilted > 0)
}
