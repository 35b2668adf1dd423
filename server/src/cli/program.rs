//! From a path on the command line to a run.

use std::path::{Path, PathBuf};

use surmise_core::{Explanation, wording};
use surmise_ide::{
    CancelToken, LanguageId, Limits, Question, Request, Run, Runner, TextRange, WrongCall,
};

use super::{Failure, progress};
use crate::files::{self, DiskFiles};

pub struct Program {
    /// What reports call it.
    pub name: String,
    pub language: LanguageId,
    text: String,
    folder: Option<PathBuf>,
}

impl Program {
    /// `language` is the user's choice, which wins over the file's extension.
    pub fn load(path: &Path, language: Option<LanguageId>) -> Result<Self, Failure> {
        if is_stdin(path) {
            let language = language.ok_or_else(|| unknown_language("standard input"))?;
            let (name, text) = read(path)?;
            return Ok(Self { name, language, text, folder: None });
        }
        let (name, text) = read(path)?;
        if language.is_none() && is_network(path) {
            let advice = "`surmise import` turns it into a program";
            return Err(Failure(format!("`{name}` is a Bayesian network: {advice}")));
        }
        let language = (language.or_else(|| language_of(path)))
            .ok_or_else(|| unknown_language(&format!("`{name}`")))?;
        Ok(Self { name, language, text, folder: path.parent().map(Path::to_owned) })
    }

    pub fn run(&self, request: &Request, limits: Limits) -> Result<Run, Failure> {
        let files = DiskFiles::for_command_line(self.folder.as_deref());
        let run = progress::shown_during(|token| self.runner().run(request, &files, limits, token));
        run.map_err(|WrongCall(cause)| Failure(cause))
    }

    pub fn export(
        &self,
        target: &str,
        request: &Request,
        limits: Limits,
    ) -> Result<(Option<String>, Run), Failure> {
        let export = self.runner().export(target, request, limits, CancelToken::default());
        export.map_err(|WrongCall(cause)| Failure(cause))
    }

    pub fn explain(
        &self,
        question: &Question,
        request: &Request,
        limits: Limits,
    ) -> Result<(Option<Explanation<TextRange>>, Run), Failure> {
        let files = DiskFiles::for_command_line(self.folder.as_deref());
        let explain = |token| self.runner().explain(question, request, &files, limits, token);
        progress::shown_during(explain).map_err(|WrongCall(cause)| Failure(cause))
    }

    pub fn runner(&self) -> Runner {
        Runner::of_text(self.language, &self.text)
    }
}

/// What reports call the file, and its text.
pub fn read(path: &Path) -> Result<(String, String), Failure> {
    if is_stdin(path) {
        let text = files::read_program_from_stdin()
            .map_err(|cause| Failure(format!("cannot read standard input: {cause}")))?;
        return Ok(("<stdin>".to_owned(), text));
    }
    let text = files::read_program(path).map_err(|cause| unreadable(path, &cause))?;
    Ok((path.display().to_string(), text))
}

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn language_of(path: &Path) -> Option<LanguageId> {
    LanguageId::from_extension(path.extension()?.to_str()?)
}

pub fn unreadable(path: &Path, cause: &str) -> Failure {
    Failure(format!("cannot read `{}`: {cause}", path.display()))
}

/// Such as "`.rpl` or `.crppl`".
pub fn extensions() -> String {
    let all: Vec<_> = LanguageId::all().map(|it| format!("`.{}`", it.info().extension)).collect();
    wording::list(&all, "or")
}

fn is_network(path: &Path) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case("bif"))
}

fn unknown_language(what: &str) -> Failure {
    let ids: Vec<_> = LanguageId::all().map(|it| format!("`{}`", it.info().id)).collect();
    Failure(format!(
        "cannot tell the language of {what}: give `--language` with {}, or a file that ends in {}",
        wording::list(&ids, "or"),
        extensions(),
    ))
}
