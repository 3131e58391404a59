//! Pairs brackets as tokens arrive, so that look-ahead and recovery cross any group in one step.
//!
//! Invariant: pairs nest properly, also in broken text, where some brackets stay unpaired.

use super::{Kind, Token};

#[derive(Default)]
pub struct Brackets {
    /// The index and kind of each open bracket.
    open: Vec<(usize, Kind)>,
    /// Each `<` that only parts of types have followed, with the number of brackets open around it.
    angles: Vec<(usize, usize)>,
    pub has_extra_brace: bool,
}

impl Brackets {
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    pub fn lacks_brace(&self) -> bool {
        self.open.iter().any(|&(_, kind)| kind == Kind::LBrace)
    }

    /// Takes account of the last of `tokens`.
    #[inline]
    pub fn pair_last(&mut self, tokens: &mut [Token], source: &str) {
        use Kind::*;
        let index = tokens.len() - 1;
        match tokens[index].kind {
            Dot | Comma | Question | Extends | Super | Amp | Bar | At | Null | Void => {}
            kind @ (LParen | LBracket) => self.open.push((index, kind)),
            LBrace => {
                self.forget_angles(self.depth());
                self.open.push((index, LBrace));
            }
            RParen => self.close(tokens, LParen),
            RBracket => self.close(tokens, LBracket),
            RBrace => self.close(tokens, LBrace),
            Lt => self.angles.push((index, self.depth())),
            Gt => {
                let depth = self.depth();
                if let Some((opener, _)) = self.angles.pop_if(|angle| angle.1 == depth) {
                    tokens[opener].closer = index as u32;
                }
            }
            Semi => self.end_statement(tokens, source),
            kind if kind.is_name() || kind.primitive().is_some() => {}
            _ => self.forget_angles(self.depth()),
        }
    }

    /// Only a brace closes across an open brace.
    fn close(&mut self, tokens: &mut [Token], opener: Kind) {
        if let Some(depth) = self.open.iter().rposition(|&(_, kind)| kind == opener || kind == Kind::LBrace)
            && self.open[depth].1 == opener
        {
            tokens[self.open[depth].0].closer = tokens.len() as u32 - 1;
            self.open.truncate(depth);
            self.forget_angles(depth + 1);
        } else {
            self.has_extra_brace |= opener == Kind::LBrace;
        }
    }

    /// A semicolon at the end of a line shows that the parentheses around it were left open.
    fn end_statement(&mut self, tokens: &[Token], source: &str) {
        while let Some(&(index, Kind::LParen | Kind::LBracket)) = self.open.last() {
            let is_header = index > 0 && matches!(tokens[index - 1].kind, Kind::For | Kind::Try);
            let rest = source[tokens[tokens.len() - 1].end as usize..].trim_start_matches([' ', '\t']);
            if is_header || !(rest.starts_with(['\n', '\r']) || rest.starts_with("//")) {
                break;
            }
            self.open.pop();
        }
        self.forget_angles(self.depth());
    }

    fn forget_angles(&mut self, from_depth: usize) {
        while self.angles.pop_if(|angle| angle.1 >= from_depth).is_some() {}
    }
}
