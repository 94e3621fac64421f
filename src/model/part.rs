use super::{Curve, Rotations, Style};
use crate::geometry::{Contour, Point};

/// From one character to the next over the height of a capital, as cut files write text.
pub const TEXT_ADVANCE: f64 = 0.9;

/// Exact for our own strokes, and about right for a reader's font.
pub fn text_width(text: &str, height: f64) -> f64 {
    TEXT_ADVANCE * height * text.chars().count() as f64
}

/// One piece to be cut, with how many are wanted and how it may lie.
///
/// ```
/// let mut disc = snugnest::Part::from_vertices("disc", &[[-5.0, 0.0, 1.0], [5.0, 0.0, 1.0]], &[])?;
/// disc.set_quantity(12);
/// assert_eq!((disc.quantity(), disc.size()), (12, (10.0, 10.0)));
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Part {
    pub(crate) name: String,
    /// Closed and simple, in either direction, as are the holes.
    pub(crate) outline: Curve,
    pub(crate) holes: Vec<Curve>,
    /// The indices, in rising order, of the holes that may not be meant as holes.
    pub(crate) doubtful_holes: Vec<usize>,
    /// Never reach past the outline, where they could harm a neighbour.
    pub(crate) details: Vec<Detail>,
    pub(crate) quantity: u32,
    /// Wanted in as many copies as fit. Its `quantity` is 0, until a nest sets it to the copies placed.
    pub(crate) fills: bool,
    pub(crate) priority: i32,
    /// `None` follows the job's setting, as does `mirror`.
    pub(crate) rotations: Option<Rotations>,
    pub(crate) mirror: Option<bool>,
    /// Direction of the grain and nap as drawn, in degrees. With one, rotations are its directions from the x axis.
    pub(crate) grain: Option<f64>,
    /// The part may lie on zones of this quality or better. `None` avoids every zone.
    pub(crate) least_quality: Option<u32>,
}

/// What travels with a part besides its outline and holes.
#[derive(Clone, Debug, PartialEq)]
pub enum Detail {
    /// Cut through along its line, with no kerf offset: a slit or a notch.
    Slit(Curve),
    /// Engraved or drawn.
    Mark(Curve),
    /// A drill hole or a punch mark.
    Point { position: Point, style: Style },
    /// One line of text; `position` is the left end of its baseline, and `angle` is in degrees.
    Text {
        text: String,
        position: Point,
        height: f64,
        angle: f64,
        style: Style,
    },
}

impl Detail {
    /// Points that outline where the detail lies, within `tolerance`.
    pub fn points(&self, tolerance: f64) -> Vec<Point> {
        match self {
            Self::Slit(curve) | Self::Mark(curve) => curve.contour.flatten(tolerance),
            Self::Point { position, .. } | Self::Text { position, .. } => vec![*position],
        }
    }
}

impl Part {
    pub(crate) fn new(name: String, outline: Curve, holes: Vec<Curve>) -> Self {
        Self {
            name,
            outline,
            holes,
            doubtful_holes: Vec::new(),
            details: Vec::new(),
            quantity: 1,
            fills: false,
            priority: 0,
            rotations: None,
            mirror: None,
            grain: None,
            least_quality: None,
        }
    }

    /// The name that results and reports use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How many copies are wanted. For a part that [`fills`](Self::fills), 0 in a job, and the copies placed in a nest.
    pub fn quantity(&self) -> u32 {
        self.quantity
    }

    /// Width and height as drawn, in mm.
    pub fn size(&self) -> (f64, f64) {
        let bounds = self.outline.contour.bounds();
        (bounds.width(), bounds.height())
    }

    /// Area less the holes, in mm².
    pub fn area(&self) -> f64 {
        self.outline.contour.area() - self.holes.iter().map(|hole| hole.contour.area()).sum::<f64>()
    }

    /// The number of holes.
    pub fn hole_count(&self) -> usize {
        self.holes.len()
    }

    /// The holes that other parts may use: those not in doubt, and with no detail inside that would be cut into the guest.
    pub(crate) fn free_holes(&self, tolerance: f64) -> Vec<&Contour> {
        let points: Vec<Point> = self
            .details
            .iter()
            .flat_map(|detail| detail.points(tolerance))
            .collect();
        let is_free = |hole: &Contour| {
            let bounds = hole.bounds();
            let well_inside = |&point: &Point| {
                bounds.including(point) == bounds
                    && hole.contains(point)
                    && hole.segments().all(|segment| segment.distance_to(point) > tolerance)
            };
            !points.iter().any(well_inside)
        };
        let mut free = Vec::new();
        for (index, hole) in self.holes.iter().enumerate() {
            if self.doubtful_holes.binary_search(&index).is_err() && is_free(&hole.contour) {
                free.push(&hole.contour);
            }
        }
        free
    }
}
