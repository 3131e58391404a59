//! A whole file: its package, imports and classes.

use super::class::with_modifiers;
use super::prelude::*;

enum Item {
    Package(Vec<Ident>),
    Import(Import),
    Class(Arc<Class>),
    /// Text outside any class, from the token with this index on.
    Stray(usize),
    Empty,
}

/// What follows the modifiers.
enum Rest {
    Class(Box<Class>),
    Package(Vec<Ident>, Span),
    Stray(usize),
}

pub fn file(terms: &Terms, blocks: &Blocks) -> Rule<File> {
    // Only annotations may come before it.
    let package = when(|state, at| at == 0 || state.modifier(at - 1).is_none())
        .ignore_then(path().delimited_by(just(Kind::Package), semicolon()));
    let stray = choice((
        when(starts_module).ignore_then(refuse(no_modules)),
        when(|state, at| misspelt_keyword(state, at).is_some()).ignore_then(refuse(misspelt_class)),
        skip_while(is_outside_classes).map_with(|(), read| Rest::Stray(read.start())),
    ));
    let rest = choice((
        when(State::starts_class).ignore_then(blocks.class.clone()).map(Box::new).map(Rest::Class),
        package.map_with(|path, read| Rest::Package(path, read.place())),
        stray,
    ));
    let declaration = terms.modifiers.clone().then(rest).map_with(declared);
    let item = choice((just(Kind::Semi).map(|_| Item::Empty), import().map(Item::Import), declaration));
    empty()
        .map_with(|(), read: &mut Match| File {
            id: read.place().file,
            package: Vec::new(),
            imports: Vec::new(),
            classes: Vec::new(),
        })
        .foldl_with(item.or_skip().unless(Kind::End).repeated(), add)
        .boxed()
}

pub fn import() -> Rule<Import> {
    let member = when(|state, at| state.kind(at + 1) != Kind::Star).then(just(Kind::Dot)).ignore_then(name());
    let path = name().then_ignore(before(Kind::Dot).labelled(Expected::Token(Kind::Dot))).map(|first| vec![first]);
    let path = path.foldl(member.repeated(), |mut path, name| {
        path.push(name);
        path
    });
    group((just(Kind::Static).or_not(), path, just(Kind::Dot).then(just(Kind::Star)).or_not()))
        .delimited_by(just(Kind::Import), semicolon())
        .map_with(|(keyword, path, star), read| Import {
            is_static: keyword.is_some(),
            path,
            on_demand: star.is_some(),
            span: read.place(),
        })
        .boxed()
}

fn declared((modifiers, rest): (Modifiers, Rest), read: &mut Match) -> Item {
    match rest {
        Rest::Class(class) => Item::Class(with_modifiers(*class, modifiers, read)),
        Rest::Package(path, span) => {
            if read.start() > 0 {
                read.report(not_allowed(span, "the `package` line must be the first declaration of its file"));
            }
            Item::Package(path)
        }
        Rest::Stray(at) => Item::Stray(at),
    }
}

fn add(mut file: File, item: Option<Item>, read: &mut Match) -> File {
    match item.unwrap_or(Item::Empty) {
        Item::Package(path) => file.package = path,
        Item::Import(import) => {
            if let Some(first) = file.classes.first() {
                let report = not_allowed(import.span, "imports come before all classes");
                read.report(report.label(first.name.span, "move the import above this class"));
            }
            file.imports.push(import);
        }
        Item::Class(class) => file.classes.push(class),
        Item::Stray(at) => report_stray(read.state(), at, file.classes.last()),
        Item::Empty => {}
    }
    file
}

fn is_outside_classes(state: &State, at: usize) -> bool {
    let is_literal = at > 0 && state.kind(at - 1) == Kind::Dot;
    state.kind(at) != Kind::Import && (is_literal || !state.starts_class(at))
}

fn starts_module(state: &State, at: usize) -> bool {
    matches!(state.spelling(at), "module" | "open") && state.kind(at + 1).is_name()
}

fn no_modules(state: &State, at: usize) -> Diagnostic {
    Diagnostic::new(Code::NotProvided, state.span(at), "jl5 does not provide modules")
        .help("leave this file out; packages work without it")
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
        _ => report.help("put methods, fields and statements inside a class"),
    };
    // An earlier error may have thrown the braces out of step.
    if !state.has_extra_brace || !state.has_failed() {
        state.fail_at_brace(at, report);
    }
}
