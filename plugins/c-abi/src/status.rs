//! Failures, as a host sees them.

use std::ffi::{CStr, c_char};

use snugnest::ErrorKind;

/// How a call ended. Treat any value but SNUGNEST_STATUS_OK as a failure, since later versions may add some.
#[repr(i32)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SnugnestStatus {
    /// Done. A search that was cancelled, or that left parts unplaced, is no failure.
    Ok = 0,
    /// A NULL pointer, the wrong kind of handle, a bad index or struct size, or a text that is not UTF-8.
    Argument = 1,
    /// An option or size is unknown, malformed or impossible.
    Setting = 2,
    /// A drawing or outline cannot be used.
    Input = 3,
    /// The job or file is past one of the stated limits.
    Limit = 4,
    /// A file cannot be read or written.
    File = 5,
    /// The handle is in use by another call. Its error text is left alone.
    Busy = 6,
    /// A fault in snugnest itself. The handle can still be freed.
    Internal = 7,
}

/// A few words for a status, for when there is no handle to ask. Never NULL, and never freed.
#[unsafe(no_mangle)]
pub extern "C" fn snugnest_status_text(status: i32) -> *const c_char {
    const TEXTS: [&CStr; 8] = [
        c"no error",
        c"an argument is not valid",
        c"a setting is not valid",
        c"a drawing or outline cannot be used",
        c"a limit is exceeded",
        c"a file cannot be read or written",
        c"the handle is in use by another call",
        c"a fault in snugnest",
    ];
    usize::try_from(status)
        .ok()
        .and_then(|index| TEXTS.get(index))
        .unwrap_or(&c"an unknown status")
        .as_ptr()
}

pub type Outcome<T = ()> = Result<T, Failure>;

pub struct Failure {
    pub status: SnugnestStatus,
    pub message: String,
}

impl Failure {
    pub fn argument(message: String) -> Self {
        Self {
            status: SnugnestStatus::Argument,
            message,
        }
    }
}

impl From<snugnest::Error> for Failure {
    fn from(error: snugnest::Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Setting => SnugnestStatus::Setting,
            ErrorKind::Input => SnugnestStatus::Input,
            ErrorKind::Limit => SnugnestStatus::Limit,
            ErrorKind::File => SnugnestStatus::File,
            _ => SnugnestStatus::Internal,
        };
        Self {
            status,
            message: error.to_string(),
        }
    }
}
