//! The order in which a sheet's tracks are cut, and the place where each is begun.

use std::collections::BTreeMap;

use super::cut::Kind;
use super::machine::Machine;
use super::order::{self, EntryPoint, Stop};
use super::plan::Bed;
use super::route::Stretch;
use super::track::Track;
use crate::geometry::Point;

/// A closed track may be entered at this many places, evenly spread and each moved to a vertex if one is near.
const ENTRY_POINTS: usize = 12;

/// On a roll, the parts that begin within this many mm are finished before the next. Shorter bands cost travel.
const BAND: f64 = 250.0;

/// The places where a track may be begun.
pub fn entry_points(track: &Track, tabs: &[Stretch], machine: &Machine) -> Vec<f64> {
    let route = &track.route;
    if !route.closed {
        return vec![0.0, route.length()];
    }
    let after_tabs = || tabs.iter().map(|&(_, to)| to).collect();
    if !tabs.is_empty() && machine.z.is_none() {
        return after_tabs();
    }
    let pitch = route.length() / ENTRY_POINTS as f64;
    let snapped = |even: f64| {
        let vertex = route.places[route.places.partition_point(|&place| place < even)];
        if vertex - even < 0.5 * pitch { vertex } else { even }
    };
    let places = (0..ENTRY_POINTS).map(|step| snapped(step as f64 * pitch));
    // A bit needs some way before a tab to ramp down in.
    let tabs = route.on_every_lap(tabs);
    let is_open = |&place: &f64| {
        tabs.iter()
            .all(|&(from, to)| place < from - machine.kerf || place >= to)
    };
    let open: Vec<f64> = places.filter(is_open).collect();
    if open.is_empty() { after_tabs() } else { open }
}

/// Each track with its entry point, in the order of cutting. `earlier` has the tracks that each must wait for.
pub fn visits(
    tracks: &[Track],
    earlier: &[Vec<usize>],
    entry_points: &[Vec<f64>],
    bed: &Bed,
    start: Point,
) -> Vec<(usize, f64)> {
    // In each band, marks and pockets come first, a layer at a time so that a pen is taken once.
    let mut stages: BTreeMap<(usize, bool, usize), Vec<usize>> = BTreeMap::new();
    for (index, (track, band)) in tracks.iter().zip(bands(tracks, earlier, bed)).enumerate() {
        let is_through = track.kind.is_through();
        let layer = if is_through { 0 } else { track.operation };
        stages.entry((band, is_through, layer)).or_default().push(index);
    }
    let (mut visits, mut here) = (Vec::with_capacity(tracks.len()), start);
    for stage in stages.values() {
        let stop = |&index: &usize| Stop {
            entry_points: entry_points[index]
                .iter()
                .map(|&place| entry_point(&tracks[index], place))
                .collect(),
            earlier: earlier[index]
                .iter()
                .filter_map(|earlier| stage.binary_search(earlier).ok())
                .collect(),
        };
        for (stop, chosen) in order::tour(here, stage.iter().map(stop).collect()) {
            let (index, place) = (stage[stop], entry_points[stage[stop]][chosen]);
            visits.push((index, place));
            here = entry_point(&tracks[index], place).exit;
        }
    }
    visits
}

/// The band of each track, so that a roll is cut in one advance. A sheet is one band.
fn bands(tracks: &[Track], earlier: &[Vec<usize>], bed: &Bed) -> Vec<usize> {
    if !bed.is_roll {
        return vec![0; tracks.len()];
    }
    let mut of_copies = vec![usize::MAX; bed.copies.len()];
    for track in tracks.iter().filter(|track| track.kind == Kind::Outline) {
        of_copies[track.copy] = ((track.bounds.min.x - bed.page.min.x) / BAND) as usize;
    }
    // Whatever a track waits for is brought forward into its band.
    let mut bands: Vec<usize> = tracks.iter().map(|track| of_copies[track.copy]).collect();
    let mut pending: Vec<usize> = (0..tracks.len()).collect();
    pending.sort_by_key(|&track| std::cmp::Reverse(bands[track]));
    while let Some(track) = pending.pop() {
        of_copies[tracks[track].copy] = bands[track].min(of_copies[tracks[track].copy]);
        for &other in &earlier[track] {
            if bands[other] > bands[track] {
                bands[other] = bands[track];
                pending.push(other);
            }
        }
    }
    for (band, track) in bands
        .iter_mut()
        .zip(tracks)
        .filter(|(_, track)| !track.kind.is_through())
    {
        *band = of_copies[track.copy];
    }
    bands
}

fn entry_point(track: &Track, place: f64) -> EntryPoint {
    let (route, entry) = (&track.route, track.route.point_at(place));
    let exit = if route.closed {
        entry
    } else {
        route.point_at(route.length() - place)
    };
    EntryPoint { entry, exit }
}
