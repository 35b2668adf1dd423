//! The answer to a query, by going through all runs.

use std::collections::{BTreeMap, BTreeSet};

use super::ground::{Binding, bindings};
use super::runs::{Model, overlay};
use super::stable::Prop;
use super::tree::{Ask, Kind, Program, Query, Step, Timed};

pub struct Reading {
    /// The horizon that answers, if one has a row.
    pub horizon: Option<usize>,
    pub rows: Vec<Row>,
    /// The rows that `top` leaves out.
    pub rest: Vec<Row>,
    /// The diagnostic other than `conditional-plan`.
    pub code: Option<&'static str>,
}

pub struct Row {
    pub text: String,
    pub part: u128,
    pub whole: u128,
    /// The frames of a plan's actions.
    key: Vec<u8>,
}

/// The steps at which a plan's action can find no successor.
#[derive(Debug, Default)]
pub struct Doubts {
    pub possible: BTreeSet<usize>,
    /// Those where something is done, and that no later observation can have a bearing on.
    pub certain: BTreeSet<usize>,
}

/// A formula at one step, and whether it mentions actions and fluents.
pub struct Claim {
    step: usize,
    prop: Prop,
    has_action: bool,
    has_fluent: bool,
}

#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub program: &'a Program,
    pub model: &'a Model,
}

impl<'a> Reader<'a> {
    pub fn read(self, query: &Query) -> Reading {
        let mut has_runs = false;
        for horizon in self.horizons(query) {
            let runs = self.runs(&query.conditions, horizon);
            has_runs |= !runs.is_empty();
            let mut rows = self.rows(query, &runs, horizon);
            if rows.is_empty() {
                continue;
            }
            let top = match query.ask {
                Ask::Probability(_) | Ask::Distribution(..) => rows.len(),
                Ask::Diagnosis => query.top.unwrap_or(10),
                _ => query.top.unwrap_or(1),
            };
            let rest = rows.split_off(top.min(rows.len()));
            let actions = |run: &[u8]| self.model.only(run, Kind::is_action);
            let is_open = runs.iter().any(|it| actions(it.0) != actions(runs[0].0));
            let cares = !matches!(query.ask, Ask::Nothing | Ask::History | Ask::Plan(_));
            let code = (cares && is_open).then_some("open-actions");
            return Reading { horizon: Some(horizon), rows, rest, code };
        }
        let is_answer = has_runs || matches!(query.ask, Ask::Nothing);
        let code = Some(if is_answer { "no-solution" } else { "impossible-observation" });
        Reading { horizon: None, rows: Vec::new(), rest: Vec::new(), code }
    }

    /// The horizons that have every step that the query names.
    pub fn horizons(self, query: &Query) -> Vec<usize> {
        let fits = |&horizon: &usize| match &query.ask {
            Ask::Probability(it) | Ask::Plan(it) => self.claims(it, horizon).is_some(),
            Ask::Distribution(step, constants) => constants.iter().all(|it| {
                let is_action = self.program.constant(it.name).kind.is_action();
                exists(number(*step, horizon), is_action, horizon)
            }),
            _ => true,
        };
        let all = (query.shortest..=query.longest).filter(fits);
        all.filter(|&it| self.claims(&query.conditions.concat(), it).is_some()).collect()
    }

    /// `None` if the horizon lacks a step.
    pub fn claims(self, timed: &Timed, horizon: usize) -> Option<Vec<Claim>> {
        let mut claims = Vec::new();
        for (steps, formula) in timed {
            let [has_action, has_fluent] =
                [Kind::is_action, Kind::is_fluent].map(|it| self.program.mentions(formula, it));
            let all = bindings(std::slice::from_ref(formula), &[]);
            let all = all.iter().map(|it| self.model.signature().formula(formula, it));
            let prop = Prop::And(all.collect());
            let range = number(steps.first, horizon)..=number(steps.last, horizon);
            for step in range.step_by(steps.stride) {
                let step = exists(step, has_action, horizon).then_some(step as usize)?;
                claims.push(Claim { step, prop: prop.clone(), has_action, has_fluent });
            }
        }
        Some(claims)
    }

    pub fn meets(self, history: &[u8], claims: &[Claim]) -> bool {
        claims.iter().all(|it| it.prop.holds(self.model.frame(history, it.step)))
    }

    pub fn runs(self, conditions: &[Timed], horizon: usize) -> Vec<(&'a [u8], u128)> {
        let claims = self.claims(&conditions.concat(), horizon).expect("a horizon that fits");
        let all = self.model.histories[horizon].iter().map(|it| (&it.0[..], *it.1));
        all.filter(|it| self.meets(it.0, &claims)).collect()
    }

