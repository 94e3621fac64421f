//! What can be seen of filled and clipped shapes, with their arcs kept.
//!
//! Every result comes from one rule: a piece of a line is an edge if there is paint on just one side of it.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use super::join::{SNAP, chained, tidied};
use super::limits::Work;
use super::region::{OFF_CENTRE, runs_along};
use crate::geometry::{Bounds, Contour, Point, Segment, SegmentIndex, SpatialIndex};
use crate::model::{Curve, Result, Style};

/// How far to each side of a line the paint is looked for, in mm.
const PROBE: f64 = 2.0 * SNAP;
/// For a second try, where a curve grazes another line and leaves a wedge that the probe misjudges.
const FINE_PROBE: f64 = 1e-6;
/// Slivers thinner than the probe vanish, so the edges round them miss each other by up to this many mm.
const WIDEST_SEAM: f64 = 10.0 * SNAP;
/// A line this near a clip's edge, in mm, is not clipped. Pages are often cropped to the lines, and their sizes rounded.
pub const ON_CLIP: f64 = 0.1;
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FillRule {
    NonZero,
    EvenOdd,
}

/// What some closed contours paint.
pub struct Area {
    contours: Vec<Contour>,
    /// Of the contours. Only those whose box holds a point wind round it.
    boxes: SpatialIndex,
    /// The segments of each contour and of all, indexed when first needed.
    indices: Vec<OnceCell<SegmentIndex>>,
    whole: OnceCell<SegmentIndex>,
    rule: FillRule,
}

/// The loops round an area, with the paint on their left.
pub struct Edges {
    pub loops: Vec<Contour>,
    /// The drawn loops of which nothing is seen.
    pub covered: Vec<Contour>,
}

impl Area {
    pub fn new(contours: &[Contour], rule: FillRule) -> Self {
        let contours: Vec<Contour> = contours
            .iter()
            .filter_map(tidied)
            .filter(|contour| contour.closed)
            .collect();
        Self {
            boxes: SpatialIndex::new(contours.iter().map(Contour::bounds)),
            indices: contours.iter().map(|_| OnceCell::new()).collect(),
            whole: OnceCell::new(),
            contours,
            rule,
        }
    }

    fn index(&self) -> &SegmentIndex {
        self.whole
            .get_or_init(|| SegmentIndex::new(self.contours.iter().flat_map(Contour::segments)))
    }

    fn winding(&self, point: Point, work: &mut Work) -> i32 {
        let mut winding = 0;
        for number in self.boxes.meeting(Bounds::around([point])) {
            let index = self.indices[number].get_or_init(|| SegmentIndex::new(self.contours[number].segments()));
            winding += index.winding(point, || _ = work.step());
        }
        winding
    }

    pub fn holds(&self, point: Point, work: &mut Work) -> bool {
        match self.rule {
            FillRule::NonZero => self.winding(point, work) != 0,
            FillRule::EvenOdd => self.winding(point, work) % 2 != 0,
        }
    }

    pub fn edges(&self, work: &mut Work) -> Result<Edges> {
        let found = edges(&self.contours, |point, work| self.holds(point, work), work)?;
        // Joining mends or reports what is too fine to be followed here.
        Ok(found.unwrap_or_else(|| Edges {
            loops: self.contours.clone(),
            covered: Vec::new(),
        }))
    }

    /// The loops round what both areas paint. `None` if they are too fine to be followed.
    pub fn within(&self, clip: &Self, work: &mut Work) -> Result<Option<Vec<Contour>>> {
        let contours = [&self.contours[..], &clip.contours[..]].concat();
        let holds = |point: Point, work: &mut Work| self.holds(point, work) && clip.holds(point, work);
        Ok(edges(&contours, holds, work)?.map(|edges| edges.loops))
    }

    /// Whether any of its edges comes near `bounds`.
    pub fn has_edge_in(&self, bounds: Bounds) -> bool {
        self.index().near(bounds).next().is_some()
    }

