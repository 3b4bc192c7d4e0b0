//! The `RetrocelGame` resource.

use std::collections::HashMap;
use std::rc::{Rc, Weak};
use std::sync::Arc;

use godot::classes::Engine;
use godot::global::Error as Code;
use godot::prelude::*;
use retrocel::{Asset, Game, Input, Item, Options};

use crate::art::RetrocelArt;
use crate::failure::{Failure, Outcome, message_text};
use crate::memory::{Contents, Memory};
use crate::render::GpuAsset;
use crate::{files, options};

/// The source that opens the built-in demo. Scenes store this text, so it must never change.
const DEMO: &str = "retrocel://demo";
/// The name of a `RetrocelArt`'s only item. An Aseprite file's item has the same name.
const ART_ITEM: &str = "sprite";

/// The user's own copy of a game, read at run time.
///
/// This resource opens a ROM, an install folder, an archive of either, or a single sprite file from
/// Castlevania (DS), Disgaea PC, Alfred Pelrock or SimCity 2000. It also opens your own art, as an
/// Aseprite file or a sheet with its JSON.
///
/// Share one resource among your `RetrocelSprite2D` nodes, and call `open` once the user has chosen
/// a file. All the nodes then reload. A scene stores only `source` and `options`, and none of the
/// game's data.
#[derive(GodotClass)]
#[class(tool, init, base = Resource)]
pub struct RetrocelGame {
    /// A path on the disk, in `res://` or in `user://`, or `retrocel://demo` for the built-in demo.
    /// The source is opened on first use. The editor stores a path inside the project as `res://`.
    #[export(global_file)]
    #[var(set)]
    source: GString,

    /// Lets the inspector choose a folder as the `source`. This property is not stored.
    #[var(get, set, hint = GLOBAL_DIR, usage_flags = [EDITOR])]
    source_folder: PhantomVar<GString>,

    /// The options for opening the game, named like the command's flags. A loose Castlevania sprite
    /// needs `{"gfx": [page], "palette": palette}`, where each value is a path or a
    /// `PackedByteArray`.
    #[export]
    #[var(set)]
    options: VarDictionary,

    /// The key by which a duplicate of this resource finds the same bytes or art.
    #[var(get = _get_memory, set = _set_memory, usage_flags = [STORAGE])]
    _memory: PhantomVar<i64>,

    /// Bytes or art in memory, which are used instead of `source`.
    memory: Option<Arc<Memory>>,
    opened: Option<Outcome<Game>>,
    /// The loaded assets, by item name and options. The sprites keep them alive.
    gpu_assets: HashMap<(String, String), Weak<GpuAsset>>,
    /// Whether `gpu_assets` must be cleared. Only the main thread may touch that map, so other
    /// threads set this flag instead.
    are_gpu_assets_stale: bool,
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
        self.set_opened(None);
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
            self.set_opened(None);
        }
    }

    #[func]
    fn set_options(&mut self, options: VarDictionary) {
        self.options = options;
        self.set_opened(None);
    }

    /// Sets `source`, and opens it now. If that fails, `get_error_message` says why. This method
    /// may be called from any thread, and sprites keep showing the previous game until it has
    /// finished.
    #[func(gd_self)]
    fn open(this: Gd<Self>, source: GString) -> Code {
        Self::replace(this, source, None)
    }

    /// Opens a file or an archive that is in memory. `name` is used only in messages. This method
    /// may be called from any thread.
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

    /// Opens everything that has been added to `art` as a single item named `sprite`, and resets
    /// `art`.
    #[func(gd_self)]
    fn open_art(this: Gd<Self>, mut art: Gd<RetrocelArt>) -> Code {
        let art = Contents::Art(art.bind_mut().finish());
        Self::replace(this, GString::new(), Some(Memory::new(art)))
    }

    /// Returns `OK` if the game is open, or else the reason that it is not.
    #[func]
    fn get_error(&mut self) -> Code {
        self.opened()
            .map_or_else(|failure| failure.code, |()| Code::OK)
    }

    /// Returns why the game is not open, in words that can be shown to the user. The string is
    /// empty if the game is open.
    #[func]
    fn get_error_message(&mut self) -> String {
        self.opened()
            .err()
            .map(|failure| failure.message)
            .unwrap_or_default()
    }

    /// Returns the game's title, such as "Castlevania: Dawn of Sorrow".
    #[func]
    fn get_title(&mut self) -> String {
        self.game()
            .map(|game| game.title().to_owned())
            .unwrap_or_default()
    }

    /// Returns the build of the game that was found, or the kind of file.
    #[func]
    fn get_edition(&mut self) -> String {
        self.game().map(|game| game.edition()).unwrap_or_default()
    }

    /// Returns the names of all the items that a sprite can show.
    #[func]
    fn get_items(&mut self) -> PackedStringArray {
        self.item_names().iter().map(GString::from).collect()
    }

    /// Returns an item's human-readable name, which may be empty.
    #[func]
    fn get_item_label(&mut self, item: String) -> String {
        self.describe(&item, Item::label)
    }

    /// Returns the heading that an item is listed under, such as "Enemies".
    #[func]
    fn get_item_group(&mut self, item: String) -> String {
        self.describe(&item, Item::group)
    }

    /// Returns a message for everything that was guessed or skipped in opening the game and listing
    /// its items.
    #[func]
    fn get_warnings(&mut self) -> PackedStringArray {
        let game = self.game();
        let warnings = game
            .iter()
            .flat_map(|game| [&game.warnings(), game.skipped()].concat());
        warnings
            .map(|warning| (&message_text(warning.message())).into())
            .collect()
    }
}

