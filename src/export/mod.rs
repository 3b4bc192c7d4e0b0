//! Items as files: animations, sprite sheets, Aseprite files, stored pages, palettes and contact sheets.
//!
//! An [`Export`] encodes what a player shows, in memory, and a [`Saver`] puts it on the disk. Each
//! [`Format`] says what it holds, and an export's [warnings](Encoded::warnings) say what it could not.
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
//!
//! # How it works
//!
//! 1. `clip` plays each animation without drawing, and notes the ticks at which anything changes.
//!    `budget` refuses what is too large at this point, before any long work.
//! 2. The pictures are drawn. For an APNG or a GIF, `merged` joins equal neighbours. For the formats
//!    with tags, `sheet_frames` trims them and keeps each different one once. Both keep only a way to
//!    draw a picture again, so memory does not grow with the length.
//! 3. A file for each format writes the bytes. `layout` places a sheet's frames, and `own_indices`
//!    finds out whether one palette serves.
//! 4. `save` writes all of a job's files or none.
//!
//! A new format needs a row in the table in `format`, and an arm in `encode`. The command takes its
//! names and its refusals from that table.

mod animation_files;
mod apng;
mod aseprite;
mod budget;
mod cel;
mod clip;
mod contact;
mod destination;
mod encode;
mod engines;
mod format;
mod frames;
mod geometry;
mod gif;
mod gif_colors;
mod json;
mod layout;
mod manifest;
mod merged;
mod names;
mod own_indices;
mod pack;
mod page;
mod palettes;
mod protection;
mod save;
mod settings;
mod sheet;
mod sheet_frames;
mod staging;
mod still;
mod stored_pages;
mod tags;
mod timing;

#[doc(hidden)]
pub use contact::{BeforeAfter, ContactEntry};
#[doc(hidden)]
pub use destination::descriptor_of;
pub use encode::Encoded;
pub use engines::Engine;
pub use format::Format;
#[doc(hidden)]
pub use format::Setting;
pub use layout::Layout;
#[doc(hidden)]
pub use names::{check_extension, check_png_name};
pub use own_indices::indexed_png;
pub use save::Saver;
#[doc(hidden)]
pub use save::check_folder;
pub use settings::Export;
pub use still::png;

/// Named near the start of each file, which is how a [`Saver`] knows an earlier output.
const SOFTWARE: &str = "retrocel";
