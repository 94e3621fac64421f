//! Makes a violation of a fault: its kind, place and size, and a sentence about it.

use geo::{Area, BooleanOps, InteriorPoint, MultiPolygon};

use super::solid::{Placed, Solid};
use super::{Fault, Trial, Verifier};
use crate::geometry::{Point, Transform};
use crate::model::{Decimal, Layout, Violation, ViolationKind};

/// Less overlap than this, in mm², is the rounding of parts that only touch.
const TOUCHING_AREA: f64 = 1e-6;

/// What is known of a fault of one copy, before it is put into words.
struct Finding {
    kind: ViolationKind,
    place: Point,
    size: f64,
    /// Follows the name of the part.
    phrase: String,
}

impl Verifier {
    pub(super) fn count_violations(&self, layout: &Layout) -> Vec<Violation> {
        let violation = |kind, parts, excess: usize, message| Violation {
            kind,
            sheet: None,
            placements: Vec::new(),
            parts,
            place: None,
            size: excess as f64,
            message,
        };
        let mut violations = Vec::new();
        for (index, placed) in layout.placed_counts(&self.problem).into_iter().enumerate() {
            let (name, wanted) = (&self.problem.parts[index].name, self.problem.parts[index].quantity);
            if placed > wanted && !self.problem.parts[index].fills {
                let message = format!("too many copies of {name}: {placed} are placed, and the job has {wanted}");
                violations.push(violation(
                    ViolationKind::TooManyCopies,
                    vec![index],
                    (placed - wanted) as usize,
                    message,
                ));
            }
        }
        for (index, stock) in self.problem.stock.iter().enumerate() {
            let used = layout
                .sheets
                .iter()
                .filter(|sheet| sheet.stock == index && !sheet.copies.is_empty())
                .count();
            let supply = stock.count.map_or(usize::MAX, |count| count as usize);
            if used > supply {
                let message = format!(
                    "too many sheets of {}: {used} are used, and the supply is {supply}",
                    stock.name
                );
                violations.push(violation(
                    ViolationKind::TooManySheets,
                    Vec::new(),
                    used - supply,
                    message,
                ));
            }
        }
        violations
    }

    pub(super) fn measured(&self, trial: Trial, fault: Fault) -> Violation {
        let copies = &trial.layout.sheets[trial.sheet].copies;
        let mut at_fault = vec![(trial.number, trial.copy.part)];
        if let Fault::Neighbour(other) = fault {
            at_fault.push((other, copies[other].part));
        }
        at_fault.sort_unstable();
        let named =
            |&(number, part): &(usize, usize)| format!("{} (placement {})", self.problem.parts[part].name, number + 1);
        let names = at_fault.iter().map(named).collect::<Vec<_>>().join(" and ");
        let Finding {
            kind,
            place,
            size,
            phrase,
        } = self.finding(trial, fault);
        let (x, y) = (Decimal(place.x, 2), Decimal(place.y, 2));
        let (placements, parts) = at_fault.into_iter().unzip();
        let message = format!("sheet {}: {names} {phrase}, at ({x}, {y})", trial.sheet + 1);
        Violation {
            kind,
            sheet: Some(trial.sheet),
            placements,
            parts,
            place: Some(place),
            size,
            message,
        }
    }

