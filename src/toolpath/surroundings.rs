//! What lies beside each stretch of each track: a cell of scrap, or another part's track.
//!
//! Once every track is cut, the scrap falls into *cells*. Cell 0 reaches the rim, by which the sheet is held. Where two
//! kerfs leave no web worth the name, there is no cell between them, and the two parts hold each other until one is cut.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;

use super::machine::Machine;
use super::plan::Bed;
use super::track::{Track, TrackIndex};
use crate::geometry::{Bounds, Point, Segment, SegmentIndex};
use crate::model::Direction;

/// The cell that reaches the rim.
pub const RIM: usize = 0;

/// How far the edges of cells may lie from their true course, in mm. A tenth of the thinnest web.
const FLATTENING: f64 = 0.03;

/// A point that should lie on a cell's edge is taken to if it is this near, in mm.
const ON_EDGE: f64 = 3.0 * FLATTENING;

/// A track is looked at every so many mm, and a change of neighbour is then narrowed down to so many.
const COARSE_STEP: f64 = 6.0;
const FINE_STEP: f64 = 0.1;

type Ring = Vec<[f64; 2]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Neighbour {
    Cell(usize),
    Track(usize),
}

/// A stretch of a track with one neighbour.
#[derive(Clone, Copy, Debug)]
pub struct Border {
    pub from: f64,
    pub to: f64,
    pub neighbour: Neighbour,
}

pub struct Surroundings {
    /// For each track, in order. Where a track only faces itself, as in a slot, it has none.
    pub borders: Vec<Vec<Border>>,
    pub cell_count: usize,
}

struct Survey<'a> {
    tracks: &'a [Track],
    index: &'a TrackIndex,
    machine: &'a Machine,
    cell_edges: SegmentIndex,
    /// For each of those edges.
    cells: Vec<usize>,
}

impl Surroundings {
    pub fn new(tracks: &[Track], index: &TrackIndex, bed: &Bed, machine: &Machine) -> Self {
        let shapes = cells(tracks, bed, machine);
        let (mut edges, mut cells) = (Vec::new(), Vec::new());
        for (cell, rings) in shapes.iter().enumerate() {
            for ring in rings {
                for (&[x, y], &[next_x, next_y]) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                    edges.push(Segment::line(Point::new(x, y), Point::new(next_x, next_y)));
                    cells.push(cell);
                }
            }
        }
        let survey = Survey {
            tracks,
            index,
            machine,
            cell_edges: SegmentIndex::new(edges),
            cells,
        };
        Self {
            borders: (0..tracks.len()).map(|track| survey.borders(track)).collect(),
            cell_count: shapes.len().max(RIM + 1),
        }
    }
}

/// The rings of each cell. They keep half the thinnest web from every kerf, so that thinner webs vanish.
fn cells(tracks: &[Track], bed: &Bed, machine: &Machine) -> Vec<Vec<Ring>> {
    let reach = 0.5 * machine.parting_distance();
    let (mut taken, mut bounds) = (Vec::new(), bed.page);
    for track in tracks.iter().filter(|track| track.has_neighbours()) {
        let mut points = Vec::new();
        for segment in &track.route.segments {
            segment.flatten_into(FLATTENING, &mut points);
        }
        if machine.direction == Direction::Clockwise {
            points.reverse();
        }
        taken.push(widened(points, reach));
        bounds = bounds.union(track.bounds);
    }
    // A defect may be a hole, so it is not trusted to hold anything.
    for defect in bed.edges.iter().skip(1) {
        taken.push(widened(defect.oriented(true).flatten(FLATTENING), reach));
    }
    let corners = bounds.grown(4.0 * reach + 1.0).corners();
    let sheet: Vec<Ring> = vec![corners.map(|corner| [corner.x, corner.y]).into()];
    let mut cells = sheet.overlay(&taken, OverlayRule::Difference, FillRule::Positive);
    let left_end = |cell: usize| {
        cells[cell][0]
            .iter()
            .map(|point| point[0])
            .fold(f64::INFINITY, f64::min)
    };
    if let Some(outermost) = (0..cells.len()).min_by(|&first, &second| left_end(first).total_cmp(&left_end(second))) {
        cells.swap(RIM, outermost);
    }
    cells
}

