//! The library's entry point, which opens a game, lists its items and loads them.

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
use crate::text::{abbreviated_list, printable};

/// An open game, or a single file of a game. It is `Send` and `Sync`, and clones share the same
/// data.
///
/// Opening a game reads very little. Each item is read and decoded when it is loaded.
///
/// ```
/// use retrocel::Game;
///
/// let game = Game::demo(); // or Game::open("Dawn of Sorrow.nds")?
/// assert!(game.items().iter().any(|item| item.name() == "castlevania/knight"));
///
/// let knight = game.load("castlevania/knight")?;
/// assert!(!knight.animations().is_empty());
/// # Ok::<(), retrocel::Error>(())
/// ```
#[derive(Clone)]
pub struct Game(Arc<Opened>);

struct Opened {
    name: String,
    /// The input that was opened, or `None` for the demo.
    input: Option<Input>,
    catalog: Box<dyn Catalog>,
    options: Options,
    /// The warnings that arose while finding and opening the game's files.
    warnings: Vec<Warning>,
    listing: OnceLock<Listing>,
    original: OnceLock<Option<Game>>,
}

impl Game {
    /// Opens a ROM, an install folder, an archive of either, or a single file. The game is
    /// recognised by the input's content.
    ///
    /// Several loose files of one game in a folder or an archive open together. Their items' names
    /// then include their paths.
    ///
    /// # Errors
    /// Fails if the input cannot be read, holds no game, or holds several games.
    pub fn open(input: impl Into<Input>) -> Result<Self> {
        Self::open_with(input, Options::new())
    }

    /// Opens a game as [`Game::open`] does, but with options. They also apply to each
    /// [`Game::load`].
    ///
    /// # Errors
    /// Fails as [`Game::open`] does. It also fails if an option lacks its partner or conflicts with
    /// another, or if a [replacement](Options::replace) cannot be opened or does not match exactly
    /// one file.
    pub fn open_with(input: impl Into<Input>, options: Options) -> Result<Self> {
        options.check_combinations()?;
        let options = options.with_journal(Journal::default());
        Self::open_unchecked(input.into(), options.with_replacements_open()?)?.check_replacements()
    }

    /// Opens a game without checking that the replacements match its files. The replacements must
    /// already be open.
    pub(crate) fn open_unchecked(input: Input, options: Options) -> Result<Self> {
        let access = options.access();
        let relocate_error = |error| access.replacements.relocate_error(error);
        let node = input.open(&access).map_err(relocate_error)?;
        let name = node.name().to_owned();
        let catalog = formats::open(node, &options).map_err(relocate_error)?;
        Ok(Self::new(name, Some(input), catalog, options))
    }

    /// Returns the game if each replaced name matches exactly one of its files, and fails
    /// otherwise.
    pub(crate) fn check_replacements(self) -> Result<Self> {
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
        let remedy = format_args!("it is read from {}", abbreviated_list(files.into_iter()));
        Some(Error::new(ErrorKind::NotFound, problem).remedy(remedy))
    }

    /// Returns the path of each of the game's files and container members. The list is complete
    /// only if the game was opened with a replacement.
    pub(crate) fn replaceable_files(&self) -> BTreeSet<String> {
        let access = self.options().access();
        // Opening a file records its name. A file that fails here is reported when it is needed.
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

    /// Returns the game's name, such as "Castlevania: Dawn of Sorrow".
    pub fn title(&self) -> &str {
        self.0.catalog.title()
    }

    /// Returns which build of the game was found, or which kind of file.
    pub fn edition(&self) -> String {
        printable(&self.0.catalog.edition())
    }

    /// Returns the options that the game was opened with.
    pub fn options(&self) -> &Options {
        &self.0.options
    }

    /// Returns the options that affect this item, so that a host can offer them.
    pub fn options_of(&self, item: &str) -> &'static [GameOption] {
        self.0.catalog.options_of(item)
    }

    /// Returns what was skipped or guessed while opening the game.
    pub fn warnings(&self) -> Vec<Warning> {
        [self.0.warnings.clone(), self.0.catalog.warnings()].concat()
    }

    /// Returns the files on disk that the game has read so far, so that a host can watch them or
    /// avoid overwriting them.
    ///
    /// Files that were only probed while detecting the game are left out.
    pub fn files_read(&self) -> Vec<PathBuf> {
        self.options().access().journal.paths()
    }

    /// Returns whether the game has a mod: a replaced file, or a tile set laid over its art.
    #[doc(hidden)]
    pub fn has_mod(&self) -> bool {
        self.options().replaced().next().is_some() || !self.0.catalog.overlays().is_empty()
    }

    /// Opens the same game without its mod.
    ///
    /// # Errors
    /// Fails as [`Game::open`] does.
    #[doc(hidden)]
    pub fn open_original(&self) -> Result<Self> {
        let Some(input) = &self.0.input else {
            return Ok(Self::demo());
        };
        let overlays = self.0.catalog.overlays();
        let art = self.options().inputs(GFX).enumerate();
        let art = art.filter(|(position, _)| !overlays.contains(position));
        let plain = self.options().clone().with_replacements_of(&Options::new());
        let options = art.fold(plain.unset(GFX.name()), |all, (_, it)| all.gfx(it.clone()));
        Self::open_with(input.clone(), options)
    }

