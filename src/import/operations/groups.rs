//! Lines that are drawn alike, and what can be said of them before their geometry is looked at.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::colours::{self, BLACK};
use super::names::{Force, Meaning, meaning_of};
use super::selector::given;
use crate::import::ImportSettings;
use crate::import::raw_drawing::{Appearance, Item, style_of};
use crate::model::Colour;

/// What is done with a line.
///
/// ```
/// use snugnest::{Drawing, Operation};
///
/// let drawing = Drawing::open("samples/kit.dxf".as_ref(), &Default::default())?;
/// let engraved = drawing.groups().iter().find(|group| group.layer() == "engrave").unwrap();
/// assert_eq!((engraved.operation(), engraved.operation().name()), (Operation::Mark, "mark"));
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// Cut through.
    Cut,
    /// Engraved, scored or drawn.
    Mark,
    /// Left out.
    Ignore,
    /// Cut through in dashes.
    Perforate,
}

impl Operation {
    /// The name of the setting and flag that asks for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cut => "cut",
            Self::Mark => "mark",
            Self::Ignore => "ignore",
            Self::Perforate => "perforate",
        }
    }

    /// Ends a sentence that starts with "they are".
    pub(crate) fn outcome(self) -> &'static str {
        match self {
            Self::Cut => "cut through",
            Self::Mark => "marked",
            Self::Ignore => "left out",
            Self::Perforate => "perforated",
        }
    }

    /// The arguments that give it to what `selectors` pick out.
    pub(crate) fn arguments(self, selectors: &[String]) -> Vec<String> {
        let mut arguments = Vec::new();
        for selector in selectors {
            arguments.push(format!("--{}", self.name()));
            arguments.push(selector.clone());
        }
        arguments
    }
}

/// Where a line lies among the other groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    /// On a part that another group outlines.
    Inside,
    /// On no such part.
    Outside,
    /// White, on a filled shape that lies on a part.
    OnArtwork,
}

impl Place {
    pub const ALL: [Self; 3] = [Self::Inside, Self::Outside, Self::OnArtwork];

    pub fn name(self) -> &'static str {
        match self {
            Self::Inside => "inside",
            Self::Outside => "outside",
            Self::OnArtwork => "artwork",
        }
    }
}

/// How something is drawn.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct GroupKey {
    /// The outermost first.
    pub parents: Arc<[Arc<str>]>,
    pub layer: Arc<str>,
    pub colour: Colour,
    pub appearance: Appearance,
    /// Of a shape that has both a line and a fill.
    pub fill: Option<Colour>,
    pub is_hidden: bool,
    pub stated: Option<Operation>,
    pub doubt: Option<&'static str>,
}

impl GroupKey {
    fn of(item: &Item) -> Self {
        let style = style_of(&item.detail);
        Self {
            parents: item.parents.clone(),
            layer: style.layer.clone(),
            colour: style.colour.unwrap_or(BLACK),
            appearance: item.appearance,
            fill: item.fill,
            is_hidden: item.hidden,
            stated: item.stated,
            doubt: item.doubt,
        }
    }

    /// Its own layer, and then each parent.
    pub fn layers(&self) -> impl Iterator<Item = &str> {
        [&self.layer]
            .into_iter()
            .chain(self.parents.iter().rev())
            .map(|layer| &**layer)
    }

    /// As in `Engrave/Logo`.
    pub fn path(&self) -> String {
        let mut layers: Vec<&str> = self.layers().collect();
        layers.reverse();
        layers.join("/")
    }

    pub fn has_layer_of(&self, other: &Self) -> bool {
        self.layer == other.layer && self.parents == other.parents
    }

    pub fn is_white_fill(&self) -> bool {
        self.appearance == Appearance::Filled && colours::is_white(self.colour)
    }

    /// The nearest layer that says more than a hint decides.
    fn meaning(&self) -> Option<Meaning> {
        let meanings: Vec<Meaning> = self.layers().filter_map(meaning_of).collect();
        let firm = meanings.iter().find(|meaning| meaning.force > Force::Hint);
        firm.or(meanings.first()).copied()
    }
}

/// What an operation rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// The user's or the exporter's word.
    Given,
    /// Enough evidence.
    Sure,
    Doubtful,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Verdict {
    pub operation: Operation,
    pub standing: Standing,
    /// Reads well in brackets after the lines.
    pub reason: &'static str,
}

impl Verdict {
    pub const fn given(operation: Operation) -> Self {
        Self {
            operation,
            standing: Standing::Given,
            reason: AS_ASKED,
        }
    }

    pub const fn sure(operation: Operation, reason: &'static str) -> Self {
        Self {
            operation,
            standing: Standing::Sure,
            reason,
        }
    }

    pub const fn doubtful(operation: Operation, reason: &'static str) -> Self {
        Self {
            operation,
            standing: Standing::Doubtful,
            reason,
        }
    }
}

pub const AS_ASKED: &str = "as asked";
pub const BY_NAME: &str = "by its name";
pub const BY_EXPORTER: &str = "by the exporter's convention";
pub const HIDDEN: &str = "hidden";
pub const OUTLINES: &str = "outlines and their holes";

