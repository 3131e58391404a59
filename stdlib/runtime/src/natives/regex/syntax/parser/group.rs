//! Parses what stands in parentheses.
//!
//! Invariant: flags set inside a group end with it.

use super::Parser;
use crate::natives::regex::program::Step;
use crate::natives::regex::syntax::{Distance, Flags, Look, Node, Parsed};

impl Parser {
    /// Reads from `(`. Gives `None` for `(?flags)`, which holds to the end of the enclosing group.
    pub(super) fn group(&mut self) -> Parsed<Option<Node>> {
        let outer_flags = self.reader.flags;
        self.reader.at += 1;
        let node = if self.reader.eat('?') { self.special_group()? } else { Some(self.capture(None)?) };
        if node.is_some() {
            if self.reader.next() != ')' {
                return self.reader.error("Unclosed group");
            }
            self.reader.flags = outer_flags;
        }
        Ok(node)
    }

    fn body(&mut self) -> Parsed<Box<Node>> {
        self.alternatives().map(Box::new)
    }

    fn capture(&mut self, name: Option<String>) -> Parsed<Node> {
        self.groups += 1;
        let number = self.groups;
        self.names.extend(name.map(|name| (name, number)));
        Ok(Node::Group(Some(number), self.body()?))
    }

    fn special_group(&mut self) -> Parsed<Option<Node>> {
        Ok(Some(match self.reader.next_raw() {
            ':' => Node::Group(None, self.body()?),
            '>' => Node::Atomic(self.body()?),
            kind @ ('=' | '!') => Node::Look(Look { behind: None, negated: kind == '!' }, self.body()?),
            '<' if matches!(self.reader.peek(), Some('=' | '!')) => self.look_behind()?,
            '<' => {
                let name = self.group_name()?;
                if self.names.contains_key(&name) {
                    return self.reader.error(format!("Named capturing group <{name}> is already defined"));
                }
                self.capture(Some(name))?
            }
            '$' | '@' => return self.reader.error("Unknown group type"),
            _ => {
                self.reader.at -= 1;
                self.inline_flags();
                match self.reader.next() {
                    ')' => return Ok(None),
                    ':' => Node::Group(None, self.body()?),
                    _ => return self.reader.error("Unknown inline modifier"),
                }
            }
        }))
    }

    fn look_behind(&mut self) -> Parsed<Node> {
        let negated = self.reader.next() == '!';
        let step = if self.reader.rest_has_surrogates() { Step::CodePoint } else { Step::Unit };
        let body = self.body()?;
        let Some(max) = body.longest() else {
            return self.reader.error("Look-behind group does not have an obvious maximum length");
        };
        Ok(Node::Look(Look { behind: Some(Distance { min: body.shortest(), max, step }), negated }, body))
    }

    /// Reads a name and its `>`.
    pub(super) fn group_name(&mut self) -> Parsed<String> {
        let mut c = self.reader.next();
        if !c.is_ascii_alphabetic() {
            return self.reader.error("capturing group name does not start with a Latin letter");
        }
        let mut name = String::new();
        while c.is_ascii_alphanumeric() {
            name.push(c);
            c = self.reader.next();
        }
        if c == '>' { Ok(name) } else { self.reader.error("named capturing group is missing trailing '>'") }
    }

    fn inline_flags(&mut self) {
        while let Some(bits) = self.inline_flag() {
            self.reader.flags.0 |= bits;
        }
        if self.reader.eat('-') {
            while let Some(bits) = self.inline_flag() {
                self.reader.flags.0 &= !bits;
            }
        }
    }

    fn inline_flag(&mut self) -> Option<i32> {
        let bits = match self.reader.peek()? {
            'c' => Flags::CANON_EQ,
            'd' => Flags::UNIX_LINES,
            'i' => Flags::CASE_INSENSITIVE,
            'm' => Flags::MULTILINE,
            's' => Flags::DOTALL,
            'u' => Flags::UNICODE_CASE,
            'x' => Flags::COMMENTS,
            'U' => Flags::UNICODE_CLASSES | Flags::UNICODE_CASE,
            _ => return None,
        };
        self.reader.at += 1;
        Some(bits)
    }
}
