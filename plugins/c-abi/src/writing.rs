//! A layout as files, and what cutting it takes.

use std::ffi::c_char;
use std::path::{Path, PathBuf};

use snugnest::Format;

use crate::handle::{call, call_to_make, give};
use crate::list::SnugnestList;
use crate::nest::SnugnestNest;
use crate::pointers::{array, fill, missing, offer, size, text};
use crate::status::{Outcome, SnugnestStatus};
use crate::worker::on_worker;

/// What the machine does on one sheet. Lengths are over all passes.
#[repr(C)]
pub struct SnugnestCuts {
    pub struct_size: u32,
    /// How often a cut through the stock starts.
    pub pierce_count: u32,
    /// Through the stock, leads included.
    pub cut_length: f64,
    /// Engraved or drawn.
    pub marked_length: f64,
    /// Between cuts.
    pub travel_length: f64,
    /// By common lines.
    pub saved_length: f64,
    /// An estimate from the machine's profile.
    pub seconds: f64,
}

/// The format that an extension stands for, with or without its dot.
pub unsafe fn format_named(extension: *const c_char) -> Outcome<Format> {
    let extension = unsafe { text(extension, "format") }?.trim_start_matches('.');
    Ok(Format::of_path(Path::new(&format!("*.{extension}")))?)
}

/// Plans the cuts if they are not planned yet, and gives one sheet's totals.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_nest_cuts(
    nest: *mut SnugnestNest,
    sheet: u32,
    cuts: *mut SnugnestCuts,
) -> SnugnestStatus {
    unsafe {
        call(nest, |SnugnestNest(nest), _| {
            let found = on_worker(|| Ok(nest.cuts(sheet as usize)))?.ok_or_else(|| missing("sheet", sheet))?;
            let totals = SnugnestCuts {
                struct_size: size::<SnugnestCuts>(),
                pierce_count: found.pierces as u32,
                cut_length: found.cut_length,
                marked_length: found.marked_length,
                travel_length: found.travel_length,
                saved_length: found.saved_length,
                seconds: found.seconds,
            };
            fill(cuts, "cuts", totals)
        })
    }
}

/// The content of each file in the format of an extension: "dxf", "svg", "nc" or "plt" with one file per sheet, or
/// "json" or "html" with one in all. The options of writing are those that the job had when it was solved.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_nest_export(
    nest: *mut SnugnestNest,
    format: *const c_char,
    files: *mut *mut SnugnestList,
) -> SnugnestStatus {
    unsafe {
        call_to_make(nest, files, |nest| {
            let format = format_named(format)?;
            on_worker(|| nest.0.export(format)).map(SnugnestList::of_bytes)
        })
    }
}

/// Writes the format that the extension of `path` picks; several sheets become NAME-1.dxf, NAME-2.dxf and so on. Each
/// file is written whole or not at all, and never over an input. `written` receives the paths, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_nest_write(
    nest: *mut SnugnestNest,
    path: *const c_char,
    written: *mut *mut SnugnestList,
) -> SnugnestStatus {
    unsafe {
        offer(written, std::ptr::null_mut());
        call(nest, |nest, _| {
            let path = Path::new(text(path, "path")?);
            let paths = on_worker(|| nest.0.write(path))?;
            if !written.is_null() {
                offer(
                    written,
                    give(SnugnestList::of_texts(paths.iter().map(|path| path.display()))),
                );
            }
            Ok(())
        })
    }
}

/// The largest piece left of the last sheet, as one "dxf" or "svg" file that snugnest_job_add_stock_bytes() reads back.
/// The list is empty for a roll, and when no piece is 20 mm wide.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_nest_remnant(
    nest: *mut SnugnestNest,
    format: *const c_char,
    files: *mut *mut SnugnestList,
) -> SnugnestStatus {
    unsafe {
        call_to_make(nest, files, |nest| {
            let format = format_named(format)?;
            Ok(SnugnestList::of_bytes(
                on_worker(|| nest.0.remnant(format))?.into_iter().collect(),
            ))
        })
    }
}

/// What the user should know once snugnest_nest_write() has been given each of `paths`, beyond the nest's warnings:
/// faults of a toolpath, and files of an earlier nest that lie among these and could be cut by mistake.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_nest_warnings_after_writing(
    nest: *mut SnugnestNest,
    paths: *const *const c_char,
    count: u32,
    warnings: *mut *mut SnugnestList,
) -> SnugnestStatus {
    unsafe {
        call_to_make(nest, warnings, |nest| {
            let paths = array(paths, count.into(), "paths")?
                .iter()
                .map(|&path| text(path, "a path").map(PathBuf::from));
            let paths = paths.collect::<Outcome<Vec<_>>>()?;
            on_worker(|| Ok(SnugnestList::of_warnings(&nest.0.warnings_after_writing(&paths))))
        })
    }
}
