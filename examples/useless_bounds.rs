//! A lint plugin: warns of a declared bound that allows everything, or only one type.
//!
//! Run it with `cargo run --example useless_bounds [PATH...]`.

use jl5::plugin::{Flow, Plugin, Reporter, Typed};
use jl5::types::{Class, Method, Queries, TypeKind, TypeParameter};
use jl5::{Code, Compiler, Diagnostic, Format};

const SAMPLE: &str = "\
class Shelf<T extends Object> {
    <S extends String> void label(S text) {}
    <N extends Number super Number> void weigh(N weight) {}
    <N extends Number super Integer> void count(N amount) {}
}
";

struct UselessBounds;

impl Plugin for UselessBounds {
    fn name(&self) -> &str {
        "useless-bounds"
    }

    fn watches_calls(&self) -> bool {
        false
    }

    fn after_check(&mut self, typed: &Typed<'_>, reporter: &mut Reporter) -> Flow {
        let classes = typed.classes();
        let of_classes = classes.iter().copied().flat_map(Class::type_parameters);
        let of_methods = classes.iter().copied().flat_map(Class::methods).flat_map(Method::type_parameters);
        for warning in of_classes.chain(of_methods).filter_map(|parameter| judge(parameter, typed.queries())) {
            reporter.report(warning);
        }
        Flow::Continue
    }
}

fn judge(parameter: TypeParameter<'_>, queries: Queries<'_>) -> Option<Diagnostic> {
    let (span, upper, lower) = (parameter.span()?, parameter.upper(), parameter.lower());
    let has_written_bound = queries.text(span) != parameter.name();
    let allows_everything = upper == queries.intersection(&[]) && lower == queries.union(&[]);
    let is_final = matches!(upper.kind(), TypeKind::Class(class, args) if class.is_final() && args.is_empty());
    let (message, help) = if has_written_bound && allows_everything {
        (format!("every type meets the bound of `{parameter}`"), format!("write just `{parameter}`"))
    } else if is_final || upper.is_subtype_of(lower) {
        (format!("`{parameter}` can only be `{upper}`"), format!("write `{upper}` in its place"))
    } else {
        return None;
    };
    Some(Diagnostic::new(Code::PluginWarning, span, message).help(help))
}

fn main() -> Result<(), jl5::ReadError> {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    let compiler = if paths.is_empty() { Compiler::new().source("Shelf.jl5", SAMPLE) } else { Compiler::new() };
    let checked = paths.iter().try_fold(compiler, Compiler::path)?.plugin(UselessBounds).check();
    print!("{}", checked.render(Format::Human));
    Ok(())
}

#[test]
fn warns_of_the_useless_bounds_only() {
    let checked = Compiler::new().source("Shelf.jl5", SAMPLE).plugin(UselessBounds).check();
    assert_eq!(
        checked.render(Format::Short),
        "Shelf.jl5:1:13: warning[W0002]: every type meets the bound of `T`\n\
         Shelf.jl5:2:6: warning[W0002]: `S` can only be `String`\n\
         Shelf.jl5:3:6: warning[W0002]: `N` can only be `Number`\n"
    );
}
