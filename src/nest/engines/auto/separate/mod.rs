//! Pushes overlapping copies apart within fixed walls, by guided local search.

mod boxes;
mod corners;
mod mover;
mod rebuild;
mod relax;
mod scene;
mod turning;
mod weights;

pub use mover::Neighbourhood;
pub use scene::Scene;
use weights::Weights;

use super::overlap::{Contact, MIN_DEPTH, OverlapMeasure, typical_size};
use crate::nest::problem::{GridProblem, Pose, Score};
use crate::nest::random::Random;
use crate::nest::shared_search::Worker;

/// Moves between two looks at the clock.
const MOVES_PER_CHECK: usize = 4;

/// A pass counts as a gain if it brings the loss below this share of the least so far.
const REAL_GAIN: f32 = 0.98;

/// What a pass does to the weight of the slightest overlap, of the worst, and of a pair that is apart.
const MIN_GROWTH: f32 = 1.07;
const MAX_GROWTH: f32 = 1.35;
const DECAY: f32 = 0.98;

pub struct Separator<'a, M> {
    pub scene: Scene<'a, M>,
    pub random: &'a mut Random,
    /// What success would score. The work is dropped once another thread has got as far.
    pub aim: Option<Score>,
    /// Moves bring no tilt, though the measure could take it.
    pub holds_straight: bool,
    /// The share of the budget at which to give up.
    until: f64,
    weights: Weights,
    /// Of the pose last examined, each with its body and the cost of its area.
    contacts: Vec<Contact>,
    contact_sources: Vec<(usize, f32)>,
    least_depth: f32,
}

impl<'a, M: OverlapMeasure> Separator<'a, M> {
    pub fn new(problem: &'a GridProblem<'a>, measure: M, random: &'a mut Random, until: f64) -> Self {
        Self {
            scene: Scene::new(problem, measure),
            random,
            weights: Weights::new(problem.copies.len()),
            aim: None,
            holds_straight: false,
            until,
            contacts: Vec::new(),
            contact_sources: Vec::new(),
            least_depth: MIN_DEPTH * typical_size(problem),
        }
    }

    /// Puts an unplaced copy where it overlaps least. False if no sheet is large enough.
    pub fn insert(&mut self, copy: usize, worker: &mut Worker) -> bool {
        self.weights.reset(self.scene.bodies.len());
        self.relocate(copy, Neighbourhood::Thorough);
        worker.spend(self.scene.problem, 4);
        self.scene.pose(copy).is_some()
    }

    /// Moves one copy alone, while it overlaps and up to `tries` times. True if it ends clear.
    pub fn free(&mut self, copy: usize, neighbourhood: Neighbourhood, tries: usize, worker: &mut Worker) -> bool {
        self.weights.reset(self.scene.bodies.len());
        for _ in 0..tries {
            if self.scene.overlaps[copy].is_empty() {
                break;
            }
            self.relocate(copy, neighbourhood);
            worker.spend(self.scene.problem, 1);
        }
        self.scene.overlaps[copy].is_empty()
    }

    /// Moves overlapping copies until none is left, or `patience` passes bring no real gain, or the stage ends, or
    /// the aim is overtaken. Leaves the least overlapping state in the scene, and returns its loss.
    pub fn separate(&mut self, patience: usize, neighbourhood: Neighbourhood, worker: &mut Worker) -> f32 {
        let problem = self.scene.problem;

        self.weights.reset(self.scene.bodies.len());
        let mut order: Vec<usize> = self.scene.overlapping().collect();
        let mut least = self.loss(&order).0;
        let mut best: Vec<Option<Pose>> = self.scene.poses().collect();
        let mut stalled = 0;
        'passes: while least > 0.0 && stalled < patience {
            // Any fixed order, such as by size, costs most of a point of density.
            self.random.shuffle(&mut order);
            for batch in order.chunks(MOVES_PER_CHECK) {
                let mut moves = 0;
                for &copy in batch {
                    if !self.scene.overlaps[copy].is_empty() {
                        self.relocate(copy, neighbourhood);
                        moves += 1;
                    }
                }
                worker.spend(problem, moves);
                if worker.progress() >= self.until || self.is_overtaken(worker) {
                    break 'passes;
                }
            }
            order.clear();
            order.extend(self.scene.overlapping());
            let (total, worst) = self.loss(&order);
            stalled = if total < REAL_GAIN * least { 0 } else { stalled + 1 };
            if total < least {
                least = total;
                best.clear();
                best.extend(self.scene.poses());
            }
            self.raise_weights(&order, worst);
        }
        self.scene.load(&best);
        // A map that there was no time to build counts as overlap, so after a stop nothing can be compared.
        debug_assert!(self.scene.agrees_with_rebuild() || worker.shared().must_stop());
        // Measured afresh, since a depth on the very threshold may read differently from the other side.
        self.scene.overlapping().map(|copy| self.scene.loss_of(copy)).sum()
    }

    pub fn is_overtaken(&self, worker: &Worker) -> bool {
        self.aim
            .as_ref()
            .zip(worker.best())
            .is_some_and(|(aim, best)| best.score <= *aim)
    }

    /// The sum and the largest of the overlaps.
    fn loss(&self, copies: &[usize]) -> (f32, f32) {
        let losses = copies
            .iter()
            .flat_map(|&copy| &self.scene.overlaps[copy])
            .map(|overlap| overlap.loss);
        losses.fold((0.0, 0.0), |(total, worst), loss| (total + loss, worst.max(loss)))
    }

    fn raise_weights(&mut self, copies: &[usize], worst: f32) {
        for &copy in copies {
            for overlap in &self.scene.overlaps[copy] {
                self.weights.raise(
                    copy,
                    overlap.other,
                    (MIN_GROWTH + (MAX_GROWTH - MIN_GROWTH) * overlap.loss / worst) / DECAY,
                );
            }
        }
        self.weights.decay(DECAY);
    }
}
