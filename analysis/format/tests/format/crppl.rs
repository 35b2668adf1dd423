//! CRPPL's layout.

use expect_test::expect;

use super::*;

#[test]
fn a_cramped_program_gets_spaces_and_lines() {
    let text = r#"
const p=1/3;int f(int n){if n==0{return 1}else{return n/2*f(n-1)}}main(){query{a:=flip(p);observe(a||!b)}}
"#;
    check(
        CRPPL,
        text,
        expect![[r#"
        const p = 1/3;
        int f(int n) {
          if n == 0 { return 1 } else { return n / 2 * f(n - 1) }
        }
        main() {
          query {
            a := flip(p);
            observe(a || !b)
          }
        }
    "#]],
    );
}

#[test]
fn the_blocks_of_one_statement_open_together() {
    let text = r#"
if a { x := 1 }
else if b {
x := 2 }
else { x := 3 }
{ walk(); walk() } [p] {
skip }
"#;
    check(
        CRPPL,
        text,
        expect![[r#"
        if a { x := 1 }
        else if b {
          x := 2
        } else {
          x := 3
        }
        {
          walk();
          walk()
        } [p] {
          skip
        }
    "#]],
    );
}

#[test]
fn short_alternatives_may_take_a_line_each() {
    let text = r#"
{ x := 1 } [1/3]
  { x := 2 } [1/2]
  { x := 3 }
weather := "sunny all day long" [0.5] "cloudy with bright spells" [0.5] "raining now and then" [0.5] "snow";
"#;
    check(
        CRPPL,
        text,
        expect![[r#"
        { x := 1 } [1/3]
        { x := 2 } [1/2]
        { x := 3 }
        weather := "sunny all day long" [0.5] "cloudy with bright spells" [0.5] "raining now and then" [0.5]
          "snow";
    "#]],
    );
}

#[test]
fn a_long_condition_stands_out_from_its_body() {
    let text = r#"
while line(board, player, 1, 3) || line(board, player, 27, 3) || line(board, player, 729, 3) || full(board) { skip }
"#;
    check(
        CRPPL,
        text,
        expect![[r#"
        while line(board, player, 1, 3) || line(board, player, 27, 3) || line(board, player, 729, 3)
            || full(board) {
          skip
        }
    "#]],
    );
}
