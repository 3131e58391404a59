//! Type unification with wildcards, from text to text.

use crate::{Code, Diagnostic, Encoding, Format, Sources, Span, System, on_deep_stack};
use jl5_lang::{Bodies, FileId, Origin};
use jl5_typeck::calculus::unify::{self as calculus, Contradiction, Exhausted, FiniteClosure, Pair};
use jl5_typeck::calculus::{MAX_TYPE_SIZE, Name, Type, TypeId};
use jl5_typeck::{Constraints, Program};
use std::fmt;
use std::mem::ManuallyDrop;

/// Asks which types could stand for the unknowns in some `S <: T` constraints.
///
/// A name that starts in lower case and is not a class is an unknown.
///
/// ```
/// let unifiers = jl5::Unification::new()
///     .classes("Numbers.jl5", "class Number {} class Integer extends Number {}")
///     .constraint("a <: Number")
///     .solve()?;
/// let mut lines = unifiers.map(|unifier| Ok(unifier?.to_string())).collect::<Result<Vec<_>, jl5::UnifyError>>()?;
/// lines.sort();
/// assert_eq!(lines, ["a = Integer", "a = Number"]);
/// # Ok::<(), jl5::UnifyError>(())
/// ```
#[derive(Default)]
pub struct Unification {
    sources: Sources,
    class_files: Vec<FileId>,
    constraints: Vec<FileId>,
    undecoded: Vec<Diagnostic>,
    budget: Option<u32>,
    is_traced: bool,
}

/// The general unifiers, found one by one and in no promised order. None comes twice.
///
/// If there is no unifier, the only item is an error that says why. An error is always the last item.
pub struct Unifiers {
    program: ManuallyDrop<Box<Program>>,
    search: calculus::Unification,
    unknowns: Vec<Name>,
    spans: Vec<Span>,
    budget: u32,
    is_first: bool,
}

/// One general solution. It prints as `a = ? extends Number, b = List<_1>, _1 <: c`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unifier {
    /// Unknowns and their values, in alphabetical order. Fresh variables are `_1`, `_2` and so on.
    pub bindings: Vec<(String, String)>,
    /// The constraints that the variables without a value must still meet.
    pub remaining: Vec<String>,
}

/// Why there are no unifiers, or no more.
#[derive(Clone, Debug)]
pub struct UnifyError {
    kind: UnifyErrorKind,
    diagnostics: Vec<Diagnostic>,
    /// The reports in each of `FORMATS`, since the sources stay with the search.
    reports: Vec<String>,
}

/// The kinds of [`UnifyError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnifyErrorKind {
    /// A constraint or a class declaration has errors.
    Malformed,
    /// No values of the unknowns make all constraints hold.
    NoUnifier,
    /// The budget ran out; there may be more unifiers.
    Exhausted,
}

const FORMATS: [Format; 4] = [Format::Short, Format::Human, Format::Colored, Format::Json];

impl Unification {
    /// The steps that a search may take unless [`Unification::budget`] says otherwise.
    pub const DEFAULT_BUDGET: u32 = 10_000_000;

    /// A problem with no constraints, over the public classes of the library.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file of class declarations. The class table is then these files' classes and `Object` alone.
    /// The text is UTF-8, or what its byte-order mark says.
    #[must_use]
    pub fn classes(self, name: impl Into<String>, text: impl AsRef<[u8]>) -> Self {
        self.add_classes(name.into(), text.as_ref(), None)
    }

    /// Like [`Unification::classes`], for a text in another encoding.
    #[must_use]
    pub fn encoded_classes(self, name: impl Into<String>, bytes: &[u8], encoding: Encoding) -> Self {
        self.add_classes(name.into(), bytes, Some(encoding))
    }

    /// Adds a constraint, such as `Stack<a> <: Vector<? extends Number>`.
    #[must_use]
    pub fn constraint(mut self, text: impl Into<String>) -> Self {
        let name = format!("constraint {}", self.constraints.len() + 1);
        self.constraints.push(self.sources.add(name, text.into(), Origin::User));
        self
    }

    /// Limits the steps that the whole search may take.
    #[must_use]
    pub fn budget(self, steps: u32) -> Self {
        Self { budget: Some(steps), ..self }
    }

