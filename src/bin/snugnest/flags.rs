//! Turns the library's tables of settings into flags.

use clap::{Arg, ArgAction, ArgMatches, Command};
use snugnest::{SettingDescription, Settings};

/// The flags of the chosen groups of settings, as names and values in the form that `Settings::set` takes.
#[derive(Clone, Debug, Default)]
pub struct Flags<const NESTING: bool, const WRITING: bool>(Vec<(&'static str, String)>);

impl<const NESTING: bool, const WRITING: bool> Flags<NESTING, WRITING> {
    pub fn apply_to(&self, settings: &mut Settings) -> snugnest::Result<()> {
        self.0.iter().try_for_each(|(name, value)| settings.set(name, value))
    }

    pub fn given(&self) -> &[(&'static str, String)] {
        &self.0
    }

    fn offered() -> impl Iterator<Item = (&'static str, SettingDescription)> {
        let nesting = Settings::for_nesting()
            .filter(|_| NESTING)
            .map(|setting| ("Nesting", setting));
        let writing = Settings::for_writing()
            .filter(|_| WRITING)
            .map(|setting| ("Cutting and writing", setting));
        nesting
            .chain(Settings::for_reading().map(|setting| ("Reading drawings", setting)))
            .chain(writing)
    }
}

impl<const NESTING: bool, const WRITING: bool> clap::Args for Flags<NESTING, WRITING> {
    fn augment_args(command: Command) -> Command {
        command.args(Self::offered().map(|(heading, setting)| {
            let flag = Arg::new(setting.name)
                .long(setting.name)
                .help(setting.help)
                .help_heading(heading);
            match setting.value_name {
                // `--mirror=false` undoes a job file's `mirror = true`.
                None => flag
                    .value_name("BOOL")
                    .num_args(0..=1)
                    .require_equals(true)
                    .default_missing_value("true"),
                // A negative length should reach the library, whose message says what is wrong with it.
                Some(value) => flag
                    .value_name(value)
                    .allow_hyphen_values(true)
                    .action(if setting.repeats {
                        ArgAction::Append
                    } else {
                        ArgAction::Set
                    }),
            }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const NESTING: bool, const WRITING: bool> clap::FromArgMatches for Flags<NESTING, WRITING> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |name: &'static str| {
            matches
                .get_many::<String>(name)
                .into_iter()
                .flatten()
                .map(move |value| (name, value.clone()))
        };
        Ok(Self(
            Self::offered().flat_map(|(_, setting)| given(setting.name)).collect(),
        ))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
