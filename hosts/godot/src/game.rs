//! The `RetrocelGame` resource.

use std::collections::HashMap;
use std::rc::{Rc, Weak};
use std::sync::Arc;

use godot::classes::Engine;
use godot::global::Error as Code;
use godot::prelude::*;
use retrocel::{Asset, Game, Input, Item, Options};

use crate::art::RetrocelArt;
use crate::failure::{Failure, Outcome, worded};
use crate::memory::{Contents, Memory};
use crate::stock::Stock;
use crate::{files, options};

/// Scenes store it, so it never changes.
const DEMO: &str = "retrocel://demo";
/// The one item of a `RetrocelArt`, named as that of an Aseprite file is.
const ART_ITEM: &str = "sprite";

/// A player's own copy of a game, read at run time.
///
/// It opens a ROM, an install folder, an archive of either, or one sprite file, of Castlevania (DS),
/// Disgaea PC, Alfred Pelrock or SimCity 2000; or your own art, as an Aseprite file or a sheet with
/// its JSON. Share one among your `RetrocelSprite2D` nodes, and
/// call `open` once the player has chosen a file: they all follow. A scene stores only `source` and
/// `options`, and nothing of the game.
#[derive(GodotClass)]
#[class(tool, init, base = Resource)]
pub struct RetrocelGame {
    /// A path on the disk, in `res://` or in `user://`; or `retrocel://demo`, for the built-in demo.
    /// It is opened when it is first needed. The editor stores a path in the project as `res://`.
    #[export(global_file)]
    #[var(set)]
    source: GString,

    /// Chooses a folder as the `source` in the inspector. It is not stored itself.
    #[var(get, set, hint = GLOBAL_DIR, usage_flags = [EDITOR])]
    source_folder: PhantomVar<GString>,

    /// Options for opening it, named as the command's flags are. A loose Castlevania sprite needs
    /// `{"gfx": [page], "palette": palette}`, where each is a path or a `PackedByteArray`.
    #[export]
    #[var(set)]
    options: VarDictionary,

    /// Leads a copy to the same bytes or art.
    #[var(get = _get_memory, set = _set_memory, usage_flags = [STORAGE])]
    _memory: PhantomVar<i64>,

    /// In place of `source`.
    memory: Option<Arc<Memory>>,
    opened: Option<Outcome<Game>>,
    /// By item and options. The sprites keep them alive.
    stocks: HashMap<(String, String), Weak<Stock>>,
    /// Only the main thread may touch the stocks, so another one leaves this for it.
    are_stocks_stale: bool,
    base: Base<Resource>,
}

#[godot_api]
impl RetrocelGame {
    #[func]
    fn set_source(&mut self, source: GString) {
        self.source = match Engine::singleton().is_editor_hint() {
            true => (&files::localized(&source.to_string())).into(),
            false => source,
        };
        self.memory = None;
        self.announce(None);
    }

    #[func]
    fn get_source_folder(&self) -> GString {
        GString::new()
    }

    #[func]
    fn set_source_folder(&mut self, folder: GString) {
        if !folder.is_empty() {
            self.set_source(folder);
        }
    }

    #[func]
    fn _get_memory(&self) -> i64 {
        self.memory.as_ref().map_or(0, |memory| memory.key)
    }

    #[func]
    fn _set_memory(&mut self, key: i64) {
        if let Some(memory) = Memory::find(key) {
            self.memory = Some(memory);
            self.announce(None);
        }
    }

    #[func]
    fn set_options(&mut self, options: VarDictionary) {
        self.options = options;
        self.announce(None);
    }

    /// Sets `source`, and opens it now. If that fails, `get_error_message` says why. It may be called
    /// from any thread: sprites go on with the earlier game until it has finished.
    #[func(gd_self)]
    fn open(this: Gd<Self>, source: GString) -> Code {
        Self::replace(this, source, None)
    }

    /// Opens one file or archive that is in memory, from any thread. `name` is only for messages.
    #[func(gd_self)]
    fn open_bytes(
        this: Gd<Self>,
        bytes: PackedByteArray,
        #[opt(default = "the bytes")] name: GString,
    ) -> Code {
        let input = Input::bytes(&name.to_string(), bytes.to_vec());
        Self::replace(
            this,
            GString::new(),
            Some(Memory::new(Contents::Bytes(input))),
        )
    }

    /// Takes all that has been added to `art`, as its one item, `sprite`. That leaves `art` as new.
    #[func(gd_self)]
    fn open_art(this: Gd<Self>, mut art: Gd<RetrocelArt>) -> Code {
        let art = Contents::Art(art.bind_mut().finish());
        Self::replace(this, GString::new(), Some(Memory::new(art)))
    }

    /// `OK` if the game is open.
    #[func]
    fn get_error(&mut self) -> Code {
        self.opened()
            .map_or_else(|failure| failure.code, |()| Code::OK)
    }

    /// Why the game is not open, in words for its player; or nothing.
    #[func]
    fn get_error_message(&mut self) -> String {
        self.opened()
            .err()
            .map(|failure| failure.message)
            .unwrap_or_default()
    }

    /// Such as "Castlevania: Dawn of Sorrow".
    #[func]
    fn get_title(&mut self) -> String {
        self.game()
            .map(|game| game.title().to_owned())
            .unwrap_or_default()
    }

    /// The build that was found, or the kind of file.
    #[func]
    fn get_edition(&mut self) -> String {
        self.game().map(|game| game.edition()).unwrap_or_default()
    }

