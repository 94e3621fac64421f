//! Marks, slits, notches and drill points on a part.

use std::ffi::c_char;

use crate::handle::call;
use crate::job::SnugnestJob;
use crate::parts::{SnugnestVertex, contour_in, contour_out};
use crate::pointers::{offer, pick, text};
use crate::status::SnugnestStatus;

/// Adds a line that is engraved or drawn, from the first vertex to the last; a closed one repeats its first. Like every
/// detail it is in the part's coordinates, and must lie within the outline. `layer` names it in files, and picks its pen
/// or power.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_add_mark(
    job: *mut SnugnestJob,
    part: u32,
    layer: *const c_char,
    vertices: *const SnugnestVertex,
    count: u32,
) -> SnugnestStatus {
    unsafe {
        call(job, |job, _| {
            let (layer, vertices) = (text(layer, "layer")?, contour_in(vertices, count.into())?);
            Ok(pick(job.0.parts_mut(), part, "part")?.add_mark(layer, vertices)?)
        })
    }
}

/// As snugnest_job_add_mark(), for a line that is cut through.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_add_slit(
    job: *mut SnugnestJob,
    part: u32,
    layer: *const c_char,
    vertices: *const SnugnestVertex,
    count: u32,
) -> SnugnestStatus {
    unsafe {
        call(job, |job, _| {
            let (layer, vertices) = (text(layer, "layer")?, contour_in(vertices, count.into())?);
            Ok(pick(job.0.parts_mut(), part, "part")?.add_slit(layer, vertices)?)
        })
    }
}

/// Adds a notch at a point of the outline, square to it: a slit if `width` is 0, and otherwise a V that wide.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_add_notch(
    job: *mut SnugnestJob,
    part: u32,
    layer: *const c_char,
    x: f64,
    y: f64,
    depth: f64,
    width: f64,
) -> SnugnestStatus {
    unsafe {
        call(job, |job, _| {
            Ok(pick(job.0.parts_mut(), part, "part")?.add_notch(text(layer, "layer")?, [x, y], depth, width)?)
        })
    }
}

/// Adds a point that is drilled or punched.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_add_drill_point(
    job: *mut SnugnestJob,
    part: u32,
    layer: *const c_char,
    x: f64,
    y: f64,
) -> SnugnestStatus {
    unsafe {
        call(job, |job, _| {
            Ok(pick(job.0.parts_mut(), part, "part")?.add_drill_point(text(layer, "layer")?, [x, y])?)
        })
    }
}

/// Counts a part's marks, and its slits and notches, however it was added. Either may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_part_line_counts(
    job: *mut SnugnestJob,
    part: u32,
    mark_count: *mut u32,
    slit_count: *mut u32,
) -> SnugnestStatus {
    unsafe {
        call(job, |job, _| {
            let part = pick(job.0.parts(), part, "part")?;
            offer(mark_count, part.marks().count() as u32);
            offer(slit_count, part.slits().count() as u32);
            Ok(())
        })
    }
}

/// Copies one of a part's marks, as snugnest_job_part_contour() does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_part_mark(
    job: *mut SnugnestJob,
    part: u32,
    mark: u32,
    vertices: *mut SnugnestVertex,
    capacity: u32,
    count: *mut u32,
) -> SnugnestStatus {
    unsafe {
        call(job, |job, _| {
            let line = pick(pick(job.0.parts(), part, "part")?.marks(), mark, "mark")?;
            contour_out(&line, vertices, capacity, count)
        })
    }
}

/// Copies one of a part's slits or notches, as snugnest_job_part_contour() does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_part_slit(
    job: *mut SnugnestJob,
    part: u32,
    slit: u32,
    vertices: *mut SnugnestVertex,
    capacity: u32,
    count: *mut u32,
) -> SnugnestStatus {
    unsafe {
        call(job, |job, _| {
            let line = pick(pick(job.0.parts(), part, "part")?.slits(), slit, "slit")?;
            contour_out(&line, vertices, capacity, count)
        })
    }
}

/// Copies all of a part's drill points in the same way, as vertices with no bulge.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_part_drill_points(
    job: *mut SnugnestJob,
    part: u32,
    vertices: *mut SnugnestVertex,
    capacity: u32,
    count: *mut u32,
) -> SnugnestStatus {
    unsafe {
        call(job, |job, _| {
            let points: Vec<[f64; 3]> = pick(job.0.parts(), part, "part")?
                .drill_points()
                .map(|[x, y]| [x, y, 0.0])
                .collect();
            contour_out(&points, vertices, capacity, count)
        })
    }
}
