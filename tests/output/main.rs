//! The files that a nest writes, read back by code that shares nothing with their writers.

mod controller;
mod drawings;
mod files;
mod holding;
mod knives;
mod machines;
mod marks;
mod moves;
mod programs;
mod routers;
mod second_reader;
mod shapes;
mod sweep;
mod toolpaths;

use std::path::Path;

use snugnest::{Control, Drawing, Format, Job, Nest, Part, Settings, Stock};

/// Settings written as `kerf=0.2 common-line`, with no search.
fn settings(text: &str) -> Settings {
    let mut settings = Settings::default();
    for setting in ["iterations=0", "threads=1"].into_iter().chain(text.split_whitespace()) {
        let (name, value) = setting.split_once('=').unwrap_or((setting, "true"));
        settings.set(name, value).unwrap();
    }
    settings
}

fn job(settings: Settings, parts: &[(Part, u32)], (width, height): (f64, f64)) -> Job {
    let mut job = Job::new(settings);
    for (part, quantity) in parts {
        let mut part = part.clone();
        part.set("quantity", &quantity.to_string()).unwrap();
        job.add_part(part);
    }
    job.add_stock(Stock::sheet(width, height).unwrap());
    job
}

fn run(job: &Job) -> Nest {
    let nest = job.nest(Control::default()).unwrap();
    assert_eq!(nest.unplaced().len(), 0);
    nest
}

fn nest(options: &str, parts: &[(Part, u32)], sheet: (f64, f64)) -> Nest {
    run(&job(settings(options), parts, sheet))
}

fn nest_file(options: &str, path: impl AsRef<Path>, sheet: (f64, f64)) -> Nest {
    let mut job = job(settings(options), &[], sheet);
    job.add_file(&Path::new(env!("CARGO_MANIFEST_DIR")).join(path), 1)
        .unwrap();
    run(&job)
}

/// A nest of what is drawn, unturned, on an SVG page of 200 mm with y down.
fn nest_drawn(options: &str, elements: &str, sheet: (f64, f64)) -> Nest {
    let svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"
        width="200mm" height="200mm" viewBox="0 0 200 200" fill="none" stroke="black" stroke-width="0.1">{elements}</svg>"#
    );
    let settings = settings(&format!("rotations=none {options}"));
    let mut job = job(settings.clone(), &[], sheet);
    job.add_drawing(&Drawing::from_bytes(svg.as_bytes(), "drawn.svg", &settings).unwrap(), 1);
    run(&job)
}

fn layer(name: &str, elements: &str) -> String {
    format!(r#"<g inkscape:groupmode="layer" inkscape:label="{name}">{elements}</g>"#)
}

/// The first file of a format.
fn text(nest: &Nest, format: Format) -> String {
    String::from_utf8(nest.export(format).unwrap().remove(0)).unwrap()
}

fn warnings(nest: &Nest) -> String {
    nest.warnings().iter().map(|warning| format!("{warning}\n")).collect()
}

#[track_caller]
fn mentions(text: &str, words: &[&str]) {
    words
        .iter()
        .for_each(|word| assert!(text.contains(word), "no '{word}' in: {text}"));
}
