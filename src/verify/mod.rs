//! The check of a layout on true lines and arcs. It shares no code with the search.
//!
//! Finding a *fault* is quick. Measuring it, which makes a violation of it, takes areas and distances, and is done only
//! for those that are reported.

mod measure;
mod solid;
mod stock;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use solid::{Placed, Solid};
use stock::Flaws;

use crate::geometry::{Bounds, Point, SpatialIndex};
use crate::model::{Layout, PlacedCopy, Problem, SheetLayout, Violation};

/// Distances are resolved to this many mm, far below a machine's step.
const RESOLUTION: f64 = 2e-4;

/// Checks layouts of one problem, keeping what it learns about the geometry of its parts and stock.
pub struct Verifier {
    problem: Arc<Problem>,
    parts: Vec<Solid>,
    flaws: Vec<Flaws>,
}

/// The copies on one sheet, ready to be looked up by place.
pub struct SheetIndex {
    pub bounds: Vec<Bounds>,
    pub boxes: SpatialIndex,
}

/// One copy as it would lie on a sheet, in place of the one with its `number`, or as a further one.
#[derive(Clone, Copy)]
pub struct Trial<'a> {
    pub layout: &'a Layout,
    pub sheet: usize,
    pub index: &'a SheetIndex,
    pub number: usize,
    pub copy: PlacedCopy,
}

#[derive(Clone, Copy)]
enum Fault {
    Mirror,
    Rotation,
    Rim,
    /// With its index among the stock's flaws.
    Flaw(usize),
    /// With its index on the sheet.
    Neighbour(usize),
}

impl SheetIndex {
    pub fn new(problem: &Problem, sheet: &SheetLayout) -> Self {
        let bounds: Vec<Bounds> = sheet.copies.iter().map(|copy| copy.bounds(problem)).collect();
        Self {
            boxes: SpatialIndex::new(bounds.iter().copied()),
            bounds,
        }
    }
}

impl Verifier {
    pub fn new(problem: Arc<Problem>) -> Self {
        let parts = problem
            .parts
            .iter()
            .map(|part| Solid::new(&part.outline.contour, part.free_holes(problem.tolerance)))
            .collect();
        let flaws = problem.stock.iter().map(Flaws::new).collect();
        Self { problem, parts, flaws }
    }

    pub fn problem(&self) -> &Arc<Problem> {
        &self.problem
    }

    /// The final check of a search's layout, in which every copy must be accounted for. Names the first fault found.
    pub fn check(&self, layout: &Layout) -> Result<(), String> {
        let mut accounted = layout.placed_counts(&self.problem);
        for unplaced in &layout.unplaced {
            accounted[unplaced.part] += unplaced.count;
        }
        for (part, count) in self.problem.parts.iter().zip(accounted) {
            if part.quantity != count && !part.fills {
                return Err(format!(
                    "{count} copies of {} are accounted for, not {}",
                    part.name, part.quantity
                ));
            }
        }
        for copy in layout.sheets.iter().flat_map(|sheet| &sheet.copies) {
            if !(copy.offset.x + copy.offset.y + copy.rotation).is_finite() {
                return Err(format!("{} has no position", self.problem.parts[copy.part].name));
            }
        }
        match self.violations(layout, 1).pop() {
            Some(violation) => Err(violation.message),
            None => Ok(()),
        }
    }

    /// The first `most` violations: of the counts, and then sheet by sheet. Every number must be finite.
    pub fn violations(&self, layout: &Layout, most: usize) -> Vec<Violation> {
        let mut violations = self.count_violations(layout);
        for (sheet, placed) in layout.sheets.iter().enumerate() {
            let index = &SheetIndex::new(&self.problem, placed);
            for (number, &copy) in placed.copies.iter().enumerate() {
                let trial = Trial {
                    layout,
                    sheet,
                    index,
                    number,
                    copy,
                };
                // Each pair is looked at once, from its later copy.
                for fault in self.faults(trial, number) {
                    if violations.len() >= most {
                        break;
                    }
                    violations.push(self.measured(trial, fault));
                }
                if violations.len() >= most {
                    violations.truncate(most);
                    return violations;
                }
            }
        }
        violations
    }

    /// The violations that one copy has a part in.
    pub fn violations_of(&self, trial: Trial) -> Vec<Violation> {
        self.faults(trial, usize::MAX)
            .map(|fault| self.measured(trial, fault))
            .collect()
    }

    /// Whether it has none.
    pub fn admits(&self, trial: Trial) -> bool {
        self.faults(trial, usize::MAX).next().is_none()
    }

    /// Only neighbours numbered below `before` count.
    fn faults<'a>(&'a self, trial: Trial<'a>, before: usize) -> impl Iterator<Item = Fault> + 'a {
        let Trial {
            layout,
            index,
            number,
            copy,
            ..
        } = trial;
        let Problem { spacing, margin, .. } = *self.problem;
        let (part, sheet) = (&self.problem.parts[copy.part], &layout.sheets[trial.sheet]);
        let (placed, flaws) = (self.placed(&copy), &self.flaws[sheet.stock]);

        let mut faults = Vec::new();
        if copy.mirrored && !self.problem.may_mirror(part) {
            faults.push(Fault::Mirror);
        }
        if !self.problem.rotations_of(part).allows(self.direction(&copy)) {
            faults.push(Fault::Rotation);
        }
        if !flaws.rim_holds(&placed, margin, layout.pitch) {
            faults.push(Fault::Rim);
        }
        faults.extend(
            flaws
                .met_by(&placed, part.least_quality, margin, layout.pitch)
                .map(Fault::Flaw),
        );

        let mut neighbours: Vec<usize> = index
            .boxes
            .meeting(placed.bounds.grown(spacing))
            .filter(|&other| other < before && other != number)
            .collect();
        neighbours.sort_unstable();
        let is_too_near = move |&other: &usize| {
            let neighbour = &sheet.copies[other];
            let neighbour = Placed::within(&self.parts[neighbour.part], neighbour.transform(), index.bounds[other]);
            !placed.keeps_clear_of(&neighbour, spacing, layout.pitch)
        };
        faults
            .into_iter()
            .chain(neighbours.into_iter().filter(is_too_near).map(Fault::Neighbour))
    }

    fn placed(&self, copy: &PlacedCopy) -> Placed<'_> {
        Placed::new(&self.parts[copy.part], copy.transform())
    }

    /// The angle that a part's rotations restrict. A grain is carried through the placement itself, not worked out from
    /// angles as the search does.
    fn direction(&self, copy: &PlacedCopy) -> f64 {
        match self.problem.parts[copy.part].grain {
            Some(drawn) => copy
                .transform()
                .apply_to_vector(Point::from_degrees(drawn))
                .angle()
                .to_degrees(),
            None => copy.rotation,
        }
    }
}
