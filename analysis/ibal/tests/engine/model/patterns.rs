//! Random patterns. Their names go into the generator's scope.

use super::generator::{Generator, Type};
use super::tree::{Label, Pattern};

impl Generator<'_> {
    /// A pattern that looks at the value.
    pub(super) fn test(&mut self, kind: &Type) -> Pattern {
        let variants = kind.variants();
        if variants.is_empty() {
            return Pattern::Is(self.dice.pick(&kind.atoms()));
        }
        let (mut label, mut parts) = self.dice.pick(&variants);
        if let Label::Record(fields) = &mut label
            && self.dice.one_in(2)
        {
            let left_out = self.dice.below(fields.len());
            fields.remove(left_out);
            parts.remove(left_out);
        }
        Pattern::Built(label, parts.iter().map(|it| self.pattern(it)).collect())
    }

    pub(super) fn pattern(&mut self, kind: &Type) -> Pattern {
        match self.dice.below(5) {
            0 => Pattern::Any,
            3.. if !matches!(kind, Type::Function(..)) => self.test(kind),
            _ => Pattern::Bind(self.bind("m", kind.clone())),
        }
    }
}
