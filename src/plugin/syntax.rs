//! The view of a syntax tree, and its rewriting.
//!
//! Invariant: a rewriting is a change of text, so the tree and the source that reports quote always agree.

use super::outline::{Entry, outline};
use crate::{SourceFile, Span};
use jl5_lang::ast;
use std::cell::OnceCell;

/// One parsed file.
pub struct Syntax {
    file: ast::File,
    source: SourceFile,
    entries: OnceCell<Vec<Entry>>,
    /// In source order, and disjoint.
    edits: Vec<(Span, String)>,
}

/// One node of a [`Syntax`].
#[derive(Clone, Copy)]
pub struct Node<'a> {
    syntax: &'a Syntax,
    index: usize,
}

/// What a [`Node`] is. Forms that have no kind of their own are `Statement` or `Expression`, and may get one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NodeKind {
    /// The root.
    File,
    /// An `import`.
    Import,
    /// An annotation on a declaration.
    Annotation,
    /// A class, interface, enum or record, or the body of an anonymous class.
    Class,
    /// A declared type parameter.
    TypeParameter,
    /// A method or constructor.
    Method,
    /// A field or enum constant.
    Field,
    /// A local variable, or a parameter.
    Variable,
    /// A written type, or a wildcard.
    Type,
    /// Statements between braces.
    Block,
    /// Any other statement.
    Statement,
    /// A call of a method: its target, type arguments and arguments.
    Call,
    /// `new C(…)`.
    New,
    /// A lambda.
    Lambda,
    /// A method reference.
    Reference,
    /// A conditional expression.
    Conditional,
    /// A literal.
    Literal,
    /// A name, alone or after a dot.
    Name,
    /// Any other expression.
    Expression,
}

impl Syntax {
    pub(super) fn new(file: &ast::File, source: &SourceFile) -> Self {
        Syntax { file: file.clone(), source: source.clone(), entries: OnceCell::new(), edits: Vec::new() }
    }

    /// The file's name and text.
    pub fn source(&self) -> &SourceFile {
        &self.source
    }

    /// The node of the whole file.
    pub fn root(&self) -> Node<'_> {
        Node { syntax: self, index: 0 }
    }

    /// Every node, parents first.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        (0..self.entries().len()).map(|index| Node { syntax: self, index })
    }

    /// Puts `text` in the place of `span`; an empty span inserts. The file is parsed again when the hook
    /// returns, and later phases and reports see the new text.
    ///
    /// Gives false, and changes nothing, if `span` is not in this file or overlaps an earlier replacement.
    pub fn replace(&mut self, span: Span, text: impl Into<String>) -> bool {
        let is_in_file =
            span.file == self.file.id && self.source.text().get(span.start as usize..span.end as usize).is_some();
        let index = self.edits.partition_point(|(other, _)| *other <= span);
        let is_free = self.edits[..index].last().is_none_or(|(before, _)| before.end <= span.start)
            && self.edits.get(index).is_none_or(|(after, _)| span.end <= after.start);
        if is_in_file && is_free {
            self.edits.insert(index, (span, text.into()));
        }
        is_in_file && is_free
    }

    pub(super) fn rewritten(&self) -> Option<String> {
        let (old, mut new, mut copied) = (self.source.text(), String::new(), 0);
        for (span, text) in &self.edits {
            new.extend([&old[copied..span.start as usize], text]);
            copied = span.end as usize;
        }
        (!self.edits.is_empty()).then(|| new + &old[copied..])
    }

    /// Where the text of `span` stands after the rewriting.
    pub(super) fn moved(&self, span: Span) -> Span {
        let moved = |offset: u32| {
            let before = self.edits.iter().filter(|(edited, _)| edited.file == span.file && edited.end <= offset);
            let growth: i64 =
                before.map(|(edited, text)| text.len() as i64 - i64::from(edited.end - edited.start)).sum();
            (i64::from(offset) + growth) as u32
        };
        Span { start: moved(span.start), end: moved(span.end), ..span }
    }

    fn entries(&self) -> &[Entry] {
        self.entries.get_or_init(|| outline(&self.file, self.source.text().len() as u32))
    }
}

impl<'a> Node<'a> {
    /// What it is.
    pub fn kind(self) -> NodeKind {
        self.entry().kind
    }

    /// Where it is.
    pub fn span(self) -> Span {
        self.entry().span
    }

    /// Its source text.
    pub fn text(self) -> &'a str {
        let Span { start, end, .. } = self.span();
        self.syntax.source.text().get(start as usize..end as usize).unwrap_or_default()
    }

    /// The name that it declares, calls or reads; of a qualified name, the last part.
    pub fn name(self) -> Option<&'a str> {
        self.entry().name.as_deref()
    }

    /// The node that it is a part of.
    pub fn parent(self) -> Option<Node<'a>> {
        self.entry().parent.map(|index| Node { index, ..self })
    }

    /// Its direct parts.
    pub fn children(self) -> impl Iterator<Item = Node<'a>> {
        let (entries, end) = (self.syntax.entries(), self.entry().end);
        let within = move |index: usize| (index < end).then_some(index);
        let indices = std::iter::successors(within(self.index + 1), move |&child| within(entries[child].end));
        indices.map(move |index| Node { index, ..self })
    }

    fn entry(self) -> &'a Entry {
        &self.syntax.entries()[self.index]
    }
}
