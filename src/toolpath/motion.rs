//! A cut as the moves of a machine, pass by pass.

use super::cut::{Cut, Kind, Purpose, Step};
use super::machine::{Operation, ZAxis};
use super::route::Route;
use crate::geometry::{Point, Segment};

/// Steps that end and start nearer than this, in mm, are joined.
const JOINED: f64 = 1e-4;

/// A bit that can move less than this share of its diameter gains nothing by a ramp, and plunges.
const LEAST_RAMP_SHARE: f64 = 0.25;

/// Nor is any ramp shorter than this, in mm, which bounds the number of its turns.
const LEAST_RAMP: f64 = 0.5;

#[derive(Clone, Copy, Debug)]
pub enum Move {
    /// A rapid, with the tool off or raised.
    Travel(Point),
    Start,
    /// Straight down or up to a height from the top of the stock. Only with a Z axis.
    Plunge(f64),
    /// Turns a tangential knife on the spot, to an angle in degrees.
    Turn(f64),
    Cut(Stroke),
    /// Stops the tool, or raises it to the safe height.
    Stop,
}

/// A move through the material.
#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    pub segment: Segment,
    pub purpose: Purpose,
    /// At the end, from the top of the stock. It changes evenly on the way, and is 0 with no Z axis.
    pub height: f64,
    /// Of a tangential knife at the end, in degrees.
    pub angle: Option<f64>,
    pub is_last_pass: bool,
}

struct Head {
    moves: Vec<Move>,
    z: Option<ZAxis>,
    shortest_ramp: f64,
    /// Its place and height while it is on.
    engaged: Option<(Point, f64)>,
    is_last_pass: bool,
}

/// The moves that make one cut. They end with the tool off.
pub fn passes(cut: &Cut, operation: &Operation, z: Option<ZAxis>, kerf: f64) -> Vec<Move> {
    let count = if z.is_some() {
        operation.depth_passes
    } else {
        operation.passes
    };
    let floor_after = |pass: u32| {
        if z.is_some() {
            -operation.depth * f64::from(pass) / f64::from(count)
        } else {
            0.0
        }
    };
    let tab_height = z.and_then(|z| z.tab_height).unwrap_or(f64::INFINITY);
    let tab_top = (tab_height - operation.thickness).min(0.0);
    let mut head = Head {
        moves: Vec::with_capacity(cut.steps.len() + 4),
        // Engraving is too shallow to need a ramp, and a helix or zigzag would blur it.
        z: z.map(|z| {
            if cut.kind == Kind::Mark {
                ZAxis { ramp: 0.0, ..z }
            } else {
                z
            }
        }),
        shortest_ramp: LEAST_RAMP.max(LEAST_RAMP_SHARE * kerf),
        engaged: None,
        is_last_pass: false,
    };
    let laps = head.helix_laps(cut, -floor_after(1));
    for pass in 1..=count {
        let (cleared, floor) = (floor_after(pass - 1), floor_after(pass));
        head.is_last_pass = pass == count;
        if cut.steps.is_empty() {
            // Each pass is a peck, after which the bit comes out to clear its chips.
            head.engage(cut.start);
            head.plunge(floor);
            head.stop();
            continue;
        }
        if let Some(laps) = laps {
            head.engage(cut.start);
            head.plunge(cleared);
            head.slope(&cut.steps.repeat(laps), floor);
            if pass < count {
                continue;
            }
        }
        for (index, step) in cut.steps.iter().enumerate() {
            if step.purpose == Purpose::Tab && z.is_none() {
                head.stop();
                continue;
            }
            let height = if step.purpose == Purpose::Tab {
                floor.max(tab_top)
            } else {
                floor
            };
            head.engage(step.segment.start);
            head.reach(height, cleared, &cut.steps[index..]);
            head.cut(*step, height);
        }
    }
    head.stop();
    head.moves
}

impl Head {
    fn height(&self) -> f64 {
        self.engaged.map_or(0.0, |(_, height)| height)
    }

