//! `snugnest nest`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::ValueHint;
use snugnest::project::{FileKind, MaterialJob, Order, PathResolver, split_quantity};
use snugnest::{Canceller, Control, Nest, Settings};

use crate::WrongUsage;
use crate::flags::Flags;
use crate::results::{self, Tally};
use crate::terminal::{self, Bar, say, tell};

#[derive(clap::Args)]
pub struct Arguments {
    /// DXF or SVG drawings, cut lists (.csv), a job file (.toml) or a jagua-rs instance (.json); QUANTITY multiplies
    /// every part in the file
    #[arg(required = true, value_name = "INPUT[:QUANTITY]", value_parser = parse_input, value_hint = ValueHint::FilePath)]
    inputs: Vec<(PathBuf, Option<u32>)>,

    /// WxH, or a drawing of an irregular sheet; :COUNT limits the supply; repeats
    #[arg(long, value_name = "STOCK[:COUNT]", allow_hyphen_values = true, value_hint = ValueHint::FilePath)]
    sheet: Vec<String>,

    /// A roll this wide along y, used as short as can be along x
    #[arg(long, value_name = "WIDTH", conflicts_with = "sheet", allow_hyphen_values = true)]
    roll: Option<String>,

    /// File to write: .dxf, .svg, .nc or .gcode, .plt, .json or .html; repeats
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,

    #[command(flatten)]
    flags: Flags<true, true>,
}

pub fn run(arguments: Arguments, started: Instant) -> Result<ExitCode> {
    let (mut order, outputs) = read_order(&arguments)?;
    let material_jobs = order.build()?;
    for material_job in &material_jobs {
        let mend = "give --sheet or --roll, or 'sheet' or 'roll' in a job file";
        ensure!(
            !material_job.job().stock().is_empty(),
            WrongUsage(format!("{}there is no stock to nest on; {mend}", material_job.label()))
        );
        outputs
            .iter()
            .try_for_each(|path| material_job.job().check_output(&material_job.output(path)))?;
    }

    material_jobs
        .iter()
        .flat_map(|material_job| material_job.job().warnings())
        .for_each(warn);

    // Every material is nested before any is written, so that an error leaves no half of an order behind.
    let canceller = terminal::cancel_on_interrupt()?;
    let (mut nests, mut started) = (Vec::new(), started);
    for material_job in &material_jobs {
        nests.push(search(material_job, &canceller, started)?);
        started = Instant::now();
    }
    if canceller.is_cancelled() {
        warn("the search was stopped early; writing the best layout so far");
    }
    for (material_job, nest) in material_jobs.iter().zip(&nests) {
        summarise(material_job, nest);
        let paths: Vec<PathBuf> = outputs.iter().map(|path| material_job.output(path)).collect();
        for path in &paths {
            results::written_lines(&nest.write(path)?).iter().for_each(say);
        }
        nest.warnings_after_writing(&paths).iter().for_each(warn);
    }
    let is_complete = nests.iter().all(|nest| nest.unplaced().len() == 0);
    Ok(if is_complete {
        ExitCode::SUCCESS
    } else {
        ExitCode::from(crate::SOME_UNPLACED)
    })
}

fn read_order(arguments: &Arguments) -> Result<(Order, Vec<PathBuf>)> {
    let no_output = || WrongUsage("there is no file to write; give -o FILE, or 'output' in a job file".into());
    arguments.flags.apply_to(&mut Settings::default())?;
    let mut job_files = arguments
        .inputs
        .iter()
        .map(|(path, _)| path)
        .filter(|path| FileKind::of(path) == FileKind::JobFile);
    let job_file = job_files.next();
    ensure!(
        job_files.next().is_none(),
        WrongUsage("each job file has its own settings; give one at a time".into())
    );
    ensure!(job_file.is_some() || !arguments.output.is_empty(), no_output());

    let mut order = Order::default();
    for (path, quantity) in &arguments.inputs {
        order.add_file(path, *quantity, &PathResolver::default())?;
    }
    order.add_flags(arguments.flags.given(), &arguments.sheet, arguments.roll.as_deref());
    let mut outputs = arguments.output.clone();
    if let Some(job_file) = job_file.filter(|_| outputs.is_empty()) {
        let name = job_file.file_stem().unwrap_or_default().to_string_lossy();
        outputs.extend(order.outputs().iter().map(|output| output.path(&name)));
    }
    ensure!(!outputs.is_empty(), no_output());
    Ok((order, outputs))
}

fn search(material_job: &MaterialJob, canceller: &Canceller, started: Instant) -> Result<Nest> {
    let bar = Bar::new()?;
    let control = Control::default().cancelled_by(canceller).counted_from(started);
    let nest = material_job.nest(control.on_progress(move |progress| bar.show(progress)))?;
    nest.warnings()
        .iter()
        .skip(material_job.job().warnings().len())
        .for_each(warn);
    Ok(nest)
}

fn summarise(material_job: &MaterialJob, nest: &Nest) {
    say(format_args!("{}{}", material_job.label(), Tally::of(nest).headline()));
    for line in &results::sheet_lines(nest) {
        say(format_args!("  {line}"));
    }
    if let Some(saved) = nest.saved_length() {
        say(format_args!("  common lines save {saved:.0} mm of cutting"));
    }
    for line in results::unplaced_lines(nest) {
        tell(format_args!("unplaced: {line}"));
    }
}

fn warn(warning: impl std::fmt::Display) {
    tell(format_args!("warning: {warning}"));
}

fn parse_input(text: &str) -> Result<(PathBuf, Option<u32>), String> {
    let (path, quantity) = if Path::new(text).exists() {
        (text, None)
    } else {
        split_quantity(text).map_err(|error| error.to_string())?
    };
    Ok((path.into(), quantity))
}
