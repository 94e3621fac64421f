//! What the user is shown of a drawing's layers and groups, and the selector that picks out each group.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::colours::{hex, name_of};
use super::groups::{Group, GroupKey, Operation, Standing};
use super::selector::Selector;
use crate::import::ImportSettings;
use crate::import::notes::{Notes, excerpt, listed_up_to};

/// With more groups than this, trying short selectors on all of them takes too long.
const MAX_SHORTENED: usize = 200;
const MAX_NAMES_SHOWN: usize = 20;

/// What became of the entities of one layer.
///
/// ```
/// let drawing = snugnest::Drawing::open("samples/kit.dxf".as_ref(), &Default::default())?;
/// assert!(drawing.layers().iter().any(|layer| layer.marked > 0));
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Layer {
    /// As in the drawing.
    pub name: String,
    /// Entities that are cut.
    pub cut: usize,
    /// Entities that are engraved or drawn, with text and points.
    pub marked: usize,
    /// Entities that are left out.
    pub ignored: usize,
    /// The colours used, as `#rrggbb`.
    pub colours: BTreeSet<String>,
}

/// The entities of a drawing that share a layer, a colour and a kind of line, and what is done with them.
///
/// ```
/// use snugnest::{Drawing, Operation, Settings};
///
/// let mut settings = Settings::default();
/// let drawing = Drawing::open("samples/wallet.svg".as_ref(), &settings)?;
/// let marked = drawing.groups().iter().find(|group| group.operation() == Operation::Mark).unwrap();
///
/// settings.add_ignore(marked.selector())?;
/// let drawing = Drawing::open("samples/wallet.svg".as_ref(), &settings)?;
/// assert!(drawing.groups().iter().all(|group| group.operation() != Operation::Mark));
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineGroup {
    key: GroupKey,
    count: usize,
    operation: Operation,
    reason: &'static str,
    is_in_doubt: bool,
    selector: String,
}

impl LineGroup {
    /// The name of its layer.
    pub fn layer(&self) -> &str {
        &self.key.layer
    }

    /// The layers that its layer lies in, the outermost first.
    pub fn parent_layers(&self) -> impl ExactSizeIterator<Item = &str> {
        self.key.parents.iter().map(|parent| &**parent)
    }

    /// As `#rrggbb`.
    pub fn colour(&self) -> String {
        hex(self.key.colour)
    }

    /// How it is drawn, such as `line`, `dashed`, `filled` or `text`.
    pub fn kind(&self) -> &'static str {
        self.key.appearance.kind()
    }

    /// The number of its entities.
    pub fn count(&self) -> usize {
        self.count
    }

    /// What is done with it. Single lines of a group that is cut may still be marked for their shape, with a doubt.
    pub fn operation(&self) -> Operation {
        self.operation
    }

    /// A few words on why.
    pub fn reason(&self) -> &str {
        self.reason
    }

    /// Whether one of the drawing's doubts is about its operation.
    pub fn is_in_doubt(&self) -> bool {
        self.is_in_doubt
    }

    /// What picks out this group and no other, for `--cut`, `--mark`, `--ignore` or `--perforate`.
    pub fn selector(&self) -> &str {
        &self.selector
    }
}

/// Ways to pick out a group, the shortest first. The last is exact.
fn spellings(group: &Group) -> Vec<String> {
    let key = &group.key;
    let colour = format!("colour={}", hex(key.colour));
    let kind = match key.fill {
        Some(fill) => format!("fill={}", hex(fill)),
        None => format!("kind={}", key.appearance.kind()),
    };
    let layer = format!("layer={}", key.path());
    let mut spellings = Vec::new();
    if let Some(place) = group.place {
        let place = format!("place={}", place.name());
        spellings.push(format!("{colour},{place}"));
        spellings.push(format!("{place},{layer}"));
        spellings.push(format!("{colour},{kind},{place},{layer}"));
        return spellings;
    }
    // Only its name brings a hidden layer back, and only its kind a shape that is set aside.
    let is_set_aside = key.appearance.is_set_aside();
    if !key.is_hidden && !is_set_aside {
        spellings.push(hex(key.colour));
    }
    if !is_set_aside {
        spellings.push(key.layer.trim().to_owned());
        spellings.push(format!("{colour},{layer}"));
    }
    if !key.is_hidden {
        spellings.push(kind.clone());
        spellings.push(format!("{colour},{kind}"));
    }
    spellings.push(format!("{colour},{kind},{layer}"));
    spellings
}

