//! Lists of texts and of files in memory.

use std::ffi::c_char;

use snugnest::Warning;

use crate::handle::{Kind, Opaque, call, free};
use crate::pointers::{offer, pick, slot};
use crate::status::SnugnestStatus;

/// Warnings, paths, or the contents of files.
#[derive(Clone)]
pub struct SnugnestList(Vec<Vec<u8>>, pub Vec<Warning>);

impl Opaque for SnugnestList {
    const KIND: Kind = Kind::List;
}

impl SnugnestList {
    pub fn of_bytes(mut items: Vec<Vec<u8>>) -> Self {
        for item in &mut items {
            item.push(0);
        }
        Self(items, Vec::new())
    }

    pub fn of_warnings(warnings: &[Warning]) -> Self {
        Self(Self::of_texts(warnings).0, warnings.to_vec())
    }

    /// The items without their final zero.
    pub fn texts(&self) -> Vec<String> {
        let text = |item: &Vec<u8>| String::from_utf8_lossy(&item[..item.len() - 1]).into_owned();
        self.0.iter().map(text).collect()
    }

    pub fn of_texts(texts: impl IntoIterator<Item = impl ToString>) -> Self {
        Self::of_bytes(texts.into_iter().map(|text| text.to_string().into_bytes()).collect())
    }
}

/// The number of items.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_list_count(list: *mut SnugnestList, count: *mut u32) -> SnugnestStatus {
    unsafe {
        call(list, |list, _| {
            slot(count, "count")?.write(list.0.len() as u32);
            Ok(())
        })
    }
}

/// One item, followed by a NUL that `length` does not count. `length` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_list_item(
    list: *mut SnugnestList,
    index: u32,
    bytes: *mut *const c_char,
    length: *mut u64,
) -> SnugnestStatus {
    unsafe {
        call(list, |list, _| {
            let item = pick(&list.0, index, "item")?;
            slot(bytes, "bytes")?.write(item.as_ptr().cast());
            offer(length, item.len() as u64 - 1);
            Ok(())
        })
    }
}

/// Frees a list and its items. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_list_free(list: *mut SnugnestList) -> SnugnestStatus {
    unsafe { free(list) }
}
