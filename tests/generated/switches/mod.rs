//! Programs of pattern switches over a sealed hierarchy, with a model that lists every value of a selector.
//!
//! Invariant: each case takes a value that no case before it is sure to take. So none is dominated, and all that
//! jl5 may report is a missing case.

mod hierarchy;
mod patterns;
mod values;

use fastrand::Rng;
use hierarchy::Hierarchy;
use patterns::Pattern;
use values::{Argument, Ty, Value};

const SWITCHES: usize = 8;
/// A switch is run on this many values, or on all if there are fewer, and also on the one behind each case.
const SAMPLE: usize = 24;
/// Printed for a value that goes to a case which a fix has added.
const ADDED: &str = "added";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage {
    Complete,
    Incomplete,
    /// It takes every value in the model, but an intersection may have others in classes that are yet to be written.
    CompleteSoFar,
}

struct Case {
    pattern: Pattern,
    /// The only value of the parameter `turn` that the guard lets through.
    guard: Option<u8>,
}

struct Switch {
    cases: Vec<Case>,
    has_null: bool,
    has_default: bool,
}

pub struct Switches {
    /// Starts with the switches, one to a line.
    pub text: String,
    pub coverage: Vec<Coverage>,
    /// What the program prints, once each incomplete switch has been fixed.
    pub output: String,
}

impl Switches {
    pub fn write(seed: u64) -> Switches {
        let rng = &mut Rng::with_seed(seed);
        let hierarchy = Hierarchy::draw(rng);
        let (mut methods, mut calls, mut output, mut coverage) =
            (String::new(), String::new(), String::new(), Vec::new());
        for index in 0..SWITCHES {
            let ty = hierarchy.draw_type(rng, hierarchy.classes.len());
            let mut values = hierarchy.values(&ty);
            rng.shuffle(&mut values);
            let (switch, mut tried) = Switch::draw(&hierarchy, rng, &values);
            let (parameter, selector) = selector(rng, &ty, &values[0]);
            let body = switch.text(&hierarchy, rng);
            methods += &format!(
                "static {parameter}void s{index}({selector} value, int turn) {{ String result; try {{ {body} }} \
                 catch (UnsupportedOperationException e) {{ result = \"{ADDED}\"; }} \
                 catch (NullPointerException e) {{ result = \"thrown\"; }} System.out.println(\"s{index} \" + result); }}\n"
            );
            let is_taken = |value| switch.cases.iter().any(|case| case.is_sure_to_take(&hierarchy, value));
            let missed = values.iter().find(|value| !is_taken(value));
            coverage.push(match missed {
                _ if switch.has_default => Coverage::Complete,
                Some(_) => Coverage::Incomplete,
                None if matches!(ty, Ty::And(..)) => Coverage::CompleteSoFar,
                None => Coverage::Complete,
            });
            tried.extend(missed);
            for (place, value) in values.iter().enumerate() {
                if place < SAMPLE || tried.contains(&value) {
                    let turn = rng.u8(..2);
                    calls += &format!("s{index}({}, {turn});\n", value.expression());
                    output += &format!("s{index} {}\n", switch.result(&hierarchy, value, turn));
                }
            }
            calls += &format!("s{index}(null, 0);\n");
            output += &format!("s{index} {}\n", if switch.has_null { "null" } else { "thrown" });
        }
        let main = format!("public static void main(String[] args) {{\n{calls}}}");
        Switches { text: format!("class Main {{ {methods}{main} }}\n{}", hierarchy.text()), coverage, output }
    }
}

/// A type parameter, if one is needed, and a type that has the values of `ty`. One of those is `sample`.
fn selector(rng: &mut Rng, ty: &Ty, sample: &Value) -> (String, String) {
    match (rng.u8(..6), ty) {
        (0, _) => (format!("<V extends {ty}> "), "V".to_owned()),
        (1, _) => (format!("<V extends {ty} super {}> ", sample.ty()), "V".to_owned()),
        (2..5, Ty::Class(class, Some(Argument::Below(atom)))) => {
            (format!("<V extends K{}> ", atom.class()), format!("K{class}<V>"))
        }
        (2..5, Ty::Class(class, Some(Argument::Above(atom)))) => {
            (format!("<V extends K0 super K{}> ", atom.class()), format!("K{class}<V>"))
        }
        _ => (String::new(), ty.to_string()),
    }
}

