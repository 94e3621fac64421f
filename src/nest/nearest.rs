//! The nearest place where one copy is clear of everything, without turning it.
//!
//! The free offsets are the inner-fit box less the no-fit polygons of all that lies near. They are looked for in a
//! window round the wanted offset, which grows until it holds one.

use std::collections::HashMap;

use super::shape::{Cell, CellBox, Grid, Polygon, Ring, boolean, covering_polygons, no_fit, simplify_outward};
use crate::geometry::{Bounds, Contour, Point, Segment, Transform};
use crate::model::{PlacedCopy, Problem, Stock, StockShape};

/// The first window reaches this share of the copy's size each way, and each further one this many times as far.
const FIRST_REACH: f64 = 0.25;
const GROWTH: f64 = 3.0;

/// The shares of the copy's area that an outline may gain, among up to `FEW_NEIGHBOURS` and among more. A place that
/// far away need not be a tight one.
const FINE_SHARE: f64 = 0.001;
const COARSE_SHARE: f64 = 0.03;
const FEW_NEIGHBOURS: usize = 40;

/// Cells added round the copy, against the rounding of places and of no-fit polygons.
const SLACK: f64 = 3.0;

/// An offset for `copy` near its own, at which it keeps the spacing from `neighbours` and the margin from the stock.
/// Each neighbour comes with its bounds. Places that fit exactly are missed, and there may be none.
pub fn nearest_free_offset(
    problem: &Problem,
    stock: &Stock,
    neighbours: &[(PlacedCopy, Bounds)],
    copy: &PlacedCopy,
) -> Option<Point> {
    let own = PlacedCopy {
        offset: Point::default(),
        ..*copy
    }
    .bounds(problem);
    let size = own.width().max(own.height());
    // Beyond everything on a roll there is always room.
    let flaws = stock
        .defects()
        .iter()
        .chain(stock.quality_zones().iter().map(|zone| &zone.outline));
    let ends = flaws
        .map(Contour::bounds)
        .chain(neighbours.iter().map(|&(_, bounds)| bounds));
    let end = ends
        .map(|bounds| bounds.max.x)
        .fold(copy.offset.x + own.min.x, f64::max)
        .max(0.0);
    let page = stock.bounds(end + 2.0 * (size + problem.spacing + problem.margin));
    let walls = page.grown(-problem.margin);
    let inner_fit = Bounds {
        min: walls.min - own.min,
        max: walls.max - own.max,
    };
    let grid = Grid::spanning(page.width().max(page.height()) + problem.spacing);
    if inner_fit.width().min(inner_fit.height()) < -grid.pitch {
        return None;
    }

    let mut search = Search {
        problem,
        stock,
        copy,
        own,
        grid,
        corner: page.min,
        no_fits: HashMap::new(),
    };
    let wanted = clamped(copy.offset, inner_fit);
    let mut reach = FIRST_REACH * size + problem.spacing;
    loop {
        let around = Bounds::around([wanted]).grown(reach);
        let window = Bounds {
            min: clamped(around.min, inner_fit),
            max: clamped(around.max, inner_fit),
        };
        let found = search
            .nearest_in(window, neighbours, wanted)
            .map(|offset| clamped(offset, inner_fit));
        // One in a corner of the window may have a nearer one just outside.
        if around.encloses(inner_fit) || found.is_some_and(|offset| offset.distance(wanted) <= reach) {
            return found;
        }
        reach *= GROWTH;
    }
}

fn clamped(point: Point, bounds: Bounds) -> Point {
    Point::new(
        point.x.min(bounds.max.x).max(bounds.min.x),
        point.y.min(bounds.max.y).max(bounds.min.y),
    )
}

/// A neighbour's part, handedness and the bits of its rotation, and whether outlines are coarse.
type NoFitKey = (usize, bool, u64, bool);

struct Search<'a> {
    problem: &'a Problem,
    stock: &'a Stock,
    copy: &'a PlacedCopy,
    /// The copy's bounds at no offset. On the grid, its place is that of their centre.
    own: Bounds,
    grid: Grid,
    /// The point of the stock that cell (0, 0) stands for.
    corner: Point,
    no_fits: HashMap<NoFitKey, Vec<Ring>>,
}

