//! Finds the limit that Linux's control groups put on this process's memory.
//!
//! Invariant: a file that is missing or makes no sense sets no limit.

use std::ffi::OsString;
use std::fs;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Version {
    One,
    Two,
}

/// A place in the file system where a part of the hierarchy shows.
struct Mount {
    version: Version,
    top_group: PathBuf,
    folder: PathBuf,
}

/// In bytes: the least limit of the process's group and those above it. `root` holds `proc` and the mounts.
pub(super) fn memory_limit(root: &Path) -> Option<u64> {
    let [groups, mounts] = ["cgroup", "mountinfo"].map(|name| read(&root.join("proc/self").join(name)));
    let groups: Vec<_> = groups.lines().filter_map(membership).collect();
    let limit_under = |mount: Mount| {
        let &(_, group) = groups.iter().find(|&&(version, _)| version == mount.version)?;
        mount.least_limit(root, group)
    };
    mounts.lines().filter_map(Mount::parse).filter_map(limit_under).min()
}

fn read(path: &Path) -> String {
    String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned()
}

fn names_memory(list: &str) -> bool {
    list.split(',').any(|name| name == "memory")
}

/// Reads `ID:CONTROLLERS:GROUP`, if that group can limit memory.
fn membership(line: &str) -> Option<(Version, &Path)> {
    let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
    let version = match controllers {
        "" => Version::Two,
        _ if names_memory(controllers) => Version::One,
        _ => return None,
    };
    Some((version, Path::new(group)))
}

impl Mount {
    /// Reads `ID PARENT DEVICE TOP FOLDER … - TYPE SOURCE OPTIONS`.
    fn parse(line: &str) -> Option<Self> {
        let (place, system) = line.split_once(" - ")?;
        let version = match system.split_once(' ')? {
            ("cgroup2", _) => Version::Two,
            ("cgroup", rest) if names_memory(rest.rsplit(' ').next()?) => Version::One,
            _ => return None,
        };
        let mut paths = place.split(' ').skip(3).map(unescape);
        Some(Self { version, top_group: paths.next()?, folder: paths.next()? })
    }

    fn least_limit(&self, root: &Path, group: &Path) -> Option<u64> {
        let folder = root.join(self.folder.strip_prefix("/").ok()?);
        let file = match self.version {
            Version::One => "memory.limit_in_bytes",
            Version::Two => "memory.max",
        };
        let limit = |group: &Path| read(&folder.join(group).join(file)).trim().parse().ok();
        group.strip_prefix(&self.top_group).ok()?.ancestors().filter_map(limit).min()
    }
}

/// The kernel writes white space and backslashes as a backslash and three octal digits.
fn unescape(text: &str) -> PathBuf {
    let mut parts = text.split('\\');
    let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
    for (digits, rest) in parts.filter_map(|part| part.split_at_checked(3)) {
        bytes.extend(u8::from_str_radix(digits, 8));
        bytes.extend(rest.bytes());
    }
    OsString::from_vec(bytes).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    const UNIFIED: &str = "30 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n";

    fn limit_in(name: &str, groups: &str, mounts: &str, files: &[(&str, &str)]) -> Option<u64> {
        let root = std::env::temp_dir().join(format!("jl5-cgroup-{name}-{}", std::process::id()));
        for (path, text) in [("proc/self/cgroup", groups), ("proc/self/mountinfo", mounts)].iter().chain(files) {
            fs::create_dir_all(root.join(path).parent().unwrap()).unwrap();
            fs::write(root.join(path), text).unwrap();
        }
        let limit = memory_limit(&root);
        fs::remove_dir_all(root).unwrap();
        limit
    }

    #[test]
    fn a_container_sees_its_own_group_at_the_top() {
        assert_eq!(limit_in("top", "0::/\n", UNIFIED, &[("sys/fs/cgroup/memory.max", "4096\n")]), Some(4096));
    }

    #[test]
    fn the_tightest_group_above_decides() {
        let files = [
            ("sys/fs/cgroup/a/memory.max", "9000\n"),
            ("sys/fs/cgroup/a/b:c/memory.max", "5000\n"),
            ("sys/fs/cgroup/a/b:c/d/memory.max", "max\n"),
            ("sys/fs/cgroup/a/other/memory.max", "1000\n"),
        ];
        assert_eq!(limit_in("nested", "0::/a/b:c/d\n", UNIFIED, &files), Some(5000));
    }

    #[test]
    fn version_one_counts_only_the_memory_controller() {
        let groups = "5:cpu,cpuacct:/other\n4:hugetlb,memory:/docker/a b/job\n0::/\n";
        let mounts = "33 32 0:30 / /groups/cpu rw - cgroup cgroup rw,cpu,cpuacct\n\
                      36 32 0:33 /docker/a\\040b /groups/my\\040memory ro - cgroup cgroup rw,hugetlb,memory\n\
                      42 32 0:39 / /groups/unified rw - cgroup2 cgroup2 rw\n";
        let files = [
            ("groups/cpu/memory.limit_in_bytes", "1\n"),
            ("groups/my memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("groups/my memory/job/memory.limit_in_bytes", "268435456\n"),
        ];
        assert_eq!(limit_in("one", groups, mounts, &files), Some(256 << 20));
    }

    #[test]
    fn no_number_means_no_limit() {
        for text in ["max\n", "", "-1\n", "lots"] {
            assert_eq!(limit_in("none", "0::/\n", UNIFIED, &[("sys/fs/cgroup/memory.max", text)]), None);
        }
        assert_eq!(limit_in("garbled", "::\n0\n", " - \n1 2 - cgroup2 x\n1 2 3 \\ \\9 - cgroup2 x\n", &[]), None);
    }
}
