//! Saved cities and scenarios, drawn as the game shows them above ground.
//!
//! `file` parses a city into a `map`, which a host reads, changes and turns through [`City`].
//! `contents` and `overlay` lay out each square as blits, each of which draws one sprite. `painter`
//! sorts the blits into pages, paints each page on a `canvas`, and cuts the result into images.
//!
//! The game's rules for traffic and shadows test the palette indices that are already on the
//! screen, so a city cannot be a list of sprites. It is painted once, and after a change only the
//! pages whose blits differ are painted again. Colours cycle through the palette alone, and only
//! the few blocks that a fire touches have a picture for each tick.

mod blit;
mod buildings;
mod canvas;
mod catalog;
#[cfg(feature = "viewer-core")]
mod changes;
mod contents;
mod editing;
mod file;
mod geometry;
mod map;
mod monster;
mod occlusion;
mod overlay;
mod page;
mod painter;
mod rules;
mod turn;

pub(super) use catalog::{Cities, StandaloneCity, flat};
#[cfg(feature = "viewer-core")]
pub(crate) use changes::TilePlace;
pub use editing::City;
pub(super) use file::has_signature;
pub use map::Square;
