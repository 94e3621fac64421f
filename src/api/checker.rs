//! Checking a layout that was made or edited outside the search.

use std::sync::Arc;

use super::layout::sheets_of;
use super::{Job, Layout, Placement, Sheet};
use crate::geometry::{Bounds, Point};
use crate::model::{self, Error, PlacedCopy, Result, Violation};
use crate::nest::nearest_free_offset;
use crate::verify::{SheetIndex, Trial, Verifier};

/// A heap of parts on one spot has violations by the million, which nobody would wait for.
pub(super) const MAX_VIOLATIONS: usize = 10_000;

/// The nearest so many places that line a part's box up with its neighbours' are tried for an exact fit.
const ALIGNED_TRIALS: usize = 64;

/// Halvings of the way from a legal place to the wanted one: enough to close a gap of a metre to a micrometre.
const TIGHTENINGS: usize = 20;

/// A job's rules and one layout, ready for many quick questions, as while a part is dragged.
///
/// ```
/// # use snugnest::{Job, Layout, LayoutSheet, Part, Placement, Stock};
/// # let mut job = Job::default();
/// # let mut plate = Part::from_vertices("plate", &[[0., 0., 0.], [40., 0., 0.], [40., 20., 0.], [0., 20., 0.]], &[])?;
/// # plate.set_quantity(2);
/// # job.add_part(plate);
/// # job.add_stock(Stock::sheet(100.0, 50.0)?);
/// job.settings_mut().set_spacing(1.0)?;
/// let mut layout = Layout::default();
/// layout.sheets.push(LayoutSheet::new(0, vec![Placement::new(0, 0.0, 0.0), Placement::new(0, 41.0, 0.0)]));
/// let checker = job.checker(&layout)?;
/// assert!(checker.violations().is_empty());
///
/// // The second plate is dragged onto the first.
/// let dragged = Placement::new(0, 30.0, 0.0);
/// assert_eq!(checker.violations_of(0, Some(1), dragged)?[0].size().round(), 200.0);
/// let dropped = checker.nearest_legal(0, Some(1), dragged)?.unwrap();
/// assert_eq!((dropped.x.round(), dropped.y.round()), (41.0, 0.0));
/// # Ok::<(), snugnest::Error>(())
/// ```
pub struct Checker {
    verifier: Verifier,
    layout: model::Layout,
    indices: Vec<SheetIndex>,
}

impl Job {
    /// Prepares to check a layout against the job as it is now. Only an unknown part or stock, or a number that is not
    /// finite, is an error.
    pub fn checker(&self, layout: &Layout) -> Result<Checker> {
        let mut checker = Checker {
            verifier: Verifier::new(Arc::new(self.problem()?)),
            layout: model::Layout::default(),
            indices: Vec::new(),
        };
        checker.set_layout(layout)?;
        Ok(checker)
    }
}

impl Checker {
    /// Takes up another layout of the same job, as after an edit. Sheets that are as before cost next to nothing.
    pub fn set_layout(&mut self, layout: &Layout) -> Result<()> {
        let problem = self.verifier.problem();
        let layout = layout.to_model(problem)?;
        let mut earlier = self.layout.sheets.iter().zip(std::mem::take(&mut self.indices));
        for sheet in &layout.sheets {
            self.indices.push(match earlier.next() {
                Some((before, index)) if before == sheet => index,
                _ => SheetIndex::new(problem, sheet),
            });
        }
        self.layout = layout;
        Ok(())
    }

    /// Every violation, up to 10,000. A copy that is missing is none.
    pub fn violations(&self) -> Vec<Violation> {
        self.verifier.violations(&self.layout, MAX_VIOLATIONS)
    }

    /// The figures of the layout's sheets, valid or not, as [`Nest::sheets`](crate::Nest::sheets) gives them.
    pub fn sheets(&self) -> Vec<Sheet> {
        sheets_of(&self.layout, self.verifier.problem()).collect()
    }

    /// The violations that one copy would have at `placement` on a sheet. `moved` is the index that it has on that sheet
    /// now, or `None` if it comes from elsewhere, and then takes the index after the last. Counts are not checked.
    pub fn violations_of(&self, sheet: usize, moved: Option<usize>, placement: Placement) -> Result<Vec<Violation>> {
        Ok(self.verifier.violations_of(self.trial(sheet, moved, placement)?))
    }

