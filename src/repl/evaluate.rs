//! Takes code from text to effect: parses it, checks it, and runs it a statement at a time.
//!
//! Invariant: nothing of a round runs unless all of it checks, and a variable is defined only once its
//! initialiser has returned.

use super::{Progress, Session, Stop, Turn, pieces};
use crate::{Outcome, Span};
use jl5_codegen::erase::EraseError;
use jl5_lang::ast::{Snippet, SnippetItem};
use jl5_lang::{Bodies, FileId};
use jl5_typeck::calculus::ClassId;
use jl5_typeck::symbols::MethodId;
use jl5_typeck::{CheckedSnippet, Definition, Shown};
use std::ops::Range;

impl Turn<'_> {
    /// A fault ends only its own section, as it would if the text were typed.
    pub(super) fn evaluate_file(&mut self, file: FileId) -> Progress {
        let whole = Span { file, start: 0, end: self.session.program.sources.file(file).text().len() as u32 };
        for section in pieces::sections(self.text(whole)) {
            let span = self.part(whole, section);
            let is_command = pieces::command(self.text(span)).is_some();
            if let Err(Stop::Exit(status)) = if is_command { self.command(span) } else { self.evaluate_code(span) } {
                return Err(Stop::Exit(status));
            }
        }
        Ok(())
    }

    /// A range within `span`, without the space at its end.
    pub(super) fn part(&self, span: Span, range: Range<usize>) -> Span {
        let start = span.start + range.start as u32;
        Span { start, end: start + self.text(span)[range].trim_end().len() as u32, ..span }
    }

    fn evaluate_code(&mut self, span: Span) -> Progress {
        for snippet in self.parse_code(span)? {
            for round in pieces::rounds(snippet, &self.session.program.sources) {
                self.evaluate_round(round, span)?;
            }
        }
        Ok(())
    }

    /// Reads the code as one snippet, or else as a source file, or else as typed lines.
    fn parse_code(&mut self, span: Span) -> Progress<Vec<Snippet>> {
        let text = self.isolated(span);
        let error = match jl5_lang::parse_snippet(span.file, &text) {
            Ok(snippet) => return Ok(vec![snippet]),
            Err(error) => error,
        };
        let (file, faults) = jl5_lang::parse_file(span.file, &text, Bodies::Parse);
        if !file.package.is_empty() && !file.classes.is_empty() {
            self.report(&faults)?;
            let imports = file.imports.into_iter().map(SnippetItem::Import);
            let items = imports.chain(file.classes.into_iter().map(SnippetItem::Class)).collect();
            return Ok(vec![Snippet { items, result: None }]);
        }
        let inputs = pieces::typed_inputs(self.text(span)).into_iter();
        let parse = |range| jl5_lang::parse_snippet(span.file, &self.isolated(self.part(span, range)));
        inputs.map(parse).collect::<Result<_, _>>().map_err(|typed| {
            // Of the two readings, the one that gets further is the one that was meant.
            let reach =
                |error: &jl5_lang::SnippetError| error.diagnostics.first().map(|first| first.primary.span.start);
            self.refuse(if reach(&typed) > reach(&error) { &typed.diagnostics } else { &error.diagnostics })
        })
    }

    fn evaluate_round(&mut self, round: Snippet, span: Span) -> Progress {
        let checked = self.session.check(&round, span);
        let diagnostics = self.session.program.take_diagnostics();
        if self.may_wait(&round, &diagnostics) {
            self.wait(round.items, &diagnostics, span);
            return Ok(());
        }
        self.report(&diagnostics)?;
        self.forget_waiting(&round.items);
        checked.definitions.iter().for_each(|definition| self.announce(definition));
        let progress = self.run_steps(checked);
        self.resume_waiting(&round.items, span);
        progress
    }

    fn run_steps(&mut self, checked: CheckedSnippet) -> Progress {
        for step in checked.steps {
            self.run(checked.host, step.run)?;
            let Some(Shown { variable, is_new, describe }) = step.shown else { continue };
            let definition = Definition::Variable(variable);
            if is_new {
                self.session.scope.define(&mut self.session.program, definition.clone());
            }
            self.run(checked.host, describe)?;
            let line = format!("{} = {}", self.session.describe(&definition), self.session.described_value());
            self.say(&line);
        }
        Ok(())
    }

    fn run(&mut self, host: ClassId, method: MethodId) -> Progress {
        let Session { program, eraser, machine, .. } = &mut *self.session;
        let outcome = match eraser.entry(program, host, method) {
            Ok(entry) => machine.run(eraser.program(), entry, &[]),
            Err(EraseError::NoCode(reports)) => return Err(self.refuse(&reports)),
            Err(error) => {
                if error == EraseError::Unchecked {
                    self.report_checker()?;
                }
                Outcome::Failed(error.to_string())
            }
        };
        match outcome {
            Outcome::Exited(status) => Err(Stop::Exit(status)),
            Outcome::Uncaught(_) => Err(Stop::Failed),
            Outcome::Failed(reason) => Err(self.fail(&reason)),
            _ => Ok(()),
        }
    }
}

impl Session {
    pub(super) fn check(&mut self, snippet: &Snippet, span: Span) -> CheckedSnippet {
        // Once `:explain` has been used, every check leaves records.
        self.program.take_calls();
        self.program.check_snippet(&self.scope, snippet, span)
    }

    fn described_value(&self) -> String {
        let ((package, class, field), erased) = (Shown::TEXT, self.eraser.program());
        let holder = format!("{package}.{class}");
        let mut statics = erased.statics.iter();
        let found = statics.find(|(_, it)| it.name == field && erased.classes[it.class].name == holder);
        found.and_then(|(id, _)| self.machine.static_text(id)).unwrap_or_default()
    }
}
