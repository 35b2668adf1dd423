//! Diagnostics as data. `At` says where: a [`crate::NodeId`] or [`crate::Place`] inside a
//! language, a range of text once the editor layer has resolved it.

/// A stable name for a kind of diagnostic, such as `syntax-error`.
pub type Code = &'static str;

/// The codes that the shared layers report. Each language lists its own.
pub mod codes {
    pub const SYNTAX_ERROR: super::Code = "syntax-error";
    pub const BUDGET_EXHAUSTED: super::Code = "budget-exhausted";
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    Error,
    Warning,
    Info,
    Hint,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Info => "info",
            Self::Hint => "hint",
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic<At> {
    pub code: Code,
    pub severity: Severity,
    /// One line that stands alone, since an editor may show no more.
    pub message: String,
    pub at: At,
    /// A few words to draw under the place.
    pub label: Option<String>,
    pub related: Vec<Related<At>>,
    pub notes: Vec<String>,
    /// The best comes first.
    pub fixes: Vec<Fix<Edit<At>>>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Related<At> {
    pub at: At,
    pub message: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fix<E> {
    pub title: String,
    pub edits: Vec<E>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Edit<At> {
    Replace(At, String),
    InsertBefore(At, String),
    InsertAfter(At, String),
    /// Lines of their own above the place's first line, indented as that is.
    InsertAbove(At, String),
    /// Lines of their own below the place's last line, indented as its first is.
    InsertBelow(At, String),
    /// Takes the text away, and its lines if nothing else stands on them.
    Remove(At),
    /// Puts the text from `first` to `last` between two new lines, one level deeper.
    WrapLines {
        first: At,
        last: At,
        open: String,
        close: String,
    },
}

impl<At> Diagnostic<At> {
    pub fn new(severity: Severity, code: Code, at: At, message: impl Into<String>) -> Self {
        let (related, notes, fixes) = (Vec::new(), Vec::new(), Vec::new());
        Self { code, severity, message: message.into(), at, label: None, related, notes, fixes }
    }

    pub fn error(code: Code, at: At, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, code, at, message)
    }

    pub fn warning(code: Code, at: At, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, code, at, message)
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn with_label(mut self, label: impl Into<String>) -> Self {
        self.label = Some(label.into());
        self
    }

    pub fn with_related(mut self, at: At, message: impl Into<String>) -> Self {
        self.related.push(Related { at, message: message.into() });
        self
    }

    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn with_fix(mut self, title: impl Into<String>, edits: Vec<Edit<At>>) -> Self {
        self.fixes.push(Fix { title: title.into(), edits });
        self
    }

    /// Offers to put `spelling`, if there is one, in place of the text at `at`.
    pub fn with_suggestion(self, at: At, spelling: Option<&str>) -> Self {
        let Some(spelling) = spelling else { return self };
        self.with_note(format!("help: did you mean `{spelling}`?"))
            .with_fix(format!("Change to `{spelling}`"), vec![Edit::Replace(at, spelling.into())])
    }

    /// The same diagnostic with each place translated.
    pub fn map<To>(&self, place: impl Fn(&At) -> To) -> Diagnostic<To> {
        let related =
            self.related.iter().map(|r| Related { at: place(&r.at), message: r.message.clone() });
        let fixes = self.fixes.iter().map(|fix| Fix {
            title: fix.title.clone(),
            edits: fix.edits.iter().map(|edit| edit.map(&place)).collect(),
        });
        Diagnostic {
            code: self.code,
            severity: self.severity,
            message: self.message.clone(),
            at: place(&self.at),
            label: self.label.clone(),
            related: related.collect(),
            notes: self.notes.clone(),
            fixes: fixes.collect(),
        }
    }
}

impl<At> Edit<At> {
    fn map<To>(&self, place: impl Fn(&At) -> To) -> Edit<To> {
        match self {
            Self::Replace(at, text) => Edit::Replace(place(at), text.clone()),
            Self::InsertBefore(at, text) => Edit::InsertBefore(place(at), text.clone()),
            Self::InsertAfter(at, text) => Edit::InsertAfter(place(at), text.clone()),
            Self::InsertAbove(at, text) => Edit::InsertAbove(place(at), text.clone()),
            Self::InsertBelow(at, text) => Edit::InsertBelow(place(at), text.clone()),
            Self::Remove(at) => Edit::Remove(place(at)),
            Self::WrapLines { first, last, open, close } => Edit::WrapLines {
                first: place(first),
                last: place(last),
                open: open.clone(),
                close: close.clone(),
            },
        }
    }
}
