//! Sheets, rolls and hides.

use std::ffi::c_char;
use std::path::Path;

use snugnest::{Job, Stock};

use crate::handle::call;
use crate::job::SnugnestJob;
use crate::parts::{SnugnestVertex, contour_in, contour_out};
use crate::pointers::{array, fill, offer, pick, size, text};
use crate::status::{Outcome, SnugnestStatus};
use crate::worker::on_worker;

/// One kind of stock of a job.
#[repr(C)]
pub struct SnugnestStock {
    pub struct_size: u32,
    /// The rim and the defects. 0 for a roll.
    pub contour_count: u32,
    pub name: *const c_char,
    /// Along x. Infinite for a roll.
    pub width: f64,
    /// Along y.
    pub height: f64,
    pub zone_count: u32,
    /// 0.
    pub reserved: u32,
}

/// Runs `add`, and tells the host the index of the stock that it added.
unsafe fn adding(job: *mut SnugnestJob, stock: *mut u32, add: impl FnOnce(&mut Job) -> Outcome) -> SnugnestStatus {
    unsafe {
        call(job, |SnugnestJob(job), _| {
            add(job).map(|()| offer(stock, job.stock().len() as u32 - 1))
        })
    }
}

/// Adds an unlimited supply of rectangular sheets, `width` along x. In this function and the next four, `stock`
/// receives the stock's index, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_add_sheet(
    job: *mut SnugnestJob,
    width: f64,
    height: f64,
    stock: *mut u32,
) -> SnugnestStatus {
    unsafe {
        adding(job, stock, |job| {
            Ok(Stock::sheet(width, height).map(|sheet| job.add_stock(sheet))?)
        })
    }
}

/// Adds a roll, `width` along y and used as short as can be along x. It must be the job's only stock.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_add_roll(job: *mut SnugnestJob, width: f64, stock: *mut u32) -> SnugnestStatus {
    unsafe {
        adding(
            job,
            stock,
            |job| Ok(Stock::roll(width).map(|roll| job.add_stock(roll))?),
        )
    }
}

/// Adds one irregular sheet, remnant or hide by its rim.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_add_stock_outline(
    job: *mut SnugnestJob,
    name: *const c_char,
    vertices: *const SnugnestVertex,
    count: u32,
    stock: *mut u32,
) -> SnugnestStatus {
    unsafe {
        adding(job, stock, |job| {
            job.add_stock(Stock::from_vertices(
                text(name, "name")?,
                contour_in(vertices, count.into())?,
            )?);
            Ok(())
        })
    }
}

/// Adds one irregular sheet from a drawing, with its defects and zones, as the command's --sheet does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_add_stock_file(
    job: *mut SnugnestJob,
    path: *const c_char,
    stock: *mut u32,
) -> SnugnestStatus {
    unsafe {
        adding(job, stock, |job| {
            let path = Path::new(text(path, "path")?);
            on_worker(|| job.add_stock_file(path))
        })
    }
}

/// The same from memory. The stock and the messages are named after `file_name`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_add_stock_bytes(
    job: *mut SnugnestJob,
    bytes: *const u8,
    length: u64,
    file_name: *const c_char,
    stock: *mut u32,
) -> SnugnestStatus {
    unsafe {
        adding(job, stock, |job| {
            let (bytes, file_name) = (array(bytes, length, "bytes")?, text(file_name, "file_name")?);
            on_worker(|| job.add_stock_bytes(bytes, file_name))
        })
    }
}

/// Marks a hole or flaw that all parts avoid, on every sheet of a stock or along a roll. It may reach over the rim.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_add_defect(
    job: *mut SnugnestJob,
    stock: u32,
    vertices: *const SnugnestVertex,
    count: u32,
) -> SnugnestStatus {
    unsafe {
        call(job, |job, _| {
            Ok(pick(job.0.stock_mut(), stock, "stock")?.add_defect(contour_in(vertices, count.into())?)?)
        })
    }
}

/// Marks a patch that only parts with a "quality" of at most `quality` may cover. Parts with none avoid every zone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_add_zone(
    job: *mut SnugnestJob,
    stock: u32,
    quality: u32,
    vertices: *const SnugnestVertex,
    count: u32,
) -> SnugnestStatus {
    unsafe {
        call(job, |job, _| {
            Ok(pick(job.0.stock_mut(), stock, "stock")?.add_zone(quality, contour_in(vertices, count.into())?)?)
        })
    }
}

/// Sets an option of one stock: "name", "count" (a number of sheets, or "unlimited") or "cost" (of one sheet).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_set_stock(
    job: *mut SnugnestJob,
    stock: u32,
    name: *const c_char,
    value: *const c_char,
) -> SnugnestStatus {
    unsafe {
        call(job, |job, _| {
            Ok(pick(job.0.stock_mut(), stock, "stock")?.set(text(name, "name")?, text(value, "value")?)?)
        })
    }
}

/// Describes one stock, however it was added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_stock(
    job: *mut SnugnestJob,
    stock: u32,
    info: *mut SnugnestStock,
) -> SnugnestStatus {
    unsafe {
        call(job, |job, texts| {
            let stock = pick(job.0.stock(), stock, "stock")?;
            let (width, height) = stock.size();
            let description = SnugnestStock {
                struct_size: size::<SnugnestStock>(),
                contour_count: stock.contours().count() as u32,
                name: texts.lend(stock.name()),
                width,
                height,
                zone_count: stock.zones().count() as u32,
                reserved: 0,
            };
            fill(info, "info", description)
        })
    }
}

/// Copies a stock's rim (contour 0) or one of its defects, as snugnest_job_part_contour() does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_stock_contour(
    job: *mut SnugnestJob,
    stock: u32,
    contour: u32,
    vertices: *mut SnugnestVertex,
    capacity: u32,
    count: *mut u32,
) -> SnugnestStatus {
    unsafe {
        call(job, |job, _| {
            let contour = pick(pick(job.0.stock(), stock, "stock")?.contours(), contour, "contour")?;
            contour_out(&contour, vertices, capacity, count)
        })
    }
}

/// Copies the outline of one of a stock's zones in the same way. `quality` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_stock_zone(
    job: *mut SnugnestJob,
    stock: u32,
    zone: u32,
    vertices: *mut SnugnestVertex,
    capacity: u32,
    count: *mut u32,
    quality: *mut u32,
) -> SnugnestStatus {
    unsafe {
        call(job, |job, _| {
            let (grade, outline) = pick(pick(job.0.stock(), stock, "stock")?.zones(), zone, "zone")?;
            contour_out(&outline, vertices, capacity, count).map(|()| offer(quality, grade))
        })
    }
}
