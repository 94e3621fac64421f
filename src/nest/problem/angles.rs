//! Chooses the angles at which a part is put on the grid.

use geo::ConvexHull;

use crate::geometry::{Bounds, Point, Transform};
use crate::model::{Part, Problem, Rotations};

/// Degrees between the angles tried for a part that fits only aslant.
const SLANT_STEP: f64 = 0.05;

/// An angle in degrees, the quarter turns that may follow it, and the range of tilt about each in radians.
pub struct BaseRotation {
    pub angle: f64,
    pub turns: Vec<u32>,
    pub tilts: (f32, f32),
}

/// `rooms` are the largest boxes, in mm, that the containers take. Base rotations that fit none of them are left out.
pub fn base_rotations(part: &Part, mirrored: bool, problem: &Problem, rooms: &[Point]) -> Vec<BaseRotation> {
    let rotations = placement_rotations(part, mirrored, problem);
    let outline = part
        .outline
        .contour
        .transformed(Transform::placement(mirrored, 0.0, Point::default()));
    let hull = hull(&outline.flatten(problem.tolerance));
    let angles = if rotations.is_free() {
        let tightest = tightest_angle(&hull);
        (0..4).map(|turns| tightest + 90.0 * f64::from(turns)).collect()
    } else {
        rotations.angles.clone()
    };
    // The hull lies up to the tolerance inside the part, so this errs towards fitting; the grid has the last word.
    let overshoot = |angle: f64, room: Point| {
        let size = size_at(&hull, angle);
        (size.x - room.x).max(size.y - room.y)
    };
    let mut base_rotations = Vec::new();
    for &angle in angles
        .iter()
        .filter(|&&angle| rooms.iter().any(|&room| overshoot(angle, room) <= 0.0))
    {
        add(&mut base_rotations, angle, 0.0, rotations.play);
    }
    for &room in rooms
        .iter()
        .filter(|&&room| angles.iter().all(|&angle| overshoot(angle, room) > 0.0))
    {
        let steps = (rotations.play.min(45.0) / SLANT_STEP) as i32;
        let slants = angles
            .iter()
            .flat_map(|&angle| (-steps..=steps).map(move |step| (angle, f64::from(step) * SLANT_STEP)));
        let rated = slants.map(|(angle, slant)| (overshoot(angle + slant, room), angle, slant));
        if let Some((_, angle, slant)) = rated
            .filter(|rated| rated.0 <= 0.0)
            .min_by(|one, other| one.0.total_cmp(&other.0))
        {
            add(&mut base_rotations, angle, slant, rotations.play);
        }
    }
    base_rotations
}

/// The values that a placement's `rotation` may take.
fn placement_rotations(part: &Part, mirrored: bool, problem: &Problem) -> Rotations {
    let allowed = problem.rotations_of(part);
    let grain = match part.grain {
        // Negating x turns a direction into 180 degrees less itself.
        Some(drawn) if mirrored => 180.0 - drawn,
        Some(drawn) => drawn,
        None => 0.0,
    };
    Rotations {
        play: allowed.play,
        ..Rotations::listed(allowed.angles.iter().map(|angle| angle - grain))
    }
}

/// Angles that differ by quarter turns share a base rotation, and so their no-fit polygons.
fn add(base_rotations: &mut Vec<BaseRotation>, allowed: f64, slant: f64, play: f64) {
    let limit = |degrees: f64| (degrees.to_radians() * (1.0 - 1e-6)) as f32;
    let tilts = if play >= 180.0 {
        (f32::MIN, f32::MAX)
    } else {
        (limit(-play - slant), limit(play - slant))
    };
    let quarters = |base: &BaseRotation| (allowed + slant - base.angle) / 90.0;
    match base_rotations
        .iter_mut()
        .find(|base| base.tilts == tilts && (quarters(base) - quarters(base).round()).abs() < 1e-10)
    {
        Some(base) => {
            let turns = quarters(base).round().rem_euclid(4.0) as u32;
            if !base.turns.contains(&turns) {
                base.turns.push(turns);
            }
        }
        None => base_rotations.push(BaseRotation {
            angle: allowed + slant,
            turns: vec![0],
            tilts,
        }),
    }
}

fn hull(points: &[Point]) -> Vec<Point> {
    let line: geo::LineString = points.iter().map(|point| (point.x, point.y)).collect();
    line.convex_hull()
        .exterior()
        .coords()
        .map(|corner| Point::new(corner.x, corner.y))
        .collect()
}

fn size_at(hull: &[Point], degrees: f64) -> Point {
    let turn = Point::from_degrees(degrees);
    let bounds = Bounds::around(hull.iter().map(|point| point.turned(turn)));
    bounds.max - bounds.min
}

/// The turn that gives the smallest box, so that a part drawn askew nests as well as one drawn straight.
fn tightest_angle(hull: &[Point]) -> f64 {
    let mut sides: Vec<Point> = hull.windows(2).map(|pair| pair[1] - pair[0]).collect();
    sides.sort_by(|first, second| second.length().total_cmp(&first.length()));
    // The perimeter settles ties, as between a right triangle's legs and its hypotenuse.
    let looseness = |angle: f64| {
        let size = size_at(hull, angle);
        size.x * size.y * libm::pow(size.x + size.y, 0.01)
    };
    let rated = sides
        .iter()
        .take(400)
        .map(|side| (-side.angle().to_degrees()).rem_euclid(90.0))
        .map(|angle| (looseness(angle), angle));
    // As drawn wins a near tie, since its sizes are the round ones.
    rated
        .chain([(looseness(0.0) * (1.0 - 1e-6), 0.0)])
        .min_by(|one, other| one.0.total_cmp(&other.0))
        .map_or(0.0, |best| best.1)
}
