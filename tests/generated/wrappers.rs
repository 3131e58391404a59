//! Converts unions of wrappers to primitives.
//!
//! Invariant: the generator works out each result, and the program throws if it gets another.

use crate::program::Generator;

/// In the order of widening, except that nothing widens to `Character`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Wrapper {
    Byte,
    Short,
    Character,
    Integer,
    Long,
    Float,
    Double,
}

use Wrapper::{Byte, Character, Double, Float, Integer, Long, Short};

const ALL: [Wrapper; 7] = [Byte, Short, Character, Integer, Long, Float, Double];

impl Wrapper {
    fn primitive(self) -> &'static str {
        ["byte", "short", "char", "int", "long", "float", "double"][self as usize]
    }

    fn widens_to(self, target: Wrapper) -> bool {
        self == target || (self < target && target != Character)
    }

    /// A literal for a sample of this type, after widening to `target`. A wrong sign or a detour through a
    /// narrower type changes the sample.
    fn sample_as(self, target: Wrapper) -> String {
        let whole: i64 = match (self, target) {
            (Byte, _) => -101,
            (Short, _) => -30_001,
            (Character, _) => 65_001,
            (Integer, _) => -(1 << 24) - 1,
            (Long, _) => (1 << 53) + (1 << 29) + 1,
            (Float, Float) => return "0.1f".to_owned(),
            (Float, _) => return format!("{:?}", f64::from(0.1f32)),
            (Double, _) => return "0.1".to_owned(),
        };
        match target {
            Long => format!("{whole}L"),
            Float => format!("{:?}f", whole as f32),
            Double => format!("{:?}", whole as f64),
            _ => format!("({}) {whole}", target.primitive()),
        }
    }
}

impl Generator {
    /// A block with one conversion, in an assignment, call, cast or operation.
    pub fn wrapper_conversion(&mut self) -> String {
        let count = self.rng.usize(2..5);
        let members = self.rng.choose_multiple(ALL, count);
        let targets: Vec<Wrapper> =
            ALL.into_iter().filter(|&target| members.iter().all(|member| member.widens_to(target))).collect();
        let (held, target, promoted) = (self.pick(&members), self.pick(&targets), targets[0].max(Integer));
        let (primitive, widened, operand) = (target.primitive(), held.sample_as(target), held.sample_as(promoted));
        let (setup, found, predicted) = self.pick(&[
            (format!("{primitive} plain = either;"), "plain".to_owned(), widened.clone()),
            (format!("{primitive}[] all = {{either}};"), "all[0]".to_owned(), widened.clone()),
            (String::new(), format!("Predicted.{primitive}Of(either)"), widened.clone()),
            (String::new(), format!("({primitive}) Lib.box(either).get()"), widened),
            (String::new(), "either / 2".to_owned(), format!("{operand} / 2")),
            (String::new(), "-either".to_owned(), format!("-({operand})")),
        ]);
        let union: Vec<String> = members.iter().map(|member| format!("{member:?}")).collect();
        format!(
            "{{ {} either = {held:?}.valueOf({}); {setup} \
             Predicted.same(String.valueOf({found}), String.valueOf({predicted})); }}",
            union.join(" | "),
            held.sample_as(held)
        )
    }
}
