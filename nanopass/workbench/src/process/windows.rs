//! A child and its descendants, as a job object.

#![allow(unsafe_code)]

use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::os::windows::process::CommandExt;
use std::process::{Child, Command};
use std::{io, ptr};
use windows_sys::Win32::Foundation::{HANDLE, NTSTATUS};
use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, CreateJobObjectW, JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE,
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION, JobObjectExtendedLimitInformation,
    SetInformationJobObject, TerminateJobObject,
};
use windows_sys::Win32::System::Threading::CREATE_SUSPENDED;

// The standard library does not give out the child's thread, which `ResumeThread` would need.
#[link(name = "ntdll")]
unsafe extern "system" {
    fn NtResumeProcess(process: HANDLE) -> NTSTATUS;
}

/// A child and its descendants, which end when this is dropped, or when we end in any way.
pub(super) struct Family {
    pub child: Child,
    job: OwnedHandle,
}

impl Family {
    pub(super) fn start(command: &mut Command) -> io::Result<Family> {
        let job = job_that_ends_with_us()?;
        // The child must not start anything before it is in the job.
        let family = Family { child: command.creation_flags(CREATE_SUSPENDED).spawn()?, job };
        let (job, child) = (family.job.as_raw_handle(), family.child.as_raw_handle());
        // SAFETY: `family` keeps both handles open.
        succeeded(unsafe { AssignProcessToJobObject(job, child) })?;
        // SAFETY: the same.
        match unsafe { NtResumeProcess(child) } {
            0.. => Ok(family),
            status => Err(io::Error::other(format!("resuming it gave the status {status:#x}"))),
        }
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        // SAFETY: the handle is open.
        unsafe { TerminateJobObject(self.job.as_raw_handle(), 1) };
        // It may never have got into the job.
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

fn job_that_ends_with_us() -> io::Result<OwnedHandle> {
    // SAFETY: both arguments may be null.
    let handle = unsafe { CreateJobObjectW(ptr::null(), ptr::null()) };
    if handle.is_null() {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: the handle is open, and nothing else owns it.
    let job = unsafe { OwnedHandle::from_raw_handle(handle) };

    let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
    let (address, size) = (ptr::from_ref(&limits).cast(), size_of_val(&limits) as u32);
    // SAFETY: the address and the size are those of the structure that this class of information takes.
    succeeded(unsafe {
        SetInformationJobObject(handle, JobObjectExtendedLimitInformation, address, size)
    })?;
    Ok(job)
}

fn succeeded(result: i32) -> io::Result<()> {
    if result == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}
