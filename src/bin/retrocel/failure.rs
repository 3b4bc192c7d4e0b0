//! How a command ends when it does not succeed.

use std::fmt::{self, Display};
use std::io;

use crate::wording::as_flags;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Clone, Debug)]
pub enum Failure {
    /// The command line is wrong, whatever the files hold.
    WrongCall(String),
    /// The data is bad, or the job could not be done.
    Job(String),
    /// Nobody reads the results any more, which is no fault.
    ClosedPipe,
}

impl Failure {
    pub fn job(message: impl Display) -> Self {
        Self::Job(message.to_string())
    }

    pub fn wrong_call(message: impl Display) -> Self {
        Self::WrongCall(message.to_string())
    }

    /// For an error of the library that the command line alone has caused.
    pub fn of_call(error: retrocel::Error) -> Self {
        Self::WrongCall(as_flags(&error.message()))
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::WrongCall(message) | Self::Job(message) => f.write_str(message),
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
