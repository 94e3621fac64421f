//! The layout of a workshop folder.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use anyhow::{Context, Result, ensure};
use snugnest::project::sync_file;

use crate::terminal::say;

pub const DONE: &str = "done";
pub const FAILED: &str = "failed";
const INBOX: &str = "inbox";
const SETTINGS: &str = "workshop.toml";
const SETTINGS_ERROR: &str = "workshop-error.txt";

pub struct Folder {
    /// Absolute, with links followed.
    pub root: PathBuf,
}

impl Folder {
    pub fn open(path: &Path) -> Result<Self> {
        let shown = path.display();
        ensure!(
            path.join(SETTINGS).exists(),
            "{shown} has no {SETTINGS}; make one with `snugnest batch {shown} --init`"
        );
        let folder = Self {
            root: path.canonicalize().with_context(|| format!("cannot open {shown}"))?,
        };
        [INBOX, DONE, FAILED]
            .iter()
            .try_for_each(|name| make_folder(&path.join(name)))?;
        Ok(folder)
    }

    pub fn settings_file(&self) -> PathBuf {
        self.root.join(SETTINGS)
    }

    /// Explains a fault of the settings to those who see only the folder, or with `None` takes the explanation away.
    /// Standard error has it too, so a folder that cannot be written is let be.
    pub fn explain_settings(&self, fault: Option<&snugnest::Error>) {
        let path = self.root.join(SETTINGS_ERROR);
        let Some(fault) = fault else {
            if path.exists() {
                let _ = fs::remove_file(path);
            }
            return;
        };
        let fault = fault
            .to_string()
            .replace(&format!("{}{MAIN_SEPARATOR}", self.root.display()), "");
        let text =
            format!("{fault}\n\nJobs wait in the inbox until {SETTINGS} is mended. This file then goes by itself.\n");
        if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
            let _ = write_durably(&path, text.as_bytes());
        }
    }

    pub fn inbox(&self) -> PathBuf {
        self.root.join(INBOX)
    }

    pub fn offcuts(&self) -> PathBuf {
        self.root.join(super::offcuts::OFFCUTS)
    }

    pub fn summary_file(&self) -> PathBuf {
        self.root.join("summary.csv")
    }

    /// Holds the jobs in hand. Another layout of its content would take another name.
    pub fn work(&self) -> PathBuf {
        self.root.join(".work")
    }

    /// Keeps every other thread and process from moving jobs or adding to the summary, until the file is dropped.
    pub fn lock(&self) -> Result<File> {
        make_folder(&self.work())?;
        let path = self.work().join("lock");
        let locked = open_to_lock(&path).and_then(|file| file.lock().map(|()| file));
        locked.with_context(|| format!("cannot lock {}", path.display()))
    }
}

pub fn init(path: &Path) -> Result<()> {
    fs::create_dir_all(path).with_context(|| format!("cannot create {}", path.display()))?;
    let settings = path.join(SETTINGS);
    if settings.exists() {
        say(format_args!("kept {}", settings.display()));
    } else {
        let mut staged = tempfile::Builder::new()
            .prefix(".snugnest-")
            .make_in(path, |path| File::create_new(path));
        if let Ok(file) = &mut staged {
            file.write_all(include_bytes!("workshop.toml"))
                .context("cannot write workshop.toml")?;
        }
        let placed = staged.and_then(|file| file.persist_noclobber(&settings).map_err(|failure| failure.error));
        placed.with_context(|| format!("cannot write {}", settings.display()))?;
        say(format_args!(
            "wrote {}; set your stock and spacing there",
            settings.display()
        ));
    }
    Folder::open(path)?;
    say(format_args!(
        "put drawings in {}, then run `snugnest batch {}`",
        path.join(INBOX).display(),
        path.display()
    ));
    Ok(())
}

/// Never makes the folders above, which would rebuild a workshop on the bare mount point of a share that has gone.
pub fn make_folder(path: &Path) -> Result<()> {
    match fs::create_dir(path) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists && path.is_dir() => Ok(()),
        made => made.with_context(|| format!("cannot create {}", path.display())),
    }
}

/// `NAME` in a folder, or else `NAME-2`, `NAME-3` and so on.
pub fn unused_name(folder: &Path, name: &str) -> PathBuf {
    let mut path = folder.join(name);
    for number in 2.. {
        if path.symlink_metadata().is_err() {
            break;
        }
        path = folder.join(format!("{name}-{number}"));
    }
    path
}

pub fn open_to_lock(path: &Path) -> io::Result<File> {
    File::options().write(true).create(true).truncate(false).open(path)
}

pub fn write_durably(path: &Path, bytes: &[u8]) -> Result<()> {
    let written = File::create(path).and_then(|mut file| file.write_all(bytes).and_then(|()| sync_file(&file)));
    written.with_context(|| format!("cannot write {}", path.display()))
}

/// Makes a folder's entries outlast a power cut. Windows and some shares cannot, and need not.
pub fn sync_folder(path: &Path) {
    let _ = File::open(path).and_then(|folder| folder.sync_all());
}

/// The entries of a folder, in order of name.
pub fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}
