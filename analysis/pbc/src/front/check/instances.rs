//! The checks that look at instances: tables, heads that read themselves, and steps.

use rustc_hash::FxHashMap;
use surmise_core::{Diagnostic, NodeId, Stop};

use super::{Progress, table_fixes};
use crate::codes::*;
use crate::description::{Kind, Law};
use crate::front::faults::Faults;
use crate::front::ground::{Grounder, Member, Misfit, Table, TableFault, Tables};
use crate::front::hir::File;
use crate::front::meter::Meter;
use crate::front::model::{Causal, Form, Model, Question, Rule};
use crate::front::names::FamilyId;
use crate::front::term::{Term, free_in};

type Error = Diagnostic<NodeId>;

pub(super) fn check(
    model: &Model<'_>,
    file: &File,
    meter: &Meter<'_>,
    progress: &mut Progress,
    errors: &mut Vec<Error>,
) -> Tables {
    let (mut grounder, mut tables) = (Grounder::new(model, meter), Tables::default());
    for rule in &model.rules {
        meter.allow(rule.law.size);
        let mut faults = Faults::default();
        let outcome = match &rule.form {
            Form::Table { constant, rows } => {
                add_tables(rule, (constant, rows), &mut grounder, &mut tables, &mut faults)
            }
            Form::Causal(law) => reads_itself(rule, law, &mut grounder, &mut faults),
            Form::NoConcurrency => Ok(()),
        };
        faults.report(errors);
        if let Err(stop) = outcome {
            progress.excused.extend(rule.subjects());
            progress.overrun.get_or_insert_with(|| grounder.overrun(rule, stop));
        }
    }
    let mut counts = FxHashMap::<FamilyId, u64>::default();
    tables.keys().for_each(|(family, _)| *counts.entry(*family).or_default() += 1);
    for (family, declared) in model.names.families.iter().enumerate() {
        let name = &declared.name.text;
        let is_excused = progress.excuses_all
            || progress.excused.contains(&family)
            || file.unread.contains(name)
            || model.names.symbols[name].is_faulty;
        if matches!(declared.class.kind, Kind::Pf | Kind::InitPf) && !is_excused {
            meter.allow(model.families[family].arguments.len() + 1);
            match missing(family, counts.get(&family).map_or(0, |it| *it), &tables, &mut grounder) {
                Ok(None) => {}
                Ok(Some(error)) => {
                    meter.allow(0);
                    let fixes = table_fixes::for_missing(family, &tables, file, &mut grounder);
                    errors.push(Diagnostic { fixes: fixes.unwrap_or_default(), ..error });
                }
                Err(stop) => progress.stopped(stop, declared.at, || {
                    format!("the sorts of `{name}` have too many objects")
                }),
            }
        }
    }
    for question in &model.questions {
        meter.allow(question.size);
        match steps(question, &mut grounder) {
            Ok(error) => errors.extend(error),
            Err(stop) => {
                progress
                    .stopped(stop, question.at, || "this query names too many steps".to_owned());
            }
        }
    }
    tables
}

fn add_tables(
    rule: &Rule<'_>,
    (constant, rows): (&Term, &[[Term; 2]]),
    grounder: &mut Grounder<'_>,
    tables: &mut Tables,
    faults: &mut Faults,
) -> Result<(), Stop> {
    let at = rule.law.at;
    let mut instances = grounder.instances(rule, size_of::<(Member, Table)>())?;
    while instances.advance(grounder)? {
        let Some(member) = grounder.member(constant)? else { continue };
        if let Some(first) = tables.get(&member) {
            if faults.takes(DUPLICATE_DEFINITION) {
                faults.add(second_table(&grounder.member_name(member)?, first.at, at));
            }
            continue;
        }
        let chances = match grounder.chances(member, rows) {
            Ok(chances) => chances,
            Err(TableFault::Stop(stop)) => return Err(stop),
            Err(TableFault::Invalid(words)) => {
                if faults.takes(INVALID_PROBABILITY) {
                    let message =
                        format!("the table of `{}` {words}", grounder.member_name(member)?);
                    let fixes = table_fixes::for_wrong(rule, (member.0, rows), grounder)
                        .unwrap_or_default();
                    faults.add(Diagnostic {
                        fixes,
                        ..Diagnostic::error(INVALID_PROBABILITY, at, message)
                    });
                }
                Vec::new()
            }
        };
        tables.insert(member, Table { at, chances });
    }
    Ok(())
}

