//! Compares each public class of the library with the JDK's of that name.
//!
//! What only the JDK's has is a gap, which the checker fills. All else that a program could notice is a difference.

use super::spell::{Member, Speller, modifiers};
use super::start;
use jl5_lang::ast::Modifier::{Abstract, Final, Protected, Public, Sealed, Static};
use jl5_typeck::calculus::{ClassId, Subst};
use jl5_typeck::description::BASELINE;
use jl5_typeck::symbols::{Access, ClassSource, FieldId, Flags, MethodId, MethodSource};
use jl5_typeck::{Library, Program};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt::Write;

const SIGNATURES: &str = include_str!("../../stdlib/signatures/java.base.txt");

#[derive(Default)]
pub struct Comparison {
    pub gaps: String,
    pub differences: String,
}

pub fn compare() -> Comparison {
    let mut ours = start(Library { gaps: None, ..jl5_stdlib::library() });
    let mut jdk = start(Library { files: [].into(), ..jl5_stdlib::library() });
    let (lines, mut comparison) = (lines_by_class(), Comparison::default());
    for file in jl5_stdlib::FILES.iter().filter(|file| !file.package.starts_with("jl5.")) {
        let top = ours.find_class(file.package, file.class).unwrap();
        let theirs = jdk.find_class(file.package, file.class).map(|top| jdk.with_nested(top)).unwrap_or_default();
        for class in ours.with_nested(top) {
            let name = ours.class(class).binary_name.clone();
            let other = theirs.iter().copied().find(|&other| jdk.class(other).binary_name == name);
            let found = match other.filter(|&other| is_api(&jdk, other)) {
                Some(other) => {
                    let (ours, jdk) =
                        (Speller { program: &mut ours, class }, Speller { program: &mut jdk, class: other });
                    Pair { ours, jdk, lines: &lines, found: Comparison::default() }.compare()
                }
                None if is_api(&ours, class) => Comparison { gaps: String::new(), differences: "not in Java\n".into() },
                None => continue,
            };
            comparison.gaps += &found.gaps;
            comparison.differences.extend(found.differences.lines().map(|line| format!("{name}: {line}\n")));
        }
    }
    comparison
}

type Lines = HashMap<String, Vec<&'static str>>;

fn lines_by_class() -> Lines {
    let is_gone =
        |line: &str| line.split_once(" until=").is_some_and(|(_, last)| last.parse::<u8>().unwrap() < BASELINE);
    let lines: Vec<&str> = SIGNATURES.lines().filter(|line| !(line.starts_with(' ') && is_gone(line))).collect();
    let classes = lines.chunk_by(|_, next| next.starts_with(' '));
    classes.map(|lines| (lines[0].split(' ').nth(1).unwrap().replace('/', "."), lines.to_vec())).collect()
}

fn is_visible(flags: Flags) -> bool {
    flags.access() >= Access::Protected
}

fn is_api(program: &Program, class: ClassId) -> bool {
    let symbol = program.class(class);
    is_visible(symbol.flags) && symbol.enclosing.is_none_or(|outer| is_api(program, outer))
}

struct Pair<'a> {
    ours: Speller<'a>,
    jdk: Speller<'a>,
    lines: &'a Lines,
    found: Comparison,
}

