//! Which values the labels of a switch take: exhaustiveness and dominance.
//!
//! The labels are the rows of a table, with a column for each value that is still to be looked at. The first
//! column is split into its alternatives, or opened into a record's components, until each row either takes all of
//! it or none. `null` is left out: Java has it throw.
//!
//! Invariant: in doubt, a value exists and a label does not take it.

use crate::Declarations;
use crate::calculus::{ClassId, Type, TypeId};
use crate::fault::{Missing, Values};
use crate::symbols::FieldId;
use jl5_lang::ast::{ClassKind, Modifier};
use rustc_hash::FxHashSet;

/// So many gaps are looked for, unless they are the constants of one enum.
const MAX_GAPS: usize = 64;

/// What a switch on `ty` lacks, if `labels` leave it any value.
pub(super) fn uncovered(decls: &mut Declarations, ty: TypeId, labels: &[Values]) -> Option<Missing> {
    let constant = |label: &Values| if let Values::EnumConstant(field) = label { Some(*field) } else { None };
    let constants = labels.iter().filter_map(constant).collect();
    let rows: Vec<Row<'_>> = labels.iter().filter(|label| constant(label).is_none()).map(|label| vec![label]).collect();
    let mut search = Search { decls, selector: ty, constants, seen: FxHashSet::default(), is_whole: true };
    let gaps: Vec<Values> = search.gaps(&[Column::Type(ty)], &rows, Depth::Selector).into_iter().flatten().collect();
    let is_whole = search.is_whole;
    match gaps[..] {
        [] => None,
        [Values::Instances(only)] if only == TypeId::OBJECT || decls.always_passes_test(ty, only) => {
            Some(Missing::Default)
        }
        _ if is_whole => Some(Missing::Cases(as_labels(decls, gaps))),
        _ => Some(Missing::Many(as_labels(decls, gaps))),
    }
}

/// Gaps that can all stand in one switch: each is testable, and none takes the values of another.
fn as_labels(decls: &mut Declarations, gaps: Vec<Values>) -> Vec<Values> {
    let mut labels: Vec<Values> = Vec::new();
    for gap in gaps.into_iter().map(|gap| without_arguments(decls, gap)).collect::<Vec<_>>() {
        if !labels.iter().any(|label| dominates(decls, label, &gap)) {
            labels.retain(|label| !dominates(decls, &gap, label));
            labels.push(gap);
        }
    }
    labels
}

fn without_arguments(decls: &mut Declarations, values: Values) -> Values {
    match values {
        Values::Instances(ty) => Values::Instances(decls.testable_supertype(ty)),
        Values::Records(ty, parts) => {
            Values::Records(ty, parts.into_iter().map(|it| without_arguments(decls, it)).collect())
        }
        Values::All | Values::EnumConstant(_) => values,
    }
}

/// Whether `wide` takes all that `narrow` does, by Java's rule: one label alone has to.
pub(super) fn dominates(decls: &mut Declarations, wide: &Values, narrow: &Values) -> bool {
    match (wide, narrow) {
        (Values::All, _) => true,
        (Values::EnumConstant(one), Values::EnumConstant(other)) => one == other,
        (Values::Instances(wide), Values::EnumConstant(field)) => {
            let narrow = decls.field_type(*field);
            decls.always_passes_test(narrow, *wide)
        }
        (Values::Instances(wide), Values::Instances(narrow) | Values::Records(narrow, _)) => {
            decls.always_passes_test(*narrow, *wide)
        }
        (Values::Records(one, wide), Values::Records(other, narrow)) => {
            one == other && wide.iter().zip(narrow).all(|(wide, narrow)| dominates(decls, wide, narrow))
        }
        _ => false,
    }
}

/// One entry for each column. The next column is the last, here and in a [`Gap`].
type Row<'v> = Vec<&'v Values>;
type Gap = Vec<Values>;

#[derive(Clone, Copy)]
enum Column {
    Type(TypeId),
    /// The objects of a sealed class itself, without those of its subclasses.
    Exactly(TypeId),
    Constant(FieldId, TypeId),
}

