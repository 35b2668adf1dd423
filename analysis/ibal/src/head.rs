//! The operations that code and terms are made of.

use surmise_core::NodeId;

use crate::program::Operator;

pub type NameId = u32;
pub type ShapeId = u32;
pub type BodyId = u32;
/// Observations are numbered in the order in which a run tests them.
pub type ObservationId = u32;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Head {
    // Values.
    Bool(bool),
    Int(i64),
    Symbol(NameId),
    Build(ShapeId),
    /// Its operands are what it captures.
    Function(BodyId),
    /// A function of which only the printed form is left.
    Opaque,
    Policy(u32),
    Stance(Stance),
    /// A top-level parameter that is taken as known.
    Fitted(u32),
    /// In the table of a reward, the weights of these two are the expected sums.
    Gain,
    Loss,
    /// A situation, an option, and one row of what that earns; `true` stands for its probability.
    Tally,

    // Values that spread: whatever needs one of them is that value.
    Error(Option<NameId>, NodeId),
    /// Not unfolded, since the depth is used up.
    Unknown,
    Illegal(Illegal),
    Failed(ObservationId),
    /// The value of a cell in the runs that never need it. A run that has it as its value is none.
    Unneeded,

    /// A lazy value that is shared, and so owned further out.
    Hole,
    /// A Dirichlet parameter with the draws so far. It is updated, and never evaluated.
    Parameter(u32),

    // Steps. Unless noted, the operands after the first are what the step's code captures.
    /// Arguments, then what the function captures.
    Call(BodyId),
    /// A function, then arguments. If `paired`, it gives a value and a reward.
    Apply {
        paired: bool,
    },
    Switch(u32),
    /// All its operands are captured.
    Choice(u32),
    Draw(u32),
    /// One of its operands, each with a weight.
    Mix(u32),
    Uniform(NodeId),
    Part(u32),
    Field(NameId),
    Arithmetic(Operator, NodeId),
    Equal(NodeId),
    /// Whether the first operand prints as the second does. It stops at the first difference.
    Matches,
    Not,
    /// The second operand if the first is true.
    Both,
    /// Evaluates a value all the way down.
    Deep,
    /// Builds a value once all its parts are evaluated.
    Gather(ShapeId),
    /// The same, and a part that would spread stays a part.
    Settle(ShapeId),

    // Observations. A check is true, or has `Failed`.
    Verdict(ObservationId),
    /// The check of a form with branches, which holds if an error kept it from taking any. It
    /// names the form's last observation.
    Catch(ObservationId),
    /// The second operand, once the check that is the first has passed.
    Then,
    /// Conditions a body on its checks, for the values of all that it captures.
    Normalise(BodyId),
    /// A check that holds in any case, and tells of the observation that failed.
    Excuse,
    /// They are true, and tell a run that is being explained how an observation went.
    Met(ObservationId),
    Missed(ObservationId),

    // Rewards. They stand only where nothing follows them, so their tables just add up.
    Earn(u64),
    Sum,
    Scale(u64),
    /// A reward that may be copied, since at most one copy is ever evaluated.
    Deferred,

    // Decisions. The first operand is a policy or a stance, and the second the situation.
    Decide(u32),
    /// Its operand, which it tells a run that is being explained that the decision took.
    Taken(u32),
    /// The second operand, once a call's policy that is the first is solved. A run that is being
    /// explained solves it only if it needs a decision.
    Solved,
    /// How much better another option may prove, once more is unfolded.
    Doubt,
    /// The operands go on with the option and the reward of the decision's scope.
    Probe,
    /// The policy for a decision, from a body that gives its probes; all operands are captured.
    Solve(BodyId, Option<u32>),
}

/// How a decision is taken while it has no policy.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Stance {
    AtRandom,
    /// At random, and its probe reports.
    Probing,
    Forbidden,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Illegal {
    /// The observations of a call cannot hold.
    Impossible(ObservationId),
    /// A decision that a check may not use. It notes the observation that it reaches.
    NeedsDecision(Option<ObservationId>),
    /// The same, once it has come out of the checks of the body that decides.
    ObservesDecision(Option<ObservationId>),
    /// With the `pdist`.
    OuterParameter(NodeId),
}

impl Head {
    pub const TRUE: Self = Self::Bool(true);
    pub const FALSE: Self = Self::Bool(false);

    pub fn is_value(self) -> bool {
        self < Self::Hole
    }

    pub fn spreads(self) -> bool {
        matches!(
            self,
            Self::Error(..) | Self::Unknown | Self::Illegal(_) | Self::Failed(_) | Self::Unneeded
        )
    }

    /// Whether it must know the values of its operands, which therefore stay outside it.
    pub fn is_barrier(self) -> bool {
        matches!(self, Self::Normalise(_) | Self::Solve(..))
    }

    /// How many of its first operands it needs, in their order.
    pub fn strict_operands(self) -> usize {
        use Head::*;
        match self {
            Apply { .. } | Switch(_) | Uniform(_) | Part(_) | Field(_) | Not | Both | Deep => 1,
            Verdict(_) | Catch(_) | Excuse | Then | Solved => 1,
            Arithmetic(..) | Equal(_) | Matches | Decide(_) | Doubt => 2,
            Probe => 3,
            Gather(_) | Settle(_) => usize::MAX,
            _ => 0,
        }
    }
}
