//! Checking a host's layout, and finding legal places in it.

use std::ffi::c_char;

use snugnest::{Checker, Violation, ViolationKind};

use crate::handle::{Kind, Opaque, call, call_to_make, copy_of, free};
use crate::job::SnugnestJob;
use crate::layout::SnugnestLayout;
use crate::nest::SnugnestPlacement;
use crate::pointers::{fill, pick, size, sized, slot};
use crate::status::SnugnestStatus;
use crate::worker::on_worker;

/// In place of an index, where there is none.
pub const SNUGNEST_NONE: u32 = 0xffff_ffff;

/// A job's rules and one layout, ready for many quick questions. It keeps copies of both.
pub struct SnugnestChecker(Checker);

impl Opaque for SnugnestChecker {
    const KIND: Kind = Kind::Checker;
}

/// The violations that a checker found.
pub struct SnugnestViolations(Vec<Violation>);

impl Opaque for SnugnestViolations {
    const KIND: Kind = Kind::Violations;
}

/// Which rule is broken, and what a violation's size measures. Later versions may add kinds.
#[repr(i32)]
#[derive(Clone, Copy)]
pub enum SnugnestViolationKind {
    /// A kind that this version of the ABI has no name for.
    Other = 0,
    /// Two parts overlap, by so many square mm.
    Overlap = 1,
    /// Two parts are apart, but miss the spacing by so many mm.
    Spacing = 2,
    /// So many square mm of a part lie beyond the stock's edge.
    OffStock = 3,
    /// A part misses the margin from the stock's edge, a defect or a zone by so many mm.
    Margin = 4,
    /// So many square mm of a part lie on a defect.
    Defect = 5,
    /// So many square mm of a part lie on a zone of too low a quality.
    Zone = 6,
    /// A part is turned so many degrees from the nearest rotation that it allows.
    Rotation = 7,
    /// A part is mirrored, and may not be. The size is 1.
    Mirror = 8,
    /// So many more copies of a part are placed than are wanted.
    TooManyCopies = 9,
    /// So many more sheets of some stock are used than are in supply.
    TooManySheets = 10,
}

impl From<ViolationKind> for SnugnestViolationKind {
    fn from(kind: ViolationKind) -> Self {
        match kind {
            ViolationKind::Overlap => Self::Overlap,
            ViolationKind::Spacing => Self::Spacing,
            ViolationKind::OffStock => Self::OffStock,
            ViolationKind::Margin => Self::Margin,
            ViolationKind::Defect => Self::Defect,
            ViolationKind::Zone => Self::Zone,
            ViolationKind::Rotation => Self::Rotation,
            ViolationKind::Mirror => Self::Mirror,
            ViolationKind::TooManyCopies => Self::TooManyCopies,
            ViolationKind::TooManySheets => Self::TooManySheets,
            _ => Self::Other,
        }
    }
}

/// One way in which a layout is invalid. An index that does not apply is SNUGNEST_NONE.
#[repr(C)]
pub struct SnugnestViolation {
    pub struct_size: u32,
    pub kind: SnugnestViolationKind,
    /// A sentence with the parts, the place and the size.
    pub message: *const c_char,
    /// The one or two placements at fault, by their indices on the sheet, and the part of each.
    pub placements: [u32; 2],
    pub parts: [u32; 2],
    pub sheet: u32,
    /// 0.
    pub reserved: u32,
    /// Within the overlap, or on a part where the gap is narrowest. 0 if there is no sheet.
    pub x: f64,
    pub y: f64,
    pub size: f64,
}

fn index_in(index: u32) -> Option<usize> {
    (index != SNUGNEST_NONE).then_some(index as usize)
}

fn index_out(index: Option<usize>) -> u32 {
    index.map_or(SNUGNEST_NONE, |index| index as u32)
}

