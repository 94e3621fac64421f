//! Integer geometry on the grid: polygons, booleans, no-fit polygons, offsets and simplification.

pub mod boolean;
mod grid;
mod minkowski;
mod outline;
mod polygon;
mod profile;
mod simplify;
#[cfg(test)]
pub mod tests;

pub use grid::Grid;
pub use minkowski::{grow, no_fit};
pub use outline::{covering_polygons, fixed_outline, part_outline};
pub use polygon::{Cell, CellBox, Polygon, Ring, cross, quarter_turned, ring_area};
pub use profile::{Profile, Span};
pub use simplify::simplify_outward;