    /// The name of everything that a sprite can show.
    #[func]
    fn get_items(&mut self) -> PackedStringArray {
        self.item_names().iter().map(GString::from).collect()
    }

    /// What people call an item. It may be empty.
    #[func]
    fn get_item_label(&mut self, item: String) -> String {
        self.describe(&item, Item::label)
    }

    /// The heading that an item is listed under, such as "Enemies".
    #[func]
    fn get_item_group(&mut self, item: String) -> String {
        self.describe(&item, Item::group)
    }

    /// What was guessed or left out in opening and listing it.
    #[func]
    fn get_warnings(&mut self) -> PackedStringArray {
        let game = self.game();
        let warnings = game
            .iter()
            .flat_map(|game| [&game.warnings(), game.skipped()].concat());
        warnings
            .map(|warning| (&worded(warning.message())).into())
            .collect()
    }
}

impl RetrocelGame {
    /// Puts `game` in a node's `slot`, and has its changes call `listener` in place of the earlier one's.
    pub fn follow(slot: &mut Option<Gd<Self>>, game: Option<Gd<Self>>, listener: &Callable) {
        // A typed connection would make the editor warn whenever it closes.
        if let Some(mut earlier) = std::mem::replace(slot, game) {
            earlier.disconnect("changed", listener);
        }
        if let Some(game) = slot {
            game.connect("changed", listener);
        }
    }

    pub fn game(&mut self) -> Outcome<Game> {
        let opened = self
            .opened
            .take()
            .unwrap_or_else(|| opened(&self.source, self.memory.as_deref(), &self.options));
        self.opened.insert(opened).clone()
    }

    /// Fails unless a game or art is open.
    pub fn opened(&mut self) -> Outcome {
        match self.art() {
            Some(art) => art.clone().map(drop),
            None => self.game().map(drop),
        }
    }

    pub fn item_names(&mut self) -> Vec<String> {
        if let Some(Ok(_)) = self.art() {
            return vec![ART_ITEM.to_owned()];
        }
        let game = self.game();
        let items = game.iter().flat_map(Game::items);
        items.map(|item| item.name().to_owned()).collect()
    }

    /// An item with its textures, which every sprite that asks for the same gets too.
    pub fn stock(&mut self, item: &str, options: &VarDictionary) -> Outcome<Rc<Stock>> {
        if std::mem::take(&mut self.are_stocks_stale) {
            self.stocks.clear();
        }
        let key = (item.to_owned(), options.to_string());
        if let Some(stock) = self.stocks.get(&key).and_then(Weak::upgrade) {
            return Ok(stock);
        }
        let stock = Rc::new(Stock::new(self.load(item, options)?)?);
        self.stocks.retain(|_, stock| stock.strong_count() > 0);
        self.stocks.insert(key, Rc::downgrade(&stock));
        Ok(stock)
    }

    fn load(&mut self, item: &str, options: &VarDictionary) -> Outcome<Asset> {
        match self.art() {
            Some(art) if item == ART_ITEM => art.clone(),
            Some(_) => Err(Failure::new(
                Code::ERR_DOES_NOT_EXIST,
                format_args!("there is no item called \"{item}\"; try \"{ART_ITEM}\""),
            )),
            None => {
                let game = self.game()?;
                Ok(game.load_with(item, &options::laid_over(game.options().clone(), options)?)?)
            }
        }
    }

    /// Returns nothing if there is no such item.
    fn describe(&mut self, name: &str, words: fn(&Item) -> &str) -> String {
        let game = self.game();
        let found = game
            .iter()
            .flat_map(Game::items)
            .find(|it| it.name() == name);
        found.map(words).unwrap_or_default().to_owned()
    }

    fn art(&self) -> Option<&Outcome<Asset>> {
        match &self.memory.as_ref()?.contents {
            Contents::Art(art) => Some(art),
            Contents::Bytes(_) => None,
        }
    }

    /// The resource is not held while the game opens, so that other threads can go on using it.
    fn replace(mut this: Gd<Self>, source: GString, memory: Option<Arc<Memory>>) -> Code {
        let options = this.bind().options.duplicate_shallow();
        let game = opened(&source, memory.as_deref(), &options);
        let mut this = this.bind_mut();
        (this.source, this.memory) = (source, memory);
        this.announce(Some(game));
        this.get_error()
    }

    /// Tells the nodes that the game is now this one, or has yet to be opened.
    fn announce(&mut self, opened: Option<Outcome<Game>>) {
        (self.opened, self.are_stocks_stale) = (opened, true);
        if godot::init::is_main_thread() {
            self.base_mut().emit_changed();
        } else if self.base().has_connections("changed") {
            self.base_mut().call_deferred("emit_changed", &[]);
        }
    }
}

fn opened(source: &GString, memory: Option<&Memory>, options: &VarDictionary) -> Outcome<Game> {
    let options = options::laid_over(Options::new(), options)?;
    let input = match (memory.map(|it| &it.contents), &*source.to_string()) {
        (Some(Contents::Bytes(bytes)), _) => bytes.clone(),
        (_, "") => {
            return Err(Failure::new(
                Code::ERR_UNCONFIGURED,
                "the game has no source",
            ));
        }
        (_, DEMO) => return Ok(Game::demo()),
        (_, path) => files::input(path)?,
    };
    Ok(Game::open_with(input, options)?)
}
