//! Turns tracks into cuts, in the order given: leaves out tabs and what is already cut, and adds the leads.

use super::cut::{Cut, Kind, Purpose, Step};
use super::holding::shortest_sound_border;
use super::lead::{Joint, Leads};
use super::machine::{Machine, Tool};
use super::plan::SheetPlan;
use super::relief::{self, Relief};
use super::route::{NEGLIGIBLE, Route, Stretch};
use super::track::Track;
use super::{kerf, pierce};
use crate::geometry::{Point, Segment};

/// An overcut goes no farther round its track than this share.
const MAX_OVERCUT_SHARE: f64 = 0.5;

pub struct Cutter<'a> {
    leads: Leads<'a>,
    machine: &'a Machine,
    allowance: f64,
    plan: SheetPlan,
}

/// An outline or a hole whose turn has come.
pub struct Edge<'a> {
    pub index: usize,
    pub track: &'a Track,
    pub entry_points: &'a [f64],
    /// Already cut, as common lines.
    pub done: &'a [Stretch],
    pub tabs: &'a [Stretch],
    /// Where the last cut must end, so that the part is held until then. None if it may end anywhere.
    pub holds: &'a [Stretch],
    /// Where the tool goes afterwards.
    pub next: Option<Point>,
}

impl<'a> Cutter<'a> {
    /// `plan` has no cuts yet.
    pub fn new(leads: Leads<'a>, allowance: f64, plan: SheetPlan) -> Self {
        Self {
            machine: leads.machine,
            leads,
            allowance,
            plan,
        }
    }

    pub fn finish(self) -> SheetPlan {
        self.plan
    }

    fn position(&self) -> Point {
        self.plan.cuts.last().map_or(self.plan.start, Cut::end)
    }

    fn needs_metal(&self) -> bool {
        self.machine.tool() == Tool::Torch && self.machine.half_kerf() > kerf::SLACK
    }

    /// Goes along a track that has no scrap beside it for a lead. An open one is begun at either end.
    pub fn follow(&mut self, track: &Track, place: f64) {
        let route = &track.route;
        let segments = match (route.closed, place > 0.0) {
            (true, _) => route.between(place, place + route.length()),
            (false, false) => route.segments.clone(),
            (false, true) => route.segments.iter().rev().copied().map(Segment::reversed).collect(),
        };
        let steps = [Purpose::Edge.along_all(segments), track.fixed_steps.clone()].concat();
        if track.kind.is_through() {
            self.push_from_metal(track, steps);
        } else {
            self.push(track, steps);
        }
    }

    /// Cuts across the stock from edge to edge.
    pub fn cross(&mut self, line: Segment, operation: usize) {
        let here = self.position();
        let line = if here.distance(line.start) <= here.distance(line.end) {
            line
        } else {
            line.reversed()
        };
        let mut steps = Vec::new();
        if self.needs_metal() {
            steps = pierce::back_from(&Route::of_segments(vec![line]), self.machine.kerf);
        }
        steps.push(Purpose::Edge.along(line));
        self.plan.cuts.push(Cut {
            copy: None,
            kind: Kind::Slit,
            operation,
            is_small_hole: false,
            detour: Vec::new(),
            start: steps[0].segment.start,
            steps,
        });
    }

    pub fn cut_edge(&mut self, edge: &Edge) {
        let (route, here) = (&edge.track.route, self.position());
        let detour = |place: f64| {
            let point = route.point_at(place);
            here.distance(point) + edge.next.map_or(0.0, |next| point.distance(next))
        };
        self.plan
            .tabs
            .extend(edge.tabs.iter().map(|&(from, to)| route.point_at(from.midpoint(to))));
        // A bit rises over a tab, but a beam must stop and pierce again.
        let (gaps, lifts) = if self.machine.z.is_some() {
            (edge.done.to_vec(), route.on_every_lap(edge.tabs))
        } else {
            ([edge.done, edge.tabs].concat(), Vec::new())
        };
        let mut reliefs = edge.track.reliefs.clone();
        if gaps.is_empty() {
            let mut starts = edge.entry_points.to_vec();
            starts.sort_by(|&first, &second| detour(first).total_cmp(&detour(second)));
            let starts = self.sound_starts(edge, starts, &lifts);
            return self.cut_stretch(edge, &starts, route.length(), &lifts, &mut reliefs);
        }
        let mut pieces = remainder(route.length(), gaps);
        pieces.retain(|&piece| !self.is_severed(route, piece));
        self.plan.saved += edge.done.iter().map(|(from, to)| to - from).sum::<f64>();
        let nearest =
            (0..pieces.len()).min_by(|&first, &second| detour(pieces[first].0).total_cmp(&detour(pieces[second].0)));
        pieces.rotate_left(nearest.unwrap_or(0));
        self.end_where_held(&mut pieces, &route.on_every_lap(edge.holds));
        // A corner between two common lines is on no piece, and is relieved while the part is still held.
        let mut missed = reliefs.clone();
        for &(from, to) in &pieces {
            relief::insert(Purpose::Edge.along_all(route.between(from, to)), &mut missed);
        }
        for relief in missed {
            self.push(edge.track, relief.steps(Purpose::Relief));
        }
        for (from, to) in pieces {
            self.cut_stretch(edge, &[from], to - from, &lifts, &mut reliefs);
        }
    }

