//! A cut as the moves of a machine, pass by pass, and what a sheet's moves add up to.

use super::machine::{Machine, Operation, ZAxis};
use super::{Cut, Kind, SheetPlan, Step};
use crate::geometry::Point;

/// The machine is taken to stop where its path turns by more than about 25 degrees.
const SMOOTH: f64 = 0.9;

#[derive(Clone, Copy, Debug)]
pub enum Move {
    /// A rapid, with the tool off or raised.
    Travel(Point),
    Start,
    /// To a height from the top of the stock. Only with a Z axis, where one follows each `Start`.
    Plunge(f64),
    Cut(Step),
    Stop,
}

/// The moves that make one cut. They end with the tool off.
pub fn moves(cut: &Cut, operation: &Operation, z: Option<ZAxis>) -> Vec<Move> {
    let passes = if z.is_some() {
        operation.depth_passes
    } else {
        operation.passes
    };
    let tab_top = z
        .and_then(|z| z.tab_height)
        .map_or(0.0, |height| (height - operation.depth).min(0.0));
    let mut moves = Vec::with_capacity(cut.steps.len() + 4);
    // The tool's height while it is on.
    let mut level: Option<f64> = None;
    for pass in 1..=passes {
        let floor = -operation.depth * f64::from(pass) / f64::from(passes);
        let mut engage = |moves: &mut Vec<Move>, point: Point, height: Option<f64>| {
            match (level, height) {
                (None, Some(_)) => moves.extend([Move::Travel(point), Move::Start]),
                (Some(_), None) => moves.push(Move::Stop),
                _ => {}
            }
            moves.extend(height.filter(|_| z.is_some() && height != level).map(Move::Plunge));
            level = height;
        };
        if cut.steps.is_empty() {
            engage(&mut moves, cut.start, Some(floor));
        }
        for step in &cut.steps {
            let height = if step.is_tab {
                z.map(|_| floor.max(tab_top))
            } else {
                Some(floor)
            };
            engage(&mut moves, step.segment.start, height);
            moves.extend(height.map(|_| Move::Cut(*step)));
        }
        if pass == passes || cut.steps.is_empty() || cut.end().distance(cut.start) > 1e-5 {
            engage(&mut moves, cut.end(), None);
        }
    }
    moves
}

/// Lengths are mm, and count every pass.
#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    pub cut: f64,
    pub marked: f64,
    pub travel: f64,
    /// By common lines, in one pass.
    pub saved: f64,
    /// Starts of a cut through the stock.
    pub pierces: usize,
    pub seconds: f64,
}

impl Totals {
    pub fn of(sheet: &SheetPlan, operations: &[Operation], machine: &Machine) -> Self {
        // From rest to rest, at a feed in mm per minute.
        let time = |length: f64, feed: f64| {
            let (speed, acceleration) = (feed / 60.0, machine.acceleration);
            if length * acceleration > speed * speed {
                length / speed + speed / acceleration
            } else {
                2.0 * (length / acceleration).sqrt()
            }
        };
        let safe = machine.z.map_or(0.0, |z| z.safe_height);
        let keeps_running = machine.z.is_some_and(|z| z.keep_running);
        let mut totals = Self {
            saved: sheet.saved,
            ..Self::default()
        };
        let (mut here, mut height, mut is_running) = (sheet.start, safe, false);
        for cut in &sheet.cuts {
            let operation = &operations[cut.operation];
            let (mut run, mut direction) = (0.0, Point::default());
            for step in moves(cut, operation, machine.z) {
                if !matches!(step, Move::Cut(Step { segment, .. }) if segment.heading(0.0).dot(direction) > SMOOTH) {
                    totals.seconds += time(std::mem::take(&mut run), cut.feed_share * operation.feed);
                }
                match step {
                    Move::Travel(point) => {
                        totals.travel += here.distance(point);
                        totals.seconds += time(here.distance(point), machine.rapid_feed);
                        here = point;
                    }
                    Move::Start => {
                        totals.pierces += usize::from(cut.kind != Kind::Mark);
                        totals.seconds += if is_running { 0.0 } else { operation.pierce_delay };
                        is_running = keeps_running;
                    }
                    Move::Plunge(to) => {
                        totals.seconds += machine.z.map_or(0.0, |z| time((to - height).abs(), z.plunge_feed));
                        height = to;
                    }
                    Move::Cut(Step { segment, .. }) => {
                        *(if cut.kind == Kind::Mark {
                            &mut totals.marked
                        } else {
                            &mut totals.cut
                        }) += segment.length();
                        (run, direction, here) = (run + segment.length(), segment.heading(1.0), segment.end);
                    }
                    Move::Stop => {
                        totals.seconds += time(safe - height, machine.rapid_feed);
                        height = safe;
                    }
                }
            }
        }
        totals
    }
}

impl std::iter::Sum for Totals {
    fn sum<I: Iterator<Item = Self>>(sheets: I) -> Self {
        sheets.fold(Self::default(), |sum, next| Self {
            cut: sum.cut + next.cut,
            marked: sum.marked + next.marked,
            travel: sum.travel + next.travel,
            saved: sum.saved + next.saved,
            pierces: sum.pierces + next.pierces,
            seconds: sum.seconds + next.seconds,
        })
    }
}
