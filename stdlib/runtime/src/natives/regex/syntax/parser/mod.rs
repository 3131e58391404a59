//! Parses alternatives, sequences and quantifiers.
//!
//! Invariant: the tree is paid for from the budget as it grows, and its depth is limited.

mod class;
mod escape;
mod group;

use std::collections::BTreeMap;

use super::reader::Reader;
use super::{Anchor, Flags, Greed, Node, Parsed, Pattern, Repeat, UNBOUNDED};
use crate::natives::JavaStr;
use crate::natives::regex::Budget;
use crate::natives::regex::chars::{Case, CharSet, LINE_TERMINATORS, clusters};
use crate::natives::regex::program::Step;

/// Java stops when its stack ends, at about this depth.
const MAX_DEPTH: usize = 2_500;
const NODE_WORDS: usize = size_of::<Node>() / size_of::<i32>();

pub(in crate::natives::regex) fn parse(source: JavaStr, flags: Flags, mut budget: Budget) -> Parsed<Pattern> {
    budget.spend(source.len())?;
    let reader = Reader::new(source.units(), flags);
    let mut parser = Parser {
        step: if reader.rest_has_surrogates() { Step::CodePoint } else { Step::Unit },
        reader,
        budget,
        depth: 0,
        groups: 0,
        names: BTreeMap::new(),
        has_backreference: false,
        canonical_literals: flags.has(Flags::CANON_EQ),
    };
    let root = if flags.has(Flags::LITERAL) { literal(parser.reader.rest(), flags.case()) } else { parser.whole()? };
    let Parser { reader, groups, names, step, has_backreference, .. } = parser;
    Ok(Pattern { root, groups, names: names.into_iter().collect(), flags: reader.flags, step, has_backreference })
}

struct Parser {
    reader: Reader,
    budget: Budget,
    depth: usize,
    groups: usize,
    names: BTreeMap<String, usize>,
    step: Step,
    has_backreference: bool,
    /// The inline flag `c` reaches only classes.
    canonical_literals: bool,
}

/// What a quantifier can follow. Adjacent characters are joined later.
enum Atom {
    Char(u32),
    Node(Node),
}

fn literal(points: &[u32], case: Case) -> Node {
    Node::Literal(points.iter().map(|&point| case.fold(point)).collect(), case)
}

