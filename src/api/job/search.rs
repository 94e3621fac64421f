//! From a job to a nest: by a search, from a start, or by taking a layout as it is.

use std::fmt::Write;
use std::sync::Arc;
use std::time::Instant;

use super::Job;
use crate::api::checker::MAX_VIOLATIONS;
use crate::api::{Control, Layout, Nest, Progress};
use crate::model::words::counted;
use crate::model::{
    self, Decimal, Error, Problem, Result, SearchRecord, Violation, ViolationKind, Warning, WarningKind,
};
use crate::nest::{self, Status};
use crate::verify::Verifier;

/// Checking and writing the last layout take about this many times as long as checking the first.
const FINISHING_FACTOR: u32 = 4;

impl Job {
    /// The layout that [`nest`](Self::nest) begins from.
    pub fn start(&self) -> Option<&Layout> {
        self.start.as_ref()
    }

    /// Makes [`nest`](Self::nest) begin from a layout, and end no worse. Pinned placements stay where they are, and
    /// copies that the layout lacks are added. With a `time` of 0, it is only [accepted](Self::accept).
    pub fn set_start(&mut self, layout: impl Into<Option<Layout>>) {
        self.start = layout.into();
    }

    /// The nest of a layout as it is, with no search, to be written for this job's machine. Copies that it lacks are
    /// unplaced. An invalid layout is an error that lists every violation.
    ///
    /// Where no spacing or margin is set, the layout may keep less than the machine would have been given, down to the
    /// kerf between parts. A warning then says so.
    pub fn accept(&self, layout: &Layout) -> Result<Nest> {
        let mut problem = self.problem()?;
        let mut warnings = self.warnings.clone();
        let given = layout.to_model(&problem)?;
        let mut verifier = Verifier::new(Arc::new(problem.clone()));
        let violations = verifier.violations(&given, MAX_VIOLATIONS);
        if !violations.is_empty() {
            warnings.extend(self.yield_defaults(&mut problem, &violations)?);
            verifier = Verifier::new(Arc::new(problem));
        }
        let valid = self.validated(&verifier, given)?;
        self.checked(&verifier, &valid, SearchRecord::default(), warnings)
    }

    /// Searches for the best layout, and returns it once it has passed the independent check.
    pub fn nest(&self, mut control: Control) -> Result<Nest> {
        let started = control.started.unwrap_or_else(Instant::now);
        if let Some(start) = &self.start
            && self.settings.time() == 0.0
        {
            let nest = self.accept(start)?;
            control.tell(&Progress {
                fraction: 1.0,
                problem: &nest.problem,
                layout: &nest.layout,
                check: &|_| Ok(nest.clone()),
            });
            return Ok(nest);
        }
        let problem = Arc::new(self.problem()?);
        let verifier = Verifier::new(problem.clone());
        let start = match &self.start {
            Some(start) => Some(self.validated(&verifier, start.to_model(&problem)?)?),
            None => None,
        };
        let cancelled = control.canceller.0.clone();
        let check =
            |layout: &model::Layout| self.checked(&verifier, layout, SearchRecord::default(), self.warnings.clone());
        let mut tell = |fraction: f64, layout: &model::Layout| {
            control.tell(&Progress {
                fraction,
                problem: &problem,
                layout,
                check: &check,
            })
        };
        let mut has_timed_check = false;
        let mut report = |status: Status| {
            let Some(layout) = (status.best)() else { return };
            tell(status.progress, &layout);
            if !has_timed_check {
                has_timed_check = true;
                let before = Instant::now();
                drop(check(&layout));
                let planning = self.settings.output.cutting.planning_time(&problem, &layout);
                (status.keep_back)(before.elapsed() * FINISHING_FACTOR + planning);
            }
        };
        let outcome = nest::search(
            &problem,
            start.as_ref(),
            &self.settings.nest,
            started,
            &cancelled,
            &mut report,
        )?;

        let mut warnings = self.warnings.clone();
        let mut first_failure = None;
        for layout in &outcome.layouts {
            match self.checked(&verifier, layout, outcome.record.clone(), warnings.clone()) {
                Ok(nest) => {
                    tell(1.0, layout);
                    return Ok(nest);
                }
                Err(error) if first_failure.is_none() => {
                    warnings.push(Warning::new(
                        WarningKind::Layout,
                        format!("{error}; an earlier layout is used instead"),
                    ));
                    first_failure = Some(error);
                }
                Err(_) => {}
            }
        }
        Err(first_failure.unwrap_or(Error::internal("the search gave no layout")))
    }

