//! Parses a class in brackets.
//!
//! Invariant: `^` negates the whole class, and `&&` intersects all that came before it with its right side.

use super::Parser;
use crate::natives::regex::chars::{Case, CharSet};
use crate::natives::regex::program::Step;
use crate::natives::regex::syntax::{Flags, Parsed};

const VERTICAL_TAB: u32 = 0x0B;

enum Member {
    Latin1(CharSet),
    Other(CharSet),
}

/// The members read so far. Two oddities of Java show after a stray `&`: an `&&` with no right side repeats the
/// last member, and a single Latin-1 character brings back the earlier ones that an intersection had removed.
#[derive(Default)]
struct Members {
    /// Not yet merged, which would take quadratic time.
    parts: Vec<CharSet>,
    latin1: Option<CharSet>,
    has_new_latin1: bool,
    last: Option<CharSet>,
}

impl Members {
    fn is_empty(&self) -> bool {
        self.parts.is_empty() && !self.has_new_latin1
    }

    fn add(&mut self, member: Member) {
        match member {
            Member::Latin1(set) => {
                self.latin1 = Some(self.latin1.as_ref().map_or_else(|| set.clone(), |earlier| earlier.union(&set)));
                self.has_new_latin1 = true;
                self.last = None;
            }
            Member::Other(set) => {
                self.parts.push(set.clone());
                self.last = Some(set);
            }
        }
    }

    fn take_all(&mut self) -> CharSet {
        if std::mem::take(&mut self.has_new_latin1) {
            self.parts.extend(self.latin1.clone());
        }
        let parts = std::mem::take(&mut self.parts);
        let all = CharSet::new(parts.iter().flat_map(CharSet::ranges).copied());
        if parts.iter().any(|part| part.step() == Step::CodePoint) { all.by_code_point() } else { all }
    }

    fn intersect(&mut self, right: Option<CharSet>) {
        let left = if self.is_empty() { None } else { Some(self.take_all()) };
        self.last = right.or(self.last.take()).or_else(|| left.clone());
        self.parts.extend(
            self.last.as_ref().map(|right| left.map_or_else(|| right.clone(), |left| left.intersection(right))),
        );
    }
}

impl Parser {
    /// Reads from `[` to `]`.
    pub(super) fn class(&mut self) -> Parsed<CharSet> {
        self.reader.at += 1;
        let negated = self.reader.raw(0) == Some('^');
        self.reader.at += usize::from(negated);
        let set = self.nested(Self::members)?;
        self.reader.at += 1;
        Ok(if negated { set.complement() } else { set })
    }

    /// Stops at the closing bracket. One that comes first is a member.
    fn members(&mut self) -> Parsed<CharSet> {
        let mut members = Members::default();
        loop {
            let member = match self.reader.peek() {
                None => return self.reader.error("Unclosed character class"),
                Some(']') if !members.is_empty() => return Ok(members.take_all()),
                Some('[') => Member::Other(self.class()?),
                Some('&') if self.eat_intersection() => {
                    let right = self.right_side()?;
                    if right.is_none() && members.is_empty() {
                        return self.reader.error("Bad class syntax");
                    }
                    members.intersect(right);
                    continue;
                }
                Some(_) => self.member()?,
            };
            if let Member::Other(set) = &member {
                self.budget.spend(super::NODE_WORDS + 2 * set.ranges().len())?;
            }
            members.add(member);
        }
    }

    /// Under `COMMENTS`, Java loses a lone `&` that white space follows.
    fn eat_intersection(&mut self) -> bool {
        self.reader.at += 1;
        let found = self.reader.eat('&');
        self.reader.at -= usize::from(!found);
        found
    }

    fn right_side(&mut self) -> Parsed<Option<CharSet>> {
        let mut members = Members::default();
        loop {
            let set = match self.reader.peek() {
                Some(']' | '&') => return Ok((!members.is_empty()).then(|| members.take_all())),
                Some('[') => self.class()?,
                _ => self.nested(Self::members)?,
            };
            self.budget.spend(super::NODE_WORDS + 2 * set.ranges().len())?;
            members.add(Member::Other(set));
        }
    }

    fn member(&mut self) -> Parsed<Member> {
        let first = if self.reader.eat('\\') {
            if let Some(set) = self.property()? {
                return Ok(Member::Other(set));
            }
            let starts_range = (self.reader.raw(0), self.reader.raw(1)) == (Some('v'), Some('-'));
            match self.shorthand() {
                Some(_) if starts_range => VERTICAL_TAB,
                Some(set) => return Ok(Member::Other(set)),
                None => self.reader.escaped()?,
            }
        } else {
            self.reader.next_point()
        };
        if self.reader.peek() != Some('-') || matches!(self.reader.raw(1), Some('[' | ']')) {
            return Ok(single(first, self.reader.flags));
        }
        self.reader.at += 1;
        match self.range_end()? {
            Some(last) if first <= last => Ok(Member::Other(self.reader.flags.case().range(first, last))),
            _ => self.reader.error("Illegal character range"),
        }
    }

    /// Gives `None` for a class such as `\d`.
    fn range_end(&mut self) -> Parsed<Option<u32>> {
        if !self.reader.eat('\\') {
            let last = self.reader.next_point();
            self.reader.peek();
            return Ok(Some(last));
        }
        let is_tab = self.reader.raw(0) == Some('v');
        Ok(if self.shorthand().is_some() { is_tab.then_some(VERTICAL_TAB) } else { Some(self.reader.escaped()?) })
    }
}

fn single(point: u32, flags: Flags) -> Member {
    let set = flags.case().variants(point);
    if set.ranges().iter().all(|&(_, last)| last <= 0xFF) {
        Member::Latin1(set)
    } else if flags.case() == Case::Unicode && set.single().is_none() {
        Member::Other(set.by_code_point())
    } else {
        Member::Other(set)
    }
}
