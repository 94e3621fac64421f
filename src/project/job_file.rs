//! Job files, and workshop.toml, which is a job file with no parts and a few keys of its own.

use std::path::{Path, PathBuf};
use std::time::Duration;

use toml::de::DeValue;

use super::order::{
    Entry, Order, Output, PartLine, Section, SettingsLayer, Shape, StockLine, same_material, split_quantity,
};
use super::origin::Origin;
use super::source::{Field, Source};
use super::text::{self, Text};
use super::{FileKind, PathResolver};
use crate::{Error, Format, Job, Part, Result, SettingDescription, Settings};

/// The one setting that may name a file.
const MACHINE: &str = "machine";

const VERSION: u32 = 1;
const SECTION_KEYS: [&str; 3] = ["sheet", "roll", "stock"];
const FILE_KEYS: [&str; 3] = ["version", "material", "output"];
const JOB_KEYS: [&str; 2] = ["input", "part"];
const WORKSHOP_KEYS: [&str; 3] = ["library", "settle", "jobs"];
const STOCK_KEYS: [&str; 5] = ["size", "file", "count", "cost", "name"];
const PART_KEYS: [&str; 3] = ["file", "quantity", "material"];

/// What workshop.toml says.
///
/// ```
/// let folder = tempfile::tempdir().unwrap();
/// let path = folder.path().join("workshop.toml");
/// std::fs::write(&path, "sheet = '600x400'\njobs = 2").unwrap();
/// assert_eq!(snugnest::project::WorkshopSettings::read(&path)?.jobs, Some(2));
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WorkshopSettings {
    /// What every job starts from.
    pub order: Order,
    /// Folders of standard parts that jobs may name.
    pub libraries: Vec<PathBuf>,
    /// How long a file or folder must stay unchanged before it is taken.
    pub settle: Duration,
    /// How many jobs run at once.
    pub jobs: Option<usize>,
}

impl WorkshopSettings {
    /// The most that `settle` may be, in seconds.
    pub const LONGEST_SETTLE: f64 = 86_400.0;

    /// Reads the file, and refuses any fault in it.
    pub fn read(path: &Path) -> Result<Self> {
        let (mut libraries, mut settle, mut jobs) = (Vec::new(), Duration::from_secs(3), None);
        let mut order = Order {
            counts_in_names: true,
            ..Order::default()
        };
        read_layer(
            &mut order,
            path,
            &PathResolver::default(),
            &WORKSHOP_KEYS,
            |reader, field| {
                match field.key {
                    "settle" => settle = Duration::from_secs_f64(field.number(Self::LONGEST_SETTLE)?),
                    "jobs" => jobs = Some(field.count(1)? as usize),
                    _ => {
                        libraries = field
                            .texts()?
                            .iter()
                            .map(|name| reader.library(field, name))
                            .collect::<Result<_>>()?
                    }
                }
                Ok(())
            },
        )?;
        order
            .outputs()
            .iter()
            .try_for_each(|output| output.file_name("job").map(drop))?;
        Ok(Self {
            order,
            libraries,
            settle,
            jobs,
        })
    }
}

pub fn read(order: &mut Order, path: &Path, resolver: &PathResolver) -> Result<()> {
    read_layer(order, path, resolver, &JOB_KEYS, |reader, field| match field.key {
        "input" => field.texts()?.iter().try_for_each(|text| reader.input(field, text)),
        _ => reader
            .source
            .tables(field)?
            .into_iter()
            .try_for_each(|(origin, fields)| reader.part(origin, &fields)),
    })
}

/// Reads the keys that both kinds of file have, and hands `own_keys` to `read_own`.
fn read_layer(
    order: &mut Order,
    path: &Path,
    resolver: &PathResolver,
    own_keys: &[&str],
    mut read_own: impl FnMut(&mut Reader, &Field) -> Result<()>,
) -> Result<()> {
    let text = match text::read(path)? {
        Text::Unicode(text) => text,
        Text::Legacy(bytes) => {
            order.warnings.push(format!(
                "{}: not in UTF-8, so it is read as Windows-1252",
                path.display()
            ));
            text::decode(&bytes, encoding_rs::WINDOWS_1252)
        }
    };
    let source = Source::new(path, &text);
    let table = source.parse()?;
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
    order.layers.push(layer);
    Ok(())
}

