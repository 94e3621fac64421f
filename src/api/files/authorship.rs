//! Telling snugnest's own files, which a later nest may replace, from the user's.
//!
//! Most formats carry a comment. Release 0.1.0 left none in DXF, SVG and HPGL, so those are also known by the exact
//! way in which it began them. Whatever is in doubt is the user's.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::export::Format;

/// Enough for any header, and for a good many lines of a plot.
const HEAD_BYTES: u64 = 16 << 10;

const MARK: &str = "Made by snugnest";

/// The variables of a DXF header of 0.1.0, in their order. CAD programs write dozens more.
const DXF_VARIABLES: [&str; 9] = [
    "$ACADVER",
    "$DWGCODEPAGE",
    "$INSBASE",
    "$EXTMIN",
    "$EXTMAX",
    "$LIMMIN",
    "$LIMMAX",
    "$INSUNITS",
    "$MEASUREMENT",
];

const SVG_OPENING: &str = concat!(
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n",
    "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\" width=\""
);

const SVG_FIRST_LAYER: &str = "<g id=\"layer1\" inkscape:groupmode=\"layer\" inkscape:label=\"";

/// Whether some release wrote this file, and no editor has since saved it as its own.
pub fn is_written_by_snugnest(path: &Path) -> bool {
    let (Ok(format), Some(head)) = (Format::of_path(path), head_of(path)) else {
        return false;
    };
    match format {
        Format::Dxf => is_our_dxf(&head),
        Format::Svg => is_our_svg(&head),
        Format::Gcode => head.contains(MARK) || head.lines().any(is_our_title),
        Format::Hpgl => head.contains(MARK) || is_our_plot(&head),
        Format::Json => is_result_file(path),
        Format::Html => is_our_report(path),
    }
}

/// With `\n` for line ends, which a transfer to Windows may have changed.
fn head_of(path: &Path) -> Option<String> {
    // Opening a pipe would wait for ever.
    if !path.is_file() {
        return None;
    }
    let mut bytes = Vec::new();
    File::open(path).ok()?.take(HEAD_BYTES).read_to_end(&mut bytes).ok()?;
    Some(String::from_utf8_lossy(&bytes).replace("\r\n", "\n"))
}

fn is_our_dxf(head: &str) -> bool {
    let Some((header, _)) = head.split_once("\nENDSEC\n") else {
        return false;
    };
    let variables = header
        .lines()
        .filter(|line| line.starts_with('$') && *line != "$HANDSEED");
    let is_of_first_release = variables.eq(DXF_VARIABLES)
        && header.starts_with("  0\nSECTION\n  2\nHEADER\n")
        && header.contains("$INSBASE\n 10\n0\n 20\n0\n 30\n0\n");
    header.contains(MARK) || is_of_first_release
}

fn is_our_svg(head: &str) -> bool {
    // Inkscape keeps comments, and adds its own attributes.
    if head.contains("xmlns:sodipodi") {
        return false;
    }
    let third_line = head.lines().nth(2).unwrap_or_default();
    let is_of_first_release =
        head.starts_with(SVG_OPENING) && third_line.starts_with(SVG_FIRST_LAYER) && third_line.contains("stroke-width");
    head.contains(MARK) || is_of_first_release
}

/// The comment that opens a program, in either kind of comment and after any line number.
fn is_our_title(line: &str) -> bool {
    line.split_once(['(', ';'])
        .is_some_and(|(_, comment)| comment.trim_start().to_lowercase().starts_with("snugnest: "))
}

/// After the profile's header come these very instructions, each on its own line, and then the first stroke.
fn is_our_plot(head: &str) -> bool {
    let lines: Vec<&str> = head.lines().collect();
    lines.windows(5).any(|run| {
        run[..2] == ["PA;", "PU;"]
            && run[2].starts_with("SP")
            && run[3].starts_with("PU")
            && run[4].starts_with("PD")
            && run[3..].iter().all(|line| line.contains(',') && !line.contains(' '))
    })
}

fn is_result_file(path: &Path) -> bool {
    let Ok(bytes) = super::read(path) else {
        return false;
    };
    serde_json::from_slice::<serde_json::Value>(&bytes).is_ok_and(|result| {
        result["version"].is_u64()
            && ["sheets", "unplaced", "warnings"]
                .iter()
                .all(|key| result[key].is_array())
    })
}

/// A report has its mark at the foot.
fn is_our_report(path: &Path) -> bool {
    super::read(path).is_ok_and(|bytes| String::from_utf8_lossy(&bytes).contains(MARK))
}
