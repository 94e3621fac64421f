//! What a font's codes say, and how far each moves the pen. Glyphs are never read, so no letter can become a part.

use std::collections::HashMap;

use hayro_syntax::object::{Array, Dict, Name, Object, Stream};

use super::streams::Budget;
use super::syntax::{Operand, Operations};
use crate::model::{ErrorKind, Result};

/// Widths are given in thousandths of the font's size.
const GLYPH_UNIT: f64 = 0.001;
/// Of the standard fonts, for which a file gives no widths, in glyph units.
const USUAL_WIDTH: f64 = 550.0;
/// What one entry of a map is charged to the budget, in bytes.
const ENTRY_BYTES: usize = 64;
/// Stands for a letter that the font does not name.
const UNKNOWN: char = '?';

#[derive(Default)]
pub struct Font {
    has_two_byte_codes: bool,
    is_mac_roman: bool,
    letters: HashMap<u16, String>,
    widths: HashMap<u16, f64>,
    default_width: Option<f64>,
    /// Set where the font has glyph units of its own.
    glyph_unit: Option<f64>,
}

/// One code of a text.
pub struct Glyph {
    pub letters: String,
    /// Over the font's size.
    pub width: f64,
    /// Word spacing applies to it.
    pub is_space: bool,
}

fn code_of(bytes: &[u8]) -> u16 {
    bytes.iter().fold(0, |code, &byte| code << 8 | u16::from(byte))
}

/// From UTF-16, with the last unit raised by `offset`.
fn letters_of(bytes: &[u8], offset: u16) -> String {
    /// The longest real ligatures have a few letters.
    const MAX_UNITS: usize = 8;
    let mut units: Vec<u16> = bytes.chunks(2).take(MAX_UNITS).map(code_of).collect();
    if let Some(last) = units.last_mut() {
        *last = last.wrapping_add(offset);
    }
    String::from_utf16_lossy(&units)
}

impl Font {
    pub fn of(dict: &Dict, budget: &mut Budget) -> Result<Self> {
        let mut font = Self {
            glyph_unit: dict.get::<[f64; 6]>(b"FontMatrix").map(|matrix| matrix[0]),
            ..Self::default()
        };
        match dict
            .get::<Array>(b"DescendantFonts")
            .and_then(|fonts| fonts.iter::<Dict>().next())
        {
            Some(descendant) => font.read_wide_widths(&descendant, budget)?,
            None => {
                let first: u8 = dict.get(b"FirstChar").unwrap_or(0);
                if let Some(widths) = dict.get::<Array>(b"Widths") {
                    font.widths
                        .extend((first.into()..=u8::MAX.into()).zip(widths.iter::<f64>()));
                }
                font.read_encoding(dict);
            }
        }
        if let Some(map) = dict.get::<Stream>(b"ToUnicode") {
            // A damaged map only costs the wording of a mark.
            if let Err(error) = budget.unpack(&map).and_then(|map| font.read_map(&map, budget))
                && error.kind() == ErrorKind::Limit
            {
                return Err(error);
            }
        }
        Ok(font)
    }

    fn read_wide_widths(&mut self, descendant: &Dict, budget: &mut Budget) -> Result<()> {
        self.has_two_byte_codes = true;
        self.default_width = Some(descendant.get(b"DW").unwrap_or(1.0 / GLYPH_UNIT));
        let Some(list) = descendant.get::<Array>(b"W") else {
            return Ok(());
        };
        let mut entries = list.iter::<Object>();
        while let Some(first) = entries.next().and_then(Object::into_u16) {
            let widths: Vec<f64> = match entries.next() {
                Some(Object::Array(widths)) => widths.iter().collect(),
                Some(Object::Number(last)) => {
                    let width = entries.next().and_then(Object::into_f32).unwrap_or_default();
                    vec![width.into(); (first..=last.as_i64() as u16).len()]
                }
                _ => break,
            };
            budget.spend(ENTRY_BYTES * widths.len())?;
            self.widths.extend((first..=u16::MAX).zip(widths));
        }
        Ok(())
    }

