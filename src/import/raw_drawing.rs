//! What a reader found, in mm with y up, before anything is joined or judged.

use std::ops::Range;
use std::sync::Arc;

use super::limits::{self, MAX_SAMPLES, MAX_VERTICES};
use super::notes::{Notes, position};
use super::operations::{Operation, Origin};
use crate::geometry::{Bounds, Contour, Point, SAMPLING_SHARE, Transform, fit_lines_and_arcs};
use crate::model::units::LONGEST;
use crate::model::{Colour, Curve, Detail, Error, Result, Style, text_width};

/// Beyond this, in mm, f64 no longer resolves a micrometre with room to spare.
const FARTHEST: f64 = 1e11;

/// How something is drawn, which hints at what it is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Appearance {
    Line,
    /// A broad line in a drawing that also has hairlines.
    Thick,
    Dashed,
    /// A centre, hidden or phantom line.
    Guide,
    /// Painted, with no line round it.
    Filled,
    /// Painted, with a line round it.
    Shaded,
    /// Text turned into filled shapes.
    Lettering,
    /// Text turned into lines.
    Stencil,
    /// The boundary of a hatch, which mostly repeats lines that are drawn as well.
    Hatch,
    /// A solid triangle or quadrilateral.
    Arrowhead,
    /// A loop of a filled shape that has the same paint on both sides.
    Covered,
    ScaleBar,
    Text,
    Point,
}

impl Appearance {
    /// The names that users know them by, in the order above.
    pub const KINDS: [&str; 14] = [
        "line",
        "thick",
        "dashed",
        "centre",
        "filled",
        "shaded",
        "lettering",
        "stencil",
        "hatch",
        "solid",
        "covered",
        "scale-bar",
        "text",
        "point",
    ];

    pub fn kind(self) -> &'static str {
        Self::KINDS[self as usize]
    }

    pub fn is_fill(self) -> bool {
        matches!(self, Self::Filled | Self::Shaded | Self::Lettering | Self::Hatch)
    }

    /// Whether it is no part of the work, whatever is done with its layer or colour.
    pub fn is_set_aside(self) -> bool {
        matches!(self, Self::Covered | Self::ScaleBar)
    }
}

/// The values that garment files give a notch: mm, mm and degrees.
#[derive(Clone, Copy, Debug, Default)]
pub struct NotchSize {
    pub depth: f64,
    pub width: f64,
    pub angle: Option<f64>,
}

/// One thing drawn. Every curve starts as a `Detail::Slit`, that is, as something to cut.
#[derive(Clone, Debug)]
pub struct Item {
    pub detail: Detail,
    pub appearance: Appearance,
    /// The paint of a shape that is `Shaded`.
    pub fill: Option<Colour>,
    /// The layers that its own lies in, the outermost first.
    pub parents: Arc<[Arc<str>]>,
    /// Its layer is switched off.
    pub hidden: bool,
    /// What the file itself says is to be done with it. Only the user's word overrules that.
    pub stated: Option<Operation>,
    /// Why what is stated may not be what is meant. Reads well in brackets.
    pub doubt: Option<&'static str>,
    /// Of the block or element that it is in.
    pub name: Option<Arc<str>>,
    /// Boxed, as few items are points.
    pub notch: Option<Box<NotchSize>>,
}

impl Item {
    pub fn new(detail: Detail, appearance: Appearance) -> Self {
        Self {
            detail,
            appearance,
            fill: None,
            parents: Arc::default(),
            hidden: false,
            stated: None,
            doubt: None,
            name: None,
            notch: None,
        }
    }
}

/// A curve to be cut.
#[derive(Clone, Debug)]
pub struct Stroke {
    pub curve: Curve,
    pub name: Option<Arc<str>>,
    /// `None` if nothing is to be guessed about it.
    pub origin: Option<Arc<Origin>>,
    /// It may not be meant for cutting.
    pub is_doubtful: bool,
}

impl Stroke {
    pub fn plain(curve: Curve) -> Self {
        Self {
            curve,
            name: None,
            origin: None,
            is_doubtful: false,
        }
    }

