//! Decides what is cut, what is marked and what is left out.
//!
//! The user's word comes first. Without it a layer's name and a line's appearance give a guess, and guesses are dropped
//! when they would leave nothing to cut.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::ImportSettings;
use super::notes::{Notes, excerpt, listed_up_to};
use super::raw_drawing::{Appearance, Item, Stroke, style_of};
use crate::geometry::SegmentIndex;
use crate::model::{Colour, Detail, Style};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Cut,
    Mark,
    Ignore,
}

/// Picks out a layer by name, or a colour.
#[derive(Clone, Debug)]
pub struct Selector {
    text: String,
    colour: Option<Colour>,
}

impl Selector {
    pub fn layer(text: String) -> Self {
        Self { text, colour: None }
    }

    pub fn new(text: String) -> Self {
        // CAD's green is what the web calls lime; `matches` accepts both.
        let colour = text
            .parse::<svgtypes::Color>()
            .ok()
            .map(|colour| Colour([colour.red, colour.green, colour.blue]));
        Self { text, colour }
    }

    /// As the user gave it.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn names(&self, layer: &str) -> bool {
        name_matches(&self.text, layer)
    }

    fn matches(&self, style: &Style) -> bool {
        let colour = style.colour.unwrap_or(Colour([0; 3]));
        self.names(&style.layer)
            || self.colour == Some(colour)
            || (colour == Colour([0, 255, 0]) && self.text.eq_ignore_ascii_case("green"))
    }
}

/// In any letter case, with `*` for any text.
pub fn name_matches(pattern: &str, name: &str) -> bool {
    let (pattern, name) = (pattern.to_lowercase(), name.to_lowercase());
    let Some((front, last)) = pattern.rsplit_once('*') else {
        return pattern == name;
    };
    let (first, middle) = front.split_once('*').unwrap_or((front, ""));
    let between = name.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    between
        .and_then(|rest| {
            middle
                .split('*')
                .try_fold(rest, |rest, word| Some(rest.split_once(word)?.1))
        })
        .is_some()
}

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
    pub colours: std::collections::BTreeSet<String>,
}

/// Words that say nothing of a layer's purpose.
const FILLERS: &str = "line lines layer layers iv am up down ansi iso block mark marks arc and";
/// These decide only when the name says nothing else, since a "centre plate" or a "door frame" is a part.
const IGNORED_NAMES: &str = "dim dims center centre centers centres centerline centreline centerlines centrelines \
    centermark hidden axis axes aux auxiliary border frame title titleblock note notes sheet stock guide guides \
    reference hatch hatching tangent";
const MARKED_NAMES: &str = "bend bends fold folds crease creases text texts label labels stitch stitches stitching \
    pen draw raster mark marks";
/// These decide wherever a word starts with them.
const IGNORED_STEMS: &str = "defpoints dimension construction annotation viewport extent bemassung bemaßung";
const MARKED_STEMS: &str = "engrav etch score scoring scribe marking gravur gravir gravier grabado";

