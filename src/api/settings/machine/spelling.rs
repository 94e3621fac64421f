//! A profile's values as people type them: `"MM"` for `"mm"`, `"1"` or `1.0` for `1`, `"yes"` for `true`.
//!
//! Only a value that the reader refuses is tried in other spellings, so the lines of a program are never changed.

use std::ops::Range;

use crate::model::units::{millimetres_per, parse_switch};
use crate::model::words::folded;
use crate::toolpath::machine::Machine;

/// Far more values than a profile has. Each takes a reading of the whole text.
const MAX_RESPELT: usize = 200;

/// The text with each value that has a plain spelling in that one, and every line where it was.
pub fn respelt(text: &str) -> String {
    let mut text = text.replace("\r\n", "\n").replace('\r', "\n");
    // Old DOS programs end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    for _ in 0..MAX_RESPELT {
        match with_one_mended(&text) {
            Some(mended) => text = mended,
            None => break,
        }
    }
    text
}

fn with_one_mended(text: &str) -> Option<String> {
    let fault = first_fault(text)?;
    let (before, value, after) = (
        text.get(..fault.start)?,
        text.get(fault.clone())?,
        text.get(fault.end..)?,
    );
    if !before.trim_end().ends_with('=') || value.contains('\n') {
        return None;
    }
    for spelling in spellings(value) {
        let mended = format!("{before}{spelling}{after}");
        if first_fault(&mended).is_none_or(|next| next.start != fault.start) {
            return Some(mended);
        }
    }
    None
}

fn first_fault(text: &str) -> Option<Range<usize>> {
    toml::from_str::<Machine>(text).err()?.span()
}

fn spellings(value: &str) -> Vec<String> {
    let word = folded(value.trim_matches(['"', '\'']).trim());
    let word = word.trim_end_matches('.');
    let mut spellings = Vec::new();
    if let Ok(number) = word.parse::<f64>()
        && number.fract() == 0.0
    {
        spellings.push(number.to_string());
    }
    if let Ok(switch) = parse_switch(word) {
        spellings.push(switch.to_string());
    }
    for unit in ["mm", "inch"] {
        if millimetres_per(word) == millimetres_per(unit) {
            spellings.push(format!("\"{unit}\""));
        }
    }
    if word.starts_with(char::is_alphabetic) && word.chars().all(|mark| mark.is_alphanumeric() || "-_ ".contains(mark))
    {
        spellings.push(format!("\"{}\"", word.replace([' ', '_'], "-")));
    }
    spellings
}