/// Prepares to check a layout against the job as it is now.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_checker(
    job: *mut SnugnestJob,
    layout: *mut SnugnestLayout,
    checker: *mut *mut SnugnestChecker,
) -> SnugnestStatus {
    unsafe {
        call_to_make(job, checker, |job| {
            let layout = copy_of(layout, "layout")?.0;
            on_worker(|| job.0.checker(&layout)).map(SnugnestChecker)
        })
    }
}

/// Takes up another layout of the same job, as after an edit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_checker_set_layout(
    checker: *mut SnugnestChecker,
    layout: *mut SnugnestLayout,
) -> SnugnestStatus {
    unsafe {
        call(checker, |checker, _| {
            let layout = copy_of(layout, "layout")?.0;
            on_worker(|| checker.0.set_layout(&layout))
        })
    }
}

/// Every violation of the layout, up to 10,000. A copy that is missing is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_checker_violations(
    checker: *mut SnugnestChecker,
    violations: *mut *mut SnugnestViolations,
) -> SnugnestStatus {
    unsafe {
        call_to_make(checker, violations, |checker| {
            on_worker(|| Ok(checker.0.violations())).map(SnugnestViolations)
        })
    }
}

/// The violations that one copy would have at `placement`, as while it is dragged. `moved` is the index that it has on
/// that sheet now, or SNUGNEST_NONE if it comes from elsewhere.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_checker_violations_of(
    checker: *mut SnugnestChecker,
    sheet: u32,
    moved: u32,
    placement: *const SnugnestPlacement,
    violations: *mut *mut SnugnestViolations,
) -> SnugnestStatus {
    unsafe {
        call_to_make(checker, violations, |checker| {
            let placement = sized(placement, "placement")?.into();
            on_worker(|| checker.0.violations_of(sheet as usize, index_in(moved), placement)).map(SnugnestViolations)
        })
    }
}

/// Shifts `placement` to the nearest legal place on the sheet, without turning it. `found` receives 1, or 0 if there is
/// none and `placement` is left alone. `moved` is as for snugnest_checker_violations_of().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_checker_nearest_legal(
    checker: *mut SnugnestChecker,
    sheet: u32,
    moved: u32,
    placement: *mut SnugnestPlacement,
    found: *mut u32,
) -> SnugnestStatus {
    unsafe {
        call(checker, |checker, _| {
            let (wanted, found) = (sized(placement, "placement")?.into(), slot(found, "found")?);
            let nearest = on_worker(|| checker.0.nearest_legal(sheet as usize, index_in(moved), wanted))?;
            found.write(nearest.is_some().into());
            match nearest {
                Some(nearest) => fill(placement, "placement", nearest.into()),
                None => Ok(()),
            }
        })
    }
}

/// Frees a checker. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_checker_free(checker: *mut SnugnestChecker) -> SnugnestStatus {
    unsafe { free(checker) }
}

/// The number of violations.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_violations_count(
    violations: *mut SnugnestViolations,
    count: *mut u32,
) -> SnugnestStatus {
    unsafe {
        call(violations, |violations, _| {
            slot(count, "count")?.write(violations.0.len() as u32);
            Ok(())
        })
    }
}

/// Describes one violation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_violations_item(
    violations: *mut SnugnestViolations,
    index: u32,
    violation: *mut SnugnestViolation,
) -> SnugnestStatus {
    unsafe {
        call(violations, |violations, texts| {
            let found = pick(&violations.0, index, "violation")?;
            let pair = |indices: &[usize]| [0, 1].map(|which| index_out(indices.get(which).copied()));
            let [x, y] = found.place().unwrap_or_default();
            let description = SnugnestViolation {
                struct_size: size::<SnugnestViolation>(),
                kind: found.kind().into(),
                message: texts.lend(&found.to_string()),
                placements: pair(found.placements()),
                parts: pair(found.parts()),
                sheet: index_out(found.sheet()),
                reserved: 0,
                x,
                y,
                size: found.size(),
            };
            fill(violation, "violation", description)
        })
    }
}

/// Frees the violations and their messages. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_violations_free(violations: *mut SnugnestViolations) -> SnugnestStatus {
    unsafe { free(violations) }
}