pub fn words(name: &str) -> Vec<String> {
    name.split(|character: char| !character.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

/// The role that a layer's name speaks for.
fn role_of_name(layer: &str) -> Option<Role> {
    let words = words(layer);
    let is_in = |list: &str, word: &str| list.split(' ').any(|known| known == word);
    let has_stem = |list: &str| {
        words
            .iter()
            .any(|word| list.split(' ').any(|stem| word.starts_with(stem)))
    };
    let bare: Vec<&str> = words.iter().map(|word| word.trim_matches(char::is_numeric)).collect();
    let says_only = |list: &str| {
        bare.iter().any(|word| is_in(list, word))
            && bare
                .iter()
                .all(|word| word.is_empty() || is_in(list, word) || is_in(FILLERS, word))
    };
    let joined = words.concat();
    // A word such as 2440x1220 is a bare x.
    let is_sheet_size = bare.contains(&"sheet") && bare.contains(&"x");
    if ["notcut", "nocut", "dontcut", "noncut"]
        .iter()
        .any(|phrase| joined.contains(phrase))
    {
        Some(Role::Ignore)
    } else if has_stem("cut") {
        Some(Role::Cut)
    } else if has_stem(IGNORED_STEMS) || says_only(IGNORED_NAMES) || is_sheet_size {
        Some(Role::Ignore)
    } else {
        (has_stem(MARKED_STEMS) || says_only(MARKED_NAMES)).then_some(Role::Mark)
    }
}

/// The quality that a layer stands for: `quality-2` or `Q2` among the words of its name.
pub fn quality_of(layer: &str) -> Option<u32> {
    let words = words(layer);
    words.iter().enumerate().find_map(|(index, word)| match word.as_str() {
        "quality" => words.get(index + 1)?.parse().ok(),
        _ => word
            .strip_prefix("quality")
            .or(word.strip_prefix('q').filter(|_| words.len() == 1))?
            .parse()
            .ok(),
    })
}

/// What the settings and the name say about one style.
#[derive(Clone, Copy)]
pub struct Ruling {
    /// The user's word.
    pub given: Option<Role>,
    /// The user asked for the layer, so it is read even if hidden.
    is_wanted: bool,
    named: Option<Role>,
}

/// Gives rulings, and keeps the count of each layer.
pub struct RoleClassifier<'a> {
    settings: &'a ImportSettings,
    rulings: BTreeMap<Style, Ruling>,
    counts: BTreeMap<Style, [usize; 3]>,
}

impl<'a> RoleClassifier<'a> {
    pub fn new(settings: &'a ImportSettings) -> Self {
        Self {
            settings,
            rulings: BTreeMap::new(),
            counts: BTreeMap::new(),
        }
    }

    pub fn ruling(&mut self, style: &Style) -> Ruling {
        let ImportSettings { layers, roles, .. } = self.settings;
        *self.rulings.entry(style.clone()).or_insert_with(|| {
            let is_listed = layers.iter().any(|layer| layer.names(&style.layer));
            let rule = roles.iter().rev().find(|(selector, _)| selector.matches(style));
            let given = if is_listed || layers.is_empty() {
                rule.map(|rule| rule.1)
            } else {
                Some(Role::Ignore)
            };
            let named = role_of_name(&style.layer).filter(|&role| !(is_listed && role == Role::Ignore));
            Ruling {
                given,
                is_wanted: is_listed || rule.is_some_and(|rule| rule.0.names(&style.layer)),
                named,
            }
        })
    }

    /// Lets a layer be cut whose name has one of `harmless` among its words.
    pub fn overrule_name(&mut self, style: &Style, harmless: &[&str]) {
        let ruling = self.ruling(style);
        if ruling.named.is_some() && words(&style.layer).iter().any(|word| harmless.contains(&word.as_str())) {
            self.rulings.insert(style.clone(), Ruling { named: None, ..ruling });
        }
    }

    pub fn count(&mut self, style: &Style, role: Role) {
        self.counts.entry(style.clone()).or_default()[role as usize] += 1;
    }

    /// Warns of each selector that picked out nothing, and gives the table of layers.
    pub fn finish(self, notes: &mut Notes) -> Vec<Layer> {
        let mut layers: BTreeMap<&Arc<str>, Layer> = BTreeMap::new();
        for (style, [cut, marked, ignored]) in &self.counts {
            let layer = layers.entry(&style.layer).or_insert(Layer {
                name: style.layer.to_string(),
                ..Layer::default()
            });
            (layer.cut, layer.marked, layer.ignored) =
                (layer.cut + cut, layer.marked + marked, layer.ignored + ignored);
            let Colour([red, green, blue]) = style.colour.unwrap_or(Colour([0; 3]));
            layer.colours.insert(format!("#{red:02x}{green:02x}{blue:02x}"));
        }
        for selector in self
            .settings
            .layers
            .iter()
            .chain(self.settings.roles.iter().map(|rule| &rule.0))
        {
            if !self.counts.keys().any(|style| selector.matches(style)) {
                let known = listed_up_to(layers.keys().map(|name| excerpt(name)), 20);
                notes.warn(format!(
                    "nothing has the layer or colour '{}'; the layers are {known}",
                    selector.text
                ));
            }
        }
        layers.into_values().collect()
    }

    /// Sorts items into the curves to cut and all else that is kept.
    pub fn assign(&mut self, mut items: Vec<Item>, notes: &mut Notes) -> (Vec<Stroke>, Vec<Detail>) {
        drop_repeated_hatches(&mut items, notes);
        let rulings: Vec<Ruling> = items.iter().map(|item| self.ruling(style_of(&item.detail))).collect();
        let cuts_some = |trust: &Role| {
            items
                .iter()
                .zip(&rulings)
                .any(|(item, ruling)| role_of(item, *ruling, *trust).0 == Role::Cut)
        };
        let trust = [Role::Cut, Role::Mark, Role::Ignore]
            .into_iter()
            .find(cuts_some)
            .unwrap_or(Role::Cut);
        let (mut strokes, mut details) = (Vec::new(), Vec::new());
        let mut reasons: BTreeMap<(Role, Arc<str>, &str), usize> = BTreeMap::new();
        for (item, ruling) in items.into_iter().zip(rulings) {
            let (role, reason) = role_of(&item, ruling, trust);
            let style = style_of(&item.detail);
            self.count(style, role);
            if let Some(reason) = reason {
                *reasons.entry((role, style.layer.clone(), reason)).or_default() += 1;
            }
            match (role, item.detail) {
                (Role::Ignore, _) => {}
                (Role::Cut, Detail::Slit(curve)) => {
                    let appearance = if ruling.given.is_some() {
                        Appearance::Chosen
                    } else {
                        item.appearance
                    };
                    strokes.push(Stroke {
                        curve,
                        appearance,
                        name: item.name,
                    });
                }
                (_, Detail::Slit(curve)) => details.push(Detail::Mark(curve)),
                (_, detail) => details.push(detail),
            }
        }
        for ((role, layer, reason), count) in reasons {
            let what = format!("entity on layer '{}' ({reason})", excerpt(&layer));
            match role {
                Role::Ignore => notes.leave_out(what, count),
                _ => notes.warn(format!("marked, not cut: {count} x {what}")),
            }
        }
        (strokes, details)
    }
}

/// An item's role, and the reason to tell the user. Guesses up to `overruled` are cut after all.
fn role_of(item: &Item, ruling: Ruling, overruled: Role) -> (Role, Option<&'static str>) {
    let is_curve = matches!(item.detail, Detail::Slit(_));
    let (role, reason) = match (ruling.given, ruling.named, item.appearance) {
        (Some(Role::Ignore), ..) => return (Role::Ignore, Some("as asked")),
        _ if item.hidden && !ruling.is_wanted => return (Role::Ignore, Some("hidden; --cut reads it")),
        (Some(role), ..) => (role, None),
        (_, Some(Role::Ignore), _) => (Role::Ignore, Some("by its name; --cut or --mark keeps it")),
        (_, Some(role), _) => (role, None),
        (_, _, Appearance::Guide) => (Role::Ignore, Some("centre or hidden line; --cut or --mark keeps it")),
        (_, _, Appearance::Annotation) => (Role::Mark, Some("dashed line or arrowhead; --cut cuts it")),
        _ => (Role::Cut, None),
    };
    match role {
        Role::Cut | Role::Mark if !is_curve => (Role::Mark, None),
        _ if is_curve && ruling.given.is_none() && role <= overruled => (Role::Cut, None),
        _ => (role, reason),
    }
}

/// A hatch's boundary counts only where no line is drawn along it.
fn drop_repeated_hatches(items: &mut Vec<Item>, notes: &mut Notes) {
    /// Exporters often flatten a hatch's boundary more coarsely than the outline.
    const ALONG: f64 = 0.1;
    if !items.iter().any(|item| item.appearance == Appearance::Hatch) {
        return;
    }
    let drawn = items
        .iter()
        .filter(|item| item.appearance != Appearance::Hatch && !item.hidden);
    let curves = drawn.filter_map(|item| {
        if let Detail::Slit(curve) = &item.detail {
            Some(curve)
        } else {
            None
        }
    });
    let index = SegmentIndex::new(curves.flat_map(|curve| curve.contour.segments()));
    let before = items.len();
    items.retain(|item| match &item.detail {
        Detail::Slit(curve) if item.appearance == Appearance::Hatch => !curve
            .contour
            .vertices
            .iter()
            .all(|vertex| index.is_within(ALONG, vertex.point)),
        _ => true,
    });
    notes.leave_out("hatch boundary along drawn lines", before - items.len());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_speaks_only_when_it_is_plain() {
        for name in [
            "Dimensions",
            "CENTER_LINES",
            "Do not cut",
            "BEND_EXTENT",
            "sheet 2440x1220",
            "Title Block",
        ] {
            assert_eq!(role_of_name(name), Some(Role::Ignore), "{name}");
        }
        for name in ["IV_BEND_DOWN", "Engraving 2", "stitch marks", "MARK"] {
            assert_eq!(role_of_name(name), Some(Role::Mark), "{name}");
        }
        for name in [
            "0",
            "centre plate",
            "door frame",
            "sheet metal",
            "Sketch",
            "stitch holes",
            "Layer 1",
        ] {
            assert_eq!(role_of_name(name), None, "{name}");
        }
    }

    #[test]
    fn a_star_stands_for_any_text() {
        assert!(name_matches("*cut*", "4_CUTTHROUGH") && name_matches("a*b*c", "a-b-c") && name_matches("É", "é"));
        assert!(!name_matches("cut", "cuts") && !name_matches("ab*ba", "aba"));
    }
}
