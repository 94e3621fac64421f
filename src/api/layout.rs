//! Layouts as plain data, which a caller may make or edit.

use super::Sheet;
use crate::geometry::Point;
use crate::model::units::LONGEST;
use crate::model::{self, Error, PlacedCopy, Problem, Result, SheetLayout, UnplacedCopies};

/// Where copies of a job's parts lie. Unlike a [`Nest`](crate::Nest) it may be invalid, or lack copies.
///
/// ```
/// # use snugnest::{Job, Layout, LayoutSheet, Part, Placement, Stock};
/// # let mut job = Job::default();
/// # let mut plate = Part::from_vertices("plate", &[[0., 0., 0.], [40., 0., 0.], [40., 20., 0.], [0., 20., 0.]], &[])?;
/// # plate.set_quantity(2);
/// # job.add_part(plate);
/// # job.add_stock(Stock::sheet(100.0, 50.0)?);
/// let mut layout = Layout::default();
/// layout.sheets.push(LayoutSheet::new(0, vec![Placement::new(0, 0.0, 0.0), Placement::new(0, 41.0, 0.0)]));
/// layout.sheets[0].placements[1].pinned = true;
///
/// job.settings_mut().set_iterations(100)?;
/// job.set_start(layout);
/// let nest = job.nest(Default::default())?;
/// assert!(nest.placements(0).any(|placement| placement.pinned && placement.x == 41.0));
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    /// In order. One with no placements counts for nothing.
    pub sheets: Vec<LayoutSheet>,
    /// Why parts were left out, as far as that is known.
    pub(crate) reasons: Vec<(usize, String)>,
}

/// One sheet of a [`Layout`].
///
/// ```
/// let sheet = snugnest::LayoutSheet::new(0, vec![snugnest::Placement::new(0, 10.0, 10.0)]);
/// assert_eq!(sheet.placements[0].rotation, 0.0);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LayoutSheet {
    /// Index into the job's stock.
    pub stock: usize,
    /// The copies on it.
    pub placements: Vec<Placement>,
}

/// Maps a part's own coordinates onto its sheet: negate x if mirrored, turn about the origin, then add `x` and `y`.
///
/// ```
/// # use snugnest::{Control, Job, Part, Stock};
/// # let mut job = Job::default();
/// # job.settings_mut().set_iterations(0)?;
/// # let corners = [[0.0, 0.0, 0.0], [40.0, 0.0, 0.0], [40.0, 20.0, 0.0], [0.0, 20.0, 0.0]];
/// # job.add_part(Part::from_vertices("plate", &corners, &[])?);
/// # job.add_stock(Stock::sheet(100.0, 20.0)?);
/// let nest = job.nest(Control::default())?;
/// let placement = nest.placements(0).next().unwrap();
/// assert_eq!(nest.parts()[placement.part].name(), "plate");
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placement {
    /// Index into the job's parts.
    pub part: usize,
    /// Whether x is negated first.
    pub mirrored: bool,
    /// Degrees counter-clockwise.
    pub rotation: f64,
    /// In mm.
    pub x: f64,
    /// In mm, upward.
    pub y: f64,
    /// Whether a nest that starts from this placement leaves it where it is.
    pub pinned: bool,
}

impl Placement {
    /// A copy of a part as it is drawn, moved by `x` and `y`.
    pub fn new(part: usize, x: f64, y: f64) -> Self {
        Self {
            part,
            mirrored: false,
            rotation: 0.0,
            x,
            y,
            pinned: false,
        }
    }

    pub(super) fn of(copy: &PlacedCopy) -> Self {
        let PlacedCopy {
            part,
            mirrored,
            rotation,
            offset,
            pinned,
        } = *copy;
        Self {
            part,
            mirrored,
            rotation,
            x: offset.x,
            y: offset.y,
            pinned,
        }
    }

    /// Refuses what no check could judge.
    pub(super) fn to_copy(self, problem: &Problem) -> Result<PlacedCopy> {
        let Self {
            part,
            mirrored,
            rotation,
            x,
            y,
            pinned,
        } = self;
        if part >= problem.parts.len() {
            return Err(Error::input(format!(
                "there is no part {part}; the job has {}, counted from 0",
                problem.parts.len()
            )));
        }
        if !(rotation.is_finite() && x.abs() <= FARTHEST && y.abs() <= FARTHEST) {
            return Err(Error::input(format!(
                "x is {x:?}, y {y:?} and the rotation {rotation:?}; give finite numbers, in mm and degrees"
            )));
        }
        Ok(PlacedCopy {
            part,
            mirrored,
            rotation: rotation.rem_euclid(360.0) % 360.0,
            offset: Point::new(x, y),
            pinned,
        })
    }
}

/// In mm: enough to bring a part drawn at one limit of the coordinates to stock at the other, however it is turned.
const FARTHEST: f64 = 4.0 * LONGEST;

impl LayoutSheet {
    /// A sheet of the job's stock with this index.
    pub fn new(stock: usize, placements: Vec<Placement>) -> Self {
        Self { stock, placements }
    }
}

impl Layout {
    pub(super) fn of(layout: &model::Layout) -> Self {
        let sheet =
            |sheet: &SheetLayout| LayoutSheet::new(sheet.stock, sheet.copies.iter().map(Placement::of).collect());
        Self {
            sheets: layout.sheets.iter().map(sheet).collect(),
            reasons: layout
                .unplaced
                .iter()
                .map(|copies| (copies.part, copies.reason.clone()))
                .collect(),
        }
    }

    /// With the copies that it lacks as unplaced. Empty sheets are kept, so that all keep their numbers.
    pub(super) fn to_model(&self, problem: &Problem) -> Result<model::Layout> {
        let mut layout = model::Layout {
            pitch: crate::nest::pitch(problem),
            ..model::Layout::default()
        };
        for (sheet, number) in self.sheets.iter().zip(1..) {
            if sheet.stock >= problem.stock.len() {
                let (stock, count) = (sheet.stock, problem.stock.len());
                return Err(Error::input(format!(
                    "sheet {number}: there is no stock {stock}; the job has {count}, counted from 0"
                )));
            }
            let mut copies = Vec::new();
            for (placement, index) in sheet.placements.iter().zip(1..) {
                copies.push(
                    placement
                        .to_copy(problem)
                        .map_err(|error| error.about(format!("sheet {number}, placement {index}")))?,
                );
            }
            layout.sheets.push(SheetLayout {
                stock: sheet.stock,
                copies,
            });
        }
        for (part, placed) in layout.placed_counts(problem).into_iter().enumerate() {
            let count = problem.parts[part].quantity.saturating_sub(placed);
            if count > 0 {
                let known = self.reasons.iter().find(|(other, _)| *other == part);
                let reason = known.map_or(
                    "the layout that was given lacks it; allow a search some time to add it",
                    |(_, reason)| reason,
                );
                layout.unplaced.push(UnplacedCopies {
                    part,
                    count,
                    reason: reason.to_owned(),
                });
            }
        }
        Ok(layout)
    }
}

pub(super) fn sheets_of(layout: &model::Layout, problem: &Problem) -> impl ExactSizeIterator<Item = Sheet> {
    let figures = |(sheet, pattern): (&SheetLayout, usize)| Sheet {
        pattern,
        stock: sheet.stock,
        used_length: sheet.used_length(problem),
        utilisation: sheet.utilisation(problem),
        used_width: sheet.used_width(problem),
        clear: sheet
            .clear_rectangle(problem)
            .map(|clear| [clear.min.x, clear.min.y, clear.width(), clear.height()]),
    };
    layout.sheets.iter().zip(layout.patterns()).map(figures)
}
