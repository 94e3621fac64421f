//! The lattices of one part type: a *motif* of one copy or two, repeated in rows.
//!
//! The offsets at which two motifs overlap are the union of their members' no-fit polygons. The least pitch of a row is
//! where the row's direction leaves that union, and the next row is lowered onto it from above.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::envelope::Envelope;
use crate::geometry::{Bounds, Point};
use crate::nest::outlines::Outlines;
use crate::nest::problem::{GridProblem, Orientation, PartType, Pose};
use crate::nest::random::Random;
use crate::nest::shape::{Cell, Polygon, Ring, grow, no_fit, ring_area, simplify_outward};

/// Cells added round a no-fit polygon, against its snapping and the rounding of two poses to the grid.
const CLEARANCE: f64 = 3.0;

/// In cells: added to a pitch so that a notch that just fits keeps some width, and kept from the wall of such a notch.
const PLAY: f64 = 0.5;

/// No-fit polygons give up this share of their area for fewer vertices.
const SIMPLIFICATION: f64 = 2e-5;

/// Orientations tried as a motif's first member where they are listed, and as the second for each.
const MAX_FIRSTS: usize = 4;
const MAX_SECONDS: usize = 4;

/// Rows that lie this many apart are taken to be clear of each other.
const MAX_ROWS_MET: usize = 40;

/// The way that rows run on the sheet.
#[derive(Clone, Copy, PartialEq)]
pub enum Axis {
    X,
    Y,
}

/// The choices that make a lattice.
#[derive(Clone, Copy)]
pub struct Design {
    pub motif: usize,
    /// Where the second member touches the first, as a share of the way round their no-fit polygon.
    pub contact: f64,
    /// Radians by which the motif is turned so that its rows run along x.
    pub turn: f64,
    /// The share by which the pitch exceeds the least, which may let rows sink deeper into each other.
    pub stretch: f64,
    /// Which of the lowest places the next row takes, from 0.
    pub notch: usize,
}

/// In a frame whose rows run along x, in cells.
#[derive(Clone)]
pub struct Lattice {
    pub members: Vec<Member>,
    pub pitch: f64,
    /// From one row to the next.
    pub step: Point,
}

#[derive(Clone, Copy)]
pub struct Member {
    /// How it lies on the sheet, at the origin.
    pub pose: Pose,
    pub offset: Point,
    /// Round it at that offset.
    pub bounds: Bounds,
}

struct Motif {
    members: Vec<Orientation>,
    /// Of each member with itself; a half turn's is the same as the first's, and is left out.
    own_no_fits: Vec<Vec<Point>>,
    /// The offsets of the second member from the first at which they overlap, and the way to each of its vertices.
    mutual: Vec<Point>,
    distances: Vec<f64>,
}

pub struct Motifs<'a> {
    problem: &'a GridProblem<'a>,
    part_type: &'a PartType,
    motifs: Vec<Motif>,
    /// For each outline used, its convex hull.
    hulls: Vec<(usize, Vec<Point>)>,
}

fn point(cell: &Cell) -> Point {
    Point::new(cell.x.into(), cell.y.into())
}

