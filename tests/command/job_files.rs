use crate::support::{Bench, drawing, mentions, plate, sample};

fn bench(job: &str) -> Bench {
    let bench = Bench::new();
    bench
        .write("order/job.toml", job)
        .write("order/parts/lid.svg", plate(80, 60))
        .write("order/rail.svg", plate(120, 20));
    bench
}

pub fn utf16(text: &str, unit_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit_bytes).collect()
}

/// The sample drawings' names on plain shapes, which are quick to nest.
pub fn stand_ins() -> Bench {
    let bench = Bench::new();
    bench
        .write("kit.dxf", plate(120, 20))
        .write("bracket.dxf", plate(50, 30))
        .write("wallet.svg", plate(90, 40));
    bench.write("hide.svg", plate(300, 200));
    bench
}

#[test]
fn a_job_file_is_the_same_job_as_its_flags() {
    let bench = bench(
        "sheet = ['200x150:3']\nspacing = '0.1in'\nmargin = 4.0\nrotations = [0, 180]\nmirror = true\niterations = 200\n\
         threads = 1\ninput = ['rail.svg:2']\noutput = ['json', 'cut.dxf']\n[[part]]\nfile = 'parts/lid.svg'\nquantity = 2",
    );
    bench.run("nest order/job.toml").ends(0);
    let flags = "--sheet 200x150:3 --spacing 0.1in --margin 4 --rotations 0,180 --mirror --iterations 200 --threads 1";
    bench
        .run(&format!(
            "nest order/rail.svg:2 order/parts/lid.svg:2 {flags} -o flags.json"
        ))
        .ends(0);
    assert_eq!(bench.read("order/job.json"), bench.read("flags.json"));
    assert!(bench.names("order").iter().any(|name| name.starts_with("cut")));
}

#[test]
fn flags_override_keys() {
    let bench =
        bench("input = 'rail.svg'\nsheet = '50x50'\nmargin = 90\nlayer = ['x']\niterations = 1e15\noutput = 'dxf'");
    bench.write(
        "order/rail.svg",
        drawing("<g id='cut'><rect width='120' height='20'/></g>"),
    );
    bench
        .run("nest order/job.toml:3 --sheet 300x200 --margin 1 --layer cut --time 0.05 --threads 1 -o out.json")
        .ends(0);
    assert_eq!(
        (bench.placed("out.json"), bench.stock_used("out.json")),
        ("rail 3".into(), vec!["300x200".into()])
    );
    assert!(!bench.has("order/job.dxf"));
}

#[test]
fn a_part_has_its_own_options() {
    let bench = bench(
        "sheet = '130x130:1'\niterations = 0\nrotations = 'none'\n\
         [[part]]\nfile = 'parts/lid.svg'\nquantity = 3\n\
         [[part]]\nfile = 'rail.svg'\nname = 'upright'\nquantity = 5\npriority = 1\nrotations = [90]",
    );
    bench.run("nest order/job.toml -o out.json").ends(3);
    assert_eq!(bench.placed("out.json"), "upright 5");
    assert!(
        bench
            .placements("out.json")
            .iter()
            .all(|placement| placement["rotation"] == 90.0)
    );

    bench.write(
        "order/job.toml",
        "roll = 130\nrotations = 'none'\n[[part]]\nfile = 'rail.svg'\ngrain = 90",
    );
    bench.run("nest order/job.toml --iterations 0 -o out.json").ends(0);
    assert_eq!(
        bench.placements("out.json")[0]["rotation"]
            .as_f64()
            .unwrap()
            .rem_euclid(360.0),
        270.0
    );
}

#[test]
fn a_part_reads_its_own_layers() {
    let bench = bench(
        "sheet = '300x200'\nlayer = 'small'\niterations = 0\n\
         [[part]]\nfile = 'two.svg'\nname = 'big'\nlayer = ['big']\n[[part]]\nfile = 'two.svg'\nname = 'small'",
    );
    let layers =
        "<g id='small'><rect width='20' height='20'/></g><g id='big'><rect x='30' width='500' height='500'/></g>";
    bench.write("order/two.svg", drawing(layers));
    mentions(
        &bench.run("nest order/job.toml -o out.json").ends(3).errors,
        &["1 x big", "500.0 x 500.0"],
    );
    assert_eq!(bench.placed("out.json"), "small 1");
}

