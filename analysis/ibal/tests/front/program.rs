//! What the engine is given.

use surmise_ibal::program::{ExprKind, ItemKind, Operator, Sort};

use crate::file::File;

#[test]
fn variables_have_their_sorts_and_only_public_values_are_answers() {
    let program = File::new(
        "data Coin = Heads | Tails
         coin = Heads; list = Cons(1, Nil); private _hidden = 1; let shown = { inner = 'a }
         f(x) = x; g = f; param p = [1]; decide d; obs list = Cons(first, _)",
    )
    .program();
    let found: Vec<_> =
        program.variables.iter().map(|it| (&*it.name, it.sort, it.is_answer)).collect();
    let expected = [
        ("coin", Sort::Atom, true),
        ("list", Sort::Other, true),
        ("_hidden", Sort::Atom, false),
        ("inner", Sort::Atom, false),
        ("shown", Sort::Other, true),
        ("f", Sort::Function, false),
        ("x", Sort::Other, false),
        ("g", Sort::Function, false),
        ("p", Sort::Parameter, false),
        ("d", Sort::Atom, true),
        ("first", Sort::Atom, false),
    ];
    assert_eq!(found, expected);
}

#[test]
fn the_last_chain_of_declarations_belongs_to_the_top_level() {
    let program =
        File::new("a = <b: 1>\nparams p = [1] q = [2] in decide d given a . b in d").program();
    let kinds: Vec<_> = program.items.iter().map(|it| &it.kind).collect();
    let [ItemKind::Define(..), ItemKind::Parameter(..), ItemKind::Parameter(..), last] = kinds[..]
    else {
        panic!("{kinds:?}")
    };
    let ItemKind::Decide { variable, given, .. } = last else { panic!("{last:?}") };
    assert_eq!(given[0].text, "a.b");
    assert_eq!(program.result.unwrap().kind, ExprKind::Variable(*variable));
    assert_eq!(File::new("(let a = 1 in a)").program().items, []);
}

#[test]
fn each_step_of_a_chain_covers_the_text_so_far() {
    let file = File::new("1 + 2 * 3 - 4");
    let ExprKind::Chain(_, steps) = file.program().result.unwrap().kind else { panic!() };
    let found: Vec<_> =
        steps.iter().map(|it| (it.operator, &file.text[file.span(it.at.in_unit(0))])).collect();
    assert_eq!(found, [(Operator::Add, "1 + 2 * 3"), (Operator::Subtract, "1 + 2 * 3 - 4")]);
}

#[test]
fn comments_and_layout_leave_the_program_equal() {
    let plain = File::new("f(x) = x + 1; a = f(2)");
    assert_eq!(plain.linked, File::new("// one\nf( x ) =\n  x + 1 // two\n\na = f(2)\n").linked);
    assert_ne!(plain.linked, File::new("f(x) = x + 1; a = f(3)").linked);
}