/// The ring moved to its right. It may loop over itself, but winds positively round just what lies to the left of the
/// ring or within `distance` of it.
fn widened(mut points: Vec<Point>, distance: f64) -> Ring {
    points.dedup();
    while points.len() > 1 && points.first() == points.last() {
        points.pop();
    }
    let count = points.len();
    // The widest turn whose mitre stays within the flattening of a round join.
    let step = 2.0 * libm::acos(distance / (distance + FLATTENING));
    let mut ring = Vec::with_capacity(count);
    let mut add = |point: Point| ring.push([point.x, point.y]);
    for (index, &corner) in points.iter().enumerate().filter(|_| count > 1) {
        let (before, after) = (
            corner - points[(index + count - 1) % count],
            points[(index + 1) % count] - corner,
        );
        let [first, second] = [before, after].map(|side| -side.left() * (distance / side.length()));
        let turn = libm::atan2(before.cross(after), before.dot(after));
        let setback = distance * libm::tan(-0.5 * turn);
        if turn > step {
            let steps = (turn / step).ceil();
            for done in 0..=steps as usize {
                add(corner + first.turned(Point::from_angle(turn * done as f64 / steps)));
            }
        } else if setback <= 0.5 * before.length().min(after.length()) {
            add(corner + (first + second) * (1.0 / (1.0 + libm::cos(turn))));
        } else {
            for point in [corner + first, corner, corner + second] {
                add(point);
            }
        }
    }
    ring
}

impl Survey<'_> {
    fn borders(&self, track: usize) -> Vec<Border> {
        let mut borders = Vec::new();
        if !self.tracks[track].has_neighbours() {
            return borders;
        }
        let length = self.tracks[track].route.length();
        // Even the smallest part is looked at from each of its sides.
        let steps = (length / COARSE_STEP).ceil().max(8.0);
        let mut last = (0.0, self.neighbour(track, 0.0));
        for step in 1..=steps as usize {
            let place = length * step as f64 / steps;
            let next = (place, self.neighbour(track, place));
            self.add_between(track, last, next, &mut borders);
            last = next;
        }
        borders
    }

    /// Each end is a place with its neighbour.
    fn add_between(
        &self,
        track: usize,
        start: (f64, Option<Neighbour>),
        end: (f64, Option<Neighbour>),
        borders: &mut Vec<Border>,
    ) {
        let ((from, neighbour), (to, _)) = (start, end);
        if neighbour != end.1 && to - from > FINE_STEP {
            let middle = (from.midpoint(to), self.neighbour(track, from.midpoint(to)));
            self.add_between(track, start, middle, borders);
            return self.add_between(track, middle, end, borders);
        }
        match (neighbour, borders.last_mut()) {
            (Some(neighbour), Some(last)) if last.neighbour == neighbour && last.to == from => last.to = to,
            (Some(neighbour), _) => borders.push(Border { from, to, neighbour }),
            (None, _) => {}
        }
    }

    fn neighbour(&self, own: usize, place: f64) -> Option<Neighbour> {
        let (track, parting) = (&self.tracks[own], self.machine.parting_distance());
        let point = track.route.point_at(place);
        let probe = point + self.machine.toward_scrap(track.route.heading_at(place)) * (0.5 * parting);
        let mut near = self.cell_edges.near(Bounds::around([probe]).grown(ON_EDGE));
        if let Some((edge, _)) = near.find(|(_, edge)| edge.distance_to(probe) <= ON_EDGE) {
            return Some(Neighbour::Cell(self.cells[edge]));
        }
        // Tracks meet only across scrap: that of one hole, or that of the sheet.
        let scrap_of = |index: usize| {
            if self.tracks[index].has_guests {
                Some(index)
            } else {
                self.tracks[index].host
            }
        };
        let faces = |other: usize| other != own && scrap_of(other) == scrap_of(own);
        let found = self.index.within(parting + ON_EDGE, point, faces);
        found.first().map(|&(other, _)| Neighbour::Track(other))
    }
}
