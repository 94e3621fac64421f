//! Cut lists of plain rectangles, and what is said of a faulty list.

use crate::support::{Bench, mentions, plate};

fn bench(list: &str) -> Bench {
    let bench = Bench::new();
    bench.write("r.svg", plate(100, 50)).write("list.csv", list);
    bench
}

#[test]
fn a_cabinet_is_nested_from_lengths_and_widths() {
    let bench = bench("Part,Length,Width,Qty,Material\nSide,300,200,2,MDF\nShelf,250,180,3,MDF\nTotal,,,5,");
    let run = bench
        .run("nest list.csv --sheet 1220x610 --iterations 0 -o out.json -o out.dxf")
        .ends(0);
    assert_eq!(
        (bench.placed("out.json"), run.errors),
        ("Shelf 3, Side 2".into(), String::new())
    );
    mentions(
        &bench.run("inspect list.csv").ends(0).output,
        &["MDF: 5 parts, 255000.0 mm²", "Shelf"],
    );
}

#[test]
fn the_sample_cabinet_takes_a_sheet_of_each_material() {
    let bench = Bench::new();
    bench.write("cabinet.csv", crate::support::sample("cabinet.csv"));
    let run = bench
        .run("nest cabinet.csv --sheet 8'x4' --iterations 0 -o out.json")
        .ends(0);
    mentions(
        &run.output,
        &[
            "birch ply 18mm: placed 9 of 9 parts on 1 sheet",
            "hardboard 3mm: placed 1 of 1",
        ],
    );
}

#[test]
fn the_unit_may_stand_in_a_column_a_heading_or_a_cell() {
    let lists = [
        "name,length,width,qty,thickness\nSide,609.6,292.1,2,19.05",
        "Bezeichnung;Länge;Breite;Anzahl;Dicke\nSide;609,6;292,1;2;19,05",
        "name,length,width,qty,thickness,unit\nSide,24,11 1/2,2,3/4,in",
        "Label,Length (in),Width,Qty,Thk\nSide,24,11.5,2,0.75",
        "Description,L [cm],W [cm],T [mm],Pcs,Unit\nSide,60.96,29.21,19.05,2,pcs",
        "name,width,height,qty,thickness\nSide,\"11-1/2\"\"\",2',2,¾ in",
        "name,length,width,qty,thickness\nSide,24\",11 1/2\",2,3/4\"",
    ];
    for list in lists {
        assert_eq!(
            bench(list).inspected("list.csv"),
            ["2 Side 609.6x292.1 19.05mm"],
            "{list}"
        );
    }
    mentions(
        &bench(lists[0]).run("inspect list.csv --unit in").ends(0).errors,
        &["its lengths are mm"],
    );
}

#[test]
fn rectangles_stand_among_drawings() {
    let expected = ["2 lid 100x50", "1 back 300x200", "4 30x20 30x20"];
    let bench = bench("file,name,length,width,qty\nr.svg,lid,,,2\n,back,300,200,1\n,,30,20,4");
    assert_eq!(bench.inspected("list.csv"), expected);
    bench.write(
        "job.toml",
        "[[part]]\nfile = 'r.svg'\nname = 'lid'\nquantity = 2\n[[part]]\nname = 'back'\nlength = '30cm'\nwidth = 200\n\
         [[part]]\nlength = 30\nwidth = 20\nquantity = 4",
    );
    assert_eq!(bench.inspected("job.toml"), expected);

    // A drawing is never cut as its bounding box.
    bench.write("list.csv", "part,length,width,qty\nr.svg,,,2\nr,9,9,1\nback,300,200,1");
    assert_eq!(
        bench.inspected("list.csv"),
        ["2 r 100x50", "1 r 100x50", "1 back 300x200"]
    );
    mentions(&bench.run("inspect list.csv").errors, &["not used in row 3"]);
    bench.write("list.csv", "name,dxf,length,width,qty\nlid,r.svg,9,9,1");
    bench
        .run("inspect list.csv")
        .refuses(1, &["'dxf' names drawings; head it 'file'"]);
}

#[test]
fn the_unit_of_a_drawings_row_is_the_drawings() {
    let bench = bench("file,qty,unit\nr.svg,1,cm\nr.svg,1,pcs");
    assert_eq!(bench.inspected("list.csv"), ["1 r 1000x500", "1 r 100x50"]);
    bench.write(
        "list.csv",
        "file,length,width,qty,unit\nr.svg,,,1,mm\nr.svg,,,1,cm\n,3,2,1,cm",
    );
    let errors = bench.run("inspect list.csv").ends(0).errors;
    assert!(errors.contains("line 3: the column 'unit' changes the size") && !errors.contains("line 2"));
}

#[test]
fn all_of_a_lists_errors_are_told_at_once() {
    let bench = bench(
        "file,length,width,qty,mirror,material\nnope.dxf,,,2,,\nbad.svg,,,3,,\nnope2.dxf,,,x,maybe,\nr.svg,,,1,,\n\
         ,\"1,200\",,1,,\nr.svg,,,1,,oak",
    );
    bench
        .write("bad.svg", "")
        .write("stock.toml", "[material.ply]\nroll = 90");
    let errors = bench.run("nest list.csv stock.toml -o out.json").ends(1).errors;
    let expected = [
        "there are 8 errors",
        "line 2: there is no file 'nope.dxf'",
        "line 3: bad.svg",
        "line 4: quantity",
        "line 4: there is no file 'nope2.dxf'",
        "line 4: mirror",
        "line 6: length: '1,200' could be thousands",
        "line 6: width: the cell is empty",
        "line 7: the material 'oak'",
    ];
    assert_eq!(errors.lines().count(), expected.len(), "{errors}");
    for (line, words) in errors.lines().zip(expected) {
        mentions(line, &[words]);
    }
}

#[test]
fn what_is_in_doubt_is_refused_with_its_cause() {
    let cases: [(&str, &[&str]); 8] = [
        (
            "length,width,qty,material\n3,2,1,#N/A",
            &["line 2", "formula has an error"],
        ),
        ("file,lenght,width,qty\n,3,2,1", &["did you mean 'length'?"]),
        (
            "Order 17\nPart Name,DXF File,Qty.\nLid,r.svg,2",
            &[
                "line 2",
                "'Part Name', 'DXF File', 'Qty.'",
                "file, name, quantity, length",
            ],
        ),
        ("length,width,qty,thicknes\n3,2,1,1", &["did you mean 'thickness'?"]),
        ("length,width,qty,unit\n3,2,1,yards", &["line 2", "'yards' is not mm"]),
        ("length (mm),width,qty,unit\n3,2,1,in", &["line 2", "different units"]),
        ("length,width,qty,grain\n3,2,1,1", &["line 2", "yes or an angle"]),
        (
            "length,width,qty,notes\n3,2,1,\"thin\n5,4,1,thick",
            &["line 2", "takes in the rows below"],
        ),
    ];
    for (list, words) in cases {
        bench(list).run("inspect list.csv").refuses(1, words);
    }
    let run = bench("file,qty,Finish,Lenght\nr.svg,1,oiled,100")
        .run("inspect list.csv")
        .ends(0);
    mentions(&run.errors, &["columns not used: 'Finish'", "accepted are file, name"]);
}
