//! From an order to one job per material.

use std::path::{Path, PathBuf};

use super::layer::{Entry, Section, Shape, StockLine};
use super::material::same_material;
use super::material_job::suffix;
use super::order::{PartLine, PartShape};
use super::{Destination, MaterialJob, Order};
use crate::api::files::{folder_of, is_written_by_snugnest};
use crate::model::Decimal;
use crate::model::units::parse_positive_length;
use crate::model::words::suggestion;
use crate::{Drawing, Error, Job, Part, Result, Settings, Stock, Unit};

/// More errors than fill a screen mostly have one cause.
const MAX_ERRORS_SHOWN: usize = 50;

/// The parts that may share a sheet.
struct Group {
    material: Option<String>,
    /// The `[material.NAME]` tables that describe it, the strongest last.
    tables: Vec<String>,
    /// Indices of the order's part lines.
    lines: Vec<usize>,
}

impl Order {
    /// Reads the drawings. Materials come in the order of their first parts. An error tells every faulty row and
    /// drawing at once.
    pub fn build(&mut self) -> Result<Vec<MaterialJob>> {
        self.build_jobs().map_err(|error| self.shown_error(error))
    }

    fn build_jobs(&mut self) -> Result<Vec<MaterialJob>> {
        let mut warnings = self.warnings.clone();
        self.sift_found_files(&mut warnings)?;
        let mut faults = self.faults.clone();
        let groups = self.groups(&mut faults);
        let mut material_jobs: Vec<MaterialJob> = Vec::new();
        for group in &groups {
            let sections = self.sections(group);
            let entries = in_force(&sections);
            let mut job = Job::new(settings(&entries)?);
            // The time is that of the whole order. One that was not given must not come to limit iterations.
            if groups.len() > 1 && (job.settings().is_time_given() || job.settings().iterations().is_none()) {
                let share = job.settings().time() / groups.len() as f64;
                job.settings_mut().set_time(share)?;
            }
            for line in self.stock_of(group) {
                add_stock(&mut job, line)?;
            }
            for &index in &group.lines {
                if let Err(error) = add_parts(&mut job, &self.parts[index], &entries, &mut warnings) {
                    faults.push((index, error));
                }
            }
            for file in &self.files {
                job.protect(file);
            }
            material_jobs.push(MaterialJob {
                material: group.material.clone(),
                suffix: (groups.len() > 1).then(|| suffix(group.material.as_deref(), &material_jobs)),
                takes_offcuts: self.takes_offcuts(group),
                job,
            });
        }
        all_at_once(faults)?;
        self.warn_of_shared_stock(&groups, &mut warnings);
        self.warn_of_unit(&material_jobs, &mut warnings);
        let Some(first) = material_jobs.first_mut() else {
            let error = Error::input("there are no parts to nest; give a drawing with a quantity of 1 or more");
            return Err(match self.files.last() {
                Some(file) => error.about(file.display()),
                None => error,
            });
        };
        // One job carries them, so that each is told once.
        for (index, warning) in warnings.iter().enumerate() {
            if !warnings[..index].contains(warning) {
                first.job.add_order_warning(self.shown(warning));
            }
        }
        Ok(material_jobs)
    }

    /// What lay in a folder is neither a part nor unused if it is stock, or the result of an earlier run.
    fn sift_found_files(&mut self, warnings: &mut Vec<String>) -> Result<()> {
        if self.found.is_empty() && self.unused.is_empty() {
            return Ok(());
        }
        let destinations = self.destinations()?;
        let sections = self.layers.iter().flat_map(|layer| layer.sections());
        let stock = sections
            .flat_map(|section| &section.stock)
            .filter_map(StockLine::drawing);
        let stock: Vec<PathBuf> = stock.filter_map(|path| path.canonicalize().ok()).collect();
        let has_other_role = |path: &Path| {
            path.canonicalize().is_ok_and(|real| stock.contains(&real))
                || destinations.iter().any(|destination| is_result(path, destination))
        };
        for (path, cause) in self.unused.iter().filter(|(path, _)| !has_other_role(path)) {
            warnings.push(format!("{} is not used: {cause}", path.display()));
        }
        for line in self.parts.iter_mut().filter(|line| line.is_found) {
            let PartShape::File(path) = &line.shape else { continue };
            if has_other_role(path) {
                line.quantity = 0;
                continue;
            }
            if is_written_by_snugnest(path) {
                let remark = "snugnest wrote this; if it is an earlier nest and no part, take it out of the folder";
                warnings.push(format!("{}: {remark}", path.display()));
            }
            self.files.push(path.clone());
        }
        Ok(())
    }

    fn groups(&self, faults: &mut Vec<(usize, Error)>) -> Vec<Group> {
        let mut groups: Vec<Group> = Vec::new();
        for (index, line) in self.parts.iter().enumerate().filter(|(_, line)| line.quantity > 0) {
            let own = match self.group_of(line, index) {
                Ok(own) => own,
                Err(error) => {
                    faults.push((index, error));
                    continue;
                }
            };
            let is_same = |other: &&mut Group| match (&other.material, &own.material) {
                (Some(other), Some(own)) => same_material(other, own),
                (other, own) => other == own,
            };
            match groups.iter_mut().find(is_same) {
                Some(group) => group.lines.push(index),
                None => groups.push(own),
            }
        }
        groups
    }