    /// Another line of the same origin.
    pub fn with_contour(&self, contour: Contour) -> Self {
        Self {
            curve: Curve {
                contour,
                style: self.curve.style.clone(),
            },
            name: self.name.clone(),
            origin: self.origin.clone(),
            is_doubtful: self.is_doubtful,
        }
    }
}

/// The drawing's unit, and how it was decided.
#[derive(Clone, Debug)]
pub struct Unit {
    pub name: String,
    pub millimetres: f64,
    /// Whether the file's numbers are in it. Those of an SVG may be scaled to a page that is.
    pub is_of_coordinates: bool,
    pub basis: Basis,
    pub reason: String,
    /// For pixels that were assumed, the numbers per inch that they may have. The first is in force.
    pub likely_dpi: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Basis {
    Given,
    Declared,
    /// By the format, so a size is no reason to doubt it.
    Fixed,
    Assumed,
}

impl Unit {
    pub fn new(name: &str, millimetres: f64, basis: Basis, reason: impl Into<String>) -> Self {
        Self {
            name: name.to_owned(),
            millimetres,
            is_of_coordinates: true,
            basis,
            reason: reason.into(),
            likely_dpi: Vec::new(),
        }
    }

    /// The unit of `--unit`.
    pub fn given(millimetres: f64) -> Self {
        let names = [(10.0, "cm"), (25.4, "in"), (304.8, "ft"), (1000.0, "m")];
        let name = names
            .iter()
            .find(|known| known.0 == millimetres)
            .map_or("mm", |known| known.1);
        Self::new(name, millimetres, Basis::Given, "given by --unit")
    }
}

pub struct RawDrawing {
    pub items: Vec<Item>,
    /// Where each lies, in mm, if the file has any.
    pub pages: Vec<Bounds>,
    /// The shapes that a clip has changed or hidden, as they were drawn.
    pub clipped: Vec<Curve>,
    pub is_garment: bool,
    /// For a garment file, each piece's block name and items.
    pub pieces: Vec<(String, Range<usize>)>,
    pub unit: Unit,
    pub notes: Notes,
    pub tolerance: f64,
    pub vertices: u64,
    samples: u64,
}

impl RawDrawing {
    pub fn new(unit: Unit, tolerance: f64, notes: Notes) -> Self {
        Self {
            items: Vec::new(),
            pages: Vec::new(),
            clipped: Vec::new(),
            is_garment: false,
            pieces: Vec::new(),
            unit,
            notes,
            tolerance,
            vertices: 0,
            samples: 0,
        }
    }

    pub fn add(&mut self, item: Item) -> Result<()> {
        match &item.detail {
            Detail::Slit(curve) | Detail::Mark(curve) => {
                check_contour(&curve.contour)?;
                self.vertices += curve.contour.vertices.len() as u64;
            }
            Detail::Point { position, .. } => check_range([*position])?,
            Detail::Text {
                text,
                position,
                height,
                angle,
                ..
            } => {
                check_range([*position, Point::new(*height, *angle)])?;
                self.vertices += text.len() as u64;
            }
        }
        self.items.push(item);
        limits::check(self.vertices, MAX_VERTICES, "vertices")
    }

    /// How far the chords of the samples given to `fit` may stray from their curve.
    pub fn sampling(&self) -> f64 {
        SAMPLING_SHARE * self.tolerance
    }

    /// Refuses a curve within `hull` that is too large to be sampled.
    pub fn check_curve(&self, hull: impl IntoIterator<Item = Point> + Clone) -> Result<()> {
        check_range(hull.clone())?;
        check_size(Bounds::around(hull))
    }

    pub fn count_samples(&mut self, count: usize) -> Result<()> {
        self.samples += count as u64;
        limits::check(self.samples, MAX_SAMPLES, "points on its curves at this --tolerance")
    }

