//! Lets the tests that need a JDK step aside on a machine without one.

use std::io::Write;
use std::process::Command;

/// If there is none, says that the test is skipped; with `JL5_REQUIRE_JDK=1`, fails it instead.
pub fn has_java() -> bool {
    let is_found = Command::new("java").arg("-version").output().is_ok_and(|ended| ended.status.success());
    if !is_found {
        assert!(!is_required(), "this test needs `java`");
        // The harness would swallow `eprintln!`.
        writeln!(
            std::io::stderr(),
            "skipped for want of `java`: {}",
            std::thread::current().name().unwrap_or("a test")
        )
        .ok();
    }
    is_found
}

pub fn is_required() -> bool {
    std::env::var_os("JL5_REQUIRE_JDK").is_some_and(|value| value == "1")
}
