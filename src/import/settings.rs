use std::ops::RangeInclusive;

use super::operations::{Operation, Selector};
use crate::model::Rotations;

/// In mm. Wider than any rounding in a file, and narrower than any bridge that is left on purpose.
const USUAL_JOIN: f64 = 0.1;

/// How drawings are read. An option that is `None` is left to the evidence, and may raise a doubt.
#[derive(Clone, Debug)]
pub struct ImportSettings {
    pub tolerance: f64,
    /// Millimetres per drawing unit.
    pub unit: Option<f64>,
    pub dpi: Option<f64>,
    /// Millimetres per step of an HPGL plot.
    pub plotter_step: Option<f64>,
    /// The blade offset that an HPGL plot allows for, in mm.
    pub plotter_offset: Option<f64>,
    /// Counted from 1. One that ends at `u32::MAX` runs to the last page.
    pub pages: Vec<RangeInclusive<u32>>,
    /// The widest gap that is closed.
    pub join: Option<f64>,
    pub layers: Vec<Selector>,
    /// The closest that matches holds, and of equals the last.
    pub operations: Vec<(Selector, Operation)>,
    pub only_parts: Vec<String>,
    pub skipped_parts: Vec<String>,
    pub drop_frame: Option<bool>,
    pub split_shared: Option<bool>,
    pub clip: Option<bool>,
    pub garment: Option<bool>,
    /// An open doubt is an error.
    pub strict: bool,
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
            plotter_step: None,
            plotter_offset: None,
            pages: Vec::new(),
            join: None,
            layers: Vec::new(),
            operations: Vec::new(),
            only_parts: Vec::new(),
            skipped_parts: Vec::new(),
            drop_frame: None,
            split_shared: None,
            clip: None,
            garment: None,
            strict: false,
            sizes: Vec::new(),
            grain_rotations: None,
        }
    }
}

impl ImportSettings {
    pub fn join(&self) -> f64 {
        self.join.unwrap_or(USUAL_JOIN)
    }
}
