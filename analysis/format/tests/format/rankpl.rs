//! RankPL's layout.

use expect_test::expect;

use super::*;

#[test]
fn a_cramped_program_gets_spaces_and_lines() {
    let text = r#"
define f(a,b){x:=a<<1>>-b;if(x>0){return [x,!y[0]];}else{return f(x,<<0...2>>);}}
WHILE(t<k)DO
{
t++;}
"#;
    check(
        RANKPL,
        text,
        expect![[r#"
        define f(a, b) {
          x := a <<1>> -b;
          if (x > 0) { return [x, !y[0]]; } else { return f(x, <<0 ... 2>>); }
        }
        WHILE (t < k) DO {
          t++;
        }
    "#]],
    );
}

#[test]
fn bodies_without_braces_take_a_line_each_when_they_do_not_fit() {
    let text = r#"
if (heading == north) then y := y - 1; else if (heading == south) then y := y + 1; else x := x + 1 <<1>> x;
for (row in rows) for (cell in row) { total := total + cell; count++; }
if (a)
b := 1; else
b := 2;
"#;
    check(
        RANKPL,
        text,
        expect![[r#"
        if (heading == north) then y := y - 1;
        else if (heading == south) then y := y + 1;
        else x := x + 1 <<1>> x;
        for (row in rows)
          for (cell in row) {
            total := total + cell;
            count++;
          }
        if (a)
          b := 1;
        else
          b := 2;
    "#]],
    );
}

#[test]
fn a_table_keeps_its_rows_and_a_long_list_is_filled() {
    let text = r#"
map := [[1,1,1],
[0,0,1]];
flat := [1,2,3,
4,5,6];
words := ["alpha", "bravo", "charlie", "delta", "echo", "foxtrot", "golf", "hotel", "india", "juliett"];
result := combine(measure(first_sensor, north), measure(second_sensor, south), measure(third, west + 1));
"#;
    check(
        RANKPL,
        text,
        expect![[r#"
        map := [
          [1, 1, 1],
          [0, 0, 1]
        ];
        flat := [
          1, 2, 3,
          4, 5, 6
        ];
        words := [
          "alpha", "bravo", "charlie", "delta", "echo", "foxtrot", "golf", "hotel", "india", "juliett"
        ];
        result := combine(
          measure(first_sensor, north),
          measure(second_sensor, south),
          measure(third, west + 1)
        );
    "#]],
    );
}

#[test]
fn a_long_expression_breaks_before_its_loosest_operators() {
    let text = r#"
if (distance(position, north) == readings[step] & distance(position, south) == readings[step + 1] & awake) { skip; }
size := weight > heaviest_allowed ? "too heavy to carry" : weight > comfortable ? "rather heavy" : "light";
text := "a" +
"b";
"#;
    check(
        RANKPL,
        text,
        expect![[r#"
        if (distance(position, north) == readings[step] & distance(position, south) == readings[step + 1]
            & awake) {
          skip;
        }
        size := weight > heaviest_allowed ? "too heavy to carry"
          : weight > comfortable ? "rather heavy"
          : "light";
        text := "a"
          + "b";
    "#]],
    );
}

#[test]
fn signs_line_up_only_where_the_author_lined_them_up() {
    let text = r#"
pump  := 1;
valve := 2;
x := 3;

a    := 1;
bb := 2;
"#;
    check(
        RANKPL,
        text,
        expect![[r#"
        pump  := 1;
        valve := 2;
        x     := 3;

        a := 1;
        bb := 2;
    "#]],
    );
}

#[test]
fn what_print_ranking_prints_is_left_as_written() {
    let text = r#"
print-ranking   a+ b  ;print a+ b;
"#;
    check(
        RANKPL,
        text,
        expect![[r#"
        print-ranking a+ b;
        print a + b;
    "#]],
    );
}
