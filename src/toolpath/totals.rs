//! What a sheet's moves add up to.

use super::cut::Cut;
use super::machine::{Machine, Operation};
use super::motion::Move;
use super::plan::SheetPlan;
use crate::geometry::Point;

/// The machine is taken to stop where its path turns by more than about 25 degrees.
const SMOOTH: f64 = 0.9;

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
    pub fn of<'a>(
        sheet: &SheetPlan,
        program: impl Iterator<Item = (Option<&'a Cut>, Vec<Move>)>,
        operations: &[Operation],
        machine: &Machine,
    ) -> Self {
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
        for (cut, moves) in program {
            let is_through = cut.is_some_and(|cut| cut.kind.is_through());
            let (mut feed, mut delay) = (machine.rapid_feed, 0.0);
            if let Some(cut) = cut {
                let operation = &operations[cut.operation];
                (feed, delay) = (cut.feed_share(machine) * operation.feed, operation.pierce_delay);
            }
            let (mut run, mut direction, mut has_travelled) = (0.0, Point::default(), false);
            for step in moves {
                if !matches!(step, Move::Cut(stroke) if stroke.segment.heading(0.0).dot(direction) > SMOOTH) {
                    totals.seconds += time(std::mem::take(&mut run), feed);
                }
                match step {
                    Move::Travel(point) => {
                        totals.travel += here.distance(point);
                        totals.seconds += time(here.distance(point), machine.rapid_feed);
                        (here, has_travelled) = (point, true);
                    }
                    Move::Start => {
                        // A knife that was only lifted to turn does not pierce anew.
                        totals.pierces += usize::from(std::mem::take(&mut has_travelled) && is_through);
                        totals.seconds += if is_running { 0.0 } else { delay };
                        is_running = keeps_running;
                    }
                    Move::Plunge(to) => {
                        totals.seconds += machine.z.map_or(0.0, |z| time((to - height).abs(), z.plunge_feed));
                        height = to;
                    }
                    Move::Turn(_) => {}
                    Move::Cut(stroke) => {
                        let length = stroke.segment.length();
                        if is_through {
                            totals.cut += length;
                        } else {
                            totals.marked += length;
                        }
                        run += length;
                        (direction, here, height) = (stroke.segment.heading(1.0), stroke.segment.end, stroke.height);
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
