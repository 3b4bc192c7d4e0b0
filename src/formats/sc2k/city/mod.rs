//! Saved cities and scenarios, drawn as the game shows them above ground.
//!
//! A `file` becomes a `map`, which a [`City`] lets a host ask, change and `turn`. The `contents` and
//! the `overlay` of each square become `stamp`s. The `painter` sorts those into `page`s, paints each
//! on a `canvas`, and cuts the result into images.
//!
//! The game's rules for traffic and shadows test the indices that are already on the screen, so a
//! city cannot be a list of sprites. It is painted once, and after a change only the pages whose
//! stamps differ are painted again. Colours cycle through the palette alone, and only the few blocks
//! that a fire touches have a picture for each tick.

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
mod stamp;
mod turn;

pub(super) use catalog::{Cities, LoneCity, flat};
#[cfg(feature = "viewer-core")]
pub(crate) use changes::TilePlace;
pub use editing::City;
pub(super) use file::is_one;
pub use map::Square;
