//! The supported games. Each is a folder that implements [`Format`] and [`Catalog`], and no code
//! outside this module asks which game a file belongs to.

mod alfred;
#[cfg(feature = "aseprite")]
mod aseprite;
mod castlevania;
mod catalog;
mod collection;
#[cfg(feature = "viewer-core")]
mod companions;
mod disgaea;
mod findings;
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
#[cfg(feature = "viewer-core")]
pub(crate) use locate::find_all_games;
pub(crate) use locate::open;
pub use sc2k::{City, Square, TileSize};
#[cfg(feature = "viewer-core")]
pub(crate) use sc2k::{Tile, TilePlace};

use crate::error::{Error, Result};
use crate::options::{GameOption, Options};
use crate::source::{Folder, Located};

/// Every supported format. If two recognise a file equally well, the earlier one wins.
const FORMATS: &[&dyn Format] = &[
    &castlevania::Castlevania,
    &disgaea::Disgaea,
    &sc2k::SimCity2000,
    &alfred::Alfred,
    #[cfg(feature = "aseprite")]
    &aseprite::Aseprite,
];

/// Recognises one game's files, and opens them as a [`Catalog`].
trait Format: Sync {
    /// Returns the game's name as messages give it.
    fn name(&self) -> &'static str;

    /// Returns every option that the format reads. Hosts build their flags and controls from these.
    fn options(&self) -> &'static [GameOption];

    /// Classifies a file by its content, reading as little as possible.
    ///
    /// A truncated file of this game should still be recognised, so that opening it can say where
    /// it ends. An error is reported only if the search finds nothing else, so an error also suits
    /// a file that merely resembles an unsupported one.
    fn recognize_file(&self, file: &Located, options: &Options) -> Result<Option<Verdict>>;

    /// Decides whether this folder itself is an install. The search asks about each subfolder
    /// separately.
    fn recognize_folder(&self, folder: &Folder) -> Result<Option<Verdict>>;

    fn open_file(&self, file: &Located, options: &Options) -> Result<Box<dyn Catalog>>;

    fn open_folder(&self, folder: Folder, options: &Options) -> Result<Box<dyn Catalog>>;
}

/// A format's conclusion about a file or a folder.
enum Verdict {
    /// An unsupported relative of the game, such as a sequel, that is recognised by a signature.
    /// The error names it.
    NearMiss(Error),
    /// A file that a user saved from a relative of the game. The error is reported only if nothing
    /// beside the file opens.
    Unsupported(Error),
    /// One of the game's files, recognised by tests of its shape that other data could pass by
    /// chance.
    Shape,
    /// One of the game's files, recognised by a signature.
    Signature,
    /// A file that a user saved from the game, such as a city. Any art beside it is preferred.
    Saved,
    /// Art that belongs to no game. Any game's file beside it is preferred.
    #[cfg_attr(not(feature = "aseprite"), expect(dead_code))]
    OwnArt,
    /// A whole game: a ROM or an install.
    WholeGame,
}
