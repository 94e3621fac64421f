//! A document as a job file, and back from the plain job file that `Order::to_job_file` writes.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result};
use snugnest::{Job, Part};
use toml::{Table, Value};

use super::document::{Document, MATERIAL, Options, PartLine, QUANTITY, Source, StockLine, StockShape, value_of};
use super::reading::length_of;

/// The parts of one line that are of one material. It is one `[[part]]`.
pub struct Entry<'a> {
    pub line: &'a PartLine,
    pub parts: &'a [Part],
    pub material: Option<&'a str>,
}

impl<'a> Entry<'a> {
    /// One for each material among a line's parts.
    pub fn all_of(line: &'a PartLine, parts: &'a [Part]) -> Vec<Self> {
        let mut entries: Vec<Self> = Vec::new();
        for part in parts {
            let material = line.material_of(part.name());
            if entries.iter().all(|entry| entry.material != material) {
                entries.push(Self { line, parts, material });
            }
        }
        if entries.is_empty() {
            entries.push(Self {
                line,
                parts,
                material: line.material(),
            });
        }
        entries
    }

    /// Whether any copy is wanted.
    pub fn is_wanted(&self) -> bool {
        let is_none = |options: &Options| value_of(options, QUANTITY).is_some_and(|text| text.parse() == Ok(0));
        !is_none(&self.line.options) && self.parts.iter().any(|part| !is_none(&self.options_of(part)))
    }

    fn options_of(&self, part: &Part) -> Options {
        if self.line.material_of(part.name()) != self.material {
            return Options::from([(QUANTITY.to_owned(), vec!["0".to_owned()])]);
        }
        let mut options = self.line.parts.get(part.name()).cloned().unwrap_or_default();
        options.remove(MATERIAL);
        options
    }

    fn table(&self) -> Table {
        let mut table = table_of(&self.line.options);
        match &self.line.source {
            Source::File { file } => insert(&mut table, "file", file.as_str()),
            Source::Rectangle { length, width } => {
                insert(&mut table, "length", *length);
                insert(&mut table, "width", *width);
            }
        }
        if let Some(material) = self.material {
            insert(&mut table, MATERIAL, material);
        }
        // Where a ZIP gives none, a name such as `lid_x3` would.
        table.entry(QUANTITY).or_insert(1.into());
        if !self.is_wanted() {
            insert(&mut table, QUANTITY, 0);
        }
        let mut each = Table::new();
        for part in self.parts {
            let options = self.options_of(part);
            if !options.is_empty() {
                insert(&mut each, part.name(), table_of(&options));
            }
        }
        if !each.is_empty() {
            insert(&mut table, "each", each);
        }
        table
    }
}

pub fn write(document: &Document, entries: &[Entry]) -> String {
    let mut file = section(document, None, &document.settings);
    insert(&mut file, "version", 1);
    let mut materials = Table::new();
    for name in document.material_names() {
        let settings = document.materials.get(name).cloned().unwrap_or_default();
        insert(&mut materials, name, section(document, Some(name), &settings));
    }
    if !materials.is_empty() {
        insert(&mut file, MATERIAL, materials);
    }
    if !entries.is_empty() {
        insert(&mut file, "part", entries.iter().map(Entry::table).collect::<Vec<_>>());
    }
    file.to_string()
}

fn section(document: &Document, material: Option<&str>, settings: &Options) -> Table {
    let mut table = table_of(settings);
    let own_stock = document
        .stock
        .iter()
        .filter(|stock| stock.material.as_deref() == material);
    let stock: Vec<Table> = own_stock.map(stock_table).collect();
    if !stock.is_empty() {
        insert(&mut table, "stock", stock);
    }
    table
}

fn stock_table(stock: &StockLine) -> Table {
    let mut table = Table::new();
    match &stock.shape {
        StockShape::Sheet { length, width } => insert(&mut table, "size", format!("{length}x{width}")),
        StockShape::Roll { width } => insert(&mut table, "roll", *width),
        StockShape::Drawn { file } => insert(&mut table, "file", file.as_str()),
    }
    if let Some(name) = &stock.name {
        insert(&mut table, "name", name.as_str());
    }
    if let Some(count) = stock.count {
        insert(&mut table, "count", count);
    }
    if let Some(cost) = stock.cost {
        insert(&mut table, "cost", cost);
    }
    table
}

