//! Labels: their size, direction and place.

use super::instructions::Instruction;
use crate::geometry::{Point, Transform};
use crate::import::raw_drawing::placed_text;
use crate::model::{Detail, Style, text_width};

/// The width and height of a capital in mm, on an A3 plotter that was told nothing.
const USUAL_SIZE: Point = Point::new(2.85, 3.75);
/// A character's cell over the capital in it.
const CELL: Point = Point::new(1.5, 2.0);

#[derive(Clone, Copy)]
pub struct Lettering {
    /// Of a capital, in mm.
    size: Point,
    degrees: f64,
    /// The shares of a label's width and height that lie before and below the pen.
    anchor: Point,
}

impl Default for Lettering {
    fn default() -> Self {
        Self {
            size: USUAL_SIZE,
            degrees: 0.0,
            anchor: Point::default(),
        }
    }
}

impl Lettering {
    /// Obeys `SI`, `SR`, `DI`, `DR` or `LO`. `span` goes from P1 to P2, in mm.
    pub fn set(&mut self, instruction: &Instruction, span: Point) {
        match (&instruction.name, &instruction.numbers[..]) {
            (b"SI", &[width, height]) => self.size = Point::new(width, height) * 10.0,
            (b"SR", &[width, height]) => self.size = Point::new(width * span.x, height * span.y) * 0.01,
            (b"SI" | b"SR", _) => self.size = USUAL_SIZE,
            (b"DI", &[run, rise]) => self.degrees = Point::new(run, rise).angle().to_degrees(),
            (b"DR", &[run, rise]) => self.degrees = Point::new(run * span.x, rise * span.y).angle().to_degrees(),
            (b"DI" | b"DR", _) => self.degrees = 0.0,
            _ => {
                // 1 to 9 go up each column of a grid of three by three; 11 to 19 only add a little room.
                let place = (instruction.number_or(0, 1.0) as u32 % 10).max(1) - 1;
                self.anchor = Point::new(f64::from(place / 3), f64::from(place % 3)) * 0.5;
            }
        }
    }

    /// The lines of a label that starts at `pen`, in mm, and where that leaves the pen.
    pub fn write(&self, text: &str, pen: Point, rotation: Transform, style: &Style) -> (Vec<Detail>, Point) {
        let frame = Transform::placement(false, self.degrees, Point::default())
            .then(rotation)
            .then(Transform::translation(pen));
        let height = self.size.y.abs();
        let (mut lines, mut end) = (Vec::new(), pen);
        for (row, line) in text.split('\n').enumerate() {
            let line: String = line.chars().filter(|character| !character.is_control()).collect();
            let baseline = -CELL.y * height * row as f64;
            end = frame.apply(Point::new(CELL.x * self.size.x * line.chars().count() as f64, baseline));
            if !line.trim().is_empty() {
                let start = Point::new(
                    -self.anchor.x * text_width(&line, height),
                    baseline - self.anchor.y * height,
                );
                lines.push(placed_text(line, start, height, 0.0, style.clone(), frame));
            }
        }
        (lines, end)
    }
}
