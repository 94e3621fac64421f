//! Merges copies of a part, names the parts, and picks those that the user asked for.

use std::collections::HashMap;

use super::ImportSettings;
use super::notes::{Notes, listed};
use super::operations::name_matches;
use super::raw_drawing::{moved, style_of};
use crate::geometry::{Bounds, Contour, Point, SpatialIndex, Transform};
use crate::model::{Curve, Detail, Part};

/// Copies differ by no more than this, in mm, which allows for the rounding of coordinates in a file.
const SAME: f64 = 1e-4;

/// A part is compared with no more than this many earlier ones of its size.
const MAX_COMPARED: usize = 16;

/// Shifts the borders between bins away from round numbers, where rounding would scatter equal lengths over two.
const OFF_ROUND: f64 = 0.37;

/// A part, and the shift from it to each place where it is drawn.
pub struct Entry {
    pub part: Part,
    pub places: Vec<Point>,
}

impl Entry {
    /// The box of each copy where it is drawn.
    pub fn boxes(&self) -> impl Iterator<Item = Bounds> {
        let bounds = self.part.outline.contour.bounds();
        self.places.iter().map(move |&shift| Bounds {
            min: bounds.min + shift,
            max: bounds.max + shift,
        })
    }
}

/// Makes one entry with a quantity of parts that differ only in where they are drawn.
pub fn merge_copies(parts: Vec<Part>) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    let mut alike: HashMap<_, Vec<usize>> = HashMap::new();
    for part in parts {
        let (width, height) = part.size();
        let size = [width, height].map(|side| (side * 10.0 + OFF_ROUND) as i64);
        let known = alike
            .entry((
                size,
                part.outline.contour.vertices.len(),
                part.holes.len(),
                part.name.clone(),
            ))
            .or_default();
        let mut recent = known.iter().rev().take(MAX_COMPARED);
        match recent.find_map(|&index| Some((index, shift_between(&entries[index].part, &part)?))) {
            Some((index, shift)) => {
                entries[index].part.quantity += 1;
                entries[index].places.push(shift);
            }
            None => {
                known.push(entries.len());
                entries.push(Entry {
                    part,
                    places: vec![Point::default()],
                });
            }
        }
    }
    entries
}

fn shift_between(first: &Part, second: &Part) -> Option<Point> {
    let shift = second.outline.contour.vertices[0].point - first.outline.contour.vertices[0].point;
    let same_point = |first: Point, second: Point| (first + shift).distance(second) <= SAME;
    let same_contour = |first: &Contour, second: &Contour| {
        (first.closed, first.vertices.len()) == (second.closed, second.vertices.len())
            && first.segments().zip(second.segments()).all(|(first, second)| {
                same_point(first.start, second.start) && same_point(first.middle(), second.middle())
            })
    };
    let same_curve =
        |first: &Curve, second: &Curve| first.style == second.style && same_contour(&first.contour, &second.contour);
    let same_detail = |pair: (&Detail, &Detail)| match pair {
        (Detail::Slit(first), Detail::Slit(second)) | (Detail::Mark(first), Detail::Mark(second)) => {
            same_curve(first, second)
        }
        (Detail::Point { position: first, .. }, Detail::Point { position: second, .. }) => {
            same_point(*first, *second) && style_of(pair.0) == style_of(pair.1)
        }
        (
            Detail::Text {
                text,
                position,
                height,
                angle,
                style,
            },
            Detail::Text { position: other, .. },
        ) => {
            let (text, style) = (text.clone(), style.clone());
            same_point(*position, *other)
                && *pair.1
                    == Detail::Text {
                        text,
                        position: *other,
                        height: *height,
                        angle: *angle,
                        style,
                    }
        }
        _ => false,
    };
    // Holes of one size are sorted by rounding noise, so they are compared in order of place.
    let by_place = |part: &'_ Part, shift: Point| {
        let mut order: Vec<usize> = (0..part.holes.len()).collect();
        order.sort_by_key(|&hole| {
            let start = part.holes[hole].contour.vertices[0].point + shift;
            [start.x, start.y].map(|value| (value * 100.0 + OFF_ROUND).floor() as i64)
        });
        order
    };
    let is_same = same_curve(&first.outline, &second.outline)
        && first.details.len() == second.details.len()
        && first.details.iter().zip(&second.details).all(same_detail)
        && (by_place(first, shift)
            .into_iter()
            .zip(by_place(second, Point::default())))
        .all(|(one, other)| same_curve(&first.holes[one], &second.holes[other]));
    is_same.then_some(shift)
}

/// A part keeps the name of its block or element if no other has it. The rest are numbered in the order drawn.
pub fn name(entries: &mut [Entry], stem: &str, first_number: usize) {
    if let ([only], 1) = (&mut *entries, first_number) {
        return stem.clone_into(&mut only.part.name);
    }
    let mut uses: HashMap<String, usize> = HashMap::new();
    for entry in entries.iter() {
        *uses.entry(entry.part.name.clone()).or_default() += 1;
    }
    for (entry, number) in entries.iter_mut().zip(first_number..) {
        if entry.part.name.is_empty() || uses[&entry.part.name] > 1 {
            entry.part.name = format!("{stem}-{number}");
        }
    }
}

/// Applies `--only` and `--skip`.
pub fn choose(entries: &mut Vec<Entry>, settings: &ImportSettings, notes: &mut Notes) {
    for pattern in settings.only_parts.iter().chain(&settings.skipped_parts) {
        if !entries.iter().any(|entry| name_matches(pattern, &entry.part.name)) {
            let known = listed(entries.iter().map(|entry| &entry.part.name));
            notes.warn(format!("no part is named '{pattern}'; the parts are {known}"));
        }
    }
    let is_left_out = |entry: &mut Entry| {
        let is_in = |patterns: &[String]| patterns.iter().any(|pattern| name_matches(pattern, &entry.part.name));
        (!settings.only_parts.is_empty() && !is_in(&settings.only_parts)) || is_in(&settings.skipped_parts)
    };
    let left_out: Vec<Entry> = entries.extract_if(.., is_left_out).collect();
    notes.leave_out("part (as asked)", left_out.len());
    if !left_out.is_empty() {
        // A question about parts that nobody wants needs no answer.
        let [kept, gone] =
            [&*entries, &left_out].map(|entries| SpatialIndex::new(entries.iter().flat_map(Entry::boxes)));
        let meets = |boxes: &SpatialIndex, line: &Contour| boxes.meeting(line.bounds()).next().is_some();
        notes.drop_doubts(|line| meets(&gone, line) && !meets(&kept, line));
    }
}

/// `transform` must keep lengths.
pub fn moved_part(part: &Part, transform: Transform) -> Part {
    Part {
        outline: part.outline.transformed(transform),
        holes: part.holes.iter().map(|hole| hole.transformed(transform)).collect(),
        details: part.details.iter().map(|detail| moved(detail, transform)).collect(),
        ..part.clone()
    }
}