struct Reader<'a> {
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
            "roll" => {
                let width = field.text()?;
                Job::default()
                    .add_roll(&width)
                    .map_err(|error| field.origin.blame(error))?;
                section.stock.push(StockLine::new(Shape::Roll(width), &field.origin));
            }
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
        let neither = || {
            field.error(&format!(
                "'{text}' is neither a size such as 1220x610 nor a .dxf or .svg file"
            ))
        };
        if shape.contains(['/', '\\', ':']) {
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

    fn stock(&mut self, origin: Origin, fields: &[Field]) -> Result<StockLine> {
        let (mut shapes, mut name, mut count, mut cost) = (Vec::new(), None, None, None);
        for field in fields {
            match field.key {
                "size" | "file" => shapes.push(self.sheet(field, &field.text()?)?),
                "name" => name = Some(field.text()?),
                "count" => count = Some(field.count(0)?),
                "cost" => cost = Some(field.number(1e8)?),
                "sheet" | "drawing" => return Err(field.error("in [[stock]], write 'size' or, for a drawing, 'file'")),
                _ => return Err(misplaced(field, "stock", &STOCK_KEYS)),
            }
        }
        match <[Shape; 1]>::try_from(shapes) {
            Ok([shape]) => Ok(StockLine {
                shape,
                name,
                count,
                cost,
                origin,
            }),
            Err(_) => Err(origin.error("this stock needs either size = \"WxH\" or file = \"DRAWING\"")),
        }
    }

    fn part(&mut self, origin: Origin, fields: &[Field]) -> Result<()> {
        let (mut line, mut quantity) = (
            PartLine {
                origin,
                ..PartLine::default()
            },
            None,
        );
        // The tolerance also governs the check and the export, so it is the whole job's.
        let reading = || Settings::for_reading().filter(|setting| setting.name != "tolerance");
        for field in fields {
            match field.key {
                "file" => line.path = self.find(field, &field.text()?)?,
                "quantity" => quantity = Some(field.count(0)?),
                "material" => line.material = Some(field.text()?),
                key if part_options().any(|name| name == key) => {
                    line.options.push(Entry::new(key, field.setting()?, &field.origin))
                }
                key => match reading().find(|setting| setting.name == key) {
                    Some(setting) => line.reading.push(self.setting(field, setting)?),
                    None => {
                        let known = reading()
                            .map(|setting| setting.name)
                            .chain(PART_KEYS)
                            .chain(part_options());
                        return Err(misplaced(field, "part", &known.collect::<Vec<_>>()));
                    }
                },
            }
        }
        if line.path.as_os_str().is_empty() || matches!(FileKind::of(&line.path), FileKind::JobFile | FileKind::CutList)
        {
            return Err(line
                .origin
                .error("this part needs a drawing: file = \"NAME.dxf\"; a cut list goes in 'input'"));
        }
        self.order.add_part(line, quantity)
    }

    fn input(&mut self, field: &Field, text: &str) -> Result<()> {
        let (name, quantity) = split_quantity(text).map_err(|cause| field.error(&cause.to_string()))?;
        let path = self.find(field, name)?;
        match FileKind::of(&path) {
            FileKind::JobFile => Err(field.error("a job file cannot include another; list drawings and cut lists")),
            FileKind::CutList => self.order.add_file(&path, quantity, self.resolver),
            _ => self.order.add_part(
                PartLine {
                    path,
                    origin: field.origin.clone(),
                    ..PartLine::default()
                },
                quantity,
            ),
        }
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

    fn library(&self, field: &Field, name: &str) -> Result<PathBuf> {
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

fn part_options() -> impl Iterator<Item = &'static str> {
    Part::options().map(|option| option.name)
}

fn setting_names() -> impl Iterator<Item = &'static str> {
    settings().map(|setting| setting.name)
}

/// In TOML every key after `[[part]]` belongs to that part, which surprises people.
fn misplaced(field: &Field, table: &str, known: &[&str]) -> Error {
    let mut general = setting_names()
        .chain(SECTION_KEYS)
        .chain(FILE_KEYS)
        .chain(JOB_KEYS)
        .chain(WORKSHOP_KEYS);
    match field.key {
        "material" => field.error("write a material's stock under [[material.NAME.stock]]"),
        key if general.any(|name| name == key) => field.error(&format!(
            "this is not a key of [[{table}]]; move it above the first [table]"
        )),
        _ => field.unknown(known.iter().copied()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_setting_hides_behind_a_key_of_the_file() {
        let general = [&SECTION_KEYS[..], &FILE_KEYS, &JOB_KEYS, &WORKSHOP_KEYS].concat();
        assert_eq!(setting_names().find(|name| general.contains(name)), None);
        let of_parts: Vec<&str> = part_options().chain(PART_KEYS).collect();
        assert_eq!(
            Settings::for_reading()
                .map(|setting| setting.name)
                .find(|name| of_parts.contains(name)),
            None
        );
    }
}
