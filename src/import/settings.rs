use super::roles::{Role, Selector};
use crate::model::Rotations;
/// How drawings are read.
#[derive(Clone, Debug)]
pub struct ImportSettings {
    pub tolerance: f64,
    /// Millimetres per drawing unit.
    pub unit: Option<f64>,
    pub dpi: Option<f64>,
    /// The widest gap that is closed.
    pub join: f64,
    pub layers: Vec<Selector>,
    /// The last that matches holds.
    pub roles: Vec<(Selector, Role)>,
    pub only_parts: Vec<String>,
    pub skipped_parts: Vec<String>,
    pub drop_frame: bool,
    /// Garment sizes, with how many garments of each.
    pub sizes: Vec<(String, u32)>,
    pub grain_rotations: Option<Rotations>,
}

impl Default for ImportSettings {
    fn default() -> Self {
        Self {
            tolerance: 0.01,
            unit: None,
            dpi: None,
            join: 0.1,
            layers: Vec::new(),
            roles: Vec::new(),
            only_parts: Vec::new(),
            skipped_parts: Vec::new(),
            drop_frame: false,
            sizes: Vec::new(),
            grain_rotations: None,
        }
    }
}
