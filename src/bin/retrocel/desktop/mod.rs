//! The viewer on a desktop: its window, and the answers to what it asks of a host.

mod command;
mod display;
#[cfg(windows)]
pub mod explorer;
mod headless;
mod host;
mod mapping;
mod run;
mod screen;
mod shell;
mod software;
mod watch;
mod window;

pub use run::run;
