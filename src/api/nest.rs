use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use super::Placement;
use super::layout::sheets_of;
use crate::export::{self, Format, OutputSettings, Source};
use crate::geometry::Contour;
use crate::model::{Layout, Part, Problem, Result, SearchRecord, Stock, Warning};
use crate::toolpath::Cutting;
use crate::toolpath::machine::Machine;

/// A layout that has passed the independent check.
///
/// ```
/// # use snugnest::{Control, Job, Part, Stock};
/// # let mut job = Job::default();
/// # job.settings_mut().set_iterations(0)?;
/// # let corners = [[0.0, 0.0, 0.0], [40.0, 0.0, 0.0], [40.0, 20.0, 0.0], [0.0, 20.0, 0.0]];
/// # job.add_part(Part::from_vertices("plate", &corners, &[])?);
/// # job.add_stock(Stock::sheet(100.0, 20.0)?);
/// let nest = job.nest(Control::default())?;
/// let programs = nest.export(snugnest::Format::Gcode)?;
/// assert_eq!(programs.len(), nest.sheets().len());
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Nest {
    pub(super) problem: Arc<Problem>,
    pub(super) layout: Layout,
    record: SearchRecord,
    /// Without those of cutting.
    pub(super) warnings: Vec<Warning>,
    /// Filled when first needed, so that a cancelled search need not wait for the cuts to be planned.
    all_warnings: OnceLock<Vec<Warning>>,
    pub(super) settings: OutputSettings,
    pub(super) inputs: Vec<PathBuf>,
    machine: Machine,
    cutting: OnceLock<Cutting>,
    remnant: OnceLock<Option<Vec<Contour>>>,
}

/// One sheet of a nest.
///
/// ```
/// # use snugnest::{Control, Job, Part, Stock};
/// # let mut job = Job::default();
/// # job.settings_mut().set_iterations(0)?;
/// # let corners = [[0.0, 0.0, 0.0], [40.0, 0.0, 0.0], [40.0, 20.0, 0.0], [0.0, 20.0, 0.0]];
/// # job.add_part(Part::from_vertices("plate", &corners, &[])?);
/// # job.add_stock(Stock::sheet(100.0, 20.0)?);
/// let nest = job.nest(Control::default())?;
/// let sheet = nest.sheets().next().unwrap();
/// assert_eq!((sheet.used_length, sheet.utilisation), (40.0, 0.4));
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sheet {
    /// Index into [`Nest::stock`].
    pub stock: usize,
    /// From the stock's left end to the margin beyond the last part, in mm.
    pub used_length: f64,
    /// Net area of the parts over that of the whole sheet, or of the used length of a roll.
    pub utilisation: f64,
    /// A number from 1, which sheets with the same stock and placements share.
    pub pattern: usize,
    /// From the stock's lower edge to the margin beyond the highest part, in mm.
    pub used_width: f64,
    /// The x, y, width and height of the larger rectangle that is left beyond or above all parts. `None` on a roll or
    /// irregular stock, and where less than 20 mm is left.
    pub clear: Option<[f64; 4]>,
}

/// Copies of a part that were left out.
///
/// ```
/// # use snugnest::{Control, Job, Part, Stock};
/// # let mut job = Job::default();
/// # job.settings_mut().set_iterations(0)?;
/// # let corners = [[0.0, 0.0, 0.0], [40.0, 0.0, 0.0], [40.0, 20.0, 0.0], [0.0, 20.0, 0.0]];
/// # job.add_part(Part::from_vertices("plate", &corners, &[])?);
/// job.add_stock(Stock::sheet(10.0, 10.0)?);
/// let unplaced = job.nest(Control::default())?.unplaced().next().unwrap();
/// assert!(unplaced.reason.contains("fits no stock"));
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unplaced {
    /// Index into [`Nest::parts`].
    pub part: usize,
    /// How many copies.
    pub count: u32,
    /// Why, and what would help.
    pub reason: String,
}

/// What the machine does on one sheet. Lengths are mm, over all passes.
///
/// ```
/// # use snugnest::{Control, Job, Part, Stock};
/// # let mut job = Job::default();
/// # job.settings_mut().set_iterations(0)?;
/// # let corners = [[0.0, 0.0, 0.0], [40.0, 0.0, 0.0], [40.0, 20.0, 0.0], [0.0, 20.0, 0.0]];
/// # job.add_part(Part::from_vertices("plate", &corners, &[])?);
/// # job.add_stock(Stock::sheet(100.0, 20.0)?);
/// let nest = job.nest(Control::default())?;
/// let cuts = nest.cuts(0).unwrap();
/// assert_eq!((cuts.cut_length.round(), cuts.pierces), (120.0, 1));
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cuts {
    /// Through the stock, leads included.
    pub cut_length: f64,
    /// Engraved or drawn.
    pub marked_length: f64,
    /// Between cuts, from the stock's lower left corner on.
    pub travel_length: f64,
    /// Of the common lines, each of which is cut once instead of twice.
    pub saved_length: f64,
    /// How often a cut through the stock starts.
    pub pierces: usize,
    /// An estimate from the profile's feeds, delays and acceleration.
    pub seconds: f64,
}