    /// The places, the best first, where a whole lap can start: off the tabs, and so that it ends on a hold.
    fn sound_starts(&self, edge: &Edge, mut starts: Vec<f64>, lifts: &[Stretch]) -> Vec<f64> {
        let route = &edge.track.route;
        // Every entry point may lie in an inside corner, where no lead has room.
        let middles: Vec<f64> = starts.iter().map(|&place| route.middle_of_segment_at(place)).collect();
        starts.extend(
            middles
                .into_iter()
                .filter(|place| lifts.iter().all(|(from, to)| !(from..to).contains(&place))),
        );
        if !edge.holds.is_empty() {
            let (holds, spare) = (route.on_every_lap(edge.holds), shortest_sound_border(self.machine));
            starts.retain(|&place| {
                holds
                    .iter()
                    .any(|&(from, to)| from + spare <= place && place <= to - spare)
            });
            starts.extend(edge.holds.iter().map(|(from, to)| from.midpoint(*to)));
        }
        starts
    }

    /// Orders the pieces so that the last ends on a hold. If it would run on beyond that, its tail is cut first.
    fn end_where_held(&self, pieces: &mut Vec<Stretch>, holds: &[Stretch]) {
        // No nearer than this can a hold come to the kerf at which its piece ends.
        let closing = self.machine.parting_distance() + self.machine.kerf;
        let mut best: Option<((bool, f64), usize, f64)> = None;
        for (index, &(from, to)) in pieces.iter().enumerate() {
            for &(first, last) in holds {
                let (first, last) = (first.max(from), last.min(to));
                let is_weak = last - first < shortest_sound_border(self.machine);
                let rating = (is_weak, (to - last).max(closing));
                if first < last && best.is_none_or(|(best, ..)| rating <= best) {
                    best = Some((rating, index, last));
                }
            }
        }
        let Some((_, index, held_to)) = best else { return };
        let (from, to) = pieces[index];
        let count = pieces.len();
        pieces.rotate_left((index + 1) % count);
        if to - held_to > closing {
            pieces[count - 1] = (from, held_to);
            pieces.insert(0, (held_to, to));
        }
    }

    /// Whether a piece is only the turn round a corner between two common lines, whose kerfs already meet.
    fn is_severed(&self, route: &Route, (from, to): Stretch) -> bool {
        let kerf = self.machine.kerf;
        let is_turn = |segment: &Segment| segment.is_arc() && (segment.radius() - 0.5 * kerf).abs() < 1e-3;
        let segments = route.between(from, to).into_iter();
        let straight: f64 = segments.filter(|segment| !is_turn(segment)).map(Segment::length).sum();
        let apart = route.point_at(from).distance(route.point_at(to));
        straight <= self.allowance && apart <= (0.9 * kerf).max(self.allowance)
    }

