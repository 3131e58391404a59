//! The machine code between Rust and generated code.
//!
//! Invariant: `r15` holds the program's mapping, and each stub keeps a frame pointer. No Rust frame is ever
//! jumped over: to throw, [`dispatch`] returns, and the stub then jumps to the context's `resume`.

use std::arch::naked_asm;
use std::mem::offset_of;

use crate::Service;
use crate::abi::Context;
use crate::dispatch::dispatch;

/// From the stack pointer to the frame pointer, during the call that [`enter`] makes.
pub(crate) const ENTRY_FRAME_SIZE: usize = 48;

/// Calls generated code with at most one argument.
///
/// # Safety
/// `function` must be code for the program whose context is given, and must accept the argument.
#[unsafe(naked)]
pub(crate) unsafe extern "C" fn enter(argument: u64, function: usize, context: *mut Context) -> u64 {
    naked_asm!(
        "push rbp",
        "mov rbp, rsp",
        ".irp register, rbx, r12, r13, r14, r15, rax",
        "push \\register",
        ".endr",
        "mov r15, rdx",
        "call rsi",
        ".irp register, rcx, r15, r14, r13, r12, rbx, rbp",
        "pop \\register",
        ".endr",
        "ret",
    )
}

/// Defines a stub that runs `$before`, calls the service whose number is in `rdi`, then runs `$after`.
macro_rules! service_stub {
    ($name:ident, [$($before:literal),*], [$($after:literal),*] $(, $operand:ident = $value:expr)*) => {
        /// # Safety
        /// Only generated code may call this.
        #[unsafe(naked)]
        pub(crate) unsafe extern "C" fn $name() {
            naked_asm!(
                "push rbp",
                "mov rbp, rsp",
                $($before,)*
                "mov [r15 + {arguments}], rsi",
                "mov [r15 + {arguments} + 8], rdx",
                "mov [r15 + {arguments} + 16], rcx",
                "mov [r15 + {arguments} + 24], r8",
                "mov [r15 + {arguments} + 32], r9",
                "mov rsi, r15",
                "mov rdx, rbp",
                "call {dispatch}",
                "test rdx, rdx",
                "jnz 2f",
                $($after,)*
                "2:",
                "mov rbp, [r15 + {resume} + 8]",
                "mov rsp, [r15 + {resume} + 16]",
                "jmp qword ptr [r15 + {resume}]",
                arguments = const offset_of!(Context, arguments),
                resume = const offset_of!(Context, resume),
                dispatch = sym dispatch,
                $($operand = const $value,)*
            )
        }
    };
}

service_stub!(service, [], ["pop rbp", "ret"]);

service_stub!(overflow, ["mov edi, {number}"], [], number = Service::StackOverflow as u32);

service_stub!(
    preserving_service,
    [
        ".irp register, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11",
        "push \\register",
        ".endr",
        "sub rsp, 264",
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15",
        "movups [rsp + 16 * \\n], xmm\\n",
        ".endr"
    ],
    [
        "mov [r15 + {result}], rax",
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15",
        "movups xmm\\n, [rsp + 16 * \\n]",
        ".endr",
        "add rsp, 264",
        ".irp register, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax, rbp",
        "pop \\register",
        ".endr",
        "ret"
    ],
    result = offset_of!(Context, result)
);

// Compiling never collects, so the saved arguments need no stack map.
service_stub!(
    compile,
    [
        ".irp register, rdi, rsi, rdx, rcx, r8, r9",
        "push \\register",
        ".endr",
        "sub rsp, 128",
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7",
        "movups [rsp + 16 * \\n], xmm\\n",
        ".endr",
        "mov edi, {number}",
        "mov esi, r11d"
    ],
    [
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7",
        "movups xmm\\n, [rsp + 16 * \\n]",
        ".endr",
        "add rsp, 128",
        ".irp register, r9, r8, rcx, rdx, rsi, rdi, rbp",
        "pop \\register",
        ".endr",
        "jmp rax"
    ],
    number = Service::Compile as u32
);
