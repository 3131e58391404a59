//! Runs a program in the place of this process, which stays only to tidy up after it.

use std::io;
use std::process::Command;

/// Gives the exit status as a shell would.
#[cfg(unix)]
pub fn run(command: &mut Command) -> io::Result<i32> {
    use std::os::unix::process::ExitStatusExt;
    use std::sync::atomic::{AtomicI32, Ordering};

    static CHILD: AtomicI32 = AtomicI32::new(0);

    extern "C" fn forward(signal: libc::c_int) {
        if let child @ 1.. = CHILD.load(Ordering::Relaxed) {
            // SAFETY: `kill` touches no memory, and may be called in a handler.
            unsafe { libc::kill(child, signal) };
        }
    }

    #[cfg(target_os = "linux")]
    // SAFETY: between `fork` and `exec` this makes one system call. It keeps a killed jl5 from leaving an orphan.
    unsafe {
        std::os::unix::process::CommandExt::pre_exec(command, || {
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
            Ok(())
        })
    };
    let mut child = command.spawn()?;
    CHILD.store(child.id().cast_signed(), Ordering::Relaxed);
    for signal in [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM] {
        // SAFETY: the handler does only what a handler may. The child keeps a signal ignored if it was at the start.
        unsafe { libc::signal(signal, forward as extern "C" fn(libc::c_int) as libc::sighandler_t) };
    }
    let status = child.wait();
    CHILD.store(0, Ordering::Relaxed);
    status.map(|status| status.code().unwrap_or(128 + status.signal().unwrap_or(0)))
}

#[cfg(not(unix))]
pub fn run(command: &mut Command) -> io::Result<i32> {
    command.status().map(|status| status.code().unwrap_or(crate::cli::REFUSED))
}
