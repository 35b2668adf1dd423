//! IBAL's layout.

use expect_test::expect;

use super::*;

#[test]
fn a_cramped_program_gets_spaces_and_lines() {
    let text = r#"
a=flip 0.5;b=dist[ 1/4:'x,0.75:'y ]
f (x,y)=< p : ~ x,q : g (y) . z >
obs a=true
"#;
    check(
        IBAL,
        text,
        expect![[r#"
        a = flip 0.5;
        b = dist [1/4 : 'x, 0.75 : 'y]
        f(x, y) = <p: ~x, q: g(y).z>
        obs a = true
    "#]],
    );
}

#[test]
fn long_arms_and_outcomes_take_a_line_each() {
    let text = r#"
loaf = case <yeast, kitchen> of # <true, _> : dist [0.8 : 'flat, 0.2 : 'risen] # <false, _> : case kitchen of # 'cold : 'flat # _ : 'risen
s() = dist [0.4 : Cons('x, Nil), 0.15 : Cons('y, Nil), 0.25 : Cons('x, join(s(), s())), 0.2 : Cons('y, t())]
data Weather = SunnyAllDayLong | CloudyWithBrightSpells(Int) | RainingNowAndThen(Int, Int) | SnowAndIce
"#;
    check(
        IBAL,
        text,
        expect![[r#"
        loaf = case <yeast, kitchen> of
          # <true, _> : dist [0.8 : 'flat, 0.2 : 'risen]
          # <false, _> : case kitchen of
            # 'cold : 'flat
            # _ : 'risen
        s() = dist [
          0.4 : Cons('x, Nil),
          0.15 : Cons('y, Nil),
          0.25 : Cons('x, join(s(), s())),
          0.2 : Cons('y, t())
        ]
        data Weather = SunnyAllDayLong
          | CloudyWithBrightSpells(Int)
          | RainingNowAndThen(Int, Int)
          | SnowAndIce
    "#]],
    );
}

#[test]
fn a_long_conditional_breaks_before_each_else() {
    let text = r#"
opinion = if ~ask then 'none else if cracked then dist [0.9 : 'bad, 0.1 : 'good] else dist [0.2 : 'bad, 0.8 : 'good]
verdict = if the_first_witness_agrees & the_second_witness_agrees then dist [0.9 : 'guilty, 0.1 : 'innocent] else 'open
plan(n) = if n == 0 then 0 else { decide go
plan(n - 1) }
"#;
    check(
        IBAL,
        text,
        expect![[r#"
        opinion = if ~ask then 'none
          else if cracked then dist [0.9 : 'bad, 0.1 : 'good]
          else dist [0.2 : 'bad, 0.8 : 'good]
        verdict =
          if the_first_witness_agrees & the_second_witness_agrees then dist [0.9 : 'guilty, 0.1 : 'innocent]
          else 'open
        plan(n) = if n == 0 then 0 else {
          decide go
          plan(n - 1)
        }
    "#]],
    );
}

#[test]
fn a_line_never_starts_with_an_operator_that_would_start_an_item() {
    let text = r#"
left = the_amount_that_we_started_with_this_morning - the_amount_that_was_spent_on_food - the_amount_lost
more = the_amount_that_we_started_with_this_morning + the_amount_that_was_earned_today + the_amount_found
"#;
    check(
        IBAL,
        text,
        expect![[r#"
        left = the_amount_that_we_started_with_this_morning - the_amount_that_was_spent_on_food -
          the_amount_lost
        more = the_amount_that_we_started_with_this_morning + the_amount_that_was_earned_today
          + the_amount_found
    "#]],
    );
}

#[test]
fn a_list_of_constructors_fills_its_lines() {
    let text = r#"
obs sentence = Cons('the, Cons('quick, Cons('brown, Cons('fox, Cons('jumps, Cons('over, Cons('the, Cons('lazy, Cons('dog, Nil)))))))))
"#;
    check(
        IBAL,
        text,
        expect![[r#"
        obs sentence = Cons('the, Cons('quick, Cons('brown, Cons('fox, Cons('jumps, Cons('over, Cons('the,
          Cons('lazy, Cons('dog, Nil)))))))))
    "#]],
    );
}

#[test]
fn declarations_with_in_stand_below_each_other() {
    let text = r#"
f(x) = let a = g(x) in
let b = g(a) in <a, b>
total = sum(xs, {
a = 1
a })
"#;
    check(
        IBAL,
        text,
        expect![[r#"
        f(x) =
          let a = g(x) in
          let b = g(a) in
          <a, b>
        total = sum(xs, {
          a = 1
          a
        })
    "#]],
    );
}

#[test]
fn a_bracket_stays_below_its_sign_only_if_it_takes_one_line() {
    let text = "a =\n< x : 1, y : 2 >\nb =\n< x : 1,\n  y : 2 >";
    check(
        IBAL,
        text,
        expect![[r#"
        a =
          <x: 1, y: 2>
        b = <
          x: 1,
          y: 2
        >
    "#]],
    );
}

#[test]
fn a_long_row_of_a_table_goes_on_below_its_pattern() {
    let text = r#"
risk = case <age, income> of
# <'adolescent, 'low> : dist [0.02 : 'reckless, 0.58 : 'adventurous, 0.30 : 'normal, 0.10 : 'cautious]
# _ : dist [0.5 : 'normal, 0.5 : 'cautious]
"#;
    check(
        IBAL,
        text,
        expect![[r#"
        risk = case <age, income> of
          # <'adolescent, 'low> :
            dist [0.02 : 'reckless, 0.58 : 'adventurous, 0.30 : 'normal, 0.10 : 'cautious]
          # _ : dist [0.5 : 'normal, 0.5 : 'cautious]
    "#]],
    );
}
