//! Runs the core on a thread of the library's own while the host's thread waits.
//!
//! A host's stack may be small, and an overflow cannot be caught. Scoped threads and channels are avoided here because
//! they leave memory behind on the thread that uses them.

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use crate::status::{Failure, Outcome, SnugnestStatus};

/// Readers recurse as deep as a drawing nests its groups. Only the pages touched are ever allocated.
const STACK: usize = 16 << 20;

enum Turn<Message> {
    Worker,
    /// `None` once the message has been taken.
    Caller(Option<Message>),
    Finished,
}

struct Turns<Message> {
    turn: Mutex<Turn<Message>>,
    changed: Condvar,
}

impl<Message> Turns<Message> {
    fn pass(&self, turn: Turn<Message>) {
        *self.turn.lock().unwrap_or_else(PoisonError::into_inner) = turn;
        self.changed.notify_all();
    }

    fn wait_while(&self, waits: impl FnMut(&mut Turn<Message>) -> bool) -> MutexGuard<'_, Turn<Message>> {
        let turn = self.turn.lock().unwrap_or_else(PoisonError::into_inner);
        self.changed
            .wait_while(turn, waits)
            .unwrap_or_else(PoisonError::into_inner)
    }

    /// `None` when the worker has finished.
    fn receive(&self) -> Option<Message> {
        match &mut *self.wait_while(|turn| matches!(turn, Turn::Worker)) {
            Turn::Caller(message) => message.take(),
            _ => None,
        }
    }
}

/// A panic of `work` goes on in the caller.
pub fn on_worker<T: Send>(work: impl FnOnce() -> snugnest::Result<T> + Send) -> Outcome<T> {
    on_worker_telling(|_| work(), |()| {})
}

/// As `on_worker`. Each message that `work` sends goes to `listen` on the calling thread, and `work` waits meanwhile.
pub fn on_worker_telling<T: Send, Message: Send>(
    work: impl FnOnce(&dyn Fn(Message)) -> snugnest::Result<T> + Send,
    listen: impl Fn(Message),
) -> Outcome<T> {
    let turns = Turns {
        turn: Mutex::new(Turn::Worker),
        changed: Condvar::new(),
    };
    let send = |message| {
        turns.pass(Turn::Caller(Some(message)));
        drop(turns.wait_while(|turn| !matches!(turn, Turn::Worker)));
    };
    let run = || {
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(&send)));
        turns.pass(Turn::Finished);
        outcome
    };
    let builder = std::thread::Builder::new()
        .name("snugnest".to_owned())
        .stack_size(STACK);
    // SAFETY: the thread is joined below, and nothing unwinds before then.
    let thread = unsafe { builder.spawn_unchecked(run) }.map_err(|cause| Failure {
        status: SnugnestStatus::Limit,
        message: format!("cannot start a thread: {cause}"),
    })?;
    let mut heard = Ok(());
    while let Some(message) = turns.receive() {
        heard = heard.and_then(|()| panic::catch_unwind(AssertUnwindSafe(|| listen(message))));
        turns.pass(Turn::Worker);
    }
    let outcome = heard.and(thread.join().flatten());
    Ok(outcome.unwrap_or_else(|payload| panic::resume_unwind(payload))?)
}
