use super::Problem;
use crate::geometry::{Point, Transform};

/// Where every copy of every part lies, or why it does not. Indices refer to a `Problem`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    /// None is empty, and the last is the one left partly unused.
    pub sheets: Vec<SheetLayout>,
    pub unplaced: Vec<UnplacedCopies>,
    /// The side of a grid cell in mm, which bounds how far touching parts may intrude.
    pub pitch: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SheetLayout {
    pub stock: usize,
    pub copies: Vec<PlacedCopy>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlacedCopy {
    pub part: usize,
    pub mirrored: bool,
    /// Degrees counter-clockwise, in [0, 360).
    pub rotation: f64,
    pub offset: Point,
}

#[derive(Clone, Debug, PartialEq)]
pub struct UnplacedCopies {
    pub part: usize,
    pub count: u32,
    pub reason: String,
}

impl PlacedCopy {
    /// From the part's own coordinates to the sheet's.
    pub fn transform(&self) -> Transform {
        Transform::placement(self.mirrored, self.rotation, self.offset)
    }
}

impl SheetLayout {
    /// From the stock's left end to the margin beyond the last part.
    pub fn used_length(&self, problem: &Problem) -> f64 {
        let right = |copy: &PlacedCopy| {
            problem.parts[copy.part]
                .outline
                .contour
                .transformed(copy.transform())
                .bounds()
                .max
                .x
        };
        let left = problem.stock[self.stock].bounds(0.0).min.x;
        self.copies.iter().map(right).fold(left, f64::max) + problem.margin - left
    }

    /// Net area of the parts over that of the whole sheet, or of the used length of a roll.
    pub fn utilisation(&self, problem: &Problem) -> f64 {
        let parts: f64 = self.copies.iter().map(|copy| problem.parts[copy.part].area()).sum();
        parts / problem.stock[self.stock].area(self.used_length(problem))
    }
}
