//! Garment DXF after AAMA and ASTM D6673: a block for each piece and size, and a number for each layer's meaning.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use super::Context;
use super::join::chained;
use super::naming::{Entry, moved_part};
use super::notes::{excerpt, listed, listed_up_to};
use super::raw_drawing::{Appearance, Item, Stroke, moved, style_of};
use super::roles::{Role, RoleClassifier, name_matches};
use super::sort::{self, Sorted};
use crate::geometry::{Bounds, Contour, Point, Segment, Transform};
use crate::model::{Curve, Detail, Error, Part, Result, Style};

/// For a notch that states none, in mm.
const NOTCH_DEPTH: f64 = 4.0;
/// Pattern systems round coordinates coarsely; this near, in mm, is on the fold.
const ON_FOLD: f64 = 0.1;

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

/// The parts of the chosen sizes, and what belongs to none.
pub fn read(
    items: &[Item],
    pieces: &[(String, Range<usize>)],
    classifier: &mut RoleClassifier,
    context: &mut Context,
) -> Result<(Vec<Entry>, Vec<Detail>)> {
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
    let (mut entries, mut loose) = (Vec::new(), Vec::new());
    for ((_, range), label) in pieces.iter().zip(&labels) {
        is_in_piece[range.clone()].fill(true);
        let [drawn, mirrored] = label
            .quantity
            .or(quantities.get(&*label.name).copied())
            .unwrap_or([1, 0]);
        let Some(&garments) = counts.get(&*label.size).filter(|_| drawn + mirrored > 0) else {
            for item in &items[range.clone()] {
                classifier.count(style_of(&item.detail), Role::Ignore);
            }
            context
                .notes
                .leave_out("piece of another size or with a quantity of 0", 1);
            continue;
        };
        let name = format!("{} {}", label.name, label.size).trim().to_owned();
        let mut sorted = piece(&items[range.clone()], classifier, context)?;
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
        classifier.count(style_of(&item.detail), Role::Ignore);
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
    Ok((entries, loose))
}

fn is_field(item: &Item) -> bool {
    matches!(&item.detail, Detail::Text { text, .. } if field(text).is_some())
}

/// How many garments are wanted of each chosen size.
fn garments_per_size<'a>(labels: &'a [Label], context: &mut Context) -> Result<BTreeMap<&'a str, u32>> {
    let mut seen = std::collections::HashSet::new();
    let sizes: Vec<&str> = labels
        .iter()
        .map(|label| &*label.size)
        .filter(|size| !size.is_empty() && seen.insert(*size))
        .collect();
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

fn role_of(item: &Item) -> Role {
    match (style_of(&item.detail).layer.parse::<u32>(), &item.detail) {
        (Ok(1 | 4 | 11 | 80..=83), Detail::Slit(_)) | (Ok(4 | 80..=83), Detail::Point { .. }) => Role::Cut,
        (Ok(8 | 14), Detail::Slit(_)) | (Ok(13), Detail::Slit(_) | Detail::Point { .. }) | (Ok(15), _) => Role::Mark,
        _ => Role::Ignore,
    }
}

fn piece(items: &[Item], classifier: &mut RoleClassifier, context: &mut Context) -> Result<Sorted> {
    let line_on = |layer: &str| {
        items.iter().find_map(|item| match &item.detail {
            Detail::Slit(Curve { contour, style }) if &*style.layer == layer => Some(Segment::line(
                contour.vertices.first()?.point,
                contour.vertices.last()?.point,
            ))
            .filter(|line| line.length() > ON_FOLD),
            _ => None,
        })
    };
    let (mut strokes, mut marks, mut notches) = (Vec::new(), Vec::new(), Vec::new());
    for item in items {
        let style = style_of(&item.detail);
        let role = classifier.ruling(style).given.unwrap_or(role_of(item));
        classifier.count(style, role);
        match (role, item.detail.clone(), item.appearance) {
            (Role::Ignore, ..) if is_field(item) || ["6", "7"].contains(&&*style.layer) => {}
            (Role::Ignore, ..) => context
                .notes
                .leave_out("grading or reference entity, or one not asked for", 1),
            (Role::Cut, Detail::Slit(curve), _) => strokes.push(Stroke {
                curve,
                appearance: Appearance::Chosen,
                name: None,
            }),
            (Role::Cut, Detail::Point { position, style }, Appearance::Notch { depth, width, angle }) => {
                notches.push(Notch {
                    position,
                    depth,
                    width,
                    angle,
                    style,
                });
            }
            (_, Detail::Slit(curve), _) => marks.push(Detail::Mark(curve)),
            (_, detail, _) => marks.push(detail),
        }
    }
    if let Some(fold) = line_on("6").filter(|&fold| is_half(&strokes, fold)) {
        context.notes.fault(
            "half a piece is drawn up to a mirror line, and is unfolded",
            fold.middle(),
        );
        unfold(fold, &mut strokes, &mut marks, &mut notches);
    }
    let mut sorted = sort::into_parts(&strokes, marks, context)?;
    for part in &mut sorted.parts {
        if let Some(grain) = line_on("7") {
            part.grain = Some((grain.end - grain.start).angle().to_degrees());
            part.rotations = context.settings.grain_rotations.clone();
        }
    }
    for notch in notches {
        context.work.spend(
            sorted
                .parts
                .iter()
                .map(|part| part.outline.contour.vertices.len())
                .sum(),
        )?;
        match sorted
            .parts
            .iter_mut()
            .find_map(|part| Some((notch.slit(&part.outline.contour)?, part)))
        {
            Some((slit, part)) => part.details.push(slit),
            None => context.notes.fault(
                "a notch is not on its piece's boundary, and is left out",
                notch.position,
            ),
        }
    }
    Ok(sorted)
}

