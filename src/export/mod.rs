//! Pictures and animations as files: PNG, APNG, GIF, frames, and sprite sheets with Aseprite's JSON.
//!
//! An [`Export`] encodes what a player shows, in memory, and a [`Saver`] puts it on the disk.
//!
//! ```no_run
//! use retrocel::export::{Export, Format, Saver};
//! use retrocel::{Game, Player};
//!
//! let player = Player::new(&Game::open("game.nds")?.load("enemy/0")?);
//! let encoded = Export::new(Format::Gif).zoomed(2).encode(&player, "zombie.gif")?;
//! Saver::new().protect("game.nds").save_export(&encoded)?;
//! # Ok::<(), retrocel::Error>(())
//! ```

mod apng;
mod aseprite;
mod budget;
mod cel;
mod clip;
mod color_table;
mod destination;
mod encode;
mod engines;
mod frames;
mod gif;
mod manifest;
mod names;
mod own_indices;
mod pack;
mod pages;
mod protection;
mod reel;
mod save;
mod settings;
mod sheet;
mod staging;
mod still;
mod takes;
mod timing;

#[doc(hidden)]
pub use destination::descriptor_of;
pub use encode::Encoded;
pub use engines::Engine;
#[doc(hidden)]
pub use names::{check_extension, check_png_name};
pub use own_indices::indexed_png;
pub use save::Saver;
#[doc(hidden)]
pub use save::check_folder;
pub use settings::{Export, Format};
pub use still::png;

/// Named near the start of each file, which is how a [`Saver`] knows an earlier output.
const SOFTWARE: &str = "retrocel";
