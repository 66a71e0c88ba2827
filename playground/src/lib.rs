//! Connects [`splc::playground`] to `page/worker.ts`.
//!
//! Only bytes cross over, and this side owns every buffer. So there is no need for generated
//! bindings, nor for the tool that would make them.

#![cfg(any(target_family = "wasm", clippy))]
#![expect(unsafe_code, reason = "the other side is JavaScript")]

use splc::playground::{Host, Playground};
use std::cell::RefCell;
use std::time::Duration;

/// Fetches a request of `length` bytes from the worker, and hands it the reply.
#[unsafe(no_mangle)]
pub extern "C" fn serve(length: usize) {
    thread_local!(static PLAYGROUND: RefCell<Playground> = RefCell::default());
    std::panic::set_hook(Box::new(|panic| send(worker::panicked, panic.to_string().as_bytes())));

    let mut request = vec![0; length];
    // SAFETY: the worker writes `length` bytes there.
    unsafe { worker::request(request.as_mut_ptr()) };
    let reply = PLAYGROUND.with_borrow_mut(|playground| playground.answer(&request, &Worker));
    send(worker::reply, reply.as_bytes());
}

struct Worker;

impl Host for Worker {
    fn print(&self, bytes: &[u8]) {
        send(worker::print, bytes);
    }

    fn now(&self) -> Duration {
        Duration::from_secs_f64(worker::milliseconds() / 1e3)
    }
}

fn send(receiver: unsafe extern "C" fn(*const u8, usize), bytes: &[u8]) {
    // SAFETY: each receiver only reads the bytes, and does so before it returns.
    unsafe { receiver(bytes.as_ptr(), bytes.len()) }
}

mod worker {
    #[link(wasm_import_module = "worker")]
    unsafe extern "C" {
        pub(super) fn request(buffer: *mut u8);
        pub(super) fn reply(bytes: *const u8, length: usize);
        pub(super) fn print(bytes: *const u8, length: usize);
        pub(super) fn panicked(bytes: *const u8, length: usize);
        pub(super) safe fn milliseconds() -> f64;
    }
}
