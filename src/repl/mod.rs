//! A session of inputs that build on each other, in one program that grows.
//!
//! Invariant: each statement runs once, on the heap that the statements before it left.

mod commands;
mod definitions;
mod evaluate;
mod pieces;
mod questions;
mod waiting;

use crate::{Diagnostic, RunOptions, Sources, Span, Streams, System, on_deep_stack};
use jl5_codegen::erase::{Assertions, Eraser};
use jl5_codegen::jit::Machine;
use jl5_lang::Origin;
use jl5_lang::ast::SnippetItem;
use jl5_typeck::{Definition, Program, PromptScope};
use std::ops::ControlFlow;

/// Those of jshell, as far as the library has them.
const DEFAULT_IMPORTS: &str = "import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.function.*;
import java.util.regex.*;
import java.util.stream.*;";

/// Evaluates declarations, statements, expressions and `:commands`, as `jl5 repl` does.
///
/// ```
/// use jl5::{Repl, Reply, RunOptions, Streams, System};
///
/// let (streams, _, _) = Streams::captured(Vec::new());
/// let mut repl = Repl::new(System::Union, &RunOptions::default(), streams).unwrap();
/// let mut lines = Vec::new();
/// for input in ["var sure = true", "sure ? \"yes\" : List.of(1)"] {
///     let _ = repl.eval(input, |reply| {
///         if let Reply::Text(text) = reply {
///             lines.push(text.to_owned());
///         }
///     });
/// }
/// assert_eq!(lines[0], "sure: boolean = true");
/// assert!(lines[1].contains(" | ") && lines[1].ends_with("= \"yes\""));
/// ```
pub struct Repl {
    /// Absent only while it is dropped.
    session: Option<Box<Session>>,
}

/// One thing that a [`Repl`] has to say. What the code itself prints, and the stack trace of an uncaught
/// exception, go to the streams instead.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Reply<'a> {
    /// A value, a definition or the answer to a command; safe for a terminal, and with no final line break.
    Text(&'a str),
    /// An error or warning, and the texts that its spans refer to.
    Diagnostic(&'a Diagnostic, &'a Sources),
    /// An error that has no place in the input, such as a file that cannot be read.
    Error(&'a str),
}

struct Session {
    program: Program,
    scope: PromptScope,
    eraser: Eraser,
    machine: Machine,
    waiting: Vec<waiting::Waiting>,
    inputs: u32,
}

/// A session, while it answers one input.
struct Turn<'a> {
    session: &'a mut Session,
    listener: &'a mut dyn FnMut(Reply<'_>),
    /// The files being loaded, outermost first.
    loading: Vec<std::path::PathBuf>,
}

/// Why the rest of an input is left undone.
enum Stop {
    /// The reason has been given.
    Failed,
    Exit(i32),
}

type Progress<T = ()> = Result<T, Stop>;

impl Repl {
    /// A session with nothing defined. Fails only if the machine cannot run programs at all.
    pub fn new(system: System, options: &RunOptions, streams: Streams) -> Result<Self, String> {
        Self::start(system, options, streams, Assertions::Disabled)
    }

    /// Like [`Repl::new`], but the `assert` statements of the inputs run.
    pub fn with_assertions(system: System, options: &RunOptions, streams: Streams) -> Result<Self, String> {
        Self::start(system, options, streams, Assertions::Enabled)
    }

    /// Makes these classes known to the checker. They have no native code. Call it before the first input.
    #[must_use]
    pub fn class_path(mut self, class_path: &crate::ClassPath) -> Self {
        if let Some(session) = &mut self.session {
            session.program.set_class_path(class_path.library(None).class_path);
        }
        self
    }

    fn start(system: System, options: &RunOptions, streams: Streams, assertions: Assertions) -> Result<Self, String> {
        let machine = Machine::new(options.backend(), streams)?;
        on_deep_stack(|| {
            let mut program = Program::new(Sources::default(), crate::ClassPath::default().library(None), system);
            let file = program.sources.add("default imports", DEFAULT_IMPORTS, Origin::Library);
            let mut scope = PromptScope::default();
            for item in jl5_lang::parse_snippet(file, DEFAULT_IMPORTS).into_iter().flat_map(|snippet| snippet.items) {
                if let SnippetItem::Import(import) = item {
                    scope.define(&mut program, Definition::Import(import));
                }
            }
            let eraser = Eraser::new(&mut program, false, assertions);
            let session = Session { program, scope, eraser, machine, waiting: Vec::new(), inputs: 0 };
            Ok(Repl { session: Some(Box::new(session)) })
        })
    }

    /// Whether `input` stops in the middle of something, so that the next line belongs to it.
    pub fn is_incomplete(input: &str) -> bool {
        on_deep_stack(|| pieces::is_incomplete(input))
    }

    /// Evaluates one input, and hands each reply to `listener` as it arises. Breaks with an exit status
    /// after `:quit` or `System.exit`.
    pub fn eval(&mut self, input: &str, mut listener: impl FnMut(Reply<'_>)) -> ControlFlow<i32> {
        let Some(session) = self.session.as_deref_mut().filter(|_| !input.trim().is_empty()) else {
            return ControlFlow::Continue(());
        };
        session.inputs += 1;
        let file = session.program.sources.add(format!("input {}", session.inputs), input.to_owned(), Origin::User);
        let mut turn = Turn { session, listener: &mut listener, loading: Vec::new() };
        match on_deep_stack(|| turn.evaluate_file(file)) {
            Err(Stop::Exit(status)) => ControlFlow::Break(status),
            Ok(()) | Err(Stop::Failed) => ControlFlow::Continue(()),
        }
    }
}

impl Drop for Repl {
    // Typed trees are dropped by recursion.
    fn drop(&mut self) {
        on_deep_stack(|| self.session = None);
    }
}

impl Turn<'_> {
    fn say(&mut self, text: &str) {
        let lines: Vec<_> =
            text.lines().map(|line| jl5_lang::printable(&line.replace('\t', "    ")).to_string()).collect();
        (self.listener)(Reply::Text(&lines.join("\n")));
    }

    fn fail(&mut self, message: &str) -> Stop {
        (self.listener)(Reply::Error(&jl5_lang::printable(message)));
        Stop::Failed
    }

    /// Fails if any of them is an error.
    fn report(&mut self, diagnostics: &[Diagnostic]) -> Progress {
        for diagnostic in diagnostics {
            (self.listener)(Reply::Diagnostic(diagnostic, &self.session.program.sources));
        }
        if diagnostics.iter().any(Diagnostic::is_error) { Err(Stop::Failed) } else { Ok(()) }
    }

    fn refuse(&mut self, diagnostics: &[Diagnostic]) -> Stop {
        self.report(diagnostics).err().unwrap_or(Stop::Failed)
    }

    fn report_checker(&mut self) -> Progress {
        let diagnostics = self.session.program.take_diagnostics();
        self.report(&diagnostics)
    }

    fn text(&self, span: Span) -> &str {
        self.session.program.sources.text(span)
    }

    /// The text of `span`, after blanks that keep its offsets.
    fn isolated(&self, span: Span) -> String {
        " ".repeat(span.start as usize) + self.text(span)
    }
}
