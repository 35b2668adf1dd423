//! pBC+'s kinds of tokens and nodes. A `NUMBER` is whole.

crate::kind::kinds! {
    Other { DECIMAL = "a decimal", PARAMETER = "a macro's parameter" }
    Keyword {
        CAUSED_KW = "caused", CAUSED_AB_KW = "caused_ab", DEFAULT_KW = "default",
        EXOGENOUS_KW = "exogenous", INERTIAL_KW = "inertial", NONEXECUTABLE_KW = "nonexecutable",
        CONSTRAINT_KW = "constraint", IMPOSSIBLE_KW = "impossible", NEVER_KW = "never",
        ALWAYS_KW = "always", NOCONCURRENCY_KW = "noconcurrency", INITIALLY_KW = "initially",
        CAUSES_KW = "causes", MAY_KW = "may", CAUSE_KW = "cause",
        IF_KW = "if", IFCONS_KW = "ifcons", AFTER_KW = "after", WHERE_KW = "where",
        ABS_KW = "abs", BY_KW = "by", MOD_KW = "mod", NOT_KW = "not", OF_KW = "of",
        INCREMENTS_KW = "increments", DECREMENTS_KW = "decrements", UNLESS_KW = "unless",
        POSSIBLY_KW = "possibly", OBSERVED_KW = "observed",
        STRONG_NOCONCURRENCY_KW = "strong_noconcurrency",
    }
    Punctuation {
        NECK = ":-", COLON = ":", COLONS = "::", DOT = ".", DOTS = "..",
        INCLUDES = ">>", ARROW = "->",
        EQUIVALENT = "<->", IMPLIES = "->>", OR = "++", BAR = "|", AND = "&", TILDE = "~",
        FOR_ALL = "/\\", EXISTS = "\\/",
        EQUAL = "=", NOT_EQUAL = "\\=", PRECEDES = "@<",
        LESS = "<", LESS_EQUAL = "=<", GREATER = ">", GREATER_EQUAL = ">=",
        PLUS = "+", MINUS = "-", STAR = "*", SLASH = "/", SLASHES = "//",
    }
    Node {
        DIRECTIVE, SORT_CHAIN, SORT_NAMES, OBJECTS, VARIABLES, CONSTANTS, MACRO,
        SIGNATURE, NAMED_SORT, RANGE, KIND,
        QUERY, SETTING, CONDITION, TIMED,
        LAW, CLAUSE, TABLE, ROW, UNSUPPORTED,
        LITERAL, APPLICATION, PAREN, PREFIX, NEGATION, CHAIN, BRACES, QUANTIFIED,
    }
}
