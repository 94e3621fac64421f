//! Runs another crate's decoder on a thread of its own, so that its panic, recursion or endless loop is only an error.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use crate::model::{Error, Result};

/// Far more than the deepest nesting that the decoders allow needs, whatever stack the host's thread has.
/// Only what is used takes memory.
const STACK_BYTES: usize = 64 << 20;

/// The time allowed for any file, and for each megabyte on top. Real files need a small share of it.
const BASE_TIME: Duration = Duration::from_secs(60);
const TIME_PER_MEGABYTE: Duration = Duration::from_secs(20);

/// `format` names the file in messages.
pub fn guarded<T: Send + 'static>(
    format: &str,
    bytes: &[u8],
    decode: impl FnOnce(Vec<u8>) -> Result<T> + Send + 'static,
) -> Result<T> {
    let megabytes = u32::try_from(bytes.len() >> 20).unwrap_or(u32::MAX);
    let bytes = bytes.to_vec();
    within(BASE_TIME + TIME_PER_MEGABYTE * megabytes, format, move || decode(bytes))
}

/// A thread cannot be stopped from outside, so one that overruns is left to end by itself.
fn within<T: Send + 'static>(
    time: Duration,
    format: &str,
    decode: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let (sender, receiver) = mpsc::channel();
    let decoder = thread::Builder::new()
        .name(format!("{format} decoder"))
        .stack_size(STACK_BYTES)
        .spawn(move || _ = sender.send(decode()))
        .map_err(|cause| Error::limit(format!("cannot start a thread to read the {format}: {cause}")))?;
    let outcome = match receiver.recv_timeout(time) {
        Ok(outcome) => outcome,
        Err(RecvTimeoutError::Disconnected) => Err(Error::input(format!(
            "the {format} is damaged in a way that stopped its decoder; save it again, or export it as DXF or SVG"
        ))),
        Err(RecvTimeoutError::Timeout) => {
            return Err(Error::limit(format!(
                "the {format} was not read within the limit of {} s; save only what is to be cut, or export DXF or SVG",
                time.as_secs()
            )));
        }
    };
    // A host may unload the library next, so the thread must be gone. A panic is already in the outcome.
    _ = decoder.join();
    outcome
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::ErrorKind;

    #[test]
    fn a_panic_is_an_error() {
        let error = guarded::<()>("PDF", b"", |_| panic!("on purpose")).unwrap_err();
        assert!(error.to_string().contains("stopped its decoder"));
    }

    #[test]
    fn a_decoder_that_hangs_is_left_behind() {
        let (release, wait) = mpsc::channel::<()>();
        let error = within(Duration::from_millis(1), "DWG", move || Ok(wait.recv())).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        drop(release);
    }

    #[test]
    fn recursion_has_more_room_than_on_the_callers_stack() {
        fn descend(depth: usize) -> usize {
            let frame = std::hint::black_box([1_u8; 4096]);
            if depth == 0 {
                0
            } else {
                descend(depth - 1) + usize::from(frame[depth % frame.len()])
            }
        }
        assert_eq!(guarded("PDF", b"", |_| Ok(descend(2000))).unwrap(), 2000);
    }
}
