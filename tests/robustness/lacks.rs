//! A part without native code is refused where a program reaches it, and only there.

use crate::command::{Folder, in_main};

#[test]
fn what_main_cannot_reach_does_no_harm() {
    let text = r#"import java.net.*;
        class Main {
            static native int outside();
            static class Wired extends Socket { public String toString() { return "" + URI.create(""); } }
            static class Sometimes { Object home() { return URI.create(""); } }
            public static void main(String[] args) {
                java.util.concurrent.Executor now = Runnable::run;
                Object any = new Sometimes();
                try {
                    now.execute(() -> System.out.print((any instanceof Wired) + " " + IDN.ALLOW_UNASSIGNED + IDN.class.getName()));
                } catch (java.nio.channels.ClosedSelectorException never) { }
            }
        }"#;
    let folder = Folder::new("lacks_unreached");
    folder.write("Main.java", text).jl5(&["run", "--verify", "Main.java"]).printed("false 1java.net.IDN");
}

#[test]
fn each_way_to_reach_it_is_refused_but_checks() {
    let folder = Folder::new("lacks_reached");
    for (statements, part) in [
        ("java.net.CookieHandler.getDefault();", "java.net.CookieHandler.getDefault()"),
        ("new java.net.Socket();", "new java.net.Socket()"),
        ("class Mine extends java.net.Socket { } new Mine();", "new java.net.Socket()"),
        ("Object kind = java.net.Proxy.Type.HTTP;", "Type.HTTP"),
        ("java.util.EnumSet.allOf(java.net.StandardProtocolFamily.class);", "java.net.StandardProtocolFamily.values()"),
        ("\"\".getClass().getMethods();", "java.lang.Class.getMethods()"),
        ("java.nio.file.Path.of(\"a\").getFileSystem();", "java.nio.file.Path.getFileSystem()"),
        ("java.lang.constant.Constable one = 1; one.describeConstable();", "describeConstable()"),
        (
            "java.util.function.Supplier<?> now = java.net.CookieHandler::getDefault; now.get();",
            "java.net.CookieHandler.getDefault()",
        ),
        ("java.security.Principal who = () -> null; who.implies(null);", "java.security.Principal.implies("),
        (
            "class Late { static Object at = java.net.CookieHandler.getDefault(); } Object at = Late.at;",
            "`Main$1Late.<clinit>`",
        ),
        ("throw new Error() { public String toString() { return \"\" + new java.net.Socket(); } };", "Socket()"),
    ] {
        folder.write("Main.java", in_main(statements)).jl5(&["check", "Main.java"]).printed("");
        folder.jl5(&["run", "Main.java"]).failed(1, &["E0109", part, "Main.java:1:", "--target jvm", "Found 1 error"]);
    }
    folder.jl5(&["build", "Main.java", "-o", "main"]).failed(1, &["E0109"]);
}

#[test]
fn the_report_shows_the_calls() {
    let text = "class Main {
        static native int outside();
        static int inner() { return outside(); }
        public static void main(String[] args) { inner(); } }";
    let ended = Folder::new("lacks_chain").write("Main.java", text).jl5(&["run", "Main.java"]);
    ended.failed(1, &["`Main.outside()`", "Main.java:3:37", "`Main.main` (Main.java:4) → `Main.inner` (Main.java:3)"]);
}

#[test]
fn a_refused_input_does_not_spoil_the_repl() {
    let inputs = "class Now { public String toString() { return \"\" + new java.net.Socket(); } }
        System.out.println(new Now())\nSystem.out.println((Object) 7)\nSystem.out.println(new Now())\n";
    let ended = Folder::new("lacks_repl").write("inputs", inputs).shell("jl5 repl < inputs");
    assert_eq!((ended.output.as_str(), ended.errors.matches("error[E0109]").count()), ("defined class Now\n7\n", 2));
}
