//! The paths of all copies on one sheet, and which must be cut before which.

use super::cut::{Kind, Purpose, Step};
use super::machine::Machine;
use super::pattern::Pattern;
use super::relief::Relief;
use super::route::Route;
use super::{Bed, font};
use crate::geometry::{Bounds, Contour, Point, Segment, SegmentIndex, SpatialIndex};
use crate::model::Direction;

/// One path in the sheet's coordinates, running in the direction of cutting.
pub struct Track {
    pub copy: usize,
    pub kind: Kind,
    pub operation: usize,
    pub route: Route,
    pub bounds: Bounds,
    pub reliefs: Vec<Relief>,
    /// The steps of a pocket or a hatch, which are made as they stand. The route is then only their start.
    pub fixed_steps: Vec<Step>,
    /// For an outline, the innermost hole that it lies in.
    pub host: Option<usize>,
    /// For a hole, whether some part lies in it.
    pub has_guests: bool,
}

/// Each copy's tracks follow one another.
pub fn lay(bed: &Bed, patterns: &[Pattern], machine: &Machine) -> Vec<Track> {
    let mut tracks = Vec::new();
    for (copy, &(part, transform)) in bed.copies.iter().enumerate() {
        let along = |kind, operation, contour: &Contour| {
            let route = Route::new(contour);
            Track {
                copy,
                kind,
                operation,
                bounds: route.bounds(),
                route,
                reliefs: Vec::new(),
                fixed_steps: Vec::new(),
                host: None,
                has_guests: false,
            }
        };
        let fixed = |kind, operation, fixed_steps: Vec<Step>| {
            let start = Contour::polyline([fixed_steps[0].segment.start], false);
            Track {
                fixed_steps,
                ..along(kind, operation, &start)
            }
        };
        let is_reversed = (machine.direction == Direction::Clockwise) == (transform.determinant() > 0.0);
        let pattern = &patterns[part];
        for path in &pattern.paths {
            let mut placed = path.contour.transformed(transform);
            if is_reversed && path.kind.is_edge() {
                placed = placed.reversed();
            }
            let reliefs = path
                .reliefs
                .iter()
                .map(|relief| relief.transformed(transform))
                .collect();
            tracks.push(Track {
                reliefs,
                ..along(path.kind, path.operation, &placed)
            });
        }
        for (pocket, operation) in &pattern.pockets {
            for run in pocket.runs(transform, is_reversed) {
                tracks.push(fixed(Kind::Pocket, *operation, run));
            }
        }
        for (lines, operation) in pattern.hatches.iter().filter(|(lines, _)| !lines.is_empty()) {
            let placed = lines.iter().map(|line| line.transformed(transform));
            tracks.push(fixed(Kind::Mark, *operation, Purpose::Edge.along_all(placed)));
        }
        for writing in &pattern.writings {
            let placed = writing.lettering.transformed(transform);
            for stroke in font::strokes(&if writing.is_label { placed.upright() } else { placed }) {
                tracks.push(along(Kind::Mark, writing.operation, &stroke));
            }
        }
    }
    find_hosts(&mut tracks, bed, patterns);
    tracks
}

fn find_hosts(tracks: &mut [Track], bed: &Bed, patterns: &[Pattern]) {
    let holes = tracks.iter().enumerate().filter(|(_, track)| track.kind == Kind::Hole);
    let holes = SpatialIndex::numbered(holes.map(|(index, track)| (index, track.bounds)));
    let outlines = || {
        patterns
            .iter()
            .map(|pattern| pattern.part.map(|part| &part.outline.contour))
    };
    let sizes: Vec<f64> = outlines().map(|outline| outline.map_or(0.0, Contour::area)).collect();
    let within: Vec<Option<Point>> = outlines().map(|outline| outline.and_then(point_within)).collect();
    for index in 0..tracks.len() {
        let (part, transform) = bed.copies[tracks[index].copy];
        let (Kind::Outline, Some(point)) = (tracks[index].kind, within[part]) else {
            continue;
        };
        let point = transform.apply(point);
        let size_of = |hole: &usize| sizes[bed.copies[tracks[*hole].copy].0];
        // Only a larger part can be the host, which also rules out a circle of waiting.
        let host = holes
            .meeting(Bounds::around([point]))
            .filter(|hole| size_of(hole) > sizes[part] && tracks[*hole].route.contour().contains(point))
            .min_by(|first, second| size_of(first).total_cmp(&size_of(second)));
        tracks[index].host = host;
        if let Some(hole) = host {
            tracks[hole].has_guests = true;
        }
    }
}

