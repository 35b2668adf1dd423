//! What reading alone tells of a name.

use expect_test::{Expect, expect};
use surmise_core::Language;
use surmise_pbc::Pbc;

use crate::file::{File, HOUSE};

/// The hover at each `$` of `text`.
fn check_hovers(text: &str, expected: Expect) {
    let file = File::new(&text.replace('$', ""));
    let hover = |(earlier, (offset, _))| {
        let is_asked = |place| file.span(place).start == offset - earlier;
        let signature = Pbc::signature(&file.linked, &is_asked).unwrap();
        let mut lines = vec![signature.text];
        for remark in signature.remarks {
            lines.push(format!("  {}", remark.text));
            lines.extend(remark.code.iter().map(|it| format!("    {it}")));
        }
        lines.join("\n") + "\n"
    };
    expected.assert_eq(&text.match_indices('$').enumerate().map(hover).collect::<String>());
}

#[test]
fn a_constant_shows_its_kind_domain_table_and_causes() {
    check_hovers(
        ":- sorts room. :- objects hall, attic :: room. :- variables R :: room.
        :- constants $at :: inertialFluent(room*); go(room) :: exogenousAction; slips(room) :: pf.
        caused slips(R) = { true : 0.1,   % rarely
                            false: 1-0.1 }.
        go(R) causes at=R if - $slips(R).
        caused at = none after go(R)&slips(R).
        nonexecutable $go(R) if at = R.",
        expect![[r#"
            at :: inertialFluent(room*)
              A fluent that keeps its value unless a law causes another.
              Values: `hall, attic, none`
              Caused by:
                go(R) causes at = R if -slips(R).
                caused at = none after go(R) & slips(R).
            slips(room) :: pf
              Drawn from its table afresh at each step.
              Values: `true, false`
              Table:
                caused slips(R) = {true: 0.1, false: 1 - 0.1}.
            go(room) :: exogenousAction
              An action that needs no cause.
              Values: `true, false`
        "#]],
    );
}

#[test]
fn other_names_show_their_declarations() {
    check_hovers(
        ":- sorts thing >> index. :- objects 1..$N :: index; box(index), $lid :: $thing.
        :- macros N -> 1000000000; big(#1) -> #1>N//2. :- variables T :: thing*.
        :- constants worn :: abnormalFluent.
        caused $ab where $big($T).",
        expect![[r#"
            N -> 1000000000
            lid :: thing
              An object.
            :- sorts thing
              Objects: `1..1000000000, box(index), lid`
            ab :: sdFluent
              Built in: whether the `caused_ab` laws apply. It is false unless a law causes it.
              Values: `true, false`
              Caused by:
                caused ab where big(T).
            big(#1) -> #1 > N // 2
            T :: thing*
              A variable over: `1..1000000000, box(index), lid, none`
        "#]],
    );
}

#[test]
fn a_hover_lists_only_so_many_laws_and_works_beside_errors() {
    let laws: String = (0..10).map(|it| format!("caused lit if count < {it}.\n")).collect();
    check_hovers(
        &format!("{HOUSE}{laws}caused if. :- query 0: $lit & lid."),
        expect![[r#"
        lit :: simpleFluent
          A fluent with any value at step 0, and later only a caused one.
          Values: `true, false`
          Caused by:
            caused lit if count < 0.
            caused lit if count < 1.
            caused lit if count < 2.
            caused lit if count < 3.
            caused lit if count < 4.
            caused lit if count < 5.
            caused lit if count < 6.
            caused lit if count < 7.
          … and 2 more.
    "#]],
    );
}

#[test]
fn comments_and_layout_leave_the_program_equal() {
    let [plain, spread] = ["wait causes lit if -dark.", "wait % now\n  causes lit if- dark ."]
        .map(|law| File::new(&format!("{HOUSE}{law}")).linked);
    assert!(plain == spread);
}
