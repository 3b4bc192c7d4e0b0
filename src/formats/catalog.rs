//! What an open file or game offers.

use super::City;
use crate::asset::{Asset, Edit};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::file_patch::FilePatch;
use crate::message::message;
use crate::options::{Address, GameOption, Options, Weapon};
use crate::text::printable;

/// An open file or game. Opening reads little; listing and loading read what they need.
pub(crate) trait Catalog: Send + Sync {
    /// The game's name.
    fn title(&self) -> &str;

    /// The build, or the kind of file.
    fn edition(&self) -> String;

    /// The options that any of its items reads.
    fn options(&self) -> &'static [GameOption];

    /// The options that this item reads.
    fn options_of(&self, _item: &str) -> &'static [GameOption] {
        self.options()
    }

    /// A warning for each option that was given in vain.
    fn unread(&self, item: &str, options: &Options) -> Vec<Warning> {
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

    /// What was skipped or guessed in opening it.
    fn warnings(&self) -> Vec<Warning> {
        Vec::new()
    }

    /// Whether its first item is the one that is meant when none is named, however many it has.
    fn has_default_item(&self) -> bool {
        false
    }

    /// Returns the path of each file or member that it may read later, and has not read in opening.
    fn later_files(&self, _: &Options) -> Vec<String> {
        Vec::new()
    }

    /// Whether it holds only what it replaces in a game, as a tile set does.
    fn is_overlay(&self) -> bool {
        false
    }

    /// Returns the positions, among the files of the `gfx` option, of those that are overlays.
    fn overlays(&self) -> Vec<usize> {
        Vec::new()
    }

    /// Whether this item holds no art of its own, and `options` gives it none.
    fn lacks_art(&self, _item: &str, _: &Options) -> bool {
        false
    }

    /// What the viewer can do with files that the user has not named in an option.
    #[cfg(feature = "viewer-core")]
    fn companions(&self) -> Option<&dyn super::Companions> {
        None
    }

    /// Called at most once, and not at all if the host knows its item's name.
    fn list(&self) -> Listing;

    /// `None` if no item has this name.
    fn load(&self, item: &str, options: &Options) -> Result<Option<Asset>>;

    /// Returns a city that has yet to be painted, or `None` if no city has this name.
    fn city(&self, _item: &str, _: &Options) -> Result<Option<City>> {
        Ok(None)
    }

    /// Returns `None` if it has no art of SimCity 2000.
    fn flat_city(&self, _: &Options) -> Result<Option<City>> {
        Ok(None)
    }

    /// Whether this item can be given this weapon, which is among the catalog's own.
    fn fits(&self, _item: &str, _: Weapon) -> bool {
        true
    }

    /// What these edits change in the game's own file. `None` if no item has this name.
    fn patch(&self, item: &str, _: &[Edit]) -> Result<Option<FilePatch>> {
        Err(unpatchable(item))
    }

    /// The item's records as the game holds them after patching. `None` if no item has this name.
    /// Warnings go to the journal of the options.
    fn hydrate(&self, item: &str, _: &Options, _: Address) -> Result<Option<Vec<u8>>> {
        Err(Error::new(
            ErrorKind::Unsupported,
            format_args!("the game patches no pointers in {item}"),
        )
        .remedy("only Castlevania sprite files and Alfred Pelrock rooms have a hydrated form"))
    }
}

pub(super) fn unpatchable(item: &str) -> Error {
    let problem = format_args!("edits of {item} cannot be written back to the game");
    Error::new(ErrorKind::Unsupported, problem)
        .remedy("choose a room of Alfred Pelrock's ALFRED.1 or one of its sprites, such as room/2")
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Listing {
    pub items: Vec<Item>,
    /// What should have been an item but is not, and why.
    pub skipped: Vec<Warning>,
}

/// Something that can be loaded and played.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    name: String,
    label: String,
    pub(crate) group: Group,
    weapon: Option<Weapon>,
}

/// A kind of item: its place among its game's kinds, the most worth seeing first, and its name.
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

    /// The same item as one of several files' together, named after its file's path.
    pub(super) fn inside(self, path: &str) -> Self {
        let name = format!("{path}/{}", self.name);
        Self { name, ..self }
    }

    pub(crate) fn with_weapon(self, weapon: Option<Weapon>) -> Self {
        Self { weapon, ..self }
    }

    /// The name to load it by, such as `enemy/0`. It never holds text from inside a game file, but
    /// it holds a file's path for a city in an install, and where several loose files are open together.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it is, such as "Zombie", with no control characters. It may be empty.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// Returns the heading that it is listed under in the gallery, such as "Enemies".
    pub fn group(&self) -> &str {
        self.group.1
    }

    /// If it is a weapon, the value that equips it.
    pub fn weapon(&self) -> Option<Weapon> {
        self.weapon
    }
}

/// A number in an item's name, spelled as listings spell it: no sign and no leading zero.
pub(super) fn item_number<T: std::str::FromStr + ToString>(text: &str) -> Option<T> {
    text.parse()
        .ok()
        .filter(|number: &T| number.to_string() == text)
}
