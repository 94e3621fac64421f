use super::{Part, Rotations, Stock};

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
    /// The values that a placement's `rotation` may take, with the part's grain line allowed for.
    pub fn rotations_of(&self, part: &Part, mirrored: bool) -> Rotations {
        let allowed = part.rotations.as_ref().unwrap_or(&self.rotations);
        let grain = if mirrored { -part.grain } else { part.grain };
        Rotations {
            play: allowed.play,
            ..Rotations::listed(allowed.angles.iter().map(|angle| angle - grain))
        }
    }

    pub fn may_mirror(&self, part: &Part) -> bool {
        part.mirror.unwrap_or(self.mirror)
    }
}
