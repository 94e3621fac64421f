//! Job files, and workshop.toml, which is a job file with no parts and a few keys of its own.

mod tables;

use std::path::{Path, PathBuf};

use toml::de::DeValue;

use super::layer::{Entry, Section, SettingsLayer, Shape, StockLine};
use super::material::same_material;
use super::order::PartLine;
use super::source::{Field, Source};
use super::text::{self, Text};
use super::{FileKind, Order, Output, PathResolver, split_quantity, strip_fill};
use crate::model::units::parse_size;
use crate::{Error, Format, Job, Result, SettingDescription, Settings};

/// The one setting that may name a file.
const MACHINE: &str = "machine";

const VERSION: u32 = 1;
const SECTION_KEYS: [&str; 3] = ["sheet", "roll", "stock"];
const FILE_KEYS: [&str; 3] = ["version", "material", "output"];
const JOB_KEYS: [&str; 3] = ["input", "part", "offcuts"];
pub const WORKSHOP_KEYS: [&str; 5] = ["library", "settle", "jobs", "offcuts", "smallest-offcut"];

pub fn read(order: &mut Order, path: &Path, resolver: &PathResolver) -> Result<()> {
    let mut bars_offcuts = false;
    let layer = read_layer(order, path, resolver, &JOB_KEYS, |reader, field| {
        match field.key {
            "input" => {
                for text in field.texts()? {
                    reader.input(field, &text)?;
                }
            }
            "offcuts" if field.switch()? => return Err(field.error("only workshop.toml can turn this on")),
            "offcuts" => bars_offcuts = true,
            _ => {
                for (origin, fields) in reader.source.tables(field)? {
                    reader.part(origin, &fields)?;
                }
            }
        }
        Ok(())
    })?;
    order.layers.push(SettingsLayer { bars_offcuts, ..layer });
    Ok(())
}

/// Reads the keys that both kinds of file have, and hands `own_keys` to `read_own`.
pub fn read_layer(
    order: &mut Order,
    path: &Path,
    resolver: &PathResolver,
    own_keys: &[&str],
    mut read_own: impl FnMut(&mut Reader, &Field) -> Result<()>,
) -> Result<SettingsLayer> {
    let (text, is_guess) = match text::read(path)? {
        Text::Unicode(text) => (text, false),
        Text::Legacy(bytes) => (text::decode(&bytes, encoding_rs::WINDOWS_1252), true),
    };
    if is_guess {
        order.warnings.push(text::guess_warning(path, "Windows-1252"));
    }
    let source = Source::new(path, &text);
    let table = match source.parse() {
        // A byte of an East Asian letter may read as a backslash.
        Err(error) if is_guess => {
            return Err(Error::input(format!(
                "{error}; the file is not in UTF-8, so first save it as that"
            )));
        }
        parsed => parsed?,
    };
    let mut fields = source.fields(&table);
    // A newer file's keys would be unknown here, and its version is the better thing to report.
    fields.sort_by_key(|field| field.key != "version");
    let mut reader = Reader {
        order,
        source: &source,
        resolver,
        folder: path.parent().unwrap_or(Path::new("")),
    };
    let (mut layer, other_keys) = (SettingsLayer::default(), [own_keys, &FILE_KEYS].concat());
    for field in &fields {
        match field.key {
            "version" if field.count(1)? > VERSION => {
                return Err(field.error(&format!("this snugnest reads version {VERSION}; install a newer one")));
            }
            "version" => {}
            "material" => reader.materials(field, &mut layer)?,
            "output" => layer.outputs = reader.outputs(field)?,
            key if own_keys.contains(&key) => read_own(&mut reader, field)?,
            _ => reader.add_to(&mut layer.general, field, &other_keys)?,
        }
    }
    Ok(layer)
}

pub struct Reader<'a> {
    order: &'a mut Order,
    source: &'a Source<'a>,
    resolver: &'a PathResolver,
    folder: &'a Path,
}