    /// The stretches of a line that lie in the area, or `None` if all of it does.
    pub fn trim(&self, contour: &Contour, work: &mut Work) -> Result<Option<Vec<Contour>>> {
        let mut pieces = Vec::new();
        for segment in contour.segments().filter(|segment| segment.start != segment.end) {
            let cuts: Vec<Point> = self.index().intersections(segment).collect();
            work.spend(1 + cuts.len())?;
            for piece in segment.cut_at(cuts, SNAP) {
                let is_seen = self.holds(piece.point_at(OFF_CENTRE), work) || runs_along(piece, self.index(), ON_CLIP);
                pieces.push((piece, is_seen));
            }
        }
        if pieces.iter().all(|piece| piece.1) {
            return Ok(None);
        }
        let runs = pieces
            .chunk_by(|first, second| first.1 == second.1)
            .filter(|run| run[0].1);
        Ok(Some(runs.map(|run| chained(run.iter().map(|piece| piece.0))).collect()))
    }
}

/// The edges, among the tidy closed `contours`, of what `holds` paints.
fn edges(contours: &[Contour], holds: impl Fn(Point, &mut Work) -> bool, work: &mut Work) -> Result<Option<Edges>> {
    for probe in [PROBE, FINE_PROBE] {
        if let Some(found) = probed_edges(contours, &holds, probe, work)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// `None` if the edges do not close.
fn probed_edges(
    contours: &[Contour],
    holds: impl Fn(Point, &mut Work) -> bool,
    probe: f64,
    work: &mut Work,
) -> Result<Option<Edges>> {
    // `Some(true)` if the paint is on the left alone.
    let side_of = |piece: Segment, work: &mut Work| {
        let (point, aside) = (piece.point_at(OFF_CENTRE), piece.heading(OFF_CENTRE).left() * probe);
        let (left, right) = (holds(point + aside, work), holds(point - aside, work));
        (left != right).then_some(left)
    };
    let index = SegmentIndex::new(contours.iter().flat_map(Contour::segments));
    let mut found = Edges {
        loops: Vec::new(),
        covered: Vec::new(),
    };
    let mut pieces = Vec::new();
    let mut first_segment = 0;
    for contour in contours {
        let cuts = meetings(contour, first_segment, &index, work)?;
        first_segment += contour.vertices.len();
        if cuts.iter().all(Vec::is_empty) {
            let longest = contour
                .segments()
                .max_by(|first, second| first.length().total_cmp(&second.length()));
            match longest.and_then(|longest| side_of(longest, work)) {
                Some(true) => found.loops.push(contour.clone()),
                Some(false) => found.loops.push(contour.reversed()),
                None => found.covered.push(contour.clone()),
            }
            continue;
        }
        let before = pieces.len();
        for (segment, cuts) in contour.segments().zip(cuts) {
            for piece in segment.cut_at(cuts, SNAP) {
                match side_of(piece, work) {
                    Some(true) => pieces.push(piece),
                    Some(false) => pieces.push(piece.reversed()),
                    None => {}
                }
            }
            work.spend(1)?;
        }
        if pieces.len() == before {
            found.covered.push(contour.clone());
        }
    }
    let Some(loops) = into_loops(&pieces, work)? else {
        return Ok(None);
    };
    found.loops.extend(loops);
    Ok(Some(found))
}

/// For each segment of a contour, the points where other segments meet it. Its own start at `first` in the index.
fn meetings(contour: &Contour, first: usize, index: &SegmentIndex, work: &mut Work) -> Result<Vec<Vec<Point>>> {
    let count = contour.vertices.len();
    let mut all = Vec::with_capacity(count);
    for (own, segment) in contour.segments().enumerate() {
        let (previous, next) = (first + (own + count - 1) % count, first + (own + 1) % count);
        let mut points = Vec::new();
        for (number, other) in index.near(segment.bounds().grown(PROBE)) {
            work.spend(1)?;
            if number == first + own {
                continue;
            }
            let near_ends = [other.start, other.end]
                .into_iter()
                .filter(|&end| segment.distance_to(end) <= PROBE);
            for point in segment.intersections(other).chain(near_ends) {
                let is_own_corner = (number == previous && point.distance(segment.start) <= WIDEST_SEAM)
                    || (number == next && point.distance(segment.end) <= WIDEST_SEAM);
                if !is_own_corner {
                    points.push(point);
                }
            }
        }
        all.push(points);
    }
    Ok(all)
}

/// Follows the pieces from end to start. `None` if they do not close.
fn into_loops(pieces: &[Segment], work: &mut Work) -> Result<Option<Vec<Contour>>> {
    let starts = SpatialIndex::new(pieces.iter().map(|piece| Bounds::around([piece.start])));
    let near = |point: Point| starts.meeting(Bounds::around([point]).grown(WIDEST_SEAM));
    // Where two shapes share an edge, it is there twice.
    let mut is_used = vec![false; pieces.len()];
    for (number, piece) in pieces.iter().enumerate() {
        let is_same = |other: Segment| {
            [
                (other.start, piece.start),
                (other.end, piece.end),
                (other.middle(), piece.middle()),
            ]
            .iter()
            .all(|(first, second)| first.distance(*second) <= PROBE)
        };
        is_used[number] = near(piece.start).any(|other| work.step() && other < number && is_same(pieces[other]));
    }

    let mut loops = Vec::new();
    for first in 0..pieces.len() {
        if std::mem::replace(&mut is_used[first], true) {
            continue;
        }
        let mut run = vec![pieces[first]];
        loop {
            let end = run[run.len() - 1].end;
            let gap = |number: usize| pieces[number].start.distance(end);
            let free = near(end).filter(|&number| work.step() && !is_used[number]);
            let next = free.min_by(|&one, &other| gap(one).total_cmp(&gap(other)));
            work.spend(1)?;
            match next {
                Some(next) if gap(next) < gap(first) || run.len() == 1 => {
                    is_used[next] = true;
                    run.push(pieces[next]);
                }
                _ if gap(first) <= 2.0 * WIDEST_SEAM => break,
                _ => return Ok(None),
            }
        }
        let last = run.len() - 1;
        run[last].end = run[0].start;
        if let Some(contour) = tidied(&chained(run)).filter(|contour| contour.closed) {
            loops.push(contour);
        }
    }
    Ok(Some(loops))
}

/// Makes one picture of the filled marks of each style, so that what they paint lies within an odd number of loops.
///
/// The loops come in the order drawn, with the paint on their left. One that comes with `true` is white, and erases what
/// was drawn last before it.
pub fn as_seen(marks: Vec<(Curve, bool)>, work: &mut Work) -> Vec<Curve> {
    let boxes = SpatialIndex::new(marks.iter().map(|(curve, _)| curve.contour.bounds()));
    // For each style, what it paints and what erases it.
    let mut pictures: BTreeMap<&Style, [Vec<Contour>; 2]> = BTreeMap::new();
    let mut unpainted = Vec::new();
    for (number, (curve, is_eraser)) in marks.iter().enumerate() {
        let mut below = None;
        if *is_eraser {
            let meeting = boxes.meeting(curve.contour.bounds());
            below = meeting
                .filter(|&other| work.step() && other < number && !marks[other].1)
                .max();
        }
        match below {
            Some(below) => pictures.entry(&marks[below].0.style).or_default()[1].push(curve.contour.clone()),
            // White paints nothing, so at most its edge is marked.
            None if *is_eraser => unpainted.push(Curve {
                contour: curve.contour.clone(),
                style: Style {
                    is_filled: false,
                    ..curve.style.clone()
                },
            }),
            None => pictures.entry(&curve.style).or_default()[0].push(curve.contour.clone()),
        }
    }
    let mut curves = unpainted;
    for (style, [painted, erased]) in pictures {
        // Paint that is drawn again on an erased patch winds once more, and so is seen.
        let mut contours = painted;
        contours.extend(erased.iter().map(Contour::reversed));
        let area = Area::new(&contours, FillRule::NonZero);
        let seen = edges(&area.contours, |point, work| area.winding(point, work) > 0, work);
        // A picture that is too tangled to be merged is still marked, loop by loop.
        let loops = match seen {
            Ok(Some(seen)) => seen.loops,
            _ => area.contours,
        };
        curves.extend(loops.into_iter().map(|contour| Curve {
            contour,
            style: style.clone(),
        }));
    }
    curves
}
