//! The goal of placing the most on given sheets. Two searches take turns: annealing over which copies are left out,
//! and, where the area allows it, forcing all copies in and separating them.

use super::restock::Target;
use super::walk::Walk;
use crate::nest::engines::auto::overlap::OverlapMeasure;
use crate::nest::engines::auto::separate::{Neighbourhood, Separator};
use crate::nest::problem::{AREA_ROUNDING, Arrangement, GridProblem, Score};
use crate::nest::shared_search::Worker;

/// A target is dropped after so much work without a gain.
const IDLE_ITERATIONS_PER_COPY: u64 = 3000;

/// Passes without a gain before a separation with all copies in is given up.
const FORCING_PATIENCE: usize = 60;

/// The same, before a copy is thrown out.
const EXCHANGE_PATIENCE: usize = 10;

/// At the start, as a share of the smallest copy left out.
const EXCHANGE_TEMPERATURE: f32 = 0.2;

/// Forcing starts from a layout that the exchanges have had this much work to fill.
const HEAD_START_PER_COPY: u64 = 20;

/// The copy just forced in is seldom the one thrown out, which would only undo the move.
const GUEST_BLAME: f64 = 0.2;

pub struct Fill {
    /// Of the search's work.
    pub share: f32,
    /// Without overlap.
    current: Arrangement,
    to_beat: Score,
    could_hold_all: bool,
    forced: Option<Walk>,
    exchanging_work: u64,
    forcing_work: u64,
    least_missing: f64,
    /// The work after which other sheets, or a fresh start, are likelier to succeed.
    work_limit: u64,
}

impl Fill {
    pub fn new(problem: &GridProblem, Target { start, share }: Target, to_beat: &Score) -> Self {
        let area: f64 = (0..problem.copies.len()).map(|copy| problem.type_of(copy).area).sum();
        let capacity: f64 = start
            .sheets
            .iter()
            .map(|&container| problem.containers[container].capacity)
            .sum();
        Self {
            share,
            least_missing: f64::MAX,
            current: start,
            to_beat: to_beat.clone(),
            could_hold_all: area <= capacity * (1.0 + AREA_ROUNDING),
            forced: None,
            exchanging_work: 0,
            forcing_work: 0,
            work_limit: Self::patience(problem),
        }
    }

    /// False once the best layout has caught up with this target, or the target has long made no progress.
    pub fn is_worth_more_work(&self, best: &Score) -> bool {
        let is_ahead = !best.is_complete()
            || (&best.missing, best.cost, best.sheet_count)
                == (&self.to_beat.missing, self.to_beat.cost, self.to_beat.sheet_count);
        is_ahead && self.exchanging_work + self.forcing_work < self.work_limit
    }

    pub fn round<M: OverlapMeasure>(&mut self, separator: &mut Separator<M>, worker: &mut Worker, heat: f32) {
        let before = worker.iterations();
        separator.scene.set_sheets(&self.current.sheets, None);
        separator.aim = None;

        let head_start = HEAD_START_PER_COPY * self.current.poses.len() as u64;
        if self.could_hold_all && self.forcing_work + head_start < self.exchanging_work {
            self.force(separator, worker, heat);
            self.forcing_work += worker.iterations() - before + 1;
        } else {
            self.exchange(separator, worker, heat);
            self.exchanging_work += worker.iterations() - before + 1;
        }
    }

    fn patience(problem: &GridProblem) -> u64 {
        IDLE_ITERATIONS_PER_COPY * problem.copies.len() as u64
    }

    fn force<M: OverlapMeasure>(&mut self, separator: &mut Separator<M>, worker: &mut Worker, heat: f32) {
        let succeeded = match &mut self.forced {
            Some(walk) => walk.step(separator, worker, FORCING_PATIENCE, heat),
            None => {
                separator.scene.load(&self.current.poses);
                let mut missing: Vec<usize> = self.current.unplaced().collect();
                missing.sort_by_key(|&copy| std::cmp::Reverse(separator.scene.problem.type_of(copy).worth));
                if !missing
                    .into_iter()
                    .all(|copy| separator.insert(copy, worker) && !worker.is_over())
                {
                    self.could_hold_all = false;
                    return;
                }
                let loss = separator.separate(FORCING_PATIENCE, Neighbourhood::Anywhere, worker);
                self.forced = Some(Walk::new(separator, loss));
                loss == 0.0
            }
        };
        if succeeded {
            worker.offer(separator.scene.problem, separator.scene.arrangement());
        }
    }

    /// Forces one copy in, throws out what it must, and tries the room that is left on others.
    fn exchange<M: OverlapMeasure>(&mut self, separator: &mut Separator<M>, worker: &mut Worker, heat: f32) {
        let problem = separator.scene.problem;
        separator.scene.load(&self.current.poses);
        let pool: Vec<usize> = self.current.unplaced().collect();
        if pool.is_empty() {
            self.work_limit = 0;
            return;
        }
        let drawn = [(); 3].map(|()| separator.random.pick(&pool));
        let guest = drawn
            .into_iter()
            .min_by_key(|&copy| problem.type_of(copy).priority_level)
            .unwrap_or(drawn[0]);
        separator.insert(guest, worker);
        let mut patience = EXCHANGE_PATIENCE;
        let mut others: Vec<usize> = (0..pool.len().min(2)).map(|_| separator.random.pick(&pool)).collect();
        while separator.separate(patience, Neighbourhood::Anywhere, worker) > 0.0 {
            if worker.is_over() {
                return;
            }
            let Separator { scene, random, .. } = separator;
            let blame = |copy: usize| {
                let spared = if copy == guest { GUEST_BLAME } else { 1.0 };
                (
                    spared * f64::from(scene.loss_of(copy) * random.between(0.5, 1.0)) / problem.value_of(copy),
                    copy,
                )
            };
            let Some((_, evicted)) = scene
                .overlapping()
                .map(blame)
                .max_by(|one, other| one.0.total_cmp(&other.0))
            else {
                break;
            };
            scene.remove(evicted);
            if evicted != guest {
                others.push(evicted);
            }
            patience = patience.div_ceil(2);
        }
        for copy in others {
            if separator.scene.pose(copy).is_none()
                && separator.insert(copy, worker)
                && !separator.scene.overlaps[copy].is_empty()
            {
                separator.scene.remove(copy);
            }
        }

        let found = separator.scene.arrangement();
        let missing =
            |arrangement: &Arrangement| arrangement.unplaced().map(|copy| problem.value_of(copy)).sum::<f64>();
        let (before, after) = (missing(&self.current), missing(&found));
        let smallest = pool.iter().map(|&copy| problem.value_of(copy)).fold(f64::MAX, f64::min);
        // The temperature falls to three tenths, so that the search never freezes.
        let temperature = smallest * f64::from(EXCHANGE_TEMPERATURE * (0.3 + 0.7 * heat));
        if after <= before + temperature * f64::from(separator.random.exponential()) {
            if after < self.least_missing {
                self.least_missing = after;
                self.work_limit = self.exchanging_work + self.forcing_work + Self::patience(problem);
            }
            if after < before && (after == 0.0 || !self.to_beat.is_complete()) {
                worker.offer(problem, found.clone());
            }
            self.current = found;
        }
    }
}
