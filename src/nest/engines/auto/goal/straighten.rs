//! The goal of setting straight each copy that is tilted for no gain.

use std::f32::consts::FRAC_PI_2;

use super::Goal;
use crate::nest::engines::auto::overlap::OverlapMeasure;
use crate::nest::engines::auto::separate::{Neighbourhood, Separator};
use crate::nest::problem::{GridProblem, Orientation, Pose};
use crate::nest::shared_search::Worker;

/// Moves that one copy gets to find a straight place near its own, and then anywhere.
const NEAR_TRIES: usize = 2;
const FAR_TRIES: usize = 3;

/// Passes without a gain before the attempt to set all straight at once is given up.
const PATIENCE: usize = 40;

/// Keeps the best layout's sheets, length and breadth.
pub struct Straighten;

impl Goal for Straighten {
    fn until(&self) -> f64 {
        1.0
    }

    fn pursue<M: OverlapMeasure>(self, separator: &mut Separator<M>, worker: &mut Worker) {
        let problem = separator.scene.problem;
        let Some(best) = worker.best().cloned() else { return };
        separator.holds_straight = true;
        separator.scene.set_sheets(&best.arrangement.sheets, Some(&best.score));
        let is_whole = separator.scene.load(&best.arrangement.poses).is_empty();
        // A tilted outline is kept a cell from the walls, which can push it into a neighbour.
        if !is_whole || !separator.relax(PATIENCE, worker) {
            return;
        }
        // Each copy that is set straight may make room for another.
        while straighten_each(separator, worker) {
            worker.offer(problem, separator.scene.arrangement());
        }
        let straight: Vec<Option<Pose>> = separator
            .scene
            .poses()
            .map(|pose| pose.map(|pose| straightened(problem, pose)))
            .collect();
        let is_whole = separator.scene.load(&straight).is_empty();
        if is_whole && !worker.is_over() && separator.separate(PATIENCE, Neighbourhood::Anywhere, worker) == 0.0 {
            worker.offer(problem, separator.scene.arrangement());
        }
    }
}

/// Moves nothing but the copy in hand. True if some copy was set straight.
fn straighten_each<M: OverlapMeasure>(separator: &mut Separator<M>, worker: &mut Worker) -> bool {
    let mut has_gained = false;
    for copy in 0..separator.scene.copy_count() {
        let Some(tilted) = separator.scene.pose(copy) else {
            continue;
        };
        if tilted.tilt == 0.0 || worker.is_over() {
            continue;
        }
        let Some((straight, _)) = separator.scene.confined(straightened(separator.scene.problem, tilted)) else {
            continue;
        };
        separator.scene.place(copy, straight);
        if separator.free(copy, Neighbourhood::Local, NEAR_TRIES, worker)
            || separator.free(copy, Neighbourhood::Anywhere, FAR_TRIES, worker)
        {
            has_gained = true;
            continue;
        }
        separator.scene.place(copy, tilted);
        // A depth on the very threshold may read differently when measured from this side.
        if !separator.scene.overlaps[copy].is_empty() {
            return false;
        }
    }
    has_gained
}

/// At the nearest quarter turn, if the part turns freely.
fn straightened(problem: &GridProblem, pose: Pose) -> Pose {
    let (outline, turns) = (pose.orientation.outline(), pose.orientation.turns());
    let is_free = problem.shapes[outline].tilts.1 == f32::MAX;
    let quarters = if is_free {
        (pose.tilt / FRAC_PI_2).round().rem_euclid(4.0) as u32
    } else {
        0
    };
    Pose {
        orientation: Orientation::new(outline, turns + quarters),
        tilt: 0.0,
        ..pose
    }
}