    /// Has the tool on at a point, by a rapid if it is elsewhere.
    fn engage(&mut self, point: Point) {
        if self.engaged.is_none_or(|(here, _)| here.distance(point) > JOINED) {
            self.stop();
            self.moves.extend([Move::Travel(point), Move::Start]);
            self.engaged = Some((point, self.z.map_or(0.0, |z| z.safe_height)));
        }
    }

    fn stop(&mut self) {
        if self.engaged.take().is_some() {
            self.moves.push(Move::Stop);
        }
    }

    fn plunge(&mut self, to: f64) {
        if let Some((_, height)) = &mut self.engaged
            && *height != to
        {
            *height = to;
            self.moves.push(Move::Plunge(to));
        }
    }

    fn cut(&mut self, Step { segment, purpose }: Step, height: f64) {
        self.moves.push(Move::Cut(Stroke {
            segment,
            purpose,
            height,
            angle: None,
            is_last_pass: self.is_last_pass,
        }));
        self.engaged = Some((segment.end, height));
    }

    /// Goes along the steps, and evenly down to a height.
    fn slope(&mut self, steps: &[Step], to: f64) {
        let (from, whole) = (self.height(), length_of(steps));
        let mut done = 0.0;
        for (index, step) in steps.iter().enumerate() {
            done += step.segment.length();
            let is_last = index + 1 == steps.len();
            self.cut(*step, if is_last { to } else { from + (to - from) * done / whole });
        }
    }

    /// The length over which the bit goes down by `drop`; `None` if it plunges.
    fn ramp_length(&self, drop: f64) -> Option<f64> {
        let z = self.z.filter(|z| z.ramp > 0.0 && drop > 0.0)?;
        Some(drop / libm::tan(z.ramp.to_radians()))
    }

    /// The laps of each pass, for a hole so small that the bit had best wind down into it.
    fn helix_laps(&self, cut: &Cut, pass_depth: f64) -> Option<usize> {
        let (needed, lap) = (self.ramp_length(pass_depth)?, length_of(&cut.steps));
        let is_ring = matches!(cut.kind, Kind::Hole | Kind::Pocket)
            && cut.end().distance(cut.start) <= JOINED
            && cut.steps.iter().all(|step| step.purpose == Purpose::Edge);
        let is_round = cut.steps.iter().all(|step| step.segment.is_arc());
        let suits = is_ring && lap >= LEAST_RAMP && (is_round || lap <= needed);
        suits.then(|| (needed / lap).ceil() as usize)
    }

    /// Gets to a height where it stands. Below what earlier passes have `cleared`, it ramps out and back along the
    /// steps `ahead`.
    fn reach(&mut self, to: f64, cleared: f64, ahead: &[Step]) {
        let top = self.height().min(cleared);
        let Some(needed) = self.ramp_length(top - to) else {
            return self.plunge(to);
        };
        let (mut run, mut length) = (Vec::new(), 0.0);
        for step in ahead {
            // A run ends at a tab, which it would cut down.
            if length >= 0.5 * needed || step.purpose == Purpose::Tab {
                break;
            }
            let way = Route::of_segments(vec![step.segment]).between(0.0, 0.5 * needed - length);
            run.extend(step.purpose.along_all(way));
            length += step.segment.length();
        }
        let length = length_of(&run);
        if run.is_empty() || length < self.shortest_ramp.min(0.49 * needed) {
            return self.plunge(to);
        }
        let back = run.iter().rev().map(|step| step.purpose.along(step.segment.reversed()));
        let round_trip: Vec<Step> = run.iter().copied().chain(back).collect();
        let trips = (0.5 * needed / length - 1e-6).ceil().max(1.0);
        self.plunge(top);
        self.slope(&round_trip.repeat(trips as usize), to);
    }
}

fn length_of(steps: &[Step]) -> f64 {
    steps.iter().map(|step| step.segment.length()).sum()
}
