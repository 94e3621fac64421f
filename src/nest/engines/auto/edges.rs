//! More copies for a sheet that a lattice covers: the search runs on one window at a time, and all else stays fixed.
//!
//! A lattice leaves its waste along the walls and where two blocks meet, so windows lie mostly along the walls.

use super::goal::Pack;
use super::team::Team;
use super::tools::{Detail, Measuring, SECONDS_PER_ITERATION};
use crate::nest::problem::{Arrangement, Container, GridProblem, Obstacle, Pattern, Pose};
use crate::nest::random::Random;
use crate::nest::shape::{Cell, CellBox};
use crate::nest::shared_search::Incumbent;

/// A window's depth and length, in sides of the square that has the area of a typical copy.
const DEPTHS: (f32, f32) = (1.5, 3.5);
const LENGTHS: (f32, f32) = (6.0, 24.0);

/// Of the windows, those that lie along a wall. The others may find a seam or a flaw.
const WALL_SHARE: f32 = 0.8;

/// The moves that one window gets.
const WINDOW_ITERATIONS: f64 = 3000.0;

/// Copies of each part type that a window may add.
const GUESTS: usize = 3;

/// The copies within a box, which may move, and a container for them that has the others as obstacles.
struct Window {
    area: CellBox,
    /// Indices into the pattern's poses.
    members: Vec<usize>,
    /// Those poses, from the window's corner.
    start: Pattern,
    container: Container,
}

pub fn fill(team: &mut Team, problem: &GridProblem, laid: &Incumbent, until: f64) -> Arrangement {
    let Some(mut pattern) = problem.patterns(&laid.arrangement).pop() else {
        return laid.arrangement.clone();
    };
    let (tools, totals) = (team.tools, problem.counts());
    let measuring = Measuring {
        detail: Detail::Fine,
        tilts: problem.may_tilt(),
    };
    while team.leader.progress() < until && pattern.poses.len() < problem.copies.len() {
        let mut spare: Vec<usize> = totals
            .iter()
            .zip(pattern.counts(totals.len()))
            .map(|(total, used)| total - used)
            .collect();
        let bounds: Vec<CellBox> = pattern
            .poses
            .iter()
            .map(|&(_, pose)| problem.posed_bounds(pose))
            .collect();
        let (mut windows, mut problems): (Vec<Window>, _) = (Vec::new(), Vec::new());
        for _ in 0..4 * team.threads {
            let area = some_area(problem, &pattern, &mut team.random);
            if windows.len() == team.threads || windows.iter().any(|other| other.area.meets(area)) {
                continue;
            }
            let window = Window::new(problem, &pattern, &bounds, area);
            let mut counts = window.start.counts(totals.len());
            for (count, spare) in counts.iter_mut().zip(&mut spare) {
                let guests = GUESTS.min(*spare);
                *count += guests;
                *spare -= guests;
            }
            problems.push(problem.with(&counts, vec![window.container.clone()]));
            windows.push(window);
        }
        let end = until.min(team.leader.progress() + WINDOW_ITERATIONS * SECONDS_PER_ITERATION / team.seconds);
        let found = team.search_each(&problems, end, |index, worker, random| {
            worker.begin_from(&problems[index], problems[index].arrangement([&windows[index].start]));
            tools.pursue(&problems[index], measuring, Pack { until: 1.0 }, worker, random);
        });
        let mut is_replaced = vec![false; pattern.poses.len()];
        let mut added = Vec::new();
        for ((window, inner), best) in windows.iter().zip(&problems).zip(found) {
            let Some(best) = best.filter(|best| !best.is_start) else {
                continue;
            };
            for &member in &window.members {
                is_replaced[member] = true;
            }
            added.extend(
                best.arrangement
                    .placed()
                    .map(|(copy, pose)| (inner.copies[copy], shifted(pose, window.area.min, 1.0))),
            );
        }
        let kept = pattern
            .poses
            .iter()
            .zip(is_replaced)
            .filter(|(_, is_replaced)| !is_replaced);
        pattern.poses = kept.map(|(&posed, _)| posed).chain(added).collect();
    }
    problem.arrangement([&pattern])
}

fn some_area(problem: &GridProblem, pattern: &Pattern, random: &mut Random) -> CellBox {
    let size = problem.containers[pattern.container].size;
    let counts = pattern.counts(problem.part_types.len());
    let typical = (problem.area_of(&counts) / pattern.poses.len().max(1) as f64).sqrt() as f32;
    let depth = (typical * random.between(DEPTHS.0, DEPTHS.1)) as i32;
    let length = (typical * random.between(LENGTHS.0, LENGTHS.1)) as i32;
    let is_along_x = random.chance(0.5);
    let extent = if is_along_x {
        Cell::new(length, depth)
    } else {
        Cell::new(depth, length)
    };
    let room = Cell::new((size.x - extent.x).max(0), (size.y - extent.y).max(0));
    // Some fall past a corner, and are pushed back into it.
    let mut somewhere = |room: i32| ((random.between(-0.1, 1.1) * room as f32) as i32).clamp(0, room);
    let mut min = Cell::new(somewhere(room.x), somewhere(room.y));
    if random.chance(WALL_SHARE) {
        let far = i32::from(random.chance(0.5));
        if is_along_x {
            min.y = far * room.y;
        } else {
            min.x = far * room.x;
        }
    }
    CellBox {
        min,
        max: Cell::new(size.x.min(min.x + extent.x), size.y.min(min.y + extent.y)),
    }
}

impl Window {
    /// `bounds` are those of the pattern's poses.
    fn new(problem: &GridProblem, pattern: &Pattern, bounds: &[CellBox], area: CellBox) -> Self {
        let sheet = &problem.containers[pattern.container];
        let (mut members, mut poses, mut obstacles) = (Vec::new(), Vec::new(), Vec::new());
        for obstacle in sheet
            .obstacles
            .iter()
            .filter(|obstacle| problem.posed_bounds(obstacle.pose).meets(area))
        {
            obstacles.push(Obstacle {
                pose: shifted(obstacle.pose, area.min, -1.0),
                ..*obstacle
            });
        }
        for (index, (&(part_type, pose), own)) in pattern.poses.iter().zip(bounds).enumerate() {
            let pose = shifted(pose, area.min, -1.0);
            if area.holds(own.min) && area.holds(own.max) {
                members.push(index);
                poses.push((part_type, pose));
            } else if own.meets(area) {
                obstacles.push(Obstacle { pose, quality: None });
            }
        }
        let size = Cell::new(area.width(), area.height());
        let capacity = f64::from(size.x) * f64::from(size.y);
        let container = Container {
            size,
            obstacles,
            capacity,
            supply: 1,
            fixed: None,
            ..*sheet
        };
        Self {
            area,
            members,
            start: Pattern { container: 0, poses },
            container,
        }
    }
}

fn shifted(pose: Pose, by: Cell, sign: f32) -> Pose {
    Pose {
        x: pose.x + sign * by.x as f32,
        y: pose.y + sign * by.y as f32,
        ..pose
    }
}
