use super::Point;

/// An affine map: `point.x * x_axis + point.y * y_axis + offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform {
    pub x_axis: Point,
    pub y_axis: Point,
    pub offset: Point,
}

impl Transform {
    pub const IDENTITY: Self = Self::scale(1.0, 1.0);

    pub const fn scale(x: f64, y: f64) -> Self {
        Self {
            x_axis: Point::new(x, 0.0),
            y_axis: Point::new(0.0, y),
            offset: Point::new(0.0, 0.0),
        }
    }

    pub fn translation(offset: Point) -> Self {
        Self {
            offset,
            ..Self::IDENTITY
        }
    }

    /// Negates x if `mirrored`, turns counter-clockwise by `degrees` about the origin, then adds `offset`.
    pub fn placement(mirrored: bool, degrees: f64, offset: Point) -> Self {
        let turn = Point::from_degrees(degrees);
        Self {
            x_axis: if mirrored { -turn } else { turn },
            y_axis: turn.left(),
            offset,
        }
    }

    /// This map first, and `next` after it.
    pub fn then(self, next: Self) -> Self {
        Self {
            x_axis: next.apply_to_vector(self.x_axis),
            y_axis: next.apply_to_vector(self.y_axis),
            offset: next.apply(self.offset),
        }
    }

    pub fn apply(self, point: Point) -> Point {
        self.apply_to_vector(point) + self.offset
    }

    pub fn apply_to_vector(self, vector: Point) -> Point {
        self.x_axis * vector.x + self.y_axis * vector.y
    }

    pub fn determinant(self) -> f64 {
        self.x_axis.cross(self.y_axis)
    }

    /// Not finite for a map that flattens the plane.
    pub fn inverse(self) -> Self {
        let factor = 1.0 / self.determinant();
        let linear = Self {
            x_axis: Point::new(self.y_axis.y, -self.x_axis.y) * factor,
            y_axis: Point::new(-self.y_axis.x, self.x_axis.x) * factor,
            offset: Point::default(),
        };
        Self {
            offset: -linear.apply(self.offset),
            ..linear
        }
    }
}