#[test]
fn some_parts_of_a_drawing_can_be_chosen() {
    let bench = bench("input = 'two.svg:2'\nonly = ['foot']");
    bench.write(
        "order/two.svg",
        drawing("<rect id='foot' width='9' height='9'/><rect id='leg' x='20' width='9' height='50'/>"),
    );
    let nest = "nest order/job.toml --sheet 300x200 --iterations 0 -o out.json";
    bench.run(nest).ends(0);
    assert_eq!(bench.placed("out.json"), "foot 2");
    bench
        .write(
            "order/job.toml",
            "[[part]]\nfile = 'two.svg'\nonly = 'leg'\nquantity = 3",
        )
        .run(nest)
        .ends(0);
    assert_eq!(bench.placed("out.json"), "leg 3");
}

#[test]
fn a_machine_profile_is_found_from_the_job_file() {
    let bench = bench("input = 'rail.svg'\nsheet = '300x200'\niterations = 0\nmachine = 'parts/mine.toml'");
    bench
        .run("nest order/job.toml -o out.nc")
        .refuses(1, &["line 4", "no file 'parts/mine.toml'", "grbl-laser"]);
    bench.write("order/parts/mine.toml", bench.run("machine plasma").ends(0).output);
    bench.run("nest order/job.toml -o mine.nc").ends(0);
    bench.run("nest order/job.toml --machine plasma -o plasma.nc").ends(0);
    let moves = |name| {
        bench
            .read(name)
            .lines()
            .filter(|line| line.starts_with('G'))
            .collect::<String>()
    };
    assert!(moves("mine.nc").contains("G1") && moves("mine.nc") == moves("plasma.nc"));
}

#[test]
fn stock_has_a_count_and_a_cost() {
    let stock = |cost: u32| {
        format!(
            "input = 'parts/lid.svg:2'\niterations = 0\n[[stock]]\nsize = '90x70'\ncost = 10\n\
             [[stock]]\nfile = 'offcut.svg'\nname = 'spare'\ncount = 2\ncost = {cost}\n[[stock]]\nsize = '500x500'\ncount = 0"
        )
    };
    for (cost, used) in [(1, "spare"), (50, "90x70")] {
        let bench = bench(&stock(cost));
        bench
            .write("order/offcut.svg", plate(95, 75))
            .run("nest order/job.toml -o out.json")
            .ends(0);
        assert_eq!(bench.stock_used("out.json"), [used, used]);
    }
}

#[test]
fn a_fault_is_told_with_its_line() {
    let cases: [(&str, &[&str]); 19] = [
        ("spaceing = 2", &["line 2", "'spaceing'", "did you mean 'spacing'?"]),
        ("Sheet = '9x9'", &["line 2", "did you mean 'sheet'?"]),
        ("[[parts]]\nfile = 'rail.svg'", &["line 2", "did you mean 'part'?"]),
        (
            "[[part]]\nfile = 'rail.svg'\nquantiy = 2",
            &["line 4", "did you mean 'quantity'?"],
        ),
        ("[[part]]\nfile = 'rail.svg'\nspacing = 2", &["line 4", "move it above"]),
        (
            "[[part]]\nfile = 'rail.svg'\npriority = 'high'",
            &["line 4", "priority", "'high'"],
        ),
        (
            "[[part]]\nfile = 'rail.svg'\nquantity = -2",
            &["line 4", "quantity", "'-2'"],
        ),
        ("[[part]]\nquantity = 2", &["line 2", "needs a drawing"]),
        ("[[part]]\nfile = 'rial.svg'", &["line 3", "did you mean 'rail.svg'?"]),
        ("[[part]]\nfile = \"parts\\lid.svg\"", &["line 3", "write /"]),
        ("[[part]]\nfile = \"parts\\rail.svg\"", &["line 3", "write /"]),
        ("[[stock]]\ncost = 2", &["line 2", "size ="]),
        ("spacing = -1", &["line 2", "spacing", "negative"]),
        ("spacing = 2,5", &["line 2", "with a point"]),
        ("sheet = 600x400", &["line 2", "quotes"]),
        ("sheet = “600x400”", &["line 2", "straight quotes"]),
        ("sheet = '0x400'", &["line 2", "more than zero"]),
        ("sheet = '9x9'\nroll = 9", &["line 3", "roll cannot be mixed"]),
        ("novelty = 1\nversion = 2", &["line 3", "newer"]),
    ];
    for (lines, words) in cases {
        let run = bench(&format!("input = 'rail.svg'\n{lines}")).run("nest order/job.toml --sheet 300x200 -o out.json");
        run.refuses(1, &[&["job.toml"], words].concat());
    }
    bench("input = 'job.toml'")
        .run("nest order/job.toml -o out.json")
        .refuses(1, &["cannot include"]);
}

