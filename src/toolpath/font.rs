//! A single-stroke font, so that a laser, a bit or a pen can write.

use super::lettering::Lettering;
use crate::geometry::{Contour, Point};
use crate::model::TEXT_ADVANCE;

/// Capitals are this many units tall and 4 wide.
const CAPITAL: f64 = 6.0;

/// Small letters are capitals at this share of their height.
const SMALL: f64 = 0.72;

/// Strokes apart by spaces, each a run of digit pairs: x, then y.
fn glyph(character: char) -> Option<&'static str> {
    Some(match character {
        'A' | 'À'..='Å' => "002640 1232",
        'B' => "00063645443303 3342413000",
        'C' | 'Ç' => "4536160501103041",
        'D' => "00062644422000",
        'E' | 'È'..='Ë' => "46060040 0333",
        'F' => "460600 0333",
        'G' => "45361605011030414323",
        'H' => "0006 0343 4640",
        'I' | 'Ì'..='Ï' => "1636 2620 1030",
        'J' => "4641301001",
        'K' => "0006 4602 1340",
        'L' => "060040",
        'M' => "0006234640",
        'N' | 'Ñ' => "00064046",
        'O' | 'Ò'..='Ö' => "100105163645413010",
        'P' => "00063645443303",
        'Q' => "100105163645413010 2240",
        'R' => "00063645443303 2340",
        'S' => "453616050413334241301001",
        'T' => "0646 2620",
        'U' | 'Ù'..='Ü' => "060110304146",
        'V' => "062046",
        'W' => "0610243046",
        'X' => "0046 0640",
        'Y' | 'Ý' => "062346 2320",
        'Z' => "06460040",
        '0' | 'Ø' => "100105163645413010 0145",
        '1' => "152620 1030",
        '2' => "05163645440040",
        '3' => "05163645443323 334241301001",
        '4' => "30360242",
        '5' => "460604344341301001",
        '6' => "36160501103041423303",
        '7' => "064610",
        '8' => "13040516364544331302011030414233",
        '9' => "10304145361605041343",
        ' ' => "",
        '-' | '–' => "1333",
        '_' => "0040",
        '+' => "0343 2125",
        '=' => "0242 0444",
        '*' | '×' => "1234 1432",
        '.' => "2021",
        ',' => "2110",
        ':' => "2122 2425",
        ';' => "2210 2425",
        '!' => "2622 2120",
        '?' => "05163645442322 2120",
        '\'' => "2624",
        '"' => "1614 3634",
        '/' => "0046",
        '\\' => "0640",
        '|' => "2026",
        '(' => "36252130",
        ')' => "16252110",
        '[' => "36161030",
        ']' => "16363010",
        '<' => "450341",
        '>' => "054301",
        '#' => "1016 3036 0242 0444",
        '%' => "0046 0506161505 3031414030",
        '&' => "4005162635020110204243",
        '°' => "1526352415",
        _ => return None,
    })
}

fn capital(character: char) -> char {
    character.to_uppercase().next().unwrap_or(character)
}

/// Whether every character has strokes of its own. The others are written as question marks.
pub fn can_write(text: &str) -> bool {
    text.chars().all(|character| glyph(capital(character)).is_some())
}

pub fn strokes(lettering: &Lettering) -> Vec<Contour> {
    let (start, unit) = (lettering.start(), lettering.height / CAPITAL);
    let mut strokes = Vec::new();
    for (index, character) in lettering.text.chars().enumerate() {
        let left = (index as f64 + 0.5) * TEXT_ADVANCE * lettering.height - 2.0 * unit;
        let rise = if character.is_lowercase() { SMALL * unit } else { unit };
        let placed = |digits: &[u8]| {
            let (x, y) = (f64::from(digits[0] - b'0'), f64::from(digits[1] - b'0'));
            start + Point::new(left + x * unit, y * rise).turned(lettering.direction)
        };
        let runs = glyph(capital(character))
            .or(glyph('?'))
            .unwrap_or_default()
            .split_whitespace();
        strokes.extend(runs.map(|run| Contour::polyline(run.as_bytes().chunks_exact(2).map(placed), false)));
    }
    strokes
}
