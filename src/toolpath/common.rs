//! Common lines: stretches where one cut serves two parts.

use super::Kind;
use super::track::Track;
use crate::geometry::{Segment, SpatialIndex};

/// A shorter overlap, in mm, is two corners meeting rather than a shared edge.
const SHORTEST: f64 = 0.05;

/// An arc that bows less than this, in mm, is a line.
const STRAIGHT: f64 = 1e-4;

/// About 0.8 degrees. Lines that differ by more only meet at a corner.
const PARALLEL_COSINE: f64 = 0.9999;

/// A stretch of one track that another runs along, the opposite way.
#[derive(Clone, Copy)]
pub struct Shared {
    pub from: f64,
    pub to: f64,
    pub other: usize,
}

/// For each track, the stretches that lie within `allowance` of another part's track.
pub fn find(tracks: &[Track], allowance: f64, cut_alike: impl Fn(&Track, &Track) -> bool) -> Vec<Vec<Shared>> {
    let mut lines: Vec<(usize, f64, Segment)> = Vec::new();
    for (index, track) in tracks.iter().enumerate().filter(|(_, track)| track.has_neighbours()) {
        let placed = track.route.segments.iter().zip(&track.route.places);
        let long = placed.filter(|(segment, _)| segment.length() >= SHORTEST);
        lines.extend(long.map(|(&segment, &place)| (index, place, segment)));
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
                shared[own].push(Shared { from, to, other });
                shared[other].push(Shared {
                    from: beside - (to - from),
                    to: beside,
                    other: own,
                });
            }
        }
    }
    shared
}

/// The distances along `line` between which `facing` runs beside it, and the distance along `facing` of the first.
fn overlap(line: Segment, facing: Segment, allowance: f64) -> Option<(f64, f64, f64)> {
    let is_straight = |segment: Segment| segment.sagitta() < STRAIGHT;
    // An arc that only touches another runs beside it for a while, but is no common line.
    let is_alike = match (is_straight(line), is_straight(facing)) {
        (true, true) => true,
        (false, false) => line.bulge * facing.bulge < 0.0 && (line.radius() - facing.radius()).abs() <= 2.0 * allowance,
        _ => false,
    };
    if !is_alike {
        return None;
    }
    let (length, reach) = (line.length(), 0.5 * facing.length());
    let middle = line.share_nearest(facing.middle());
    let (near, far) = (middle * length - reach, middle * length + reach);
    let (from, to) = (near.max(0.0), far.min(length));
    let is_beside = |distance: f64| facing.distance_to(line.point_at(distance / length)) <= allowance;
    let is_parallel = -line.heading(middle).dot(facing.heading(0.5)) > PARALLEL_COSINE;
    let is_shared = to - from >= SHORTEST && is_parallel && [from, from.midpoint(to), to].into_iter().all(is_beside);
    is_shared.then_some((from, to, far - from))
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
