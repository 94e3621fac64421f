//! Decides what is cut, what is marked and what is left out.
//!
//! `groups` gathers the lines that are drawn alike, and gives each group a first verdict: the user's word, the exporter's,
//! or what its `names` and line type say. `survey` finds where each group lies among the others, `evidence` weighs that,
//! and `decide` gives the last verdict. `questions` raises a doubt for each that is weak.

mod colours;
mod conventions;
mod decide;
mod evidence;
mod figures;
mod groups;
mod listing;
mod names;
mod perforation;
mod questions;
mod selector;
mod survey;
mod vocabulary;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use colours::is_white;
pub use conventions::apply_conventions;
use groups::{BY_EXPORTER, BY_NAME, Group, HIDDEN, Place, Verdict};
pub use groups::{GroupKey, Operation, Standing};
pub use listing::{Layer, LineGroup};
use names::Force;
pub use names::{quality_of, words};
pub use perforation::add_dashes;
pub use selector::{Selector, Shape, name_matches};

use super::notes::Notes;
use super::paint;
use super::raw_drawing::{Appearance, Item, Stroke};
use super::{Context, ImportSettings};
use crate::model::{Curve, Detail, Result, Style};

/// What sorting needs to know of the group that a line came from.
#[derive(Debug)]
pub struct Origin {
    key: GroupKey,
    place: Option<Place>,
    pub standing: Standing,
    pub is_named_cut: bool,
}

impl Origin {
    /// The user's word on the group's lines of one shape.
    pub fn given(&self, shape: Shape, settings: &ImportSettings) -> Option<Operation> {
        selector::given(&settings.operations, &self.key, self.place, Some(shape)).map(|rule| rule.1)
    }
}

/// Whether a name plainly says what is to be done with the lines under it.
pub fn names_an_operation(name: &str) -> bool {
    names::meaning_of(name).is_some_and(|meaning| meaning.force >= Force::Plain)
}

/// Whether a name speaks of engraving, scoring or the like.
pub fn names_a_mark(name: &str) -> bool {
    names::meaning_of(name).is_some_and(|meaning| meaning.operation == Operation::Mark && meaning.force > Force::Hint)
}

/// A drawing's groups, each with its operation.
pub struct Operations {
    groups: Vec<Group>,
    /// For each item.
    group_of: Vec<usize>,
}

impl Operations {
    /// For a drawing of parts.
    pub fn weighed(items: &mut Vec<Item>, context: &mut Context) -> Result<Self> {
        conventions::drop_repeated_hatches(items, &mut context.notes);
        let mut groups = groups::gather(items, context.settings);
        if !groups
            .iter()
            .any(|group| group.has_curves() && (group.is_cut() || group.is_open))
        {
            for group in groups.iter_mut().filter(|group| is_guess(group)) {
                group.is_open = true;
            }
        }
        decide::by_geometry(items, &mut groups, &mut context.fresh())?;
        doubt_covered_loops(&mut groups);
        questions::ask(&groups, items, context.settings, &mut context.notes);
        questions::report(&groups, &mut context.notes);
        Ok(Self::new(groups, items.len()))
    }

    /// For a drawing of stock, where every line that is kept is a rim or a flaw.
    pub fn of_stock(items: &mut Vec<Item>, context: &mut Context) -> Self {
        conventions::drop_repeated_hatches(items, &mut context.notes);
        for item in items.iter_mut() {
            // Stock is drawn in the colours that are not cut, and a flaw is better avoided than lost under a fill.
            item.stated = None;
            if item.appearance.is_set_aside() {
                item.appearance = Appearance::Line;
            }
        }
        let mut groups = groups::gather(items, context.settings);
        let has_lines = groups
            .iter()
            .any(|group| group.has_curves() && group.verdict.operation != Operation::Ignore);
        for group in groups.iter_mut().filter(|group| is_guess(group)) {
            // A layer called "sheet" or "stock" is no border here.
            let is_sheet = group.verdict.reason == BY_NAME && group.key.layers().any(names::names_a_sheet);
            if is_sheet || !has_lines || group.verdict.operation == Operation::Mark {
                group.verdict = Verdict::sure(Operation::Cut, groups::OUTLINES);
            }
        }
        questions::report(&groups, &mut context.notes);
        Self::new(groups, items.len())
    }

    /// For a drawing whose standard gives each layer its operation. Only the user's word overrules that.
    pub fn by_standard(items: &[Item], settings: &ImportSettings, operation_of: fn(&Item) -> Operation) -> Self {
        let mut groups = groups::gather(items, settings);
        for group in &mut groups {
            let is_read = group.is_listed || settings.layers.is_empty();
            group.verdict = match selector::given(&settings.operations, &group.key, None, None) {
                _ if !is_read => Verdict::given(Operation::Ignore),
                Some((_, operation)) => Verdict::given(*operation),
                None => Verdict::sure(operation_of(&items[group.items[0]]), BY_EXPORTER),
            };
        }
        Self::new(groups, items.len())
    }

