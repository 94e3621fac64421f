//! A job and its options.

use std::ffi::c_char;
use std::path::Path;

use snugnest::{Job, Settings};

use crate::barrier::guarded;
use crate::handle::{Kind, Opaque, call, call_to_make, free, give};
use crate::list::SnugnestList;
use crate::pointers::{fill, offer, pick, size, slot, text};
use crate::status::SnugnestStatus;
use crate::worker::on_worker;

/// Parts, stock and options.
pub struct SnugnestJob(pub Job);

impl Opaque for SnugnestJob {
    const KIND: Kind = Kind::Job;
}

/// What a job holds.
#[repr(C)]
pub struct SnugnestJobInfo {
    pub struct_size: u32,
    /// Different parts. They are numbered in the order added, as is stock.
    pub part_count: u32,
    pub stock_count: u32,
    /// Options that snugnest_job_option() describes.
    pub option_count: u32,
    /// Machines that snugnest_job_machine() describes.
    pub machine_count: u32,
}

/// One option of snugnest_job_set(), for a host that builds a dialog from them.
#[repr(C)]
pub struct SnugnestOption {
    pub struct_size: u32,
    /// 1 if setting it again adds to the earlier values.
    pub repeats: u32,
    pub name: *const c_char,
    /// What the value stands for, such as "LENGTH". Empty for a switch.
    pub value_name: *const c_char,
    /// One line, with the default.
    pub help: *const c_char,
    /// "reading", "nesting" or "writing".
    pub stage: *const c_char,
}

fn options() -> impl Iterator<Item = (&'static str, snugnest::SettingDescription)> {
    let reading = Settings::for_reading().map(|setting| ("reading", setting));
    let nesting = Settings::for_nesting().map(|setting| ("nesting", setting));
    reading
        .chain(nesting)
        .chain(Settings::for_writing().map(|setting| ("writing", setting)))
}

/// An empty job with the command's defaults. NULL only after a fault in snugnest.
#[unsafe(no_mangle)]
pub extern "C" fn snugnest_job_new() -> *mut SnugnestJob {
    guarded(|| Ok(give(SnugnestJob(Job::default())))).unwrap_or(std::ptr::null_mut())
}

/// Frees a job. NULL is allowed. A job that is being solved is not freed, and gives SNUGNEST_STATUS_BUSY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_free(job: *mut SnugnestJob) -> SnugnestStatus {
    unsafe { free(job) }
}

/// Sets an option by the name and value of the command's flag: ("spacing", "0.25in"), ("mirror", "true").
/// Decimals take a point in every locale. Options of reading affect only what is read afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_set(
    job: *mut SnugnestJob,
    name: *const c_char,
    value: *const c_char,
) -> SnugnestStatus {
    unsafe {
        call(job, |job, _| {
            let (name, value) = (text(name, "name")?, text(value, "value")?);
            on_worker(|| job.0.settings_mut().set(name, value))
        })
    }
}

/// Returns one option to its default. Of one that repeats, every value goes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_clear(job: *mut SnugnestJob, name: *const c_char) -> SnugnestStatus {
    unsafe { call(job, |job, _| Ok(job.0.settings_mut().clear(text(name, "name")?)?)) }
}

/// Sets the machine from the TOML text of a profile, where the option "machine" would take a file. Messages and reports
/// call it `name`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_set_machine(
    job: *mut SnugnestJob,
    name: *const c_char,
    profile: *const c_char,
) -> SnugnestStatus {
    unsafe {
        call(job, |job, _| {
            let (name, profile) = (text(name, "name")?, text(profile, "profile")?);
            on_worker(|| job.0.settings_mut().set_machine_profile(name, profile))
        })
    }
}

/// The name of a built-in machine, and the text of its profile to copy and edit. `profile` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_machine(
    job: *mut SnugnestJob,
    index: u32,
    name: *mut *const c_char,
    profile: *mut *const c_char,
) -> SnugnestStatus {
    unsafe {
        call(job, |_, texts| {
            let machine = pick(Settings::machines(), index, "machine")?;
            slot(name, "name")?.write(texts.lend(machine));
            offer(
                profile,
                texts.lend(Settings::machine_profile(machine).unwrap_or_default()),
            );
            Ok(())
        })
    }
}

/// Counts a job's parts, stock and options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_info(job: *mut SnugnestJob, info: *mut SnugnestJobInfo) -> SnugnestStatus {
    unsafe {
        call(job, |SnugnestJob(job), _| {
            let counts = SnugnestJobInfo {
                struct_size: size::<SnugnestJobInfo>(),
                part_count: job.parts().len() as u32,
                stock_count: job.stock().len() as u32,
                option_count: options().count() as u32,
                machine_count: Settings::machines().count() as u32,
            };
            fill(info, "info", counts)
        })
    }
}

/// Describes one option. Their order may differ between releases.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_option(
    job: *mut SnugnestJob,
    index: u32,
    option: *mut SnugnestOption,
) -> SnugnestStatus {
    unsafe {
        call(job, |_, texts| {
            let (stage, setting) = pick(options(), index, "option")?;
            let description = SnugnestOption {
                struct_size: size::<SnugnestOption>(),
                repeats: setting.repeats.into(),
                name: texts.lend(setting.name),
                value_name: texts.lend(setting.value_name.unwrap_or_default()),
                help: texts.lend(setting.help),
                stage: texts.lend(stage),
            };
            fill(option, "option", description)
        })
    }
}

/// What was repaired, assumed or left out in the drawings added so far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_warnings(
    job: *mut SnugnestJob,
    warnings: *mut *mut SnugnestList,
) -> SnugnestStatus {
    unsafe { call_to_make(job, warnings, |job| Ok(SnugnestList::of_warnings(job.0.warnings()))) }
}

/// Refuses a path that snugnest_nest_write() would refuse, before any time is spent on the search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_job_check_output(job: *mut SnugnestJob, path: *const c_char) -> SnugnestStatus {
    unsafe { call(job, |job, _| Ok(job.0.check_output(Path::new(text(path, "path")?))?)) }
}
