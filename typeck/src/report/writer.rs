//! Builds one report, and spells the types in it.
//!
//! Invariant: within a report, one spelling means one type. A capture is spelled as its wildcard and an
//! unknown as its parameter; namesakes get their package or a number, and a label says which is which.

use super::draft::Help;
use super::{Draft, Reporter};
use crate::calculus::{Type, TypeId, VarId};
use crate::fault::Earlier;
use crate::symbols::{MethodId, Nesting};
use jl5_lang::{Code, Diagnostic, Edit, Span};
use std::cell::{Cell, RefCell};

/// More labels than this on captures and namesakes would bury the report.
const MAX_LEGEND: usize = 6;

/// A failure in words.
pub(super) struct Explanation {
    /// The one expression to blame, if there is one.
    pub culprit: Option<Span>,
    pub code: Code,
    pub headline: String,
    pub labels: Vec<(Span, String)>,
    /// Labels that say what the captures and numbered names stand for.
    pub legend: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub help: Vec<Help>,
    /// The methods whose signatures the notes give.
    pub described: Vec<MethodId>,
    /// It names a type that is already reported as wrong, so it would be a second error for one mistake.
    pub is_echo: bool,
}

impl Explanation {
    pub fn new(code: Code) -> Explanation {
        let (headline, labels, legend, notes, help, described) = Default::default();
        Explanation { culprit: None, code, headline, labels, legend, notes, help, described, is_echo: false }
    }

