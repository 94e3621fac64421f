//! A nest's files on disk.

use std::path::{Path, PathBuf};

use super::files::{self, Destination};
use super::{Control, Job, Nest};
use crate::export::Format;
use crate::model::{Result, Stock, Warning, WarningKind};

impl Job {
    /// Refuses a destination whose files could not be written, before any time is spent on the search.
    pub(crate) fn check_destination(&self, destination: &Destination) -> Result<()> {
        let inputs = &self.protected();
        let format = Format::of_path(destination.path())?;
        let place = destination.check(inputs)?;
        files::check_folder(destination, &place)?;
        if self.settings().remnant() && format.is_drawing() && !self.stock().iter().any(Stock::is_roll) {
            destination.suffixed(files::REMNANT).check(inputs)?;
        }
        if !has_file_per_sheet(format) || self.settings().per_pattern() {
            return Ok(());
        }
        for number in files::sheet_numbers(destination.path()) {
            if let Err(obstacle) = destination.suffixed(number).check(inputs) {
                // It is in the way only of a nest that has this sheet, and a lone sheet has no number.
                let is_reached = self.first_sheet_count() >= number.max(2);
                return if is_reached { Err(obstacle) } else { Ok(()) };
            }
        }
        Ok(())
    }

    /// The sheets of a first layout, to which the search seldom adds. A job that cannot be nested has none.
    fn first_sheet_count(&self) -> usize {
        let mut trial = self.clone();
        let nest = trial
            .settings_mut()
            .set_iterations(0)
            .and_then(|()| trial.nest(Control::default()));
        nest.map_or(0, |nest| nest.sheets().len())
    }
}

impl Nest {
    /// Writes the format that the extension picks, and returns the paths written: `NAME-1.dxf`, `NAME-2.dxf` and so
    /// on for several sheets, and with the setting `remnant` also `NAME-remnant.dxf` or `.svg` for those formats.
    ///
    /// The files appear together or not at all. None replaces an input or a read-only file, and one with a suffix
    /// replaces only what snugnest wrote. Links are followed, and a replaced file's mode is kept.
    pub fn write(&self, path: &Path) -> Result<Vec<PathBuf>> {
        self.write_all(&[path])
    }

    /// As [`Nest::write`] for several paths, whose files all appear together or not at all.
    pub fn write_all(&self, paths: &[impl AsRef<Path>]) -> Result<Vec<PathBuf>> {
        let mut contents = Vec::new();
        for path in paths {
            contents.extend(self.files_for(&Destination::named(path.as_ref()))?);
        }
        files::write_set(&contents, &self.inputs)?;
        Ok(contents.iter().map(|(file, _)| file.path().to_owned()).collect())
    }

    /// The files that were read, and must not be written over.
    pub(crate) fn inputs(&self) -> &[PathBuf] {
        &self.inputs
    }

    /// Each file that writing to a destination makes, with its content.
    pub(crate) fn files_for(&self, destination: &Destination) -> Result<Vec<(Destination, Vec<u8>)>> {
        let format = Format::of_path(destination.path())?;
        let mut contents = self.export(format)?;
        if self.writes_patterns(format) {
            let first_of = |sheets: &Vec<usize>| std::mem::take(&mut contents[sheets[0]]);
            contents = self.layout.sheets_by_pattern().iter().map(first_of).collect();
        }
        if self.writes_remnant(format) {
            contents.extend(self.remnant(format)?);
        }
        Ok(self.targets(destination, format).into_iter().zip(contents).collect())
    }

    /// What the user should know after [`Nest::write`] has been given each of `paths`, beyond [`Nest::warnings`].
    /// Above all it names the files of an earlier nest that lie among these, and could be cut by mistake.
    pub fn warnings_after_writing(&self, paths: &[PathBuf]) -> Vec<Warning> {
        let outputs: Vec<(&PathBuf, Format)> = paths
            .iter()
            .filter_map(|path| Some((path, Format::of_path(path).ok()?)))
            .collect();
        let mut warnings = Vec::new();
        if outputs.iter().any(|(_, format)| format.is_program()) && !self.settings.cutting.concern_cutting() {
            warnings.extend_from_slice(&self.source().cutting().plan.warnings);
        }
        let formats: Vec<Format> = outputs.iter().map(|&(_, format)| format).collect();
        warnings.extend(self.settings.idle_in(&formats));
        if self.settings.remnant && !outputs.iter().any(|&(_, format)| self.writes_remnant(format)) {
            warnings.push(Warning::new(
                WarningKind::Files,
                match self.remnant_edges() {
                    Some(_) => "no remnant is written, since it goes beside a drawing; add a .dxf or .svg output",
                    None => "no remnant is written, since the stock is a roll or no piece 20 mm wide is left",
                },
            ));
        }
        let mut current = self.inputs.clone();
        for &(path, format) in &outputs {
            for target in self.targets(&Destination::named(path), format) {
                current.push(target.path().to_owned());
            }
        }
        for (path, _) in outputs.iter().filter(|(_, format)| has_file_per_sheet(*format)) {
            let names: Vec<String> = files::left_over(path, &current)
                .iter()
                .map(|path| path.display().to_string())
                .collect();
            if !names.is_empty() {
                let fault = "left over from an earlier run, and not a sheet of this nest";
                warnings.push(Warning::new(
                    WarningKind::Files,
                    format!("{}: {fault}; delete before cutting", names.join(", ")),
                ));
            }
        }
        warnings
    }

    fn writes_remnant(&self, format: Format) -> bool {
        self.settings.remnant && format.is_drawing() && self.remnant_edges().is_some()
    }

    fn writes_patterns(&self, format: Format) -> bool {
        self.settings.per_pattern && has_file_per_sheet(format) && self.layout.sheets.len() > 1
    }

    /// The files that writing to a path makes, in the order of their contents.
    fn targets(&self, destination: &Destination, format: Format) -> Vec<Destination> {
        let sheets = self.layout.sheets.len();
        let mut targets = if self.writes_patterns(format) {
            let named = |(sheets, pattern): (&Vec<usize>, usize)| {
                destination.suffixed(files::pattern_suffix(pattern, sheets.len()))
            };
            self.layout.sheets_by_pattern().iter().zip(1..).map(named).collect()
        } else if has_file_per_sheet(format) && sheets != 1 {
            (1..=sheets).map(|number| destination.suffixed(number)).collect()
        } else {
            vec![destination.clone()]
        };
        if self.writes_remnant(format) {
            targets.push(destination.suffixed(files::REMNANT));
        }
        targets
    }
}

fn has_file_per_sheet(format: Format) -> bool {
    format.is_drawing() || format.is_program()
}
