//! The arcs and closed figures that one instruction draws, in the plot's own units.

use super::instructions::Instruction;
use crate::geometry::{Bounds, Contour, Point, Segment};
use crate::import::formats::curves::{add_line, arc};
use crate::model::Result;

/// A plotter draws an arc as chords, of 5° unless told otherwise. Chords of this many degrees are meant to be seen.
const POLYGON_CHORD: f64 = 20.0;
const WHOLE_TURN: f64 = 360.0;
/// Three points whose turn has a smaller sine than this lie in a line.
const STRAIGHT: f64 = 1e-9;

pub struct Figures<'a> {
    pub instruction: &'a Instruction<'a>,
    pub pen: Point,
    /// `CT` has made the last number of an arc a deviation, and no angle.
    pub has_chord_heights: bool,
}

impl Figures<'_> {
    /// A pair of numbers, which is relative if the instruction's name has an R in the given place.
    fn point(&self, x: f64, y: f64, letter: usize) -> Point {
        let is_relative = self.instruction.name[letter] == b'R';
        Point::new(x, y) + if is_relative { self.pen } else { Point::default() }
    }

    /// `chord_index` is the place of the chord angle among the numbers.
    fn arc(&self, centre: Point, start: Point, sweep: f64, chord_index: usize) -> Contour {
        let (radius, from) = (centre.distance(start), (start - centre).angle().to_degrees());
        // What goes beyond a whole turn is drawn twice, and only moves the end.
        let whole = sweep.clamp(-WHOLE_TURN, WHOLE_TURN);
        let beyond = (sweep - whole) % WHOLE_TURN;
        let chord = self.instruction.number_or(chord_index, 0.0).abs();
        let mut contour = Contour::polyline([start], false);
        for sweep in [whole, beyond].into_iter().filter(|&sweep| sweep != 0.0) {
            if chord < POLYGON_CHORD || self.has_chord_heights {
                contour.vertices.pop();
                contour.vertices.extend(arc(centre, radius, from, sweep).vertices);
                continue;
            }
            let count = (sweep.abs() / chord).ceil();
            for step in 1..=count as u8 {
                let degrees = from + sweep * f64::from(step) / count;
                add_line(&mut contour, centre + Point::from_degrees(degrees) * radius);
            }
        }
        contour
    }

    /// `AA` or `AR`.
    pub fn arc_about_centre(&self) -> Result<Contour> {
        let [x, y, sweep] = self.instruction.needs()?;
        Ok(self.arc(self.point(x, y, 1), self.pen, sweep, 3))
    }

    /// `AT` or `RT`.
    pub fn arc_through_point(&self) -> Result<Contour> {
        let [middle_x, middle_y, x, y] = self.instruction.needs()?;
        let (start, middle, end) = (self.pen, self.point(middle_x, middle_y, 0), self.point(x, y, 0));
        if start == end {
            return Ok(self.arc(start.midpoint(middle), start, WHOLE_TURN, 4));
        }
        let (first, second) = (middle - start, end - middle);
        if first.cross(second).abs() <= STRAIGHT * first.length() * second.length() {
            return Ok(Contour::polyline([start, end], false));
        }
        // The turn at any point of an arc is half its sweep.
        let sweep = 2.0 * libm::atan2(first.cross(second), first.dot(second));
        let bulge = libm::tan(0.25 * sweep);
        Ok(self.arc(Segment { start, end, bulge }.centre(), start, sweep.to_degrees(), 4))
    }

    /// `CI`.
    pub fn circle(&self) -> Result<Contour> {
        let [radius] = self.instruction.needs()?;
        let mut circle = self.arc(self.pen, self.pen + Point::new(radius, 0.0), WHOLE_TURN, 1);
        circle.vertices.pop();
        circle.closed = true;
        Ok(circle)
    }

    /// `EA`, `ER`, `RA` or `RR`.
    pub fn rectangle(&self) -> Result<Contour> {
        let [x, y] = self.instruction.needs()?;
        Ok(Contour::polyline(
            Bounds::around([self.pen, self.point(x, y, 1)]).corners(),
            true,
        ))
    }

    /// `EW` or `WG`.
    pub fn wedge(&self) -> Result<Contour> {
        let [radius, from, sweep] = self.instruction.needs()?;
        let start = self.pen + Point::from_degrees(from) * radius;
        let mut wedge = self.arc(self.pen, start, sweep.clamp(-WHOLE_TURN, WHOLE_TURN), 3);
        if sweep.abs() < WHOLE_TURN {
            add_line(&mut wedge, self.pen);
        } else {
            wedge.vertices.pop();
        }
        wedge.closed = true;
        Ok(wedge)
    }
}
