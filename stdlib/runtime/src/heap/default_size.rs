//! The heap's limit when none is given.

use std::path::Path;

use super::cgroup;

/// Java's threshold: a small machine gives up to this much, if that is no more than half of it.
const MODEST_HEAP: u64 = 126 << 20;

/// Java's share of the machine or container, and at most a third of a capped address space.
pub(super) fn default_max_bytes() -> u64 {
    let mut cap = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: these calls only report, the first into a valid `rlimit`.
    let (pages, page_size) = unsafe {
        libc::getrlimit(libc::RLIMIT_AS, &mut cap);
        (libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE))
    };
    let machine = pages.max(1 << 16) as u64 * page_size as u64;
    let memory = cgroup::memory_limit(Path::new("/")).map_or(machine, |limit| limit.min(machine));
    share_of(memory).min(cap.rlim_cur / 3)
}

fn share_of(memory: u64) -> u64 {
    (memory / 4).max((memory / 2).min(MODEST_HEAP))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_share_is_that_of_java() {
        let megabytes = [32, 128, 256, 512, 1024].map(|memory| super::share_of(memory << 20) >> 20);
        assert_eq!(megabytes, [16, 64, 126, 128, 256]);
    }
}
