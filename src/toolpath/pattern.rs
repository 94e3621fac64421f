//! What is done to each copy of a part, worked out once in the part's own coordinates.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use super::lettering::Lettering;
use super::machine::{CornerRelief, Machine, Operations, Role, Tool, Work};
use super::pocket::Pocket;
use super::relief::{self, Relief};
use super::{Kind, Request, font, hatch, kerf, label, label_style};
use crate::geometry::{Contour, Point, Segment, SegmentIndex};
use crate::model::{Decimal, Detail, Part, Style, Warning, WarningKind};

/// A warning names no more parts than this.
const MAX_NAMED: usize = 12;

/// A part's name, and where it has some fault.
type Spots = (String, Vec<Point>);

/// A path for the middle of the tool. Outlines and holes have the material on their left.
pub struct Path {
    pub kind: Kind,
    pub contour: Contour,
    pub operation: usize,
    pub reliefs: Vec<Relief>,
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
    /// Each with its operation.
    pub pockets: Vec<(Pocket, usize)>,
    /// The lines that fill marks, with their operation.
    pub hatches: Vec<(Vec<Segment>, usize)>,
    edges: OnceCell<SegmentIndex>,
}

/// Makes patterns, and gathers their operations and warnings.
pub struct Patterns<'a> {
    request: &'a Request<'a>,
    machine: &'a Machine,
    operations: Operations,
    /// For each fault and its mend, the parts that have it.
    faults: BTreeMap<(String, &'static str), Vec<Spots>>,
    /// The area of the smallest part, which no smaller hole can hold.
    least_area: f64,
}