impl Nest {
    pub(super) fn new(
        problem: Arc<Problem>,
        layout: Layout,
        record: SearchRecord,
        warnings: Vec<Warning>,
        settings: OutputSettings,
        mut inputs: Vec<PathBuf>,
    ) -> Result<Self> {
        inputs.extend(settings.cutting.profile_path.clone());
        let (machine, cutting, remnant) = (settings.cutting.machine()?, OnceLock::new(), OnceLock::new());
        Ok(Self {
            problem,
            layout,
            record,
            warnings,
            all_warnings: OnceLock::new(),
            settings,
            inputs,
            machine,
            cutting,
            remnant,
        })
    }

    /// The job's parts, in the same order and with distinct names.
    pub fn parts(&self) -> &[Part] {
        &self.problem.parts
    }

    /// The job's stock, in the same order and with distinct names.
    pub fn stock(&self) -> &[Stock] {
        &self.problem.stock
    }

    /// The sheets used. A search puts the least full one last, unless pins hold it in its place.
    pub fn sheets(&self) -> impl ExactSizeIterator<Item = Sheet> + '_ {
        sheets_of(&self.layout, &self.problem)
    }

    /// The copies on one sheet, counted from 0; none for a sheet that does not exist.
    pub fn placements(&self, sheet: usize) -> impl ExactSizeIterator<Item = Placement> + '_ {
        let copies = self.layout.sheets.get(sheet).map_or(&[][..], |sheet| &sheet.copies);
        copies.iter().map(Placement::of)
    }

    /// The layout as plain data, to edit, check or [start](crate::Job::set_start) from.
    pub fn layout(&self) -> super::Layout {
        super::Layout::of(&self.layout)
    }

    /// The parts with copies left out.
    pub fn unplaced(&self) -> impl ExactSizeIterator<Item = Unplaced> + '_ {
        self.layout.unplaced.iter().map(|copies| Unplaced {
            part: copies.part,
            count: copies.count,
            reason: copies.reason.clone(),
        })
    }

    /// The warnings of reading, nesting and planning the cuts.
    ///
    /// If a machine is set, the first call plans and simulates the cuts, unless a file or a figure has already.
    pub fn warnings(&self) -> &[Warning] {
        if !self.settings.cutting.concern_cutting() {
            return &self.warnings;
        }
        self.all_warnings
            .get_or_init(|| [&self.warnings[..], &self.source().cutting().plan.warnings].concat())
    }

    /// The iterations that the search's first thread made.
    pub fn iterations(&self) -> u64 {
        self.record.iterations
    }

    /// What the machine does on one sheet, counted from 0; `None` for a sheet that does not exist.
    pub fn cuts(&self, sheet: usize) -> Option<Cuts> {
        let totals = (sheet < self.layout.sheets.len()).then(|| self.source().cutting().totals(sheet))?;
        Some(Cuts {
            cut_length: totals.cut,
            marked_length: totals.marked,
            travel_length: totals.travel,
            saved_length: totals.saved,
            pierces: totals.pierces,
            seconds: totals.seconds,
        })
    }

    /// The length in mm that common lines save on all sheets; `None` unless they were asked for.
    pub fn saved_length(&self) -> Option<f64> {
        let total = || {
            self.source()
                .cutting()
                .plan
                .sheets
                .iter()
                .fold(0.0, |total, sheet| total + sheet.saved)
        };
        self.machine.common_line.then(total)
    }

    /// The content of each file in a format: one per sheet for a cut file, and one in all otherwise.
    pub fn export(&self, format: Format) -> Result<Vec<Vec<u8>>> {
        Ok(export::render(self.source(), format)?
            .into_iter()
            .map(String::into_bytes)
            .collect())
    }

    /// The largest piece left of the last sheet, as a DXF or SVG drawing that [`Stock::from_bytes`] reads back.
    /// `None` for a roll, and when no piece is 20 mm wide.
    pub fn remnant(&self, format: Format) -> Result<Option<Vec<u8>>> {
        let drawn = self
            .remnant_edges()
            .map(|edges| export::render_remnant(self.source(), edges, format));
        Ok(drawn.transpose()?.map(String::into_bytes))
    }

    pub(super) fn source(&self) -> Source<'_> {
        let Self {
            problem,
            layout,
            record,
            warnings,
            settings,
            machine,
            cutting,
            ..
        } = self;
        Source {
            problem,
            layout,
            record,
            warnings,
            settings,
            machine,
            cutting,
        }
    }

    pub(super) fn remnant_edges(&self) -> Option<&[Contour]> {
        self.remnant.get_or_init(|| self.source().remnant()).as_deref()
    }
}
