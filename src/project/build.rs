//! From an order to one job per material.

use std::path::{Path, PathBuf};

use super::order::{Entry, Order, PartLine, Section, Shape, StockLine, same_material};
use crate::api::files::suffixed;
use crate::model::words::suggestion;
use crate::{Control, Error, Job, Nest, Result, Settings};

/// The parts of one material, on their stock.
///
/// ```
/// use snugnest::project::{Order, PathResolver};
///
/// let mut order = Order::default();
/// order.add_file("samples/job.toml".as_ref(), None, &PathResolver::default())?;
/// for material_job in order.build()? {
///     assert!(!material_job.job().stock().is_empty());
/// }
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MaterialJob {
    material: Option<String>,
    job: Job,
    /// Tells this job's files from the others', where there are others.
    suffix: Option<String>,
}

impl MaterialJob {
    /// `None` for parts that name no material.
    pub fn material(&self) -> Option<&str> {
        self.material.as_deref()
    }

    /// Its parts, stock and settings.
    pub fn job(&self) -> &Job {
        &self.job
    }

    /// The job, for changing it before it is nested.
    pub fn job_mut(&mut self) -> &mut Job {
        &mut self.job
    }

    /// What goes before a line about this job: the material and a colon, or nothing.
    pub fn label(&self) -> String {
        self.material
            .as_ref()
            .map(|material| format!("{material}: "))
            .unwrap_or_default()
    }

    /// As [`Job::nest`], with the material named in an error.
    pub fn nest(&self, control: Control) -> Result<Nest> {
        self.job.nest(control).map_err(|error| match &self.material {
            Some(material) => error.about(material),
            None => error,
        })
    }

    /// `nest.dxf`, or `nest-plywood.dxf` among several materials.
    pub fn output(&self, path: &Path) -> PathBuf {
        self.suffix
            .as_ref()
            .map_or_else(|| path.to_owned(), |suffix| suffixed(path, suffix))
    }
}

impl Order {
    /// Reads the drawings. Materials come in the order of their first parts.
    pub fn build(&mut self) -> Result<Vec<MaterialJob>> {
        let mut groups: Vec<(Option<String>, Vec<&PartLine>)> = Vec::new();
        for part in self.parts.iter().filter(|part| part.quantity > 0) {
            let material = self.material_of(part)?;
            let is_same = |other: &Option<String>| match (other, &material) {
                (Some(other), Some(material)) => same_material(other, material),
                _ => *other == material,
            };
            match groups.iter_mut().find(|(other, _)| is_same(other)) {
                Some((_, parts)) => parts.push(part),
                None => groups.push((material, vec![part])),
            }
        }
        if groups.is_empty() {
            let file = self
                .files
                .last()
                .map(|file| format!("{}: ", file.display()))
                .unwrap_or_default();
            return Err(Error::input(format!(
                "{file}there are no parts to nest; give a drawing with a quantity of 1 or more"
            )));
        }
        let mut material_jobs: Vec<MaterialJob> = Vec::new();
        let mut on_general_stock = Vec::new();
        for (material, parts) in &groups {
            let sections = self.sections(material.as_deref());
            let stocked = sections.iter().rfind(|section| !section.stock.is_empty());
            if self
                .layers
                .iter()
                .any(|layer| stocked.is_some_and(|&section| std::ptr::eq(section, &layer.general)))
            {
                on_general_stock.push(material.as_deref().unwrap_or("(none)"));
            }
            let entries = in_force(&sections);
            let mut job = Job::new(settings(&entries)?);
            if groups.len() > 1 {
                // The time is that of the whole order.
                let share = job.settings().time() / groups.len() as f64;
                if job.settings().is_time_given() || job.settings().iterations().is_none() {
                    job.settings_mut().set_time(share)?;
                }
            }
            stocked
                .iter()
                .flat_map(|section| &section.stock)
                .try_for_each(|line| add_stock(&mut job, line))?;
            parts.iter().try_for_each(|line| add_parts(&mut job, line, &entries))?;
            for file in &self.files {
                job.protect(file);
            }
            let suffix = (groups.len() > 1).then(|| suffix(material.as_deref(), &material_jobs));
            material_jobs.push(MaterialJob {
                material: material.clone(),
                job,
                suffix,
            });
        }
        if on_general_stock.len() > 1 {
            let materials = on_general_stock.join("', '");
            self.warnings.push(format!(
                "the materials '{materials}' are given the same stock, so each is nested on its own full supply of it"
            ));
        }
        // One job carries them, so that each is told once.
        for warning in self.warnings.drain(..) {
            material_jobs[0].job.add_order_warning(warning);
        }
        Ok(material_jobs)
    }

    /// Once any material is described, a name that is not must be a slip, and would waste a sheet.
    fn material_of(&self, part: &PartLine) -> Result<Option<String>> {
        let general = || self.layers.iter().rev().find_map(|layer| layer.material.clone());
        let own = part.material.clone().map(|name| (name, part.origin.clone()));
        let Some((name, origin)) = own.or_else(general) else {
            return Ok(None);
        };
        let known = || {
            self.layers
                .iter()
                .flat_map(|layer| &layer.materials)
                .map(|(name, _)| name.as_str())
        };
        match known().find(|known| same_material(known, &name)) {
            Some(known) => Ok(Some(known.to_owned())),
            None if known().next().is_none() => Ok(Some(name)),
            None => Err(origin.error(format_args!(
                "the material '{name}' has no [material.NAME] table{}",
                suggestion(&name, known())
            ))),
        }
    }

    /// All that applies to a material, the strongest last.
    fn sections(&self, material: Option<&str>) -> Vec<&Section> {
        let mut sections = Vec::new();
        for layer in &self.layers {
            let own = layer
                .materials
                .iter()
                .find(|(name, _)| material.is_some_and(|other| same_material(name, other)));
            sections.push(&layer.general);
            sections.extend(own.map(|(_, section)| section));
        }
        sections
    }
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
        Shape::Roll(width) => return job.add_roll(width).map_err(blame),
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

fn add_parts(job: &mut Job, line: &PartLine, entries: &[&Entry]) -> Result<()> {
    let (first, general) = (job.parts().len(), job.settings().clone());
    if !line.reading.is_empty() {
        let kept = entries
            .iter()
            .copied()
            .filter(|entry| line.reading.iter().all(|own| own.name != entry.name));
        *job.settings_mut() = settings(&kept.chain(&line.reading).collect::<Vec<_>>())?;
    }
    job.add_file(&line.path, line.quantity)
        .map_err(|error| line.origin.blame(error))?;
    *job.settings_mut() = general;
    for part in &mut job.parts_mut()[first..] {
        for Entry { name, values, origin } in &line.options {
            part.set(name, &values[0]).map_err(|error| origin.blame(error))?;
        }
    }
    Ok(())
}

/// Safe in any file name, distinct in any case, and without the `-` that comes before a sheet's number.
fn suffix(material: Option<&str>, earlier: &[MaterialJob]) -> String {
    let words = material
        .unwrap_or_default()
        .split(|mark: char| !mark.is_alphanumeric())
        .filter(|word| !word.is_empty());
    let mut base = words.collect::<Vec<_>>().join("_").to_lowercase();
    base.truncate(base.floor_char_boundary(40));
    let base = if base.is_empty() { "other".to_owned() } else { base };
    let mut names = [base.clone()]
        .into_iter()
        .chain((2..).map(|number| format!("{base}_{number}")));
    names
        .find(|name| {
            earlier
                .iter()
                .all(|material_job| material_job.suffix.as_ref() != Some(name))
        })
        .unwrap_or_default()
}
