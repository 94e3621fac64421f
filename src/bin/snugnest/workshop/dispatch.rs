//! Hands jobs to threads, until the inbox is empty or the process is told to stop.

use std::collections::{HashMap, VecDeque};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use snugnest::Canceller;
use snugnest::project::WorkshopSettings;

use super::Arguments;
use super::claim::{self, Claim};
use super::folder::{Folder, make_folder};
use super::inbox::{Fingerprint, Inbox};
use super::job::Task;
use super::notes::CHECK;
use super::offcuts::not_cut;
use super::summary::Status;
use crate::terminal::{counted, say, tell};

/// The longest that a signal goes unnoticed.
const TICK: Duration = Duration::from_millis(100);

/// How long a watcher leaves alone what it could not move or write.
const REST: Duration = Duration::from_secs(10);

/// A job that was in hand at this many deaths of the process runs last and alone, to spare the others.
const SUSPECT_DEATHS: u64 = 3;

/// What a thread reports when it ends.
struct Ending {
    claim: PathBuf,
    /// `None` if the job is still in hand.
    status: Option<Status>,
    has_trouble: bool,
}

struct Dispatcher<'a> {
    folder: &'a Folder,
    arguments: &'a Arguments,
    settings: WorkshopSettings,
    inbox: Inbox,
    /// Claims that may have lost their owner, and then the inbox's jobs, as of the last look.
    claims: Vec<PathBuf>,
    ready: VecDeque<(PathBuf, Fingerprint)>,
    settling: usize,
    held: Vec<(PathBuf, &'static str)>,
    /// Entries and claims that gave trouble, and when.
    resting: HashMap<PathBuf, Instant>,
    /// The last reason why the folder could not be read, which is told once.
    complaint: Option<String>,
    running: usize,
    is_suspect_running: bool,
    /// Jobs done, incomplete and failed.
    counts: [usize; 3],
    was_cut_short: bool,
}

pub fn run(folder: &Folder, arguments: &Arguments, canceller: &Canceller) -> Result<ExitCode> {
    let mut dispatcher = Dispatcher::new(folder, arguments)?;
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    if arguments.watch {
        tell(format_args!("watching {}; Ctrl-C stops", folder.inbox().display()));
    }
    let (sender, endings) = mpsc::channel();
    std::thread::scope(|scope| {
        let (mut looked, mut has_news) = (Instant::now(), true);
        while !canceller.is_cancelled() {
            let interval = (dispatcher.settings.settle / 4).clamp(TICK, Duration::from_secs(1));
            let is_fresh = looked.elapsed() >= interval || (has_news && dispatcher.ready.is_empty());
            if is_fresh {
                dispatcher.look();
                looked = Instant::now();
            }
            let slots = dispatcher.settings.jobs.unwrap_or(cores);
            while let Some(claim) = dispatcher.next(slots) {
                // Jobs side by side use the cores better than threads of one job, but a lone job gets them all.
                let threads = (cores / slots.min(dispatcher.running + dispatcher.ready.len())).max(1);
                let (settings, flags) = (dispatcher.settings.clone(), arguments.flags.given());
                let (task, sender) = (
                    Task {
                        folder,
                        claim,
                        settings,
                        flags,
                        threads,
                        canceller,
                    },
                    sender.clone(),
                );
                scope.spawn(move || sender.send(work(task)));
            }
            if !arguments.watch && is_fresh && dispatcher.running + dispatcher.settling == 0 {
                return;
            }
            has_news = endings.recv_timeout(TICK).map(|ending| dispatcher.note(ending)).is_ok();
        }
        dispatcher.was_cut_short = true;
    });
    for ending in endings.try_iter() {
        dispatcher.note(ending);
    }
    Ok(dispatcher.conclude())
}

fn work(task: Task) -> Ending {
    let (name, claim) = (task.claim.name(), task.claim.path.clone());
    let (status, trouble) = match task.run() {
        Ok(Some((record, place))) => {
            let detail = if record.status == Status::Failed {
                record.message.clone()
            } else {
                record.tally.headline()
            };
            let mut remarks = String::new();
            if record.warnings > 0 {
                remarks += &format!(", {}", counted(record.warnings, "warning"));
            }
            if !record.check.is_empty() {
                remarks += &format!(", see {CHECK}");
            }
            say(format_args!(
                "{} {name}: {detail}{remarks} -> {place}",
                record.status.word()
            ));
            let closed = task
                .claim
                .close()
                .with_context(|| format!("{name} will be added to the summary later"));
            (Some(record.status), closed.err())
        }
        Ok(None) => {
            tell(format_args!(
                "stopped {name}; it is kept in {} for the next run",
                claim.display()
            ));
            (None, None)
        }
        Err(error) => (
            None,
            Some(error.context(format!("{name} is kept in {} to be tried again", claim.display()))),
        ),
    };
    if let Some(error) = &trouble {
        tell(format_args!("error: {error:#}"));
    }
    Ending {
        claim,
        status,
        has_trouble: trouble.is_some(),
    }
}

