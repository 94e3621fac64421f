//! What is learnt about the outlines, which all threads and all problems on those outlines share.

use std::sync::OnceLock;

use super::goal::Goal;
use super::overlap::{MapMeasure, MapStore, PieceMeasure, PieceStore};
use super::plan::Plan;
use super::separate::Separator;
use crate::nest::construct::Stamps;
use crate::nest::outlines::Outlines;
use crate::nest::problem::GridProblem;
use crate::nest::random::Random;
use crate::nest::shared_search::Worker;

/// About how long one iteration takes, which is one move of one part.
pub const SECONDS_PER_ITERATION: f64 = 6e-6;

/// What is valid on coarse outlines is valid on fine ones, but not the other way round.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    Coarse,
    Fine,
}

/// How overlap is measured.
#[derive(Clone, Copy)]
pub struct Measuring {
    pub detail: Detail,
    /// Whether poses may be tilted, which only convex pieces can measure.
    pub tilts: bool,
}

pub struct Tools<'a> {
    plan: Plan<'a>,
    pub stamps: Stamps<'a>,
    /// One for each detail.
    maps: [OnceLock<MapStore<'a>>; 2],
    pieces: [OnceLock<PieceStore<'a>>; 2],
}

impl<'a> Tools<'a> {
    /// `seconds` is the processor time of all threads together.
    pub fn new(problem: &'a GridProblem<'a>, seconds: f64) -> Self {
        let plan = Plan::new(problem, seconds);
        Self {
            stamps: Stamps::new(plan.coarse.clone()),
            plan,
            maps: Default::default(),
            pieces: Default::default(),
        }
    }

    /// Whether untilted poses are measured by penetration maps, and so several times faster.
    pub fn has_maps(&self) -> bool {
        self.plan.map_side.is_some()
    }

    pub fn fine_outlines(&self) -> &Outlines<'a> {
        &self.plan.fine
    }

    pub fn pursue(
        &self,
        problem: &GridProblem,
        measuring: Measuring,
        goal: impl Goal,
        worker: &mut Worker,
        random: &mut Random,
    ) {
        let until = goal.until();
        if worker.progress() >= until {
            return;
        }
        let outlines = if measuring.detail == Detail::Fine {
            &self.plan.fine
        } else {
            &self.plan.coarse
        };
        match self.plan.map_side {
            Some(side) if !measuring.tilts => {
                let store = self.maps[measuring.detail as usize].get_or_init(|| MapStore::new(outlines.clone(), side));
                goal.pursue(
                    &mut Separator::new(problem, MapMeasure::new(store, worker.shared()), random, until),
                    worker,
                );
            }
            _ => {
                let store = self.pieces[measuring.detail as usize].get_or_init(|| PieceStore::new(outlines.clone()));
                goal.pursue(
                    &mut Separator::new(problem, PieceMeasure::new(store), random, until),
                    worker,
                );
            }
        }
    }
}
