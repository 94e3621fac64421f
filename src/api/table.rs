//! Options by name. Each table lists its options once, for the command line, job files and the C ABI alike.
//!
//! A row only parses text. The typed setter that it calls checks the value and stores it.

use crate::model::words::suggestion;
use crate::model::{Error, Result};

/// How one setting is named and explained.
///
/// ```
/// let spacing = snugnest::Settings::for_nesting().find(|setting| setting.name == "spacing").unwrap();
/// assert_eq!(spacing.value_name, Some("LENGTH"));
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SettingDescription {
    /// The flag's name, without dashes in front.
    pub name: &'static str,
    /// What the value stands for, such as `LENGTH`. `None` for a switch, which takes `true` or `false`.
    pub value_name: Option<&'static str>,
    /// Whether setting it again adds to the earlier values.
    pub repeats: bool,
    /// One line, with the default.
    pub help: &'static str,
}

/// Sets an option from text, or with `None` returns it to its default.
pub type Apply<T> = fn(&mut T, Option<&str>) -> Result<()>;

/// One option of a `T`.
pub struct Row<T> {
    pub description: SettingDescription,
    pub apply: Apply<T>,
}

impl<T> Row<T> {
    pub const fn value(name: &'static str, value_name: &'static str, help: &'static str, apply: Apply<T>) -> Self {
        Self {
            description: SettingDescription {
                name,
                value_name: Some(value_name),
                repeats: false,
                help,
            },
            apply,
        }
    }

    pub const fn switch(name: &'static str, help: &'static str, apply: Apply<T>) -> Self {
        Self {
            description: SettingDescription {
                name,
                value_name: None,
                repeats: false,
                help,
            },
            apply,
        }
    }

    pub const fn repeating(mut self) -> Self {
        self.description.repeats = true;
        self
    }
}

/// The row called `name`. `what` says in the error what kind of option is unknown.
pub fn find<T>(tables: &[&'static [Row<T>]], what: &str, name: &str) -> Result<&'static Row<T>> {
    let rows = || tables.iter().copied().flatten();
    rows().find(|row| row.description.name == name).ok_or_else(|| {
        let hint = suggestion(name, rows().map(|row| row.description.name));
        Error::setting(format!("unknown {what} '{name}'{hint}"))
    })
}

pub fn descriptions<T>(table: &'static [Row<T>]) -> impl Iterator<Item = SettingDescription> {
    table.iter().map(|row| row.description)
}

/// The value of a row's text, if it has one.
pub fn parsed<T>(text: Option<&str>, parse: impl Fn(&str) -> std::result::Result<T, String>) -> Result<Option<T>> {
    text.map(parse).transpose().map_err(Error::setting)
}

/// A whole number that a `T` can hold. The setter narrows the range.
pub fn parse_whole<T: std::str::FromStr>(text: &str) -> std::result::Result<T, String> {
    text.trim()
        .parse()
        .map_err(|_| format!("'{text}' is not a whole number"))
}

/// One of two words, in any letter case.
pub fn parse_choice<T: Copy>(text: &str, choices: [(&str, T); 2]) -> std::result::Result<T, String> {
    match choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim())) {
        Some(&(_, choice)) => Ok(choice),
        None => Err(format!("'{text}' is neither {} nor {}", choices[0].0, choices[1].0)),
    }
}
