//! A layout on the grid: how it ranks, and what it means in millimetres.

use super::{GridProblem, Orientation};
use crate::geometry::Point;
use crate::model::{Layout, PlacedCopy, Problem, SheetLayout, UnplacedCopies};
use crate::nest::shape::Cell;

/// Where one copy lies: its orientation, tilted about its origin, which is moved to a whole cell.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pose {
    pub sheet: u32,
    pub orientation: Orientation,
    pub x: f32,
    pub y: f32,
    /// Radians counter-clockwise. An outline has no slack where it meets its box, so a tilted one must be kept one
    /// more cell from everything.
    pub tilt: f32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Arrangement {
    /// The container of each sheet.
    pub sheets: Vec<usize>,
    /// One per copy; `None` is unplaced.
    pub poses: Vec<Option<Pose>>,
}

/// The aims in their order. Less is better.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    /// Unplaced area at each level of priority.
    pub missing: Vec<u64>,
    pub cost: u64,
    pub sheet_count: usize,
    /// How far the parts on the last sheet reach, in cells.
    pub length: i32,
    /// The same, along y.
    pub breadth: i32,
    /// The copies that do not lie straight.
    pub tilted: usize,
}

impl Score {
    /// What is only just as good as this by the aims up to the length.
    pub fn by_length(&self) -> Self {
        Self {
            breadth: i32::MAX,
            tilted: usize::MAX,
            ..self.clone()
        }
    }
    pub fn is_complete(&self) -> bool {
        self.missing.iter().all(|&area| area == 0)
    }
}

impl Pose {
    pub fn position(&self) -> Cell {
        Cell::new(self.x as i32, self.y as i32)
    }
}

impl Arrangement {
    /// With only the sheets that have fixed copies.
    pub fn empty(problem: &GridProblem) -> Self {
        Self {
            sheets: problem.fixed_sheets().map(|(container, _)| container).collect(),
            poses: vec![None; problem.copies.len()],
        }
    }

    /// Each placed copy with its pose.
    pub fn placed(&self) -> impl Iterator<Item = (usize, Pose)> + '_ {
        self.poses
            .iter()
            .enumerate()
            .filter_map(|(copy, pose)| Some((copy, (*pose)?)))
    }

    pub fn unplaced(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.poses.len()).filter(|&copy| self.poses[copy].is_none())
    }

    /// Drops empty sheets, puts the least used one last, and scores the result. A sheet with fixed copies is never
    /// dropped, and goes back to its own place.
    pub fn settle(&mut self, problem: &GridProblem) -> Score {
        let fixed_on = |container: usize| problem.containers[container].fixed.as_ref();
        for (container, _) in problem.fixed_sheets() {
            if !self.sheets.contains(&container) {
                self.sheets.push(container);
            }
        }
        // The greatest x and y on each sheet.
        let mut reaches: Vec<Option<(i32, i32)>> = self
            .sheets
            .iter()
            .map(|&container| fixed_on(container).map(|fixed| (fixed.reach.x, fixed.reach.y)))
            .collect();
        for (_, pose) in self.placed() {
            let corner = problem.posed_bounds(pose).max;
            let (x, y) = reaches[pose.sheet as usize].get_or_insert((corner.x, corner.y));
            (*x, *y) = (corner.x.max(*x), corner.y.max(*y));
        }
        let is_free = |sheet: usize| fixed_on(self.sheets[sheet]).is_none();
        let mut kept: Vec<usize> = (0..self.sheets.len())
            .filter(|&sheet| reaches[sheet].is_some() && is_free(sheet))
            .collect();
        if let Some(shortest) = (0..kept.len()).rev().min_by_key(|&place| reaches[kept[place]]) {
            kept[shortest..].rotate_left(1);
        }
        for (container, fixed) in problem.fixed_sheets() {
            if let Some(sheet) = self.sheets.iter().position(|&used| used == container) {
                kept.insert(fixed.position.min(kept.len()), sheet);
            }
        }
        self.keep_sheets(&kept);
        let (length, breadth) = kept.last().and_then(|&sheet| reaches[sheet]).unwrap_or((0, 0));
        let mut missing = vec![0; problem.priority_levels];
        for part_type in self.unplaced().map(|copy| problem.type_of(copy)) {
            missing[part_type.priority_level] += part_type.worth;
        }
        Score {
            missing,
            cost: self
                .sheets
                .iter()
                .map(|&container| problem.containers[container].cost)
                .sum(),
            sheet_count: self.sheets.len(),
            length,
            breadth,
            tilted: self.placed().filter(|(_, pose)| pose.tilt != 0.0).count(),
        }
    }

    /// Keeps only the listed sheets, in that order. Copies on the others become unplaced.
    pub fn keep_sheets(&mut self, kept: &[usize]) {
        let mut renumbered = vec![None; self.sheets.len()];
        for (&old, new) in kept.iter().zip(0..) {
            renumbered[old] = Some(new);
        }
        for pose in &mut self.poses {
            *pose = pose.and_then(|pose| {
                Some(Pose {
                    sheet: renumbered[pose.sheet as usize]?,
                    ..pose
                })
            });
        }
        self.sheets = kept.iter().map(|&sheet| self.sheets[sheet]).collect();
    }
}

