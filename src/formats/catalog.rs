//! The items of an open file or game, and the trait through which they are listed and loaded.

use super::City;
use crate::asset::{Asset, Edit};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::file_patch::FilePatch;
use crate::message::message;
use crate::options::{Address, GameOption, Options, Weapon};
use crate::text::printable;

/// An open file or game. Opening reads as little as possible, and listing and loading then read
/// what they need.
pub(crate) trait Catalog: Send + Sync {
    /// Returns the game's name.
    fn title(&self) -> &str;

    /// Returns the name of the game's build, or of the kind of file.
    fn edition(&self) -> String;

    /// Returns every option that at least one item reads.
    fn options(&self) -> &'static [GameOption];

    /// Returns the options that this item reads.
    fn options_of(&self, _item: &str) -> &'static [GameOption] {
        self.options()
    }

    /// Returns a warning for each given option that this item does not read.
    fn unused_option_warnings(&self, item: &str, options: &Options) -> Vec<Warning> {
        let warning = |given: GameOption| {
            let is_in = |read: &[GameOption]| read.iter().any(|it| it.name() == given.name());
            let subject = if is_in(self.options()) {
                item
            } else {
                self.title()
            };
            (!is_in(self.options_of(item)))
                .then(|| Warning::skipped(message!(given, " does nothing for ", subject)))
        };
        options.given().into_iter().filter_map(warning).collect()
    }

    /// Returns warnings about what was skipped or guessed while opening the game.
    fn warnings(&self) -> Vec<Warning> {
        Vec::new()
    }

    /// Returns whether the first item is loaded when none is named, even if there are several.
    fn has_default_item(&self) -> bool {
        false
    }

    /// Returns the path of each file or container member that was not read on opening, but may be
    /// read later.
    fn later_files(&self, _: &Options) -> Vec<String> {
        Vec::new()
    }

    /// Returns whether the file holds only replacements for a game's art, as a tile set does.
    fn is_overlay(&self) -> bool {
        false
    }

    /// Returns the indices of the overlays among the files of the `gfx` option.
    fn overlays(&self) -> Vec<usize> {
        Vec::new()
    }

    /// Returns whether this item has no art of its own, and the options supply none.
    fn lacks_art(&self, _item: &str, _: &Options) -> bool {
        false
    }

    /// Returns the handler that tells the viewer what to do with files that the user has not named
    /// in an option.
    #[cfg(feature = "viewer-core")]
    fn companions(&self) -> Option<&dyn super::Companions> {
        None
    }

    /// Lists the items. This is called at most once, and never if the host already knows the name
    /// of its item.
    fn list(&self) -> Listing;

    /// Loads an item, or returns `None` if no item has this name.
    fn load(&self, item: &str, options: &Options) -> Result<Option<Asset>>;

    /// Returns a city that has yet to be painted, or `None` if no city has this name.
    fn city(&self, _item: &str, _: &Options) -> Result<Option<City>> {
        Ok(None)
    }

    /// Returns a city of bare, flat ground, or `None` if the catalog has no SimCity 2000 art.
    fn flat_city(&self, _: &Options) -> Result<Option<City>> {
        Ok(None)
    }

    /// Returns whether this item can hold this weapon, which is one of the catalog's own.
    fn can_equip(&self, _item: &str, _: Weapon) -> bool {
        true
    }

    /// Returns the changes that these edits make to the game's own file, or `None` if no item has
    /// this name.
    fn patch(&self, item: &str, _: &[Edit]) -> Result<Option<FilePatch>> {
        Err(unpatchable(item))
    }

    /// Returns the item's records as the game holds them after patching their pointers, or `None`
    /// if no item has this name. Warnings go to the options' journal.
    fn hydrate(&self, item: &str, _: &Options, _: Address) -> Result<Option<Vec<u8>>> {
        Err(Error::new(
            ErrorKind::Unsupported,
            format_args!("the game patches no pointers in {item}"),
        )
        .remedy("only Castlevania sprite files and Alfred Pelrock rooms have a hydrated form"))
    }
}

/// Returns the error for an item whose edits cannot be written back to the game.
pub(super) fn unpatchable(item: &str) -> Error {
    let problem = format_args!("edits of {item} cannot be written back to the game");
    Error::new(ErrorKind::Unsupported, problem)
        .remedy("choose a room of Alfred Pelrock's ALFRED.1 or one of its sprites, such as room/2")
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Listing {
    pub items: Vec<Item>,
    /// A warning for each entry that could not be listed as an item, saying why.
    pub skipped: Vec<Warning>,
}

/// A named thing that a game lists and can load, such as `castlevania/knight`.
///
/// [`Game::items`](crate::Game::items) lists them.
///
/// ```
/// let game = retrocel::Game::demo();
/// let knight = &game.items()[0];
/// assert_eq!(knight.name(), "castlevania/knight");
/// assert_eq!(knight.label(), "Knight");
/// assert!(game.load(knight.name()).is_ok());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    name: String,
    label: String,
    pub(crate) group: Group,
    weapon: Option<Weapon>,
}

/// A category of items: its sort order within its game, with the most interesting first, and its
/// heading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Group(pub u8, pub &'static str);

impl Item {
    pub(crate) fn new(name: impl Into<String>, label: &str) -> Self {
        Self {
            name: name.into(),
            label: printable(label),
            group: Group(0, "Sprites"),
            weapon: None,
        }
    }

    pub(crate) fn in_group(self, group: Group) -> Self {
        Self { group, ..self }
    }

    /// Prefixes the item's name with its file's path, for when several files are open together.
    pub(super) fn inside(self, path: &str) -> Self {
        let name = format!("{path}/{}", self.name);
        Self { name, ..self }
    }

    pub(crate) fn with_weapon(self, weapon: Option<Weapon>) -> Self {
        Self { weapon, ..self }
    }

    /// Returns the name to load the item by, such as `enemy/0`.
    ///
    /// A name never contains text from inside a game file. It does contain a file's path for a city
    /// in an install, and when several loose files are open together.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns a description for people to read, such as "Zombie". The label has no control
    /// characters, and may be empty.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// Returns the heading that the item is listed under in the gallery, such as "Enemies".
    pub fn group(&self) -> &str {
        self.group.1
    }

    /// Returns the value that equips this item, or `None` if the item is not a weapon.
    pub fn weapon(&self) -> Option<Weapon> {
        self.weapon
    }
}

/// Parses a number in an item's name. Only the spelling that listings use is accepted, with no sign
/// and no leading zero.
pub(super) fn item_number<T: std::str::FromStr + ToString>(text: &str) -> Option<T> {
    text.parse()
        .ok()
        .filter(|number: &T| number.to_string() == text)
}
