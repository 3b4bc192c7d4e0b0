//! The ways in which a command can fail.

use std::fmt::{self, Display};
use std::io;

use crate::wording::as_flags;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Clone, Debug)]
pub enum Failure {
    /// The command line is wrong, whatever the files hold.
    Usage(String),
    /// The data is bad, or the job could not be done.
    Job(String),
    /// The reader of standard output has closed the pipe. This is not reported as an error.
    ClosedPipe,
}

impl Failure {
    pub fn job(message: impl Display) -> Self {
        Self::Job(message.to_string())
    }

    pub fn usage(message: impl Display) -> Self {
        Self::Usage(message.to_string())
    }

    /// Wraps a library error that was caused by the command line alone.
    pub fn from_usage_error(error: retrocel::Error) -> Self {
        Self::Usage(as_flags(&error.message()))
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Usage(message) | Self::Job(message) => f.write_str(message),
            Self::ClosedPipe => f.write_str("standard output is closed"),
        }
    }
}

impl From<retrocel::Error> for Failure {
    fn from(error: retrocel::Error) -> Self {
        Self::Job(as_flags(&error.message()))
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::job(format_args!("cannot write the results: {error}")),
        }
    }
}
