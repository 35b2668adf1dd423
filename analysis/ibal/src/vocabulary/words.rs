//! What each keyword and built-in means.

use surmise_core::names::SymbolKind;
use surmise_core::vocabulary::Word;
use surmise_core::words;

const LET: &str = "let die = uniform 6 in die + die";
const DECIDE: &str = "decide coat from 'none, 'light, 'warm given forecast";
const IF: &str = "wet = if rain then flip 0.9 else false";
const CASE: &str = "first(list) = case list of\n  # Cons(x, _) : x\n  # Nil : error \"empty\"";
const LIST: &str = "primes : List [Int] = Cons(2, Cons(3, Nil))";

pub(super) const KEYWORDS: &[Word] = words! { None;
    "private":
        "Keeps a definition or decision out of its block's record, and out of the default answers.",
        "unit() = {\n  private worn = flip 0.1\n  works = ~worn\n}";
    "let": "Names a value. It is drawn at most once, and only when it is needed.", LET;
    "in": "Gives the expression that a declaration or a `discount` holds for.", LET;
    "type": "Gives a type another name, perhaps with type parameters.",
        "type Pair [a] = <left: a, right: a>";
    "data": "Defines a type by its constructors, whose names start with a capital.",
        "data Tree [a] = Leaf | Node(Tree [a], a, Tree [a])";
    "obs":
        "Conditions on a value matching a pattern, whose names are bound afterwards. Outside all \
         functions it weighs every answer; in a function, only that call's own draws.",
        "obs wet = true";
    "observe": "Conditions on a value matching a pattern. It is the same as `obs`.",
        "observe pet = <kind: 'cat>";
    "param":
        "Declares unknown probabilities for `pdist`, with a count for each as their Dirichlet \
         prior. A run averages over them, and learning estimates them.",
        "param bias = [1, 1]\ntoss() = pdist bias ['heads, 'tails]";
    "params": "Declares several parameters, each as `param` does.",
        "params bias = [1, 1] noise = [9, 1]";
    "reward":
        "Earns a number, or with `case` the number of the first arm that matches. Decisions \
         maximise the expected sum.",
        "reward case <rain, coat> of\n  # <true, false> : -8\n  # _ : 2";
    "discount": "Scales all that an expression earns by a factor from 0 to 1.",
        "later = discount 0.95 in plan(days - 1)";
    "decide":
        "A choice that takes the option with the best expected reward, for each value of what it \
         is given. Without `from`, the options are `false` and `true`.",
        DECIDE;
    "choose": "A choice that takes the best option. It is the same as `decide`.",
        "choose guess from 'heads, 'tails given hint";
    "from": "Lists the options of a decision, or gives a range that includes both ends.",
        "decide bid from 1 .. 9";
    "given":
        "Lists what a decision knows. It also knows the earlier decisions, and all that they knew.",
        DECIDE;
    "if": "One of two values, by a condition. Only the branch that is taken is evaluated.", IF;
    "then": "The value of an `if` whose condition holds.", IF;
    "else": "The value of an `if` whose condition does not hold. Every `if` has one.", IF;
    "case":
        "The value of the first arm whose pattern matches. A small name in a pattern matches \
         anything and binds it.",
        CASE;
    "of": "Ends the subject of a `case`. Each arm after it starts with `#`.", CASE;
    "fun": "A function without a name. Each call draws afresh.", "toss = fun () -> flip 0.5";
    "lambda": "A function without a name. It is the same as `fun`.", "add = lambda x, y -> x + y";
    "fix": "A function that can call itself by the name after `fix`.",
        "tosses = fix more(n) -> if flip 0.5 then n else more(n + 1)";
    "error": "An error, which is a value of every type. Whatever needs its value is that error.",
        CASE;
    "flip": "`true` with the probability that is written after it, and else `false`.",
        "rain = flip 0.2";
    "uniform": "One of the integers from 0 to one less than its operand, each equally likely.",
        "die = uniform 6 + 1";
    "dist": "One of several values, each with the probability before it. These must sum to 1.",
        "sky = dist [0.3 : 'cloudy, 0.7 : 'clear]";
    "pdist": "One of several values, with the unknown probabilities of a `param`.",
        "param bias = [1, 1]\ntoss() = pdist bias ['heads, 'tails]";
    "true": "The Boolean value that holds.", "obs wet = true";
    "false": "The Boolean value that does not hold.", "obs wet = false";
};

pub(super) const CONSTRUCTORS: &[Word] = words! { Some(SymbolKind::Constructor);
    "Nil": "The empty list.", LIST;
    "Cons" ("first", "rest"):
        "A list, from its first element and the rest. Both are lazy, so a list may have no end.",
        LIST;
};

pub(super) const TYPES: &[Word] = words! { Some(SymbolKind::Type);
    "Bool": "The type of `true` and `false`.", "rain : Bool = flip 0.2";
    "Int": "The type of integers, which have 64 bits.", "die : Int = uniform 6 + 1";
    "Symbol": "The type of symbols. `'red` and `\"red\"` are the same one.",
        "colour : Symbol = 'red";
    "List": "The type of lists: `data List [a] = Nil | Cons(a, List [a])`.", LIST;
};
