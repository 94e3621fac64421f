//! Refines a pose by shifting and turning it at once.
//!
//! Each contact met becomes a linear constraint on (x, y, turn). Reweighted least squares then finds the step that
//! satisfies the constraints that matter most. A turn is measured along the arc at the copy's radius.

use super::Separator;
use super::mover::Rated;
use crate::nest::engines::auto::overlap::{Contact, Extent, OverlapMeasure, greater, lesser};
use crate::nest::problem::Pose;

const MAX_CONSTRAINTS: usize = 32;

/// Radians; beyond this a turn is no longer nearly linear.
const LONGEST_TURN: f32 = 0.35;

/// More gain less than the time they take.
const STEPS: usize = 3;

const REWEIGHTINGS: usize = 4;

/// Keeps a step short in directions that no constraint holds.
const DAMPING: f64 = 1e-3;

/// Beside the heaviest contact.
const WALL_WEIGHT: f32 = 4.0;

/// In cells: far less than rounding a pose to the grid changes.
const SOLVED_DEPTH: f32 = 0.2;

/// In cells. A shorter one would round to the same pose.
const SHORTEST_STRIDE: f32 = 0.4;

/// Walls within this share of the copy's radius constrain it.
const WALL_RANGE: f32 = 0.1;

/// Violated by `offset - gradient · step`, with the step taken from the starting pose.
#[derive(Clone, Copy, Default)]
struct Constraint {
    gradient: [f32; 3],
    offset: f32,
    weight: f32,
}

struct Model {
    constraints: [Constraint; MAX_CONSTRAINTS],
    /// A hash of each constraint's body and feature; a rare clash only costs a constraint.
    keys: [u32; MAX_CONSTRAINTS],
    count: usize,
    /// The inverse of the copy's radius, or zero if it may not turn.
    turn_scale: f32,
}

impl Model {
    /// Replaces the older constraint of the same body and feature, or when full some lighter one.
    #[inline(always)]
    fn note(&mut self, body: u32, contact: &Contact, weight: f32, at: [f32; 3]) {
        let key = (body.wrapping_mul(0x9e37_79b1) ^ contact.feature) | 1 << 31;
        let gradient = [
            contact.normal[0],
            contact.normal[1],
            contact.leverage() * self.turn_scale,
        ];
        let matches = (0..MAX_CONSTRAINTS).fold(0u32, |mask, slot| mask | u32::from(self.keys[slot] == key) << slot);
        let mut slot = (matches.trailing_zeros() as usize).min(self.count);
        if slot == MAX_CONSTRAINTS {
            slot = key as usize % (MAX_CONSTRAINTS - 1);
            if self.constraints[slot].weight > weight {
                return;
            }
        }
        self.keys[slot] = key;
        self.constraints[slot] = Constraint {
            gradient,
            offset: contact.depth + dot(gradient, at),
            weight,
        };
        self.count = self.count.max(slot + 1);
    }

    #[inline(always)]
    fn solve(&self, mut at: [f32; 3], least_depth: f32) -> [f32; 3] {
        for _ in 0..REWEIGHTINGS {
            let mut matrix = [[0.0f64; 3]; 3];
            let mut pull = [0.0f64; 3];
            let mut deepest = 0.0;
            for constraint in &self.constraints[..self.count] {
                let depth = constraint.offset - dot(constraint.gradient, at);
                if depth > -1.0 {
                    deepest = greater(deepest, depth);
                    let stiffness = f64::from(constraint.weight / (depth.abs() + least_depth));
                    let gradient = constraint.gradient.map(f64::from);
                    for row in 0..3 {
                        pull[row] += stiffness * gradient[row] * f64::from(depth);
                        for column in 0..3 {
                            matrix[row][column] += stiffness * gradient[row] * gradient[column];
                        }
                    }
                }
            }
            if deepest < SOLVED_DEPTH {
                break;
            }
            let damping = DAMPING * (matrix[0][0] + matrix[1][1]);
            for (axis, row) in matrix.iter_mut().enumerate() {
                row[axis] += damping;
            }
            let step = solve_symmetric(matrix, pull);
            for axis in 0..3 {
                at[axis] += step[axis] as f32;
            }
        }
        at
    }
}

