//! Turns a pattern's tree into a program.
//!
//! Invariant: the program tries the same paths in the same order as Java, and backtracks into the same parts.

mod guard;
mod pool;
mod start;

use super::chars::{Case, involves_surrogates};
use super::program::{Header, Op, Step};
use super::syntax::{Direction, Distance, Greed, Look, Node, Pattern, Repeat};
use super::{Budget, NoRoom};
use pool::Pool;

/// Stands for an operand that is filled in later.
const PENDING: usize = 0;

pub(super) fn compile(pattern: &Pattern, budget: Budget) -> Result<Vec<i32>, NoRoom> {
    let mut compiler = Compiler {
        code: Vec::new(),
        pool: Pool::new(budget),
        groups: pattern.groups,
        registers: 2 * (pattern.groups + 1),
        memos: 0,
    };
    compiler.node(&pattern.root, Context { in_loop: false, may_remember: !pattern.has_backreference })?;
    compiler.emit(Op::Accept)?;
    let Compiler { mut code, mut pool, groups, registers, memos } = compiler;
    let guard = guard::fill_in(&mut code, &mut pool)?;
    let names = pattern
        .names
        .iter()
        .flat_map(|(name, group)| [*group as i32, name.len() as i32].into_iter().chain(name.bytes().map(i32::from)));
    let landmark = start::landmark(&code, &mut pool)?;
    let header = Header {
        groups,
        flags: pattern.flags.0,
        registers,
        memos,
        instructions: code.len(),
        names: pool.list(names.collect())?,
        shortest: pattern.root.shortest(),
        starts: start::places(pattern),
        guard,
        guard_before: guard::before_start(&code, guard, &mut pool)?,
        landmark: landmark.map(|landmark| landmark.text),
        lead: landmark.and_then(|landmark| landmark.lead),
        leading_run: start::leading_run(&code),
    };
    let mut words = header.pack().to_vec();
    for op in code {
        let mut packed = [0; Op::WORDS];
        op.pack(&mut packed);
        words.extend(packed);
    }
    words.extend(pool.data().0);
    Ok(words)
}

struct Compiler {
    code: Vec<Op>,
    pool: Pool,
    groups: usize,
    registers: usize,
    memos: usize,
}

#[derive(Clone, Copy)]
struct Context {
    /// Whether backtracking can return to an earlier pass through this code.
    in_loop: bool,
    /// Whether what follows a position depends on nothing but that position.
    may_remember: bool,
}

impl Compiler {
    fn emit(&mut self, op: Op) -> Result<usize, NoRoom> {
        self.pool.budget.spend(Op::WORDS)?;
        self.code.push(op);
        Ok(self.code.len() - 1)
    }

    fn allocate(&mut self, registers: usize) -> usize {
        self.registers += registers;
        self.registers - registers
    }

    /// Points the forward jump of an instruction at the next one to be emitted.
    fn land(&mut self, jump: usize) {
        let here = self.code.len();
        if let Op::Split { other: target, .. }
        | Op::Jump { target }
        | Op::Loop { exit: target, .. }
        | Op::Rounds { exit: target, .. }
        | Op::Look { otherwise: Some(target), .. } = &mut self.code[jump]
        {
            *target = here;
        }
    }

    fn split(&mut self) -> Result<usize, NoRoom> {
        self.emit(Op::Split { other: PENDING, guard: PENDING, other_guard: PENDING })
    }

    fn node(&mut self, node: &Node, context: Context) -> Result<(), NoRoom> {
        let op = match *node {
            Node::Set(ref set) => match set.single() {
                Some(unit) if set.step() == Step::Unit => Op::Unit { unit },
                _ => Op::One { set: self.pool.set(set)?, step: set.step() },
            },
            Node::Literal(ref points, _) if points.is_empty() => return Ok(()),
            Node::Literal(ref points, Case::Exact) if !points.iter().copied().any(involves_surrogates) => {
                Op::Units { text: self.pool.text(points)? }
            }
            Node::Literal(ref points, case) => Op::Literal { text: self.pool.text(points)?, case },
            Node::Canonical(ref points, case) => Op::Canonical { text: self.pool.text(points)?, case },
            Node::Composed(ref set) => Op::Composed { set: self.pool.set(set)? },
            Node::Anchor(anchor) => Op::Anchor { anchor },
            Node::LineBreak => Op::LineBreak,
            Node::Grapheme => Op::Grapheme,
            // Group 0 has no span during a search, just like one that does not exist.
            Node::Backreference(group, case) => {
                Op::Backreference { group: if group > self.groups { 0 } else { group }, case }
            }
            Node::Sequence(ref parts) => return parts.iter().try_for_each(|part| self.node(part, context)),
            Node::Alternatives(ref choices) => return self.alternatives(choices, context),
            Node::Group(None, ref body) => return self.node(body, context),
            Node::Group(Some(group), ref body) => return self.capture(group, body, context),
            Node::Atomic(ref body) => return self.atomic(body, context),
            Node::Look(look, ref body) => return self.look(look, body, context),
            Node::Repeat(repeat, ref body) => return self.repeat(repeat, body, context),
        };
        self.emit(op).map(drop)
    }

