//! What each reserved word means.

use surmise_core::vocabulary::Word;
use surmise_core::words;

const MAY_CAUSE: &str = "kick may cause open.";

pub(super) const KEYWORDS: &[Word] = words! { None;
    "caused":
        "Gives a cause for a formula: in a state where the `if` part holds, and after a step where \
         the `after` part did. It also gives the table of a `pf` or `initpf`.",
        "caused lit if -blown after press.\ncaused slips = {true: 0.2, false: 0.8}.";
    "caused_ab":
        "A law about an abnormality. It applies only while `ab` holds, which `caused ab.` turns on.",
        "caused_ab blown after press & blows.";
    "default": "The formula holds unless a law causes otherwise.", "default -loose.";
    "exogenous": "A constant needs no cause, so it may take any value.", "exogenous weather.";
    "inertial": "A fluent keeps its value from step to step unless a law causes another.",
        "inertial blown.";
    "nonexecutable": "The actions cannot be done in a state where the `if` part holds.",
        "nonexecutable kick if open.";
    "constraint": "Rules out the states where a formula is false. It causes nothing.",
        "constraint awake ->> alive.";
    "impossible": "Rules out the states where a formula is true.", "impossible open & locked.";
    "never": "Rules out the states where a formula is true, as `impossible` does.",
        "never open & locked.";
    "always": "Rules out each step that starts where a formula is false. It may mention actions.",
        "always fire ->> loaded.";
    "noconcurrency": "At most one action is done at each step. Attributes do not count.",
        "noconcurrency.";
    "initially":
        "A constraint on step 0, and never a cause. Its `if` part may read `initpf` constants.",
        "initially loaded if wasLoaded.";
    "causes": "The effect of an action, in the states where the `if` part holds before it.",
        "kick causes open if gives.";
    "may": "With `cause`, an effect that may come or not. Use a `pf` to give it a probability.",
        MAY_CAUSE;
    "cause": "With `may`, an effect that may come or not. Use a `pf` to give it a probability.",
        MAY_CAUSE;
    "if":
        "The condition of a law. After `caused` it is read at the same step as what is caused; \
         after `causes` and `nonexecutable`, at the step of the action.",
        "caused wet if raining.";
    "ifcons": "A condition that need only be consistent: it needs no support of its own.",
        "caused flies ifcons flies.";
    "after": "The condition on the step before: its fluents, actions and `pf` constants.",
        "caused open after kick & gives.";
    "where": "Keeps only those instances of a law whose variables pass a test.",
        "nonexecutable move(X, Y) where X = Y.";
    "abs" ("term"): "An integer without its sign.", "caused near(X, Y) where abs(X - Y) = 1.";
    "by": "In a query, takes every so many steps of a range.", ":- query 0..10 by 2: water.";
    "mod": "The remainder of the division `//`, which rounds towards zero.",
        "caused even(N) where N mod 2 = 0.";
    "not":
        "Negates a formula, as `-` does. In a condition it needs no support, unlike `~c`, which is \
         the atom `c = false`.",
        "caused dark if not lit.";
    "of": "Names the action that an attribute belongs to.",
        ":- constants speed :: attribute(1..3) of drive.";
};

const ADDITIVE: &str = "Additive constants are not supported. Use a fluent with an integer sort, \
                        and compute its new value in a law.";
const COUNT: &str = "add causes count = N + 1 if count = N.";
const KIND: &str = "This kind of constant is not supported. Use a plain fluent or action.";
const PLAIN: &str = ":- constants lit :: inertialFluent; press :: exogenousAction.";
const IGNORED: &str = "It is read and ignored: a query says what is shown.";

/// The words of other tools, which are never offered. Each example shows what to write instead.
pub(super) const LEFT_OUT: &[Word] = words! { None;
    "increments": ADDITIVE, COUNT;
    "decrements": ADDITIVE, COUNT;
    "additiveFluent": ADDITIVE, COUNT;
    "additiveAction": ADDITIVE, COUNT;
    "externalFluent": KIND, PLAIN;
    "externalAction": KIND, PLAIN;
    "abAction": KIND, PLAIN;
    "unless": "Not supported. Declare the exception as a fluent that is false by default.",
        "default -stuck.\nkick causes open if -stuck.";
    "possibly": "Not supported. Write `default`, or `may cause` for an action.", MAY_CAUSE;
    "observed": "Not supported. Put what was observed in a query.", ":- query 1: -lit; diagnosis.";
    "strong_noconcurrency": "Not supported. Write `noconcurrency`.", "noconcurrency.";
    "show": IGNORED, ":- query distribution :: 1: lit.";
    "hide": IGNORED, ":- query distribution :: 1: lit.";
};
