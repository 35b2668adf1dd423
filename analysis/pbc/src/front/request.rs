//! Applies `--set`, `--query` and `--show` to a file.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use surmise_core::wording::{closest, list, shorten};
use surmise_core::{Diagnostic, NodeId, Request, WrongCall};
use surmise_syntax::pbc::parse_formula;

use super::check::{Selection, horizons, labels};
use super::hir::{Declaration, File, Item, Macro, Probe, Query};
use super::lower;
use crate::description::Wording;
use crate::rows::unknown_label;

const HORIZON: &str = "maxstep";

pub struct Prepared<'f> {
    pub file: Cow<'f, File>,
    pub selection: Selection,
    /// The place that each new text of a macro has, with its setting.
    replaced: Vec<(NodeId, &'f (String, String))>,
    /// Their parts are all placed at the start of the file.
    shown: &'f [String],
}

pub fn cannot_show(texts: &[String], why: &str) -> WrongCall {
    const LONGEST: usize = 60;
    let words = |text: &String| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let texts: Vec<_> =
        texts.iter().map(|it| format!("`{}`", shorten(&words(it), LONGEST))).collect();
    WrongCall(format!("cannot show {}: {why}", list(&texts, "and")))
}

fn refusal((name, text): &(String, String), why: &str) -> WrongCall {
    WrongCall(format!("cannot set `{name}` to `{text}`: {why}"))
}

impl<'f> Prepared<'f> {
    pub fn new(file: &'f File, request: &'f Request) -> Result<Self, WrongCall> {
        if let Some(label) = &request.query {
            find_label(file, label)?;
        }
        let selection = Selection { label: request.query.clone(), ..Selection::default() };
        let mut prepared =
            Self { file: Cow::Borrowed(file), selection, replaced: Vec::new(), shown: &[] };
        for setting @ (name, text) in &request.set {
            let refuse = |why: String| refusal(setting, &why);
            if name == HORIZON {
                prepared.selection.horizons = Some(read_horizons(text).map_err(refuse)?);
            } else {
                let at = replace(prepared.file.to_mut(), name, text).map_err(refuse)?;
                prepared.replaced.insert(0, (at, setting));
            }
        }
        Ok(prepared)
    }

    /// Adds expressions to the selected query, or else to one about the initial state.
    pub fn showing(mut self, texts: &'f [String]) -> Result<Self, WrongCall> {
        let (at, file) = (self.file.at, self.file.to_mut());
        let label = self.selection.label.as_deref();
        let selected = labels(file).iter().position(|it| Some(it.as_str()) == label);
        if selected.is_none() {
            let wording = Wording::default();
            file.queries = vec![Query { at, size: 0, whole: at, wording, items: Vec::new() }];
            self.selection.horizons = Some(0..=0);
        }
        for source in texts {
            let (text, what) = lower::probe(source, at)
                .map_err(|why| cannot_show(std::slice::from_ref(source), &why))?;
            let probe = Probe { text, what, is_in_query: selected.is_some() };
            file.queries[selected.unwrap_or(0)].items.push((at, Item::Probe(probe.into())));
        }
        Ok(Self { shown: texts, ..self })
    }

    /// An error within a new text is one of the call. One that it causes elsewhere is the file's.
    pub fn blame(&self, errors: &[Diagnostic<NodeId>]) -> Result<(), WrongCall> {
        for (at, setting) in &self.replaced {
            if let Some(error) = errors.iter().find(|it| it.at == *at) {
                return Err(refusal(setting, &error.message));
            }
        }
        match errors.iter().find(|it| it.at == self.file.at && !self.shown.is_empty()) {
            Some(error) => Err(cannot_show(self.shown, &error.message)),
            None => Ok(()),
        }
    }
}

fn read_horizons(text: &str) -> Result<RangeInclusive<u32>, String> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first), Ok(last)) => horizons(first, last),
        _ => Err("give a horizon such as `4`, or a range such as `0..10`".to_owned()),
    }
}

fn macros(file: &mut File) -> impl Iterator<Item = &mut Macro> {
    (file.declarations.iter_mut())
        .filter_map(|it| if let Declaration::Macro(it) = it { Some(it) } else { None })
}

fn replace(file: &mut File, name: &str, text: &str) -> Result<NodeId, String> {
    let settable = macros(file).filter(|it| it.parameters.is_empty());
    let meant = closest(name, settable.map(|it| it.name.text.as_str()).chain([HORIZON]));
    let advice = meant.map(|it| format!("; did you mean `{it}`?")).unwrap_or_default();
    let Some(old) = macros(file).find(|it| it.name.text == name) else {
        return Err(format!("there is no such macro{advice}"));
    };
    if !old.parameters.is_empty() {
        return Err("this macro has parameters".to_owned());
    }
    let parse = parse_formula(text);
    if let Some(error) = parse.errors.first() {
        return Err(error.message.clone());
    }
    old.body = lower::detached(&parse.root(), old.name.at).ok_or("expected a term or formula")?;
    Ok(old.name.at)
}

fn find_label(file: &File, label: &str) -> Result<(), WrongCall> {
    let labels = labels(file);
    match labels.iter().any(|it| it == label) {
        true => Ok(()),
        false => Err(WrongCall(unknown_label(label, labels.iter().map(|it| it.as_str())))),
    }
}
