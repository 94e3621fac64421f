use crate::job_files::{stand_ins, utf16};
use crate::support::{Bench, mentions, plate, sample};

const NEST: &str = "nest list.csv --sheet 300x200 --iterations 0 --threads 1 -o out.json";

#[test]
fn the_sample_is_the_same_job_however_it_is_saved() {
    let (bench, text) = (stand_ins(), String::from_utf8(sample("cut-list.csv")).unwrap());
    let results = |bytes: &[u8]| {
        bench.write("list.csv", bytes).run(NEST).ends(0);
        ["out-plywood.json", "out-leather.json"].map(|name| bench.json(name)["sheets"].take())
    };
    let expected = results(text.as_bytes());
    assert_eq!(
        [bench.placed("out-plywood.json"), bench.placed("out-leather.json")],
        ["bracket 12, kit 2", "wallet 3"]
    );
    let by_line = |change: &dyn Fn(&str) -> String| text.lines().map(|line| change(line) + "\n").collect::<String>();
    let german = text
        .replace(',', ";")
        .replace("22.5", "22,5")
        .replace(";12;", ";12,00;")
        .replace("0/180", "0,180");
    let texts = [
        format!("\u{feff}{}", text.replace('\n', "\r\n")),
        text.replace('\n', "\r"),
        text.trim_end().to_owned(),
        text.replace(',', "\t"),
        text.replace(',', " | "),
        format!("sep=;\n{german}"),
        format!(
            "\"Order 17, 12\"\" clock\",,\nfile list; quantity to follow\n,,,,\n{}\nTotal,17\n",
            text.replace('\n', "\n,,\n\n")
        ),
        text.to_uppercase().replace("FILE,QUANTITY", "File name,\"Qty\n(pcs)\""),
        text.replace("kit.dxf", "C:\\Users\\shop\\Order 17\\kit.dxf")
            .replace("wallet.svg", ".\\wallet"),
        text.replace("0/180", "\"0,180\"")
            .replace("12,plywood", "12,\u{a0}Plywood "),
        by_line(&|line| format!("\"{}\"", line.replace(',', "\", \""))),
        by_line(&|line| format!(",{line},notes,,")),
        by_line(&|line| line.rsplit(',').collect::<Vec<_>>().join(",")),
    ];
    let encoded = [
        utf16(&format!("\u{feff}{}", text.replace(',', "\t")), u16::to_le_bytes),
        utf16(&text, u16::to_le_bytes),
        [b"St\xfcckliste\r\n", german.as_bytes()].concat(),
    ];
    for bytes in texts.map(String::into_bytes).iter().chain(&encoded) {
        assert_eq!(results(bytes), expected, "{}", String::from_utf8_lossy(bytes));
    }
}

#[test]
fn the_code_page_is_the_one_that_spells_the_drawings_names() {
    use encoding_rs::{MACINTOSH, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
    let names = [
        ("Tür", WINDOWS_1252),
        ("Tür", MACINTOSH),
        ("łącznik", WINDOWS_1250),
        ("крышка", WINDOWS_1251),
        ("表板", SHIFT_JIS),
    ];
    for (name, encoding) in names {
        let bench = Bench::new();
        bench.write(&format!("{name}.svg"), plate(50, 30));
        bench.write("list.csv", encoding.encode(&format!("file;quantity\n{name}.svg;2\n")).0);
        mentions(&bench.run(NEST).ends(0).errors, &[encoding.name()]);
        assert_eq!(bench.placed("out.json"), format!("{name} 2"));
    }
}

#[test]
fn an_accent_is_the_same_joined_to_its_letter_or_not() {
    let bench = Bench::new();
    bench.write("Tu\u{308}r.svg", plate(50, 30));
    bench
        .write(
            "list.csv",
            "file,quantity,material\nTür.svg,1,Érable\nTür.svg,2,E\u{301}rable.",
        )
        .run(NEST)
        .ends(0);
    assert_eq!(bench.placements("out.json").len(), 3);
}

#[test]
fn what_is_in_doubt_is_refused_with_its_line() {
    let cases: [(&str, &[&str]); 13] = [
        ("kit.dxf,2", &["no header", "'file' and 'quantity'"]),
        ("file,quantity", &["no row"]),
        (
            "file,quantity,materal\nkit.dxf,2,ply",
            &["line 1", "did you mean 'material'?"],
        ),
        ("file,quantity,Quantity\nkit.dxf,2,3", &["line 1", "two columns"]),
        ("title\n\nfile,quantity\n\n\nkit.dxf,", &["line 6", "quantity", "empty"]),
        ("file,quantity\n,2", &["line 2", "file", "empty"]),
        ("file;quantity\nkit.dxf;2,5", &["line 2", "'2,5' is not a whole number"]),
        ("file;quantity\nkit.dxf;1.000", &["line 2", "thousands or decimals"]),
        ("file,quantity\nkit.dxf,-1", &["line 2", "negative"]),
        (
            "file,quantity,rotations\nkit.dxf,1,0,180",
            &["line 2", "'180' is under no heading"],
        ),
        ("file;quantity;rotations\nkit.dxf;1;0,18", &["line 2", "0/180"]),
        (
            "file,quantity\nkit.dxf,1\nbraket.dxf,1",
            &["line 3", "did you mean 'bracket.dxf'?"],
        ),
        ("file,quantity\nlist.csv,1", &["line 2", "not a drawing"]),
    ];
    let bench = stand_ins();
    for (text, words) in cases {
        bench
            .write("list.csv", text)
            .run(NEST)
            .refuses(1, &[&["list.csv"], words].concat());
    }
}

#[test]
fn each_material_nests_on_its_own_stock() {
    let bench = stand_ins();
    bench.write(
        "list.csv",
        "file,quantity,material\nkit.dxf,2,PLY 2.5\nwallet.svg,3,../felt\nbracket.dxf,1,\ngone.dxf,0,",
    );
    let shared = bench.run(NEST).ends(0);
    mentions(&shared.errors, &["are given the same stock"]);
    assert_eq!(bench.placed("out-ply_2_5.json"), "kit 2");
    assert_eq!(bench.placed("out-felt.json"), "wallet 3");
    assert_eq!(bench.placed("out-other.json"), "bracket 1");

    bench.write(
        "stock.toml",
        "sheet = '60x40'\n[material.'ply 2,5']\nsheet = '130x50'\n[material.'../felt']\nroll = 45",
    );
    assert_eq!(
        bench
            .run("nest list.csv stock.toml --iterations 0 -o out.json")
            .ends(0)
            .errors,
        ""
    );
    let used = ["ply_2_5", "felt", "other"].map(|material| bench.stock_used(&format!("out-{material}.json")).concat());
    assert_eq!(used, ["130x50", "roll 45", "60x40"]);

    bench.write("list.csv", "file,quantity,material\nkit.dxf,2,ply 3.5");
    bench
        .run("nest list.csv stock.toml -o out.json")
        .refuses(1, &["line 2", "did you mean 'ply 2,5'?"]);
}
