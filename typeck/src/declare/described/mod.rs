//! Declares classes that come as descriptions, in the same steps as those that are written. A written class of
//! the library may have a description too, of what only the JDK's class has.
//!
//! Invariant: nothing is reported here, since a signature may name much that the program never needs. A class that
//! is absent or unreadable gets an empty stand-in with a [`Flaw`], and the code that needs it is refused.

mod descriptors;
mod header;
mod members;
mod types;

use super::Declarations;
use super::symbols::{Cause, ClassSource, Flags, Flaw, Nesting};
use crate::annotation::Usage;
use crate::calculus::{ClassId, Name};
use crate::description::{
    ClassDescription, ClassFinder, FIRST_RELEASE, HeaderDescription, LazyMembers, MemberDescriptions, TypeDescription,
    Unreadable, split_name,
};
use crate::env::Env;
use jl5_lang::ast::{ClassKind, Modifier};
use jl5_lang::{Origin, Span};
use std::sync::Arc;

/// A class, and who has described it.
#[derive(Clone)]
pub struct Described {
    pub(super) class: Arc<ClassDescription>,
    /// It has the member classes too.
    finder: Arc<dyn ClassFinder>,
}

impl Declarations {
    /// What an annotation interface of the JDK or of the class path says of its use.
    pub(crate) fn described_usage(&mut self, class: ClassId) -> Option<Usage<ClassId>> {
        let description = self.description(class)?;
        let Usage { retention, targets, container, is_documented, is_inherited, optional } =
            description.usage.clone()?;
        let container = container.map(|name| self.described_class(&name, ClassKind::Annotation));
        container.inspect(|&container| self.complete(container));
        Some(Usage { retention, targets, container, is_documented, is_inherited, optional })
    }

    pub(super) fn description(&self, class: ClassId) -> Option<Arc<ClassDescription>> {
        self.class(class).described.as_ref().map(|described| described.class.clone())
    }

    /// All that `java.base` says of a written class of the library.
    pub(super) fn jdk_counterpart(&self, class: ClassId) -> Option<Arc<ClassDescription>> {
        let symbol = Some(self.class(class)).filter(|symbol| symbol.is_library && symbol.decl().is_some())?;
        self.library.base.find(&symbol.binary_name.replace('.', "/"))?.ok()
    }

    /// What the JDK's class of this name has beyond the library's.
    pub(super) fn find_gaps(&self, binary_name: &str) -> Option<Described> {
        let class = self.library.gaps.as_ref()?.find(&binary_name.replace('.', "/"))?.ok()?;
        Some(Described { class, finder: self.library.base.clone() })
    }

    /// Declares a top-level class, if `finder` has it.
    pub(super) fn load_described(
        &mut self,
        finder: &Arc<dyn ClassFinder>,
        package: &str,
        name: &str,
    ) -> Option<ClassId> {
        let path = if package.is_empty() { name.to_owned() } else { format!("{}/{name}", package.replace('.', "/")) };
        let found =
            finder.find(&path).filter(|found| !found.as_ref().is_ok_and(|class| class.member_name.is_some()))?;
        let class = self.declare_found(finder, &path, found, None);
        self.packages.entry(package.into()).or_default().insert(name.into(), class);
        Some(class)
    }

    /// Declares the member class of this name, if the description of `outer` lists it.
    pub(super) fn load_described_member(&mut self, outer: ClassId, name: &Name) -> Option<ClassId> {
        let described = self.class(outer).described.as_ref().filter(|it| it.class.member_classes.contains(name))?;
        let (path, finder) = (format!("{}${name}", described.class.name), described.finder.clone());
        let is_member = |class: &Arc<ClassDescription>| class.member_name.as_ref() == Some(name);
        let found = finder.find(&path).filter(|found| found.as_ref().map_or(true, is_member))?;
        let class = self.declare_found(&finder, &path, found, Some((outer, name)));
        self.member_classes.insert((outer, name.clone()), class);
        Some(class)
    }

    /// The class that a description names, or a stand-in of the given kind.
    pub(super) fn described_class(&mut self, path: &Name, kind: ClassKind) -> ClassId {
        if let Some(&class) = self.described_classes.get(path) {
            return class;
        }
        let class = self.find_described(path).unwrap_or_else(|| {
            let finder = self.library.base.clone();
            let stand_in = stand_in(path, path.clone(), None, kind);
            let class = self.declare_described(Described { class: stand_in, finder }, None);
            self.set_flaw(class, Cause::Absent);
            class
        });
        self.described_classes.insert(path.clone(), class);
        class
    }

