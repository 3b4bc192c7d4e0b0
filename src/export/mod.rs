//! Exports items as animations, sprite sheets, Aseprite files, stored pages, palettes and contact
//! sheets.
//!
//! # Usage
//!
//! Set up a [`Player`](crate::Player) with the animation, variant and edits that you want. An
//! [`Export`] encodes what the player shows into an [`Encoded`], which holds the files in memory,
//! and a [`Saver`] writes them to disk. [`Format`] lists the kinds of file and what each holds. For
//! a single picture, use [`png()`] or [`indexed_png`].
//!
//! ```
//! use retrocel::export::{Export, Format, Saver};
//! use retrocel::{Game, Player};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("knight.gif");
//! let player = Player::new(&Game::demo().load("castlevania/knight")?);
//! let encoded = Export::new(Format::Gif).zoomed(2).encode(&player, &path)?;
//! for warning in encoded.warnings() {
//!     eprintln!("{warning}");
//! }
//! Saver::new().save_export(&encoded)?;
//! assert!(std::fs::read(&path)?.starts_with(b"GIF"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Caveats
//!
//! - An export starts at tick 0 and plays forwards, whatever the player's own tick and direction.
//!   Animations that are queued on the player are ignored.
//! - A setting that the format does not support is ignored without a warning.
//! - Some formats lose detail. A GIF has no translucency and at most 256 colours in an output
//!   frame; [`Encoded::warnings`] reports such losses. Output frames last at least 20 ms in a GIF
//!   and 11 ms in an APNG, so a faster animation loses some of them, without a warning.
//! - On a transparent backdrop, additive parts are approximated, because a picture can only cover
//!   what is behind it. [`Export::on`] blends them with a backdrop instead.
//! - All the files of an export are held in memory. An export that would exceed its
//!   [`Limits`](crate::Limits) fails.
//! - A [`Saver`] protects only the inputs that it is given with [`Saver::protect`]. The library
//!   installs no signal handler, so a process that is killed while saving can leave a temporary
//!   file, or only some of an export's files. It never leaves a partly written output file.
//!
//! # How it works
//!
//! The manual's `docs/export.md` explains each format's layout, how timing is rounded, and which
//! files a save may replace. In the source, an export goes through these private modules:
//!
//! 1. `clip` plays each animation without drawing, and notes the ticks at which anything changes.
//!    `budget` refuses an export that is too large at this point, before any long work.
//! 2. The pictures are drawn. For an APNG or a GIF, `merged` joins equal neighbours. For the
//!    formats with tags, `sheet_frames` trims the pictures and keeps each distinct one once. Both
//!    store only what is needed to draw a picture again, so memory does not grow with the
//!    animation's length.
//! 3. Each format's own module encodes the bytes. `layout` places a sheet's output frames, and
//!    `indexed` finds out whether one palette is enough.
//! 4. `save` writes all of an export's files or none of them.
//!
//! A new format needs a row in the table in `format`, and a match arm in `encode`. The command
//! takes the formats' names, and the flags that each accepts, from that table.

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
mod indexed;
mod json;
mod layout;
mod manifest;
mod merged;
mod names;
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
pub use indexed::indexed_png;
pub use layout::Layout;
#[doc(hidden)]
pub use names::{check_extension, check_png_name};
pub use save::Saver;
#[doc(hidden)]
pub use save::check_folder;
pub use settings::Export;
pub use still::png;

/// The name written near the start of each file, by which a [`Saver`] recognises an earlier output.
const SOFTWARE: &str = "retrocel";
