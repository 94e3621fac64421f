//! One claimed job, from its files to done/ or failed/.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail, ensure};
use snugnest::project::{FileKind, MaterialJob, Order, PathResolver, WorkshopSettings};
use snugnest::{Canceller, Control, ErrorKind, Nest};

use super::claim::Claim;
use super::folder::{Folder, write_durably};
use super::inbox::{Fingerprint, is_skipped, walk};
use super::summary::{Record, Status};
use crate::results::{self, Tally};

/// A job that was in hand at this many deaths of the process is taken for their cause.
const MAX_DEATHS: u64 = 25;

const DEFAULT_OUTPUTS: [&str; 3] = ["dxf", "json", "html"];

pub struct Task<'a> {
    pub folder: &'a Folder,
    pub claim: Claim<'a>,
    pub settings: WorkshopSettings,
    pub flags: &'a [(&'static str, String)],
    pub threads: usize,
    pub canceller: &'a Canceller,
}

/// Why a job has no results.
enum Fault {
    /// The job is bad, and goes to failed/.
    Job(anyhow::Error),
    /// The workshop cannot take results just now, and the job stays in hand.
    Workshop(anyhow::Error),
}

struct Nested {
    material_jobs: Vec<(MaterialJob, Nest)>,
    outputs: Vec<PathBuf>,
}

impl Task<'_> {
    /// Returns the record and the place of the published job, or `None` if it was interrupted. Then, as after an
    /// error, the job is still in hand.
    pub fn run(&self) -> Result<Option<(Record, String)>> {
        let deaths = self.claim.deaths();
        self.claim.set_deaths(deaths + 1);
        let outcome = self.finish(deaths);
        self.claim.set_deaths(deaths);
        outcome
    }

    fn finish(&self, deaths: u64) -> Result<Option<(Record, String)>> {
        loop {
            let (started, seen) = (Instant::now(), Fingerprint::of(&self.claim.input));
            self.claim.clear()?;
            let attempt = || {
                let nested = self.nest(deaths, started).map_err(Fault::Job)?;
                if self.canceller.is_cancelled() {
                    Ok(None)
                } else {
                    self.write(&nested).map(Some)
                }
            };
            let crash = |_| {
                Err(Fault::Job(anyhow!(
                    "snugnest crashed; please report this with the job's files"
                )))
            };
            let record = match catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(crash) {
                // A search that was cut short would waste stock, and nobody is there to see that it was.
                Ok(None) => return Ok(None),
                Ok(Some(record)) => record,
                Err(Fault::Job(error)) => self.explain(&error)?,
                Err(Fault::Workshop(error)) => {
                    let _ = self.claim.clear();
                    return Err(error);
                }
            };
            if Fingerprint::of(&self.claim.input) == seen {
                let record = Record {
                    duration: started.elapsed(),
                    ..record
                };
                return self.claim.publish(&record).map(|place| Some((record, place)));
            }
            // A copy that stalled for longer than the wait has gone on, into the file that was moved.
            self.wait_until_still();
            if self.canceller.is_cancelled() {
                return Ok(None);
            }
        }
    }

    fn wait_until_still(&self) {
        let (mut seen, mut since) = (Fingerprint::of(&self.claim.input), Instant::now());
        while since.elapsed() < self.settings.settle && !self.canceller.is_cancelled() {
            std::thread::sleep(Duration::from_millis(100));
            let now = Fingerprint::of(&self.claim.input);
            if now != seen {
                (seen, since) = (now, Instant::now());
            }
        }
    }

    fn nest(&self, deaths: u64, mut started: Instant) -> Result<Nested> {
        ensure!(
            deaths < MAX_DEATHS,
            "snugnest was killed {deaths} times while on this job; it may need more memory"
        );
        let mut order = self.read_order()?;
        order.add_flags(self.flags, &[], None);
        order.offer_threads(self.threads);
        let name = self.claim.name();
        let outputs = match order.outputs() {
            [] => DEFAULT_OUTPUTS
                .map(|extension| format!("{name}.{extension}").into())
                .into(),
            outputs => outputs
                .iter()
                .map(|output| output.file_name(&name))
                .collect::<snugnest::Result<_>>()?,
        };
        let mut material_jobs = Vec::new();
        for material_job in order.build()? {
            let mend = "give 'sheet' or 'roll' in workshop.toml or job.toml";
            ensure!(
                !material_job.job().stock().is_empty(),
                "{}there is no stock to nest on; {mend}",
                material_job.label()
            );
            let nest = material_job.nest(Control::default().cancelled_by(self.canceller).counted_from(started))?;

            material_jobs.push((material_job, nest));
            started = Instant::now();
        }
        Ok(Nested { material_jobs, outputs })
    }

    fn read_order(&self) -> Result<Order> {
        let (input, mut order) = (&self.claim.input, self.settings.order.clone());
        let Folder { root } = self.folder;
        let resolver = PathResolver::confined(
            root,
            &self.settings.libraries,
            &self.folder.inbox(),
            &self.claim.input_folder(),
        );
        ensure!(
            !input.is_symlink(),
            "{} is a link; put the file or folder itself in the inbox",
            input.display()
        );
        if input.is_dir() {
            read_folder(&mut order, input, &resolver)?;
        } else {
            let mend = "save it as DXF or SVG";
            ensure!(
                FileKind::of(input) != FileKind::Other,
                "{} is not a drawing, cut list or job file; {mend}",
                input.display()
            );
            order.add_file(input, None, &resolver)?;
        }
        Ok(order)
    }

    fn write(&self, nested: &Nested) -> Result<Record, Fault> {
        let (mut tally, mut unplaced, mut warnings) = (Tally::default(), Vec::new(), Vec::new());
        for (material_job, nest) in &nested.material_jobs {
            let paths: Vec<_> = nested
                .outputs
                .iter()
                .map(|name| self.claim.result().join(material_job.output(name)))
                .collect();
            for path in &paths {
                nest.write(path).map_err(|error| match error.kind() {
                    ErrorKind::File => Fault::Workshop(error.into()),
                    _ => Fault::Job(error.into()),
                })?;
            }
            let late = nest.warnings_after_writing(&paths);
            warnings.extend(
                nest.warnings()
                    .iter()
                    .chain(&late)
                    .map(|warning| format!("{}{warning}", material_job.label())),
            );
            tally = tally + Tally::of(nest);
            unplaced.extend(results::unplaced_lines(nest).map(|line| format!("{}{line}", material_job.label())));
        }
        if !unplaced.is_empty() {
            let text = format!(
                "These parts are NOT in the cut files ({}):\n\n{}",
                tally.headline(),
                unplaced.join("\n")
            );
            self.note("UNPLACED.txt", &text).map_err(Fault::Workshop)?;
        }
        if !warnings.is_empty() {
            self.note("warnings.txt", &warnings.join("\n"))
                .map_err(Fault::Workshop)?;
        }
        Ok(Record {
            status: if unplaced.is_empty() {
                Status::Done
            } else {
                Status::Incomplete
            },
            tally,
            warnings: warnings.len(),
            duration: Duration::ZERO,
            message: unplaced.join("; "),
        })
    }

    fn explain(&self, error: &anyhow::Error) -> Result<Record> {
        let message = self.plain(&format!("{error:#}"));
        let dropped = self.claim.input.file_name().unwrap_or_default().display();
        self.claim.clear()?;
        self.note(
            "error.txt",
            &format!("{message}\n\nTo try again, mend input/{dropped} and move it to the inbox."),
        )?;
        Ok(Record {
            status: Status::Failed,
            tally: Tally::default(),
            warnings: 0,
            duration: Duration::ZERO,
            message,
        })
    }

    fn note(&self, name: &str, text: &str) -> Result<()> {
        write_durably(
            &self.claim.result().join(name),
            format!("{}\n", self.plain(text)).as_bytes(),
        )
    }

    /// Names files as the user knows them, not by where they lie while in hand.
    fn plain(&self, text: &str) -> String {
        let prefix = |folder: &Path| format!("{}{MAIN_SEPARATOR}", folder.display());
        let folders = [&self.claim.input_folder(), &self.claim.result(), &self.folder.root];
        folders
            .iter()
            .fold(text.to_owned(), |text, folder| text.replace(&prefix(folder), ""))
    }
}

