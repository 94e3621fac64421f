//! The search: progress, the best layout so far, and cancelling.

use std::ffi::c_void;

use snugnest::{Canceller, Control, Progress};

use crate::barrier::FloatModes;
use crate::handle::{Handle, Kind, Opaque, call, call_to_make, free, give};
use crate::job::SnugnestJob;
use crate::layout::SnugnestLayout;
use crate::nest::SnugnestNest;
use crate::parts::{SnugnestVertex, contour_out};
use crate::pointers::{pick, size, slot};
use crate::status::{Failure, SnugnestStatus};
use crate::worker::{on_worker, on_worker_telling};

/// Stops the searches that were given it.
pub struct SnugnestCanceller(Canceller);

impl Opaque for SnugnestCanceller {
    const KIND: Kind = Kind::Canceller;
}

/// A running search. It is lent to the progress callback for that call and thread alone, and never freed.
pub struct SnugnestSearch(*const Progress<'static>);

// SAFETY: the worker that owns the `Progress` waits, and so keeps it alive and untouched, until this is dropped.
unsafe impl Send for SnugnestSearch {}

impl SnugnestSearch {
    fn progress(&self) -> &Progress<'_> {
        unsafe { &*self.0 }
    }
}

impl Opaque for SnugnestSearch {
    const KIND: Kind = Kind::Search;
}

/// The best layout so far, in figures. The library sets `struct_size`.
#[repr(C)]
pub struct SnugnestProgress {
    pub struct_size: u32,
    pub sheet_count: u32,
    /// Copies of parts.
    pub placed_count: u32,
    pub unplaced_count: u32,
    /// The share of the time or iterations spent, from 0 to 1.
    pub fraction: f64,
    /// Of the last sheet.
    pub used_length: f64,
}

/// Called about 20 times a second from the first layout on, and once at the end. The search goes on meanwhile.
pub type SnugnestProgressCallback =
    Option<unsafe extern "C" fn(progress: *const SnugnestProgress, search: *mut SnugnestSearch, context: *mut c_void)>;

/// A canceller that is not yet cancelled.
#[unsafe(no_mangle)]
pub extern "C" fn snugnest_canceller_new() -> *mut SnugnestCanceller {
    give(SnugnestCanceller(Canceller::default()))
}

/// Makes every search that was or will be given this canceller return its best layout so far. It does not wait, and
/// cannot be undone. Call it from any thread or from the progress callback, but not from a signal handler.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_cancel(canceller: *mut SnugnestCanceller) -> SnugnestStatus {
    let handle = unsafe { Handle::from_pointer(canceller) };
    handle
        .map(|handle| handle.wait_for(|canceller| canceller.0.cancel()))
        .err()
        .unwrap_or(SnugnestStatus::Ok)
}

/// Frees a canceller that no call is using any more. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_canceller_free(canceller: *mut SnugnestCanceller) -> SnugnestStatus {
    unsafe { free(canceller) }
}

/// Searches until the option "time" or "iterations" is spent or `canceller` is cancelled, and gives the best layout,
/// which has passed the independent check. The job can be changed and solved again. `canceller` and `callback` may be
/// NULL; `context` is only passed on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_solve(
    job: *mut SnugnestJob,
    canceller: *mut SnugnestCanceller,
    callback: SnugnestProgressCallback,
    context: *mut c_void,
    nest: *mut *mut SnugnestNest,
) -> SnugnestStatus {
    let host = FloatModes::replace_with_default();
    let tell = |search: SnugnestSearch| {
        let Some(callback) = callback else { return };
        let (figures, search) = (figures(search.progress()), Handle::new(search));
        host.lend(|| unsafe { callback(&figures, search.as_pointer(), context) });
    };
    let solve = |job: &mut SnugnestJob| {
        let canceller = match unsafe { Handle::from_pointer(canceller) } {
            Ok(handle) => handle.wait_for(|canceller| canceller.0.clone()),
            Err(_) if canceller.is_null() => Canceller::default(),
            Err(_) => {
                return Err(Failure::argument(
                    "canceller is not from snugnest_canceller_new()".to_owned(),
                ));
            }
        };
        let search = |send: &dyn Fn(SnugnestSearch)| {
            let control = Control::default().cancelled_by(&canceller);
            let lend = |progress: &Progress| send(SnugnestSearch(std::ptr::from_ref(progress).cast()));
            job.0.nest(if callback.is_some() {
                control.on_progress(lend)
            } else {
                control
            })
        };
        on_worker_telling(search, tell).map(SnugnestNest)
    };
    unsafe { call_to_make(job, nest, solve) }
}

/// The best layout so far, after the independent check. It is the host's to keep and to free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_search_best(
    search: *mut SnugnestSearch,
    nest: *mut *mut SnugnestNest,
) -> SnugnestStatus {
    unsafe {
        call_to_make(search, nest, |search| {
            on_worker(move || search.progress().best()).map(SnugnestNest)
        })
    }
}

/// The best layout so far, unchecked: quick enough to draw at every call, but not to be cut. It is the host's to free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_search_layout(
    search: *mut SnugnestSearch,
    layout: *mut *mut SnugnestLayout,
) -> SnugnestStatus {
    unsafe { call_to_make(search, layout, |search| Ok(SnugnestLayout(search.progress().layout()))) }
}

/// As snugnest_job_part_contour(), while the job is busy with this search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_search_part_contour(
    search: *mut SnugnestSearch,
    part: u32,
    contour: u32,
    vertices: *mut SnugnestVertex,
    capacity: u32,
    count: *mut u32,
) -> SnugnestStatus {
    unsafe {
        call(search, |search, _| {
            let part = pick(search.progress().parts(), part, "part")?;
            contour_out(&pick(part.contours(), contour, "contour")?, vertices, capacity, count)
        })
    }
}

/// As snugnest_job_stock_contour(), while the job is busy with this search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_search_stock_contour(
    search: *mut SnugnestSearch,
    stock: u32,
    contour: u32,
    vertices: *mut SnugnestVertex,
    capacity: u32,
    count: *mut u32,
) -> SnugnestStatus {
    unsafe {
        call(search, |search, _| {
            let stock = pick(search.progress().stock(), stock, "stock")?;
            contour_out(&pick(stock.contours(), contour, "contour")?, vertices, capacity, count)
        })
    }
}

/// The number of contours of a part: its outline and its holes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_search_part_contour_count(
    search: *mut SnugnestSearch,
    part: u32,
    count: *mut u32,
) -> SnugnestStatus {
    unsafe {
        call(search, |search, _| {
            let part = pick(search.progress().parts(), part, "part")?;
            slot(count, "count")?.write(1 + part.hole_count() as u32);
            Ok(())
        })
    }
}

/// The number of contours of a stock: its rim and its defects, or 0 for a roll.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_search_stock_contour_count(
    search: *mut SnugnestSearch,
    stock: u32,
    count: *mut u32,
) -> SnugnestStatus {
    unsafe {
        call(search, |search, _| {
            let stock = pick(search.progress().stock(), stock, "stock")?;
            slot(count, "count")?.write(stock.contours().count() as u32);
            Ok(())
        })
    }
}

fn figures(progress: &Progress) -> SnugnestProgress {
    SnugnestProgress {
        struct_size: size::<SnugnestProgress>(),
        sheet_count: progress.sheet_count() as u32,
        placed_count: progress.placed_count() as u32,
        unplaced_count: progress.unplaced_count() as u32,
        fraction: progress.fraction(),
        used_length: progress.used_length(),
    }
}