impl<'a> Motifs<'a> {
    /// `should_stop` is asked before each motif but the first.
    pub fn new(
        problem: &'a GridProblem<'a>,
        outlines: &Outlines,
        part_type: &'a PartType,
        mut should_stop: impl FnMut() -> bool,
    ) -> Self {
        let orientations = &part_type.orientations;
        let half_turned = |orientation: Orientation| Orientation::new(orientation.outline(), orientation.turns() + 2);
        // A lattice of any other quarter turn is one of these with its rows along the other axis.
        let firsts = orientations
            .chunk_by(|one, other| one.outline() == other.outline())
            .map(|same| same[0]);
        let solid = |orientation: Orientation| {
            Polygon {
                rings: vec![outlines.get(orientation.outline()).outer().clone()],
            }
            .quarter_turned(orientation.turns())
        };
        let forbidden = |fixed: Orientation, moving: Orientation| outer_ring(no_fit(&solid(fixed), &solid(moving), 1));
        let mut motifs = Vec::new();
        for first in firsts.take(MAX_FIRSTS) {
            if !motifs.is_empty() && should_stop() {
                break;
            }
            let own = forbidden(first, first);
            motifs.push(Motif {
                members: vec![first],
                own_no_fits: vec![own.clone()],
                mutual: Vec::new(),
                distances: Vec::new(),
            });
            let mut seconds: Vec<Orientation> = orientations.iter().copied().filter(|&other| other > first).collect();
            seconds.sort_by_key(|&other| (other != half_turned(first), other.outline() == first.outline()));
            for second in seconds.into_iter().take(MAX_SECONDS) {
                if should_stop() {
                    break;
                }
                let mut own_no_fits = vec![own.clone()];
                if second != half_turned(first) {
                    own_no_fits.push(forbidden(second, second));
                }
                let mutual = forbidden(first, second);
                let mut distances = vec![0.0];
                for (from, to) in mutual.iter().zip(mutual.iter().cycle().skip(1)) {
                    distances.push(distances[distances.len() - 1] + from.distance(*to));
                }
                motifs.push(Motif {
                    members: vec![first, second],
                    own_no_fits,
                    mutual,
                    distances,
                });
            }
        }
        let mut used: Vec<usize> = motifs
            .iter()
            .flat_map(|motif| &motif.members)
            .map(|member| member.outline())
            .collect();
        used.sort_unstable();
        used.dedup();
        let hulls = used
            .into_iter()
            .map(|outline| (outline, hull(outlines.get(outline).outer())))
            .collect();
        Self {
            problem,
            part_type,
            motifs,
            hulls,
        }
    }

    /// About the vertices that one design goes through.
    pub fn vertex_count(&self) -> usize {
        self.motifs
            .iter()
            .map(|motif| motif.own_no_fits[0].len() + 2 * motif.mutual.len())
            .max()
            .unwrap_or(0)
    }

    /// The boxes of each orientation side by side, which no clearance keeps from filling a sheet exactly.
    pub fn grids(&self, axis: Axis) -> impl Iterator<Item = Lattice> {
        self.part_type.orientations.iter().map(move |&orientation| {
            let in_frame = Orientation::new(
                orientation.outline(),
                orientation.turns() + if axis == Axis::Y { 3 } else { 0 },
            );
            let cells = self.problem.bounds(in_frame);
            let bounds = Bounds {
                min: point(&cells.min),
                max: point(&cells.max),
            };
            let member = Member {
                pose: Pose {
                    orientation,
                    ..Pose::default()
                },
                offset: Point::default(),
                bounds,
            };
            Lattice {
                members: vec![member],
                pitch: bounds.width(),
                step: Point::new(0.0, bounds.height()),
            }
        })
    }

    pub fn some_design(&self, random: &mut Random) -> Design {
        // Pairs of a part and its half turn come early in the list, and are by far the likeliest to be the best.
        let index = if random.chance(0.6) {
            1.min(self.motifs.len() - 1)
        } else {
            random.below(self.motifs.len())
        };
        let motif = &self.motifs[index];
        let mut contact = f64::from(random.unit());
        if !motif.mutual.is_empty() && random.chance(0.6) {
            // At a vertex, or in the middle of a side.
            let side = random.below(motif.mutual.len());
            let share = random.pick(&[0.0, 0.5]);
            contact = (motif.distances[side] * (1.0 - share) + motif.distances[side + 1] * share)
                / motif.distances[motif.mutual.len()];
        }
        let mut design = Design {
            motif: index,
            contact,
            turn: 0.0,
            stretch: 0.0,
            notch: 0,
        };
        design.turn = self.some_turn(design, random);
        design
    }

    /// A design near another, at some scale from a part's size down to a few cells.
    pub fn varied(&self, mut design: Design, random: &mut Random) -> Design {
        let mut small =
            |largest: f32| f64::from(largest * random.between(-1.0, 1.0) * libm::exp10f(-3.0 * random.unit()));
        let (contact, turn, stretch) = (small(0.1), small(0.3), small(0.3));
        if random.chance(0.5) {
            design.contact = (design.contact + contact).rem_euclid(1.0);
        }
        if random.chance(0.4) {
            design.stretch = (design.stretch + stretch).max(0.0);
        }
        match random.below(10) {
            0 => design.turn = self.some_turn(design, random),
            1 => design.turn += PI,
            2 => design.notch = random.below(3),
            3..6 if self.problem.may_tilt() => design.turn += turn,
            _ => {}
        }
        design
    }

