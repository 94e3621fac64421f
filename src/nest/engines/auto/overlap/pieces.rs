//! Cuts an outline into convex pieces of at most eight corners, laid out for vector instructions.

use std::collections::{BTreeMap, BTreeSet};

use super::vector::{LANES, Lanes};
use crate::nest::shape::{Cell, Polygon, Ring, boolean, cross, ring_area};

/// The length of the normal of a cut through the material.
const CUT_STRETCH: f64 = 2.0;

/// A convex piece. Spare lanes repeat the last corner and side.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Piece {
    pub x: Lanes,
    pub y: Lanes,
    /// Outward normals. Those of cuts through the material are lengthened, since no way out leads through them.
    pub normal_x: Lanes,
    pub normal_y: Lanes,
    pub offset: Lanes,
    /// Stands for the overlap area per cell of depth.
    pub girth: f32,
}

/// The corners of eight pieces, one piece to a lane, from which their boxes come without shuffling.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct CornerBlock {
    pub x: [Lanes; LANES],
    pub y: [Lanes; LANES],
}

/// A side of the outline.
#[derive(Clone, Copy)]
pub struct Side {
    pub start: [f32; 2],
    pub end: [f32; 2],
    pub angle: f32,
    pub length: f32,
}

pub struct Decomposition {
    /// The largest first.
    pub pieces: Vec<Piece>,
    pub blocks: Vec<CornerBlock>,
    pub sides: Vec<Side>,
    pub hull: Vec<[f32; 2]>,
}

impl Decomposition {
    pub fn new(outline: &Polygon) -> Self {
        let real_sides: BTreeSet<(Cell, Cell)> = outline.sides().collect();
        let mut rings = merged(boolean::triangles(outline));
        rings.retain(|ring| ring_area(ring) > 0.0);
        rings.sort_by(|first, second| ring_area(second).total_cmp(&ring_area(first)));
        let pieces: Vec<Piece> = rings.iter().map(|ring| piece(ring, &real_sides)).collect();
        let block = |group: &[Piece]| {
            let lane = |lane: usize| &group[lane.min(group.len() - 1)];
            CornerBlock {
                x: std::array::from_fn(|corner| std::array::from_fn(|index| lane(index).x[corner])),
                y: std::array::from_fn(|corner| std::array::from_fn(|index| lane(index).y[corner])),
            }
        };
        let side = |(from, to): (Cell, Cell)| {
            let (across, up) = ((to.x - from.x) as f32, (to.y - from.y) as f32);
            Side {
                start: place(from),
                end: place(to),
                angle: libm::atan2f(up, across),
                length: libm::hypotf(across, up),
            }
        };
        Self {
            blocks: pieces.chunks(LANES).map(block).collect(),
            pieces,
            sides: outline.sides().map(side).collect(),
            hull: hull(outline.outer()),
        }
    }
}

fn place(cell: Cell) -> [f32; 2] {
    [cell.x as f32, cell.y as f32]
}

fn hull(ring: &Ring) -> Vec<[f32; 2]> {
    let line: geo::LineString = ring.iter().map(|cell| (f64::from(cell.x), f64::from(cell.y))).collect();
    geo::ConvexHull::convex_hull(&line)
        .exterior()
        .coords()
        .skip(1)
        .map(|corner| [corner.x as f32, corner.y as f32])
        .collect()
}

/// Joins neighbours across their longest shared sides first, while the result stays convex and small enough.
fn merged(mut rings: Vec<Ring>) -> Vec<Ring> {
    let sides_of = |ring: &Ring| -> Vec<(Cell, Cell)> {
        (0..ring.len())
            .map(|index| (ring[index], ring[(index + 1) % ring.len()]))
            .collect()
    };
    let mut owners: BTreeMap<(Cell, Cell), usize> = rings
        .iter()
        .enumerate()
        .flat_map(|(index, ring)| sides_of(ring).into_iter().map(move |side| (side, index)))
        .collect();
    let mut cuts: Vec<(Cell, Cell)> = owners
        .keys()
        .copied()
        .filter(|&(from, to)| from < to && owners.contains_key(&(to, from)))
        .collect();
    cuts.sort_by_key(|(from, to)| -(i64::from(to.x - from.x).pow(2) + i64::from(to.y - from.y).pow(2)));
    for (from, to) in cuts {
        let (first, second) = (owners[&(from, to)], owners[&(to, from)]);
        let run = |ring: &Ring, start: Cell| -> Ring {
            ring.iter()
                .cycle()
                .skip_while(|&&cell| cell != start)
                .take(ring.len() - 1)
                .copied()
                .collect()
        };
        if first == second || rings[first].len() + rings[second].len() - 2 > LANES {
            continue;
        }
        let joined = [run(&rings[first], to), run(&rings[second], from)].concat();
        if (0..joined.len()).all(|index| {
            cross(
                joined[index],
                joined[(index + 1) % joined.len()],
                joined[(index + 2) % joined.len()],
            ) >= 0
        }) {
            owners.extend(sides_of(&joined).into_iter().map(|side| (side, first)));
            (rings[first], rings[second]) = (joined, Vec::new());
        }
    }
    rings
}

fn piece(ring: &Ring, real_sides: &BTreeSet<(Cell, Cell)>) -> Piece {
    let mut piece = Piece {
        girth: ring_area(ring).sqrt() as f32,
        ..Piece::default()
    };
    for lane in 0..LANES {
        let corner = lane.min(ring.len() - 1);
        let (from, to) = (ring[corner], ring[(corner + 1) % ring.len()]);
        let (across, up) = (f64::from(to.x - from.x), f64::from(to.y - from.y));
        let stretch = if real_sides.contains(&(from, to)) {
            1.0
        } else {
            CUT_STRETCH
        };
        let [normal_x, normal_y] = [up, -across].map(|part| part * stretch / (across * across + up * up).sqrt());
        [piece.x[lane], piece.y[lane]] = place(from);
        (piece.normal_x[lane], piece.normal_y[lane]) = (normal_x as f32, normal_y as f32);
        piece.offset[lane] = (normal_x * f64::from(from.x) + normal_y * f64::from(from.y)) as f32;
    }
    piece
}
