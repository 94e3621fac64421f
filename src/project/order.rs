//! An order, and the lines that it is made of.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tempfile::TempDir;

use super::layer::{Entry, Section, SettingsLayer, Shape, StockLine};
use super::material::Thickness;
use super::origin::Origin;
use super::{Destination, Output, PathResolver};

use crate::{Error, Result};

#[derive(Clone, Debug)]
pub enum PartShape {
    /// A drawing or an instance.
    File(PathBuf),
    /// In mm, with the length along x.
    Rectangle { length: f64, width: f64 },
}

#[derive(Clone, Debug)]
pub struct PartLine {
    pub(super) shape: PartShape,
    pub(super) quantity: u32,
    pub(super) material: Option<String>,
    pub(super) thickness: Option<Thickness>,
    /// Settings for reading this one drawing.
    pub(super) reading: Vec<Entry>,
    /// For `Part::set`.
    pub(super) options: Vec<Entry>,
    /// These come after `options`.
    pub(super) each: Vec<SinglePart>,
    /// Whether it merely lay in a folder, and so may turn out to be stock or an earlier result.
    pub(super) is_found: bool,
    /// Whether its `unit` may have been meant for the rectangles of the same list.
    pub(super) shares_unit: bool,
    pub(super) origin: Origin,
}

/// The options of one part among a drawing's.
#[derive(Clone, Debug)]
pub struct SinglePart {
    pub(super) name: String,
    pub(super) options: Vec<Entry>,
    pub(super) origin: Origin,
}

impl PartLine {
    /// One copy, with no options.
    pub(super) fn new(shape: PartShape, origin: &Origin) -> Self {
        Self {
            shape,
            quantity: 1,
            material: None,
            thickness: None,
            reading: Vec::new(),
            options: Vec::new(),
            each: Vec::new(),
            is_found: false,
            shares_unit: false,
            origin: origin.clone(),
        }
    }

    /// Makes its parts fillers.
    pub(super) fn fill(&mut self) {
        self.options.push(Entry::new("quantity", "fill", &self.origin));
    }
}

/// A ZIP's files, which are removed when the last order that has them is dropped.
#[derive(Clone, Debug)]
pub struct Unpacked {
    pub(super) archive: PathBuf,
    pub(super) folder: Arc<TempDir>,
}

/// The one job file of an order.
#[derive(Clone, Debug)]
pub struct JobFile {
    pub(super) path: PathBuf,
    /// What its outputs are named after: its own name, or that of the folder or ZIP that it came in.
    pub(super) job_name: String,
}

