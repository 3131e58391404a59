//! Knows the JDK's public names, to tell what jl5 leaves out from what does not exist.
//!
//! `scripts/JdkNames.java` writes the list and describes its form. Only reports read it.

use super::{Draft, Reporter};
use crate::calculus::ClassId;
use crate::fault::MemberKind;
use jl5_lang::Code;

const NAMES: &str = include_str!("jdk-names.txt");

/// Each package with its classes, and each class with its members.
fn lines() -> impl Iterator<Item = (&'static str, &'static str)> {
    NAMES.lines().filter_map(|line| line.split_once(' '))
}

fn is_package_key(key: &str) -> bool {
    !key.contains(char::is_uppercase)
}

/// The classes of a package, or the members of a class.
pub(super) fn names_in(key: &str) -> impl Iterator<Item = &'static str> + use<> {
    lines().find(|&(other, _)| other == key).into_iter().flat_map(|(_, names)| names.split(' '))
}

pub(super) fn has_package(package: &str) -> bool {
    is_package_key(package) && names_in(package).next().is_some()
}

pub(super) fn has_class(package: &str, class: &str) -> bool {
    is_package_key(package) && names_in(package).any(|name| name == class)
}

/// The package in which a program most likely expects to find this class.
pub(super) fn package_of(class: &str) -> Option<&'static str> {
    let holders = lines().filter(|&(key, names)| is_package_key(key) && names.split(' ').any(|name| name == class));
    let usual = ["java.util", "java.time", "java.io", "java.nio", "java.text", "java.lang"];
    holders
        .map(|(key, _)| key)
        .filter(|key| usual.iter().any(|start| key.starts_with(start)))
        .min_by_key(|key| key.len())
}

impl Reporter<'_> {
    /// The library class among `class` and its ancestors to which the JDK gives this member.
    pub(super) fn jdk_owner(&mut self, class: ClassId, name: &str, kind: MemberKind) -> Option<ClassId> {
        let is_method = kind == MemberKind::Method;
        let matches =
            |entry: &str| entry.split_once('/').map_or((entry, false), |(name, _)| (name, true)) == (name, is_method);
        let ancestors = self.decls.types.ancestors(class);
        ancestors
            .iter()
            .copied()
            // What jl5's own class has is not left out: it is the static method of an interface, which is not inherited.
            .filter(|&one| !is_method || self.decls.members(one).methods_named(name).is_empty())
            .collect::<Vec<_>>()
            .into_iter()
            .find(|&one| self.decls.class(one).is_library && names_in(&self.decls.class(one).binary_name).any(matches))
    }

    /// Whether the JDK's class has this method, or `new`, with so many parameters.
    pub(super) fn jdk_has_overload(&self, class: ClassId, name: &str, count: usize) -> bool {
        let mut methods = names_in(&self.decls.class(class).binary_name).filter_map(|entry| entry.split_once('/'));
        self.decls.class(class).is_library
            && count < 10
            && methods.any(|(other, counts)| other == name && counts.contains(&count.to_string()))
    }

    pub(super) fn not_provided(&self, what: &str) -> Draft {
        let has = |parts: &[&str]| parts.iter().any(|part| what.contains(part));
        let reason = match () {
            () if has(&["Thread", "concurrent", "Object.wait", "Object.notify", "Timer"]) => {
                "jl5 programs have a single thread"
            }
            () if has(&["reflect", "invoke", "`Class.", "ClassLoader", "Module"]) => {
                "reflection ends at the names and tests of `Class`"
            }
            () if has(&["java.time", "Date", "Calendar", "TimeZone"]) => {
                "of dates and times, jl5 has `System.currentTimeMillis` and `System.nanoTime`"
            }
            () if has(&["java.text"]) => "`String.format` and `printf` format numbers and text",
            () if has(&["awt", "swing", "java.net", "java.sql"]) => {
                "jl5 runs console programs, without windows, network or databases"
            }
            () => "jl5's library is the part of the JDK that console programs mostly use",
        };
        self.draft(Code::NotProvided, format!("jl5 does not provide {what}"))
            .here("this is part of Java, but not of jl5")
            .note(reason)
    }
}