impl Case {
    fn is_sure_to_take(&self, hierarchy: &Hierarchy, value: &Value) -> bool {
        self.guard.is_none() && self.pattern.bindings(hierarchy, value).is_some()
    }
}

impl Switch {
    /// Also gives the value that each case was made from.
    fn draw<'v>(hierarchy: &Hierarchy, rng: &mut Rng, values: &'v [Value]) -> (Switch, Vec<&'v Value>) {
        let (mut left, mut cases, mut origins): (Vec<&Value>, _, _) = (values.iter().collect(), Vec::new(), Vec::new());
        while let [value, ..] = left[..] {
            let pattern = Pattern::label(hierarchy, rng, value, left[left.len() - 1]);
            let guard = Some(rng.u8(..10)).filter(|&turn| turn < 2 && !matches!(pattern, Pattern::Constant(..)));
            let case = Case { pattern, guard };
            left.retain(|value| !case.is_sure_to_take(hierarchy, value));
            cases.push(case);
            origins.push(value);
        }
        // One case too few is the hardest gap to see. The last is sure to leave one.
        let loses_case = cases.len() > 1 && rng.bool();
        let is_last = rng.bool();
        if loses_case {
            cases.remove(if is_last { cases.len() - 1 } else { rng.usize(..cases.len()) });
        }
        let has_default = loses_case && is_last && rng.u8(..4) == 0;
        (Switch { cases, has_null: rng.u8(..4) == 0, has_default }, origins)
    }

    fn result(&self, hierarchy: &Hierarchy, value: &Value, turn: u8) -> String {
        let taken = self.cases.iter().enumerate().find_map(|(index, case)| {
            let bound =
                case.pattern.bindings(hierarchy, value).filter(|_| case.guard.is_none_or(|only| only == turn))?;
            Some(bound.iter().fold(format!("{index}:"), |text, value| text + &value.printed()))
        });
        taken.unwrap_or_else(|| if self.has_default { "default" } else { ADDED }.to_owned())
    }

    /// A statement that sets `result` to the number of the case, and the values of its variables.
    fn text(&self, hierarchy: &Hierarchy, rng: &mut Rng) -> String {
        let mut arms: Vec<(String, String)> = Vec::new();
        arms.extend(self.has_null.then(|| ("case null".to_owned(), "\"null\"".to_owned())));
        for (index, case) in self.cases.iter().enumerate() {
            let mut terms = Vec::new();
            let pattern = case.pattern.text(hierarchy, &mut terms);
            let guard = case.guard.map_or(String::new(), |turn| format!(" when turn == {turn}"));
            terms.insert(0, format!("\"{index}:\""));
            arms.push((format!("case {pattern}{guard}"), terms.join(" + ")));
        }
        arms.extend(self.has_default.then(|| ("default".to_owned(), "\"default\"".to_owned())));
        let join = |arm: fn(&(String, String)) -> String| arms.iter().map(arm).collect::<String>();
        // A statement with only enum constants need not be complete.
        let has_pattern = self.cases.iter().any(|case| !matches!(case.pattern, Pattern::Constant(..)));
        match rng.u8(..4) {
            0 if has_pattern => {
                format!("switch (value) {{ {}}}", join(|(label, it)| format!("{label}: result = {it}; break; ")))
            }
            1 if has_pattern => {
                format!("switch (value) {{ {}}}", join(|(label, it)| format!("{label} -> result = {it}; ")))
            }
            _ => format!("result = switch (value) {{ {}}};", join(|(label, it)| format!("{label} -> {it}; "))),
        }
    }
}
