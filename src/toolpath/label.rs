//! Finds room on a part for its name.

use super::lettering::{Alignment, Lettering};
use crate::geometry::{Bounds, Point, Segment};
use crate::model::{Colour, Detail, Part, Style, TEXT_ADVANCE};

/// Points tried along each side of the search window, and how often the window closes in on the best of them.
const SAMPLES: usize = 9;
const ROUNDS: usize = 3;

/// The layer that labels are drawn on.
pub fn label_style() -> Style {
    Style {
        layer: "LABELS".into(),
        colour: Some(Colour([0, 0, 255])),
        ..Style::default()
    }
}

/// `text` as large as fits on the part's material beside its own text, up to `tallest`, in its own coordinates.
pub fn label(part: &Part, text: &str, tallest: f64) -> Option<Lettering> {
    let (width, height) = part.size();
    let curves = [&part.outline].into_iter().chain(&part.holes);
    let mut rings: Vec<Vec<Point>> = curves
        .map(|curve| curve.contour.flatten(width.min(height) / 100.0))
        .collect();
    for detail in &part.details {
        if let Detail::Text {
            text,
            position,
            height,
            angle,
            ..
        } = detail
        {
            rings.push(Lettering::from_left(text, *position, *height, *angle).corners().into());
        }
    }
    let longest = sides(&rings[0]).max_by(|first, second| first.length().total_cmp(&second.length()))?;
    let along = Point::from_angle((longest.end - longest.start).angle());
    let aspect = TEXT_ADVANCE * text.chars().count().max(1) as f64;
    let fitted = |direction: Point| {
        // Squeezed along the baseline the text is a square, which fits in the largest empty circle.
        let squeeze = |point: &Point| Point::new(point.dot(direction) / aspect, point.dot(direction.left()));
        let squeezed: Vec<Vec<Point>> = rings.iter().map(|ring| ring.iter().map(squeeze).collect()).collect();
        let (centre, radius) = roomiest(&squeezed)?;
        let height = (1.25 * radius).min(tallest);
        let anchor = Point::new(centre.x * aspect, centre.y - 0.5 * height).turned(direction);
        Some(Lettering {
            text: text.into(),
            anchor,
            alignment: Alignment::Centre,
            direction,
            height,
        })
    };
    let directions = [along, along.left(), Point::new(1.0, 0.0), Point::new(0.0, 1.0)];
    directions
        .into_iter()
        .filter_map(fitted)
        .reduce(|best, next| if next.height > 1.1 * best.height { next } else { best })
}

fn sides(ring: &[Point]) -> impl Iterator<Item = Segment> + '_ {
    ring.iter()
        .zip(ring.iter().cycle().skip(1))
        .map(|(&start, &end)| Segment::line(start, end))
}

/// A point of the material far from every ring, and how far.
fn roomiest(rings: &[Vec<Point>]) -> Option<(Point, f64)> {
    let bounds = Bounds::around(rings[0].iter().copied());
    let (mut best, mut room, mut window) = (bounds.centre(), 0.0, bounds.max - bounds.min);
    for _ in 0..ROUNDS {
        let centre = best;
        // The middle comes first, so that it wins a tie.
        let share = |step: usize| ((step + SAMPLES / 2) % SAMPLES) as f64 / SAMPLES as f64 - 0.5 + 0.5 / SAMPLES as f64;
        for step in 0..SAMPLES * SAMPLES {
            let point = centre + Point::new(window.x * share(step / SAMPLES), window.y * share(step % SAMPLES));
            if let Some(found) = room_at(rings, point, 1.001 * room) {
                (best, room) = (point, found);
            }
        }
        window = window * if room > 0.0 { 0.25 } else { 0.93 };
    }
    (room > 0.0).then_some((best, room))
}

/// The distance to the nearest ring, if the point is in the material and that is more than `least`.
fn room_at(rings: &[Vec<Point>], point: Point, least: f64) -> Option<f64> {
    let (mut room, mut is_inside) = (f64::INFINITY, false);
    for side in rings.iter().flat_map(|ring| sides(ring)) {
        room = Some(room.min(side.distance_to(point))).filter(|&room| room > least)?;
        let rises = side.end.y > point.y;
        is_inside ^=
            (side.start.y > point.y) != rises && ((side.end - side.start).cross(point - side.start) > 0.0) == rises;
    }
    is_inside.then_some(room)
}