    /// Whether to record the rules applied, for [`Unifiers::trace`].
    #[must_use]
    pub fn traced(self, is_traced: bool) -> Self {
        Self { is_traced, ..self }
    }

    /// Reads the classes and the constraints. The search runs as the result is iterated.
    pub fn solve(self) -> Result<Unifiers, UnifyError> {
        on_deep_stack(|| {
            let (mut faults, mut files, mut written) = (self.undecoded, Vec::new(), Vec::new());
            for &id in if faults.is_empty() { &self.class_files[..] } else { &[] } {
                let (file, more) = jl5_lang::parse_file(id, self.sources.file(id).text(), Bodies::Skip);
                files.push(file);
                faults.extend(more);
            }
            for &id in &self.constraints {
                match jl5_lang::parse_constraint(id, self.sources.file(id).text()) {
                    Ok(sides) => written.push(sides),
                    Err(more) => faults.extend(more),
                }
            }
            if faults.iter().any(Diagnostic::is_error) {
                return Err(UnifyError::new(UnifyErrorKind::Malformed, faults, &self.sources));
            }
            let mut program = Box::new(Program::new(self.sources, jl5_stdlib::library(), System::Union));
            let Constraints { constraints, unknowns, table } = program.resolve_constraints(&files, &written);
            if program.has_errors() {
                return Err(UnifyError::new(UnifyErrorKind::Malformed, program.take_diagnostics(), &program.sources));
            }
            let closure = FiniteClosure::new(&mut program.types, &table);
            let budget = self.budget.unwrap_or(Self::DEFAULT_BUDGET);
            program.types.refuel(budget);
            let mut search =
                calculus::Unification::new(&mut program.types, closure, &constraints, unknowns.len() as u32);
            if self.is_traced {
                search.start_trace();
            }
            let spans = written.iter().map(|(sub, sup)| sub.span.to(sup.span)).collect();
            Ok(Unifiers { program: ManuallyDrop::new(program), search, unknowns, spans, budget, is_first: true })
        })
    }

    fn add_classes(mut self, name: String, bytes: &[u8], encoding: Option<Encoding>) -> Self {
        let (id, decoded) = self.sources.add_bytes(name, bytes, encoding);
        self.class_files.push(id);
        self.undecoded.extend(decoded.err().map(|diagnostic| *diagnostic));
        self
    }
}

impl Unifiers {
    /// The rules applied so far, one a line, indented by the choices that led to them.
    pub fn trace(&self) -> String {
        let (steps, is_cut) = self.search.trace();
        let lines = steps.iter().map(|step| {
            let to: Vec<String> = step.to.iter().map(|&pair| self.show_pair(pair)).collect();
            let (indent, arrow) = ("  ".repeat(step.depth), if to.is_empty() { "" } else { "  =>  " });
            format!("{indent}{}: {}{arrow}{}\n", step.rule.name(), self.show_pair(step.from), to.join(", "))
        });
        let cut = is_cut.then(|| format!("(the trace stops after {} steps)\n", steps.len()));
        on_deep_stack(|| lines.chain(cut).collect())
    }

    fn find_next(&mut self) -> Option<Result<Unifier, UnifyError>> {
        let is_first = std::mem::take(&mut self.is_first);
        let (kind, diagnostic) = match self.search.next(&mut self.program.types) {
            Ok(Some(unifier)) => return Some(Ok(self.describe(&unifier))),
            Ok(None) if !is_first => return None,
            Ok(None) => {
                let contradiction = self.search.contradiction(&mut self.program.types)?;
                (UnifyErrorKind::NoUnifier, Some(self.no_unifier(&contradiction)))
            }
            Err(Exhausted) => (UnifyErrorKind::Exhausted, self.spans.first().map(|&span| self.exhausted(span))),
        };
        Some(Err(UnifyError::new(kind, diagnostic.into_iter().collect(), &self.program.sources)))
    }

    fn describe(&self, unifier: &calculus::Unifier) -> Unifier {
        let name = |index: u32| self.unknowns[index as usize].to_string();
        let bindings = unifier.bindings.iter().map(|&(unknown, value)| (name(unknown.0), self.show(value))).collect();
        let mut remaining: Vec<String> =
            unifier.remaining.iter().chain(&unifier.bounds).map(|&pair| self.show_pair(pair)).collect();
        remaining.sort();
        remaining.dedup();
        Unifier { bindings, remaining }
    }