/// The parts are those of the job file; failing that, of the cut lists; failing that, all the drawings.
fn read_folder(order: &mut Order, folder: &Path, resolver: &PathResolver) -> Result<()> {
    let mut files = Vec::new();
    for (file, metadata) in walk(folder) {
        if !file.strip_prefix(folder)?.ancestors().any(is_skipped) {
            metadata.with_context(|| format!("cannot read {}", file.display()))?;
            resolver.admit(&file)?;
            files.push(file);
        }
    }
    if let Some(job_file) = job_file(&files, folder)? {
        order.add_file(job_file, None, resolver)?;
    }
    for kind in [FileKind::CutList, FileKind::Drawing] {
        if !order.has_parts() {
            for file in unused(&files, order)
                .into_iter()
                .filter(|file| FileKind::of(file) == kind)
            {
                order.add_file(file, None, resolver)?;
            }
        }
    }
    ensure!(
        order.has_parts(),
        "{} has no parts; put DXF or SVG drawings or a cut list in it",
        folder.display()
    );
    for file in unused(&files, order) {
        let cause = match FileKind::of(file) {
            FileKind::Drawing | FileKind::CutList => "the job file or cut list does not name it",
            FileKind::JobFile => "only the job.toml at the top of the folder is read",
            _ => "it is not a DXF or SVG drawing",
        };
        order.add_warning(&format!("{} is not used: {cause}", file.display()));
    }
    Ok(())
}

/// job.toml, or else the only TOML file at the top of the folder.
fn job_file<'a>(files: &'a [PathBuf], folder: &Path) -> Result<Option<&'a PathBuf>> {
    let is_called = |file: &Path, name: &str| file.file_name().is_some_and(|own| own.eq_ignore_ascii_case(name));
    let on_top = || files.iter().filter(|file| file.parent() == Some(folder));
    let candidates: Vec<_> = on_top()
        .filter(|file| FileKind::of(file) == FileKind::JobFile)
        .collect();
    // Notepad adds an extension that Explorer then hides.
    let misnamed = on_top().find(|file| is_called(file, "job.toml.txt"));
    match (
        candidates.iter().find(|file| is_called(file, "job.toml")),
        &candidates[..],
        misnamed,
    ) {
        (Some(file), ..) | (None, [file], None) => Ok(Some(file)),
        (None, [], None) => Ok(None),
        (None, _, Some(file)) => bail!("{} would be ignored; rename it to job.toml", file.display()),
        _ => bail!(
            "{} has several .toml files; call the job file job.toml",
            folder.display()
        ),
    }
}

fn unused<'a>(files: &'a [PathBuf], order: &Order) -> Vec<&'a PathBuf> {
    let used: HashSet<PathBuf> = order
        .files()
        .iter()
        .filter_map(|file| file.canonicalize().ok())
        .collect();
    files
        .iter()
        .filter(|file| !file.canonicalize().is_ok_and(|real| used.contains(&real)))
        .collect()
}