    /// Continues an open contour with lines and arcs through the samples.
    pub fn fit(&mut self, samples: &[Point], contour: &mut Contour) -> Result<()> {
        self.count_samples(samples.len())?;
        contour.vertices.pop();
        contour
            .vertices
            .extend(fit_lines_and_arcs(samples, self.tolerance).vertices);
        Ok(())
    }
}

/// Brings a drawing that lies beyond the coordinate limit to the origin.
pub fn bring_in_range(items: &mut [Item], notes: &mut Notes) -> Result<()> {
    let shown = items.iter().filter(|item| !item.hidden);
    let bounds = shown
        .map(|item| bounds_of(&item.detail))
        .fold(Bounds::EMPTY, Bounds::union);
    if bounds == Bounds::EMPTY || Bounds::around([Point::default()]).grown(LONGEST).encloses(bounds) {
        return Ok(());
    }
    check_size(bounds)?;
    let corner = Point::new(bounds.min.x.floor(), bounds.min.y.floor());
    notes.warn(format!(
        "the drawing lies far from the origin, so {} is taken as the origin",
        position(corner)
    ));
    for item in items.iter_mut() {
        item.detail = moved(&item.detail, Transform::translation(-corner));
    }
    Ok(())
}

/// Refuses a contour that is too far out to be worked with.
pub fn check_contour(contour: &Contour) -> Result<()> {
    check_range(contour.vertices.iter().map(|vertex| vertex.point))?;
    check_range(
        contour
            .segments()
            .map(|segment| Point::new(segment.sagitta(), segment.bulge)),
    )
}

fn check_range(points: impl IntoIterator<Item = Point>) -> Result<()> {
    if points
        .into_iter()
        .all(|point| point.x.abs() <= FARTHEST && point.y.abs() <= FARTHEST)
    {
        return Ok(());
    }
    Err(Error::limit(format!(
        "a coordinate or size is beyond the limit of {FARTHEST:e} mm; remove the stray entity"
    )))
}

fn check_size(bounds: Bounds) -> Result<()> {
    if bounds.width().max(bounds.height()) < LONGEST - 1.0 {
        return Ok(());
    }
    let most = LONGEST / 1e6;
    Err(Error::limit(format!(
        "the drawing spans over the limit of {most} km; check --unit, or remove stray entities"
    )))
}

/// A pattern of dashes in mm, as a style holds it.
pub fn micrometres(dashes: &[f64]) -> Arc<[u32]> {
    let has_gap = dashes.iter().skip(1).step_by(2).any(|&gap| gap >= 1e-3);
    if !has_gap {
        return Arc::default();
    }
    dashes.iter().map(|length| (length * 1e3).round() as u32).collect()
}

pub fn style_of(detail: &Detail) -> &Style {
    match detail {
        Detail::Slit(curve) | Detail::Mark(curve) => &curve.style,
        Detail::Point { style, .. } | Detail::Text { style, .. } => style,
    }
}

/// Of text, only its position.
pub fn bounds_of(detail: &Detail) -> Bounds {
    match detail {
        Detail::Slit(curve) | Detail::Mark(curve) => curve.contour.bounds(),
        Detail::Point { position, .. } | Detail::Text { position, .. } => Bounds::around([*position]),
    }
}

/// `transform` must keep lengths. Mirrored text covers the same patch, and still reads forward.
pub fn moved(detail: &Detail, transform: Transform) -> Detail {
    match detail {
        Detail::Slit(curve) => Detail::Slit(curve.transformed(transform)),
        Detail::Mark(curve) => Detail::Mark(curve.transformed(transform)),
        Detail::Point { position, style } => Detail::Point {
            position: transform.apply(*position),
            style: style.clone(),
        },
        Detail::Text {
            text,
            position,
            height,
            angle,
            style,
        } => placed_text(text.clone(), *position, *height, *angle, style.clone(), transform),
    }
}

/// Text given in the coordinates that `transform` maps to the drawing's.
pub fn placed_text(text: String, start: Point, height: f64, angle: f64, style: Style, transform: Transform) -> Detail {
    let direction = Point::from_degrees(angle);
    let along = transform.apply_to_vector(direction);
    let scaled = height * transform.determinant().abs() / along.length().max(f64::MIN_POSITIVE);
    let (start, along) = match transform.determinant() < 0.0 {
        true => (start + direction * text_width(&text, height), -along),
        false => (start, along),
    };
    Detail::Text {
        text,
        position: transform.apply(start),
        height: scaled,
        angle: along.angle().to_degrees(),
        style,
    }
}
