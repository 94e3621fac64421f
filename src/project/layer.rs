//! One source of settings and stock: a workshop's, a job file's or the command line's.

use std::fmt::Display;
use std::path::PathBuf;

use super::origin::Origin;
use super::{Output, split_quantity};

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
    /// The size or width as it was written, if that names no unit.
    pub(super) fn bare_size(&self) -> Option<String> {
        let size = match &self.shape {
            Shape::Sheet { text, .. } => split_quantity(text).ok()?.0,
            Shape::Roll(width) => width,
        };
        let is_bare = size
            .split(['x', 'X', '×'])
            .all(|side| side.trim().parse::<f64>().is_ok());
        is_bare.then(|| size.trim().to_owned())
    }

    /// The file, if this stock is a drawing.
    pub(super) fn drawing(&self) -> Option<PathBuf> {
        let Shape::Sheet { text, folder } = &self.shape else {
            return None;
        };
        let (name, _count) = split_quantity(text).ok()?;
        let path = folder.join(name);
        path.is_file().then_some(path)
    }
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
    pub(super) is_of_workshop: bool,
    /// Whether it keeps its job away from a workshop's offcuts.
    pub(super) bars_offcuts: bool,
}

impl SettingsLayer {
    pub(super) fn sections(&self) -> impl Iterator<Item = &Section> {
        self.materials.iter().map(|(_, section)| section).chain([&self.general])
    }
}

impl Section {
    pub(super) fn has(&self, name: &str) -> bool {
        self.settings.iter().any(|entry| entry.name == name)
    }
}
