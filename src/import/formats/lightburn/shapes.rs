//! The shapes that LightBurn keeps by their measures, about their own centre.

use std::f64::consts::{SQRT_2, TAU};

use usvg::roxmltree::Node;

use super::{damaged, number};
use crate::geometry::{Contour, EllipticalArc, Point, Transform, Vertex};
use crate::import::formats::canvas::CAPITAL_SHARE;
use crate::import::formats::curves::{ellipse, placed};
use crate::import::raw_drawing::{RawDrawing, placed_text};
use crate::model::{Detail, Result, Style, text_width};

const QUARTER_TURN_BULGE: f64 = SQRT_2 - 1.0;
/// Far more than LightBurn offers.
const MAX_SIDES: f64 = 10_000.0;

fn measures(shape: Node, names: [&str; 2]) -> Result<Point> {
    match (number(shape, names[0])?, number(shape, names[1])?) {
        (Some(x), Some(y)) => Ok(Point::new(x, y)),
        _ => Err(damaged(shape, "a shape lacks its size")),
    }
}

pub fn rectangle(shape: Node, transform: Transform, raw: &mut RawDrawing) -> Result<Contour> {
    let size = measures(shape, ["W", "H"])?;
    let half = Point::new(size.x.abs(), size.y.abs()) * 0.5;
    let rounding = number(shape, "Cr")?.unwrap_or(0.0);
    let radius = rounding.abs().min(half.x).min(half.y);
    let mut vertices = Vec::new();
    // Each corner counter-clockwise, with the direction of the side that leads to it.
    let mut heading = Point::new(1.0, 0.0);
    for (x, y) in [
        (half.x, -half.y),
        (half.x, half.y),
        (-half.x, half.y),
        (-half.x, -half.y),
    ] {
        let corner = Point::new(x, y);
        if radius > 0.0 {
            // A negative radius bites into the corner.
            let bulge = QUARTER_TURN_BULGE.copysign(rounding);
            vertices.push(Vertex {
                point: corner - heading * radius,
                bulge,
            });
        }
        heading = heading.left();
        vertices.push(Vertex {
            point: corner + heading * radius,
            bulge: 0.0,
        });
    }
    placed(&Contour { vertices, closed: true }, transform, raw)
}

pub fn oval(shape: Node, transform: Transform, raw: &mut RawDrawing) -> Result<Contour> {
    let radii = measures(shape, ["Rx", "Ry"])?;
    let whole = EllipticalArc {
        centre: Point::default(),
        first: Point::new(radii.x, 0.0),
        second: Point::new(0.0, radii.y),
        from: 0.0,
        sweep: TAU,
    };
    let mut contour = ellipse(whole, transform, raw)?;
    contour.vertices.pop();
    contour.closed = true;
    Ok(contour)
}

/// Its corners lie on an ellipse, with a flat side at the top.
pub fn polygon(shape: Node, transform: Transform) -> Result<Contour> {
    let radii = measures(shape, ["Rx", "Ry"])?;
    let Some(sides) = number(shape, "N")?.filter(|sides| (3.0..=MAX_SIDES).contains(sides)) else {
        return Err(damaged(shape, "a polygon has no sound number of sides"));
    };
    let sides = sides.round();
    let transform = Transform::scale(radii.x, radii.y).then(transform);
    let corner = |index: u16| transform.apply(Point::from_degrees(90.0 + 360.0 * (f64::from(index) + 0.5) / sides));
    Ok(Contour::polyline((0..sides as u16).map(corner), true))
}

/// For a text that comes without its outlines.
pub fn lines_of_text(shape: Node, transform: Transform, style: &Style) -> Result<Vec<Detail>> {
    let text = shape.attribute("Str").unwrap_or_default();
    let pitch = number(shape, "H")?.unwrap_or(0.0).abs();
    let height = CAPITAL_SHARE * pitch;
    // 0, 1 and 2 stand for the start, the middle and the end.
    let share = |name: &str| Ok(0.5 * number(shape, name)?.unwrap_or(0.0).clamp(0.0, 2.0));
    let (across, down) = (share("Ah")?, share("Av")?);
    let top = down * (height + pitch * text.lines().count().saturating_sub(1) as f64);
    let mut lines = Vec::new();
    for (row, line) in text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty()) {
        let start = Point::new(-across * text_width(line, height), top - height - pitch * row as f64);
        lines.push(placed_text(
            line.to_owned(),
            start,
            height,
            0.0,
            style.clone(),
            transform,
        ));
    }
    Ok(lines)
}
