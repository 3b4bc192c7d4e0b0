//! The way in: open a game, list its items, load one.

use std::collections::BTreeSet;
use std::fmt;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use crate::asset::{Asset, Edit};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::file_patch::FilePatch;
use crate::formats::{self, Catalog, City, Item, Listing};
use crate::message::{Hint, message};
use crate::options::{Address, GFX, GameOption, Options};
#[cfg(feature = "export")]
use crate::pattern::Pattern;
use crate::source::{Input, Journal};
use crate::text::{printable, some_of};

/// An open game, or one file of it. It is `Send` and `Sync`, and clones share it.
///
/// Opening reads little: an item is read and decoded when it is loaded.
#[derive(Clone)]
pub struct Game(Arc<Opened>);

struct Opened {
    name: String,
    /// It is `None` for the demo.
    input: Option<Input>,
    catalog: Box<dyn Catalog>,
    options: Options,
    /// What was odd on the way to its files.
    warnings: Vec<Warning>,
    listing: OnceLock<Listing>,
    original: OnceLock<Option<Game>>,
}

impl Game {
    /// Opens a ROM, an install folder, an archive of either, or a single file, recognised by content.
    /// Several loose files of one game in a folder or an archive open together, with their paths
    /// in their items' names.
    ///
    /// # Errors
    /// If it cannot be read, holds no game, or holds several.
    pub fn open(input: impl Into<Input>) -> Result<Self> {
        Self::open_with(input, Options::new())
    }

    /// As [`Game::open`]. The options also apply to each [`Game::load`].
    ///
    /// # Errors
    /// As for [`Game::open`].
    pub fn open_with(input: impl Into<Input>, options: Options) -> Result<Self> {
        options.check_partners()?;
        let options = options.noting_in(Journal::default());
        Self::open_unchecked(input.into(), options.with_replacements_open()?)?.checked()
    }

    /// Opens it with replacements that are open already, and that may be meant for other files.
    pub(crate) fn open_unchecked(input: Input, options: Options) -> Result<Self> {
        let access = options.access();
        let blame = |error| access.replacements.blame(error);
        let node = input.open(&access).map_err(blame)?;
        let name = node.name().to_owned();
        let catalog = formats::open(node, &options).map_err(blame)?;
        Ok(Self::new(name, Some(input), catalog, options))
    }

    /// Fails unless each name that is replaced fits exactly one of its files.
    pub(crate) fn checked(self) -> Result<Self> {
        let replacements = self.options().access().replacements;
        if !replacements.is_empty() {
            let checked = replacements.check(&self.replaceable_files());
            let checked = checked.map_err(|error| self.replaced_item().unwrap_or(error));
            checked.map_err(|error| error.in_file(&self.0.name))?;
        }
        Ok(self)
    }

    /// Returns an error if the name of an item was given in place of a file's.
    fn replaced_item(&self) -> Option<Error> {
        let is_item = |name: &&str| self.items().iter().any(|it| it.name() == *name);
        let item = self.options().replaced().map(|it| it.0).find(is_item)?;
        let asset = self.load(item).ok()?;
        let files = BTreeSet::from_iter(asset.origins().iter().map(|it| it.file.as_str()));
        let problem = format_args!("{item} is an item, and only a file can be replaced");
        let remedy = format_args!("it is read from {}", some_of(files.into_iter()));
        Some(Error::new(ErrorKind::NotFound, problem).remedy(remedy))
    }

    /// Returns the path of each of its files and members, if it was opened with any replacement.
    pub(crate) fn replaceable_files(&self) -> BTreeSet<String> {
        let access = self.options().access();
        // Opening a file notes its name. One that does not open is reported when it is needed.
        (self.options().all_files()).for_each(|input| _ = input.open(&access));
        let later = self.0.catalog.later_files(self.options());
        access.journal.names().into_iter().chain(later).collect()
    }

    pub(crate) fn new(
        name: String,
        input: Option<Input>,
        catalog: Box<dyn Catalog>,
        options: Options,
    ) -> Self {
        Self(Arc::new(Opened {
            name,
            input,
            original: OnceLock::new(),
            catalog,
            warnings: options.access().journal.take_warnings(),
            options,
            listing: OnceLock::new(),
        }))
    }

    /// The game's name, such as "Castlevania: Dawn of Sorrow".
    pub fn title(&self) -> &str {
        self.0.catalog.title()
    }

    /// The build that was found, or the kind of file.
    pub fn edition(&self) -> String {
        printable(&self.0.catalog.edition())
    }

