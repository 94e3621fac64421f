//! A problem restated on the grid, where parts may simply touch: the spacing is grown into their outlines.
//!
//! A *kind* is a part, and a *copy* one of its quantity. A *shape* is a part type at one angle and handedness; with a
//! number of quarter turns it makes an *orientation*. A *container* is one kind of stock: a box of walls, and fixed
//! *obstacles* for its rim, defects and zones.

mod angles;
mod arrangement;
mod container;
mod fixed;
mod pattern;
mod start;

use std::borrow::Cow;

pub use arrangement::{Arrangement, Pose, Score};
pub use container::{Container, Obstacle};
pub use pattern::Pattern;

use super::shape::{Cell, CellBox, Grid, Polygon, part_outline, quarter_turned, ring_area, simplify_outward};
use crate::geometry::{Bounds, Contour, Point, Transform};
use crate::model::{Layout, Part, Problem, Stock, StockShape};

/// The share by which rounding to the grid can make outlines seem larger than a sheet that they fill exactly.
pub const AREA_ROUNDING: f64 = 1e-5;

/// How much more an area is worth than the same at the next lower priority, where the two are weighed.
const PRIORITY_RATIO: f64 = 1000.0;

/// Lower priorities are worth the same, or their values would vanish in f64.
const MAX_PRIORITY_LEVEL: usize = 80;

/// The share of its area that the finest outline gives up to lose needless vertices.
const FINEST_SHARE: f64 = 1e-4;

/// A long list of angles for many parts is thinned to about this many shapes, or preparing them would use up the time.
const MAX_SHAPES: usize = 500;

pub struct GridProblem<'a> {
    /// The same problem in millimetres.
    pub source: &'a Problem,
    pub grid: Grid,
    /// One per part of the problem.
    pub part_types: Cow<'a, [PartType]>,
    /// The part type of each copy. Kinds that fit no stock have no copies.
    pub copies: Vec<usize>,
    pub shapes: Cow<'a, [Shape]>,
    /// One per stock of the problem, then one per sheet with fixed copies.
    pub containers: Vec<Container>,
    /// The outline of each shape, then of each obstacle.
    pub outlines: Cow<'a, [Polygon]>,
    pub priority_levels: usize,
}

#[derive(Clone)]
pub struct PartType {
    /// Those that the part allows and that lie within the walls of some container.
    pub orientations: Vec<Orientation>,
    /// Of the nested outline, in cells.
    pub area: f64,
    /// Of the true part, in cells; this is what ranks layouts.
    pub worth: u64,
    /// Zero for the highest priority.
    pub priority_level: usize,
    pub least_quality: Option<u32>,
}

#[derive(Clone)]
pub struct Shape {
    pub mirrored: bool,
    /// Degrees by which the drawn part was turned.
    pub angle: f64,
    /// The point of the turned part, in mm, that cell (0, 0) stands for.
    pub origin: Point,
    /// The least and most that a pose may tilt, in radians. A span of a whole turn or more means free.
    pub tilts: (f32, f32),
}

/// A shape and a number of quarter turns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Orientation(u32);

impl Orientation {
    pub fn new(outline: usize, turns: u32) -> Self {
        Self(4 * outline as u32 + turns % 4)
    }

    /// The index into `outlines`, and for a part into `shapes`.
    pub fn outline(self) -> usize {
        self.0 as usize / 4
    }

    pub fn turns(self) -> u32 {
        self.0 % 4
    }

    /// Its place in a table with four entries per outline.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl<'a> GridProblem<'a> {
    #[cfg(test)]
    pub fn new(problem: &'a Problem, is_cancelled: &dyn Fn() -> bool) -> Option<Self> {
        Self::around(problem, &Layout::default(), is_cancelled)
    }

