use crate::support::{Bench, QUICK, mentions, plate};

/// At 600 mm a minute and with no time lost to acceleration or travel, a metre of cutting takes 100 s.
const LASER: &str = "tool-on = 'M3'\ntool-off = 'M5'\nrapid-feed = 1e6\nacceleration = 1e6\n[cut]\nfeed = 600";

const PARTS: &str = "name,length,width,qty\n<b>side,200,100,3\nfoot,50,50,8";

#[test]
fn a_quote_shares_material_by_area_and_the_machine_by_cutting_time() {
    let bench = Bench::new();
    bench.write("list.csv", PARTS).write("laser.toml", LASER);
    bench.write(
        "job.toml",
        "machine = 'laser.toml'\nspacing = 1\n[[stock]]\nsize = '310x220'\ncost = 12",
    );
    let run = bench
        .run("nest list.csv job.toml --hourly-rate 36 --iterations 0 -o out.json -o out.html")
        .ends(0);
    // Two sheets. The sides are 3/4 of the area, and 1.8 m of the 3.4 m that are cut, which cost 1.00 each.
    let expected = serde_json::json!({
        "material": 24.0, "machine": 3.4, "total": 27.4,
        "parts": [
            {"part": "<b>side", "count": 3, "material": 18.0, "machine": 1.8, "total": 19.8, "each": 6.6},
            {"part": "foot", "count": 8, "material": 6.0, "machine": 1.6, "total": 7.6, "each": 0.95},
        ],
    });
    assert_eq!(bench.json("out.json")["quote"], expected);
    mentions(
        &run.output,
        &["cost 27.40: material 24.00, machine 3.40", "8 x foot at 0.950: 7.60"],
    );
    mentions(
        &bench.read("out.html"),
        &["<h2>Quote</h2>", "&lt;b&gt;side</td><td>3</td><td>6.600", "27.40"],
    );
}

#[test]
fn the_cents_of_the_parts_add_up() {
    let bench = Bench::new();
    bench.write("list.csv", "name,length,width,qty\na,50,50,1\nb,50,50,1\nc,50,50,1");
    bench.write("job.toml", "[[stock]]\nsize = '300x200'\ncost = 1");
    bench.run("nest list.csv job.toml --iterations 0 -o out.json").ends(0);
    let quote = &bench.json("out.json")["quote"];
    assert_eq!(
        [0, 1, 2].map(|part| quote["parts"][part]["total"].as_f64().unwrap()),
        [0.33, 0.34, 0.33]
    );
    assert!(quote["machine"].is_null());
}

#[test]
fn a_roll_is_paid_by_the_metre_and_area_is_never_money() {
    let bench = Bench::new();
    bench
        .write("list.csv", "length,width,qty\n250,100,2")
        .write("job.toml", "[[stock]]\nroll = 100\ncost = 8");
    bench.run("nest list.csv job.toml --iterations 0 -o out.json").ends(0);
    assert_eq!(bench.json("out.json")["quote"]["material"], 4.0);

    bench.run("nest list.csv --roll 100 --iterations 0 -o out.json").ends(0);
    assert!(bench.json("out.json").get("quote").is_none());
    let run = bench
        .run("nest list.csv --roll 100 --hourly-rate 50 --iterations 0 -o out.json")
        .ends(0);
    mentions(&run.output, &["of the machine; a cost for all the stock"]);
    assert!(bench.json("out.json")["quote"]["material"].is_null());
}

#[test]
fn stock_with_and_without_a_cost_is_told() {
    let bench = Bench::new();
    bench.write("r.svg", plate(100, 50));
    for (cost, is_told) in [(5, true), (0, false)] {
        let stock = format!("[[stock]]\nsize = '300x200'\ncost = {cost}\n[[stock]]\nsize = '2500x1250'");
        let run = bench
            .write("job.toml", stock)
            .run("nest r.svg:4 job.toml --iterations 0 -o out.json")
            .ends(0);
        assert_eq!(
            run.errors
                .contains("'2500x1250' has none, so its area in m² is compared with money"),
            is_told
        );
    }
}

#[test]
fn a_workshops_summary_has_the_cost_of_all_materials() {
    let stock = |name: &str, cost: u32| format!("[[material.{name}.stock]]\nsize = '300x200'\ncost = {cost}\n");
    let bench = Bench::workshop(&format!(
        "{QUICK}machine = 'laser.toml'\nhourly-rate = 36\n{}{}",
        stock("a", 5),
        stock("b", 7)
    ));
    bench.write("shop/laser.toml", LASER);
    bench.write(
        "shop/inbox/list.csv",
        "length,width,qty,material\n150,100,1,a\n150,100,2,b",
    );
    bench.run("batch shop").ends(0);
    let row = &bench.summary()[0];
    assert_eq!(
        ["material_cost", "machine_cost", "cost"].map(|column| &row[column][..]),
        ["12.00", "1.35", "13.35"]
    );
}
