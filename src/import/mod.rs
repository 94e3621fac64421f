//! Bytes to parts and stock.
//!
//! A reader per format yields a `RawDrawing`. `roles` picks the curves to cut, `join` makes loops of them, `sort` makes
//! parts of the loops, and `naming` merges copies. All that is mended, doubted or left out goes into the `Notes`.

mod encoding;
mod formats;
mod garment;

mod join;
mod limits;
mod naming;
mod notes;
mod plausible;
mod raw_drawing;
mod region;
mod roles;
mod settings;
mod sort;
mod stock;

pub use formats::instance;
use limits::Work;
use notes::Notes;
use raw_drawing::RawDrawing;
pub use roles::{Layer, Role, Selector};
pub use settings::ImportSettings;
pub use stock::read_stock;

use crate::geometry::{Point, Transform};
use crate::model::{Detail, Error, Part, Result, Warning};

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

/// What joining and sorting share.
struct Context<'a> {
    settings: &'a ImportSettings,
    notes: Notes,
    work: Work,
}

impl<'a> Context<'a> {
    fn new(settings: &'a ImportSettings, notes: Notes, vertices: u64) -> Self {
        Self {
            settings,
            notes,
            work: Work::for_vertices(vertices),
        }
    }

    /// Lines this near, in mm, are one line drawn twice. Two fits of one curve may each use up the tolerance.
    fn same_line(&self) -> f64 {
        (2.0 * self.settings.tolerance).clamp(2.0 * join::SNAP, 0.05)
    }
}

/// Reads a DXF or SVG drawing, told apart by content. Parts are named after `stem`; there may be none.
pub fn read_parts(bytes: &[u8], stem: &str, settings: &ImportSettings) -> Result<Imported> {
    let RawDrawing {
        items,
        pieces,
        unit,
        notes,
        vertices,
        ..
    } = formats::read_drawing(bytes, settings)?;
    let mut context = Context::new(settings, notes, vertices);
    let mut classifier = roles::RoleClassifier::new(settings);
    let (mut entries, loose) = if pieces.is_empty() {
        let (strokes, marks) = classifier.assign(items, &mut context.notes);
        let sorted = sort::into_parts(&strokes, marks, &mut context)?;
        let mut entries = naming::merge_copies(sorted.parts);
        naming::name(&mut entries, stem);
        (entries, sorted.loose)
    } else {
        garment::read(&items, &pieces, &mut classifier, &mut context)?
    };
    let mut notes = context.notes;
    let layers = classifier.finish(&mut notes);
    naming::choose(&mut entries, settings, &mut notes);
    let drawn = entries.iter().flat_map(|entry| {
        let bounds = entry.part.outline.contour.bounds();
        entry.places.iter().map(move |&shift| crate::geometry::Bounds {
            min: bounds.min + shift,
            max: bounds.max + shift,
        })
    });
    plausible::check_unit(&unit, drawn, &mut notes);
    plausible::check_views(&layers, entries.len(), &mut notes);
    let (parts, places) = entries.into_iter().map(|entry| (entry.part, entry.places)).unzip();
    Ok(Imported {
        parts,
        places,
        loose,
        unit: unit.name,
        unit_reason: unit.reason,
        layers,
        repairs: notes.repair_counts(),
        warnings: notes.into_warnings(),
    })
}
