//! IBAL's kinds of tokens and nodes. An `IDENT` has no capital first, and a `NUMBER` is whole.

crate::kind::kinds! {
    Other { CAPITALISED = "a name with a capital", REAL = "a real number", SYMBOL = "a symbol" }
    Keyword {
        PRIVATE_KW = "private", LET_KW = "let", IN_KW = "in", TYPE_KW = "type", DATA_KW = "data",
        OBS_KW = "obs", OBSERVE_KW = "observe", PARAM_KW = "param", PARAMS_KW = "params",
        REWARD_KW = "reward", DISCOUNT_KW = "discount",
        DECIDE_KW = "decide", CHOOSE_KW = "choose", FROM_KW = "from", GIVEN_KW = "given",
        IF_KW = "if", THEN_KW = "then", ELSE_KW = "else", CASE_KW = "case", OF_KW = "of",
        FUN_KW = "fun", LAMBDA_KW = "lambda", FIX_KW = "fix", ERROR_KW = "error",
        FLIP_KW = "flip", UNIFORM_KW = "uniform", DIST_KW = "dist", PDIST_KW = "pdist",
        TRUE_KW = "true", FALSE_KW = "false",
    }
    Punctuation {
        LONE_EQUAL = "=", COLON = ":", ARROW = "->", HASH = "#", UNDERSCORE = "_",
        DOT = ".", DOTS = "..", OR = "|", AND = "&", NOT = "~",
        EQUAL = "==", NOT_EQUAL = "!=",
        LESS = "<", LESS_EQUAL = "<=", GREATER = ">", GREATER_EQUAL = ">=",
        PLUS = "+", MINUS = "-", STAR = "*", SLASH = "/", PERCENT = "%",
        INCREMENT = "++", DECREMENT = "--",
    }
    Node {
        DEFINITION, ARGUMENT_NAMES, ANNOTATION, OBSERVATION, DECISION, OPTIONS, GIVEN,
        PARAMETERS, PRIOR, REWARD, FIGURE,
        ALIAS, DATA, HEAD, VARIANT, NAMED_TYPE, FUNCTION_TYPE,
        LITERAL, VARIABLE, CONSTRUCTION, PAREN, TUPLE, RECORD, FIELD, BLOCK, DIST, OUTCOME, PDIST,
        POSTFIX, ARGUMENTS, SELECTION, STEP, PREFIX, FLIP, FAILURE, CHAIN,
        IF, BRANCH, CASE, ARM, LET_IN, FUNCTION, DISCOUNT,
        WILDCARD, BINDER,
    }
}
