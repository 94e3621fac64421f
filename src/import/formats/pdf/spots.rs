//! The spot colours that stand for tools in print and cut work.

use super::display::{Figure, Shown};
use crate::import::operations::{Operation, names_an_operation};

/// How the names of cutting colours start, without spaces and in small letters.
const CUTS: [&str; 10] = [
    "cutcontour",
    "contourcut",
    "cutline",
    "cutpath",
    "thrucut",
    "throughcut",
    "diecut",
    "dieline",
    "stanz",
    "schneid",
];
/// Roland's cut through the backing. Beside it, CutContour only cuts the film.
const PERFORATING_CUT: &str = "perfcut";
/// The colour of crop and register marks, which prints on every plate.
const REGISTRATION: &str = "All";

fn squeezed(name: &str) -> String {
    let letters = name.chars().filter(|letter| letter.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

fn is_perforating(spot: &str) -> bool {
    squeezed(spot).starts_with(PERFORATING_CUT)
}

pub fn is_cutting(spot: &str) -> bool {
    let name = squeezed(spot);
    let is_listed = name == "cut" || CUTS.iter().any(|start| name.starts_with(start));
    is_perforating(spot) || (is_listed && !name.contains("kiss"))
}

/// Which of them a page has.
#[derive(Default)]
pub struct Spots {
    has_cut: bool,
    has_perforating_cut: bool,
    has_more_than_registration: bool,
}

impl Spots {
    pub fn of(page: &[Shown]) -> Self {
        let mut spots = Self::default();
        for shown in page {
            if let (Figure::Shape { .. }, Some(ink), false) = (&shown.figure, shown.ink(), shown.layer.is_hidden) {
                let spot = ink.spot.as_deref().unwrap_or_default();
                spots.has_cut |= is_cutting(spot);
                spots.has_perforating_cut |= is_perforating(spot);
                spots.has_more_than_registration |= spot != REGISTRATION;
            }
        }
        spots
    }

    /// For a shape. Where a colour says what is cut, the rest is print, unless a name gives it work of its own.
    pub fn operation(&self, shown: &Shown) -> Option<Operation> {
        let spot = shown.ink().and_then(|ink| ink.spot.as_deref()).unwrap_or_default();
        if is_cutting(spot) {
            let is_kiss_cut = self.has_perforating_cut && squeezed(spot) == CUTS[0];
            return Some(if is_kiss_cut { Operation::Mark } else { Operation::Cut });
        }
        if spot == REGISTRATION && self.has_more_than_registration {
            return Some(Operation::Ignore);
        }
        let is_named = || names_an_operation(spot) || shown.layer.path.iter().any(|layer| names_an_operation(layer));
        (self.has_cut && !is_named()).then_some(Operation::Ignore)
    }
}
