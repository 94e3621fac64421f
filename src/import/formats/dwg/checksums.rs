//! Verifies the checksums of a DWG from R13 on. The decoder skips them, and would take a flipped bit for a coordinate.

use std::io::Cursor;

use acadrust::DwgReader;
use acadrust::io::dwg::DwgVersion;
use acadrust::io::dwg::crc::{CRC16_SEED, crc16};
use acadrust::io::dwg::dwg_reader::DwgFileHeaderInfo;
use acadrust::io::dwg::dwg_stream_readers::handle_reader::read_handles;
use acadrust::types::DxfVersion;

use super::{damaged, refusal};
use crate::import::limits::{self, MAX_ENTITIES};
use crate::model::Result;

/// The bytes that open the section of header variables.
const SENTINEL_LENGTH: usize = 16;
/// A run of the object map that holds only its own length is the last.
const EMPTY_RUN: usize = 2;
/// Sizes have at most 32 bits, which take no more than this many groups of 7 or 15.
const MAX_SIZE_GROUPS: usize = 5;

pub fn verify(reader: &mut DwgReader<Cursor<&[u8]>>, info: &DwgFileHeaderInfo) -> Result<()> {
    let version = DxfVersion::parse(&info.version_string).unwrap_or(DxfVersion::Unknown);
    let mut section = |name: &str| reader.get_section_buffer(name, info).map_err(refusal);

    let has_long_size = DwgVersion::has_section_extra_rl(version, info.acad_maintenance_version);
    if sound_variables(&section("AcDb:Header")?, has_long_size).is_none() {
        return Err(damaged("its header fails its checksum"));
    }
    let map = section("AcDb:Handles")?;
    if sound_map(&map).is_none() {
        return Err(damaged("its map of objects fails its checksum"));
    }
    // Each entry of the map takes two bytes or more, and real ones under eight.
    limits::check(map.len() as u64 / 8, MAX_ENTITIES, "objects")?;
    let offsets = read_handles(&map).map_err(refusal)?;
    limits::check(offsets.len() as u64, MAX_ENTITIES, "objects")?;

    let objects = section("AcDb:AcDbObjects")?;
    let mut room = objects.len();
    for offset in offsets.into_values() {
        let start = usize::try_from(offset.saturating_sub(info.objects_base_offset)).ok();
        let record = start.and_then(|start| objects.get(start..));
        let length = record.and_then(|record| sound_object(record, version >= DxfVersion::AC1024));
        // Objects that share their bytes could decode to any size.
        match length.and_then(|length| room.checked_sub(length)) {
            Some(left) => room = left,
            None => return Err(damaged("an object fails its checksum")),
        }
    }
    Ok(())
}

/// `length`, if that many bytes are followed by their checksum.
fn checked(bytes: &[u8], length: usize, from_bytes: fn([u8; 2]) -> u16) -> Option<usize> {
    let (covered, rest) = bytes.split_at_checked(length)?;
    (crc16(CRC16_SEED, covered) == from_bytes(*rest.first_chunk()?)).then_some(length)
}

fn sound_variables(section: &[u8], has_long_size: bool) -> Option<usize> {
    let section = section.get(SENTINEL_LENGTH..)?;
    let size = u32::from_le_bytes(*section.first_chunk()?) as usize;
    let prefix = if has_long_size { 8 } else { 4 };
    checked(section, size.checked_add(prefix)?, u16::from_le_bytes)
}

fn sound_map(mut map: &[u8]) -> Option<()> {
    loop {
        let length = usize::from(u16::from_be_bytes(*map.first_chunk()?));
        if length == EMPTY_RUN {
            return Some(());
        }
        checked(map, length, u16::from_be_bytes)?;
        map = &map[length + 2..];
    }
}

/// An object starts with its size, in groups of 15 bits. From 2010 on, that of its handles follows, in groups of 7.
fn sound_object(record: &[u8], has_handle_size: bool) -> Option<usize> {
    let (words, _) = record.as_chunks::<2>();
    let word_count = 1 + words.iter().take(MAX_SIZE_GROUPS).position(|word| word[1] < 0x80)?;
    let mut size = 0_usize;
    for &word in words[..word_count].iter().rev() {
        size = size.checked_mul(1 << 15)? | usize::from(u16::from_le_bytes(word) & 0x7fff);
    }
    let mut prefix = 2 * word_count;
    if has_handle_size {
        prefix += 1 + record[prefix..]
            .iter()
            .take(MAX_SIZE_GROUPS)
            .position(|&byte| byte < 0x80)?;
    }
    checked(record, size.checked_add(prefix)?, u16::from_le_bytes)
}