fn insert(table: &mut Table, key: &str, value: impl Into<Value>) {
    table.insert(key.to_owned(), value.into());
}

fn table_of(options: &Options) -> Table {
    let mut table = Table::new();
    for (name, values) in options {
        match &values[..] {
            [only] => insert(&mut table, name, typed(only)),
            several => insert(&mut table, name, several.to_vec()),
        }
    }
    table
}

/// Without quotes where that reads back as the same text, since people read saved job files too.
fn typed(text: &str) -> Value {
    if let Ok(switch) = text.parse::<bool>() {
        return switch.into();
    }
    match text.parse::<i64>() {
        Ok(number) if number.to_string() == text => number.into(),
        _ => text.into(),
    }
}

pub fn read(text: &str) -> Result<Document> {
    let mut file: Table = text.parse()?;
    let mut document = Document::default();
    file.remove("version");
    for table in tables(file.remove("part")) {
        document.lines.push(part_line(table)?);
    }
    for (name, mut table) in named_tables(file.remove(MATERIAL)) {
        read_stock(&mut document, &mut table, Some(&name))?;
        document.materials.insert(name, options_of(table));
    }
    read_stock(&mut document, &mut file, None)?;
    document.settings = options_of(file);
    Ok(document)
}

fn part_line(mut table: Table) -> Result<PartLine> {
    let source = match take(&mut table, "file") {
        Some(file) => Source::File { file },
        None => {
            let mut side = |key| length_of(&take(&mut table, key).context("a part has neither a drawing nor a size")?);
            Source::Rectangle {
                length: side("length")?,
                width: side("width")?,
            }
        }
    };
    let mut line = PartLine::new(source);
    for (name, options) in named_tables(table.remove("each")) {
        line.parts.insert(name, options_of(options));
    }
    line.options = options_of(table);
    Ok(line)
}

fn read_stock(document: &mut Document, section: &mut Table, material: Option<&str>) -> Result<()> {
    for mut table in tables(section.remove("stock")) {
        let mut count = None;
        let shape = if let Some(file) = take(&mut table, "file") {
            StockShape::Drawn { file }
        } else if let Some(width) = take(&mut table, "roll") {
            StockShape::Roll {
                width: length_of(&width)?,
            }
        } else {
            let size = take(&mut table, "size").context("some stock has no shape")?;
            let sheet = Job::default().read_sheet(&size, Path::new(""))?;
            count = sheet.count();
            let (length, width) = sheet.size();
            StockShape::Sheet { length, width }
        };
        let mut stock = StockLine::new(shape, material.map(str::to_owned));
        stock.name = take(&mut table, "name");
        stock.count = take(&mut table, "count")
            .map(|text| text.parse())
            .transpose()?
            .or(count);
        stock.cost = take(&mut table, "cost").map(|text| text.parse()).transpose()?;
        document.stock.push(stock);
    }
    Ok(())
}

fn tables(list: Option<Value>) -> Vec<Table> {
    list.and_then(|list| list.try_into().ok()).unwrap_or_default()
}

fn named_tables(table: Option<Value>) -> BTreeMap<String, Table> {
    table.and_then(|table| table.try_into().ok()).unwrap_or_default()
}

fn take(table: &mut Table, key: &str) -> Option<String> {
    table.remove(key).map(text_of)
}

fn text_of(value: Value) -> String {
    match value {
        Value::String(text) => text,
        other => other.to_string(),
    }
}

fn options_of(table: Table) -> Options {
    let texts = |value| match value {
        Value::Array(values) => values.into_iter().map(text_of).collect(),
        only => vec![text_of(only)],
    };
    table.into_iter().map(|(name, value)| (name, texts(value))).collect()
}