    /// The options it was opened with.
    pub fn options(&self) -> &Options {
        &self.0.options
    }

    /// The options that bear on this item, for a host to offer.
    pub fn options_of(&self, item: &str) -> &'static [GameOption] {
        self.0.catalog.options_of(item)
    }

    /// What was skipped or guessed in opening it.
    pub fn warnings(&self) -> Vec<Warning> {
        [self.0.warnings.clone(), self.0.catalog.warnings()].concat()
    }

    /// The files on a disk that it has read so far, for a host to watch, or to keep from being
    /// written over. Those that were only glanced at in finding the game are not among them.
    pub fn files_read(&self) -> Vec<PathBuf> {
        self.options().access().journal.paths()
    }

    /// Returns whether it has a mod: a file that is replaced, or a tile set on top.
    #[doc(hidden)]
    pub fn has_mod(&self) -> bool {
        self.options().replaced().next().is_some() || !self.0.catalog.overlays().is_empty()
    }

    /// Opens the same game without its mod.
    ///
    /// # Errors
    /// As for [`Game::open`].
    #[doc(hidden)]
    pub fn open_original(&self) -> Result<Self> {
        let Some(input) = &self.0.input else {
            return Ok(Self::demo());
        };
        let overlays = self.0.catalog.overlays();
        let art = self.options().inputs(GFX).enumerate();
        let art = art.filter(|(position, _)| !overlays.contains(position));
        let plain = self.options().clone().replacing_as(&Options::new());
        let options = art.fold(plain.unset(GFX.name()), |all, (_, it)| all.gfx(it.clone()));
        Self::open_with(input.clone(), options)
    }

    /// Returns the same game without its mod, if it has one and opens without it. It is opened once.
    #[doc(hidden)]
    pub fn original(&self) -> Option<&Self> {
        let open = || self.has_mod().then(|| self.open_original().ok())?;
        self.0.original.get_or_init(open).as_ref()
    }

    /// Returns whether it holds only what it replaces in a game, as a tile set does.
    pub(crate) fn is_overlay(&self) -> bool {
        self.0.catalog.is_overlay()
    }

    /// Returns whether it is such a thing, or has any on top.
    pub(crate) fn has_overlay(&self) -> bool {
        self.is_overlay() || !self.0.catalog.overlays().is_empty()
    }

    /// Returns whether the item is a loose sprite that `options` gives no art.
    #[doc(hidden)]
    pub fn lacks_art(&self, item: &str, options: &Options) -> bool {
        self.0.catalog.lacks_art(item, options)
    }

    /// Everything that can be loaded. The first call makes the list.
    pub fn items(&self) -> &[Item] {
        &self.listing().items
    }

    /// Returns the items whose whole name or label fits a pattern, in any letter case. A `*` stands
    /// for any text, slashes included, a `?` for one letter, and `[0-4]` for one of those.
    ///
    /// # Errors
    /// If the pattern is malformed, or if no item fits it.
    #[cfg(feature = "export")]
    pub fn items_matching(&self, pattern: &str) -> Result<Vec<&Item>> {
        let pattern = Pattern::new(pattern)?;
        let fits = |text: &str| pattern.fits(text);
        let items = self.items().iter();
        let items = Vec::from_iter(items.filter(|item| fits(item.name()) || fits(item.label())));
        if items.is_empty() {
            let problem = format_args!("no item's name or label matches \"{pattern}\"");
            let remedy = "a pattern must fit the whole of one, so put a * before and after a word";
            return Err(Error::new(ErrorKind::NotFound, problem)
                .remedy(remedy)
                .in_file(&self.0.name));
        }
        Ok(items)
    }

    /// Returns what was left out of [`Game::items`], but for the items that a pattern could not mean.
    ///
    /// # Errors
    /// If the pattern is malformed.
    #[cfg(feature = "export")]
    #[doc(hidden)]
    pub fn skipped_matching(&self, pattern: &str) -> Result<Vec<&Warning>> {
        let pattern = Pattern::new(pattern)?;
        let may_fit = |it: &&Warning| it.item().is_none_or(|name| pattern.may_fit(name));
        Ok(self.skipped().iter().filter(may_fit).collect())
    }

    /// The item that is meant when none is named: the only one, a city in its largest size, or the
    /// demo's first. A whole game has none.
    pub fn default_item(&self) -> Option<&Item> {
        let is_clear = self.items().len() == 1 || self.0.catalog.has_default_item();
        self.items().first().filter(|_| is_clear)
    }

    /// What was left out of [`Game::items`], and why.
    pub fn skipped(&self) -> &[Warning] {
        &self.listing().skipped
    }

    /// Reads and hydrates the item with this name.
    ///
    /// # Errors
    /// If there is no such item, or it is damaged or lacks a piece. Other items stay usable.
    pub fn load(&self, item: &str) -> Result<Asset> {
        self.load_with(item, self.options())
    }

    /// As [`Game::load`], with other options, such as another weapon. What decides the list of
    /// items (an overlay's addresses, SimCity 2000 art, replaced files) stays as it was on opening.
    ///
    /// # Errors
    /// As for [`Game::load`].
    pub fn load_with(&self, item: &str, options: &Options) -> Result<Asset> {
        let (asset, warnings) = self.read(item, options, Catalog::load)?;
        let mut asset = asset.ok_or_else(|| self.no_such_item(item).in_file(&self.0.name))?;
        let replacements = self.options().access().replacements;
        if !replacements.is_empty() {
            for origin in asset.origins_mut() {
                origin.replaced_by =
                    (replacements.real_path(&origin.file)).map(|it| printable(&it));
            }
        }
        Ok(asset.loaded_as(item).with_warnings(warnings.into_iter()))
    }

    /// Returns what [`Game::load`] paints for a SimCity 2000 city, but as squares that can be read and changed.
    ///
    /// # Errors
    /// As for [`Game::load`], or if the item is not a city.
    pub fn city(&self, item: &str) -> Result<City> {
        let city = match self.unpainted_city(item, self.options())? {
            None if self.items().iter().any(|it| it.name() == item) => {
                let problem = format_args!("{item} is not a city");
                Err(Error::new(ErrorKind::Argument, problem)
                    .remedy("choose a city of SimCity 2000, such as city/large"))
            }
            city => city.map(City::painted).transpose(),
        };
        self.found(item, city)
    }

    /// Returns bare, flat ground in this game's art of SimCity 2000, in the largest size that it has.
    ///
    /// # Errors
    /// If it is another game, or its art has no ground.
    pub fn flat_city(&self) -> Result<City> {
        let city = self.0.catalog.flat_city(self.options()).and_then(|city| {
            let problem = format_args!("{} has no art for a city", self.title());
            let error = || Error::new(ErrorKind::Argument, problem).remedy("open SimCity 2000");
            city.ok_or_else(error)?.painted()
        });
        city.map_err(|error| error.in_file(&self.0.name))
    }

    /// Returns `None` if no city has this name.
    pub(crate) fn unpainted_city(&self, item: &str, options: &Options) -> Result<Option<City>> {
        let (city, warnings) = self.read(item, options, Catalog::city)?;
        Ok(city.map(|city| city.loaded_as(item).with_warnings(warnings.into_iter())))
    }

    /// Returns what `read` finds, with the warnings about the files and options on the way to it.
    fn read<T>(
        &self,
        item: &str,
        options: &Options,
        read: impl FnOnce(&(dyn Catalog + 'static), &str, &Options) -> Result<T>,
    ) -> Result<(T, Vec<Warning>)> {
        options.check_partners()?;
        let access = self.options().access();
        let journal = access.journal.with_own_warnings();
        for (name, _) in options
            .replaced()
            .filter(|it| !access.replacements.has(it.0))
        {
            let message =
                format_args!("{name} is not replaced, as the game was opened without that");
            journal.warn(name, Warning::skipped(message));
        }
        let options = options.clone().replacing_as(self.options());
        let options = &options.noting_in(journal.clone());
        let found = read(&*self.0.catalog, item, options);
        let found = found.map_err(|it| access.replacements.blame(it.in_file(&self.0.name)))?;
        let unread = self.0.catalog.unread(item, options);
        Ok((found, [journal.take_warnings(), unread].concat()))
    }

    /// An item's bytes as the game holds them after patching: a Castlevania sprite file loaded at
    /// `address`, or an Alfred Pelrock room table whose pixels are at `address`.
    ///
    /// # Errors
    /// As for [`Game::load`], or if the item is of another kind.
    pub fn hydrate(&self, item: &str, address: Address) -> Result<Vec<u8>> {
        Ok(self.hydrate_with_warnings(item, address)?.0)
    }

    /// As [`Game::hydrate`], with what the game would misread of the file or of the address.
    #[doc(hidden)]
    pub fn hydrate_with_warnings(
        &self,
        item: &str,
        address: Address,
    ) -> Result<(Vec<u8>, Vec<Warning>)> {
        let (bytes, warnings) = self.read(item, self.options(), |catalog, item, options| {
            catalog.hydrate(item, options, address)
        })?;
        Ok((self.found(item, Ok(bytes))?, warnings))
    }

    /// Returns the path and bytes of each file that an item is read from, as [`Options::replace`] takes it.
    ///
    /// # Errors
    /// As for [`Game::load`], or if it is the built-in demo.
    #[doc(hidden)]
    pub fn extract(&self, item: &str) -> Result<Vec<(String, Vec<u8>)>> {
        let input = self.0.input.clone().ok_or_else(|| {
            Error::new(ErrorKind::Argument, "the built-in demo has no files")
                .remedy("give a path in the demo folder of retrocel's source")
        })?;
        // Some files are read on opening, so it is opened again with a journal that keeps them.
        let (asset, mut opened) = Journal::keeping_files(|journal| {
            Self::open_unchecked(input, self.options().clone().noting_in(journal))?.load(item)
        });
        let asset = asset?;
        let files = asset.origins().iter();
        let files = files.filter_map(|origin| opened.remove_entry(&origin.file));
        files
            .map(|(path, file)| Ok((path, file.read_all()?)))
            .collect()
    }

    /// Returns the weapons that this item can be given, if it [holds any](Asset::holds_weapons).
    pub fn weapons_for(&self, item: &str) -> impl Iterator<Item = &Item> + Clone {
        let fits = move |it: &&Item| it.weapon().is_some_and(|it| self.0.catalog.fits(item, it));
        self.items().iter().filter(fits)
    }

    /// Works out what these edits of an Alfred Pelrock room or sprite change in `ALFRED.1`, so that
    /// they can be tried in the game. Nothing is written.
    ///
    /// ```
    /// # use retrocel::Game;
    /// let patch = Game::demo().patch("alfred/room", &["sprite.0.movement.0=0x001C".parse()?])?;
    /// assert!(patch.to_ips()?.starts_with(b"PATCH"));
    /// # Ok::<(), retrocel::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the item is of another kind, or an edit would garble the room or be undone by the game.
    pub fn patch(&self, item: &str, edits: &[Edit]) -> Result<FilePatch> {
        self.found(item, self.0.catalog.patch(item, edits))
    }

    #[cfg(feature = "viewer-core")]
    pub(crate) fn offers(&self) -> Vec<formats::Offer> {
        let (companions, journal) = (self.0.catalog.companions(), self.options().access().journal);
        journal.without_recording(|| companions.map(|it| it.offers()).unwrap_or_default())
    }

    #[cfg(feature = "viewer-core")]
    pub(crate) fn classify_drop(&self, brought: &Input) -> Option<formats::DropRole> {
        let options = Options::new().limits(self.options().limits);
        let brought = brought.open(&options.access()).ok()?;
        let is_palette = |option: &GameOption| option.name() == crate::options::PALETTE.name();
        if matches!(&brought, crate::source::Node::File(file) if formats::palette_file::is_one(file))
            && (self.items().first())
                .is_some_and(|it| self.options_of(it.name()).iter().any(is_palette))
        {
            return Some(formats::DropRole::AsOption(crate::options::PALETTE));
        }
        (self.0.catalog.companions()?).classify_drop(brought, &options)
    }

    fn listing(&self) -> &Listing {
        self.0.listing.get_or_init(|| self.0.catalog.list())
    }

    fn found<T>(&self, item: &str, outcome: Result<Option<T>>) -> Result<T> {
        let found = outcome.and_then(|found| found.ok_or_else(|| self.no_such_item(item)));
        found.map_err(|error| error.in_file(&self.0.name))
    }

    /// Suggests items whose name or label holds what was asked for, or else the first few.
    fn no_such_item(&self, wanted: &str) -> Error {
        let error = Error::new(
            ErrorKind::NotFound,
            format_args!("there is no item \"{wanted}\""),
        );
        let wanted = wanted.to_lowercase();
        let is_like = |item: &&Item| {
            [item.name(), item.label()]
                .iter()
                .any(|text| text.to_lowercase().contains(&wanted))
        };
        let mut suggested: Vec<_> = self.items().iter().filter(is_like).collect();
        if suggested.is_empty() {
            suggested.extend(self.items());
        }
        match some_of(suggested.into_iter().map(Item::name)) {
            names if names.is_empty() => error.remedy("it holds no items at all"),
            names => error.remedy(message!(
                "try ",
                names,
                " (",
                Hint::ItemList,
                " shows them all)"
            )),
        }
    }
}

impl fmt::Debug for Game {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Game")
            .field("name", &self.0.name)
            .field("title", &self.title())
            .finish_non_exhaustive()
    }
}
