//! The viewer on a desktop: its window, and the host services that it needs.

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
