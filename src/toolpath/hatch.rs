//! Fills an area with parallel lines, for a beam to engrave.

use crate::geometry::{Bounds, Contour, Point, Segment};

/// Lines along x over what lies inside an odd number of the contours, in the order of engraving: there and back.
pub fn lines(contours: &[&Contour], spacing: f64, tolerance: f64) -> Vec<Segment> {
    let bounds = contours
        .iter()
        .map(|contour| contour.bounds())
        .fold(Bounds::EMPTY, Bounds::union);
    let count = (bounds.height() / spacing).round().max(1.0);
    let lowest = bounds.centre().y - 0.5 * (count - 1.0) * spacing;
    // The first row at or above a height. A vertex on a row then counts for just one of its sides.
    let row_from = |y: f64| ((y - lowest) / spacing).ceil().clamp(0.0, count) as usize;
    let mut crossings = vec![Vec::new(); count as usize];
    for contour in contours {
        let ring = contour.flatten(tolerance);
        for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            let (first, end) = (row_from(from.y.min(to.y)), row_from(from.y.max(to.y)));
            for (row, points) in crossings.iter_mut().enumerate().take(end).skip(first) {
                let y = lowest + row as f64 * spacing;
                let share = ((y - from.y) / (to.y - from.y)).clamp(0.0, 1.0);
                points.push(Point::new(from.x + share * (to.x - from.x), y));
            }
        }
    }
    let mut lines = Vec::new();
    for (row, points) in crossings.iter_mut().enumerate() {
        points.sort_by(|first, second| first.x.total_cmp(&second.x));
        if row % 2 == 1 {
            points.reverse();
        }
        lines.extend(points.chunks_exact(2).map(|ends| Segment::line(ends[0], ends[1])));
    }
    lines.retain(|line| line.length() > tolerance);
    lines
}
