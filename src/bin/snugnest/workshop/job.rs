//! One claimed job, from its files to done/ or failed/.

use std::fs::File;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, ensure};
use snugnest::project::{Destination, FileKind, MaterialJob, NestedOrder, Order, PathResolver, WorkshopSettings};
use snugnest::{Canceller, Control, ErrorKind, Nest};

use super::claim::Claim;
use super::folder::{Folder, make_folder, write_durably};
use super::inbox::Fingerprint;
use super::notes::Notes;
use super::offcuts::rack::Rack;
use super::summary::{Record, Status};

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

impl From<snugnest::Error> for Fault {
    fn from(error: snugnest::Error) -> Self {
        Self::Job(error.into())
    }
}

impl Fault {
    /// For a step whose only trouble with files can be the workshop's disk.
    fn of_writing(error: snugnest::Error) -> Self {
        match error.kind() {
            ErrorKind::File => Self::Workshop(error.into()),
            _ => Self::Job(error.into()),
        }
    }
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
            let attempt = || self.attempt(deaths, started);
            let crash = |_| {
                Err(Fault::Job(anyhow!(
                    "snugnest crashed; please report this with the job's files"
                )))
            };
            let record = match catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(crash) {
                // A search that was cut short would waste stock, and nobody is there to see that it was.
                Ok(None) => return self.claim.clear().map(|()| None),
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
                return self.claim.clear().map(|()| None);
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

    /// `None` if it was interrupted.
    fn attempt(&self, deaths: u64, mut started: Instant) -> Result<Option<Record>, Fault> {
        self.check_input(deaths).map_err(Fault::Job)?;
        let (material_jobs, destinations) = self.read()?;
        let mut nested = NestedOrder::default();
        for mut material_job in material_jobs {
            let nest = self.nest(&mut material_job, started)?;
            nested.push(material_job, nest);
            started = Instant::now();
        }
        if self.canceller.is_cancelled() {
            return Ok(None);
        }
        nested.write(&destinations).map_err(Fault::of_writing)?;
        let notes = Notes::of(&nested, &destinations, |text| self.plain(text));
        for (name, text) in notes.files() {
            self.note(name, &text).map_err(Fault::Workshop)?;
        }
        Ok(Some(notes.record()))
    }

    fn nest(&self, material_job: &mut MaterialJob, started: Instant) -> Result<Nest, Fault> {
        let control = Control::default().cancelled_by(self.canceller).counted_from(started);
        if !(self.settings.keeps_offcuts && material_job.takes_offcuts()) {
            return Ok(material_job.nest(control)?);
        }
        let rack = Rack::take(self.folder, &self.claim, self.canceller, material_job).map_err(Fault::Workshop)?;
        let mut nest = material_job.nest(control)?;
        if !self.canceller.is_cancelled() {
            rack.settle(&mut nest, self.settings.smallest_offcut)
                .map_err(Fault::Workshop)?;
        }
        Ok(nest)
    }

    fn check_input(&self, deaths: u64) -> Result<()> {
        let (input, shown) = (&self.claim.input, self.claim.input.display());
        ensure!(
            deaths < MAX_DEATHS,
            "snugnest was killed {deaths} times while on this job; it may need more memory"
        );
        ensure!(
            !input.is_symlink(),
            "{shown} is a link; put the file or folder itself in the inbox"
        );
        ensure!(
            input.is_dir() || FileKind::of(input) != FileKind::Other,
            "{shown} is not a drawing, cut list, job file or ZIP; save it as DXF, SVG or PDF"
        );
        Ok(())
    }

    fn read(&self) -> Result<(Vec<MaterialJob>, Vec<Destination>), Fault> {
        let mut order = self.read_order()?;
        order.add_flags(self.flags, &[], None);
        order.offer_threads(self.threads);
        let name = self.claim.name();
        let mut file_names = Vec::new();
        for output in order.outputs() {
            file_names.push(output.file_name(&name)?);
        }
        if file_names.is_empty() {
            file_names.extend(DEFAULT_OUTPUTS.map(|extension| format!("{name}.{extension}").into()));
        }
        let paths: Vec<_> = file_names.iter().map(|name| self.claim.result().join(name)).collect();
        order.set_output_paths(&paths);
        let is_offcut = |file: &&PathBuf| {
            file.canonicalize()
                .is_ok_and(|real| real.starts_with(self.folder.offcuts()))
        };
        if let Some(offcut) = order
            .files()
            .iter()
            .find(is_offcut)
            .filter(|_| self.settings.keeps_offcuts)
        {
            let mend = "it would be used twice; move it to the job's folder, or leave the choice to the workshop";
            return Err(Fault::Job(anyhow!(
                "{} is in the stock of offcuts, so {mend}",
                offcut.display()
            )));
        }
        let material_jobs = order.build()?;
        if let Some(bare) = material_jobs.iter().find(|own| own.job().stock().is_empty()) {
            let mend = "give 'sheet' or 'roll' in workshop.toml or job.toml";
            return Err(Fault::Job(anyhow!(
                "{}there is no stock to nest on; {mend}",
                bare.label()
            )));
        }
        Ok((material_jobs, order.destinations()?))
    }

    fn read_order(&self) -> Result<Order, Fault> {
        let (input, mut order) = (&self.claim.input, self.settings.order.clone());
        let resolver = PathResolver::confined(
            &self.folder.root,
            &self.settings.libraries,
            &self.folder.inbox(),
            &self.claim.input_folder(),
        );
        if FileKind::of(input) == FileKind::Archive && input.is_file() && File::open(input).is_ok() {
            make_folder(&self.claim.scratch()).map_err(Fault::Workshop)?;
            order.set_scratch_folder(&self.claim.scratch());
            order.add_file(input, None, &resolver).map_err(Fault::of_writing)?;
        } else {
            order.add_file(input, None, &resolver)?;
        }
        Ok(order)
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
            message,
            ..Record::new(Status::Failed)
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
