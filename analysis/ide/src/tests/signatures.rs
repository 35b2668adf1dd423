//! Hovers that show a name's type.

use expect_test::expect;

use super::*;

const WEATHER: &str = "\
rain = flip 0.25
either(a, b) = a | b
wet = either(rain, false) // why
";

impl Editor {
    fn hover_on(&self, needle: &str) -> Option<Hover> {
        let offset = self.range_of(needle).start();
        self.host.snapshot().hover(self.file, offset, &Style::default()).unwrap()
    }

    fn markdown(&self, needle: &str) -> String {
        self.hover_on(needle).unwrap().markdown
    }
}

#[test]
fn a_type_needs_no_evaluation() {
    let mut editor = Editor::open("ibal", WEATHER);
    assert_eq!(editor.markdown("rain"), "```ibal\nrain : Bool\n```");
    editor.host.set_live_limits(None);
    assert_eq!(editor.markdown("either(rain"), "```ibal\neither : (Bool, Bool) -> Bool\n```");
    assert_eq!(editor.hover_on("why"), None);
}

#[test]
fn the_type_stands_above_the_table_at_a_binding_and_at_a_use() {
    let editor = Editor::open("ibal", WEATHER);
    editor.evaluate();
    expect![[r#"
        ```ibal
        rain : Bool
        ```

        ---

        | rain  | here         | in the end   |
        |:------|:-------------|:-------------|
        | false | 75% ███████▌ | 75% ███████▌ |
        | true  | 25% ██▌      | 25% ██▌      |"#]]
    .assert_eq(&editor.markdown("rain"));
    let at_use = editor.hover_on("rain, ").unwrap();
    assert_eq!(at_use.markdown, editor.markdown("rain"));
    assert_eq!(at_use.range, TextRange::at(editor.range_of("rain, ").start(), 4.into()));
}

#[test]
fn errors_elsewhere_leave_a_type_in_place() {
    for fault in ["odd = 1 + true", "odd = (1 +", "odd = nowhere", "obs false = true"] {
        let editor = Editor::open("ibal", &format!("{fault}\n;{WEATHER}"));
        editor.evaluate();
        assert!(editor.diagnostics().iter().any(|it| it.severity == Severity::Error), "{fault}");
        assert_eq!(editor.markdown("wet"), "```ibal\nwet : Bool\n```", "{fault}");
    }
}

#[test]
fn a_comment_moves_the_hover_and_infers_nothing() {
    let mut editor = Editor::open("ibal", WEATHER);
    editor.evaluate();
    editor.runs(["check"]);
    editor.replace("rain = ", "// note\nrain  = ");
    assert_eq!(editor.hover_on("wet").unwrap().range, editor.range_of("wet"));
    assert!(!editor.evaluate());
    assert_eq!(editor.runs(["parse", "check", "inference"]), [1, 0, 0]);
}
