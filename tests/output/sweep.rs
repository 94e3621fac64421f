//! Sweeps replayed cuts by the kerf with Clipper, and compares what falls out of the sheet with the parts.

use geo::{
    Area, BoundingRect, Contains, Coord, Distance, Euclidean, InteriorPoint, Intersects, Line, LineString,
    MultiLineString, MultiPolygon, Point, Polygon, Rect,
};
use geo_clipper::{Clipper, ClipperOpen, EndType, JoinType};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Line as Chord};

use crate::controller::Stroke;

/// Clipper's cells in one mm, and how far its round joins may sag, in cells.
pub const CELLS: f64 = 1e5;
const SAG: f64 = 30.0;

pub fn grown(area: &MultiPolygon, distance: f64) -> MultiPolygon {
    area.offset(distance, JoinType::Round(SAG), EndType::ClosedPolygon, CELLS)
}

pub fn area_outside(area: &MultiPolygon, cover: &MultiPolygon) -> f64 {
    area.difference(cover, CELLS).unsigned_area()
}

pub fn swept(strokes: &[Stroke], kerf: f64) -> MultiPolygon {
    // geo-clipper drops the first point of every line, taking it for a ring's repeated one.
    let line = |stroke: &Stroke| stroke.line.0[..1].iter().chain(&stroke.line.0).copied().collect();
    let lines = MultiLineString(strokes.iter().map(line).collect());
    ClipperOpen::offset(&lines, 0.5 * kerf, JoinType::Round(SAG), EndType::OpenRound(SAG), CELLS)
}

/// What is left of a sheet. It is a little larger here, so that its skeleton holds together.
pub fn pieces(strokes: &[Stroke], kerf: f64, (width, height): (f64, f64)) -> MultiPolygon {
    let sheet = Rect::new((-10.0, -10.0), (width + 10.0, height + 10.0)).to_polygon();
    sheet.difference(&swept(strokes, kerf), CELLS)
}

/// Checks that each part comes free, whole, and larger only where a round tool cannot reach.
pub fn recover(parts: &[Polygon], pieces: &MultiPolygon, kerf: f64, tolerance: f64) -> Result<(), String> {
    for part in parts {
        let inside = part.interior_point().unwrap();
        let piece = pieces
            .iter()
            .find(|piece| piece.contains(&inside))
            .ok_or(format!("{inside:?} is burnt away"))?;
        let (part, piece) = (MultiPolygon::from(part.clone()), MultiPolygon::from(piece.clone()));
        let lost = area_outside(&grown(&part, -0.002 - 0.25 * tolerance), &piece);
        // Where the tool only just fits, a micrometre decides how far it gets.
        let reachable = grown(&grown(&part, 0.5 * kerf + 0.003), -0.5 * kerf + tolerance - 0.003);
        let extra = area_outside(&piece, &reachable);
        if lost > 1e-6 || extra > 1e-6 {
            return Err(format!(
                "the part at {inside:?} loses {lost} mm² and keeps {extra} mm² too much"
            ));
        }
    }
    Ok(())
}

/// A chord, with its stroke's index and the length before it.
type Placed = GeomWithData<Chord<[f64; 2]>, (usize, f64)>;

/// Every chord of every stroke.
pub struct Chords(RTree<Placed>);

fn length(line: Line) -> f64 {
    line.dx().hypot(line.dy())
}

fn line_of(chord: &Chord<[f64; 2]>) -> Line {
    Line::new(chord.from, chord.to)
}

pub fn total_length(strokes: &[Stroke]) -> f64 {
    strokes.iter().flat_map(|stroke| stroke.line.lines()).map(length).sum()
}

impl Chords {
    pub fn new(strokes: &[Stroke]) -> Self {
        let mut chords = Vec::new();
        for (index, stroke) in strokes.iter().enumerate() {
            let mut before = 0.0;
            for line in stroke.line.lines().filter(|&line| length(line) > 0.0) {
                chords.push(GeomWithData::new(
                    Chord::new(line.start.into(), line.end.into()),
                    (index, before),
                ));
                before += length(line);
            }
        }
        Self(RTree::bulk_load(chords))
    }

    /// The longest run of any stroke that another stretch of cut lies on. Leads that merely join a path give about 0.1.
    pub fn longest_doubled(&self, strokes: &[Stroke]) -> f64 {
        let mut longest = 0.0_f64;
        for (index, stroke) in strokes.iter().enumerate() {
            let (mut before, mut run) = (0.0, 0.0);
            for line in stroke.line.lines() {
                let steps = (length(line) / 0.1).ceil();
                for share in (0..steps as usize).map(|step| (step as f64 + 0.5) / steps) {
                    let point = line.start + line.delta() * share;
                    let is_doubled = self.0.locate_within_distance(point.into(), 0.03 * 0.03).any(|other| {
                        let (beside, (stroke, start)) = (line_of(other.geom()), other.data);
                        let is_own = stroke == index
                            && start < before + length(line) + 0.1
                            && start + length(beside) > before - 0.1;
                        !is_own
                            && (line.dx() * beside.dy() - line.dy() * beside.dx()).abs()
                                < 0.02 * length(line) * length(beside)
                    });
                    run = if is_doubled { run + length(line) / steps } else { 0.0 };
                    longest = longest.max(run);
                }
                before += length(line);
            }
        }
        longest
    }

    /// For the middle of each side of a ring, the stroke that cuts it and whether that runs the ring's way.
    pub fn along(&self, ring: &LineString, reach: f64) -> Vec<(usize, bool)> {
        let cutter = |side: Line| {
            let middle = side.start + side.delta() / 2.0;
            let nearest = self.0.nearest_neighbor(middle.into())?;
            let chord = line_of(nearest.geom());
            let alike = (chord.dx() * side.dx() + chord.dy() * side.dy()) / (length(chord) * length(side));
            (Euclidean.distance(&Point(middle), &chord) <= reach && alike.abs() > 0.99)
                .then_some((nearest.data.0, alike > 0.0))
        };
        ring.lines().filter_map(cutter).collect()
    }

    /// Checks that a part's holes are finished before its outline is begun, and a part before the hole that it lies in.
    /// Returns how many parts lie in holes.
    pub fn check_order(&self, parts: &[Polygon], reach: f64) -> usize {
        let strokes = |ring: &LineString| self.along(ring, reach).into_iter().map(|(stroke, _)| stroke);
        let mut guests = vec![false; parts.len()];
        for part in parts {
            let begun = strokes(part.exterior()).min().unwrap();
            for hole in part.interiors() {
                assert!(
                    strokes(hole).all(|stroke| stroke < begun),
                    "a hole is cut after its outline"
                );
                let (space, bounds) = (Polygon::new(hole.clone(), Vec::new()), hole.bounding_rect().unwrap());
                let lies_in = |point: Coord| bounds.intersects(&point) && space.contains(&point);
                for (index, guest) in parts
                    .iter()
                    .enumerate()
                    .filter(|(_, guest)| lies_in(guest.exterior()[0]))
                {
                    assert!(
                        strokes(guest.exterior()).max() <= strokes(hole).max(),
                        "a part drops out with a slug"
                    );
                    guests[index] = true;
                }
            }
        }
        guests.into_iter().filter(|&is_guest| is_guest).count()
    }
}
