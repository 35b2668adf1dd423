//! `expect` comments: claims about figures, which are checked as one types.

mod claim;
mod parse;

use rustc_hash::{FxHashMap, FxHashSet};
use surmise_core::names::{directives, is_expectation};
use surmise_core::{Fix, Measure, Pin, Severity, Subject, wording};
use surmise_syntax::{SyntaxNode, TextRange, TextSize};

use self::claim::Comparison;
use self::parse::Parsed;
use crate::locator::Locator;
use crate::{CodeAction, Diagnostic, LineIndex, TextEdit, codes, figures, fixes, text};

const SUBJECT_WIDTH: usize = 60;

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Expectations(Vec<Expectation>);

#[derive(Debug, Clone, PartialEq)]
struct Expectation {
    range: TextRange,
    /// Where the words after `expect` start.
    start: TextSize,
    parsed: Result<Parsed, String>,
}

/// How a file's expectations fared.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Tally {
    pub passed: usize,
    /// Those that are false or mean nothing.
    pub failed: usize,
    /// Those that an error, the budget or wide bounds left open.
    pub undecided: usize,
}

pub(crate) type Measures = FxHashMap<Subject, Measure>;

impl Expectations {
    pub(crate) fn read(root: &SyntaxNode, text: &str) -> Self {
        let comments = directives(root, text, "expect").into_iter();
        let expectations = comments.filter(|it| is_expectation(it.rest)).map(|it| Expectation {
            range: it.range,
            start: it.start_of_rest(),
            parsed: parse::parse(it.rest),
        });
        Self(expectations.collect())
    }

    /// Each once.
    pub(crate) fn subjects(&self) -> Vec<Subject> {
        let mut seen = FxHashSet::default();
        let all = self.0.iter().filter_map(|it| Some(&it.parsed.as_ref().ok()?.subject));
        all.filter(|&it| seen.insert(it)).cloned().collect()
    }

    /// A subject that has no measure yet gets no diagnostic.
    pub(crate) fn judge(&self, measures: &Measures, lines: &LineIndex) -> (Tally, Vec<Diagnostic>) {
        let (mut tally, mut diagnostics) = (Tally::default(), Vec::new());
        for expectation in &self.0 {
            let (holds, diagnostic) = expectation.judge(measures, lines);
            *match holds {
                Some(true) => &mut tally.passed,
                Some(false) => &mut tally.failed,
                None => &mut tally.undecided,
            } += 1;
            diagnostics.extend(diagnostic);
        }
        (tally, diagnostics)
    }

    /// The actions that write the figures on the lines of `range` down, less those written already.
    pub(crate) fn pins(
        &self,
        pins: &[Pin],
        range: TextRange,
        root: &SyntaxNode,
        locator: &Locator,
    ) -> Vec<CodeAction> {
        let (lines, written) = (locator.lines(), self.subjects());
        let comment = locator.language().info().syntax.line_comment;
        let whole = |at| lines.line_range(lines.line_of(at));
        let range = whole(range.start()).cover(whole(range.end()));
        let action = |pin: &Pin| {
            let new = pin.figures.iter().filter(|(subject, _)| !written.contains(subject));
            let claims = new.filter_map(|(Subject { function, argument }, measure)| {
                Some(format!(
                    "{comment} expect {function}({argument}) == {}",
                    claim::spell(measure)?
                ))
            });
            let claims: Vec<_> = claims.collect();
            let after = past_open_tokens(locator.range(pin.after), root, lines);
            let noun = if claims.len() == 1 { "an expectation" } else { "expectations" };
            (!claims.is_empty()).then(|| CodeAction {
                title: format!("Pin {} as {noun}", pin.what),
                edits: vec![fixes::insert_below(after, &claims.join("\n"), lines)],
                diagnostic: None,
                preferred: false,
            })
        };
        let near = pins.iter().filter(|pin| locator.range(pin.at).intersect(range).is_some());
        near.filter_map(action).collect()
    }
}

