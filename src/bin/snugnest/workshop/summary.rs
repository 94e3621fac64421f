//! summary.csv: a row per job.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};

use super::folder::{DONE, FAILED};
use crate::results::Tally;

/// Without the byte-order mark, Excel reads names in the local code page.
const HEADER: &str =
    "\u{feff}finished,job,status,folder,placed,unplaced,sheets,utilisation,seconds,warnings,message\r\n";

const LONGEST_MESSAGE: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done,
    /// Done, but with parts unplaced.
    Incomplete,
    Failed,
}

impl Status {
    pub fn word(self) -> &'static str {
        match self {
            Self::Done => "done",
            Self::Incomplete => "incomplete",
            Self::Failed => "failed",
        }
    }

    /// The folder that such jobs go to.
    pub fn shelf(self) -> &'static str {
        if self == Self::Failed { FAILED } else { DONE }
    }
}

/// What became of a job.
pub struct Record {
    pub status: Status,
    pub tally: Tally,
    pub warnings: usize,
    pub duration: Duration,
    /// The error, or the parts left out.
    pub message: String,
}

impl Record {
    pub fn row(&self, name: &str, place: &str) -> Result<Vec<u8>> {
        let mut writer = csv::WriterBuilder::new()
            .terminator(csv::Terminator::CRLF)
            .from_writer(Vec::new());
        writer.write_record([
            chrono::Local::now().format("%Y-%m-%d %H:%M:%S").to_string(),
            inert(name),
            self.status.word().to_owned(),
            inert(place),
            self.tally.placed.to_string(),
            self.tally.unplaced.to_string(),
            self.tally.sheets.to_string(),
            self.tally
                .utilisation()
                .map(|share| format!("{:.1}%", 100.0 * share))
                .unwrap_or_default(),
            format!("{:.3}", self.duration.as_secs_f64()),
            self.warnings.to_string(),
            inert(&self.message[..self.message.floor_char_boundary(LONGEST_MESSAGE)]),
        ])?;
        Ok(writer.into_inner()?)
    }
}

pub fn append(path: &Path, row: &[u8]) -> Result<()> {
    let file = File::options()
        .read(true)
        .write(true)
        .create(true)
        .truncate(false)
        .open(path);
    file.and_then(|file| append_to(&file, row))
        .with_context(|| format!("cannot write {}", path.display()))
}

/// For a job whose owner died somewhere around adding the row. Its time and folder tell it from any other.
pub fn append_if_missing(path: &Path, row: &[u8]) -> Result<()> {
    let is_there =
        std::fs::read(path).is_ok_and(|rows| rows.split_inclusive(|&byte| byte == b'\n').any(|line| line == row));
    if is_there { Ok(()) } else { append(path, row) }
}

fn append_to(mut file: &File, row: &[u8]) -> io::Result<()> {
    let length = file.seek(SeekFrom::End(0))?;
    let mut last = [b'\n'];
    if length > 0 {
        file.seek(SeekFrom::End(-1))?;
        file.read_exact(&mut last)?;
    }
    // An editor may have left the last line open.
    let before = if length == 0 {
        HEADER
    } else if last == *b"\n" {
        ""
    } else {
        "\r\n"
    };
    let written = file
        .write_all(&[before.as_bytes(), row].concat())
        .and_then(|()| file.sync_data());
    // A full disk must not leave half a row.
    written.inspect_err(|_| drop(file.set_len(length)))
}

/// Text that no spreadsheet takes for a formula, even one that splits cells at semicolons.
fn inert(text: &str) -> String {
    let starts_formula = |cell: &str| {
        cell.trim_start_matches([' ', '"'])
            .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
    };
    let text = text.replace(|mark: char| mark.is_control() || mark.is_whitespace(), " ");
    let cells = text.split(';').map(|cell| {
        if starts_formula(cell) {
            format!("'{cell}")
        } else {
            cell.to_owned()
        }
    });
    cells.collect::<Vec<_>>().join(";")
}
