//! What a program does to files that only a shell can set up or inspect. The right values are those of java 17.

use crate::command::Folder;
use std::fs;
use std::os::unix::fs::MetadataExt;

/// In the script, `disk` starts the program.
#[track_caller]
fn prints(name: &str, script: &str, expected: &str) {
    let folder = Folder::new(name);
    folder.write("Disk.java", include_str!("programs/Disk.java"));
    folder.shell(&format!(r#"disk() {{ jl5 run Disk.java -- "$@"; }}; {script}"#)).printed(expected);
}

#[test]
fn temporary_files_are_private_and_copies_keep_permissions() {
    let script = "touch secret shared; mkdir folder; chmod 600 secret; chmod 777 shared; chmod 770 folder
                  touch -d @1000.5 shared folder; touch -d @-1000 secret; echo text | disk modes; stat -c '%A %n' *-*";
    let expected = "text\n-1000000\n1000500\n1000500\n\
                    drwxr-x--- folder-copy\ndrwxrwx--- folder-twin\n\
                    -rw------- secret-copy\n-rw------- secret-twin\n-rwxr-xr-x shared-copy\n-rwxrwxrwx shared-twin\n\
                    -rw------- temp-file\ndrwx------ temp-folder\n-rw-r--r-- temp-io\n";
    prints("modes", script, expected);
}

#[test]
fn names_and_arguments_need_not_be_utf8() {
    let script = r#"a=$(printf 'a\351'); b=$(printf 'a\377'); mkdir -p in/$a; echo 1 > in/$a/é; echo 2 > in/$b
                    disk names; diff -r in out; disk $a"#;
    let expected = "out 110414 true true false\nout/a\u{fffd} -1005575415 true false true\n\
                    out/a\u{fffd}/é 299752716 true false true\nout/a\u{fffd} -1005575393 true false true\na\u{fffd}\n";
    prints("names", script, expected);
}

#[test]
fn a_move_to_another_device_keeps_what_it_moves() {
    let device = |path| fs::metadata(path).map(|found| found.dev()).ok();
    if device("/dev/shm").is_none_or(|far| Some(far) == device(env!("CARGO_TARGET_TMPDIR"))) {
        return eprintln!("skipped: there is no second file system");
    }
    let script = "far=$(mktemp -d -p /dev/shm); trap 'rm -r $far' EXIT; echo old > $far/file; echo new > file
                  ln -s file link; mkfifo pipe; mkdir -p empty full/in; chmod 707 file empty; touch -d @1000 file empty
                  disk devices $far; cd $far; stat -c '%A %Y %n' empty file; readlink link; cat link; ls -F";
    let expected = "AtomicMoveNotSupportedException: Invalid cross-device link\nfalse\nfalse\nfalse\nfalse\n\
                    DirectoryNotEmptyException: null\ntrue\n\
                    drwx---rwx 1000 empty\n-rwx---rwx 1000 file\nfile\nnew\nempty/\nfile*\nlink@\npipe|\n";
    prints("devices", script, expected);
}

#[test]
fn the_soft_limit_on_descriptors_is_raised() {
    let script = "jl5 build Disk.java -o main; ulimit -Sn 64; disk descriptors; ./main descriptors";
    prints("descriptors", script, "500\n500\n");
}

#[test]
fn failures_of_the_standard_streams_reach_the_program() {
    let expected = "false\ntrue false\ntrue\ntrue\ntrue\ntrue\nIOException: No space left on device\n\
                    IOException: No space left on device\nIOException: Is a directory\n";
    prints("full", "disk full 2>&1 > /dev/full < .", expected);
}

#[test]
fn a_limit_on_file_size_is_an_exception() {
    let expected = "IOException: File too large\nFileSystemException: File too large\nfalse\n";
    prints("large", "head -c 99999 /dev/zero > large; ulimit -f 8; disk large", expected);
}

#[test]
fn a_file_does_not_take_the_place_of_a_closed_stream() {
    let statements = r#"var file = new java.io.PrintStream("file"); System.out.print("stray"); System.out.flush();"#;
    let folder = Folder::new("closed-stream");
    folder.write("Main.java", crate::command::in_main(&format!("try {{ {statements} }} catch (Exception e) {{}}")));
    folder.shell("jl5 build Main.java -o main; ./main >&-; wc -c < file").printed("0\n");
}