    fn alternatives(&mut self, choices: &[Node], context: Context) -> Result<(), NoRoom> {
        let Some((last, earlier)) = choices.split_last() else { return Ok(()) };
        let mut jumps = Vec::new();
        for choice in earlier {
            let split = self.split()?;
            self.node(choice, context)?;
            jumps.push(self.emit(Op::Jump { target: PENDING })?);
            self.land(split);
        }
        self.node(last, context)?;
        jumps.into_iter().for_each(|jump| self.land(jump));
        Ok(())
    }

    fn capture(&mut self, group: usize, body: &Node, context: Context) -> Result<(), NoRoom> {
        let register = self.allocate(2);
        if context.in_loop {
            self.emit(Op::Keep { register })?;
        }
        self.emit(Op::Open { register })?;
        self.node(body, context)?;
        self.emit(Op::Close { register, group }).map(drop)
    }

    /// Emits code that is never backtracked into.
    fn committed(&mut self, emit: impl FnOnce(&mut Self) -> Result<(), NoRoom>) -> Result<(), NoRoom> {
        let register = self.allocate(1);
        self.emit(Op::Mark { register })?;
        emit(self)?;
        self.emit(Op::Cut { register }).map(drop)
    }

    fn atomic(&mut self, body: &Node, context: Context) -> Result<(), NoRoom> {
        self.committed(|this| this.node(body, context))?;
        self.emit(Op::Resume).map(drop)
    }

    fn look(&mut self, look: Look, body: &Node, context: Context) -> Result<(), NoRoom> {
        let register = self.allocate(1);
        let direction = if look.behind.is_some() { Direction::Behind } else { Direction::Ahead };
        let head = self.emit(Op::Look { register, direction, otherwise: look.negated.then_some(PENDING) })?;
        if let Some(Distance { min, max, step }) = look.behind {
            self.emit(Op::Behind { min, max, step })?;
        }
        self.node(body, Context { may_remember: context.may_remember && look.behind.is_none(), ..context })?;
        self.emit(Op::EndLook { head })?;
        self.land(head);
        Ok(())
    }

    fn repeat(&mut self, repeat: Repeat, body: &Node, context: Context) -> Result<(), NoRoom> {
        let Repeat { min, max, greed } = repeat;
        let is_group = matches!(body, Node::Group(..));
        let inner = Context { may_remember: context.may_remember && !is_group, ..context };
        match body {
            Node::Set(set) => {
                let (set, step) = (self.pool.set(set)?, set.step());
                self.emit(Op::Run { set, step, min, max, greed, guard: PENDING }).map(drop)
            }
            _ if repeat.is_optional() && greed == Greed::Possessive => {
                self.committed(|this| this.optional(greed, |this| this.atomic(body, inner)))
            }
            _ if repeat.is_optional() && is_group => self.optional(greed, |this| this.node(body, inner)),
            _ if repeat.is_optional() => self.optional(greed, |this| this.atomic(body, inner)),
            Node::Group(group, content) if greed != Greed::Possessive && body.is_straight() => {
                self.atomic_rounds(repeat, *group, content, inner)
            }
            Node::Group(..) if greed != Greed::Possessive => self.full_loop(repeat, body, context),
            _ => self.atomic_rounds(repeat, None, body, inner),
        }
    }

    fn optional(&mut self, greed: Greed, emit: impl FnOnce(&mut Self) -> Result<(), NoRoom>) -> Result<(), NoRoom> {
        let mut skip = self.split()?;
        if greed == Greed::Lazy {
            let split = std::mem::replace(&mut skip, self.emit(Op::Jump { target: PENDING })?);
            self.land(split);
        }
        emit(self)?;
        self.land(skip);
        Ok(())
    }

    fn atomic_rounds(
        &mut self,
        repeat: Repeat,
        group: Option<usize>,
        body: &Node,
        context: Context,
    ) -> Result<(), NoRoom> {
        let Repeat { min, max, greed } = repeat;
        let register = self.allocate(3);
        if let Some(group) = group {
            self.emit(Op::Keep { register: 2 * group })?;
        }
        self.emit(Op::EnterRounds { register })?;
        let head = self.emit(Op::Rounds { register, min, max, greed, exit: PENDING, group })?;
        self.node(body, context)?;
        self.emit(Op::EndRound { head })?;
        self.land(head);
        Ok(())
    }

    fn full_loop(&mut self, repeat: Repeat, body: &Node, context: Context) -> Result<(), NoRoom> {
        let Repeat { min, max, greed } = repeat;
        let register = self.allocate(2);
        let memo = (context.may_remember && repeat.is_open_and_greedy()).then_some(self.memos);
        self.memos += usize::from(memo.is_some());
        self.emit(Op::EnterLoop { register })?;
        let head = self.emit(Op::Loop { register, min, max, greed, exit: PENDING, memo })?;
        self.node(body, Context { in_loop: true, may_remember: false })?;
        self.emit(Op::Again { register, head })?;
        self.land(head);
        Ok(())
    }
}
