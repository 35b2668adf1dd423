//! What the words mean that are built in, but not reserved.

use surmise_core::names::SymbolKind;
use surmise_core::vocabulary::Word;
use surmise_core::words;

pub(super) const DIRECTIVES: &[Word] = words! { None;
    "sorts": "Declares sets of objects. `a >> b` puts the objects of `b` into `a` too.",
        ":- sorts place >> room.";
    "objects": "Declares the members of sorts, by name or as a range of integers.",
        ":- objects hall, attic :: room; 1..3 :: level.";
    "variables": "Declares variables. A law stands for each value of the variables in it.",
        ":- variables R, S :: room.";
    "constants":
        "Declares fluents, actions and chances. Their values are Boolean unless a sort follows the \
         kind.",
        ":- constants at :: inertialFluent(room); go(room) :: exogenousAction.";
    "macros": "Names a term or formula. `--set` overrides one that has no parameters.",
        ":- macros ROOMS -> 4; next(#1, #2) -> #1 + 1 = #2.";
    "query": "Asks one thing about the runs that meet its conditions, each `step: formula`.",
        ":- query maxstep :: 2; 0..1: kick; probability :: 2: open.";
};

pub(super) const KINDS: &[Word] = words! { None;
    "simpleFluent" ("sort"): "A fluent with any value at step 0, and later only a caused one.",
        ":- constants ringing :: simpleFluent.\ndefault -ringing.";
    "inertialFluent" ("sort"): "A fluent that keeps its value unless a law causes another.",
        ":- constants at :: inertialFluent(room).";
    "abnormalFluent":
        "A Boolean fluent that a diagnosis reports. After step 0 its value needs a cause.",
        ":- constants blown :: abnormalFluent.\ninertial blown.";
    "sdFluent" ("sort"): "A fluent that other fluents determine: it needs a cause at step 0 too.",
        ":- constants dark :: sdFluent.\ndefault dark.\ncaused -dark if lit.";
    "rigid" ("sort"): "A constant with one value for the whole history, which needs a cause.",
        ":- constants fragile :: rigid.\ncaused fragile.";
    "action" ("sort"): "An action whose value needs a cause at every step.",
        ":- constants ring :: action.\ndefault -ring.\npress causes ring.";
    "exogenousAction" ("sort"): "An action that needs no cause, so a plan or a query may choose it.",
        ":- constants go(room) :: exogenousAction.";
    "attribute" ("sort"): "A detail of an action. It is `none` exactly when the action is not done.",
        ":- constants speed :: attribute(1..3) of drive.";
    "pf" ("sort"): "A chance, drawn from its table afresh at each step. Only `after` reads it.",
        ":- constants slips :: pf.\ncaused slips = {true: 0.2, false: 0.8}.";
    "initpf" ("sort"): "A chance, drawn from its table once. Only `initially` reads it.",
        ":- constants wasOn :: initpf.\ncaused wasOn = {true: 0.5, false: 0.5}.";
};

pub(super) const SORTS: &[Word] = words! { Some(SymbolKind::Type);
    "boolean": "The sort of `true` and `false`.", ":- variables B :: boolean.";
};

pub(super) const VALUES: &[Word] = words! { Some(SymbolKind::Constructor);
    "true": "The value of a Boolean constant that holds, and the formula that always does.",
        "caused loaded if true after load.";
    "false": "The value of a Boolean constant that does not hold. A law that causes it forbids.",
        "caused false after load & fire.";
    "none": "The object that `*` adds to a sort. An action with this value is not done.",
        ":- constants holding :: inertialFluent(thing*).\ndrop causes holding = none.";
};

pub(super) const FORMULAS: &[Word] = words! { Some(SymbolKind::Constant);
    "noaction": "The formula that no action is done at this step.",
        ":- query 0: noaction; probability :: 1: lit.";
    "ab":
        "Whether the `caused_ab` laws apply. It comes with the first abnormal fluent, and is false \
         unless a law causes it.",
        ":- constants blown :: abnormalFluent.\ncaused ab.";
};

pub(super) const HORIZON: &[Word] = words! { Some(SymbolKind::Constant);
    "maxstep":
        "The last step of a query. With a range, the first horizon that gives a row is taken; left \
         out, it is `0..100`.",
        ":- query maxstep :: 0..10; plan :: maxstep: open.";
};

pub(super) const ITEMS: &[Word] = words! { None;
    "label": "Names a query's answer.", ":- query label :: opening; plan :: maxstep: open.";
    "probability": "Asks how likely a formula is at a step, given the conditions.",
        ":- query maxstep :: 1; 0: kick; probability :: 1: open.";
    "distribution": "Asks for the joint values of constants at a step, given the conditions.",
        ":- query maxstep :: 1; 0: wade; distribution :: 1: at, wet.";
    "plan": "Asks for the sequence of actions, fixed in advance, that most likely reaches a goal.",
        ":- query maxstep :: 3; plan :: maxstep: open.";
    "diagnosis": "Asks which abnormal fluents most likely hold at which steps.",
        ":- query maxstep :: 1; 0: press; 1: -lit; diagnosis.";
    "history": "Asks for the most likely states and actions at every step.",
        ":- query maxstep :: 2; 2: open; history.";
    "top": "How many plans, diagnoses or histories to give: else 10 diagnoses, or 1 of the others.",
        ":- query plan :: maxstep: open; top :: 3.";
    "threshold": "Drops the plans that are less likely than this to reach the goal.",
        ":- query plan :: maxstep: open; threshold :: 0.9.";
};
