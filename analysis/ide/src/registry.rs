//! The languages that Surmise serves.

use std::fmt;

use surmise_core::wording::list;
use surmise_core::{LanguageInfo, RankLimit, Request, WrongCall};

use crate::adapter::{Adapter, AnyLanguage};
use crate::assist::Glossary;
use crate::lexicon::Lexicon;

/// One line for each language, with the options that its runs take.
static LANGUAGES: &[LanguageId] = &[
    LanguageId(&Adapter::<surmise_rankpl::RankPl>::NEW, &[RunOption::Ranks]),
    LanguageId(
        &Adapter::<surmise_crppl::Crppl>::NEW,
        &[RunOption::Show, RunOption::Set, RunOption::Query],
    ),
    LanguageId(&Adapter::<surmise_ibal::Ibal>::NEW, &[RunOption::Show, RunOption::Learn]),
    LanguageId(
        &Adapter::<surmise_pbc::Pbc>::NEW,
        &[RunOption::Show, RunOption::Set, RunOption::Query],
    ),
];

#[derive(Clone, Copy)]
pub struct LanguageId(&'static dyn AnyLanguage, &'static [RunOption]);

/// A part of a [`Request`] that means something in some languages only.
#[derive(Clone, Copy, PartialEq, Eq)]
enum RunOption {
    Ranks,
    Show,
    Query,
    Set,
    Learn,
}

impl LanguageId {
    pub fn all() -> impl Iterator<Item = Self> {
        LANGUAGES.iter().copied()
    }

    /// The language that an editor calls `id`, such as `rankpl`.
    pub fn from_id(id: &str) -> Option<Self> {
        Self::all().find(|language| language.info().id.eq_ignore_ascii_case(id))
    }

    /// The language of files that end in `extension`, without its dot, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        Self::all().find(|language| language.info().extension.eq_ignore_ascii_case(extension))
    }

    pub fn info(self) -> LanguageInfo {
        self.0.info()
    }

    pub(crate) fn steps(self) -> &'static dyn AnyLanguage {
        self.0
    }

    pub(crate) fn lexicon(self) -> Lexicon {
        self.0.lexicon()
    }

    pub(crate) fn glossary(self) -> Glossary {
        self.0.glossary()
    }

    /// Whether its programs are transition systems.
    pub fn has_graph(self) -> bool {
        self.exports().contains(&"dot")
    }

    /// Whether a hint without its shift shows the end. In a declarative language it does.
    pub(crate) fn hints_the_end(self) -> bool {
        self.info().id == <surmise_ibal::Ibal as surmise_core::Language>::INFO.id
    }

    /// What its programs can be exported to.
    pub fn exports(self) -> &'static [&'static str] {
        self.0.exports()
    }

    pub(crate) fn admits_target(self, target: &str) -> Result<(), WrongCall> {
        if self.exports().contains(&target) {
            return Ok(());
        }
        let targets: Vec<_> = self.exports().iter().map(|it| format!("`{it}`")).collect();
        let advice = match targets.is_empty() {
            true => String::new(),
            false => format!("; try {}", list(&targets, "or")),
        };
        let name = self.info().name;
        Err(WrongCall(format!("{name} programs cannot be exported to `{target}`{advice}")))
    }

    /// Refuses a request that this language would have to ignore in part.
    pub(crate) fn admits(self, request: &Request) -> Result<(), WrongCall> {
        let options = [
            (RunOption::Ranks, "--max-rank", matches!(request.ranks, RankLimit::UpTo(_))),
            (RunOption::Ranks, "--all", request.ranks == RankLimit::All),
            (RunOption::Show, "--show", !request.show.is_empty()),
            (RunOption::Query, "--query", request.query.is_some()),
            (RunOption::Set, "--set", !request.set.is_empty()),
            (RunOption::Learn, "--learn", request.learn),
        ];
        match options.iter().find(|(option, _, given)| *given && !self.1.contains(option)) {
            Some((_, flag, _)) => {
                Err(WrongCall(format!("`{flag}` does not apply to {} programs", self.info().name)))
            }
            None => Ok(()),
        }
    }
}

impl PartialEq for LanguageId {
    fn eq(&self, other: &Self) -> bool {
        self.info().id == other.info().id
    }
}

impl Eq for LanguageId {}

impl fmt::Debug for LanguageId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.info().id)
    }
}
