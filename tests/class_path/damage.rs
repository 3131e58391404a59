//! Classes that are missing, damaged or made to do harm.

use super::build::*;
use super::{assert_refused, jar_of, reports, scratch};
use jl5::ClassPath;

fn user() -> Class {
    Class::new(PUBLIC, "lib/User")
        .method(PUBLIC, "take", "(Llib/Other;)V")
        .method(PUBLIC, "take", "(I)V")
        .method(PUBLIC, "other", "()Llib/Other;")
        .method(PUBLIC, "all", "()Ljava/util/List;")
        .signature("()Ljava/util/List<Llib/Other<Ljava/lang/String;>;>;")
}

#[test]
fn a_missing_class_is_an_error_only_where_it_is_needed() {
    let heir = Class::new(PUBLIC, "lib/Heir")
        .extends("lib/Other")
        .method(PUBLIC, "<init>", "()V")
        .method(PUBLIC, "own", "()V");
    let class_path = jar_of(&[user().file(), heir.file()]);
    let harmless = "Heir heir; int use(User user) { user.take(1); user.take(user.other()); return user.all().size(); }";
    assert_eq!(reports(&class_path, harmless), "");
    let lacks = "the class path lacks `lib.Other`";
    assert_refused(
        &class_path,
        &[
            ("void use(User user) { user.other().run(); }", lacks),
            ("int use(User user) { return user.other().size; }", lacks),
            ("int use(User user) { return user.other().hashCode(); }", lacks),
            ("Runnable use(User user) { return user.other(); }", lacks),
            ("void use(User user) { for (Object item : user.other()) { } }", lacks),
            ("void use(Heir heir) { heir.own(); }", lacks),
            ("void run(Runnable job) { } void use(Heir heir) { run(heir); }", lacks),
            ("class Own extends Heir { }", lacks),
            ("Object own = new Heir() { };", lacks),
            ("Other other;", "there is no class `Other`"),
        ],
    );
}

#[test]
fn an_unreadable_class_file_is_named_where_it_is_needed() {
    let other = || Class::new(PUBLIC, "lib/Other");
    let whole = other().file().1;
    let deep = format!("{}I", "[".repeat(60_000));
    for (bytes, cause) in [
        (whole[..whole.len() - 3].to_vec(), "the class file is cut off"),
        (b"class Other { }".to_vec(), "it is no class file"),
        ([&whole[..7], &[99], &whole[8..]].concat(), "its version 99 is that of Java 55"),
        (user().file().1, "it holds the class `lib.User`"),
        (other().signature("<T:>Lunended").file().1, "the signature of `lib.Other` is malformed"),
        (other().field(PUBLIC, "deep", &deep).file().1, "the signature of `deep` is malformed"),
        (other().extended(2, "").file().1, "its `jl5.Signature` attribute has version 2"),
        (vec![0; (16 << 20) + 1], "it is larger than the limit of 16 MiB"),
    ] {
        let class_path = jar_of(&[user().file(), ("lib/Other.class".to_owned(), bytes)]);
        assert_eq!(reports(&class_path, "void use(User user) { user.take(1); }"), "");
        let text = format!("lib.jar(lib/Other.class): {cause}");
        let uses = [
            "Other other;",
            "lib.Other other;",
            "int size = Other.SIZE;",
            "void use(User user) { user.other().run(); }",
        ];
        assert_refused(&class_path, &uses.map(|members| (members, &*text)));
    }
}

#[test]
fn no_change_of_a_byte_ends_the_check() {
    let (folder, (name, whole)) = (scratch(), user().nest(PUBLIC, "lib/User", "Part").file());
    let class_path = ClassPath::open([&folder]).unwrap();
    let refusals = (0..whole.len()).filter(|&at| {
        let mut bytes = whole.clone();
        bytes[at] ^= [0xff, 0x01, 0x10][at % 3];
        write(&folder, &[(name.clone(), bytes)]);
        !reports(&class_path, "int use(User user) { user.take(1); return user.all().size(); }").is_empty()
    });
    assert!(refusals.count() > whole.len() / 3);
}

#[test]
fn impossible_inheritance_is_refused() {
    let class_path = jar_of(&[
        Class::new(PUBLIC, "lib/Hen").extends("lib/Egg").file(),
        Class::new(PUBLIC, "lib/Egg").extends("lib/Hen").file(),
        Class::new(PUBLIC, "lib/Job").extends("java/lang/Runnable").file(),
        Class::new(PUBLIC, "lib/Knot").signature("<A:TB;B:TA;>Ljava/lang/Object;").field(PUBLIC, "a", "TA;").file(),
        Class::new(PUBLIC | INTERFACE, "lib/Loop").permits(&["lib/Loop", "lib/Knot"]).file(),
    ]);
    assert_refused(
        &class_path,
        &[
            ("int use(Hen hen) { return hen.hashCode(); }", "it inherits from itself"),
            ("class Own extends Job { }", "its supertype `java.lang.Runnable` has become an interface"),
            ("String use(Knot<?, ?> knot, Loop loop) { Object job = (Runnable) loop; return knot.a; }", "E0301"),
        ],
    );
}

#[test]
fn a_jar_that_is_torn_or_too_large_is_refused_at_once() {
    let jar = scratch().join("lib.jar");
    write(&jar, &[user().file(), Class::new(PUBLIC, "lib/Other").file()]);
    let whole = std::fs::read(&jar).unwrap();
    let open = |bytes: &[u8]| std::fs::write(&jar, bytes).map(|()| ClassPath::open([&jar])).unwrap();
    let with_sizes = |size: u32| {
        let mut bytes = whole.clone();
        for at in (0..whole.len()).filter(|&at| whole[at..].starts_with(b"PK\x01\x02")) {
            bytes[at + 24..at + 28].copy_from_slice(&size.to_le_bytes());
        }
        bytes
    };
    let torn = open(&whole[..whole.len() / 2]).unwrap_err().to_string();
    assert!(torn.contains("lib.jar: it is no jar, or a damaged one"), "{torn}");
    let large = open(&with_sizes(3 << 30)).unwrap_err().to_string();
    assert!(large.ends_with("lib.jar: it unpacks to more than the limit of 4 GiB"), "{large}");
    assert_refused(&open(&with_sizes(9)).unwrap(), &[("User user;", "lib.jar(lib/User.class): ")]);
}
