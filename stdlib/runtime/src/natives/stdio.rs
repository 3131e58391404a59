//! The natives of `jl5.internal.Stdio`: the standard streams.

use super::{Env, JavaStr, Native, native};
use crate::Stream;

pub(super) const NATIVES: &[Native] = &[
    native!("Stdio.write", write),
    native!("Stdio.writeByte", write_byte),
    native!("Stdio.print", print),
    native!("Stdio.printLine", print_line),
    native!("Stdio.flush", flush),
    native!("Stdio.read", read),
    native!("Stdio.available", available),
];

fn stream(number: i32) -> Stream {
    if number == 1 { Stream::Output } else { Stream::Error }
}

fn write(env: &mut Env, to: i32, bytes: &[u8], offset: i32, length: i32) {
    env.console.write(stream(to), &bytes[offset as usize..][..length as usize]);
}

fn write_byte(env: &mut Env, to: i32, byte: i32) {
    env.console.write(stream(to), &[byte as u8]);
}

fn print(env: &mut Env, to: i32, text: JavaStr) {
    env.console.write(stream(to), text.to_utf8().as_bytes());
}

fn print_line(env: &mut Env, to: i32, text: JavaStr) {
    print(env, to, text);
    env.console.write(stream(to), b"\n");
}

fn flush(env: &mut Env) {
    env.console.flush();
}

fn read(env: &mut Env, bytes: &mut [u8], offset: i32, length: i32) -> i32 {
    if length == 0 {
        return 0;
    }
    match env.console.read(&mut bytes[offset as usize..][..length as usize]) {
        0 => -1,
        count => count as i32,
    }
}

fn available(env: &mut Env) -> i32 {
    env.console.available() as i32
}
