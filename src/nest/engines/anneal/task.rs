//! The thesis fills one fixed container. A job of any other kind is worked on as a series of such tasks.

use super::region::Neighbour;
use super::rotated::{PolygonCache, Rotation};
use super::solution::RotationDomain;
use crate::nest::problem::{Arrangement, GridProblem, Orientation};
use crate::nest::random::Random;
use crate::nest::shape::{Cell, CellBox};
use crate::nest::shared_search::Stop;

/// The time of a move grows with the square of the parts, so more than this are annealed a stretch at a time.
pub const MAX_PARTS: usize = 64;

/// How much of a filled window's length is cut off for the next attempt.
const SHORTENING: f64 = 0.01;

/// In the cost, a part counts this much beside one of the next higher priority.
const PRIORITY_RATIO: f64 = 0.25;

/// A stretch of one sheet's length, and all that stays where it is in it.
pub struct Window {
    pub sheet: usize,
    pub walls: CellBox,
    pub fixtures: Vec<Neighbour>,
    /// About the area that is left for parts, in cells.
    room: f64,
}

impl Window {
    /// `None` if stopped.
    pub fn new(
        problem: &GridProblem,
        arrangement: &Arrangement,
        sheet: usize,
        (left, right): (i32, i32),
        polygons: &mut PolygonCache,
        should_stop: &mut Stop,
    ) -> Option<Self> {
        let container = &problem.containers[arrangement.sheets[sheet]];
        let walls = CellBox {
            min: Cell::new(left, 0),
            max: Cell::new(right, container.size.y),
        };
        let mut room = container.capacity * f64::from(right - left) / f64::from(container.size.x.max(1));
        let mut wanted: Vec<_> = container
            .obstacles
            .iter()
            .map(|obstacle| {
                (
                    Rotation::new(obstacle.pose.orientation, obstacle.pose.tilt),
                    obstacle.pose.position(),
                    obstacle.quality,
                )
            })
            .collect();
        for (copy, pose) in arrangement.placed().filter(|(_, pose)| pose.sheet as usize == sheet) {
            let (position, radius) = (
                Cell::new(pose.x as i32, pose.y as i32),
                radius(problem, pose.orientation),
            );
            if (left - radius..right + radius).contains(&position.x) {
                wanted.push((Rotation::new(pose.orientation, pose.tilt), position, None));
                room -= if walls.holds(position) {
                    problem.type_of(copy).area
                } else {
                    0.0
                };
            }
        }
        let fixture = |(rotation, position, quality)| {
            (!should_stop()).then(|| Neighbour {
                rotated: polygons.rotated(rotation),
                position,
                quality,
            })
        };
        Some(Self {
            sheet,
            walls,
            fixtures: wanted.into_iter().map(fixture).collect::<Option<_>>()?,
            room,
        })
    }
}

/// A copy that a task may place.
pub struct Part {
    pub copy: usize,
    /// What placing it takes off the cost.
    pub weight: f64,
    pub least_quality: Option<u32>,
}

pub struct Task {
    /// The layout without the task's parts.
    pub rest: Arrangement,
    pub window: Window,
    pub parts: Vec<Part>,
    /// One per part.
    pub domains: Vec<RotationDomain>,
    /// Whether the aim is a shorter layout, rather than more parts on the sheet.
    pub shortens: bool,
    /// The share of the budget that it deserves.
    pub share: f64,
}

