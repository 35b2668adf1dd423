//! Applies `--set` and `--query` to a file.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use surmise_core::wording::{closest, list};
use surmise_core::{Diagnostic, NodeId, Request, WrongCall};
use surmise_syntax::pbc::parse_formula;

use super::check::{Selection, horizons, labels};
use super::hir::{Declaration, File, Macro};
use super::lower;

const HORIZON: &str = "maxstep";

pub struct Prepared<'f> {
    pub file: Cow<'f, File>,
    pub selection: Selection,
    /// The place that each new text of a macro has, with its setting.
    replaced: Vec<(NodeId, &'f (String, String))>,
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
        let mut prepared = Self { file: Cow::Borrowed(file), selection, replaced: Vec::new() };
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

    /// An error within a new text is one of the call. One that it causes elsewhere is the file's.
    pub fn blame(&self, errors: &[Diagnostic<NodeId>]) -> Result<(), WrongCall> {
        for (at, setting) in &self.replaced {
            if let Some(error) = errors.iter().find(|it| it.at == *at) {
                return Err(refusal(setting, &error.message));
            }
        }
        Ok(())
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
    const MOST_LISTED: usize = 8;
    let labels = labels(file);
    if labels.iter().any(|it| it == label) {
        return Ok(());
    }
    let all = labels.iter().map(|it| it.as_str());
    let meant: Vec<_> = match closest(label, all.clone()) {
        Some(meant) => vec![format!("`{meant}`")],
        None => all.take(MOST_LISTED).map(|it| format!("`{it}`")).collect(),
    };
    let advice =
        if meant.is_empty() { String::new() } else { format!("; try {}", list(&meant, "or")) };
    Err(WrongCall(format!("no query has the label `{label}`{advice}")))
}
