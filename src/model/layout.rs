use std::collections::HashMap;

use super::Problem;
use crate::geometry::{Bounds, Point, Transform};

/// In mm. A narrower offcut is scrap.
const MIN_CLEAR_SIDE: f64 = 20.0;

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
    /// A search that starts from this layout leaves the copy where it is.
    pub pinned: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct UnplacedCopies {
    pub part: usize,
    pub count: u32,
    pub reason: String,
}

impl Layout {
    /// The copies of each part that are placed.
    pub fn placed_counts(&self, problem: &Problem) -> Vec<u32> {
        let mut counts = vec![0; problem.parts.len()];
        for copy in self.sheets.iter().flat_map(|sheet| &sheet.copies) {
            counts[copy.part] += 1;
        }
        counts
    }

    /// For each sheet, a number from 1 that it shares with the sheets of the same stock and placements.
    pub fn patterns(&self) -> Vec<usize> {
        let mut numbers = HashMap::new();
        let mut patterns = Vec::new();
        for sheet in &self.sheets {
            let key = |copy: &PlacedCopy| {
                (
                    copy.part,
                    copy.mirrored,
                    [copy.rotation, copy.offset.x, copy.offset.y].map(f64::to_bits),
                )
            };
            let mut copies: Vec<_> = sheet.copies.iter().map(key).collect();
            copies.sort_unstable();
            let next = numbers.len() + 1;
            patterns.push(*numbers.entry((sheet.stock, copies)).or_insert(next));
        }
        patterns
    }

    /// For each pattern in the order of their numbers, the sheets that have it.
    pub fn sheets_by_pattern(&self) -> Vec<Vec<usize>> {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for (sheet, pattern) in self.patterns().into_iter().enumerate() {
            groups.resize_with(groups.len().max(pattern), Vec::new);
            groups[pattern - 1].push(sheet);
        }
        groups
    }
}

impl PlacedCopy {
    /// The box round the part's outline on the sheet.
    pub fn bounds(&self, problem: &Problem) -> Bounds {
        problem.parts[self.part]
            .outline
            .contour
            .transformed(self.transform())
            .bounds()
    }

    /// From the part's own coordinates to the sheet's.
    pub fn transform(&self) -> Transform {
        Transform::placement(self.mirrored, self.rotation, self.offset)
    }
}

impl SheetLayout {
    /// From the stock's left end to the margin beyond the last part.
    pub fn used_length(&self, problem: &Problem) -> f64 {
        let right = |copy: &PlacedCopy| copy.bounds(problem).max.x;
        let left = problem.stock[self.stock].bounds(0.0).min.x;
        self.copies.iter().map(right).fold(left, f64::max) + problem.margin - left
    }

    /// From the stock's lower edge to the margin beyond the highest part.
    pub fn used_width(&self, problem: &Problem) -> f64 {
        let bottom = problem.stock[self.stock].bounds(0.0).min.y;
        self.copies
            .iter()
            .map(|copy| copy.bounds(problem).max.y)
            .fold(bottom, f64::max)
            + problem.margin
            - bottom
    }

    /// The larger of the two rectangles that lie beyond and above all parts, clear of them by spacing and margin.
    /// `None` unless the stock is a rectangular sheet with no flaw.
    pub fn clear_rectangle(&self, problem: &Problem) -> Option<Bounds> {
        let stock = &problem.stock[self.stock];
        let page = stock.bounds(0.0);
        let area = |bounds: &Bounds| bounds.width().max(0.0) * bounds.height().max(0.0);
        let is_plain = stock.quality_zones().is_empty() && stock.area(0.0) >= (1.0 - 1e-9) * area(&page);
        let gap = (problem.spacing - problem.margin).max(0.0);
        let corners = [
            Point::new(0.0, self.used_width(problem) + gap),
            Point::new(self.used_length(problem) + gap, 0.0),
        ];
        let rectangles = corners.map(|corner| Bounds {
            min: page.min + corner,
            max: page.max,
        });
        let larger = rectangles
            .into_iter()
            .max_by(|one, other| area(one).total_cmp(&area(other)))?;
        (is_plain && larger.width().min(larger.height()) >= MIN_CLEAR_SIDE).then_some(larger)
    }

    /// Net area of the parts over that of the whole sheet, or of the used length of a roll.
    pub fn utilisation(&self, problem: &Problem) -> f64 {
        let parts: f64 = self.copies.iter().map(|copy| problem.parts[copy.part].area()).sum();
        parts / problem.stock[self.stock].area(self.used_length(problem))
    }
}
