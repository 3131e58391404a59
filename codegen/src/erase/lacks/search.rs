//! Finds a shortest chain of uses to each part without code, by a second rapid type analysis on the recorded uses.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Part, Site, Use};
use crate::erase::Context;
use crate::erase::dispatch::Callee;
use crate::ir::{ClassId, FuncId, SelectorId};

pub(super) struct Chain {
    /// From the entry point to the use of the part.
    pub sites: Vec<Site>,
    pub part: Part,
}

struct Search<'a, 'cx> {
    cx: &'a Context<'cx>,
    /// Where each function was first called; nothing for a root.
    callers: FxHashMap<FuncId, Option<Site>>,
    queue: VecDeque<FuncId>,
    /// Where each selector was first called.
    selectors: FxHashMap<SelectorId, Site>,
    dormant: FxHashSet<ClassId>,
    found: Vec<(Site, Part)>,
}

/// Also gives the classes that are still dormant once `entry` has run.
pub(super) fn chains(cx: &Context<'_>, entry: FuncId) -> (Vec<Chain>, FxHashSet<ClassId>) {
    let mut uses: FxHashMap<FuncId, Vec<(Site, Use)>> = FxHashMap::default();
    cx.tables.uses.all.iter().for_each(|&(site, used)| uses.entry(site.function).or_default().push((site, used)));
    let (callers, queue, selectors, found) = Default::default();
    let mut search = Search { cx, callers, queue, selectors, dormant: cx.tables.uses.dormant.clone(), found };
    for root in [entry].into_iter().chain(cx.ir.known.report_uncaught) {
        search.reach(root, None);
        while let Some(function) = search.queue.pop_front() {
            uses.get(&function).into_iter().flatten().for_each(|&(site, used)| search.follow(site, used));
        }
    }
    let mut seen = FxHashSet::default();
    let firsts = search.found.iter().filter(|&&(_, part)| seen.insert(cx.part_owner(part)));
    (firsts.map(|&(site, part)| search.chain(site, part)).collect(), search.dormant)
}

impl Search<'_, '_> {
    fn reach(&mut self, function: FuncId, caller: Option<Site>) {
        self.callers.entry(function).or_insert_with(|| {
            self.queue.push_back(function);
            caller
        });
    }

    fn follow(&mut self, site: Site, used: Use) {
        let (cx, ir) = (self.cx, &*self.cx.ir);
        match used {
            Use::Call(Callee::Direct(function)) => self.reach(function, Some(site)),
            Use::Call(Callee::Virtual(selector)) if !self.selectors.contains_key(&selector) => {
                self.selectors.insert(selector, site);
                for (class, erased) in ir.classes.iter() {
                    if let Some(&function) = erased.methods.get(&selector).filter(|_| !self.dormant.contains(&class)) {
                        self.reach(function, Some(site));
                    }
                }
            }
            // An object whose constructor lacks code is reported once, and not for each of its methods.
            Use::Create(class) if self.can_exist(class) && self.dormant.remove(&class) => {
                let called = |(selector, &function)| Some((function, *self.selectors.get(selector)?));
                let mut targets: Vec<(FuncId, Site)> = ir.classes[class].methods.iter().filter_map(called).collect();
                targets.sort_by_key(|&(_, site)| site.span);
                targets.into_iter().for_each(|(function, site)| self.reach(function, Some(site)));
            }
            Use::Initialize(class) => {
                let order = ir.initialization_order(class).into_iter();
                order.filter_map(|class| ir.classes[class].initializer).for_each(|it| self.reach(it, Some(site)));
            }
            Use::ClassLiteral(class) if ir.classes[class].flags.is_enum && cx.lists_enums() => {
                self.found.extend(cx.described(class).map(|class| (site, Part::Constants(class))));
                ir.classes[class].enum_values.into_iter().for_each(|values| self.reach(values, Some(site)));
            }
            Use::Lack(part) => self.found.push((site, part)),
            Use::Call(_) | Use::Create(_) | Use::ClassLiteral(_) => {}
        }
    }

    fn can_exist(&self, class: ClassId) -> bool {
        std::iter::successors(Some(class), |&class| self.cx.ir.classes[class].superclass)
            .all(|class| self.cx.described(class).is_none())
    }

    fn chain(&self, last: Site, part: Part) -> Chain {
        let mut sites: Vec<Site> = std::iter::successors(Some(last), |site| self.callers[&site.function]).collect();
        sites.reverse();
        Chain { sites, part }
    }
}