impl RetrocelGame {
    /// Stores `game` in a node's `slot`, and moves `listener` from the previous game's `changed`
    /// signal to the new game's.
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

    /// Loads an item with its textures. Sprites that ask for the same item and options share the
    /// result.
    pub fn gpu_asset(&mut self, item: &str, options: &VarDictionary) -> Outcome<Rc<GpuAsset>> {
        if std::mem::take(&mut self.are_gpu_assets_stale) {
            self.gpu_assets.clear();
        }
        let key = (item.to_owned(), options.to_string());
        if let Some(gpu_asset) = self.gpu_assets.get(&key).and_then(Weak::upgrade) {
            return Ok(gpu_asset);
        }
        let gpu_asset = Rc::new(GpuAsset::new(self.load(item, options)?)?);
        self.gpu_assets
            .retain(|_, gpu_asset| gpu_asset.strong_count() > 0);
        self.gpu_assets.insert(key, Rc::downgrade(&gpu_asset));
        Ok(gpu_asset)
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
                Ok(game.load_with(
                    item,
                    &options::with_overrides(game.options().clone(), options)?,
                )?)
            }
        }
    }

    /// Returns one of an item's strings, or an empty string if there is no such item.
    fn describe(&mut self, name: &str, field: fn(&Item) -> &str) -> String {
        let game = self.game();
        let found = game
            .iter()
            .flat_map(Game::items)
            .find(|it| it.name() == name);
        found.map(field).unwrap_or_default().to_owned()
    }

    fn art(&self) -> Option<&Outcome<Asset>> {
        match &self.memory.as_ref()?.contents {
            Contents::Art(art) => Some(art),
            Contents::Bytes(_) => None,
        }
    }

    /// Opens another source. The resource is not borrowed while the game opens, so other threads
    /// can keep using it.
    fn replace(mut this: Gd<Self>, source: GString, memory: Option<Arc<Memory>>) -> Code {
        let options = this.bind().options.duplicate_shallow();
        let game = opened(&source, memory.as_deref(), &options);
        let mut this = this.bind_mut();
        (this.source, this.memory) = (source, memory);
        this.set_opened(Some(game));
        this.get_error()
    }

    /// Stores the result of opening, or `None` to open on first use, and emits `changed`.
    fn set_opened(&mut self, opened: Option<Outcome<Game>>) {
        (self.opened, self.are_gpu_assets_stale) = (opened, true);
        if godot::init::is_main_thread() {
            self.base_mut().emit_changed();
        } else if self.base().has_connections("changed") {
            self.base_mut().call_deferred("emit_changed", &[]);
        }
    }
}

fn opened(source: &GString, memory: Option<&Memory>, options: &VarDictionary) -> Outcome<Game> {
    let options = options::with_overrides(Options::new(), options)?;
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
