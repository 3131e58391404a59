//! Finds few pins that mend all that can be mended, by checking edited copies of the program.
//!
//! In each member that has a fault, every site is pinned first. Pins are then taken out, the least
//! welcome first, while no fault comes back. Members cannot affect each other, so one check tries a
//! change in each of them.

use super::Baseline;
use super::meaning::{Decision, Meaning, Topic};
use super::pins::{Finder, Kind, Site};
use jl5::{Checked, Code, Compiler, FileId, Span, System};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

pub struct Migration {
    /// The new text of each input.
    pub texts: Vec<String>,
    pub pinned: usize,
    pub unmended: Vec<(Span, String)>,
}

/// For each pinned site, which of its spellings is used.
type Plan = BTreeMap<usize, usize>;

/// Faults by their place in the original text, each with its description.
type Faults = BTreeMap<(Span, Fault), String>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fault {
    Error(Code),
    Changed(Topic),
}

/// The index of a member; all that lies outside members shares one.
type Member = Option<usize>;

struct Search<'a> {
    original: &'a Checked,
    from: Baseline,
    sites: &'a [Site],
    members: &'a [Span],
    decisions: BTreeMap<(Span, Topic), &'a Decision>,
}

pub(super) fn migrate(original: &Checked, from: Baseline) -> Migration {
    let (finder, meaning): (&Finder, &Meaning) = original.plugin().zip(original.plugin()).expect("both plugins ran");
    let decisions = meaning.decisions.iter().map(|decision| ((decision.span, decision.topic), decision)).collect();
    let mut search = Search { original, from, sites: &finder.sites, members: &[], decisions };
    let original_faults = search.faults(&Plan::new(), System::Union);
    let (mut plan, mut faults) = (Plan::new(), original_faults.clone());
    // Statements are nearly always independent too, and there are more of them to try at once.
    for members in [&finder.statements, &finder.members] {
        if !faults.is_empty() {
            search.members = members;
            plan = search.pin_all_near(&original_faults);
            search.thin_out(&mut plan, &original_faults);
            // A site whose meaning still changes is left alone, even if its pin made an error go away.
            let changed = search.all_faults(&plan).into_keys().filter(|(_, fault)| matches!(fault, Fault::Changed(_)));
            for (span, _) in changed {
                plan.retain(|&index, _| {
                    !(finder.sites[index].span.contains(span) && finder.sites[index].span.end == span.end)
                });
            }
            faults = search.all_faults(&plan);
        }
    }
    let unmended = faults.into_iter().map(|((span, _), reason)| (span, reason)).collect();
    Migration { texts: search.apply(&plan).texts, pinned: plan.len(), unmended }
}

