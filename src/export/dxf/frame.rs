//! The header, tables, blocks and objects that a strict reader expects around the entities.

use super::pairs::{Handle, Pairs};
use super::{DxfVersion, Layer};
use crate::geometry::{Bounds, Point};

// The handles that are referred to before their objects are written.
pub const MODEL_SPACE: Handle = 1;
const PAPER_SPACE: Handle = 2;
const MODEL_LAYOUT: Handle = 3;
const PAPER_LAYOUT: Handle = 4;
const ROOT: Handle = 5;
const GROUPS: Handle = 6;
const LAYOUTS: Handle = 7;
const LINE_STYLES: Handle = 8;
const PLOT_STYLES: Handle = 9;
const NORMAL_PLOT_STYLE: Handle = 10;
const STANDARD_LINE_STYLE: Handle = 11;
pub const FIRST_FREE_HANDLE: Handle = 0x20;

/// The name, record, layout and layout's name of each space.
const SPACES: [(&str, Handle, Handle, &str); 2] = [
    ("*Model_Space", MODEL_SPACE, MODEL_LAYOUT, "Model"),
    ("*Paper_Space", PAPER_SPACE, PAPER_LAYOUT, "Layout1"),
];

pub fn header(version: DxfVersion, page: Bounds, next_handle: Handle) -> String {
    let mut pairs = Pairs::new(version, next_handle);
    pairs.text(999, "Made by snugnest");
    pairs.section("HEADER", |out| {
        out.text(9, "$ACADVER")
            .text(1, if version == DxfVersion::R12 { "AC1009" } else { "AC1015" });
        out.text(9, "$DWGCODEPAGE").text(3, "ANSI_1252");
        out.text(9, "$INSBASE").location(10, Point::default());
        out.text(9, "$EXTMIN")
            .location(10, page.min)
            .text(9, "$EXTMAX")
            .location(10, page.max);
        out.text(9, "$LIMMIN")
            .point(10, page.min)
            .text(9, "$LIMMAX")
            .point(10, page.max);
        // R12 has no units, but its readers pass over these two and newer readers honour them.
        out.text(9, "$INSUNITS").text(70, 4).text(9, "$MEASUREMENT").text(70, 1);
        out.modern(9, "$HANDSEED").handle(5, next_handle);
    });
    if version == DxfVersion::R2000 {
        pairs.section("CLASSES", |out| {
            let classes = [
                ("ACDBDICTIONARYWDFLT", "AcDbDictionaryWithDefault"),
                ("ACDBPLACEHOLDER", "AcDbPlaceHolder"),
                ("LAYOUT", "AcDbLayout"),
            ];
            for (name, class) in classes {
                out.text(0, "CLASS")
                    .text(1, name)
                    .text(2, class)
                    .text(3, "ObjectDBX Classes");
                out.text(90, 0).text(280, 0).text(281, 0);
            }
        });
    }
    pairs.finish()
}

/// Of the line type with this index among a file's dashed ones.
pub fn dashed_name(index: usize) -> String {
    format!("DASHED_{}", index + 1)
}

