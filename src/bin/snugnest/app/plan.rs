//! A document as the library reads it: one job for each material, and the way from each job's parts back to their lines.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::{Result, anyhow, ensure};
use snugnest::project::{MaterialJob, Order, PathResolver};
use snugnest::{Checker, ErrorKind, Job, Layout, Stock};

use super::document::{Document, Options, StockLine, StockShape};
use super::folder::{Folder, JOB_FILE};
use super::job_file::{self, Entry};
use super::reading::{Reading, settings_of};

#[derive(Default)]
pub struct Plan {
    pub document: Document,
    pub job_file: String,
    /// Where the files lie that it names.
    pub folder: PathBuf,
    /// For each of the document's lines.
    pub readings: Vec<Arc<Reading>>,
    /// For each of the document's stock lines.
    pub stock: Vec<Stock>,
    pub materials: Vec<MaterialPlan>,
}

pub struct MaterialPlan {
    pub material_job: MaterialJob,
    /// For each of the job's parts.
    pub parts: Vec<PartOrigin>,
    /// The id of each kind of the job's stock. What an instance brings has none.
    pub stock_ids: Vec<Option<u64>>,
    /// Or why the job cannot be nested yet, as when it has no stock.
    checker: snugnest::Result<Mutex<Checker>>,
}

pub struct PartOrigin {
    pub line: u64,
    /// Among the parts of that line's reading.
    pub index: usize,
    /// Its name there, and how many earlier parts share that. This outlasts reading the drawing in another way.
    pub identity: (String, usize),
}

impl Plan {
    /// Any fault in the document is an error. Drawings that `earlier` has read in the same way are not described again.
    pub fn new(document: Document, folder: &Folder, earlier: &Plan) -> Result<Self> {
        let mut readings: Vec<Arc<Reading>> = Vec::new();
        for line in &document.lines {
            let options = document.reading_options(line.material(), &line.options);
            let known = earlier
                .readings
                .iter()
                .chain(&readings)
                .find(|known| known.is_of(&line.source, &options));
            readings.push(match known {
                Some(known) => known.clone(),
                None => Arc::new(Reading::new(&line.source, options, &folder.job())?),
            });
        }
        let lines = document.lines.iter().zip(&readings);
        let mut entries: Vec<Entry> = lines
            .flat_map(|(line, reading)| Entry::all_of(line, &reading.parts))
            .collect();
        let (job_file, path) = (job_file::write(&document, &entries), folder.job().join(JOB_FILE));
        std::fs::write(&path, &job_file)?;
        let mut order = Order::default();
        order.add_file(&path, Some(1), &PathResolver::within(&folder.job()))?;

        entries.retain(Entry::is_wanted);
        let mut materials = Vec::new();
        if !entries.is_empty() {
            for material_job in order.build()? {
                materials.push(MaterialPlan::new(material_job, &document, &entries)?);
            }
        }
        let stock = document
            .stock
            .iter()
            .map(|line| read_stock(line, &document, folder))
            .collect::<Result<_>>()?;
        Ok(Self {
            document,
            job_file,
            folder: folder.job(),
            readings,
            stock,
            materials,
        })
    }
}

impl MaterialPlan {
    fn new(material_job: MaterialJob, document: &Document, entries: &[Entry]) -> Result<Self> {
        let (material, job) = (material_job.material(), material_job.job());
        let mut parts = Vec::new();
        for entry in entries.iter().filter(|entry| entry.material == material) {
            let mut namesakes: HashMap<&str, usize> = HashMap::new();
            for (index, part) in entry.parts.iter().enumerate() {
                let earlier = namesakes.entry(part.name()).or_default();
                parts.push(PartOrigin {
                    line: entry.line.id,
                    index,
                    identity: (part.name().to_owned(), *earlier),
                });
                *earlier += 1;
            }
        }
        ensure!(
            parts.len() == job.parts().len(),
            "this material has its drawings read in another way; give it to the whole drawing"
        );
        let in_supply = document
            .stock_for(material)
            .into_iter()
            .filter(|stock| stock.count != Some(0));
        let mut stock_ids: Vec<Option<u64>> = in_supply.map(|stock| Some(stock.id)).collect();
        stock_ids.resize(job.stock().len(), None);
        let checker = match job.checker(&Layout::default()) {
            // A clash of settings is let stand, as the user may be on the way to mending it. Too much of anything is refused.
            Err(error) if error.kind() == ErrorKind::Limit => return Err(error.into()),
            checker => checker.map(Mutex::new),
        };
        Ok(Self {
            material_job,
            parts,
            stock_ids,
            checker,
        })
    }

    pub fn job(&self) -> &Job {
        self.material_job.job()
    }

    /// Why it cannot be nested as it is.
    pub fn fault(&self) -> Option<String> {
        let error = self.checker.as_ref().err()?;
        if self.job().stock().is_empty() {
            return Some("there is no stock to nest on; add a sheet, a roll or a hide".to_owned());
        }
        Some(error.to_string())
    }

    /// The job's rules, applied to `layout`.
    pub fn checker(&self, layout: &Layout) -> Result<MutexGuard<'_, Checker>> {
        let checker = self
            .checker
            .as_ref()
            .map_err(|_| anyhow!(self.fault().unwrap_or_default()))?;
        let mut checker = checker.lock().unwrap_or_else(PoisonError::into_inner);
        checker.set_layout(layout)?;
        Ok(checker)
    }
}

/// Stock is shown before there is any part, and so any job, to have it.
fn read_stock(line: &StockLine, document: &Document, folder: &Folder) -> Result<Stock> {
    Ok(match &line.shape {
        &StockShape::Sheet { length, width } => Stock::sheet(length, width)?,
        &StockShape::Roll { width } => Stock::roll(width)?,
        StockShape::Drawn { file } => {
            let options = document.reading_options(line.material.as_deref(), &Options::new());
            let mut job = Job::new(settings_of(&options)?);
            job.add_stock_file(&folder.job().join(file))?;
            job.stock()[0].clone()
        }
    })
}
