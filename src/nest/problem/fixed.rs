//! Copies that stay where they are. Each sheet that has some becomes a container of its own, with them as obstacles.

use std::collections::HashMap;

use super::GridProblem;
use super::container::Obstacle;
use crate::geometry::{Contour, Point};
use crate::model::{Layout, PlacedCopy, SheetLayout};
use crate::nest::shape::{Cell, fixed_outline};

/// Copies whose places within a cell differ by less than this, in mm, share an outline. The check allows far more.
const SAME_PLACE: f64 = 1e-5;

/// A part, its handedness, the bits of its rotation, and where it lies within a cell.
type OutlineKey = (usize, bool, u64, [i64; 2]);

#[derive(Clone)]
pub struct FixedSheet {
    /// Its place among the sheets, which it keeps as long as there are that many.
    pub position: usize,
    pub copies: Vec<PlacedCopy>,
    /// The greatest x and y of their outlines.
    pub reach: Cell,
    /// Of their outlines, in cells. It is already taken off the container's capacity.
    pub area: f64,
}

impl GridProblem<'_> {
    /// `None` if cancelled.
    pub(super) fn add_fixed_sheets(&mut self, fixed: &Layout, is_cancelled: &dyn Fn() -> bool) -> Option<()> {
        let mut known = HashMap::new();
        for (position, SheetLayout { stock, copies }) in fixed.sheets.iter().enumerate() {
            if copies.is_empty() {
                continue;
            }
            let mut container = self.containers[*stock].clone();
            let (mut reach, mut area) = (Cell::new(0, 0), 0.0);
            for copy in copies {
                if is_cancelled() {
                    return None;
                }
                // A copy can lie on a roll beyond the end of the grid, where nothing will come near it.
                if self
                    .grid
                    .cells(copy.bounds(self.source).min.x - container.origin.x - self.source.spacing)
                    > container.size.x.into()
                {
                    reach = container.size;
                    continue;
                }
                let obstacle = self.obstacle_of(copy, container.origin, &mut known);
                let corner = self.posed_bounds(obstacle.pose).max;
                reach = Cell::new(reach.x.max(corner.x), reach.y.max(corner.y));
                area += self.outlines[obstacle.pose.orientation.outline()].area();
                container.obstacles.push(obstacle);
            }
            container.capacity = (container.capacity - area).max(1.0);
            container.supply = 1;
            container.fixed = Some(FixedSheet {
                position,
                copies: copies.clone(),
                reach: Cell::new(reach.x.min(container.size.x), reach.y.min(container.size.y)),
                area,
            });
            self.containers[*stock].supply -= 1;
            self.containers.push(container);
        }
        Some(())
    }

    fn obstacle_of(&mut self, copy: &PlacedCopy, corner: Point, known: &mut HashMap<OutlineKey, usize>) -> Obstacle {
        let (problem, grid) = (self.source, self.grid);
        let position: Cell = grid.nearest(copy.bounds(problem).centre() - corner);
        let origin = corner + grid.point(position.x.into(), position.y.into());
        let within_cell =
            [copy.offset.x - origin.x, copy.offset.y - origin.y].map(|length| (length / SAME_PLACE).round() as i64);
        let key = (copy.part, copy.mirrored, copy.rotation.to_bits(), within_cell);
        let outline = *known.entry(key).or_insert_with(|| {
            let part = &problem.parts[copy.part];
            let outer = part.outline.contour.transformed(copy.transform());
            let holes: Vec<Contour> = part
                .free_holes(problem.tolerance)
                .iter()
                .map(|hole| hole.transformed(copy.transform()))
                .collect();
            self.outlines.to_mut().push(fixed_outline(
                &outer,
                &holes,
                origin,
                0.5 * problem.spacing,
                problem.tolerance,
                grid,
            ));
            self.outlines.len() - 1
        });
        Obstacle::upright(outline, position, None)
    }

    /// Each container with fixed copies, in the order of their sheets.
    pub fn fixed_sheets(&self) -> impl Iterator<Item = (usize, &FixedSheet)> {
        self.containers
            .iter()
            .enumerate()
            .filter_map(|(index, container)| Some((index, container.fixed.as_ref()?)))
    }
}