/// Grows `range` until the end of its last line is not inside a comment or a string.
fn past_open_tokens(mut range: TextRange, root: &SyntaxNode, lines: &LineIndex) -> TextRange {
    loop {
        let end = lines.line_range(lines.line_of(range.end())).end();
        let token = root.token_at_offset(end).left_biased();
        match token.filter(|it| it.text_range().end() > end && !it.text().trim().is_empty()) {
            Some(open) if open.text_range().end() > range.end() => {
                range = range.cover(open.text_range())
            }
            _ => return range,
        }
    }
}

impl Expectation {
    fn judge(&self, measures: &Measures, lines: &LineIndex) -> (Option<bool>, Option<Diagnostic>) {
        let report = |severity, code, message| Diagnostic::new(severity, code, self.range, message);
        let invalid = |why: &String| {
            (Some(false), Some(report(Severity::Error, codes::EXPECTATION_INVALID, why.clone())))
        };
        let Parsed { subject, claim, offsets } = match &self.parsed {
            Ok(parsed) => parsed,
            Err(why) => return invalid(why),
        };
        let measure = match measures.get(subject) {
            Some(Measure::Invalid(why)) => return invalid(why),
            Some(measure) => measure,
            None => return (None, None),
        };
        let [comparison, figure, end] = offsets.map(|it| self.start + TextSize::new(it as u32));
        let name = format!("{}({})", subject.function, text::cut(&subject.argument, SUBJECT_WIDTH));
        let actual = format!("{name} is {}", describe(measure));
        let holds = claim.holds(measure);
        let diagnostic = match holds {
            Some(true) => None,
            Some(false) => {
                let expected =
                    wording::shorten(&lines.text()[TextRange::new(figure, end)], SUBJECT_WIDTH);
                let message =
                    format!("{actual}, but {}{expected} is expected", lead(claim.comparison));
                let fix = claim::spell(measure).map(|it| Fix {
                    title: format!("Expect {it}"),
                    edits: vec![TextEdit {
                        range: TextRange::new(comparison, end),
                        insert: format!("== {it}"),
                    }],
                });
                let is_near = matches!(measure, Measure::Probability(it) if (it.value - claim.figure).abs() < claim.figure / 100.0);
                let advice = (is_near
                    && claim.comparison == Comparison::Equal
                    && claim.tolerance == 0.0)
                    .then(|| {
                        "help: a rounded figure needs a tolerance, such as `+- 0.001`".to_owned()
                    });
                Some(Diagnostic {
                    fixes: fix.into_iter().collect(),
                    notes: advice.into_iter().collect(),
                    ..report(Severity::Error, codes::EXPECTATION_FAILED, message)
                })
            }
            None => Some(report(
                Severity::Info,
                codes::EXPECTATION_UNDECIDED,
                format!("this cannot be decided: {actual}"),
            )),
        };
        (holds, diagnostic)
    }
}

fn lead(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Equal => "",
        Comparison::Unequal => "anything other than ",
        Comparison::Below => "less than ",
        Comparison::AtMost => "at most ",
        Comparison::Above => "more than ",
        Comparison::AtLeast => "at least ",
    }
}

fn describe(measure: &Measure) -> String {
    match measure {
        Measure::Rank(Some(rank)) => rank.to_string(),
        Measure::Rank(None) => "inf (impossible)".to_owned(),
        Measure::RankFrom(rank, stop) => format!("at least {rank} ({stop})"),
        Measure::Probability(it) => match (it.bounds, claim::spell(measure)) {
            (_, Some(exact)) if exact.contains('/') => {
                format!("{exact} ({})", figures::number(it.value, 6))
            }
            (None, Some(decimal)) => decimal,
            (bounds, _) => {
                let [low, high] = bounds.unwrap_or([it.value; 2]);
                format!("between {low:?} and {high:?}")
            }
        },
        Measure::Unknown(stop) => format!("not known ({stop})"),
        Measure::Invalid(why) => why.clone(),
    }
}