    fn finding(&self, trial: Trial, fault: Fault) -> Finding {
        let sheet = &trial.layout.sheets[trial.sheet];
        let placed = self.placed(&trial.copy);
        let of_whole = |kind, size, phrase| Finding {
            kind,
            place: placed.bounds.centre(),
            size,
            phrase,
        };
        match fault {
            Fault::Mirror => of_whole(
                ViolationKind::Mirror,
                1.0,
                "is mirrored, which it does not allow".to_owned(),
            ),
            Fault::Rotation => {
                let allowed = self.problem.rotations_of(&self.problem.parts[trial.copy.part]);
                let excess = allowed.excess(self.direction(&trial.copy));
                of_whole(
                    ViolationKind::Rotation,
                    excess,
                    format!(
                        "is turned {} degrees from the nearest rotation that it allows",
                        shown(excess)
                    ),
                )
            }
            Fault::Rim => {
                // A roll is cut off well beyond the part.
                let stock = &self.problem.stock[sheet.stock];
                let page = stock.bounds(placed.bounds.max.x.max(0.0) + 2.0 * self.problem.margin + 1.0);
                let rim = Solid::new(&stock.edges(page)[0], Vec::new());
                let rim = Placed::new(&rim, Transform::IDENTITY);
                let outside = placed.polygon().difference(&rim.polygon());
                self.against_stock(&placed, &rim, &outside, ViolationKind::OffStock, "the stock's edge")
            }
            Fault::Flaw(index) => {
                let flaw = &self.flaws[sheet.stock].list[index];
                let covered = placed.polygon().intersection(&flaw.placed().polygon());
                let (kind, what) = match flaw.quality {
                    Some(quality) => (ViolationKind::Zone, format!("a zone of quality {quality}")),
                    None => (ViolationKind::Defect, "a defect".to_owned()),
                };
                self.against_stock(&placed, &flaw.placed(), &covered, kind, &what)
            }
            Fault::Neighbour(other) => {
                let neighbour = self.placed(&sheet.copies[other]);
                let overlap = placed.polygon().intersection(&neighbour.polygon());
                let spacing = self.problem.spacing;
                match encroachment(&placed, &neighbour, &overlap, spacing) {
                    Encroachment::Area(place, size) => Finding {
                        kind: ViolationKind::Overlap,
                        place,
                        size,
                        phrase: format!("overlap by {} mm²", shown(size)),
                    },
                    Encroachment::Gap(place, gap) => Finding {
                        kind: ViolationKind::Spacing,
                        place,
                        size: spacing - gap,
                        phrase: format!(
                            "are {} mm apart, under the spacing of {} mm",
                            shown(gap),
                            shown(spacing)
                        ),
                    },
                }
            }
        }
    }

    /// `forbidden` is what lies of the part where it may not, and `kind` is the violation if there is any such.
    fn against_stock(
        &self,
        part: &Placed,
        other: &Placed,
        forbidden: &MultiPolygon,
        kind: ViolationKind,
        what: &str,
    ) -> Finding {
        let margin = self.problem.margin;
        match encroachment(part, other, forbidden, margin) {
            Encroachment::Area(place, size) => Finding {
                kind,
                place,
                size,
                phrase: format!("reaches over {what} by {} mm²", shown(size)),
            },
            Encroachment::Gap(place, gap) => Finding {
                kind: ViolationKind::Margin,
                place,
                size: margin - gap,
                phrase: format!(
                    "is {} mm from {what}, under the margin of {} mm",
                    shown(gap),
                    shown(margin)
                ),
            },
        }
    }
}

enum Encroachment {
    /// A point within it, and its size in mm².
    Area(Point, f64),
    /// Where it is narrowest, and its width in mm.
    Gap(Point, f64),
}

/// How a part that misses the `wanted` gap from something does so.
fn encroachment(part: &Placed, other: &Placed, forbidden: &MultiPolygon, wanted: f64) -> Encroachment {
    let area = forbidden.unsigned_area();
    let largest = forbidden
        .iter()
        .max_by(|one, next| one.unsigned_area().total_cmp(&next.unsigned_area()));
    let within = largest
        .and_then(InteriorPoint::interior_point)
        .map(|point| Point::new(point.x(), point.y()));
    if let Some(place) = within
        && area > TOUCHING_AREA
    {
        return Encroachment::Area(place, area);
    }
    let (place, gap) = part.narrowest_gap(other, wanted).unwrap_or((part.bounds.centre(), 0.0));
    if wanted > 0.0 {
        Encroachment::Gap(place, gap)
    } else {
        Encroachment::Area(place, area)
    }
}

fn shown(value: f64) -> Decimal {
    Decimal(value, 4)
}
