//! A folder as a job.
//!
//! Its parts are those of its job file; failing that, those of its cut lists; and if these name no drawing, all its
//! drawings too.

mod companions;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use self::companions::Companions;
use super::kind::{extension_of, is_workbook};

use super::order::PartShape;
use super::origin::Origin;
use super::{FileKind, Order, PathResolver, cut_list};
use crate::api::files::is_written_by_snugnest;
use crate::{Error, Result};

/// Extensions of downloads and copies that are under way.
const UNFINISHED: [&str; 7] = [
    "part",
    "partial",
    "filepart",
    "crdownload",
    "download",
    "opdownload",
    "!sync",
];

/// Extensions of the backups and locks that editors and CAD programs leave about.
const LITTER: [&str; 10] = ["tmp", "temp", "bak", "swp", "lock", "lck", "dwl", "dwl2", "sv$", "ac$"];

/// What Windows, macOS and NAS boxes put in every folder.
const SYSTEM_NAMES: [&str; 6] = [
    "thumbs.db",
    "desktop.ini",
    "__macosx",
    "@eadir",
    "$recycle.bin",
    "icon\r",
];

/// Whether the last name in `path` is that of a hidden or temporary file, which is no part of a job.
pub fn is_skipped(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.starts_with(['.', '~'])
        || name.ends_with('~')
        || (name.starts_with('#') && name.ends_with('#'))
        || SYSTEM_NAMES.contains(&name.as_str())
        || LITTER.contains(&extension_of(path).as_str())
        || is_unfinished(path)
}

/// Whether `path` is named like a download or copy that is under way.
pub fn is_unfinished(path: &Path) -> bool {
    UNFINISHED.contains(&extension_of(path).as_str())
}

pub fn read(order: &mut Order, folder: &Path, resolver: &PathResolver) -> Result<()> {
    let files = files_below(order, folder, resolver)?;
    let (first_part, first_fault) = (order.parts.len(), order.faults.len());
    let has_lines = |order: &Order| order.parts.len() > first_part || order.faults.len() > first_fault;
    if let Some(job_file) = job_file(&files, folder)? {
        add(order, folder, job_file, resolver)?;
    }
    if !has_lines(order) {
        for list in cut_lists(&unused(&files, order)) {
            add(order, folder, list, resolver)?;
        }
        let names_drawing = order.parts[first_part..]
            .iter()
            .any(|line| matches!(line.shape, PartShape::File(_)));
        if !names_drawing && order.faults.len() == first_fault {
            let has_rectangles = has_lines(order);
            if add_drawings(order, folder, &files, resolver)? && has_rectangles {
                let remark = "no cut list names a drawing, so all the drawings are nested beside the rectangles";
                order.warnings.push(format!("{}: {remark}", folder.display()));
            }
        }
    }
    if !has_lines(order) {
        let mend = "put drawings or a cut list in it";
        return Err(Error::input(format!("{} has no parts; {mend}", folder.display())));
    }
    let told: HashSet<PathBuf> = order.unused.iter().map(|(file, _)| file.clone()).collect();
    for file in unused(&files, order) {
        if !told.contains(file) {
            order.unused.push((file.clone(), why_unused(file)));
        }
    }
    Ok(())
}

/// Returns whether there were any.
fn add_drawings(order: &mut Order, folder: &Path, files: &[PathBuf], resolver: &PathResolver) -> Result<bool> {
    let (first_part, first_file) = (order.parts.len(), order.files.len());
    let companions = Companions::among(files);
    for file in unused(files, order) {
        if FileKind::of(file) != FileKind::Drawing {
            continue;
        }
        match companions.why_left_out(file) {
            Some(reason) => order.unused.push((file.clone(), reason)),
            None => add(order, folder, file, resolver)?,
        }
    }
    for line in &mut order.parts[first_part..] {
        line.is_found = true;
    }
    order.found.extend(order.files.drain(first_file..));
    Ok(order.parts.len() > first_part)
}