pub struct Group {
    pub key: GroupKey,
    /// Set if the lines drawn this way are parted by where they lie.
    pub place: Option<Place>,
    /// Indices into the drawing's items.
    pub items: Vec<usize>,
    pub meaning: Option<Meaning>,
    pub verdict: Verdict,
    /// Whether geometry may still change the verdict.
    pub is_open: bool,
    /// The user asked for its layer by name.
    pub is_listed: bool,
    /// The groups that outline the parts on which it lies.
    pub hosts: Vec<usize>,
    /// Its loops could be the parts, and their hosts a sheet or a border.
    pub may_be_framed: bool,
    /// Some of its lines would cut a part in two.
    pub divides: bool,
}

impl Group {
    pub fn is_cut(&self) -> bool {
        self.verdict.operation == Operation::Cut
    }

    pub fn has_curves(&self) -> bool {
        !matches!(self.key.appearance, Appearance::Text | Appearance::Point)
    }

    /// Whether its name asks for a cut in so many words.
    pub fn is_named_cut(&self) -> bool {
        self.meaning
            .is_some_and(|meaning| meaning.operation == Operation::Cut && meaning.force > Force::Hint)
    }

    /// Gives the first verdict, from all but geometry.
    fn new(key: GroupKey, items: Vec<usize>, settings: &ImportSettings) -> Self {
        let is_listed = settings.layers.iter().any(|layer| layer.names_any_layer_of(&key));
        // Nobody asks for a layer in order to have it left out.
        let meaning = key
            .meaning()
            .filter(|meaning| !is_listed || meaning.operation != Operation::Ignore);
        let mut group = Self {
            key,
            place: None,
            items,
            meaning,
            verdict: Verdict::sure(Operation::Cut, OUTLINES),
            is_open: false,
            is_listed,
            hosts: Vec::new(),
            may_be_framed: false,
            divides: false,
        };
        (group.verdict, group.is_open) = group.first_verdict(settings);
        if !group.has_curves() {
            group.is_open = false;
            if group.verdict.operation != Operation::Ignore {
                group.verdict.operation = Operation::Mark;
            }
            if group.verdict.reason == OUTLINES {
                group.verdict.reason = "text and points are never cut";
            }
        }
        group
    }

    /// The verdict, and whether geometry may change it.
    fn first_verdict(&self, settings: &ImportSettings) -> (Verdict, bool) {
        let key = &self.key;
        let rule = given(&settings.operations, key, None, None);
        let is_wanted = self.is_listed || rule.is_some_and(|rule| rule.0.names_any_layer_of(key));
        if !self.is_listed && !settings.layers.is_empty() {
            return (Verdict::given(Operation::Ignore), false);
        }
        if key.is_hidden && !is_wanted {
            return (Verdict::sure(Operation::Ignore, HIDDEN), false);
        }
        // What cannot be seen or is no part of the work is taken only when asked for by its kind.
        let is_aside = key.appearance.is_set_aside();
        let has_rule_by_place = settings
            .operations
            .iter()
            .any(|rule| rule.0.has_place() && rule.0.concerns(key));
        if let Some((selector, operation)) = rule
            && (!is_aside || *operation == Operation::Ignore || selector.text().contains("kind="))
        {
            return (Verdict::given(*operation), has_rule_by_place);
        }
        match key.appearance {
            Appearance::Covered => {
                return (
                    Verdict::sure(Operation::Ignore, "covered by its own shape's fill"),
                    false,
                );
            }
            Appearance::ScaleBar => return (Verdict::sure(Operation::Ignore, "a scale bar"), false),
            _ => {}
        }
        if let (Some(operation), Some(reason)) = (key.stated, key.doubt) {
            return (Verdict::doubtful(operation, reason), has_rule_by_place);
        }
        if let Some(operation) = key.stated {
            let verdict = Verdict {
                operation,
                standing: Standing::Given,
                reason: BY_EXPORTER,
            };
            return (verdict, has_rule_by_place);
        }

        if let Some(Meaning { operation, force }) = self.meaning
            && operation != Operation::Cut
            && force > Force::Hint
        {
            let may_hide_a_part = force == Force::Likely || (force == Force::Plain && operation == Operation::Mark);
            return (Verdict::sure(operation, BY_NAME), may_hide_a_part || has_rule_by_place);
        }
        match key.appearance {
            Appearance::Guide => {
                let verdict = Verdict::sure(Operation::Ignore, "centre or hidden line");
                (verdict, self.is_named_cut() || has_rule_by_place)
            }
            Appearance::Dashed => (Verdict::sure(Operation::Mark, "dashed line"), true),
            Appearance::Arrowhead => (Verdict::sure(Operation::Mark, "solid or arrowhead"), has_rule_by_place),
            _ if self.is_named_cut() => (Verdict::sure(Operation::Cut, BY_NAME), true),
            _ => (Verdict::sure(Operation::Cut, OUTLINES), true),
        }
    }
}

/// Gathers the items into groups, each with its first verdict.
pub fn gather(items: &[Item], settings: &ImportSettings) -> Vec<Group> {
    let mut members: BTreeMap<GroupKey, Vec<usize>> = BTreeMap::new();
    for (index, item) in items.iter().enumerate() {
        members.entry(GroupKey::of(item)).or_default().push(index);
    }
    members
        .into_iter()
        .map(|(key, items)| Group::new(key, items, settings))
        .collect()
}