    /// A group of this one line.
    fn group_of(&self, line: &PartLine, index: usize) -> Result<Group> {
        let general = self.layers.iter().rev().find_map(|layer| layer.material.as_ref());
        let (name, origin) = match (&line.material, general) {
            (Some(name), _) => (Some(name.as_str()), &line.origin),
            (None, Some((name, origin))) => (Some(name.as_str()), origin),
            (None, None) => (None, &line.origin),
        };
        let materials = self.layers.iter().flat_map(|layer| &layer.materials);
        let known: Vec<&str> = materials.map(|(name, _)| name.as_str()).collect();
        let of_any_thickness = known
            .iter()
            .copied()
            .find(|table| name.is_some_and(|name| same_material(table, name)));
        let mut tables: Vec<String> = Vec::from_iter(of_any_thickness.map(str::to_owned));
        let mut material = of_any_thickness.or(name).map(str::to_owned);
        if let Some(thickness) = &line.thickness {
            material = Some(thickness.name_of(material.as_deref()));
            let mut describing = known
                .iter()
                .filter(|table| thickness.is_described_by(table, name))
                .peekable();
            if let Some(table) = describing.peek() {
                material = Some((**table).to_owned());
            }
            tables.extend(describing.map(|table| (*table).to_owned()));
        }
        // Once any material is described, a name that is not must be a slip, and would waste a sheet.
        if let (Some(_), Some(material)) = (name, &material)
            && tables.is_empty()
            && !known.is_empty()
        {
            let hint = suggestion(material, known);
            return Err(origin.error(format_args!(
                "the material '{material}' has no [material.NAME] table{hint}"
            )));
        }
        Ok(Group {
            material,
            tables,
            lines: vec![index],
        })
    }

    /// All that applies to a material, the strongest last.
    fn sections(&self, group: &Group) -> Vec<&Section> {
        let mut sections = Vec::new();
        for layer in &self.layers {
            sections.push(&layer.general);
            for table in &group.tables {
                if let Some((_, own)) = layer.materials.iter().find(|(name, _)| same_material(name, table)) {
                    sections.push(own);
                }
            }
        }
        sections
    }

    /// That of the strongest section that has any.
    fn stock_of(&self, group: &Group) -> &[StockLine] {
        let stocked = self
            .sections(group)
            .into_iter()
            .rfind(|section| !section.stock.is_empty());
        stocked.map_or(&[], |section| &section.stock)
    }

    fn takes_offcuts(&self, group: &Group) -> bool {
        let stock = self.stock_of(group);
        let of_workshop = self.layers.iter().filter(|layer| layer.is_of_workshop);
        let is_workshops = of_workshop
            .flat_map(|layer| layer.sections())
            .any(|section| std::ptr::eq(&section.stock[..], stock));
        let is_named_sheet = group.material.is_some() && stock.iter().all(|line| line.drawing().is_none());
        let has_sheets = stock.iter().any(|line| matches!(line.shape, Shape::Sheet { .. }));
        has_sheets && (is_workshops || is_named_sheet) && !self.layers.iter().any(|layer| layer.bars_offcuts)
    }

    fn warn_of_shared_stock(&self, groups: &[Group], warnings: &mut Vec<String>) {
        for stock in groups
            .iter()
            .map(|group| self.stock_of(group))
            .filter(|stock| !stock.is_empty())
        {
            let sharing = groups.iter().filter(|other| std::ptr::eq(self.stock_of(other), stock));
            let names: Vec<&str> = sharing
                .map(|group| group.material.as_deref().unwrap_or("(none)"))
                .collect();
            if names.len() > 1 {
                let materials = names.join("', '");
                warnings.push(format!(
                    "the materials '{materials}' are given the same stock, so each is nested on its own full supply of it"
                ));
            }
        }
    }

    fn warn_of_unit(&self, material_jobs: &[MaterialJob], warnings: &mut Vec<String>) {
        let is_not_millimetres = |unit: Unit| unit != Unit::Millimetre;
        if material_jobs
            .iter()
            .any(|own| own.job.settings().unit().is_some_and(is_not_millimetres))
        {
            for list in &self.lists_without_unit {
                let remark = "its lengths are mm, since the setting 'unit' is for drawings; add a column 'unit'";
                warnings.push(format!("{}: {remark}", list.display()));
            }
        }
    }
}

/// Whether snugnest wrote `path` for this destination, as a sheet, a remnant or the file of one material.
fn is_result(path: &Path, destination: &Destination) -> bool {
    let (stem, own_stem) = (destination.path().file_stem(), path.file_stem());
    let (stem, own_stem) = (
        stem.unwrap_or_default().to_string_lossy(),
        own_stem.unwrap_or_default().to_string_lossy(),
    );
    own_stem
        .strip_prefix(&*stem)
        .is_some_and(|suffix| suffix.is_empty() || suffix.starts_with('-'))
        && path.extension() == destination.path().extension()
        && folder_of(path).canonicalize().ok() == folder_of(destination.path()).canonicalize().ok()
        && is_written_by_snugnest(path)
}

