//! Bytes to parts and stock.
//!
//! A reader per format yields a `RawDrawing`. `operations` picks the curves to cut, `join` makes loops of them, `sort` makes
//! parts of the loops, and `naming` merges copies. All that is mended, doubted or left out goes into the `Notes`.

mod encoding;
mod formats;
mod frames;
mod garment;
mod join;
mod limits;
mod naming;
mod notes;
mod operations;
mod paint;
mod plausible;
mod raw_drawing;
mod region;

mod settings;
mod sort;
mod stock;

use std::sync::Arc;

pub use formats::instance;
use limits::Work;
use notes::{Notes, choice};
use operations::Operations;
pub use operations::{Layer, LineGroup, Operation, Selector};
use raw_drawing::{Appearance, RawDrawing};
pub use settings::ImportSettings;
pub use stock::read_stock;

use crate::geometry::{Bounds, Contour, Point, Transform};
use crate::model::{Curve, Detail, Error, Part, Result, Warning, WarningKind};

/// The parts of one drawing, and what was done to find them.
#[derive(Clone, Debug)]
pub struct Imported {
    pub parts: Vec<Part>,
    /// For each part, the shift to each place where it is drawn.
    places: Vec<Vec<Point>>,
    /// What belongs to no part.
    pub loose: Vec<Detail>,
    pub unit: String,
    pub unit_reason: String,
    pub layers: Vec<Layer>,
    pub groups: Vec<LineGroup>,
    /// Of a garment file.
    pub sizes: Vec<String>,
    pub repairs: Vec<(&'static str, usize)>,
    pub warnings: Vec<Warning>,
}

impl Imported {
    /// Each copy of each part where it was drawn.
    pub fn parts_as_drawn(&self) -> Vec<Part> {
        let copies = self.parts.iter().zip(&self.places).flat_map(|(part, places)| {
            places.iter().map(|&shift| Part {
                quantity: 1,
                ..naming::moved_part(part, Transform::translation(shift))
            })
        });
        copies.collect()
    }

    /// Refuses a drawing with no part, and quotes the warnings that may tell why.
    pub fn require_parts(&self) -> Result<()> {
        if !self.parts.is_empty() {
            return Ok(());
        }
        let mut message = "the drawing has no closed outline to cut".to_owned();
        for warning in self.warnings.iter().take(3) {
            message += &format!("; {warning}");
        }
        Err(Error::input(message))
    }
}

/// What the stages after a reader share.
struct Context<'a> {
    settings: &'a ImportSettings,
    notes: Notes,
    work: Work,
    vertices: u64,
    pages: Arc<[Bounds]>,
    is_garment: bool,
    /// Outlines that did not close, and the loops in them.
    unread: Vec<Contour>,
}

impl<'a> Context<'a> {
    /// Takes over the drawing's notes.
    fn new(settings: &'a ImportSettings, raw: &mut RawDrawing) -> Self {
        Self {
            settings,
            notes: std::mem::take(&mut raw.notes),
            work: Work::for_vertices(raw.vertices),
            vertices: raw.vertices,
            pages: raw.pages.as_slice().into(),
            is_garment: raw.is_garment,
            unread: Vec::new(),
        }
    }

    /// For a trial, whose notes are not kept.
    fn fresh(&self) -> Self {
        Self {
            notes: Notes::default(),
            work: Work::for_vertices(self.vertices),
            unread: Vec::new(),
            pages: self.pages.clone(),
            ..*self
        }
    }

    /// The warnings, or an error if there is a doubt among them and none is allowed.
    fn finish(self) -> Result<Vec<Warning>> {
        let warnings = self.notes.into_warnings();
        let doubts: Vec<&Warning> = warnings
            .iter()
            .filter(|warning| warning.kind == WarningKind::Doubt)
            .collect();
        if !self.settings.strict || doubts.is_empty() {
            return Ok(warnings);
        }
        let mut message = format!("--strict allows no open doubt, and the drawing has {}", doubts.len());
        for doubt in doubts {
            message += &format!(
                "\n  {doubt}\n    settle it with: {}",
                doubt.typed_choices().join("  or  ")
            );
        }
        Err(Error::input(message))
    }

    /// Lines this near, in mm, are one line drawn twice. Two fits of one curve may each use up the tolerance.
    fn same_line(&self) -> f64 {
        (2.0 * self.settings.tolerance).clamp(2.0 * join::SNAP, 0.05)
    }
}

/// Reads a drawing, whose format is told by its content. Parts are named after `stem`; there may be none.
pub fn read_parts(bytes: &[u8], stem: &str, settings: &ImportSettings) -> Result<Imported> {
    let mut raw = formats::read_drawing(bytes, settings)?;
    let mut context = Context::new(settings, &mut raw);
    let mut items = std::mem::take(&mut raw.items);
    let (mut is_unused, mut sizes) = (Vec::new(), Vec::new());
    let (operations, mut entries, loose);
    if raw.is_garment {
        if raw.pieces.is_empty() {
            raw.pieces = garment::find_pieces(&mut items, stem, &mut context.fresh())?;
        }
        operations = Operations::by_standard(&items, settings, garment::operation_of);
        garment::Pieces {
            entries,
            loose,
            is_unused,
            sizes,
        } = garment::read(&items, &raw.pieces, &operations, &mut context)?;
    } else {
        operations = Operations::weighed(&mut items, &mut context)?;
        // A scale bar is drawn first, and keeps its number so that each part's name is the same with it as without.
        let is_bar_left_out = |index: usize| {
            items[index].appearance == Appearance::ScaleBar && operations.of_item(index) == Operation::Ignore
        };
        let first_number = 1 + usize::from((0..items.len()).any(is_bar_left_out));
        let (strokes, marks) = operations.apply(items, &mut context)?;
        let sorted = sort::into_parts(&strokes, marks, &mut context)?;
        (entries, loose) = (naming::merge_copies(sorted.parts), sorted.loose);
        naming::name(&mut entries, stem, first_number);
    }
    sort::doubt_open_outlines(&mut context);
    doubt_clips(raw.clipped, &operations, &mut context);

    let notes = &mut context.notes;
    let (layers, groups) = operations.finish(|item| is_unused.get(item) == Some(&true), settings, notes);
    naming::choose(&mut entries, settings, notes);
    plausible::check_unit(&raw.unit, &plausible::Sizes::of_parts(&entries), notes);
    plausible::check_views(&layers, entries.len(), notes);
    let (parts, places) = entries.into_iter().map(|entry| (entry.part, entry.places)).unzip();
    Ok(Imported {
        parts,
        places,
        loose,
        unit: raw.unit.name,
        unit_reason: raw.unit.reason,
        layers,
        groups,
        sizes,
        repairs: notes.repair_counts(),
        warnings: context.finish()?,
    })
}

/// Many programs for cutters pass over clips, so their authors may not mean them.
fn doubt_clips(mut clipped: Vec<Curve>, operations: &Operations, context: &mut Context) {
    let may_cut = operations.cut_styles();
    clipped.retain(|curve| may_cut(&curve.style));
    if !clipped.is_empty() && context.settings.clip.is_none() {
        context.notes.doubt(
            "a clip hides lines that would be cut; only what is seen is taken",
            vec![choice(&["--clip"]), choice(&["--clip=false"])],
            clipped.into_iter().map(|curve| curve.contour).collect(),
        );
    }
}
