//! What is done to each copy of a part, worked out once in the part's own coordinates.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use super::lettering::Lettering;
use super::machine::{Machine, Operations, Role};
use super::{Kind, Request, font, kerf, label, label_style};
use crate::geometry::{Contour, Point, SegmentIndex};
use crate::model::{Detail, Part, Style, Warning, WarningKind};

/// A warning names no more parts than this.
const MAX_NAMED: usize = 12;

/// A part's name, and where it has some fault.
type Spots = (String, Vec<Point>);

/// A path for the middle of the tool. Outlines and holes have the material on their left.
pub struct Path {
    pub kind: Kind,
    pub contour: Contour,
    pub operation: usize,
}

/// Text, whose strokes depend on whether the copy is mirrored.
pub struct Writing {
    pub lettering: Lettering,
    pub operation: usize,
    pub is_label: bool,
}

#[derive(Default)]
pub struct Pattern<'a> {
    /// `None` for what belongs to no part.
    pub part: Option<&'a Part>,
    pub paths: Vec<Path>,
    pub writings: Vec<Writing>,
    edges: OnceCell<SegmentIndex>,
}

/// Makes patterns, and gathers their operations and warnings.
pub struct Patterns<'a> {
    request: &'a Request<'a>,
    machine: &'a Machine,
    operations: Operations,
    /// For each fault and its mend, the parts that have it.
    faults: BTreeMap<(String, &'static str), Vec<Spots>>,
}

impl Pattern<'_> {
    /// The part's true edges, which surround its material.
    pub fn edges(&self) -> &SegmentIndex {
        self.edges.get_or_init(|| {
            let contours: Vec<Contour> = self
                .part
                .into_iter()
                .flat_map(oriented)
                .map(|(contour, _)| contour)
                .collect();
            SegmentIndex::new(contours.iter().flat_map(Contour::segments))
        })
    }
}

/// The outline and then the holes, with the material on their left.
fn oriented(part: &Part) -> impl Iterator<Item = (Contour, &Style)> {
    let holes = part
        .holes
        .iter()
        .map(|hole| (hole.contour.oriented(false), &hole.style));
    [(part.outline.contour.oriented(true), &part.outline.style)]
        .into_iter()
        .chain(holes)
}

impl<'a> Patterns<'a> {
    pub fn new(request: &'a Request<'a>) -> Self {
        Self {
            request,
            machine: request.machine,
            operations: Operations::default(),
            faults: BTreeMap::new(),
        }
    }

    pub fn of_part(&mut self, part: &'a Part) -> Pattern<'a> {
        let mut pattern = Pattern {
            part: Some(part),
            ..Pattern::default()
        };
        let (mut lost, mut narrow) = (Vec::new(), Vec::new());
        for (contour, style) in oriented(part) {
            let Some(operation) = self.operation(Role::Cut, style) else {
                continue;
            };
            let offset = kerf::offset(&contour, self.machine.half_kerf(), self.request.tolerance);
            if offset.leaves_material {
                (if offset.paths.is_empty() {
                    &mut lost
                } else {
                    &mut narrow
                })
                .push(contour.bounds().centre());
            }
            // A bay whose mouth is narrower than the kerf is cut as a hole.
            let kind = |path: &Contour| {
                if path.signed_area() > 0.0 {
                    Kind::Outline
                } else {
                    Kind::Hole
                }
            };
            pattern.paths.extend(offset.paths.into_iter().map(|contour| Path {
                kind: kind(&contour),
                contour,
                operation,
            }));
        }
        let kerf = (self.machine.kerf * 1e4).round() / 1e4;
        let narrower = format!("too narrow for the kerf of {kerf} mm");
        self.warn(
            part,
            lost,
            format!("holes {narrower} will not be cut"),
            "use a finer tool, or drill them",
        );
        let fault = format!("slots or sharp inside corners {narrower} will keep some material");
        self.warn(part, narrow, fault, "use a finer tool");

        self.add_details(&mut pattern, &part.details);
        if let Some(height) = self.request.label_height
            && let Some(operation) = self.operation(Role::Mark, &label_style())
            && let Some(lettering) = label(part, &part.name, height)
        {
            pattern.writings.push(Writing {
                lettering,
                operation,
                is_label: true,
            });
        }
        let unwritable = pattern
            .writings
            .iter()
            .filter(|writing| !font::can_write(&writing.lettering.text));
        let positions = unwritable.map(|writing| writing.lettering.anchor).collect();
        let fault = "letters beyond the Latin alphabet are written as '?' in G-code and HPGL";
        self.warn(part, positions, fault.into(), "use plain letters");
        pattern
    }

    pub fn of_loose(&mut self, details: &[Detail]) -> Pattern<'a> {
        let mut pattern = Pattern::default();
        self.add_details(&mut pattern, details);
        pattern
    }

    fn add_details(&mut self, pattern: &mut Pattern, details: &[Detail]) {
        for detail in details {
            let (kind, contour, style) = match detail {
                Detail::Slit(curve) => (Kind::Slit, curve.contour.clone(), &curve.style),
                Detail::Mark(curve) => (Kind::Mark, curve.contour.clone(), &curve.style),
                Detail::Point { position, style } => (Kind::Mark, Contour::polyline([*position], false), style),
                Detail::Text {
                    text,
                    position,
                    height,
                    angle,
                    style,
                } => {
                    let Some(operation) = self.operation(Role::Mark, style) else {
                        continue;
                    };
                    let lettering = Lettering::from_left(text, *position, *height, *angle);
                    pattern.writings.push(Writing {
                        lettering,
                        operation,
                        is_label: false,
                    });
                    continue;
                }
            };
            let role = if kind == Kind::Slit { Role::Cut } else { Role::Mark };
            if let Some(operation) = self.operation(role, style).filter(|_| !contour.vertices.is_empty()) {
                pattern.paths.push(Path {
                    kind,
                    contour,
                    operation,
                });
            }
        }
    }

    /// `None` if the profile leaves the layer out.
    fn operation(&mut self, role: Role, style: &Style) -> Option<usize> {
        Some(self.operations.number(self.machine, role, &style.layer))
            .filter(|&number| self.operations.list[number].passes > 0)
    }

    fn warn(&mut self, part: &Part, positions: Vec<Point>, fault: String, mend: &'static str) {
        if !positions.is_empty() {
            self.faults
                .entry((fault, mend))
                .or_default()
                .push((part.name.clone(), positions));
        }
    }

    /// One warning for each kind of fault, however many parts have it.
    pub fn finish(self) -> (Operations, Vec<Warning>) {
        let warning = |((fault, mend), parts): ((String, &str), Vec<Spots>)| {
            let named = parts
                .iter()
                .take(MAX_NAMED)
                .map(|(name, positions)| format!("{} in {name}", positions.len()));
            let more = (parts.len() > MAX_NAMED).then(|| format!("and some in {} more", parts.len() - MAX_NAMED));
            let named: Vec<String> = named.chain(more).collect();
            let positions = parts.into_iter().flat_map(|(_, positions)| positions).collect();
            Warning::new(WarningKind::Cutting, format!("{fault}: {}; {mend}", named.join(", "))).at(positions)
        };
        (self.operations, self.faults.into_iter().map(warning).collect())
    }
}