    fn no_unifier(&self, contradiction: &Contradiction) -> Diagnostic {
        let text = |index: usize| format!("`{}`", self.program.sources.text(self.spans[index]));
        let rivals: Vec<String> = contradiction.rivals.iter().map(|&rival| text(rival)).collect();
        let together = match rivals.len() {
            0 => String::new(),
            1..=3 => format!(" together with {}", rivals.join(" and ")),
            count => format!(" together with {count} other constraints"),
        };
        let message = format!("no unifier: {} cannot hold{together}", text(contradiction.culprit));
        let reason = match contradiction.refuted {
            Some(pair) => format!("this needs `{}`, which cannot hold", self.show_pair(pair)),
            None => "no type in the class table fits".to_owned(),
        };
        let diagnostic = Diagnostic::new(Code::Mismatch, self.spans[contradiction.culprit], message).here(reason);
        contradiction.rivals.iter().fold(diagnostic, |all, &rival| all.label(self.spans[rival], "this rules it out"))
    }

    fn exhausted(&self, span: Span) -> Diagnostic {
        let message = format!("the search for unifiers used up its budget of {} steps", self.budget);
        Diagnostic::new(Code::TooComplex, span, message)
            .here("the constraints start here")
            .note("there may be more unifiers than were found")
            .note(format!("a type of more than {MAX_TYPE_SIZE} parts also ends the search"))
            .help("ask for the first few with `--limit`, add constraints, or raise `--budget`")
    }

    fn show_pair(&self, pair: Pair) -> String {
        format!("{} {} {}", self.show(pair.left), pair.relation.symbol(), self.show(pair.right))
    }

    fn show(&self, ty: TypeId) -> String {
        self.program.types.show_in_full(ty, &|kind| match kind {
            Type::Unknown(unknown) => Some(match self.unknowns.get(unknown.0 as usize) {
                Some(name) => name.to_string(),
                None => format!("_{}", unknown.0 as usize - self.unknowns.len() + 1),
            }),
            // The inner class of a generic class is printed after its outer type anyway.
            Type::Raw(id) if self.program.types.class_def(id).outer.is_none() => {
                let around = std::iter::successors(Some(id), |&inner| self.program.class(inner).enclosing);
                let names = around.map(|class| self.program.class(class).name.to_string());
                names.reduce(|inner, outer| format!("{outer}.{inner}"))
            }
            _ => None,
        })
    }
}

impl Iterator for Unifiers {
    type Item = Result<Unifier, UnifyError>;

    fn next(&mut self) -> Option<Self::Item> {
        on_deep_stack(|| self.find_next())
    }
}

impl Drop for Unifiers {
    fn drop(&mut self) {
        // SAFETY: the field is never used again. Syntax trees are dropped by recursion, hence the stack.
        on_deep_stack(|| unsafe { ManuallyDrop::drop(&mut self.program) });
    }
}

impl fmt::Display for Unifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bindings = self.bindings.iter().map(|(unknown, value)| format!("{unknown} = {value}"));
        let parts: Vec<String> = bindings.chain(self.remaining.iter().cloned()).collect();
        if parts.is_empty() { f.write_str("(no bindings)") } else { f.write_str(&parts.join(", ")) }
    }
}

impl UnifyError {
    fn new(kind: UnifyErrorKind, diagnostics: Vec<Diagnostic>, sources: &Sources) -> Self {
        let report = |&format| diagnostics.iter().map(|diagnostic| diagnostic.render(sources, format)).collect();
        UnifyError { kind, reports: FORMATS.iter().map(report).collect(), diagnostics }
    }

    /// What went wrong.
    pub fn kind(&self) -> UnifyErrorKind {
        self.kind
    }

    /// The errors as data.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The errors as text.
    pub fn render(&self, format: Format) -> String {
        self.reports[FORMATS.iter().position(|&known| known == format).unwrap_or_default()].clone()
    }
}

impl fmt::Display for UnifyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.render(Format::Short).trim_end())
    }
}

impl std::error::Error for UnifyError {}
