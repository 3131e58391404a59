//! Builds one report, and spells the types in it.
//!
//! Invariant: within a report, one spelling means one type. A capture is spelled as its wildcard and an
//! unknown as its parameter; namesakes get their package or a number, and a label says which is which.

use crate::Program;
use crate::calculus::{Type, TypeId, VarId};
use crate::symbols::{MethodId, Nesting};
use jl5_lang::{Code, Diagnostic, Span};
use std::cell::{Cell, RefCell};

/// More labels than this on captures and namesakes would bury the report.
const MAX_LEGEND: usize = 6;

/// The best ideas come first, and a long list would hide them.
const MAX_HELP: usize = 2;

/// A failure in words, which outlives the solver's state.
pub(crate) struct Explanation {
    /// The one expression to blame, if there is one.
    pub culprit: Option<Span>,
    pub code: Code,
    pub headline: String,
    pub labels: Vec<(Span, String)>,
    /// Labels that say what the captures and numbered names stand for.
    pub legend: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub help: Vec<String>,
    /// The methods whose signatures the notes give.
    pub described: Vec<MethodId>,
    /// It names a type that is already reported as wrong, so it would be a second error for one mistake.
    pub is_echo: bool,
}

impl Explanation {
    fn into_diagnostic(self, span: Span) -> Diagnostic {
        let mut diagnostic = Diagnostic::new(self.code, span, self.headline);
        for (place, text) in self.labels.into_iter().chain(self.legend) {
            let mut labels = std::iter::once(&mut diagnostic.primary).chain(&mut diagnostic.secondary);
            match labels.find(|label| label.span == place) {
                Some(label) if label.message.is_empty() => label.message = text,
                Some(label) if label.message.contains(&text) => {}
                _ => diagnostic = diagnostic.label(place, text),
            }
        }
        (diagnostic.notes, diagnostic.help) = (self.notes, self.help);
        diagnostic
    }
}

/// A class, variable or unknown that the report may name.
struct Atom {
    kind: Type,
    plain: String,
    /// Fixed when it is first shown.
    spelling: Option<Spelling>,
}

#[derive(Clone)]
enum Spelling {
    Plain,
    Qualified(String),
    Numbered(usize),
}

pub(super) struct Writer<'a> {
    pub program: &'a mut Program,
    pub out: Explanation,
    atoms: RefCell<Vec<Atom>>,
    /// A headline may stand alone, so there a numbered capture keeps its bounds.
    is_headline: bool,
    has_shown_error: Cell<bool>,
}

impl Program {
    /// Starts a report about these types.
    pub(super) fn writer(&mut self, code: Code, subjects: &[TypeId]) -> Writer<'_> {
        let (headline, labels, legend, notes, help) = Default::default();
        let out = Explanation {
            culprit: None,
            code,
            headline,
            labels,
            legend,
            notes,
            help,
            described: Vec::new(),
            is_echo: false,
        };
        let writer = Writer {
            program: self,
            out,
            atoms: RefCell::default(),
            is_headline: false,
            has_shown_error: Cell::new(false),
        };
        subjects.iter().for_each(|&ty| writer.meet(ty));
        writer
    }

    /// Reports `explanation`, with `span` as its primary place.
    pub(super) fn deliver(&mut self, explanation: Explanation, span: Span) {
        if explanation.is_echo && self.has_errors() {
            self.error_count += 1;
        } else {
            self.report(explanation.into_diagnostic(span));
        }
    }

    /// Reports the diagnostic that `word` makes from these types' spellings, with a label for each capture.
    pub(crate) fn report_about(&mut self, types: &[TypeId], word: impl FnOnce(&[String]) -> Diagnostic) {
        let writer = self.writer(Code::Mismatch, types);
        let diagnostic = word(&types.iter().map(|&ty| writer.spell(ty)).collect::<Vec<_>>());
        let legend = writer.finish().legend;
        self.report(legend.into_iter().fold(diagnostic, |diagnostic, (span, text)| diagnostic.label(span, text)));
    }

    /// A type by itself, each capture in it spelled as its wildcard.
    pub(crate) fn spell(&self, ty: TypeId) -> String {
        self.types.show_with(ty, &|kind| match kind {
            Type::Var(var) => self.types.var_def(var).source.map(|(wildcard, _)| self.spell(wildcard)),
            Type::Unknown(unknown) => Some(match self.solver.value(unknown) {
                Some(value) => self.spell(value),
                None => self.types.var_def(self.solver.param(unknown)).name.to_string(),
            }),
            _ => None,
        })
    }

    pub(super) fn as_capture(&self, ty: TypeId) -> Option<VarId> {
        let Type::Var(var) = self.types.kind(ty) else { return None };
        self.types.var_def(var).source.map(|_| var)
    }
}