    fn new(groups: Vec<Group>, item_count: usize) -> Self {
        let mut group_of = vec![0; item_count];
        for (index, group) in groups.iter().enumerate() {
            for &item in &group.items {
                group_of[item] = index;
            }
        }
        Self { groups, group_of }
    }

    pub fn of_item(&self, item: usize) -> Operation {
        self.groups[self.group_of[item]].verdict.operation
    }

    /// Tells whether lines of a style's layer and colour are cut, or there are none left to tell by.
    pub fn cut_styles(&self) -> impl Fn(&Style) -> bool {
        let mut is_cut: BTreeMap<_, bool> = BTreeMap::new();
        for group in &self.groups {
            *is_cut.entry((group.key.layer.clone(), group.key.colour)).or_default() |= group.is_cut();
        }
        move |style| is_cut.get(&(style.layer.clone(), style.colour.unwrap_or(colours::BLACK))) != Some(&false)
    }

    /// Sorts the items into the curves to cut and all else that is kept.
    pub fn apply(&self, items: Vec<Item>, context: &mut Context) -> Result<(Vec<Stroke>, Vec<Detail>)> {
        let origin = |group: &Group| Origin {
            key: group.key.clone(),
            place: group.place,
            standing: group.verdict.standing,
            is_named_cut: group.is_named_cut(),
        };
        let origins: Vec<Arc<Origin>> = self.groups.iter().map(|group| Arc::new(origin(group))).collect();
        let (mut strokes, mut details, mut painted) = (Vec::new(), Vec::new(), Vec::new());
        for (item, &index) in items.into_iter().zip(&self.group_of) {
            let group = &self.groups[index];
            match (group.verdict.operation, item.detail) {
                (Operation::Ignore, _) => {}
                (Operation::Cut, Detail::Slit(mut curve)) => {
                    // What is cut is written as a plain line, so that it reads back as a cut.
                    curve.style.is_filled = false;
                    if !curve.style.dashes.is_empty() {
                        curve.style.dashes = Arc::default();
                    }
                    strokes.push(Stroke {
                        curve,
                        name: item.name,
                        origin: Some(origins[index].clone()),
                        is_doubtful: group.verdict.standing == Standing::Doubtful,
                    });
                }
                (Operation::Perforate, Detail::Slit(curve)) => add_dashes(&curve, &mut details)?,
                (_, Detail::Slit(curve)) if is_painted(&curve, item.appearance) => {
                    painted.push((curve, group.key.is_white_fill()));
                }
                (_, Detail::Slit(curve)) => details.push(Detail::Mark(curve)),
                (_, detail) => details.push(detail),
            }
        }
        details.extend(
            paint::as_seen(painted, &mut context.fresh().work)
                .into_iter()
                .map(Detail::Mark),
        );
        Ok((strokes, details))
    }

    /// Warns of each selector that picked out nothing, and lists the layers and groups.
    pub fn finish(
        self,
        is_unused: impl Fn(usize) -> bool,
        settings: &ImportSettings,
        notes: &mut Notes,
    ) -> (Vec<Layer>, Vec<LineGroup>) {
        listing::check_selectors(&self.groups, settings, notes);
        (
            listing::layers(&self.groups, is_unused),
            listing::line_groups(&self.groups, settings),
        )
    }
}

/// Whether it is a loop that has the paint on its left, as `paint` leaves them.
fn is_painted(curve: &Curve, appearance: Appearance) -> bool {
    curve.style.is_filled && curve.contour.closed && matches!(appearance, Appearance::Filled | Appearance::Lettering)
}

/// Whether a group is kept from being cut by no more than its name or line type.
fn is_guess(group: &Group) -> bool {
    let is_certain = group.meaning.is_some_and(|meaning| meaning.force == Force::Certain);
    group.has_curves()
        && !group.is_cut()
        && group.verdict.standing == Standing::Sure
        && group.verdict.reason != HIDDEN
        && !group.key.appearance.is_set_aside()
        && !(is_certain && group.verdict.operation == Operation::Mark && !group.is_listed)
}

/// A loop that a part's own fill hides may be a hole drawn the wrong way round.
fn doubt_covered_loops(groups: &mut [Group]) {
    for index in 0..groups.len() {
        let (key, verdict) = (&groups[index].key, groups[index].verdict);
        let is_its_shape = |other: &Group| {
            other.is_cut()
                && other.key.appearance.is_fill()
                && other.key.colour == key.colour
                && other.key.has_layer_of(key)
        };
        if key.appearance == Appearance::Covered
            && verdict.standing == Standing::Sure
            && groups.iter().any(is_its_shape)
        {
            groups[index].verdict.standing = Standing::Doubtful;
        }
    }
}
