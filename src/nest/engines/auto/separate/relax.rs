//! Pushes all overlapping pairs apart together, which lets a whole layout settle where single moves jam.

use super::Separator;
use crate::nest::engines::auto::overlap::{Contact, OverlapMeasure};
use crate::nest::problem::Pose;
use crate::nest::shared_search::Worker;

/// Sweeps between two looks at whether the overlap is still falling.
const SWEEPS_PER_REVIEW: usize = 16;

/// Pushing farther than the depth speeds the settling.
const OVERSHOOT: f32 = 1.5;

/// The layout has jammed if a review finds more than this share of the depth that the last one did.
const JAMMED_SHARE: f32 = 0.9;

/// Added to each push, so that the settling ends.
const EXTRA_CELLS: f32 = 4.0;

/// A copy's pending move, and how readily it shifts and turns.
#[derive(Clone, Copy, Default)]
struct Motion {
    step: [f32; 3],
    mobility: [f32; 2],
}

impl Motion {
    fn relief(&self, contact: &Contact) -> f32 {
        contact.normal[0] * self.step[0] + contact.normal[1] * self.step[1] + contact.leverage() * self.step[2]
    }

    fn give(&self, contact: &Contact) -> f32 {
        self.mobility[0] + self.mobility[1] * contact.leverage() * contact.leverage()
    }

    fn push(&mut self, contact: &Contact, impulse: f32) {
        self.step[0] += impulse * self.mobility[0] * contact.normal[0];
        self.step[1] += impulse * self.mobility[0] * contact.normal[1];
        self.step[2] += impulse * self.mobility[1] * contact.leverage();
    }
}

impl<M: OverlapMeasure> Separator<'_, M> {
    /// True once nothing overlaps; false when the layout jams or the budget ends.
    pub fn relax(&mut self, most_sweeps: usize, worker: &mut Worker) -> bool {
        self.weights.reset(self.scene.bodies.len());
        let mut reviewed = f32::MAX;
        for sweep in 0..most_sweeps {
            let mut order: Vec<usize> = self.scene.overlapping().collect();
            if order.is_empty() {
                debug_assert!(self.scene.agrees_with_rebuild() || worker.shared().must_stop());
                return true;
            }
            if sweep % 2 == 1 {
                order.reverse();
            }
            let mut total = 0.0;
            for batch in order.chunks(4) {
                total += batch.iter().map(|&copy| self.push_apart(copy)).sum::<f32>();
                worker.spend(self.scene.problem, 1);
                if worker.is_over() {
                    return false;
                }
            }
            if sweep % SWEEPS_PER_REVIEW == SWEEPS_PER_REVIEW - 1 {
                if total > JAMMED_SHARE * reviewed {
                    break;
                }
                reviewed = total;
            }
        }
        false
    }

    /// Moves a copy and each body that it overlaps out of each other. Returns the depth that there was.
    fn push_apart(&mut self, copy: usize) -> f32 {
        let Some(pose) = self.scene.pose(copy).filter(|_| !self.scene.overlaps[copy].is_empty()) else {
            return 0.0;
        };
        let mut own = self.at_rest(copy);
        let extent = self.scene.measure.lift(&pose);
        self.examine(copy, &pose, extent);
        let mut walls = Vec::new();
        if M::TILTS {
            self.visit_wall_contacts(&pose, extent, self.least_depth, |wall| walls.push(wall));
        }
        let (contacts, sources) = (
            std::mem::take(&mut self.contacts),
            std::mem::take(&mut self.contact_sources),
        );
        let mut first = 0;
        for group in sources.chunk_by(|one, other| one.0 == other.0) {
            let (body, group) = (group[0].0, &contacts[first..first + group.len()]);
            first += group.len();
            let (resting, mut theirs) = (self.scene.bodies[body].pose, self.at_rest(body));
            for contact in group {
                let arm = [contact.arm[0] + pose.x - resting.x, contact.arm[1] + pose.y - resting.y];
                let opposite = Contact {
                    normal: contact.normal.map(|part| -part),
                    arm,
                    ..*contact
                };
                let depth = contact.depth - own.relief(contact) - theirs.relief(&opposite);
                if depth > 0.0 {
                    let impulse = (OVERSHOOT * depth + EXTRA_CELLS) / (own.give(contact) + theirs.give(&opposite));
                    own.push(contact, impulse);
                    theirs.push(&opposite, impulse);
                }
            }
            if body < self.scene.copy_count() {
                self.apply(body, resting, theirs);
            }
        }
        for wall in &walls {
            own.push(wall, (wall.depth - own.relief(wall)).max(0.0) / own.give(wall));
        }
        self.apply(copy, pose, own);
        let depth = contacts.iter().map(|contact| contact.depth).sum();
        (self.contacts, self.contact_sources) = (contacts, sources);
        depth
    }

    fn at_rest(&mut self, body: usize) -> Motion {
        if body >= self.scene.copy_count() {
            return Motion::default();
        }
        let pose = self.scene.bodies[body].pose;
        let (least, most) = self.scene.problem.shapes[pose.orientation.outline()].tilts;
        let turning = if M::TILTS && least < most {
            1.0 / self.radius(&pose).powi(2)
        } else {
            0.0
        };
        Motion {
            mobility: [1.0, turning],
            ..Motion::default()
        }
    }

    fn apply(&mut self, copy: usize, pose: Pose, Motion { step: [x, y, turn], .. }: Motion) {
        if let Some((pose, _)) = self.scene.confined(Pose {
            x: pose.x + x,
            y: pose.y + y,
            tilt: pose.tilt + turn,
            ..pose
        }) {
            self.scene.place(copy, pose);
        }
    }
}
