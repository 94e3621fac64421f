//! Pens: which is held, and its colour and line type.

use std::collections::HashMap;

use super::instructions::Instruction;
use crate::import::formats::canvas::{Pen, Surroundings};
use crate::model::{Colour, Result};

/// Of pens 1 to 7 in HP-GL/2, after which they repeat.
const USUAL_COLOURS: [[u8; 3]; 7] = [
    [0, 0, 0],
    [255, 0, 0],
    [0, 255, 0],
    [255, 255, 0],
    [0, 0, 255],
    [255, 0, 255],
    [0, 255, 255],
];

/// The dashes and gaps of line types 1 to 8, in per cent of the pattern.
const LINE_TYPES: [&[f64]; 8] = [
    &[0.0, 100.0],
    &[50.0, 50.0],
    &[70.0, 30.0],
    &[80.0, 10.0, 0.0, 10.0],
    &[70.0, 10.0, 10.0, 10.0],
    &[50.0, 10.0, 10.0, 10.0, 10.0, 10.0],
    &[70.0, 10.0, 0.0, 10.0, 0.0, 10.0],
    &[50.0, 10.0, 0.0, 10.0, 10.0, 10.0, 0.0, 10.0],
];
/// In per cent of the distance from P1 to P2.
const USUAL_PATTERN_LENGTH: f64 = 4.0;
/// The line type that brings back the one before the last solid line.
const PREVIOUS_LINE_TYPE: f64 = 99.0;
/// Real patterns have at most 20 dashes and gaps.
const MAX_DASHES: usize = 20;

pub struct Pens {
    held: u16,
    colours: HashMap<u16, Colour>,
    /// Shares of the pattern, by line type.
    own_patterns: HashMap<u8, Vec<f64>>,
    /// In mm. Kept while lines are solid, as it can be brought back.
    dashes: Vec<f64>,
    is_dashed: bool,
}

impl Default for Pens {
    /// Cutters have one tool, and their files often select none.
    fn default() -> Self {
        Self {
            held: 1,
            colours: HashMap::new(),
            own_patterns: HashMap::new(),
            dashes: Vec::new(),
            is_dashed: false,
        }
    }
}

impl Pens {
    pub fn select(&mut self, number: f64) {
        self.held = number as u16;
    }

    pub fn draw_solid(&mut self) {
        self.is_dashed = false;
    }

    /// Obeys `PC`, `UL` or `LT`. `diagonal` goes from P1 to P2, in mm.
    pub fn set(&mut self, instruction: &Instruction, diagonal: f64) -> Result<()> {
        match (&instruction.name, &instruction.numbers[..]) {
            (b"PC", &[pen, red, green, blue]) => {
                self.colours
                    .insert(pen as u16, Colour([red, green, blue].map(|value| value as u8)));
            }
            (b"PC", &[pen]) => _ = self.colours.remove(&(pen as u16)),
            (b"PC", _) => self.colours.clear(),
            (b"UL", [_, shares @ ..]) if shares.len() > MAX_DASHES => {
                return Err(instruction.error("has too many dashes"));
            }
            (b"UL", [kind, shares @ ..]) if shares.iter().sum::<f64>() > 0.0 => {
                self.own_patterns.insert(kind.abs() as u8, shares.to_vec());
            }
            (b"UL", [kind, ..]) => _ = self.own_patterns.remove(&(kind.abs() as u8)),
            (b"UL", []) => self.own_patterns.clear(),
            (_, []) => self.is_dashed = false,
            (_, &[kind, ..]) => {
                self.is_dashed = true;
                if kind != PREVIOUS_LINE_TYPE {
                    let is_in_millimetres = instruction.number_or(2, 0.0) == 1.0;
                    let unit = if is_in_millimetres { 1.0 } else { 0.01 * diagonal };
                    self.set_dashes(kind.abs() as u8, unit * instruction.number_or(1, USUAL_PATTERN_LENGTH));
                }
            }
        }
        Ok(())
    }

    fn set_dashes(&mut self, kind: u8, length: f64) {
        // Type 0 has dots at the corners alone, and counts as dotted.
        let usual = LINE_TYPES[usize::from(kind).clamp(1, LINE_TYPES.len()) - 1];
        let shares = self.own_patterns.get(&kind).map_or(usual, Vec::as_slice);
        let whole: f64 = shares.iter().sum();
        self.dashes = shares.iter().map(|share| (length * share / whole).abs()).collect();
        if self.dashes.len() % 2 == 1 {
            self.dashes.push(0.0);
        }
    }

    pub fn pen(&self) -> Pen {
        let usual = Colour(USUAL_COLOURS[usize::from(self.held.max(1) - 1) % USUAL_COLOURS.len()]);
        let colour = self.colours.get(&self.held).copied().unwrap_or(usual);
        Pen {
            colour: (colour != Colour([0; 3])).then_some(colour),
            width: 0.0,
            dashes: if self.is_dashed {
                self.dashes.clone()
            } else {
                Vec::new()
            },
            has_round_ends: true,
        }
    }

    /// The layer is named after the instruction, since "pen" in a name speaks for drawing rather than cutting.
    pub fn layer(&self) -> Surroundings {
        Surroundings {
            layer: format!("SP{}", self.held).into(),
            // Pen 0 is no pen.
            is_hidden: self.held == 0,
            ..Surroundings::default()
        }
    }
}
