//! The time, memory and depth that one evaluation may use.

use std::cell::Cell;
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::{Diagnostic, Severity, codes, memory};

const MIB: usize = 1 << 20;
/// Steps between two looks at the clock, the memory count and the cancel flag.
const POLL_INTERVAL: u64 = 1024;
/// The stack that must be left before going deeper. It covers one walk over the deepest tree.
const STACK_RESERVE: usize = 24 * MIB;
const STACK_SEGMENT: usize = 64 * MIB;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Limits {
    pub time: Duration,
    pub memory_bytes: usize,
}

impl Limits {
    /// For a run that the user asks for.
    pub const RUN: Self = Self { time: Duration::from_secs(20), memory_bytes: 2048 * MIB };
    /// For the evaluation that follows each edit.
    pub const LIVE: Self = Self { time: Duration::from_secs(2), memory_bytes: 512 * MIB };
}

/// Ends an evaluation from another thread, which may also ask how far it has got.
#[derive(Debug, Clone, Default)]
pub struct CancelToken(Arc<Signals>);

#[derive(Debug, Default)]
struct Signals {
    is_cancelled: AtomicBool,
    wants_progress: AtomicBool,
    progress: Mutex<Option<String>>,
}

impl CancelToken {
    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled.load(Ordering::Relaxed)
    }

    /// What the evaluation has told since the last call.
    pub fn progress(&self) -> Option<String> {
        self.0.wants_progress.store(true, Ordering::Relaxed);
        self.0.progress.lock().ok()?.take()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    Time,
    Memory,
    /// The memory limit, reached by the stack of a recursion.
    Depth,
    Cancelled,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Time => "the time limit was reached",
            Self::Memory => "the memory limit was reached",
            Self::Depth => "the recursion went too deep for the memory limit",
            Self::Cancelled => "the run was cancelled",
        })
    }
}

/// Make it on the thread that evaluates: it counts that thread's memory.
pub struct Budget {
    limits: Limits,
    cancel: CancelToken,
    /// The start and the length of the time that the present piece of work has.
    time: Cell<(Instant, Duration)>,
    allocated_at_start: isize,
    /// The stack in use in earlier segments, and what was free when the current one began.
    stack: Cell<(usize, usize)>,
    steps: Cell<u64>,
    next_poll: Cell<u64>,
}

impl Budget {
    pub fn new(limits: Limits, cancel: CancelToken) -> Self {
        Self {
            limits,
            cancel,
            time: Cell::new((Instant::now(), limits.time)),
            allocated_at_start: memory::allocated(),
            stack: Cell::new((0, stacker::remaining_stack().unwrap_or(0))),
            steps: Cell::new(0),
            next_poll: Cell::new(0),
        }
    }

    pub fn limits(&self) -> Limits {
        self.limits
    }

    pub fn steps(&self) -> u64 {
        self.steps.get()
    }

    /// Counts one small piece of work. Every loop of an engine calls this or [`Self::spend`].
    #[inline]
    pub fn step(&self) -> Result<(), Stop> {
        self.spend(1)
    }

    #[inline]
    pub fn spend(&self, steps: usize) -> Result<(), Stop> {
        let total = self.steps.get().saturating_add(steps as u64);
        self.steps.set(total);
        if total < self.next_poll.get() { Ok(()) } else { self.poll() }
    }

    #[cold]
    fn poll(&self) -> Result<(), Stop> {
        if self.cancel.is_cancelled() {
            return Err(Stop::Cancelled);
        }
        if self.time_left().is_zero() {
            return Err(Stop::Time);
        }
        self.fits(0)?;
        self.next_poll.set(self.steps.get().saturating_add(POLL_INTERVAL));
        Ok(())
    }

    /// Asks, before allocating and filling `bytes`, whether they fit; and counts that work.
    #[inline]
    pub fn reserve(&self, bytes: usize) -> Result<(), Stop> {
        const ALWAYS_FITS: usize = 4096;
        const BYTES_PER_STEP: usize = 256;
        if bytes > ALWAYS_FITS {
            self.fits(bytes)?;
        }
        self.spend(bytes / BYTES_PER_STEP)
    }

