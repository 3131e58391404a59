//! A whole file: its package, imports and classes.

use super::class::{bare, with_modifiers};
use super::member::member;
use super::module::{module, starts_module};
use super::prelude::*;

enum Item {
    Package(Vec<Ident>, Vec<Annotation>),
    Module(Module, Vec<Annotation>),
    Import(Import),
    Class(Arc<Class>),
    /// Fields or a method, which make the file compact.
    Members(Vec<Member>, Span),
    /// Text outside any class, from the token with this index on.
    Stray(usize),
    Empty,
}

/// What follows the modifiers.
enum Rest {
    Class(Box<Class>),
    Package(Vec<Ident>, Span),
    Module(Module),
    Stray(usize),
}

pub fn file(terms: &Terms, blocks: &Blocks) -> Rule<File> {
    // Only annotations may come before a package or module.
    let unmodified = when(|state, at| at == 0 || state.modifier(at - 1).is_none());
    let package = unmodified.ignore_then(path().delimited_by(just(Kind::Package), semicolon()));
    let stray = choice((
        when(|state, at| misspelt_keyword(state, at).is_some()).ignore_then(refuse(misspelt_class)),
        skip_while(is_outside_classes).map_with(|(), read| Rest::Stray(read.start())),
    ));
    let rest = choice((
        when(State::starts_class).ignore_then(blocks.class.clone()).map(Box::new).map(Rest::Class),
        package.map_with(|path, read| Rest::Package(path, read.place())),
        unmodified.then(when(starts_module)).ignore_then(module()).map(Rest::Module),
        stray,
    ));
    let declaration = terms.modifiers.clone().then(rest).map_with(declared);
    let members = member(terms, &blocks.statement, &blocks.block, &blocks.method, &blocks.class);
    let item = choice((
        just(Kind::Semi).map(|_| Item::Empty),
        import().map(Item::Import),
        when(starts_member).ignore_then(members).map_with(|members, read| Item::Members(members, read.place())),
        declaration,
    ));
    empty()
        .map_with(|(), read: &mut Match| Parts {
            file: File::empty(read.place().file),
            members: Vec::new(),
            extent: None,
        })
        .foldl_with(item.or_skip().unless(Kind::End).repeated(), add)
        .map_with(finish)
        .boxed()
}

pub fn import() -> Rule<Import> {
    let member = when(|state, at| state.kind(at + 1) != Kind::Star).then(just(Kind::Dot)).ignore_then(name());
    let path = name().then_ignore(before(Kind::Dot).labelled(Expected::Token(Kind::Dot))).map(|first| vec![first]);
    let path = path.foldl(member.repeated(), |mut path, name| {
        path.push(name);
        path
    });
    let names = group((just(Kind::Static).or_not(), path, just(Kind::Dot).then(just(Kind::Star)).or_not()));
    let names = names.map(|(keyword, path, star)| match (keyword, star) {
        (None, None) => (ImportKind::Class, path),
        (None, Some(_)) => (ImportKind::AllClasses, path),
        (Some(_), None) => (ImportKind::Static, path),
        (Some(_), Some(_)) => (ImportKind::AllStatic, path),
    });
    let module = when(|state, at| state.kind(at + 1).is_name() && state.spelling(at) == "module")
        .then(any())
        .ignore_then(super::support::path().map(|path| (ImportKind::Module, path)));
    module
        .or(names)
        .delimited_by(just(Kind::Import), semicolon())
        .map_with(|(kind, path), read| Import { kind, path, span: read.place() })
        .boxed()
}

fn declared((modifiers, rest): (Modifiers, Rest), read: &mut Match) -> Item {
    match rest {
        Rest::Class(class) => Item::Class(with_modifiers(*class, modifiers, read)),
        Rest::Package(path, span) => {
            if read.start() > 0 {
                read.report(not_allowed(span, "the `package` line must be the first declaration of its file"));
            }
            Item::Package(path, modifiers.annotations)
        }
        Rest::Module(module) => Item::Module(module, modifiers.annotations),
        Rest::Stray(at) => Item::Stray(at),
    }
}

/// A file so far.
struct Parts {
    file: File,
    /// Its classes, fields and methods, and the text that they take up.
    members: Vec<Member>,
    extent: Option<Span>,
}

impl Parts {
    fn extend(&mut self, members: impl IntoIterator<Item = Member>, span: Span) {
        self.members.extend(members);
        self.extent = Some(self.extent.unwrap_or(span).to(span));
    }
}

