//! `snugnest inspect` for a cut list, job file, folder or ZIP.

use std::path::Path;
use std::process::ExitCode;

use snugnest::WarningKind;
use snugnest::project::{FileKind, MaterialJob, Order, PathResolver, describe_as_json};

use crate::results;
use crate::terminal::{counted, say, table, tell};

pub fn accepts(input: &Path) -> bool {
    input.is_dir()
        || matches!(
            FileKind::of(input),
            FileKind::CutList | FileKind::JobFile | FileKind::Archive
        )
}

pub fn run(input: &Path, flags: &[(&str, String)], as_json: bool) -> anyhow::Result<ExitCode> {
    let mut order = Order::default();
    order.set_scratch_folder(&std::env::temp_dir());
    order.add_file(input, None, &PathResolver::default())?;
    order.add_flags(flags, &[], None);
    let material_jobs = order.build()?;
    if as_json {
        say(describe_as_json(&material_jobs));
        return Ok(ExitCode::SUCCESS);
    }
    for (index, material_job) in material_jobs.iter().enumerate() {
        if index > 0 {
            say("");
        }
        describe(material_job);
    }
    for warning in material_jobs.iter().flat_map(|own| own.job().warnings()) {
        if warning.kind() == WarningKind::Doubt {
            results::say_doubt(warning);
        } else {
            tell(format_args!("warning: {warning}"));
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn describe(material_job: &MaterialJob) {
    let job = material_job.job();
    let (mut copies, mut area) = (0, 0.0);
    let mut rows = Vec::new();
    for part in job.parts() {
        copies += part.quantity() as usize;
        area += part.area() * f64::from(part.quantity());
        let (width, height) = part.size();
        rows.push([
            part.name().to_owned(),
            if part.fills() {
                "fill".to_owned()
            } else {
                part.quantity().to_string()
            },
            format!("{width:.2}"),
            format!("{height:.2}"),
            part.hole_count().to_string(),
            part.grain().map_or("-".into(), |degrees| format!("{degrees:.0}°")),
        ]);
    }
    say(format_args!(
        "{}{}, {area:.1} mm²",
        material_job.label(),
        counted(copies, "part")
    ));
    for stock in job.stock() {
        let supply = stock.count().map_or("any number".into(), |count| count.to_string());
        let price = stock.cost().map(|cost| format!(", at {cost}")).unwrap_or_default();
        say(format_args!("stock: {} ({supply}{price})", stock.name()));
    }
    table(
        ["part", "quantity", "width mm", "height mm", "holes", "grain"],
        rows.into_iter(),
    );
}
