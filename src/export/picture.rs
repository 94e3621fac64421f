//! What a drawing shows, whichever format it is written in.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::marks::MarkStyles;
use crate::geometry::{Bounds, Contour, Point, Segment, Transform};
use crate::model::{Colour, Curve, Detail, Part, Problem, SheetLayout, Stock, StockShape, Style, Zone};
use crate::toolpath::{Lettering, SheetPlan, label_style};

/// Shapes on a page, in mm with y up.
pub struct Picture<'a> {
    pub page: Bounds,
    pub groups: Vec<Group<'a>>,
}

/// The marks or the cuts of one copy of a part, or, with no name, what belongs to none.
pub struct Group<'a> {
    pub name: Option<&'a str>,
    /// Of the copy on its sheet, from 1.
    pub number: usize,
    /// How many other parts' holes it lies in.
    pub depth: usize,
    pub items: Vec<Item<'a>>,
}

pub struct Item<'a> {
    pub shape: Shape,
    pub style: Cow<'a, Style>,
    pub is_mark: bool,
}

pub enum Shape {
    Contour(Contour),
    /// What lies inside an odd number of closed contours.
    Fill(Vec<Contour>),
    Point(Point),
    Text(Lettering),
}

impl<'a> Picture<'a> {
    /// `labels` has an entry for each of the problem's parts.
    pub fn of_sheet(problem: &'a Problem, sheet: &SheetLayout, labels: &[Option<Lettering>]) -> Self {
        let groups = sheet
            .copies
            .iter()
            .map(|copy| Group::of_part(&problem.parts[copy.part], &labels[copy.part], copy.transform()));
        Self {
            page: problem.stock[sheet.stock].bounds(sheet.used_length(problem)),
            groups: groups.collect(),
        }
    }

    /// Everything where it was drawn. The page reaches to the origin, unless that would leave it mostly empty.
    pub fn in_place(parts: &'a [Part], loose: &'a [Detail], labels: &[Option<Lettering>]) -> Self {
        let mut groups: Vec<Group> = parts
            .iter()
            .zip(labels)
            .map(|(part, label)| Group::of_part(part, label, Transform::IDENTITY))
            .collect();
        groups.push(Group::unnamed(Item::of_details(loose, Transform::IDENTITY)));
        let drawn = groups
            .iter()
            .flat_map(|group| &group.items)
            .map(|item| item.shape.bounds())
            .reduce(Bounds::union);
        let drawn = drawn.unwrap_or(Bounds::around([Point::default()]));
        let size = |bounds: Bounds| bounds.width().max(bounds.height());
        let page = Some(drawn.including(Point::default()))
            .filter(|&page| size(page) <= 4.0 * size(drawn))
            .unwrap_or(drawn);
        Self {
            page: if page.width().min(page.height()) < 1e-3 {
                page.grown(1.0)
            } else {
                page
            },
            groups,
        }
    }

    /// A remnant as `--sheet` reads it, where it lies on its stock. `edges` are its rim and then its holes.
    pub fn of_remnant(stock: &Stock, edges: &[Contour]) -> Self {
        let item = |contour: &Contour, layer: &str| Item {
            shape: Shape::Contour(contour.clone()),
            style: Cow::Owned(Style {
                layer: layer.into(),
                colour: None,
                ..Style::default()
            }),
            is_mark: false,
        };
        let mut items: Vec<Item> = edges.iter().map(|edge| item(edge, "REMNANT")).collect();
        if let StockShape::Irregular { zones, .. } = &stock.shape {
            let remains = |zone: &&Zone| {
                edges[0].crossing(&zone.outline).is_some()
                    || edges[0].contains(zone.outline.vertices[0].point)
                    || zone.outline.contains(edges[0].vertices[0].point)
            };
            items.extend(
                zones
                    .iter()
                    .filter(remains)
                    .map(|zone| item(&zone.outline, &format!("quality-{}", zone.quality))),
            );
        }
        Self {
            page: stock.bounds(0.0),
            groups: vec![Group::unnamed(items)],
        }
    }

    /// Adds the rim and defects of the stock, on a layer of their own.
    pub fn add_stock(&mut self, stock: &Stock) {
        let style = Style {
            layer: "SHEET".into(),
            colour: Some(Colour([128; 3])),
            ..Style::default()
        };
        let item = |contour| Item {
            shape: Shape::Contour(contour),
            style: Cow::Owned(style.clone()),
            is_mark: false,
        };
        self.groups
            .push(Group::unnamed(stock.edges(self.page).into_iter().map(item).collect()));
    }

    /// Adds the cuts that free the offcut.
    pub fn add_offcut(&mut self, lines: &[Segment], style: &Style) {
        let item = |line: &Segment| Item {
            shape: Shape::Contour(Contour::polyline([line.start, line.end], false)),
            style: Cow::Owned(style.clone()),
            is_mark: false,
        };
        self.groups.push(Group::unnamed(lines.iter().map(item).collect()));
    }

