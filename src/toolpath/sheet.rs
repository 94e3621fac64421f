//! Plans one sheet: lays the tracks, orders them, and turns each into cuts.

use std::collections::BTreeMap;

use super::cutter::Cutter;
use super::lead::Leads;
use super::machine::Operation;
use super::order::{self, EntryPoint, Stop};
use super::pattern::Pattern;
use super::scrap::Scrap;
use super::tabs::{self, Stretch, Tabs};
use super::track::{self, Track};
use super::{Bed, Kind, Request, SheetPlan, common};
use crate::geometry::Point;

/// A closed track may be entered at this many places, evenly spread and each moved to a vertex if one is near.
const ENTRY_POINTS: usize = 12;

pub fn plan(request: &Request, bed: &Bed, patterns: &[Pattern], operations: &[Operation]) -> SheetPlan {
    let machine = request.machine;
    let tracks = track::lay(bed, patterns, machine);
    let mut earlier = track::precedence(&tracks, bed, patterns);
    let mut shared = vec![Vec::new(); tracks.len()];
    if machine.common_line {
        let strength = |track: &Track| {
            let Operation {
                feed,
                power,
                depth,
                depth_passes,
                ..
            } = operations[track.operation];
            (feed, power, depth, depth_passes)
        };
        shared = common::find(&tracks, request.allowance, |first, second| {
            strength(first) == strength(second)
        });
        common::wait_for_neighbours(&tracks, &shared, &mut earlier);
    }
    let scrap = Scrap::new(bed, patterns, machine.half_kerf());
    let leads = Leads { scrap: &scrap, machine };
    let Tabs {
        stretches: tabs,
        shortfalls,
    } = tabs::place(&tracks, &shared, &leads);
    let entry_points: Vec<Vec<f64>> = tracks
        .iter()
        .zip(&tabs)
        .map(|(track, tabs)| entry_points(track, tabs, request))
        .collect();

    // Marks come first, a layer at a time so that a pen is taken once.
    let mut stages: BTreeMap<(bool, usize), Vec<usize>> = BTreeMap::new();
    for (index, track) in tracks.iter().enumerate() {
        let stage = if track.kind == Kind::Mark {
            (false, track.operation)
        } else {
            (true, 0)
        };
        stages.entry(stage).or_default().push(index);
    }
    let mut cutter = Cutter::new(leads, request.allowance, bed.start);
    let mut is_cut = vec![false; tracks.len()];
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
        let tour = order::tour(cutter.position(), stage.iter().map(stop).collect());
        let visits: Vec<(usize, f64)> = tour
            .iter()
            .map(|&(stop, entry_point)| (stage[stop], entry_points[stage[stop]][entry_point]))
            .collect();
        for (step, &(index, place)) in visits.iter().enumerate() {
            let track = &tracks[index];
            if track.kind.is_edge() {
                let next: Option<Point> = visits
                    .get(step + 1)
                    .map(|&(next, place)| tracks[next].route.point_at(place));
                let done = shared[index].iter().filter(|stretch| is_cut[stretch.other]);
                let done: Vec<_> = done.map(|stretch| (stretch.from, stretch.to)).collect();
                cutter.cut_edge(track, &entry_points[index], &done, &tabs[index], next);
            } else {
                cutter.follow(track, place);
            }
            is_cut[index] = true;
        }
    }
    let mut plan = SheetPlan {
        short_of_tabs: shortfalls,
        ..cutter.finish()
    };
    if !bed.is_spaced && machine.kerf > 0.0 {
        plan.collision = tracks.iter().filter(|track| track.kind.is_edge()).find_map(|track| {
            let harmed = track
                .route
                .segments
                .iter()
                .find_map(|&segment| scrap.harmed_by(segment, track.copy))?;
            Some((track.copy, harmed))
        });
    }
    plan
}

/// The places where a track may be begun.
fn entry_points(track: &Track, tabs: &[Stretch], request: &Request) -> Vec<f64> {
    let route = &track.route;
    if !route.closed {
        return vec![0.0, route.length()];
    }
    if !tabs.is_empty() && request.machine.z.is_none() {
        return tabs.iter().map(|&(_, to)| to).collect();
    }
    let pitch = route.length() / ENTRY_POINTS as f64;
    let snapped = |even: f64| {
        let vertex = route.places[route.places.partition_point(|&place| place < even)];
        if vertex - even < 0.5 * pitch { vertex } else { even }
    };
    let places = (0..ENTRY_POINTS).map(|step| snapped(step as f64 * pitch));
    let is_open = |place: &f64| tabs.iter().all(|(from, to)| !(from..to).contains(&place));
    let open: Vec<f64> = places.filter(is_open).collect();
    if open.is_empty() {
        tabs.iter().map(|&(_, to)| to).collect()
    } else {
        open
    }
}

fn entry_point(track: &Track, place: f64) -> EntryPoint {
    let entry = track.route.point_at(place);
    EntryPoint {
        entry,
        exit: if track.route.closed {
            entry
        } else {
            track.route.point_at(track.route.length() - place)
        },
    }
}
