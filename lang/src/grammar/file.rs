//! A whole file: its package, imports and classes.

use super::class::class;
use super::modifiers::modifiers;
use super::prelude::*;
use super::recovery::or_skip;

pub fn file(input: &mut Input) -> Parsed<File> {
    let id = input.state().span(0).file;
    let mut file = File { id, package: Vec::new(), imports: Vec::new(), classes: Vec::new() };
    while input.kind() != Kind::End {
        or_skip(input, |input| declaration(input, &mut file))?;
    }
    Ok(file)
}

fn declaration(input: &mut Input, file: &mut File) -> Parsed<()> {
    let start = input.at();
    if input.eat(Kind::Semi) {
        return Ok(());
    }
    if input.kind() == Kind::Import {
        let import = import(input)?;
        if let Some(first) = file.classes.first() {
            let report = not_allowed(import.span, "imports come before all classes");
            input.report(report.label(first.name.span, "move the import above this class"));
        }
        file.imports.push(import);
        return Ok(());
    }
    let modifiers = modifiers(input)?;
    let at = input.at();
    if input.state().starts_class(at) {
        file.classes.push(class(input, start, modifiers)?);
    } else if input.kind() == Kind::Package && modifiers.keywords.is_empty() {
        let path = separated(custom(name), Kind::Dot).delimited_by(expect(Kind::Package), custom(semicolon));
        file.package = input.parse(path)?;
        if start > 0 {
            let span = input.since(at);
            input.report(not_allowed(span, "the `package` line must be the first declaration of its file"));
        }
    } else {
        return stray(input, file);
    }
    Ok(())
}

pub fn import(input: &mut Input) -> Parsed<Import> {
    let start = input.at();
    input.require(Kind::Import)?;
    let is_static = input.eat(Kind::Static);
    let mut path = vec![name(input)?];
    input.require(Kind::Dot)?;
    let mut on_demand = input.eat(Kind::Star);
    while !on_demand {
        path.push(name(input)?);
        if !input.eat(Kind::Dot) {
            break;
        }
        on_demand = input.eat(Kind::Star);
    }
    semicolon(input)?;
    Ok(Import { is_static, path, on_demand, span: input.since(start) })
}

/// Reports text outside any class, and skips to the next class.
#[cold]
fn stray(input: &mut Input, file: &File) -> Parsed<()> {
    let state = input.state();
    let (at, span) = (state.at, state.span(state.at));
    if matches!(state.spelling(at), "module" | "open") && state.kind(at + 1).is_name() {
        let report = Diagnostic::new(Code::NotProvided, span, "jl5 does not provide modules");
        return Err(state.fail(report.help("leave this file out; packages work without it")));
    }
    if state.kind(at) == Kind::Name
        && let Some((_, keyword)) = state.misspelt_keyword(at).filter(|&(word, _)| word == span)
    {
        let report =
            syntax_error(span, format!("expected a class, interface, enum or record, found {}", state.found()));
        return Err(state.fail(report.here(format!("did you mean `{keyword}`?"))));
    }
    let report = match file.classes.last() {
        _ if state.kind(at) == Kind::RBrace => {
            syntax_error(span, "this `}` closes nothing").help("remove it, or look for a missing `{` above")
        }
        Some(class) if state.has_extra_brace => state
            .unexpected("a class, interface, enum or record")
            .label(class.span.last_byte(), format!("`{}` ends here", class.name.name))
            .help("look for an extra `}` or a missing `{` above"),
        _ => state
            .unexpected("a class, interface, enum or record")
            .help("put methods, fields and statements inside a class"),
    };
    // An earlier error may have thrown the braces out of step.
    if !state.has_extra_brace || state.quiet_until == 0 {
        state.fail_at_brace(report);
    }
    skip_to_class(input);
    Ok(())
}

fn skip_to_class(input: &mut Input) {
    loop {
        let state = input.state();
        let at = state.at;
        let is_literal = at > 0 && state.kind(at - 1) == Kind::Dot;
        if matches!(state.kind(at), Kind::End | Kind::Import) || state.starts_class(at) && !is_literal {
            return;
        }
        let next = state.past_group(at).unwrap_or(at + 1);
        input.skip_to(next);
    }
}
