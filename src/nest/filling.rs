//! Fillers: parts that are wanted in as many copies as fit.
//!
//! The other parts are nested first, on their own. Each of their sheet patterns is then filled, with them held fixed.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::problem::grid_for;
use super::settings::NestSettings;
use super::status::{Outcome, Status};
use super::{resume, threads};
use crate::geometry::Contour;
use crate::model::{Error, Layout, MAX_COPIES, PlacedCopy, Problem, Result, SheetLayout, StockShape, UnplacedCopies};

/// Of the budget, the most that the other parts get.
const OTHERS_SHARE: f64 = 0.5;

/// The budget, as it is shared out among several searches.
struct Budget<'a> {
    settings: &'a NestSettings,
    started: Instant,
    cancelled: &'a Arc<AtomicBool>,
    report: &'a mut dyn FnMut(Status),
    kept_back: Cell<Duration>,
    spent: f64,
}

pub fn search(
    problem: &Problem,
    start: Option<&Layout>,
    settings: &NestSettings,
    started: Instant,
    cancelled: &Arc<AtomicBool>,
    report: &mut dyn FnMut(Status),
) -> Result<Outcome> {
    let mut budget = Budget {
        settings,
        started,
        cancelled,
        report,
        kept_back: Cell::default(),
        spent: 0.0,
    };
    let has_others = problem.parts.iter().any(|part| part.quantity > 0);
    let mut outcome = if has_others {
        nest_others(problem, start, &mut budget)?
    } else {
        Outcome::of(blank_sheets(problem, start)?)
    };
    let Some(mut layout) = outcome.layouts.first().cloned() else {
        return Ok(outcome);
    };

    let groups = filled_alike(problem, &layout);
    let rooms: Vec<f64> = groups
        .iter()
        .map(|group| group.len() as f64 * free_area(problem, &layout.sheets[group[0]]))
        .collect();
    for (index, group) in groups.iter().enumerate() {
        let copies: usize = layout.sheets.iter().map(|sheet| sheet.copies.len()).sum();
        let most_added = MAX_COPIES.saturating_sub(copies) / group.len();
        let sheet = &layout.sheets[group[0]];
        let (own_problem, own_start) = on_its_own(problem, sheet, most_added);
        let with_fillers = |filled: Layout| refilled(problem, &layout, group, filled);
        let until = budget.spent + (1.0 - budget.spent) * rooms[index] / rooms[index..].iter().sum::<f64>();
        let filled = budget.search(&own_problem, Some(&own_start), until, &|filled| {
            without_blanks(with_fillers(filled))
        })?;
        if let Some(best) = filled.layouts.into_iter().next() {
            layout = with_fillers(best);
        }
    }
    layout = without_blanks(layout);
    if layout.sheets.is_empty() && !has_others {
        layout.unplaced = unplaced_fillers(problem);
    }
    outcome.layouts.retain(|_| has_others);
    outcome.layouts.insert(0, layout);
    Ok(outcome)
}

impl Budget<'_> {
    /// A search that ends when `until` of the budget is spent. `shown` makes its layouts those of the whole job.
    fn search(
        &mut self,
        problem: &Problem,
        start: Option<&Layout>,
        until: f64,
        shown: &dyn Fn(Layout) -> Layout,
    ) -> Result<Outcome> {
        let (spent, share) = (self.spent, until - self.spent);
        let whole = Duration::from_secs_f64(self.settings.seconds()).saturating_sub(self.kept_back.get());
        let left = whole.saturating_sub(self.started.elapsed()).as_secs_f64();
        let mut settings = self.settings.clone();
        match &mut settings.iterations {
            Some(count) => {
                *count = (*count as f64 * share) as u64;
                settings.seconds = settings.seconds.map(|_| left);
            }
            // Time that an earlier search did not need goes to the later ones.
            None => settings.seconds = Some(left * (share / (1.0 - spent)).min(1.0)),
        }
        let mut report = |status: Status| {
            (self.report)(Status {
                progress: spent + share * status.progress,
                best: &|| (status.best)().map(shown),
                keep_back: &|time| {
                    self.kept_back.set(time);
                    (status.keep_back)(time);
                },
            });
        };
        let outcome = threads::search(problem, start, &settings, Instant::now(), self.cancelled, &mut report);
        self.spent = until;
        outcome
    }
}

/// A start keeps its sheets and its fillers, unless the other parts gain more than a shorter use of the last sheet.
fn nest_others(problem: &Problem, start: Option<&Layout>, budget: &mut Budget) -> Result<Outcome> {
    let mut others = problem.clone();
    let mut bare = start.cloned();
    for sheet in bare.iter_mut().flat_map(|start| &mut start.sheets) {
        sheet
            .copies
            .retain(|copy| copy.pinned || !problem.parts[copy.part].fills);
        for copy in sheet.copies.iter().filter(|copy| problem.parts[copy.part].fills) {
            others.parts[copy.part].quantity += 1;
        }
    }
    let bare = bare.map(without_blanks);
    let mut outcome = budget.search(&others, bare.as_ref(), OTHERS_SHARE, &|layout| layout)?;
    if let (Some(start), Some(best)) = (start, outcome.layouts.first()) {
        let has_gained = if problem.stock[0].is_roll() {
            resume::is_better(problem, best, start)
        } else {
            resume::rank(problem, best) < resume::rank(problem, start)
        };
        if !has_gained {
            outcome.layouts = vec![start.clone()];
        }
    }
    Ok(outcome)
}

