//! Saved cities and scenarios, drawn as the game shows them above ground.
//!
//! A `file` becomes a `map`, which can be given a `turn`. Each `square` and its `overlay` become
//! `stamp`s, and `hydrate` paints those on a `canvas` and cuts the result into images.
//!
//! The game's rules for traffic and shadows test the indices that are already on the screen, so a
//! city cannot be a list of sprites. It is painted once, on loading. Colours then cycle through the
//! palette alone, and only the few blocks that a fire touches have a picture for each of its turns.

mod canvas;
mod catalog;
mod file;
mod hydrate;
mod map;
mod monster;
mod overlay;
mod rules;
mod square;
mod stamp;
mod turn;

pub(super) use catalog::{Cities, LoneCity};
pub(super) use file::is_one;
