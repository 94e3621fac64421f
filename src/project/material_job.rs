//! The job of one material.

use std::path::Path;

use serde_json::json;

use super::Destination;
use super::material::plain_name;
use crate::model::Decimal;
use crate::{Control, Job, Nest, Result, Stock, Unplaced, WarningKind};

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
    pub(super) material: Option<String>,
    pub(super) job: Job,
    /// Tells this job's files from the others', where there are others.
    pub(super) suffix: Option<String>,
    pub(super) takes_offcuts: bool,
    /// A size of its stock that was written with no unit.
    pub(super) bare_size: Option<String>,
}

impl MaterialJob {
    /// With its thickness, if one was given. `None` for parts that name neither.
    pub fn material(&self) -> Option<&str> {
        self.material.as_deref()
    }

    /// The material in one spelling, whichever was typed. Empty for parts that name none.
    pub fn material_key(&self) -> String {
        plain_name(self.material().unwrap_or_default())
    }

    /// Whether the job may use and leave a workshop's offcuts. One on a roll may not, nor one whose job file says so, or
    /// brings drawn stock, or brings sheets of no named material.
    pub fn takes_offcuts(&self) -> bool {
        self.takes_offcuts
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
        let mut nest = self.job.nest(control).map_err(|error| match &self.material {
            Some(material) => error.about(material),
            None => error,
        })?;
        if let Some(size) = &self.bare_size
            && is_stock_tiny(&nest)
        {
            let in_millimetres = size.replace(['x', 'X', '×'], " x ");
            nest.add_order_warning(format!(
        "the stock {size} is {in_millimetres} mm; for another unit write {size}in, {size}ft, {size}cm or {size}m"
    ));
        }
        Ok(nest)
    }

    /// `nest.dxf`, or `nest-plywood.dxf` among several materials.
    pub fn destination(&self, of_order: &Destination) -> Destination {
        match &self.suffix {
            Some(suffix) => of_order.suffixed(suffix),
            None => of_order.clone(),
        }
    }

    /// Makes the job [start](Job::set_start) from a result file. Among several materials, `nest.json` stands for
    /// `nest-plywood.json`, as it does in writing.
    pub fn open_start(&mut self, of_order: &Path) -> Result<()> {
        let file = self.destination(&Destination::named(of_order));
        let layout = self.job.open_layout(file.path())?;
        self.job.set_start(layout);
        Ok(())
    }

    /// Refuses any of the order's destinations that this job could not be written to, before time is spent on a search.
    pub fn check_destinations(&self, of_order: &[Destination]) -> Result<()> {
        for destination in of_order {
            self.job.check_destination(&self.destination(destination))?;
        }
        Ok(())
    }
}

/// Whether parts were left out from stock so small that its size was probably meant in another unit.
fn is_stock_tiny(nest: &Nest) -> bool {
    /// The short side of the largest common sheet, in cm.
    const WIDEST_IN_ANOTHER_UNIT: f64 = 210.0;
    let is_tiny = |stock: &Stock| stock.size().0.min(stock.size().1) <= WIDEST_IN_ANOTHER_UNIT;
    let is_too_long = |copies: Unplaced| {
        let (width, height) = nest.parts()[copies.part].size();
        let is_shorter = |stock: &Stock| stock.size().0.max(stock.size().1) < width.max(height);
        nest.sheets().len() == 0 || nest.stock().iter().all(is_shorter)
    };
    nest.stock().iter().all(is_tiny) && nest.unplaced().any(is_too_long)
}

/// Safe in any file name, distinct in any case, and without the `-` that comes before a sheet's number.
pub fn suffix(material: Option<&str>, earlier: &[MaterialJob]) -> String {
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

/// The parts, stock, warnings and doubts of an order's jobs, as `inspect --json` prints them.
pub fn describe_as_json(material_jobs: &[MaterialJob]) -> String {
    let short = |value: f64| Decimal(value, 6).rounded();
    let (mut parts, mut stock, mut warnings, mut doubts) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for MaterialJob { material, job, .. } in material_jobs {
        for part in job.parts() {
            let (width, height) = part.size();
            parts.push(json!({
                "name": part.name(),
                "material": material,
                "quantity": part.quantity(),
                "fill": part.fills(),
                "width": short(width),
                "height": short(height),
                "area": short(part.area()),
                "holes": part.hole_count(),
                "grain": part.grain().map(short),
            }));
        }
        for kind in job.stock() {
            stock.push(json!({"name": kind.name(), "material": material, "count": kind.count(), "cost": kind.cost()}));
        }
        for warning in job.warnings() {
            warnings.push(warning.message());
            if warning.kind() == WarningKind::Doubt {
                doubts.push(json!({"message": warning.message(), "choices": warning.choices()}));
            }
        }
    }
    let report =
        json!({"version": 1, "unit": "mm", "parts": parts, "stock": stock, "warnings": warnings, "doubts": doubts});
    format!("{report:#}")
}
