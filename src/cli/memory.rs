//! The command's memory: large pages for a large program, and a message instead of a signal when there is none left.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;

struct ExitWhenFull;

#[global_allocator]
static ALLOCATOR: ExitWhenFull = ExitWhenFull;

// SAFETY: every call goes to the system's allocator unchanged, and none unwinds.
unsafe impl GlobalAlloc for ExitWhenFull {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        granted(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(block, layout) }
    }
}

fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        // Standard error has no buffer, so this allocates nothing.
        let _ = std::io::stderr().write_all(b"error: jl5 ran out of memory; the program is too large for this limit\n");
        std::process::exit(super::REFUSED);
    }
    block
}

/// Asks for large pages beyond the first megabytes of the heap. Page faults are a tenth of the time that a
/// library takes to check, and a small program never gets so far.
pub fn prefer_large_pages() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        const RESERVE: i32 = 96 << 20;
        const SMALL_PROGRAM: usize = 10 << 20;
        const LARGE_PAGE: usize = 2 << 20;
        /// glibc's default padding, and its least size for a mapping of its own.
        const STEP: i32 = 128 << 10;
        // SAFETY: only the blocks that `malloc` gave are freed. The advice changes no contents, and covers only
        // the part by which the heap has grown. If the system refuses any step, the heap stays as it was.
        unsafe {
            let start = libc::sbrk(0).addr();
            libc::mallopt(libc::M_TRIM_THRESHOLD, 2 * RESERVE);
            libc::mallopt(libc::M_TOP_PAD, RESERVE);
            let blocks = [(); 3].map(|()| std::hint::black_box(libc::malloc(STEP as usize / 4 * 3)));
            libc::mallopt(libc::M_TOP_PAD, STEP);
            blocks.into_iter().for_each(|block| libc::free(block));
            let (first, end) = ((start + SMALL_PROGRAM).next_multiple_of(LARGE_PAGE), libc::sbrk(0));
            if first < end.addr() {
                libc::madvise(end.with_addr(first), end.addr() - first, libc::MADV_HUGEPAGE);
            }
        }
    }
}
