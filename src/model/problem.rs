use super::{Part, Rotations, Stock};

/// Of all parts of a job together.
pub const MAX_COPIES: usize = 50_000;

/// Everything that decides whether a layout is valid.
#[derive(Clone, Debug)]
pub struct Problem {
    /// With distinct names.
    pub parts: Vec<Part>,
    /// One roll, or any number of kinds of sheet.
    pub stock: Vec<Stock>,
    pub spacing: f64,
    pub margin: f64,
    /// How far a flattened outline may lie from the true one.
    pub tolerance: f64,
    /// For parts that have none of their own, as is `mirror`.
    pub rotations: Rotations,
    pub mirror: bool,
}

impl Problem {
    /// The directions in which a part's grain may lie on the sheet, or for a part with none, its rotations.
    pub fn rotations_of(&self, part: &Part) -> Rotations {
        match (&part.rotations, part.grain) {
            (Some(own), _) => own.clone(),
            (None, Some(_)) => self.rotations.along_grain(),
            (None, None) => self.rotations.clone(),
        }
    }

    pub fn may_mirror(&self, part: &Part) -> bool {
        part.mirror.unwrap_or(self.mirror)
    }
}