#[test]
fn the_sample_is_the_same_job_however_it_is_saved() {
    let (bench, text) = (stand_ins(), String::from_utf8(sample("job.toml")).unwrap());
    let results = |bytes: &[u8]| {
        bench
            .write("job.toml", bytes)
            .run("nest job.toml --iterations 0 --threads 1 -o out.json")
            .ends(0);
        ["out-plywood.json", "out-leather.json"].map(|name| bench.json(name)["sheets"].take())
    };
    let expected = results(text.as_bytes());
    assert_eq!(
        [bench.placed("out-plywood.json"), bench.placed("out-leather.json")],
        ["bracket 12, kit 2", "wallet 2"]
    );
    assert_eq!(bench.stock_used("out-leather.json"), ["hide"]);
    let savings = [
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        [b"# Gr\xfc\xdfe\n", text.as_bytes()].concat(),
        text.replace("= 12", "= \"12\"")
            .replace("= 2\n", "= 2.0\n")
            .replace("kit.dxf", ".\\\\KIT.DXF")
            .into_bytes(),
    ];
    savings
        .iter()
        .for_each(|bytes| assert_eq!(results(bytes), expected, "{}", String::from_utf8_lossy(bytes)));
    results(&savings[4]);
    assert!(
        bench.json("out-plywood.json")["warnings"]
            .to_string()
            .contains("read as Windows-1252")
    );
}

#[test]
fn the_samples_run_on_their_own_drawings() {
    let bench = Bench::new();
    for name in [
        "job.toml",
        "cut-list.csv",
        "kit.dxf",
        "bracket.dxf",
        "wallet.svg",
        "hide.svg",
    ] {
        bench.write(name, sample(name));
    }
    bench.run("nest job.toml --iterations 0 --threads 1").ends(0);
    assert!(bench.has("nest-leather.dxf") && bench.has("nest-plywood.html"));
    mentions(
        &bench
            .run("nest cut-list.csv --sheet 600x400 --iterations 0 -o out.json")
            .ends(0)
            .output,
        &["leather: "],
    );
}

#[test]
fn one_part_of_a_drawing_takes_its_own_options() {
    let shapes =
        r#"<rect width="30" height="20"/><rect x="40" width="30" height="20"/><rect y="40" width="15" height="15"/>"#;
    let head = "sheet = '300x200'\niterations = 0\n[[part]]\nfile = 'set.svg'\nquantity = 2\n";
    let bench = Bench::new();
    bench.write("set.svg", drawing(shapes));
    bench.write(
        "job.toml",
        format!("{head}[part.each.set-1]\nquantity = 3\nname = 'lid'\nrotations = [90]"),
    );
    bench.run("nest job.toml:2 -o nest.json").ends(0);
    let placements = bench.placements("nest.json");
    let lids: Vec<_> = placements
        .iter()
        .filter(|placement| placement["part"] == "lid")
        .collect();
    assert_eq!((lids.len(), placements.len()), (12, 16));
    assert!(lids.iter().all(|lid| lid["rotation"] == 90.0));

    for (table, words) in [
        ("[part.each.set-3]", "line 6: the drawing has no part 'set-3'"),
        ("[part.each.set-1]\nquantiy = 1", "line 7: unknown key 'quantiy'"),
        ("each = 3", "[part.each.lid]"),
    ] {
        bench.write("job.toml", format!("{head}{table}"));
        bench.run("nest job.toml -o nest.json").refuses(1, &[words]);
    }
}
