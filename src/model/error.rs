use std::fmt;
use std::path::Path;

/// The result of anything in this library that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// What sort of thing went wrong.
///
/// ```
/// let error = snugnest::Settings::default().set("spacing", "wide").unwrap_err();
/// assert_eq!(error.kind(), snugnest::ErrorKind::Setting);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A setting or argument is unknown, malformed or impossible.
    Setting,
    /// A drawing, instance or outline cannot be used.
    Input,
    /// The job or file is past one of the stated limits.
    Limit,
    /// A file cannot be read or written.
    File,
    /// A fault in snugnest itself, such as a layout that failed the independent check.
    Internal,
}

/// A failure, with a message that names the cause and, where there is one, the mend.
///
/// ```
/// let error = snugnest::Stock::sheet(0.0, 600.0).unwrap_err();
/// assert!(error.to_string().contains("must be more than 0"));
/// ```
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

impl Error {
    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn setting(message: impl Into<String>) -> Self {
        Self {
            kind: ErrorKind::Setting,
            message: message.into(),
        }
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self {
            kind: ErrorKind::Input,
            message: message.into(),
        }
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self {
            kind: ErrorKind::Limit,
            message: message.into(),
        }
    }

    pub(crate) fn internal(message: impl Into<String>) -> Self {
        Self {
            kind: ErrorKind::Internal,
            message: message.into(),
        }
    }

    /// `action` is a verb, such as "read".
    pub(crate) fn file(action: &str, path: &Path, cause: impl fmt::Display) -> Self {
        Self {
            kind: ErrorKind::File,
            message: format!("cannot {action} {}: {cause}", path.display()),
        }
    }

    /// The same kind of failure, in other words.
    pub(crate) fn reworded(self, message: String) -> Self {
        Self { message, ..self }
    }

    /// Puts the name of a file, part or flag before the message.
    pub(crate) fn about(self, subject: impl fmt::Display) -> Self {
        Self {
            message: format!("{subject}: {}", self.message),
            ..self
        }
    }
}