    /// A `$` may part a member from its class, or belong to a name.
    fn find_described(&mut self, path: &str) -> Option<ClassId> {
        let (package, rest) = split_name(path);
        let package = package.replace('/', ".");
        splits(rest).find_map(|(top, members)| {
            let class = self.load_class(&package, top).or_else(|| self.load_concealed(&package, top))?;
            self.follow_members(class, members)
        })
    }

    /// A class of the JDK that no program can name, but that its API may inherit from.
    fn load_concealed(&mut self, package: &str, name: &str) -> Option<ClassId> {
        let is_concealed = self.library.module_of(package).is_none()
            && ["java.", "javax.", "jdk.", "sun.", "com.sun."].iter().any(|start| package.starts_with(start));
        let finders = [Some(self.library.base.clone()), self.library.jdk.clone()];
        finders.iter().flatten().filter(|_| is_concealed).find_map(|finder| self.load_described(finder, package, name))
    }

    fn follow_members(&mut self, class: ClassId, members: Option<&str>) -> Option<ClassId> {
        let Some(members) = members else { return Some(class) };
        splits(members).find_map(|(name, rest)| {
            let member = self.declared_member_class(class, &name.into())?;
            self.follow_members(member, rest)
        })
    }

    fn declare_found(
        &mut self,
        finder: &Arc<dyn ClassFinder>,
        path: &str,
        found: Result<Arc<ClassDescription>, Unreadable>,
        member: Option<(ClassId, &Name)>,
    ) -> ClassId {
        let (finder, outer) = (finder.clone(), member.map(|(outer, _)| outer));
        match found {
            Ok(class) => self.declare_described(Described { class, finder }, outer),
            Err(unreadable) => {
                let name = member.map(|(_, name)| name.clone());
                let class = stand_in(path, unreadable.place.clone(), name, ClassKind::Class);
                let class = self.declare_described(Described { class, finder }, outer);
                self.set_flaw(class, Cause::Unreadable(unreadable));
                class
            }
        }
    }

    fn declare_described(&mut self, described: Described, outer: Option<ClassId>) -> ClassId {
        let class = described.class.clone();
        let text = class.name.replace(['/', '$'], ".");
        let end = text.len() as u32;
        let span = Span { file: self.sources.add(class.place.as_str(), text, Origin::Library), start: 0, end };
        let (nesting, outside) = match outer {
            Some(outer) => (Nesting::Member, self.class_env(outer).static_if(class.flags.is_static())),
            None => {
                let package = split_name(&class.name).0.replace('/', ".").into();
                (Nesting::TopLevel, Env::new(self.add_unit(package, Arc::default(), Origin::Library), true))
            }
        };
        let params = self.describe_parameters(&class.header.type_params, span);
        let id = self.add_class(ClassSource::Described(class.clone(), span), class.flags, nesting, outside, &params);
        self.classes[id.index()].described = Some(described);
        if class.since > FIRST_RELEASE && self.class(id).is_interface() {
            self.types.make_late(id);
        }
        id
    }

    fn set_flaw(&mut self, class: ClassId, cause: Cause) {
        self.classes[class.index()].flaw.get_or_insert_with(|| Arc::new(Flaw { class, cause }));
    }
}

/// Each way to part the text at a `$`, and then the whole of it.
fn splits(text: &str) -> impl Iterator<Item = (&str, Option<&str>)> {
    let parts = text.match_indices('$').filter(|&(at, _)| at > 0).map(|(at, _)| (&text[..at], Some(&text[at + 1..])));
    parts.chain([(text, None)])
}

fn stand_in(name: &str, place: Name, member_name: Option<Name>, kind: ClassKind) -> Arc<ClassDescription> {
    Arc::new(ClassDescription {
        name: name.into(),
        place,
        member_name,
        kind,
        flags: Flags::of([Modifier::Public, Modifier::Static]),
        header: HeaderDescription { superclass: Some(TypeDescription::raw("java/lang/Object")), ..Default::default() },
        member_classes: Vec::new(),
        permits: Vec::new(),
        components: Vec::new(),
        usage: None,
        since: FIRST_RELEASE,
        members: LazyMembers::new(MemberDescriptions::default),
    })
}