    /// Rows run along the axes, along a side of the part or across it, or towards where two motifs lock.
    fn some_turn(&self, design: Design, random: &mut Random) -> f64 {
        let motif = &self.motifs[design.motif];
        let quarters = FRAC_PI_2 * random.below(4) as f64;
        let (least, most) = self.problem.shapes[motif.members[0].outline()].tilts;
        if f64::from(most) - f64::from(least) < TAU || random.chance(0.2) {
            return quarters;
        }
        let rings = motif.forbidden(design.contact, Point::new(1.0, 0.0));
        let ring = &rings[random.below(rings.len())];
        let corners = [(); 3].map(|()| random.below(ring.len()));
        let side = |corner: usize| ring[(corner + 1) % ring.len()] - ring[corner];
        let longest = corners
            .map(side)
            .into_iter()
            .max_by(|one, other| one.length().total_cmp(&other.length()));
        match (random.below(5), longest) {
            (0..2, Some(longest)) => quarters - longest.angle(),
            (2..4, _) => -ring[corners[0]].angle(),
            _ => f64::from(random.unit()) * TAU,
        }
    }

    /// `None` if the part may not lie so with its rows along `axis`.
    pub fn lattice(&self, design: Design, axis: Axis) -> Option<Lattice> {
        let motif = &self.motifs[design.motif];
        let turn = Point::from_angle(design.turn);
        let offsets = [Point::default(), motif.contact_at(design.contact).turned(turn)];
        let mut members = Vec::new();
        for (&orientation, offset) in motif.members.iter().zip(offsets) {
            let angle = design.turn + FRAC_PI_2 * f64::from(orientation.turns());
            let pose = self.pose_at(
                orientation.outline(),
                if axis == Axis::Y { angle + FRAC_PI_2 } else { angle },
            )?;
            let (_, hull) = self
                .hulls
                .iter()
                .find(|(outline, _)| *outline == orientation.outline())?;
            let direction = Point::from_angle(angle);
            // Poses are rounded to whole cells, and a tilted one is kept a further cell from the walls.
            let bounds = Bounds::around(hull.iter().map(|corner| corner.turned(direction) + offset))
                .grown(if pose.tilt == 0.0 { 0.0 } else { 2.0 });
            members.push(Member { pose, offset, bounds });
        }
        let rings = motif.forbidden(design.contact, turn);
        let pitch = first_free_pitch(&rings, design.stretch)?;
        let envelope = Envelope::periodic(&rings, pitch);
        let top = rings.iter().flatten().map(|corner| corner.y).fold(0.0, f64::max);
        let step_at = |shift: f64| {
            let mut rise = (top / MAX_ROWS_MET as f64).max(envelope.at(shift));
            for rows in (2..MAX_ROWS_MET).map(|rows| rows as f64) {
                if rows * rise >= top {
                    break;
                }
                rise = rise.max(envelope.at(rows * shift) / rows);
            }
            Point::new(shift, rise)
        };
        let mut steps: Vec<Point> = envelope
            .minima(0.25 * PLAY)
            .into_iter()
            .chain([0.0, 0.5 * pitch])
            .map(step_at)
            .collect();
        steps.sort_by(|one, other| one.y.total_cmp(&other.y));
        Some(Lattice {
            members,
            pitch,
            step: steps[design.notch.min(steps.len() - 1)],
        })
    }

    /// The allowed orientation and tilt that turn an outline by `angle`.
    fn pose_at(&self, outline: usize, angle: f64) -> Option<Pose> {
        let tilt_from =
            |orientation: &Orientation| (angle - FRAC_PI_2 * f64::from(orientation.turns()) + PI).rem_euclid(TAU) - PI;
        let orientations = self
            .part_type
            .orientations
            .iter()
            .filter(|orientation| orientation.outline() == outline);
        let &orientation = orientations.min_by(|one, other| tilt_from(one).abs().total_cmp(&tilt_from(other).abs()))?;
        // Less than this moves no corner by a cell.
        let tilt = if tilt_from(&orientation).abs() < 1e-9 {
            0.0
        } else {
            tilt_from(&orientation) as f32
        };
        let (least, most) = self.problem.shapes[outline].tilts;
        (least..=most).contains(&tilt).then_some(Pose {
            orientation,
            tilt,
            ..Pose::default()
        })
    }
}

