//! Parses what follows a backslash, where that is more than one character.
//!
//! Invariant: a back-reference takes as many digits as name a group that has been opened, and at least one.

use super::{Atom, Parser};
use crate::natives::regex::chars::{CharSet, properties};
use crate::natives::regex::syntax::{Anchor, Flags, Node, Parsed};

impl Parser {
    /// Reads from the backslash, outside a class.
    pub(super) fn escape(&mut self) -> Parsed<Atom> {
        self.reader.at += 1;
        if let Some(set) = self.property()? {
            return self.class_node(set).map(Atom::Node);
        }
        if let Some(set) = self.shorthand() {
            return self.adopt(set).map(Node::Set).map(Atom::Node);
        }
        let unicode = self.reader.flags.has(Flags::UNICODE_CLASSES);
        Ok(Atom::Node(match self.reader.next_raw() {
            'A' => Node::Anchor(Anchor::TextStart),
            'z' => Node::Anchor(Anchor::TextEnd),
            'Z' => Node::Anchor(self.last_line_end()),
            'G' => Node::Anchor(Anchor::PreviousEnd),
            'b' if self.reader.peek() == Some('{') && self.reader.raw(1) == Some('g') => self.grapheme_edge()?,
            'b' => Node::Anchor(if unicode { Anchor::UnicodeWordEdge } else { Anchor::WordEdge }),
            'B' => Node::Anchor(if unicode { Anchor::NoUnicodeWordEdge } else { Anchor::NoWordEdge }),
            'R' => Node::LineBreak,
            'X' => Node::Grapheme,
            'k' => self.named_reference()?,
            first @ '1'..='9' => self.numbered_reference(first as usize - '0' as usize),
            _ => {
                self.reader.at -= 1;
                return self.reader.escaped().map(Atom::Char);
            }
        }))
    }

    fn grapheme_edge(&mut self) -> Parsed<Node> {
        self.reader.at += 2;
        if self.reader.next() != '}' {
            return self.reader.error("Illegal/unsupported escape sequence");
        }
        Ok(Node::Anchor(Anchor::GraphemeEdge))
    }

    fn named_reference(&mut self) -> Parsed<Node> {
        if self.reader.next() != '<' {
            return self.reader.error(r"\k is not followed by '<' for named capturing group");
        }
        let name = self.group_name()?;
        match self.names.get(&name) {
            Some(&group) => Ok(self.reference(group)),
            None => self.reader.error(format!("named capturing group <{name}> does not exist")),
        }
    }

    fn numbered_reference(&mut self, mut group: usize) -> Node {
        while let Some(digit) = self.reader.peek().and_then(|c| c.to_digit(10))
            && let longer = 10 * group + digit as usize
            && longer <= self.groups
        {
            group = longer;
            self.reader.at += 1;
        }
        self.reference(group)
    }

    fn reference(&mut self, group: usize) -> Node {
        self.has_backreference = true;
        Node::Backreference(group, self.reader.flags.case())
    }

    /// Reads the letter of a class such as `\d`, if one is next.
    pub(super) fn shorthand(&mut self) -> Option<CharSet> {
        let letter = self.reader.raw(0)?;
        let set = properties::shorthand(letter.to_ascii_lowercase(), self.reader.flags)?;
        self.reader.at += 1;
        Some(if letter.is_ascii_uppercase() { set.complement() } else { set })
    }

    /// Reads `p` or `P` and a name, if they are next.
    pub(super) fn property(&mut self) -> Parsed<Option<CharSet>> {
        let Some(letter @ ('p' | 'P')) = self.reader.raw(0) else { return Ok(None) };
        self.reader.at += 1;
        let start = self.reader.at;
        let name = if self.reader.eat('{') {
            self.reader.peek();
            let Some(name) = self.reader.braced_name() else {
                self.reader.at += usize::from(!self.reader.is_past_end());
                return self.reader.error("Unclosed character family");
            };
            name
        } else {
            self.reader.next().to_string()
        };
        let set = self.property_named(&name, start)?;
        Ok(Some(if letter == 'P' { set.complement() } else { set }))
    }

    fn property_named(&self, name: &str, start: usize) -> Parsed<CharSet> {
        let flags = self.reader.flags;
        let (set, complaint) = match name.split_once('=') {
            _ if name.is_empty() => (None, "Empty character family".to_owned()),
            Some((key, value)) => {
                let key = key.to_lowercase();
                let complaint = format!("Unknown Unicode property {{name=<{key}>, value=<{value}>}}");
                (properties::keyed(&key, value, flags), complaint)
            }
            None => (properties::named(name, flags), format!("Unknown character property name {{{name}}}")),
        };
        set.map_or_else(|| self.reader.error_quoting(start, &complaint), Ok)
    }
}
