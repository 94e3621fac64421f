//! What is left of a sheet that is worth putting back on the shelf.

use geo::{Area, BooleanOps, MapCoords, MultiPolygon, Polygon, Simplify};

use super::Bed;
use super::machine::Machine;
use super::offcut::{NARROWEST_OFFCUT, offcut_lines};
use super::region::{contour, grown, polygon};
use crate::geometry::{Contour, Point};
use crate::model::Part;

/// How much of the material, in mm, may be given up to keep the outline simple.
const COARSENESS: f64 = 0.1;

/// The rim and then the holes of the largest piece that is clear of every kerf and lead. It never claims material
/// that is not there. `None` if nothing is wide enough to be of use.
pub fn remnant(parts: &[Part], bed: &Bed, machine: &Machine) -> Option<Vec<Contour>> {
    let clearance = machine.kerf + machine.lead_room();
    let (rim, defects) = bed.edges.split_first()?;
    let mut shapes: Vec<Option<MultiPolygon>> = vec![None; parts.len()];
    let mut taken: Vec<Polygon> = defects.iter().map(|defect| polygon(defect, true, COARSENESS)).collect();
    for &(part, transform) in &bed.copies {
        // What lay in a part's holes has dropped out with it.
        let shape = shapes[part].get_or_insert_with(|| {
            let outline = polygon(&parts[part].outline.contour, true, COARSENESS).simplify(COARSENESS);
            grown(&outline, clearance + 1.5 * COARSENESS, 2.0 * COARSENESS)
        });
        for piece in shape.iter() {
            let mut placed = Polygon::new(piece.exterior().clone(), Vec::new()).map_coords(|corner| {
                let Point { x, y } = transform.apply(Point::new(corner.x, corner.y));
                geo::Coord { x, y }
            });
            placed.exterior_mut(geo::Winding::make_ccw_winding);
            taken.push(placed);
        }
    }
    if let Some(line) = offcut_lines(bed, machine).first() {
        let mut skeleton = bed.page.grown(NARROWEST_OFFCUT);
        skeleton.max.x = line.start.x + machine.half_kerf();
        taken.push(polygon(&Contour::polyline(skeleton.corners(), true), true, COARSENESS));
    }
    let free = polygon(rim, false, COARSENESS).difference(&geo::unary_union(&taken));
    let core = largest(grown(&free, -0.5 * NARROWEST_OFFCUT, 1.0))?;
    // Growing by more than was taken brings square corners back.
    let piece = largest(free.intersection(&grown(&core, 0.8 * NARROWEST_OFFCUT, 1.0)))?;
    // Crossings snap to a fine grid, which can leave vertices all but on top of each other.
    let piece = piece.simplify(1e-4);
    Some(
        [piece.exterior()]
            .into_iter()
            .chain(piece.interiors())
            .map(contour)
            .collect(),
    )
}

fn largest(area: MultiPolygon) -> Option<Polygon> {
    area.into_iter()
        .max_by(|first, second| first.unsigned_area().total_cmp(&second.unsigned_area()))
}
