//! Bridges that hold a part in the sheet.

use super::Kind;
use super::common::Shared;
use super::lead::Leads;
use super::track::Track;

/// Tabs take up no more than this share of an outline, so a small part gets fewer.
const MAX_SHARE: f64 = 0.5;

/// Places tried on each side of a tab's even position, in search of a better one.
const SHIFTS: i32 = 8;

/// A tab needs scrap beyond the kerf to hold on to: at least this share of the web that the nest leaves by default.
const MIN_WEB: f64 = 0.3;

/// Of the stretch between two tabs: under half, so that neighbours that shift towards each other stay apart.
const MAX_SHIFT_SHARE: f64 = 0.45;

/// From one place on a route to a later one.
pub type Stretch = (f64, f64);

pub struct Tabs {
    /// For each track, the stretches over which the tool leaves a tab. A tab on a common line is on both tracks.
    pub stretches: Vec<Vec<Stretch>>,
    /// The outlines with fewer sound tabs than were asked for.
    pub shortfalls: usize,
}

pub fn place(tracks: &[Track], shared: &[Vec<Shared>], leads: &Leads) -> Tabs {
    let (mut own, mut shortfalls) = (vec![Vec::new(); tracks.len()], 0);
    for (index, track) in tracks
        .iter()
        .enumerate()
        .filter(|(_, track)| track.kind == Kind::Outline)
    {
        let tabs = spread(track, &shared[index], leads);
        shortfalls += usize::from(tabs.iter().filter(|(_, holds)| *holds).count() < leads.machine.tabs.into());
        own[index] = tabs.into_iter().map(|(stretch, _)| stretch).collect();
    }
    let mut stretches = own.clone();
    for (tabs, lines) in stretches.iter_mut().zip(shared) {
        for line in lines {
            let here = |place: f64| line.from + line.beside - place;
            let copied = own[line.other]
                .iter()
                .map(|&(from, to)| (here(to).max(line.from), here(from).min(line.to)));
            tabs.extend(copied.filter(|(from, to)| from < to));
        }
    }
    Tabs { stretches, shortfalls }
}

/// An outline's tabs, evenly spread, and whether each has something to hold on to.
fn spread(Track { route, .. }: &Track, shared: &[Shared], &Leads { scrap, machine }: &Leads) -> Vec<(Stretch, bool)> {
    // The tool's round ends eat half a kerf into each side of the gap.
    let gap = machine.tab_width + machine.kerf;
    let holds = |from: f64| {
        let (middle, half_web) = (from + 0.5 * gap, 0.5 * MIN_WEB * machine.web());
        let outward = machine.toward_scrap(route.heading_at(middle));
        let anchor = route.point_at(middle) + outward * (machine.half_kerf() + half_web);
        shared.iter().any(|line| line.from <= from && from + gap <= line.to)
            || scrap.has_room_at(anchor, machine.half_kerf() + 0.9 * half_web)
    };
    // A tab that turns by less than about 25 degrees is easy to trim.
    let is_smooth = |from: f64| {
        let first = route.heading_at(from - 0.25 * gap);
        route
            .between(from - 0.25 * gap, from + 1.25 * gap)
            .into_iter()
            .all(|segment| segment.heading(1.0).dot(first) > 0.9)
    };
    let count = usize::from(machine.tabs).min((MAX_SHARE * route.length() / gap) as usize);
    let pitch = route.length() / count as f64;
    let tab = |index: usize| {
        let even = (index as f64 + 0.5) * pitch - 0.5 * gap;
        let step = MAX_SHIFT_SHARE * (pitch - gap) / f64::from(SHIFTS);
        let trials = (0..=SHIFTS)
            .flat_map(|shift| [shift, -shift])
            .map(|shift| even + step * f64::from(shift));
        let mut sound = trials.filter(|&from| holds(from));
        let best = sound.clone().find(|&from| is_smooth(from)).or_else(|| sound.next());
        let from = best.unwrap_or(even);
        ((from, from + gap), best.is_some())
    };
    (0..count).map(tab).collect()
}
