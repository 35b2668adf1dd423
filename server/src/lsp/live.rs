//! The task that follows one open document: it evaluates after each change, and publishes both
//! tiers of diagnostics.

use std::sync::Arc;
use std::time::Duration;

use surmise_ide::{Analysis, Cancellable, Job};
use tokio::time::{Instant, timeout, timeout_at};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Diagnostic, Url};

use super::convert;
use super::evaluation::Evaluation;
use super::server::Server;
use super::state::{Signals, View};
use super::watch::Watch;

/// Static diagnostics wait this long, so that a quick evaluation's go out in the same message.
const SHORT_HOLD: Duration = Duration::from_millis(20);
/// They wait this long when they bring no news, and would only wipe the last evaluation's.
const LONG_HOLD: Duration = Duration::from_secs(1);
/// Hints that have lagged behind the text for this long are marked as stale.
const MOMENT: Duration = Duration::from_millis(500);

pub(super) async fn follow(server: Server, uri: Url, signals: Arc<Signals>) {
    let watch = Watch::new(server.clone());
    let shown = Shown::default();
    let mut task = Task {
        server,
        uri,
        signals,
        watch,
        running: None,
        shown,
        ended: None,
        lagging_since: None,
    };
    loop {
        if let Err(error) = task.step().await {
            let Task { server, uri, signals, .. } = &task;
            server.outbox.log_error(format!("cannot analyse {uri}: {}", error.message));
            signals.changed.notified().await;
        }
    }
}

struct Task {
    server: Server,
    uri: Url,
    signals: Arc<Signals>,
    watch: Watch,
    running: Option<(Job, Evaluation<bool>)>,
    shown: Shown,
    /// The job that has just ended. The clock may have cut it short, so that it needs another run.
    ended: Option<Job>,
    /// The first change that has no result yet.
    lagging_since: Option<Instant>,
}

/// The messages of the diagnostics that the client has.
#[derive(Default)]
struct Shown {
    all: Vec<String>,
    /// The static ones, as they were before evaluation added to them.
    of_text: Vec<String>,
}

fn messages(diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(|diagnostic| diagnostic.message.clone()).collect()
}

/// What is known about a document at one moment.
struct Status {
    view: View,
    job: Option<Job>,
    needs_run: bool,
    diagnostics: Vec<Diagnostic>,
}

impl Status {
    fn of(analysis: &Analysis, view: &View) -> Cancellable<Self> {
        let job = analysis.live_job(view.file)?;
        // Asked first, so that a job that needs no run has its diagnostics in the list.
        let needs_run = job.as_ref().is_some_and(Job::needs_run);
        let diagnostics = (analysis.diagnostics(view.file)?.into_iter())
            .filter_map(|diagnostic| view.settings.with_level(diagnostic))
            .map(|diagnostic| convert::diagnostic(&view.uri, &view.lines, diagnostic));
        Ok(Self { view: view.clone(), job, needs_run, diagnostics: diagnostics.collect() })
    }
}

impl Task {
    /// Acts on the document as it is, and returns when there is reason to look again.
    async fn step(&mut self) -> Result<()> {
        let running = self.running.take();
        let status = self.server.query_newest(&self.uri, Status::of).await?;
        let Some(Status { view, job, needs_run, diagnostics }) = status else {
            return std::future::pending().await;
        };
        // Dropping the evaluation of an older program cancels it.
        let is_current = |old: &Job| job.as_ref().is_some_and(|job| job.is_same(old));
        self.running = running.filter(|(old, _)| needs_run && is_current(old));

        if self.ended.take().is_some_and(|old| is_current(&old)) || !needs_run {
            self.publish(&view, diagnostics.clone());
            self.server.state().settle(&view);
            self.lagging_since = None;
        }
        match job {
            Some(job) if needs_run => self.evaluate(&view, job, diagnostics).await,
            job => self.rest(&view, job).await,
        }
    }

    /// Waits for the job to end or the document to change, and publishes the static diagnostics
    /// if neither happens soon.
    async fn evaluate(
        &mut self,
        view: &View,
        job: Job,
        diagnostics: Vec<Diagnostic>,
    ) -> Result<()> {
        if self.running.is_none() {
            let (work, files) = (job.clone(), self.server.state().files(view));
            self.running = Some((job, Evaluation::start(move |cancel| work.run(&files, cancel))));
        }
        let messages = messages(&diagnostics);
        let only_wipes = messages == self.shown.of_text && messages != self.shown.all;
        let hold = if only_wipes { LONG_HOLD } else { SHORT_HOLD };

        let held = timeout(hold, self.wait(view)).await;
        let superseded = matches!(held, Ok(Ok(()))) && self.ended.is_none();
        if !superseded {
            self.shown.of_text = messages;
        }
        if !matches!(held, Ok(Ok(()))) {
            self.publish(view, diagnostics);
        }
        match held {
            Ok(outcome) => outcome,
            Err(_elapsed) => self.wait(view).await,
        }
    }

    /// Meanwhile the old hints may become overdue.
    async fn wait(&mut self, view: &View) -> Result<()> {
        let due = *self.lagging_since.get_or_insert_with(Instant::now) + MOMENT;
        if let Ok(outcome) = timeout_at(due, self.end_or_change()).await {
            return outcome;
        }
        let mark = |analysis: &Analysis, view: &View| analysis.mark_overdue(view.file);
        if self.server.query_newest(&view.uri, mark).await? == Some(true) {
            self.server.state().refresh_hints();
        }
        self.end_or_change().await
    }

    async fn end_or_change(&mut self) -> Result<()> {
        let Some((_, evaluation)) = &mut self.running else { return Ok(()) };
        tokio::select! {
            outcome = evaluation.finished() => {
                self.ended = self.running.take().map(|(job, _)| job);
                outcome.map(drop)
            }
            () = self.signals.changed.notified() => Ok(()),
        }
    }

    /// Waits for a change to the document, or to a file that its program read.
    async fn rest(&mut self, view: &View, job: Option<Job>) -> Result<()> {
        let paths = job.as_ref().map(Job::files_read).unwrap_or_default();
        self.watch.update(view, &paths);
        loop {
            tokio::select! {
                () = self.signals.changed.notified() => return Ok(()),
                () = self.signals.disk_changed.notified(), if !paths.is_empty() => {}
            }
            let (job, files) = (job.clone(), self.server.state().files(view));
            let compare = move |_| job.is_some_and(|job| job.files_changed(&files));
            if Evaluation::start(compare).finished().await? {
                self.server.state().reevaluate(view);
            }
        }
    }

    fn publish(&mut self, view: &View, diagnostics: Vec<Diagnostic>) {
        self.shown.all = messages(&diagnostics);
        self.server.state().publish(view, diagnostics);
    }
}
