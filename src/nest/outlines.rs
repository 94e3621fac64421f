//! Outlines at a chosen level of detail.

use std::sync::OnceLock;

use crate::nest::problem::GridProblem;
use crate::nest::shape::{Polygon, simplify_outward};

/// Outlines with no more vertices are used as they are.
const FEW_VERTICES: usize = 20;

/// The job's outlines at one level of detail, each simplified on first use.
pub struct Outlines<'a> {
    pub problem: &'a GridProblem<'a>,
    /// The share of its area that an outline may gain.
    pub share: f64,
    simplified: Vec<OnceLock<Polygon>>,
}

impl<'a> Outlines<'a> {
    pub fn new(problem: &'a GridProblem<'a>, share: f64) -> Self {
        Self {
            problem,
            share,
            simplified: problem.outlines.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    pub fn get(&self, index: usize) -> &Polygon {
        let finest = &self.problem.outlines[index];
        if finest.vertex_count() <= FEW_VERTICES || self.share == 0.0 {
            return finest;
        }
        // A stretch of rim is mostly made of what lies beyond the stock.
        let share = if index < self.problem.shapes.len() {
            self.share
        } else {
            0.25 * self.share
        };
        self.simplified[index].get_or_init(|| simplify_outward(finest, share))
    }
}
