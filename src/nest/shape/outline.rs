//! From true contours in mm to grid polygons that cover them.

use geo::Simplify;

use super::{Cell, CellBox, Grid, Polygon, Ring, boolean, grow};
use crate::geometry::{Contour, Point};

/// Cells added all round, against the rounding of vertices and crossings and the overlap that a search overlooks.
const SLACK: f64 = 3.0;

/// A size this many mm over a whole number of cells is noise in the drawing, and must not spoil an exact fit.
const DRAWING_NOISE: f64 = 5e-5;

/// Rings with more vertices are thinned, at the price of growing them by the error.
const MAX_RING_VERTICES: usize = 1500;

/// Polygons that cover the material inside `outer` and outside `holes`, and all within `clearance` mm of it.
/// `origin` becomes cell (0, 0). Straight-sided shapes on the grid stay exact when no clearance is asked.
pub fn covering_polygons(
    outer: &Contour,
    holes: &[Contour],
    origin: Point,
    clearance: f64,
    tolerance: f64,
    grid: Grid,
) -> Vec<Polygon> {
    let tolerance = tolerance.max(grid.pitch);
    let contours = std::iter::once(outer.oriented(true)).chain(holes.iter().map(|hole| hole.oriented(false)));
    let mut is_exact = clearance == 0.0;
    let mut error = 0.0f64;
    let mut rings: Vec<Ring> = Vec::new();
    for contour in contours {
        let mut points = contour.flatten_outward(tolerance);
        error = error.max(thin(&mut points, tolerance));
        let ring: Ring = points.iter().map(|&point| grid.nearest(point - origin)).collect();
        let on_grid = |(cell, point): (&Cell, &Point)| {
            grid.point(cell.x.into(), cell.y.into()).distance(*point - origin) < 0.05 * grid.pitch
        };
        is_exact &= error == 0.0 && ring.iter().zip(&points).all(on_grid);
        rings.push(ring);
    }
    let filled = boolean::fill(&rings);
    if is_exact && !filled.is_empty() {
        return filled;
    }
    let (radius, excess) = (grid.cells(clearance + error) + SLACK, grid.cells(tolerance).max(2.0));
    let mut grown: Vec<Ring> = filled
        .iter()
        .flat_map(|piece| boolean::rings_of(grow(piece, radius, excess)))
        .collect();
    // A spike or neck thinner than a cell may vanish in the fill, so such sides are grown on their own.
    let kept: std::collections::HashSet<Cell> = filled
        .iter()
        .flat_map(|piece| piece.rings.iter().flatten().copied())
        .collect();
    let is_lost = |&(from, to): &(Cell, Cell)| !kept.contains(&from) || !kept.contains(&to);
    let drawn = Polygon { rings };
    for (from, to) in drawn.sides().filter(is_lost).filter(|(from, to)| from != to) {
        grown.extend(boolean::rings_of(grow(
            &Polygon {
                rings: vec![vec![from, to]],
            },
            radius,
            excess,
        )));
    }
    boolean::fill(&grown)
}

/// The outline that is nested for a part, about its middle, and the point in mm that cell (0, 0) stands for.
///
/// It is cut back to the part's true box grown by `clearance`, so that slack does not spoil exact fits. With
/// `may_touch` that box is rounded down to whole cells instead of up.
pub fn part_outline(
    outer: &Contour,
    holes: &[Contour],
    clearance: f64,
    may_touch: bool,
    tolerance: f64,
    grid: Grid,
) -> (Polygon, Point) {
    let bounds = outer.bounds().grown(clearance);
    let noise = grid.cells(DRAWING_NOISE).min(0.05);
    let whole = |length: f64| {
        let cells = grid.cells(length);
        (if may_touch {
            (cells + noise).floor()
        } else {
            (cells - noise).ceil()
        } as i32)
            .max(2)
    };
    let (width, height) = (whole(bounds.width()), whole(bounds.height()));
    let frame = CellBox {
        min: Cell::new(-width / 2, -height / 2),
        max: Cell::new(width - width / 2, height - height / 2),
    };
    let origin = bounds.centre() - grid.point(f64::from(width % 2), f64::from(height % 2)) * 0.5;
    (
        framed(
            covering_polygons(outer, holes, origin, clearance, tolerance, grid),
            frame,
        ),
        origin,
    )
}

/// The outline of a part that lies fixed, with `origin` as cell (0, 0). It covers the part as [`part_outline`] does,
/// and is likewise cut back to its box, which is rounded outward.
pub fn fixed_outline(
    outer: &Contour,
    holes: &[Contour],
    origin: Point,
    clearance: f64,
    tolerance: f64,
    grid: Grid,
) -> Polygon {
    let bounds = outer.bounds().grown(clearance - DRAWING_NOISE.min(0.05 * grid.pitch));
    let (min, max) = (bounds.min - origin, bounds.max - origin);
    let frame = CellBox {
        min: Cell::new(grid.cells(min.x).floor() as i32, grid.cells(min.y).floor() as i32),
        max: Cell::new(
            grid.cells(max.x).floor() as i32 + 1,
            grid.cells(max.y).floor() as i32 + 1,
        ),
    };
    framed(
        covering_polygons(outer, holes, origin, clearance, tolerance, grid),
        frame,
    )
}

/// An outline that falls apart on the grid is nested as its box, which is always safe.
fn framed(covering: Vec<Polygon>, frame: CellBox) -> Polygon {
    let mut pieces = boolean::intersection(&boolean::rings_of(covering), &[frame.ring()]);
    match pieces.pop() {
        Some(outline) if pieces.is_empty() && outline.bounds() == frame => outline,
        _ => Polygon {
            rings: vec![frame.ring()],
        },
    }
}

/// Drops points until few enough are left, and returns how far that may have moved the ring.
fn thin(points: &mut Vec<Point>, tolerance: f64) -> f64 {
    let mut error = 0.0f64;
    if points.len() > MAX_RING_VERTICES {
        let line: geo::LineString = points.iter().map(|point| (point.x, point.y)).collect();
        while points.len() > MAX_RING_VERTICES {
            error = (2.0 * error).max(tolerance);
            *points = line
                .simplify_idx(error)
                .into_iter()
                .map(|index| Point::new(line[index].x, line[index].y))
                .collect();
        }
    }
    error
}