impl Task {
    /// The next thing to try on the settled layout `base`: to fit copies that are unplaced or on the last sheet into
    /// another sheet, or to shorten the last. `None` if there is none or if stopped.
    pub fn choose(
        problem: &GridProblem,
        base: &Arrangement,
        may_add_sheet: bool,
        polygons: &mut PolygonCache,
        random: &mut Random,
        should_stop: &mut Stop,
    ) -> Option<Self> {
        let mut rest = base.clone();
        let mut guests: Vec<usize> = base.unplaced().collect();
        let (is_complete, sheet_count) = (guests.is_empty(), base.sheets.len());
        let sheet = if is_complete {
            let last = sheet_count.checked_sub(1)?;
            guests = left_to_right(problem, base, last).into_iter().rev().collect();
            if random.chance(0.5) {
                last
            } else {
                random.below(sheet_count)
            }
        } else {
            random.shuffle(&mut guests);
            guests.sort_by_key(|&copy| problem.type_of(copy).priority_level);
            let in_stock = |&container: &usize| {
                base.sheets.iter().filter(|&&used| used == container).count() < problem.containers[container].supply
            };
            let spare: Vec<usize> = (0..problem.containers.len()).filter(in_stock).collect();
            if (may_add_sheet || sheet_count == 0) && !spare.is_empty() {
                rest.sheets.push(random.pick(&spare));
            }
            random.below(rest.sheets.len())
        };
        let size = problem.containers[*rest.sheets.get(sheet)?].size;
        let shortens = is_complete && sheet + 1 == sheet_count;

        let residents = left_to_right(problem, base, sheet);
        let guest_count = if shortens {
            0
        } else {
            guests.len().min(MAX_PARTS - residents.len().min(MAX_PARTS * 3 / 4))
        };
        let count = residents.len().min(MAX_PARTS - guest_count);
        let first = if shortens {
            residents.len() - count
        } else {
            random.below(residents.len() - count + 1)
        };
        let moved = &residents[first..first + count];
        let left = if first == 0 { 0 } else { left_end(problem, base, moved) };
        let reach = moved
            .last()
            .and_then(|&copy| base.poses[copy])
            .map_or(size.x, |pose| problem.reach(pose));
        let right = if shortens || first + count < residents.len() {
            reach.min(size.x)
        } else {
            size.x
        };

        let copies = [moved, &guests[..guest_count]].concat();
        if copies.is_empty() {
            return None;
        }
        for &copy in &copies {
            rest.poses[copy] = None;
        }
        let window = Window::new(problem, &rest, sheet, (left, right), polygons, should_stop)?;
        let mut task = Self {
            parts: weighed(problem, &copies, window.room),
            domains: copies
                .iter()
                .map(|&copy| RotationDomain::new(problem, problem.type_of(copy)))
                .collect(),
            share: if rest.sheets.len() > 1 || (!shortens && copies.len() < problem.copies.len()) {
                0.2
            } else {
                1.0
            },
            rest,
            window,
            shortens,
        };
        if shortens {
            task.shorten(right);
        }
        Some(task)
    }

    /// Moves the right wall to a little before `reach`.
    pub fn shorten(&mut self, reach: i32) {
        let walls = &mut self.window.walls;
        walls.max.x = reach - ((SHORTENING * f64::from(reach - walls.min.x)) as i32).max(1);
    }
}

fn weighed(problem: &GridProblem, copies: &[usize], room: f64) -> Vec<Part> {
    let mut levels: Vec<usize> = copies
        .iter()
        .map(|&copy| problem.type_of(copy).priority_level)
        .collect();
    levels.sort_unstable();
    levels.dedup();
    let room = copies
        .iter()
        .map(|&copy| problem.type_of(copy).area)
        .fold(room.max(1.0), f64::max);
    let part = |&copy: &usize| {
        let part_type = problem.type_of(copy);
        let rank = levels.partition_point(|&level| level < part_type.priority_level);
        let weight = part_type.worth as f64 / room * libm::pow(PRIORITY_RATIO, rank as f64);
        Part {
            copy,
            weight,
            least_quality: part_type.least_quality,
        }
    };
    copies.iter().map(part).collect()
}

/// The copies on a sheet, by how far they reach.
pub fn left_to_right(problem: &GridProblem, arrangement: &Arrangement, sheet: usize) -> Vec<usize> {
    let on_sheet = arrangement.placed().filter(|(_, pose)| pose.sheet as usize == sheet);
    let mut reaches: Vec<(i32, usize)> = on_sheet.map(|(copy, pose)| (problem.reach(pose), copy)).collect();
    reaches.sort_unstable();
    reaches.into_iter().map(|(_, copy)| copy).collect()
}

/// None of the copies lies left of this.
pub fn left_end(problem: &GridProblem, arrangement: &Arrangement, copies: &[usize]) -> i32 {
    let poses = copies.iter().filter_map(|&copy| arrangement.poses[copy]);
    poses
        .map(|pose| pose.x as i32 - radius(problem, pose.orientation))
        .min()
        .unwrap_or(0)
        .max(0)
}

/// No polygon of this orientation reaches farther from its origin, at any tilt.
fn radius(problem: &GridProblem, orientation: Orientation) -> i32 {
    let size = problem.size(orientation);
    (0.5 * libm::hypot(size.x.into(), size.y.into())) as i32 + 4
}