/// For each track, those that must be cut earlier: a part's holes and slits before its outline, and a part before
/// the hole that it lies in.
pub fn precedence(tracks: &[Track]) -> Vec<Vec<usize>> {
    let mut earlier = vec![Vec::new(); tracks.len()];
    let mut first = 0;
    for own in tracks.chunk_by(|one, next| one.copy == next.copy) {
        let of_kind =
            |kinds: &'static [Kind]| (first..first + own.len()).filter(|&index| kinds.contains(&tracks[index].kind));
        for outline in of_kind(&[Kind::Outline]) {
            earlier[outline].extend(of_kind(&[Kind::Hole, Kind::Slit]));
            if let Some(hole) = tracks[outline].host {
                earlier[hole].push(outline);
            }
        }
        first += own.len();
    }
    earlier
}

/// The tracks that can come near another part's, which are outlines and the holes with guests, looked up by place.
pub struct TrackIndex {
    segments: SegmentIndex,
    /// For each segment, its track and its number there.
    owners: Vec<(usize, usize)>,
}

impl Track {
    /// Whether it parts its copy from scrap that other copies may border too.
    pub fn has_neighbours(&self) -> bool {
        self.route.closed && (self.kind == Kind::Outline || self.has_guests)
    }
}

impl TrackIndex {
    pub fn new(tracks: &[Track]) -> Self {
        let (mut segments, mut owners) = (Vec::new(), Vec::new());
        for (index, track) in tracks.iter().enumerate().filter(|(_, track)| track.has_neighbours()) {
            segments.extend_from_slice(&track.route.segments);
            owners.extend((0..track.route.segments.len()).map(|number| (index, number)));
        }
        Self {
            segments: SegmentIndex::new(segments),
            owners,
        }
    }

    /// Each segment whose box meets `bounds`, after its track and its number there.
    pub fn near(&self, bounds: Bounds) -> impl Iterator<Item = (usize, usize, Segment)> + '_ {
        self.segments
            .near(bounds)
            .map(|(index, segment)| (self.owners[index].0, self.owners[index].1, segment))
    }

    /// The wanted tracks within `reach` of a point, the nearest first, each with its nearest segment's number.
    pub fn within(&self, reach: f64, point: Point, is_wanted: impl Fn(usize) -> bool) -> Vec<(usize, usize)> {
        let mut found: Vec<(f64, usize, usize)> = Vec::new();
        for (track, number, segment) in self.near(Bounds::around([point]).grown(reach)) {
            if !is_wanted(track) {
                continue;
            }
            let distance = segment.distance_to(point);
            match found.iter_mut().find(|entry| entry.1 == track) {
                Some(entry) if distance < entry.0 => *entry = (distance, track, number),
                None if distance <= reach => found.push((distance, track, number)),
                _ => {}
            }
        }
        found.sort_by(|first, second| first.0.total_cmp(&second.0));
        found.into_iter().map(|(_, track, number)| (track, number)).collect()
    }
}

/// A point well inside a closed contour. A point on it would not do for parts that touch.
fn point_within(contour: &Contour) -> Option<Point> {
    let longest = contour
        .segments()
        .max_by(|first, second| first.length().total_cmp(&second.length()))?;
    let inward = longest.heading(0.5).left()
        * (contour.signed_area() / contour.segments().map(|side| side.length()).sum::<f64>());
    [0.7, 0.1, 0.01, 1e-4]
        .into_iter()
        .map(|share| longest.middle() + inward * share)
        .find(|&point| contour.contains(point))
}
