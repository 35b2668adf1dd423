//! The instructions that only tell what a run does.

use surmise_core::{Name, NodeId};

use super::{Compiler, Label, Telling};
use crate::code::{Draw, Feeds, Op, Register, Role, Site, SiteId};
use crate::program::{Expr, ExprKind, Slot, Type};

impl Compiler<'_> {
    pub(super) fn note(
        &mut self,
        at: NodeId,
        subject: &Name,
        ty: Type,
        role: Role,
        value: Register,
    ) {
        let place = self.place(at);
        let known = match (self.telling, role) {
            (Telling::Nothing, _) | (Telling::Beliefs, Role::Drawn(..)) => return,
            // `main` is compiled twice if it is called.
            (Telling::Beliefs, _) => self.sites.get(&place).copied(),
            (_, Role::Read) => return,
            _ => None,
        };
        let site = known.unwrap_or_else(|| {
            let (function, is_in_loop) = (self.scope.function, self.scope.loops > 0);
            let subject = subject.clone();
            self.code.sites.push(Site { at: place, function, subject, ty, role, is_in_loop });
            self.code.sites.len() as SiteId - 1
        });
        self.sites.insert(place, site);
        self.emit(Op::Note { site, value }, at);
    }

    pub(super) fn note_parameters(&mut self) {
        let function = self.function();
        for (slot, it) in (0..).map(Slot).zip(&function.variables[..function.arity]) {
            self.note(it.at, &it.name, it.ty, Role::Read, self.variable(slot));
        }
    }

    /// Whether an expression that is no name gets a belief of its own.
    pub(super) fn is_watched(&self, expr: &Expr) -> bool {
        let is_in_function = !self.code.routines.is_empty();
        self.telling == Telling::Beliefs
            && is_in_function
            && !matches!(expr.kind, ExprKind::Read(_))
            && self.function().watched.contains(&expr.at)
    }

    /// `at` is the whole call or choice.
    pub(super) fn note_draw(&mut self, at: NodeId, draw: Draw, value: Register) {
        let feeds = match self.scope.assigned {
            Some(assigned) if assigned == at => Feeds::Whole,
            Some(_) => Feeds::Part,
            None => Feeds::Nothing,
        };
        self.note(at, &Name::default(), Type::Number, Role::Drawn(draw, feeds), value);
    }

    /// Goes on with the given chance, and jumps otherwise. `draw` is told whether it went on.
    pub(super) fn choose(
        &mut self,
        chance: &Expr,
        otherwise: &mut Label,
        at: NodeId,
        draw: impl Fn(bool) -> Draw,
    ) {
        let value = self.value(chance);
        let op = Op::Choose { chance: value, otherwise: 0 };
        if matches!(self.telling, Telling::Nothing | Telling::Beliefs) {
            return self.emit_to(otherwise, op, chance.at);
        }
        let (mut taken, mut declined) = (Label::default(), Label::default());
        self.emit_to(&mut declined, op, chance.at);
        self.note_draw(at, draw(true), value);
        self.emit_to(&mut taken, Op::Jump(0), at);
        self.land(declined);
        self.note_draw(at, draw(false), value);
        self.emit_to(otherwise, Op::Jump(0), at);
        self.land(taken);
    }
}

/// The draw for one of the `count` chances of a choice.
pub(super) fn option(index: usize, count: usize, is_branch: bool) -> impl Fn(bool) -> Draw {
    let is_last = index + 1 == count;
    move |is_taken| Draw::Option { index: index as u32, is_taken, is_last, is_branch }
}
