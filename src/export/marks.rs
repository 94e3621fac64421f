//! Keeps marks off the layers and colours of cuts, by which a cutter's software tells what to do with a line.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{Colour, Detail, Part, Style};
use crate::toolpath::label_style;

/// For marks, in the order that they are taken: the first colours of both DXF and LightBurn.
const USUAL_INDICES: [u8; 6] = [5, 1, 3, 6, 4, 2];

/// A layer whose name is made of only these says by itself that it is not cut, and so keeps its name.
const MARKING_STEMS: [&str; 7] = ["engrav", "etch", "score", "scoring", "mark", "label", "pocket"];
const UNITS: [&str; 4] = ["mm", "cm", "in", "inch"];

/// Short enough to leave room for the word that is added, within the 31 characters of R12.
const LONGEST_STEM: usize = 24;

/// The style that each mark is written in. It is the same on every sheet of a job.
pub struct MarkStyles(BTreeMap<Style, Style>);

impl MarkStyles {
    pub fn new(parts: &[Part], loose: &[Detail], has_labels: bool) -> Self {
        let label = label_style();
        let (mut cuts, mut marks) = (BTreeSet::new(), BTreeSet::new());
        if has_labels {
            marks.insert(&label);
        }
        for part in parts {
            cuts.extend(part.holes.iter().chain([&part.outline]).map(|curve| &curve.style));
        }
        for detail in parts.iter().flat_map(|part| &part.details).chain(loose) {
            match detail {
                Detail::Slit(curve) => cuts.insert(&curve.style),
                Detail::Mark(curve) => marks.insert(&curve.style),
                Detail::Point { style, .. } | Detail::Text { style, .. } => marks.insert(style),
            };
        }
        let cut_layers: BTreeSet<String> = cuts.iter().map(|style| style.layer.to_lowercase()).collect();
        let cut_colours: BTreeSet<u8> = cuts.iter().map(|style| index_of(style)).collect();
        let taken: BTreeSet<u8> = cuts.iter().chain(&marks).map(|style| index_of(style)).collect();
        let others = (10..=u8::MAX).step_by(2);
        let mut free = USUAL_INDICES
            .into_iter()
            .chain(others)
            .filter(|index| !taken.contains(index));
        let (mut replacements, mut styles) = (BTreeMap::new(), BTreeMap::new());
        for style in marks {
            let mut apart = style.clone();
            let shares_layer = cut_layers.contains(&style.layer.to_lowercase());
            let shares_colour = cut_colours.contains(&index_of(style));
            if shares_colour {
                // Marks that differed stay different, since each layer may be meant for other settings.
                let index = replacements
                    .entry((&style.layer, style.colour))
                    .or_insert_with(|| free.next());
                apart.colour = index.map_or(style.colour, Colour::of_index);
            }
            if shares_layer || (shares_colour && !says_marked(&style.layer)) {
                let stem: String = style.layer.trim().chars().take(LONGEST_STEM).collect();
                let mut name = if stem.is_empty() || stem == "0" {
                    "MARK".into()
                } else {
                    format!("{stem}_MARK")
                };
                while cut_layers.contains(&name.to_lowercase()) {
                    name += "_2";
                }
                apart.layer = name.into();
            }
            styles.insert(style.clone(), apart);
        }
        Self(styles)
    }

    pub fn of(&self, drawn: &Style) -> Option<&Style> {
        self.0.get(drawn)
    }
}

/// Colours count as one if R12, and software with a palette, would round them to one.
fn index_of(style: &Style) -> u8 {
    style.colour.unwrap_or(Colour([0; 3])).nearest_index()
}

fn says_marked(layer: &str) -> bool {
    let words = || {
        layer
            .split(|character: char| !character.is_alphabetic())
            .filter(|word| !word.is_empty())
    };
    let is_marking = |word: &str| MARKING_STEMS.iter().any(|stem| word.to_lowercase().starts_with(stem));
    let is_unit = |word: &str| UNITS.iter().any(|unit| word.eq_ignore_ascii_case(unit));
    words().any(|word| word == "MARK")
        || (words().any(is_marking) && words().all(|word| is_marking(word) || is_unit(word)))
}