    /// Returns the same game without its mod, or `None` if it has no mod or does not open without
    /// it. The result is cached.
    #[doc(hidden)]
    pub fn original(&self) -> Option<&Self> {
        let open = || self.has_mod().then(|| self.open_original().ok())?;
        self.0.original.get_or_init(open).as_ref()
    }

    /// Returns whether this is an overlay, such as a tile set, which holds only the art that it
    /// replaces in a game.
    pub(crate) fn is_overlay(&self) -> bool {
        self.0.catalog.is_overlay()
    }

    /// Returns whether this is an overlay, or has one applied.
    pub(crate) fn has_overlay(&self) -> bool {
        self.is_overlay() || !self.0.catalog.overlays().is_empty()
    }

    /// Returns whether the item is a loose sprite for which `options` gives no art.
    #[doc(hidden)]
    pub fn lacks_art(&self, item: &str, options: &Options) -> bool {
        self.0.catalog.lacks_art(item, options)
    }

    /// Returns every item that can be loaded. The list is built on the first call.
    pub fn items(&self) -> &[Item] {
        &self.listing().items
    }

    /// Returns the items whose whole name or label matches a pattern, ignoring case.
    ///
    /// A `*` matches any text, including slashes. A `?` matches one character, and `[0-4]` matches
    /// one character in that range.
    ///
    /// # Errors
    /// Fails if the pattern is malformed, or if no item matches it.
    #[cfg(feature = "export")]
    pub fn items_matching(&self, pattern: &str) -> Result<Vec<&Item>> {
        let pattern = Pattern::new(pattern)?;
        let matches = |text: &str| pattern.matches(text);
        let items = self.items().iter();
        let items =
            Vec::from_iter(items.filter(|item| matches(item.name()) || matches(item.label())));
        if items.is_empty() {
            let problem = format_args!("no item's name or label matches \"{pattern}\"");
            let remedy = "a pattern must fit the whole of one, so put a * before and after a word";
            return Err(Error::new(ErrorKind::NotFound, problem)
                .remedy(remedy)
                .in_file(&self.0.name));
        }
        Ok(items)
    }

    /// Returns the warnings of [`Game::skipped`], except those about items whose names cannot match
    /// the pattern.
    ///
    /// # Errors
    /// Fails if the pattern is malformed.
    #[cfg(feature = "export")]
    #[doc(hidden)]
    pub fn skipped_matching(&self, pattern: &str) -> Result<Vec<&Warning>> {
        let pattern = Pattern::new(pattern)?;
        let may_match = |it: &&Warning| it.item().is_none_or(|name| pattern.may_match(name));
        Ok(self.skipped().iter().filter(may_match).collect())
    }

    /// Returns the item to use when none is named: the only item, a city at its largest size, or
    /// the demo's first item. Returns `None` for a whole game.
    pub fn default_item(&self) -> Option<&Item> {
        let is_unambiguous = self.items().len() == 1 || self.0.catalog.has_default_item();
        self.items().first().filter(|_| is_unambiguous)
    }

    /// Returns warnings that say what was left out of [`Game::items`], and why.
    pub fn skipped(&self) -> &[Warning] {
        &self.listing().skipped
    }

    /// Loads the item with this name, by reading and decoding it and checking its references.
    ///
    /// # Errors
    /// Fails if there is no such item, or if the item is damaged, exceeds a limit, or lacks a piece
    /// such as its palette. Other items stay usable.
    pub fn load(&self, item: &str) -> Result<Asset> {
        self.load_with(item, self.options())
    }

    /// Loads an item as [`Game::load`] does, but with other options, such as another weapon.
    ///
    /// The options that decide the list of items keep the values that they had on opening. Those
    /// are an overlay's addresses, SimCity 2000 art and replaced files.
    ///
    /// # Errors
    /// Fails as [`Game::load`] does, or if an option lacks its partner or conflicts with another.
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

    /// Loads a SimCity 2000 city as a map whose squares can be read and changed. It shows the same
    /// picture that [`Game::load`] gives.
    ///
    /// # Errors
    /// Fails as [`Game::load`] does, or if the item is not a city.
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

    /// Returns an empty, flat SimCity 2000 city, in the largest size of art that this game has.
    ///
    /// # Errors
    /// Fails if this is another game, or if its art has no ground tile.
    pub fn flat_city(&self) -> Result<City> {
        let city = self.0.catalog.flat_city(self.options()).and_then(|city| {
            let problem = format_args!("{} has no art for a city", self.title());
            let error = || Error::new(ErrorKind::Argument, problem).remedy("open SimCity 2000");
            city.ok_or_else(error)?.painted()
        });
        city.map_err(|error| error.in_file(&self.0.name))
    }

    /// Loads a city without painting it. Returns `None` if no city has this name.
    pub(crate) fn unpainted_city(&self, item: &str, options: &Options) -> Result<Option<City>> {
        let (city, warnings) = self.read(item, options, Catalog::city)?;
        Ok(city.map(|city| city.loaded_as(item).with_warnings(warnings.into_iter())))
    }

