//! Rewrites a binary DXF as a text one, so that one parser serves both.

use std::io::Write;

use super::pairs::cut_short;
use crate::model::Result;

const SIGNATURE: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

/// `None` if the bytes are not a binary DXF. Strings keep their code page.
pub fn binary_as_text(bytes: &[u8]) -> Result<Option<Vec<u8>>> {
    let Some(mut rest) = bytes.strip_prefix(SIGNATURE) else {
        return Ok(None);
    };
    // The first group has code 0, in one byte up to R12 and in two after.
    let has_wide_codes = rest.get(1) == Some(&0);
    let mut text = Vec::with_capacity(2 * bytes.len());
    while !text.ends_with(b"\n0\nEOF\n") && copy_group(&mut rest, has_wide_codes, &mut text).is_some() {}
    if text.is_empty() {
        Err(cut_short())
    } else {
        Ok(Some(text))
    }
}

/// `None` at the end of the bytes; the parser notices if that is too early.
fn copy_group(rest: &mut &[u8], has_wide_codes: bool, text: &mut Vec<u8>) -> Option<()> {
    let code = match has_wide_codes {
        true => u16::from_le_bytes(take(rest)?),
        false => match take(rest)? {
            [255] => u16::from_le_bytes(take(rest)?),
            [code] => code.into(),
        },
    };
    let value = match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => format!("{:?}", f64::from_le_bytes(take(rest)?)),
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
            i16::from_le_bytes(take(rest)?).to_string()
        }
        90..=99 | 420..=429 | 440..=459 | 1071 => i32::from_le_bytes(take(rest)?).to_string(),
        160..=169 => i64::from_le_bytes(take(rest)?).to_string(),
        290..=299 => u8::from_le_bytes(take(rest)?).to_string(),
        310..=319 | 1004 => {
            let [length] = take(rest)?;
            return rest.split_off(..usize::from(length)).map(drop);
        }
        _ => {
            let string = rest.split_off(..=rest.iter().position(|&byte| byte == 0)?)?;
            writeln!(text, "{code}").ok()?;
            text.extend(string.iter().map(|&byte| match byte {
                0 => b'\n',
                b'\n' | b'\r' => b' ',
                other => other,
            }));
            return Some(());
        }
    };
    writeln!(text, "{code}\n{value}").ok()
}

fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
    rest.split_off(..N)?.try_into().ok()
}
