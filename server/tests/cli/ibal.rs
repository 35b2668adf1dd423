//! Answers, policies and estimates of IBAL programs.

use expect_test::expect;

use super::*;

/// The grass is wet with the chance 0.2 + 0.8 * 0.25, and half of that is rain.
const WET: &str = "rain = flip 0.2\nwet = rain | flip 0.25\nobs wet = true\n";

/// The coat is worn just when it rains, which earns 0.25 * 2 + 0.75 * 4.
const COAT: &str = "\
rain = flip 0.25
decide coat given rain
reward case <rain, coat> of # <true, false> : -8 # <false, false> : 4 # _ : 2
";

/// Two heads make the counts 4 and 1. Their chance is 2/3 * 3/4 by the prior, and 0.8² once fitted.
const TOSSES: &str = "\
param bias = [2, 1]
toss() = pdist bias ['h, 't]
obs <toss(), toss()> = <'h, 'h>
next = toss()
";

/// Each round of EM goes about 1e-9 of the way that is left.
const SLOW: &str = "\
param p = [1e-9, 1e-9]
obs (pdist p [flip 0.5, flip 0.500000001]) = true
";

fn surmise(program: &str, command: &str, options: &str) -> Finished {
    Folder::with("a.ibal", program).surmise(&format!("{command} a.ibal {options}"))
}

