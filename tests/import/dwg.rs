//! DWG. The files are written by acadrust from our own DXFs.

use std::io::Cursor;

use acadrust::types::DxfVersion;
use acadrust::{DwgWriter, DxfReader};

use crate::{drawing, read, refusal, sample};

pub fn as_dwg(dxf: &str, version: DxfVersion) -> Vec<u8> {
    let reader = DxfReader::from_reader(Cursor::new(dxf.as_bytes().to_vec())).unwrap();
    let mut document = reader.read().unwrap();
    document.version = version;
    // A DXF may use a layer without listing it, and a DWG may not.
    let used: Vec<String> = document
        .entities()
        .map(|entity| entity.common().layer.clone())
        .collect();
    for name in used {
        if !document.layers.contains(&name) {
            let mut layer = acadrust::tables::Layer::new(&name);
            layer.handle = document.allocate_handle();
            document.layers.add(layer).unwrap();
        }
    }
    DwgWriter::write_to_vec(&document).unwrap()
}

#[test]
fn a_dwg_of_each_version_reads_like_its_dxf() {
    use DxfVersion::*;
    for name in ["kit.dxf", "shirt.dxf"] {
        let expected = read(sample(name), &[]);
        for version in [AC1014, AC1015, AC1018, AC1021, AC1024, AC1027, AC1032] {
            let found = read(as_dwg(&sample(name), version), &[]);
            assert_eq!(found.totals(), expected.totals(), "{name} as {version:?}");
        }
    }
}

#[test]
fn units_layers_blocks_and_hatches_carry_over() {
    let tables = "0 SECTION 2 TABLES 0 TABLE 2 LAYER 0 LAYER 2 Tür 62 1 70 0 0 LAYER 2 old 62 -3 70 0 0 ENDTAB 0 ENDSEC \
                  0 SECTION 2 BLOCKS 0 BLOCK 2 disc 10 0 20 0 0 CIRCLE 8 Tür 10 0 20 0 40 1 0 ENDBLK 0 ENDSEC";
    let entities = "0 INSERT 2 disc 10 5 20 5 41 2 42 1 50 30 70 2 44 9 \
                    0 CIRCLE 8 old 10 50 20 50 40 1 \
                    0 HATCH 8 Tür 2 SOLID 70 1 91 1 92 1 93 2 72 1 10 30 20 0 11 34 21 0 \
                    72 2 10 32 20 0 40 2 50 0 51 180 73 0 97 0 75 0 76 1 98 0";
    let dxf = drawing(tables, entities).replace("$INSUNITS\n70\n4", "$ACADVER\n1\nAC1032\n9\n$INSUNITS\n70\n1");
    let expected = read(&dxf, &[]);
    expected.has_copies(3);
    for version in [DxfVersion::AC1015, DxfVersion::AC1032] {
        let found = read(as_dwg(&dxf, version), &[]);
        for field in ["unit", "parts", "layers"] {
            assert_eq!(found.0[field], expected.0[field], "{field} as {version:?}");
        }
    }
}

#[test]
fn refusals_name_their_cause() {
    assert!(refusal("AC1006\0\0").contains("version AC1006"));
    let whole = as_dwg(&sample("bracket.dxf"), DxfVersion::AC1018);
    assert!(refusal(&whole[..whole.len() / 2]).contains("damaged or cut short"));
    let mut locked = whole;
    // The security flags.
    locked[0x18] = 1;
    assert!(refusal(locked).contains("password"));
}
