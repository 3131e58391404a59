//! Runs a command to its end with given input.
//!
//! Invariant: a command that hangs is killed, so one fault cannot stall the suite.

use std::io::{Read, Write};
use std::process::{Command, Output, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

/// Catches hangs; it is no measure of speed.
const PATIENCE: Duration = Duration::from_secs(180);

pub fn finish(command: &mut Command, input: &[u8]) -> Result<Output, String> {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().map_err(|error| format!("cannot start {command:?}: {error}"))?;
    let mut stdin = child.stdin.take().expect("piped");
    let stdout = child.stdout.take().expect("piped");
    let stderr = child.stderr.take().expect("piped");
    thread::scope(|scope| {
        // A program may end without reading all of its input.
        scope.spawn(move || stdin.write_all(input).ok());
        let stderr = scope.spawn(|| read_all(stderr));
        let (sender, receiver) = mpsc::channel();
        scope.spawn(move || sender.send(read_all(stdout)).ok());
        let stdout = receiver.recv_timeout(PATIENCE);
        if stdout.is_err() {
            child.kill().ok();
        }
        let status = child.wait().map_err(|error| error.to_string())?;
        let stdout = stdout.map_err(|_| format!("no answer in {PATIENCE:?} from {command:?}"))?;
        Ok(Output { status, stdout, stderr: stderr.join().expect("reading does not panic") })
    })
}

fn read_all(mut pipe: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    pipe.read_to_end(&mut bytes).expect("a readable pipe");
    bytes
}
