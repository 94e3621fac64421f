//! Splits a plot into instructions, and passes over what is meant for the port, the printer or one make of cutter.

use crate::import::limits::{self, MAX_GROUPS};
use crate::model::{Error, Result};

const ESCAPE: u8 = 0x1b;
/// Ends a label, until `DT` names another character.
const END_OF_TEXT: u8 = 0x03;

/// Two capitals, and what follows them.
pub struct Instruction<'a> {
    pub name: [u8; 2],
    pub numbers: Vec<f64>,
    /// Of a label or an encoded polyline.
    pub text: &'a [u8],
    offset: usize,
}

impl Instruction<'_> {
    pub fn name(&self) -> &str {
        str::from_utf8(&self.name).unwrap_or_default()
    }

    /// `fault` follows "the instruction PD".
    pub fn error(&self, fault: &str) -> Error {
        damaged(self.offset, &format!("the instruction {} {fault}", self.name()))
    }

    /// The first `N` numbers.
    pub fn needs<const N: usize>(&self) -> Result<[f64; N]> {
        match self.numbers.first_chunk() {
            Some(numbers) => Ok(*numbers),
            None => Err(self.error(&format!("needs {N} numbers"))),
        }
    }

    /// All the numbers, in groups of `N`.
    pub fn groups<const N: usize>(&self) -> Result<&[[f64; N]]> {
        match self.numbers.as_chunks() {
            (groups, []) => Ok(groups),
            _ => Err(self.error("lacks a coordinate")),
        }
    }

    pub fn number_or(&self, index: usize, default: f64) -> f64 {
        self.numbers.get(index).copied().unwrap_or(default)
    }
}

fn damaged(offset: usize, cause: &str) -> Error {
    Error::input(format!(
        "the HPGL is damaged at byte {offset}: {cause}; export or copy it again"
    ))
}

fn cut_short() -> Error {
    Error::input("the HPGL is cut short within an instruction; export or copy it again")
}

pub struct Instructions<'a> {
    bytes: &'a [u8],
    offset: usize,
    label_end: u8,
    /// The printer's own language is in force, so letters are text to be printed.
    is_in_pcl: bool,
    pub has_raster: bool,
    pub stray_count: usize,
}