impl Search<'_> {
    fn nearest_in(&mut self, window: Bounds, neighbours: &[(PlacedCopy, Bounds)], wanted: Point) -> Option<Point> {
        let swept = Bounds {
            min: window.min + self.own.min,
            max: window.max + self.own.max,
        };
        let mut barriers = self.neighbour_barriers(swept, neighbours);
        barriers.extend(self.stock_barriers(swept));

        // The added cell keeps a window of no width, in which the copy just fits between two walls.
        let to_grid = self.own.centre() - self.corner;
        let (min, max) = (
            self.grid.nearest(window.min + to_grid),
            self.grid.nearest(window.max + to_grid),
        );
        let frame = CellBox {
            min: min + Cell::new(-1, -1),
            max: max + Cell::new(1, 1),
        };
        let offset_at = |cell: &Cell| self.grid.point(cell.x.into(), cell.y.into()) - to_grid;
        let mut candidates = Vec::new();
        for free in boolean::difference(&[frame.ring()], &barriers) {
            let rings: Vec<Contour> = free
                .rings
                .iter()
                .map(|ring| Contour::polyline(ring.iter().map(offset_at), true))
                .collect();
            if rings.iter().filter(|ring| ring.contains(wanted)).count() % 2 == 1 {
                return Some(wanted);
            }
            let nearest_on = |side: Segment| side.point_at(side.share_nearest(wanted).clamp(0.0, 1.0));
            candidates.extend(rings.iter().flat_map(Contour::segments).map(nearest_on));
        }
        candidates
            .into_iter()
            .min_by(|one, other| one.distance(wanted).total_cmp(&other.distance(wanted)))
    }

    fn neighbour_barriers(&mut self, swept: Bounds, neighbours: &[(PlacedCopy, Bounds)]) -> Vec<Ring> {
        let swept = swept.grown(self.problem.spacing);
        let near: Vec<_> = neighbours.iter().filter(|(_, bounds)| bounds.meets(swept)).collect();
        let is_coarse = near.len() > FEW_NEIGHBOURS;
        let share = if is_coarse { COARSE_SHARE } else { FINE_SHARE };
        let moving = self.moving(self.problem.spacing, share);
        let mut barriers = Vec::new();
        for (neighbour, bounds) in near {
            let key = (
                neighbour.part,
                neighbour.mirrored,
                neighbour.rotation.to_bits(),
                is_coarse,
            );
            if !self.no_fits.contains_key(&key) {
                let (outer, holes) = self.contours_of(neighbour.part, neighbour.transform());
                let rings = self.no_fit(&outer, &holes, bounds.centre(), &moving, share);
                self.no_fits.insert(key, rings);
            }
            let position = self.grid.nearest(bounds.centre() - self.corner);
            barriers.extend(
                self.no_fits[&key]
                    .iter()
                    .map(|ring| ring.iter().map(|&cell| cell + position).collect::<Ring>()),
            );
        }
        barriers
    }

    fn stock_barriers(&self, swept: Bounds) -> Vec<Ring> {
        let least_quality = self.problem.parts[self.copy.part].least_quality;
        let zones = self
            .stock
            .quality_zones()
            .iter()
            .filter(|zone| zone.bars(least_quality));
        let flaws = self.stock.defects().iter().chain(zones.map(|zone| &zone.outline));
        let swept = swept.grown(self.problem.margin);
        let moving = std::cell::LazyCell::new(|| self.moving(self.problem.margin, FINE_SHARE));
        let mut barriers = Vec::new();
        for flaw in flaws.filter(|flaw| flaw.bounds().meets(swept)) {
            barriers.extend(self.no_fit(flaw, &[], self.corner, &moving, FINE_SHARE));
        }
        if let StockShape::Irregular { rim, .. } = &self.stock.shape {
            let frame = Contour::polyline(rim.bounds().grown(self.own.width() + self.own.height()).corners(), true);
            barriers.extend(self.no_fit(&frame, std::slice::from_ref(rim), self.corner, &moving, FINE_SHARE));
        }
        barriers
    }

    /// The copy about its centre, grown by the whole `gap`.
    fn moving(&self, gap: f64, share: f64) -> Vec<Polygon> {
        let (outer, holes) = self.contours_of(
            self.copy.part,
            PlacedCopy {
                offset: Point::default(),
                ..*self.copy
            }
            .transform(),
        );
        let clearance = gap + SLACK * self.grid.pitch;
        let pieces = covering_polygons(
            &outer,
            &holes,
            self.own.centre(),
            clearance,
            self.problem.tolerance,
            self.grid,
        );
        pieces.iter().map(|piece| simplify_outward(piece, share)).collect()
    }

    fn contours_of(&self, part: usize, transform: Transform) -> (Contour, Vec<Contour>) {
        let part = &self.problem.parts[part];
        let holes = part
            .free_holes(self.problem.tolerance)
            .into_iter()
            .map(|hole| hole.transformed(transform));
        (part.outline.contour.transformed(transform), holes.collect())
    }

    /// The places of the copy's centre, from `origin`, at which it would be too near some material.
    fn no_fit(&self, outer: &Contour, holes: &[Contour], origin: Point, moving: &[Polygon], share: f64) -> Vec<Ring> {
        let mut rings = Vec::new();
        for fixed in covering_polygons(outer, holes, origin, 0.0, self.problem.tolerance, self.grid) {
            for piece in moving {
                let fixed = simplify_outward(&fixed, share * (piece.area() / fixed.area()).min(1.0));
                rings.extend(no_fit(&fixed, piece, 1));
            }
        }
        rings
    }
}
