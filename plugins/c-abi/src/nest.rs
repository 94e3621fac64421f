//! Reading a layout.

use std::ffi::c_char;

use snugnest::{Nest, Placement};

use crate::handle::{Kind, Opaque, call, call_to_make, free};
use crate::list::SnugnestList;
use crate::pointers::{fill, pick, size, slot};
use crate::status::SnugnestStatus;
use crate::worker::on_worker;

/// A layout that has passed the independent check. Its indices of parts and stock are the job's.
pub struct SnugnestNest(pub Nest);

impl Opaque for SnugnestNest {
    const KIND: Kind = Kind::Nest;
}

/// What a nest holds.
#[repr(C)]
pub struct SnugnestNestInfo {
    pub struct_size: u32,
    pub sheet_count: u32,
    /// Copies placed, on all sheets.
    pub placed_count: u32,
    /// Entries of snugnest_nest_unplaced(). 0 if every copy is placed.
    pub unplaced_part_count: u32,
    /// Made by the search's first thread.
    pub iterations: u64,
}

/// One sheet of a nest. The last is the least full.
#[repr(C)]
pub struct SnugnestSheet {
    pub struct_size: u32,
    pub stock: u32,
    pub placement_count: u32,
    /// 0.
    pub reserved: u32,
    /// From the stock's left end to the margin beyond the last part.
    pub used_length: f64,
    /// Net area of the parts over that of the sheet, or of the used length of a roll.
    pub utilisation: f64,
}

/// Where one copy of a part lies: negate x if mirrored, turn about the origin, then add `x` and `y`.
#[repr(C)]
pub struct SnugnestPlacement {
    pub struct_size: u32,
    pub part: u32,
    /// 0 or 1.
    pub mirrored: u32,
    /// 0.
    pub reserved: u32,
    pub rotation: f64,
    pub x: f64,
    pub y: f64,
}

impl From<Placement> for SnugnestPlacement {
    fn from(
        Placement {
            part,
            mirrored,
            rotation,
            x,
            y,
            ..
        }: Placement,
    ) -> Self {
        Self {
            struct_size: size::<Self>(),
            part: part as u32,
            mirrored: mirrored.into(),
            reserved: 0,
            rotation,
            x,
            y,
        }
    }
}

impl From<SnugnestPlacement> for Placement {
    fn from(given: SnugnestPlacement) -> Self {
        let mut placement = Self::new(given.part as usize, given.x, given.y);
        placement.mirrored = given.mirrored != 0;
        placement.rotation = given.rotation;
        placement
    }
}

/// Copies of one part that were left out.
#[repr(C)]
pub struct SnugnestUnplaced {
    pub struct_size: u32,
    pub part: u32,
    /// Why, and what would help.
    pub reason: *const c_char,
    pub count: u32,
    /// 0.
    pub reserved: u32,
}

/// Counts a nest's sheets and parts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_nest_info(nest: *mut SnugnestNest, info: *mut SnugnestNestInfo) -> SnugnestStatus {
    unsafe {
        call(nest, |SnugnestNest(nest), _| {
            let counts = SnugnestNestInfo {
                struct_size: size::<SnugnestNestInfo>(),
                sheet_count: nest.sheets().len() as u32,
                placed_count: (0..nest.sheets().len())
                    .map(|sheet| nest.placements(sheet).len() as u32)
                    .sum(),
                unplaced_part_count: nest.unplaced().len() as u32,
                iterations: nest.iterations(),
            };
            fill(info, "info", counts)
        })
    }
}

/// Describes one sheet.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_nest_sheet(
    nest: *mut SnugnestNest,
    sheet: u32,
    info: *mut SnugnestSheet,
) -> SnugnestStatus {
    unsafe {
        call(nest, |SnugnestNest(nest), _| {
            let found = pick(nest.sheets(), sheet, "sheet")?;
            let description = SnugnestSheet {
                struct_size: size::<SnugnestSheet>(),
                stock: found.stock as u32,
                placement_count: nest.placements(sheet as usize).len() as u32,
                reserved: 0,
                used_length: found.used_length,
                utilisation: found.utilisation,
            };
            fill(info, "info", description)
        })
    }
}

/// A number from 1, which sheets with the same stock and placements share.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_nest_pattern(
    nest: *mut SnugnestNest,
    sheet: u32,
    pattern: *mut u32,
) -> SnugnestStatus {
    unsafe {
        call(nest, |nest, _| {
            slot(pattern, "pattern")?.write(pick(nest.0.sheets(), sheet, "sheet")?.pattern as u32);
            Ok(())
        })
    }
}

/// One of the copies on a sheet.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_nest_placement(
    nest: *mut SnugnestNest,
    sheet: u32,
    index: u32,
    placement: *mut SnugnestPlacement,
) -> SnugnestStatus {
    unsafe {
        call(nest, |SnugnestNest(nest), _| {
            let sheet = pick(0..nest.sheets().len(), sheet, "sheet")?;
            let found = pick(nest.placements(sheet), index, "placement")?;
            fill(placement, "placement", found.into())
        })
    }
}

/// One of the parts with copies left out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_nest_unplaced(
    nest: *mut SnugnestNest,
    index: u32,
    unplaced: *mut SnugnestUnplaced,
) -> SnugnestStatus {
    unsafe {
        call(nest, |nest, texts| {
            let found = pick(nest.0.unplaced(), index, "unplaced part")?;
            let description = SnugnestUnplaced {
                struct_size: size::<SnugnestUnplaced>(),
                part: found.part as u32,
                reason: texts.lend(&found.reason),
                count: found.count,
                reserved: 0,
            };
            fill(unplaced, "unplaced", description)
        })
    }
}

/// The warnings of reading, nesting and planning the cuts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_nest_warnings(
    nest: *mut SnugnestNest,
    warnings: *mut *mut SnugnestList,
) -> SnugnestStatus {
    unsafe {
        call_to_make(nest, warnings, |nest| {
            on_worker(|| Ok(nest.0.warnings())).map(SnugnestList::of_warnings)
        })
    }
}

/// Frees a nest. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_nest_free(nest: *mut SnugnestNest) -> SnugnestStatus {
    unsafe { free(nest) }
}
