//! Parts as arrays of vertices, and their options.

use std::ffi::c_char;

use snugnest::Part;

use crate::handle::call;
use crate::job::SnugnestJob;
use crate::pointers::{array, copy_out, fill, offer, pick, size, text};
use crate::status::{Failure, Outcome, SnugnestStatus};

/// A corner of a closed contour. It is passed in arrays and will never grow, so it carries no size.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SnugnestVertex {
    pub x: f64,
    pub y: f64,
    /// Of the side that leaves this corner: 0 for a line, or else the tangent of a quarter of the arc's
    /// counter-clockwise sweep, as in DXF. Two corners with a bulge of 1 make a circle.
    pub bulge: f64,
}

/// One part of a job.
#[repr(C)]
pub struct SnugnestPart {
    pub struct_size: u32,
    pub quantity: u32,
    pub name: *const c_char,
    /// As drawn.
    pub width: f64,
    pub height: f64,
    /// Less the holes, in square mm.
    pub area: f64,
    /// The outline and the holes.
    pub contour_count: u32,
    /// 0.
    pub reserved: u32,
}

pub unsafe fn contour_in<'a>(vertices: *const SnugnestVertex, count: u64) -> Outcome<&'a [[f64; 3]]> {
    unsafe { array(vertices.cast(), count, "vertices") }
}

/// Copies a contour to the host, or only counts it.
pub unsafe fn contour_out(
    contour: &[[f64; 3]],
    vertices: *mut SnugnestVertex,
    capacity: u32,
    count: *mut u32,
) -> Outcome {
    unsafe { copy_out(contour, "vertices", vertices.cast(), capacity, count) }
}

/// Adds a part whose contours follow each other in `vertices`: the outline, then each hole. `vertex_counts` has the
/// length of each. A contour may run either way, and may repeat its first vertex; none may cross or touch itself or
/// another. `part` receives the part's index, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_add_part(
    job: *mut SnugnestJob,
    name: *const c_char,
    vertices: *const SnugnestVertex,
    vertex_counts: *const u32,
    contour_count: u32,
    quantity: u32,
    part: *mut u32,
) -> SnugnestStatus {
    unsafe {
        call(job, |SnugnestJob(job), _| {
            let counts = array(vertex_counts, contour_count.into(), "vertex_counts")?;
            let mut rest = contour_in(vertices, counts.iter().copied().map(u64::from).sum())?;
            let contours: Vec<_> = counts
                .iter()
                .filter_map(|&count| rest.split_off(..count as usize))
                .collect();
            let no_outline = || Failure::argument("contour_count is 0; it counts the outline too".to_owned());
            let (outline, holes) = contours.split_first().ok_or_else(no_outline)?;
            let mut made = Part::from_vertices(text(name, "name")?, outline, holes)?;
            made.set_quantity(quantity);
            offer(part, job.parts().len() as u32);
            job.add_part(made);
            Ok(())
        })
    }
}

/// Sets an option of one part: "name", "quantity" (0 leaves it out), "priority", "rotations", "grain", "mirror" or
/// "quality".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_set_part(
    job: *mut SnugnestJob,
    part: u32,
    name: *const c_char,
    value: *const c_char,
) -> SnugnestStatus {
    unsafe {
        call(job, |job, _| {
            Ok(pick(job.0.parts_mut(), part, "part")?.set(text(name, "name")?, text(value, "value")?)?)
        })
    }
}

/// Describes one part, however it was added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_part(
    job: *mut SnugnestJob,
    part: u32,
    info: *mut SnugnestPart,
) -> SnugnestStatus {
    unsafe {
        call(job, |job, texts| {
            let part = pick(job.0.parts(), part, "part")?;
            let (width, height) = part.size();
            let description = SnugnestPart {
                struct_size: size::<SnugnestPart>(),
                quantity: part.quantity(),
                name: texts.lend(part.name()),
                width,
                height,
                area: part.area(),
                contour_count: 1 + part.hole_count() as u32,
                reserved: 0,
            };
            fill(info, "info", description)
        })
    }
}

/// Copies a part's outline (contour 0) or one of its holes, in the coordinates that a placement maps. `count` receives
/// the number of vertices; to learn only that, pass NULL and 0 for `vertices` and `capacity`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_part_contour(
    job: *mut SnugnestJob,
    part: u32,
    contour: u32,
    vertices: *mut SnugnestVertex,
    capacity: u32,
    count: *mut u32,
) -> SnugnestStatus {
    unsafe {
        call(job, |job, _| {
            let contour = pick(pick(job.0.parts(), part, "part")?.contours(), contour, "contour")?;
            contour_out(&contour, vertices, capacity, count)
        })
    }
}