impl<'a> Dispatcher<'a> {
    fn new(folder: &'a Folder, arguments: &'a Arguments) -> Result<Self> {
        Ok(Self {
            folder,
            arguments,
            settings: arguments.settings(folder)?,
            inbox: Inbox::default(),
            claims: Vec::new(),
            ready: VecDeque::new(),
            settling: 0,
            held: Vec::new(),
            resting: HashMap::new(),
            complaint: None,
            running: 0,
            is_suspect_running: false,
            counts: [0; 3],
            was_cut_short: false,
        })
    }

    /// A share that has gone or a slip in workshop.toml is no job's fault, so the jobs wait.
    fn look(&mut self) {
        (self.claims, self.ready, self.settling) = Default::default();
        let complaint = self.try_to_look().err().map(|error| format!("{error:#}"));
        if let Some(complaint) = complaint.as_ref().filter(|_| complaint != self.complaint) {
            tell(format_args!("error: {complaint}"));
        }
        self.complaint = complaint;
    }

    fn try_to_look(&mut self) -> Result<()> {
        self.settings = self.arguments.settings(self.folder)?;
        let (inbox, is_watching) = (self.folder.inbox(), self.arguments.watch);
        let survey = self.inbox.survey(&inbox, self.settings.settle, is_watching);
        let survey = survey.with_context(|| format!("cannot read {}", inbox.display()))?;
        self.resting.retain(|_, since| !is_watching || since.elapsed() < REST);
        self.claims = claim::all(self.folder)
            .into_iter()
            .filter(|path| !self.resting.contains_key(path))
            .collect();
        self.ready = survey
            .ready
            .into_iter()
            .filter(|(path, _)| !self.resting.contains_key(path))
            .collect();
        (self.settling, self.held) = (survey.settling, survey.held);
        if self.settings.keeps_offcuts {
            make_folder(&self.folder.offcuts())?;
            make_folder(&self.folder.root.join(not_cut::NOT_CUT))?;
        }
        // Trouble here is told, but holds up no job.
        not_cut::give_back_all(self.folder)
    }

    fn next(&mut self, slots: usize) -> Option<Claim<'a>> {
        while self.running < slots && !self.is_suspect_running {
            let (claim, path) = match self.claims.pop() {
                Some(path) => (Claim::adopt(self.folder, &path), path),
                None => self
                    .ready
                    .pop_front()
                    .map(|(path, seen)| (self.take(&path, seen), path))?,
            };
            match claim {
                Ok(Some(claim)) => {
                    let is_suspect = claim.deaths() >= SUSPECT_DEATHS;
                    if !is_suspect || self.running + self.ready.len() == 0 {
                        (self.running, self.is_suspect_running) = (self.running + 1, is_suspect);
                        return Some(claim);
                    }
                    // Keeps a run without --watch going until the suspect has had its turn.
                    self.settling += 1;
                }
                Ok(None) => {}
                Err(error) => {
                    tell(format_args!("error: {error:#}"));
                    self.resting.insert(path, Instant::now());
                }
            }
        }
        None
    }

    fn take(&mut self, entry: &std::path::Path, seen: Fingerprint) -> Result<Option<Claim<'a>>> {
        let claim = Claim::take(self.folder, entry, seen)?;
        // It has either gone to another worker or changed again, and the next look will tell which.
        self.settling += usize::from(claim.is_none());
        Ok(claim)
    }

    fn note(&mut self, ending: Ending) {
        (self.running, self.is_suspect_running) = (self.running - 1, false);
        if let Some(status) = ending.status {
            self.counts[status as usize] += 1;
        }
        if ending.has_trouble {
            self.claims.retain(|path| *path != ending.claim);
            self.resting.insert(ending.claim, Instant::now());
        }
    }

    fn conclude(&self) -> ExitCode {
        let [done, incomplete, failed] = self.counts;
        for (path, cause) in &self.held {
            tell(format_args!("warning: {} is left: {cause}", path.display()));
        }
        say(format_args!(
            "{done} done, {incomplete} with unplaced parts, {failed} failed"
        ));
        if self.arguments.watch {
            ExitCode::SUCCESS
        } else if failed > 0 || self.was_cut_short || self.complaint.is_some() || !self.resting.is_empty() {
            ExitCode::FAILURE
        } else if incomplete > 0 {
            ExitCode::from(crate::SOME_UNPLACED)
        } else {
            ExitCode::SUCCESS
        }
    }
}