    fn read_encoding(&mut self, dict: &Dict) {
        let encoding = dict.get::<Dict>(b"Encoding").unwrap_or_default();
        let base = dict.get::<Name>(b"Encoding").or_else(|| encoding.get(b"BaseEncoding"));
        self.is_mac_roman = base.is_some_and(|base| &*base == b"MacRomanEncoding");
        let Some(differences) = encoding.get::<Array>(b"Differences") else {
            return;
        };
        let mut code = 0_u16;
        for entry in differences.iter::<Object>() {
            match entry {
                Object::Name(name) => {
                    if let Some(letter) = letter_named(name.as_str()) {
                        self.letters.insert(code, letter.into());
                    }
                    code = code.wrapping_add(1);
                }
                other => code = other.into_u16().unwrap_or(code),
            }
        }
    }

    fn read_map(&mut self, map: &[u8], budget: &mut Budget) -> Result<()> {
        let (mut operations, mut operands) = (Operations::new(map), Vec::new());
        while let Some(operator) = operations.next(&mut operands)? {
            if operator == b"endbfchar" {
                for pair in operands.as_chunks().0 {
                    if let [Operand::Text(code), Operand::Text(letters)] = pair {
                        self.letters.insert(code_of(code), letters_of(letters, 0));
                    }
                }
            } else if operator == b"endbfrange" {
                for range in operands.as_chunks().0 {
                    self.read_range(range, budget)?;
                }
            }
        }
        Ok(())
    }

    fn read_range(&mut self, range: &[Operand; 3], budget: &mut Budget) -> Result<()> {
        let [Operand::Text(first), Operand::Text(last), target] = range else {
            return Ok(());
        };
        let (first, last) = (code_of(first), code_of(last));
        budget.spend(ENTRY_BYTES * (first..=last).len())?;
        for code in first..=last {
            let letters = match target {
                Operand::Text(start) => letters_of(start, code - first),
                Operand::List(list) => match list.get(usize::from(code - first)) {
                    Some(Operand::Text(letters)) => letters_of(letters, 0),
                    _ => break,
                },
                _ => break,
            };
            self.letters.insert(code, letters);
        }
        Ok(())
    }

    pub fn glyphs<'a>(&'a self, text: &'a [u8]) -> impl Iterator<Item = Glyph> + 'a {
        text.chunks(if self.has_two_byte_codes { 2 } else { 1 }).map(|bytes| {
            let code = code_of(bytes);
            let encoding = if self.is_mac_roman {
                encoding_rs::MACINTOSH
            } else {
                encoding_rs::WINDOWS_1252
            };
            let letters = match self.letters.get(&code) {
                Some(letters) => letters.clone(),
                None if self.has_two_byte_codes => UNKNOWN.into(),
                None => encoding.decode_without_bom_handling(bytes).0.into_owned(),
            };
            let width = self.widths.get(&code).copied().or(self.default_width);
            Glyph {
                letters: letters.replace(char::is_control, &UNKNOWN.to_string()),
                width: width.unwrap_or(USUAL_WIDTH) * self.glyph_unit.unwrap_or(GLYPH_UNIT),
                is_space: bytes == b" ",
            }
        })
    }
}

/// The glyph names that labels mostly need: letters, digits, a few signs, and `uni00FC`.
fn letter_named(name: &str) -> Option<char> {
    const NAMES: &str = "zero one two three four five six seven eight nine space period comma hyphen colon slash";
    const LETTERS: &str = "0123456789 .,-:/";
    if let Some(digits) = name.strip_prefix("uni") {
        return char::from_u32(u32::from_str_radix(digits, 16).ok()?);
    }
    match NAMES.split(' ').position(|known| known == name) {
        Some(index) => LETTERS.chars().nth(index),
        None => name.parse().ok(),
    }
}
