//! TEXT, ATTRIB and MTEXT as plain lines.

use super::pairs::Record;
use super::shapes::plane_of;
use crate::geometry::{Point, Transform};
use crate::import::raw_drawing::placed_text;
use crate::model::{Detail, Result, Style, text_width};

/// From one baseline of an MTEXT to the next, over the height.
const LINE_PITCH: f64 = 5.0 / 3.0;

pub fn lines(record: Record, outer: Transform, style: &Style) -> Result<Vec<Detail>> {
    let height = record.number(40, 1.0)?.abs();
    let (text, anchor, angle, across, down, transform);
    if record.is("MTEXT") {
        let chunks = [3, 1]
            .into_iter()
            .flat_map(|code| record.0.iter().filter(move |pair| pair.code == code));
        text = without_formatting(&unescaped(&chunks.map(|pair| pair.value).collect::<String>()));
        let (direction, corner) = (record.point(11)?, record.integer(71, 1)?.clamp(1, 9) - 1);
        angle = if direction.length() > 0.0 {
            direction.angle().to_degrees()
        } else {
            record.number(50, 0.0)?
        };
        (anchor, across, down, transform) = (
            record.point(10)?,
            (corner % 3) as f64 / 2.0,
            (corner / 3) as f64 / 2.0,
            outer,
        );
    } else {
        text = unescaped(record.text(1).unwrap_or_default());
        let (horizontal, vertical) = (
            record.integer(72, 0)?,
            record.integer(if record.is("ATTRIB") { 74 } else { 73 }, 0)?,
        );
        // Aligned and fitted text (3 and 5) runs from its first point.
        let is_anchored = (horizontal, vertical) != (0, 0) && !matches!(horizontal, 3 | 5) && record.text(11).is_some();
        (across, down) = match (horizontal, vertical) {
            _ if !is_anchored => (0.0, 1.0),
            (4, _) => (0.5, 0.5),
            _ => (
                horizontal.clamp(0, 2) as f64 / 2.0,
                (3 - vertical.clamp(1, 3)) as f64 / 2.0,
            ),
        };
        (anchor, angle) = (
            record.point(if is_anchored { 11 } else { 10 })?,
            record.number(50, 0.0)?,
        );
        transform = plane_of(record, record.number(30, 0.0)?)?.then(outer);
    }
    let text = with_symbols(&text);
    let top = down * height * (1.0 + LINE_PITCH * text.lines().count().saturating_sub(1) as f64);
    let line = |(index, line): (usize, &str)| {
        let offset = Point::new(
            -across * text_width(line, height),
            top - height * (1.0 + LINE_PITCH * index as f64),
        );
        let start = anchor + offset.turned(Point::from_degrees(angle));
        placed_text(line.to_owned(), start, height, angle, style.clone(), transform)
    };
    Ok(text
        .lines()
        .map(str::trim)
        .enumerate()
        .filter(|(_, line)| !line.is_empty())
        .map(line)
        .collect())
}

/// With each `\U+XXXX` as its character.
pub fn unescaped(text: &str) -> String {
    let mut pieces = text.split("\\U+");
    let mut units: Vec<u16> = pieces.next().unwrap_or_default().encode_utf16().collect();
    for piece in pieces {
        match piece
            .split_at_checked(4)
            .and_then(|(digits, rest)| Some((u16::from_str_radix(digits, 16).ok()?, rest)))
        {
            Some((unit, rest)) => units.extend([unit].into_iter().chain(rest.encode_utf16())),
            None => units.extend("\\U+".encode_utf16().chain(piece.encode_utf16())),
        }
    }
    String::from_utf16_lossy(&units)
}

fn with_symbols(text: &str) -> String {
    if !text.contains("%%") {
        return text.to_owned();
    }
    let symbols = [
        ("%%d", "°"),
        ("%%c", "Ø"),
        ("%%p", "±"),
        ("%%u", ""),
        ("%%o", ""),
        ("%%%", "%"),
    ];
    symbols.iter().fold(text.to_owned(), |text, (code, symbol)| {
        text.replace(code, symbol).replace(&code.to_uppercase(), symbol)
    })
}

fn without_formatting(text: &str) -> String {
    let (mut plain, mut characters) = (String::new(), text.chars());
    while let Some(character) = characters.next() {
        match character {
            '{' | '}' => {}
            '\\' => match characters.next() {
                Some('P' | 'N' | 'X') => plain.push('\n'),
                Some('~') => plain.push(' '),
                Some('L' | 'l' | 'O' | 'o' | 'K' | 'k') | None => {}
                Some('S') => {
                    let stacked = characters.by_ref().take_while(|&character| character != ';');
                    plain.extend(stacked.map(|character| if matches!(character, '^' | '#') { '/' } else { character }));
                }
                Some(code) if code.is_ascii_alphabetic() => _ = characters.find(|&character| character == ';'),
                Some(literal) => plain.push(literal),
            },
            other => plain.push(other),
        }
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_become_plain_text() {
        assert_eq!(unescaped(r"T\U+00FCr \U+zz"), r"Tür \U+zz");
        assert_eq!(
            without_formatting(r"{\fArial|b1;Lid}\P\S1#2; \\ \Lin"),
            "Lid\n1/2 \\ in"
        );
        assert_eq!(with_symbols("%%C8 45%%d"), "Ø8 45°");
    }
}
