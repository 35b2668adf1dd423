//! Every request is safe at every position of every prefix of each example, as if it were typed.
//!
//! That is two million positions. An optimised build tries them all, and `.ci/run` makes one. Any
//! other build tries a share that differs from prefix to prefix.

use std::path::Path;
use std::time::Duration;
use std::{fs, thread};

use surmise_ide::*;

const STRIDE: usize = if cfg!(debug_assertions) { 97 } else { 1 };
/// A half-typed loop may have no end.
const LIMITS: Limits = Limits { time: Duration::from_millis(30), ..Limits::LIVE };

struct Prefix<'t> {
    text: &'t str,
    analysis: Analysis,
    file: FileId,
}

impl Prefix<'_> {
    #[track_caller]
    fn holds(&self, ranges: impl IntoIterator<Item = TextRange>) {
        for range in ranges {
            let part = self.text.get(std::ops::Range::<usize>::from(range));
            assert!(part.is_some(), "{range:?} is not in {:?}", self.text);
        }
    }

    #[track_caller]
    fn takes(&self, edits: &[TextEdit]) {
        self.holds(edits.iter().map(|it| it.range));
        assert!(edits.is_sorted_by(|a, b| a.range.end() <= b.range.start()), "{:?}", self.text);
    }

    fn ask_about_the_whole(&self) {
        let Self { analysis, file, text } = self;
        let whole = TextRange::up_to(TextSize::of(*text));
        self.holds(analysis.diagnostics(*file).unwrap().iter().map(|it| it.range));
        self.holds(
            analysis
                .hints(*file, &Style::default())
                .unwrap()
                .iter()
                .map(|it| TextRange::empty(it.offset)),
        );
        self.holds(analysis.tokens(*file, whole).unwrap().iter().map(|it| it.range));
        let lines = analysis.line_index(*file).line_count();
        assert!(
            analysis
                .folds(*file)
                .unwrap()
                .iter()
                .all(|it| it.first_line < it.last_line && it.last_line < lines)
        );
        self.holds(analysis.outline(*file).unwrap().iter().map(|it| it.extent));
        let runner = analysis.runner(*file).unwrap();
        for Lens { range, request, explains, .. } in analysis.lenses(*file).unwrap() {
            self.holds([range]);
            if explains
                && let Ok((Some(found), _)) = runner.explain(
                    &Question::default(),
                    &request,
                    &NoFiles,
                    LIMITS,
                    CancelToken::default(),
                )
            {
                self.holds(found.steps.iter().map(|it| it.at));
            }
        }
    }

    fn ask_at(&self, offset: TextSize) {
        let Self { analysis, file, .. } = self;
        let (file, cursor) = (*file, TextRange::empty(offset));
        self.holds(analysis.hover(file, offset, &Style::default()).unwrap().map(|it| it.range));
        self.holds(analysis.definitions(file, offset).unwrap());
        self.holds(analysis.occurrences(file, offset).unwrap().iter().map(|it| it.range));
        self.holds(analysis.selections(file, offset).unwrap());
        self.holds(analysis.tokens(file, cursor).unwrap().iter().map(|it| it.range));
        self.holds([analysis.completions(file, offset).unwrap().range]);
        analysis.call(file, offset).unwrap();
        analysis.code_actions(file, cursor).unwrap().iter().for_each(|it| self.takes(&it.edits));
        self.takes(&analysis.format(file, cursor, Default::default()).unwrap().unwrap_or_default());
        for _ in analysis.callables(file, offset).unwrap() {
            analysis.incoming_calls(file, offset).unwrap();
            analysis.outgoing_calls(file, Some(offset)).unwrap();
        }
        // A rename and a selection depend on the word, not on the place in it, and cost much more.
        let is_part = |it: char| it.is_alphanumeric() || it == '_';
        let (before, after) = self.text.split_at(offset.into());
        let is_name = analysis.prepare_rename(file, offset).unwrap().is_ok();
        if is_name && !before.ends_with(is_part) {
            self.takes(&analysis.rename(file, offset, "renamed").unwrap().unwrap_or_default());
        }
        if after.is_empty() || (is_name && !before.ends_with(is_part) && after.len() < 80) {
            let runner = analysis.runner(file).unwrap();
            if let Ok(run) =
                runner.evaluate_at(cursor, None, &NoFiles, LIMITS, CancelToken::default())
            {
                self.holds(run.diagnostics.iter().map(|it| it.range));
            }
        }
    }
}

fn type_out(language: LanguageId, text: &str) {
    let mut host = AnalysisHost::new();
    host.set_live_limits(Some(LIMITS));
    let file = host.open(language, "");
    let ends =
        |text: &str| (0..=text.len()).filter(|&at| text.is_char_boundary(at)).collect::<Vec<_>>();
    for end in ends(text) {
        let text = &text[..end];
        host.set_text(file, text);
        let prefix = Prefix { text, analysis: host.snapshot(), file };
        prefix.analysis.live_job(file).unwrap().unwrap().run(&NoFiles, CancelToken::default());
        prefix.ask_about_the_whole();
        for offset in ends(text).into_iter().rev().step_by(STRIDE) {
            prefix.ask_at(TextSize::new(offset as u32));
        }
    }
}

fn type_examples(id: &str) {
    let language = LanguageId::from_id(id).unwrap();
    let examples =
        fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples")).unwrap();
    let paths = examples
        .map(|it| it.unwrap().path())
        .filter(|it| it.extension().unwrap() == language.info().extension);
    let texts: Vec<_> = paths.map(|path| fs::read_to_string(path).unwrap()).collect();
    assert!(!texts.is_empty());
    let typist = thread::Builder::new().stack_size(STACK_BYTES);
    typist
        .spawn(move || texts.iter().for_each(|text| type_out(language, text)))
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn rankpl() {
    type_examples("rankpl");
}

#[test]
fn crppl() {
    type_examples("crppl");
}

#[test]
fn ibal() {
    type_examples("ibal");
}

#[test]
fn pbc() {
    type_examples("pbc");
}
