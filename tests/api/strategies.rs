//! A host's strategy, whose answers are never trusted.

use crate::{messages, run, source};
use jl5::inference::{Problem, Strategy};
use jl5::types::Type;
use jl5::{Checked, Code};

const PROGRAM: &str = r#"class Main {
    static <T extends Number> T id(T value) { return value; }
    static String kind(Number value) { return "number"; }
    static String kind(Integer value) { return "integer"; }
    public static void main(String[] args) { System.out.print(kind(id(1))); }
}"#;

/// Gives these types at every call.
struct Always(&'static [&'static str]);

impl Strategy for Always {
    fn name(&self) -> &str {
        "always"
    }

    fn infer<'a>(&mut self, problem: &Problem<'a>) -> Option<Vec<Type<'a>>> {
        assert!(!problem.queries().location(problem.span()).file.starts_with("java/"), "asked about the library");
        self.0.iter().map(|text| problem.queries().parse(text).ok()).collect()
    }
}

fn answer(types: &'static [&'static str]) -> Checked {
    source(PROGRAM).strategy(Always(types)).check()
}

#[test]
fn a_right_answer_is_used_and_none_leaves_the_call_to_the_system() {
    assert_eq!(run(&mut answer(&["Number"])), "number");
    assert_eq!(run(&mut answer(&["Unknown"])), "integer");
}

#[test]
fn a_wrong_answer_is_an_ordinary_error() {
    for (types, code) in [(&["Double"], Code::Mismatch), (&["Object"], Code::OutOfBounds)] {
        let checked = answer(types);
        let [error] = checked.diagnostics() else { panic!("{:?}", messages(&checked)) };
        assert_eq!(error.code, code);
        assert!(error.notes.contains(&format!("inference by `always` chose `T = {}`", types[0])), "{error:?}");
    }
}

#[test]
fn a_malformed_answer_names_the_strategy() {
    assert_eq!(messages(&answer(&["int"])), ["the strategy `always` answered `int`, which cannot be a type argument"]);
    assert_eq!(
        messages(&answer(&["Number", "Number"])),
        ["the strategy `always` answered 2 type arguments instead of 1"]
    );
}

struct TakeExpected;

impl Strategy for TakeExpected {
    fn name(&self) -> &str {
        "take-expected"
    }

    fn infer<'a>(&mut self, problem: &Problem<'a>) -> Option<Vec<Type<'a>>> {
        assert!(problem.arguments()[0].actual.is_none(), "a lambda has no type of its own");
        Some(vec![problem.expected()?])
    }
}

#[test]
fn an_answer_gives_a_lambda_its_parameters() {
    let text = "class Main {
        static <T> T fold(java.util.function.UnaryOperator<T> step) { return null; }
        CharSequence fine = fold(text -> text.subSequence(0, 1));
        CharSequence wrong = fold(text -> text.length());
    }";
    let checked = source(text).strategy(TakeExpected).check();
    let lines: Vec<u32> =
        checked.diagnostics().iter().map(|one| checked.sources().position(one.primary.span).line).collect();
    assert_eq!(lines, [4]);
}
