//! Writes the large inputs of the checker's rows. Each is valid Java 17.

const IMPORTS: &str = "import java.util.*;\nimport java.util.function.*;\nimport java.util.stream.*;\n\n";
/// Generic classes, in which `#` stands for the copy's number and `@` for that of the one before.
const UNIT: &str = include_str!("generic_unit.txt");

/// At least `count` lines of classes, each using those before it.
pub fn generic_lines(count: usize) -> String {
    let units = (0..count.div_ceil(UNIT.lines().count()))
        .map(|unit| UNIT.replace('#', &unit.to_string()).replace('@', &unit.saturating_sub(1).to_string()));
    format!(
        "{IMPORTS}class Main {{\n    public static void main(String[] args) {{ }}\n}}\n{}",
        units.collect::<String>()
    )
}

/// `List.of` of `count` calls of `Map.entry`.
pub fn entries(count: usize) -> String {
    let entries: Vec<String> = (0..count).map(|key| format!("            Map.entry(\"key{key}\", {key})")).collect();
    format!(
        "{IMPORTS}class Main {{
    public static void main(String[] args) {{
        List<Map.Entry<String, Integer>> entries = List.of(\n{});
    }}
}}\n",
        entries.join(",\n")
    )
}

/// `depth` calls of an overloaded generic method, each with a lambda and the next call as its arguments.
pub fn nested_calls(depth: usize) -> String {
    let call = (0..depth).fold("\"seed\"".to_owned(), |inner, level| match level % 2 {
        0 => format!("step({inner},\n            text -> text.length() + {level})"),
        _ => format!("step({inner},\n            number -> \"n\" + number.intValue())"),
    });
    format!(
        "{IMPORTS}class Main {{
    static <T, R> R step(T value, Function<? super T, ? extends R> function) {{ return function.apply(value); }}
    static <T, R> R step(T value, BiFunction<? super T, ? super T, ? extends R> both) {{ return both.apply(value, value); }}
    static <T, R> R step(T value, Supplier<? extends R> supplier) {{ return supplier.get(); }}

    public static void main(String[] args) {{
        Object result = {call};
    }}
}}\n"
    )
}
