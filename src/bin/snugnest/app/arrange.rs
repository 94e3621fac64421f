//! Moving, turning, pinning and taking off copies by hand. The library's checker decides what is legal.

use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use serde_json::{Value, json};
use snugnest::{Checker, Layout, LayoutSheet, Placement, Violation, ViolationKind};

use super::draft::{Draft, most_copies};
use super::plan::MaterialPlan;
use super::session::{Session, Snapshot};
use super::state;

/// In degrees: two rotations this close are the same.
const SAME_ROTATION: f64 = 1e-3;

const GONE: &str = "the layout has changed meanwhile; try again";

/// A sheet, and an index among its placements.
type Slot = (usize, usize);

/// Where the user wants a copy.
#[derive(Deserialize)]
pub struct Pose {
    material: usize,
    part: usize,
    /// `None` for a copy that is not placed.
    from: Option<Slot>,
    /// The one after the last is a new sheet. `None` is any that has room.
    sheet: Option<usize>,
    /// The point of the part that it turns about, and where that goes on the sheet.
    pivot: [f64; 2],
    at: [f64; 2],
    rotation: f64,
    mirrored: bool,
    /// Degrees to turn on by, and again, until another rotation is reached that the part allows.
    turn: Option<f64>,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Move {
    Place(Pose),
    Pin { material: usize, slot: Slot, pinned: bool },
    TakeOff { material: usize, slot: Slot },
}

/// The violations that a dragged copy would have.
pub fn check(snapshot: &Snapshot, pose: &Pose) -> Result<Value> {
    let (material, draft) = draft_of(snapshot, pose.material)?;
    let sheet = pose.sheet.context(GONE)?;
    let placement = pose.placement(pose.rotation);
    let violations = material
        .checker(&draft.layout)?
        .violations_of(sheet, pose.index_on(sheet), placement)?;
    Ok(json!({"violations": violations.iter().map(state::violation).collect::<Vec<_>>()}))
}

/// Answers with the slot that the copy ends in, if any.
pub fn apply(session: &mut Session, seen: u64, change: &Move) -> Result<Value> {
    ensure!(seen == session.layout_revision, GONE);
    let mut snapshot = session.now().clone();
    let (Move::Place(Pose { material: index, .. })
    | Move::Pin { material: index, .. }
    | Move::TakeOff { material: index, .. }) = *change;
    let (material, draft) = draft_of(session.now(), index)?;
    let mut layout = draft.layout.clone();
    let slot = match *change {
        Move::Place(ref pose) => Some(place(material, draft, pose, &mut layout)?),
        Move::Pin { slot, pinned, .. } => {
            placement_mut(&mut layout, slot)?.pinned = pinned;
            Some(slot)
        }
        Move::TakeOff { slot, .. } => {
            placement_mut(&mut layout, slot)?;
            layout.sheets[slot.0].placements.remove(slot.1);
            None
        }
    };
    // A sheet that has been emptied goes, and those after it move up.
    let sheets_before = |sheet: usize| {
        layout.sheets[..sheet]
            .iter()
            .filter(|other| !other.placements.is_empty())
            .count()
    };
    let slot = slot.map(|(sheet, index)| (sheets_before(sheet), index));
    // None of these moves adds a violation, and checking a large layout whole would make each of them slow.
    let mut changed = if draft.violations.is_empty() {
        Draft::trusted(material, layout)?
    } else {
        Draft::checked(material, layout)?
    };
    changed.reasons = draft.reasons.clone();
    snapshot.drafts[index] = Some(Arc::new(changed));
    session.advance(snapshot);
    Ok(json!({"slot": slot}))
}

fn draft_of(snapshot: &Snapshot, material: usize) -> Result<(&MaterialPlan, &Draft)> {
    let draft = snapshot.drafts.get(material).and_then(Option::as_deref).context(GONE)?;
    Ok((&snapshot.plan.materials[material], draft))
}

fn placement_mut(layout: &mut Layout, (sheet, index): Slot) -> Result<&mut Placement> {
    layout
        .sheets
        .get_mut(sheet)
        .and_then(|sheet| sheet.placements.get_mut(index))
        .context(GONE)
}

/// Puts the copy in the legal place nearest to the pose.
fn place(material: &MaterialPlan, draft: &Draft, pose: &Pose, layout: &mut Layout) -> Result<Slot> {
    let wanted = most_copies(material.job().parts().get(pose.part).context(GONE)?) as usize;
    let mut pinned = false;
    if let Some(slot) = pose.from {
        let present = placement_mut(layout, slot)?;
        ensure!(present.part == pose.part, GONE);
        pinned = present.pinned;
    } else {
        ensure!(
            draft.placed(pose.part) < wanted,
            "every copy of this part is placed already"
        );
    }
    let used = layout.sheets.len();
    let mut sheets: Vec<usize> = match pose.sheet {
        Some(sheet) if sheet < used => vec![sheet],
        Some(_) => Vec::new(),
        None => (0..used).collect(),
    };
    if pose.sheet.is_none_or(|sheet| sheet >= used) {
        add_spare_sheets(material, layout);
        sheets.extend(used..layout.sheets.len());
    }
    ensure!(
        !sheets.is_empty(),
        "every sheet in supply is used; add stock, or raise its count"
    );

    let checker = material.checker(layout)?;
    let placement = pose.placement(allowed_rotation(&checker, sheets[0], pose)?);
    for sheet in sheets {
        let Some(mut legal) = checker.nearest_legal(sheet, pose.index_on(sheet), placement)? else {
            continue;
        };
        legal.pinned = pinned;
        if let Some(index) = pose.index_on(sheet) {
            layout.sheets[sheet].placements[index] = legal;
            return Ok((sheet, index));
        }
        if let Some((earlier, index)) = pose.from {
            layout.sheets[earlier].placements.remove(index);
        }
        layout.sheets[sheet].placements.push(legal);
        return Ok((sheet, layout.sheets[sheet].placements.len() - 1));
    }
    let place = if pose.sheet.is_some() {
        "that sheet"
    } else {
        "any sheet"
    };
    bail!("there is no room on {place} for the part, turned this way")
}

/// An empty sheet of each kind that is still in supply.
fn add_spare_sheets(material: &MaterialPlan, layout: &mut Layout) {
    for (index, stock) in material.job().stock().iter().enumerate() {
        let used = layout.sheets.iter().filter(|sheet| sheet.stock == index).count();
        if stock.count().is_none_or(|count| used < count as usize) {
            layout.sheets.push(LayoutSheet::new(index, Vec::new()));
        }
    }
}

/// The pose's rotation or, with a turn, the next one; in either case the nearest that the part allows.
fn allowed_rotation(checker: &Checker, sheet: usize, pose: &Pose) -> Result<f64> {
    let size_of = |kind: ViolationKind, rotation: f64| -> Result<Option<f64>> {
        let violations = checker.violations_of(sheet, pose.index_on(sheet), pose.placement(rotation))?;
        Ok(violations
            .iter()
            .find(|violation| violation.kind() == kind)
            .map(Violation::size))
    };
    ensure!(
        size_of(ViolationKind::Mirror, pose.rotation)?.is_none(),
        "this part may not be flipped; allow that in its options, or for the whole job"
    );
    let nearest_allowed = |rotation: f64| -> Result<f64> {
        let Some(missed) = size_of(ViolationKind::Rotation, rotation)? else {
            return Ok(rotation);
        };
        let is_ahead = size_of(ViolationKind::Rotation, rotation + missed)?.is_none();
        Ok(if is_ahead { rotation + missed } else { rotation - missed })
    };
    let Some(turn) = pose.turn else {
        return nearest_allowed(pose.rotation);
    };
    ensure!((1.0..=180.0).contains(&turn.abs()), "a turn is from 1 to 180 degrees");
    for steps in 1..=(360.0 / turn.abs()) as u32 {
        let rotation = nearest_allowed(pose.rotation + f64::from(steps) * turn)?;
        let turned = (rotation - pose.rotation).rem_euclid(360.0);
        if turned.min(360.0 - turned) > SAME_ROTATION {
            return Ok(rotation);
        }
    }
    bail!("this part may not be turned; change its rotations first")
}

impl Pose {
    fn index_on(&self, sheet: usize) -> Option<usize> {
        self.from.and_then(|(own, index)| (own == sheet).then_some(index))
    }

    fn placement(&self, rotation: f64) -> Placement {
        let [x, y] = self.pivot;
        let x = if self.mirrored { -x } else { x };
        let (sine, cosine) = rotation.to_radians().sin_cos();
        let mut placement = Placement::new(
            self.part,
            self.at[0] - (x * cosine - y * sine),
            self.at[1] - (x * sine + y * cosine),
        );
        placement.rotation = rotation.rem_euclid(360.0);
        placement.mirrored = self.mirrored;
        placement
    }
}