/// One error of all the faults, in the order of their lines.
fn all_at_once(mut faults: Vec<(usize, Error)>) -> Result<()> {
    faults.sort_by_key(|(line, _)| *line);
    faults.dedup_by_key(|(_, error)| error.to_string());
    if faults.len() < 2 {
        return faults.pop().map_or(Ok(()), |(_, error)| Err(error));
    }
    let mut message = format!("there are {} errors:", faults.len());
    for (_, error) in faults.iter().take(MAX_ERRORS_SHOWN) {
        message += &format!("\n  {error}");
    }
    if faults.len() > MAX_ERRORS_SHOWN {
        message += &format!("\n  and {} more", faults.len() - MAX_ERRORS_SHOWN);
    }
    Err(faults.swap_remove(0).1.reworded(message))
}

/// A later section's entry replaces an earlier one of its name, and its `time` also lifts earlier `iterations`.
fn in_force<'a>(sections: &[&'a Section]) -> Vec<&'a Entry> {
    let mut kept: Vec<&Entry> = Vec::new();
    for section in sections {
        kept.retain(|entry| !(section.has(&entry.name) || entry.name == "iterations" && section.has("time")));
        kept.extend(&section.settings);
    }
    kept
}

fn settings(entries: &[&Entry]) -> Result<Settings> {
    let mut settings = Settings::default();
    for Entry { name, values, origin } in entries {
        values
            .iter()
            .try_for_each(|value| settings.set(name, value))
            .map_err(|error| origin.blame(error))?;
    }
    Ok(settings)
}

fn add_stock(job: &mut Job, line: &StockLine) -> Result<()> {
    let blame = |error| line.origin.blame(error);
    let mut stock = match &line.shape {
        Shape::Roll(width) => {
            let width = parse_positive_length(width).map_err(|cause| blame(Error::setting(cause).about("--roll")))?;
            Stock::roll(width)?
        }
        Shape::Sheet { text, folder } => job.read_sheet(text, folder).map_err(blame)?,
    };
    if let Some(name) = &line.name {
        stock = stock.with_name(name);
    }
    if let Some(cost) = line.cost {
        stock = stock.with_cost(cost).map_err(blame)?;
    }
    match line.count {
        Some(0) => {}
        Some(count) => job.add_stock(stock.with_count(Some(count))),
        None => job.add_stock(stock),
    }
    Ok(())
}

fn add_parts(job: &mut Job, line: &PartLine, entries: &[&Entry], warnings: &mut Vec<String>) -> Result<()> {
    let first = job.parts().len();
    match line.shape {
        PartShape::File(ref path) => {
            add_drawing(job, line, path, entries)?;
            if line.shares_unit && is_rescaled(job, path, first) {
                let remark =
                    "the column 'unit' changes the size of this drawing; empty the cell to keep the drawing's own";
                warnings.push(line.origin.remark(remark));
            }
        }
        PartShape::Rectangle { length, width } => {
            let name = format!("{}x{}", Decimal(length, 3), Decimal(width, 3));
            let corners = [
                [0.0, 0.0, 0.0],
                [length, 0.0, 0.0],
                [length, width, 0.0],
                [0.0, width, 0.0],
            ];
            let mut part = Part::from_vertices(&name, &corners, &[]).map_err(|error| line.origin.blame(error))?;
            part.set_quantity(line.quantity);
            job.add_part(part);
        }
    }
    for part in &mut job.parts_mut()[first..] {
        for Entry { name, values, origin } in &line.options {
            part.set(name, &values[0]).map_err(|error| origin.blame(error))?;
        }
    }
    Ok(())
}

/// Reads it with the line's own settings in place of the job's.
fn add_drawing(job: &mut Job, line: &PartLine, path: &Path, entries: &[&Entry]) -> Result<()> {
    let general = job.settings().clone();
    if !line.reading.is_empty() {
        let mut entries = entries.to_vec();
        entries.retain(|entry| line.reading.iter().all(|own| own.name != entry.name));
        entries.extend(&line.reading);
        *job.settings_mut() = settings(&entries)?;
    }
    let added = job.add_file(path, line.quantity);
    *job.settings_mut() = general;
    added.map_err(|error| line.origin.blame(error))
}

/// Whether the job's parts from `first` on have another size than the job's own settings would give this drawing.
fn is_rescaled(job: &Job, path: &Path, first: usize) -> bool {
    /// Far less than any two units differ by.
    const SAME_AREA: f64 = 0.01;
    let area = |parts: &[Part]| parts.iter().map(Part::area).sum::<f64>();
    Drawing::open(path, job.settings())
        .is_ok_and(|own| (area(own.parts()) / area(&job.parts()[first..]) - 1.0).abs() > SAME_AREA)
}
