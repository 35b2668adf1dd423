use expect_test::expect;

use super::*;

/// The program without its first comment and its empty lines.
fn program(text: &str) -> String {
    let program = import(text).unwrap();
    assert_eq!(surmise_syntax::ibal::SYNTAX.parse(&program).errors, [], "{program}");
    program.lines().skip(1).filter(|it| !it.is_empty()).map(|it| format!("{it}\n")).collect()
}

fn road(block: &str) -> String {
    let program = program(&format!("{START}probability {block}"));
    program[program.find("road =").unwrap()..].to_owned()
}

#[test]
fn a_parent_stands_before_its_child_whatever_the_order_of_the_file() {
    let network = "
        network \"wet grass\" {}
        probability (Grass | Rain) { (no) 0, 1; (yes) 0.9, 0.1; }
        variable Grass { type discrete [ 2 ] { wet, dry }; }
        variable Rain { type discrete [ 2 ] { yes, no }; }
        probability (Rain) { table 2.5e-1, .75; }";
    expect![[r#"
        // The Bayesian network in a.bif.

        rain = dist [0.25 : 'yes, 0.75 : 'no]

        grass = case rain of
          # 'no : 'dry
          # 'yes : dist [0.9 : 'wet, 0.1 : 'dry]
    "#]]
    .assert_eq(&import(network).unwrap());
}

#[test]
fn in_a_table_the_child_changes_slowest_and_the_last_parent_fastest() {
    expect![[r#"
        road = case <rain, wind> of
          # <'yes, 'calm> : dist [0.1 : 'open, 0.9 : 'shut]
          # <'yes, 'fresh> : dist [0.2 : 'open, 0.8 : 'shut]
          # <'yes, 'gale> : dist [0.3 : 'open, 0.7 : 'shut]
          # <'no, 'calm> : dist [0.4 : 'open, 0.6 : 'shut]
          # <'no, 'fresh> : dist [0.5 : 'open, 0.5 : 'shut]
          # <'no, 'gale> : 'open
    "#]]
    .assert_eq(&road("(Road | Rain, Wind) { table .1 .2 .3 .4 .5 1  .9 .8 .7 .6 .5 0; }"));
}

#[test]
fn a_default_is_the_last_arm_if_some_situation_needs_it() {
    assert_eq!(
        road("(Road | Rain, Wind) { default 1, 0; (yes, gale) 0, 1; }"),
        "road = case <rain, wind> of\n  # <'yes, 'gale> : 'shut\n  # _ : 'open\n"
    );
    assert_eq!(
        road("(Road | Rain) { (yes) 0, 1; default 0.5, 0.5; (no) 1, 0; }"),
        "road = case rain of\n  # 'yes : 'shut\n  # 'no : 'open\n"
    );
    assert_eq!(road("(Road | Rain) { default 1, 0; }"), "road = 'open\n");
}

#[test]
fn a_default_stands_for_more_rows_than_could_be_listed() {
    let causes: Vec<_> = (0..100).map(|it| format!("c{it}")).collect();
    let mut network = String::from("variable e { type discrete [2] { on, off }; }");
    for it in &causes {
        network += &format!("variable {it} {{ type discrete [2] {{ on, off }}; }}");
        network += &format!("probability ({it}) {{ table 0.5 0.5; }}");
    }
    let (causes, all_off) = (causes.join(", "), "off ".repeat(100));
    network += &format!("probability (e | {causes}) {{ ({all_off}) 0 1; default 1 0; }}");
    assert!(program(&network).ends_with("'off> : 'off\n  # _ : 'on\n"));
}

#[test]
fn comments_properties_quotes_and_missing_commas_change_nothing() {
    let network = r#"
        /* A network; with { marks } */ network Roads { property "see http://a.b/c; or }" ; }
        variable "Rain" { // two states
          property size = 5" ;
          type discrete[2] { "yes" "no" };
          property position = (1, 2) ;
        }
        variable Road { type discrete [2] { open/* or */shut, }; };
        probability ( "Rain" ) { property table 1 0; table 0.25 0.75 ; }
        probability ( "Road" "Rain" ) { table 0 1 // first state
          1 0 ; }"#;
    let expected = "rain = dist [0.25 : 'yes, 0.75 : 'no]\n\
                    road = case rain of\n  # 'yes : 'shut\n  # 'no : 'open\n";
    for line_end in ["\n", "\r\n", "\r"] {
        assert_eq!(program(&network.replace('\n', line_end)), expected);
    }
}

#[test]
fn an_odd_state_gets_quotes() {
    let network = r#"
        variable a { type discrete [8] { <5, >=7.5, Asy/Patch, 12, table, "x, y", a\b, é|[1] }; }
        probability (a) { table .125 .125 .125 .125 .125 .125 .125 .125; }"#;
    assert_eq!(
        program(network).replace("0.125 : ", ""),
        r#"a = dist ["<5", ">=7.5", "Asy/Patch", '12, 'table, "x, y", "a\\b", "é|[1]"]"#.to_owned()
            + "\n"
    );
}

#[test]
fn each_node_gets_a_name_of_its_own_that_ibal_allows() {
    let names = ["AGE", "Age", "age", "age_2", "dog-out", "Dog_Out", "Case", "2nd", "測", "_"];
    expect![[r#"
        // "AGE" in the network.
        age_3 = 'x
        // "Age" in the network.
        age_4 = 'x
        age = 'x
        age_2 = 'x
        // "dog-out" in the network.
        dog_out_2 = 'x
        dog_out = 'x
        // "Case" in the network.
        case_ = 'x
        // "2nd" in the network.
        node_2nd = 'x
        // "測" in the network.
        node = 'x
        // "_" in the network.
        __ = 'x
    "#]]
    .assert_eq(&program(&skeleton(names.map(|it| (it, "")))));
}

#[test]
fn a_row_is_scaled_only_if_ibal_would_refuse_it() {
    for (row, expected) in [
        ("0.3333333, 0.6666666", "dist [0.3333333 : 'open, 0.6666666 : 'shut]"),
        ("0.495, 0.495", "dist [0.5 : 'open, 0.5 : 'shut]  // scaled from a sum of 0.99"),
        ("1.0000001, -0.0", "'open  // scaled from a sum of 1.0000001"),
        ("1e-300, 1", "dist [1e-300 : 'open, 1.0 : 'shut]"),
    ] {
        assert_eq!(road(&format!("(Road) {{ table {row}; }}")), format!("road = {expected}\n"));
    }
}

#[test]
fn a_long_chain_that_is_declared_backwards_needs_no_deep_stack() {
    let mut names: Vec<_> = (0..20_000).map(|it| format!("n{it}")).collect();
    names.push(String::new());
    let program = import(&skeleton(names.windows(2).map(|it| (&*it[0], &*it[1])))).unwrap();
    assert_eq!(program.lines().nth(2), Some("n19999 = 'x"));
    assert!(program.ends_with("n0 = case n1 of\n  # 'x : 'x\n"));
}
