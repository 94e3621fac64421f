use super::fixed::FixedSheet;
use super::{Orientation, Pose};
use crate::geometry::{Contour, Point};
use crate::model::{Problem, Stock, StockShape, Zone};
use crate::nest::shape::{Cell, CellBox, Grid, Polygon, boolean, covering_polygons};

/// Whole cells stay exact in f32 up to here.
const ROLL_LENGTH: i32 = 1 << 23;

/// The rim is cut into this many tiles each way, so that a part meets only the stretch near it.
const RIM_TILES: i32 = 4;

/// One kind of stock on the grid. Outlines must lie between cell (0, 0) and `size`, and off the obstacles.
#[derive(Clone)]
pub struct Container {
    /// Index into the problem's stock.
    pub stock: usize,
    /// The point in mm that cell (0, 0) stands for.
    pub origin: Point,
    pub size: Cell,
    pub obstacles: Vec<Obstacle>,
    /// An upper bound of the area that outlines can fill, in cells.
    pub capacity: f64,
    /// In millionths, so that sums compare exactly.
    pub cost: u64,
    pub supply: usize,
    pub is_roll: bool,
    /// With fixed copies the container is one particular sheet, which every arrangement has.
    pub fixed: Option<FixedSheet>,
}

/// A stretch of rim, a defect, a zone or a fixed copy.
#[derive(Clone)]
pub struct Obstacle {
    /// Its `sheet` means nothing.
    pub pose: Pose,
    /// `None` bars every part.
    pub quality: Option<u32>,
}

impl Obstacle {
    /// `outline` is an index into the problem's outlines.
    pub fn upright(outline: usize, position: Cell, quality: Option<u32>) -> Self {
        let pose = Pose {
            orientation: Orientation::new(outline, 0),
            x: position.x as f32,
            y: position.y as f32,
            ..Pose::default()
        };
        Self { pose, quality }
    }
    pub fn bars(&self, least_quality: Option<u32>) -> bool {
        self.quality
            .zip(least_quality)
            .is_none_or(|(quality, least)| quality < least)
    }
}

impl Container {
    /// The walls alone. They stand half the spacing outside the margin, because outlines are grown by as much.
    pub(super) fn bare(index: usize, problem: &Problem, grid: Grid) -> Self {
        let stock = &problem.stock[index];
        let walls = stock.bounds(0.0).grown(0.5 * problem.spacing - problem.margin);
        let whole = |length: f64| (grid.cells(length) + 1e-4).floor().max(0.0) as i32;
        let size = Cell::new(
            if stock.is_roll() {
                ROLL_LENGTH
            } else {
                whole(walls.width())
            },
            whole(walls.height()),
        );
        Self {
            stock: index,
            fixed: None,
            origin: walls.min,
            size,
            obstacles: Vec::new(),
            capacity: f64::from(size.x) * f64::from(size.y),
            cost: (stock.sheet_cost() * 1e6).round().min(1e14) as u64,
            supply: stock.count.map_or(usize::MAX, |count| count as usize),
            is_roll: stock.is_roll(),
        }
    }

    /// Whether a box of this size lies within the walls.
    pub fn spans(&self, size: Cell) -> bool {
        size.x <= self.size.x && size.y <= self.size.y
    }

    /// The size in mm that a true part cannot exceed, rounded up.
    pub(super) fn room(&self, grid: Grid, spacing: f64) -> Point {
        let length = if self.supply == 0 { 0 } else { self.size.x + 1 };
        grid.point(length.into(), f64::from(self.size.y + 1)) - Point::new(spacing, spacing)
    }

    /// Outlines carry half the spacing with them, so a smaller margin than that is raised to it here.
    pub(super) fn add_obstacles(&mut self, stock: &Stock, problem: &Problem, grid: Grid, outlines: &mut Vec<Polygon>) {
        let is_plain = stock.defects().is_empty() && stock.quality_zones().is_empty();
        if is_plain && !matches!(stock.shape, StockShape::Irregular { .. }) {
            return;
        }
        if self.size.x == 0 || self.size.y == 0 {
            return;
        }
        let (origin, clearance) = (self.origin, (problem.margin - 0.5 * problem.spacing).max(0.0));
        let cover = |outer: &Contour, holes: &[Contour]| {
            covering_polygons(outer, holes, origin, clearance, problem.tolerance, grid)
        };
        // A roll's flaws may lie far beyond the grid.
        let end = origin.x + grid.point(self.size.x.into(), 0.0).x + problem.margin;
        let is_in_reach = |flaw: &Contour| flaw.bounds().min.x < end;
        let defects = stock.defects().iter().filter(|defect| is_in_reach(defect));
        let mut flaws: Vec<Polygon> = defects.flat_map(|defect| cover(defect, &[])).collect();
        let bounds = stock.bounds(0.0);
        if let StockShape::Irregular { rim, .. } = &stock.shape
            && rim.area() < bounds.width() * bounds.height() * (1.0 - 1e-12)
        {
            let depth = 0.25 * bounds.width().max(bounds.height()) + problem.spacing;
            let frame = Contour::polyline(bounds.grown(depth).corners(), true);
            flaws.extend(self.tiled(cover(&frame, std::slice::from_ref(rim))));
        }
        let walls = [CellBox {
            min: Cell::new(0, 0),
            max: self.size,
        }
        .ring()];
        flaws.retain(|flaw| !boolean::intersection(&flaw.rings, &walls).is_empty());
        self.capacity = boolean::difference(&walls, &boolean::rings_of(flaws.clone()))
            .iter()
            .map(Polygon::area)
            .sum();

        let matters =
            |zone: &&Zone| is_in_reach(&zone.outline) && problem.parts.iter().any(|part| zone.bars(part.least_quality));
        let graded = stock.quality_zones().iter().filter(matters).flat_map(|zone| {
            cover(&zone.outline, &[])
                .into_iter()
                .map(|polygon| (polygon, Some(zone.quality)))
        });
        for (polygon, quality) in flaws.into_iter().map(|flaw| (flaw, None)).chain(graded) {
            let CellBox { min, max } = polygon.bounds();
            let position = Cell::new(min.x.midpoint(max.x), min.y.midpoint(max.y));
            self.obstacles
                .push(Obstacle::upright(outlines.len(), position, quality));
            outlines.push(polygon.mapped(|cell| Cell::new(cell.x - position.x, cell.y - position.y)));
        }
    }

    /// Tiles overlap a little, so that snapping opens no seam between them.
    fn tiled(&self, frame: Vec<Polygon>) -> Vec<Polygon> {
        let frame = boolean::rings_of(frame);
        let border = |index: i32, length: i32| match index {
            0 => -(1 << 22),
            RIM_TILES => 1 << 22,
            _ => length / RIM_TILES * index,
        };
        let corner = |column: i32, row: i32, lap: i32| {
            Cell::new(border(column, self.size.x) + lap, border(row, self.size.y) + lap)
        };
        let tiles = (0..RIM_TILES * RIM_TILES).map(|index| (index % RIM_TILES, index / RIM_TILES));
        tiles
            .map(|(column, row)| CellBox {
                min: corner(column, row, -8),
                max: corner(column + 1, row + 1, 8),
            })
            .flat_map(|tile| boolean::intersection(&frame, &[tile.ring()]))
            .collect()
    }
}