    fn into_draft(self, span: Span) -> Draft {
        let mut diagnostic = Diagnostic::new(self.code, span, self.headline);
        for (place, text) in self.labels.into_iter().chain(self.legend) {
            let mut labels = std::iter::once(&mut diagnostic.primary).chain(&mut diagnostic.secondary);
            match labels.find(|label| label.span == place) {
                Some(label) if label.message.is_empty() => label.message = text,
                Some(label) if label.message.contains(&text) => {}
                _ => diagnostic = diagnostic.label(place, text),
            }
        }
        Draft::from(diagnostic).notes(self.notes).with(self.help)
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

/// The names in the report that is being written.
#[derive(Default)]
pub(super) struct Names {
    atoms: RefCell<Vec<Atom>>,
    /// A headline may stand alone, so there a numbered capture keeps its bounds.
    is_headline: bool,
    has_shown_error: Cell<bool>,
}

impl Reporter<'_> {
    /// Starts an explanation about these types.
    pub(super) fn begin(&mut self, code: Code, subjects: &[TypeId]) {
        (self.out, self.names) = (Explanation::new(code), Names::default());
        subjects.iter().for_each(|&ty| self.meet(ty));
    }

    /// The report of `explanation`, with `span` as its primary place. Nothing if it is an echo.
    pub(super) fn deliver_at(&self, explanation: Explanation, span: Span) -> Option<Draft> {
        (!explanation.is_echo || self.earlier == Earlier::Nothing).then(|| explanation.into_draft(span))
    }

    /// A type by itself, each capture in it spelled as its wildcard.
    pub(super) fn plain(&self, ty: TypeId) -> String {
        self.decls.types.show_with(ty, &|kind| match kind {
            Type::Var(var) => self.decls.types.var_def(var).source.map(|(wildcard, _)| self.plain(wildcard)),
            Type::Unknown(unknown) => Some(match self.unknowns.solver.value(unknown) {
                Some(value) => self.plain(value),
                None => self.decls.types.var_def(self.unknowns.solver.param(unknown)).name.to_string(),
            }),
            _ => None,
        })
    }

    pub(super) fn as_capture(&self, ty: TypeId) -> Option<VarId> {
        let Type::Var(var) = self.decls.types.kind(ty) else { return None };
        self.decls.types.var_def(var).source.map(|_| var)
    }

    /// The type between backticks.
    pub(super) fn show(&self, ty: TypeId) -> String {
        format!("`{}`", self.spell(ty))
    }

    /// Like "an `Animal`".
    pub(super) fn a(&self, ty: TypeId) -> String {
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

    pub(super) fn spell(&self, ty: TypeId) -> String {
        self.names.has_shown_error.set(self.names.has_shown_error.get() || self.decls.types.has_error(ty));
        self.decls.types.show_with(ty, &|kind| Some(self.name(kind)))
    }

    pub(super) fn headline(&mut self, word: impl FnOnce(&Self) -> String) {
        self.names.is_headline = true;
        self.out.headline = word(self);
        self.names.is_headline = false;
    }

    pub(super) fn label(&mut self, span: Span, text: impl Into<String>) {
        self.out.labels.push((span, text.into()));
    }

    pub(super) fn note(&mut self, text: impl Into<String>) {
        self.out.notes.push(text.into());
    }

    pub(super) fn advise(&mut self, text: impl Into<String>) {
        self.out.help.push(Help::Advice(text.into()));
    }

    pub(super) fn fix(&mut self, text: impl Into<String>, edits: Vec<Edit>) {
        self.out.help.push(Help::fix(text, edits));
    }

    /// The report of what was written, at the fault's own place.
    pub(super) fn deliver(&mut self) -> Option<Draft> {
        let explanation = self.finish();
        self.deliver_at(explanation, self.span)
    }

    pub(super) fn finish(&mut self) -> Explanation {
        let shown: Vec<(Type, Spelling)> =
            self.names.atoms.borrow().iter().filter_map(|atom| Some((atom.kind, atom.spelling.clone()?))).collect();
        let mut legend = Vec::new();
        for (kind, spelling) in shown {
            let number = if let Spelling::Numbered(number) = spelling { Some(number) } else { None };
            let is_free = |span: &Span| number.is_some() && self.out.labels.iter().all(|(other, _)| other != span);
            match (kind, self.place(kind).filter(is_free)) {
                (Type::Var(var), _) if self.decls.types.var_def(var).source.is_some() => {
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

        (self.out.legend, self.out.is_echo) = (legend, self.names.has_shown_error.get());
        std::mem::replace(&mut self.out, Explanation::new(Code::Mismatch))
    }

    fn introduce_capture(&self, var: VarId, number: Option<usize>, legend: &mut Vec<(Span, String)>) {
        let unknown = match self.decls.types.var_def(var).source.map(|(wildcard, _)| self.decls.types.kind(wildcard)) {
            Some(Type::Wildcard { upper: TypeId::OBJECT, lower: TypeId::NULL }) | None => "type".to_owned(),
            Some(Type::Wildcard { upper: TypeId::OBJECT, lower }) => format!("supertype of {}", self.show(lower)),
            Some(Type::Wildcard { upper, lower }) if lower != TypeId::NULL => {
                format!("type between {} and {}", self.show(lower), self.show(upper))
            }
            Some(Type::Wildcard { upper, .. }) => format!("subtype of {}", self.show(upper)),
            Some(_) => "type".to_owned(),
        };
        let (written, used) = (self.wildcard_place(var), self.decls.var_span(var));
        let is_rival = |atom: &Atom| matches!(atom.kind, Type::Var(other) if other != var && self.wildcard_place(other) == written);
        match (written, number.map(subscript)) {
            (Some(written), Some(number)) if !self.names.atoms.borrow().iter().any(is_rival) => {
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
    pub(super) fn meet(&self, ty: TypeId) {
        self.decls.types.show_with(ty, &|kind| {
            match kind {
                Type::Unknown(unknown) if let Some(value) = self.unknowns.solver.value(unknown) => self.meet(value),
                _ => drop(self.index_of(kind)),
            }
            None
        });
    }

    fn index_of(&self, kind: Type) -> usize {
        let (types, mut atoms) = (&self.decls.types, self.names.atoms.borrow_mut());
        atoms.iter().position(|atom| atom.kind == kind).unwrap_or_else(|| {
            let plain = match kind {
                Type::Var(var) if let Some((wildcard, _)) = types.var_def(var).source => self.plain(wildcard),
                Type::Var(var) => types.var_def(var).name.to_string(),
                Type::Unknown(unknown) => types.var_def(self.unknowns.solver.param(unknown)).name.to_string(),
                Type::Raw(class) => types.class_def(class).name.to_string(),
                _ => String::new(),
            };
            atoms.push(Atom { kind, plain, spelling: None });
            atoms.len() - 1
        })
    }

    fn name(&self, kind: Type) -> String {
        let wildcard = match kind {
            Type::Unknown(unknown) if let Some(value) = self.unknowns.solver.value(unknown) => {
                return self.spell(value);
            }
            Type::Var(var) => self.decls.types.var_def(var).source.map(|(wildcard, _)| self.spell(wildcard)),
            _ => None,
        };
        // A capture that only a subtyping step made has no place in the source, and is just its wildcard.
        if let Some(wildcard) = &wildcard
            && self.names.atoms.borrow().iter().all(|atom| atom.kind != kind)
        {
            return wildcard.clone();
        }
        let index = self.index_of(kind);
        let spelling = self.names.atoms.borrow()[index].spelling.clone().unwrap_or_else(|| self.tell_apart(index));
        let atom = &mut self.names.atoms.borrow_mut()[index];
        match (atom.spelling.insert(spelling).clone(), wildcard) {
            (Spelling::Numbered(number), Some(_)) if !self.names.is_headline => format!("?{}", subscript(number)),
            (Spelling::Numbered(number), Some(wildcard)) => {
                wildcard.replacen('?', &format!("?{}", subscript(number)), 1)
            }
            (Spelling::Numbered(number), None) => atom.plain.clone() + &subscript(number),
            (Spelling::Qualified(name), _) => name,
            (Spelling::Plain, wildcard) => wildcard.unwrap_or_else(|| atom.plain.clone()),
        }
    }

    fn tell_apart(&self, index: usize) -> Spelling {
        let atoms = self.names.atoms.borrow();
        let Atom { kind, plain, .. } = &atoms[index];
        let rivals = || atoms.iter().filter(|other| other.plain == *plain && other.kind != *kind);
        if rivals().next().is_none() {
            return Spelling::Plain;
        }
        if let Type::Raw(class) = *kind
            && let class = self.decls.class(class)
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
            Type::Var(var) => self.decls.var_span(var),
            Type::Unknown(unknown) => self.unknowns.call_of(unknown).map(|call| call.name_span),
            Type::Raw(class) => Some(self.decls.class(class).span()),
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
