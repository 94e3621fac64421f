//! The files in a job's folder that could be read as drawings, but only come with them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::project::kind::{drawing_rank, extension_of};
use crate::{Drawing, Settings};

/// A page with more lines of text than this is an order, an invoice or a dimensioned drawing.
const MAX_LABELS: usize = 15;
/// What LightBurn adds to the name of its automatic copy.
const BACKUP_SUFFIX: &str = "_backup";

pub struct Companions {
    /// By `name_of`.
    best_ranks: HashMap<String, usize>,
    has_more_than_pdfs: bool,
}

fn is_pdf(file: &Path) -> bool {
    extension_of(file) == "pdf"
}

/// Without its folder, since an order often has one for each format.
fn name_of(file: &Path) -> String {
    file.file_stem().unwrap_or_default().to_string_lossy().to_lowercase()
}

impl Companions {
    pub fn among(files: &[PathBuf]) -> Self {
        let mut companions = Self {
            best_ranks: HashMap::new(),
            has_more_than_pdfs: false,
        };
        for file in files {
            if let Some(rank) = drawing_rank(file) {
                let best = companions.best_ranks.entry(name_of(file)).or_insert(rank);
                *best = rank.min(*best);
                companions.has_more_than_pdfs |= !is_pdf(file);
            }
        }
        companions
    }

    /// `None` if the drawing is to be nested.
    pub fn why_left_out(&self, file: &Path) -> Option<&'static str> {
        let name = name_of(file);
        if self.best_ranks.get(&name).copied() < drawing_rank(file) {
            return Some("a drawing of that name is read in another format; rename it if it is another part");
        }
        let original = name
            .strip_suffix(BACKUP_SUFFIX)
            .filter(|_| extension_of(file).starts_with("lbrn"));
        if original.is_some_and(|original| self.best_ranks.contains_key(original)) {
            return Some("it is LightBurn's backup of another drawing");
        }
        if is_pdf(file) && self.has_more_than_pdfs && is_paperwork(file) {
            return Some(
                "it has much text or no parts that can be read, like paperwork; name it in a cut list to nest it",
            );
        }
        None
    }
}

fn is_paperwork(file: &Path) -> bool {
    let Ok(drawing) = Drawing::open(file, &Settings::default()) else {
        return true;
    };
    let texts = drawing.groups().iter().filter(|group| group.kind() == "text");
    texts.map(|group| group.count()).sum::<usize>() > MAX_LABELS
}
