//! Layer names and text in the form that DXF can hold.

use std::collections::BTreeSet;

use super::DxfVersion;

/// A legal name for each layer, distinct from the others even without regard to case.
pub fn layer_names<'a>(drawn: impl Iterator<Item = &'a str>, version: DxfVersion) -> Vec<String> {
    let is_legal = |character: char| match version {
        DxfVersion::R12 => character.is_ascii_alphanumeric() || "$-_".contains(character),
        DxfVersion::R2000 => {
            !character.is_control() && !"<>/\\\":;?*|,=`^".contains(character) && character <= '\u{ffff}'
        }
    };
    let longest = if version == DxfVersion::R12 { 31 } else { 240 };
    let mut taken = BTreeSet::new();
    let name = |drawn: &str| {
        let legal = drawn
            .trim()
            .chars()
            .map(|character| if is_legal(character) { character } else { '_' });
        let legal: Vec<char> = if drawn.trim().is_empty() {
            vec!['0']
        } else {
            legal.collect()
        };
        let numbered = |number: usize| {
            let suffix = if number == 1 {
                String::new()
            } else {
                format!("-{number}")
            };
            legal.iter().take(longest - suffix.len()).collect::<String>() + &suffix
        };
        let free = (1..)
            .map(numbered)
            .find(|name| taken.insert(name.to_uppercase()))
            .unwrap_or_default();
        ascii(&free)
    };
    drawn.map(name).collect()
}

/// Keeps `%%`, `^` and `\U+` from being read as the codes that they begin.
pub fn text_value(text: &str) -> String {
    let text = if text.contains("%%") {
        text.replace('%', "%%%")
    } else {
        text.to_owned()
    };
    ascii(
        &text
            .replace('^', "^ ")
            .replace("\\U+", "\\U+005CU+")
            .replace("\\M+", "\\U+005CM+"),
    )
}

/// Escapes all but ASCII, which then reads the same in every code page.
fn ascii(text: &str) -> String {
    let escaped = |character: char| match character {
        control if control.is_control() => " ".to_owned(),
        ..='~' => character.to_string(),
        ..='\u{ffff}' => format!("\\U+{:04X}", u32::from(character)),
        _ => "?".to_owned(),
    };
    text.chars().map(escaped).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn layers_stay_apart() {
        let drawn = ["cut", "CUT", "a/b", "a:b", "", "Ätzen\n0"];
        let expected = ["cut", "CUT-2", "a_b", "a_b-2", "0", "\\U+00C4tzen_0"];
        assert_eq!(layer_names(drawn.into_iter(), DxfVersion::R2000), expected);
        let long = "a long name that R12 cannot hold in full";
        let short = layer_names([long, long].into_iter(), DxfVersion::R12);
        assert_eq!(
            short,
            ["a_long_name_that_R12_cannot_hol", "a_long_name_that_R12_cannot_h-2"]
        );
    }
}
