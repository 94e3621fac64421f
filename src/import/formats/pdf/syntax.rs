//! The operands and operators of a content stream or a character map.
//!
//! A viewer passes over what it cannot parse. Here that is an error, since a lost operator is a lost line.

use std::borrow::Cow;

use super::damaged;
use crate::import::limits;
use crate::model::Result;

/// Arrays and dictionaries within each other. Real operands have two or three levels.
const DEEPEST_OPERAND: usize = 32;
/// The values before one operator. The longest real lists are those of character maps, of 65,536 pairs.
const MAX_VALUES: u64 = 500_000;
/// So many bytes after the `EI` that ends an inline image are text, which is unlikely within the image.
const TEXT_AFTER_IMAGE: usize = 10;

#[derive(Clone, Debug, PartialEq)]
pub enum Operand<'a> {
    Number(f64),
    Name(Cow<'a, [u8]>),
    Text(Vec<u8>),
    /// An array, or a dictionary's keys and values by turns.
    List(Vec<Operand<'a>>),
    /// `true`, `false` or `null`.
    Constant,
}

enum Token<'a> {
    Operand(Operand<'a>),
    Operator(&'a [u8]),
    Open,
    Close,
}

pub struct Operations<'a> {
    rest: &'a [u8],
}

fn is_space(byte: u8) -> bool {
    byte == 0 || byte.is_ascii_whitespace()
}

fn is_regular(byte: u8) -> bool {
    !is_space(byte) && !b"()<>[]{}/%".contains(&byte)
}

/// Pairs of hexadecimal digits as bytes. A last single digit is the high one.
pub fn from_hex(text: &[u8]) -> Option<Vec<u8>> {
    let mut digits = Vec::new();
    for &byte in text.iter().filter(|&&byte| !is_space(byte)) {
        digits.push(char::from(byte).to_digit(16)? as u8);
    }
    let bytes = digits.chunks(2).map(|pair| pair[0] << 4 | pair.get(1).unwrap_or(&0));
    Some(bytes.collect())
}

impl<'a> Operations<'a> {
    pub fn new(content: &'a [u8]) -> Self {
        Self { rest: content }
    }

    /// The next operator, with `operands` set to what precedes it.
    pub fn next(&mut self, operands: &mut Vec<Operand<'a>>) -> Result<Option<&'a [u8]>> {
        operands.clear();
        // Where each list that is still open starts among the operands.
        let mut starts = Vec::new();
        let mut count = 0;
        while let Some(token) = self.token()? {
            count += 1;
            limits::check(count, MAX_VALUES, "values for one operator")?;
            match token {
                Token::Operand(operand) => operands.push(operand),
                Token::Open if starts.len() < DEEPEST_OPERAND => starts.push(operands.len()),
                Token::Open => return Err(damaged("lists lie too deep within each other")),
                Token::Close => {
                    let start = starts.pop().ok_or_else(|| damaged("a list is never opened"))?;
                    let list = operands.split_off(start);
                    operands.push(Operand::List(list));
                }
                Token::Operator(_) if !starts.is_empty() => return Err(damaged("a list is never closed")),
                Token::Operator(operator) => {
                    if operator == b"ID" {
                        self.skip_image()?;
                    }
                    return Ok(Some(operator));
                }
            }
        }
        if count == 0 {
            Ok(None)
        } else {
            Err(damaged("a page ends within an instruction"))
        }
    }

    fn take(&mut self, length: usize) -> &'a [u8] {
        let (taken, rest) = self.rest.split_at(length.min(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn take_while(&mut self, is_taken: impl Fn(u8) -> bool) -> &'a [u8] {
        self.take(
            self.rest
                .iter()
                .position(|&byte| !is_taken(byte))
                .unwrap_or(self.rest.len()),
        )
    }

    fn token(&mut self) -> Result<Option<Token<'a>>> {
        self.take_while(is_space);
        while self.rest.starts_with(b"%") {
            self.take_while(|byte| !b"\r\n".contains(&byte));
            self.take_while(is_space);
        }
        if self.rest.first().is_some_and(|&byte| is_regular(byte)) {
            return self.word().map(Some);
        }
        let length = if matches!(self.rest, [b'<', b'<', ..] | [b'>', b'>', ..]) {
            2
        } else {
            1
        };
        let operand = match self.take(length) {
            b"" => return Ok(None),
            b"[" | b"{" | b"<<" => return Ok(Some(Token::Open)),
            b"]" | b"}" | b">>" => return Ok(Some(Token::Close)),
            b"/" => Operand::Name(unescaped_name(self.take_while(is_regular))),
            b"(" => Operand::Text(self.literal_text()?),
            b"<" => match (from_hex(self.take_while(|byte| byte != b'>')), self.take(1)) {
                (Some(text), b">") => Operand::Text(text),
                _ => return Err(damaged("a text is garbled")),
            },
            _ => return Err(damaged("a text is never opened")),
        };
        Ok(Some(Token::Operand(operand)))
    }

    fn word(&mut self) -> Result<Token<'a>> {
        let is_numeric = |byte: u8| byte.is_ascii_digit() || b"+-.".contains(&byte);
        if !is_numeric(self.rest[0]) {
            return Ok(match self.take_while(is_regular) {
                b"true" | b"false" | b"null" => Token::Operand(Operand::Constant),
                operator => Token::Operator(operator),
            });
        }
        let mut length = self.rest.iter().take_while(|&&byte| is_numeric(byte)).count();
        // The format has no exponents, but scripts print them.
        if let [b'e' | b'E', next, ..] = self.rest[length..]
            && is_numeric(next)
        {
            length += 1 + self.rest[length + 1..]
                .iter()
                .take_while(|&&byte| is_numeric(byte))
                .count();
        }
        match str::from_utf8(self.take(length)).unwrap_or_default().parse::<f64>() {
            Ok(number) if number.is_finite() => Ok(Token::Operand(Operand::Number(number))),
            _ => Err(damaged("a number is garbled")),
        }
    }

    fn literal_text(&mut self) -> Result<Vec<u8>> {
        let (mut text, mut depth) = (Vec::new(), 0_usize);
        while let &[byte] = self.take(1) {
            match byte {
                b'\\' => {
                    self.escape(&mut text);
                    continue;
                }
                b')' if depth == 0 => return Ok(text),
                b')' => depth -= 1,
                b'(' => depth += 1,
                _ => {}
            }
            text.push(byte);
        }
        Err(damaged("a text is never closed"))
    }

    fn escape(&mut self, text: &mut Vec<u8>) {
        let octal_length = self
            .rest
            .iter()
            .take(3)
            .take_while(|byte| (b'0'..=b'7').contains(byte))
            .count();
        if octal_length > 0 {
            let digits = self.take(octal_length).iter();
            text.push(digits.fold(0, |code, digit| code << 3 | (digit - b'0')));
            return;
        }
        match self.take(1) {
            b"n" => text.push(b'\n'),
            b"r" => text.push(b'\r'),
            b"t" => text.push(b'\t'),
            b"b" => text.push(0x08),
            b"f" => text.push(0x0c),
            b"\r" if self.rest.starts_with(b"\n") => _ = self.take(1),
            b"\r" | b"\n" => {}
            literal => text.extend(literal),
        }
    }

    /// An inline image states no length, so its end is where `EI` stands alone with text after it.
    fn skip_image(&mut self) -> Result<()> {
        while !self.take(1).is_empty() {
            if let [b'E', b'I', after @ ..] = self.rest
                && after.first().is_none_or(|&byte| is_space(byte))
            {
                let mut sample = after.iter().take(TEXT_AFTER_IMAGE);
                if sample.all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace()) {
                    self.rest = after;
                    return Ok(());
                }
            }
        }
        Err(damaged("a picture never ends"))
    }
}

