//! Rapid type analysis: an instance method is reachable once it is called and its class has an instance.
//!
//! Invariant: each pair of an instantiated class and a selector of one of its ancestors is bound
//! exactly once, by whichever of the two came later.

use std::collections::VecDeque;
use std::sync::Arc;

use jl5_typeck::calculus::{ClassId, WORK_BUDGET};
use jl5_typeck::symbols::{FieldId, MethodId, MethodSource};

use super::Context;
use super::emit::{self, Closure};
use crate::ir::{self, FuncId, KnownClass, SelectorId, Table};

#[derive(Default)]
pub(super) struct Reach {
    classes: Table<ir::ClassId, ClassFacts>,
    tasks: VecDeque<Task>,
    /// Whether reachable code can ask any `Class` for its enum constants.
    lists_enums: bool,
}

#[derive(Clone)]
pub(super) enum Origin {
    Declared(ClassId),
    Lambda(Arc<Closure>),
    /// Holds static fields of a library class.
    Holder,
}

struct ClassFacts {
    origin: Origin,
    /// The instantiated classes at or below this one.
    instances: Vec<ir::ClassId>,
    /// Those whose receiver has exactly this type.
    selectors: Vec<SelectorId>,
    /// Due with the first instance.
    waiting: Vec<Task>,
    /// Whether the program can get hold of its `Class` object.
    is_exposed: bool,
    has_initializers: Option<bool>,
}

pub(super) enum Task {
    Method(FuncId, MethodId),
    Lambda(Arc<Closure>),
    /// Runs the static initialisers of `class`, or only that of one field, on behalf of `holder`.
    Initializer {
        function: FuncId,
        class: ClassId,
        holder: ir::ClassId,
        only: Option<FieldId>,
    },
    Bind(ir::ClassId, SelectorId),
    Fields(ClassId),
    EnumValues(ir::ClassId),
}

impl Context<'_> {
    pub(super) fn schedule(&mut self, task: Task) {
        self.tables.reach.tasks.push_back(task);
    }

    /// Until then any receiver is null, so that no call gets as far as the missing body.
    pub(super) fn schedule_once_instantiated(&mut self, class: ir::ClassId, task: Task) {
        let facts = &mut self.tables.reach.classes[class];
        if facts.instances.is_empty() { facts.waiting.push(task) } else { self.schedule(task) }
    }

    pub(super) fn finish_tasks(&mut self) {
        while let Some(task) = self.tables.reach.tasks.pop_front() {
            self.source.types.refuel(WORK_BUDGET);
            match task {
                Task::Method(function, method) => emit::method(self, function, method),
                Task::Lambda(closure) => emit::lambda_body(self, &closure),
                Task::Initializer { function, class, holder, only } => {
                    emit::static_initializer(self, function, class, holder, only);
                }
                Task::Bind(class, selector) => self.bind(class, selector),
                Task::Fields(class) => self.declare_fields(class),
                Task::EnumValues(class) => self.link_enum_values(class),
            }
        }
    }

    pub(super) fn add_class(&mut self, class: ir::Class, origin: Origin) -> ir::ClassId {
        let (instances, selectors, waiting) = Default::default();
        let facts = ClassFacts { origin, instances, selectors, waiting, is_exposed: false, has_initializers: None };
        self.tables.reach.classes.push(facts);
        self.ir.add_class(class)
    }

    pub(super) fn origin(&self, class: ir::ClassId) -> &Origin {
        &self.tables.reach.classes[class].origin
    }

    pub(super) fn set_origin(&mut self, class: ir::ClassId, origin: Origin) {
        self.tables.reach.classes[class].origin = origin;
    }

    pub(super) fn source_class(&self, class: ir::ClassId) -> Option<ClassId> {
        if let Origin::Declared(class) = self.origin(class) { Some(*class) } else { None }
    }

    /// Remembers whether initialising the class can run any code.
    pub(super) fn has_initializers(&mut self, class: ir::ClassId) -> &mut Option<bool> {
        &mut self.tables.reach.classes[class].has_initializers
    }

    /// The class and all above it, once each.
    pub(super) fn ancestors(&self, class: ir::ClassId) -> Vec<ir::ClassId> {
        let mut all = vec![class];
        let mut next = 0;
        while let Some(&class) = all.get(next) {
            let class = &self.ir.classes[class];
            let superclass = class.superclass.or(self.ir.known.class(KnownClass::Object));
            for parent in superclass.into_iter().chain(class.interfaces.iter().copied()) {
                if !all.contains(&parent) {
                    all.push(parent);
                }
            }
            next += 1;
        }
        all
    }

    pub(super) fn instantiate(&mut self, class: ir::ClassId) {
        if std::mem::replace(&mut self.ir.classes[class].instantiated, true) {
            return;
        }
        self.tables.uses.note_instantiated(class);
        for ancestor in self.ancestors(class) {
            self.expose(ancestor);
            let Reach { classes, tasks, .. } = &mut self.tables.reach;
            let facts = &mut classes[ancestor];
            facts.instances.push(class);
            tasks.extend(facts.waiting.drain(..));
            tasks.extend(facts.selectors.iter().map(|&selector| Task::Bind(class, selector)));
        }
    }

    /// Notes that a new selector is called on receivers of type `class`.
    pub(super) fn reach_selector(&mut self, class: ir::ClassId, selector: SelectorId) {
        let Reach { classes, tasks, .. } = &mut self.tables.reach;
        classes[class].selectors.push(selector);
        tasks.extend(classes[class].instances.iter().map(|&instance| Task::Bind(instance, selector)));
    }

    /// Notes that the program can get hold of the `Class` object.
    pub(super) fn expose(&mut self, class: ir::ClassId) {
        let reach = &mut self.tables.reach;
        let is_new = !std::mem::replace(&mut reach.classes[class].is_exposed, true);
        if is_new && reach.lists_enums && self.ir.classes[class].flags.is_enum {
            self.schedule(Task::EnumValues(class));
        }
    }

    pub(super) fn lists_enums(&self) -> bool {
        self.tables.reach.lists_enums
    }

    pub(super) fn reach_enum_values(&mut self) {
        let Reach { classes, tasks, lists_enums } = &mut self.tables.reach;
        *lists_enums = true;
        let enums = classes.iter().filter(|&(class, facts)| facts.is_exposed && self.ir.classes[class].flags.is_enum);
        tasks.extend(enums.map(|(class, _)| Task::EnumValues(class)));
    }

    fn link_enum_values(&mut self, class: ir::ClassId) {
        let Some(declared) = self.source_class(class) else { return };
        let members = self.source.members(declared);
        let is_implicit = |method: &&MethodId| matches!(self.source.method(**method).source, MethodSource::EnumValues);
        let values = members.methods_named("values").iter().find(is_implicit);
        self.ir.classes[class].enum_values = values.map(|&values| self.function(values));
    }
}
