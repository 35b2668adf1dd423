//! Whether the message of a broken assumption tells the truth.

use super::runs::{Frame, Model};
use super::tree::Kind;

impl Model {
    pub fn bears_out(&self, code: &str, message: &str) -> bool {
        let quoted = |before: &str| {
            message.split_once(&format!("{before}`")).and_then(|it| it.1.split('`').next())
        };
        let (state, outcome) = (quoted("in the state "), quoted(" when "));
        let mut states = self.transitions.iter().filter(|it| self.fits(it.0, state));
        let is_told =
            |count: usize| if message.contains("more than one") { count > 1 } else { count == 0 };
        match code {
            "concurrent-actions" => states.flat_map(|it| it.1).any(|it| {
                let both = [quoted(""), quoted("` and ")];
                both[0] != both[1] && both.iter().all(|&action| self.fits(&it.actions, action))
            }),
            "undetermined-initial-state" => {
                let mut all = self.outcomes(Kind::InitPf).into_iter();
                all.any(|it| self.fits(&it, outcome) && is_told(self.start_count(&it)))
            }
            _ => {
                let action = quoted("`, ");
                let is_named =
                    |it: &Frame| self.fits(it, action) && self.busy(it) == action.iter().len();
                let actions: Vec<_> = self.single_actions().into_iter().filter(is_named).collect();
                let outcomes = self.outcomes(Kind::Pf);
                states.any(|(state, _)| {
                    let counts = actions.iter().map(|it| self.successor_counts(state, it));
                    let mut counts = counts.flat_map(|it| it.into_iter().zip(&outcomes));
                    counts.any(|(count, draws)| self.fits(draws, outcome) && is_told(count))
                })
            }
        }
    }

    /// Whether a conjunction of atoms holds.
    fn fits(&self, frame: &[u8], atoms: Option<&str>) -> bool {
        atoms.iter().flat_map(|it| it.split(" & ")).all(|atom| {
            let (name, value) = match (atom.strip_prefix('~'), atom.split_once('=')) {
                (Some(name), _) => (name, "false"),
                (_, Some((name, value))) => (name.trim(), value.trim()),
                _ => (atom, "true"),
            };
            let mut all = self.signature().0.iter().zip(frame);
            all.any(|(it, &index)| {
                it.instance.text() == name && it.values[usize::from(index)] == value
            })
        })
    }
}
