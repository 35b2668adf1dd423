use expect_test::expect;
use surmise_syntax::pbc::{SYNTAX, kinds};

use crate::{check_one_error, check_outlines, deletions_with_several_errors};

#[test]
fn connectives_and_operators_bind_as_defined() {
    let programs = [
        "a <-> b ->> c ++ d | e & f, g.",
        "c = 1 + 2 * 3 - 4 mod 5.",
        "c = -N // abs M.",
        "~p & not q.",
        "[/\\X \\/Y | p(X) | q].",
    ];
    check_outlines(
        &SYNTAX,
        &programs,
        expect![[r#"
        LAW(CHAIN(APPLICATION(a) <-> CHAIN(APPLICATION(b) ->> CHAIN(APPLICATION(c) ++ APPLICATION(d) | CHAIN(APPLICATION(e) & APPLICATION(f) , APPLICATION(g))))) .)
        LAW(CHAIN(APPLICATION(c) = CHAIN(LITERAL(1) + CHAIN(LITERAL(2) * LITERAL(3)) - CHAIN(LITERAL(4) mod LITERAL(5)))) .)
        LAW(CHAIN(APPLICATION(c) = CHAIN(PREFIX(- APPLICATION(N)) // PREFIX(abs APPLICATION(M)))) .)
        LAW(CHAIN(PREFIX(~ APPLICATION(p)) & NEGATION(not APPLICATION(q))) .)
        LAW(QUANTIFIED([ /\ X \/ Y | CHAIN(APPLICATION(p ( APPLICATION(X) )) | APPLICATION(q)) ]) .)
    "#]],
    );
}

#[test]
fn a_minus_that_starts_a_formula_negates_unless_a_number_follows() {
    check_outlines(
        &SYNTAX,
        &["-x = 3.", "-3 = x.", "(x + 1) * 2 > 3.", "(p & q)."],
        expect![[r#"
        LAW(NEGATION(- CHAIN(APPLICATION(x) = LITERAL(3))) .)
        LAW(CHAIN(PREFIX(- LITERAL(3)) = APPLICATION(x)) .)
        LAW(CHAIN(CHAIN(PAREN(( CHAIN(APPLICATION(x) + LITERAL(1)) )) * LITERAL(2)) > LITERAL(3)) .)
        LAW(PAREN(( CHAIN(APPLICATION(p) & APPLICATION(q)) )) .)
    "#]],
    );
}

#[test]
fn a_law_is_a_formula_with_clauses() {
    let programs = [
        "caused p if q ifcons r after s where t.",
        "a may cause p if q.",
        "inertial p.",
        "noconcurrency.",
        "c = {1: 0.5, 2: 1/2}.",
    ];
    check_outlines(
        &SYNTAX,
        &programs,
        expect![[r#"
        LAW(caused APPLICATION(p) CLAUSE(if APPLICATION(q)) CLAUSE(ifcons APPLICATION(r)) CLAUSE(after APPLICATION(s)) CLAUSE(where APPLICATION(t)) .)
        LAW(APPLICATION(a) CLAUSE(may cause APPLICATION(p)) CLAUSE(if APPLICATION(q)) .)
        LAW(inertial APPLICATION(p) .)
        LAW(noconcurrency .)
        LAW(TABLE(APPLICATION(c) = { ROW(LITERAL(1) : LITERAL(0.5)) , ROW(LITERAL(2) : CHAIN(LITERAL(1) / LITERAL(2))) }) .)
    "#]],
    );
}

#[test]
fn directives_have_entries() {
    let programs = [
        ":- sorts a, b >> (c >> d; e); f.",
        ":- objects -1, N+1..5, box(s*) :: t.",
        ":- variables X, Y :: s+x.",
        ":- constants c :: attribute(1..2) of a(s); d :: s*.",
        ":- macros m(#1) -> #1.",
        ":- show a(b); 1 @< .",
    ];
    check_outlines(
        &SYNTAX,
        &programs,
        expect![[r#"
        DIRECTIVE(:- sorts SORT_CHAIN(SORT_NAMES(a , b) >> ( SORT_CHAIN(SORT_NAMES(c) >> SORT_NAMES(d)) ; SORT_CHAIN(SORT_NAMES(e)) )) ; SORT_CHAIN(SORT_NAMES(f)) .)
        DIRECTIVE(:- objects OBJECTS(RANGE(PREFIX(- LITERAL(1))) , RANGE(CHAIN(APPLICATION(N) + LITERAL(1)) .. LITERAL(5)) , SIGNATURE(box ( NAMED_SORT(s *) )) :: t) .)
        DIRECTIVE(:- variables VARIABLES(X , Y :: NAMED_SORT(s + x)) .)
        DIRECTIVE(:- constants CONSTANTS(SIGNATURE(c) :: KIND(attribute ( RANGE(LITERAL(1) .. LITERAL(2)) ) of SIGNATURE(a ( NAMED_SORT(s) )))) ; CONSTANTS(SIGNATURE(d) :: NAMED_SORT(s *)) .)
        DIRECTIVE(:- macros MACRO(m ( #1 ) -> LITERAL(#1)) .)
        DIRECTIVE(:- show a ( b ) ; 1 @< .)
    "#]],
    );
}

#[test]
fn a_step_may_touch_a_negation() {
    let programs = [
        ":- query 0:-p; history.",
        ":- query maxstep :: 0..3; plan :: (0..4 by 2: p) & ((1): q).",
        ":- query distribution :: 1: c, d.",
    ];
    check_outlines(
        &SYNTAX,
        &programs,
        expect![[r#"
        QUERY(:- query CONDITION(TIMED(LITERAL(0) : NEGATION(- APPLICATION(p)))) ; SETTING(history) .)
        QUERY(:- query SETTING(maxstep :: LITERAL(0) .. LITERAL(3)) ; SETTING(plan :: CHAIN(PAREN(( TIMED(RANGE(LITERAL(0) .. LITERAL(4) by LITERAL(2)) : APPLICATION(p)) )) & PAREN(( TIMED(PAREN(( LITERAL(1) )) : APPLICATION(q)) )))) .)
        QUERY(:- query SETTING(distribution :: LITERAL(1) : APPLICATION(c) , APPLICATION(d)) .)
    "#]],
    );
}

#[test]
fn a_form_that_is_left_out_is_one_node_and_no_error() {
    let programs = [
        (":- include 'a.b'.", "include 'a.b'"),
        (":- maxAdditive := 5.", "maxAdditive := 5"),
        ("a increments c by 1 if p.", "increments c by 1 if p"),
        ("caused p if q unless r.", "unless r"),
        ("possibly caused p.", "possibly caused p"),
        ("rigid c.", "rigid c"),
        ("caused p if 1 {X | q(X)} 2 & r.", "1 {X | q(X)} 2"),
        ("caused p if {X | q(X)} >= 2.", "{X | q(X)} >= 2"),
    ];
    for (text, form) in programs {
        let parse = SYNTAX.parse(text);
        assert_eq!(parse.errors, [], "in {text}");
        let found = parse.root().descendants().find(|it| it.kind() == kinds::UNSUPPORTED);
        assert_eq!(found.unwrap().to_string(), form);
    }
}

#[test]
fn a_slip_gets_one_message() {
    let programs = [
        "a causes if p.",
        "caused p\ncaused q.",
        "caused p after a if q.",
        "always p after q.",
        "a may p.",
        "caused c = {true: .5, false: 0.5}.",
        "caused c = 99999999999999999999.",
        "caused p if 1 < X < 3.",
        ":- constant p :: action.",
        ":- constants p : action; q :: action.",
        ":- constants default :: action.",
        ":- constants p :: action\n:- sorts s.",
        ":- constants c :: attribute(s).",
        ":- macros m(X) -> X.",
        ":- query maxsteps :: 1; 0: p.",
        ":- query 0: p;.",
        "caused p. /* caused q.",
    ];
    check_one_error(
        &SYNTAX,
        &programs,
        expect![[r#"
        a causes «if» p.
            expected a formula, found `if`
        caused «p» ⏎ caused q.
            expected `.` after `p`
        caused p after a «if» q.
            `if` is out of place: the order is `if`, `ifcons`, `after`, `where`, each once
        always p «after» q.
            this form of law takes no `after`
        a may «p».
            expected `cause`, found `p`
        caused c = {true: «.»5, false: 0.5}.
            a decimal needs a digit before its point
        caused c = «99999999999999999999».
            this integer does not fit in 64 bits
        caused p if 1 < X «<» 3.
            expected `.`, found `<`
        :- «constant» p :: action.
            expected `sorts`, `objects`, `variables`, `constants`, `macros` or `query`, found `constant`
        :- constants p «:» action; q :: action.
            expected `,` or `::`, found `:`
        :- constants «default» :: action.
            `default` is a reserved word, so it cannot be a name
        :- constants p :: «action» ⏎ :- sorts s.
            expected `;` or `.` after `action`
        :- constants c :: attribute(s)«.»
            expected `of`, found `.`
        :- macros m(«X») -> X.
            expected a parameter such as `#1`, found `X`
        :- query «maxsteps» :: 1; 0: p.
            expected `label`, `maxstep`, `probability`, `distribution`, `plan`, `top` or `threshold`, found `maxsteps`
        :- query 0: p;«.»
            expected an item such as `0: p` or `maxstep :: 3`, found `.`
        caused p. «/* caused q.»
            this is a comment with no closing `*/`
    "#]],
    );
}

#[test]
fn each_faulty_law_and_entry_gets_its_message() {
    let text = ":- constants a :: ; b :: action; :: pf.\ncaused if p.\ncaused q.\nb causes .";
    assert_eq!(SYNTAX.parse(text).errors.len(), 4);
}

#[test]
fn a_lost_token_gives_at_most_one_error() {
    let text = r"
        :- sorts place >> room.
        :- objects hall, 1..3 :: room; yard :: place.
        :- variables R :: room.
        :- constants at :: inertialFluent(place*); go(room) :: exogenousAction; slips :: pf.
        :- macros near(#1) -> at = #1.
        caused slips = {true: 0.1, false: 9/10}.
        go(R) causes at = R if -slips & [\/R | near(R)] where R \= hall.
        :- query label :: a; maxstep :: 1..2; 0: at = hall; plan :: maxstep: at = 1.
    ";
    assert_eq!(deletions_with_several_errors(&SYNTAX, text), [""; 0]);
}
