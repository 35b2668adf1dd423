//! What a rename changes.

use std::process::Command;

use serde_json::json;

use super::Buffer;

/// The marked names, and nothing else, become `name`.
#[track_caller]
fn check(language: &str, name: &str, programs: &[&str]) {
    let mut buffer = Buffer::new(language);
    for program in programs {
        let plain = program.replace("$0", "");
        let pieces: Vec<_> = plain.split(['«', '»']).collect();
        let kept: Vec<_> = pieces.iter().copied().step_by(2).collect();
        let prepared = buffer.set(program).ask("prepareRename", json!({}));
        assert_eq!(buffer.slice(&prepared), pieces[1], "{program}");
        assert_eq!(buffer.renamed(name), Ok(kept.join(name)), "{program}");
    }
}

#[test]
fn rankpl_renames_a_variable_in_the_functions_that_read_it() {
    let programs = [
        "s := \"é測😀 x\"; «x$0» := 1; define f() return «x»; define g(x) return x;\nreturn f() + g(«x»);",
        "define «$0f»() return \"f\"; return infer(«f»())[0];\n# expect rank(\"f\") == 0",
        // The function's own variable never meets the caller's.
        "«$0x» := 1; define f() { fresh := 2; return fresh; } return f() + «x»;",
    ];
    check("rankpl", "fresh", &programs);
}

#[test]
fn crppl_renames_in_expectations() {
    let programs = [
        "/* é測😀 */ «$0a» := flip(0.5); b := «a»;\r\n// expect P(«a» && (b || «a»)) == 1/2\r\n// expect delay(a) here",
        "«$0a» := \"a\"; // expect P(\"é😀) a\" == «a») == 0",
        "f(«$0a») { return «a» } main() { a := f(1) }\n// expect P(a == 1) == 1",
        "«$0a» := true;\n/* Of a:\n * expect P(«a») == 1\n // expect P(a) == 0\n */",
        "const «$0k» = 1; x := «k»;\n// expect P(x == «k») == 1",
    ];
    check("crppl", "fresh", &programs);
}

#[test]
fn ibal_renames_in_expectations() {
    let programs = [
        "s = \"é測😀\"; «$0a» = flip 0.5\n// expect P(«a» & (let a = true in a) & s == 'a) == 0",
        "«$0a» = true\nlet a = «a» in a\n// expect P(a) == 1",
        "r = { «$0a» = true }; a = r.«a»\n// expect P(r == <«a»: a>) == 1",
        "{ «$0a» = flip 0.5 }\n// expect P(result == <«a»: true> | result.«a») == 0.5",
        "r = <«$0a»: 1, b: 2>; r == <«a»: 1, b: 3>",
        // It shadows, and captures nothing.
        "fresh = 1; f(«$0x») = «x»; f(fresh)",
    ];
    check("ibal", "fresh", &programs);
    let programs =
        ["data T = «$0A» | B; x = «A»\n// expect P(x == «A») == 1", "data «$0t» = T; t : «t» = T"];
    check("ibal", "Fresh", &programs);
}

#[test]
fn pbc_renames_labels_and_outcomes_in_expectations() {
    let program = "\
/* é測😀 */ :- sorts place. :- objects ⟨town⟩, bank :: place.
:- constants at :: inertialFluent(place); ⟦go⟧(place) :: exogenousAction.
⟦go⟧(⟨town⟩) causes at = ⟨town⟩.
:- query label :: ⟪town⟫; maxstep :: 1; 0: at = bank; plan :: 1: at = ⟨town⟩.
% expect P(⟪town⟫: 0: ⟦go⟧(⟨town⟩)) == 1
% expect P(⟪town⟫) == 1, to go to town
";
    let marks = ['⟨', '⟩', '⟦', '⟧', '⟪', '⟫'];
    for pair in marks.chunks(2) {
        let marked =
            program.replacen(pair[0], "«$0", 1).replace(pair[0], "«").replace(pair[1], "»");
        check("pbc", "fresh", &[&marked.replace(marks, "")]);
    }
}

#[test]
fn a_syntax_error_elsewhere_does_not_stand_in_the_way() {
    check("rankpl", "y", &["«$0x» := 1; z := «x» + ; return «x»;"]);
    check("crppl", "y", &["f() { z := ; } main() { «$0x» := 1; z := «x» }"]);
    check("ibal", "y", &["«$0x» = 1; w = «x»; z = «x» +"]);
    check("pbc", "y", &[":- constants «$0x» :: sdFluent. caused «x» if ."]);
}

#[test]
fn an_expectation_about_a_plan_still_holds_when_a_rename_reorders_its_actions() {
    let program = "\
:- constants done :: inertialFluent; $0a, b :: exogenousAction.
a & b causes done.
:- query label :: q; maxstep :: 1; 0: -done; plan :: 1: done.
% expect P(q: 0: a & b) == 1
";
    let renamed = Buffer::new("pbc").set(program).renamed("c").unwrap();
    assert!(renamed.ends_with("P(q: 0: c & b) == 1\n"));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plan.pbc");
    std::fs::write(&path, renamed).unwrap();
    let test = Command::new(env!("CARGO_BIN_EXE_surmise")).arg("test").arg(path).output().unwrap();
    assert!(test.status.success(), "{test:?}");
}
