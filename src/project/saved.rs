//! Result files, read back as layouts.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use serde_json::Value;

use crate::api::files;
use crate::model::words::{nearest, suggestion};
use crate::{Error, Job, Layout, LayoutSheet, Placement, Result};

const VERSION: u64 = 1;

/// A key within this many edits of a placement's own is a slip. Others are a host's notes.
const MAX_SLIP: usize = 2;
const OPTIONAL_KEYS: [&str; 3] = ["mirrored", "rotation", "pinned"];

#[derive(Deserialize)]
struct Versioned {
    version: Option<u64>,
}

#[derive(Deserialize)]
struct ResultFile {
    sheets: Vec<SavedSheet>,
    #[serde(default)]
    unplaced: Vec<SavedUnplaced>,
}

#[derive(Deserialize)]
struct SavedSheet {
    stock: Value,
    placements: Vec<SavedPlacement>,
}

#[derive(Deserialize)]
struct SavedPlacement {
    part: Value,
    x: f64,
    y: f64,
    #[serde(default)]
    mirrored: bool,
    #[serde(default)]
    rotation: f64,
    #[serde(default)]
    pinned: bool,
    #[serde(flatten)]
    others: BTreeMap<String, Value>,
}

#[derive(Deserialize)]
struct SavedUnplaced {
    part: Value,
    reason: Option<String>,
}

impl Job {
    /// Reads a result file of this job, which must already have its parts and stock. The layout is not yet checked.
    pub fn open_layout(&self, path: &Path) -> Result<Layout> {
        self.read_layout(&files::read(path)?)
            .map_err(|error| error.about(path.display()))
    }

    /// As [`open_layout`](Self::open_layout), from memory.
    pub fn read_layout(&self, bytes: &[u8]) -> Result<Layout> {
        let saved = parse(bytes)?;
        let problem = self.problem()?;
        let parts = Names::new("part", problem.parts.iter().map(|part| part.name()));
        let stock = Names::new("stock", problem.stock.iter().map(|stock| stock.name()));
        let mut layout = Layout::default();
        for (sheet, number) in saved.sheets.iter().zip(1..) {
            let stock = stock
                .index_of(&sheet.stock)
                .map_err(|error| error.about(format!("sheet {number}")))?;
            let mut placements = Vec::new();
            for (saved, index) in sheet.placements.iter().zip(1..) {
                placements.push(
                    placement(saved, &parts)
                        .map_err(|error| error.about(format!("sheet {number}, placement {index}")))?,
                );
            }
            layout.sheets.push(LayoutSheet::new(stock, placements));
        }
        for SavedUnplaced { part, reason } in saved.unplaced {
            // A part that found no room may since have been taken out of the job.
            if let (Ok(part), Some(reason)) = (parts.index_of(&part), reason) {
                layout.reasons.push((part, reason));
            }
        }
        Ok(layout)
    }
}

fn parse(bytes: &[u8]) -> Result<ResultFile> {
    // A Windows shell or editor may have saved it with a byte order mark, or as UTF-16.
    let text = encoding_rs::UTF_8.decode(bytes).0;
    let refused = |cause: serde_json::Error| {
        let fault = if cause.is_eof() {
            "the result file is cut short"
        } else {
            "this is not a result file"
        };
        Error::input(format!(
            "{fault} ({cause}); give a whole one, as `-o result.json` writes it"
        ))
    };
    if let Some(version) = serde_json::from_str::<Versioned>(&text).map_err(refused)?.version
        && version != VERSION
    {
        return Err(Error::input(format!(
            "the result file is of version {version}, and this snugnest reads version {VERSION}"
        )));
    }
    serde_json::from_str(&text).map_err(refused)
}

fn placement(saved: &SavedPlacement, parts: &Names) -> Result<Placement> {
    for key in saved.others.keys() {
        let is_start_of = |known: &str| key.len() > 2 && known.starts_with(key.as_str());
        if let Some((edits, known)) = nearest(key, OPTIONAL_KEYS)
            && (edits <= MAX_SLIP || is_start_of(known))
        {
            return Err(Error::input(format!("unknown key '{key}'; did you mean '{known}'?")));
        }
    }
    let SavedPlacement {
        x,
        y,
        mirrored,
        rotation,
        pinned,
        ..
    } = *saved;
    Ok(Placement {
        part: parts.index_of(&saved.part)?,
        mirrored,
        rotation,
        x,
        y,
        pinned,
    })
}

/// The names by which a result refers to the job's parts, or to its stock.
struct Names<'a> {
    what: &'static str,
    indices: BTreeMap<&'a str, usize>,
}

impl<'a> Names<'a> {
    fn new(what: &'static str, names: impl Iterator<Item = &'a str>) -> Self {
        Self {
            what,
            indices: names.zip(0..).collect(),
        }
    }

    /// An instance's ids may be written as numbers.
    fn index_of(&self, name: &Value) -> Result<usize> {
        let name = name.as_str().map_or_else(|| name.to_string(), str::to_owned);
        self.indices.get(name.as_str()).copied().ok_or_else(|| {
            let (what, hint) = (self.what, suggestion(&name, self.indices.keys().copied()));
            Error::input(format!(
                "the job has no {what} '{name}'; give the inputs that the layout was nested from{hint}"
            ))
        })
    }
}
