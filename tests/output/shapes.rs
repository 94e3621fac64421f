//! Parts for the tests, and their true outlines on a sheet.

use geo::{Coord, LineString, Polygon};
use snugnest::{Nest, Part};

pub type Ring = Vec<[f64; 3]>;

pub fn rectangle(x: f64, y: f64, width: f64, height: f64) -> Ring {
    corners(&[(x, y), (x + width, y), (x + width, y + height), (x, y + height)])
}

pub fn corners(points: &[(f64, f64)]) -> Ring {
    points.iter().map(|&(x, y)| [x, y, 0.0]).collect()
}

pub fn circle(x: f64, y: f64, radius: f64) -> Ring {
    vec![[x - radius, y, 1.0], [x + radius, y, 1.0]]
}

pub fn part(name: &str, outline: Ring, holes: &[Ring]) -> Part {
    Part::from_vertices(name, &outline, &holes.iter().map(Vec::as_slice).collect::<Vec<_>>()).unwrap()
}

pub fn plate() -> Part {
    part(
        "plate",
        rectangle(0.0, 0.0, 40.0, 20.0),
        &[circle(10.0, 10.0, 4.0), rectangle(22.0, 6.0, 12.0, 8.0)],
    )
}

/// Has no mirror symmetry, and arcs that bow in and out.
pub fn hook() -> Part {
    let outline = [
        [0.0, 0.0, 0.0],
        [50.0, 0.0, 1.0],
        [50.0, 16.0, 0.0],
        [24.0, 16.0, -0.4],
        [14.0, 26.0, 0.0],
        [14.0, 40.0, 0.2],
        [0.0, 34.0, 0.0],
    ];
    part("hook", outline.to_vec(), &[circle(48.0, 8.0, 3.5)])
}

pub fn ring(name: &str, outer: f64, inner: f64) -> Part {
    part(name, circle(0.0, 0.0, outer), &[circle(0.0, 0.0, inner)])
}

/// Points on an arc from its start to just before its end, with chords within half a micrometre of it.
pub fn arc(start: Coord, centre: Coord, sweep: f64) -> impl Iterator<Item = Coord> {
    let arm = start - centre;
    let steps = (sweep.abs() * (arm.x.hypot(arm.y) / 0.004).sqrt()).ceil().max(2.0);
    (0..steps as usize).map(move |step| {
        let (sine, cosine) = (sweep * step as f64 / steps).sin_cos();
        centre
            + Coord {
                x: arm.x * cosine - arm.y * sine,
                y: arm.x * sine + arm.y * cosine,
            }
    })
}

pub fn flattened(ring: &Ring) -> Vec<Coord> {
    let mut points = Vec::new();
    for (&[x, y, bulge], next) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        let (start, chord) = (
            Coord { x, y },
            Coord {
                x: next[0] - x,
                y: next[1] - y,
            },
        );
        if bulge.abs() < 1e-8 {
            points.push(start);
        } else {
            let centre = start
                + chord / 2.0
                + Coord {
                    x: -chord.y,
                    y: chord.x,
                } * ((1.0 - bulge * bulge) / (4.0 * bulge));
            points.extend(arc(start, centre, 4.0 * bulge.atan()));
        }
    }
    points
}

/// Each copy on a sheet, with its outline counter-clockwise and its holes clockwise.
pub fn placed(nest: &Nest, sheet: usize) -> Vec<Polygon> {
    let copies = nest.placements(sheet).map(|placement| {
        let (sine, cosine) = placement.rotation.to_radians().sin_cos();
        let moved = |Coord { x, y }: Coord| {
            let x = if placement.mirrored { -x } else { x };
            (placement.x + x * cosine - y * sine, placement.y + x * sine + y * cosine)
        };
        let rings = nest.parts()[placement.part]
            .contours()
            .map(|ring| flattened(&ring).into_iter().map(moved).collect());
        let mut rings: Vec<LineString> = rings.collect();
        geo::Orient::orient(&Polygon::new(rings.remove(0), rings), geo::orient::Direction::Default)
    });
    copies.collect()
}
