//! The time to check one moved part among 2,000 on a roll, and to find it the nearest legal place.
//!
//! `cargo bench --bench checker -- [DRAWING]` measures samples/kit.dxf unless given another drawing.

use std::error::Error;
use std::path::Path;
use std::time::{Duration, Instant};

use snugnest::{Control, Job, Part, Stock};

const COPIES: u32 = 2000;

/// Every so many placements, one is moved, by so many mm.
const STRIDE: usize = 10;
const SHIFT: (f64, f64) = (7.0, 4.0);

fn main() -> Result<(), Box<dyn Error>> {
    let drawing = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let mut job = Job::default();
    job.settings_mut().set_iterations(0)?;
    job.settings_mut().set_spacing(2.0)?;
    job.add_file(Path::new(drawing.as_deref().unwrap_or("samples/kit.dxf")), 1)?;
    let kits = COPIES.div_ceil(job.parts().iter().map(Part::quantity).sum());
    for part in job.parts_mut() {
        part.set_quantity(kits * part.quantity());
    }
    job.add_stock(Stock::roll(1500.0)?);
    let layout = job.nest(Control::default())?.layout();
    let checker = job.checker(&layout)?;

    let placements = &layout.sheets[0].placements;
    let (mut checks, mut drops, mut violations, mut found) = (Vec::new(), Vec::new(), 0, 0);
    for (index, mut moved) in placements.iter().copied().enumerate().step_by(STRIDE) {
        moved.x += SHIFT.0;
        moved.y += SHIFT.1;
        let started = Instant::now();
        violations += checker.violations_of(0, Some(index), moved)?.len();
        checks.push(started.elapsed());
        let started = Instant::now();
        found += usize::from(checker.nearest_legal(0, Some(index), moved)?.is_some());
        drops.push(started.elapsed());
    }
    println!(
        "{} moves among {} copies: {violations} violations, {found} legal places",
        checks.len(),
        placements.len()
    );
    print_times("check", checks);
    print_times("nearest legal place", drops);
    Ok(())
}

fn print_times(name: &str, mut times: Vec<Duration>) {
    times.sort();
    println!(
        "{name}: median {:.2?}, worst {:.2?}",
        times[times.len() / 2],
        times[times.len() - 1]
    );
}
