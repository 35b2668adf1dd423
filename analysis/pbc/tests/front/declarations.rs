//! Faults in names, sorts, constants and macros.

use expect_test::expect;

use crate::file::{assert_codes, check_each};

#[test]
fn an_unknown_name_gets_a_suggestion() {
    let texts = [
        "go(atic) causes lit.",
        "go(R) causes lit.",
        "caused at = room.",
        "caused_ab lit.",
        "caused count = maxstep.",
        "caused count = #1.",
        ":- constants open(rooms) :: simpleFluent. caused open(hall).",
        ":- constants open :: inertialFluen. caused open.",
        ":- constants in :: inertialfluent(room). caused in = hall.",
        ":- macros unused -> lid.",
    ];
    check_each(
        &texts,
        expect![[r#"
            go(«atic») causes lit.
                undefined-name: `atic` is not declared
                Change to `attic`: go(attic) causes lit.
                Add `:- objects atic :: room`: :- objects atic :: room.
            go(«R») causes lit.
                undefined-name: `R` is not declared
                Add `:- variables R :: room`: :- variables R :: room.
            caused at = «room».
                undefined-name: `room` is a sort, and no object, constant or variable
            «caused_ab» lit.
                undefined-name: `ab` is not declared: it comes with the first `abnormalFluent`
            caused count = «maxstep».
                undefined-name: `maxstep` has a meaning only in a query
            caused count = «#1».
                undefined-name: `#1` is not a parameter of a macro around it
            :- constants open(«rooms») :: simpleFluent. caused open(hall).
                undefined-name: `rooms` is not declared as a sort
                Change to `room`: :- constants open(room) :: simpleFluent. caused open(hall).
                Declare the sort `rooms`: :- sorts rooms.
            :- constants open :: «inertialFluen». caused open.
                undefined-name: `inertialFluen` is not declared as a sort or a kind of constant
                Change to `inertialFluent`: :- constants open :: inertialFluent. caused open.
            :- constants in :: «inertialfluent»(room). caused in = hall.
                undefined-name: `inertialfluent` is not a kind of constant
                Change to `inertialFluent`: :- constants in :: inertialFluent(room). caused in = hall.
            :- macros unused -> «lid».
                undefined-name: `lid` is not declared
                Change to `lit`: :- macros unused -> lit.
                Add `:- constants lid :: inertialFluent`: :- constants lid :: inertialFluent.
                Add `:- constants lid :: exogenousAction`: :- constants lid :: exogenousAction.
        "#]],
    );
}

#[test]
fn the_number_of_arguments_must_be_the_declared_one() {
    let texts = [
        "go causes lit.",
        "caused at = hall(1).",
        ":- macros both(#1, #2) -> #1 & #2. caused both(lit).",
        ":- constants pace :: attribute of go(room).",
    ];
    check_each(
        &texts,
        expect![[r#"
        «go» causes lit.
            wrong-arity: `go` takes 1 argument, but is given 0
        caused at = «hall(1)».
            wrong-arity: `hall` takes 0 arguments, but is given 1
        :- macros both(#1, #2) -> #1 & #2. caused «both(lit)».
            wrong-arity: `both` takes 2 arguments, but is given 1
        :- constants «pace» :: attribute of go(room).
            wrong-arity: the first arguments here must be those of `go(room)`
    "#]],
    );
}

#[test]
fn a_name_is_declared_once() {
    let texts = [
        ":- macros lit -> 1. caused lit.",
        ":- objects hall(0..1) :: room.",
        ":- constants noaction :: action.",
        ":- objects maybe :: boolean.",
        ":- constants ab :: sdFluent; worn :: abnormalFluent.",
        ":- macros m(#1, #1) -> #1.",
    ];
    check_each(
        &texts,
        expect![[r#"
        :- macros «lit» -> 1. caused lit.
            duplicate-definition: `lit` is already declared as a constant
        :- objects «hall»(0..1) :: room.
            duplicate-definition: `hall` is already an object with 0 arguments
        :- constants «noaction» :: action.
            duplicate-definition: `noaction` is built in, so it cannot be declared
        :- objects maybe :: «boolean».
            duplicate-definition: `boolean` is built in, and holds only `true` and `false`
        :- constants ab :: sdFluent; «worn» :: abnormalFluent.
            duplicate-definition: `ab` is already declared as a constant, and an abnormal fluent declares it too
        :- macros m(#1, «#1») -> #1.
            duplicate-definition: `#1` is already a parameter of this macro
    "#]],
    );
}

#[test]
fn sorts_and_objects_may_come_again_and_in_any_order() {
    assert_codes(":- objects hall, none :: spot. :- sorts spot; room; lit.", &[]);
    assert_codes("caused top = pf. :- constants top :: room+pf.", &[]);
}

#[test]
fn a_definition_cannot_contain_itself() {
    let texts = [
        ":- macros A -> B + 1; B -> A. caused count = A.",
        ":- sorts a >> b >> a. :- constants c :: simpleFluent(a).",
        ":- objects behind(room) :: room.",
    ];
    assert_codes(":- sorts a >> b, c >> a.", &["cyclic-definition"]);
    check_each(
        &texts,
        expect![[r#"
        :- macros A -> B + 1; B -> «A». caused count = A.
            cyclic-definition: the macro `A` contains itself, by way of `B`
        :- sorts a >> b >> «a». :- constants c :: simpleFluent(a).
            cyclic-definition: the sort `a` contains itself, by way of `b`
        :- objects behind(«room») :: room.
            cyclic-definition: the sort `room` contains itself
    "#]],
    );
}

#[test]
fn a_domain_must_suit_its_kind() {
    let texts = [
        ":- constants c :: simpleFluent(1..0).",
        ":- constants c :: abnormalFluent(room).",
        ":- constants c :: action(room).",
        ":- constants c :: action(boolean*).",
        ":- constants c :: attribute of lit.",
        ":- constants c(0..1) :: attribute of go(room).",
        ":- constants c :: simpleFluent(0..hall).",
        ":- constants c :: additiveFluent(0..3). caused c = 7.",
        ":- include 'more.pbc'.",
        ":- maxAFValue :: 3.",
    ];
    check_each(
        &texts,
        expect![[r#"
        :- constants c :: simpleFluent(«1..0»).
            type-error: the domain `1..0` is empty
        :- constants c :: abnormalFluent(«room»).
            type-error: an abnormal fluent must be Boolean
        :- constants c :: action(«room»).
            unsupported: an action with no idle value is not supported: write `room*` to add `none`
        :- constants c :: action(«boolean*»).
            unsupported: an action with no idle value is not supported: `boolean*` has both `false` and `none`, and must have only one
        :- constants c :: attribute of «lit».
            type-error: `lit` is no action, so it has no attribute
        :- constants «c(0..1)» :: attribute of go(room).
            type-error: the first arguments here must be those of `go(room)`
        :- constants c :: simpleFluent(0..«hall»).
            type-error: the end of a range must be a 64-bit integer, made of numbers and macros
        :- constants c :: «additiveFluent»(0..3). caused c = 7.
            unsupported: the kind `additiveFluent` is not supported
        :- «include» 'more.pbc'.
            unsupported: `include` is not supported
        :- «maxAFValue» :: 3.
            unsupported: `maxAFValue` is not supported
    "#]],
    );
}

#[test]
fn a_variable_should_be_used() {
    check_each(
        &[":- variables R, Spare :: room. go(R) causes at = R."],
        expect![[r#"
            :- variables R, «Spare» :: room. go(R) causes at = R.
                unused-variable: the variable `Spare` is never used
                Remove `Spare`: :- variables R :: room. go(R) causes at = R.
        "#]],
    );
    assert_codes(":- variables R :: room. :- macros moves -> [\\/R | go(R)].", &[]);
    assert_codes(":- variables R :: room. go(R) causes .", &["syntax-error"]);
}

#[test]
fn a_broken_declaration_does_not_fault_its_uses() {
    let uses = ":- constants c :: simpleFluent(s). caused c = a.";
    assert_codes(&format!(":- sorts s. :- objects a b :: s. {uses}"), &["syntax-error"]);
    assert_codes(&format!(":- sorts s. :- objects a :: t. {uses}"), &["undefined-name"]);
    assert_codes(&format!(":- sort s. :- objects a :: s. {uses}"), &["syntax-error"]);
    assert_codes(":- constants a : action; b :: action. a & b causes lit.", &["syntax-error"]);
}
