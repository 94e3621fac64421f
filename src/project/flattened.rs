//! An order as one job file, for a program that lets people edit it.

use std::path::Path;

use toml::{Table, Value};

use super::Order;
use super::build::in_force;
use super::layer::{Entry, Section, Shape, StockLine};
use super::names::split_quantity;
use super::order::{PartLine, PartShape};
use crate::{Error, Settings};

impl Order {
    /// Whether any part is asked for, even by a faulty row. An order of settings alone cannot be [built](Self::build).
    pub fn has_parts(&self) -> bool {
        self.parts.iter().any(|line| line.quantity > 0) || !self.faults.is_empty()
    }
    /// One job file that [builds](Self::build) the same jobs, and names no output. Build the order first: rows with faults
    /// are not in it.
    ///
    /// Every row of a cut list and drawing of a folder is a `[[part]]` with its material in full, every kind of stock is a
    /// `[[stock]]`, and every value is text or a list of texts. `name_of` gives the name to write for each file.
    ///
    /// ```
    /// use snugnest::project::{Order, PathResolver};
    ///
    /// let mut order = Order::default();
    /// order.add_file("samples/cut-list.csv".as_ref(), Some(2), &PathResolver::default())?;
    /// let text = order.to_job_file(|path| Ok::<_, snugnest::Error>(path.display().to_string()))?;
    /// assert!(text.contains("[[part]]") && text.contains("quantity = \"24\""));
    /// # Ok::<(), snugnest::Error>(())
    /// ```
    pub fn to_job_file<E: From<Error>>(
        &self,
        mut name_of: impl FnMut(&Path) -> Result<String, E>,
    ) -> Result<String, E> {
        let general: Vec<&Section> = self.layers.iter().map(|layer| &layer.general).collect();
        let mut file = section_table(&general, &mut name_of)?;
        let (mut parts, mut materials) = (Vec::new(), Table::new());
        // Materials that no part has yet are kept for those that will.
        for (name, section) in self.layers.iter().flat_map(|layer| &layer.materials) {
            materials.insert(name.clone(), section_table(&[section], &mut name_of)?.into());
        }
        let mut spellings: Vec<String> = Vec::new();
        for (index, line) in self.parts.iter().enumerate() {
            if line.is_found && line.quantity == 0 {
                continue;
            }
            let mut table = part_table(line, &mut name_of)?;
            let group = match self.group_of(line, index) {
                Ok(group) => Some(group),
                Err(_) if line.quantity == 0 => None,
                Err(error) => return Err(error.into()),
            };
            if let Some(group) = group
                && let Some(name) = &group.material
            {
                // The first spelling of a material stands for all.
                let known = spellings
                    .iter()
                    .find(|known| super::material::same_material(known, name));
                table.insert("material".to_owned(), known.unwrap_or(name).as_str().into());
                if known.is_none() {
                    spellings.push(name.clone());
                    let mut own = section_table(&self.sections(&group), &mut name_of)?;
                    own.retain(|key, value| file.get(key) != Some(value));
                    materials.insert(name.clone(), own.into());
                }
            }
            parts.push(table);
        }
        if !materials.is_empty() {
            file.insert("material".to_owned(), materials.into());
        }
        if !parts.is_empty() {
            file.insert("part".to_owned(), parts.into());
        }
        Ok(file.to_string())
    }
}

/// What is in force among some sections, the strongest last.
fn section_table<E>(sections: &[&Section], name_of: &mut impl FnMut(&Path) -> Result<String, E>) -> Result<Table, E> {
    let mut table = entries_table(in_force(sections));
    if let Some(Value::String(machine)) = table.get_mut("machine")
        && Settings::machine_profile(machine).is_none()
    {
        *machine = name_of(machine.as_ref())?;
    }
    let mut stock = Vec::new();
    if let Some(stocked) = sections.iter().rfind(|section| !section.stock.is_empty()) {
        for line in &stocked.stock {
            stock.push(stock_table(line, name_of)?);
        }
        table.insert("stock".to_owned(), stock.into());
    }
    Ok(table)
}

fn stock_table<E>(line: &StockLine, name_of: &mut impl FnMut(&Path) -> Result<String, E>) -> Result<Table, E> {
    let mut count = line.count;
    let (key, shape) = match &line.shape {
        Shape::Roll(width) => ("roll", width.clone()),
        Shape::Sheet { text, .. } => {
            let (size, counted) = split_quantity(text).unwrap_or((text, None));
            count = count.or(counted);
            match line.drawing() {
                Some(path) => ("file", name_of(&path)?),
                None => ("size", size.to_owned()),
            }
        }
    };
    let values = [
        (key, Some(shape)),
        ("name", line.name.clone()),
        ("count", count.map(|count| count.to_string())),
        ("cost", line.cost.map(|cost| cost.to_string())),
    ];
    let mut table = Table::new();
    for (key, value) in values {
        if let Some(value) = value {
            table.insert(key.to_owned(), value.into());
        }
    }
    Ok(table)
}

fn part_table<E>(line: &PartLine, name_of: &mut impl FnMut(&Path) -> Result<String, E>) -> Result<Table, E> {
    let mut table = entries_table(line.reading.iter().chain(&line.options));
    // An option may stand in its place, as `fill` does.
    table.entry("quantity").or_insert(line.quantity.to_string().into());
    match &line.shape {
        PartShape::File(path) => {
            table.insert("file".to_owned(), name_of(path)?.into());
        }
        PartShape::Rectangle { length, width } => {
            table.insert("length".to_owned(), length.to_string().into());
            table.insert("width".to_owned(), width.to_string().into());
        }
    }
    if !line.each.is_empty() {
        let each = line
            .each
            .iter()
            .map(|own| (own.name.clone(), entries_table(&own.options).into()));
        table.insert("each".to_owned(), each.collect::<Table>().into());
    }
    Ok(table)
}

fn entries_table<'a>(entries: impl IntoIterator<Item = &'a Entry>) -> Table {
    let mut table = Table::new();
    for Entry { name, values, .. } in entries {
        let value = match &values[..] {
            [only] => only.as_str().into(),
            several => several.to_vec().into(),
        };
        table.insert(name.clone(), value);
    }
    table
}
