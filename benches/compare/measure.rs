//! Times whole processes and reads their peak memory.

use std::ffi::{OsStr, OsString};
use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::Result;

/// A command that must succeed and print `expected`.
pub struct Job {
    command: Vec<OsString>,
    expected: String,
}

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub megabytes: f64,
}

impl Job {
    pub fn new(command: &[&dyn AsRef<OsStr>], expected: &str) -> Self {
        Self { command: command.iter().map(|word| word.as_ref().to_owned()).collect(), expected: expected.to_owned() }
    }

    pub fn run(&self) -> Result<Cost> {
        let shown = self.command.join(OsStr::new(" ")).display().to_string();
        let start = Instant::now();
        let mut command = Command::new(&self.command[0]);
        command.args(&self.command[1..]).stdin(Stdio::null()).stdout(Stdio::piped());
        let mut child = command.spawn().map_err(|error| format!("cannot start `{shown}`: {error}"))?;
        let mut output = String::new();
        child.stdout.take().ok_or("the output is not piped")?.read_to_string(&mut output)?;
        let (succeeded, kilobytes) = wait(child.id())?;
        let seconds = start.elapsed().as_secs_f64();
        if !succeeded {
            return Err(format!("`{shown}` failed").into());
        }
        if output != self.expected {
            return Err(format!("`{shown}` printed\n{output}instead of\n{}", self.expected).into());
        }
        Ok(Cost { seconds, megabytes: kilobytes as f64 / 1024.0 })
    }
}

/// Whether the child exited with 0, and its peak resident memory in kilobytes.
fn wait(child: u32) -> std::io::Result<(bool, i64)> {
    // SAFETY: `rusage` holds only integers, so zeros are a value of it.
    let (mut status, mut usage) = (0, unsafe { std::mem::zeroed::<libc::rusage>() });
    // SAFETY: both pointers are to locals, and nothing else waits for this child.
    if unsafe { libc::wait4(child as libc::pid_t, &mut status, 0, &mut usage) } < 0 {
        return Err(std::io::Error::last_os_error());
    }
    Ok((status == 0, usage.ru_maxrss))
}

/// The median cost of each job. They take turns, so that a busy spell slows them alike.
pub fn interleaved<const N: usize>(jobs: [Job; N], runs: usize) -> Result<[Cost; N]> {
    let mut costs = [const { Vec::new() }; N];
    for _ in 0..runs {
        for (job, costs) in jobs.iter().zip(&mut costs) {
            costs.push(job.run()?);
        }
    }
    Ok(costs.map(|costs| Cost {
        seconds: median(costs.iter().map(|cost| cost.seconds).collect()),
        megabytes: median(costs.iter().map(|cost| cost.megabytes).collect()),
    }))
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}
