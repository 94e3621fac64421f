//! From the path of a blade's tip to the moves of its holder.

use super::machine::Machine;
use super::motion::{Move, Stroke};
use crate::geometry::{Point, Segment};

/// A swivel shorter than this, in mm, is lost in a program's rounding.
const SHORTEST_SWIVEL: f64 = 1e-3;

/// A tangential knife takes a smaller turn than this, in degrees, on the way.
const LEAST_TURN: f64 = 0.01;

pub struct Blade {
    offset: f64,
    lift_angle: f64,
    has_z: bool,
    /// Of a drag knife, which keeps it while lifted. Unknown before the first cut.
    heading: Option<Point>,
}

impl Blade {
    pub fn new(machine: &Machine) -> Self {
        Self {
            offset: machine.blade_offset,
            lift_angle: machine.lift_angle,
            has_z: machine.z.is_some(),
            heading: None,
        }
    }

    /// The holder runs ahead of the tip by the offset, and swings round it at each corner. Along an arc that is
    /// exactly a wider arc of the same sweep.
    pub fn drag(&mut self, moves: Vec<Move>) -> Vec<Move> {
        let mut dragged = Vec::with_capacity(2 * moves.len());
        let mut holder = Point::default();
        for (index, &step) in moves.iter().enumerate() {
            match step {
                Move::Travel(tip) => {
                    self.heading = self.heading.or_else(|| next_heading(&moves[index..]));
                    holder = tip + self.heading.unwrap_or_default() * self.offset;
                    dragged.push(Move::Travel(holder));
                }
                Move::Cut(stroke) => {
                    let (tip, first, last) = (stroke.segment, stroke.segment.heading(0.0), stroke.segment.heading(1.0));
                    let turn = turn_between(self.heading.unwrap_or(first), first);
                    let mut go = |end: Point, bulge: f64| {
                        dragged.push(Move::Cut(Stroke {
                            segment: Segment {
                                start: holder,
                                end,
                                bulge,
                            },
                            ..stroke
                        }));
                        holder = end;
                    };
                    if turn.abs() * self.offset > SHORTEST_SWIVEL {
                        go(tip.start + first * self.offset, libm::tan(0.25 * turn));
                    }
                    go(tip.end + last * self.offset, tip.bulge);
                    self.heading = Some(last);
                }
                other => dragged.push(other),
            }
        }
        dragged
    }

    /// Keeps the blade along its path, and lifts it to turn at a corner that would tear the material.
    pub fn steer(&self, moves: Vec<Move>) -> Vec<Move> {
        let mut steered = Vec::with_capacity(2 * moves.len());
        let (mut angle, mut height) = (0.0, 0.0);
        for (index, &step) in moves.iter().enumerate() {
            match step {
                Move::Travel(_) => {
                    // Each cut starts within half a turn of zero, so the axis never winds up.
                    angle = next_heading(&moves[index..]).map_or(0.0, |heading| heading.angle().to_degrees());
                    steered.extend([step, Move::Turn(angle)]);
                }
                Move::Plunge(to) => {
                    height = to;
                    steered.push(step);
                }
                Move::Cut(stroke) => {
                    let turn = turn_between(Point::from_degrees(angle), stroke.segment.heading(0.0)).to_degrees();
                    angle += turn;
                    if turn.abs() > self.lift_angle.max(LEAST_TURN) {
                        steered.extend([Move::Stop, Move::Turn(angle), Move::Start]);
                        if self.has_z {
                            steered.push(Move::Plunge(height));
                        }
                    } else if turn.abs() > LEAST_TURN {
                        steered.push(Move::Turn(angle));
                    }
                    angle += stroke.segment.sweep().to_degrees();
                    steered.push(Move::Cut(Stroke {
                        angle: Some(angle),
                        ..stroke
                    }));
                }
                other => steered.push(other),
            }
        }
        steered
    }
}

fn next_heading(moves: &[Move]) -> Option<Point> {
    moves.iter().find_map(|step| match step {
        Move::Cut(stroke) => Some(stroke.segment.heading(0.0)),
        _ => None,
    })
}

/// In radians, counter-clockwise and the shorter way.
fn turn_between(from: Point, to: Point) -> f64 {
    libm::atan2(from.cross(to), from.dot(to))
}
