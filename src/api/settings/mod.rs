//! The options of a job. Each group has its typed setters and getters, and then its table of flags.

mod check;
mod cutting;
mod machine;
mod nesting;
mod process;
mod reading;
mod writing;

use super::table::{self, Row, SettingDescription, descriptions};
use crate::export::OutputSettings;
use crate::import::ImportSettings;
use crate::model::Result;
use crate::nest::NestSettings;

const TABLES: [&[Row<Settings>]; 5] = [
    reading::TABLE,
    nesting::TABLE,
    cutting::TABLE,
    process::TABLE,
    writing::TABLE,
];

/// Every option of a job.
///
/// Each has a getter and a setter named after its flag. A setter takes a value, or `None` for the default, and changes
/// nothing if it refuses. [`set`](Self::set) and [`clear`](Self::clear) do the same by name and from text.
///
/// ```
/// let mut settings = snugnest::Settings::default();
/// settings.set_margin(5.0)?;
/// settings.set("spacing", "0.25in")?;
/// assert_eq!((settings.margin(), settings.spacing()), (Some(5.0), Some(6.35)));
///
/// settings.set_margin(None)?;
/// settings.clear("spacing")?;
/// assert_eq!((settings.margin(), settings.spacing()), (None, None));
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub(crate) import: ImportSettings,
    pub(crate) nest: NestSettings,
    pub(crate) output: OutputSettings,
}

impl Settings {
    /// Sets one option from the text that its flag would take, as in `set("spacing", "0.25in")`.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        self.apply(name, Some(value))
    }

    /// Returns one option to its default. Of one that repeats, every value goes.
    pub fn clear(&mut self, name: &str) -> Result<()> {
        self.apply(name, None)
    }

    /// The options that decide how drawings are read.
    pub fn for_reading() -> impl Iterator<Item = SettingDescription> {
        descriptions(reading::TABLE)
    }

    /// The options of the layout and the search.
    pub fn for_nesting() -> impl Iterator<Item = SettingDescription> {
        descriptions(nesting::TABLE)
    }

    /// The options of the machine and the files written.
    pub fn for_writing() -> impl Iterator<Item = SettingDescription> {
        descriptions(cutting::TABLE)
            .chain(descriptions(process::TABLE))
            .chain(descriptions(writing::TABLE))
    }

    fn apply(&mut self, name: &str, text: Option<&str>) -> Result<()> {
        let row = table::find(&TABLES, "setting", name)?;
        (row.apply)(self, text).map_err(|error| error.about(format!("--{name}")))
    }
}
