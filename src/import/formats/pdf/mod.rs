//! Reads PDF, and Illustrator files that were saved with it.
//!
//! hayro finds and decrypts the objects. `content` obeys each page's operators, which yields a `display` of shapes and
//! text, and `items` paints that as SVG is painted. hayro's own interpreter keeps the names of spot colours and all that
//! is on hidden layers to itself, and passes over damage.

mod clip;
mod colours;
mod content;
mod display;
mod fonts;
mod frame;
mod items;
mod layers;
mod path;
mod resources;
mod spots;
mod state;
mod streams;
mod syntax;
mod text;

use content::Interpreter;
use display::Display;
use hayro_syntax::object::{Array, Dict, Name, Object};
use hayro_syntax::page::{Page, Rotation};
use hayro_syntax::{DecryptionError, LoadPdfError, Pdf};
use layers::Layers;
use resources::{Library, bounds_of};
use streams::Budget;

use super::guard::guarded;
use super::pages::Pages;
use crate::geometry::{Bounds, Point, Transform};
use crate::import::ImportSettings;
use crate::import::notes::Notes;
use crate::import::operations::words;
use crate::import::raw_drawing::{Basis, RawDrawing, Unit};
use crate::model::{Detail, Error, Result};

/// A point, in mm.
const POINT: f64 = 25.4 / 72.0;
/// The kinds of comment that may be meant as part of the drawing.
const DRAWN_COMMENTS: [&str; 8] = [
    "Circle", "FreeText", "Ink", "Line", "PolyLine", "Polygon", "Square", "Stamp",
];
/// What title blocks call the scale, as `words` gives it.
const SCALE_WORDS: [&str; 6] = ["scale", "massstab", "masstab", "echelle", "escala", "scala"];

fn damaged(cause: &str) -> Error {
    Error::input(format!(
        "the PDF is damaged or cut short ({cause}); export or copy it again"
    ))
}

pub fn read(bytes: &[u8], settings: &ImportSettings) -> Result<RawDrawing> {
    let settings = settings.clone();
    guarded("PDF", bytes, move |bytes| read_pages(&open(bytes)?, &settings))
}

fn open(bytes: Vec<u8>) -> Result<Pdf> {
    // hayro would mend such a file by leaving out what is lost.
    let last = |mark: &[u8]| bytes.windows(mark.len()).rposition(|window| window == mark);
    if last(b"%%EOF") <= last(b"obj") {
        return Err(damaged("its end is missing"));
    }
    streams::screen_indexes(&bytes)?;
    Pdf::new(bytes).map_err(|cause| match cause {
        LoadPdfError::Decryption(DecryptionError::PasswordProtected) => Error::input(
            "the PDF is locked with a password; open it in a viewer and save a copy without one, or ask for that",
        ),
        LoadPdfError::Decryption(_) => {
            Error::input("the PDF is encrypted in a way that is not read; ask for a copy with no protection")
        }
        LoadPdfError::Invalid => damaged("its pages cannot be found"),
    })
}

fn read_pages(pdf: &Pdf, settings: &ImportSettings) -> Result<RawDrawing> {
    let catalog: Dict = pdf.xref().get(pdf.xref().root_id()).unwrap_or_default();
    let stated_count = catalog
        .get::<Dict>(b"Pages")
        .and_then(|pages| pages.get::<usize>(b"Count"));
    if stated_count.is_some_and(|count| count > pdf.pages().len()) {
        return Err(damaged("a page is missing"));
    }
    let fixed = || Unit::new("pt", POINT, Basis::Fixed, "1/72 in, as PDF defines it");
    let mut raw = RawDrawing::new(
        settings.unit.map_or_else(fixed, Unit::given),
        settings.tolerance,
        Notes::default(),
    );
    let (layers, mut library, mut pages) = (Layers::of(&catalog), Library::new(), Pages::new(settings));
    let (mut picture_count, mut frame_count) = (0, 0);
    for (page, number) in pdf.pages().iter().zip(1..) {
        if !pages.is_chosen(number) {
            continue;
        }
        let (transform, paper) = placement(page, raw.unit.millimetres)?;
        let content = content_of(page, &mut library.budget)?;
        let resources = library.resources(page.resources().clone());
        let interpreter = Interpreter {
            library: &mut library,
            layers: &layers,
            raw: &mut raw,
            paper,
            display: Display::default(),
        };
        let display = interpreter.read_page(&content, resources, transform)?;
        picture_count += display.picture_count;
        let first_item = raw.items.len();
        items::add(display, paper, settings.clip != Some(false), &mut raw)?;
        if settings.drop_frame.is_none() {
            let mut own = raw.items.split_off(first_item);
            frame_count += usize::from(frame::remove(&mut own, paper));
            raw.items.append(&mut own);
        }
        raw.notes.leave_out(
            "comment drawn on the page (flatten it if it is to be cut)",
            drawn_comments(page),
        );
        pages.place(number, Some(paper), &mut raw);
    }
    pages.finish(pdf.pages().len(), &mut raw.notes)?;
    if raw.clipped.is_empty() && !raw.items.iter().any(|item| matches!(item.detail, Detail::Slit(_))) {
        return Err(without_lines(pdf, &raw, picture_count));
    }
    frame::doubt(frame_count, &mut raw.notes);
    warn_of_scale(&mut raw);
    Ok(raw)
}

