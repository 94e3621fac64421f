//! Telling when something in the inbox has stopped changing. It is polled, since network shares send no events.

use std::collections::HashMap;
use std::fs::Metadata;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use snugnest::project::{is_skipped, is_unfinished};

use super::folder::entries;

/// An empty file is usually a copy that has not begun to flow, so a watcher gives it this many times as long.
const PATIENCE_WITH_EMPTY: u32 = 10;

/// The state of a file or folder, whatever it is called and wherever it lies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fingerprint {
    hash: u64,
    has_files: bool,
    has_empty_file: bool,
    has_unfinished_file: bool,
}

impl Fingerprint {
    pub fn of(path: &Path) -> Self {
        let (mut fingerprint, mut hasher) = (Self::default(), DefaultHasher::new());
        for (file, metadata) in walk(path) {
            let inner = file.strip_prefix(path).unwrap_or(&file);
            let state = metadata
                .as_ref()
                .ok()
                .map(|metadata| (metadata.len(), metadata.modified().ok()));
            (inner, state).hash(&mut hasher);
            fingerprint.has_unfinished_file |= is_unfinished(inner);
            if !inner.ancestors().any(is_skipped) {
                fingerprint.has_files = true;
                fingerprint.has_empty_file |= state.is_some_and(|(length, _)| length == 0);
            }
        }
        Self {
            hash: hasher.finish(),
            ..fingerprint
        }
    }

    /// Why this is no job yet, however long it has lain there.
    fn obstacle(&self) -> Option<&'static str> {
        if self.has_unfinished_file {
            Some("a download in it is unfinished")
        } else {
            (!self.has_files).then_some("it is empty")
        }
    }
}

#[derive(Default)]
pub struct Inbox {
    /// Each entry's state, and since when it has been seen so.
    seen: HashMap<PathBuf, (Fingerprint, Instant)>,
}

#[derive(Default)]
pub struct Survey {
    /// Longest waiting first.
    pub ready: Vec<(PathBuf, Fingerprint)>,
    pub settling: usize,
    /// Folders that are no job yet, and why.
    pub held: Vec<(PathBuf, &'static str)>,
}

impl Inbox {
    /// Stillness is timed on our own clock, since a share's clock and a copied file's date say nothing.
    pub fn survey(&mut self, inbox: &Path, settle: Duration, is_watching: bool) -> io::Result<Survey> {
        let paths = entries(inbox)?;
        let (earlier, now, mut survey) = (std::mem::take(&mut self.seen), Instant::now(), Survey::default());
        for path in paths
            .into_iter()
            .filter(|path| !is_skipped(path) && !is_hidden_on_windows(path))
        {
            let fingerprint = Fingerprint::of(&path);
            let since = earlier
                .get(&path)
                .filter(|(before, _)| *before == fingerprint)
                .map_or(now, |&(_, since)| since);
            let wait = if is_watching && fingerprint.has_empty_file {
                settle * PATIENCE_WITH_EMPTY
            } else {
                settle
            };
            match fingerprint.obstacle() {
                Some(obstacle) => survey.held.push((path.clone(), obstacle)),
                None if now - since >= wait => survey.ready.push((path.clone(), fingerprint)),
                None => survey.settling += 1,
            }
            self.seen.insert(path, (fingerprint, since));
        }
        survey.ready.sort_by_key(|(path, _)| self.seen[path].1);
        Ok(survey)
    }
}

/// Everything in or below `path` but folders, in order of name. Links are not followed, and a folder that cannot be
/// listed counts as a file.
pub fn walk(path: &Path) -> Vec<(PathBuf, io::Result<Metadata>)> {
    let (mut files, mut pending) = (Vec::new(), vec![path.to_owned()]);
    while let Some(path) = pending.pop() {
        match path.symlink_metadata() {
            Ok(metadata) if metadata.is_dir() => match entries(&path) {
                Ok(inside) => pending.extend(inside.into_iter().rev()),
                Err(error) => files.push((path, Err(error))),
            },
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            metadata => files.push((path, metadata)),
        }
    }
    files
}

#[cfg(windows)]
fn is_hidden_on_windows(path: &Path) -> bool {
    use std::os::windows::fs::MetadataExt;
    const HIDDEN: u32 = 2;
    path.symlink_metadata()
        .is_ok_and(|metadata| metadata.file_attributes() & HIDDEN != 0)
}

#[cfg(not(windows))]
fn is_hidden_on_windows(_: &Path) -> bool {
    false
}
