//! pBC+'s layout.

use expect_test::expect;

use super::*;

#[test]
fn declarations_make_a_table() {
    let text = r#"
:-sorts place>>room;level.
:-constants at(thing)::inertialFluent(place);go,wait::exogenousAction;
% Chance
slip::pf.
:-objects 1 .. 3::level.
"#;
    check(
        PBC,
        text,
        expect![[r#"
        :- sorts place >> room; level.
        :- constants
          at(thing) :: inertialFluent(place);
          go, wait  :: exogenousAction;
          % Chance
          slip      :: pf.
        :- objects 1..3 :: level.
    "#]],
    );
}

#[test]
fn laws_get_spaces_and_a_line_each() {
    let text = r#"
caused slip={true:1/3,false:2/3}.go causes at(a)=b if-slip&~stuck,X\=Y.default{ p }.
"#;
    check(
        PBC,
        text,
        expect![[r#"
        caused slip = {true: 1/3, false: 2/3}.
        go causes at(a) = b if -slip & ~stuck, X \= Y.
        default {p}.
    "#]],
    );
}

#[test]
fn a_long_law_breaks_before_a_clause() {
    let text = r#"
caused location(Robot) = Room if -enterFailed & -doorLocked(Room) after goto(Room) & location(Robot) = Other where abs(Room - Other) = 1.
caused weather = {sunny_all_day: 0.4, cloudy_with_spells: 0.3, raining_now_and_then: 0.2, snow_and_ice: 0.1}.
nonexecutable go if
stuck.
"#;
    check(
        PBC,
        text,
        expect![[r#"
        caused location(Robot) = Room if -enterFailed & -doorLocked(Room)
          after goto(Room) & location(Robot) = Other where abs(Room - Other) = 1.
        caused weather = {
          sunny_all_day: 0.4,
          cloudy_with_spells: 0.3,
          raining_now_and_then: 0.2,
          snow_and_ice: 0.1
        }.
        nonexecutable go
          if stuck.
    "#]],
    );
}

#[test]
fn a_query_keeps_its_rows_or_takes_a_line_for_each_item() {
    let text = r#"
:-query label::a;maxstep::2;
0:go;1:-go;
probability::2:p.
:- query label :: delivery; maxstep :: 0..10; 0: locBook = 1 & -hasBook; plan :: maxstep: locBook = 4; top :: 3.
"#;
    check(
        PBC,
        text,
        expect![[r#"
        :- query label :: a; maxstep :: 2;
          0: go; 1: -go;
          probability :: 2: p.
        :- query
          label :: delivery;
          maxstep :: 0..10;
          0: locBook = 1 & -hasBook;
          plan :: maxstep: locBook = 4;
          top :: 3.
    "#]],
    );
}

#[test]
fn what_is_not_read_is_not_touched() {
    let text = r#"
:-show  a/1 ;b.
a   increments  n by 1.
"#;
    check(
        PBC,
        text,
        expect![[r#"
        :- show  a/1 ;b.
        a increments  n by 1.
    "#]],
    );
}
