//! The viewer on a desktop: its window, and the answers to what it asks of a host.

mod command;
mod display;
mod gpu;
mod headless;
mod host;
mod run;
mod screen;
mod software;
mod watch;
mod window;

pub use run::run;
