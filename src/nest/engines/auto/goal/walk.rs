//! Annealing over layouts that still overlap: shake one, separate it, and keep the result by the Metropolis rule.

use crate::nest::engines::auto::overlap::OverlapMeasure;
use crate::nest::engines::auto::separate::{Neighbourhood, Separator};
use crate::nest::problem::Pose;
use crate::nest::shared_search::Worker;

/// Temperatures, as a share of the present loss.
const HOTTEST: f32 = 0.45;
const COLDEST: f32 = 0.12;

/// Draws of a pair, so that a job in which no pair can swap still goes on.
const SHAKE_DRAWS: usize = 50;

/// The first so many accept only copies of different parts.
const UNLIKE_PAIR_DRAWS: usize = 30;

pub struct Walk {
    loss: f32,
    poses: Vec<Option<Pose>>,
}

impl Walk {
    /// Starts from the scene's state, whose loss is `loss`.
    pub fn new<M: OverlapMeasure>(separator: &Separator<M>, loss: f32) -> Self {
        Self {
            loss,
            poses: separator.scene.poses().collect(),
        }
    }

    /// The scene must have the walk's sheets. True if it is left without overlap. `heat` falls from 1 to 0.
    pub fn step<M: OverlapMeasure>(
        &mut self,
        separator: &mut Separator<M>,
        worker: &mut Worker,
        patience: usize,
        heat: f32,
    ) -> bool {
        self.load(separator);
        shake(separator);
        self.settle(separator, worker, patience, heat)
    }

    /// Puts the walk's state in the scene, for a change of the caller's own.
    pub fn load<M: OverlapMeasure>(&self, separator: &mut Separator<M>) {
        separator.scene.load(&self.poses);
    }

    /// Separates the changed scene, and may take it for the walk's state. True if it is left without overlap.
    pub fn settle<M: OverlapMeasure>(
        &mut self,
        separator: &mut Separator<M>,
        worker: &mut Worker,
        patience: usize,
        heat: f32,
    ) -> bool {
        let loss = separator.separate(patience, Neighbourhood::Anywhere, worker);
        let temperature = COLDEST + (HOTTEST - COLDEST) * heat;
        if loss <= self.loss * (1.0 + temperature * separator.random.exponential()) {
            *self = Self::new(separator, loss);
        }
        loss == 0.0
    }
}

/// Swaps two large copies, which single moves would never do. Two of one part type get a new orientation instead.
fn shake<M: OverlapMeasure>(separator: &mut Separator<M>) {
    let Separator { scene, random, .. } = separator;
    for attempt in 0..SHAKE_DRAWS {
        let mut large = || {
            let drawn = [(); 3].map(|()| random.below(scene.copy_count()));
            drawn
                .into_iter()
                .max_by_key(|&copy| scene.problem.type_of(copy).worth)
                .and_then(|copy| Some((copy, scene.pose(copy)?)))
        };
        let (Some((first, mut first_pose)), Some((second, second_pose))) = (large(), large()) else {
            continue;
        };
        if scene.problem.copies[first] == scene.problem.copies[second] {
            if attempt < UNLIKE_PAIR_DRAWS {
                continue;
            }
            first_pose.orientation = random.pick(&scene.problem.type_of(first).orientations);
        }
        let mut moved = |own: Pose, to: Pose| {
            scene.confined(Pose {
                orientation: own.orientation,
                tilt: own.tilt,
                ..to
            })
        };
        if let (Some((first_pose, _)), Some((second_pose, _))) =
            (moved(first_pose, second_pose), moved(second_pose, first_pose))
        {
            scene.place(first, first_pose);
            scene.place(second, second_pose);
            return;
        }
    }
}
