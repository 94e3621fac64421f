//! The goal of packing one sheet with the most worth, from more copies than it holds.
//!
//! It is shortening turned round. The walls stay, and the copies on the sheet are changed for a set of a little more
//! worth, which is then separated. If that fails, a walk goes on from the overlapping layout, and may change the set again.

use super::Goal;
use super::walk::Walk;
use crate::nest::engines::auto::overlap::OverlapMeasure;
use crate::nest::engines::auto::separate::{Neighbourhood, Separator};
use crate::nest::problem::{Arrangement, GridProblem, Pose, Score};
use crate::nest::shared_search::{Incumbent, Worker};

/// Steps are shares of the worth placed. They fall from the first, by the back-off at each failure, to the least.
const BOLDEST_STEP: f64 = 0.03;
const BACK_OFF: f64 = 0.6;
const LEAST_STEP: f64 = 0.003;

/// A sheet of more copies takes smaller steps, since more places must give way for the same share.
const COPIES_FOR_WHOLE_STEP: f64 = 40.0;

/// Passes without a gain before a separation is given up, for a bold step and for the least.
const BOLD_PATIENCE: usize = 25;
const PATIENCE: usize = 100;

/// Of the walk's steps, those that change the set of copies. The others swap two on the sheet.
const EXCHANGE_SHARE: f32 = 0.6;

/// Copies drawn when one is chosen to be added or taken off.
const DRAWS: usize = 4;

/// The problem must have one sheet in supply, and one level of priority.
pub struct Pack {
    pub until: f64,
}

/// A worth that was not reached at once, and the search for it.
struct Attempt {
    worth: u64,
    walk: Walk,
}

impl Goal for Pack {
    fn until(&self) -> f64 {
        self.until
    }

    fn pursue<M: OverlapMeasure>(self, separator: &mut Separator<M>, worker: &mut Worker) {
        let problem = separator.scene.problem;
        let total: u64 = (0..problem.copies.len()).map(|copy| problem.type_of(copy).worth).sum();
        let (begun, mut step) = (worker.progress(), BOLDEST_STEP);
        let mut attempt: Option<Attempt> = None;
        while worker.progress() < self.until {
            let Some(best) = worker.best().cloned() else { return };
            if best.score.is_complete() || best.arrangement.sheets.is_empty() {
                return;
            }
            let placed = total - best.score.missing.iter().sum::<u64>();
            let count = best.arrangement.placed().count().max(1) as f64;
            let least_step = LEAST_STEP * (COPIES_FOR_WHOLE_STEP / count).sqrt().min(1.0);
            separator.scene.set_sheets(&best.arrangement.sheets, None);
            attempt.take_if(|attempt| attempt.worth <= placed);
            let is_clear = match &mut attempt {
                Some(attempt) => {
                    let heat = 1.0 - ((worker.progress() - begun) / (self.until - begun)) as f32;
                    attempt.go_on(separator, worker, heat)
                }
                None => {
                    let worth = (placed + 1 + (placed as f64 * step) as u64).min(total);
                    separator.aim = Some(aim(&best, total - worth));
                    separator.scene.load(&best.arrangement.poses);
                    change_to(separator, worker, worth, None);
                    let is_bold = step > least_step;
                    let loss = separator.separate(
                        if is_bold { BOLD_PATIENCE } else { PATIENCE },
                        Neighbourhood::Anywhere,
                        worker,
                    );
                    if loss > 0.0 && !separator.is_overtaken(worker) {
                        step = (BACK_OFF * step).max(least_step);
                        attempt = (!is_bold).then(|| Attempt {
                            worth,
                            walk: Walk::new(separator, loss),
                        });
                    }
                    loss == 0.0
                }
            };
            if is_clear {
                worker.offer(problem, separator.scene.arrangement());
                attempt = None;
            }
            worker.spend(problem, 1);
        }
    }
}

