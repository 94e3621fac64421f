//! The check of a layout on true lines and arcs. It shares no code with the search.

mod solid;
#[cfg(test)]
mod tests;

use solid::{Placed, Solid};

use crate::geometry::{Bounds, Contour, Point, SpatialIndex, Transform};
use crate::model::{Layout, PlacedCopy, Problem, SheetLayout, Stock, StockShape, Zone};

/// Distances are resolved to this many mm, far below a machine's step.
const RESOLUTION: f64 = 2e-4;

/// Checks layouts of one problem, keeping what it learns about each part's geometry.
pub struct Verifier<'a> {
    problem: &'a Problem,
    parts: Vec<Solid>,
}

impl<'a> Verifier<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let parts = problem
            .parts
            .iter()
            .map(|part| Solid::new(&part.outline.contour, part.free_holes(problem.tolerance)))
            .collect();
        Self { problem, parts }
    }

    /// Names the first fault found.
    pub fn check(&self, layout: &Layout) -> Result<(), String> {
        self.check_counts(layout)?;
        layout
            .sheets
            .iter()
            .try_for_each(|sheet| self.check_sheet(sheet, layout.pitch))
    }

    fn check_counts(&self, layout: &Layout) -> Result<(), String> {
        let mut accounted = vec![0; self.problem.parts.len()];
        for copy in layout.sheets.iter().flat_map(|sheet| &sheet.copies) {
            accounted[copy.part] += 1;
        }
        for unplaced in &layout.unplaced {
            accounted[unplaced.part] += unplaced.count;
        }
        if let Some((part, count)) = self
            .problem
            .parts
            .iter()
            .zip(accounted)
            .find(|(part, count)| part.quantity != *count)
        {
            return Err(format!(
                "{count} copies of {} are accounted for, not {}",
                part.name, part.quantity
            ));
        }
        for (index, stock) in self.problem.stock.iter().enumerate() {
            let used = layout.sheets.iter().filter(|sheet| sheet.stock == index).count();
            if stock.count.is_some_and(|count| used > count as usize) {
                return Err(format!(
                    "{used} sheets of {} are used, which is more than the supply",
                    stock.name
                ));
            }
        }
        Ok(())
    }

    fn check_sheet(&self, sheet: &SheetLayout, pitch: f64) -> Result<(), String> {
        let Problem { spacing, margin, .. } = *self.problem;
        let stock = &self.problem.stock[sheet.stock];
        let inside = stock
            .bounds(f64::INFINITY)
            .grown(if margin > 0.0 { RESOLUTION - margin } else { 2.0 * pitch });
        let flaws = flaws(stock);
        let flaws: Vec<_> = flaws
            .iter()
            .map(|(solid, zone)| (Placed::new(solid, Transform::IDENTITY), zone))
            .collect();
        let placed: Vec<Placed> = sheet
            .copies
            .iter()
            .map(|copy| Placed::new(&self.parts[copy.part], copy.transform()))
            .collect();
        let boxes = SpatialIndex::new(placed.iter().map(|part| part.bounds));
        for (index, (copy, solid)) in sheet.copies.iter().zip(&placed).enumerate() {
            let part = &self.problem.parts[copy.part];
            self.check_rotation(copy)?;
            if !inside.encloses(solid.bounds) {
                return Err(format!("{} enters the margin of {}", part.name, stock.name));
            }
            let applies = |zone: &Option<&Zone>| zone.is_none_or(|zone| zone.bars(part.least_quality));
            if flaws
                .iter()
                .any(|(flaw, zone)| applies(zone) && !solid.keeps_clear_of(flaw, margin, pitch))
            {
                return Err(format!(
                    "{} is too near the rim, a defect or a zone of {}",
                    part.name, stock.name
                ));
            }
            let mut neighbours = boxes.meeting(solid.bounds.grown(spacing));
            if let Some(other) =
                neighbours.find(|&other| other < index && !solid.keeps_clear_of(&placed[other], spacing, pitch))
            {
                let other = &self.problem.parts[sheet.copies[other].part];
                return Err(format!("{} and {} are closer than the spacing", part.name, other.name));
            }
        }
        Ok(())
    }

    fn check_rotation(&self, copy: &PlacedCopy) -> Result<(), String> {
        let part = &self.problem.parts[copy.part];
        if !(copy.offset.x + copy.offset.y).is_finite() {
            return Err(format!("{} has no position", part.name));
        }
        if copy.mirrored && !self.problem.may_mirror(part) {
            return Err(format!("{} is mirrored, which it does not allow", part.name));
        }
        // The grain is carried through the placement itself, not worked out from angles as the search does.
        let direction = match part.grain {
            Some(drawn) => copy
                .transform()
                .apply_to_vector(Point::from_degrees(drawn))
                .angle()
                .to_degrees(),
            None => copy.rotation,
        };
        if !self.problem.rotations_of(part).allows(direction) {
            return Err(format!(
                "{} is turned by {} degrees, which it does not allow",
                part.name, copy.rotation
            ));
        }
        Ok(())
    }
}

/// All that lies beyond the rim, the defects, and the zones.
fn flaws(stock: &Stock) -> Vec<(Solid, Option<&Zone>)> {
    let mut flaws = Vec::new();
    if let StockShape::Irregular { rim, .. } = &stock.shape {
        let bounds: Bounds = rim.bounds();
        let frame = Contour::polyline(bounds.grown(bounds.width()).corners(), true);
        flaws.push((Solid::new(&frame, vec![rim]), None));
    }
    flaws.extend(
        stock
            .defects()
            .iter()
            .map(|defect| (Solid::new(defect, Vec::new()), None)),
    );
    flaws.extend(
        stock
            .quality_zones()
            .iter()
            .map(|zone| (Solid::new(&zone.outline, Vec::new()), Some(zone))),
    );
    flaws
}