impl GridProblem<'_> {
    /// The greatest x of a posed outline.
    pub fn reach(&self, pose: Pose) -> i32 {
        self.posed_bounds(pose).max.x
    }

    /// Placed area over the stock used, counting the last sheet only as far as its parts reach.
    pub fn density(&self, arrangement: &Arrangement, score: &Score) -> f64 {
        let mut placed = arrangement
            .placed()
            .map(|(copy, _)| self.type_of(copy).worth)
            .sum::<u64>() as f64;
        let (mut stock, mut unused) = (0.0, 0.0);
        for container in arrangement.sheets.iter().map(|&container| &self.containers[container]) {
            let mut whole = container.capacity;
            if let Some(fixed) = &container.fixed {
                placed += fixed
                    .copies
                    .iter()
                    .map(|copy| self.part_types[copy.part].worth as f64)
                    .sum::<f64>();
                whole += fixed.area;
            }
            stock += whole;
            unused = whole * (1.0 - f64::from(score.length) / f64::from(container.size.x));
        }
        (placed / (stock - unused).max(1.0)).min(1.0)
    }

    /// The arrangement must be settled.
    pub fn layout(&self, arrangement: &Arrangement, was_cancelled: bool) -> Layout {
        let mut missing: Vec<u32> = self.source.parts.iter().map(|part| part.quantity).collect();
        let mut sheets = Vec::new();
        for container in arrangement.sheets.iter().map(|&container| &self.containers[container]) {
            let copies = container
                .fixed
                .as_ref()
                .map_or(Vec::new(), |fixed| fixed.copies.clone());
            for copy in &copies {
                missing[copy.part] -= 1;
            }
            sheets.push(SheetLayout {
                stock: container.stock,
                copies,
            });
        }
        for (copy, pose) in arrangement.placed() {
            let sheet = &mut sheets[pose.sheet as usize];
            let shape = &self.shapes[pose.orientation.outline()];
            let turn = 90.0 * f64::from(pose.orientation.turns()) + f64::from(pose.tilt).to_degrees();
            let position = self.containers[sheet.stock].origin + self.grid.point(pose.x.into(), pose.y.into());
            // Rounding hides the noise of f64 from the result file.
            let tidy = |value: f64| (value * 1e9).round() / 1e9 + 0.0;
            let offset = position - shape.origin.turned(Point::from_degrees(turn));
            sheet.copies.push(PlacedCopy {
                part: self.copies[copy],
                mirrored: shape.mirrored,
                rotation: (shape.angle + turn).rem_euclid(360.0) % 360.0,
                offset: Point::new(tidy(offset.x), tidy(offset.y)),
                pinned: false,
            });
            missing[self.copies[copy]] -= 1;
        }
        let unplaced = missing
            .into_iter()
            .enumerate()
            .filter(|&(_, count)| count > 0)
            .map(|(part, count)| {
                let fits = !self.part_types[part].orientations.is_empty();
                UnplacedCopies {
                    part,
                    count,
                    reason: reason(self.source, part, fits, was_cancelled),
                }
            });
        Layout {
            sheets,
            unplaced: unplaced.collect(),
            pitch: self.grid.pitch,
        }
    }
}

fn reason(problem: &Problem, part: usize, fits: bool, was_cancelled: bool) -> String {
    let (width, height) = problem.parts[part].size();
    let size = format!("{width:.1} x {height:.1} mm");
    match (fits, was_cancelled) {
        (false, _) => format!(
            "at {size} it fits no stock within the margin at any allowed rotation; use larger stock or check the unit"
        ),
        (true, true) => format!("no room was found for its {size} before the search was stopped"),
        (true, false) => format!("no room was found for its {size} on the stock given; add stock or allow more time"),
    }
}
