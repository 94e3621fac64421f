//! From the filling of one task back to a layout of the whole problem.

use super::evaluate::{Evaluator, Filling};
use super::region::{Neighbour, Region};
use super::rotated::Rotation;
use super::task::{MAX_PARTS, Task, Window, left_end, left_to_right};
use crate::nest::problem::{Arrangement, GridProblem};
use crate::nest::shared_search::Stop;

impl Task {
    /// The area left out at each level of priority. Less is better.
    pub fn missing(&self, problem: &GridProblem, filling: &Filling) -> Vec<u64> {
        let mut missing = vec![0; problem.priority_levels];
        for (part, _) in self
            .parts
            .iter()
            .zip(&filling.fates)
            .filter(|(_, fate)| fate.position.is_none())
        {
            missing[problem.type_of(part.copy).priority_level] += problem.type_of(part.copy).worth;
        }
        missing
    }

    /// The whole layout with this filling in the window.
    pub fn arrangement(&self, filling: &Filling) -> Arrangement {
        let mut arrangement = self.rest.clone();
        for (part, Neighbour { rotated, position, .. }) in filling.placed() {
            arrangement.poses[self.parts[part].copy] = Some(rotated.rotation.pose(self.window.sheet, position));
        }
        arrangement
    }

    /// That layout, with the parts left out put as far left as they go on the last sheet, larger ones first.
    /// `None` if stopped.
    pub fn completed(
        &self,
        problem: &GridProblem,
        filling: &Filling,
        evaluator: &mut Evaluator,
        should_stop: &mut Stop,
    ) -> Option<Arrangement> {
        let mut arrangement = self.arrangement(filling);
        let sheet = arrangement.sheets.len() - 1;
        let residents = left_to_right(problem, &arrangement, sheet);
        let first = residents.len().saturating_sub(MAX_PARTS);
        let left = if first == 0 {
            0
        } else {
            left_end(problem, &arrangement, &residents[first..])
        };
        let span = (left, problem.containers[arrangement.sheets[sheet]].size.x);
        let mut window = Window::new(problem, &arrangement, sheet, span, &mut evaluator.polygons, should_stop)?;

        let mut copies: Vec<usize> = self.parts.iter().map(|part| part.copy).collect();
        copies.retain(|&copy| arrangement.poses[copy].is_none());
        copies.sort_by_key(|&copy| {
            (
                problem.type_of(copy).priority_level,
                std::cmp::Reverse(problem.type_of(copy).worth),
            )
        });
        for copy in copies {
            let (part_type, mut places) = (problem.type_of(copy), Vec::new());
            for &orientation in part_type
                .orientations
                .iter()
                .step_by(part_type.orientations.len().div_ceil(8))
            {
                let rotated = evaluator.polygons.rotated(Rotation::new(orientation, 0.0));
                let region = Region::new(rotated.clone(), window.walls, part_type.least_quality);
                let position = evaluator
                    .narrowed(region, &window.fixtures, should_stop)?
                    .boundary()
                    .leftmost();
                places.extend(position.map(|position| Neighbour {
                    rotated,
                    position,
                    quality: None,
                }));
            }
            if let Some(place) = places.into_iter().min_by_key(Neighbour::reach) {
                arrangement.poses[copy] = Some(place.rotated.rotation.pose(sheet, place.position));
                window.fixtures.push(place);
            }
        }
        Some(arrangement)
    }
}
