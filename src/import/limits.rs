//! The stated limits, each well above real files, and their refusals.

use crate::model::{Error, Result};

pub const LARGEST_INFLATED: usize = 256 << 20;
pub const MAX_GROUPS: usize = 40_000_000;
pub const DEEPEST_BLOCKS: usize = 32;
pub const DEEPEST_ELEMENTS: usize = 128;
/// After blocks and `use` elements are expanded.
pub const MAX_ENTITIES: u64 = 2_000_000;
pub const MAX_VERTICES: u64 = 10_000_000;
/// Points that curves are sampled at, before lines and arcs are fitted to them.
pub const MAX_SAMPLES: u64 = 50_000_000;
pub const MAX_CROSSINGS: u64 = 1_000_000;

/// Comparisons allowed in joining and sorting. Real drawings need a few per vertex; only a heap of overlapping
/// lines needs a number that grows with the square.
const BASE_WORK: u64 = 30_000_000;
const WORK_PER_VERTEX: u64 = 100;

pub fn check(count: u64, most: u64, what: &str) -> Result<()> {
    if count <= most {
        return Ok(());
    }
    Err(Error::limit(format!(
        "the drawing has over {most} {what}, which is the limit; simplify or split it"
    )))
}

/// Counts comparisons, so that a hopeless tangle is refused instead of taking hours.
pub struct Work {
    left: u64,
}

impl Work {
    pub fn for_vertices(count: u64) -> Self {
        Self {
            left: BASE_WORK + WORK_PER_VERTEX * count,
        }
    }

    /// Counts one step, and tells whether any are left.
    pub fn step(&mut self) -> bool {
        self.left = self.left.saturating_sub(1);
        self.left > 0
    }

    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.left = self.left.saturating_sub(steps as u64);
        if self.left > 0 {
            return Ok(());
        }
        Err(Error::limit(
            "so many lines lie over each other that sorting them passes the limit; \
             choose the cut lines with --layer, or give hatching and shading to --mark",
        ))
    }
}
