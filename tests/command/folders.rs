//! Folders as jobs, and quantities in names.

use crate::support::{Bench, QUICK, mentions, plate};

#[test]
fn a_name_in_the_inbox_gives_the_quantity() {
    let bench = Bench::workshop(&format!("{QUICK}output = 'out.json'"));
    let names = ["lid_x3 (1)", "lid-x3", "lid_x3_v2", "3x lid", "lid_QTY-3"];
    for name in names
        .into_iter()
        .chain(["plate 40x3", "kit_x2/lid_x3", "kit_x2/feet x4/foot", "rail_x3/rail_x3"])
    {
        bench.write(&format!("shop/inbox/{name}.svg"), plate(20, 10));
    }
    bench.write("shop/inbox/listed_x2/list.csv", "name,length,width,qty\nside,20,10,3");
    bench.run("batch shop").ends(0);
    let placed = |job: &str| bench.placed(&format!("shop/done/{job}/out.json"));
    for name in names {
        assert_eq!(placed(name), format!("{name} 3"));
        assert!(!bench.has(&format!("shop/done/{name}/warnings.txt")));
    }
    assert_eq!(
        ["kit_x2", "rail_x3", "listed_x2"].map(placed),
        ["foot 8, lid_x3 6", "rail_x3 3", "side 6"]
    );
    mentions(
        &bench.read("shop/done/listed_x2/warnings.txt"),
        &["multiplied by the 2 in its name"],
    );
    assert_eq!(placed("plate 40x3"), "plate 40x3 1");
    mentions(
        &bench.read("shop/done/plate 40x3/warnings.txt"),
        &["may be a quantity", "_xN"],
    );
}

#[test]
fn a_folder_is_an_input_of_nest() {
    let bench = Bench::new();
    bench
        .write("kit/lid_x2.svg", plate(80, 60))
        .write("kit/more/rail.svg", plate(120, 20));
    bench
        .write("kit/hide.svg", plate(300, 200))
        .write("kit/notes.txt", "")
        .write("foot.svg", plate(40, 40));
    // Neither the stock nor the last run's results become parts.
    for _ in 0..2 {
        let nest = "nest kit:2 foot.svg --sheet kit/hide.svg --iterations 0 --remnant -o kit/out.svg -o kit/out.json";
        let run = bench.run(nest).ends(0);
        assert_eq!(bench.placed("kit/out.json"), "foot 1, lid_x2 4, rail 2");
        assert_eq!(
            run.errors,
            "warning: kit/notes.txt is not used: it is not a drawing\n".replace('/', std::path::MAIN_SEPARATOR_STR)
        );
    }
    mentions(
        &bench.run("inspect kit").ends(0).errors,
        &["out.svg: snugnest wrote this"],
    );
    bench
        .run("nest kit --sheet 300x200 -o kit/hide.svg")
        .refuses(1, &["an input"]);
}

#[test]
fn a_folder_brings_its_job_file() {
    let bench = Bench::new();
    bench
        .write("kit/lid.svg", plate(80, 60))
        .write("kit/job.toml", "sheet = 'A4'\niterations = 0\noutput = ['json', 'dxf']");
    for _ in 0..2 {
        assert_eq!(bench.run("nest kit").ends(0).errors, "");
        assert_eq!(bench.placed("kit/kit.json"), "lid 1");
    }
    bench
        .write("other.toml", "spacing = 1")
        .run("nest kit other.toml")
        .refuses(2, &["one at a time"]);
}

#[test]
fn on_the_command_line_a_drawings_name_gives_no_quantity() {
    let bench = Bench::new();
    let run = bench
        .write("lid_x3.svg", plate(80, 60))
        .run("nest lid_x3.svg --sheet A4 --iterations 0 -o out.json");
    mentions(&run.ends(0).errors, &["nested once", "lid_x3.svg:3"]);
    assert_eq!(bench.placed("out.json"), "lid_x3 1");
}

#[cfg(feature = "pdf")]
#[test]
fn a_folder_of_several_formats_leaves_out_twins_and_paperwork() {
    let pdf = |content: &str| {
        format!(
            "%PDF-1.4\n1 0 obj << /Type /Catalog /Pages 2 0 R >> endobj\n2 0 obj << /Kids [3 0 R] >> endobj\n\
             3 0 obj << /MediaBox [0 0 500 500] /Contents 4 0 R >> endobj\n\
             4 0 obj << >> stream\n{content}\nendstream endobj\ntrailer << /Root 1 0 R >>\n%%EOF"
        )
    };
    let square = "0 0 360 360 re S";
    let invoice = format!("{square} BT /F 9 Tf 12 TL 9 300 Td {} ET", "(1 lid) ' ".repeat(20));
    let project = r#"<LightBurnProject><Shape Type="Rect" W="30" H="20"/></LightBurnProject>"#;
    let bench = Bench::new();
    bench
        .write("order/lid.svg", plate(80, 60))
        .write("order/pdf/Lid.pdf", pdf(square))
        .write("order/base.pdf", pdf(square))
        .write("order/invoice.pdf", pdf(&invoice))
        .write("order/foot.lbrn2", project)
        .write("order/foot_backup.lbrn2", project)
        .write("order/strap.plt", "IN;EA4000,400;PG;EA400,400;");
    let run = bench.run("nest order --page 1 --sheet 300x300 --iterations 0 -o out.json");
    mentions(
        &run.ends(0).errors,
        &["in another format", "paperwork", "LightBurn's backup"],
    );
    assert_eq!(bench.placed("out.json"), "base 1, foot 1, lid 1, strap 1");

    bench.write(
        "order/job.toml",
        "[[part]]\nfile = 'strap'\npage = 2\n[[part]]\nfile = 'invoice'",
    );
    assert_eq!(bench.inspected("order"), ["1 strap 10x10", "1 invoice 127x127"]);
}