    /// Calls `read` on the catalog, and returns its result with any warnings about the files and
    /// options.
    fn read<T>(
        &self,
        item: &str,
        options: &Options,
        read: impl FnOnce(&(dyn Catalog + 'static), &str, &Options) -> Result<T>,
    ) -> Result<(T, Vec<Warning>)> {
        options.check_combinations()?;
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
        let options = options.clone().with_replacements_of(self.options());
        let options = &options.with_journal(journal.clone());
        let found = read(&*self.0.catalog, item, options);
        let found =
            found.map_err(|it| access.replacements.relocate_error(it.in_file(&self.0.name)))?;
        let unread = self.0.catalog.unused_option_warnings(item, options);
        Ok((found, [journal.take_warnings(), unread].concat()))
    }

    /// Returns an item's bytes as the game holds them in memory, after it has turned their offsets
    /// into pointers.
    ///
    /// The item is either a Castlevania sprite file that is loaded at `address`, or an Alfred
    /// Pelrock room table whose pixels are at `address`.
    ///
    /// # Errors
    /// Fails as [`Game::load`] does, or if the item is of another kind.
    pub fn hydrate(&self, item: &str, address: Address) -> Result<Vec<u8>> {
        Ok(self.hydrate_with_warnings(item, address)?.0)
    }

    /// Returns the bytes of [`Game::hydrate`], with warnings about what the game would misread in
    /// the file or the address.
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

    /// Returns the path and bytes of each file that an item is read from. Each path is in the form
    /// that [`Options::replace`] takes.
    ///
    /// # Errors
    /// Fails as [`Game::load`] does, or if this is the built-in demo.
    #[doc(hidden)]
    pub fn extract(&self, item: &str) -> Result<Vec<(String, Vec<u8>)>> {
        let input = self.0.input.clone().ok_or_else(|| {
            Error::new(ErrorKind::Argument, "the built-in demo has no files")
                .remedy("give a path in the demo folder of retrocel's source")
        })?;
        // Some files are read on opening, so reopen the game with a journal that keeps them.
        let (asset, mut opened) = Journal::recording_files(|journal| {
            Self::open_unchecked(input, self.options().clone().with_journal(journal))?.load(item)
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
        let fits = move |it: &&Item| {
            it.weapon()
                .is_some_and(|it| self.0.catalog.can_equip(item, it))
        };
        self.items().iter().filter(fits)
    }

    /// Works out how these edits to an Alfred Pelrock room or sprite change `ALFRED.1`, so that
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
    /// Fails if there is no such item or it is of another kind, if an edit is invalid, or if an
    /// edit would garble the room or be undone by the game.
    pub fn patch(&self, item: &str, edits: &[Edit]) -> Result<FilePatch> {
        self.found(item, self.0.catalog.patch(item, edits))
    }

    #[cfg(feature = "viewer-core")]
    pub(crate) fn offers(&self) -> Vec<formats::Offer> {
        let (companions, journal) = (self.0.catalog.companions(), self.options().access().journal);
        journal.without_recording(|| companions.map(|it| it.offers()).unwrap_or_default())
    }

    #[cfg(feature = "viewer-core")]
    pub(crate) fn classify_drop(&self, dropped: &Input) -> Option<formats::DropRole> {
        let options = Options::new().limits(self.options().limits);
        let dropped = dropped.open(&options.access()).ok()?;
        let is_palette = |option: &GameOption| option.name() == crate::options::PALETTE.name();
        if matches!(&dropped, crate::source::Node::File(file) if formats::palette_file::is_palette_file(file))
            && (self.items().first())
                .is_some_and(|it| self.options_of(it.name()).iter().any(is_palette))
        {
            return Some(formats::DropRole::AsOption(crate::options::PALETTE));
        }
        (self.0.catalog.companions()?).classify_drop(dropped, &options)
    }

    fn listing(&self) -> &Listing {
        self.0.listing.get_or_init(|| self.0.catalog.list())
    }

    fn found<T>(&self, item: &str, outcome: Result<Option<T>>) -> Result<T> {
        let found = outcome.and_then(|found| found.ok_or_else(|| self.no_such_item(item)));
        found.map_err(|error| error.in_file(&self.0.name))
    }

    /// Returns the error for an unknown item. It suggests the items whose name or label contains
    /// `wanted`, or else the first few items.
    fn no_such_item(&self, wanted: &str) -> Error {
        let error = Error::new(
            ErrorKind::NotFound,
            format_args!("there is no item \"{wanted}\""),
        );
        let wanted = wanted.to_lowercase();
        let is_similar = |item: &&Item| {
            [item.name(), item.label()]
                .iter()
                .any(|text| text.to_lowercase().contains(&wanted))
        };
        let mut suggested: Vec<_> = self.items().iter().filter(is_similar).collect();
        if suggested.is_empty() {
            suggested.extend(self.items());
        }
        match abbreviated_list(suggested.into_iter().map(Item::name)) {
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
