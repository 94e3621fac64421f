//! Warnings as data: their kinds, their places, and the choices that settle a doubt.

use snugnest::WarningKind;

use crate::handle::{call, call_to_make, copy_of};
use crate::job::SnugnestJob;
use crate::list::SnugnestList;
use crate::parts::{SnugnestVertex, contour_out};
use crate::pointers::{fill, pick, size};
use crate::status::SnugnestStatus;

/// What a warning is about. Later versions may add kinds.
#[repr(i32)]
#[derive(Clone, Copy)]
pub enum SnugnestWarningKind {
    /// A kind that this version of the ABI has no name for.
    Other = 0,
    /// The drawing leaves a question open, which one of the warning's choices settles.
    Doubt = 1,
    /// Something that was probably meant as a part could not be read, so the nest may be incomplete.
    UnreadPart = 2,
    /// Something in a drawing is broken, or was read on an assumption.
    Drawing = 3,
    /// A drawing's unit or scale may be wrong.
    Unit = 4,
    /// Something drawn is neither cut nor marked.
    LeftOut = 5,
    /// A small fault in a drawing was mended.
    Repair = 6,
    /// A job file or cut list was read on an assumption, or not all of it was used.
    Order = 7,
    /// The layout is not the one that was sought.
    Layout = 8,
    /// The machine will not cut quite as drawn or asked.
    Cutting = 9,
    /// A file was not written, or another could be taken for a result.
    Files = 10,
    /// Added by the program that calls this library.
    Host = 11,
}

impl From<WarningKind> for SnugnestWarningKind {
    fn from(kind: WarningKind) -> Self {
        match kind {
            WarningKind::Doubt => Self::Doubt,
            WarningKind::UnreadPart => Self::UnreadPart,
            WarningKind::Drawing => Self::Drawing,
            WarningKind::Unit => Self::Unit,
            WarningKind::LeftOut => Self::LeftOut,
            WarningKind::Repair => Self::Repair,
            WarningKind::Order => Self::Order,
            WarningKind::Layout => Self::Layout,
            WarningKind::Cutting => Self::Cutting,
            WarningKind::Files => Self::Files,
            WarningKind::Host => Self::Host,
            _ => Self::Other,
        }
    }
}

/// What a list knows of a warning beyond its text.
#[repr(C)]
pub struct SnugnestWarning {
    pub struct_size: u32,
    pub kind: SnugnestWarningKind,
    pub position_count: u32,
    /// 0 unless it is a doubt.
    pub choice_count: u32,
}

/// Describes one item of a list of warnings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_list_warning(
    list: *mut SnugnestList,
    index: u32,
    warning: *mut SnugnestWarning,
) -> SnugnestStatus {
    unsafe {
        call(list, |list, _| {
            let found = pick(&list.1, index, "warning")?;
            let description = SnugnestWarning {
                struct_size: size::<SnugnestWarning>(),
                kind: found.kind().into(),
                position_count: found.positions().len() as u32,
                choice_count: found.choices().len() as u32,
            };
            fill(warning, "warning", description)
        })
    }
}

/// Copies the spots that a warning concerns, as snugnest_job_part_contour() copies vertices.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_list_warning_positions(
    list: *mut SnugnestList,
    index: u32,
    vertices: *mut SnugnestVertex,
    capacity: u32,
    count: *mut u32,
) -> SnugnestStatus {
    unsafe {
        call(list, |list, _| {
            let positions: Vec<[f64; 3]> = pick(&list.1, index, "warning")?
                .positions()
                .map(|[x, y]| [x, y, 0.0])
                .collect();
            contour_out(&positions, vertices, capacity, count)
        })
    }
}

/// One way to settle a doubt, as a list of the command's arguments, such as "--mark" and "#0000ff". Choice 0 is the
/// reading in force. snugnest_job_choose() takes one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_list_warning_choice(
    list: *mut SnugnestList,
    index: u32,
    choice: u32,
    arguments: *mut *mut SnugnestList,
) -> SnugnestStatus {
    unsafe {
        call_to_make(list, arguments, |list| {
            let warning = pick(&list.1, index, "warning")?;
            Ok(SnugnestList::of_texts(pick(warning.choices(), choice, "choice")?))
        })
    }
}

/// Sets the options of a choice from snugnest_list_warning_choice(). They hold for the drawings that are read afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_choose(job: *mut SnugnestJob, arguments: *mut SnugnestList) -> SnugnestStatus {
    unsafe {
        call(job, |job, _| {
            let arguments = copy_of(arguments, "arguments")?.texts();
            Ok(job.0.settings_mut().choose(&arguments)?)
        })
    }
}
