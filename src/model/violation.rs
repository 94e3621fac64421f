//! A rule that a layout breaks.

use std::fmt;

use crate::geometry::Point;

/// Which rule is broken. Each kind says what a violation's [size](Violation::size) measures.
///
/// ```
/// # use snugnest::{Job, Layout, LayoutSheet, Part, Placement, Stock};
/// # let mut job = Job::default();
/// # let mut plate = Part::from_vertices("plate", &[[0., 0., 0.], [40., 0., 0.], [40., 20., 0.], [0., 20., 0.]], &[])?;
/// # plate.set_quantity(2);
/// # job.add_part(plate);
/// # job.add_stock(Stock::sheet(100.0, 50.0)?);
/// let mut layout = Layout::default();
/// layout.sheets.push(LayoutSheet::new(0, vec![Placement::new(0, 70.0, 0.0)]));
/// assert_eq!(job.checker(&layout)?.violations()[0].kind(), snugnest::ViolationKind::OffStock);
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ViolationKind {
    /// Two parts overlap, by so many mm².
    Overlap,
    /// Two parts are apart, but miss the spacing by so many mm.
    Spacing,
    /// So many mm² of a part lie beyond the stock's edge.
    OffStock,
    /// A part misses the margin from the stock's edge, a defect or a zone by so many mm.
    Margin,
    /// So many mm² of a part lie on a defect.
    Defect,
    /// So many mm² of a part lie on a zone of too low a quality.
    Zone,
    /// A part is turned so many degrees from the nearest rotation that it allows.
    Rotation,
    /// A part is mirrored, and may not be. The size is 1.
    Mirror,
    /// So many more copies of a part are placed than are wanted.
    TooManyCopies,
    /// So many more sheets of some stock are used than are in supply.
    TooManySheets,
}

/// One way in which a layout is invalid. It displays as a sentence with its parts, place and size.
///
/// ```
/// # use snugnest::{Job, Layout, LayoutSheet, Part, Placement, Stock};
/// # let mut job = Job::default();
/// # let mut plate = Part::from_vertices("plate", &[[0., 0., 0.], [40., 0., 0.], [40., 20., 0.], [0., 20., 0.]], &[])?;
/// # plate.set_quantity(2);
/// # job.add_part(plate);
/// # job.add_stock(Stock::sheet(100.0, 50.0)?);
/// job.settings_mut().set_spacing(3.0)?;
/// let mut layout = Layout::default();
/// layout.sheets.push(LayoutSheet::new(0, vec![Placement::new(0, 0.0, 0.0), Placement::new(0, 41.0, 0.0)]));
/// let violation = &job.checker(&layout)?.violations()[0];
/// assert_eq!((violation.placements(), violation.size()), (&[0, 1][..], 2.0));
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Violation {
    pub(crate) kind: ViolationKind,
    pub(crate) sheet: Option<usize>,
    pub(crate) placements: Vec<usize>,
    pub(crate) parts: Vec<usize>,
    pub(crate) place: Option<Point>,
    pub(crate) size: f64,
    pub(crate) message: String,
}

impl Violation {
    /// Which rule is broken.
    pub fn kind(&self) -> ViolationKind {
        self.kind
    }

    /// The sheet, counted from 0. `None` for too many copies or sheets.
    pub fn sheet(&self) -> Option<usize> {
        self.sheet
    }

    /// The one or two placements at fault, as indices on their sheet. None for too many copies or sheets.
    pub fn placements(&self) -> &[usize] {
        &self.placements
    }

    /// The part of each of those placements, or the part with too many copies, as indices into the job's parts.
    pub fn parts(&self) -> &[usize] {
        &self.parts
    }

    /// Where on the sheet, as `[x, y]` in mm: within the overlap, or on a part where the gap is narrowest.
    pub fn place(&self) -> Option<[f64; 2]> {
        self.place.map(|point| [point.x, point.y])
    }

    /// By how much the rule is broken, in the measure of its [kind](ViolationKind).
    pub fn size(&self) -> f64 {
        self.size
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}
