//! The viewer, without a window. It is public only for this project's own hosts, and may change in
//! any release.
//!
//! `state` is all that it knows and can do; `ui` shows the state and sends it actions; `paint` draws
//! what `ui` lays out, on the GPU or the CPU. Threads, files, dialogs and watching belong to a
//! [`Host`]. Time and input come in with each frame, and the clipboard goes out with it.

mod app;
mod host;
mod launch;
mod paint;
mod reduce;
mod scene;
mod state;
#[cfg(test)]
mod test_host;
mod ui;
mod wording;

pub use app::{App, Turn};
pub use host::{Host, Outlet, Pick, Recipe, Watched};
pub use launch::{Launch, Look, Source};
pub use paint::{Fault, GpuScreen, Shown, Textures, paint_on_cpu};
pub use scene::{Frame, MAX_TEXTURE_SIDE};
