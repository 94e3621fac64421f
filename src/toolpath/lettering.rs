//! Lines of text on a part, which stay readable however the part is turned or mirrored.

use crate::geometry::{Point, Transform};
use crate::model::text_width;

/// One line of text.
#[derive(Clone, Debug, PartialEq)]
pub struct Lettering {
    pub text: String,
    /// A point of the baseline.
    pub anchor: Point,
    pub alignment: Alignment,
    /// The unit vector along the baseline.
    pub direction: Point,
    /// Of a capital letter.
    pub height: f64,
}

/// Where on its baseline a line of text is anchored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Alignment {
    Left,
    Centre,
    Right,
}

impl Lettering {
    pub fn from_left(text: &str, anchor: Point, height: f64, degrees: f64) -> Self {
        Self {
            text: text.into(),
            anchor,
            alignment: Alignment::Left,
            direction: Point::from_degrees(degrees),
            height,
        }
    }

    /// Covers the same patch of the part. In a mirror it runs the other way, so that it still reads forward.
    pub fn transformed(&self, transform: Transform) -> Self {
        let direction = transform.apply_to_vector(self.direction);
        let (direction, alignment) = match (transform.determinant() < 0.0, self.alignment) {
            (false, alignment) => (direction, alignment),
            (true, Alignment::Left) => (-direction, Alignment::Right),
            (true, Alignment::Centre) => (-direction, Alignment::Centre),
            (true, Alignment::Right) => (-direction, Alignment::Left),
        };
        Self {
            anchor: transform.apply(self.anchor),
            direction,
            alignment,
            ..self.clone()
        }
    }

    /// Centred text turned over within its own patch, if it would otherwise be upside down.
    pub fn upright(self) -> Self {
        // Text that is nearly vertical reads upward, as on a technical drawing.
        if self.direction.dot(Point::new(1.0, 0.2)) > 0.0 {
            return self;
        }
        Self {
            anchor: self.anchor + self.direction.left() * self.height,
            direction: -self.direction,
            ..self
        }
    }

    /// Exact for our own strokes, and about right for a reader's font.
    pub fn width(&self) -> f64 {
        text_width(&self.text, self.height)
    }

    /// The left end of the baseline.
    pub fn start(&self) -> Point {
        let share = match self.alignment {
            Alignment::Left => 0.0,
            Alignment::Centre => 0.5,
            Alignment::Right => 1.0,
        };
        self.anchor - self.direction * (share * self.width())
    }

    /// The patch that the capitals cover.
    pub fn corners(&self) -> [Point; 4] {
        let (start, along, up) = (
            self.start(),
            self.direction * self.width(),
            self.direction.left() * self.height,
        );
        [start, start + along, start + along + up, start + up]
    }

    pub fn degrees(&self) -> f64 {
        self.direction.angle().to_degrees().rem_euclid(360.0)
    }
}
