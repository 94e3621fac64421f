//! Layouts that a host makes or edits, and nests that begin from them.

use std::ffi::c_char;
use std::path::Path;

use snugnest::{Layout, LayoutSheet, Placement};

use crate::handle::{Kind, Opaque, call, call_to_make, copy_of, free, give};
use crate::job::SnugnestJob;
use crate::nest::{SnugnestNest, SnugnestPlacement};
use crate::pointers::{array, fill, offer, pick, sized, slot, text};
use crate::status::{Outcome, SnugnestStatus};
use crate::worker::on_worker;

/// Placements on sheets, by a job's indices of parts and stock. Unlike a nest it may be invalid, or lack copies.
#[derive(Clone)]
pub struct SnugnestLayout(pub Layout);

impl Opaque for SnugnestLayout {
    const KIND: Kind = Kind::Layout;
}

impl SnugnestLayout {
    fn placements(&mut self, sheet: u32) -> Outcome<&mut Vec<Placement>> {
        Ok(&mut pick(&mut self.0.sheets, sheet, "sheet")?.placements)
    }

    fn placement(&mut self, sheet: u32, index: u32) -> Outcome<&mut Placement> {
        pick(self.placements(sheet)?, index, "placement")
    }
}

/// A layout with no sheets.
#[unsafe(no_mangle)]
pub extern "C" fn snugnest_layout_new() -> *mut SnugnestLayout {
    give(SnugnestLayout(Layout::default()))
}

/// A copy of a nest's layout, to edit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_nest_layout(
    nest: *mut SnugnestNest,
    layout: *mut *mut SnugnestLayout,
) -> SnugnestStatus {
    unsafe { call_to_make(nest, layout, |nest| Ok(SnugnestLayout(nest.0.layout()))) }
}

/// Reads the layout of a result file. The job must already have the parts and stock that it names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_open_layout(
    job: *mut SnugnestJob,
    path: *const c_char,
    layout: *mut *mut SnugnestLayout,
) -> SnugnestStatus {
    unsafe {
        call_to_make(job, layout, |job| {
            let path = Path::new(text(path, "path")?);
            on_worker(|| job.0.open_layout(path)).map(SnugnestLayout)
        })
    }
}

/// As snugnest_job_open_layout(), from memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_read_layout(
    job: *mut SnugnestJob,
    bytes: *const u8,
    length: u64,
    layout: *mut *mut SnugnestLayout,
) -> SnugnestStatus {
    unsafe {
        call_to_make(job, layout, |job| {
            let bytes = array(bytes, length, "bytes")?;
            on_worker(|| job.0.read_layout(bytes)).map(SnugnestLayout)
        })
    }
}

/// The number of sheets, empty ones included.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_layout_sheet_count(layout: *mut SnugnestLayout, count: *mut u32) -> SnugnestStatus {
    unsafe {
        call(layout, |layout, _| {
            slot(count, "count")?.write(layout.0.sheets.len() as u32);
            Ok(())
        })
    }
}

/// One sheet's stock and its number of placements. Either may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_layout_sheet(
    layout: *mut SnugnestLayout,
    sheet: u32,
    stock: *mut u32,
    placement_count: *mut u32,
) -> SnugnestStatus {
    unsafe {
        call(layout, |layout, _| {
            let found = pick(&layout.0.sheets, sheet, "sheet")?;
            offer(stock, found.stock as u32);
            offer(placement_count, found.placements.len() as u32);
            Ok(())
        })
    }
}

/// Adds an empty sheet after the others. `sheet` receives its index, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_layout_add_sheet(
    layout: *mut SnugnestLayout,
    stock: u32,
    sheet: *mut u32,
) -> SnugnestStatus {
    unsafe {
        call(layout, |layout, _| {
            offer(sheet, layout.0.sheets.len() as u32);
            layout.0.sheets.push(LayoutSheet::new(stock as usize, Vec::new()));
            Ok(())
        })
    }
}

/// One placement. `pinned` receives 0 or 1, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_layout_placement(
    layout: *mut SnugnestLayout,
    sheet: u32,
    index: u32,
    placement: *mut SnugnestPlacement,
    pinned: *mut u32,
) -> SnugnestStatus {
    unsafe {
        call(layout, |layout, _| {
            let found = *layout.placement(sheet, index)?;
            fill(placement, "placement", found.into())?;
            offer(pinned, found.pinned.into());
            Ok(())
        })
    }
}

/// Adds a placement after the others on a sheet. `index` receives its index, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_layout_add(
    layout: *mut SnugnestLayout,
    sheet: u32,
    placement: *const SnugnestPlacement,
    index: *mut u32,
) -> SnugnestStatus {
    unsafe {
        call(layout, |layout, _| {
            let given = sized(placement, "placement")?;
            let placements = layout.placements(sheet)?;
            offer(index, placements.len() as u32);
            placements.push(given.into());
            Ok(())
        })
    }
}

/// Replaces a placement. One that was pinned stays pinned.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_layout_move(
    layout: *mut SnugnestLayout,
    sheet: u32,
    index: u32,
    placement: *const SnugnestPlacement,
) -> SnugnestStatus {
    unsafe {
        call(layout, |layout, _| {
            let mut given = Placement::from(sized(placement, "placement")?);
            let found = layout.placement(sheet, index)?;
            given.pinned = found.pinned;
            *found = given;
            Ok(())
        })
    }
}

/// Takes a placement off its sheet. The indices of those after it fall by one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_layout_remove(layout: *mut SnugnestLayout, sheet: u32, index: u32) -> SnugnestStatus {
    unsafe {
        call(layout, |layout, _| {
            layout.placement(sheet, index)?;
            layout.placements(sheet)?.remove(index as usize);
            Ok(())
        })
    }
}

/// Pins a placement, so that a search that starts from this layout leaves it where it is; with 0, frees it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_layout_pin(
    layout: *mut SnugnestLayout,
    sheet: u32,
    index: u32,
    pinned: u32,
) -> SnugnestStatus {
    unsafe {
        call(layout, |layout, _| {
            layout.placement(sheet, index)?.pinned = pinned != 0;
            Ok(())
        })
    }
}

/// Makes snugnest_job_solve() begin from a copy of `layout`, add what it lacks, and end no worse. If it is invalid,
/// solving fails with SNUGNEST_STATUS_INPUT. NULL goes back to beginning from nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_set_start(job: *mut SnugnestJob, layout: *mut SnugnestLayout) -> SnugnestStatus {
    unsafe {
        call(job, |job, _| {
            let start = if layout.is_null() {
                None
            } else {
                Some(copy_of(layout, "layout")?.0)
            };
            job.0.set_start(start);
            Ok(())
        })
    }
}

/// The nest of a layout as it is, with no search, to be written for the job's machine. Copies that it lacks are
/// unplaced. An invalid layout is SNUGNEST_STATUS_INPUT, with every violation in the error text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_accept(
    job: *mut SnugnestJob,
    layout: *mut SnugnestLayout,
    nest: *mut *mut SnugnestNest,
) -> SnugnestStatus {
    unsafe {
        call_to_make(job, nest, |job| {
            let layout = copy_of(layout, "layout")?.0;
            on_worker(|| job.0.accept(&layout)).map(SnugnestNest)
        })
    }
}

/// Frees a layout. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_layout_free(layout: *mut SnugnestLayout) -> SnugnestStatus {
    unsafe { free(layout) }
}
