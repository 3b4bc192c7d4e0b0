//! The games. Each is a folder behind [`Format`] and [`Catalog`], and only these ask which game
//! something is.

mod alfred;
#[cfg(feature = "aseprite")]
mod aseprite;
mod castlevania;
mod catalog;
mod collection;
#[cfg(feature = "viewer-core")]
mod companions;
mod disgaea;
mod finds;
mod locate;
pub(crate) mod palette_file;
mod patches;
mod registry;
mod sc2k;
mod table;

pub use catalog::Item;
pub(crate) use catalog::{Catalog, Group, Listing};
#[cfg(feature = "viewer-core")]
pub(crate) use companions::{Companions, DropRole, Offer};
pub(crate) use locate::open;
#[cfg(feature = "viewer-core")]
pub(crate) use locate::rivals;
pub use sc2k::{City, Square, TileSize};
#[cfg(feature = "viewer-core")]
pub(crate) use sc2k::{Tile, TilePlace};

use crate::error::{Error, Result};
use crate::options::{GameOption, Options};
use crate::source::{Folder, Located};

/// Where two recognise a file equally well, the earlier one gets it.
const FORMATS: &[&dyn Format] = &[
    &castlevania::Castlevania,
    &disgaea::Disgaea,
    &sc2k::SimCity2000,
    &alfred::Alfred,
    #[cfg(feature = "aseprite")]
    &aseprite::Aseprite,
];

/// One game's way from files to a [`Catalog`].
trait Format: Sync {
    /// What messages call the game.
    fn name(&self) -> &'static str;

    /// Every option that it reads. Hosts build their flags and controls from these.
    fn options(&self) -> &'static [GameOption];

    /// Judges a file by its content, reading little of it. A cut file of this game should still
    /// be recognised, so that opening it can say where it ends. An error is told only if
    /// nothing else is found, which also suits a file that merely resembles one that is not read.
    fn recognize_file(&self, file: &Located, options: &Options) -> Result<Option<Verdict>>;

    /// Judges whether this very folder is an install; those below it are asked about in turn.
    fn recognize_folder(&self, folder: &Folder) -> Result<Option<Verdict>>;

    fn open_file(&self, file: &Located, options: &Options) -> Result<Box<dyn Catalog>>;

    fn open_folder(&self, folder: Folder, options: &Options) -> Result<Box<dyn Catalog>>;
}

/// What a format makes of a file or a folder.
enum Verdict {
    /// A relative that is not read, such as a sequel, known by a signature. The error names it.
    NearMiss(Error),
    /// What a player made with a relative of the game. It is named only if nothing beside it opens.
    Unread(Error),
    /// One of the game's files, by tests of its shape that chance could pass.
    Shape,
    /// One of the game's files, by a signature.
    Signature,
    /// What a player made with the game, such as a city. Any art beside it comes first.
    Saved,
    /// Art that is of no game. Any game's file beside it comes first.
    #[cfg_attr(not(feature = "aseprite"), expect(dead_code))]
    OwnArt,
    /// A whole game: a ROM or an install.
    WholeGame,
}
