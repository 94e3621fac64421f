//! All that the app holds. The page holds nothing of the job, so a reload loses nothing.

use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use anyhow::Result;
use snugnest::Canceller;

use super::document::Document;
use super::draft::Draft;
use super::folder::Folder;
use super::plan::Plan;
use super::preferences::Preferences;
use crate::terminal::tell;

/// Each step that changed the job holds a copy of its parts.
const MAX_UNDO_STEPS: usize = 100;

/// The job and its layouts at one moment. It is cheap to copy, so slow work need not hold the session.
#[derive(Clone, Default)]
pub struct Snapshot {
    pub plan: Arc<Plan>,
    /// For each of the plan's materials, once it has been nested.
    pub drafts: Vec<Option<Arc<Draft>>>,
}

pub struct Search {
    pub canceller: Canceller,
    /// From 0 to 1, over all materials.
    pub fraction: f64,
}

pub struct Session {
    pub folder: Folder,
    pub preferences: Preferences,
    pub search: Option<Search>,
    /// Why the last search failed.
    pub search_fault: Option<String>,
    now: Snapshot,
    past: VecDeque<Snapshot>,
    future: Vec<Snapshot>,
    /// Rises with all that is announced to the page.
    pub revision: u64,
    /// The revisions at which the plan and the drafts last changed.
    pub plan_revision: u64,
    pub layout_revision: u64,
}

impl Session {
    pub fn new(preferences: Preferences) -> Result<Self> {
        let mut session = Self {
            folder: Folder::new()?,
            preferences,
            search: None,
            search_fault: None,
            now: Snapshot::default(),
            past: VecDeque::new(),
            future: Vec::new(),
            revision: 0,
            plan_revision: 0,
            layout_revision: 0,
        };
        if let Err(error) = session.begin_anew() {
            let cause = session.folder.worded(&error);
            tell(format_args!("warning: the remembered settings are not used: {cause}"));
            session.preferences.forget_job();
            session.begin_anew()?;
        }
        session.past.clear();
        Ok(session)
    }

    pub fn now(&self) -> &Snapshot {
        &self.now
    }

    /// A copy to change and [`commit`](Self::commit).
    pub fn document(&self) -> Document {
        self.now.plan.document.clone()
    }

    /// An empty job, with the remembered settings and stock.
    pub fn begin_anew(&mut self) -> Result<()> {
        self.folder.forget_uploads()?;
        self.commit(self.preferences.document(&self.folder)?)
    }

    /// Makes a document the job, and carries the layouts over. One with a fault changes nothing.
    pub fn commit(&mut self, document: Document) -> Result<()> {
        let snapshot = self.prepare(document)?;
        self.advance(snapshot);
        Ok(())
    }

    /// What [`commit`](Self::commit) would lead to.
    pub fn prepare(&self, document: Document) -> Result<Snapshot> {
        let plan = Plan::new(document, &self.folder, &self.now.plan)?;
        let mut drafts = Vec::new();
        for material in &plan.materials {
            let mut earlier = self.now.plan.materials.iter().zip(&self.now.drafts);
            let same = earlier.find(|(other, _)| other.material_job.material() == material.material_job.material());
            drafts.push(match same {
                Some((other, Some(draft))) => draft.carried(other, material)?.map(Arc::new),
                _ => None,
            });
        }
        Ok(Snapshot {
            plan: Arc::new(plan),
            drafts,
        })
    }

    /// One step that can be undone.
    pub fn advance(&mut self, snapshot: Snapshot) {
        let before = self.show(snapshot);
        self.past.push_back(before);
        if self.past.len() > MAX_UNDO_STEPS {
            self.past.pop_front();
        }
        self.future.clear();
    }

    /// Within the present step.
    pub fn set_draft(&mut self, material: usize, draft: Option<Arc<Draft>>) {
        self.now.drafts[material] = draft;
        self.layout_revision = self.revision + 1;
    }

    pub fn clear_layout(&mut self) {
        let mut snapshot = self.now.clone();
        snapshot.drafts.fill(None);
        self.advance(snapshot);
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self) {
        if let Some(snapshot) = self.past.pop_back() {
            let undone = self.show(snapshot);
            self.future.push(undone);
        }
    }

    pub fn redo(&mut self) {
        if let Some(snapshot) = self.future.pop() {
            let before = self.show(snapshot);
            self.past.push_back(before);
        }
    }

    /// Returns what it replaces.
    fn show(&mut self, snapshot: Snapshot) -> Snapshot {
        if !Arc::ptr_eq(&snapshot.plan, &self.now.plan) {
            self.plan_revision = self.revision + 1;
        }
        self.layout_revision = self.revision + 1;
        self.search_fault = None;
        std::mem::replace(&mut self.now, snapshot)
    }
}

/// The session, shared by the threads that serve pages and the one that searches.
pub struct App {
    session: Mutex<Session>,
    changed: Condvar,
}

impl App {
    pub fn new(mut session: Session) -> Self {
        session.revision += 1;
        Self {
            session: Mutex::new(session),
            changed: Condvar::new(),
        }
    }

    /// A panic cannot leave half a change behind, since each is prepared first and then put in place whole.
    pub fn session(&self) -> MutexGuard<'_, Session> {
        self.session.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn snapshot(&self) -> Snapshot {
        self.session().now.clone()
    }

    /// The session, once any search has been stopped.
    pub fn idle(&self) -> MutexGuard<'_, Session> {
        let mut session = self.session();
        while let Some(search) = &session.search {
            search.canceller.cancel();
            session = self.changed.wait(session).unwrap_or_else(PoisonError::into_inner);
        }
        session
    }

    /// The session, once it is past a revision or the time is up.
    pub fn after(&self, revision: u64, patience: Duration) -> MutexGuard<'_, Session> {
        let waited = self
            .changed
            .wait_timeout_while(self.session(), patience, |session| session.revision <= revision);
        waited.unwrap_or_else(PoisonError::into_inner).0
    }

    /// Wakes the pages that wait for news, and returns the new revision.
    pub fn announce(&self, session: &mut Session) -> u64 {
        session.revision += 1;
        self.changed.notify_all();
        session.revision
    }
}
