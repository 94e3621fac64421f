//! What tells a drawn sheet or page from a rectangular part.

use super::region::Region;
use crate::geometry::{Bounds, Contour};

/// A loop with this share of the largest area is as large.
pub const SAME_AREA: f64 = 0.999;
/// Parts take up this share of their sheet or more. Holes seldom take as much of a plate.
pub const LEAST_FILL: f64 = 0.15;
/// A rectangle drawn for the page misses its edges by less than this, in mm.
const PAGE_SLACK: f64 = 0.01;
/// A0 to A4, Letter, and the boards and beds that are common, in mm.
const SHEETS: [(f64, f64); 16] = [
    (841.0, 1189.0),
    (594.0, 841.0),
    (420.0, 594.0),
    (297.0, 420.0),
    (210.0, 297.0),
    (215.9, 279.4),
    (304.8, 508.0),
    (304.8, 609.6),
    (457.2, 609.6),
    (300.0, 600.0),
    (400.0, 600.0),
    (600.0, 900.0),
    (610.0, 1220.0),
    (1220.0, 2440.0),
    (1250.0, 2500.0),
    (1500.0, 3000.0),
];
/// Boards in inches are sold under rounded sizes in mm: 96 in is 2438.4 mm.
const SHEET_SLACK: f64 = 2.0;

/// Round holes up to this wide, in mm, are for screws and pins.
const WIDEST_SCREW_HOLE: f64 = 10.0;

pub fn is_screw_hole(contour: &Contour) -> bool {
    contour
        .as_circle()
        .is_some_and(|(_, radius)| 2.0 * radius <= WIDEST_SCREW_HOLE)
}

/// Whether the largest of some loops has screw holes, as a part has and a letter or a counterbore has not.
pub fn has_a_drilled_part(contents: &[&Region]) -> bool {
    let Some(largest) = contents
        .iter()
        .max_by(|first, second| first.area.total_cmp(&second.area))
    else {
        return false;
    };
    let is_its_hole = |other: &&&Region| {
        other.area < largest.area && is_screw_hole(other.contour) && largest.contour.contains(other.bounds.centre())
    };
    contents.iter().filter(is_its_hole).nth(1).is_some()
}

pub fn is_page(region: &Region, pages: &[Bounds]) -> bool {
    pages.iter().any(|&page| region.bounds.grown(PAGE_SLACK).encloses(page)) && region.is_rectangle()
}

pub fn has_size_of_a_sheet(region: &Region, pages: &[Bounds]) -> bool {
    let (width, height) = (region.bounds.width(), region.bounds.height());
    let is_this = |&(short, long): &(f64, f64)| {
        (width.min(height) - short).abs() < SHEET_SLACK && (width.max(height) - long).abs() < SHEET_SLACK
    };
    is_page(region, pages) || (region.is_rectangle() && SHEETS.iter().any(is_this))
}

/// Whether the loops within `frame` look like parts rather than holes: they fill some of it, or the largest has holes.
pub fn looks_like_parts(frame: &Region, contents: &[&Region]) -> bool {
    let Some(largest) = contents
        .iter()
        .max_by(|first, second| first.area.total_cmp(&second.area))
    else {
        return false;
    };
    let has_holes = contents
        .iter()
        .any(|other| other.area < SAME_AREA * largest.area && largest.bounds.encloses(other.bounds));
    let filled: f64 = contents.iter().map(|region| region.area).sum();
    has_holes || (contents.len() > 1 && filled >= LEAST_FILL * frame.area)
}

/// For each contour, whether it is the largest loop and a rectangle round others, or one of that size, as when several
/// sheets are drawn.
pub fn largest_rectangles(contours: &[&Contour]) -> Vec<bool> {
    let regions: Vec<Region> = contours.iter().map(|contour| Region::new(contour)).collect();
    let loops = || regions.iter().filter(|region| region.contour.closed);
    let large = SAME_AREA * loops().map(|region| region.area).fold(0.0, f64::max);
    let is_frame = |region: &Region| {
        region.contour.closed
            && region.area >= large
            && region.is_rectangle()
            && loops().any(|other| other.area < large && region.bounds.grown(PAGE_SLACK).encloses(other.bounds))
    };
    regions.iter().map(is_frame).collect()
}
