//! The declaration of a module. Its words are keywords nowhere else.

use super::prelude::*;

pub fn module() -> Rule<Module> {
    let directives = directive().or_skip().unless(Kind::RBrace);
    let directives =
        when(|state, at| state.kind(at) != Kind::End).ignore_then(directives).repeated().collect::<Vec<_>>();
    let body = inside(just(Kind::LBrace), directives.then_ignore(closing_brace()));
    group((keyword("open").or_not().then_ignore(keyword("module")), path(), body))
        .map_with(|(open, name, directives), read| Module {
            is_open: open.is_some(),
            name,
            directives: directives.into_iter().flatten().collect(),
            span: read.place(),
        })
        .boxed()
}

pub fn starts_module(state: &State, at: usize) -> bool {
    let at = at + usize::from(is_word(state, at, "open"));
    is_word(state, at, "module")
        && state.kind(at + 1).is_name()
        && matches!(state.kind(at + 2), Kind::Dot | Kind::LBrace)
}

fn directive() -> Rule<Directive> {
    let list = |word| keyword(word).ignore_then(path().separated_by(just(Kind::Comma)).at_least(1).collect_vec());
    let targets = || list("to").or_not().map(Option::unwrap_or_default);
    let nothing = || empty().map(|()| Vec::new());
    choice((
        group((requires(), path(), nothing())).boxed(),
        group((keyword("exports").to(DirectiveKind::Exports), path(), targets())).boxed(),
        group((keyword("opens").to(DirectiveKind::Opens), path(), targets())).boxed(),
        group((keyword("uses").to(DirectiveKind::Uses), path(), nothing())).boxed(),
        group((keyword("provides").to(DirectiveKind::Provides), path(), list("with").or(refuse(no_providers)))).boxed(),
        refuse(no_directive).boxed(),
    ))
    .then_ignore(semicolon())
    .map(|(kind, subject, others)| Directive { kind, subject, others })
    .boxed()
}

fn requires() -> Rule<DirectiveKind> {
    // A module may itself be called `transitive`.
    let transitive =
        when(|state, at| !matches!(state.kind(at + 1), Kind::Semi | Kind::Dot)).then(keyword("transitive"));
    let modifiers = transitive.to(Kind::Name).or(just(Kind::Static)).repeated().at_most(2).collect::<Vec<_>>();
    keyword("requires")
        .ignore_then(modifiers)
        .checked(|words, read| {
            if matches!(words[..], [first, second] if first == second) {
                let report = Diagnostic::new(Code::BadModifier, read.place(), "a modifier of `requires` is repeated");
                read.report(report);
            }
        })
        .map(|words| DirectiveKind::Requires {
            is_transitive: words.contains(&Kind::Name),
            is_static: words.contains(&Kind::Static),
        })
        .boxed()
}

fn keyword(word: &'static str) -> impl Syntax<()> + Copy {
    when(move |state, at| is_word(state, at, word)).then_ignore(any())
}

fn is_word(state: &State, at: usize, word: &str) -> bool {
    state.kind(at) == Kind::Name && state.spelling(at) == word
}

fn no_directive(state: &State, at: usize) -> Diagnostic {
    state.unexpected(at, "`requires`, `exports`, `opens`, `uses` or `provides`")
}

fn no_providers(state: &State, at: usize) -> Diagnostic {
    state.unexpected(at, "`with`")
}
