//! Pieces of messages.

use unicode_normalization::UnicodeNormalization;

/// "1 sheet", "2 sheets".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// For comparing names: in lower case, with accents joined to their letters (a Mac keeps them apart), and with
/// full-width letters and digits as plain ones.
pub fn folded(name: &str) -> String {
    name.nfkc().collect::<String>().to_lowercase()
}

/// The one of `known` that is nearest to `name`, and how many edits away it is. Of equals, the first.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<(usize, &'a str)> {
    let name = folded(name);
    let rated = known
        .into_iter()
        .map(|known| (strsim::damerau_levenshtein(&name, &folded(known)), known));
    rated.min_by_key(|&(edits, _)| edits)
}

/// "; did you mean 'spacing'?", to end a message about an unknown name.
pub fn suggestion<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    match nearest(name, known) {
        Some((_, known)) => format!("; did you mean '{known}'?"),
        None => String::new(),
    }
}
