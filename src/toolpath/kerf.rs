//! Moves a contour half a kerf into the scrap.
//!
//! Every contour here has the material on its left: outlines run counter-clockwise and holes clockwise.

use cavalier_contours::polyline::{PlineSource, PlineSourceMut, Polyline};

use super::region;
use crate::geometry::{Contour, Point, SegmentIndex, Vertex};

/// How far a path may come inside the half kerf, in mm: far below any machine's step.
pub const SLACK: f64 = 5e-4;

/// An inside corner of 60 degrees keeps the path two half kerfs away, which is only the tool's roundness.
const UNREACHED: f64 = 2.05;

/// The paths that cut one contour.
pub struct Offset {
    /// None for a hole that the tool does not fit, and several where a neck is narrower than the kerf.
    pub paths: Vec<Contour>,
    /// Whether some slot or sharp corner is beyond the tool's reach.
    pub leaves_material: bool,
}

pub fn offset(contour: &Contour, half_kerf: f64, tolerance: f64) -> Offset {
    if half_kerf <= SLACK {
        return Offset {
            paths: vec![contour.clone()],
            leaves_material: false,
        };
    }
    let attempt = |distance: f64| {
        let paths = paths(contour, distance, tolerance);
        Offset {
            leaves_material: !reaches_all(contour, &paths, half_kerf, tolerance),
            paths,
        }
    };
    let exact = attempt(half_kerf);
    if !exact.leaves_material {
        return exact;
    }
    // A hole or slot exactly as wide as the tool leaves its path no room, yet can be cut within the tolerance.
    let eased = attempt(half_kerf - (0.25 * tolerance).min(0.01 * half_kerf));
    if !eased.leaves_material || (exact.paths.is_empty() && !eased.paths.is_empty()) {
        eased
    } else {
        exact
    }
}

fn paths(contour: &Contour, distance: f64, tolerance: f64) -> Vec<Contour> {
    let is_outline = contour.signed_area() > 0.0;
    if let Some((centre, radius)) = contour.as_circle() {
        let radius = if is_outline {
            radius + distance
        } else {
            radius - distance
        };
        return (radius > 1e-4)
            .then(|| Contour::circle(centre, radius).oriented(is_outline))
            .into_iter()
            .collect();
    }
    let edges = SegmentIndex::new(contour.segments());
    let is_sound = |paths: &Vec<Contour>| {
        let keeps_away = |path: &Contour| {
            path.segments().all(|segment| {
                edges
                    .near(segment.bounds().grown(distance))
                    .all(|(_, edge)| segment.gap_to(edge) >= distance - SLACK)
            })
        };
        let is_in_scrap = |path: &Contour| edges.surrounds(path.vertices[0].point) != is_outline;
        let outer = paths.iter().filter(|path| path.signed_area() > contour.area()).count();
        !paths.is_empty()
            && outer == usize::from(is_outline)
            && paths
                .iter()
                .all(|path| path.closed && path.vertices.len() > 1 && is_in_scrap(path) && keeps_away(path))
    };
    with_arcs(contour, distance)
        .filter(is_sound)
        .unwrap_or_else(|| region::offset_contour(contour, distance, tolerance))
}

/// The crate admits to panics on awkward input, and has lost loops before, so its answer is checked.
fn with_arcs(contour: &Contour, distance: f64) -> Option<Vec<Contour>> {
    // Its tolerances are absolute, so it works near the origin.
    let origin = contour.bounds().centre();
    let mut polyline = Polyline::new_closed();
    for segment in contour.segments() {
        let pieces = if segment.bulge.abs() > 1.0 {
            segment.halves().to_vec()
        } else {
            vec![segment]
        };
        for piece in &pieces {
            polyline.add(piece.start.x - origin.x, piece.start.y - origin.y, piece.bulge);
        }
    }
    let polyline = polyline.remove_repeat_pos(1e-4).unwrap_or(polyline);
    let found: Vec<Polyline> = std::panic::catch_unwind(|| polyline.parallel_offset(-distance)).ok()?;
    let contour = |polyline: &Polyline| {
        let vertices = polyline.iter_vertexes();
        let moved = vertices.map(|at| Vertex {
            point: origin + Point::new(at.x, at.y),
            bulge: at.bulge,
        });
        Contour {
            vertices: moved.collect(),
            closed: polyline.is_closed(),
        }
    };
    Some(found.iter().map(contour).collect())
}

/// Whether the paths leave no more of the contour uncut than the tool's roundness must.
pub fn reaches_all(contour: &Contour, paths: &[Contour], half_kerf: f64, tolerance: f64) -> bool {
    let reach = UNREACHED * half_kerf + tolerance;
    let paths = SegmentIndex::new(paths.iter().flat_map(Contour::segments));
    contour
        .segments()
        .flat_map(|segment| [segment.start, segment.middle()])
        .all(|point| paths.is_within(reach, point))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    fn ring(points: &[(f64, f64)]) -> Contour {
        Contour::polyline(points.iter().map(|&(x, y)| Point::new(x, y)), true)
    }

    #[test]
    fn both_methods_match_the_closed_form() {
        let square = ring(&[(0.0, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0)]);
        for (contour, area) in [(square.clone(), 140.0 + PI), (square.reversed(), -64.0)] {
            let exact = offset(&contour, 1.0, 0.01);
            assert!(!exact.leaves_material && (exact.paths[0].signed_area() - area).abs() < 1e-9);
            let fallback = region::offset_contour(&contour, 1.0, 0.01);
            let excess = fallback[0].signed_area() - area;
            assert!(fallback.len() == 1 && (0.0..0.01 * 47.0).contains(&excess), "{excess}");
        }
    }

    #[test]
    fn a_slot_is_cut_down_to_the_kerf_and_no_narrower() {
        let slot = |width: f64| ring(&[(0.0, 0.0), (0.0, width), (20.0, width), (20.0, 0.0)]);
        assert_eq!(offset(&slot(3.0), 1.5, 0.01).paths.len(), 1);
        assert!(offset(&slot(2.9), 1.5, 0.01).paths.is_empty());
    }
}
