//! From the numbers of a plot to plotter steps: the scaling points, user units and rotation.

use super::instructions::Instruction;
use crate::geometry::{Point, Transform};
use crate::model::Result;

/// P2 of an HP 7475A with A4 paper, less its P1, in steps. It stands in where a size is a share of the two.
const USUAL_SPAN: Point = Point::new(10_000.0, 7_200.0);

#[derive(Clone, Copy)]
enum UserUnits {
    /// These corners fall on the scaling points.
    Stretched { from: Point, to: Point },
    /// They fall within them, with this share of the spare room to the left and below.
    Even { from: Point, to: Point, spare_share: Point },
    /// Steps for each unit.
    Factor { from: Point, factor: Point },
}

#[derive(Clone, Copy, Default)]
pub struct Scaling {
    /// The scaling point P1.
    origin: Point,
    /// From P1 to P2. Unless the plot sets it, it depends on the plotter and its paper.
    span: Option<Point>,
    paper: Option<Point>,
    user_units: Option<UserUnits>,
    degrees: f64,
}

impl Scaling {
    /// Obeys `IP`, `IR`, `PS`, `SC` or `RO`.
    pub fn set(&mut self, instruction: &Instruction) -> Result<()> {
        match (&instruction.name, &instruction.numbers[..]) {
            (b"IP" | b"IR", []) => (self.origin, self.span) = (Point::default(), self.paper),
            (b"IP" | b"IR", _) => self.set_points(instruction)?,
            (b"PS", &[length, width]) => {
                self.paper = Some(Point::new(length, width));
                (self.origin, self.span) = (Point::default(), self.paper);
            }
            (b"SC", []) => self.user_units = None,
            (b"SC", _) => self.user_units = Some(user_units(instruction)?),
            (b"RO", _) => self.degrees = instruction.number_or(0, 0.0),
            _ => {}
        }
        Ok(())
    }

    fn set_points(&mut self, instruction: &Instruction) -> Result<()> {
        let unit = match (&instruction.name, self.paper) {
            (b"IP", _) => Point::new(1.0, 1.0),
            (_, Some(paper)) => paper * 0.01,
            (_, None) => return Ok(()),
        };
        let point = |[x, y]: [f64; 2]| Point::new(x * unit.x, y * unit.y);
        match *instruction.groups()? {
            [first] => self.origin = point(first),
            [first, second] => (self.origin, self.span) = (point(first), Some(point(second) - point(first))),
            _ => return Err(instruction.error("needs 2 or 4 numbers")),
        }
        Ok(())
    }

    pub fn drop_user_units(&mut self) {
        self.user_units = None;
    }

    /// As `IN` leaves it.
    pub fn reset(&mut self) {
        *self = Self {
            paper: self.paper,
            span: self.paper,
            ..Self::default()
        };
    }

    pub fn span(&self) -> Point {
        self.span.unwrap_or(USUAL_SPAN)
    }

    /// Whether the size of the plot is left to the plotter. A user unit then counts as one step.
    pub fn is_open(&self) -> bool {
        self.span.is_none()
            && matches!(
                self.user_units,
                Some(UserUnits::Stretched { .. } | UserUnits::Even { .. })
            )
    }

    pub fn rotation(&self) -> Transform {
        Transform::placement(false, self.degrees, Point::default())
    }

    pub fn to_steps(self) -> Transform {
        let (from, factor, shift) = match self.user_units {
            None => return self.rotation(),
            Some(UserUnits::Factor { from, factor }) => (from, factor, Point::default()),
            Some(UserUnits::Stretched { from, to }) => (from, self.factor(to - from), Point::default()),
            Some(UserUnits::Even { from, to, spare_share }) => {
                let range = to - from;
                let uneven = self.factor(range);
                let even = uneven.x.abs().min(uneven.y.abs());
                let factor = Point::new(even.copysign(uneven.x), even.copysign(uneven.y));
                let shift = Point::new(
                    (uneven.x - factor.x) * range.x * spare_share.x,
                    (uneven.y - factor.y) * range.y * spare_share.y,
                );
                (from, factor, shift)
            }
        };
        Transform::translation(-from)
            .then(Transform::scale(factor.x, factor.y))
            .then(Transform::translation(self.origin + shift))
            .then(self.rotation())
    }

    fn factor(&self, range: Point) -> Point {
        // A plotter moves P2 on by one step where it would be level with P1.
        let nonzero = |length: f64| if length == 0.0 { 1.0 } else { length };
        match self.span {
            Some(span) => Point::new(nonzero(span.x) / range.x, nonzero(span.y) / range.y),
            None => Point::new(range.x.signum(), range.y.signum()),
        }
    }
}

fn user_units(instruction: &Instruction) -> Result<UserUnits> {
    let [left, right, bottom, top] = instruction.needs()?;
    let (from, to) = (Point::new(left, bottom), Point::new(right, top));
    let (units, range) = match instruction.number_or(4, 0.0) {
        0.0 => (UserUnits::Stretched { from, to }, to - from),
        1.0 => {
            let spare_share = Point::new(instruction.number_or(5, 50.0), instruction.number_or(6, 50.0)) * 0.01;
            (UserUnits::Even { from, to, spare_share }, to - from)
        }
        2.0 => (UserUnits::Factor { from, factor: to }, to),
        _ => return Err(instruction.error("has an unknown kind of scaling")),
    };
    if range.x == 0.0 || range.y == 0.0 {
        return Err(instruction.error("scales the plot to nothing"));
    }
    Ok(units)
}
