//! The natives of `jl5.internal.Stdio`: the standard streams.

use super::disk::report;
use super::{Env, JavaStr, Native, native};
use crate::Stream;

pub(super) const NATIVES: &[Native] = &[
    native!("Stdio.write", write),
    native!("Stdio.writeByte", write_byte),
    native!("Stdio.writeThrough", write_through),
    native!("Stdio.print", print),
    native!("Stdio.printLine", print_line),
    native!("Stdio.flush", flush),
    native!("Stdio.hasFailed", has_failed),
    native!("Stdio.read", read),
    native!("Stdio.available", available),
];

fn stream(number: i32) -> Stream {
    if number == 1 { Stream::Output } else { Stream::Error }
}

fn write(env: &mut Env, to: i32, bytes: &[u8], offset: i32, length: i32) {
    env.console.write(stream(to), &[&bytes[offset as usize..][..length as usize]]);
}

fn write_byte(env: &mut Env, to: i32, byte: i32) {
    env.console.write(stream(to), &[&[byte as u8]]);
}

fn write_through(env: &mut Env, to: i32, bytes: &[u8], offset: i32, length: i32) -> i32 {
    report(|| env.console.write_through(stream(to), &bytes[offset as usize..][..length as usize]).map(|()| length))
}

fn print(env: &mut Env, to: i32, text: JavaStr) {
    env.console.write(stream(to), &[text.to_utf8().as_bytes()]);
}

fn print_line(env: &mut Env, to: i32, text: JavaStr) {
    env.console.write(stream(to), &[text.to_utf8().as_bytes(), b"\n"]);
}

fn flush(env: &mut Env) {
    env.console.flush();
}

fn has_failed(env: &mut Env, to: i32) -> bool {
    env.console.has_failed(stream(to))
}

fn read(env: &mut Env, bytes: &mut [u8], offset: i32, length: i32) -> i32 {
    report(|| Ok(env.console.read(&mut bytes[offset as usize..][..length as usize])? as i32))
}

fn available(env: &mut Env) -> i32 {
    env.console.available() as i32
}
