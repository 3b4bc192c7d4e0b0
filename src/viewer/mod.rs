//! The viewer, without a window. It is public only for this project's own hosts, and may change in
//! any release.
//!
//! # How it works
//!
//! What the stage shows is a function of one value, a [`Launch`]: the source, the item, its options,
//! its setup with the lab's edits, and the moment. The copied command line, the link and the page's
//! address are that value written out, so they always agree with the stage.
//!
//! An action makes a new value, and a new `Session` from it. If that fails, the old session stays and
//! the reason is shown. What takes long, such as opening a game or loading an item, is done in the
//! background, and replaces the old state only once all of it has worked. Each item keeps the values
//! that it has had, which gives undo, redo, and its edits back when it is chosen again.
//!
//! | Module | Job |
//! |---|---|
//! | `state` | Holds all that the viewer knows, and carries out actions |
//! | `ui` | Shows the state, and answers with actions |
//! | `paint` | Draws what `ui` lays out, on the GPU or the CPU |
//! | `host` | Asks the platform for threads, dialogs, saving and watching, through a [`Host`] |
//!
//! Time and input come in with each frame, and the clipboard goes out with it.

mod app;
mod host;
mod launch;
mod paint;
mod scene;
mod state;
#[cfg(test)]
mod test_host;
mod ui;
mod wording;

pub use app::{App, FrameOutput};
pub use host::{Host, Pick, SaveTarget, ShareText, Watched};
pub use launch::{Launch, Look, Source};
pub use paint::{Fault, GpuScreen, Shown, Textures, paint_on_cpu};
pub use scene::{Frame, MAX_TEXTURE_SIDE};
