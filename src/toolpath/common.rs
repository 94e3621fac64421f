//! Common lines: straight stretches where one cut serves two parts.

use super::Kind;
use super::track::Track;
use crate::geometry::{Segment, SpatialIndex};

/// A shorter overlap, in mm, is two corners meeting rather than a shared edge.
const SHORTEST: f64 = 0.05;

/// About 0.8 degrees. Lines that differ by more only meet at a corner.
const PARALLEL_COSINE: f64 = 0.9999;

/// A stretch of one track that another runs along, the opposite way.
#[derive(Clone, Copy)]
pub struct Shared {
    pub from: f64,
    pub to: f64,
    pub other: usize,
    /// The other track's place beside `from`.
    pub beside: f64,
}

/// For each track, the stretches that lie within `allowance` of another part's track.
pub fn find(tracks: &[Track], allowance: f64, cut_alike: impl Fn(&Track, &Track) -> bool) -> Vec<Vec<Shared>> {
    let mut lines: Vec<(usize, f64, Segment)> = Vec::new();
    for (index, track) in tracks.iter().enumerate().filter(|(_, track)| track.kind.is_edge()) {
        let placed = track.route.segments.iter().zip(&track.route.places);
        let straight = placed.filter(|(segment, _)| segment.sagitta() < 1e-4 && segment.length() >= SHORTEST);
        lines.extend(straight.map(|(&segment, &place)| (index, place, segment)));
    }
    let boxes = SpatialIndex::new(lines.iter().map(|line| line.2.bounds()));
    let mut shared = vec![Vec::new(); tracks.len()];
    for &(own, own_place, line) in &lines {
        for found in boxes.meeting(line.bounds().grown(allowance)) {
            let (other, other_place, facing) = lines[found];
            if tracks[own].copy >= tracks[other].copy || !cut_alike(&tracks[own], &tracks[other]) {
                continue;
            }
            if let Some((from, to, beside)) = overlap(line, facing, allowance) {
                let (from, to, beside) = (own_place + from, own_place + to, other_place + beside);
                shared[own].push(Shared {
                    from,
                    to,
                    other,
                    beside,
                });
                shared[other].push(Shared {
                    from: beside - (to - from),
                    to: beside,
                    other: own,
                    beside: to,
                });
            }
        }
    }
    shared
}

/// The distances along `line` between which `facing` runs beside it, and the distance along `facing` of the first.
fn overlap(line: Segment, facing: Segment, allowance: f64) -> Option<(f64, f64, f64)> {
    let along = (line.end - line.start) * (1.0 / line.length());
    let (near, far) = (
        (facing.end - line.start).dot(along),
        (facing.start - line.start).dot(along),
    );
    let (from, to) = (near.max(0.0), far.min(line.length()));
    let is_beside = |distance: f64| facing.distance_to(line.start + along * distance) <= allowance;
    let is_parallel = far - near > PARALLEL_COSINE * facing.length();
    (to - from >= SHORTEST && is_parallel && is_beside(from) && is_beside(to)).then_some((from, to, far - from))
}

/// Cutting a common line begins the neighbour's outline too, so the neighbour's holes must be done by then.
pub fn wait_for_neighbours(tracks: &[Track], shared: &[Vec<Shared>], earlier: &mut [Vec<usize>]) {
    let own = earlier.to_vec();
    let is_outline = |index: usize| tracks[index].kind == Kind::Outline;
    for (index, stretches) in shared.iter().enumerate().filter(|&(index, _)| is_outline(index)) {
        let mut neighbours: Vec<usize> = stretches
            .iter()
            .map(|stretch| stretch.other)
            .filter(|&other| is_outline(other))
            .collect();
        neighbours.sort_unstable();
        neighbours.dedup();
        earlier[index].extend(neighbours.into_iter().flat_map(|other| &own[other]));
    }
}
