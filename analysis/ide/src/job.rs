//! The evaluation that follows an edit. The database only says *what* to evaluate; the work runs
//! outside it, so that an edit to another file neither cancels it nor waits for it.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use surmise_core::{
    Budget, CancelToken, Evaluation, Files, Limits, Measure, Request, Stop, Subject,
};

use crate::adapter::Linked;
use crate::expectations::Measures;

/// A handle on one file's live evaluation. It holds no snapshot.
#[derive(Clone)]
pub struct Job {
    pub(crate) inference: Arc<Inference>,
    pub(crate) measurement: Arc<Measurement>,
    /// The version of the text that this handle was made for.
    pub(crate) version: u64,
}

impl Job {
    /// Whether both do the same work, as before and after an edit to a comment.
    pub fn is_same(&self, other: &Job) -> bool {
        Arc::ptr_eq(&self.measurement, &other.measurement)
    }

    /// False once there is a result. One that the clock cut short counts only until the next edit.
    pub fn needs_run(&self) -> bool {
        self.needs_inference() || self.needs_measures()
    }

    fn needs_inference(&self) -> bool {
        self.inference.outcome().is_none_or(|outcome| {
            outcome.evaluation.stop == Some(Stop::Time) && outcome.version < self.version
        })
    }

    fn needs_measures(&self) -> bool {
        let is_late = |it: &Measure| {
            matches!(it, Measure::Unknown(Stop::Time) | Measure::RankFrom(_, Stop::Time))
        };
        !self.measurement.subjects.is_empty()
            && !self.inference.has_failed()
            && (lock(&self.measurement.outcome).as_ref()).is_none_or(|(measures, version)| {
                *version < self.version && measures.values().any(is_late)
            })
    }

    /// Evaluates on this thread, if that is needed, and keeps the result for later snapshots to
    /// show. Says whether there is a new result: a cancelled run leaves none.
    ///
    /// After a long inference the expectations are left for a second run, so that hints come first.
    pub fn run(&self, files: &dyn Files, cancel: CancelToken) -> bool {
        const LONG_STEPS: u64 = 200_000;
        let _alone = lock(&self.inference.running);
        if !self.needs_run() || cancel.is_cancelled() {
            return false;
        }
        if !self.needs_inference() {
            return self.measure(files, cancel);
        }
        let steps = self.infer(files, cancel.clone());
        if steps.is_some_and(|steps| steps < LONG_STEPS) && self.needs_measures() {
            self.measure(files, cancel);
        }
        steps.is_some()
    }

    fn measure(&self, files: &dyn Files, cancel: CancelToken) -> bool {
        let Inference { linked, limits, .. } = &*self.inference;
        let budget = Budget::new(*limits, cancel.clone());
        let measures =
            linked.measure(&self.measurement.subjects, &Request::default(), files, &budget);
        let is_kept = !cancel.is_cancelled();
        if is_kept {
            *lock(&self.measurement.outcome) = Some((Arc::new(measures), self.version));
        }
        is_kept
    }

    /// The steps that it took, unless it was cancelled.
    fn infer(&self, files: &dyn Files, cancel: CancelToken) -> Option<u64> {
        let Inference { linked, has_errors, limits, outcome, .. } = &*self.inference;
        let files = Recorder { files, read: Mutex::default() };
        let budget = Budget::new(*limits, cancel.clone());
        let evaluation = if *has_errors {
            linked.preview(&files, &budget)
        } else {
            let request = Request { beliefs: true, is_check: true, ..Request::default() };
            // The default request fits every program.
            linked.evaluate(&request, &files, &budget).unwrap_or_default()
        };
        if cancel.is_cancelled() {
            return None;
        }
        let read = std::mem::take(&mut *lock(&files.read));
        *lock(outcome) = Some(Arc::new(Outcome { evaluation, read, version: self.version }));
        Some(budget.steps())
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

    /// Whether reading or running the program has found an error.
    pub(crate) fn has_failed(&self) -> bool {
        self.has_errors
            || self
                .outcome()
                .is_some_and(|it| it.evaluation.diagnostics.iter().any(|it| it.is_error()))
    }
}

/// Each has its own result, so it equals only itself.
impl PartialEq for Inference {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Inference {}

/// The subjects of a file's expectations, and a place for their figures.
pub(crate) struct Measurement {
    subjects: Vec<Subject>,
    /// With the version of the text that they were measured for.
    outcome: Mutex<Option<(Arc<Measures>, u64)>>,
}

impl Measurement {
    pub(crate) fn new(subjects: Vec<Subject>) -> Self {
        Self { subjects, outcome: Mutex::default() }
    }

    pub(crate) fn measures(&self) -> Arc<Measures> {
        lock(&self.outcome).as_ref().map(|it| it.0.clone()).unwrap_or_default()
    }
}

impl PartialEq for Measurement {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Measurement {}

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
