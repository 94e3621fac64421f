//! Marks, slits, notches and drill points on a part made from vertices.

use super::outline::{open_contour_from, vertices_of};
use crate::geometry::{Contour, Point, SegmentIndex};
use crate::model::{Curve, Detail, Error, Part, Result, Style};

/// In mm: a detail may end this far beyond the outline, as one computed to lie on it will.
const ON_OUTLINE: f64 = 1e-3;

/// In mm: a notch is moved onto the outline from this far away, as in garment files.
const NOTCH_REACH: f64 = 1.0;

impl Part {
    /// Adds a line that is engraved or drawn. `vertices` are as for [`from_vertices`](Self::from_vertices), but run from
    /// the first to the last, so a closed line repeats its first. `layer` names it in files, and picks its pen or power.
    ///
    /// Like every detail, it must lie within the outline, where it cannot harm a neighbour.
    ///
    /// ```
    /// let corners = [[0.0, 0.0, 0.0], [40.0, 0.0, 0.0], [40.0, 20.0, 0.0], [0.0, 20.0, 0.0]];
    /// let mut part = snugnest::Part::from_vertices("flap", &corners, &[])?;
    /// part.add_mark("FOLD", &[[20.0, 0.0, 0.0], [20.0, 20.0, 0.0]])?;
    /// assert!(part.add_mark("FOLD", &[[20.0, 0.0, 0.0], [20.0, 30.0, 0.0]]).is_err());
    /// assert_eq!(part.marks().count(), 1);
    /// # Ok::<(), snugnest::Error>(())
    /// ```
    pub fn add_mark(&mut self, layer: &str, vertices: &[[f64; 3]]) -> Result<()> {
        let mark = open_contour_from(vertices).and_then(|contour| self.curve_within(contour, layer));
        self.add_detail("mark", mark.map(Detail::Mark))
    }

    /// Adds a line that is cut through, with no allowance for the kerf. The arguments are those of
    /// [`add_mark`](Self::add_mark).
    pub fn add_slit(&mut self, layer: &str, vertices: &[[f64; 3]]) -> Result<()> {
        let slit = open_contour_from(vertices).and_then(|contour| self.curve_within(contour, layer));
        self.add_detail("slit", slit.map(Detail::Slit))
    }

    /// Adds a notch at a point of the outline, square to it: a slit if `width` is 0, and otherwise a V that wide.
    pub fn add_notch(&mut self, layer: &str, position: [f64; 2], depth: f64, width: f64) -> Result<()> {
        let notch = self
            .notch(position, depth, width)
            .and_then(|contour| self.curve_within(contour, layer));
        self.add_detail("notch", notch.map(Detail::Slit))
    }

    /// Adds a point that is drilled or punched.
    pub fn add_drill_point(&mut self, layer: &str, position: [f64; 2]) -> Result<()> {
        let position = Point::new(position[0], position[1]);
        let point = self.curve_within(Contour::polyline([position], false), layer);
        self.add_detail(
            "drill point",
            point.map(|Curve { style, .. }| Detail::Point { position, style }),
        )
    }

    /// The lines that are engraved or drawn, as [`add_mark`](Self::add_mark) takes them.
    pub fn marks(&self) -> impl Iterator<Item = Vec<[f64; 3]>> + '_ {
        self.details.iter().filter_map(|detail| match detail {
            Detail::Mark(curve) => Some(line_of(&curve.contour)),
            _ => None,
        })
    }

    /// The slits and notches, in the same form.
    pub fn slits(&self) -> impl Iterator<Item = Vec<[f64; 3]>> + '_ {
        self.details.iter().filter_map(|detail| match detail {
            Detail::Slit(curve) => Some(line_of(&curve.contour)),
            _ => None,
        })
    }

    /// The points that are drilled or punched, as `[x, y]`.
    pub fn drill_points(&self) -> impl Iterator<Item = [f64; 2]> + '_ {
        self.details.iter().filter_map(|detail| match detail {
            Detail::Point { position, .. } => Some([position.x, position.y]),
            _ => None,
        })
    }

    fn add_detail(&mut self, what: &str, detail: Result<Detail>) -> Result<()> {
        let detail = detail.map_err(|error| error.about(what).about(&self.name))?;
        self.details.push(detail);
        Ok(())
    }

    fn curve_within(&self, contour: Contour, layer: &str) -> Result<Curve> {
        let outline = SegmentIndex::new(self.outline.contour.segments());
        let mut points: Vec<Point> = contour.vertices.iter().map(|vertex| vertex.point).collect();
        for segment in contour.segments() {
            // Between two crossings of the outline, a line is all inside or all outside.
            let pieces = segment.cut_at(outline.intersections(segment), ON_OUTLINE);
            points.extend(pieces.iter().map(|piece| piece.middle()));
        }
        for point in points {
            let is_finite = point.x.is_finite() && point.y.is_finite();
            if !(is_finite && (outline.surrounds(point) || outline.is_within(ON_OUTLINE, point))) {
                let Point { x, y } = point;
                return Err(Error::input(format!(
                    "it lies outside the outline at ({x:.3}, {y:.3}); keep it on the part, in the part's coordinates"
                )));
            }
        }
        let layer = if layer.trim().is_empty() {
            Style::default().layer
        } else {
            layer.trim().into()
        };
        Ok(Curve {
            contour,
            style: Style {
                layer,
                ..Style::default()
            },
        })
    }

    fn notch(&self, [x, y]: [f64; 2], depth: f64, width: f64) -> Result<Contour> {
        if !(depth > 0.0 && width >= 0.0 && (depth + width).is_finite()) {
            return Err(Error::input(format!(
                "its depth is {depth} and its width {width}; give a depth above 0, and a width of 0 or more"
            )));
        }
        let outline = self.outline.contour.oriented(true);
        // The point of the outline nearest to another, with the direction there and how far away it is.
        let nearest_to = |point: Point| {
            let side = outline
                .segments()
                .min_by(|one, other| one.distance_to(point).total_cmp(&other.distance_to(point)))?;
            let share = side.share_nearest(point).clamp(0.0, 1.0);
            Some((side.point_at(share), side.heading(share), side.distance_to(point)))
        };
        let Some((foot, along, ..=NOTCH_REACH)) = nearest_to(Point::new(x, y)) else {
            return Err(Error::input(format!(
                "({x}, {y}) is over {NOTCH_REACH} mm from the outline; give a point on it"
            )));
        };
        let tip = foot + along.left() * depth;
        if width == 0.0 {
            return Ok(Contour::polyline([foot, tip], false));
        }
        let end = |side: f64| nearest_to(foot + along * (side * width)).map_or(foot, |(point, ..)| point);
        Ok(Contour::polyline([end(-0.5), tip, end(0.5)], false))
    }
}

/// A closed line repeats its first vertex.
pub(super) fn line_of(contour: &Contour) -> Vec<[f64; 3]> {
    let mut vertices = vertices_of(contour);
    if contour.closed
        && let Some(&[x, y, _]) = vertices.first()
    {
        vertices.push([x, y, 0.0]);
    }
    vertices
}