impl<'a> Instructions<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            offset: 0,
            label_end: END_OF_TEXT,
            is_in_pcl: false,
            has_raster: false,
            stray_count: 0,
        }
    }

    fn rest(&self) -> &'a [u8] {
        &self.bytes[self.offset..]
    }

    fn take_while(&mut self, is_taken: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = self.rest();
        let length = rest.iter().position(|&byte| !is_taken(byte)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    fn take_byte(&mut self) -> Option<u8> {
        let byte = *self.rest().first()?;
        self.offset += 1;
        Some(byte)
    }

    /// What comes before `end`, which is taken too.
    fn take_through(&mut self, end: u8) -> Result<&'a [u8]> {
        let text = self.take_while(|byte| byte != end);
        self.take_byte().ok_or_else(cut_short)?;
        Ok(text)
    }

    pub fn next(&mut self) -> Result<Option<Instruction<'a>>> {
        loop {
            match *self.rest() {
                [] => return Ok(None),
                [ESCAPE, ..] => self.skip_escape(),
                _ if self.is_in_pcl => self.offset += 1,
                [..=b' ' | b';' | b',', ..] => self.offset += 1,
                [b'@', b'P', b'J', b'L', ..] => _ = self.take_while(|byte| byte != b'\n'),
                // Roland's own instructions only drive the machine.
                [b'!', b'A'..=b'Z', b'A'..=b'Z', ..] => _ = self.take_while(|byte| !b";\n".contains(&byte)),
                [first, second, ..] if first.is_ascii_alphabetic() && second.is_ascii_alphabetic() => {
                    return self.instruction([first, second]).map(Some);
                }
                [last] if last.is_ascii_alphabetic() => return Err(cut_short()),
                [byte, ..] => {
                    if self.skip_stray_word() {
                        continue;
                    }
                    let cause = format!("'{}' starts no instruction", byte.escape_ascii());
                    return Err(damaged(self.offset, &cause));
                }
            }
        }
    }

    /// Plotters pass over what some drivers leave between instructions. That is safe where it is no coordinate.
    fn skip_stray_word(&mut self) -> bool {
        let is_in_numbers = matches!(
            self.bytes[..self.offset].trim_ascii_end(),
            [.., b'0'..=b'9' | b',' | b'.' | b'-']
        );
        let word = self
            .rest()
            .split(|byte| b";\r\n".contains(byte))
            .next()
            .unwrap_or_default();
        let is_stray = !is_in_numbers && word.iter().all(|&byte| byte.is_ascii_graphic() && byte != b',');
        if is_stray {
            self.offset += word.len();
            self.stray_count += 1;
        }
        is_stray
    }

    fn instruction(&mut self, name: [u8; 2]) -> Result<Instruction<'a>> {
        let mut instruction = Instruction {
            name: name.map(|letter| letter.to_ascii_uppercase()),
            numbers: Vec::new(),
            text: &[],
            offset: self.offset,
        };
        self.offset += name.len();
        match &instruction.name {
            b"LB" | b"BL" | b"WD" => instruction.text = self.take_through(self.label_end)?,
            b"PE" => instruction.text = self.take_through(b';')?,
            b"CO" | b"MG" | b"BP" => self.skip_remark()?,
            b"SM" => _ = self.take_byte(),
            b"DT" => match self.take_byte() {
                None | Some(b';' | b'\n') => self.label_end = END_OF_TEXT,
                Some(end) => {
                    self.label_end = end;
                    self.read_numbers(&mut instruction)?;
                }
            },
            name => {
                if name == b"IN" || name == b"DF" {
                    self.label_end = END_OF_TEXT;
                }
                self.read_numbers(&mut instruction)?;
            }
        }
        Ok(instruction)
    }

    /// Quoted text and numbers. Some programs write a comment bare, up to the semicolon.
    fn skip_remark(&mut self) -> Result<()> {
        let is_bare_comment =
            self.bytes[..self.offset].ends_with(b"CO") && !self.rest().trim_ascii_start().starts_with(b"\"");
        if is_bare_comment {
            self.take_while(|byte| !b";\n".contains(&byte));
            return Ok(());
        }
        loop {
            self.take_while(|byte| byte.is_ascii_digit() || b" ,.-".contains(&byte));
            if !self.rest().starts_with(b"\"") {
                return Ok(());
            }
            self.offset += 1;
            self.take_through(b'"')?;
        }
    }

    fn read_numbers(&mut self, instruction: &mut Instruction) -> Result<()> {
        loop {
            let gap = self.take_while(|byte| byte == b',' || byte.is_ascii_whitespace());
            let start = self.offset;
            match self.rest().first() {
                Some(b'+' | b'-') => self.offset += 1,
                Some(b'0'..=b'9' | b'.') => {}
                // With nothing after it, the last coordinate may have lost digits.
                None if instruction.numbers.len() > 1 && (gap.is_empty() || gap.contains(&b',')) => {
                    return Err(cut_short());
                }
                _ => return Ok(()),
            }
            self.take_while(|byte| byte.is_ascii_digit() || byte == b'.');
            // The language has no exponents, but scripts print them.
            if let [b'e' | b'E', b'+' | b'-' | b'0'..=b'9', ..] = self.rest() {
                self.offset += 2;
                self.take_while(|byte| byte.is_ascii_digit());
            }
            let text = str::from_utf8(&self.bytes[start..self.offset]).unwrap_or_default();
            match text.parse::<f64>() {
                Ok(number) if number.is_finite() => instruction.numbers.push(number),
                _ => return Err(instruction.error("has a value that is not a number")),
            }
            limits::check(instruction.numbers.len() as u64, MAX_GROUPS as u64, "numbers in a row")?;
        }
    }

    fn skip_escape(&mut self) {
        self.offset += 1;
        match self.take_byte() {
            // Control of the serial port. Only these have parameters, which end in a colon.
            Some(b'.') => {
                let letter = self.take_byte().unwrap_or_default();
                if b"@HIMNPQST".contains(&letter) {
                    self.take_while(|byte| byte.is_ascii_digit() || b"; ".contains(&byte));
                    self.offset += usize::from(self.rest().starts_with(b":"));
                }
            }
            // A Summa cutter's settings.
            Some(b';') => {
                while !self.rest().starts_with(b"END.") && self.take_byte().is_some() {}
                self.take_while(|byte| byte != b'.');
                self.take_byte();
            }
            Some(family @ b'!'..=b'/') => self.skip_pcl_command(family),
            _ => {}
        }
    }

    /// Values and small letters, up to a capital.
    fn skip_pcl_command(&mut self, family: u8) {
        let parameters = self.take_while(|byte| byte != ESCAPE && !(b'@'..=b'^').contains(&byte));
        let Some(&last) = self.rest().first().filter(|&&byte| byte != ESCAPE) else {
            return;
        };
        self.offset += 1;
        if family == b'%' {
            self.is_in_pcl = last == b'A';
        }
        let is_raster_row = family == b'*' && parameters.starts_with(b"b") && b"VW".contains(&last);
        self.has_raster |= is_raster_row;
        if last == b'W' || is_raster_row {
            let digits = parameters.rsplit(|byte| !byte.is_ascii_digit()).next();
            let digits = str::from_utf8(digits.unwrap_or_default()).unwrap_or_default();
            self.offset += digits.parse().unwrap_or(0).min(self.rest().len());
        }
    }
}