impl<'a> Writer<'a> {
    /// The type between backticks.
    pub fn show(&self, ty: TypeId) -> String {
        format!("`{}`", self.spell(ty))
    }

    /// Like "an `Animal`".
    pub fn a(&self, ty: TypeId) -> String {
        let spelled = self.spell(ty);
        let is_letter = spelled.chars().nth(1).is_none_or(|second| !second.is_alphabetic());
        let vowels = if is_letter { "AEFHILMNORSX" } else { "AEIOaeio" };
        match spelled.chars().next() {
            _ if ty == TypeId::NULL => format!("`{spelled}`"),
            Some('?') => format!("a value of type `{spelled}`"),
            Some(first) if vowels.contains(first) => format!("an `{spelled}`"),
            _ => format!("a `{spelled}`"),
        }
    }

    pub fn spell(&self, ty: TypeId) -> String {
        self.has_shown_error.set(self.has_shown_error.get() || self.program.types.has_error(ty));
        self.program.types.show_with(ty, &|kind| Some(self.name(kind)))
    }

    pub fn headline(&mut self, word: impl FnOnce(&Self) -> String) {
        self.is_headline = true;
        self.out.headline = word(self);
        self.is_headline = false;
    }

    pub fn label(&mut self, span: Span, text: impl Into<String>) {
        self.out.labels.push((span, text.into()));
    }

    pub fn note(&mut self, text: impl Into<String>) {
        self.out.notes.push(text.into());
    }

    pub fn help(&mut self, text: impl Into<String>) {
        self.out.help.push(text.into());
    }

    pub fn finish(self) -> Explanation {
        self.close().1
    }

    /// Reports what was written, with `span` as its primary place.
    pub fn deliver(self, span: Span) {
        let (program, explanation) = self.close();
        program.deliver(explanation, span);
    }

    fn close(mut self) -> (&'a mut Program, Explanation) {
        let shown: Vec<(Type, Spelling)> =
            self.atoms.borrow().iter().filter_map(|atom| Some((atom.kind, atom.spelling.clone()?))).collect();
        let mut legend = Vec::new();
        for (kind, spelling) in shown {
            let number = if let Spelling::Numbered(number) = spelling { Some(number) } else { None };
            let is_free = |span: &Span| number.is_some() && self.out.labels.iter().all(|(other, _)| other != span);
            match (kind, self.place(kind).filter(is_free)) {
                (Type::Var(var), _) if self.program.types.var_def(var).source.is_some() => {
                    self.introduce_capture(var, number, &mut legend)
                }
                (Type::Unknown(_), Some(span)) => {
                    legend.push((span, format!("`{}` is inferred for this call", self.name(kind))))
                }
                (_, Some(span)) => legend.push((span, format!("`{}` is declared here", self.name(kind)))),
                (_, None) => {}
            }
        }
        legend.truncate(MAX_LEGEND);
        self.out.help.truncate(MAX_HELP);
        (self.out.legend, self.out.is_echo) = (legend, self.has_shown_error.get());
        (self.program, self.out)
    }

    fn introduce_capture(&self, var: VarId, number: Option<usize>, legend: &mut Vec<(Span, String)>) {
        let program = &*self.program;
        let unknown = match program.types.var_def(var).source.map(|(wildcard, _)| program.types.kind(wildcard)) {
            Some(Type::Wildcard { upper: TypeId::OBJECT, lower: TypeId::NULL }) | None => "type".to_owned(),
            Some(Type::Wildcard { upper: TypeId::OBJECT, lower }) => format!("supertype of {}", self.show(lower)),
            Some(Type::Wildcard { upper, lower }) if lower != TypeId::NULL => {
                format!("type between {} and {}", self.show(lower), self.show(upper))
            }
            Some(Type::Wildcard { upper, .. }) => format!("subtype of {}", self.show(upper)),
            Some(_) => "type".to_owned(),
        };
        let (written, used) = (program.wildcard_place(var), program.var_spans.get(&var).copied());
        let is_rival = |atom: &Atom| matches!(atom.kind, Type::Var(other) if other != var && program.wildcard_place(other) == written);
        match (written, number.map(subscript)) {
            (Some(written), Some(number)) if !self.atoms.borrow().iter().any(is_rival) => {
                legend.push((written, format!("`?{number}` is the unknown {unknown} behind this")));
            }
            (_, Some(number)) => {
                legend
                    .extend(written.map(|span| (span, format!("at each use, this stands for some unknown {unknown}"))));
                legend.extend(used.map(|span| (span, format!("here the wildcard stands for `?{number}`"))));
            }
            (Some(written), None) => legend.push((written, format!("this stands for one unknown {unknown}"))),
            (None, None) => {
                legend.extend(used.map(|span| (span, format!("the type of this holds an unknown {unknown}"))))
            }
        }
    }

