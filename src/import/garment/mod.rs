//! Garment DXF after AAMA and ASTM D6673: a block for each piece and size, and a number for each layer's meaning.

mod flat;
mod notch;
mod piece;

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

pub use flat::find_pieces;

use super::Context;
use super::naming::{Entry, moved_part};
use super::notes::{excerpt, listed, listed_up_to};
use super::operations::{Operation, Operations, name_matches};
use super::raw_drawing::{Item, style_of};
use crate::geometry::{Point, Transform};
use crate::model::{Detail, Error, Part, Result};

/// Pattern systems round coordinates coarsely; points this near, in mm, are one.
const ROUNDING: f64 = 0.1;

/// The `Key: Value` of a line of text, with the key in lower case.
pub fn field(text: &str) -> Option<(String, &str)> {
    text.split_once(':')
        .map(|(key, value)| (key.trim().to_lowercase(), value.trim()))
}

/// What the texts of a block say.
struct Label {
    name: String,
    size: String,
    /// As drawn, and mirrored.
    quantity: Option<[u32; 2]>,
    material: Option<String>,
}

impl Label {
    fn new(block: &str, items: &[Item]) -> Result<Self> {
        let mut label = Self {
            name: block.to_owned(),
            size: String::new(),
            quantity: None,
            material: None,
        };
        for item in items {
            let Detail::Text { text, .. } = &item.detail else {
                continue;
            };
            let Some((key, value)) = field(text).filter(|field| !field.1.is_empty()) else {
                continue;
            };
            match key.as_str() {
                "piece name" => value.clone_into(&mut label.name),
                "size" | "size name" => value.clone_into(&mut label.size),
                "material" | "fabric" => label.material = Some(value.to_owned()),
                "quantity" => {
                    let (drawn, mirrored) = value.split_once(',').unwrap_or((value, "0"));
                    let count = |text: &str| {
                        text.trim()
                            .parse::<f32>()
                            .ok()
                            .filter(|count| (0.0..1e5).contains(count) && count.fract() == 0.0)
                    };
                    let counts = count(drawn).zip(count(mirrored)).ok_or_else(|| {
                        Error::input(format!(
                            "piece {}: the quantity '{}' is not like 1 or 1,1; mend it",
                            excerpt(block),
                            excerpt(value)
                        ))
                    })?;
                    label.quantity = Some([counts.0 as u32, counts.1 as u32]);
                }
                _ => {}
            }
        }
        Ok(label)
    }
}

pub struct Pieces {
    pub entries: Vec<Entry>,
    /// What belongs to no part.
    pub loose: Vec<Detail>,
    /// For each item, whether it is in no piece that was taken.
    pub is_unused: Vec<bool>,
    /// All that the file has, taken or not.
    pub sizes: Vec<String>,
}

/// The parts of the chosen sizes.
pub fn read(
    items: &[Item],
    pieces: &[(String, Range<usize>)],
    operations: &Operations,
    context: &mut Context,
) -> Result<Pieces> {
    let labels = pieces
        .iter()
        .map(|(block, range)| Label::new(block, &items[range.clone()]))
        .collect::<Result<Vec<_>>>()?;
    let counts = garments_per_size(&labels, context)?;
    // A graded file states a piece's quantity in one of its sizes only.
    let quantities: HashMap<&str, [u32; 2]> = labels
        .iter()
        .filter_map(|label| Some((&*label.name, label.quantity?)))
        .collect();
    let mut is_in_piece = vec![false; items.len()];
    let mut is_unused = vec![true; items.len()];
    let (mut entries, mut loose) = (Vec::new(), Vec::new());
    for ((_, range), label) in pieces.iter().zip(&labels) {
        is_in_piece[range.clone()].fill(true);
        let [drawn, mirrored] = label
            .quantity
            .or(quantities.get(&*label.name).copied())
            .unwrap_or([1, 0]);
        let Some(&garments) = counts.get(&*label.size).filter(|_| drawn + mirrored > 0) else {
            context
                .notes
                .leave_out("piece of another size or with a quantity of 0", 1);
            continue;
        };
        let name = format!("{} {}", label.name, label.size).trim().to_owned();
        is_unused[range.clone()].fill(false);
        let mut sorted = piece::read(items, range.clone(), operations, context)?;
        loose.append(&mut sorted.loose);
        if sorted.parts.is_empty() {
            let message = format!(
                "piece '{}' has no closed boundary on layer 1, and is not nested",
                excerpt(&name)
            );
            context.notes.warn_of_loss(message, Vec::new());
        }
        for (part, number) in sorted.parts.into_iter().zip(1..) {
            let name = if number == 1 {
                name.clone()
            } else {
                format!("{name} ({number})")
            };
            // Flipping either half of a pair would give two of the same hand.
            let part = Part {
                name,
                quantity: drawn.saturating_mul(garments),
                mirror: (mirrored > 0).then_some(false),
                ..part
            };
            let twin = (mirrored > 0).then(|| Part {
                quantity: mirrored.saturating_mul(garments),
                ..mirror_image(&part)
            });
            let twin_places = if drawn == 0 { vec![Point::default()] } else { Vec::new() };
            if drawn > 0 {
                entries.push(Entry {
                    part,
                    places: vec![Point::default()],
                });
            }
            entries.extend(twin.map(|part| Entry {
                part,
                places: twin_places,
            }));
        }
    }
    for (item, _) in items.iter().zip(is_in_piece).filter(|(_, is_in_piece)| !is_in_piece) {
        context.notes.leave_out(
            "entity outside the pieces, such as the style's description",
            usize::from(!is_field(item)),
        );
    }
    let materials: std::collections::BTreeSet<&String> =
        labels.iter().filter_map(|label| label.material.as_ref()).collect();
    if materials.len() > 1 {
        let materials = listed(materials.into_iter().map(|material| excerpt(material)));
        context.notes.warn(format!(
            "the pieces are of several materials ({materials}); choose those of one with --only or --skip"
        ));
    }
    Ok(Pieces {
        entries,
        loose,
        is_unused,
        sizes: sizes_of(&labels).into_iter().map(str::to_owned).collect(),
    })
}

