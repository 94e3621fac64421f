//! Refines a pose without turning it: each overlap met becomes a half-plane, and the copy jumps to the cheapest
//! corner that those half-planes and the walls make.

use super::Separator;
use super::mover::Rated;
use crate::nest::engines::auto::overlap::{Extent, OverlapMeasure, TOUCHING_DEPTH, greater, lesser};
use crate::nest::problem::Pose;

const MAX_PLANES: usize = 8;

/// More gain less than the time they take.
const STEPS: usize = 3;

/// The cosine of about 0.8 degrees: normals nearer than this belong to one side.
const SAME_DIRECTION: f32 = 0.9999;

/// A wall makes corners when it is within this share of the reach.
const WALL_RANGE: f32 = 0.025;

/// Slight, so that it only settles ties for the nearer corner.
const DISTANCE_PRICE: f32 = 2e-4;

/// Lines that are more nearly parallel meet too far away to matter.
const MIN_CORNER_SINE: f32 = 1e-3;

/// A jump reaches as far as the copy is wide, and for a thin one this share of its length.
const THIN_PART_REACH: f32 = 0.3;

/// Half-planes over a shift from the starting pose, one to a lane. Each is violated by `offset - normal · shift`.
#[derive(Default)]
struct Planes {
    normal_x: [f32; MAX_PLANES],
    normal_y: [f32; MAX_PLANES],
    offset: [f32; MAX_PLANES],
    weight: [f32; MAX_PLANES],
    bodies: [usize; MAX_PLANES],
    count: usize,
}

impl Planes {
    /// Keeps the newest plane of each body. True if it says something new.
    #[inline(always)]
    fn note(&mut self, body: usize, [x, y, offset]: [f32; 3], weight: f32) -> bool {
        let lane = self.bodies[..self.count]
            .iter()
            .position(|&held| held == body)
            .unwrap_or(self.count);
        if lane == MAX_PLANES {
            return false;
        }
        let is_new = self.normal_x[lane] * x + self.normal_y[lane] * y < SAME_DIRECTION
            || (self.offset[lane] - offset).abs() > 1.0;
        (self.normal_x[lane], self.normal_y[lane], self.offset[lane]) = (x, y, offset);
        (self.weight[lane], self.bodies[lane], self.count) = (weight, body, self.count.max(lane + 1));
        is_new
    }

    #[inline(always)]
    fn cost(&self, [x, y]: [f32; 2], least_depth: f32) -> f32 {
        let costs: [f32; MAX_PLANES] = std::array::from_fn(|lane| {
            let depth = self.offset[lane] - self.normal_x[lane] * x - self.normal_y[lane] * y;
            let cost = self.weight[lane] * (depth + least_depth).abs().sqrt();
            if depth > TOUCHING_DEPTH { cost } else { 0.0 }
        });
        let half: [f32; 4] = std::array::from_fn(|lane| costs[lane] + costs[lane + 4]);
        (half[0] + half[2]) + (half[1] + half[3])
    }

    /// The cheapest corner or foot of a perpendicular within `room`, and no farther than `reach` from `at`.
    #[inline(always)]
    fn best_corner(&self, at: [f32; 2], room: Extent, reach: f32, least_depth: f32) -> [f32; 2] {
        let mut lines = [[0.0; 3]; MAX_PLANES + 2];
        let mut count = self.count;
        for (lane, line) in lines.iter_mut().enumerate().take(count) {
            *line = [self.normal_x[lane], self.normal_y[lane], self.offset[lane]];
        }
        for (axis, low, high) in [(0, room.left, room.right), (1, room.bottom, room.top)] {
            let wall = if at[axis] - low < high - at[axis] { low } else { high };
            if (at[axis] - wall).abs() < WALL_RANGE * reach {
                lines[count] = [1.0 - axis as f32, axis as f32, wall];
                count += 1;
            }
        }

        let distance_price = DISTANCE_PRICE * self.weight[0] / least_depth.sqrt();
        let mut best = (f32::MAX, at);
        let mut consider = |x: f32, y: f32| {
            let point = [
                greater(lesser(x, room.right), room.left),
                greater(lesser(y, room.top), room.bottom),
            ];
            let distance = (point[0] - at[0]).abs() + (point[1] - at[1]).abs();
            let cost = self.cost(point, least_depth) + distance * distance_price;
            best = std::hint::select_unpredictable((distance <= reach) & (cost < best.0), (cost, point), best);
        };
        for (index, &[x, y, offset]) in lines[..count].iter().enumerate() {
            let depth = offset - x * at[0] - y * at[1];
            if index < self.count && depth > TOUCHING_DEPTH {
                consider(at[0] + depth * x, at[1] + depth * y);
            }
            for &[other_x, other_y, other_offset] in &lines[..index] {
                let determinant = x * other_y - y * other_x;
                if determinant.abs() > MIN_CORNER_SINE {
                    consider(
                        (offset * other_y - y * other_offset) / determinant,
                        (x * other_offset - offset * other_x) / determinant,
                    );
                }
            }
        }
        best.1
    }
}

impl<M: OverlapMeasure> Separator<'_, M> {
    #[inline(always)]
    pub(super) fn descend_by_corners(&mut self, copy: usize, start: Pose) -> Rated {
        let mut best = Rated {
            cost: f32::MAX,
            pose: start,
        };
        let mut planes = Planes::default();
        let mut shift = [0.0; 2];
        for step in 0..=STEPS {
            let Some((pose, extent)) = self.scene.confined(Pose {
                x: start.x + shift[0],
                y: start.y + shift[1],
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
            let at = [pose.x - start.x, pose.y - start.y];
            let mut has_news = false;
            for (contact, &(body, weight)) in self.contacts.iter().zip(&self.contact_sources) {
                let [x, y] = contact.normal;
                has_news |= planes.note(
                    body,
                    [x, y, contact.depth + x * at[0] + y * at[1]],
                    weight * contact.breadth.sqrt(),
                );
            }
            if !has_news {
                break;
            }
            let sheet = &self.scene.sheets[start.sheet as usize];
            let room = Extent {
                left: -extent.left - start.x,
                right: sheet.length - extent.right - start.x,
                bottom: -extent.bottom - start.y,
                top: sheet.height - extent.top - start.y,
            };
            let (width, height) = (extent.right - extent.left, extent.top - extent.bottom);
            shift = planes.best_corner(
                at,
                room,
                greater(lesser(width, height), THIN_PART_REACH * greater(width, height)),
                self.least_depth,
            );
            if (shift[0] - at[0]).abs() + (shift[1] - at[1]).abs() < 0.5 {
                break;
            }
        }
        best
    }
}