impl<M: OverlapMeasure> Separator<'_, M> {
    #[inline(always)]
    pub(super) fn descend_turning(&mut self, copy: usize, start: Pose) -> Rated {
        let mut best = Rated {
            cost: f32::MAX,
            pose: start,
        };
        let tilts = self.scene.problem.shapes[start.orientation.outline()].tilts;
        let (least_tilt, most_tilt) = if self.holds_straight { (0.0, 0.0) } else { tilts };
        let radius = self.radius(&start);
        let mut model = Model {
            constraints: [Constraint::default(); MAX_CONSTRAINTS],
            keys: [0; MAX_CONSTRAINTS],
            count: 0,
            turn_scale: if least_tilt < most_tilt { 1.0 / radius } else { 0.0 },
        };
        let mut target = [0.0; 3];
        for step in 0..=STEPS {
            let tilt = (start.tilt + target[2] / radius).clamp(least_tilt, most_tilt);
            let Some((pose, extent)) = self.scene.confined(Pose {
                x: start.x + target[0],
                y: start.y + target[1],
                tilt,
                ..start
            }) else {
                break;
            };
            let cost = self.examine(copy, &pose, extent);
            if cost < best.cost {
                best = Rated { cost, pose };
            }
            if cost == 0.0 || step == STEPS {
                break;
            }
            let at = [pose.x - start.x, pose.y - start.y, (tilt - start.tilt) * radius];
            let mut heaviest = 0.0;
            for (contact, &(body, weight)) in self.contacts.iter().zip(&self.contact_sources) {
                model.note(body as u32, contact, weight * contact.breadth, at);
                heaviest = greater(heaviest, weight * contact.breadth);
            }
            self.visit_wall_contacts(&pose, extent, WALL_RANGE * radius, |wall| {
                model.note(u32::MAX, &wall, WALL_WEIGHT * heaviest, at)
            });
            if tilt == least_tilt || tilt == most_tilt {
                model.turn_scale = 0.0;
                for held in &mut model.constraints {
                    (held.offset, held.gradient[2]) = (held.offset - held.gradient[2] * at[2], 0.0);
                }
            }
            let solved = model.solve(at, self.least_depth);
            let stride = [0, 1, 2].map(|axis| solved[axis] - at[axis]);
            let excess = greater(
                (stride[0].abs() + stride[1].abs()) / radius,
                stride[2].abs() / (LONGEST_TURN * radius),
            );
            if excess.is_nan() || excess * radius < SHORTEST_STRIDE {
                break;
            }
            target = [0, 1, 2].map(|axis| at[axis] + stride[axis] * lesser(1.0, 1.0 / excess));
        }
        best
    }

    /// About the mean distance from a copy's origin to its outline.
    #[inline(always)]
    pub(super) fn radius(&mut self, pose: &Pose) -> f32 {
        let extent = self.scene.measure.lift(pose);
        0.25 * (extent.right - extent.left + extent.top - extent.bottom)
    }

    /// The two hull corners of the lifted pose that are nearest each wall within `range`, with negative depths.
    #[inline(always)]
    pub(super) fn visit_wall_contacts(&self, pose: &Pose, extent: Extent, range: f32, mut visit: impl FnMut(Contact)) {
        let sheet = &self.scene.sheets[pose.sheet as usize];
        let walls = [
            ([1.0, 0.0], pose.x, extent.left),
            ([-1.0, 0.0], sheet.length - pose.x, -extent.right),
            ([0.0, 1.0], pose.y, extent.bottom),
            ([0.0, -1.0], sheet.height - pose.y, -extent.top),
        ];
        for (wall, (normal, to_origin, to_edge)) in walls.into_iter().enumerate() {
            if to_origin + to_edge < range {
                let mut nearest = [Contact {
                    depth: -4.0 * range,
                    normal,
                    ..Contact::default()
                }; 2];
                for arm in self.scene.measure.hull() {
                    let contact = Contact {
                        depth: -to_origin - arm[0] * normal[0] - arm[1] * normal[1],
                        arm,
                        ..nearest[0]
                    };
                    if contact.depth > nearest[1].depth {
                        nearest = if contact.depth > nearest[0].depth {
                            [contact, nearest[0]]
                        } else {
                            [nearest[0], contact]
                        };
                    }
                }
                for (contact, feature) in nearest.into_iter().zip(2 * wall as u32..) {
                    visit(Contact { feature, ..contact });
                }
            }
        }
    }
}

#[inline(always)]
fn dot(first: [f32; 3], second: [f32; 3]) -> f32 {
    first[0] * second[0] + first[1] * second[1] + first[2] * second[2]
}

/// By Cramer's rule; the damping keeps the matrix far from singular.
#[inline(always)]
fn solve_symmetric(rows: [[f64; 3]; 3], right: [f64; 3]) -> [f64; 3] {
    let cross = |first: [f64; 3], second: [f64; 3]| {
        [0, 1, 2]
            .map(|axis| first[(axis + 1) % 3] * second[(axis + 2) % 3] - first[(axis + 2) % 3] * second[(axis + 1) % 3])
    };
    let inner = |first: [f64; 3], second: [f64; 3]| first[0] * second[0] + first[1] * second[1] + first[2] * second[2];
    let cofactors = [
        cross(rows[1], rows[2]),
        cross(rows[2], rows[0]),
        cross(rows[0], rows[1]),
    ];
    let inverse = 1.0 / inner(rows[0], cofactors[0]);
    cofactors.map(|cofactor| inner(cofactor, right) * inverse)
}
