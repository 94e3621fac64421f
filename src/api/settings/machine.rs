//! Choosing the machine's profile: built in, from a file, or from memory.

mod spelling;

use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use super::Settings;
use crate::model::words::suggestion;
use crate::model::{Error, Result};
use crate::toolpath::machine::{BUILT_IN, Machine};

const MAX_PROFILE_BYTES: u64 = 1 << 20;

impl Settings {
    /// The names of the built-in machine profiles. Any other value of the setting `machine` is a path.
    pub fn machines() -> impl Iterator<Item = &'static str> {
        BUILT_IN.into_iter().map(|(name, _)| name)
    }

    /// The text of a built-in profile, to copy and edit.
    pub fn machine_profile(name: &str) -> Option<&'static str> {
        BUILT_IN
            .into_iter()
            .find(|(known, _)| *known == name)
            .map(|(_, text)| text)
    }

    /// The name of the machine's profile.
    pub fn machine(&self) -> &str {
        self.output
            .cutting
            .profile
            .as_ref()
            .map_or(BUILT_IN[0].0, |profile| &profile.name)
    }

    /// Sets the machine by the name of a built-in profile, or by the path of a profile file.
    pub fn set_machine<'a>(&mut self, value: impl Into<Option<&'a str>>) -> Result<()> {
        let Some(value) = value.into() else {
            self.output.cutting.profile = None;
            self.output.cutting.profile_path = None;
            return Ok(());
        };
        if let Some(text) = Self::machine_profile(value) {
            return self.set_machine_profile(value, text);
        }
        let path = Path::new(value);
        let text = read_profile(path).map_err(Error::setting)?;
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        self.parse_profile(&name, &text).map_err(|error| error.about(value))?;
        self.output.cutting.profile_path = Some(std::path::absolute(path).unwrap_or(path.to_owned()));
        Ok(())
    }

    /// Sets the machine from a profile in memory. Messages and reports call it `name`.
    pub fn set_machine_profile(&mut self, name: &str, text: &str) -> Result<()> {
        self.parse_profile(name, text).map_err(|error| error.about(name))
    }

    fn parse_profile(&mut self, name: &str, text: &str) -> Result<()> {
        let profile = Machine::parse(name, &spelling::respelt(text)).map_err(Error::setting)?;
        self.output.cutting.profile = Some(Arc::new(profile));
        self.output.cutting.profile_path = None;
        Ok(())
    }
}

fn read_profile(path: &Path) -> std::result::Result<String, String> {
    let shown = path.to_string_lossy();
    if !path.is_file() {
        let names = BUILT_IN.map(|(name, _)| name);
        let hint = if path.extension().is_some() {
            String::new()
        } else {
            suggestion(&shown, names)
        };
        return Err(format!(
            "'{shown}' is neither a profile file nor one of {}{hint}",
            names.join(", ")
        ));
    }
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(MAX_PROFILE_BYTES + 1).read_to_end(&mut bytes));
    let length = read.map_err(|cause| format!("cannot read {shown}: {cause}"))?;
    if length as u64 > MAX_PROFILE_BYTES {
        return Err(format!("{shown} is too large to be a machine profile"));
    }
    // Windows editors may save as UTF-16, which its byte order mark gives away.
    Ok(encoding_rs::UTF_8.decode(&bytes).0.into_owned())
}
