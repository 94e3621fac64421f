//! Changes to the document. Values are judged by the library when it reads the changed job file.

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use snugnest::{Part, Settings, Stock};

use super::document::{Document, MACHINE, MATERIAL, Options, PartLine, Source, StockLine, StockShape, all_settings};
use super::reading::length_of;
use super::session::Session;

/// The settings that say what is done with some lines. One selector is in only one of them.
const OPERATIONS: [&str; 4] = ["cut", "mark", "ignore", "perforate"];

/// For new stock and rectangles, in mm: a laser's bed, a roll of cloth and a shelf.
const NEW_SHEET: StockShape = StockShape::Sheet {
    length: 600.0,
    width: 400.0,
};
const NEW_ROLL: StockShape = StockShape::Roll { width: 1500.0 };
const NEW_RECTANGLE: Source = Source::Rectangle {
    length: 300.0,
    width: 200.0,
};

/// No values, or an empty one, return an option to its default.
#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Edit {
    Rename {
        name: String,
    },
    Setting {
        material: Option<String>,
        name: String,
        values: Vec<String>,
    },
    /// Of a line, or of one of its parts.
    Option {
        line: u64,
        part: Option<String>,
        name: String,
        values: Vec<String>,
    },
    /// One of a doubt's choices, or any other arguments for reading a drawing.
    Answer {
        line: u64,
        arguments: Vec<String>,
    },
    AddRectangle,
    RemoveLine {
        line: u64,
    },
    AddStock {
        material: Option<String>,
        roll: bool,
    },
    Stock {
        stock: u64,
        name: String,
        value: String,
    },
    RemoveStock {
        stock: u64,
    },
}

pub fn apply(session: &mut Session, edit: Edit) -> Result<()> {
    let mut document = session.document();
    let is_of_stock = matches!(
        edit,
        Edit::AddStock { .. } | Edit::Stock { .. } | Edit::RemoveStock { .. }
    );
    let general_stock = |document: &Document| serde_json::json!(document.stock_for(None));
    let stock_before = general_stock(&document);
    let mut remembered = None;
    match edit {
        Edit::Rename { name } => name.trim().clone_into(&mut document.name),
        Edit::Setting {
            material,
            name,
            mut values,
        } => {
            ensure!(
                all_settings().any(|setting| setting.name == name),
                "there is no setting '{name}'"
            );
            let chosen = values.clone();
            if name == MACHINE
                && let Some(machine) = values.first_mut()
            {
                *machine = session.preferences.machine_in_job(machine, &session.folder)?;
            }
            match material {
                Some(material) => set(document.materials.entry(material).or_default(), &name, values),
                None => {
                    set(&mut document.settings, &name, values);
                    remembered = Some((name, chosen));
                }
            }
        }
        Edit::Option {
            line,
            part,
            name,
            values,
        } => set_option(document.line_mut(line)?, part, &name, values)?,
        Edit::Answer { line, arguments } => answer(&mut document, line, &arguments)?,
        Edit::AddRectangle => document.lines.push(PartLine::new(NEW_RECTANGLE)),
        Edit::RemoveLine { line } => document.lines.retain(|other| other.id != line),
        Edit::AddStock { material, roll } => {
            document.add_stock(StockLine::new(if roll { NEW_ROLL } else { NEW_SHEET }, material));
        }
        Edit::Stock { stock, name, value } => set_stock(document.stock_mut(stock)?, &name, value.trim())?,
        Edit::RemoveStock { stock } => document.stock.retain(|other| other.id != stock),
    }
    let has_other_stock = is_of_stock && general_stock(&document) != stock_before;
    session.commit(document.clone())?;
    if let Some((name, values)) = remembered {
        session.preferences.remember_setting(&name, values);
    }
    if has_other_stock {
        session.preferences.remember_stock(&document);
    }
    Ok(())
}

pub fn set(options: &mut Options, name: &str, values: Vec<String>) {
    let trimmed = values.iter().map(|value| value.trim().to_owned());
    let values: Vec<String> = trimmed.filter(|value| !value.is_empty()).collect();
    if values.is_empty() {
        options.remove(name);
    } else {
        options.insert(name.to_owned(), values);
    }
}

fn set_option(line: &mut PartLine, part: Option<String>, name: &str, values: Vec<String>) -> Result<()> {
    if let Source::Rectangle { length, width } = &mut line.source
        && let "length" | "width" = name
    {
        let side = if name == "length" { length } else { width };
        *side = length_of(values.first().map_or("", String::as_str))?;
        return Ok(());
    }
    let is_of_reading = part.is_none() && Settings::for_reading().any(|setting| setting.name == name);
    let is_of_parts = Part::options().any(|option| option.name == name);
    ensure!(
        is_of_reading || is_of_parts || name == MATERIAL,
        "there is no option '{name}'"
    );
    match part {
        Some(part) => set(line.parts.entry(part).or_default(), name, values),
        None => set(&mut line.options, name, values),
    }
    Ok(())
}

fn answer(document: &mut Document, id: u64, arguments: &[String]) -> Result<()> {
    let line = document.line_mut(id)?.clone();
    // A line's list replaces the job's whole, so it starts as a copy of that.
    let before = document.reading_options(line.material(), &line.options);
    let mut options = before.clone();
    let mut arguments = arguments.iter();
    while let Some(argument) = arguments.next() {
        let flag = argument.trim_start_matches("--");
        let (name, joined) = flag
            .split_once('=')
            .map_or((flag, None), |(name, value)| (name, Some(value)));
        let setting = Settings::for_reading().find(|setting| setting.name == name);
        let setting = setting.with_context(|| format!("'{name}' is no way of reading a drawing"))?;
        let value = match (joined, setting.value_name) {
            (Some(value), _) => value,
            (None, None) => "true",
            (None, Some(_)) => arguments.next().with_context(|| format!("'{name}' needs a value"))?,
        };
        for (other, values) in &mut options {
            if OPERATIONS.contains(&name) && OPERATIONS.contains(&other.as_str()) {
                values.retain(|selector| selector != value);
            }
        }
        let values = options.entry(name.to_owned()).or_default();
        if !setting.repeats {
            values.clear();
        }
        values.push(value.to_owned());
    }
    for (name, values) in options {
        if before.get(&name) != Some(&values) {
            set(&mut document.line_mut(id)?.options, &name, values);
        }
    }
    Ok(())
}

fn set_stock(line: &mut StockLine, name: &str, value: &str) -> Result<()> {
    // The library reads a count or a cost on behalf of any stock.
    let mut sample = Stock::sheet(1.0, 1.0)?;
    match (name, &mut line.shape) {
        ("length", StockShape::Sheet { length, .. }) => *length = length_of(value)?,
        ("width", StockShape::Sheet { width, .. } | StockShape::Roll { width }) => *width = length_of(value)?,
        ("count" | "cost", _) => {
            if !value.is_empty() {
                sample.set(name, value)?;
            }
            if name == "count" {
                line.count = sample.count();
            } else {
                line.cost = sample.cost();
            }
        }
        _ => bail!("this stock has no '{name}'"),
    }
    Ok(())
}
