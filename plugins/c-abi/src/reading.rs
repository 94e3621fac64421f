//! Adding the parts of drawings.

use std::ffi::c_char;
use std::path::Path;

use snugnest::Drawing;

use crate::handle::call;
use crate::job::SnugnestJob;
use crate::pointers::{array, text};
use crate::status::SnugnestStatus;
use crate::worker::on_worker;

/// Adds every part of a drawing `quantity` times, after the job's earlier parts. The content tells its format: DXF,
/// SVG, PDF, Illustrator, DWG, LightBurn or HPGL. A name that ends in
/// ".json" is a jagua-rs instance, which also brings its stock if the job has none yet.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_add_file(
    job: *mut SnugnestJob,
    path: *const c_char,
    quantity: u32,
) -> SnugnestStatus {
    unsafe {
        call(job, |job, _| {
            let path = Path::new(text(path, "path")?);
            on_worker(|| job.0.add_file(path, quantity))
        })
    }
}

/// The same from memory. The parts and the messages are named after `file_name`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_add_bytes(
    job: *mut SnugnestJob,
    bytes: *const u8,
    length: u64,
    file_name: *const c_char,
    quantity: u32,
) -> SnugnestStatus {
    unsafe {
        call(job, |SnugnestJob(job), _| {
            let (bytes, file_name) = (array(bytes, length, "bytes")?, text(file_name, "file_name")?);
            on_worker(|| {
                if Path::new(file_name)
                    .extension()
                    .is_some_and(|extension| extension.eq_ignore_ascii_case("json"))
                {
                    job.add_instance(bytes, quantity)
                } else {
                    Drawing::from_bytes(bytes, file_name, job.settings()).map(|read| job.add_drawing(&read, quantity))
                }
            })
        })
    }
}
