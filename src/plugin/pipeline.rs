//! Calls the plugins of one compilation.
//!
//! Invariant: once one has said `Stop`, no hook runs; and every span that one reports lies on its file.

use super::{Flow, Plugin, Reporter, Syntax, Typed};
use crate::inference::Call;
use crate::{Diagnostic, Sources, Span};
use jl5_lang::{Bodies, ast};
use jl5_typeck::Program;
use std::any::Any;
use std::cell::RefCell;

#[derive(Default)]
pub(crate) struct Pipeline {
    plugins: Vec<Box<dyn Plugin>>,
    stopped_by: Option<String>,
    /// Reported, and not yet handed over.
    reported: Vec<Diagnostic>,
}

impl Pipeline {
    pub fn add(&mut self, plugin: Box<dyn Plugin>) {
        self.plugins.push(plugin);
    }

    pub fn find<P: Plugin>(&self) -> Option<&P> {
        self.plugins.iter().find_map(|plugin| (&**plugin as &dyn Any).downcast_ref())
    }

    pub fn stopped_by(&self) -> Option<&str> {
        self.stopped_by.as_deref()
    }

    pub fn watches_calls(&self) -> bool {
        self.plugins.iter().any(|plugin| plugin.watches_calls())
    }

    /// Lets each plugin rewrite each file. Gives the syntax errors of the first rewriting that has any.
    pub fn after_parse(&mut self, sources: &mut Sources, files: &mut [ast::File]) -> Vec<Diagnostic> {
        for index in 0..self.plugins.len() {
            for file in files.iter_mut() {
                let mut syntax = Syntax::new(file, sources.file(file.id));
                self.run(index, |plugin, reporter| plugin.after_parse(&mut syntax, reporter));
                let Some(text) = syntax.rewritten() else { continue };
                spans_of(&mut self.reported).for_each(|span| *span = syntax.moved(*span));
                let (rewritten, faults) = jl5_lang::parse_file(file.id, &text, Bodies::Parse);
                sources.replace(file.id, text);
                *file = rewritten;
                if faults.iter().any(Diagnostic::is_error) {
                    let blame = format!("the plugin `{}` rewrote this file", self.plugins[index].name());
                    return faults.into_iter().map(|fault| fault.note(&blame)).collect();
                }
            }
        }
        Vec::new()
    }

    pub fn after_check(&mut self, program: &mut Program, diagnostics: &[Diagnostic]) {
        if self.plugins.is_empty() {
            return;
        }
        let lender = RefCell::new(program);
        let typed = Typed::new(&lender, diagnostics);
        for inference in typed.calls().iter().filter_map(Call::inference) {
            for index in 0..self.plugins.len() {
                if self.plugins[index].watches_calls() {
                    self.run(index, |plugin, reporter| plugin.on_inference(&inference, reporter));
                }
            }
        }
        (0..self.plugins.len())
            .for_each(|index| self.run(index, |plugin, reporter| plugin.after_check(&typed, reporter)));
    }

    #[cfg(native)]
    pub fn after_erase(&mut self, program: &jl5_codegen::ir::Program) {
        let erased = super::Erased(program);
        (0..self.plugins.len())
            .for_each(|index| self.run(index, |plugin, reporter| plugin.after_erase(&erased, reporter)));
    }

    /// Moves what the plugins have reported into `diagnostics`, which stay in source order.
    pub fn hand_over(&mut self, sources: &Sources, diagnostics: &mut Vec<Diagnostic>) {
        if self.reported.is_empty() {
            return;
        }
        for span in spans_of(&mut self.reported) {
            let (file, source) =
                sources.files().take_while(|&(id, _)| id <= span.file).last().expect("a span has a file");
            let [start, end] = [span.start, span.end].map(|at| source.text().floor_char_boundary(at as usize) as u32);
            *span = Span { file, start, end: end.max(start) };
        }
        diagnostics.append(&mut self.reported);
        diagnostics.sort_by_key(|diagnostic| (diagnostic.primary.span.file, diagnostic.primary.span.start));
    }

    fn run(&mut self, index: usize, hook: impl FnOnce(&mut dyn Plugin, &mut Reporter) -> Flow) {
        if self.stopped_by.is_some() {
            return;
        }
        let (plugin, mut reporter) = (&mut *self.plugins[index], Reporter { diagnostics: Vec::new() });
        if hook(plugin, &mut reporter) == Flow::Stop {
            self.stopped_by = Some(plugin.name().to_owned());
        }
        let signed = |diagnostic: Diagnostic| diagnostic.note(format!("reported by the plugin `{}`", plugin.name()));
        self.reported.extend(reporter.diagnostics.into_iter().map(signed));
    }
}

fn spans_of(diagnostics: &mut [Diagnostic]) -> impl Iterator<Item = &mut Span> {
    diagnostics.iter_mut().flat_map(|one| {
        let labels = std::iter::once(&mut one.primary).chain(&mut one.secondary).map(|label| &mut label.span);
        labels.chain(one.fixes.iter_mut().flat_map(|fix| &mut fix.edits).map(|edit| &mut edit.span))
    })
}
