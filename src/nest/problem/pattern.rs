//! One sheet's layout on its own, and the smaller problems in which such patterns are sought.

use std::borrow::Cow;

use super::{Arrangement, Container, GridProblem, Pose};

/// What lies on one sheet. It names part types and not copies, so it can be repeated, or moved to another problem.
#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    pub container: usize,
    /// Each with its part type. Their `sheet` means nothing.
    pub poses: Vec<(usize, Pose)>,
}

impl GridProblem<'_> {
    /// The same outlines with other copies and stock: `counts` has an entry for each part type. What was learnt about
    /// the outlines holds for both problems.
    pub fn with(&self, counts: &[usize], containers: Vec<Container>) -> GridProblem<'_> {
        let copies = counts
            .iter()
            .enumerate()
            .flat_map(|(part_type, &count)| std::iter::repeat_n(part_type, count));
        GridProblem {
            source: self.source,
            grid: self.grid,
            part_types: Cow::Borrowed(&self.part_types),
            copies: copies.collect(),
            shapes: Cow::Borrowed(&self.shapes),
            containers,
            outlines: Cow::Borrowed(&self.outlines),
            priority_levels: self.priority_levels,
        }
    }

    /// The containers under the same indices, with these supplies. A sheet with fixed copies and no supply is gone.
    pub fn containers_with(&self, supplies: &[usize]) -> Vec<Container> {
        let mut containers = self.containers.clone();
        for (container, &supply) in containers.iter_mut().zip(supplies) {
            container.supply = supply;
            container.fixed.take_if(|_| supply == 0);
        }
        containers
    }

    /// The copies of each part type.
    pub fn counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.part_types.len()];
        for &part_type in &self.copies {
            counts[part_type] += 1;
        }
        counts
    }

    /// Of the outlines of so many copies of each part type, in cells.
    pub fn area_of(&self, counts: &[usize]) -> f64 {
        self.part_types
            .iter()
            .zip(counts)
            .map(|(part_type, &count)| part_type.area * count as f64)
            .sum()
    }

    pub fn patterns(&self, arrangement: &Arrangement) -> Vec<Pattern> {
        let empty = |&container: &usize| Pattern {
            container,
            poses: Vec::new(),
        };
        let mut patterns: Vec<Pattern> = arrangement.sheets.iter().map(empty).collect();
        for (copy, pose) in arrangement.placed() {
            patterns[pose.sheet as usize].poses.push((self.copies[copy], pose));
        }
        patterns
    }

    /// A sheet for each pattern. Together they must not have more copies of a part type than the problem does.
    pub fn arrangement<'p>(&self, patterns: impl IntoIterator<Item = &'p Pattern>) -> Arrangement {
        let mut arrangement = Arrangement {
            sheets: Vec::new(),
            poses: vec![None; self.copies.len()],
        };
        let mut next_copy: Vec<usize> = (0..self.part_types.len())
            .map(|part_type| self.copies.partition_point(|&other| other < part_type))
            .collect();
        for (pattern, sheet) in patterns.into_iter().zip(0..) {
            arrangement.sheets.push(pattern.container);
            for &(part_type, pose) in &pattern.poses {
                debug_assert_eq!(
                    self.copies.get(next_copy[part_type]),
                    Some(&part_type),
                    "too many copies"
                );
                arrangement.poses[next_copy[part_type]] = Some(Pose { sheet, ..pose });
                next_copy[part_type] += 1;
            }
        }
        arrangement
    }
}

impl Pattern {
    /// The copies of each of `part_type_count` part types.
    pub fn counts(&self, part_type_count: usize) -> Vec<usize> {
        let mut counts = vec![0; part_type_count];
        for &(part_type, _) in &self.poses {
            counts[part_type] += 1;
        }
        counts
    }
}
