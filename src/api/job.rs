mod search;
mod stock;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::{Drawing, Settings, files};

use crate::import::instance;
use crate::model::units::{parse_count, parse_positive_length, parse_size};
use crate::model::{Error, MAX_COPIES, Part, Problem, Result, Stock, Warning, WarningKind};

const MAX_PARTS: usize = 5_000;
const MAX_VERTICES: usize = 2_000_000;

/// Parts, stock and settings, ready to be nested.
///
/// ```
/// let mut job = snugnest::Job::default();
/// job.settings_mut().set_iterations(100)?;
/// job.add_file("samples/bracket.dxf".as_ref(), 4)?;
/// job.add_stock(snugnest::Stock::roll(300.0)?);
/// assert_eq!(job.nest(Default::default())?.placements(0).len(), 4);
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Job {
    settings: Settings,
    parts: Vec<Part>,
    stock: Vec<Stock>,
    warnings: Vec<Warning>,
    inputs: Vec<PathBuf>,
    start: Option<super::Layout>,
}

impl Job {
    /// A job with no parts or stock yet.
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            ..Self::default()
        }
    }

    /// The job's settings.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The job's settings. Those for reading affect only what is read afterwards.
    pub fn settings_mut(&mut self) -> &mut Settings {
        &mut self.settings
    }

    /// The parts in the order added, which is how a [`Nest`] numbers them.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The parts, for setting their options.
    pub fn parts_mut(&mut self) -> &mut [Part] {
        &mut self.parts
    }

    /// The stock in the order added, which is how a [`Nest`] numbers it.
    pub fn stock(&self) -> &[Stock] {
        &self.stock
    }

    /// The warnings of all that was read so far.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Adds a warning of the caller's own, which results and reports then show with the others.
    pub fn add_warning(&mut self, message: &str) {
        self.warnings.push(Warning::new(WarningKind::Host, message));
    }

    pub(crate) fn add_order_warning(&mut self, message: String) {
        self.warnings.push(Warning::new(WarningKind::Order, message));
    }

    /// Adds one part.
    pub fn add_part(&mut self, part: Part) {
        self.parts.push(part);
    }

    /// Adds every part of a drawing, `quantity` times as often as it is drawn, and the drawing's warnings.
    pub fn add_drawing(&mut self, drawing: &Drawing, quantity: u32) {
        self.add_parts(drawing.parts().to_vec(), quantity);
        self.add_warnings(&drawing.name, drawing.warnings());
        self.inputs.extend(drawing.path.clone());
    }

    /// Adds the items of a jagua-rs instance, `quantity` times over, and its strip or bins if the job has no stock yet.
    pub fn add_instance(&mut self, bytes: &[u8], quantity: u32) -> Result<()> {
        let (parts, stock) = instance::read(bytes)?;
        self.add_parts(parts, quantity);
        if self.stock.is_empty() {
            self.stock = stock;
        }
        Ok(())
    }

    /// Adds a drawing, or an instance if the name ends in `.json`.
    pub fn add_file(&mut self, path: &Path, quantity: u32) -> Result<()> {
        if path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("json"))
        {
            self.add_instance(&files::read(path)?, quantity)
                .map_err(|error| error.about(path.display()))?;
            self.protect(path);
        } else {
            self.add_drawing(&Drawing::open(path, &self.settings)?, quantity);
        }
        Ok(())
    }

    /// Adds one kind of stock.
    pub fn add_stock(&mut self, stock: Stock) {
        self.stock.push(stock);
    }

    /// Reads stock as `--sheet` takes it, `WxH` or a drawing with an optional `:COUNT`, for [`Job::add_stock`].
    /// A drawing is looked for from `folder`, and its warnings join the job's.
    pub fn read_sheet(&mut self, text: &str, folder: &Path) -> Result<Stock> {
        let misread = |cause: String| Error::setting(cause).about("--sheet");
        let counted = text
            .rsplit_once(':')
            .filter(|(_, count)| count.trim().parse::<f64>().is_ok());
        let (shape, count) = counted.map_or((text, None), |(shape, count)| (shape, Some(count)));
        let count = count
            .map(|count| parse_count(count, 1, u32::MAX.into()))
            .transpose()
            .map_err(misread)?;
        let path = folder.join(shape);
        let stock = match parse_size(shape) {
            Some(size) => size
                .map_err(misread)
                .and_then(|(width, height)| Stock::sheet(width, height))?,
            None if path.extension().is_none() && !path.exists() => {
                return Err(misread(format!(
                    "'{shape}' is neither a size such as 1220x610 nor a drawing"
                )));
            }
            None => {
                let (stock, warnings) =
                    Stock::from_bytes(&files::read(&path)?, &path.to_string_lossy(), &self.settings)?;
                self.add_warnings(shape, &warnings);
                self.protect(&path);
                stock
            }
        };
        Ok(if count.is_some() {
            stock.with_count(count.map(|count| count as u32))
        } else {
            stock
        })
    }

    /// Adds a roll as `--roll` takes it.
    pub fn add_roll(&mut self, width: &str) -> Result<()> {
        let width = parse_positive_length(width).map_err(|cause| Error::setting(cause).about("--roll"))?;
        self.add_stock(Stock::roll(width)?);
        Ok(())
    }

    /// Marks a file as an input, which the job's results will never be written over.
    pub fn protect(&mut self, path: &Path) {
        self.inputs.push(path.to_owned());
    }

    /// Refuses an output that could not be written, before any time is spent on the search.
    pub fn check_output(&self, path: &Path) -> Result<()> {
        self.check_destination(&files::Destination::named(path))
    }

    /// The files that no result may replace.
    pub(super) fn protected(&self) -> Vec<PathBuf> {
        let profile = &self.settings.output.cutting.profile_path;
        self.inputs.iter().chain(profile).cloned().collect()
    }

    fn add_parts(&mut self, parts: Vec<Part>, quantity: u32) {
        self.parts.extend(parts.into_iter().map(|part| Part {
            quantity: part.quantity.saturating_mul(quantity),
            ..part
        }));
    }

    fn add_warnings(&mut self, source: &str, warnings: &[Warning]) {
        self.warnings
            .extend(warnings.iter().map(|warning| warning.clone().about(source)));
    }

    pub(crate) fn problem(&self) -> Result<Problem> {
        self.check_limits()?;
        if self.stock.is_empty() {
            return Err(Error::setting("there is no stock to nest on; give --sheet or --roll"));
        }
        if self.stock.len() > 1 && self.stock.iter().any(Stock::is_roll) {
            return Err(Error::setting(
                "a roll cannot be mixed with other stock; give --sheet or --roll, not both",
            ));
        }
        let nest = &self.settings.nest;
        let (spacing, margin) = self.settings.output.cutting.clearances(nest.spacing, nest.margin)?;
        let (mut parts, mut stock) = (self.parts.clone(), self.stock.clone());
        make_distinct(parts.iter_mut().map(|part| &mut part.name));
        make_distinct(stock.iter_mut().map(|stock| &mut stock.name));
        Ok(Problem {
            parts,
            stock,
            spacing,
            margin,
            tolerance: self.settings.import.tolerance,
            rotations: nest.rotations.clone(),
            mirror: nest.mirror,
        })
    }

    fn check_limits(&self) -> Result<()> {
        let copies: u64 = self.parts.iter().map(|part| u64::from(part.quantity)).sum();
        if copies == 0 && !self.parts.iter().any(Part::fills) {
            return Err(Error::input(
                "there are no parts to nest; add a drawing with a quantity of 1 or more",
            ));
        }
        let curves = self
            .parts
            .iter()
            .flat_map(|part| part.holes.iter().chain([&part.outline]));
        let vertices: usize = curves.map(|curve| curve.contour.vertices.len()).sum();
        let counts = [
            (copies, MAX_COPIES as u64, "copies of parts"),
            (self.parts.len() as u64, MAX_PARTS as u64, "different parts"),
            (vertices as u64, MAX_VERTICES as u64, "vertices"),
        ];
        match counts.into_iter().find(|(count, most, _)| count > most) {
            Some((count, most, what)) => Err(Error::limit(format!(
                "the job has {count} {what}, over the limit of {most}; split it into smaller jobs"
            ))),
            None => Ok(()),
        }
    }
}

/// Results refer to parts and stock by name, so a repeated name gets a number.
fn make_distinct<'a>(names: impl Iterator<Item = &'a mut String>) {
    let mut taken = HashSet::new();
    for name in names {
        let base = name.clone();
        let mut number = 1;
        while !taken.insert(name.clone()) {
            number += 1;
            *name = format!("{base} ({number})");
        }
    }
}
