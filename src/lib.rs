//! Plays sprite animations straight from the data files of Castlevania (DS), Disgaea PC, Alfred
//! Pelrock and SimCity 2000, each at its own tick rate.
//!
//! A [`Game`] loads an [`Asset`]. A [`Player`] moves through it in time and adds its picture to a
//! [`DrawList`], which a renderer draws, or the host itself.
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
//! Coordinates are whole pixels, with y down.
//!
//! # Features
//!
//! With none, there is parsing, playback and the CPU renderer. All are on by default.
//!
//! | Feature | Adds |
//! |---|---|
//! | `zip` | Zip files open like folders |
//! | `archives` | So do 7z, tar, gzip, xz, Zstandard and bzip2 files, and zips packed in other ways |
//! | `aseprite` | Aseprite's files, and sprite sheets with its JSON, open like a game's |
//! | `gpu` | The wgpu renderer, in the `gpu` module |
//! | `export` | PNG, APNG, GIF, sprite sheets and frames, in the `export` module |
//! | `capi` | The functions of `include/retrocel.h` |
//! | `cli`, `viewer` | The `retrocel` command, and its window |
//! | `viewer-core` | The viewer without a window, for this project's own hosts. Its API is not stable |

// What is hidden from the docs is public only for this project's own hosts, and may change.

mod asset;
// Public only for the tests and the fuzzer: the C API is `include/retrocel.h`.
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

#[cfg(doctest)]
#[doc = include_str!("../docs/city-maps.md")]
struct CityMaps;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
