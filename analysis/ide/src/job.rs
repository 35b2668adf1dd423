//! The evaluation that follows an edit. The database only says *what* to evaluate; the work runs
//! outside it, so that an edit to another file neither cancels it nor waits for it.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use surmise_core::{Budget, CancelToken, Evaluation, Files, Limits, Request, Stop};

use crate::adapter::Linked;

/// A handle on one file's live evaluation. It holds no snapshot.
#[derive(Clone)]
pub struct Job {
    pub(crate) inference: Arc<Inference>,
    /// The version of the text that this handle was made for.
    pub(crate) version: u64,
}

impl Job {
    /// Whether both evaluate the same program, as before and after an edit to a comment.
    pub fn is_same(&self, other: &Job) -> bool {
        Arc::ptr_eq(&self.inference, &other.inference)
    }

    /// False once there is a result. One that the clock cut short counts only until the next edit.
    pub fn needs_run(&self) -> bool {
        self.inference.outcome().is_none_or(|outcome| {
            outcome.evaluation.stop == Some(Stop::Time) && outcome.version < self.version
        })
    }

    /// Evaluates on this thread, if that is needed, and keeps the result for later snapshots to
    /// show. Says whether there is a new result: a cancelled run leaves none.
    pub fn run(&self, files: &dyn Files, cancel: CancelToken) -> bool {
        let Inference { linked, has_errors, limits, running, outcome } = &*self.inference;
        let _alone = lock(running);
        if !self.needs_run() || cancel.is_cancelled() {
            return false;
        }
        let files = Recorder { files, read: Mutex::default() };
        let budget = Budget::new(*limits, cancel);
        let evaluation = if *has_errors {
            linked.preview(&files, &budget)
        } else {
            let request = Request { beliefs: true, is_check: true, ..Request::default() };
            // The default request fits every program.
            linked.evaluate(&request, &files, &budget).unwrap_or_default()
        };
        if evaluation.stop == Some(Stop::Cancelled) {
            return false;
        }
        let read = std::mem::take(&mut *lock(&files.read));
        *lock(outcome) = Some(Arc::new(Outcome { evaluation, read, version: self.version }));
        true
    }

    /// The paths that the last finished run asked for, as the program spells them. Those that
    /// could not be read are among them.
    pub fn files_read(&self) -> Vec<String> {
        let outcome = self.inference.outcome();
        outcome.iter().flat_map(|outcome| outcome.read.keys().cloned()).collect()
    }

    /// Reads those paths again, and says whether any differs. If so, call
    /// [`crate::AnalysisHost::reevaluate`].
    pub fn files_changed(&self, files: &dyn Files) -> bool {
        self.inference.outcome().is_some_and(|outcome| {
            outcome.read.iter().any(|(path, then)| files.read(path) != *then)
        })
    }
}

/// A program to evaluate, and a place for the result.
pub(crate) struct Inference {
    linked: Linked,
    pub(crate) has_errors: bool,
    limits: Limits,
    running: Mutex<()>,
    outcome: Mutex<Option<Arc<Outcome>>>,
}

impl Inference {
    pub(crate) fn new(linked: Linked, has_errors: bool, limits: Limits) -> Self {
        Self { linked, has_errors, limits, running: Mutex::default(), outcome: Mutex::default() }
    }

    pub(crate) fn outcome(&self) -> Option<Arc<Outcome>> {
        lock(&self.outcome).clone()
    }
}

/// Each has its own result, so it equals only itself.
impl PartialEq for Inference {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Inference {}

pub(crate) struct Outcome {
    pub(crate) evaluation: Evaluation,
    read: Reads,
    version: u64,
}

type Reads = BTreeMap<String, Result<Arc<str>, String>>;

/// Notes what a program reads. It also gives one run a single view of each file.
struct Recorder<'f> {
    files: &'f dyn Files,
    read: Mutex<Reads>,
}

impl Files for Recorder<'_> {
    fn read(&self, path: &str) -> Result<Arc<str>, String> {
        lock(&self.read).entry(path.to_owned()).or_insert_with(|| self.files.read(path)).clone()
    }
}

/// A panic fails one request; it must not make a file unusable.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
