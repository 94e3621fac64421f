//! What a layer's name says of its lines. Only whole words count.

use unicode_normalization::UnicodeNormalization;

use super::groups::Operation;
use super::vocabulary::{ENDINGS, FRAGMENTS, GENERATED, NOT_CUT, STEMS, Sense, WORDS};

/// How firmly a name speaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Force {
    /// One clue among others.
    Hint,
    /// It holds on a part, but a part may have such a name too: "Pocket", "Frame".
    Likely,
    /// It holds unless a part would be lost by it.
    Plain,
    /// An exporter's own name for the operation.
    Certain,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Meaning {
    pub operation: Operation,
    pub force: Force,
}

/// The starts of the names that exporters give their layers. The first that fits holds.
const EXPORTERS: [(&str, Operation); 37] = [
    // Inventor
    ("iv_outer_profile", Operation::Cut),
    ("iv_interior_profiles", Operation::Cut),
    ("iv_mark_through", Operation::Cut),
    ("iv_mark", Operation::Mark),
    ("iv_bend", Operation::Mark),
    ("iv_feature_profiles_down", Operation::Ignore),
    ("iv_feature_profiles", Operation::Mark),
    ("iv_roll_tangent", Operation::Ignore),
    ("iv_roll", Operation::Mark),
    ("iv_unconsumed", Operation::Mark),
    ("iv_tool_center", Operation::Mark),
    ("iv_altrep", Operation::Mark),
    ("iv_tangent", Operation::Ignore),
    ("iv_arc_centers", Operation::Ignore),
    // Onshape, which cuts names short at 26 characters
    ("sheetmetal_cut_lines", Operation::Cut),
    ("sheetmetal_form_tear", Operation::Cut),
    ("sheetmetal_bend_tangent", Operation::Ignore),
    ("sheetmetal_form_centermark", Operation::Ignore),
    ("sheetmetal_bend", Operation::Mark),
    ("sheetmetal_cbore", Operation::Mark),
    ("sheetmetal_form", Operation::Mark),
    ("section_cutting_line", Operation::Ignore),
    ("detail_view_", Operation::Ignore),
    ("virtual_sharps", Operation::Ignore),
    ("border_frame", Operation::Ignore),
    ("border_zones", Operation::Ignore),
    ("view_hatches", Operation::Ignore),
    ("side_thread_symbols", Operation::Ignore),
    ("surface_thread_symbols", Operation::Ignore),
    // Fusion
    ("outer_profiles", Operation::Cut),
    ("interior_profiles", Operation::Cut),
    ("bend_extent", Operation::Ignore),
    // FreeCAD's sheet metal workbench
    ("unfold_sketch_bend", Operation::Mark),
    ("unfold_sketch_outline", Operation::Cut),
    ("unfold_sketch_internal", Operation::Cut),
    // SolidWorks
    ("bounding_box", Operation::Ignore),
    // KiCad
    ("edge_cuts", Operation::Cut),
];

