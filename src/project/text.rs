//! Text files as editors and spreadsheets save them.

use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::api::files;
use crate::{Error, Result};

const MAX_BYTES: u64 = 16 << 20;

pub enum Text {
    Unicode(String),
    /// In a code page, which the file does not name.
    Legacy(Vec<u8>),
}

pub fn read(path: &Path) -> Result<Text> {
    let bytes = files::read_up_to(path, MAX_BYTES, "split it")?;
    recognise(bytes).map_err(|error| error.about(path.display()))
}

/// For a file that does not name its code page.
pub fn guess_warning(path: &Path, encoding: &str) -> String {
    format!(
        "{}: not in UTF-8, so it is read as {encoding}; save it as UTF-8 if names come out wrong",
        path.display()
    )
}

/// With `\n` for every kind of line end.
pub fn decode(bytes: &[u8], encoding: &'static Encoding) -> String {
    encoding
        .decode_without_bom_handling(bytes)
        .0
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

fn recognise(bytes: Vec<u8>) -> Result<Text> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(Error::input(
            "this is a workbook or document under another name; save it as CSV or plain text",
        ));
    }
    let zeros = |first: usize| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (encoding, mark) = match Encoding::for_bom(&bytes) {
        Some(marked) => marked,
        // Separators and digits are ASCII, so unmarked UTF-16 has many zeros, nearly all on one side.
        None if zeros(1) > bytes.len() / 8 + zeros(0) => (UTF_16LE, 0),
        None if zeros(0) > bytes.len() / 8 + zeros(1) => (UTF_16BE, 0),
        None if str::from_utf8(&bytes).is_ok() || bytes.contains(&0) => (UTF_8, 0),
        None => return Ok(Text::Legacy(bytes)),
    };
    let text = decode(&bytes[mark..], encoding);
    // Old DOS programs end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    if text.contains('\0') {
        return Err(Error::input(
            "this is not text in UTF-8, UTF-16 or a Windows code page; save it as UTF-8",
        ));
    }
    if text.trim().is_empty() {
        return Err(Error::input("the file is empty"));
    }
    Ok(Text::Unicode(text.to_owned()))
}
