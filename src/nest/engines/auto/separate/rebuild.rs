//! For debug assertions: the scene's lists of overlaps, measured again without its index or its history.

use super::Scene;
use crate::nest::engines::auto::overlap::{Extent, OverlapMeasure};
use crate::nest::problem::Pose;

/// Comparing every pair of more bodies would take longer than the search.
const MAX_BODIES: usize = 150;

/// Losses are products of three f32, taken in either order.
const ROUNDING: f32 = 1e-5;

impl<M: OverlapMeasure> Scene<'_, M> {
    /// Whether every pair is listed with the loss that it has now. A depth on the threshold of touching may read
    /// differently from its two sides, so either reading passes.
    pub fn agrees_with_rebuild(&mut self) -> bool {
        if self.bodies.len() > MAX_BODIES {
            return true;
        }
        let mut placed = Vec::new();
        for body in 0..self.bodies.len() {
            match self.pose(body) {
                Some(pose) => placed.push((body, pose, self.measure.lift(&pose))),
                None if self.overlaps[body].is_empty() => {}
                None => return false,
            }
        }
        let copy_count = self.copy_count();
        for &(copy, pose, extent) in placed.iter().filter(|(body, ..)| *body < copy_count) {
            let mut listed_count = 0;
            for &(other, resting, other_extent) in &placed {
                let listed = self.overlaps[copy]
                    .iter()
                    .find(|overlap| overlap.other == other)
                    .map(|overlap| overlap.loss);
                let may_overlap = self.bars(other, copy) && boxes_meet((pose, extent), (resting, other_extent));
                if !may_overlap && listed.is_none() {
                    continue;
                }
                listed_count += usize::from(listed.is_some());
                let listed = listed.unwrap_or(0.0);
                let agrees = |loss: f32| (loss - listed).abs() <= ROUNDING * loss;
                if !(agrees(self.fresh_loss(copy, other)) || other < copy_count && agrees(self.fresh_loss(other, copy)))
                {
                    return false;
                }
            }
            if listed_count != self.overlaps[copy].len() {
                return false;
            }
        }
        true
    }

    fn fresh_loss(&mut self, lifted: usize, resting: usize) -> f32 {
        let (own, theirs) = (self.bodies[lifted], self.bodies[resting]);
        if own.pose.sheet != theirs.pose.sheet {
            return 0.0;
        }
        self.measure.lift(&own.pose);
        self.measure.overlap(&own.pose, resting, &theirs.pose) * own.size * theirs.size
    }
}

fn boxes_meet((first, one): (Pose, Extent), (second, other): (Pose, Extent)) -> bool {
    first.sheet == second.sheet
        && first.x + one.left <= second.x + other.right
        && second.x + other.left <= first.x + one.right
        && first.y + one.bottom <= second.y + other.top
        && second.y + other.bottom <= first.y + one.top
}
