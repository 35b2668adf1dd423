//! The rows of a `probability` and of a `distribution`.

use surmise_core::wording::count;

use super::{Fault, Outcome, Rows, advice};
use crate::answer::marginals;
use crate::description::Description;
use crate::formula::{Atom, ConstantId};

pub fn truth(text: &str, rows: &mut Rows<'_, '_>) -> Result<Outcome, Fault> {
    let text = text.trim();
    let is_met: bool = text
        .parse()
        .map_err(|_| format!("a `probability` is of `true` or `false`, not `{text}`"))?;
    let setting = rows.setting()?;
    let claim = setting.instance.goal.clone();
    Ok(Outcome { setting, text: text.to_owned(), given: Vec::new(), claim, is_met })
}

pub fn tuple(text: &str, rows: &mut Rows<'_, '_>) -> Result<Outcome, Fault> {
    let (setting, description, text) = (rows.setting()?, rows.system.description, squeezed(text));
    let (step, constants) = &setting.instance.shown;
    let mut parts =
        split(text.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(&text));
    if parts.len() != constants.len() {
        let names: Vec<_> = constants.iter().map(|&it| description[it].name.as_str()).collect();
        let (wanted, names) = (count(names.len(), "value"), marginals::tuple(&names));
        return Err(format!("`{text}` is no row of `{names}`, which needs {wanted}").into());
    }
    let mut claim = Vec::new();
    for (&constant, value) in constants.iter().zip(&mut parts) {
        let name = description[constant].name.as_str();
        *value = value.strip_prefix(name).and_then(|it| it.strip_prefix('=')).unwrap_or(value);
        claim.push((*step, rows.system.formulas.atom(atom(constant, value, description)?)));
    }
    Ok(Outcome { text: marginals::tuple(&parts), setting, given: Vec::new(), claim, is_met: true })
}

pub fn atom(constant: ConstantId, value: &str, description: &Description) -> Result<Atom, String> {
    description.atoms_of(constant).find(|&it| description.value(it) == value).ok_or_else(|| {
        let (name, values) = (&description[constant].name, description[constant].values.iter());
        format!("`{value}` is no value of `{name}`{}", advice(value, values.map(|it| it.as_str())))
    })
}

/// Without its spaces, but for those that keep two words apart.
pub fn squeezed(text: &str) -> String {
    let is_word = |it: char| it.is_alphanumeric() || it == '_';
    text.split_whitespace().fold(String::new(), |all, next| {
        let gap = if all.ends_with(is_word) && next.starts_with(is_word) { " " } else { "" };
        all + gap + next
    })
}

/// At the commas that are in no bracket.
fn split(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let parts = text.split(|it| {
        depth += isize::from(it == '(') - isize::from(it == ')');
        it == ',' && depth == 0
    });
    parts.collect()
}