    /// Takes note of the names in `ty`, so that namesakes are known before the first is shown.
    pub fn meet(&self, ty: TypeId) {
        self.program.types.show_with(ty, &|kind| {
            match kind {
                Type::Unknown(unknown) if let Some(value) = self.program.solver.value(unknown) => self.meet(value),
                _ => drop(self.index_of(kind)),
            }
            None
        });
    }

    fn index_of(&self, kind: Type) -> usize {
        let (types, mut atoms) = (&self.program.types, self.atoms.borrow_mut());
        atoms.iter().position(|atom| atom.kind == kind).unwrap_or_else(|| {
            let plain = match kind {
                Type::Var(var) if let Some((wildcard, _)) = types.var_def(var).source => self.program.spell(wildcard),
                Type::Var(var) => types.var_def(var).name.to_string(),
                Type::Unknown(unknown) => types.var_def(self.program.solver.param(unknown)).name.to_string(),
                Type::Raw(class) => types.class_def(class).name.to_string(),
                _ => String::new(),
            };
            atoms.push(Atom { kind, plain, spelling: None });
            atoms.len() - 1
        })
    }

    fn name(&self, kind: Type) -> String {
        let wildcard = match kind {
            Type::Unknown(unknown) if let Some(value) = self.program.solver.value(unknown) => return self.spell(value),
            Type::Var(var) => self.program.types.var_def(var).source.map(|(wildcard, _)| self.spell(wildcard)),
            _ => None,
        };
        // A capture that only a subtyping step made has no place in the source, and is just its wildcard.
        if let Some(wildcard) = &wildcard
            && self.atoms.borrow().iter().all(|atom| atom.kind != kind)
        {
            return wildcard.clone();
        }
        let index = self.index_of(kind);
        let spelling = self.atoms.borrow()[index].spelling.clone().unwrap_or_else(|| self.tell_apart(index));
        let atom = &mut self.atoms.borrow_mut()[index];
        match (atom.spelling.insert(spelling).clone(), wildcard) {
            (Spelling::Numbered(number), Some(_)) if !self.is_headline => format!("?{}", subscript(number)),
            (Spelling::Numbered(number), Some(wildcard)) => {
                wildcard.replacen('?', &format!("?{}", subscript(number)), 1)
            }
            (Spelling::Numbered(number), None) => atom.plain.clone() + &subscript(number),
            (Spelling::Qualified(name), _) => name,
            (Spelling::Plain, wildcard) => wildcard.unwrap_or_else(|| atom.plain.clone()),
        }
    }

    fn tell_apart(&self, index: usize) -> Spelling {
        let atoms = self.atoms.borrow();
        let Atom { kind, plain, .. } = &atoms[index];
        let rivals = || atoms.iter().filter(|other| other.plain == *plain && other.kind != *kind);
        if rivals().next().is_none() {
            return Spelling::Plain;
        }
        if let Type::Raw(class) = *kind
            && let class = self.program.class(class)
            && matches!(class.nesting, Nesting::TopLevel | Nesting::Member)
        {
            let name = class.binary_name.trim_start_matches('$').replace('$', ".");
            let is_qualified = |other: &Atom| matches!(other.kind, Type::Raw(_));
            if name != *plain || rivals().all(is_qualified) {
                return Spelling::Qualified(name);
            }
        }
        // All captures share one series, since `?₁` is how labels name them.
        let is_in_series =
            |other: &&Atom| other.plain == *plain || (other.plain.starts_with('?') && plain.starts_with('?'));
        let series = || atoms.iter().filter(is_in_series);
        let has_rival = |one: &&Atom| series().any(|other| other.plain == one.plain && other.kind != one.kind);
        let earlier = series().filter(has_rival).filter(|other| self.place(other.kind) < self.place(*kind)).count();
        let is_taken =
            |number| series().any(|other| matches!(other.spelling, Some(Spelling::Numbered(used)) if used == number));
        Spelling::Numbered((earlier + 1..).find(|&number| !is_taken(number)).unwrap_or_default())
    }

    /// Namesakes are numbered in the order of these places.
    fn place(&self, kind: Type) -> Option<Span> {
        match kind {
            Type::Var(var) => self.program.var_spans.get(&var).copied(),
            Type::Unknown(unknown) => self.program.call_of(unknown).map(|call| call.name_span),
            Type::Raw(class) => Some(self.program.class(class).span()),
            _ => None,
        }
    }
}

fn subscript(number: usize) -> String {
    number.to_string().chars().filter_map(|digit| char::from_u32('₀' as u32 + digit.to_digit(10)?)).collect()
}

/// Like "2 arguments".
pub(super) fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}