    /// The problem of placing the copies that `fixed` lacks, round those that it has. Its sheets may be empty.
    /// `None` if `is_cancelled` says so before all is ready.
    pub fn around(problem: &'a Problem, fixed: &Layout, is_cancelled: &dyn Fn() -> bool) -> Option<Self> {
        let mut priorities: Vec<i32> = problem.parts.iter().map(|part| part.priority).collect();
        priorities.sort_unstable_by(|first, second| second.cmp(first));
        priorities.dedup();
        let mut on_grid = Self {
            source: problem,
            grid: grid_for(problem),
            part_types: Cow::default(),
            copies: Vec::new(),
            shapes: Cow::default(),
            containers: Vec::new(),
            outlines: Cow::default(),
            priority_levels: priorities.len(),
        };
        on_grid.containers = (0..problem.stock.len())
            .map(|stock| Container::bare(stock, problem, on_grid.grid))
            .collect();
        for (part, fixed_count) in problem.parts.iter().zip(fixed.placed_counts(problem)) {
            if is_cancelled() {
                return None;
            }
            let priority_level = priorities.partition_point(|&priority| priority > part.priority);
            on_grid.add_part_type(part, part.quantity - fixed_count, priority_level);
        }

        for (container, stock) in on_grid.containers.iter_mut().zip(&problem.stock) {
            container.add_obstacles(stock, problem, on_grid.grid, on_grid.outlines.to_mut());
        }
        on_grid.add_fixed_sheets(fixed, is_cancelled)?;
        on_grid.fill_useless_holes();
        for outline in on_grid.outlines.to_mut() {
            if is_cancelled() {
                return None;
            }
            *outline = simplify_outward(outline, FINEST_SHARE);
        }
        Some(on_grid)
    }

    pub fn type_of(&self, copy: usize) -> &PartType {
        &self.part_types[self.copies[copy]]
    }

    /// A copy's worth and priority in one number, for a search that must weigh them.
    pub fn value_of(&self, copy: usize) -> f64 {
        let part_type = self.type_of(copy);
        part_type.worth as f64 / PRIORITY_RATIO.powi(part_type.priority_level.min(MAX_PRIORITY_LEVEL) as i32)
    }

    pub fn bounds(&self, orientation: Orientation) -> CellBox {
        let CellBox { min, max } = self.outlines[orientation.outline()].bounds();
        CellBox::around(&[min, max].map(|corner| quarter_turned(corner, orientation.turns())))
    }

    /// The box round a posed outline, in whole cells.
    pub fn posed_bounds(&self, pose: Pose) -> CellBox {
        let turn = Point::from_angle(pose.tilt.into());
        let outer = self.outlines[pose.orientation.outline()].outer().iter();
        let corners = outer.map(|&cell| quarter_turned(cell, pose.orientation.turns()));
        let Bounds { min, max } =
            Bounds::around(corners.map(|cell| Point::new(cell.x.into(), cell.y.into()).turned(turn)));
        let place = Point::new(pose.x.into(), pose.y.into());
        let (min, max) = (min + place, max + place);
        CellBox {
            min: Cell::new(min.x.floor() as i32, min.y.floor() as i32),
            max: Cell::new(max.x.ceil() as i32, max.y.ceil() as i32),
        }
    }

    /// Whether some part may lie at other angles than its orientations.
    pub fn may_tilt(&self) -> bool {
        self.shapes.iter().any(|shape| shape.tilts.0 < shape.tilts.1)
    }

    /// Width and height of an orientation, in cells.
    pub fn size(&self, orientation: Orientation) -> Cell {
        let bounds = self.bounds(orientation);
        Cell::new(bounds.width(), bounds.height())
    }

