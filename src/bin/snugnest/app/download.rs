//! Cut files and saved jobs. Cut files are written as `snugnest nest` writes them, under the same names.

use std::io::{Cursor, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use snugnest::project::{Destination, NestedOrder, suggests_quantity};
use zip::write::SimpleFileOptions;

use super::folder::JOB_FILE;
use super::review::{self, FORMATS};
use super::session::Snapshot;

pub const RESULT_FILE: &str = "result.json";

/// Tells a saved job from a ZIP of cut files.
pub const JOB_SUFFIX: &str = "-job";

/// A name and its content.
type NamedFile = (String, Vec<u8>);

/// `format` is an extension, `all` or `job`. Several files come as a ZIP.
pub fn make(snapshot: &Snapshot, format: &str) -> Result<NamedFile> {
    let stem = snapshot.plan.document.file_stem();
    if format == "job" {
        let mut name = format!("{stem}{JOB_SUFFIX}");
        if suggests_quantity(&name) {
            // The job file has its quantities, which `lid_x3` would multiply.
            name.retain(|mark| !mark.is_numeric());
        }
        return Ok((format!("{name}.zip"), zipped(&job_files(snapshot)?)?));
    }
    let extensions = FORMATS
        .into_iter()
        .filter(|extension| format == "all" || format == *extension);
    let names: Vec<String> = extensions.map(|extension| format!("{stem}.{extension}")).collect();
    ensure!(!names.is_empty(), "there is no format '{format}'");
    let mut nested = NestedOrder::default();
    for (index, material) in snapshot.plan.materials.iter().enumerate() {
        nested.push(material.material_job.clone(), review::nest(snapshot, index)?.clone());
    }
    let mut files = written(&nested, &names)?;
    ensure!(!files.is_empty(), "no part is placed, so there is nothing to cut");
    if files.len() == 1 {
        return Ok(files.remove(0));
    }
    Ok((format!("{stem}-{format}.zip"), zipped(&files)?))
}

/// The job file, the files that it names, and the result of each material that has a valid layout.
fn job_files(snapshot: &Snapshot) -> Result<Vec<NamedFile>> {
    let plan = &snapshot.plan;
    ensure!(!plan.document.lines.is_empty(), "the job has no parts to save");
    let mut files = vec![(JOB_FILE.to_owned(), plan.job_file.clone().into_bytes())];
    for name in plan.document.files() {
        let bytes = std::fs::read(plan.folder.join(name)).with_context(|| format!("cannot read {name}"))?;
        files.push((name.to_owned(), bytes));
    }
    let mut nested = NestedOrder::default();
    for (index, (material, draft)) in plan.materials.iter().zip(&snapshot.drafts).enumerate() {
        if material.fault().is_none() && draft.as_ref().is_some_and(|draft| draft.violations.is_empty()) {
            nested.push(material.material_job.clone(), review::nest(snapshot, index)?.clone());
        }
    }
    files.extend(written(&nested, &[RESULT_FILE.to_owned()])?);
    Ok(files)
}

fn written(nested: &NestedOrder, names: &[String]) -> Result<Vec<NamedFile>> {
    let folder = tempfile::tempdir()?;
    let destinations: Vec<Destination> = names
        .iter()
        .map(|name| Destination::named(&folder.path().join(name)))
        .collect();
    let read = |path: &Path| -> Result<NamedFile> {
        Ok((
            path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            std::fs::read(path)?,
        ))
    };
    nested
        .write(&destinations)?
        .iter()
        .flatten()
        .map(|path| read(path))
        .collect()
}

fn zipped(files: &[NamedFile]) -> Result<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(name.as_str(), SimpleFileOptions::default())?;
        archive.write_all(bytes)?;
    }
    Ok(archive.finish()?.into_inner())
}
