//! RankPL's kinds of tokens and nodes.

crate::kind::kinds! {
    Keyword {
        DEFINE_KW = "define", IF_KW = "if", THEN_KW = "then", ELSE_KW = "else",
        WHILE_KW = "while", DO_KW = "do", FOR_KW = "for", IN_KW = "in",
        NORMALLY_KW = "normally", EXCEPTIONALLY_KW = "exceptionally",
        EITHER_KW = "either", OR_KW = "or",
        SKIP_KW = "skip", BLOCK_KW = "block", RESET_KW = "reset", BREAK_KW = "break",
        OBSERVE_KW = "observe", OBSERVE_L_KW = "observe-l", OBSERVE_J_KW = "observe-j",
        RETURN_KW = "return", PRINT_KW = "print", PRINT_RANKING_KW = "print-ranking",
        CUT_KW = "cut", ASSERT_KW = "assert", ASSERT_RANKED_KW = "assert-ranked",
        CURRENT_RANK_KW = "currentrank", INFER_KW = "infer", TRUE_KW = "true", FALSE_KW = "false",
    }
    Punctuation {
        ASSIGN = ":=", PLUS_PLUS = "++", MINUS_MINUS = "--", DOLLAR = "$", DOTS = "...",
        L_ANGLES = "<<", R_ANGLES = ">>", QUESTION = "?", COLON = ":",
        AND = "&", OR = "|", XOR = "^", NOT = "!",
        LESS = "<", LESS_EQUAL = "<=", GREATER = ">", GREATER_EQUAL = ">=",
        EQUAL = "==", NOT_EQUAL = "!=", LONE_EQUAL = "=",
        PLUS = "+", MINUS = "-", STAR = "*", SLASH = "/", PERCENT = "%",
    }
    Node {
        DEFINITION, PARAMETERS, PARAMETER,
        BLOCK, EMPTY_STMT, IF_STMT, WHILE_STMT, FOR_STMT, FOR_IN_STMT,
        NORMALLY_STMT, EXCEPTIONALLY_STMT, EITHER_STMT,
        ASSIGN_STMT, STEP_STMT, KEYWORD_STMT, SOFT_OBSERVE_STMT, ASSERT_RANKED_STMT,
        CURRENT_RANK_STMT, BROKEN_STMT,
        DEGREE, VARIABLE_TARGET, ARRAY_TARGET,
        LITERAL, VARIABLE, CALL, ARGUMENTS, INFER, PAREN, ARRAY, RANGE, RANGE_CHOICE,
        CHOICE, CONDITIONAL, CHAIN, PREFIX, INDEX,
    }
}
