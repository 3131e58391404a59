//! The hooks of a plugin.

use crate::{messages, run, source};
use jl5::inference::{Inference, Verdict};
use jl5::plugin::{
    Erased, Expression, ExpressionKind, Flow, NodeKind, Plugin, Reporter, Syntax, Typed, Variable, Visitor,
};
use jl5::types::{Class, Method};
use jl5::{Code, CompileError, Format, Span};

const PROGRAM: &str = r#"class Main {
    static <T> T pick(T a, T b) { return a; }
    public static void main(String[] args) {
        var picked = pick(1, "two");
        System.out.print(picked);
    }
}"#;

/// Notes each hook, and stops at one.
#[derive(Default)]
struct Log {
    hooks: Vec<String>,
    stop_at: Option<usize>,
    is_blind: bool,
}

impl Log {
    fn note(&mut self, text: String) -> Flow {
        self.hooks.push(text);
        if self.stop_at == Some(self.hooks.len()) { Flow::Stop } else { Flow::Continue }
    }
}

impl Plugin for Log {
    fn name(&self) -> &str {
        "log"
    }

    fn watches_calls(&self) -> bool {
        !self.is_blind
    }

    fn after_parse(&mut self, syntax: &mut Syntax, _: &mut Reporter) -> Flow {
        let class = syntax.root().children().next().unwrap();
        let members: Vec<_> = class.children().filter_map(|member| member.name()).collect();
        self.note(format!("parsed {} {members:?}", syntax.source().name()))
    }

    fn on_inference(&mut self, inference: &Inference<'_>, _: &mut Reporter) -> Flow {
        let bounds: Vec<String> = inference.unknowns()[0].bounds.iter().map(ToString::to_string).collect();
        let is_accepted = inference.call().verdict() == Verdict::Accepted;
        self.note(format!("inferred {:?} from {bounds:?}: {is_accepted}", inference.call().type_arguments()))
    }

    fn after_check(&mut self, typed: &Typed<'_>, _: &mut Reporter) -> Flow {
        self.note(format!("checked {:?}, {} calls", typed.classes(), typed.calls().len()))
    }

    fn after_erase(&mut self, erased: &Erased<'_>, _: &mut Reporter) -> Flow {
        assert!(erased.classes().any(|class| class == "java.lang.Integer"));
        self.note(format!("erased pick: {}", erased.functions().any(|function| function == ("Main", "pick"))))
    }
}

const HOOKS: [&str; 4] = [
    r#"parsed Main.jl5 ["pick", "main"]"#,
    r#"inferred [`Integer | String`] from ["Integer <: T", "String <: T"]: true"#,
    "checked [`Main`], 3 calls",
    "erased pick: true",
];

#[test]
fn hooks_run_in_order() {
    let mut checked = source(PROGRAM).plugin(Log::default()).check();
    assert_eq!(run(&mut checked), "1");
    assert_eq!(checked.plugin::<Log>().unwrap().hooks, HOOKS);
}

#[test]
fn each_hook_can_stop_the_run() {
    for count in 1..=HOOKS.len() {
        let mut checked = source(PROGRAM).plugin(Log { stop_at: Some(count), ..Log::default() }).check();
        assert_eq!(checked.compile(None).err(), Some(CompileError::Stopped("log".to_owned())));
        assert_eq!(checked.plugin::<Log>().unwrap().hooks, HOOKS[..count]);
    }
}

#[test]
fn calls_are_recorded_only_on_request() {
    let checked = source(PROGRAM).plugin(Log { is_blind: true, ..Log::default() }).check();
    assert_eq!(checked.plugin::<Log>().unwrap().hooks[1..], ["checked [`Main`], 0 calls"]);
}

#[test]
fn a_failed_inference_is_seen_too() {
    let checked = source(&PROGRAM.replace("<T>", "<T extends Number>")).plugin(Log::default()).check();
    let hook = &checked.plugin::<Log>().unwrap().hooks[1];
    assert_eq!(hook, r#"inferred [] from ["Integer <: T", "String <: T", "T <: Number"]: false"#);
}

/// Replaces the literal `1`, and warns of the last call.
struct Rewrite(&'static str);

impl Plugin for Rewrite {
    fn name(&self) -> &str {
        "rewrite"
    }

    fn after_parse(&mut self, syntax: &mut Syntax, reporter: &mut Reporter) -> Flow {
        reporter.warning(syntax.nodes().filter(|node| node.kind() == NodeKind::Call).last().unwrap().span(), "prints");
        let one = syntax.nodes().find(|node| node.kind() == NodeKind::Literal && node.text() == "1").unwrap();
        let (one, call) = (one.span(), one.parent().unwrap().span());
        assert!(syntax.replace(one, self.0));
        assert!(!syntax.replace(call, "overlaps"));
        assert!(!syntax.replace(Span { start: 5_000, end: 6_000, ..one }, "lies outside"));
        Flow::Continue
    }
}

#[test]
fn a_rewritten_program_runs_and_reports_follow_their_text() {
    let mut checked = source(PROGRAM).plugin(Rewrite("6 * 7")).check();
    assert_eq!(run(&mut checked), "42");
    assert_eq!(checked.sources().text(checked.diagnostics()[0].primary.span), "System.out.print(picked)");
}

#[test]
fn a_rewriting_that_does_not_parse_names_its_plugin() {
    let checked = source(PROGRAM).plugin(Rewrite("6 *")).check();
    assert!(checked.has_errors() && checked.render(Format::Human).contains("the plugin `rewrite` rewrote this file"));
}

#[derive(Default)]
struct Tour(Vec<String>);

impl Visitor<'_> for Tour {
    fn class(&mut self, class: Class<'_>) {
        self.0.push(format!("class {class}"));
    }

    fn method(&mut self, method: Method<'_>) {
        self.0.extend((!method.is_constructor()).then(|| method.to_string()));
    }

    fn local(&mut self, local: &Variable<'_>) {
        self.0.push(format!("{}: {}", local.name, local.ty));
    }

    fn expression(&mut self, expression: &Expression<'_>) {
        self.0.extend(matches!(expression.kind, ExpressionKind::Boxing).then(|| format!("box {}", expression.ty)));
    }
}

impl Plugin for Tour {
    fn name(&self) -> &str {
        "tour"
    }

    fn after_check(&mut self, typed: &Typed<'_>, reporter: &mut Reporter) -> Flow {
        typed.visit(self);
        reporter.error(Span { end: u32::MAX, ..typed.classes()[0].span() }, "refused");
        Flow::Continue
    }
}

#[test]
fn a_visitor_sees_the_typed_tree() {
    let checked = source(PROGRAM).plugin(Tour::default()).check();
    let expected = "class Main; <T> T pick(T, T); a: T; b: T; void main(String[]); args: String[]; picked: Integer | String; box Integer";
    assert_eq!(checked.plugin::<Tour>().unwrap().0.join("; "), expected);
}

#[test]
fn an_error_refuses_the_program_even_with_a_stray_span() {
    let mut checked = source(PROGRAM).plugin(Tour::default()).check();
    assert_eq!((messages(&checked), checked.diagnostics()[0].code), (vec!["refused"], Code::Plugin));
    assert!(checked.render(Format::Human).contains("reported by the plugin `tour`"));
    assert_eq!(checked.compile(None).err(), Some(CompileError::Refused));
}