impl Pair<'_> {
    fn compare(mut self) -> Comparison {
        let lacks_interface = self.headers();
        self.member_classes();
        self.fields();
        self.methods();
        if lacks_interface || !self.found.gaps.is_empty() {
            let lines = self.lines_of(self.jdk.class).iter();
            let header = lines.take_while(|line| !line.starts_with(' ') || line.starts_with(" before "));
            self.found.gaps = header.map(|line| format!("{line}\n")).collect::<String>() + &self.found.gaps;
        }
        self.found
    }

    fn lines_of(&self, class: ClassId) -> &[&'static str] {
        &self.lines[&self.jdk.program.class(class).binary_name]
    }

    fn gap(&mut self, line: &str) {
        writeln!(self.found.gaps, "{line}").unwrap();
    }

    fn same(&mut self, subject: &str, ours: &str, theirs: &str) {
        if ours != theirs {
            writeln!(self.found.differences, "{subject}: `{ours}`, but in Java `{theirs}`").unwrap();
        }
    }

    fn extra(&mut self, subject: &str) {
        writeln!(self.found.differences, "{subject}: not in Java").unwrap();
    }

    /// Whether the library's class lacks an interface.
    fn headers(&mut self) -> bool {
        let [ours, theirs] = [&mut self.ours, &mut self.jdk].map(header);
        self.same("header", &ours, &theirs);
        let [ours, theirs] = [&mut self.ours, &mut self.jdk].map(supertypes);
        for (name, supertype) in &ours {
            match theirs.get(name) {
                Some(other) => self.same("supertype", supertype, other),
                None => self.extra(&format!("supertype {supertype}")),
            }
        }
        let program = &self.jdk.program;
        program.class(self.jdk.class).interfaces.iter().any(|&it| !ours.contains_key(&program.class(it).binary_name))
    }

    fn member_classes(&mut self) {
        let nested = self.ours.program.with_nested(self.ours.class);
        for line in self.lines_of(self.jdk.class).to_vec() {
            let Some(member) = line.strip_prefix(" member ") else { continue };
            let name = format!("{}${member}", self.ours.program.class(self.ours.class).binary_name);
            let is_api = self.lines[&name][0].split(' ').any(|word| matches!(word, "public" | "protected"));
            if is_api && nested.iter().all(|&it| self.ours.program.class(it).binary_name != name) {
                self.gap(line);
            }
        }
    }

    /// The JDK's class and the superclasses that no program can name, whose members count as its own.
    fn owners(&self) -> Vec<ClassId> {
        let above = self.jdk.program.superclasses(self.jdk.class).skip(1);
        [self.jdk.class].into_iter().chain(above.take_while(|&class| !is_api(self.jdk.program, class))).collect()
    }

    fn fields(&mut self) {
        for owner in self.owners() {
            for line in self.lines_of(owner).to_vec().into_iter().filter(|line| line.starts_with(" field ")) {
                let name = line.split(' ').nth(2).unwrap();
                if find_field(&mut self.ours, name).is_none() {
                    self.gap(line);
                }
            }
        }
        for &field in &self.ours.program.members(self.ours.class).fields {
            let (name, flags) = (self.ours.program.field(field).name.clone(), self.ours.program.field(field).flags);
            match find_field(&mut self.jdk, &name).filter(|&other| is_visible(self.jdk.program.field(other).flags)) {
                Some(other) => {
                    let (ours, theirs) = (spell_field(&mut self.ours, field), spell_field(&mut self.jdk, other));
                    self.same(&name, &ours, &theirs);
                }
                None if is_visible(flags) => self.extra(&name),
                None => {}
            }
        }
    }

    fn methods(&mut self) {
        let (ours, theirs, owners) = (self.ours.members(), self.jdk.members(), self.owners());
        let mut seen = HashSet::new();
        for other in theirs.iter().filter(|other| seen.insert(&other.key)) {
            let owner = self.jdk.program.method(other.id).owner;
            let is_inherited = |it: &&Member| {
                let method = self.ours.program.method(it.id);
                method.owner == self.ours.class || is_visible(method.flags)
            };
            match ours.iter().filter(is_inherited).find(|it| it.key == other.key) {
                // Otherwise both inherit it, and the ancestor has been compared.
                Some(it) if owners.contains(&owner) || self.is_own(it.id) => self.same_method(it, other),
                None if owners.contains(&owner) => {
                    let line = self.line_of(other.id);
                    self.gap(line);
                }
                _ => {}
            }
        }
        for it in ours.iter().filter(|it| !seen.contains(&it.key)) {
            if self.is_own(it.id) && is_visible(self.ours.program.method(it.id).flags) {
                self.extra(&it.key);
            }
        }
    }

    /// Declared by the library's class, or by an ancestor that no program can name.
    fn is_own(&self, method: MethodId) -> bool {
        let owner = self.ours.program.method(method).owner;
        owner == self.ours.class || !is_api(self.ours.program, owner)
    }

    fn same_method(&mut self, ours: &Member, theirs: &Member) {
        let spell = |speller: &Speller<'_>, it: &Member| {
            let since = if is_recent(speller.program, it.id, speller.class) { "@Since " } else { "" };
            format!("{since}{} {}", it.modifiers, it.signature)
        };
        let is_objects = self.ours.program.method(ours.id).owner == ClassId::OBJECT;
        // An interface changes nothing by repeating a method of `Object`.
        if !(is_objects && self.ours.program.class(self.ours.class).is_interface()) {
            self.same(&ours.key, &spell(&self.ours, ours), &spell(&self.jdk, theirs));
        }
    }

    fn line_of(&mut self, method: MethodId) -> &'static str {
        let (owner, is_constructor) =
            (self.jdk.program.method(method).owner, self.jdk.program.method(method).is_constructor);
        let members = self.jdk.program.members(owner);
        let among = if is_constructor { &members.constructors } else { &members.methods };
        let mut lines = (self.lines_of(owner).iter())
            .filter(|line| line.starts_with(" method ") && line.starts_with(" method <init>") == is_constructor);
        lines.nth(among.iter().position(|&other| other == method).unwrap()).unwrap()
    }
}

