//! What a line type looks like: by its pattern in the LTYPE table, or else by its name.

use super::pairs::Record;
use crate::import::raw_drawing::Appearance;
use crate::model::Result;

/// Stand-ins in mm for a line type that the file names and does not define, after ISO 128.
const USUAL_DASHES: [f64; 2] = [3.0, 1.5];
const USUAL_CHAIN: [f64; 4] = [6.0, 1.0, 1.0, 1.0];

/// Real patterns have at most 12 elements.
const MAX_ELEMENTS: usize = 32;

/// Words in the names of line types for axes and unseen edges, in English, German, French, Spanish and Italian.
const GUIDE_NAMES: [&str; 20] = [
    "CENTER",
    "CENTRE",
    "CENTRO",
    "DASHDOT",
    "DASH_DOT",
    "PHANTOM",
    "HIDDEN",
    "DIVIDE",
    "ISO04",
    "ISO08",
    "ISO10",
    "MITTE",
    "VERDECKT",
    "STRICHPUNKT",
    "CACHE",
    "FANTOME",
    "AXES",
    "OCULTA",
    "NASCOSTA",
    "CHAIN",
];
const DASHED_NAMES: [&str; 10] = [
    "DASH",
    "DOT",
    "ISO02",
    "ISO03",
    "ISO07",
    "STRICHLINIE",
    "GESTRICHELT",
    "INTERROMPU",
    "TRAZOS",
    "TRATTEGGIAT",
];

/// The lengths of a dash, a gap and so on in the drawing's unit. Empty for a solid line.
pub fn pattern_of(line_type: Record) -> Result<Vec<f64>> {
    // Even places hold dashes, so neighbours of one sign are added up.
    let mut pattern = vec![0.0];
    let elements = line_type.numbers(49)?;
    for &element in elements.iter().take(MAX_ELEMENTS) {
        let is_gap = element < 0.0;
        if is_gap != (pattern.len() % 2 == 0) {
            pattern.push(0.0);
        }
        let last = pattern.len() - 1;
        pattern[last] += element.abs();
    }
    if pattern.len() % 2 == 1 {
        let last_dash = pattern.pop().unwrap_or_default();
        if let Some(first_dash) = pattern.first_mut() {
            *first_dash += last_dash;
        }
    }
    Ok(pattern)
}

/// The appearance, and the dashes in mm. `pattern` is the table's, already in mm.
pub fn look_of(name: &str, pattern: Option<Vec<f64>>) -> (Appearance, Vec<f64>) {
    let name = name.to_uppercase();
    let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
    // Some exporters name a dashed type and leave its pattern out.
    match pattern.filter(|pattern| !pattern.is_empty()) {
        Some(pattern) if has(&GUIDE_NAMES) || is_chain(&pattern) => (Appearance::Guide, pattern),
        Some(pattern) => (Appearance::Dashed, pattern),
        None if has(&GUIDE_NAMES) => (Appearance::Guide, USUAL_CHAIN.to_vec()),
        None if has(&DASHED_NAMES) => (Appearance::Dashed, USUAL_DASHES.to_vec()),
        None => (Appearance::Line, Vec::new()),
    }
}

/// Long and short dashes by turns, as drawn for axes.
fn is_chain(pattern: &[f64]) -> bool {
    let dashes = || pattern.iter().copied().step_by(2);
    dashes().fold(0.0, f64::max) >= 2.0 * dashes().fold(f64::INFINITY, f64::min) && pattern.len() > 2
}
