//! Tests the command, run as a person would run it.

mod calls;
mod check;
mod limits;
mod pictures;
mod proportion;
mod reports;
pub mod shell;