/// Parts, stock and settings as they were asked for, before any drawing is read.
///
/// ```
/// use snugnest::project::{Order, PathResolver};
///
/// let mut order = Order::default();
/// order.add_file("samples/bracket.dxf".as_ref(), Some(4), &PathResolver::default())?;
/// order.add_flags(&[("spacing", "2".into())], &["600x400".into()], None);
/// let jobs = order.build()?;
/// assert_eq!(jobs[0].job().parts()[0].quantity(), 4);
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Order {
    pub(super) layers: Vec<SettingsLayer>,
    pub(super) parts: Vec<PartLine>,
    /// The faults of cut lists' rows, each with the number of part lines before it. They are told with the drawings'.
    pub(super) faults: Vec<(usize, Error)>,
    pub(super) files: Vec<PathBuf>,
    /// Drawings that are parts only because they lay in a folder. They join `files` once they prove to be no results.
    pub(super) found: Vec<PathBuf>,
    /// Files in a folder that nothing names, each with the reason why it is no part.
    pub(super) unused: Vec<(PathBuf, &'static str)>,
    pub(super) warnings: Vec<String>,
    /// The cut lists that have lengths with no unit.
    pub(super) lists_without_unit: Vec<PathBuf>,
    /// Whether `bracket_x12.dxf` means 12 where no quantity is given.
    pub(super) counts_in_names: bool,
    /// The folders or ZIP round the file in hand, the outermost first. Their names have been read for quantities.
    pub(super) container_names: Vec<String>,
    pub(super) job_file: Option<JobFile>,
    pub(super) output_paths: Vec<PathBuf>,
    pub(super) scratch_folder: Option<PathBuf>,
    pub(super) unpacked: Vec<Unpacked>,
}

impl Order {
    /// Sets where a ZIP is unpacked until the order is dropped. By default, that is beside the ZIP.
    pub fn set_scratch_folder(&mut self, folder: &Path) {
        self.scratch_folder = Some(folder.to_owned());
    }

    /// Sets the files to write, in place of those that a job file asks for.
    pub fn set_output_paths(&mut self, paths: &[PathBuf]) {
        self.output_paths = paths.to_vec();
    }

    /// Adds the command line, which overrides all that came before.
    pub fn add_flags(&mut self, flags: &[(&str, String)], sheets: &[String], roll: Option<&str>) {
        let (origin, mut general) = (Origin::default(), Section::default());
        for (name, value) in flags {
            match general.settings.iter_mut().find(|entry| entry.name == *name) {
                Some(entry) => entry.values.push(value.clone()),
                None => general.settings.push(Entry::new(name, value, &origin)),
            }
        }
        let sheets = sheets.iter().map(|text| Shape::Sheet {
            text: text.clone(),
            folder: PathBuf::new(),
        });
        let shapes = sheets.chain(roll.map(|width| Shape::Roll(width.to_owned())));
        general.stock = shapes.map(|shape| StockLine::new(shape, &origin)).collect();
        self.layers.push(SettingsLayer {
            general,
            ..SettingsLayer::default()
        });
    }

    /// Sets the threads of the search, unless a layer does. A fixed number of iterations gets one thread, because its
    /// result depends on their number, and must not depend on what else is running.
    pub fn offer_threads(&mut self, threads: usize) {
        let is_counted = self
            .layers
            .iter()
            .flat_map(SettingsLayer::sections)
            .any(|section| section.has("iterations"));
        let settings = vec![Entry::new(
            "threads",
            if is_counted { 1 } else { threads },
            &Origin::default(),
        )];
        self.layers.insert(
            0,
            SettingsLayer {
                general: Section {
                    settings,
                    stock: Vec::new(),
                },
                ..SettingsLayer::default()
            },
        );
    }

    /// Every file that was read or named, none of which the results will be written over.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Adds a warning, which the first job then carries.
    pub fn add_warning(&mut self, message: &str) {
        self.warnings.push(message.to_owned());
    }

    /// Where the results go: to the [paths that were set](Self::set_output_paths), or else as the job file asks. Those of
    /// a ZIP go beside it, and replace only what snugnest wrote.
    pub fn destinations(&self) -> Result<Vec<Destination>> {
        let Some(job_file) = self.job_file.as_ref().filter(|_| self.output_paths.is_empty()) else {
            return Ok(self.output_paths.iter().map(|path| Destination::named(path)).collect());
        };
        let holds_job_file = |unpacked: &&Unpacked| job_file.path.starts_with(unpacked.folder.path());
        let mut destinations = Vec::new();
        for output in self.outputs() {
            destinations.push(match self.unpacked.iter().find(holds_job_file) {
                None => output.destination(&job_file.job_name),
                Some(unpacked) => {
                    let name = output
                        .file_name(&job_file.job_name)
                        .map_err(|error| self.shown_error(error))?;
                    Destination::derived(&unpacked.archive.with_file_name(name))
                }
            });
        }
        Ok(destinations)
    }

    /// The files to write: those of the last layer of settings that has any.
    pub fn outputs(&self) -> &[Output] {
        self.layers
            .iter()
            .rev()
            .map(|layer| &layer.outputs[..])
            .find(|outputs| !outputs.is_empty())
            .unwrap_or_default()
    }

    pub(super) fn find(
        &mut self,
        name: &str,
        folder: &Path,
        resolver: &PathResolver,
        origin: &Origin,
    ) -> Result<PathBuf> {
        let found = resolver.find(name, folder).map_err(|cause| origin.error(cause))?;
        if found.is_guess {
            let used = found.path.display();
            self.warnings
                .push(origin.remark(format_args!("'{name}' is on another computer, so {used} is used")));
        }
        self.files.push(found.path.clone());
        Ok(found.path)
    }

    /// Names a ZIP's files by the ZIP, not by where they were unpacked.
    pub(super) fn shown(&self, message: &str) -> String {
        let mut message = message.to_owned();
        for Unpacked { archive, folder } in &self.unpacked {
            message = message.replace(&*folder.path().to_string_lossy(), &archive.to_string_lossy());
        }
        message
    }

    pub(super) fn shown_error(&self, error: Error) -> Error {
        let message = self.shown(&error.to_string());
        error.reworded(message)
    }
}
