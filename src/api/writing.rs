//! A nest's files on disk.

use std::path::{Path, PathBuf};

use super::{Nest, files};
use crate::export::Format;
use crate::model::{Result, Warning, WarningKind};

impl Nest {
    /// Writes the format that the extension picks, and returns the paths written: `NAME-1.dxf`, `NAME-2.dxf` and so
    /// on for several sheets, and with the setting `remnant` also `NAME-remnant.dxf` or `.svg` for those formats.
    /// Each file is written whole or not at all, and never over an input.
    pub fn write(&self, path: &Path) -> Result<Vec<PathBuf>> {
        let format = Format::of_path(path)?;
        let mut contents = self.export(format)?;
        if self.writes_remnant(format) {
            contents.extend(self.remnant(format)?);
        }
        let files: Vec<(PathBuf, Vec<u8>)> = self.targets(path, format).into_iter().zip(contents).collect();
        files::write_whole(&files, &self.inputs)?;
        Ok(files.into_iter().map(|(path, _)| path).collect())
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
        if self.settings.remnant && !outputs.iter().any(|&(_, format)| self.writes_remnant(format)) {
            warnings.push(Warning::new(
                WarningKind::Files,
                match self.remnant_edges() {
                    Some(_) => "no remnant is written, since it goes beside a drawing; add a .dxf or .svg output",
                    None => "no remnant is written, since the stock is a roll or no piece 20 mm wide is left",
                },
            ));
        }
        let written = outputs.iter().flat_map(|&(path, format)| self.targets(path, format));
        let current: Vec<PathBuf> = written.chain(self.inputs.iter().cloned()).collect();
        for (path, _) in outputs
            .iter()
            .filter(|(_, format)| format.is_drawing() || format.is_program())
        {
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

    /// The files that writing to a path makes, in the order of their contents.
    fn targets(&self, path: &Path, format: Format) -> Vec<PathBuf> {
        let mut targets = match if format.is_drawing() || format.is_program() {
            self.layout.sheets.len()
        } else {
            1
        } {
            1 => vec![path.to_owned()],
            count => (1..=count).map(|number| files::suffixed(path, number)).collect(),
        };
        targets.extend(
            self.writes_remnant(format)
                .then(|| files::suffixed(path, files::REMNANT)),
        );
        targets
    }
}
