//! Words a chain of uses that ends at a part without native code.

use jl5_lang::{Code, Diagnostic};
use jl5_typeck::symbols::MethodSource;
use rustc_hash::FxHashSet;

use super::search::Chain;
use super::{Part, Site};
use crate::erase::Context;
use crate::erase::helpers::CONSTRUCTOR;

/// The cure is the same for all, so more would only be noise.
const MAX_REPORTS: usize = 10;
/// So many calls are shown at each end of a long chain.
const SHOWN_CALLS: usize = 5;

pub(super) fn reports(cx: &mut Context<'_>, chains: Vec<Chain>) -> Vec<Diagnostic> {
    let mut all: Vec<Diagnostic> = chains.iter().map(|chain| report(cx, chain)).collect();
    // One virtual call can land in many classes.
    let mut places = FxHashSet::default();
    all.retain(|diagnostic| places.insert(diagnostic.primary.span));
    let more = all.len().saturating_sub(MAX_REPORTS);
    all.truncate(MAX_REPORTS);
    all.sort_by_key(|diagnostic| diagnostic.primary.span);
    if let Some(last) = all.pop_if(|_| more > 0) {
        all.push(last.note(format!("the program reaches other classes without native code too: {more} more")));
    }
    all
}

fn report(cx: &mut Context<'_>, Chain { sites, part }: &Chain) -> Diagnostic {
    let name = cx.part_name(*part);
    // The code that stands in for a method is no step on the way to it.
    let way = &sites[..sites.len() - usize::from(matches!(part, Part::Method(_)))];
    let is_written = |site: &&Site| {
        let function = &cx.ir.functions[site.function];
        !cx.ir.classes[function.class].flags.is_library && !cx.tables.bridges.values().any(|&it| it == site.function)
    };
    let place = way.iter().rfind(is_written).unwrap_or(&sites[0]);
    let is_direct = way.last().is_some_and(|last| last.function == place.function);
    let diagnostic =
        Diagnostic::new(Code::NotProvided, place.span, format!("the native target has no code for `{name}`"))
            .here(if is_direct { "this needs it" } else { "this can lead to it" });
    let mut calls: Vec<String> = way.iter().filter_map(|site| step(cx, site)).collect();
    if calls.len() > 2 * SHOWN_CALLS + 1 {
        let between = SHOWN_CALLS..calls.len() - SHOWN_CALLS;
        calls.splice(between.clone(), [format!("{} more calls", between.len())]);
    }
    let diagnostic = match calls.is_empty() {
        true => diagnostic,
        false => diagnostic.note(format!("it is reached through {}", calls.join(" → "))),
    };
    match *part {
        Part::Method(method) if matches!(cx.source.method(method).source, MethodSource::Written(_)) => {
            diagnostic.help("give the `native` method a body, or use `--target jvm`")
        }
        _ => diagnostic
            .help("`jl5 run` and `jl5 build` take `--target jvm`, which has all of the JDK and the class path"),
    }
}

/// A function as a stack trace shows it; nothing if that hides it or it has no name.
fn step(cx: &Context<'_>, site: &Site) -> Option<String> {
    let function = Some(&cx.ir.functions[site.function]).filter(|it| !it.hidden && !it.name.is_empty())?;
    let class = &cx.ir.classes[function.class].name;
    let class = class.rsplit('.').next().unwrap_or(class);
    let name = if function.name == CONSTRUCTOR { format!("new {class}") } else { format!("{class}.{}", function.name) };
    let line = cx.source.sources.file(site.span.file).line(site.span.start);
    Some(format!("`{name}` ({}:{line})", function.file))
}
