//! CRPPL's kinds of tokens and nodes.

crate::kind::kinds! {
    Keyword {
        CONST_KW = "const", VOID_KW = "void",
        INT_KW = "int", RAT_KW = "rat", BOOL_KW = "bool", STRING_KW = "string",
        IF_KW = "if", THEN_KW = "then", ELSE_KW = "else", WHILE_KW = "while", DO_KW = "do",
        QUERY_KW = "query", OBSERVE_KW = "observe", RETURN_KW = "return",
        SKIP_KW = "skip", ABORT_KW = "abort", TRUE_KW = "true", FALSE_KW = "false",
    }
    Punctuation {
        ASSIGN = ":=", LONE_EQUAL = "=", OR = "||", AND = "&&", NOT = "!",
        EQUAL = "==", NOT_EQUAL = "!=",
        LESS = "<", LESS_EQUAL = "<=", GREATER = ">", GREATER_EQUAL = ">=",
        PLUS = "+", MINUS = "-", STAR = "*", SLASH = "/", PERCENT = "%",
    }
    Node {
        CONSTANT, FUNCTION, PARAMETERS, PARAMETER, TYPE,
        BLOCK, CHOICE_STMT, IF_STMT, BRANCH, WHILE_STMT, DO_STMT, QUERY_STMT,
        ASSIGN_STMT, CALL_STMT, KEYWORD_STMT, BROKEN_STMT,
        LITERAL, VARIABLE, CALL, ARGUMENTS, PAREN, CHOICE, CHANCE, CHAIN, PREFIX,
    }
}
