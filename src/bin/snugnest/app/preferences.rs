//! What is remembered between runs: settings and stock that the user typed, machine profiles, the unit and the theme.

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use etcetera::BaseStrategy;
use serde::{Deserialize, Serialize};
use snugnest::Settings;

use super::document::{Document, MACHINE, Options, StockLine, StockShape};
use super::edit;
use super::folder::Folder;
use crate::terminal::tell;

const FILE_NAME: &str = "app.json";
const MACHINES: &str = "machines";

#[derive(Serialize, Deserialize)]
#[serde(default)]
pub struct Remembered {
    version: u32,
    pub inches: bool,
    /// `None` follows the system.
    pub theme: Option<String>,
    /// A machine is remembered by its name.
    settings: Options,
    stock: Vec<StockLine>,
}

impl Default for Remembered {
    /// Enough for a first drawing to be nested at once, with gaps that suit a laser.
    fn default() -> Self {
        let setting = |name: &str, value: &str| (name.to_owned(), vec![value.to_owned()]);
        Self {
            version: 1,
            inches: false,
            theme: None,
            settings: Options::from([setting("spacing", "2"), setting("margin", "5")]),
            stock: vec![StockLine::new(
                StockShape::Sheet {
                    length: 600.0,
                    width: 400.0,
                },
                None,
            )],
        }
    }
}

pub struct Preferences {
    folder: PathBuf,
    pub remembered: Remembered,
}

impl Preferences {
    pub fn load(folder: Option<PathBuf>) -> Result<Self> {
        let folder = match folder {
            Some(folder) => folder,
            None => {
                let base =
                    etcetera::choose_base_strategy().context("there is no home folder; give --settings-folder")?;
                base.config_dir().join("snugnest")
            }
        };
        let path = folder.join(FILE_NAME);
        let read = match fs::read(&path) {
            Ok(bytes) => serde_json::from_slice(&bytes).map_err(anyhow::Error::from),
            Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(Remembered::default()),
            Err(cause) => Err(cause.into()),
        };
        let remembered = read.unwrap_or_else(|cause| {
            tell(format_args!("warning: {} is not used: {cause}", path.display()));
            Remembered::default()
        });
        Ok(Self { folder, remembered })
    }

    /// What a new job starts from.
    pub fn document(&self, folder: &Folder) -> Result<Document> {
        let mut document = Document {
            settings: self.remembered.settings.clone(),
            ..Document::default()
        };
        for stock in self.remembered.stock.iter().filter(|stock| is_lasting(stock)) {
            document.stock.push(stock.clone());
        }
        for machine in document.settings.get_mut(MACHINE).into_iter().flatten() {
            *machine = self.machine_in_job(machine, folder)?;
        }
        Ok(document)
    }

    pub fn forget_job(&mut self) {
        let Remembered { settings, stock, .. } = Remembered::default();
        (self.remembered.settings, self.remembered.stock) = (settings, stock);
    }

    pub fn remember_display(&mut self, inches: bool, theme: Option<String>) {
        (self.remembered.inches, self.remembered.theme) = (inches, theme);
        self.save();
    }

    /// How a drawing is read belongs to that drawing, and would misread the next.
    pub fn remember_setting(&mut self, name: &str, values: Vec<String>) {
        if Settings::for_reading().all(|setting| setting.name != name) {
            edit::set(&mut self.remembered.settings, name, values);
            self.save();
        }
    }

    pub fn remember_stock(&mut self, document: &Document) {
        let stock: Vec<StockLine> = document
            .stock
            .iter()
            .filter(|stock| is_lasting(stock))
            .cloned()
            .collect();
        if !stock.is_empty() {
            self.remembered.stock = stock;
            self.save();
        }
    }

    /// The file names of the user's own profiles.
    pub fn machines(&self) -> Vec<String> {
        let entries = fs::read_dir(self.folder.join(MACHINES)).into_iter().flatten().flatten();
        let mut names: Vec<String> = entries
            .filter_map(|entry| entry.file_name().into_string().ok())
            .collect();
        names.retain(|name| name.ends_with(".toml"));
        names.sort();
        names
    }

    /// Keeps a profile for later runs, and returns its name among the [`machines`](Self::machines).
    pub fn add_machine(&self, path: &Path) -> Result<String> {
        Settings::default().set_machine(&*path.to_string_lossy())?;
        let name = format!("{}.toml", path.file_stem().unwrap_or_default().display());
        write_whole(&self.folder.join(MACHINES), &name, &fs::read(path)?)?;
        Ok(name)
    }

    /// A machine as a job file names it. One of the user's own is copied into the job.
    pub fn machine_in_job(&self, name: &str, folder: &Folder) -> Result<String> {
        if name.is_empty() || Settings::machine_profile(name).is_some() {
            return Ok(name.to_owned());
        }
        ensure!(
            self.machines().iter().any(|known| known == name),
            "there is no machine '{name}'; load its profile"
        );
        folder.adopt(&self.folder.join(MACHINES).join(name))
    }

    /// The job goes on without.
    fn save(&self) {
        let text = format!("{:#}\n", serde_json::json!(self.remembered));
        if let Err(error) = write_whole(&self.folder, FILE_NAME, text.as_bytes()) {
            tell(format_args!("warning: settings are not remembered: {error:#}"));
        }
    }
}

/// A hide or an offcut is cut once.
fn is_lasting(stock: &StockLine) -> bool {
    stock.material.is_none() && !matches!(stock.shape, StockShape::Drawn { .. })
}

fn write_whole(folder: &Path, name: &str, bytes: &[u8]) -> Result<()> {
    let write = || -> Result<()> {
        fs::create_dir_all(folder)?;
        let mut staged = tempfile::NamedTempFile::new_in(folder)?;
        staged.write_all(bytes)?;
        staged.persist(folder.join(name))?;
        Ok(())
    };
    write().with_context(|| format!("cannot write {}", folder.join(name).display()))
}