fn offset_from(fold: Segment, point: Point) -> f64 {
    (fold.end - fold.start).cross(point - fold.start) / fold.length()
}

/// Whether the boundary reaches the fold and stays on one side of it.
fn is_half(strokes: &[Stroke], fold: Segment) -> bool {
    let boundary = strokes.iter().filter(|stroke| &*stroke.curve.style.layer == "1");
    let offsets = boundary
        .flat_map(|stroke| &stroke.curve.contour.vertices)
        .map(|vertex| offset_from(fold, vertex.point));
    let range = Bounds::around(offsets.map(|offset| Point::new(offset, 0.0)));
    range.min.x.abs().min(range.max.x.abs()) <= ON_FOLD
}

fn unfold(fold: Segment, strokes: &mut Vec<Stroke>, marks: &mut Vec<Detail>, notches: &mut Vec<Notch>) {
    let degrees = (fold.end - fold.start).angle().to_degrees();
    let mirror =
        Transform::translation(-fold.start).then(Transform::placement(true, 2.0 * degrees + 180.0, fold.start));
    let is_on_fold = |point: Point| offset_from(fold, point).abs() <= ON_FOLD;
    let settled = |point: Point| {
        if is_on_fold(point) {
            point.midpoint(mirror.apply(point))
        } else {
            point
        }
    };
    for stroke in std::mem::take(strokes) {
        let sides = stroke
            .curve
            .contour
            .segments()
            .filter(|side| ![side.start, side.middle(), side.end].into_iter().all(is_on_fold));
        for side in sides.map(|side| Segment {
            start: settled(side.start),
            end: settled(side.end),
            ..side
        }) {
            let curve = Curve {
                contour: chained([side]),
                style: stroke.curve.style.clone(),
            };
            strokes.extend([curve.transformed(mirror), curve].map(|curve| Stroke {
                curve,
                appearance: stroke.appearance,
                name: None,
            }));
        }
    }
    let is_mirrored =
        |mark: &&Detail| !matches!(mark, Detail::Text { .. }) && !mark.points(1.0).into_iter().all(is_on_fold);
    marks.extend(
        marks
            .iter()
            .filter(is_mirrored)
            .map(|mark| moved(mark, mirror))
            .collect::<Vec<_>>(),
    );
    let twin = |notch: &Notch| Notch {
        position: mirror.apply(notch.position),
        angle: notch.angle.map(|angle| 2.0 * degrees - angle),
        ..notch.clone()
    };
    notches.extend(
        notches
            .iter()
            .filter(|notch| !is_on_fold(notch.position))
            .map(twin)
            .collect::<Vec<_>>(),
    );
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

#[derive(Clone)]
struct Notch {
    position: Point,
    depth: f64,
    width: f64,
    angle: Option<f64>,
    style: Style,
}

impl Notch {
    /// A slit, or a V if the notch has a width, from the nearest point of the outline into the piece.
    fn slit(&self, outline: &Contour) -> Option<Detail> {
        let depth = if self.depth.abs() > ON_FOLD {
            self.depth.abs()
        } else {
            NOTCH_DEPTH
        };
        let nearest = |point: Point| {
            let side = outline
                .segments()
                .min_by(|first, second| first.distance_to(point).total_cmp(&second.distance_to(point)))?;
            Some((side.point_at(side.share_nearest(point).clamp(0.0, 1.0)), side))
        };
        let (foot, side) = nearest(self.position).filter(|found| found.0.distance(self.position) <= depth)?;
        let drawn = self.angle.map(Point::from_degrees);
        let meeting = outline
            .segments()
            .filter(|other| *other == side || other.distance_to(foot) < 1e-3);
        let normal = meeting.fold(Point::default(), |sum, side| {
            sum + (side.end - side.start).left() * (1.0 / side.length())
        });
        let normal = normal * (1.0 / normal.length().max(1e-9));
        let stays_inside = |from: Point, tip: Point| {
            let crosses = |side: Segment| {
                side.intersections(Segment::line(from, tip))
                    .any(|point| point.distance(from) > 1e-4)
            };
            outline.contains(tip) && !outline.segments().any(crosses)
        };
        let directions = drawn
            .into_iter()
            .chain([normal])
            .flat_map(|direction| [direction, -direction]);
        let tip = directions
            .map(|direction| foot + direction * depth)
            .find(|&tip| stays_inside(foot, tip))?;
        let across = (tip - foot).left() * (0.5 * self.width / depth);
        let flanks = [foot + across, foot - across].map(|flank| {
            nearest(flank)
                .map(|found| found.0)
                .filter(|&from| stays_inside(from, tip))
        });
        let points = match flanks {
            [Some(first), Some(second)] if self.width > ON_FOLD => vec![first, tip, second],
            _ => vec![foot, tip],
        };
        Some(Detail::Slit(Curve {
            contour: Contour::polyline(points, false),
            style: self.style.clone(),
        }))
    }
}
