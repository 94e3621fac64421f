//! Contours of lines and arcs in millimetres, with y up.

mod bezier;
mod bounds;
mod circle;
mod contour;
mod crossing;
mod fit;
mod holes;
mod index;
mod point;
mod segment;
#[cfg(test)]
mod tests;
mod transform;

pub use bezier::{EllipticalArc, Weighted, sample_bezier};
pub use bounds::Bounds;
pub use contour::{Contour, Vertex};
pub use crossing::SegmentIndex;
pub use fit::{SAMPLING_SHARE, fit_lines_and_arcs};
pub use holes::{HoleFault, area_without, misplaced_hole};
pub use index::SpatialIndex;
pub use point::Point;
pub use segment::Segment;
pub use transform::Transform;
