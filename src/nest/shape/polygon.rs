/// A point of the grid.
pub type Cell = i_overlay::i_float::int::point::IntPoint<i32>;

/// A closed chain of cells with the material on its left.
pub type Ring = Vec<Cell>;

/// Twice the signed area of a triangle: positive if `third` is left of the line from `first` to `second`.
pub fn cross(first: Cell, second: Cell, third: Cell) -> i64 {
    i64::from(second.x - first.x) * i64::from(third.y - first.y)
        - i64::from(second.y - first.y) * i64::from(third.x - first.x)
}

/// Positive for an outer ring, negative for a hole.
pub fn ring_area(ring: &[Cell]) -> f64 {
    0.5 * ring
        .windows(2)
        .map(|pair| cross(ring[0], pair[0], pair[1]) as f64)
        .sum::<f64>()
}

/// Turned counter-clockwise about the origin by `turns` quarters.
pub fn quarter_turned(cell: Cell, turns: u32) -> Cell {
    match turns % 4 {
        0 => cell,
        1 => Cell::new(-cell.y, cell.x),
        2 => Cell::new(-cell.x, -cell.y),
        _ => Cell::new(cell.y, -cell.x),
    }
}

/// An axis-aligned box of the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellBox {
    pub min: Cell,
    pub max: Cell,
}

impl CellBox {
    pub fn around(cells: &[Cell]) -> Self {
        let empty = Self {
            min: Cell::new(i32::MAX, i32::MAX),
            max: Cell::new(i32::MIN, i32::MIN),
        };
        cells.iter().fold(empty, |Self { min, max }, cell| Self {
            min: Cell::new(min.x.min(cell.x), min.y.min(cell.y)),
            max: Cell::new(max.x.max(cell.x), max.y.max(cell.y)),
        })
    }

    pub fn width(self) -> i32 {
        self.max.x - self.min.x
    }

    pub fn height(self) -> i32 {
        self.max.y - self.min.y
    }

    pub fn holds(self, cell: Cell) -> bool {
        (self.min.x..=self.max.x).contains(&cell.x) && (self.min.y..=self.max.y).contains(&cell.y)
    }

    /// Boxes that only touch meet too.
    #[inline]
    pub fn meets(self, other: Self) -> bool {
        (self.min.x <= other.max.x)
            & (other.min.x <= self.max.x)
            & (self.min.y <= other.max.y)
            & (other.min.y <= self.max.y)
    }

    pub fn ring(self) -> Ring {
        vec![
            self.min,
            Cell::new(self.max.x, self.min.y),
            self.max,
            Cell::new(self.min.x, self.max.y),
        ]
    }
}

/// A counter-clockwise outer ring, then clockwise holes.
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon {
    pub rings: Vec<Ring>,
}

impl Polygon {
    pub fn outer(&self) -> &Ring {
        &self.rings[0]
    }

    pub fn holes(&self) -> &[Ring] {
        &self.rings[1..]
    }

    /// Less the holes.
    pub fn area(&self) -> f64 {
        self.rings.iter().map(|ring| ring_area(ring)).sum()
    }

    pub fn bounds(&self) -> CellBox {
        CellBox::around(self.outer())
    }

    pub fn vertex_count(&self) -> usize {
        self.rings.iter().map(Vec::len).sum()
    }

    /// `change` must not mirror.
    pub fn mapped(&self, change: impl Fn(Cell) -> Cell) -> Self {
        Self {
            rings: self
                .rings
                .iter()
                .map(|ring| ring.iter().map(|&cell| change(cell)).collect())
                .collect(),
        }
    }

    pub fn quarter_turned(&self, turns: u32) -> Self {
        self.mapped(|cell| quarter_turned(cell, turns))
    }

    /// Every side of every ring, as its two ends.
    pub fn sides(&self) -> impl Iterator<Item = (Cell, Cell)> + '_ {
        self.rings
            .iter()
            .flat_map(|ring| ring.iter().copied().zip(ring.iter().copied().cycle().skip(1)))
    }
}