impl Search<'_> {
    /// Gives each site in a faulty member its first spelling that leaves the program the same under its own system.
    fn pin_all_near(&self, faults: &Faults) -> Plan {
        let faulty: BTreeSet<Member> = faults.keys().map(|&(span, _)| self.member(span)).collect();
        let is_near = |&index: &usize| faulty.contains(&self.member(self.sites[index].span));
        let mut plan = Plan::new();
        for kind in [Kind::TypeArguments, Kind::Value, Kind::Argument] {
            let is_wanted = |&index: &usize| self.sites[index].kind == kind && !self.sites[index].spellings.is_empty();
            let mut fresh: Vec<usize> = (0..self.sites.len()).filter(is_wanted).filter(is_near).collect();
            plan.extend(fresh.iter().map(|&index| (index, 0)));
            while !fresh.is_empty() {
                let faults = self.faults(&plan, self.from.system());
                let mut suspects: Vec<usize> =
                    faults.keys().filter_map(|&(span, _)| self.suspect(span, &fresh)).collect();
                suspects.sort();
                suspects.dedup();
                if suspects.is_empty() {
                    plan.retain(|index, _| faults.is_empty() || !fresh.contains(index));
                    break;
                }
                for index in suspects {
                    let next = plan
                        .remove(&index)
                        .map(|used| used + 1)
                        .filter(|&next| next < self.sites[index].spellings.len());
                    plan.extend(next.map(|next| (index, next)));
                }
                fresh.retain(|index| plan.contains_key(index));
            }
        }
        plan
    }

    /// The pin most likely to have caused a fault at `span`: the one inserted there, else the nearest.
    fn suspect(&self, span: Span, pinned: &[usize]) -> Option<usize> {
        let distance = |&index: &usize| {
            let Site { span: site, spellings, .. } = &self.sites[index];
            let is_apart = !site.contains(span) && !span.contains(*site);
            let is_inserted_there = span.start == span.end && spellings[0].offset == span.start;
            (
                !is_inserted_there,
                is_apart,
                site.start > span.end,
                site.end.abs_diff(span.end),
                site.start.abs_diff(span.start),
            )
        };
        pinned
            .iter()
            .copied()
            .filter(|&index| self.member(self.sites[index].span) == self.member(span))
            .min_by_key(distance)
    }

    /// Takes out as many pins as it can. A batch that cannot go as a whole is tried in halves.
    fn thin_out(&self, plan: &mut Plan, original: &Faults) {
        let mut allowed = self.all_faults(plan);
        // A pin that only trades a fault for another at the same place mends nothing.
        let remains = |span: Span| allowed.keys().any(|(other, _)| other.contains(span) || span.contains(*other));
        let traded: Faults = original.clone().into_iter().filter(|((span, _), _)| remains(*span)).collect();
        allowed.extend(traded);
        let mut order: Vec<usize> = plan.keys().copied().collect();
        order.sort_by_key(|&index| (self.sites[index].kind, self.sites[index].span));
        let mut pending: BTreeMap<Member, Vec<Vec<usize>>> = BTreeMap::new();
        for index in order {
            pending.entry(self.member(self.sites[index].span)).or_insert_with(|| vec![Vec::new()])[0].push(index);
        }
        loop {
            let batches: Vec<_> =
                pending.iter_mut().filter_map(|(&member, stack)| Some((member, stack.pop()?))).collect();
            if batches.is_empty() {
                return;
            }
            let mut trial = plan.clone();
            for index in batches.iter().flat_map(|(_, batch)| batch) {
                trial.remove(index);
            }
            let faults = self.all_faults(&trial);
            for (member, batch) in batches {
                if faults.keys().all(|key| allowed.contains_key(key) || self.member(key.0) != member) {
                    plan.retain(|index, _| !batch.contains(index));
                } else if batch.len() > 1 {
                    let (first, second) = batch.split_at(batch.len() / 2);
                    pending.entry(member).or_default().extend([second.to_vec(), first.to_vec()]);
                }
            }
        }
    }

    /// A migrated program has to mean the same under both systems, or a second run would change it again.
    fn all_faults(&self, plan: &Plan) -> Faults {
        let mut faults = self.faults(plan, self.from.system());
        faults.extend(self.faults(plan, System::Union));
        faults
    }

    fn faults(&self, plan: &Plan, system: System) -> Faults {
        let edited = self.apply(plan);
        let names = self.original.inputs().iter().map(|input| self.original.sources().file(input.file).name());
        let compiler =
            names.zip(&edited.texts).fold(Compiler::new(), |compiler, (name, text)| compiler.source(name, text));
        let checked = compiler
            .class_path(self.original.class_path().clone())
            .system(system)
            .without_fixes()
            .plugin(Meaning::default())
            .check();
        let mut faults = Faults::new();
        for error in checked.diagnostics().iter().filter(|diagnostic| diagnostic.is_error()) {
            let key = (edited.original_span(error.primary.span), Fault::Error(error.code));
            faults.insert(key, format!("it would be refused: {}", error.message));
        }
        for decision in checked.plugin::<Meaning>().iter().flat_map(|meaning| &meaning.decisions) {
            let span = edited.original_span(decision.span);
            if let Some(old) = self.decisions.get(&(span, decision.topic)).filter(|old| !old.agrees_with(decision)) {
                let reason = format!("it {} in {}, but now {}", old.outcome, self.from.language(), decision.outcome);
                faults.insert((span, Fault::Changed(decision.topic)), reason);
            }
        }
        faults
    }

    fn member(&self, span: Span) -> Member {
        let after = self.members.partition_point(|member| (member.file, member.start) <= (span.file, span.start));
        after.checked_sub(1).filter(|&index| self.members[index].contains(span))
    }

    fn apply(&self, plan: &Plan) -> Edited {
        let mut insertions = Vec::new();
        for (&index, &spelling) in plan {
            let Site { span, kind, spellings } = &self.sites[index];
            let (pin, length) = (&spellings[spelling], span.end - span.start);
            // At one offset, parentheses close first; then outer sites open before inner ones.
            insertions.push(((span.file, pin.offset), Some((Reverse(length), *kind)), &pin.text));
            insertions.push(((span.file, span.end), None, &pin.closing));
        }
        insertions.sort();
        let mut edited = Edited::default();
        for input in self.original.inputs() {
            let (old, mut new, mut copied) = (self.original.sources().file(input.file).text(), String::new(), 0);
            for &((file, offset), _, text) in insertions.iter().filter(|((file, _), ..)| *file == input.file) {
                new.push_str(&old[copied..offset as usize]);
                edited.insertions.push(((file, new.len() as u32), text.len() as u32, offset));
                new.push_str(text);
                copied = offset as usize;
            }
            edited.texts.push(new + &old[copied..]);
        }
        edited
    }
}

#[derive(Default)]
struct Edited {
    texts: Vec<String>,
    /// In order: where each stands now, its length, and its offset in the original.
    insertions: Vec<((FileId, u32), u32, u32)>,
}

impl Edited {
    fn original_span(&self, span: Span) -> Span {
        let original = |offset: u32| {
            let count = self.insertions.partition_point(|&(place, ..)| place <= (span.file, offset));
            match self.insertions[..count].last() {
                Some(&((file, start), length, at)) if file == span.file => at + (offset - start).saturating_sub(length),
                _ => offset,
            }
        };
        Span { start: original(span.start), end: original(span.end), ..span }
    }
}
