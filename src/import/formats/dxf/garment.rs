//! Tells a garment file from other DXF, whose layers may be numbered too.

use super::document::{Block, Document};
use super::pairs::Record;
use crate::import::ImportSettings;
use crate::import::notes::{Notes, choice};

const LINES: [&str; 3] = ["LINE", "POLYLINE", "LWPOLYLINE"];

fn has(records: &[Record], kinds: &[&str], layer: &str) -> bool {
    records
        .iter()
        .any(|record| record.text(8) == Some(layer) && kinds.iter().any(|kind| record.is(kind)))
}

/// Whether a block has what would be a piece's boundary.
pub fn is_piece(block: &Block) -> bool {
    !block.name.starts_with(['*', '$']) && has(&block.records, &LINES[1..], "1")
}

/// The standard knows only polylines, lines, points and text, on numbered layers.
fn keeps_to_the_standard(records: &[Record]) -> bool {
    records.iter().all(|record| {
        let layer = record.text(8).and_then(|layer| layer.parse::<u32>().ok());
        let is_plain = LINES.iter().chain(&["POINT", "TEXT"]).any(|kind| record.is(kind));
        let is_drill_hole = record.is("CIRCLE") && layer == Some(13);
        let is_standard = is_plain && matches!(layer, Some(1..=28 | 80..=87));
        is_standard || is_drill_hole || record.is("VERTEX") || record.is("SEQEND")
    })
}

/// How many of the standard's other layers are used as it says: grain, notches, turn points, drill holes, and sew or
/// internal lines.
fn count_details(records: &[Record]) -> usize {
    let details = [
        has(records, &LINES, "7"),
        has(records, &["LINE", "POINT"], "4"),
        has(records, &["POINT"], "2"),
        has(records, &["POINT", "CIRCLE"], "13"),
        has(records, &LINES, "8") || has(records, &LINES, "14"),
    ];
    details.into_iter().filter(|&is_there| is_there).count()
}

/// Whether the file is read as a garment's pattern. Raises a doubt if little speaks for it.
pub fn is_garment(document: &Document, settings: &ImportSettings, notes: &mut Notes) -> bool {
    if let Some(given) = settings.garment {
        // The flag holds for every drawing of a job, and some may be of another kind.
        let mut spaces = document
            .blocks
            .values()
            .map(|block| &block.records)
            .chain([&document.model]);
        return given && spaces.any(|records| has(records, &LINES, "1"));
    }
    let has_field = |key: &'static str| document.fields(key).next().is_some();
    let pieces: Vec<&[Record]> = document
        .blocks
        .values()
        .filter(|block| is_piece(block))
        .map(|block| &block.records[..])
        .collect();
    let has_grain = |records: &&[Record]| has(records, &LINES, "7");
    let has_points = |records: &&[Record]| has(records, &["POINT"], "2");
    if !pieces.is_empty() && (has_field("piece name") || has_field("style name")) {
        return true;
    }
    if pieces
        .iter()
        .any(|piece| has_grain(piece) && (has_field("units") || has_points(piece)))
    {
        return true;
    }

    let is_exploded = pieces.is_empty() && has(&document.model, &LINES[1..], "1");
    let candidates = if is_exploded { vec![&document.model[..]] } else { pieces };
    let details = candidates
        .iter()
        .map(|records| count_details(records))
        .max()
        .unwrap_or(0);
    let least_details = if is_exploded { 2 } else { 1 };
    if details < least_details || !candidates.iter().all(|records| keeps_to_the_standard(records)) {
        return false;
    }
    if is_exploded || (details < 2 && !candidates.iter().any(has_grain)) {
        notes.doubt(
            "the layers are numbered as in a garment file, so layer 1 is cut, and layers 8 and 14 are only marked",
            vec![choice(&["--garment"]), choice(&["--garment=false"])],
            Vec::new(),
        );
    }
    true
}
