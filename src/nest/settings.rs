use crate::model::{Cooling, Engine, Rotations};

const DEFAULT_SECONDS: f64 = 10.0;

/// What layouts are allowed, and how the search runs.
#[derive(Clone, Debug)]
pub struct NestSettings {
    /// `None` is what kerf and leads need, as for `margin`.
    pub spacing: Option<f64>,
    pub margin: Option<f64>,
    pub rotations: Rotations,
    pub mirror: bool,
    /// As the user gave them. With `iterations` too, they are a limit.
    pub seconds: Option<f64>,
    pub iterations: Option<u64>,
    pub seed: u64,
    /// `None` is all cores.
    pub threads: Option<usize>,
    pub engine: Engine,
    pub anneal: AnnealSettings,
}

impl NestSettings {
    pub fn seconds(&self) -> f64 {
        self.seconds.unwrap_or(DEFAULT_SECONDS)
    }
}

impl Default for NestSettings {
    fn default() -> Self {
        Self {
            spacing: None,
            margin: None,
            rotations: Rotations::free(),
            mirror: false,
            seconds: None,
            iterations: None,
            seed: 1,
            threads: None,
            engine: Engine::Auto,
            anneal: AnnealSettings::default(),
        }
    }
}

/// The options of the annealing engine.
#[derive(Clone, Debug)]
pub struct AnnealSettings {
    pub cooling: Cooling,
    pub crystallises: bool,
    /// The steps of the binary search for a scale; zero for none.
    pub tie_break_depth: u32,
    /// Slide each part along its side of the region to a corner, where it touches twice.
    pub prefers_corners: bool,
    /// Solve only the thesis's problem: no first layout, no further sheets and no shortening.
    pub is_alone: bool,
}

impl Default for AnnealSettings {
    fn default() -> Self {
        Self {
            cooling: Cooling::default(),
            crystallises: true,
            tie_break_depth: 4,
            prefers_corners: false,
            is_alone: false,
        }
    }
}
