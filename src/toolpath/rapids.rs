//! Takes the rapids of a torch or a laser round the parts that it has freed, which may have tipped up.
//!
//! A rapid that would cross such a part first follows its track, which crosses no other part, and is then pulled tight.

use super::cut::Kind;
use super::machine::Machine;
use super::plan::SheetPlan;
use super::route::{Route, Stretch};
use super::scrap::Scrap;
use super::track::Track;
use crate::geometry::{Point, Segment};
use crate::model::Direction;

/// How far a detour may swing out beyond a curved track, in mm: in the open, where that saves corners, and at least,
/// where it passes between two freed parts.
const SWINGS: (f64, f64) = (0.5, 0.008);

/// How many corners ahead a shortcut is sought, which keeps the work linear in the length of a detour.
const LOOK_AHEAD: usize = 24;

/// A point this near a track, in mm, is on it. A common line lies up to a few grid cells to one side.
const ON_TRACK: f64 = 0.05;

struct Obstacles<'a> {
    scrap: &'a Scrap<'a>,
    machine: &'a Machine,
    /// The outline of each copy that has been freed.
    freed: Vec<Option<&'a Route>>,
}

/// `tabs` are those of each track.
pub fn add_detours(plan: &mut SheetPlan, tracks: &[Track], tabs: &[Vec<Stretch>], scrap: &Scrap, machine: &Machine) {
    let copy_count = plan.hosts.len();
    let (mut outlines, mut last_cuts) = (vec![None; copy_count], vec![usize::MAX; copy_count]);
    for (track, tabs) in tracks.iter().zip(tabs) {
        if track.kind == Kind::Outline && track.route.closed && tabs.is_empty() {
            outlines[track.copy] = Some(&track.route);
        }
    }
    for (index, cut) in plan.cuts.iter().enumerate() {
        if let Some(copy) = cut.copy {
            last_cuts[copy] = index;
        }
    }
    let mut obstacles = Obstacles {
        scrap,
        machine,
        freed: vec![None; copy_count],
    };
    let mut here = plan.start;
    for (index, cut) in plan.cuts.iter_mut().enumerate() {
        cut.detour = obstacles.detour(here, cut.start);
        here = cut.end();
        if let Some(copy) = cut.copy.filter(|&copy| last_cuts[copy] == index) {
            obstacles.freed[copy] = outlines[copy];
        }
    }
    if let Some(&park) = plan.parking.last() {
        plan.parking.splice(..0, obstacles.detour(here, park));
    }
}

impl Obstacles<'_> {
    fn in_the_way(&self, from: Point, to: Point) -> impl Iterator<Item = usize> {
        self.scrap
            .under(Segment::line(from, to), |copy| self.freed[copy].is_some())
    }

    /// The corners between two points.
    fn detour(&self, from: Point, to: Point) -> Vec<Point> {
        let mut passages: Vec<(&Route, Point, Point)> = Vec::new();
        for outline in self.in_the_way(from, to).filter_map(|copy| self.freed[copy]) {
            if let Some((entry, exit)) = passage(outline, from, to) {
                passages.push((outline, entry, exit));
            }
        }
        passages.sort_by(|first, second| from.distance(first.1).total_cmp(&from.distance(second.1)));
        let (mut way, mut here) = (vec![from], from);
        for (outline, _, exit) in passages {
            // The way round one part may have passed another, or some of it.
            if from.distance(exit) > from.distance(here)
                && let Some((entry, exit)) = passage(outline, here, to)
            {
                let mut round = self.way_round(outline, entry, exit, SWINGS.0);
                if round
                    .windows(2)
                    .any(|leg| self.in_the_way(leg[0], leg[1]).next().is_some())
                {
                    round = self.way_round(outline, entry, exit, SWINGS.1.max(0.2 * self.machine.kerf));
                }
                way.extend(round);
                here = exit;
            }
        }
        way.push(to);
        self.pulled_tight(&way)
    }

    /// The shorter way, with both its ends.
    fn way_round(&self, outline: &Route, entry: Point, exit: Point, swing: f64) -> Vec<Point> {
        let (length, entry, exit) = (outline.length(), outline.nearest(entry).0, outline.nearest(exit).0);
        let ahead = (exit - entry).rem_euclid(length);
        let is_forward = ahead <= 0.5 * length;
        let mut segments = if is_forward {
            outline.between(entry, entry + ahead)
        } else {
            outline.between(exit, exit + length - ahead)
        };
        // Flattening keeps out of what lies on the left.
        let has_part_on_right = self.machine.direction == Direction::Clockwise;
        if has_part_on_right {
            segments = segments.into_iter().rev().map(Segment::reversed).collect();
        }
        let mut points = Vec::new();
        for segment in &segments {
            segment.flatten_rightward_into(swing, &mut points);
        }
        if let Some(last) = segments.last() {
            points.push(last.end);
        }
        if is_forward == has_part_on_right {
            points.reverse();
        }
        points
    }

    /// The inner points that cannot be left out.
    fn pulled_tight(&self, way: &[Point]) -> Vec<Point> {
        let (mut corners, mut at) = (Vec::new(), 0);
        while at + 1 < way.len() {
            let mut shortcuts = (at + 2..way.len().min(at + LOOK_AHEAD)).rev();
            let clear = shortcuts.find(|&next| self.in_the_way(way[at], way[next]).next().is_none());
            at = clear.unwrap_or(at + 1);
            corners.push(way[at]);
        }
        corners.pop();
        corners.dedup_by(|next, kept| next.distance(*kept) < 1e-3);
        corners
    }
}

/// Where a straight way first meets a track, and where it last leaves it.
fn passage(track: &Route, from: Point, to: Point) -> Option<(Point, Point)> {
    let line = Segment::line(from, to);
    let mut meetings: Vec<Point> = track
        .segments
        .iter()
        .flat_map(|&side| line.intersections(side))
        .collect();
    meetings.extend([from, to].into_iter().filter(|&end| track.nearest(end).1 < ON_TRACK));
    meetings.sort_by(|&first, &second| from.distance(first).total_cmp(&from.distance(second)));
    Some((*meetings.first()?, *meetings.last()?))
}
