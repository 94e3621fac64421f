//! The polylines of HP-GL/2's `PE`, whose numbers are written in base 64 or 32, the lowest digit first.

use super::instructions::Instruction;
use crate::geometry::Point;
use crate::model::Result;

/// The character of the digit 0, when more digits follow.
const FIRST_DIGIT: u8 = 63;
/// The language allows this many binary places to either side.
const MAX_FRACTION_BITS: f64 = 26.0;

pub enum Step {
    Pen(f64),
    Move {
        to: Point,
        is_absolute: bool,
        is_drawn: bool,
    },
}

/// What the next number stands for.
#[derive(Clone, Copy, PartialEq)]
enum Expected {
    X,
    Y(f64),
    Pen,
    FractionBits,
}

pub fn steps(instruction: &Instruction) -> Result<Vec<Step>> {
    let mut steps = Vec::new();
    let mut expected = Expected::X;
    let (mut base, mut first_last_digit) = (64, 191);
    let (mut is_absolute, mut is_drawn, mut scale) = (false, true, 1.0);
    let (mut sum, mut weight) = (0.0, 1.0);
    for &byte in instruction.text {
        match byte {
            b':' => expected = Expected::Pen,
            b'>' => expected = Expected::FractionBits,
            b'<' => is_drawn = false,
            b'=' => is_absolute = true,
            b'7' => (base, first_last_digit) = (32, 95),
            _ if (FIRST_DIGIT..FIRST_DIGIT + base).contains(&byte) => {
                sum += weight * f64::from(byte - FIRST_DIGIT);
                weight *= f64::from(base);
            }
            _ if (first_last_digit..first_last_digit + base).contains(&byte) => {
                sum += weight * f64::from(byte - first_last_digit);
                // The lowest bit is the sign.
                let size = (sum / 2.0).floor();
                let number = if sum % 2.0 == 0.0 { size } else { -size };
                if !number.is_finite() {
                    return Err(instruction.error("has a number that is too large"));
                }
                (sum, weight) = (0.0, 1.0);
                match std::mem::replace(&mut expected, Expected::X) {
                    Expected::Pen => steps.push(Step::Pen(number)),
                    Expected::FractionBits => scale = libm::exp2(-number.clamp(-MAX_FRACTION_BITS, MAX_FRACTION_BITS)),
                    Expected::X => expected = Expected::Y(number),
                    Expected::Y(x) => {
                        let to = Point::new(x, number) * scale;
                        steps.push(Step::Move {
                            to,
                            is_absolute,
                            is_drawn,
                        });
                        (is_absolute, is_drawn) = (false, true);
                    }
                }
            }
            _ if byte <= b' ' => {}
            _ => return Err(instruction.error("has a character that is no digit")),
        }
    }
    if expected != Expected::X || weight != 1.0 {
        return Err(instruction.error("lacks a coordinate"));
    }
    Ok(steps)
}