    /// Puts the copies, of which there is one group each so far, in the plan's order, for machines that follow the
    /// file's. Marks get their own styles, and come before all cuts, or on a roll before those of their part.
    pub fn arrange(&mut self, plan: &SheetPlan, is_roll: bool, styles: &MarkStyles) {
        let (mut firsts, mut cuts) = (Vec::new(), Vec::new());
        let mut order = plan.order_of_copies();
        // What belongs to no part may lie on any of them.
        order.sort_by_key(|&copy| self.groups[copy].name.is_some());
        for copy in order {
            let Group { name, items, .. } = &mut self.groups[copy];
            let (mut marks, edges): (Vec<Item>, Vec<Item>) = items.drain(..).partition(|item| item.is_mark);
            for mark in &mut marks {
                if let Some(style) = styles.of(&mark.style) {
                    mark.style = Cow::Owned(style.clone());
                }
            }
            let depth = std::iter::successors(plan.hosts[copy], |&host| plan.hosts[host]).count();
            let group = |items| Group {
                name: *name,
                number: copy + 1,
                depth,
                items,
            };
            firsts.push(group(marks));
            if is_roll { &mut firsts } else { &mut cuts }.push(group(edges));
        }
        firsts.append(&mut cuts);
        self.groups = firsts;
    }

    pub fn items(&self) -> impl Iterator<Item = &Item<'a>> {
        self.groups.iter().flat_map(|group| &group.items)
    }

    /// Each layer in order of first use, with the colour that most of it has.
    pub fn layers(&self) -> Vec<(&str, Option<Colour>)> {
        let mut order = Vec::new();
        let mut counts: BTreeMap<&str, BTreeMap<Option<Colour>, usize>> = BTreeMap::new();
        for Item { style, .. } in self.items() {
            let colours = counts.entry(&style.layer).or_insert_with(|| {
                order.push(&*style.layer);
                BTreeMap::new()
            });
            *colours.entry(style.colour).or_default() += 1;
        }
        let commonest = |layer: &str| {
            counts[layer]
                .iter()
                .max_by_key(|(_, count)| **count)
                .and_then(|(colour, _)| *colour)
        };
        order.into_iter().map(|layer| (layer, commonest(layer))).collect()
    }
}

impl<'a> Group<'a> {
    fn unnamed(items: Vec<Item<'a>>) -> Self {
        Self {
            name: None,
            number: 0,
            depth: 0,
            items,
        }
    }

    /// With its outline last.
    fn of_part(part: &'a Part, label: &Option<Lettering>, transform: Transform) -> Self {
        let mut items = Vec::new();
        if let Some(label) = label {
            let shape = Shape::Text(label.transformed(transform).upright());
            items.push(Item {
                shape,
                style: Cow::Owned(label_style()),
                is_mark: true,
            });
        }
        items.extend(Item::of_details(&part.details, transform));
        for curve in part.holes.iter().chain([&part.outline]) {
            items.push(Item::of_curve(curve, false, transform));
        }
        Self {
            name: Some(&part.name),
            ..Self::unnamed(items)
        }
    }
}

impl<'a> Item<'a> {
    fn of_curve(curve: &'a Curve, is_mark: bool, transform: Transform) -> Self {
        Self {
            shape: Shape::Contour(curve.contour.transformed(transform)),
            style: Cow::Borrowed(&curve.style),
            is_mark,
        }
    }

    /// The closed marks that share a filled style become one item.
    fn of_details(details: &'a [Detail], transform: Transform) -> Vec<Self> {
        let mut items = Vec::new();
        let mut fills: BTreeMap<&Style, Vec<Contour>> = BTreeMap::new();
        let mark = |shape, style| Self {
            shape,
            style: Cow::Borrowed(style),
            is_mark: true,
        };
        for detail in details {
            match detail {
                Detail::Mark(curve) if curve.style.is_filled && curve.contour.closed => {
                    fills
                        .entry(&curve.style)
                        .or_default()
                        .push(curve.contour.transformed(transform));
                }
                Detail::Mark(curve) => items.push(Self::of_curve(curve, true, transform)),
                Detail::Slit(curve) => items.push(Self::of_curve(curve, false, transform)),
                Detail::Point { position, style } => items.push(mark(Shape::Point(transform.apply(*position)), style)),
                Detail::Text {
                    text,
                    position,
                    height,
                    angle,
                    style,
                } => {
                    let lettering = Lettering::from_left(text, *position, *height, *angle);
                    items.push(mark(Shape::Text(lettering.transformed(transform)), style));
                }
            }
        }
        let filled = fills
            .into_iter()
            .map(|(style, contours)| mark(Shape::Fill(contours), style));
        filled.chain(items).collect()
    }

    /// In micrometres. A cut has none, since some software would cut only the dashes.
    pub fn dashes(&self) -> &[u32] {
        if self.is_mark && matches!(self.shape, Shape::Contour(_)) {
            &self.style.dashes
        } else {
            &[]
        }
    }
}

impl Shape {
    pub fn bounds(&self) -> Bounds {
        match self {
            Self::Contour(contour) => contour.bounds(),
            Self::Fill(contours) => contours.iter().map(Contour::bounds).fold(Bounds::EMPTY, Bounds::union),
            Self::Point(point) => Bounds::around([*point]),
            Self::Text(lettering) => Bounds::around(lettering.corners()),
        }
    }
}
