//! Nests each material in turn on a thread of its own, and shows the best layout as it goes.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, bail, ensure};
use snugnest::project::MaterialJob;
use snugnest::{Canceller, Control, Layout, Progress};

use super::draft::Draft;
use super::plan::MaterialPlan;
use super::session::{App, Search, Session, Snapshot};

/// Between two reports to the page. Drawing takes the processor from the search, so a large layout is shown less often.
const REPORT_PERIOD: Duration = Duration::from_millis(250);
const REPORT_PERIOD_PER_COPY: Duration = Duration::from_micros(800);
const LONGEST_REPORT_PERIOD: Duration = Duration::from_secs(5);

pub fn start(app: &Arc<App>, session: &mut Session) -> Result<()> {
    let before = session.now().clone();
    ensure!(
        !before.plan.materials.is_empty(),
        "there are no parts to nest; add a drawing, or raise a quantity"
    );
    let mut jobs = Vec::new();
    for (material, draft) in before.plan.materials.iter().zip(&before.drafts) {
        let label = material.material_job.label();
        if let Some(fault) = material.fault() {
            bail!("{label}{fault}");
        }
        let mut material_job = material.material_job.clone();
        if let Some(draft) = draft {
            let start = start_from(material, draft).map_err(|error| anyhow!("{label}{error}"))?;
            material_job.job_mut().set_start(start);
        }
        jobs.push(material_job);
    }
    let canceller = Canceller::default();
    let runner = Runner {
        app: app.clone(),
        canceller: canceller.clone(),
        before: before.clone(),
    };
    std::thread::Builder::new()
        .name("search".to_owned())
        .spawn(move || runner.run(&jobs))?;
    session.advance(before);
    session.search = Some(Search {
        canceller,
        fraction: 0.0,
    });
    Ok(())
}

/// The layout itself or, if a change to the job has made it invalid, its pins.
fn start_from(material: &MaterialPlan, draft: &Draft) -> Result<Option<Layout>> {
    let mut layout = draft.layout.clone();
    if !draft.violations.is_empty() {
        for sheet in &mut layout.sheets {
            sheet.placements.retain(|placement| placement.pinned);
        }
        if let Some(violation) = material.checker(&layout)?.violations().first() {
            bail!("a pinned part breaks the rules, so move or unpin it: {violation}");
        }
    }
    layout.sheets.retain(|sheet| !sheet.placements.is_empty());
    Ok((!layout.sheets.is_empty()).then_some(layout))
}

struct Runner {
    app: Arc<App>,
    canceller: Canceller,
    before: Snapshot,
}

impl Runner {
    fn run(self, jobs: &[MaterialJob]) {
        // Every edit waits for the search to end, so it must end even after a panic.
        let outcome = catch_unwind(AssertUnwindSafe(|| self.nest_all(jobs)));
        let outcome = outcome.unwrap_or_else(|_| Err(anyhow!("the search failed through a fault in snugnest itself")));
        let mut session = self.app.session();
        if let Err(error) = outcome {
            // What was last shown has not been checked.
            for (material, draft) in self.before.drafts.iter().enumerate() {
                session.set_draft(material, draft.clone());
            }
            session.search_fault = Some(session.folder.worded(&error));
        }
        session.search = None;
        self.app.announce(&mut session);
    }

    fn nest_all(&self, jobs: &[MaterialJob]) -> Result<()> {
        if jobs.len() > 1 {
            // Each material gets a first layout at once, rather than after the searches before its own.
            for (index, material_job) in jobs.iter().enumerate() {
                let mut at_once = material_job.clone();
                at_once.job_mut().settings_mut().set_iterations(0)?;
                self.nest(index, &at_once, |_| {})?;
            }
        }
        for (index, material_job) in jobs.iter().enumerate() {
            let mut next_report = Instant::now();
            self.nest(index, material_job, |progress| {
                if Instant::now() >= next_report {
                    let copies = u32::try_from(progress.placed_count()).unwrap_or(u32::MAX);
                    next_report =
                        Instant::now() + (REPORT_PERIOD_PER_COPY * copies).clamp(REPORT_PERIOD, LONGEST_REPORT_PERIOD);
                    let fraction = (index as f64 + progress.fraction()) / jobs.len() as f64;
                    self.report(index, Draft::of_progress(progress), fraction);
                }
            })?;
        }
        Ok(())
    }

    fn nest(&self, index: usize, material_job: &MaterialJob, watch: impl FnMut(&Progress)) -> Result<()> {
        if self.canceller.is_cancelled() {
            return Ok(());
        }
        let nest = material_job.nest(Control::default().cancelled_by(&self.canceller).on_progress(watch))?;
        let mut session = self.app.session();
        session.set_draft(index, Some(Arc::new(Draft::of_nest(&nest))));
        self.app.announce(&mut session);
        Ok(())
    }

    fn report(&self, index: usize, draft: Draft, fraction: f64) {
        let mut session = self.app.session();
        if session.now().drafts[index]
            .as_ref()
            .is_none_or(|shown| shown.layout != draft.layout)
        {
            session.set_draft(index, Some(Arc::new(draft)));
        }
        if let Some(search) = &mut session.search {
            search.fraction = fraction;
        }
        self.app.announce(&mut session);
    }
}
