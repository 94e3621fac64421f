//! What a drawing shows, whichever format it is written in.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::geometry::{Bounds, Contour, Point, Transform};
use crate::model::{Colour, Curve, Detail, Part, Problem, SheetLayout, Stock, StockShape, Style, Zone};
use crate::toolpath::{Lettering, label_style};

/// Shapes on a page, in mm with y up.
pub struct Picture<'a> {
    pub page: Bounds,
    pub groups: Vec<Group<'a>>,
}

/// One copy of a part, or, with no name, what belongs to none.
pub struct Group<'a> {
    pub name: Option<&'a str>,
    pub items: Vec<Item<'a>>,
}

pub struct Item<'a> {
    pub shape: Shape,
    pub style: Cow<'a, Style>,
}

pub enum Shape {
    Contour(Contour),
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
        groups.push(Group {
            name: None,
            items: loose
                .iter()
                .map(|detail| Item::of_detail(detail, Transform::IDENTITY))
                .collect(),
        });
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
            groups: vec![Group { name: None, items }],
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
        };
        self.groups.push(Group {
            name: None,
            items: stock.edges(self.page).into_iter().map(item).collect(),
        });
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
    /// In the order of cutting, for machines that follow the file's.
    fn of_part(part: &'a Part, label: &Option<Lettering>, transform: Transform) -> Self {
        let label = label.iter().map(|label| Item {
            shape: Shape::Text(label.transformed(transform).upright()),
            style: Cow::Owned(label_style()),
        });
        let details = part.details.iter().map(|detail| Item::of_detail(detail, transform));
        let curves = part
            .holes
            .iter()
            .chain([&part.outline])
            .map(|curve| Item::of_curve(curve, transform));
        Self {
            name: Some(&part.name),
            items: label.chain(details).chain(curves).collect(),
        }
    }
}

impl<'a> Item<'a> {
    fn of_curve(curve: &'a Curve, transform: Transform) -> Self {
        Self {
            shape: Shape::Contour(curve.contour.transformed(transform)),
            style: Cow::Borrowed(&curve.style),
        }
    }

    fn of_detail(detail: &'a Detail, transform: Transform) -> Self {
        let (shape, style) = match detail {
            Detail::Slit(curve) | Detail::Mark(curve) => return Self::of_curve(curve, transform),
            Detail::Point { position, style } => (Shape::Point(transform.apply(*position)), style),
            Detail::Text {
                text,
                position,
                height,
                angle,
                style,
            } => (
                Shape::Text(Lettering::from_left(text, *position, *height, *angle).transformed(transform)),
                style,
            ),
        };
        Self {
            shape,
            style: Cow::Borrowed(style),
        }
    }
}

impl Shape {
    pub fn bounds(&self) -> Bounds {
        match self {
            Self::Contour(contour) => contour.bounds(),
            Self::Point(point) => Bounds::around([*point]),
            Self::Text(lettering) => Bounds::around(lettering.corners()),
        }
    }
}