/// Adds a file as many times over as the names of the folders between `folder` and it say.
fn add(order: &mut Order, folder: &Path, file: &Path, resolver: &PathResolver) -> Result<()> {
    let depth = order.container_names.len();
    let mut between: Vec<&Path> = file.ancestors().skip(1).take_while(|inner| *inner != folder).collect();
    between.reverse();
    let mut quantity: u32 = 1;
    for inner in between {
        quantity = quantity.saturating_mul(order.named_quantity(inner)?);
        let name = inner.file_name().unwrap_or_default().to_string_lossy();
        order.container_names.push(name.into_owned());
    }
    let first = order.parts.len();
    order.add_input(file, None, resolver, &Origin::default())?;
    for line in &mut order.parts[first..] {
        line.quantity = line.quantity.saturating_mul(quantity);
    }
    order.container_names.truncate(depth);
    Ok(())
}

/// In order of name. Links to folders are not followed.
fn files_below(order: &mut Order, folder: &Path, resolver: &PathResolver) -> Result<Vec<PathBuf>> {
    let (mut files, mut pending) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = pending.pop() {
        let failed = |cause| Error::file("read", &folder, cause);
        for entry in std::fs::read_dir(&folder).map_err(failed)? {
            let entry = entry.map_err(failed)?;
            let path = entry.path();
            if is_unfinished(&path) {
                order.unused.push((path, "its download is unfinished"));
            } else if is_skipped(&path) {
                continue;
            } else if entry.file_type().map_err(failed)?.is_dir() {
                pending.push(path);
            } else {
                resolver.admit(&path)?;
                files.push(path);
            }
        }
    }
    files.sort();
    Ok(files)
}

/// job.toml, or else the only TOML file at the top. A folder that holds nothing but one folder has its top in there, as
/// most ZIPs do.
fn job_file<'a>(files: &'a [PathBuf], folder: &Path) -> Result<Option<&'a PathBuf>> {
    let holds_all = |outer: &&Path| files.iter().all(|file| file.starts_with(outer));
    let top = files.first().and_then(|file| file.ancestors().skip(1).find(holds_all));
    let on_top = || files.iter().filter(|file| file.parent() == top);
    let is_called = |file: &Path, name: &str| file.file_name().is_some_and(|own| own.eq_ignore_ascii_case(name));
    if let Some(file) = on_top().find(|file| is_called(file, "job.toml")) {
        return Ok(Some(file));
    }
    // Notepad adds an extension that Explorer then hides.
    if let Some(file) = on_top().find(|file| is_called(file, "job.toml.txt")) {
        return Err(Error::input(format!(
            "{} would be ignored; rename it to job.toml",
            file.display()
        )));
    }
    let mut candidates = on_top().filter(|file| FileKind::of(file) == FileKind::JobFile);
    match (candidates.next(), candidates.next()) {
        (only, None) => Ok(only),
        _ => Err(Error::input(format!(
            "{} has several .toml files; call the job file job.toml",
            folder.display()
        ))),
    }
}

/// A workbook beside a list in text is mostly its source, and reading both would double the order. So would a
/// workbook that was saved in two formats.
fn cut_lists<'a>(files: &[&'a PathBuf]) -> Vec<&'a PathBuf> {
    let lists = files.iter().filter(|file| FileKind::of(file) == FileKind::CutList);
    let (mut workbooks, texts): (Vec<&PathBuf>, Vec<&PathBuf>) = lists.partition(|file| is_workbook(file));
    if !texts.is_empty() {
        return texts;
    }
    let mut stems = HashSet::new();
    workbooks.retain(|file| cut_list::is_meant_as_list(file) && stems.insert(file.with_extension("")));
    workbooks
}

fn unused<'a>(files: &'a [PathBuf], order: &Order) -> Vec<&'a PathBuf> {
    let named = order.files.iter().chain(&order.found);
    let used: HashSet<PathBuf> = named.filter_map(|file| file.canonicalize().ok()).collect();
    files
        .iter()
        .filter(|file| !file.canonicalize().is_ok_and(|real| used.contains(&real)))
        .collect()
}

fn why_unused(file: &Path) -> &'static str {
    match FileKind::of(file) {
        FileKind::CutList if is_workbook(file) => "it holds no cut list, or the job has another list or a job file",
        FileKind::Drawing | FileKind::CutList => "the job file or cut list does not name it",
        FileKind::JobFile => "only the job.toml at the top of the folder is read",
        FileKind::Archive => "a ZIP inside a job is not opened",
        FileKind::Instance if is_written_by_snugnest(file) => "it is an earlier result, and the job is nested anew",
        _ => "it is not a drawing",
    }
}