    /// Cuts `length` of a track, from the first of `starts` that has room for the longest lead-in.
    fn cut_stretch(&mut self, edge: &Edge, starts: &[f64], length: f64, lifts: &[Stretch], reliefs: &mut Vec<Relief>) {
        let (track, machine) = (edge.track, self.machine);
        let route = &track.route;
        // In a small hole, the pierce is best at the middle.
        let mut longest = f64::INFINITY;
        if track.kind == Kind::Hole {
            longest = 0.5 * track.bounds.width().min(track.bounds.height());
        }
        let (mut from, mut steps) = (starts[0], Vec::new());
        if machine.lead_in > 0.0 {
            let joint = |&place: &f64| Joint {
                point: route.point_at(place),
                heading: route.heading_at(place),
            };
            let joints: Vec<Joint> = starts.iter().map(joint).collect();
            match self.leads.lead_in(edge.index, &joints, machine.lead_in.min(longest)) {
                Some(lead) => {
                    from = starts[lead.joint];
                    steps.push(Purpose::Lead.along(lead.segment));
                    if track.kind == Kind::Outline && lead.is_shortened {
                        self.plan.shortfalls.short_leads.push(lead.segment.end);
                    }
                }
                None => self.plan.shortfalls.missing_leads.push(joints[0].point),
            }
        }
        let mut to = from + length;
        steps.extend(relief::insert(lifted(route, (from, to), lifts, Purpose::Edge), reliefs));
        // Where the torch is switched off for it, an overcut is only of use in a small hole.
        if length == route.length() && (machine.overcut_on.is_empty() || self.is_small_hole(track)) {
            let overcut = machine.overcut.min(MAX_OVERCUT_SHARE * length);
            steps.extend(lifted(route, (to, to + overcut), lifts, Purpose::Overcut));
            to += overcut;
        }
        let end = route.point_at(to);
        let is_at_tab = edge
            .tabs
            .iter()
            .any(|tab| route.point_at(tab.0).distance(end) < self.allowance);
        if let Some(last) = steps.last()
            && last.purpose != Purpose::Tab
            && !is_at_tab
            && !self.is_small_hole(track)
        {
            let joint = Joint {
                point: last.segment.end,
                heading: last.segment.heading(1.0),
            };
            if let Some(lead) = self.leads.lead_out(edge.index, joint, machine.lead_out.min(longest)) {
                steps.push(Purpose::Lead.along(lead));
            }
        }
        if track.has_neighbours() {
            for step in steps.iter().filter(|step| step.purpose == Purpose::Lead) {
                self.leads.made.add(step.segment);
            }
        }
        self.push_from_metal(track, steps);
    }

    fn is_small_hole(&self, track: &Track) -> bool {
        let size = track.bounds.width().max(track.bounds.height()) + self.machine.kerf;
        track.kind == Kind::Hole && size < self.machine.small_hole
    }

    /// A torch whose cut would start in an open kerf pierces a little way along, and first cuts back to there.
    fn push_from_metal(&mut self, track: &Track, mut steps: Vec<Step>) {
        // A hole is far from every earlier cut unless it has guests, and no later cut starts in it.
        if self.needs_metal() && !steps.is_empty() && (track.kind != Kind::Hole || track.has_guests) {
            let route = Route::of_segments(steps.iter().map(|step| step.segment).collect());
            let Some(way_back) = self.leads.open.way_back(&route, self.machine.kerf) else {
                return self.plan.shortfalls.slivers.push(route.point_at(0.5 * route.length()));
            };
            for step in &steps {
                self.leads.open.add(step.segment);
            }
            steps.splice(..0, way_back);
        }
        self.push(track, steps);
    }

    fn push(&mut self, track: &Track, steps: Vec<Step>) {
        self.plan.cuts.push(Cut {
            copy: Some(track.copy),
            kind: track.kind,
            operation: track.operation,
            is_small_hole: self.is_small_hole(track),
            detour: Vec::new(),
            start: steps.first().map_or(track.route.start, |step| step.segment.start),
            steps,
        });
    }
}

/// What is left of a closed route without some stretches, of which there is at least one.
fn remainder(length: f64, mut gaps: Vec<Stretch>) -> Vec<Stretch> {
    gaps.sort_by(|first, second| first.0.total_cmp(&second.0));
    // A gap may run on past the route's start.
    let mut reached = gaps.iter().map(|gap| gap.1 - length).fold(gaps[0].1, f64::max);
    let mut pieces = Vec::new();
    for &(from, to) in gaps[1..].iter().chain([&(gaps[0].0 + length, 0.0)]) {
        if from > reached + 4.0 * NEGLIGIBLE {
            pieces.push((reached, from));
        }
        reached = reached.max(to);
    }
    pieces
}

/// The steps along a stretch. Those over `lifts`, which are in order, are tabs.
fn lifted(route: &Route, (from, to): Stretch, lifts: &[Stretch], purpose: Purpose) -> Vec<Step> {
    let (mut steps, mut reached) = (Vec::new(), from);
    for &(rise, fall) in lifts.iter().chain([&(to, to)]) {
        for (until, purpose) in [(rise, purpose), (fall, Purpose::Tab)] {
            let until = until.clamp(reached, to);
            steps.extend(purpose.along_all(route.between(reached, until)));
            reached = until;
        }
    }
    steps
}
