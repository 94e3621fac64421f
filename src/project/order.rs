//! An order, and the lines that it is made of.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use super::kind::FileKind;
use super::origin::Origin;
use super::{PathResolver, cut_list, job_file};
use crate::model::words::folded;
use crate::{Error, Result};

/// One setting; only one that repeats has several values.
#[derive(Clone, Debug)]
pub struct Entry {
    pub(super) name: String,
    pub(super) values: Vec<String>,
    pub(super) origin: Origin,
}

impl Entry {
    pub(super) fn new(name: &str, value: impl Display, origin: &Origin) -> Self {
        Self {
            name: name.to_owned(),
            values: vec![value.to_string()],
            origin: origin.clone(),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Shape {
    /// As `Job::read_sheet` takes it.
    Sheet {
        text: String,
        folder: PathBuf,
    },
    Roll(String),
}

#[derive(Clone, Debug)]
pub struct StockLine {
    pub(super) shape: Shape,
    pub(super) name: Option<String>,
    pub(super) count: Option<u32>,
    pub(super) cost: Option<f64>,
    pub(super) origin: Origin,
}

impl StockLine {
    pub(super) fn new(shape: Shape, origin: &Origin) -> Self {
        Self {
            shape,
            name: None,
            count: None,
            cost: None,
            origin: origin.clone(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct PartLine {
    pub(super) path: PathBuf,
    pub(super) quantity: u32,
    pub(super) material: Option<String>,
    /// Settings for reading this one drawing.
    pub(super) reading: Vec<Entry>,
    /// For `Part::set`.
    pub(super) options: Vec<Entry>,
    pub(super) origin: Origin,
}

/// Settings and stock, for all materials or for one.
#[derive(Clone, Debug, Default)]
pub struct Section {
    pub(super) settings: Vec<Entry>,
    pub(super) stock: Vec<StockLine>,
}

#[derive(Clone, Debug, Default)]
pub struct SettingsLayer {
    pub(super) general: Section,
    pub(super) materials: Vec<(String, Section)>,
    /// Of the parts that name none.
    pub(super) material: Option<(String, Origin)>,
    pub(super) outputs: Vec<Output>,
}

/// A file to write, as a job file asks for it.
///
/// ```
/// use snugnest::project::{Order, PathResolver};
///
/// let mut order = Order::default();
/// order.add_file("samples/job.toml".as_ref(), None, &PathResolver::default())?;
/// assert!(order.outputs()[0].path("job").starts_with("samples"));
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Output {
    /// A path, or only an extension.
    pub(super) text: String,
    pub(super) folder: PathBuf,
    pub(super) origin: Origin,
}

impl Output {
    /// An extension alone stands for a file named after the job.
    pub(super) fn named(&self, job: &str) -> PathBuf {
        let extension = self.text.trim_start_matches('.');
        if extension.contains(['.', '/']) {
            self.text.clone().into()
        } else {
            format!("{job}.{extension}").into()
        }
    }

    /// Where it goes for a job of this name: from the job file's folder.
    pub fn path(&self, job: &str) -> PathBuf {
        self.folder.join(self.named(job))
    }

    /// For a workshop, which decides the folder itself.
    pub fn file_name(&self, job: &str) -> Result<PathBuf> {
        /// Leaves room for a material and a sheet's number within the 255 bytes that file systems allow.
        const LONGEST: usize = 160;
        let name = self.named(job);
        if name.file_name() != Some(name.as_os_str()) || name.as_os_str().len() > LONGEST {
            let mend = "a workshop puts results in done/, so give a short file name without a folder";
            return Err(self.origin.error(format_args!("output '{}': {mend}", self.text)));
        }
        Ok(name)
    }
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

    pub(super) files: Vec<PathBuf>,
    pub(super) warnings: Vec<String>,
    /// Whether `bracket_x12.dxf` means 12 where no quantity is given.
    pub(super) counts_in_names: bool,
}

impl Order {
    /// Adds a drawing, instance, cut list or job file, `quantity` times over.
    pub fn add_file(&mut self, path: &Path, quantity: Option<u32>, resolver: &PathResolver) -> Result<()> {
        let first = self.parts.len();
        match FileKind::of(path) {
            FileKind::JobFile => job_file::read(self, path, resolver)?,
            FileKind::CutList => cut_list::read(self, path, resolver)?,
            _ => {
                return self.add_part(
                    PartLine {
                        path: path.to_owned(),
                        ..PartLine::default()
                    },
                    quantity,
                );
            }
        }
        for part in &mut self.parts[first..] {
            part.quantity = part.quantity.saturating_mul(quantity.unwrap_or(1));
        }
        self.files.push(path.to_owned());
        Ok(())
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

    /// Whether any part has been asked for.
    pub fn has_parts(&self) -> bool {
        !self.parts.is_empty()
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

    pub(super) fn add_part(&mut self, line: PartLine, quantity: Option<u32>) -> Result<()> {
        let quantity = match quantity {
            Some(quantity) => quantity,
            None if self.counts_in_names => count_in_name(&line.path)?.unwrap_or(1),
            None => 1,
        };
        self.files.push(line.path.clone());
        self.parts.push(PartLine { quantity, ..line });
        Ok(())
    }
}

impl SettingsLayer {
    fn sections(&self) -> impl Iterator<Item = &Section> {
        self.materials.iter().map(|(_, section)| section).chain([&self.general])
    }
}

impl Section {
    pub(super) fn has(&self, name: &str) -> bool {
        self.settings.iter().any(|entry| entry.name == name)
    }
}

/// Splits `INPUT[:QUANTITY]`. A colon starts a quantity only before a number, so that `C:\parts\lid.dxf` stays a path.
pub fn split_quantity(text: &str) -> Result<(&str, Option<u32>)> {
    match text
        .rsplit_once(':')
        .filter(|(_, quantity)| quantity.trim().parse::<f64>().is_ok())
    {
        None => Ok((text, None)),
        Some((path, quantity)) => match quantity.trim().parse() {
            Ok(quantity @ 1..) => Ok((path, Some(quantity))),
            _ => Err(Error::setting(format!(
                "the quantity '{quantity}' must be a whole number of 1 or more"
            ))),
        },
    }
}

/// The 12 of `bracket_x12.dxf`.
fn count_in_name(path: &Path) -> Result<Option<u32>> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_number = |digits: &&str| !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_digit());
    match stem
        .trim_end()
        .rsplit_once("_x")
        .map(|(_, digits)| digits)
        .filter(is_number)
        .map(str::parse)
    {
        None => Ok(None),
        Some(Ok(count @ 1..)) => Ok(Some(count)),
        Some(_) => Err(Error::input(format!(
            "{}: the quantity after _x must be from 1 to {}; rename the file",
            path.display(),
            u32::MAX
        ))),
    }
}

/// Materials are typed by people: `Ply 2,5` and `ply  2.5` are one.
pub fn same_material(first: &str, second: &str) -> bool {
    let plain = |name: &str| {
        folded(name)
            .replace(',', ".")
            .trim_end_matches('.')
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    };
    plain(first) == plain(second)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_carries_a_count_only_after_underscore_x() {
        let count = |name: &str| count_in_name(Path::new(name)).ok();
        assert_eq!(count("bracket_x12.dxf"), Some(Some(12)));
        assert_eq!(count("a_x2_X3.SVG"), Some(Some(3)));
        for name in [
            "plate_100x200.dxf",
            "box12.dxf",
            "rail_x.dxf",
            "rail_x+2.dxf",
            "lid_x2_old.dxf",
        ] {
            assert_eq!(count(name), Some(None), "{name}");
        }
        assert_eq!(count("lid_x0.dxf"), None);
        assert_eq!(count("lid_x99999999999.dxf"), None);
    }
}
