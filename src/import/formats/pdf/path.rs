//! The path under construction.

use super::damaged;
use super::syntax::{Operand, numbers};
use crate::geometry::{Contour, Point, Transform};
use crate::import::formats::curves::{add_cubic, add_line, end_of};
use crate::import::raw_drawing::RawDrawing;
use crate::model::Result;

/// Most writers round to a thousandth of a point, which comes to about this many mm.
const ROUNDING: f64 = 5e-4;

/// In mm.
#[derive(Default)]
pub struct Path {
    contours: Vec<Contour>,
}

impl Path {
    /// Obeys `m`, `l`, `c`, `v`, `y`, `h` or `re`.
    pub fn build(
        &mut self,
        operator: &[u8],
        operands: &[Operand],
        transform: Transform,
        raw: &mut RawDrawing,
    ) -> Result<()> {
        let place = |x: f64, y: f64| transform.apply(Point::new(x, y));
        let count = match operator {
            b"h" => 0,
            b"m" | b"l" => 2,
            b"c" => 6,
            _ => 4,
        };
        // A number too many is the trace of a lost operator.
        if operands.len() > count {
            return Err(damaged("a path has a stray number"));
        }
        match operator {
            b"m" => {
                let [x, y] = numbers(operands)?;
                self.contours.push(Contour::polyline([place(x, y)], false));
            }
            b"l" => {
                let [x, y] = numbers(operands)?;
                add_line(self.open()?, place(x, y));
            }
            b"c" => {
                let [first_x, first_y, second_x, second_y, x, y] = numbers(operands)?;
                let controls = [place(first_x, first_y), place(second_x, second_y), place(x, y)];
                add_cubic(self.open()?, controls, ROUNDING, raw)?;
            }
            b"v" | b"y" => {
                let [control_x, control_y, x, y] = numbers(operands)?;
                let contour = self.open()?;
                let (control, end) = (place(control_x, control_y), place(x, y));
                let controls = if operator == b"v" {
                    [end_of(contour), control, end]
                } else {
                    [control, end, end]
                };
                add_cubic(contour, controls, ROUNDING, raw)?;
            }
            b"re" => {
                let [x, y, width, height] = numbers(operands)?;
                let corners = [(x, y), (x + width, y), (x + width, y + height), (x, y + height)];
                self.contours
                    .push(Contour::polyline(corners.map(|(x, y)| place(x, y)), true));
            }
            _ => self.close(),
        }
        Ok(())
    }

    /// The contour to go on with. After a closed one, that is a new one from its start.
    fn open(&mut self) -> Result<&mut Contour> {
        if let Some(last) = self.contours.last().filter(|last| last.closed) {
            self.contours.push(Contour::polyline([last.vertices[0].point], false));
        }
        self.contours.last_mut().ok_or_else(|| damaged("a line has no start"))
    }

    pub fn close(&mut self) {
        if let Some(last) = self.contours.last_mut() {
            last.closed = true;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.contours.is_empty()
    }

    /// Empties it. A move that leads nowhere draws nothing.
    pub fn take(&mut self) -> Vec<Contour> {
        let mut contours = std::mem::take(&mut self.contours);
        contours.retain(|contour| contour.vertices.len() > 1 || contour.closed);
        // A line that returns to its start is as closed as one that says so.
        for contour in &mut contours {
            if contour.vertices.len() > 2 && contour.vertices[0].point == end_of(contour) {
                contour.vertices.pop();
                contour.closed = true;
            }
        }
        contours
    }
}
