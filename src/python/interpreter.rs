//! Calls into Python from our threads: one at a time, and safely while the interpreter ends.

use super::convert::Object;
use crate::algorithm::{Watch, current_watch};
use crate::base::stop;
use pyo3::ffi::PyGILState_STATE::PyGILState_LOCKED;
use pyo3::ffi::{self, PyObject_CallObject, PyThreadState};
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use std::cell::OnceCell;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

/// How often a call that waits asks if the one before it was given up.
const POLL: Duration = Duration::from_millis(50);

/// Lets the agents of one command plan one at a time. They share the interpreter in any case, and
/// so a call takes as long on many threads as on one.
#[derive(Default)]
pub struct Queue {
    served: Mutex<Option<Arc<Watch>>>,
    freed: Condvar,
}

pub struct Turn<'a>(&'a Queue, Arc<Watch>);

impl Queue {
    pub fn wait(&self) -> Turn<'_> {
        let own = current_watch().unwrap_or_default();
        let is_given_up = |watch: &Watch| watch.is_given_up.load(Ordering::Relaxed);
        let mut served = self.served.lock().unwrap_or_else(PoisonError::into_inner);
        while served.as_deref().is_some_and(|other| !is_given_up(other)) && !is_given_up(&own) {
            own.is_queued.store(true, Ordering::Relaxed);
            served =
                self.freed.wait_timeout(served, POLL).unwrap_or_else(PoisonError::into_inner).0;
        }
        if is_given_up(&own) {
            stop::unwind();
        }
        own.is_queued.store(false, Ordering::Relaxed);
        *served = Some(Arc::clone(&own));
        Turn(self, own)
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        let mut served = self.0.served.lock().unwrap_or_else(PoisonError::into_inner);
        served.take_if(|watch| Arc::ptr_eq(watch, &self.1));
        drop(served);
        self.0.freed.notify_one();
    }
}

/// Leaves the work without a result if the interpreter is ending, which is no agent's fault.
pub fn attach<T>(work: impl FnOnce(Python) -> T) -> T {
    let has_state = !thread_state().is_null();
    let work = |py: Python| {
        if !has_state {
            KEPT.with(|kept| kept.set(KeptState::new(py)).ok());
        }
        work(py)
    };
    Python::try_attach(work).unwrap_or_else(|| stop::unwind())
}

thread_local!(static KEPT: OnceCell<KeptState> = const { OnceCell::new() });

/// Python's state for one of our threads, held until the thread ends. Otherwise Python maps and
/// unmaps a stack at each call, which takes longer than most plans.
struct KeptState(*mut PyThreadState);

#[allow(unsafe_code, reason = "PyO3 has no interface to a thread's state")]
fn thread_state() -> *mut PyThreadState {
    // SAFETY: it reads a thread-local value, and needs no attached thread.
    unsafe { ffi::PyGILState_GetThisThreadState() }
}

#[allow(unsafe_code, reason = "PyO3 has no interface to a thread's state")]
impl KeptState {
    fn new(_attached: Python) -> Self {
        // SAFETY: the thread is attached, so this only adds to the count of the state's users.
        unsafe { ffi::PyGILState_Ensure() };
        Self(thread_state())
    }
}

#[allow(unsafe_code, reason = "PyO3 has no interface to a thread's state")]
impl Drop for KeptState {
    fn drop(&mut self) {
        // Some systems clear Python's thread-local values before ours. The state then stays.
        // SAFETY: the interpreter runs, and the state is this thread's. One release undoes `new`, and
        // the other the attachment here. That one frees the state, which may run a user's code.
        unsafe {
            if self.0 == thread_state() && ffi::Py_IsInitialized() != 0 {
                let attached = ffi::PyGILState_Ensure();
                ffi::PyGILState_Release(PyGILState_LOCKED);
                or_halt(|| ffi::PyGILState_Release(attached));
            }
        }
    }
}

/// Calls a function that is written in Python.
#[allow(unsafe_code, reason = "PyO3's own calls abort if the interpreter ends during them")]
pub fn call<'py>(
    function: &Object<'py>,
    arguments: impl IntoPyObject<'py, Target = PyTuple, Output = Bound<'py, PyTuple>>,
) -> PyResult<Object<'py>> {
    let py = function.py();
    let arguments = arguments.into_pyobject(py).map_err(Into::into)?;
    let (function, tuple) = (function.as_ptr(), arguments.as_ptr());
    // SAFETY: the thread is attached, both objects are alive, and the second is a tuple. The call
    // gives a new reference, or null with an exception set.
    unsafe { Bound::from_owned_ptr_or_err(py, or_halt(|| PyObject_CallObject(function, tuple))) }
}

/// Makes a call of Python's C interface that may run Python code.
///
/// Up to 3.13, an interpreter that ends calls `pthread_exit` on any thread that is still in Python
/// code. With glibc that unwinds the thread, which aborts the process at a `catch_unwind`. So a
/// cleanup handler stops the thread here for good, as later versions of Python do.
///
/// The handler runs only once this frame is left, so the frame must have nothing to drop.
///
/// # Safety
///
/// `call` must not panic, nor hold anything to drop.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code, reason = "std has no interface to cleanup handlers")]
#[inline(never)]
unsafe fn or_halt<T: Copy>(call: impl FnOnce() -> T + Copy) -> T {
    use std::ffi::{c_int, c_void};
    /// glibc's `_pthread_cleanup_buffer`: three pointers and an int.
    type Buffer = [usize; 4];
    unsafe extern "C" {
        fn _pthread_cleanup_push(
            buffer: *mut Buffer,
            handler: extern "C" fn(*mut c_void),
            argument: *mut c_void,
        );
        fn _pthread_cleanup_pop(buffer: *mut Buffer, execute: c_int);
    }
    extern "C" fn halt(_: *mut c_void) {
        loop {
            std::thread::sleep(Duration::from_secs(3600));
        }
    }
    let mut buffer = Buffer::default();
    // SAFETY: the buffer lives until it is popped, as the call does not panic.
    unsafe {
        _pthread_cleanup_push(&raw mut buffer, halt, std::ptr::null_mut());
        let result = call();
        _pthread_cleanup_pop(&raw mut buffer, 0);
        result
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
#[allow(unsafe_code, reason = "it stands for the function above")]
unsafe fn or_halt<T>(call: impl FnOnce() -> T) -> T {
    call()
}