/// Where fillers are all there is: every sheet of a limited supply, and one of an unlimited one.
fn blank_sheets(problem: &Problem, start: Option<&Layout>) -> Result<Layout> {
    let mut layout = start.cloned().unwrap_or_default();
    layout.pitch = grid_for(problem).pitch;
    for (index, stock) in problem.stock.iter().enumerate() {
        let used = layout.sheets.iter().filter(|sheet| sheet.stock == index).count();
        if stock.is_roll() && used == 0 {
            return Err(Error::setting(
                "a roll has no end, so it cannot be filled; give a quantity for some part, or the length as --sheet LENGTHxWIDTH",
            ));
        }
        let supply = (stock.count.unwrap_or(1) as usize).min(MAX_COPIES);
        let blank = SheetLayout {
            stock: index,
            copies: Vec::new(),
        };
        layout
            .sheets
            .extend(std::iter::repeat_n(blank, supply.saturating_sub(used)));
    }
    Ok(layout)
}

/// The sheets of each pattern. One with a pinned filler is a group of its own, since the pin holds on no other.
fn filled_alike(problem: &Problem, layout: &Layout) -> Vec<Vec<usize>> {
    let mut groups: BTreeMap<(usize, Option<usize>), Vec<usize>> = BTreeMap::new();
    for (index, (sheet, pattern)) in layout.sheets.iter().zip(layout.patterns()).enumerate() {
        let has_pin = sheet
            .copies
            .iter()
            .any(|copy| copy.pinned && problem.parts[copy.part].fills);
        groups
            .entry((pattern, has_pin.then_some(index)))
            .or_default()
            .push(index);
    }
    groups.into_values().collect()
}

fn without_blanks(mut layout: Layout) -> Layout {
    layout.sheets.retain(|sheet| !sheet.copies.is_empty());
    layout
}

/// In mm², and never zero.
fn free_area(problem: &Problem, sheet: &SheetLayout) -> f64 {
    let covered: f64 = sheet.copies.iter().map(|copy| problem.parts[copy.part].area()).sum();
    (problem.stock[sheet.stock].area(sheet.used_length(problem)) - covered).max(f64::EPSILON)
}

/// The problem of filling one sheet, and that sheet as its start, with all but the fillers pinned.
fn on_its_own(problem: &Problem, sheet: &SheetLayout, most_added: usize) -> (Problem, Layout) {
    let mut stock = problem.stock[sheet.stock].clone();
    stock.count = Some(1);
    if stock.is_roll() {
        let page = stock.bounds(sheet.used_length(problem));
        let is_on_page = |contour: &Contour| contour.bounds().min.x < page.max.x;
        let defects: Vec<Contour> = stock
            .defects()
            .iter()
            .filter(|defect| is_on_page(defect))
            .cloned()
            .collect();
        let zones: Vec<_> = stock
            .quality_zones()
            .iter()
            .filter(|zone| is_on_page(&zone.outline))
            .cloned()
            .collect();
        stock.shape = if defects.is_empty() && zones.is_empty() {
            StockShape::Rectangle {
                width: page.width(),
                height: page.height(),
            }
        } else {
            StockShape::Irregular {
                rim: Contour::polyline(page.corners(), true),
                defects,
                zones,
            }
        };
    }
    let mut own = Problem {
        stock: vec![stock],
        ..problem.clone()
    };
    let held = |copy: &PlacedCopy| PlacedCopy {
        pinned: copy.pinned || !problem.parts[copy.part].fills,
        ..*copy
    };
    let mut start = Layout {
        sheets: vec![SheetLayout {
            stock: 0,
            copies: sheet.copies.iter().map(held).collect(),
        }],
        unplaced: Vec::new(),
        pitch: grid_for(problem).pitch,
    };
    let (placed, room) = (start.placed_counts(problem), free_area(problem, sheet));
    let most_of_each = most_added / problem.parts.iter().filter(|part| part.fills).count();
    for (index, part) in own.parts.iter_mut().enumerate() {
        let count = if part.fills {
            most_of_each.min((room / part.area()).ceil() as usize) as u32
        } else {
            0
        };
        part.quantity = placed[index] + count;
        if count > 0 {
            start.unplaced.push(UnplacedCopies {
                part: index,
                count,
                reason: String::new(),
            });
        }
    }
    (own, without_blanks(start))
}

/// The layout with the loose fillers on these sheets changed for those of `filled`.
fn refilled(problem: &Problem, layout: &Layout, sheets: &[usize], filled: Layout) -> Layout {
    let is_loose_filler = |copy: &PlacedCopy| problem.parts[copy.part].fills && !copy.pinned;
    let fillers: Vec<PlacedCopy> = filled
        .sheets
        .into_iter()
        .flat_map(|sheet| sheet.copies)
        .filter(is_loose_filler)
        .collect();
    let mut layout = layout.clone();
    for &sheet in sheets {
        let copies = &mut layout.sheets[sheet].copies;
        copies.retain(|copy| !is_loose_filler(copy));
        copies.extend(&fillers);
    }
    layout
}

fn unplaced_fillers(problem: &Problem) -> Vec<UnplacedCopies> {
    let fillers = problem.parts.iter().enumerate().filter(|(_, part)| part.fills);
    let unplaced = fillers.map(|(index, part)| {
        let (width, height) = part.size();
        let reason =
            format!("not one copy of {width:.1} x {height:.1} mm found room; use larger stock or check the unit");
        UnplacedCopies {
            part: index,
            count: 1,
            reason,
        }
    });
    unplaced.collect()
}
