//! Turns tracks into cuts, in the order given: leaves out tabs and what is already cut, and adds the leads.

use super::lead::{Joint, Leads};
use super::route::{NEGLIGIBLE, Route};
use super::tabs::Stretch;
use super::track::Track;
use super::{Cut, Kind, SheetPlan, Step};
use crate::geometry::{Point, Segment};

pub struct Cutter<'a> {
    leads: Leads<'a>,
    allowance: f64,
    plan: SheetPlan,
}

impl<'a> Cutter<'a> {
    pub fn new(leads: Leads<'a>, allowance: f64, start: Point) -> Self {
        Self {
            leads,
            allowance,
            plan: SheetPlan {
                start,
                ..SheetPlan::default()
            },
        }
    }

    pub fn finish(self) -> SheetPlan {
        self.plan
    }

    pub fn position(&self) -> Point {
        self.plan.cuts.last().map_or(self.plan.start, Cut::end)
    }

    /// Goes along a mark or a slit, which has no scrap beside it for a lead. An open one is begun at either end.
    pub fn follow(&mut self, track: &Track, place: f64) {
        let route = &track.route;
        let segments = match (route.closed, place > 0.0) {
            (true, _) => route.between(place, place + route.length()),
            (false, false) => route.segments.clone(),
            (false, true) => route.segments.iter().rev().copied().map(Segment::reversed).collect(),
        };
        self.push(track, segments.into_iter().map(Step::cut).collect());
    }

    /// Cuts an outline or a hole, but for the stretches that are `done`. `next` is where the tool goes afterwards.
    pub fn cut_edge(
        &mut self,
        track: &Track,
        entry_points: &[f64],
        done: &[Stretch],
        tabs: &[Stretch],
        next: Option<Point>,
    ) {
        let (route, here) = (&track.route, self.position());
        let detour = |&place: &f64| {
            let point = route.point_at(place);
            here.distance(point) + next.map_or(0.0, |next| point.distance(next))
        };
        // A bit rises over a tab, but a beam must stop and pierce again.
        let (gaps, lifts) = if self.leads.machine.z.is_some() {
            (done.to_vec(), tabs)
        } else {
            ([done, tabs].concat(), &[][..])
        };
        if gaps.is_empty() {
            let mut ranked: Vec<(f64, f64)> = entry_points.iter().map(|place| (detour(place), *place)).collect();
            ranked.sort_by(|first, second| first.0.total_cmp(&second.0));
            let mut starts: Vec<f64> = ranked.into_iter().map(|(_, place)| place).collect();
            // Every entry point may lie in an inside corner, where no lead has room.
            let middles: Vec<f64> = starts.iter().map(|&place| route.middle_of_segment_at(place)).collect();
            starts.extend(
                middles
                    .into_iter()
                    .filter(|place| lifts.iter().all(|(from, to)| !(from..to).contains(&place))),
            );
            return self.cut_stretch(track, &starts, route.length(), lifts);
        }
        let mut pieces = remainder(route.length(), gaps);
        pieces.retain(|&piece| !self.is_severed(route, piece));
        self.plan.saved += done.iter().map(|(from, to)| to - from).sum::<f64>();
        let first =
            (0..pieces.len()).min_by(|&first, &second| detour(&pieces[first].0).total_cmp(&detour(&pieces[second].0)));
        pieces.rotate_left(first.unwrap_or(0));
        for (from, to) in pieces {
            self.cut_stretch(track, &[from], to - from, lifts);
        }
    }

    /// Whether a piece is only the turn round a corner between two common lines, whose kerfs already meet.
    fn is_severed(&self, route: &Route, (from, to): Stretch) -> bool {
        let kerf = self.leads.machine.kerf;
        let is_turn = |segment: &Segment| segment.is_arc() && (segment.radius() - 0.5 * kerf).abs() < 1e-3;
        let straight: f64 = route
            .between(from, to)
            .into_iter()
            .filter(|segment| !is_turn(segment))
            .map(Segment::length)
            .sum();
        let apart = route.point_at(from).distance(route.point_at(to));
        self.leads.machine.common_line && straight <= self.allowance && apart <= (0.9 * kerf).max(self.allowance)
    }