    fn add_part_type(&mut self, part: &Part, quantity: u32, priority_level: usize) {
        let Problem {
            spacing,
            margin,
            tolerance,
            ..
        } = *self.source;
        let holes = part.free_holes(tolerance);
        let rooms: Vec<Point> = self
            .containers
            .iter()
            .map(|container| container.room(self.grid, spacing))
            .collect();
        let mut orientations = Vec::new();
        for mirrored in [false, true]
            .into_iter()
            .filter(|&mirrored| !mirrored || self.source.may_mirror(part))
        {
            let base_rotations = angles::base_rotations(part, mirrored, self.source, &rooms);
            let stride = base_rotations
                .len()
                .div_ceil((MAX_SHAPES / self.source.parts.len()).max(6));
            for base in base_rotations.into_iter().step_by(stride.max(1)) {
                let transform = Transform::placement(mirrored, base.angle, Point::default());
                let holes: Vec<Contour> = holes.iter().map(|hole| hole.transformed(transform)).collect();
                let outer = part.outline.contour.transformed(transform);
                let (outline, origin) = part_outline(
                    &outer,
                    &holes,
                    0.5 * spacing,
                    spacing == 0.0 && margin == 0.0,
                    tolerance,
                    self.grid,
                );
                let shape = self.shapes.len();
                self.shapes.to_mut().push(Shape {
                    mirrored,
                    angle: base.angle,
                    origin,
                    tilts: base.tilts,
                });
                self.outlines.to_mut().push(outline);
                let fits = |&orientation: &Orientation| {
                    self.containers
                        .iter()
                        .any(|container| container.spans(self.size(orientation)))
                };
                orientations.extend(
                    base.turns
                        .iter()
                        .map(|&turns| Orientation::new(shape, turns))
                        .filter(fits),
                );
            }
        }
        if !orientations.is_empty() {
            self.copies
                .extend(std::iter::repeat_n(self.part_types.len(), quantity as usize));
        }
        self.part_types.to_mut().push(PartType {
            area: orientations
                .first()
                .map_or(0.0, |first: &Orientation| self.outlines[first.outline()].area()),
            worth: (self.grid.cells(self.grid.cells(part.area())).round() as u64).clamp(1, 1 << 44),
            orientations,
            priority_level,
            least_quality: part.least_quality,
        });
    }

    /// A hole that can hold no part, and lie over no defect, only slows the search.
    fn fill_useless_holes(&mut self) {
        let smallest = self
            .outlines
            .iter()
            .map(|outline| ring_area(outline.outer()))
            .fold(f64::INFINITY, f64::min);
        for outline in self.outlines.to_mut() {
            outline
                .rings
                .retain(|ring| ring_area(ring) > 0.0 || -ring_area(ring) >= smallest);
        }
    }
}

/// It depends on the problem alone, so a saved layout is checked on the grid that it was found on.
pub fn grid_for(problem: &Problem) -> Grid {
    Grid::spanning(extent(problem))
}

/// The longest distance in mm that the grid must span. A roll's length is estimated; some excess does no harm.
fn extent(problem: &Problem) -> f64 {
    let longest_side = |stock: &Stock| match &stock.shape {
        &StockShape::Roll { width, .. } => {
            let boxes = problem.parts.iter().map(|part| (part.size(), f64::from(part.quantity)));
            let (area, diagonal) = boxes.fold((0.0, 0.0f64), |(area, diagonal), ((across, up), quantity)| {
                let (across, up) = (across + problem.spacing, up + problem.spacing);
                (
                    area + across * up * quantity,
                    diagonal.max(Point::new(across, up).length()),
                )
            });
            // A flaw must lie on the grid as a whole, wherever along the roll it is.
            let flaws = stock
                .defects()
                .iter()
                .chain(stock.quality_zones().iter().map(|zone| &zone.outline));
            let sizes = flaws.map(Contour::bounds).map(|flaw| flaw.width().max(flaw.height()));
            sizes
                .fold(width, f64::max)
                .max(diagonal)
                .max(area / (width + problem.spacing - 2.0 * problem.margin).max(0.01 * width))
        }
        StockShape::Rectangle { width, height } => width.max(*height),
        StockShape::Irregular { rim, defects, zones } => {
            // Flaws may reach far past the rim, and must still lie on the grid.
            let flaws = defects.iter().chain(zones.iter().map(|zone| &zone.outline));
            let bounds = flaws.map(Contour::bounds).fold(rim.bounds(), Bounds::union);
            bounds.width().max(bounds.height())
        }
    };
    problem.stock.iter().map(longest_side).fold(0.0, f64::max) + problem.spacing
}