fn second_table(name: &str, first: NodeId, second: NodeId) -> Error {
    if first == second {
        let message = format!("two instances of this law each give `{name}` a table");
        return Diagnostic::error(DUPLICATE_DEFINITION, second, message);
    }
    Diagnostic::error(DUPLICATE_DEFINITION, second, format!("`{name}` already has a table"))
        .with_related(first, "its first table is here")
}

/// `given` of its members have a table.
fn missing(
    family: FamilyId,
    given: u64,
    tables: &Tables,
    grounder: &mut Grounder<'_>,
) -> Result<Option<Error>, Stop> {
    let (count, declared) =
        (grounder.member_count(family)?, &grounder.model.names.families[family]);
    let Some(first) = (0..count).find(|&it| !tables.contains_key(&(family, it))) else {
        return Ok(None);
    };
    let name = grounder.member_name((family, first))?;
    let others = match count - given - 1 {
        0 => String::new(),
        1 => format!(", nor has one other `{}`", declared.name.text),
        _ if count == u64::MAX => format!(", nor have other `{}`", declared.name.text),
        others => format!(", nor have {others} other `{}`", declared.name.text),
    };
    let error = Diagnostic::error(
        MISSING_DISTRIBUTION,
        declared.at,
        format!("`{name}` has no table{others}"),
    );
    Ok(Some(error.with_note(format!("help: write `caused {name} = {{value: probability, ...}}.`"))))
}

/// Finds an instance whose head `c = t` has `c` in `t`.
fn reads_itself(
    rule: &Rule<'_>,
    law: &Causal,
    grounder: &mut Grounder<'_>,
    faults: &mut Faults,
) -> Result<(), Stop> {
    let mut suspects = Vec::new();
    for [constant, value] in law.head.atoms() {
        let mut uses = Vec::new();
        value.constants(&mut uses);
        let alike = uses.into_iter().filter(|it| it.family() == constant.family());
        suspects.extend(alike.map(|it| (constant, it)));
    }
    if suspects.is_empty() {
        return Ok(());
    }
    // Each instance will be a law.
    let mut instances = grounder.instances(rule, size_of::<Law>())?;
    while instances.advance(grounder)? {
        for (constant, read) in &suspects {
            let Some(member) = grounder.member(constant)? else { continue };
            if grounder.member(read)? != Some(member) {
                continue;
            }
            let variables = free_in([*constant, *read]);
            let (name, when) = (grounder.member_name(member)?, grounder.witness(&variables)?);
            let message = format!("`{name}` is on both sides of this head{when}");
            let help = "help: both sides are read at one step. For the value a step before, \
                write `c = N + 1 after c = N`";
            faults.add(Diagnostic::error(ILLEGAL_LAW, rule.law.at, message).with_note(help));
            return Ok(());
        }
    }
    Ok(())
}

fn steps(question: &Question, grounder: &mut Grounder<'_>) -> Result<Option<Error>, Stop> {
    let (shortest, longest) = question.horizons.clone().into_inner();
    grounder.horizon = longest;
    let Some((at, misfit)) = grounder.misfit(question)? else { return Ok(None) };
    let horizon = if shortest == longest { "the horizon" } else { "the longest horizon" };
    let code = if let Misfit::Step { .. } = misfit { STEP_OUT_OF_RANGE } else { INVALID_QUERY };
    Ok(Some(Diagnostic::error(code, at, misfit.message(horizon, longest))))
}
