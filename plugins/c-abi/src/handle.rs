//! What all handles share: a mark of their kind, an error text, and a lock that turns misuse into an error.

use std::collections::HashMap;
use std::ffi::{CString, c_char, c_void};
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};

use crate::barrier::guarded;
use crate::status::{Failure, Outcome, SnugnestStatus};

/// The upper half of every handle's first word; the lower half is its kind.
const SIGNATURE: u64 = (u32::from_be_bytes(*b"snug") as u64) << 32;

#[derive(Clone, Copy)]
pub enum Kind {
    Job,
    Nest,
    List,
    Search,
    Canceller,
    Drawing,
    Layout,
    Checker,
    Violations,
}

/// A type that the header shows only by name. A pointer to it points at a `Handle<Self>`.
pub trait Opaque: Sized {
    const KIND: Kind;
}

#[repr(C)]
struct Head {
    mark: u64,
    error: Mutex<CString>,
}

#[repr(C)]
pub struct Handle<T> {
    head: Head,
    body: Mutex<(T, Texts)>,
}

/// The texts that a handle has lent out, which last as long as it does.
#[derive(Default)]
pub struct Texts(HashMap<String, CString>);

impl Texts {
    pub fn lend(&mut self, text: &str) -> *const c_char {
        self.0
            .entry(text.to_owned())
            .or_insert_with(|| terminated(text))
            .as_ptr()
    }
}

fn terminated(text: &str) -> CString {
    CString::new(text.replace('\0', "\u{fffd}")).unwrap_or_default()
}

impl<T: Opaque> Handle<T> {
    pub fn new(value: T) -> Self {
        let head = Head {
            mark: SIGNATURE | T::KIND as u64,
            error: Mutex::default(),
        };
        Self {
            head,
            body: Mutex::new((value, Texts::default())),
        }
    }

    /// For a handle that the host only borrows.
    pub fn as_pointer(&self) -> *mut T {
        std::ptr::from_ref(self).cast_mut().cast()
    }

    pub unsafe fn from_pointer<'a>(pointer: *mut T) -> Result<&'a Self, SnugnestStatus> {
        match unsafe { head(pointer.cast()) } {
            Some(head) if head.mark == SIGNATURE | T::KIND as u64 => Ok(unsafe { &*pointer.cast() }),
            _ => Err(SnugnestStatus::Argument),
        }
    }

    /// For a handle that serves many threads, none of which holds it for long.
    pub fn wait_for<R>(&self, read: impl FnOnce(&T) -> R) -> R {
        read(&self.body.lock().unwrap_or_else(PoisonError::into_inner).0)
    }

    fn claim(&self) -> Result<MutexGuard<'_, (T, Texts)>, SnugnestStatus> {
        match self.body.try_lock() {
            Ok(body) => Ok(body),
            Err(TryLockError::Poisoned(poisoned)) => Ok(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => Err(SnugnestStatus::Busy),
        }
    }
}

unsafe fn head<'a>(pointer: *const c_void) -> Option<&'a Head> {
    let mark = pointer.cast::<u64>();
    (!mark.is_null() && mark.is_aligned() && unsafe { mark.read() } >> 32 == SIGNATURE >> 32)
        .then(|| unsafe { &*pointer.cast() })
}

/// A handle for the host to free.
pub fn give<T: Opaque>(value: T) -> *mut T {
    Box::into_raw(Box::new(Handle::new(value))).cast()
}

/// Runs `work` on a handle behind the barrier, and keeps the text of its failure.
pub unsafe fn call<T: Opaque>(pointer: *mut T, work: impl FnOnce(&mut T, &mut Texts) -> Outcome) -> SnugnestStatus {
    let run = |handle: &Handle<T>| {
        let (value, texts) = &mut *handle.claim()?;
        let outcome = guarded(|| work(value, texts));
        let message = outcome.as_ref().err().map_or("", |failure| &failure.message);
        *handle.head.error.lock().unwrap_or_else(PoisonError::into_inner) = terminated(message);
        outcome.map_err(|failure| failure.status)
    };
    unsafe { Handle::from_pointer(pointer) }
        .and_then(run)
        .err()
        .unwrap_or(SnugnestStatus::Ok)
}

/// As `call`, for work that makes a new handle. `made` is NULL after any failure.
pub unsafe fn call_to_make<T: Opaque, Made: Opaque>(
    pointer: *mut T,
    made: *mut *mut Made,
    work: impl FnOnce(&mut T) -> Outcome<Made>,
) -> SnugnestStatus {
    let slot = unsafe { crate::pointers::slot(made, "the place for the new handle") };
    let slot = slot.map(|slot| slot.write(std::ptr::null_mut()));
    let make = |value: &mut T, _: &mut Texts| {
        let slot = slot?;
        *slot = give(work(value)?);
        Ok(())
    };
    unsafe { call(pointer, make) }
}

/// A copy of what a further argument's handle holds. `name` is that argument's.
pub unsafe fn copy_of<T: Opaque + Clone>(pointer: *mut T, name: &str) -> Outcome<T> {
    let handle = unsafe { Handle::from_pointer(pointer) }
        .map_err(|_| Failure::argument(format!("{name} is NULL, or a handle of another kind")))?;
    let body = handle.claim().map_err(|status| Failure {
        status,
        message: format!("{name} is in use by another call"),
    })?;
    Ok(body.0.clone())
}

pub unsafe fn free<T: Opaque>(pointer: *mut T) -> SnugnestStatus {
    if pointer.is_null() {
        return SnugnestStatus::Ok;
    }
    if let Err(status) = unsafe { Handle::from_pointer(pointer) }.and_then(|handle| handle.claim().map(drop)) {
        return status;
    }
    drop(unsafe { Box::from_raw(pointer.cast::<Handle<T>>()) });
    SnugnestStatus::Ok
}

/// Why the last call on any kind of handle failed, with the mend where there is one; empty if it did not fail.
/// Never NULL. Unlike other texts, this one lasts only until the next call on the handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_error_text(handle: *const c_void) -> *const c_char {
    match unsafe { head(handle) } {
        Some(head) => head.error.lock().unwrap_or_else(PoisonError::into_inner).as_ptr(),
        None => c"the handle is NULL, or not one of snugnest's".as_ptr(),
    }
}