    fn fits(&self, bytes: usize) -> Result<(), Stop> {
        let (heap, stack) = (self.heap_bytes(), self.stack_bytes());
        match heap.saturating_add(bytes) {
            heap if heap.saturating_add(stack) <= self.limits.memory_bytes => Ok(()),
            heap if stack > heap => Err(Stop::Depth),
            _ => Err(Stop::Memory),
        }
    }

    fn heap_bytes(&self) -> usize {
        memory::allocated().wrapping_sub(self.allocated_at_start).max(0) as usize
    }

    fn stack_bytes(&self) -> usize {
        let (earlier, free_at_start) = self.stack.get();
        earlier + free_at_start.saturating_sub(stacker::remaining_stack().unwrap_or(0))
    }

    /// The larger of the shares of time and of memory that are used, from 0 to 1.
    pub fn share_used(&self) -> f64 {
        self.time_share().max(self.memory_share()).min(1.0)
    }

    /// The limit of which the larger share is used.
    pub fn nearest_limit(&self) -> Stop {
        if self.memory_share() > self.time_share() { Stop::Memory } else { Stop::Time }
    }

    fn time_share(&self) -> f64 {
        let (started, length) = self.time.get();
        started.elapsed().as_secs_f64() / length.as_secs_f64()
    }

    fn memory_share(&self) -> f64 {
        (self.heap_bytes() + self.stack_bytes()) as f64 / self.limits.memory_bytes as f64
    }

    fn time_left(&self) -> Duration {
        let (started, length) = self.time.get();
        length.saturating_sub(started.elapsed())
    }

    /// Runs `work` as if a share of the time that is left were the whole time limit.
    pub fn with_time_share<T>(&self, share: f64, work: impl FnOnce() -> T) -> T {
        let length = Duration::try_from_secs_f64(self.time_left().as_secs_f64() * share);
        let outer = self.time.replace((Instant::now(), length.unwrap_or(Duration::MAX)));
        let result = work();
        self.time.set(outer);
        result
    }

    /// Like [`Self::with_time_share`], for work that can be done without. Only cancelling stops
    /// the caller too.
    pub fn within<T>(
        &self,
        share: f64,
        work: impl FnOnce() -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        match self.with_time_share(share, work) {
            Err(Stop::Cancelled) => Err(Stop::Cancelled),
            result => Ok(result.ok()),
        }
    }

    /// Runs one level of a recursion that the user's program drives. The stack grows as needed,
    /// and counts as memory.
    #[inline]
    pub fn descend<T, E: From<Stop>>(&self, level: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        self.step()?;
        if stacker::remaining_stack().is_some_and(|left| left >= STACK_RESERVE) {
            return level();
        }
        self.on_new_segment(level)
    }

    #[cold]
    fn on_new_segment<T>(&self, level: impl FnOnce() -> T) -> T {
        let (outer, used) = (self.stack.get(), self.stack_bytes());
        let result = stacker::grow(STACK_SEGMENT, || {
            self.stack.set((used, stacker::remaining_stack().unwrap_or(0)));
            level()
        });
        self.stack.set(outer);
        result
    }

    /// Says how far a long evaluation has got, if someone has asked since the last time.
    pub fn tell(&self, progress: impl FnOnce() -> String) {
        let signals = &self.cancel.0;
        if signals.wants_progress.swap(false, Ordering::Relaxed)
            && let Ok(mut told) = signals.progress.lock()
        {
            *told = Some(progress());
        }
    }

    /// The note that tells the user where and why an evaluation ended early.
    pub fn exhausted<At>(&self, stop: Stop, at: At) -> Diagnostic<At> {
        let limit = match stop {
            Stop::Time => format!(" ({} s)", self.limits.time.as_secs_f64()),
            Stop::Memory | Stop::Depth => format!(" ({} MiB)", self.limits.memory_bytes / MIB),
            Stop::Cancelled => String::new(),
        };
        let message = format!("evaluation stopped here: {stop}{limit}");
        Diagnostic::new(Severity::Info, codes::BUDGET_EXHAUSTED, at, message)
            .with_note("What is shown is right as far as it goes, but it is incomplete.")
    }
}