/// Splits at all but letters, and where a capital follows a small letter. The words are in lower case with no accents.
pub fn words(name: &str) -> Vec<String> {
    let is_accent = |character: &char| ('\u{300}'..='\u{36f}').contains(character);
    let mut spaced = String::new();
    let mut previous = ' ';
    for character in name.nfkd().filter(|character| !is_accent(character)).nfc() {
        if previous.is_lowercase() && character.is_uppercase() {
            spaced.push(' ');
        }
        match character {
            '\'' | '’' => {}
            'ß' => spaced.push_str("ss"),
            letter if letter.is_alphabetic() => spaced.extend(letter.to_lowercase()),
            _ => spaced.push(' '),
        }
        previous = character;
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

fn sense_of(word: &str) -> Option<Sense> {
    let mut forms = vec![word];
    forms.extend(ENDINGS.split(' ').filter_map(|ending| word.strip_suffix(ending)));
    for form in forms {
        let singular = form.strip_suffix('s').unwrap_or(form);
        if let Some((sense, _)) = WORDS
            .iter()
            .find(|(_, list)| is_in(list, form) || is_in(list, singular))
        {
            return Some(*sense);
        }
    }
    let by_stem = STEMS
        .iter()
        .find(|(_, list)| list.split(' ').any(|stem| word.starts_with(stem)));
    let by_fragment = FRAGMENTS
        .iter()
        .find(|(_, list)| list.split(' ').any(|fragment| word.contains(fragment)));
    by_stem.or(by_fragment).map(|(sense, _)| *sense)
}

/// The operation that a name speaks for, if any.
pub fn meaning_of(name: &str) -> Option<Meaning> {
    let meaning = |operation, force| Some(Meaning { operation, force });
    let joined = name.trim().to_lowercase().replace([' ', '-', '.'], "_");
    if let Some(&(_, operation)) = EXPORTERS.iter().find(|(start, _)| joined.starts_with(start)) {
        return meaning(operation, Force::Certain);
    }

    let words = words(name);
    let senses: Vec<Option<Sense>> = words.iter().map(|word| sense_of(word)).collect();
    let has = |sense: Sense| senses.contains(&Some(sense));
    let says_only = |allowed: &[Sense]| {
        let is_allowed = |sense: Sense| allowed.contains(&sense) || [Sense::Filler, Sense::Edge].contains(&sense);
        senses.iter().all(|sense| sense.is_some_and(is_allowed))
    };
    let is_centre_mark = has(Sense::IgnoredThing) && words.iter().any(|word| word.starts_with("cent"));
    // Our own files keep marks apart by this word in capitals, beside whatever the layer was called.
    if name
        .split(|character: char| !character.is_alphabetic())
        .any(|word| word == "MARK")
        && !is_centre_mark
    {
        return meaning(Operation::Mark, Force::Certain);
    }
    // "No. 3 cut" is a number and no refusal.
    if name.split(char::is_numeric).any(is_refusal) {
        return meaning(Operation::Ignore, Force::Plain);
    }

    if has(Sense::Cut) {
        return if has(Sense::Shallow) && says_only(&[Sense::Cut, Sense::Shallow])
            || words.iter().any(|word| word == "kiss")
        {
            meaning(Operation::Mark, Force::Plain)
        } else if has(Sense::Engrave) || has(Sense::Ignore) {
            // "Cut and engrave" leaves it to the lines.
            None
        } else if has(Sense::Mark) || has(Sense::Shallow) || words.iter().any(|word| word.starts_with("pocket")) {
            meaning(Operation::Mark, Force::Hint)
        } else {
            meaning(Operation::Cut, Force::Plain)
        };
    }
    if has(Sense::Sheet) && has_size(name) {
        meaning(Operation::Ignore, Force::Plain)
    } else if has(Sense::Ignore) {
        // A "construction toy" is a part.
        let is_whole_name = senses.iter().all(Option::is_some);
        meaning(
            Operation::Ignore,
            if is_whole_name { Force::Plain } else { Force::Likely },
        )
    } else if has(Sense::Engrave) {
        let is_whole_name = says_only(&[Sense::Engrave, Sense::Mark, Sense::MarkedThing, Sense::Picture]);
        meaning(
            Operation::Mark,
            if is_whole_name { Force::Plain } else { Force::Likely },
        )
    } else if (has(Sense::IgnoredThing) || has(Sense::Sheet))
        && says_only(&[Sense::IgnoredThing, Sense::Mark, Sense::Sheet])
    {
        meaning(Operation::Ignore, Force::Likely)
    } else if has(Sense::Mark) || has(Sense::MarkedThing) {
        let is_whole_name = says_only(&[Sense::Mark, Sense::MarkedThing, Sense::Picture, Sense::IgnoredThing]);
        meaning(Operation::Mark, if is_whole_name { Force::Likely } else { Force::Hint })
    } else if has(Sense::Picture) {
        meaning(Operation::Mark, Force::Hint)
    } else if has(Sense::Edge) {
        meaning(Operation::Cut, Force::Hint)
    } else {
        None
    }
}

fn is_refusal(phrase: &str) -> bool {
    let words = words(phrase);
    let refuses = |two: &[String]| sense_of(&two[0]) == Some(Sense::Not) && sense_of(&two[1]) == Some(Sense::Cut);
    words.windows(2).any(refuses) || words.iter().any(|word| is_in(NOT_CUT, word))
}

/// Whether it holds something like 2440x1220.
fn has_size(name: &str) -> bool {
    let characters: Vec<char> = name.chars().filter(|character| *character != ' ').collect();
    characters
        .windows(3)
        .any(|three| three[0].is_ascii_digit() && "xX×".contains(three[1]) && three[2].is_ascii_digit())
}

/// Whether it speaks of the material or the page.
pub fn names_a_sheet(name: &str) -> bool {
    words(name).iter().any(|word| sense_of(word) == Some(Sense::Sheet))
}

/// Whether an editor made the name up, as with `g1255-2`, so that it tells nothing of what the author meant.
pub fn is_generated(name: &str) -> bool {
    let words = words(name);
    name == "0"
        || (!words.is_empty() && name.contains(char::is_numeric) && words.iter().all(|word| is_in(GENERATED, word)))
}

/// The quality that a layer stands for: `quality-2` or `Q2` among the words of its name.
pub fn quality_of(layer: &str) -> Option<u32> {
    let layer = layer.to_lowercase();
    let words: Vec<&str> = layer
        .split(|character: char| !character.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    words.iter().enumerate().find_map(|(index, &word)| {
        let digits = match word {
            "quality" => words.get(index + 1)?,
            _ if words.len() == 1 && !word.starts_with("quality") => word.strip_prefix('q')?,
            _ => word.strip_prefix("quality")?,
        };
        digits.parse().ok()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The operation, unless the name is only a hint.
    fn said_by(name: &str) -> Option<Operation> {
        let meaning = meaning_of(name)?;
        (meaning.force > Force::Hint).then_some(meaning.operation)
    }

    #[test]
    fn a_name_speaks_only_when_it_is_plain() {
        let lists = [
            (
                Some(Operation::Ignore),
                "Dimensions|CENTER_LINES|Do not cut|Don't cut|DONOTCUT|BEND_EXTENT|sheet 2440x1220|Title Block|\
                 Bemaßung|Hilfslinien|nicht schneiden|ne pas découper|Up Centerlines|CENTER_MARK|尺寸标注",
            ),
            (
                Some(Operation::Mark),
                "IV_BEND_DOWN|Engraving 2|stitch marks|MARK|cut MARK|BendLines|BENDLINE|Biegelinie|Pliage|Bend 90deg|\
                 Kiss cut|half-cut|POCKET_6MM|Гравировка|Ätzen|línea de plegado|折弯线|曲げ線|각인|engrave outline",
            ),
            (
                Some(Operation::Cut),
                "cut|Arduino cutout|No. 3 cut|Through cut|stitch holes|DRILL_5MM|Schnittlinien|Découpe|Резка|2MMCUTTHROUGH|cutLines",
            ),
            (
                None,
                "0|centre plate|door frame|sheet metal|Sketch|Layer 1|Scoreboard|cutlery|Gravity|pocket flap|\
                 cut and engrave|Bender|dimensional lumber|texture",
            ),
        ];
        for (operation, names) in lists {
            for name in names.split('|') {
                assert_eq!(said_by(name), operation, "{name}");
            }
        }
    }
}
