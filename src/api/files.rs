//! Reading and writing whole files.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use crate::model::{Error, Result};

const MAX_DRAWING_BYTES: u64 = 512 << 20;

/// Follows the name of a nest in that of its remnant.
pub const REMNANT: &str = "remnant";

pub fn read(path: &Path) -> Result<Vec<u8>> {
    read_up_to(path, MAX_DRAWING_BYTES, "split the drawing")
}

/// `mend` ends the message about a larger file.
pub fn read_up_to(path: &Path, max_bytes: u64, mend: &str) -> Result<Vec<u8>> {
    let failed = |cause| Error::file("read", path, cause);
    let metadata = std::fs::metadata(path).map_err(failed)?;
    if !metadata.is_file() {
        return Err(Error::file("read", path, "it is not a regular file"));
    }
    if metadata.len() > max_bytes {
        let message = format!("the file is over the limit of {} MB; {mend}", max_bytes >> 20);
        return Err(Error::limit(message).about(path.display()));
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    std::fs::File::open(path)
        .and_then(|file| file.take(max_bytes).read_to_end(&mut bytes))
        .map_err(failed)?;
    Ok(bytes)
}

/// Refuses a path that is one of `inputs` under any name, or that has no folder to go in.
pub fn check_target(path: &Path, inputs: &[PathBuf]) -> Result<()> {
    if !folder_of(path).is_dir() {
        return Err(Error::file("write", path, "its folder does not exist; create it first"));
    }
    match path.canonicalize() {
        Ok(real) if real.is_dir() => Err(Error::file("write", path, "it is a folder; give a file name")),
        Ok(real)
            if inputs
                .iter()
                .any(|input| input.canonicalize().is_ok_and(|input| input == real)) =>
        {
            Err(Error::file(
                "write",
                path,
                "it is an input of this job; choose another name",
            ))
        }
        _ => Ok(()),
    }
}

/// Writes each file beside its place and moves it there only when all are on disk, so none is ever seen in part.
pub fn write_whole(files: &[(PathBuf, Vec<u8>)], inputs: &[PathBuf]) -> Result<()> {
    let stage = |(path, bytes): &(PathBuf, Vec<u8>)| {
        check_target(path, inputs)?;
        let create = |path: &Path| std::fs::File::create_new(path);
        let staged = tempfile::Builder::new()
            .prefix(".snugnest-")
            .make_in(folder_of(path), create)
            .and_then(|mut file| {
                file.write_all(bytes)?;
                file.as_file().sync_data()?;
                Ok(file.into_temp_path())
            });
        staged.map_err(|cause| Error::file("write", path, cause))
    };
    let staged = files.iter().map(stage).collect::<Result<Vec<_>>>()?;
    staged.into_iter().zip(files).try_for_each(|(file, (path, _))| {
        file.persist(path)
            .map_err(|cause| Error::file("write", path, cause.error))
    })
}

/// `nest-2.dxf` for `nest.dxf` and 2.
pub fn suffixed(path: &Path, suffix: impl Display) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{suffix}."));
    name.push(path.extension().unwrap_or_default());
    path.with_file_name(name)
}

/// The files that some nest written to `path` would have made, and that exist but are not among `current`.
pub fn left_over(path: &Path, current: &[PathBuf]) -> Vec<PathBuf> {
    let number_of = |entry: std::fs::DirEntry| -> Option<u16> {
        let number = entry
            .path()
            .file_stem()?
            .to_string_lossy()
            .rsplit_once('-')?
            .1
            .parse()
            .ok()?;
        (suffixed(path, number).file_name()? == entry.file_name()).then_some(number)
    };
    let mut numbers: Vec<u16> = std::fs::read_dir(folder_of(path))
        .into_iter()
        .flatten()
        .flatten()
        .filter_map(number_of)
        .collect();
    numbers.sort_unstable();
    let sheets = numbers.into_iter().map(|number| suffixed(path, number));
    let current: BTreeSet<PathBuf> = current.iter().filter_map(|path| path.canonicalize().ok()).collect();
    let is_stale = |path: &PathBuf| {
        path.canonicalize()
            .is_ok_and(|real| real.is_file() && !current.contains(&real))
    };
    [path.to_owned()]
        .into_iter()
        .chain(sheets)
        .chain([suffixed(path, REMNANT)])
        .filter(is_stale)
        .collect()
}

fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}