fn header(speller: &mut Speller<'_>) -> String {
    let (class, params) = (speller.class, speller.program.types.own_params(speller.class).to_vec());
    speller.program.complete(class);
    let params = speller.type_params(&params, &[], &Subst::default());
    let (program, symbol) = (&*speller.program, speller.program.class(class));
    let superclass = program.superclasses(class).skip(1).find(|&parent| is_api(program, parent));
    format!(
        "{}{} {:?} {params}extends {}",
        if is_recent_class(program, class) { "@Since " } else { "" },
        modifiers(symbol.flags, &[Public, Protected, Static, Abstract, Final, Sealed]),
        symbol.kind,
        superclass.map(|parent| speller.name(parent)).unwrap_or_default(),
    )
}

/// By the names of their classes.
fn supertypes(speller: &mut Speller<'_>) -> BTreeMap<String, String> {
    let (site, mut all) = (speller.program.types.declared_type(speller.class), BTreeMap::new());
    for &ancestor in speller.program.types.ancestors(speller.class).iter() {
        let seen = speller.program.types.instantiations(site, ancestor);
        if let Some(&supertype) = seen.first().filter(|_| is_api(speller.program, ancestor)) {
            all.insert(speller.program.class(ancestor).binary_name.clone(), speller.ty(supertype, &[]));
        }
    }
    all
}

fn find_field(speller: &mut Speller<'_>, name: &str) -> Option<FieldId> {
    speller.program.types.ancestors(speller.class).iter().find_map(|&class| speller.program.members(class).field(name))
}

fn spell_field(speller: &mut Speller<'_>, field: FieldId) -> String {
    let (ty, value) = (speller.program.field_type(field), speller.program.field_constant(field));
    let modifiers = modifiers(speller.program.field(field).flags, &[Public, Protected, Static, Final]);
    format!("{modifiers} {}{}", speller.ty(ty, &[]), value.map(|value| format!(" = {value:?}")).unwrap_or_default())
}

fn is_recent_class(program: &Program, class: ClassId) -> bool {
    let is_marked = match &program.class(class).source {
        ClassSource::Written(decl) => decl.modifiers.annotation("Since").is_some(),
        ClassSource::Described(description, _) => description.since > BASELINE,
    };
    is_marked || program.class(class).enclosing.is_some_and(|outer| is_recent_class(program, outer))
}

/// Whether it is newer than `site`, of which it is a member.
fn is_recent(program: &Program, method: MethodId, site: ClassId) -> bool {
    let is_marked = match &program.method(method).source {
        MethodSource::Described(description) => description.since > BASELINE,
        MethodSource::Written(decl) => decl.modifiers.annotation("Since").is_some(),
        _ => false,
    };
    (is_marked || is_recent_class(program, program.method(method).owner)) && !is_recent_class(program, site)
}
