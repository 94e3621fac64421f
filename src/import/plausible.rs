//! Doubts about a drawing as a whole: its unit, and whether it is meant for cutting at all.

use super::notes::{Notes, rounded};
use super::raw_drawing::{Basis, Unit};
use super::roles::{Layer, words};
use crate::geometry::Bounds;

/// Few beds are longer than this, in mm.
const LONGEST_USUAL: f64 = 3100.0;
/// Few drawings are smaller than this as a whole, in mm.
const SHORTEST_USUAL: f64 = 10.0;
/// A drawing with no unit that spans fewer than this many could well be in inches.
const MAX_INCHES: f64 = 100.0;

/// `outlines` are the bounds of the parts.
pub fn check_unit(unit: &Unit, outlines: impl Iterator<Item = Bounds> + Clone, notes: &mut Notes) {
    let longer_side = |bounds: Bounds| bounds.width().max(bounds.height());
    let Some(whole) = outlines
        .clone()
        .reduce(Bounds::union)
        .filter(|_| unit.basis != Basis::Given)
    else {
        return;
    };
    let (largest, span) = (outlines.map(longer_side).fold(0.0, f64::max), longer_side(whole));
    let size = |scale: f64| {
        format!(
            "{} x {} mm",
            rounded(whole.width() * scale),
            rounded(whole.height() * scale)
        )
    };
    let read = format!(
        "with {} as its unit ({}) the drawing is {}",
        unit.name,
        unit.reason,
        size(1.0)
    );
    if unit.name == "px" {
        if unit.basis == Basis::Assumed {
            notes.warn_of_unit(format!("{read}; if that is wrong, give --dpi 72 or 90, or --unit mm"));
        }
    } else if unit.millimetres > 1.0 && largest > LONGEST_USUAL {
        notes.warn_of_unit(format!(
            "{read}, which is very large; --unit mm makes it {}",
            size(1.0 / unit.millimetres)
        ));
    } else if largest > 4.0 * LONGEST_USUAL {
        notes.warn_of_unit(format!("{read}, which is very large; check its scale, and --unit"));
    } else if unit.millimetres < 25.4
        && span
            < if unit.basis == Basis::Assumed {
                MAX_INCHES
            } else {
                SHORTEST_USUAL
            }
    {
        notes.warn_of_unit(format!(
            "{read}; if it is drawn in inches, --unit in makes it {}",
            size(25.4 / unit.millimetres)
        ));
    }
}

/// Hidden lines and sections belong to views of a solid, whose loops are not all parts.
pub fn check_views(layers: &[Layer], part_count: usize, notes: &mut Notes) {
    let shows_solid = |layer: &Layer| {
        layer.ignored > 0
            && words(&layer.name)
                .iter()
                .any(|word| ["hidden", "hatch", "section"].contains(&word.as_str()))
    };
    if part_count > 1 && layers.iter().any(shows_solid) {
        notes.warn(
            "this looks like a technical drawing with several views, which are not all parts; \
             find the one to cut with inspect --preview, and choose it with --only or --layer",
        );
    }
}
