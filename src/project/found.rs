//! What lay in a folder, once the stock and the outputs are known: parts, stock, earlier results, or a saved layout.

use std::path::{Path, PathBuf};

use super::layer::StockLine;
use super::order::PartShape;
use super::{Destination, FileKind, MaterialJob, Order};
use crate::Result;
use crate::api::files::{folder_of, is_written_by_snugnest};

impl Order {
    /// What lay in a folder is neither a part nor unused if it is stock, or the result of an earlier run. Returns the
    /// result files that came with the job file.
    pub(super) fn sift_found_files(&mut self, warnings: &mut Vec<String>) -> Result<Vec<PathBuf>> {
        let mut saved_results = Vec::new();
        if self.found.is_empty() && self.unused.is_empty() {
            return Ok(saved_results);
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
            let is_beside_job_file = self
                .job_file
                .as_ref()
                .is_some_and(|job_file| job_file.path.parent() == path.parent());
            if is_beside_job_file && FileKind::of(path) == FileKind::Instance && is_written_by_snugnest(path) {
                saved_results.push(path.clone());
            } else {
                warnings.push(format!("{} is not used: {cause}", path.display()));
            }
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
        Ok(saved_results)
    }
}

/// Lets each material go on from the result file that was saved with the job, which may hold pins and work by hand.
pub fn resume(material_jobs: &mut [MaterialJob], saved_results: &[PathBuf], warnings: &mut Vec<String>) {
    for path in saved_results {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let is_own = |own: &&mut MaterialJob| match &own.suffix {
            Some(suffix) => stem.ends_with(&format!("-{suffix}")),
            None => saved_results.len() == 1,
        };
        let remark = match material_jobs.iter_mut().find(is_own) {
            None => "is not used: it is not the one result of any of the job's materials".to_owned(),
            Some(material_job) => match start_from(material_job, path) {
                Ok(()) => "is the layout that the nest starts from; take it out to nest anew".to_owned(),
                Err(cause) => format!("is not used, and the job is nested anew: {cause}"),
            },
        };
        warnings.push(format!("{} {remark}", path.display()));
    }
}

fn start_from(material_job: &mut MaterialJob, path: &Path) -> std::result::Result<(), String> {
    let job = &mut material_job.job;
    let read = || -> Result<_> {
        let layout = job.read_layout(&crate::api::files::read(path)?)?;
        Ok((job.checker(&layout)?.violations(), layout))
    };
    let (violations, layout) = read().map_err(|error| error.to_string())?;
    if let Some(first) = violations.first() {
        return Err(first.to_string());
    }
    job.set_start(layout);
    material_job.takes_offcuts = false;
    Ok(())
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
