//! Programs of run-time tests, downcasts and compound assignments, of which many are unsafe.
//!
//! The generator does not know which. It takes out each line that jl5 reports, and whatever needs such
//! a line. In the rest, a value must have every type that the checker has given it.
//!
//! Invariant: only a cast that stands in a `try` of its own may fail.

mod arguments;
mod downcasts;
mod families;
mod updates;

use crate::model::{Generic, Named, Ty};
use crate::program::{EXPECTED, Generator};
use families::Family;
use jl5::Code;

/// Printed by an operation that went through, and whose result had its type.
pub const HELD: &str = "held";
/// Printed after the name of an operation that ended in a `ClassCastException` other than its own.
pub const BROKEN: &str = "broke the promise";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Safety {
    /// Any report on the line is a false alarm.
    Sure,
    /// jl5 may turn the line down with these reports, and no other.
    Doubtful(&'static [Code]),
}

struct Line {
    /// Of the class or method that it declares.
    name: String,
    text: String,
    safety: Safety,
}

pub struct Doubtful {
    /// Has written the plain classes, and writes values of them.
    base: Generator,
    /// The classes that type arguments are made of. They are few, so that arguments often agree.
    atoms: Vec<Ty>,
    families: Vec<Family>,
    declarations: Vec<Line>,
    /// Static methods of `Main`, each with one operation.
    probes: Vec<Line>,
}

impl Doubtful {
    pub fn write(seed: u64) -> Doubtful {
        let mut base = Generator::with_hierarchy(seed, true);
        let atoms = base.rng.choose_multiple(0..base.model.classes.len(), 3);
        let atoms = atoms.into_iter().map(|index| Ty::Named(Named::Class(index))).collect();
        let mut program = Doubtful { base, atoms, families: Vec::new(), declarations: Vec::new(), probes: Vec::new() };
        program.declare_families();
        (0..60).for_each(|_| program.doubtful_downcast());
        (0..4).for_each(|_| program.sure_downcast());
        (0..5).for_each(|_| program.update());
        program
    }

    pub fn operations(&self) -> usize {
        self.probes.len()
    }

    /// Starts with the declarations and then the probes, one to a line.
    pub fn text(&self) -> String {
        let join = |lines: &[Line]| lines.iter().map(|line| format!("{}\n", line.text)).collect::<String>();
        let call = |Line { name, .. }: &Line| {
            format!(
                "try {{ Lib.fuel = 200; {name}(); }} catch ({EXPECTED} thrown) {{}} \
                 catch (ClassCastException thrown) {{ System.out.println(\"{name} {BROKEN}\"); }}\n"
            )
        };
        let calls: String = self.probes.iter().map(call).collect();
        let main = format!("public static void main(String[] args) {{\n{calls}System.out.println(Lib.hash); }}");
        let (declarations, probes) = (join(&self.declarations), join(&self.probes));
        format!("{declarations}class Main {{ {probes}{main} }}\n{}", self.base.text())
    }

    /// Takes out the reported lines, which count from 1, and those that name them.
    pub fn withdraw(&mut self, reports: &[(usize, Code)]) -> Result<(), String> {
        let lines: Vec<&Line> = self.declarations.iter().chain(&self.probes).collect();
        let mut gone: Vec<String> = Vec::new();
        for &(number, code) in reports {
            match lines.get(number - 1) {
                Some(line) if matches!(line.safety, Safety::Doubtful(codes) if codes.contains(&code)) => {
                    gone.push(line.name.clone())
                }
                _ => return Err(format!("{code} on line {number} is a false alarm")),
            }
        }
        // A line names only those above it.
        for lines in [&mut self.declarations, &mut self.probes] {
            lines.retain(|line| {
                let mut words = line.text.split(|sign: char| !sign.is_alphanumeric());
                let goes = words.any(|word| gone.iter().any(|name| name == word));
                gone.extend(goes.then(|| line.name.clone()));
                !goes
            });
        }
        Ok(())
    }

    /// Adds a method `KIND<number>()`. `rest` writes its body, and may declare overloads, given that name.
    fn probe(&mut self, kind: &str, safety: Safety, rest: impl FnOnce(&str) -> String) {
        let name = format!("{kind}{}", self.probes.len());
        self.probes.push(Line { text: format!("static void {name}() {}", rest(&name)), name, safety });
    }

    /// Statements that throw `ClassCastException` if the value lacks the type that it is said to have.
    fn rely_on(&mut self, value: &str, ty: &Ty) -> String {
        let name = self.base.fresh_name();
        format!("{ty} {name} = {value}; {} System.out.println(\"{HELD}\");", self.examine(&name, ty))
    }

    fn examine(&mut self, variable: &str, ty: &Ty) -> String {
        match (ty, ty.range()) {
            // An assignment tests only the erasure, and a cast every part.
            _ if ty.is_reifiable() => format!("Lib.emit(Lib.digest(({ty}) (Object) {variable}));"),
            (_, Some((class, upper, _))) if class.ancestors().contains(&Generic::Source) => {
                let content = self.base.fresh_name();
                format!("{upper} {content} = {variable}.get(); {}", self.examine(&content, upper))
            }
            _ => String::new(),
        }
    }
}
