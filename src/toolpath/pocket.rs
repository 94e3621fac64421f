//! Clears an area with a bit, in rings from the middle out to the wall.

use geo::{BooleanOps, MultiPolygon};

use super::cut::{Purpose, Step};
use super::machine::Machine;
use super::relief::{self, Relief};
use super::route::Route;
use super::{kerf, region};
use crate::geometry::{Contour, Segment, SegmentIndex, Transform};

/// Of the bit's diameter, from one ring to the next. Up to a half leaves nothing standing, whatever the shape.
const STEPOVER: f64 = 0.45;

/// Rings are joined where they lie this many stepovers apart or less. The bit then stays well within the wall.
const LONGEST_LINK: f64 = 1.5;

/// Of the stepover: how closely the inner rings, which leave no trace, follow their true course.
const ROUGHING_TOLERANCE: f64 = 0.04;

/// A bit that needs more rings than this is far too fine for its pocket.
const MAX_RINGS: usize = 2000;

pub struct Pocket {
    /// The rings along the wall, then those one stepover in, and so on. Each has the wall on its left.
    levels: Vec<Vec<Contour>>,
    reliefs: Vec<Relief>,
    stepover: f64,
    /// Whether some of the area is beyond the bit's reach.
    pub leaves_material: bool,
}

impl Pocket {
    /// Of what lies inside an odd number of the contours. `None` if the bit fits nowhere, or is far too fine.
    pub fn new(contours: &[&Contour], machine: &Machine, tolerance: f64) -> Option<Self> {
        let (radius, stepover) = (machine.half_kerf(), STEPOVER * machine.kerf);
        if radius <= kerf::SLACK {
            return None;
        }
        let mut area = MultiPolygon::new(Vec::new());
        for contour in contours {
            area = area.xor(&region::polygon(contour, false, 0.25 * tolerance));
        }
        let inset = |distance: f64, tolerance: f64| {
            let mut rings = Vec::new();
            for piece in region::grown(&area, -distance, tolerance) {
                rings.push(region::contour(piece.exterior()).oriented(false));
                rings.extend(
                    piece
                        .interiors()
                        .iter()
                        .map(|ring| region::contour(ring).oriented(true)),
                );
            }
            rings
        };
        // Without islands each wall is cut as a hole's would be, which keeps its arcs.
        let mut wall = Vec::new();
        if area.0.len() == contours.len() && area.iter().all(|piece| piece.interiors().is_empty()) {
            for contour in contours {
                wall.extend(kerf::offset(&contour.oriented(false), radius, tolerance).paths);
            }
        } else {
            wall = inset(radius, 0.25 * tolerance);
        }
        if wall.is_empty() {
            return None;
        }
        let edges = SegmentIndex::new(contours.iter().flat_map(|contour| contour.segments()));
        let reliefs = wall
            .iter()
            .flat_map(|ring| relief::find(ring, &edges, radius, machine.corner_relief))
            .collect();
        let leaves_material = contours
            .iter()
            .any(|contour| !kerf::reaches_all(contour, &wall, radius, tolerance));
        let mut levels = vec![wall];
        while levels.len() <= MAX_RINGS {
            let rings = inset(radius + levels.len() as f64 * stepover, ROUGHING_TOLERANCE * stepover);
            if rings.is_empty() {
                return Some(Self {
                    levels,
                    reliefs,
                    stepover,
                    leaves_material,
                });
            }
            levels.push(rings);
        }
        None
    }

    /// The runs of the bit on a sheet. Each goes outward from ring to ring for as long as there is one beside it.
    pub fn runs(&self, transform: Transform, is_reversed: bool) -> Vec<Vec<Step>> {
        let placed = |ring: &Contour| {
            let ring = ring.transformed(transform);
            Route::new(&if is_reversed { ring.reversed() } else { ring })
        };
        let mut reliefs: Vec<Relief> = self
            .reliefs
            .iter()
            .map(|relief| relief.transformed(transform))
            .collect();
        let mut runs: Vec<Vec<Step>> = Vec::new();
        // The runs that end on the level before.
        let mut open: Vec<usize> = Vec::new();
        for (level, rings) in self.levels.iter().enumerate().rev() {
            let mut continued = Vec::new();
            for ring in rings.iter().map(placed).filter(|ring| ring.closed) {
                let link = open.iter().enumerate().find_map(|(slot, &run)| {
                    let here = runs[run].last()?.segment.end;
                    let (place, distance) = ring.nearest(here);
                    (distance <= LONGEST_LINK * self.stepover).then_some((slot, here, place))
                });
                let (run, place) = match link {
                    Some((slot, here, place)) => {
                        let run = open.swap_remove(slot);
                        runs[run].push(Purpose::Edge.along(Segment::line(here, ring.point_at(place))));
                        (run, place)
                    }
                    None => {
                        runs.push(Vec::new());
                        (runs.len() - 1, 0.0)
                    }
                };
                let lap = Purpose::Edge.along_all(ring.between(place, place + ring.length()));
                runs[run].extend(if level == 0 {
                    relief::insert(lap, &mut reliefs)
                } else {
                    lap
                });
                continued.push(run);
            }
            open = continued;
        }
        runs.retain(|run| !run.is_empty());
        runs
    }
}