/// `dashed` has the dashes and gaps of each line type, in micrometres.
pub fn write_tables(pairs: &mut Pairs, layers: &[Layer], dashed: &[&[u32]], page: Bounds) {
    let is_modern = pairs.version == DxfVersion::R2000;
    pairs.section("TABLES", |out| {
        table(out, "VPORT", "Viewport", &["*ACTIVE"], |out, _| {
            out.point(10, Point::default())
                .point(11, Point::new(1.0, 1.0))
                .point(12, page.centre());
            out.point(13, Point::default())
                .point(14, Point::new(10.0, 10.0))
                .point(15, Point::new(10.0, 10.0));
            out.point(16, Point::default())
                .text(36, 1)
                .location(17, Point::default());
            out.real(40, 1.1 * page.height().max(page.width() / 1.5))
                .text(41, 1.5)
                .text(42, 50);
            for (code, value) in [
                (43, 0),
                (44, 0),
                (50, 0),
                (51, 0),
                (71, 0),
                (72, 1000),
                (73, 1),
                (74, 3),
            ] {
                out.text(code, value);
            }
            out.text(75, 0).text(76, 0).text(77, 0).text(78, 0);
        });
        let solid = &["ByBlock", "ByLayer", "CONTINUOUS"][if is_modern { 0 } else { 2 }..];
        let dashed_names: Vec<String> = (0..dashed.len()).map(dashed_name).collect();
        let names: Vec<&str> = solid
            .iter()
            .copied()
            .chain(dashed_names.iter().map(String::as_str))
            .collect();
        table(out, "LTYPE", "Linetype", &names, |out, index| {
            write_line_type(out, index.checked_sub(solid.len()).map_or(&[], |index| dashed[index]));
        });
        let zero = Layer {
            name: "0".into(),
            colour: None,
        };
        let lacks_zero = layers.iter().all(|layer| layer.name != zero.name);
        let layers: Vec<&Layer> = lacks_zero.then_some(&zero).into_iter().chain(layers).collect();
        let names: Vec<&str> = layers.iter().map(|layer| &*layer.name).collect();
        table(out, "LAYER", "Layer", &names, |out, index| {
            out.colour(layers[index].colour)
                .text(6, "CONTINUOUS")
                .modern(370, -3)
                .handle(390, NORMAL_PLOT_STYLE);
        });
        table(out, "STYLE", "TextStyle", &["STANDARD"], |out, _| {
            out.text(40, 0)
                .text(41, 1)
                .text(50, 0)
                .text(71, 0)
                .text(42, 2.5)
                .text(3, "txt")
                .text(4, "");
        });
        table(out, "VIEW", "View", &[], |_, _| {});
        table(out, "UCS", "UCS", &[], |_, _| {});
        table(out, "APPID", "RegApp", &["ACAD"], |_, _| {});
        table(out, "DIMSTYLE", "DimStyle", &["STANDARD"], |_, _| {});
        if is_modern {
            let owner = begin_table(out, "BLOCK_RECORD", SPACES.len());
            for (name, record, layout, _) in SPACES {
                out.object_at("BLOCK_RECORD", record, owner)
                    .class("AcDbSymbolTableRecord");
                out.class("AcDbBlockTableRecord").text(2, name).handle(340, layout);
            }
            out.text(0, "ENDTAB");
        }
    });
}

fn write_line_type(out: &mut Pairs, dashes: &[u32]) {
    let lengths = dashes.iter().map(|&length| f64::from(length) / 1000.0);
    out.text(3, "")
        .text(72, 65)
        .text(73, dashes.len())
        .real(40, lengths.clone().sum());
    for (index, length) in lengths.enumerate() {
        // A gap is a negative length.
        out.real(49, if index % 2 == 0 { length } else { -length })
            .modern(74, 0);
    }
}

fn begin_table(out: &mut Pairs, kind: &str, count: usize) -> Handle {
    let handle = out.take_handle();
    out.text(0, "TABLE")
        .text(2, kind)
        .handle(5, handle)
        .handle(330, 0)
        .class("AcDbSymbolTable");
    out.text(70, count.min(i16::MAX as usize));
    if kind == "DIMSTYLE" {
        out.class("AcDbDimStyleTable");
    }
    handle
}

fn table(out: &mut Pairs, kind: &str, class: &str, names: &[&str], rest_of_record: impl Fn(&mut Pairs, usize)) {
    let owner = begin_table(out, kind, names.len());
    for (index, name) in names.iter().enumerate() {
        out.object(kind, owner)
            .class("AcDbSymbolTableRecord")
            .class(&format!("AcDb{class}TableRecord"));
        rest_of_record(out.text(2, name).text(70, 0), index);
    }
    out.text(0, "ENDTAB");
}

