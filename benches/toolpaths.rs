//! Travel against the order of placement, and the time to plan, simulate and write a large job.
//!
//! `cargo bench --bench toolpaths -- [DRAWING]` measures samples/kit.dxf unless given another drawing.

use std::error::Error;
use std::path::Path;
use std::time::{Duration, Instant};

use snugnest::{Control, Format, Job, Nest, Settings, Stock};

const LARGE_JOB: u32 = 2100;
const CUTTING: [(&str, &str); 3] = [("kerf", "0.2"), ("lead-in", "1"), ("spacing", "2")];
const PLASMA: [(&str, &str); 3] = [("machine", "plasma"), ("kerf", "1.2"), ("common-line", "true")];
const ROUTER: [(&str, &str); 3] = [("machine", "grbl-router"), ("kerf", "2"), ("tabs", "3")];

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let drawing = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let drawing = Path::new(drawing.as_deref().unwrap_or("samples/kit.dxf"));

    let small = job(drawing, 1, Stock::sheet(400.0, 300.0)?, &CUTTING)?;
    let nest = small.nest(Control::default())?;
    let travel: f64 = (0..nest.sheets().len())
        .filter_map(|sheet| nest.cuts(sheet))
        .map(|cuts| cuts.travel_length)
        .sum();
    let naive = travel_in_placement_order(&nest);
    println!(
        "travel: {travel:.0} mm, against {naive:.0} mm in the order of placement: {:.0}%",
        100.0 * travel / naive
    );

    let quantity = LARGE_JOB.div_ceil(small.parts().iter().map(|part| part.quantity()).sum());
    let sheets = Stock::sheet(1220.0, 610.0)?;
    for (name, stock, options) in [
        ("sheets of 1220x610, by laser", sheets.clone(), &CUTTING[..]),
        ("a roll of 1500, by laser", Stock::roll(1500.0)?, &CUTTING),
        (
            "sheets, touching",
            sheets.clone(),
            &[("machine", "grbl-laser"), ("spacing", "0")],
        ),
        ("sheets, by plasma on common lines", sheets.clone(), &PLASMA),
        ("sheets, by router with tabs", sheets, &ROUTER),
    ] {
        let nest = job(drawing, quantity, stock, options)?.nest(Control::default())?;
        // The first call plans and simulates every sheet.
        let planning = timed(|| nest.warnings().len()).1;
        let sheets = 0..nest.sheets().len();
        let parts: usize = sheets.clone().map(|sheet| nest.placements(sheet).len()).sum();
        let pierces: usize = sheets
            .filter_map(|sheet| nest.cuts(sheet))
            .map(|cuts| cuts.pierces)
            .sum();
        println!(
            "{parts} parts with {pierces} pierces on {name}\n  planning and simulation: {} ms",
            planning.as_millis()
        );
        for format in [
            Format::Gcode,
            Format::Hpgl,
            Format::Dxf,
            Format::Svg,
            Format::Json,
            Format::Html,
        ] {
            let (files, time) = timed(|| nest.export(format));
            println!(
                "  {format:?}: {} ms for {} kB",
                time.as_millis(),
                files?.iter().map(Vec::len).sum::<usize>() / 1000
            );
        }
        println!("  remnant: {} ms", timed(|| nest.remnant(Format::Dxf)).1.as_millis());
    }
    Ok(())
}

fn job(drawing: &Path, quantity: u32, stock: Stock, options: &[(&str, &str)]) -> Result<Job> {
    let mut settings = Settings::default();
    for (name, value) in [("iterations", "0"), ("threads", "1")].iter().chain(options) {
        settings.set(name, value)?;
    }
    let mut job = Job::new(settings);
    job.add_file(drawing, quantity)?;
    job.add_stock(stock);
    Ok(job)
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let started = Instant::now();
    (work(), started.elapsed())
}

/// Each copy as it was placed, its holes and then its outline, each from its first vertex. Marks are not counted,
/// which favours this order.
fn travel_in_placement_order(nest: &Nest) -> f64 {
    let mut travel = 0.0;
    for sheet in 0..nest.sheets().len() {
        let mut here = (0.0, 0.0);
        for placement in nest.placements(sheet) {
            let mut starts: Vec<[f64; 3]> = nest.parts()[placement.part]
                .contours()
                .map(|contour| contour[0])
                .collect();
            starts.rotate_left(1);
            let (sine, cosine) = placement.rotation.to_radians().sin_cos();
            for [x, y, _] in starts {
                let x = if placement.mirrored { -x } else { x };
                let start = (placement.x + x * cosine - y * sine, placement.y + x * sine + y * cosine);
                travel += f64::hypot(start.0 - here.0, start.1 - here.1);
                here = start;
            }
        }
    }
    travel
}
