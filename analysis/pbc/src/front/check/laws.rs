//! From a written law to a [`Rule`], with the limits on what each part may mention.

use surmise_core::{Diagnostic, Stop};

use super::Checker;
use super::expand::Role;
use crate::codes::ILLEGAL_LAW;
use crate::description::Kind;
use crate::front::faults::Faults;
use crate::front::hir::{self, Expr, ExprKind};
use crate::front::model::{Causal, Form, Head, Rule, Timing};
use crate::front::names::Meaning;
use crate::front::term::{Mentions, Term, TermKind, free_in};

/// The part at fault, and the rule that it breaks.
type Breach<'t> = (&'t Term, &'static str);

impl<'f> Checker<'_, 'f> {
    pub(super) fn law(&mut self, law: &'f hir::Law) {
        self.meter.allow(law.size);
        let mut faults = Faults::default();
        let rule = self.rule(law, &mut faults);
        if let Err(stop) = rule {
            self.progress.stopped_reading(stop, law.at, "law");
        }
        match (faults.report(&mut self.diagnostics), rule) {
            (true, Ok(rule)) => self.model.rules.push(rule),
            _ => self.excuse(law),
        }
    }

    /// A wrong table is not also missing.
    fn excuse(&mut self, law: &hir::Law) {
        let hir::Form::Table { constant, .. } = &law.form else { return };
        let meaning = match &constant.kind {
            ExprKind::Name(name, _) => self.model.names.meaning(&name.text),
            _ => None,
        };
        match meaning {
            Some(Meaning::Constant(family)) => _ = self.progress.excused.insert(family),
            _ => self.progress.excuses_all = true,
        }
    }

    fn rule(&mut self, law: &'f hir::Law, faults: &mut Faults) -> Result<Rule<'f>, Stop> {
        let form = self.form(law, faults)?;
        let filter = self.formulas(&law.filter, faults)?.pop();
        let mut terms: Vec<_> = filter.iter().collect();
        let breach = match &form {
            Form::Causal(it) => {
                terms.extend(it.head.constants().chain(it.head.atoms().iter().map(|it| &it[1])));
                terms.extend(it.body.iter().chain(&it.after));
                self.causal_breach(it)
            }
            Form::Table { constant, rows } => {
                terms.extend(rows.iter().flatten().chain([constant]));
                table_breach(constant, rows)
            }
            Form::NoConcurrency => None,
        };
        let variables = free_in(terms);
        let breach = breach.or(bar(&filter, Mentions::CONSTANT, "`where` cannot hold a constant"));
        if let Some((part, rule)) = breach {
            let message = format!("{rule}, but {}", self.role_of(part));
            let error = Diagnostic::error(ILLEGAL_LAW, law.at, message);
            faults.add(error.with_related(part.at, "it is used here"));
        }
        Ok(Rule { law, variables, filter, form })
    }

    fn formulas<'e>(
        &mut self,
        each: impl IntoIterator<Item = &'e Expr>,
        faults: &mut Faults,
    ) -> Result<Vec<Term>, Stop> {
        each.into_iter().map(|it| self.checked_formula(it, faults)).collect()
    }

    pub(super) fn checked_formula(&mut self, expr: &Expr, to: &mut Faults) -> Result<Term, Stop> {
        let formula = self.expand(expr, Role::Formula, to)?;
        self.formula(&formula, to)?;
        Ok(formula)
    }

    fn form(&mut self, law: &hir::Law, faults: &mut Faults) -> Result<Form, Stop> {
        let causal = |head, timing, body, after| Form::Causal(Causal { head, timing, body, after });
        Ok(match &law.form {
            hir::Form::NoConcurrency => Form::NoConcurrency,
            hir::Form::Table { constant, rows } => self.table(constant, rows, faults)?,
            hir::Form::Causal { head, body, after } => {
                let (head, body) = (self.head(head, law, faults)?, self.formulas(body, faults)?);
                let is_inertial = matches!(head, Head::Each { is_inertial: true, .. });
                let decisive = head.constants().next().map_or(&body[..], std::slice::from_ref);
                let timing = match after {
                    None if !is_inertial && mention_action(decisive) => Timing::Action,
                    None if !is_inertial => Timing::Static,
                    _ => Timing::After,
                };
                causal(head, timing, body, self.formulas(after.iter().flatten(), faults)?)
            }
            hir::Form::Effect { action, head, condition } => {
                let mut causes = self.formulas([action], faults)?;
                if faults.is_sound() && !mention_action(&causes) {
                    let message = "what stands before `causes` must mention an action";
                    let help = "help: for an effect of fluents, write `caused F after H`";
                    faults.add(Diagnostic::error(ILLEGAL_LAW, law.at, message).with_note(help));
                }
                let head = self.head(head, law, faults)?;
                causes.extend(self.formulas(condition, faults)?);
                match mention_action(head.constants()) {
                    true => causal(head, Timing::Action, causes, Vec::new()),
                    false => causal(head, Timing::After, Vec::new(), causes),
                }
            }
            hir::Form::Initially { claim, condition } => {
                let mut body = vec![self.checked_formula(claim, faults)?.negated()];
                body.extend(self.formulas(condition, faults)?);
                causal(Head::FALSE, Timing::Initially, body, Vec::new())
            }
        })
    }

    fn table(
        &mut self,
        constant: &Expr,
        rows: &[[Expr; 2]],
        to: &mut Faults,
    ) -> Result<Form, Stop> {
        let constant = self.expand(constant, Role::Term, to)?;
        self.term(&constant, to)?;
        let mut checked = Vec::new();
        for [value, chance] in rows {
            let row = [self.expand(value, Role::Term, to)?, self.expand(chance, Role::Term, to)?];
            let sort = self.term(&row[0], to)?;
            self.value_fits(&constant, &row[0], sort, to)?;
            self.fraction(&row[1], to)?;
            checked.push(row);
        }
        Ok(Form::Table { constant, rows: checked })
    }

    fn causal_breach<'t>(&self, law: &'t Causal) -> Option<Breach<'t>> {
        let Causal { head, timing, body, after } = law;
        // What a head's values hold is read as G is.
        let g = || body.iter().chain(head.atoms().iter().map(|[_, value]| value));
        if *timing == Timing::Initially {
            let rule = "`initially` reads only fluents and `initpf` constants";
            return bar(g(), Mentions::ACTION | Mentions::PF, rule).or(bar(
                &body[..1],
                Mentions::INIT_PF,
                "`initially` constrains only fluents",
            ));
        }
        let kind = |it: &Term| it.family().map(|it| self.model.names.families[it].class.kind);
        let is_irregular =
            |it: &&Term| kind(it).is_some_and(|it| !matches!(it, Kind::Regular | Kind::Abnormal));
        let of_head = match timing {
            Timing::After => (head.constants().find(is_irregular))
                .map(|it| (it, "only a regular fluent can be caused from the step before")),
            Timing::Action => bar(head.constants(), Mentions::FLUENT, "this head is about actions"),
            _ => bar(head.constants(), Mentions::ACTION, "this head is about fluents"),
        };
        let of_body = match timing {
            Timing::After => bar(g(), Mentions::ACTION, "here an action belongs behind `after`"),
            Timing::Action => None,
            _ => bar(g(), Mentions::ACTION, "a fluent depends on an action only through `after`"),
        };
        let is_rigid = head.constants().any(|it| kind(it) == Some(Kind::Rigid));
        let of_rigid = bar(g(), Mentions::CHANGING, "a rigid constant depends only on rigid ones");
        let of_pf = match timing {
            Timing::Action => "a law about actions cannot read a `pf` constant",
            _ => "a `pf` constant is read only behind `after`",
        };
        bar(head.constants(), Mentions::CHANCE, "what is drawn from a table cannot be caused")
            .or(of_head)
            .or(of_body)
            .or(bar(g(), Mentions::PF, of_pf))
            .or(bar(g().chain(after), Mentions::INIT_PF, "only `initially` reads an `initpf`"))
            .or(of_rigid.filter(|_| is_rigid))
    }

    pub(super) fn role_of(&self, part: &Term) -> String {
        let Some(declared) = part.family().map(|it| &self.model.names.families[it]) else {
            return match part.kind {
                TermKind::NoAction => "`noaction` is about actions".to_owned(),
                _ => "this is no constant".to_owned(),
            };
        };
        format!("`{}` is declared `{}`", declared.name.text, declared.class.word)
    }
}

fn table_breach<'t>(constant: &'t Term, rows: &'t [[Term; 2]]) -> Option<Breach<'t>> {
    let is_drawn = constant.family().is_some() && constant.mentions.any(Mentions::CHANCE);
    if !is_drawn && !matches!(constant.kind, TermKind::Faulty) {
        return Some((constant, "only a `pf` or `initpf` constant has a table"));
    }
    bar(rows.iter().flatten(), Mentions::CONSTANT, "a table cannot hold a constant")
}

fn bar<'t>(
    terms: impl IntoIterator<Item = &'t Term>,
    barred: Mentions,
    rule: &'static str,
) -> Option<Breach<'t>> {
    Some((terms.into_iter().find_map(|it| it.find(barred))?, rule))
}

fn mention_action<'t>(terms: impl IntoIterator<Item = &'t Term>) -> bool {
    terms.into_iter().any(|it| it.mentions.any(Mentions::ACTION))
}
