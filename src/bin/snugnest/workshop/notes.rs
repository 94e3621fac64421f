//! What the people in a workshop must be told of a job that was nested: in text files, and in its row of the summary.

use snugnest::project::{Destination, NestedOrder};
use snugnest::{Cost, WarningKind};

use super::summary::{Record, Status};
use crate::results::{self, Tally};

pub const CHECK: &str = "CHECK.txt";

#[derive(Default)]
pub struct Notes {
    tally: Tally,
    /// The parts that were not read, and the copies that were not placed.
    missing: Vec<String>,
    /// Each doubt's message, and then the lines of its choices.
    doubts: Vec<Vec<String>>,
    warnings: Vec<String>,
    /// Which offcuts to fetch and to keep.
    instructions: Vec<String>,
    cost: Option<Cost>,
}

impl Notes {
    /// `plain` names files as the user knows them.
    pub fn of(nested: &NestedOrder, destinations: &[Destination], plain: impl Fn(&str) -> String) -> Self {
        let mut notes = Self {
            cost: nested.cost(),
            ..Self::default()
        };
        for unread in nested.warnings_of(WarningKind::UnreadPart) {
            notes.missing.push(format!("not read: {unread}"));
        }
        for (material_job, nest) in nested.nests() {
            let label = material_job.label();
            notes.tally = notes.tally + Tally::of(nest);
            notes
                .instructions
                .extend(nest.instructions().iter().map(|line| format!("{label}{line}")));
            notes
                .missing
                .extend(results::unplaced_lines(nest).map(|line| format!("{label}{line}")));
            notes
                .warnings
                .extend(nest.warnings().iter().map(|warning| format!("{label}{warning}")));
        }
        for (material_job, warning) in nested.warnings_after_writing(destinations) {
            notes.warnings.push(format!("{}{warning}", material_job.label()));
        }
        for doubt in nested.warnings_of(WarningKind::Doubt) {
            let mut lines = vec![plain(doubt.message())];
            let choices = doubt.choices().iter().map(|choice| as_keys(choice));
            lines.extend(results::choice_lines(choices.collect()));
            notes.doubts.push(lines);
        }
        notes
    }

    /// The name and text of each file that has something to say.
    pub fn files(&self) -> Vec<(&'static str, String)> {
        let mut files = Vec::new();
        if !self.missing.is_empty() {
            let (headline, missing) = (self.tally.headline(), self.missing.join("\n"));
            files.push((
                "UNPLACED.txt",
                format!("These parts are NOT in the cut files ({headline}):\n\n{missing}"),
            ));
        }
        if !self.doubts.is_empty() {
            let doubts: Vec<String> = self.doubts.iter().map(|lines| lines.join("\n")).collect();
            let mend = "To settle one, put the line that is right at the top of a job.toml,\n\
                        in one folder with what is in input/, and move that folder to the inbox.";
            files.push((
                CHECK,
                format!(
                    "Check these guesses before you cut:\n\n{}\n\n{mend}",
                    doubts.join("\n\n")
                ),
            ));
        }
        if !self.instructions.is_empty() {
            files.push(("OFFCUTS.txt", self.instructions.join("\n")));
        }
        if !self.warnings.is_empty() {
            files.push(("warnings.txt", self.warnings.join("\n")));
        }
        files
    }

    pub fn record(&self) -> Record {
        let status = if self.missing.is_empty() {
            Status::Done
        } else {
            Status::Incomplete
        };
        let doubts: Vec<&str> = self.doubts.iter().map(|lines| lines[0].as_str()).collect();
        Record {
            tally: self.tally,
            warnings: self.warnings.len(),
            message: self.missing.join("; "),
            check: doubts.join("; "),
            cost: self.cost,
            ..Record::new(status)
        }
    }
}

/// A choice of flags as the keys of a job file, since a workshop has no command line.
fn as_keys(arguments: &[String]) -> String {
    let mut keys: Vec<(&str, Vec<&str>)> = Vec::new();
    let mut arguments = arguments.iter().peekable();
    while let Some(argument) = arguments.next() {
        let flag = argument.trim_start_matches("--");
        let (key, value) = flag.split_once('=').unwrap_or_else(|| {
            let value = arguments.next_if(|next| !next.starts_with("--"));
            (flag, value.map_or("true", String::as_str))
        });
        match keys.iter_mut().find(|(known, _)| *known == key) {
            Some((_, values)) => values.push(value),
            None => keys.push((key, vec![value])),
        }
    }
    let line = |(key, values): &(&str, Vec<&str>)| match values[..] {
        [switch @ ("true" | "false")] => format!("{key} = {switch}"),
        // A string or list of JSON is one of TOML too.
        [value] => format!("{key} = {}", serde_json::json!(value)),
        _ => format!("{key} = {}", serde_json::json!(values)),
    };
    keys.iter().map(line).collect::<Vec<_>>().join("\n  ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_choice_of_flags_becomes_keys() {
        let arguments = [
            "--mark",
            "#0000ff",
            "--drop-frame",
            "--mark",
            "a \"b\"",
            "--garment=false",
        ]
        .map(String::from);
        let keys = "mark = [\"#0000ff\",\"a \\\"b\\\"\"]\n  drop-frame = true\n  garment = false";
        assert_eq!(as_keys(&arguments), keys);
    }
}