    /// Cuts `length` of a track, from the first of `starts` that has room for the longest lead-in.
    fn cut_stretch(&mut self, track: &Track, starts: &[f64], length: f64, lifts: &[Stretch]) {
        let (route, machine) = (&track.route, self.leads.machine);
        // In a small hole, the pierce is best at the middle.
        let longest = if track.kind == Kind::Hole {
            0.5 * track.bounds.width().min(track.bounds.height())
        } else {
            f64::INFINITY
        };
        let (mut from, mut steps) = (starts[0], Vec::new());
        if machine.lead_in > 0.0 {
            let joint = |&place: &f64| Joint {
                point: route.point_at(place),
                heading: route.heading_at(place),
            };
            let joints: Vec<Joint> = starts.iter().map(joint).collect();
            match self.leads.lead_in(&joints, machine.lead_in.min(longest)) {
                Some((chosen, lead)) => {
                    from = starts[chosen];
                    steps.push(Step::lead(lead));
                    self.plan.short_leads +=
                        usize::from(track.kind == Kind::Outline && lead.length() < 0.99 * machine.lead_in);
                }
                None => self.plan.missing_leads += 1,
            }
        }
        steps.extend(lifted(route, (from, from + length), lifts));
        if let Some(last) = steps
            .last()
            .map(|step| step.segment)
            .filter(|_| !self.is_small_hole(track))
        {
            let joint = Joint {
                point: last.end,
                heading: last.heading(1.0),
            };
            steps.extend(
                self.leads
                    .lead_out(joint, machine.lead_out.min(longest))
                    .map(Step::lead),
            );
        }
        self.push(track, steps);
    }

    fn is_small_hole(&self, track: &Track) -> bool {
        let machine = self.leads.machine;
        track.kind == Kind::Hole && track.bounds.width().max(track.bounds.height()) + machine.kerf < machine.small_hole
    }

    fn push(&mut self, track: &Track, steps: Vec<Step>) {
        self.plan.cuts.push(Cut {
            copy: track.copy,
            kind: track.kind,
            operation: track.operation,
            feed_share: if self.is_small_hole(track) {
                self.leads.machine.small_hole_feed / 100.0
            } else {
                1.0
            },
            start: steps.first().map_or(track.route.start, |step| step.segment.start),
            steps,
        });
    }
}

/// What is left of a closed route without some stretches, of which there is at least one.
fn remainder(length: f64, mut gaps: Vec<Stretch>) -> Vec<Stretch> {
    gaps.sort_by(|first, second| first.0.total_cmp(&second.0));
    let (mut pieces, mut reached) = (Vec::new(), gaps[0].1);
    for &(from, to) in gaps[1..].iter().chain([&(gaps[0].0 + length, 0.0)]) {
        if from > reached + 4.0 * NEGLIGIBLE {
            pieces.push((reached, from));
        }
        reached = reached.max(to);
    }
    pieces
}

/// The steps along a stretch, with those over `lifts` marked as tabs.
fn lifted(route: &Route, (from, to): Stretch, lifts: &[Stretch]) -> Vec<Step> {
    let laps = [0.0, route.length()].into_iter();
    let mut lifts: Vec<Stretch> = laps
        .flat_map(|lap| lifts.iter().map(move |lift| (lift.0 + lap, lift.1 + lap)))
        .collect();
    lifts.sort_by(|first, second| first.0.total_cmp(&second.0));
    let (mut steps, mut reached) = (Vec::new(), from);
    for (rise, fall) in lifts.into_iter().chain([(to, to)]) {
        for (until, is_tab) in [(rise, false), (fall, true)] {
            let until = until.clamp(reached, to);
            steps.extend(route.between(reached, until).into_iter().map(|segment| Step {
                segment,
                is_tab,
                is_lead: false,
            }));
            reached = until;
        }
    }
    steps
}