/// From the page's units to mm as a viewer shows it, with the lower left corner at the origin; and the page there.
fn placement(page: &Page, unit: f64) -> Result<(Transform, Bounds)> {
    let scale = unit * page.raw().get::<f64>(b"UserUnit").unwrap_or(1.0);
    let degrees = match page.rotation() {
        Rotation::None => 0.0,
        Rotation::Horizontal => -90.0,
        Rotation::Flipped => 180.0,
        Rotation::FlippedHorizontal => 90.0,
    };
    let turned = Transform::scale(scale, scale).then(Transform::placement(false, degrees, Point::default()));
    let shown = page.intersected_crop_box();
    let shown = if shown.x1 > shown.x0 && shown.y1 > shown.y0 {
        shown
    } else {
        page.media_box()
    };
    let corners = bounds_of([shown.x0, shown.y0, shown.x1, shown.y1]).corners();
    let bounds = Bounds::around(corners.map(|corner| turned.apply(corner)));
    if !(scale > 0.0 && (bounds.width() * bounds.height()).is_normal()) {
        return Err(damaged("a page has no size"));
    }
    let paper = Bounds::around([Point::default(), bounds.max - bounds.min]);
    Ok((turned.then(Transform::translation(-bounds.min)), paper))
}

/// A page's streams are one, in which an instruction may span two.
fn content_of(page: &Page, budget: &mut Budget) -> Result<Vec<u8>> {
    let missing = || damaged("a page's content is missing");
    match page.raw().get::<Object>(b"Contents") {
        Some(Object::Stream(stream)) => budget.unpack(&stream),
        Some(Object::Array(streams)) => {
            let (mut content, mut count) = (Vec::new(), 0);
            for stream in streams.iter() {
                content.extend(budget.unpack(&stream)?);
                content.push(b'\n');
                count += 1;
            }
            if count < streams.raw_iter().count() {
                Err(missing())
            } else {
                Ok(content)
            }
        }
        Some(Object::Null(_)) => Ok(Vec::new()),
        None if !page.raw().contains_key(b"Contents") => Ok(Vec::new()),
        _ => Err(missing()),
    }
}

fn drawn_comments(page: &Page) -> usize {
    let Some(comments) = page.raw().get::<Array>(b"Annots") else {
        return 0;
    };
    let kinds = comments
        .filter_iter::<Dict>()
        .filter_map(|comment| comment.get::<Name>(b"Subtype"));
    kinds.filter(|kind| DRAWN_COMMENTS.contains(&kind.as_str())).count()
}

fn without_lines(pdf: &Pdf, raw: &RawDrawing, picture_count: usize) -> Error {
    let is_illustrators = |page: &Page| {
        let private = page.raw().get::<Dict>(b"PieceInfo");
        private.is_some_and(|private| private.contains_key(b"Illustrator"))
    };
    Error::input(if picture_count > 0 {
        "the PDF is a scan or a picture, and has no lines; export it from the program that drew it, or trace it to \
         outlines, as with Inkscape's Trace Bitmap"
    } else if pdf.pages().iter().any(is_illustrators) {
        "the Illustrator file shows no lines; save it with Create PDF Compatible File ticked, with the artwork on an \
         artboard and any text that is to be cut as outlines"
    } else if raw.items.is_empty() {
        "the PDF has no lines on the pages that are read; check --page, or export the drawing again"
    } else {
        "the PDF has text and no lines; convert text that is to be cut to outlines"
    })
}

/// A PDF knows the size of its paper, and only its title block tells if the drawing on it is reduced or enlarged.
fn warn_of_scale(raw: &mut RawDrawing) {
    let (mut names_a_scale, mut ratio) = (false, None);
    for item in &raw.items {
        let Detail::Text { text, .. } = &item.detail else {
            continue;
        };
        names_a_scale |= words(text).iter().any(|word| SCALE_WORDS.contains(&word.as_str()));
        for word in text.replace(" : ", ":").split([' ', '=', '(', ')']) {
            let mut sides = word.rsplit(':').map(|side| side.replace(',', ".").parse::<f64>());
            if let (Some(Ok(real)), Some(Ok(drawn))) = (sides.next(), sides.next())
                && (real == 1.0) != (drawn == 1.0)
            {
                ratio = Some((drawn, real));
            }
        }
    }
    if let (true, Some((drawn, real))) = (names_a_scale, ratio) {
        raw.notes.warn_of_unit(format!(
            "the page speaks of a scale of {drawn}:{real}, and is read at the size of its paper; \
             export the parts at 1:1 if they are not"
        ));
    }
}