fn is_field(item: &Item) -> bool {
    matches!(&item.detail, Detail::Text { text, .. } if field(text).is_some())
}

/// How many garments are wanted of each chosen size.
fn garments_per_size<'a>(labels: &'a [Label], context: &mut Context) -> Result<BTreeMap<&'a str, u32>> {
    let sizes = sizes_of(labels);
    let known = listed_up_to(sizes.iter().map(|size| excerpt(size)), 30);
    let wanted = &context.settings.sizes;
    // A piece with no size serves every garment.
    let mut counts = BTreeMap::from([(
        "",
        wanted.iter().fold(0_u32, |sum, size| sum.saturating_add(size.1)).max(1),
    )]);
    if wanted.is_empty() {
        if sizes.len() > 1 {
            context.notes.warn(format!(
                "all {} sizes are taken; choose among {known} with --size",
                sizes.len()
            ));
        }
        counts.extend(sizes.iter().map(|&size| (size, 1)));
    }
    for (pattern, count) in wanted.iter().filter(|_| !sizes.is_empty()) {
        let mut matching = sizes.iter().filter(|size| name_matches(pattern, size)).peekable();
        if matching.peek().is_none() {
            return Err(Error::input(format!(
                "there is no size '{pattern}'; give --size one of {known}"
            )));
        }
        for size in matching {
            let total = counts.entry(size).or_default();
            *total = total.saturating_add(*count);
        }
    }
    Ok(counts)
}

/// What the standard says of an entity.
pub fn operation_of(item: &Item) -> Operation {
    match (style_of(&item.detail).layer.parse::<u32>(), &item.detail) {
        (Ok(1 | 4 | 11 | 80..=83), Detail::Slit(_)) | (Ok(4 | 80..=83), Detail::Point { .. }) => Operation::Cut,
        (Ok(8 | 14), Detail::Slit(_)) | (Ok(13), Detail::Slit(_) | Detail::Point { .. }) | (Ok(15), _) => {
            Operation::Mark
        }
        _ => Operation::Ignore,
    }
}

/// The other half of a pair. It is mirrored in its grain line, so that a nap runs the same way on both.
fn mirror_image(part: &Part) -> Part {
    let centre = part.outline.contour.bounds().centre();
    let mirror = Transform::translation(-centre).then(Transform::placement(
        true,
        2.0 * part.grain.unwrap_or(0.0) + 180.0,
        centre,
    ));
    Part {
        name: format!("{} mirrored", part.name),
        ..moved_part(part, mirror)
    }
}

/// In the order of the file.
fn sizes_of(labels: &[Label]) -> Vec<&str> {
    let mut seen = std::collections::HashSet::new();
    let sizes = labels.iter().map(|label| &*label.size);
    sizes.filter(|size| !size.is_empty() && seen.insert(*size)).collect()
}
