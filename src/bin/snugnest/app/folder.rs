//! The app's temporary folder: what was uploaded, and the job with its own copy of each file that it names.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

/// A quarter of what the library reads from disk, since an upload is held in memory.
pub const MAX_UPLOAD_BYTES: usize = 128 << 20;

pub const JOB_FILE: &str = "job.toml";

/// A file's name, perhaps below the name of a folder that was dropped whole. It cannot lead out of the uploads.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct UploadName(String);

impl TryFrom<String> for UploadName {
    type Error = anyhow::Error;

    fn try_from(name: String) -> Result<Self> {
        // Windows drops the dots and spaces that end a name, and starts a drive or a stream at a colon.
        let is_plain = |step: &str| {
            !step.trim_end_matches(['.', ' ']).is_empty()
                && !step.contains(['\\', ':'])
                && !step.contains(char::is_control)
        };
        ensure!(
            name.split('/').all(is_plain),
            "'{}' is not a plain file name",
            name.escape_debug()
        );
        Ok(Self(name))
    }
}

impl UploadName {
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

pub struct Folder {
    /// Removes the folder if the app fails to start.
    _temporary: tempfile::TempDir,
    /// Absolute and with no links, as the library's resolver needs it.
    root: PathBuf,
}

impl Folder {
    pub fn new() -> Result<Self> {
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
        let temporary = builder
            .prefix("snugnest-app-")
            .tempdir()
            .context("cannot make a temporary folder")?;
        let folder = Self {
            root: temporary.path().canonicalize()?,
            _temporary: temporary,
        };
        for inner in [folder.uploads(), folder.job(), folder.scratch()] {
            fs::create_dir(inner)?;
        }
        Ok(folder)
    }

    pub fn uploads(&self) -> PathBuf {
        self.root.join("uploads")
    }

    pub fn job(&self) -> PathBuf {
        self.root.join("job")
    }

    pub fn scratch(&self) -> PathBuf {
        self.root.join("scratch")
    }

    pub fn upload(&self, name: &UploadName) -> PathBuf {
        self.uploads().join(&name.0)
    }

    pub fn receive(&self, name: &UploadName, bytes: &[u8]) -> Result<()> {
        write(&self.upload(name), bytes).with_context(|| format!("cannot keep a copy of {}", name.0))
    }

    /// Empties the uploads, so that a list that is dropped later cannot pick up an earlier job's drawing unseen.
    pub fn forget_uploads(&self) -> Result<()> {
        fs::remove_dir_all(self.uploads())?;
        Ok(fs::create_dir(self.uploads())?)
    }

    /// Copies a file into the job, and returns its name from there. The job's files never change, so undo can rely on them.
    pub fn adopt(&self, path: &Path) -> Result<String> {
        let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .replace(['\\', ':'], "_");
        // A ZIP's reader would skip such a name as hidden or temporary.
        let name = name.trim_start_matches(['.', '~', ' ']);
        // Parts are named after their file, so another file of the same name keeps it, in a folder of its own.
        let mut relative = format!("files/{name}");
        let mut number = 1;
        while let Ok(present) = fs::read(self.job().join(&relative)) {
            if present == bytes {
                return Ok(relative);
            }
            number += 1;
            relative = format!("files/{number}/{name}");
        }
        write(&self.job().join(&relative), &bytes).with_context(|| format!("cannot keep a copy of {name}"))?;
        Ok(relative)
    }

    /// An error as the user should see it.
    pub fn worded(&self, error: &anyhow::Error) -> String {
        self.without_paths(&format!("{error:#}"))
    }

    /// The user knows neither these folders nor the lines of the job file that the app writes.
    pub fn without_paths(&self, message: &str) -> String {
        let own_line = format!("{}, line ", self.job().join(JOB_FILE).display());
        let mut pieces = message.split(&own_line);
        let mut plain = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            plain += piece
                .trim_start_matches(|mark: char| mark.is_ascii_digit())
                .trim_start_matches(": ");
        }
        for folder in [self.job().join("files"), self.job(), self.uploads()] {
            for separator in ['/', '\\'] {
                plain = plain.replace(&format!("{}{separator}", folder.display()), "");
            }
        }
        plain
    }

    /// At the end, when threads that serve pages may still hold the session.
    pub fn remove(&self) {
        // The system clears its temporary folder in time.
        let _ = fs::remove_dir_all(&self.root);
    }
}

fn write(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    fs::write(path, bytes)
}
