//! The goal of using less of the last sheet: move its right or top wall in, and separate what then overlaps.

use super::Stage;
use super::walk::Walk;
use crate::nest::engines::auto::overlap::OverlapMeasure;
use crate::nest::engines::auto::separate::{Neighbourhood, Separator};
use crate::nest::problem::{Arrangement, Pose, Score};
use crate::nest::shared_search::{Incumbent, Worker};

/// Passes without a gain before a separation is given up.
const PATIENCE: usize = 200;

/// A shrink attempt outlives other finds while it still aims this share of a step beyond them, which keeps threads diverse.
const ATTEMPT_LEAD: f32 = 0.4;

/// Steps are shares of the length. Exploring starts with this one, which a first layout nearly always allows.
const BOLDEST_STEP: f32 = 0.03;

/// About what the change from coarse outlines to fine ones frees.
const FIRST_POLISHING_STEP: f32 = 0.001;

/// A few cells. Below it polishing starts over, at `SQUEEZING_STEP`.
const FINEST_POLISHING_STEP: f32 = 2e-5;

/// Small enough that pushing alone can take it up.
const SQUEEZING_STEP: f32 = 0.002;

/// A layout that will not give this much has jammed.
const FINEST_SQUEEZING_STEP: f32 = 5e-5;

/// A push travels one neighbour a sweep, so this crosses the longest layouts a few times.
const MAX_SQUEEZING_SWEEPS: usize = 400;

/// What a failure does to the step, and a success while polishing. Found by trial on the strip benchmarks.
const EXPLORING_BACK_OFF: f32 = 0.6;
const POLISHING_BACK_OFF: f32 = 0.7;
const SQUEEZING_BACK_OFF: f32 = 0.4;
const POLISHING_GROWTH: f32 = 1.3;

/// A job of more copies takes smaller steps.
const COPIES_FOR_WHOLE_STEP: f32 = 100.0;

/// Which extent of the last sheet is made less.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Length,
    Breadth,
}

pub struct Shorten {
    side: Side,
    /// The share of the length to take off next.
    step: f32,
    least_step: f32,
    /// A length that was not reached at once, and the search for it.
    attempt: Option<ShrinkAttempt>,
    /// The score of the layout that was last squeezed.
    squeezed: Option<Score>,
}

struct ShrinkAttempt {
    sheets: Vec<usize>,
    aim: Score,
    walk: Walk,
}

impl Side {
    pub fn of(self, score: &Score) -> i32 {
        match self {
            Self::Length => score.length,
            Self::Breadth => score.breadth,
        }
    }
}

impl Shorten {
    pub fn new(stage: Stage) -> Self {
        Self {
            step: if stage.polishes {
                FIRST_POLISHING_STEP
            } else {
                BOLDEST_STEP
            },
            side: stage.side,
            least_step: stage.least_step,
            attempt: None,
            squeezed: None,
        }
    }

    /// One attempt that may change the layout's structure. `heat` falls from 1 to 0.
    pub fn explore<M: OverlapMeasure>(
        &mut self,
        separator: &mut Separator<M>,
        worker: &mut Worker,
        best: &Incumbent,
        least_length: i32,
        heat: f32,
    ) {
        let problem = separator.scene.problem;

        // The more parts there are, the more places must give way for the same share.
        let least_step = self.least_step * (COPIES_FOR_WHOLE_STEP / problem.copies.len() as f32).sqrt().min(1.0);
        let worthwhile = shorter(best, self.side, ATTEMPT_LEAD * least_step, least_length);
        self.attempt.take_if(|attempt| {
            attempt.sheets != best.arrangement.sheets
                || attempt.aim.missing != best.score.missing
                || attempt.aim > worthwhile
        });
        if let Some(attempt) = &mut self.attempt {
            separator.scene.set_sheets(&attempt.sheets, Some(&attempt.aim));
            separator.aim = Some(attempt.aim.clone());
            if attempt.walk.step(separator, worker, PATIENCE, heat) {
                worker.offer(problem, separator.scene.arrangement());
            }
            return;
        }
        let (aim, is_bold) = (
            shorter(best, self.side, self.step, least_length),
            self.step > least_step,
        );
        let fits = cut(separator, worker, best, self.side, &aim);
        let loss = if fits {
            separator.separate(
                if is_bold { PATIENCE / 8 } else { PATIENCE },
                Neighbourhood::Anywhere,
                worker,
            )
        } else {
            f32::MAX
        };
        if loss == 0.0 {
            worker.offer(problem, separator.scene.arrangement());
        } else if !separator.is_overtaken(worker) {
            self.step = (EXPLORING_BACK_OFF * self.step).max(least_step);
            let sheets = best.arrangement.sheets.clone();
            self.attempt = (fits && !is_bold).then(|| ShrinkAttempt {
                sheets,
                aim,
                walk: Walk::new(separator, loss),
            });
        }
    }

