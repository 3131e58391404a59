//! Writes a whole program from a seed: a random hierarchy, generic methods over it, and `main`.
//!
//! Invariant: the program is well typed, ends, and catches only the exceptions in [`EXPECTED`].

use crate::exprs::Target;
use crate::model::{Heritage, Model, Named, Ty, bounds_text};
use fastrand::Rng;

/// What a well-typed program may throw. `ClassCastException` is not among them.
pub const EXPECTED: &str = "Failure | NullPointerException | ArrayStoreException | ArithmeticException";

const INTERFACES: usize = 3;
const CLASSES: usize = 5;
const METHODS: usize = 3;
const CONVERSIONS: usize = 3;

#[derive(Clone)]
pub struct Local {
    pub name: String,
    pub ty: Ty,
    /// A lambda cannot mention it.
    pub is_mutable: bool,
}

impl Local {
    pub fn fixed(name: &str, ty: &Ty) -> Local {
        Local { name: name.to_owned(), ty: ty.clone(), is_mutable: false }
    }
}

/// A static method of `Main` with one type parameter, which is the type of its first parameter.
#[derive(Clone)]
pub struct Method {
    pub name: String,
    pub upper: Ty,
    pub lower: Ty,
    pub params: [Ty; 2],
    pub result: Ty,
}

impl Method {
    pub const FIRST_PARAM: &str = "first";
}

pub struct Generator {
    pub rng: Rng,
    /// Without them the program is plain Java.
    pub has_added_forms: bool,
    /// Arrays of intersections, unions and `null`, which the JVM lacks.
    pub has_compound_arrays: bool,
    pub model: Model,
    /// Those that are written already, so that none is recursive.
    pub methods: Vec<Method>,
    pub locals: Vec<Local>,
    /// Variables of type `int`, whatever their `ty` says.
    pub ints: Vec<Local>,
    pub lines: Vec<String>,
    /// The lines before which a statement could be inserted.
    pub gaps: Vec<usize>,
    names: u32,
}

impl Generator {
    pub fn write(seed: u64, has_added_forms: bool) -> Generator {
        Generator::with_hierarchy(seed, has_added_forms).with_main()
    }

    /// Has all the added forms that the JVM can represent.
    pub fn write_for_jvm(seed: u64) -> Generator {
        Generator { has_compound_arrays: false, ..Generator::with_hierarchy(seed, true) }.with_main()
    }

    fn with_main(mut self) -> Generator {
        self.line("class Main {".to_owned());
        (0..METHODS).for_each(|_| self.method());
        self.main();
        self.line("}".to_owned());
        self
    }

    /// Has written only the interfaces and classes.
    pub fn with_hierarchy(seed: u64, has_added_forms: bool) -> Generator {
        let mut generator = Generator {
            rng: Rng::with_seed(seed),
            has_added_forms,
            has_compound_arrays: has_added_forms,
            model: Model { interfaces: Vec::new(), classes: Vec::new(), bounds: None },
            methods: Vec::new(),
            locals: Vec::new(),
            ints: Vec::new(),
            lines: Vec::new(),
            gaps: Vec::new(),
            names: 0,
        };
        (0..INTERFACES).for_each(|_| generator.interface());
        (0..CLASSES).for_each(|_| generator.class());
        generator
    }

    /// The lines, and then the classes that every program has.
    pub fn text(&self) -> String {
        let added = if self.has_added_forms { include_str!("added.jl5") } else { "" };
        format!("{}\n{}{added}", self.lines.join("\n"), include_str!("common.jl5"))
    }

    pub fn line(&mut self, text: String) {
        self.lines.push(text);
    }

    pub fn fresh_name(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    pub fn one_in(&mut self, odds: u32) -> bool {
        self.rng.u32(..odds) == 0
    }

    pub fn choose<T: Clone>(&mut self, options: &[T]) -> Option<T> {
        self.rng.choice(options).cloned()
    }

    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        self.choose(options).expect("at least one option")
    }

    fn interface(&mut self) {
        let index = self.model.interfaces.len();
        let (this, parent) = (Named::Interface(index), self.rng.usize(..=2 * index));
        let parent = if parent < index { Named::Interface(parent) } else { Named::Node };
        self.model.interfaces.push(self.inherit(this, &[parent]));
        self.line(format!(
            "interface {this} extends {parent} {{ default int of{this}(int n) {{ return n * id() + {index}; }} }}"
        ));
    }

