//! Doubts about a drawing as a whole: its unit, and whether it is meant for cutting at all.

use super::naming::Entry;
use super::notes::{Notes, choice, rounded};
use super::operations::{Layer, words};
use super::raw_drawing::{Basis, Unit};
use crate::geometry::Bounds;

const INCH: f64 = 25.4;
/// Few beds are longer than this, in mm.
const LONGEST_USUAL: f64 = 3100.0;
/// Few drawings are smaller than this as a whole, in mm.
const SHORTEST_USUAL: f64 = 10.0;
/// A drawing with no unit that spans fewer than this many could well be in inches.
const MAX_INCHES: f64 = 100.0;
/// A part longer than this many units is as likely small and in mm as large and in inches.
const LONG_IN_INCHES: f64 = 30.0;
/// So is one longer than this many, if none of its holes would be small.
const LONG_WITH_LARGE_HOLES: f64 = 12.0;
/// Most parts have a hole for a screw, which measures under this many inches, and over this many mm.
const SCREW_HOLE: f64 = 1.5;

/// What tells of a drawing's unit, in mm as it is read.
pub struct Sizes {
    whole: Bounds,
    longest: f64,
    /// The width of the narrowest hole.
    narrowest_hole: Option<f64>,
    /// Of every outline's box.
    sides: Vec<f64>,
    is_stock: bool,
}

impl Sizes {
    pub fn of_parts(entries: &[Entry]) -> Self {
        let boxes = || entries.iter().flat_map(Entry::boxes);
        let sides: Vec<f64> = boxes().flat_map(|bounds| [bounds.width(), bounds.height()]).collect();
        let holes = entries
            .iter()
            .flat_map(|entry| &entry.part.holes)
            .map(|hole| hole.contour.bounds());
        Self {
            whole: boxes().fold(Bounds::EMPTY, Bounds::union),
            longest: sides.iter().copied().fold(0.0, f64::max),
            narrowest_hole: holes.map(|bounds| bounds.width().min(bounds.height())).reduce(f64::min),
            sides,
            is_stock: false,
        }
    }

    pub fn of_stock(rim: Bounds) -> Self {
        Self {
            whole: rim,
            longest: rim.width().max(rim.height()),
            narrowest_hole: None,
            sides: Vec::new(),
            is_stock: true,
        }
    }

    /// Whether the numbers in the file are those of a drawing in inches, or in mm, if they tell.
    fn speak_for_inches(&self, unit: &Unit) -> Option<bool> {
        /// The eighths that a rule in inches has, and one in mm has not.
        fn is_eighths(number: f64) -> bool {
            let is_whole = |number: f64| (number - number.round()).abs() < 1e-3;
            is_whole(8.0 * number) && !is_whole(2.0 * number)
        }
        match self.narrowest_hole {
            Some(width) => Some(width / unit.millimetres < SCREW_HOLE),
            None => self
                .sides
                .iter()
                .any(|side| is_eighths(side / unit.millimetres))
                .then_some(true),
        }
    }
}

pub fn check_unit(unit: &Unit, sizes: &Sizes, notes: &mut Notes) {
    if matches!(unit.basis, Basis::Given | Basis::Fixed) || sizes.whole == Bounds::EMPTY {
        return;
    }
    let (width, height) = (sizes.whole.width(), sizes.whole.height());
    let size = |scale: f64| format!("{} x {} mm", rounded(width * scale), rounded(height * scale));
    let read = format!(
        "with {} as its unit ({}) the drawing is {}",
        unit.name,
        unit.reason,
        size(1.0)
    );
    if unit.name == "px" {
        if let [_, others @ ..] = &unit.likely_dpi[..] {
            let others: Vec<String> = others.iter().map(f64::to_string).collect();
            let message = format!(
                "{read}; if that is wrong, give --dpi {}, or --unit mm",
                others.join(" or ")
            );
            let mut choices: Vec<_> = unit
                .likely_dpi
                .iter()
                .map(|dpi| choice(&["--dpi", &dpi.to_string()]))
                .collect();
            choices.push(choice(&["--unit", "mm"]));
            notes.doubt(message, choices, Vec::new());
        }
        return;
    }

    let span = width.max(height);
    let in_inches = sizes.speak_for_inches(unit);
    let is_long_for_inches = match in_inches {
        Some(true) => false,
        Some(false) => sizes.longest > LONG_WITH_LARGE_HOLES * INCH,
        None => sizes.longest > LONG_IN_INCHES * INCH && !sizes.is_stock,
    };
    let is_small = span
        < if unit.basis == Basis::Assumed {
            MAX_INCHES
        } else {
            SHORTEST_USUAL
        };
    if unit.millimetres > 1.0 && (sizes.longest > LONGEST_USUAL || (is_long_for_inches && unit.name == "in")) {
        let message = format!(
            "{read}, which is very large; --unit mm makes it {}",
            size(1.0 / unit.millimetres)
        );
        doubt_unit(unit, message, &["mm"], notes);
    } else if sizes.longest > 4.0 * LONGEST_USUAL {
        notes.warn_of_unit(format!("{read}, which is very large; check its scale, and --unit"));
    } else if unit.millimetres < INCH && is_small {
        let message = format!(
            "{read}; if it is drawn in inches, --unit in makes it {}",
            size(INCH / unit.millimetres)
        );
        if in_inches == Some(false) && span >= SHORTEST_USUAL {
            notes.warn_of_unit(message);
        } else {
            doubt_unit(unit, message, &["in", "cm"], notes);
        }
    }
}

/// It is only a warning where no `--unit` stands for the reading in force.
fn doubt_unit(unit: &Unit, message: String, others: &[&str], notes: &mut Notes) {
    if !unit.is_of_coordinates || Unit::given(unit.millimetres).name != unit.name {
        return notes.warn_of_unit(message);
    }
    let mut choices = vec![choice(&["--unit", &unit.name])];
    choices.extend(
        others
            .iter()
            .filter(|&&other| other != unit.name)
            .map(|other| choice(&["--unit", other])),
    );
    notes.doubt(message, choices, Vec::new());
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
