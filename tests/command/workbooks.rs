//! Cut lists as workbooks. Those in data/ were written by XlsxWriter, xlwt and odfpy.

use crate::support::{Bench, QUICK, fixture, mentions, plate, zipped};

const MAIN: &str = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// Each sheet is its attributes, its rows as lines of cells between commas, and any XML to follow them. A cell that
/// starts with `<` is the XML inside it.
fn xlsx(sheets: &[(&str, &str, &str)]) -> Vec<u8> {
    let (mut files, mut listed, mut linked) = (Vec::new(), String::new(), String::new());
    for ((attributes, rows, after), number) in sheets.iter().zip(1..) {
        let mut data = String::new();
        for (line, row) in rows.lines().zip(1..) {
            data += &format!("<row r='{row}'>");
            for (cell, column) in line.split(',').zip('A'..).filter(|(cell, _)| !cell.is_empty()) {
                data += &match cell {
                    _ if cell.starts_with('<') => format!("<c r='{column}{row}'>{cell}</c>"),
                    _ if cell.starts_with('#') => format!("<c r='{column}{row}' t='e'><v>{cell}</v></c>"),
                    _ => format!("<c r='{column}{row}' t='inlineStr'><is><t>{cell}</t></is></c>"),
                };
            }
            data += "</row>";
        }
        let xml = format!("<worksheet xmlns='{MAIN}'><sheetData>{data}</sheetData>{after}</worksheet>");
        files.push((format!("xl/worksheets/s{number}.xml"), xml));
        listed += &format!("<sheet {attributes} sheetId='{number}' r:id='s{number}'/>");
        linked +=
            &format!("<Relationship Id='s{number}' Type='{RELATIONS}/worksheet' Target='worksheets/s{number}.xml'/>");
    }
    let workbook = format!("<workbook xmlns='{MAIN}' xmlns:r='{RELATIONS}'><sheets>{listed}</sheets></workbook>");
    let root = format!("<Relationship Id='w' Type='{RELATIONS}/officeDocument' Target='xl/workbook.xml'/>");
    files.push(("xl/workbook.xml".into(), workbook));
    files.push((
        "xl/_rels/workbook.xml.rels".into(),
        format!("<Relationships>{linked}</Relationships>"),
    ));
    files.push(("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")));
    zipped(&files.iter().map(|(name, xml)| (name.as_str(), xml)).collect::<Vec<_>>())
}

fn bench() -> Bench {
    let bench = Bench::workshop(QUICK);
    bench.write("r.svg", plate(100, 50));
    bench
}

#[test]
fn a_list_is_the_same_in_each_kind_of_workbook() {
    let bench = bench();
    for name in ["list.xlsx", "list.xls", "list.ods"] {
        bench.write(name, fixture(name));
        assert_eq!(
            bench.inspected(name),
            ["2 Tür 300.5x200 MDF 18mm", "3 lid 100x50 ply 3mm"],
            "{name}"
        );
    }
}

#[test]
fn a_cell_is_read_as_the_spreadsheet_shows_it() {
    let bench = bench();
    let rows = "file,qty,material\nr.svg,<f>0.1*30</f><v>3.0000000000000004</v>,oak\nr.svg,<v>2</v>";
    bench.write(
        "list.xlsx",
        xlsx(&[(
            "name='Parts'",
            rows,
            "<mergeCells><mergeCell ref='C2:C3'/></mergeCells>",
        )]),
    );
    assert_eq!(bench.inspected("list.xlsx"), ["3 r 100x50 oak", "2 r 100x50 oak"]);

    let rows = "file,qty,material,price\nr.svg,1,#REF!\nr.svg,1,<f>A1</f>\nr.svg,1,oak,#REF!";
    let run = bench
        .write("list.xlsx", xlsx(&[("name='Parts'", rows, "")]))
        .run("inspect list.xlsx")
        .ends(1);
    mentions(
        &run.errors,
        &[
            "2 errors",
            "row 2: material: the cell's formula has an error",
            "row 3",
            "never calculated",
        ],
    );

    let run = bench
        .write("dated.xlsx", fixture("dated.xlsx"))
        .run("inspect dated.xlsx");
    run.refuses(1, &["row 2", "thickness", "made a date"]);
}

#[test]
fn no_sheet_is_left_out_in_silence() {
    let (bench, list) = (bench(), "file,qty\nr.svg,2");
    let sheets = [
        ("name='Cover'", "Order 17", ""),
        ("name='Old' state='hidden'", list, ""),
        ("name='Parts'", list, ""),
    ];
    bench.write("list.xlsx", xlsx(&sheets));
    assert_eq!(bench.inspected("list.xlsx"), ["2 r 100x50"]);
    mentions(
        &bench.run("inspect list.xlsx").errors,
        &["'Cover' is not used", "'Old' is not used: it is hidden"],
    );

    bench.write(
        "list.xlsx",
        xlsx(&[
            ("name='Parts'", list, ""),
            ("name='Stock'", "length,width,qty\n9,9,1", ""),
        ]),
    );
    bench
        .run("inspect list.xlsx")
        .refuses(1, &["'Parts', 'Stock'", "hide the others"]);
}

#[test]
fn a_damaged_workbook_is_named() {
    let (bench, whole) = (bench(), fixture("list.xlsx"));
    for bytes in [
        &whole[..whole.len() / 2],
        b"file,qty\nr.svg,2",
        b"",
        &zipped(&[("a.txt", "a")]),
    ] {
        bench
            .write("list.xlsx", bytes)
            .run("inspect list.xlsx")
            .refuses(1, &["list.xlsx", "save it again"]);
    }
}

#[test]
fn a_workbook_in_a_folder_neither_doubles_its_export_nor_hides_the_drawings() {
    let bench = bench();
    for folder in ["listed", "exported", "quoted"] {
        bench.write(&format!("shop/inbox/{folder}/r.svg"), plate(100, 50));
    }
    let list = xlsx(&[("name='Parts'", "file,qty\nr.svg,2", "")]);
    bench
        .write("shop/inbox/listed/order.xlsx", &list)
        .write("shop/inbox/exported/order.xlsx", &list);
    bench.write("shop/inbox/exported/parts.csv", "file,qty\nr.svg,2");
    bench.write(
        "shop/inbox/quoted/quote.xlsx",
        xlsx(&[("name='Quote'", "Dear customer", "")]),
    );
    bench.run("batch shop").ends(0);
    let placed = ["listed", "exported", "quoted"].map(|job| bench.placed(&format!("shop/done/{job}/{job}.json")));
    assert_eq!(placed, ["r 2", "r 2", "r 1"]);
    mentions(
        &bench.read("shop/done/exported/warnings.txt"),
        &["order.xlsx is not used"],
    );
}
