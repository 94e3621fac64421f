//! What was found in one drawing, kept for as long as it is read in the same way.

use std::path::Path;

use anyhow::{Result, anyhow};
use serde_json::{Value, json};
use snugnest::project::FileKind;
use snugnest::{Drawing, Job, Part, Settings, WarningKind};

use super::document::{Options, Source, new_id};
use super::shapes;

pub struct Reading {
    source: Source,
    options: Options,
    /// Each as often as it is drawn.
    pub parts: Vec<Part>,
    /// For the page.
    pub view: Value,
}

impl Reading {
    pub fn new(source: &Source, options: Options, job_folder: &Path) -> Result<Self> {
        let mut view = json!({"id": new_id(), "groups": [], "doubts": [], "notes": [], "sizes": []});
        let parts = match *source {
            Source::Rectangle { length, width } => {
                let corners = [
                    [0.0, 0.0, 0.0],
                    [length, 0.0, 0.0],
                    [length, width, 0.0],
                    [0.0, width, 0.0],
                ];
                vec![Part::from_vertices("rectangle", &corners, &[])?]
            }
            Source::File { ref file } if FileKind::of(file.as_ref()) == FileKind::Instance => {
                let mut job = Job::default();
                job.add_file(&job_folder.join(file), 1)?;
                job.parts().to_vec()
            }
            Source::File { ref file } => {
                let drawing = Drawing::examine(&job_folder.join(file), &settings_of(&options)?)?;
                describe(&drawing, &mut view);
                drawing.parts().to_vec()
            }
        };
        view["parts"] = parts.iter().map(shapes::part).collect();
        Ok(Self {
            source: source.clone(),
            options,
            parts,
            view,
        })
    }

    pub fn is_of(&self, source: &Source, options: &Options) -> bool {
        self.source == *source && self.options == *options
    }
}

fn describe(drawing: &Drawing, view: &mut Value) {
    let (mut doubts, mut notes) = (Vec::new(), Vec::new());
    for warning in drawing.warnings() {
        let entry = json!({
            "message": warning.message(),
            "choices": warning.choices(),
            "lines": shapes::lines(warning.lines()),
            "positions": warning.positions().collect::<Vec<_>>(),
            "isGrave": matches!(warning.kind(), WarningKind::UnreadPart | WarningKind::Unit),
        });
        if warning.kind() == WarningKind::Doubt {
            doubts.push(entry);
        } else {
            notes.push(entry);
        }
    }
    let mut groups = Vec::new();
    for group in drawing.groups() {
        groups.push(json!({
            "layer": group.layer(),
            "colour": group.colour(),
            "kind": group.kind(),
            "count": group.count(),
            "operation": group.operation().name(),
            "reason": group.reason(),
            "isInDoubt": group.is_in_doubt(),
            "selector": group.selector(),
        }));
    }
    view["doubts"] = doubts.into();
    view["notes"] = notes.into();
    view["groups"] = groups.into();
    view["sizes"] = json!(drawing.sizes());
    view["unit"] = drawing.unit().into();
    view["unitReason"] = drawing.unit_reason().into();
    view["drawn"] = drawing.parts_as_drawn().iter().map(shapes::part).collect();
    view["loose"] = shapes::lines(drawing.loose_lines());
}

/// For options that name no file.
pub fn settings_of(options: &Options) -> Result<Settings> {
    let mut settings = Settings::default();
    for (name, values) in options {
        for value in values {
            settings.set(name, value)?;
        }
    }
    Ok(settings)
}

/// In mm, from any text that the library takes for a length above 0.
pub fn length_of(text: &str) -> Result<f64> {
    let mut job = Job::default();
    job.add_roll(text)
        .map_err(|error| anyhow!("{}", error.to_string().trim_start_matches("--roll: ")))?;
    Ok(job.stock()[0].size().1)
}
