//! The pages of a file: which are read, and where each lies in the one drawing.

use crate::geometry::{Bounds, Point, Transform};
use crate::import::ImportSettings;
use crate::import::notes::{Notes, choice, listed};
use crate::import::raw_drawing::{RawDrawing, bounds_of, moved};
use crate::model::words::counted;
use crate::model::{Detail, Error, Result};

/// Between two pages, in mm: wider than any gap that is closed in practice, and plain to see in a preview.
const PAGE_GAP: f64 = 20.0;
/// A doubt offers no more single pages than this.
const MAX_OFFERED: usize = 12;

/// Lays the pages in a row, from left to right.
pub struct Pages<'a> {
    settings: &'a ImportSettings,
    /// Where the drawing's items and clipped shapes of the next page start.
    starts: [usize; 2],
    right_edge: Option<f64>,
    with_lines: Vec<usize>,
}

impl<'a> Pages<'a> {
    pub fn new(settings: &'a ImportSettings) -> Self {
        Self {
            settings,
            starts: [0, 0],
            right_edge: None,
            with_lines: Vec::new(),
        }
    }

    /// Pages count from 1.
    pub fn is_chosen(&self, number: usize) -> bool {
        let number = u32::try_from(number).unwrap_or(u32::MAX);
        self.settings.pages.is_empty() || self.settings.pages.iter().any(|range| range.contains(&number))
    }

    /// Moves what was added since the last call, which is page `number`, clear of the pages before it.
    pub fn place(&mut self, number: usize, paper: Option<Bounds>, raw: &mut RawDrawing) {
        let (items, clipped) = (&mut raw.items[self.starts[0]..], &mut raw.clipped[self.starts[1]..]);
        if items
            .iter()
            .any(|item| !item.hidden && matches!(item.detail, Detail::Slit(_)))
        {
            self.with_lines.push(number);
        }
        let drawn = items.iter().map(|item| bounds_of(&item.detail));
        let bounds = drawn.fold(paper.unwrap_or(Bounds::EMPTY), Bounds::union);
        if bounds != Bounds::EMPTY {
            let shift = Point::new(
                self.right_edge
                    .map_or(0.0, |edge| (edge + PAGE_GAP - bounds.min.x).round()),
                0.0,
            );
            self.right_edge = Some(bounds.max.x + shift.x);
            for item in items {
                item.detail = moved(&item.detail, Transform::translation(shift));
            }
            for curve in clipped {
                *curve = curve.transformed(Transform::translation(shift));
            }
            if let Some(paper) = paper {
                raw.pages.push(Bounds::around([paper.min + shift, paper.max + shift]));
            }
        }
        self.starts = [raw.items.len(), raw.clipped.len()];
    }

    /// Refuses a choice of pages that the file lacks, and asks where none was made.
    pub fn finish(self, count: usize, notes: &mut Notes) -> Result<()> {
        for range in &self.settings.pages {
            let last = if *range.end() == u32::MAX {
                range.start()
            } else {
                range.end()
            };
            if *last as usize > count {
                return Err(Error::setting(format!(
                    "--page asks for page {last}, and the file has {}",
                    counted(count, "page")
                )));
            }
        }
        notes.leave_out(
            "page (as asked)",
            (1..=count).filter(|&number| !self.is_chosen(number)).count(),
        );
        if self.settings.pages.is_empty() && self.with_lines.len() > 1 {
            let mut choices = vec![choice(&["--page", "all"])];
            for number in self.with_lines.iter().take(MAX_OFFERED) {
                choices.push(choice(&["--page", &number.to_string()]));
            }
            let message = format!(
                "pages {} have lines; all are read, side by side",
                listed(self.with_lines.iter())
            );
            notes.doubt(message, choices, Vec::new());
        }
        Ok(())
    }
}