impl Motif {
    fn contact_at(&self, share: f64) -> Point {
        let Some(&whole) = self.distances.last() else {
            return Point::default();
        };
        let way = share * whole;
        let side = self.distances[1..self.mutual.len()].partition_point(|&distance| distance <= way);
        let (from, to) = (self.mutual[side], self.mutual[(side + 1) % self.mutual.len()]);
        from + (to - from) * ((way - self.distances[side]) / from.distance(to))
    }

    /// The offsets at which two of these motifs overlap, turned by the unit vector `turn`.
    fn forbidden(&self, contact: f64, turn: Point) -> Vec<Vec<Point>> {
        let mut rings: Vec<Vec<Point>> = self
            .own_no_fits
            .iter()
            .map(|ring| ring.iter().map(|corner| corner.turned(turn)).collect())
            .collect();
        if !self.mutual.is_empty() {
            let contact = self.contact_at(contact);
            let mutual: Vec<Point> = self
                .mutual
                .iter()
                .map(|&corner| (corner - contact).turned(turn))
                .collect();
            rings.push(mutual.iter().map(|&corner| -corner).collect());
            rings.push(mutual);
        }
        rings
    }
}

/// The least pitch along x of which no multiple lies in a ring, and the same again from `stretch` beyond that.
fn first_free_pitch(rings: &[Vec<Point>], stretch: f64) -> Option<f64> {
    let mut blocked = Vec::new();
    for ring in rings {
        // A row may slide along a side, so only what is inside both just above and just below it counts.
        let [above, below] = [0.25 * PLAY, -0.25 * PLAY].map(|y| crossings(ring, y));
        for (one, other) in above
            .chunks_exact(2)
            .flat_map(|one| below.chunks_exact(2).map(move |other| (one, other)))
        {
            let (from, to) = (one[0].max(other[0]), one[1].min(other[1]));
            if from < to && to > 0.0 {
                blocked.push((from, to));
            }
        }
    }
    let free_from = |mut pitch: f64| {
        for _ in 0..100 {
            let multiple_within = |&(from, to): &(f64, f64)| {
                let multiple = (from / pitch).floor().max(0.0) + 1.0;
                (multiple * pitch < to).then(|| to / multiple + PLAY)
            };
            match blocked.iter().find_map(multiple_within) {
                Some(longer) => pitch = longer,
                None => return Some(pitch),
            }
        }
        None
    };
    let least = free_from(PLAY)?;
    if stretch > 0.0 {
        free_from(least * (1.0 + stretch))
    } else {
        Some(least)
    }
}

/// In rising order.
fn crossings(ring: &[Point], y: f64) -> Vec<f64> {
    let mut crossings = Vec::new();
    let mut from = ring[ring.len() - 1];
    for &to in ring {
        if (from.y < y) != (to.y < y) {
            crossings.push(from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y));
        }
        from = to;
    }
    crossings.sort_by(f64::total_cmp);
    crossings
}

/// The outer ring of a no-fit polygon, with the clearance. A pair that locks so that it cannot be pulled apart is lost.
fn outer_ring(rings: Vec<Ring>) -> Vec<Point> {
    let largest = |rings: Vec<Ring>| {
        rings
            .into_iter()
            .max_by(|one, other| ring_area(one).total_cmp(&ring_area(other)))
            .unwrap_or_default()
    };
    let grown = grow(
        &Polygon {
            rings: vec![largest(rings)],
        },
        CLEARANCE,
        CLEARANCE,
    );
    let outer = largest(grown.into_iter().flat_map(|polygon| polygon.rings).collect());
    simplify_outward(&Polygon { rings: vec![outer] }, SIMPLIFICATION)
        .outer()
        .iter()
        .map(point)
        .collect()
}

fn hull(ring: &Ring) -> Vec<Point> {
    let line: geo::LineString = ring.iter().map(|cell| (f64::from(cell.x), f64::from(cell.y))).collect();
    geo::ConvexHull::convex_hull(&line)
        .exterior()
        .coords()
        .map(|corner| Point::new(corner.x, corner.y))
        .collect()
}