    /// The first condition that, with those before it, leaves no run at any of the horizons.
    pub fn culprit(self, query: &Query, horizons: &[usize]) -> Option<usize> {
        let is_empty = |count| {
            horizons
                .iter()
                .all(|&horizon| self.runs(&query.conditions[..count], horizon).is_empty())
        };
        (0..=query.conditions.len()).position(is_empty)?.checked_sub(1)
    }

    pub(super) fn goal(self, query: &Query, horizon: usize) -> Vec<Claim> {
        match &query.ask {
            Ask::Probability(it) | Ask::Plan(it) => self.claims(it, horizon).unwrap(),
            _ => Vec::new(),
        }
    }

    /// It is the same for the runs of one row.
    pub(super) fn key(self, query: &Query, goal: &[Claim], run: &[u8], horizon: usize) -> Vec<u8> {
        let model = self.model;
        match &query.ask {
            Ask::Nothing | Ask::History => model.only(run, |it| it != Kind::Switch),
            Ask::Diagnosis => model.only(run, |it| it == Kind::Abnormal),
            Ask::Plan(_) => model.only(run, Kind::is_action),
            Ask::Probability(_) => vec![self.meets(run, goal).into()],
            Ask::Distribution(step, constants) => {
                let frame = model.frame(run, number(*step, horizon) as usize);
                let slots = constants.iter().map(|it| model.signature().find(it, &Binding::new()));
                slots.map(|it| frame[it]).collect()
            }
        }
    }

    fn rows(self, query: &Query, runs: &[(&[u8], u128)], horizon: usize) -> Vec<Row> {
        let goal = self.goal(query, horizon);
        let key = |run| self.key(query, &goal, run, horizon);
        let (is_plan, total) =
            (matches!(query.ask, Ask::Plan(_)), runs.iter().map(|it| it.1).sum());
        let mut sums = BTreeMap::<_, [u128; 2]>::new();
        for &(run, weight) in runs {
            let [part, whole] = sums.entry(key(run)).or_default();
            *part += if !is_plan || self.meets(run, &goal) { weight } else { 0 };
            *whole = if is_plan { *whole + weight } else { total };
        }
        sums.retain(|_, [part, whole]| {
            *part > 0 && 10 * *part >= query.threshold.unwrap_or(0) * *whole
        });
        let rows = sums.into_iter().map(|(key, [part, whole])| Row {
            text: self.text(&query.ask, &key, horizon),
            part,
            whole,
            key,
        });
        let mut rows: Vec<_> = rows.collect();
        rows.sort_by_cached_key(|it| (it.text.parse::<i64>().ok(), it.text.clone()));
        rows.sort_by(|a, b| (b.part * a.whole).cmp(&(a.part * b.whole)));
        rows
    }

    pub(super) fn text(self, ask: &Ask, key: &[u8], horizon: usize) -> String {
        let shown = |step, is_wanted: &dyn Fn(Kind) -> bool| self.shown(key, step, is_wanted);
        let or = |words: Vec<String>, empty: &str| match words.is_empty() {
            true => empty.into(),
            false => words.join(" & "),
        };
        let steps: Vec<_> = match ask {
            Ask::Probability(_) => return (key[0] == 1).to_string(),
            Ask::Distribution(_, constants) => {
                let values = constants.iter().zip(key);
                let values =
                    values.map(|it| self.program.constant(it.0.name).values()[*it.1 as usize]);
                let text = values.collect::<Vec<_>>().join(", ");
                return if key.len() == 1 { text } else { format!("({text})") };
            }
            Ask::Plan(_) => {
                (0..horizon).map(|it| or(shown(it, &Kind::is_action), "noaction")).collect()
            }
            Ask::Diagnosis => {
                (0..=horizon).map(|it| or(shown(it, &|it| it == Kind::Abnormal), "")).collect()
            }
            Ask::Nothing | Ask::History => Vec::from_iter((0..=horizon).map(|step| {
                let fluents = shown(step, &|it| it.is_fluent() && (it != Kind::Rigid || step == 0));
                or([fluents, shown(step, &|it| it.is_action() && step < horizon)].concat(), "true")
            })),
        };
        let steps = steps.iter().enumerate().filter(|it| !it.1.is_empty());
        let steps: Vec<_> = steps.map(|(step, text)| format!("{step}: {text}")).collect();
        if steps.is_empty() { "none".into() } else { steps.join("; ") }
    }