impl Reader<'_> {
    fn add_to(&mut self, section: &mut Section, field: &Field, other_keys: &[&str]) -> Result<()> {
        match field.key {
            "sheet" => {
                for text in field.texts()? {
                    section
                        .stock
                        .push(StockLine::new(self.sheet(field, &text)?, &field.origin));
                }
            }
            "roll" => section.stock.push(StockLine::new(roll(field)?, &field.origin)),
            "stock" => {
                for (origin, fields) in self.source.tables(field)? {
                    section.stock.push(self.stock(origin, &fields)?);
                }
            }
            key => {
                let known = settings()
                    .map(|setting| setting.name)
                    .chain(SECTION_KEYS)
                    .chain(other_keys.iter().copied());
                let setting = settings()
                    .find(|setting| setting.name == key)
                    .ok_or_else(|| field.unknown(known))?;
                section.settings.push(self.setting(field, setting)?);
            }
        }
        if section.stock.len() > 1 && section.stock.iter().any(|line| matches!(line.shape, Shape::Roll(_))) {
            return Err(field.error("a roll cannot be mixed with sheets; give one or the other"));
        }
        Ok(())
    }

    /// Tries the setting at once, so that a fault shows even where a flag overrides it.
    fn setting(&mut self, field: &Field, setting: SettingDescription) -> Result<Entry> {
        let mut values = if setting.repeats {
            field.texts()?
        } else {
            vec![field.setting()?]
        };
        for value in &mut values {
            if setting.name == MACHINE && Settings::machine_profile(value).is_none() {
                let built_in = Settings::machines().collect::<Vec<_>>().join(", ");
                let hint = |error| Error::input(format!("{error} (the built-in machines are {built_in})"));
                *value = self.find(field, value).map_err(hint)?.to_string_lossy().into_owned();
            }
            Settings::default()
                .set(setting.name, value)
                .map_err(|error| field.origin.blame(error))?;
        }
        Ok(Entry {
            name: setting.name.to_owned(),
            values,
            origin: field.origin.clone(),
        })
    }

    fn sheet(&mut self, field: &Field, text: &str) -> Result<Shape> {
        let (shape, count) = split_quantity(text.trim()).map_err(|cause| field.error(&cause.to_string()))?;
        if FileKind::of(Path::new(shape)) == FileKind::Drawing {
            let path = self.find(field, shape)?;
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let text = format!("{name}:{}", count.unwrap_or(1));
            return Ok(Shape::Sheet {
                text,
                folder: path.parent().unwrap_or(self.folder).to_owned(),
            });
        }
        // The library would open anything else as a drawing, unchecked. Nothing can lie beneath this very file.
        let folder = self.source.path.to_owned();
        let neither = || field.error(&format!("'{text}' is neither a size such as 1220x610 nor a drawing"));
        if shape.contains(['/', '\\', ':']) && parse_size(shape).is_none() {
            return Err(neither());
        }
        match Job::default().read_sheet(text, &folder) {
            Ok(_) => Ok(Shape::Sheet {
                text: text.to_owned(),
                folder,
            }),
            Err(error) if error.kind() == crate::ErrorKind::Setting => Err(field.origin.blame(error)),
            Err(_) => Err(neither()),
        }
    }

    fn input(&mut self, field: &Field, text: &str) -> Result<()> {
        let filler = strip_fill(text);
        let (name, quantity) = match filler {
            Some(name) => (name, Some(1)),
            None => split_quantity(text).map_err(|cause| field.error(&cause.to_string()))?,
        };
        let path = self.find(field, name)?;
        if matches!(FileKind::of(&path), FileKind::JobFile | FileKind::Archive) {
            return Err(field.error("a job file cannot include another, or a ZIP; list drawings and cut lists"));
        }
        let first = self.order.parts.len();
        self.order.add_input(&path, quantity, self.resolver, &field.origin)?;
        if filler.is_some() {
            self.order.parts[first..].iter_mut().for_each(PartLine::fill);
        }
        Ok(())
    }

    /// `material = "NAME"` chooses one, and `[material.NAME]` describes one.
    fn materials(&mut self, field: &Field, layer: &mut SettingsLayer) -> Result<()> {
        let misread = |field: &Field| field.error("describe each material in a table such as [material.plywood]");
        let DeValue::Table(table) = field.value else {
            layer.material = Some((field.text().map_err(|_| misread(field))?, field.origin.clone()));
            return Ok(());
        };
        for material in self.source.fields(table) {
            if layer
                .materials
                .iter()
                .any(|(name, _)| same_material(name, material.key))
            {
                return Err(material.error("this material is described twice"));
            }
            let mut section = Section::default();
            for field in self
                .source
                .fields(material.value.as_table().ok_or_else(|| misread(&material))?)
            {
                if [&FILE_KEYS[..], &JOB_KEYS, &WORKSHOP_KEYS]
                    .concat()
                    .contains(&field.key)
                {
                    return Err(field.error("this is not a material's key; move it above the first [table]"));
                }
                self.add_to(&mut section, &field, &[])?;
            }
            layer.materials.push((material.key.to_owned(), section));
        }
        Ok(())
    }

    fn outputs(&self, field: &Field) -> Result<Vec<Output>> {
        let output = |text: String| {
            let text = text.trim().replace('\\', "/");
            if text.contains(char::is_control) {
                return Err(field.error("the name has a control character; write / between folders, not \\"));
            }
            let output = Output {
                text,
                folder: self.folder.to_owned(),
                origin: field.origin.clone(),
            };
            Format::of_path(&output.named("NAME")).map_err(|error| field.error(&error.to_string()))?;
            Ok(output)
        };
        field.texts()?.into_iter().map(output).collect()
    }

    pub fn library(&self, field: &Field, name: &str) -> Result<PathBuf> {
        let folder = self.folder.join(name);
        if folder.is_dir() {
            Ok(folder)
        } else {
            Err(field.error(&format!("there is no folder '{name}'")))
        }
    }

    fn find(&mut self, field: &Field, name: &str) -> Result<PathBuf> {
        self.order.find(name.trim(), self.folder, self.resolver, &field.origin)
    }
}

fn settings() -> impl Iterator<Item = SettingDescription> {
    Settings::for_nesting()
        .chain(Settings::for_reading())
        .chain(Settings::for_writing())
}

fn roll(field: &Field) -> Result<Shape> {
    let width = field.text()?;
    Job::default()
        .add_roll(&width)
        .map_err(|error| field.origin.blame(error))?;
    Ok(Shape::Roll(width))
}