impl Pattern<'_> {
    fn add_path(&mut self, kind: Kind, contour: Contour, operation: usize) {
        self.paths.push(Path {
            kind,
            contour,
            operation,
            reliefs: Vec::new(),
        });
    }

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
            least_area: request
                .parts
                .iter()
                .map(|part| part.outline.contour.area())
                .fold(f64::INFINITY, f64::min),
        }
    }

    pub fn of_part(&mut self, part: &'a Part) -> Pattern<'a> {
        let mut pattern = Pattern {
            part: Some(part),
            ..Pattern::default()
        };
        for (index, (contour, style)) in oriented(part).enumerate() {
            // Half is a generous allowance for a guest that fits its hole exactly.
            if self.request.is_order_only && index > 0 && contour.area() < 0.5 * self.least_area {
                continue;
            }
            if let Some(operation) = self.operation(Role::Cut, style) {
                self.add_edge(&mut pattern, &contour, operation);
            }
        }
        if self.request.is_order_only {
            return pattern;
        }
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
        for writing in pattern
            .writings
            .iter()
            .filter(|writing| !font::can_write(&writing.lettering.text))
        {
            let fault = "letters beyond the Latin alphabet are written as '?' in G-code and HPGL";
            self.warn(&pattern, writing.lettering.anchor, fault.into(), "use plain letters");
        }
        pattern
    }

    /// An outline or a hole.
    fn add_edge(&mut self, pattern: &mut Pattern, contour: &Contour, operation: usize) {
        let (machine, tolerance) = (self.machine, self.request.tolerance);
        let how = &self.operations.list[operation];
        let is_hole = contour.signed_area() < 0.0;
        let is_blind = is_hole && how.work == Work::Drill && how.is_blind();
        if let Some((centre, radius)) = contour.as_circle()
            && is_hole
            && machine.tool() == Tool::Bit
            && (radius - machine.half_kerf()).abs() <= tolerance
        {
            let kind = if is_blind { Kind::Pocket } else { Kind::Slit };
            return pattern.add_path(kind, Contour::polyline([centre], false), operation);
        }
        if is_blind {
            return self.add_pocket(pattern, &[contour], operation);
        }
        let offset = kerf::offset(contour, machine.half_kerf(), tolerance);
        let (place, narrow) = (contour.bounds().centre(), self.too_narrow());
        if offset.paths.is_empty() {
            self.warn(
                pattern,
                place,
                format!("holes {narrow} will not be cut"),
                "use a finer tool, or drill them",
            );
        } else if offset.leaves_material {
            let fault = format!("slots or sharp inside corners {narrow} will keep some material");
            self.warn(pattern, place, fault, "use a finer tool");
        }
        for contour in offset.paths {
            let mut reliefs = Vec::new();
            if machine.corner_relief != CornerRelief::None {
                reliefs = relief::find(&contour, pattern.edges(), machine.half_kerf(), machine.corner_relief);
            }
            // A bay whose mouth is narrower than the kerf is cut as a hole.
            let kind = if contour.signed_area() > 0.0 {
                Kind::Outline
            } else {
                Kind::Hole
            };
            pattern.paths.push(Path {
                kind,
                contour,
                operation,
                reliefs,
            });
        }
    }

    fn add_pocket(&mut self, pattern: &mut Pattern, contours: &[&Contour], operation: usize) {
        let place = contours[0].bounds().centre();
        let Some(pocket) = Pocket::new(contours, self.machine, self.request.tolerance) else {
            let fault = format!(
                "pockets cannot be cleared with a kerf of {} mm",
                Decimal(self.machine.kerf, 4)
            );
            return self.warn(
                pattern,
                place,
                fault,
                "give the diameter of a bit that suits them as --kerf",
            );
        };
        if pocket.leaves_material {
            let fault = format!("pockets with places {} will keep some material", self.too_narrow());
            self.warn(pattern, place, fault, "use a finer tool");
        }
        pattern.pockets.push((pocket, operation));
    }

    fn too_narrow(&self) -> String {
        format!("too narrow for the kerf of {} mm", Decimal(self.machine.kerf, 4))
    }

    pub fn of_loose(&mut self, details: &[Detail]) -> Pattern<'a> {
        let mut pattern = Pattern::default();
        self.add_details(&mut pattern, details);
        pattern
    }

    fn add_details(&mut self, pattern: &mut Pattern, details: &[Detail]) {
        let mut pockets: BTreeMap<usize, Vec<&Contour>> = BTreeMap::new();
        let mut fills: BTreeMap<(usize, &Style), Vec<&Contour>> = BTreeMap::new();
        for detail in details {
            let (kind, contour, style) = match detail {
                Detail::Slit(curve) => (Kind::Slit, curve.contour.clone(), &curve.style),
                Detail::Mark(curve) => {
                    let Some(operation) = self.operation(Role::Mark, &curve.style) else {
                        continue;
                    };
                    let is_pocket = self.operations.list[operation].work == Work::Pocket;
                    if curve.contour.closed && is_pocket {
                        pockets.entry(operation).or_default().push(&curve.contour);
                        continue;
                    }
                    if curve.contour.closed && curve.style.is_filled && self.machine.hatch() > 0.0 {
                        fills.entry((operation, &curve.style)).or_default().push(&curve.contour);
                    }
                    // An open line on a pocket's layer is a groove.
                    (
                        if is_pocket { Kind::Pocket } else { Kind::Mark },
                        curve.contour.clone(),
                        &curve.style,
                    )
                }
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
                pattern.add_path(kind, contour, operation);
            }
        }
        for (operation, contours) in pockets {
            self.add_pocket(pattern, &contours, operation);
        }
        for ((operation, _), contours) in fills {
            pattern.hatches.push((
                hatch::lines(&contours, self.machine.hatch(), self.request.tolerance),
                operation,
            ));
        }
    }

    /// `None` if the profile leaves the layer out.
    fn operation(&mut self, role: Role, style: &Style) -> Option<usize> {
        Some(self.operations.number(self.machine, role, &style.layer))
            .filter(|&number| self.operations.list[number].passes > 0)
    }

    fn warn(&mut self, pattern: &Pattern, position: Point, fault: String, mend: &'static str) {
        let name = pattern.part.map_or("the drawing", |part| &part.name);
        let parts = self.faults.entry((fault, mend)).or_default();
        match parts.last_mut() {
            Some((last, positions)) if last == name => positions.push(position),
            _ => parts.push((name.to_owned(), vec![position])),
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