    fn shown(self, frames: &[u8], step: usize, is_wanted: &dyn Fn(Kind) -> bool) -> Vec<String> {
        let all = self.model.signature().0.iter().zip(self.model.frame(frames, step));
        let words = all.filter(|it| is_wanted(it.0.kind)).filter_map(|(constant, &value)| {
            match constant.values[usize::from(value)] {
                "false" | "none" => None,
                "true" => Some(constant.instance.text()),
                value => Some(format!("{}={value}", constant.instance.text())),
            }
        });
        words.collect()
    }

    /// The distribution of a ground constant at each step. In a plan query, the best plan is given.
    pub fn series(self, query: &Query, reading: &Reading, subject: &str) -> Option<Vec<Vec<Row>>> {
        let horizon = reading.horizon?;
        let constant = self.model.signature().0.iter().find(|it| it.instance.text() == subject)?;
        let mut runs = self.runs(&query.conditions, horizon);
        if matches!(query.ask, Ask::Plan(_)) {
            runs.retain(|it| self.model.only(it.0, Kind::is_action) == reading.rows[0].key);
        }
        let steps = (0..=horizon).map(|step| {
            let ask = Ask::Distribution(Step::At(step), vec![constant.instance.clone()]);
            self.rows(&Query { ask, threshold: None, ..query.clone() }, &runs, horizon)
        });
        Some(steps.collect())
    }

    /// That at one step, from the runs that end there. A condition there that mixes fluents and
    /// actions counts in part, so it gives nothing.
    pub fn so_far(
        self,
        query: &Query,
        reading: &Reading,
        subject: &str,
        step: usize,
    ) -> Option<Vec<Row>> {
        let constant = self.model.signature().0.iter().find(|it| it.instance.text() == subject)?;
        let mut claims = self.claims(&query.conditions.concat(), reading.horizon?)?;
        if claims.iter().any(|it| it.step == step && it.has_action && it.has_fluent) {
            return None;
        }
        claims.retain(|it| it.step + usize::from(it.has_action) <= step);
        let done = step * self.model.signature().width();
        let is_planned = |run: &[u8]| {
            !matches!(query.ask, Ask::Plan(_))
                || self.model.only(&run[..done], Kind::is_action) == reading.rows[0].key[..done]
        };
        let all = self.model.histories[step].iter().map(|it| (&it.0[..], *it.1));
        let runs: Vec<_> = all.filter(|it| self.meets(it.0, &claims) && is_planned(it.0)).collect();
        let ask = Ask::Distribution(Step::At(step), vec![constant.instance.clone()]);
        Some(self.rows(&Query { ask, threshold: None, ..query.clone() }, &runs, step))
    }

    /// Follows the plan from every start that the conditions allow.
    pub fn doubts(self, query: &Query, plan: &Row, horizon: usize) -> Doubts {
        let (model, width) = (self.model, self.model.signature().width());
        let claims = self.claims(&query.conditions.concat(), horizon).unwrap();
        let mut doubts = Doubts::default();
        for step in 0..horizon {
            let actions = model.frame(&plan.key, step).to_vec();
            let is_settled = claims.iter().all(|it| it.step <= step || !it.has_fluent);
            let mut known = BTreeSet::new();
            for past in model.histories[step].keys() {
                if model.only(&past[..step * width], Kind::is_action) != plan.key[..step * width] {
                    continue;
                }
                let tried = overlay(past, &plan.key);
                let holds = |it: &Claim| it.prop.holds(model.frame(&tried, it.step));
                let is_due = |it: &&Claim| it.step < step || (it.step == step && !it.has_action);
                let state = model.frame(past, step).to_vec();
                if claims.iter().filter(is_due).all(holds)
                    && known.insert(state.clone())
                    && model.successor_counts(&state, &actions).contains(&0)
                {
                    doubts.possible.insert(step);
                    let is_tried = claims.iter().filter(|it| it.step == step).all(holds);
                    let is_certain = is_tried && is_settled && model.busy(&actions) > 0;
                    doubts.certain.extend(is_certain.then_some(step));
                }
            }
        }
        doubts
    }
}

impl Row {
    pub fn ties_with(&self, other: &Self) -> bool {
        self.part * other.whole == other.part * self.whole
    }
}

fn number(step: Step, horizon: usize) -> isize {
    match step {
        Step::At(step) => step as isize,
        Step::Back(count) => horizon as isize - count as isize,
    }
}

fn exists(step: isize, is_for_action: bool, horizon: usize) -> bool {
    0 <= step && step + isize::from(is_for_action) <= horizon as isize
}