    /// One attempt to close the gaps of the best layout.
    pub fn polish<M: OverlapMeasure>(
        &mut self,
        separator: &mut Separator<M>,
        worker: &mut Worker,
        best: &Incumbent,
        least_length: i32,
    ) {
        if self.squeezed.as_ref() != Some(&best.score) {
            squeeze(separator, worker, least_length);
            self.squeezed = worker.best().map(|best| best.score.clone());
        } else if cut(
            separator,
            worker,
            best,
            self.side,
            &shorter(best, self.side, self.step, least_length),
        ) && separator.separate(PATIENCE / 2, Neighbourhood::Local, worker) == 0.0
        {
            worker.offer(separator.scene.problem, separator.scene.arrangement());
            self.step = (POLISHING_GROWTH * self.step).min(BOLDEST_STEP);
        } else {
            self.step = if self.step < FINEST_POLISHING_STEP {
                SQUEEZING_STEP
            } else {
                POLISHING_BACK_OFF * self.step
            };
        }
    }
}

fn shorter(best: &Incumbent, side: Side, step: f32, least_length: i32) -> Score {
    let extent = ((side.of(&best.score) as f32 * (1.0 - step)) as i32).max(least_length);
    match side {
        Side::Length => Score {
            length: extent,
            ..best.score.by_length()
        },
        Side::Breadth => Score {
            breadth: extent,
            ..best.score.by_length()
        },
    }
}

/// Loads `best` with a slice taken out of its last sheet. False if some copy then fits nowhere.
fn cut<M: OverlapMeasure>(
    separator: &mut Separator<M>,
    worker: &mut Worker,
    best: &Incumbent,
    side: Side,
    aim: &Score,
) -> bool {
    let extent = side.of(&best.score);
    let (seam, shift) = (separator.random.unit() * extent as f32, (extent - side.of(aim)) as f32);
    let closed = |place: f32| if place > seam { place - shift } else { place };
    let homeless = load_moved(separator, &best.arrangement, aim, |pose| match side {
        Side::Length => Pose {
            x: closed(pose.x),
            ..pose
        },
        Side::Breadth => Pose {
            y: closed(pose.y),
            ..pose
        },
    });
    homeless.into_iter().all(|copy| separator.insert(copy, worker))
}

/// Shortens the best layout by pushing all copies of its last sheet together, until they jam.
fn squeeze<M: OverlapMeasure>(separator: &mut Separator<M>, worker: &mut Worker, least_length: i32) {
    let mut step = SQUEEZING_STEP;
    while step > FINEST_SQUEEZING_STEP && !worker.is_over() {
        let Some(best) = worker.best().cloned().filter(|best| best.score.length > least_length) else {
            break;
        };
        let aim = shorter(&best, Side::Length, step, least_length);
        let ratio = aim.length as f32 / best.score.length as f32;
        let is_shorter = load_moved(separator, &best.arrangement, &aim, |pose| Pose {
            x: pose.x * ratio,
            ..pose
        })
        .is_empty()
            && separator.relax(MAX_SQUEEZING_SWEEPS, worker)
            && worker.offer(separator.scene.problem, separator.scene.arrangement());
        if !is_shorter {
            step *= SQUEEZING_BACK_OFF;
        }
    }
}

/// Returns the copies that no longer fit the last sheet.
fn load_moved<M: OverlapMeasure>(
    separator: &mut Separator<M>,
    from: &Arrangement,
    aim: &Score,
    shifted: impl Fn(Pose) -> Pose,
) -> Vec<usize> {
    let last = from.sheets.len() as u32 - 1;
    let moved = |pose: Pose| {
        if pose.sheet == last { shifted(pose) } else { pose }
    };
    let poses: Vec<Option<Pose>> = from.poses.iter().map(|pose| pose.map(moved)).collect();
    separator.aim = Some(aim.clone());
    separator.scene.set_sheets(&from.sheets, Some(aim));
    separator.scene.load(&poses)
}
