//! A program with every form of the grammar: whole, with bodies skipped, cut off and damaged.

use crate::parse;
use jl5_lang::ast::{Body, Class, Member};
use jl5_lang::{Bodies, Format, parse_block, parse_file};
use std::sync::Arc;

const SAMPLE: &str = include_str!("samples/everything.jl5");

/// Parses the skipped bodies in place, and counts them.
fn fill(class: &mut Class) -> usize {
    let fill_member = |member: &mut Member| match member {
        Member::Class(inner) => fill(Arc::make_mut(inner)),
        Member::Method(method) => {
            let Body::Skipped(span) = method.body else { return 0 };
            let (block, diagnostics) = parse_block(span, SAMPLE);
            assert_eq!(diagnostics, []);
            Arc::make_mut(method).body = Body::Parsed(block);
            1
        }
        _ => 0,
    };
    class.members.iter_mut().map(fill_member).sum()
}

#[test]
fn skipped_bodies_parse_later_to_the_same_tree() {
    let (_, whole, diagnostics) = parse(SAMPLE);
    assert_eq!(diagnostics, []);
    let (mut outline, diagnostics) = parse_file(whole.id, SAMPLE, Bodies::Skip);
    assert_eq!(diagnostics, []);
    assert_eq!(fill(Arc::make_mut(&mut outline.classes[0])), 9);
    assert_eq!(format!("{outline:?}"), format!("{whole:?}"));
}

/// Parses in every way, checks the reports, and says whether there were any.
fn is_refused(text: &str) -> bool {
    let (sources, file, diagnostics) = parse(text);
    let skipping = parse_file(file.id, text, Bodies::Skip).1;
    let prompted = crate::snippet(text).err().map(|error| error.diagnostics);
    assert_ne!(prompted, Some(Vec::new()), "{text}");
    for fault in diagnostics.iter().chain(&skipping).chain(prompted.iter().flatten()) {
        let span = fault.primary.span;
        assert!(text.get(span.start as usize..span.end as usize).is_some(), "{fault:?}");
    }
    if let Some(first) = diagnostics.first() {
        assert!(first.render(&sources, Format::Human).contains(first.code.as_str()));
    }
    !diagnostics.is_empty()
}

#[test]
fn every_prefix_gives_diagnostics() {
    let class = SAMPLE.find('@').unwrap() + 1..SAMPLE.trim_end().len();
    for (end, _) in SAMPLE.char_indices() {
        assert!(is_refused(&SAMPLE[..end]) || !class.contains(&end), "{}", &SAMPLE[..end]);
    }
}

#[test]
fn jumbled_tokens_are_survived() {
    let words: Vec<&str> =
        "class clas enum record @ A a ( ) { { } } [ ] < > ; , . ... :: : ? -> = & ++ if else for do try catch \
     switch case default yield new super static void int var 1 \" \n import module"
            .split(' ')
            .collect();
    let mut seed = 1_u64;
    let mut pick = |count: usize| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1);
        (seed >> 33) as usize % count
    };
    let mut jumble = || {
        let start = ["", "class A { ", "class A { void f() { ", "enum E { "][pick(4)];
        (0..pick(20)).fold(start.to_owned(), |text, _| text + words[pick(words.len())] + " ")
    };
    assert!((0..10_000).filter(|_| is_refused(&jumble())).count() > 9_000);
}

#[test]
fn losing_any_character_is_survived() {
    let damaged =
        SAMPLE.char_indices().map(|(at, lost)| format!("{}{}", &SAMPLE[..at], &SAMPLE[at + lost.len_utf8()..]));
    assert!(damaged.filter(|text| is_refused(text)).count() > 500);
}