    /// The legal place nearest to `placement` on that sheet, without turning or flipping it; `None` if none is found.
    /// The other arguments are those of [`violations_of`](Self::violations_of).
    ///
    /// A gap that fits with almost nothing to spare is found only if it is the copy's present place, or lines its box up
    /// with its neighbours'.
    pub fn nearest_legal(&self, sheet: usize, moved: Option<usize>, placement: Placement) -> Result<Option<Placement>> {
        let trial = self.trial(sheet, moved, placement)?;
        let wanted = trial.copy.offset;
        let is_legal = |offset: Point| {
            self.verifier.admits(Trial {
                copy: PlacedCopy { offset, ..trial.copy },
                ..trial
            })
        };
        if is_legal(wanted) {
            return Ok(Some(placement));
        }
        let (problem, placed) = (self.verifier.problem(), &self.layout.sheets[sheet]);
        let mut neighbours: Vec<(PlacedCopy, Bounds)> = placed
            .copies
            .iter()
            .copied()
            .zip(trial.index.bounds.iter().copied())
            .collect();
        let mut candidates = self.aligned_offsets(trial);
        if let Some(moved) = moved {
            candidates.push(neighbours.remove(moved).0.offset);
        }
        if let Some(free) = nearest_free_offset(problem, &problem.stock[placed.stock], &neighbours, &trial.copy)
            && is_legal(free)
        {
            candidates.push(self.tightened(free, wanted, is_legal));
        }
        candidates.sort_by(|one, other| one.distance(wanted).total_cmp(&other.distance(wanted)));
        let nearest = candidates.into_iter().find(|&offset| is_legal(offset));
        Ok(nearest.map(|Point { x, y }| Placement { x, y, ..placement }))
    }

    fn trial(&self, sheet: usize, moved: Option<usize>, placement: Placement) -> Result<Trial<'_>> {
        let Some(index) = self.indices.get(sheet) else {
            return Err(Error::input(format!(
                "there is no sheet {sheet}; the layout has {}, counted from 0",
                self.indices.len()
            )));
        };
        let count = index.bounds.len();
        if let Some(moved) = moved
            && moved >= count
        {
            return Err(Error::input(format!(
                "there is no placement {moved}; the sheet has {count}, counted from 0"
            )));
        }
        let copy = placement.to_copy(self.verifier.problem())?;
        Ok(Trial {
            layout: &self.layout,
            sheet,
            index,
            number: moved.unwrap_or(count),
            copy,
        })
    }

    /// Offsets at which the copy's box lies just the spacing from a neighbour's or the margin from the stock's.
    fn aligned_offsets(&self, trial: Trial) -> Vec<Point> {
        let problem = self.verifier.problem();
        let (own, wanted) = (trial.copy.bounds(problem), trial.copy.offset);
        let walls = problem.stock[self.layout.sheets[trial.sheet].stock]
            .bounds(f64::INFINITY)
            .grown(-problem.margin);
        let mut shifts = vec![Point::default(), walls.min - own.min, walls.max - own.max];
        for other in trial
            .index
            .boxes
            .meeting(own.grown(0.5 * own.width().max(own.height())))
        {
            if other != trial.number {
                let kept_clear = trial.index.bounds[other].grown(problem.spacing);
                shifts.extend([kept_clear.max - own.min, kept_clear.min - own.max]);
            }
        }
        let least_first = |coordinate: fn(&Point) -> f64| {
            let mut values: Vec<f64> = shifts
                .iter()
                .map(coordinate)
                .filter(|value| value.is_finite())
                .collect();
            values.sort_by(|one, other| one.abs().total_cmp(&other.abs()));
            values.dedup();
            values.truncate(ALIGNED_TRIALS.isqrt());
            values
        };
        let ups = least_first(|shift| shift.y);
        let with_each_up = |across: f64| ups.iter().map(move |&up| wanted + Point::new(across, up));
        least_first(|shift| shift.x)
            .into_iter()
            .flat_map(with_each_up)
            .collect()
    }

    /// A legal offset on the way from `free` to `wanted`. It stays three cells short of the last, since the check lets
    /// touching parts intrude a little.
    fn tightened(&self, free: Point, wanted: Point, is_legal: impl Fn(Point) -> bool) -> Point {
        let (mut good, mut bad) = (free, wanted);
        for _ in 0..TIGHTENINGS {
            let middle = good.midpoint(bad);
            if is_legal(middle) {
                good = middle;
            } else {
                bad = middle;
            }
        }
        let (gained, kept_back) = (free.distance(good), 3.0 * self.layout.pitch);
        let eased = good + (free - good) * (kept_back / gained);
        if gained > kept_back && is_legal(eased) {
            eased
        } else {
            free
        }
    }
}
