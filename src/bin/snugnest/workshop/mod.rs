//! `snugnest batch`: the workshop folder.
//!
//! A job is in exactly one place at any moment, and moves on by a single rename:
//! `inbox/` (watched by `inbox`), then a claim in `.work/` (`claim`), where it is nested (`job`), then `done/` or
//! `failed/`. `dispatch` keeps the cores busy, and `summary` keeps the record, and `offcuts` the stock of remnants.

mod claim;
mod dispatch;
mod folder;
mod inbox;
mod job;
mod notes;
mod offcuts;
mod summary;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use folder::Folder;
use snugnest::Settings;
use snugnest::project::WorkshopSettings;

use crate::flags::Flags;
use crate::terminal;

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder with workshop.toml and inbox/
    #[arg(value_hint = clap::ValueHint::DirPath)]
    folder: PathBuf,

    /// Make the folders and a commented workshop.toml, and nest nothing
    #[arg(long, conflicts_with = "watch")]
    init: bool,

    /// Keep taking jobs until Ctrl-C or SIGTERM
    #[arg(long)]
    watch: bool,

    /// For a job in done/ that will not be cut: put the offcuts that it took back in stock, and nest nothing
    #[arg(long, value_name = "JOB", conflicts_with_all = ["init", "watch"])]
    give_back: Option<PathBuf>,

    /// Jobs to nest at once [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    jobs: Option<u16>,

    /// How long a file or folder must stay unchanged before it is taken [default: 3]
    #[arg(long, value_name = "SECONDS", value_parser = parse_settle, allow_hyphen_values = true)]
    settle: Option<Duration>,

    #[command(flatten)]
    flags: Flags<true, true>,
}

impl Arguments {
    fn settings(&self, folder: &Folder) -> Result<WorkshopSettings> {
        let read = WorkshopSettings::read(&folder.settings_file());
        folder.explain_settings(read.as_ref().err());
        let mut settings = read?;
        settings.settle = self.settle.unwrap_or(settings.settle);
        settings.jobs = self.jobs.map(usize::from).or(settings.jobs);
        Ok(settings)
    }
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    arguments.flags.apply_to(&mut Settings::default())?;
    if arguments.init {
        return folder::init(&arguments.folder).map(|()| ExitCode::SUCCESS);
    }
    if let Some(job) = &arguments.give_back {
        let is_given_back = offcuts::not_cut::give_back_named(&Folder::open(&arguments.folder)?, job)?;
        return Ok(if is_given_back {
            ExitCode::SUCCESS
        } else {
            ExitCode::FAILURE
        });
    }
    let canceller = terminal::cancel_on_interrupt()?;
    dispatch::run(&Folder::open(&arguments.folder)?, arguments, &canceller)
}

fn parse_settle(text: &str) -> Result<Duration, String> {
    let most = WorkshopSettings::LONGEST_SETTLE;
    let seconds = text.parse().ok().filter(|seconds| (0.0..=most).contains(seconds));
    seconds
        .map(Duration::from_secs_f64)
        .ok_or(format!("give from 0 to {most} seconds"))
}