    fn class(&mut self) {
        let index = self.model.classes.len();
        let this = Named::Class(index);
        let superclass = Some(self.rng.usize(..=2 * index)).filter(|&parent| parent < index).map(Named::Class);
        let mut interfaces: Vec<Named> = (0..INTERFACES).filter(|_| self.one_in(3)).map(Named::Interface).collect();
        interfaces.push(Named::Node);
        let mut heritage = self.inherit(this, &[&interfaces, superclass.as_slice()].concat());
        let mut supertypes: Vec<String> = interfaces.iter().map(Named::to_string).collect();
        let mut members = format!("int in{this}; public int id() {{ return in{this} + {index}00; }}");
        if heritage.tags.is_empty() && self.rng.bool() {
            let count = if self.has_added_forms { 2 } else { 1 };
            heritage.tags = self.rng.choose_multiple(heritage.ancestors.iter().copied(), count);
            supertypes.extend(heritage.tags.iter().map(|tag| format!("Tagged<{tag}>")));
            let rated: Vec<String> = heritage.tags.iter().map(Named::to_string).collect();
            members += &format!(" public {this} tag() {{ return this; }}");
            members += &format!(" public int rate({} other) {{ return id() - other.id(); }}", rated.join(" | "));
        }
        for &interface in heritage.ancestors.iter().filter(|named| matches!(named, Named::Interface(_))) {
            if self.one_in(3) {
                members += &format!(" public int of{interface}(int n) {{ return in{this} += n; }}");
            }
        }
        let (extends, args) = superclass.map_or((String::new(), ""), |parent| (format!(" extends {parent}"), "n + 1"));
        self.line(format!("class {this}{extends} implements {} {{", supertypes.join(", ")));
        self.line(format!("{this}(int n) {{ super({args}); in{this} = n; }} {members} }}"));
        self.model.classes.push(heritage);
    }

    fn inherit(&self, this: Named, parents: &[Named]) -> Heritage {
        let mut all = Heritage { ancestors: vec![this], tags: Vec::new() };
        for Heritage { mut ancestors, tags } in parents.iter().map(|&parent| self.model.heritage(parent)) {
            ancestors.retain(|ancestor| !all.ancestors.contains(ancestor));
            all.ancestors.extend(ancestors);
            all.tags.extend(tags);
        }
        all
    }

    fn method(&mut self) {
        let mut upper = self.any_type(1);
        if matches!(upper, Ty::Array(_)) && !self.has_added_forms {
            upper = Ty::Object;
        }
        let lower = if self.has_added_forms && !self.one_in(3) { self.subtype(&upper, 1) } else { Ty::Null };
        self.model.bounds = Some((upper.clone(), lower.clone()));
        let (name, second, result) = (format!("m{}", self.methods.len()), self.any_type(1), self.any_type(1));
        let (bounds, first) = (bounds_text(&upper, &lower), Method::FIRST_PARAM);
        self.locals = vec![Local::fixed(first, &Ty::Var), Local::fixed("second", &second)];
        self.body(format!("static <T{bounds}> {result} {name}(T {first}, {second} second) {{"));
        let returned = self.value(&result, Target::Exact, 2);
        self.line(format!("return {returned}; }}"));
        self.methods.push(Method { name, upper, lower, params: [Ty::Var, second], result });
        self.model.bounds = None;
    }

    /// Calls each method twice, so that the second call can meet optimised code.
    fn main(&mut self) {
        self.line("public static void main(String[] args) { for (int round = 0; round < 2; round++) {".to_owned());
        (self.locals, self.ints) = (Vec::new(), Vec::new());
        for method in self.methods.clone() {
            let arg = self.between(&method.upper, &method.lower, 1);
            let call = self.call(&method, &arg, 1);
            self.line(format!("try {{ Lib.fuel = 200; Lib.emit(Lib.digest({call})); }}"));
            self.line(format!("catch ({EXPECTED} thrown) {{ System.out.println(thrown.getClass().getName()); }}"));
            self.line("System.out.println(Lib.hash);".to_owned());
        }
        for _ in 0..if self.has_added_forms { CONVERSIONS } else { 0 } {
            let conversion = self.wrapper_conversion();
            self.line(conversion);
        }
        self.line("} }".to_owned());
    }

    fn body(&mut self, head: String) {
        self.line(format!("{head} Lib.tick(); int sum = Lib.flips;"));
        self.ints = vec![Local { is_mutable: true, ..Local::fixed("sum", &Ty::Object) }];
        self.statements(3, 2);
        self.observe(0);
        self.line("Lib.emit(sum);".to_owned());
    }
}
