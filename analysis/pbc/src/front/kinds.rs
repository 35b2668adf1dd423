//! The words that declare constants.

use crate::description::Kind;

#[derive(Debug)]
pub struct Class {
    pub word: &'static str,
    pub kind: Kind,
    pub implies: Option<Implied>,
    /// For a hover.
    pub meaning: &'static str,
}

/// A law that comes with a kind.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Implied {
    Inertial,
    Exogenous,
    FalseByDefault,
}

pub const LEFT_OUT: &[&str] =
    &["additiveFluent", "additiveAction", "externalFluent", "externalAction", "abAction"];

const fn class(
    word: &'static str,
    kind: Kind,
    implies: Option<Implied>,
    meaning: &'static str,
) -> Class {
    Class { word, kind, implies, meaning }
}

pub const AB: &Class = &class(
    "sdFluent",
    Kind::Ab,
    Some(Implied::FalseByDefault),
    "Built in: whether the `caused_ab` laws apply. It is false unless a law causes it.",
);

pub const RIGID: Class =
    class("rigid", Kind::Rigid, None, "It has one value for the whole history, and needs a cause.");

pub static CLASSES: &[Class] = &[
    class(
        "simpleFluent",
        Kind::Regular,
        None,
        "A fluent with any value at step 0, and later only a caused one.",
    ),
    class(
        "inertialFluent",
        Kind::Regular,
        Some(Implied::Inertial),
        "A fluent that keeps its value unless a law causes another.",
    ),
    class(
        "abnormalFluent",
        Kind::Abnormal,
        None,
        "A fluent that a diagnosis reports. After step 0 its value needs a cause.",
    ),
    class("sdFluent", Kind::Determined, None, "A fluent that needs a static cause at every step."),
    RIGID,
    class("action", Kind::Action, None, "An action whose value needs a cause at every step."),
    class(
        "exogenousAction",
        Kind::Action,
        Some(Implied::Exogenous),
        "An action that needs no cause.",
    ),
    class(
        "attribute",
        Kind::Attribute,
        Some(Implied::Exogenous),
        "An attribute: it is `none` exactly when its action is idle.",
    ),
    class("pf", Kind::Pf, None, "Drawn from its table afresh at each step."),
    class("initpf", Kind::InitPf, None, "Drawn from its table once, before step 0."),
];

pub fn named(word: &str) -> Option<&'static Class> {
    CLASSES.iter().find(|it| it.word == word)
}