impl Attempt {
    /// True if the scene is left without overlap.
    fn go_on<M: OverlapMeasure>(&mut self, separator: &mut Separator<M>, worker: &mut Worker, heat: f32) -> bool {
        if !separator.random.chance(EXCHANGE_SHARE) {
            return self.walk.step(separator, worker, PATIENCE, heat);
        }
        self.walk.load(separator);
        let overlapping: Vec<usize> = separator.scene.overlapping().collect();
        let on_sheet: Vec<usize> = separator.scene.arrangement().placed().map(|(copy, _)| copy).collect();
        let among = if overlapping.is_empty() || separator.random.chance(0.5) {
            on_sheet
        } else {
            overlapping
        };
        let evicted = (!among.is_empty()).then(|| separator.random.pick(&among));
        change_to(separator, worker, self.worth, evicted);
        self.walk.settle(separator, worker, PATIENCE, heat)
    }
}

/// What leaves out no more than `missing`, however long it is.
fn aim(best: &Incumbent, missing: u64) -> Score {
    let level_with_copies = |&left_out: &u64| if left_out > 0 { missing } else { 0 };
    Score {
        missing: best.score.missing.iter().map(level_with_copies).collect(),
        length: i32::MAX,
        ..best.score.by_length()
    }
}

/// Takes off `evicted`, and changes the set on the sheet until it has little more than `worth`.
fn change_to<M: OverlapMeasure>(separator: &mut Separator<M>, worker: &mut Worker, worth: u64, evicted: Option<usize>) {
    let problem = separator.scene.problem;
    let mut vacated: Vec<Pose> = evicted
        .and_then(|copy| separator.scene.pose(copy))
        .into_iter()
        .collect();
    let mut arrangement = separator.scene.arrangement();
    let mut pool: Vec<usize> = arrangement.unplaced().collect();
    if let Some(copy) = evicted {
        separator.scene.remove(copy);
        arrangement.poses[copy] = None;
    }
    let worth_of = |copy: usize| problem.type_of(copy).worth as i64;
    let mut lacking = worth as i64 - worth_on(problem, &arrangement) as i64;
    let mut guests = Vec::new();
    while lacking > 0 {
        if pool.is_empty() {
            pool.extend(evicted.filter(|copy| !guests.contains(copy)));
        }
        let drawn = (0..DRAWS.min(pool.len())).map(|_| separator.random.below(pool.len()));
        let Some(nearest) = drawn.min_by_key(|&index| (worth_of(pool[index]) - lacking).abs()) else {
            break;
        };
        lacking -= worth_of(pool[nearest]);
        guests.push(pool.swap_remove(nearest));
    }
    // The last guest may bring more than is lacking, and others can then go.
    let mut residents: Vec<(usize, Pose)> = arrangement.placed().collect();
    while !residents.is_empty() {
        let drawn = (0..2 * DRAWS).map(|_| separator.random.below(residents.len()));
        let can_go = drawn.filter(|&index| worth_of(residents[index].0) <= -lacking);
        let Some(largest) = can_go.max_by_key(|&index| worth_of(residents[index].0)) else {
            break;
        };
        let (copy, pose) = residents.swap_remove(largest);
        lacking += worth_of(copy);
        separator.scene.remove(copy);
        vacated.push(pose);
    }
    guests.sort_by_key(|&copy| -worth_of(copy));
    for (index, guest) in guests.into_iter().enumerate() {
        let orientation = separator.random.pick(&problem.type_of(guest).orientations);
        let in_gap = vacated.get(index).and_then(|&pose| {
            separator.scene.confined(Pose {
                orientation,
                tilt: 0.0,
                ..pose
            })
        });
        if let Some((pose, _)) = in_gap {
            separator.scene.place(guest, pose);
        }
        separator.insert(guest, worker);
    }
}

fn worth_on(problem: &GridProblem, arrangement: &Arrangement) -> u64 {
    arrangement.placed().map(|(copy, _)| problem.type_of(copy).worth).sum()
}
