//! Text inside SVG and HTML.

use std::fmt::{self, Write};

/// Shows any text as itself, in content and in quoted attributes alike.
pub struct Escaped<'a>(pub &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => formatter.write_str("&amp;"),
            '<' => formatter.write_str("&lt;"),
            '>' => formatter.write_str("&gt;"),
            '"' => formatter.write_str("&quot;"),
            '\'' => formatter.write_str("&#39;"),
            other if is_unprintable(other) => formatter.write_char(' '),
            other => formatter.write_char(other),
        })
    }
}

/// Text for the `svg` crate, which escapes markup but passes on the characters that XML cannot hold.
pub fn printable(text: &str) -> String {
    text.replace(is_unprintable, " ")
}

/// XML cannot hold these even as references.
fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}')
}
