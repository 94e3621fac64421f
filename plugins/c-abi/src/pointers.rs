//! Checked access to the host's memory. `name` is the argument's, for the message.

use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;

use crate::status::{Failure, Outcome};

fn check<T>(pointer: *const T, name: &str) -> Outcome {
    if pointer.is_null() {
        Err(Failure::argument(format!("{name} is NULL")))
    } else if !pointer.is_aligned() {
        Err(Failure::argument(format!("{name} is not aligned for its type")))
    } else {
        Ok(())
    }
}

pub unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Outcome<&'a str> {
    check(pointer, name)?;
    unsafe { CStr::from_ptr(pointer) }
        .to_str()
        .map_err(|_| Failure::argument(format!("{name} is not UTF-8")))
}

/// An empty array may be NULL.
pub unsafe fn array<'a, T>(pointer: *const T, count: u64, name: &str) -> Outcome<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    check(pointer, name)?;
    // Nothing that the library accepts comes near 2 GB, so more is a negative or uninitialised count.
    if count > i32::MAX as u64 / size_of::<T>() as u64 {
        return Err(Failure::argument(format!(
            "{name} is said to have {count} elements, which is too many"
        )));
    }
    Ok(unsafe { std::slice::from_raw_parts(pointer, count as usize) })
}

/// A place for a result, which the host need not have initialised.
pub unsafe fn slot<'a, T>(pointer: *mut T, name: &str) -> Outcome<&'a mut MaybeUninit<T>> {
    check(pointer, name)?;
    Ok(unsafe { &mut *pointer.cast() })
}

/// Stores a result that the host may decline by passing NULL.
pub unsafe fn offer<T>(pointer: *mut T, value: T) {
    if !pointer.is_null() {
        unsafe { pointer.write_unaligned(value) };
    }
}

/// The `struct_size` of a struct.
pub const fn size<T>() -> u32 {
    size_of::<T>() as u32
}

/// Fills a struct whose first field is its `struct_size`, which is all that is read before the size is known.
pub unsafe fn fill<T>(pointer: *mut T, name: &str, value: T) -> Outcome {
    unsafe { check_size(pointer, name) }?;
    unsafe { pointer.write(value) };
    Ok(())
}

/// Reads a struct whose first field is its `struct_size`.
pub unsafe fn sized<T>(pointer: *const T, name: &str) -> Outcome<T> {
    unsafe { check_size(pointer, name) }?;
    Ok(unsafe { pointer.read() })
}

unsafe fn check_size<T>(pointer: *const T, name: &str) -> Outcome {
    check(pointer, name)?;
    let (given, expected) = (unsafe { pointer.cast::<u32>().read() }, size::<T>());
    if given != expected {
        let mend = "set it to the struct's sizeof, and check snugnest_abi_version()";
        return Err(Failure::argument(format!(
            "{name}->struct_size is {given}, not {expected}; {mend}"
        )));
    }
    Ok(())
}

/// Copies items to the host's array, or only counts them. `name` is what they are.
pub unsafe fn copy_out<T: Copy>(items: &[T], name: &str, target: *mut T, capacity: u32, count: *mut u32) -> Outcome {
    unsafe { slot(count, "count") }?.write(items.len() as u32);
    if target.is_null() && capacity == 0 {
        return Ok(());
    }
    if (capacity as usize) < items.len() {
        return Err(Failure::argument(format!(
            "there is room for {capacity} {name}, not {}",
            items.len()
        )));
    }
    for (index, &item) in items.iter().enumerate() {
        unsafe { slot(target.wrapping_add(index), name) }?.write(item);
    }
    Ok(())
}

/// The item at a host's index. `name` is what the items are.
pub fn pick<T>(items: impl IntoIterator<Item = T>, index: u32, name: &str) -> Outcome<T> {
    items
        .into_iter()
        .nth(index as usize)
        .ok_or_else(|| missing(name, index))
}

pub fn missing(name: &str, index: u32) -> Failure {
    Failure::argument(format!("there is no {name} {index}; indices count from 0"))
}