/// With each `#20` as its byte.
fn unescaped_name(name: &[u8]) -> Cow<'_, [u8]> {
    if !name.contains(&b'#') {
        return name.into();
    }
    let mut pieces = name.split(|&byte| byte == b'#');
    let mut plain = pieces.next().unwrap_or_default().to_vec();
    for piece in pieces {
        match piece.get(..2).and_then(from_hex) {
            Some(byte) => plain.extend(byte.iter().chain(&piece[2..])),
            None => plain.extend(b"#".iter().chain(piece)),
        }
    }
    plain.into()
}

/// The last `N` operands, which must be numbers.
pub fn numbers<const N: usize>(operands: &[Operand]) -> Result<[f64; N]> {
    let lacking = || damaged("an instruction lacks a number");
    let mut numbers = [0.0; N];
    for (number, operand) in numbers.iter_mut().zip(operands.last_chunk::<N>().ok_or_else(lacking)?) {
        let Operand::Number(value) = operand else {
            return Err(lacking());
        };
        *number = *value;
    }
    Ok(numbers)
}

/// Those that are numbers.
pub fn all_numbers(operands: &[Operand]) -> Vec<f64> {
    let mut numbers = Vec::new();
    for operand in operands {
        if let Operand::Number(number) = operand {
            numbers.push(*number);
        }
    }
    numbers
}

/// The first operand, which must be a name.
pub fn name<'a>(operands: &'a [Operand]) -> Result<&'a [u8]> {
    match operands.first() {
        Some(Operand::Name(name)) => Ok(name),
        _ => Err(damaged("an instruction lacks a name")),
    }
}

/// A name or a text that is meant for people: UTF-16 or UTF-8 if it looks so, else one byte to a letter.
pub fn readable(bytes: &[u8]) -> String {
    let encoding = if str::from_utf8(bytes).is_ok() {
        encoding_rs::UTF_8
    } else {
        encoding_rs::WINDOWS_1252
    };
    // A byte-order mark overrules the guess.
    let text = encoding.decode(bytes).0;
    text.chars().filter(|character| !character.is_control()).collect()
}
