//! From an order to one job per material.

use std::path::Path;

use super::layer::{Entry, Section, Shape, StockLine};
use super::material_job::suffix;
use super::order::{PartLine, PartShape};
use super::{MaterialJob, Order, found};
use crate::model::Decimal;
use crate::model::units::parse_positive_length;
use crate::model::words::suggestion;
use crate::{Drawing, Error, Job, Part, Result, Settings, Stock, Unit};

/// More errors than fill a screen mostly have one cause.
const MAX_ERRORS_SHOWN: usize = 50;

impl Order {
    /// Reads the drawings. Materials come in the order of their first parts. An error tells every faulty row and
    /// drawing at once.
    pub fn build(&mut self) -> Result<Vec<MaterialJob>> {
        self.build_jobs().map_err(|error| self.shown_error(error))
    }

    fn build_jobs(&mut self) -> Result<Vec<MaterialJob>> {
        let mut warnings = self.warnings.clone();
        let saved_results = self.sift_found_files(&mut warnings)?;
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
                bare_size: self.stock_of(group).iter().find_map(StockLine::bare_size),
                job,
            });
        }
        all_at_once(faults)?;
        found::resume(&mut material_jobs, &saved_results, &mut warnings);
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
pub(super) fn in_force<'a>(sections: &[&'a Section]) -> Vec<&'a Entry> {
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
    set_options(&mut job.parts_mut()[first..], line)
}

/// Those of the whole line, and then those of single parts, which are known by their names as drawn.
fn set_options(parts: &mut [Part], line: &PartLine) -> Result<()> {
    let names: Vec<String> = parts.iter().map(|part| part.name().to_owned()).collect();
    if let Some(unknown) = line.each.iter().find(|single| !names.contains(&single.name)) {
        let hint = suggestion(&unknown.name, names.iter().map(String::as_str));
        return Err(unknown
            .origin
            .error(format_args!("the drawing has no part '{}'{hint}", unknown.name)));
    }
    for (part, drawn_name) in parts.iter_mut().zip(&names) {
        let single = line.each.iter().find(|single| single.name == *drawn_name);
        let own = single.map_or(&[][..], |single| &single.options);
        for Entry { name, values, origin } in line.options.iter().chain(own) {
            part.set(name, &values[0]).map_err(|error| origin.blame(error))?;
        }
        // Its own quantity stands for the number drawn, which the line's multiplies.
        if own.iter().any(|entry| entry.name == "quantity") && !part.fills() {
            part.set_quantity(part.quantity().saturating_mul(line.quantity));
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
