use std::fmt::Display;
use std::path::Path;

use crate::{Error, ErrorKind};

/// Where something was asked for: a line of a file, or by default the command line.
#[derive(Clone, Debug, Default)]
pub struct Origin(Option<String>);

impl Origin {
    pub fn line(file: &Path, line: usize) -> Self {
        Self(Some(format!("{}, line {line}", file.display())))
    }

    /// A row of a workbook, or a line of a list that is text.
    pub fn row(file: &Path, number: usize) -> Self {
        if super::kind::is_workbook(file) {
            Self(Some(format!("{}, row {number}", file.display())))
        } else {
            Self::line(file, number)
        }
    }

    pub fn remark(&self, message: impl Display) -> String {
        match &self.0 {
            Some(place) => format!("{place}: {message}"),
            None => message.to_string(),
        }
    }

    pub fn error(&self, message: impl Display) -> Error {
        Error::input(self.remark(message))
    }

    /// Errors name a setting as a flag. In a file it is a key, and its fault is one of the input, not of usage.
    pub fn blame(&self, error: Error) -> Error {
        match &self.0 {
            None => error,
            Some(_) if error.kind() == ErrorKind::Setting => self.error(error.to_string().trim_start_matches("--")),
            Some(place) => error.about(place),
        }
    }
}
