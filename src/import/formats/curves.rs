//! Arcs, ellipses and Bézier curves as contours of lines and arcs, for every reader.

use crate::geometry::{Contour, EllipticalArc, Point, Segment, Transform, Vertex, Weighted, sample_bezier};
use crate::import::raw_drawing::RawDrawing;
use crate::model::Result;

/// A quarter turn, and a little for rounding: no cubic stands in for more.
const MAX_CUBIC_BULGE: f64 = 0.42;

/// How far a quarter ellipse's controls lie towards where its tangents meet, less a little. Flat arcs tend to 2/3.
const QUARTER_TURN_ARM: f64 = 0.551;

/// The share of the tolerance by which a cubic may differ from an arc, and still be taken for one.
const ARC_SLACK: f64 = 0.05;

/// Angles are in degrees.
pub fn arc(centre: Point, radius: f64, from: f64, sweep: f64) -> Contour {
    let steps = if sweep.abs() > 180.0 { 2 } else { 1 };
    let step = sweep / f64::from(steps);
    let vertex = |index: u8| Vertex {
        point: centre + Point::from_degrees(from + step * f64::from(index)) * radius,
        bulge: if index < steps {
            libm::tan(0.25 * step.to_radians())
        } else {
            0.0
        },
    };
    Contour {
        vertices: (0..=steps).map(vertex).collect(),
        closed: false,
    }
}

fn keeps_circles(first: Point, second: Point) -> bool {
    (first.left() - second).length().min((first.left() + second).length()) <= 1e-9 * first.length()
}

/// A contour under any transform. Uneven scaling turns its arcs into ellipses.
pub fn placed(contour: &Contour, transform: Transform, raw: &mut RawDrawing) -> Result<Contour> {
    if keeps_circles(transform.x_axis, transform.y_axis) {
        return Ok(contour.transformed(transform));
    }
    let mut result = Contour::polyline(
        contour.vertices.first().map(|vertex| transform.apply(vertex.point)),
        false,
    );
    for segment in contour.segments() {
        let stretch = transform.x_axis.length() + transform.y_axis.length();
        if !segment.is_arc() || segment.sagitta() * stretch <= raw.sampling() {
            result.vertices.push(Vertex {
                point: transform.apply(segment.end),
                bulge: 0.0,
            });
            continue;
        }
        raw.check_curve(segment.bounds().corners().map(|corner| transform.apply(corner)))?;
        let mut samples = Vec::new();
        segment.flatten_into(raw.sampling() / stretch, &mut samples);
        let samples: Vec<Point> = samples
            .into_iter()
            .chain([segment.end])
            .map(|point| transform.apply(point))
            .collect();
        raw.fit(&samples, &mut result)?;
    }
    Ok(Contour {
        closed: contour.closed,
        ..result
    })
}

pub fn ellipse(drawn: EllipticalArc, transform: Transform, raw: &mut RawDrawing) -> Result<Contour> {
    let (first, second) = (
        transform.apply_to_vector(drawn.first),
        transform.apply_to_vector(drawn.second),
    );
    let centre = transform.apply(drawn.centre);
    if keeps_circles(first, second) {
        let unit = arc(Point::default(), 1.0, drawn.from.to_degrees(), drawn.sweep.to_degrees());
        return Ok(unit.transformed(Transform {
            x_axis: first,
            y_axis: second,
            offset: centre,
        }));
    }
    raw.check_curve([centre, centre + first, centre + second])?;
    let mut contour = Contour::default();
    raw.fit(
        &EllipticalArc {
            centre,
            first,
            second,
            ..drawn
        }
        .samples(raw.sampling()),
        &mut contour,
    )?;
    Ok(contour)
}

/// Where an open contour has got to.
pub fn end_of(contour: &Contour) -> Point {
    contour.vertices.last().map_or(Point::default(), |vertex| vertex.point)
}

pub fn add_line(contour: &mut Contour, to: Point) {
    contour.vertices.push(Vertex { point: to, bulge: 0.0 });
}

pub fn add_quadratic(contour: &mut Contour, [control, to]: [Point; 2], raw: &mut RawDrawing) -> Result<()> {
    let controls = [end_of(contour), control, to].map(|point| Weighted::new(point, 1.0));
    add_bezier(contour, &controls, raw)
}

/// A cubic that stands in for an arc becomes that arc. `rounding` is how far the file's numbers may be off, in mm.
pub fn add_cubic(
    contour: &mut Contour,
    [first, second, to]: [Point; 3],
    rounding: f64,
    raw: &mut RawDrawing,
) -> Result<()> {
    let cubic = [end_of(contour), first, second, to];
    let slack = ARC_SLACK * raw.tolerance + rounding;
    if let (Some(bulge), Some(last)) = (as_circular(cubic, slack), contour.vertices.last_mut()) {
        last.bulge = bulge;
        add_line(contour, to);
        return Ok(());
    }
    match as_elliptical(cubic, slack) {
        Some(controls) => add_bezier(contour, &controls, raw),
        None => add_bezier(contour, &cubic.map(|point| Weighted::new(point, 1.0)), raw),
    }
}

fn add_bezier(contour: &mut Contour, controls: &[Weighted], raw: &mut RawDrawing) -> Result<()> {
    raw.check_curve(controls.iter().map(|control| control.point()))?;
    let mut samples = vec![end_of(contour)];
    sample_bezier(controls, raw.sampling(), &mut samples);
    raw.fit(&samples, contour)
}

/// The bulge, if the cubic is within `slack` of the usual stand-in for a circular arc of up to a quarter turn.
/// That stand-in meets its arc at both ends and in the middle.
fn as_circular([start, first, second, end]: [Point; 4], slack: f64) -> Option<f64> {
    let chord = end - start;
    let middle = (start + end) * 0.125 + (first + second) * 0.375;
    let bulge = -2.0 * chord.cross(middle - start) / chord.dot(chord);
    let arc = Segment { start, end, bulge };
    let (arm, turn) = (chord * ((1.0 + bulge * bulge) / 3.0), 0.5 * arc.sweep());
    let expected = [
        start + arm.turned(Point::from_angle(-turn)),
        end - arm.turned(Point::from_angle(turn)),
    ];
    (bulge.abs() <= MAX_CUBIC_BULGE && expected[0].distance(first).max(expected[1].distance(second)) <= slack)
        .then_some(bulge)
}

/// The rational quadratic, if the cubic is within `slack` of such a stand-in that was then stretched.
fn as_elliptical([start, first, second, end]: [Point; 4], slack: f64) -> Option<Vec<Weighted>> {
    // Both inner control points lie the same share of the way to where the tangents meet.
    let chord = end - start;
    let share = 1.0 - (second - first).dot(chord) / chord.dot(chord);
    let is_arc =
        (QUARTER_TURN_ARM..2.0 / 3.0).contains(&share) && (second - first).distance(chord * (1.0 - share)) <= slack;
    let apex = start.midpoint(end) + (first.midpoint(second) - start.midpoint(end)) * (1.0 / share);
    let weight = 3.0 * share / (4.0 - 3.0 * share);
    is_arc.then(|| {
        vec![
            Weighted::new(start, 1.0),
            Weighted::new(apex, weight),
            Weighted::new(end, 1.0),
        ]
    })
}
