//! The paths of all copies on one sheet, and which must be cut before which.

use super::machine::Machine;
use super::pattern::Pattern;
use super::route::Route;
use super::{Bed, Kind, font};
use crate::geometry::{Bounds, Contour, Point, SpatialIndex};
use crate::model::Direction;

/// One path in the sheet's coordinates, running in the direction of cutting.
pub struct Track {
    pub copy: usize,
    pub kind: Kind,
    pub operation: usize,
    pub route: Route,
    pub bounds: Bounds,
}

/// Each copy's tracks follow one another.
pub fn lay(bed: &Bed, patterns: &[Pattern], machine: &Machine) -> Vec<Track> {
    let mut tracks = Vec::new();
    for (copy, &(part, transform)) in bed.copies.iter().enumerate() {
        let mut add = |kind, operation, contour: Contour| {
            let route = Route::new(&contour);
            tracks.push(Track {
                copy,
                kind,
                operation,
                bounds: route.bounds(),
                route,
            });
        };
        let is_reversed = (machine.direction == Direction::Clockwise) == (transform.determinant() > 0.0);
        for path in &patterns[part].paths {
            let placed = path.contour.transformed(transform);
            add(
                path.kind,
                path.operation,
                if is_reversed && path.kind.is_edge() {
                    placed.reversed()
                } else {
                    placed
                },
            );
        }
        for writing in &patterns[part].writings {
            let placed = writing.lettering.transformed(transform);
            let strokes = font::strokes(&if writing.is_label { placed.upright() } else { placed });
            for stroke in strokes {
                add(Kind::Mark, writing.operation, stroke);
            }
        }
    }
    tracks
}

/// For each track, those that must be cut earlier: a part's holes and slits before its outline, and a part before
/// every hole that it lies in.
pub fn precedence(tracks: &[Track], bed: &Bed, patterns: &[Pattern]) -> Vec<Vec<usize>> {
    let mut earlier = vec![Vec::new(); tracks.len()];
    let holes = tracks.iter().enumerate().filter(|(_, track)| track.kind == Kind::Hole);
    let holes = SpatialIndex::numbered(holes.map(|(index, track)| (index, track.bounds)));
    let outline_of = |part: usize| patterns[part].part.map(|part| &part.outline.contour);
    let sizes: Vec<f64> = (0..patterns.len())
        .map(|part| outline_of(part).map_or(0.0, Contour::area))
        .collect();
    let within: Vec<Option<Point>> = (0..patterns.len())
        .map(|part| outline_of(part).and_then(point_within))
        .collect();
    let mut first = 0;
    for own in tracks.chunk_by(|one, next| one.copy == next.copy) {
        let of_kind =
            |kinds: &'static [Kind]| (first..first + own.len()).filter(|&index| kinds.contains(&tracks[index].kind));
        let (part, transform) = bed.copies[own[0].copy];
        for outline in of_kind(&[Kind::Outline]) {
            earlier[outline].extend(of_kind(&[Kind::Hole, Kind::Slit]));
            let Some(point) = within[part].map(|point| transform.apply(point)) else {
                continue;
            };
            for hole in holes.meeting(Bounds::around([point])) {
                // Only a larger part can be the host, which also rules out a circle of waiting.
                let host = &tracks[hole];
                if sizes[bed.copies[host.copy].0] > sizes[part] && host.route.surrounds(point) {
                    earlier[hole].push(outline);
                }
            }
        }
        first += own.len();
    }
    earlier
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
