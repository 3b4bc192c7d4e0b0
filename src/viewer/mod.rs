//! The viewer, without a window. A host supplies the window, the input and the clock.
//!
//! # Usage
//!
//! 1. Implement [`Host`], which provides background work, file dialogs, file watching and saving.
//! 2. Pass it to [`App::new`] with a [`Launch`], which says what to show.
//! 3. For each display frame, call [`App::run_frame`] with the input and the time. Paint the result
//!    with [`GpuScreen`] or [`paint_on_cpu`], and pass [`FrameOutput::platform`] on to the cursor
//!    and the clipboard.
//! 4. Sleep for [`FrameOutput::wait`], or until there is input or finished work.
//! 5. Call [`App::finish_saving`] before exiting.
//!
//! This function does step 3's painting on the CPU:
//!
//! ```
//! use retrocel::CpuRenderer;
//! use retrocel::viewer::{FrameOutput, Textures, paint_on_cpu};
//!
//! fn paint(
//!     output: &mut FrameOutput,
//!     textures: &mut Textures,
//!     renderer: &mut CpuRenderer,
//!     pixels: &mut [u32],
//! ) {
//!     textures.add(&mut output.textures, None);
//!     paint_on_cpu(&output.frame, textures, renderer, pixels);
//!     textures.remove(&mut output.textures, None);
//! }
//! ```
//!
//! The two real hosts are `src/bin/retrocel/desktop/` and `hosts/web/page/`.
//!
//! # Caveats
//!
//! - This module is public only for this project's own hosts, and may change in any release.
//! - [`App::new`] blocks while it opens the game and loads the first item. Later loads go through
//!   [`Host::spawn`].
//! - The viewer has no clock or threads. Time passes, and finished work is collected, only in
//!   [`App::run_frame`].
//! - Texture changes are incremental, so every [`FrameOutput::textures`] must reach [`Textures`],
//!   even if its display frame is never painted.
//! - A GPU device can be lost at any time. After [`Fault::Lost`], the host can create a new
//!   [`GpuScreen`] and restore its textures with [`Textures::fill`].
//!
//! # How it works
//!
//! The stage is the area of the window that shows the item. What it shows is determined by one
//! value, a [`Launch`]: the source, the item, its options, its setup (including edits from the
//! movement lab) and the moment. The copied command line, the link and the web page's address are
//! all written from that value, so they always agree with the stage.
//!
//! An action makes a new value, and builds a new `Session` from it. If that fails, the old session
//! stays and the error is shown. Slow work, such as opening a game or loading an item, runs in the
//! background, and replaces the old state only once all of it has succeeded. Each item keeps a
//! history of its values. The history provides undo and redo, and restores the item's edits when it
//! is selected again.
//!
//! # Layout
//!
//! | Module | Job |
//! |---|---|
//! | `app` | Joins the state and the panels into the [`App`] that a host runs |
//! | `host` | Declares the [`Host`] trait, through which the viewer reaches the platform |
//! | `launch` | Defines [`Launch`] |
//! | `state` | Holds all of the viewer's state, and carries out actions |
//! | `ui` | Lays out the state as egui panels, and responds to input with actions |
//! | `scene` | Defines the [`Frame`] that `ui` passes to `paint` |
//! | `paint` | Draws a [`Frame`] on the GPU or the CPU |
//! | `wording` | Rewords the library's messages for the window |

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