impl Parser {
    fn whole(&mut self) -> Parsed<Node> {
        let root = self.alternatives()?;
        match self.reader.peek() {
            Some(_) => self.reader.error("Unmatched closing ')'"),
            None if self.reader.is_past_end() => self.reader.error("Unexpected internal error"),
            None => Ok(root),
        }
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_DEPTH {
            return self.reader.error("Stack overflow during pattern compilation");
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    fn alternatives(&mut self) -> Parsed<Node> {
        let mut choices = vec![self.sequence()?];
        while self.reader.eat('|') {
            self.budget.spend(NODE_WORDS)?;
            choices.push(self.sequence()?);
        }
        Ok(if choices.len() == 1 { choices.remove(0) } else { Node::Alternatives(choices) })
    }

    fn sequence(&mut self) -> Parsed<Node> {
        let (mut parts, mut chars) = (Vec::new(), Vec::new());
        while let Some(c) = self.reader.peek().filter(|c| !matches!(c, '|' | ')')) {
            let case = self.reader.flags.case();
            let atom = self.atom(c)?;
            let repeat = if atom.is_some() { self.quantifier()? } else { None };
            if let (Some(Atom::Char(point)), None) = (&atom, repeat) {
                chars.push(*point);
                continue;
            }
            parts.extend(self.joined(&std::mem::take(&mut chars), case)?);
            let node = match atom {
                Some(Atom::Char(point)) => self.joined(&[point], case)?,
                Some(Atom::Node(node)) => Some(node),
                None => None,
            };
            self.budget.spend(2 * NODE_WORDS)?;
            parts.extend(node.map(|node| match repeat {
                Some(repeat) => Node::Repeat(repeat, Box::new(node)),
                None => node,
            }));
        }
        parts.extend(self.joined(&chars, self.reader.flags.case())?);
        Ok(if parts.len() == 1 { parts.remove(0) } else { Node::Sequence(parts) })
    }

    fn joined(&mut self, chars: &[u32], case: Case) -> Parsed<Option<Node>> {
        Ok(match *chars {
            [] => None,
            [point] => {
                let set = case.variants(point);
                let set = if case == Case::Unicode && set.single().is_none() { set.by_code_point() } else { set };
                Some(Node::Set(self.adopt(set)?))
            }
            _ => Some(literal(chars, case)),
        })
    }

    /// Takes a set into the tree.
    fn adopt(&mut self, set: CharSet) -> Parsed<CharSet> {
        self.budget.spend(2 * set.ranges().len())?;
        if set.step() == Step::CodePoint {
            self.step = Step::CodePoint;
        }
        Ok(set)
    }

    /// A class in brackets, or a named one.
    fn class_node(&mut self, set: CharSet) -> Parsed<Node> {
        if self.reader.flags.has(Flags::CANON_EQ) {
            self.budget.spend(2 * set.ranges().len())?;
            return Ok(Node::Composed(set));
        }
        self.adopt(set).map(Node::Set)
    }

    /// Gives `None` for inline flags.
    fn atom(&mut self, first: char) -> Parsed<Option<Atom>> {
        let flags = self.reader.flags;
        let (unix, multiline) = (flags.has(Flags::UNIX_LINES), flags.has(Flags::MULTILINE));
        let node = match first {
            '(' => return Ok(self.nested(Self::group)?.map(Atom::Node)),
            '\\' => return self.escape().map(Some),
            '[' => return self.class().and_then(|set| self.class_node(set)).map(|node| Some(Atom::Node(node))),
            // A count with nothing before it repeats the empty text.
            '{' => return Ok(Some(Atom::Node(Node::Literal(Vec::new(), Case::Exact)))),
            '*' | '+' | '?' => {
                self.reader.advance();
                return self.reader.error(format!("Dangling meta character '{first}'"));
            }
            '^' if !multiline => Node::Anchor(Anchor::TextStart),
            '^' => Node::Anchor(if unix { Anchor::UnixLineStart } else { Anchor::LineStart }),
            '$' if !multiline => Node::Anchor(self.last_line_end()),
            '$' => Node::Anchor(if unix { Anchor::UnixLineEnd } else { Anchor::LineEnd }),
            '.' => {
                let excluded = if flags.has(Flags::DOTALL) {
                    0
                } else if unix {
                    1
                } else {
                    LINE_TERMINATORS.len()
                };
                Node::Set(CharSet::of(LINE_TERMINATORS.into_iter().take(excluded)).complement())
            }
            _ => return Ok(Some(self.cluster().map_or_else(|| Atom::Char(self.reader.next_point()), Atom::Node))),
        };
        self.reader.at += 1;
        Ok(Some(Atom::Node(node)))
    }

    fn last_line_end(&self) -> Anchor {
        if self.reader.flags.has(Flags::UNIX_LINES) { Anchor::UnixLastLineEnd } else { Anchor::LastLineEnd }
    }

    /// Under `CANON_EQ`, reads a character and its marks if they have other spellings.
    fn cluster(&mut self) -> Option<Node> {
        let rest = self.canonical_literals.then(|| self.reader.rest())?;
        let written = &rest[..clusters::first_length(rest.iter().copied())];
        let decomposed = clusters::decomposed(written);
        if !clusters::has_other_spellings(written, &decomposed) {
            return None;
        }
        self.reader.at += written.len();
        let case = self.reader.flags.case();
        let folded = decomposed.into_iter().map(|point| case.fold(point)).collect();
        Some(Node::Group(None, Box::new(Node::Canonical(folded, case))))
    }

    fn quantifier(&mut self) -> Parsed<Option<Repeat>> {
        let (min, max) = match self.reader.peek() {
            Some('?') => (0, 1),
            Some('*') => (0, UNBOUNDED),
            Some('+') => (1, UNBOUNDED),
            Some('{') => self.counts()?,
            _ => return Ok(None),
        };
        self.reader.at += 1;
        let greed = if self.reader.eat('?') {
            Greed::Lazy
        } else if self.reader.eat('+') {
            Greed::Possessive
        } else {
            Greed::Greedy
        };
        Ok(Some(Repeat { min, max, greed }))
    }

    /// Reads from `{`, and stops at `}`.
    fn counts(&mut self) -> Parsed<(usize, usize)> {
        self.reader.at += 1;
        if !self.reader.raw(0).is_some_and(|c| c.is_ascii_digit()) {
            self.reader.at += 1;
            return self.reader.error("Illegal repetition");
        }
        let min = self.number()?;
        let max = if !self.reader.eat(',') {
            min
        } else if self.reader.peek() == Some('}') {
            UNBOUNDED
        } else {
            self.number()?
        };
        if self.reader.next() != '}' {
            return self.reader.error("Unclosed counted closure");
        }
        if max < min {
            return self.reader.error("Illegal repetition range");
        }
        self.reader.at -= 1;
        Ok((min, max))
    }

    fn number(&mut self) -> Parsed<usize> {
        let mut value = 0;
        while let Some(digit) = self.reader.eat_digit(10) {
            value = 10 * value + digit as usize;
            if value > UNBOUNDED {
                return self.reader.error("Illegal repetition range");
            }
        }
        Ok(value)
    }
}