pub fn write_blocks(pairs: &mut Pairs) {
    let spaces = if pairs.version == DxfVersion::R12 {
        &[][..]
    } else {
        &SPACES
    };
    pairs.section("BLOCKS", |out| {
        for &(name, record, ..) in spaces {
            out.object("BLOCK", record)
                .class("AcDbEntity")
                .text(8, 0)
                .class("AcDbBlockBegin");
            out.text(2, name)
                .text(70, 0)
                .location(10, Point::default())
                .text(3, name)
                .text(1, "");
            out.object("ENDBLK", record)
                .class("AcDbEntity")
                .text(8, 0)
                .class("AcDbBlockEnd");
        }
    });
}

pub fn write_objects(pairs: &mut Pairs, page: Bounds) {
    if pairs.version == DxfVersion::R12 {
        return;
    }
    pairs.section("OBJECTS", |out| {
        let root = [
            ("ACAD_GROUP", GROUPS),
            ("ACAD_LAYOUT", LAYOUTS),
            ("ACAD_MLINESTYLE", LINE_STYLES),
            ("ACAD_PLOTSTYLENAME", PLOT_STYLES),
        ];
        entries(out.object_at("DICTIONARY", ROOT, 0), &root);
        entries(out.object_at("DICTIONARY", GROUPS, ROOT), &[]);
        entries(
            out.object_at("DICTIONARY", LAYOUTS, ROOT),
            &SPACES.map(|(_, _, layout, name)| (name, layout)),
        );
        entries(
            out.object_at("DICTIONARY", LINE_STYLES, ROOT),
            &[("Standard", STANDARD_LINE_STYLE)],
        );
        entries(
            out.object_at("ACDBDICTIONARYWDFLT", PLOT_STYLES, ROOT),
            &[("Normal", NORMAL_PLOT_STYLE)],
        );
        out.class("AcDbDictionaryWithDefault").handle(340, NORMAL_PLOT_STYLE);
        out.object_at("ACDBPLACEHOLDER", NORMAL_PLOT_STYLE, PLOT_STYLES);

        out.object_at("MLINESTYLE", STANDARD_LINE_STYLE, LINE_STYLES)
            .class("AcDbMlineStyle")
            .text(2, "Standard");
        out.text(70, 0)
            .text(3, "")
            .text(62, 256)
            .text(51, 90)
            .text(52, 90)
            .text(71, 2);
        for offset in [0.5, -0.5] {
            out.real(49, offset).text(62, 256).text(6, "BYLAYER");
        }
        for (tab, (_, record, layout, name)) in SPACES.into_iter().enumerate() {
            write_plot_settings(out.object_at("LAYOUT", layout, LAYOUTS), record == MODEL_SPACE);
            out.class("AcDbLayout")
                .text(1, name)
                .text(70, 1)
                .text(71, tab)
                .point(10, page.min)
                .point(11, page.max);
            out.location(12, Point::default())
                .location(14, page.min)
                .location(15, page.max)
                .text(146, 0);
            out.location(13, Point::default())
                .location(16, Point::new(1.0, 0.0))
                .location(17, Point::new(0.0, 1.0));
            out.text(76, 0).handle(330, record);
        }
    });
}

fn entries(out: &mut Pairs, entries: &[(&str, Handle)]) {
    out.class("AcDbDictionary").text(281, 1);
    for &(name, handle) in entries {
        out.text(3, name).handle(350, handle);
    }
}

/// A3 paper at 1:1 on no particular plotter.
fn write_plot_settings(out: &mut Pairs, is_model: bool) {
    out.class("AcDbPlotSettings")
        .text(1, "")
        .text(2, "none_device")
        .text(4, "")
        .text(6, "");
    for code in (40..=49).chain(140..=143) {
        let value = match code {
            44 => 420,
            45 => 297,
            142 | 143 => 1,
            _ => 0,
        };
        out.text(code, value);
    }
    out.text(70, if is_model { 1024 } else { 0 })
        .text(72, 1)
        .text(73, 0)
        .text(74, 5)
        .text(7, "")
        .text(75, 16);
    out.text(147, 1).text(148, 0).text(149, 0);
}
