use super::Cell;
use crate::geometry::Point;

/// Coordinates have 20 bits, so that their products fit in 64 and whole cells are exact in f32.
const CELLS: f64 = (1 << 20) as f64;

/// A finer grid would resolve only the noise in drawings.
const FINEST_PITCH: f64 = 1e-6;

/// The one place where millimetres become cells, and back.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    /// The side of a cell, in mm.
    pub pitch: f64,
}

impl Grid {
    /// The finest grid that spans `extent` mm. The pitch is from the 1-2-5 series, so round sizes stay exact.
    pub fn spanning(extent: f64) -> Self {
        let series =
            (0..).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * libm::exp10(f64::from(power)) * FINEST_PITCH));
        Self {
            pitch: series
                .take(90)
                .find(|pitch| pitch * CELLS >= extent)
                .unwrap_or(extent / CELLS),
        }
    }

    pub fn cells(self, millimetres: f64) -> f64 {
        millimetres / self.pitch
    }

    pub fn nearest(self, point: Point) -> Cell {
        Cell::new(self.cells(point.x).round() as i32, self.cells(point.y).round() as i32)
    }

    pub fn point(self, x: f64, y: f64) -> Point {
        Point::new(x, y) * self.pitch
    }
}