impl Column {
    fn ty(self) -> TypeId {
        let (Column::Type(ty) | Column::Exactly(ty) | Column::Constant(_, ty)) = self;
        ty
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Depth {
    Selector,
    Component,
}

struct Search<'d> {
    decls: &'d mut Declarations,
    selector: TypeId,
    /// The parts of the selector that have been searched. Sealed classes can lead to one in many ways.
    seen: FxHashSet<TypeId>,
    /// The enum constants that are labels. No component can be one.
    constants: FxHashSet<FieldId>,
    is_whole: bool,
}

impl Search<'_> {
    fn gaps(&mut self, columns: &[Column], rows: &[Row<'_>], depth: Depth) -> Vec<Gap> {
        let Some((&column, rest)) = columns.split_last() else {
            return if rows.is_empty() { vec![Gap::new()] } else { Vec::new() };
        };
        // Running out of budget is reported.
        if !self.decls.types.spend() || rows.iter().any(|row| self.takes_everything(row, columns)) {
            return Vec::new();
        }
        let ty = column.ty();
        let mut rows: Vec<Row<'_>> = rows.to_vec();
        rows.retain(|row| row.last().is_some_and(|head| self.takes_all(head, ty) || self.takes_some(head, ty)));
        let is_partly_taken = rows.iter().filter_map(|row| row.last()).any(|head| !self.takes_all(head, ty));
        // The selector's own alternatives are named one by one, even if no label touches them.
        let is_listed = depth == Depth::Selector
            && (ty == self.selector || !self.constants.is_empty() || self.decls.types.class_of(ty).is_none());
        match column {
            Column::Type(ty) if depth == Depth::Selector && !self.seen.insert(ty) => Vec::new(),
            Column::Constant(field, _) if depth == Depth::Selector && self.constants.contains(&field) => Vec::new(),
            Column::Type(ty)
                if (is_partly_taken || is_listed)
                    && let Some(parts) = self.split(ty) =>
            {
                self.gaps_of_parts(&parts, rest, &rows, depth)
            }
            Column::Type(ty) if is_partly_taken && let Some(record) = self.record_in(ty) => {
                self.gaps_of_record((ty, record), rest, rows)
            }
            Column::Type(ty) if !self.has_values(ty) => Vec::new(),
            _ => {
                rows.retain_mut(|row| row.pop().is_some_and(|head| self.takes_all(head, ty)));
                let head = match column {
                    Column::Constant(field, _) if depth == Depth::Selector => Values::EnumConstant(field),
                    _ => Values::Instances(ty),
                };
                let mut gaps = self.gaps(rest, &rows, Depth::Component);
                gaps.iter_mut().for_each(|gap| gap.push(head.clone()));
                gaps
            }
        }
    }

    fn gaps_of_parts(&mut self, parts: &[Column], rest: &[Column], rows: &[Row<'_>], depth: Depth) -> Vec<Gap> {
        let (mut gaps, mut last_enum) = (Vec::new(), None);
        for &part in parts {
            if let Column::Constant(_, ty) = part {
                // Within a record, patterns take all constants of an enum or none.
                if last_enum.replace(ty) == Some(ty) && depth == Depth::Component {
                    continue;
                }
            } else if gaps.len() >= MAX_GAPS {
                self.is_whole = false;
                break;
            }
            gaps.append(&mut self.gaps(&[rest, &[part]].concat(), rows, depth));
        }
        gaps
    }

    fn gaps_of_record(&mut self, (ty, class): (TypeId, ClassId), rest: &[Column], mut rows: Vec<Row<'_>>) -> Vec<Gap> {
        let (record, count) = (self.decls.narrowed_to(ty, class), self.decls.component_names(class).len());
        let components: Vec<TypeId> =
            (0..count).rev().map(|index| self.decls.component_in(record, class, index)).collect();
        rows.retain_mut(|row| match row.pop() {
            Some(Values::Records(tested, parts)) if self.decls.types.class_of(*tested) == Some(class) => {
                row.extend(parts.iter().rev());
                true
            }
            head => {
                row.extend(std::iter::repeat_n(&Values::All, count));
                head.is_some_and(|head| self.takes_all(head, ty))
            }
        });
        let columns: Vec<Column> = rest.iter().copied().chain(components.iter().copied().map(Column::Type)).collect();
        let mut gaps = self.gaps(&columns, &rows, Depth::Component);
        for gap in &mut gaps {
            let simplify = |(part, &whole): (Values, &TypeId)| match part {
                Values::Instances(ty) if ty == whole => Values::All,
                part => part,
            };
            let parts = gap.split_off(rest.len()).into_iter().zip(&components).map(simplify).rev().collect();
            gap.push(Values::Records(self.decls.types.raw(class), parts));
        }
        gaps
    }

    fn takes_everything(&mut self, row: &Row<'_>, columns: &[Column]) -> bool {
        row.iter().zip(columns).rev().all(|(values, column)| self.takes_all(values, column.ty()))
    }

    fn takes_all(&mut self, values: &Values, ty: TypeId) -> bool {
        match values {
            Values::All => true,
            Values::Instances(tested) => self.decls.always_passes_test(ty, *tested),
            Values::Records(..) | Values::EnumConstant(_) => false,
        }
    }

    fn takes_some(&mut self, values: &Values, ty: TypeId) -> bool {
        matches!(values, Values::Instances(tested) | Values::Records(tested, _) if self.decls.can_pass_test(ty, *tested))
    }

    fn record_in(&self, ty: TypeId) -> Option<ClassId> {
        let mut classes = self.decls.types.conjuncts(ty).into_iter().filter_map(|part| self.decls.types.class_of(part));
        classes.find(|&class| self.decls.class(class).kind == ClassKind::Record)
    }

    fn is_enum(&self, ty: TypeId) -> bool {
        self.decls.types.class_of(ty).is_some_and(|class| self.decls.class(class).kind == ClassKind::Enum)
    }

    fn has_values(&mut self, ty: TypeId) -> bool {
        let parts = (!self.is_enum(ty) && self.decls.types.spend()).then(|| self.split(ty)).flatten();
        parts
            .is_none_or(|parts| parts.into_iter().any(|part| !matches!(part, Column::Type(ty) if !self.has_values(ty))))
    }

    /// Columns that together hold every value of `ty`, if that is closed.
    fn split(&mut self, ty: TypeId) -> Option<Vec<Column>> {
        let types = &self.decls.types;
        match types.kind(ty) {
            Type::Null => Some(Vec::new()),
            Type::Union(members) => Some(types.list(members).into_iter().map(Column::Type).collect()),
            Type::Var(var) => Some(vec![Column::Type(types.upper(var))]),
            Type::Class(class, _) | Type::Raw(class) => self.split_class(ty, class),
            Type::Intersection(parts) => {
                let mut parts = types.list(parts);
                // A sealed part can rule an enum out by its type arguments, but no longer once that is split.
                parts.sort_by_key(|&part| self.is_enum(part));
                (0..parts.len()).find_map(|index| {
                    let (pieces, mut others) = (self.split(parts[index])?, parts.clone());
                    others.remove(index);
                    let others = self.decls.types.intersection(others);
                    Some(pieces.into_iter().filter_map(|piece| self.within(piece, others)).collect())
                })
            }
            _ => None,
        }
    }

    /// The values of `column` that are also of type `other`, unless there is none.
    fn within(&mut self, column: Column, other: TypeId) -> Option<Column> {
        if !self.decls.can_pass_test(column.ty(), other) {
            return None;
        }
        let both = self.decls.types.intersection([column.ty(), other]);
        match column {
            Column::Type(_) => Some(Column::Type(both)),
            Column::Exactly(ty) => self.decls.always_passes_test(ty, other).then_some(Column::Exactly(both)),
            Column::Constant(field, _) => Some(Column::Constant(field, both)),
        }
    }

    fn split_class(&mut self, ty: TypeId, class: ClassId) -> Option<Vec<Column>> {
        let (kind, flags) = (self.decls.class(class).kind, self.decls.class(class).flags);
        if kind == ClassKind::Enum {
            return Some(
                self.decls.members(class).enum_constants.iter().map(|&field| Column::Constant(field, ty)).collect(),
            );
        }
        if !flags.has(Modifier::Sealed) {
            return None;
        }
        let mut children = self.decls.permitted_subclasses(class);
        children.retain(|&child| self.decls.can_instantiate_as(child, ty));
        let mut parts: Vec<Column> =
            children.into_iter().map(|child| Column::Type(self.decls.narrowed_to(ty, child))).collect();
        parts.extend((!flags.is_abstract()).then_some(Column::Exactly(ty)));
        Some(parts)
    }
}