/// The fewest and shortest selectors that together pick out the `wanted` groups and no others.
pub fn selectors_of(wanted: &[usize], groups: &[Group], settings: &ImportSettings) -> Vec<String> {
    let first = &groups[wanted[0]];
    let is_exact = |text: &String| {
        let Ok(selector) = Selector::new(text.clone()) else {
            return false;
        };
        let picks = |group: &Group| {
            selector.concerns(&group.key)
                && (first.place.is_none() || group.place.is_none_or(|_| group.place == first.place))
        };
        !text.is_empty()
            && groups
                .iter()
                .enumerate()
                .all(|(index, group)| picks(group) == wanted.contains(&index))
    };
    // A group that a flag has settled needs a closer selector than that flag's to be changed.
    let is_ruled = settings.operations.iter().any(|rule| rule.0.concerns(&first.key));
    if groups.len() <= MAX_SHORTENED
        && !is_ruled
        && let Some(text) = spellings(first).into_iter().find(is_exact)
    {
        return vec![text];
    }
    if let [only] = wanted {
        return spellings(&groups[*only]).pop().into_iter().collect();
    }
    wanted
        .iter()
        .flat_map(|&index| selectors_of(&[index], groups, settings))
        .collect()
}

pub fn line_groups(groups: &[Group], settings: &ImportSettings) -> Vec<LineGroup> {
    let mut listed = Vec::new();
    for (index, group) in groups.iter().enumerate().filter(|(_, group)| !group.items.is_empty()) {
        listed.push(LineGroup {
            key: group.key.clone(),
            count: group.items.len(),
            operation: group.verdict.operation,
            reason: group.verdict.reason,
            is_in_doubt: group.verdict.standing == Standing::Doubtful,
            selector: selectors_of(&[index], groups, settings).concat(),
        });
    }
    listed.sort_by(|first, second| first.key.cmp(&second.key));
    listed
}

/// `unused` tells which items are left out though their group is not, as are the other sizes of a garment.
pub fn layers(groups: &[Group], is_unused: impl Fn(usize) -> bool) -> Vec<Layer> {
    let mut layers: BTreeMap<&Arc<str>, Layer> = BTreeMap::new();
    for group in groups {
        let layer = layers.entry(&group.key.layer).or_insert_with(|| Layer {
            name: group.key.layer.to_string(),
            ..Layer::default()
        });
        layer.colours.insert(hex(group.key.colour));
        let unused = group.items.iter().filter(|&&item| is_unused(item)).count();
        layer.ignored += unused;
        let count = group.items.len() - unused;
        match group.verdict.operation {
            Operation::Cut | Operation::Perforate => layer.cut += count,
            Operation::Mark => layer.marked += count,
            Operation::Ignore => layer.ignored += count,
        }
    }
    layers.into_values().collect()
}

/// Warns of each selector that picks out nothing, and tells what there is to pick.
pub fn check_selectors(groups: &[Group], settings: &ImportSettings, notes: &mut Notes) {
    let mut unused: Vec<&Selector> = Vec::new();
    for layer in &settings.layers {
        if !groups.iter().any(|group| layer.names_any_layer_of(&group.key)) {
            unused.push(layer);
        }
    }
    for (selector, _) in &settings.operations {
        if !groups.iter().any(|group| selector.concerns(&group.key)) {
            unused.push(selector);
        }
    }
    for selector in unused {
        let layers: BTreeSet<&str> = groups.iter().flat_map(|group| group.key.layers()).collect();
        let colours: BTreeSet<_> = groups.iter().map(|group| group.key.colour).collect();
        let colours = colours
            .into_iter()
            .map(|colour| format!("{} ({})", hex(colour), name_of(colour)));
        notes.warn(format!(
            "nothing has the layer or colour '{}'; the layers are {}; the colours are {}",
            selector.text(),
            listed_up_to(layers.into_iter().map(excerpt), MAX_NAMES_SHOWN),
            listed_up_to(colours, MAX_NAMES_SHOWN)
        ));
    }
}
