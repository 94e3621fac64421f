//! Takes out of a plot what was added for a drag knife: the swivels at corners, and the overcut that closes a loop.

use super::instructions::Instructions;
use crate::geometry::{Contour, Point, Segment};

/// How Inkscape ends every plot.
const INKSCAPE_END: &[u8] = b";SP0;PU0,0;IN;";
/// Inkscape aligns the blade with a cut up from the origin, which is this many offsets long.
const PRECUT_OFFSETS: f64 = 9.0;
/// In steps. The largest real blades have an offset of about 1 mm.
const LARGEST_OFFSET: f64 = 100.0;
/// Points are rounded to whole steps, so two that are meant to be one lie up to this many steps apart.
const ROUNDING_STEPS: f64 = 1.5;
/// In mm. Real overcuts have up to 2 or 3.
const LONGEST_OVERCUT: f64 = 5.0;
/// An overcut is only looked for among this many vertices at each end of a stroke.
const MAX_OVERCUT_VERTICES: usize = 200;

/// The blade offset in steps that Inkscape has allowed for, if its precut tells.
pub fn inkscape_offset(bytes: &[u8]) -> Option<f64> {
    if !bytes.trim_ascii_end().ends_with(INKSCAPE_END) {
        return None;
    }
    let mut instructions = Instructions::new(bytes);
    let mut is_at_origin = false;
    loop {
        let instruction = instructions.next().ok()??;
        match (&instruction.name, &instruction.numbers[..]) {
            (b"PU", numbers) => is_at_origin = numbers == [0.0, 0.0],
            (b"PD", &[0.0, length]) if is_at_origin => {
                let offset = length / PRECUT_OFFSETS;
                return (1.0..=LARGEST_OFFSET).contains(&offset).then_some(offset);
            }
            (b"PD", _) => return None,
            _ => {}
        }
    }
}

/// A blade whose tip trails the holder. Lengths are in mm.
#[derive(Default)]
pub struct Blade {
    offset: f64,
    slack: f64,
    /// The way it points, which it keeps while it is lifted. `None` until it has cut.
    heading: Option<Point>,
    has_precut: bool,
}

impl Blade {
    pub fn new(offset: f64, step: f64, has_precut: bool) -> Self {
        Self {
            offset,
            // A step that is longer than usual stands for a unit, and then numbers have fractions.
            slack: ROUNDING_STEPS * step.min(super::USUAL_STEP),
            heading: None,
            has_precut,
        }
    }

    /// What was drawn, given the holder's path. `None` for the precut.
    pub fn drawn(&mut self, mut stroke: Contour) -> Option<Contour> {
        let is_polyline = stroke.vertices.iter().all(|vertex| vertex.bulge == 0.0);
        if is_polyline && !stroke.closed && stroke.vertices.len() > 1 {
            if self.offset > 0.0 {
                stroke = self.path_of_tip(&stroke);
            }
            self.close_at_overcut(&mut stroke);
        }
        (!std::mem::take(&mut self.has_precut)).then_some(stroke)
    }

    fn path_of_tip(&mut self, holder: &Contour) -> Contour {
        let start = holder.vertices[0].point;
        let mut tips = vec![start - self.heading.unwrap_or_default() * self.offset];
        for vertex in &holder.vertices[1..] {
            let pull = vertex.point - tips[tips.len() - 1];
            let length = pull.length();
            if length > 0.0 {
                self.heading = Some(pull * (1.0 / length));
            }
            // In a swivel the holder goes round the tip, which stays where it is.
            if length > self.offset + self.slack {
                tips.push(vertex.point - pull * (self.offset / length));
            }
        }
        Contour::polyline(tips, false)
    }

    /// Closes a stroke that comes back to its start, and drops what it then cuts a second time.
    fn close_at_overcut(&self, stroke: &mut Contour) {
        let vertices = &stroke.vertices;
        // A point that is worked out from rounded ones is off by more.
        let slack = if self.offset > 0.0 {
            2.0 * self.slack
        } else {
            self.slack
        };
        let head: Vec<Segment> = stroke.segments().take(MAX_OVERCUT_VERTICES).collect();
        let mut overcut = 0.0;
        for index in (3..vertices.len()).rev().take(MAX_OVERCUT_VERTICES) {
            let point = vertices[index].point;
            if point.distance(vertices[0].point) <= slack {
                stroke.vertices.truncate(index);
                stroke.closed = true;
                return;
            }
            overcut += point.distance(vertices[index - 1].point);
            let is_cut_before = head
                .iter()
                .take(index - 2)
                .any(|segment| segment.distance_to(point) <= slack);
            if !is_cut_before || overcut > LONGEST_OVERCUT {
                return;
            }
        }
    }
}
