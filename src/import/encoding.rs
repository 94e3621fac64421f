//! Tells what a file is from its bytes, and turns it into text.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::Encoding;

use super::limits::LARGEST_INFLATED;
use crate::model::{Error, Result};

/// The first bytes of formats that people mistake for drawings we read, and the way from each to one.
const FOREIGN: [(&[u8], &str, &str); 12] = [
    (
        b"%!",
        "a PostScript or EPS file, or an Illustrator file of version 8 or older",
        RESAVE,
    ),
    (b"\xc5\xd0\xd3\xc6", "an EPS file", RESAVE),
    (
        b"PK\x03\x04",
        "a ZIP archive, or a document packed as one",
        "unpack it, or export DXF or SVG from its program",
    ),
    (b"RIFF", "a CorelDRAW file or a picture", "export it as SVG or DXF"),
    (
        b"\xd0\xcf\x11\xe0",
        "a CAD model or an office document",
        "export the flat pattern as DXF",
    ),
    (b"\x89PNG", "a PNG picture", TRACE),
    (b"\xff\xd8\xff", "a JPEG picture", TRACE),
    (b"GIF8", "a GIF picture", TRACE),
    (b"II*\0", "a TIFF picture", TRACE),
    (b"ISO-10303", "a STEP model", "export the flat pattern or a face as DXF"),
    (b"solid ", "an STL model", "export the flat pattern or a face as DXF"),
    (
        b"version https://git-lfs",
        "a Git LFS pointer",
        "fetch the drawing itself with git lfs pull",
    ),
];
const RESAVE: &str = "open it in Inkscape or Illustrator and save it as PDF or SVG";
const TRACE: &str = "trace it to outlines, as with Inkscape's Trace Bitmap, and save those as SVG";

pub fn refuse_foreign(bytes: &[u8]) -> Result<()> {
    match FOREIGN.iter().find(|(start, ..)| bytes.starts_with(start)) {
        Some((_, what, mend)) => Err(Error::input(format!("this is {what}, which is not read; {mend}"))),
        None => Ok(()),
    }
}

/// The content of a gzip file such as SVGZ, and any other file as it is.
pub fn inflated(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(bytes.into());
    }
    let mut content = Vec::new();
    let mut reader = flate2::read::MultiGzDecoder::new(bytes).take(LARGEST_INFLATED as u64 + 1);
    reader.read_to_end(&mut content).map_err(|cause| {
        Error::input(format!(
            "the compressed file is damaged ({cause}); export or copy it again"
        ))
    })?;
    if content.len() > LARGEST_INFLATED {
        let most = LARGEST_INFLATED >> 20;
        return Err(Error::limit(format!(
            "the file unpacks to over the limit of {most} MB; split the drawing"
        )));
    }
    Ok(content.into())
}

/// By the byte-order mark, else as UTF-16 or UTF-8 if it looks so, else as the file declares, else as Windows-1252.
/// Files are often saved again without their declaration being changed, so that counts least.
pub fn decoded(bytes: &[u8]) -> Cow<'_, str> {
    let encoding = match bytes {
        [1..=255, 0, 1..=255, 0, ..] => encoding_rs::UTF_16LE,
        [0, 1..=255, 0, 1..=255, ..] => encoding_rs::UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        _ => declared(bytes)
            .filter(|found| found.output_encoding() != encoding_rs::UTF_8)
            .unwrap_or(encoding_rs::WINDOWS_1252),
    };
    encoding.decode(bytes).0
}

fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(16 << 10)]).to_ascii_lowercase();
    if head.trim_start().starts_with("<?xml") {
        let label = head.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
        return Encoding::for_label(label.as_bytes());
    }
    let page = head.split_once("$dwgcodepage")?.1.split_whitespace().nth(1)?;
    let label = match page.trim_start_matches("ansi_").trim_start_matches("dos") {
        "932" => "shift_jis".to_owned(),
        "936" => "gbk".to_owned(),
        "949" => "euc-kr".to_owned(),
        "950" => "big5".to_owned(),
        "866" => "ibm866".to_owned(),
        number if number.parse::<u16>().is_ok() => format!("windows-{number}"),
        name => name.to_owned(),
    };
    Encoding::for_label(label.as_bytes())
}