fn add(mut parts: Parts, item: Option<Item>, read: &mut Match) -> Parts {
    match item.unwrap_or(Item::Empty) {
        Item::Package(path, annotations) => (parts.file.package, parts.file.annotations) = (path, annotations),
        Item::Module(module, annotations) => {
            parts.file.annotations = annotations;
            if let Some(first) = parts.file.module.replace(module) {
                read.report(module_not_alone(&first));
            }
        }
        Item::Import(import) => {
            if let Some(first) = parts.members.first().and_then(Member::name) {
                let report = not_allowed(import.span, "imports come before all classes");
                read.report(report.label(first.span, "move the import above this"));
            }
            parts.file.imports.push(import);
        }
        Item::Class(class) => {
            parts.extend([Member::Class(class.clone())], class.span);
            parts.file.classes.push(class);
        }
        Item::Members(members, span) => parts.extend(members, span),
        Item::Stray(at) => report_stray(read.state(), at, parts.file.classes.last()),
        Item::Empty => {}
    }
    parts
}

fn finish(Parts { file, members, extent }: Parts, read: &mut Match) -> File {
    if let Some(module) = file.module.as_ref().filter(|_| !members.is_empty() || !file.package.is_empty()) {
        read.report(module_not_alone(module));
    }
    let first = members.iter().filter(|member| !matches!(member, Member::Class(_))).find_map(Member::name);
    let Some((first, span)) = first.map(|name| name.span).zip(extent) else { return file };
    if let Some(package) = file.package.first() {
        let report = not_allowed(first, "a file with a `package` line cannot have fields or methods outside a class");
        read.report(report.label(package.span, "the package").help("move this into a class"));
    }
    let class = Class { members, span, ..bare(ClassKind::Class, Ident { name: Name::default(), span: first }) };
    File { classes: vec![Arc::new(class)], is_compact: true, ..file }
}

/// Whether a field or method starts at `at`. In a file with a spare `}`, it was meant to be in a class.
fn starts_member(state: &State, mut at: usize) -> bool {
    at = state.past_annotations(at);
    while state.modifier(at).is_some() {
        at = state.past_annotations(at + 1);
    }
    let declares = |end| {
        state.kind(end).is_name()
            && matches!(state.kind(end + 1), Kind::LParen | Kind::Eq | Kind::Semi | Kind::Comma | Kind::LBracket)
    };
    !state.has_extra_brace
        && !state.starts_class(at)
        && !starts_module(state, at)
        && (state.starts_method(at) || state.past_type(at).is_some_and(declares))
        && misspelt_keyword(state, at).is_none()
}

fn is_outside_classes(state: &State, at: usize) -> bool {
    let is_literal = at > 0 && state.kind(at - 1) == Kind::Dot;
    state.kind(at) != Kind::Import && (is_literal || !state.starts_class(at))
}

fn module_not_alone(module: &Module) -> Diagnostic {
    let name = module.name.first().map_or(module.span, |first| first.span);
    not_allowed(name, "a file that declares a module can have nothing else but imports")
        .help("move it into `module-info.java`")
}

fn misspelt_keyword(state: &State, at: usize) -> Option<&'static str> {
    state.misspelt_keyword(at).filter(|&(word, _)| word == state.span(at)).map(|(_, keyword)| keyword)
}

fn misspelt_class(state: &State, at: usize) -> Diagnostic {
    let keyword = misspelt_keyword(state, at).unwrap_or_default();
    state
        .unexpected(at, "a class, interface, enum or record")
        .here(format!("did you mean `{keyword}`?"))
        .propose(format!("write `{keyword}`"), vec![Edit::replace(state.span(at), keyword)])
}

#[cold]
fn report_stray(state: &mut State, at: usize, last: Option<&Arc<Class>>) {
    let (span, report) = (state.span(at), state.unexpected(at, "a class, interface, enum or record"));
    let report = match last {
        _ if state.kind(at) == Kind::RBrace => syntax_error(span, "this `}` closes nothing")
            .fix("remove it, or look for a missing `{` above", vec![Edit::replace(span, "")]),
        Some(class) if state.has_extra_brace => report
            .label(class.span.last_byte(), format!("`{}` ends here", class.name.name))
            .help("look for an extra `}` or a missing `{` above"),
        _ => report.help("put statements inside a method, such as `void main()`"),
    };
    // An earlier error may have thrown the braces out of step.
    if !state.has_extra_brace || !state.has_failed() {
        state.fail_at_brace(at, report);
    }
}
