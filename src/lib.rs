//! Plays sprite animations straight from the data files of Castlevania (DS), Disgaea PC, Alfred
//! Pelrock and SimCity 2000, each at its own tick rate.
//!
//! A [`Game`] loads an [`Asset`]. A [`Player`] plays the asset and adds its current picture to a
//! [`DrawList`]. A built-in renderer then draws that list, or the host (the program that embeds
//! this library) draws it itself.
//!
//! ```
//! use retrocel::{DrawList, Game, Player, Shot};
//!
//! let game = Game::demo(); // or Game::open("Dawn of Sorrow.nds")?
//! let mut player = Player::new(&game.load("castlevania/knight")?);
//! player.elapse(std::time::Duration::from_millis(500));
//! let mut list = DrawList::new();
//! player.draw(&mut list);
//! let picture = Shot::new(player.natural_view()).draw(&list)?;
//! assert!(picture.rgba().contains(&255));
//! # Ok::<(), retrocel::Error>(())
//! ```
//!
//! Coordinates are whole pixels, with y pointing down.
//!
//! # Features
//!
//! All features are on by default. Parsing, playback and the CPU renderer need none of them.
//!
//! | Feature | Adds |
//! |---|---|
//! | `zip` | Opens zip files like folders |
//! | `archives` | Also opens 7z, tar, gzip, xz, Zstandard, bzip2, and zips packed in other ways |
//! | `aseprite` | Opens Aseprite files, and sprite sheets with its JSON, like a game's files |
//! | `gpu` | The wgpu renderer, in the `gpu` module |
//! | `export` | PNG, APNG, GIF, sprite sheets and frames, in the `export` module |
//! | `capi` | The functions of `include/retrocel.h` |
//! | `cli`, `viewer` | The `retrocel` command, and its window |
//! | `viewer-core` | The viewer without a window, for this project's own hosts (unstable API) |

// Items that are hidden from the docs are public only for this project's own hosts, and may change.

mod asset;
// This module is public only for the tests and the fuzzer. The C API is `include/retrocel.h`.
#[cfg(feature = "capi")]
#[doc(hidden)]
pub mod capi;
mod demo;
#[doc(hidden)]
pub mod diff;
mod draw;
mod error;
#[cfg(feature = "export")]
pub mod export;
mod file_patch;
mod formats;
#[cfg(any(feature = "cli", feature = "viewer-core"))]
#[doc(hidden)]
pub mod frontend;
mod game;
mod geometry;
mod limits;
mod message;
mod options;
#[cfg(feature = "export")]
mod pattern;
mod playback;
mod render;
mod source;
mod text;
mod time;
#[cfg(feature = "viewer-core")]
#[doc(hidden)]
pub mod viewer;

pub use glam;

pub use asset::{
    ActorIndex, Animation, AnimationIndex, Asset, AssetKind, Attachment, AttachmentKind, Blend,
    Edit, Field, Frame, FrameIndex, Hitbox, Identity, Image, Mark, MovementBits, MovementWord,
    Opacity, Palette, Patch, Rgba, SpriteRecord, Step, StepIndex, Tint, VariantIndex,
};
pub use asset::{ArtBuilder, ArtPart};
pub use draw::{DrawList, Part, Sampling};
pub use error::{Error, ErrorKind, Result, Warning, WarningKind};
pub use file_patch::{ByteChange, FilePatch};
pub use formats::{City, Item, Square, TileSize};
pub use game::Game;
pub use geometry::Rect;
pub use limits::Limits;
pub use message::{Hint, Message};
pub use options::{Address, GameOption, OptionKind, Options, Weapon};
pub use playback::{Actor, Appearance, Event, EventKind, Joint, Player, Repeat, Speed};
#[cfg(feature = "gpu")]
pub use render::gpu;
pub use render::{Camera, Canvas, CpuRenderer, Picture, PixelOrder, Shot};
pub use source::{Input, ReadAt};
pub use time::{TickRate, Ticks};

/// Runs the manual's snippets as doc tests.
#[cfg(all(doctest, feature = "gpu"))]
#[doc = include_str!("../docs/embedding.md")]
struct Embedding;

#[cfg(all(doctest, feature = "export"))]
#[doc = include_str!("../docs/guides/engine.md")]
struct EngineGuide;

#[cfg(doctest)]
#[doc = include_str!("../docs/city-maps.md")]
struct CityMaps;
