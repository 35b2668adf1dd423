//! Where comments go.

use expect_test::expect;

use super::*;

#[test]
fn a_comment_is_indented_like_the_code_that_it_is_about() {
    let text = r#"
// Top.
main() { // The start.
// First.
a := 1 + // one
2;
if a { skip }
// Otherwise.
else { f(/* n */ 1, 2 /* m */); }
    // Last.
}
   // expect P(a == 3)  ==  1
"#;
    check(
        CRPPL,
        text,
        expect![[r#"
        // Top.
        main() { // The start.
          // First.
          a := 1 + // one
            2;
          if a { skip }
          // Otherwise.
          else { f(/* n */ 1, 2 /* m */); }
          // Last.
        }
        // expect P(a == 3)  ==  1
    "#]],
    );
}

#[test]
fn comments_at_the_ends_of_neighbouring_lines_line_up() {
    let text = r#"
a:=1; # one
long:=2;# two

b:=3;       # three
"#;
    check(
        RANKPL,
        text,
        expect![[r#"
        a := 1;    # one
        long := 2; # two

        b := 3;  # three
    "#]],
    );
}

#[test]
fn a_comment_at_the_end_does_not_break_its_line() {
    let text = r#"
x = dist [0.5 : 'heads, 0.5 : 'tails] // a remark that is so long that it goes well past the width of a line
"#;
    check(
        IBAL,
        text,
        expect![[r#"
        x = dist [0.5 : 'heads, 0.5 : 'tails] // a remark that is so long that it goes well past the width of a line
    "#]],
    );
}

#[test]
fn a_line_that_allow_speaks_of_is_neither_split_nor_joined() {
    let text = r#"
a:=1;b:=2; # allow unused-variable
# allow unused-variable
c:=3;d:=4;
e:=5;f:=6; # allowed to move
if (e) # allow type-error
{ skip; }
"#;
    check(
        RANKPL,
        text,
        expect![[r#"
        a := 1; b := 2; # allow unused-variable
        # allow unused-variable
        c := 3; d := 4;
        e := 5;
        f := 6; # allowed to move
        if (e)  # allow type-error
        {
          skip;
        }
    "#]],
    );
}