    fn checked(
        &self,
        verifier: &Verifier,
        layout: &model::Layout,
        record: SearchRecord,
        mut warnings: Vec<Warning>,
    ) -> Result<Nest> {
        if let Some(warning) = self.mixed_costs() {
            warnings.push(warning);
        }
        verifier
            .check(layout)
            .map_err(|fault| Error::internal(format!("a layout failed the final check: {fault}")))?;
        Nest::new(
            with_fillers_counted(verifier.problem(), layout, &mut warnings),
            layout.clone(),
            record,
            warnings,
            self.settings.output.clone(),
            self.inputs.clone(),
        )
    }

    /// The caller's layout without its empty sheets, or an error that lists its violations.
    fn validated(&self, verifier: &Verifier, mut layout: model::Layout) -> Result<model::Layout> {
        let violations = verifier.violations(&layout, MAX_VIOLATIONS);
        if violations.is_empty() {
            layout.sheets.retain(|sheet| !sheet.copies.is_empty());
            return Ok(layout);
        }
        let at_least = if violations.len() == MAX_VIOLATIONS {
            "at least "
        } else {
            ""
        };
        let count = counted(violations.len(), "violation");
        let mut message = format!(
            "the layout given has {at_least}{count}; mend it, or give the inputs and settings that it was nested with"
        );
        for violation in violations {
            // Writing to a string cannot fail.
            let _ = write!(message, "\n  {violation}");
        }
        Err(Error::input(message))
    }

    /// Lowers a spacing or margin that the user did not set to what a layout keeps. Returns a warning for each.
    fn yield_defaults(&self, problem: &mut Problem, violations: &[Violation]) -> Result<Vec<Warning>> {
        let kerf = self.settings.output.cutting.machine()?.kerf;
        let (earlier_spacing, earlier_margin) = self.settings.output.cutting.clearances_without_web()?;
        let defaults = [
            (
                "spacing",
                self.settings.spacing(),
                &mut problem.spacing,
                ViolationKind::Spacing,
                kerf,
            ),
            (
                "margin",
                self.settings.margin(),
                &mut problem.margin,
                ViolationKind::Margin,
                0.0,
            ),
        ];
        let mut warnings = Vec::new();
        for ((name, given, value, kind, least), earlier) in defaults.into_iter().zip([earlier_spacing, earlier_margin])
        {
            let missed = violations
                .iter()
                .filter(|violation| violation.kind == kind)
                .map(Violation::size)
                .fold(0.0, f64::max);
            if given.is_some() || missed == 0.0 {
                continue;
            }
            let usual = Decimal(*value, 3);
            // Of a list that was cut short, the narrowest gap is not known.
            *value = if violations.len() == MAX_VIOLATIONS {
                least
            } else {
                ((*value - missed) * 1e3 + 0.1).floor() / 1e3
            }
            .max(least);
            // A layout that was nested with no web gets back the very figure, and so its used length.
            if (*value - earlier).abs() <= problem.tolerance && *value + 1e-3 >= earlier {
                *value = earlier;
            }
            let kept = Decimal(*value, 3);
            let message = format!(
                "the layout keeps a {name} of {kept} mm, where a new nest for this machine would get {usual} mm; nest again if the cuts lack room"
            );
            warnings.push(Warning::new(WarningKind::Layout, message));
        }
        Ok(warnings)
    }
}

/// The problem with each filler wanted as often as the layout has it. One that found no room gets a warning.
fn with_fillers_counted(problem: &Arc<Problem>, layout: &model::Layout, warnings: &mut Vec<Warning>) -> Arc<Problem> {
    let mut counted = problem.clone();
    let mut counts = layout.placed_counts(problem);
    for unplaced in &layout.unplaced {
        counts[unplaced.part] += unplaced.count;
    }
    for (index, part) in problem.parts.iter().enumerate().filter(|(_, part)| part.fills) {
        Arc::make_mut(&mut counted).parts[index].quantity = counts[index];
        if counts[index] == 0 {
            let message = format!(
                "no room is left for {}, which only fills; give it a quantity to be sure of some",
                part.name
            );
            warnings.push(Warning::new(WarningKind::Layout, message));
        }
    }
    counted
}