#[test]
fn evidence_that_all_answers_share_is_told_once() {
    expect![[r#"
        rain
          false     50%
          true      50%

        wet
          true    100%

        evidence: 40%
    "#]]
    .assert_eq(&surmise(WET, "run", "").stdout);
}

#[test]
fn a_conditional_query_has_evidence_of_its_own() {
    let mut command = Folder::with("a", "").command("run - --language ibal --show wet --show");
    let done = finish(command.arg("obs rain = true in wet").current_dir("."), WET);
    let evidence: Vec<_> = done.stdout.lines().filter(|it| it.contains("evidence")).collect();
    assert_eq!(evidence, ["  evidence: 40%", "  evidence: 20%"]);
}

#[test]
fn evidence_too_small_for_a_float_does_not_read_as_impossible() {
    let done = surmise("obs <flip 1e-200, flip 1e-200> = <true, true>\n1", "run", "");
    assert!(done.stdout.ends_with("evidence: below 1e-300%\n"), "{}", done.stdout);
}

#[test]
fn a_policy_and_its_utility_are_in_text_and_in_csv() {
    let text = surmise(COAT, "run", "").stdout;
    let end = "policy coat\n  rain = false  ->  false\n  rain = true   ->  true\n\nutility: 3.5\n";
    assert!(text.ends_with(end), "{text}");
    expect![[r#"
        answer,value,probability,exact,low,high,given,utility
        rain,false,0.75,,,,,3.5
        rain,true,0.25,,,,,3.5
        coat,false,0.75,,,,,3.5
        coat,true,0.25,,,,,3.5
        policy coat,false,,,,,rain = false,
        policy coat,true,,,,,rain = true,
    "#]]
    .assert_eq(&surmise(COAT, "run", "--format csv").stdout);
}

#[test]
fn learning_puts_the_estimate_first_and_answers_with_it() {
    expect![[r#"
        estimate bias
          0     80%
          1     20%

        next
          'h     80%
          't     20%

        evidence: 64%
    "#]]
    .assert_eq(&surmise(TOSSES, "run", "--learn").stdout);
    let plain = surmise(TOSSES, "run", "").stdout;
    assert!(plain.starts_with("next\n") && plain.ends_with("evidence: 50%\n"), "{plain}");
}

#[test]
fn annotate_learns_on_request() {
    for (options, evidence) in [("", "//> evidence 50%"), ("--learn", "//> evidence 64%")] {
        let annotated = surmise(TOSSES, "annotate", options).stdout;
        let lines: Vec<_> = annotated.lines().collect();
        assert!(
            lines[0].ends_with("0 (80%) · 1 (20%)") && lines[2].ends_with(evidence),
            "{annotated}"
        );
    }
}

#[test]
fn learning_that_is_cut_short_is_marked_and_a_pipe_gets_no_progress() {
    let done = surmise(SLOW, "run", "--learn --time-limit 1");
    assert!(done.stdout.contains("Incomplete: learning ended"), "{}", done.stdout);
    assert!(done.stderr.starts_with("info[budget-exhausted]"), "{}", done.stderr);
    assert!(done.status == 3 && !done.stderr.contains('\r'), "{}", done.stderr);
}

#[cfg(target_os = "linux")]
#[test]
fn a_terminal_sees_how_far_learning_has_got() {
    use std::io::{BufRead, BufReader};

    use rustix::pty::{self, OpenptFlags};

    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let screen = pty::openpt(flags).unwrap();
    pty::unlockpt(&screen).unwrap();
    let terminal = pty::ioctl_tiocgptpeer(&screen, flags).unwrap();
    let folder = Folder::with("a.ibal", SLOW);
    let mut child =
        folder.command("run a.ibal --learn --time-limit 60").stderr(terminal).spawn().unwrap();
    let mut lines = BufReader::new(fs::File::from(screen)).split(b'\r').map_while(Result::ok);
    let has_seen = lines.any(|line| line.starts_with(b"learning: round "));
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(has_seen);
}

#[test]
fn the_programs_in_the_manual_give_what_it_shows() {
    let manual = include_str!("../../../docs/ibal.md");
    let blocks: Vec<_> =
        manual.split("```").skip(1).step_by(2).map(|it| it.split_once('\n').unwrap()).collect();
    let mut compared = 0;
    for pair in blocks.windows(2) {
        let (done, shown) = match pair {
            [("ibal", program), ("text", shown)] => {
                let options = if shown.starts_with("estimate") { "--learn" } else { "" };
                (surmise(program, "run", options), shown)
            }
            [("bif", network), ("ibal", shown)] => {
                (Folder::with("lawn.bif", network).surmise("import lawn.bif"), shown)
            }
            _ => continue,
        };
        assert_eq!(done.stdout + &done.stderr, *shown);
        compared += 1;
    }
    assert!(compared > 3);
}

#[test]
fn the_examples_have_no_diagnostic_and_give_what_arithmetic_does() {
    // The rate r solves 10 r = 1 + 5 + 3 * 0.2 r / (1 - 0.8 r).
    let rate = (14.2 - (14.2f64 * 14.2 - 4.0 * 8.0 * 6.0).sqrt()) / 16.0;
    for (call, figure, expected) in [
        ("bread.ibal", "rows/1/probability", 0.1 * 0.8 / (0.1 * 0.8 + 0.9 * 0.3 * 0.4)),
        ("owls.ibal", "rows/0/probability", 0.4 * 0.8 / (0.4 * 0.8 + 0.6 * 0.2)),
        ("piano.ibal", "facts/utility", 0.7 * 0.8 * 500.0 - 0.3 * 0.1 * 900.0 - 40.0),
        ("seeds.ibal --learn", "rows/0/probability", rate),
    ] {
        let mut command = Folder::with("a", "").command(&format!("run {call} --format json"));
        let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples");
        let object = finish(command.current_dir(examples), "").json();
        let found = object["answers"][0].pointer(&format!("/{figure}")).and_then(Value::as_f64);
        assert!(found.is_some_and(|it| (it - expected).abs() < 1e-7), "{call}: {object}");
        assert_eq!(object["diagnostics"], serde_json::json!([]), "{call}");
    }
}

#[test]
fn an_imported_network_has_a_most_probable_explanation() {
    // Of the three runs with a wet lawn, 0.2 * 0.9 beats 0.8 * 0.4 * 0.5 and 0.8 * 0.6 * 0.1.
    let network = "variable Rain { type discrete [2] { yes, no }; }
        variable Hose { type discrete [2] { on, off }; }
        variable Lawn { type discrete [2] { wet, dry }; }
        probability (Rain) { table 0.2, 0.8; }
        probability (Hose | Rain) { (yes) 0, 1; (no) 0.4, 0.6; }
        probability (Lawn | Rain, Hose) { (yes, on) 1, 0; (yes, off) 0.9, 0.1; (no, on) 0.5, 0.5; (no, off) 0.1, 0.9; }";
    let program = Folder::with("a.bif", network).surmise("import a.bif").stdout;
    let explained = surmise(&program, "explain", "wet").stdout;
    for step in ["rain = 'yes", "lawn = 'wet", "18%"] {
        assert!(explained.contains(step), "{explained}");
    }
}

#[test]
fn expectations_are_conditions_at_the_end() {
    let passing = format!("{WET}// expect P(rain) == 1/2\n// expect P(result) < 0.6\n~rain");
    assert_eq!(surmise(&passing, "test", "").status, 0);
    assert_eq!(surmise(&format!("{WET}// expect P(rain) == 0.2\n"), "test", "").status, 1);
}
