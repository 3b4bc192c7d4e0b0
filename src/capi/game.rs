//! Opening a game and listing what it holds.

use std::ffi::{CString, c_char, c_void};
use std::mem::MaybeUninit;
use std::sync::OnceLock;

use super::boundary::{Failure, Outcome, answer, bytes_input, create, given, path_input};
use super::last_error::c_string;
use super::options::RetrocelOptions;
use super::status::RetrocelStatus;
use crate::{Game, Input, Item, Limits, Warning, WarningKind};

/// An open game, or one file of it.
pub struct RetrocelGame {
    pub(super) game: Game,
    title: CString,
    edition: CString,
    warnings: Warnings,
    listing: OnceLock<Listing>,
}

/// The strings of a game's list, which C borrows.
struct Listing {
    /// Each item's name, label and group.
    items: Vec<[CString; 3]>,
    skipped: Warnings,
}

impl RetrocelGame {
    fn new(game: Game) -> Self {
        Self {
            title: c_string(game.title()),
            edition: c_string(game.edition()),
            warnings: Warnings::new(&game.warnings()),
            listing: OnceLock::new(),
            game,
        }
    }

    fn open(input: Input, options: Option<&RetrocelOptions>) -> Outcome<Self> {
        let options = options.map(|handle| handle.options.clone());
        let game = Game::open_with(input, options.unwrap_or_default())?;
        Ok(Self::new(game))
    }

    fn listing(&self) -> &Listing {
        let strings = |item: &Item| [item.name(), item.label(), item.group()].map(c_string);
        self.listing.get_or_init(|| Listing {
            items: self.game.items().iter().map(strings).collect(),
            skipped: Warnings::new(self.game.skipped()),
        })
    }
}

/// What a game is.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct RetrocelGameInfo {
    /// Its name, such as "Castlevania: Dawn of Sorrow".
    pub title: *const c_char,
    /// The build that was found, or the kind of file.
    pub edition: *const c_char,
}

/// Something that can be loaded and played.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct RetrocelItem {
    /// The name to load it by, such as "enemy/0".
    pub name: *const c_char,
    /// What it is, such as "Zombie". It may be empty.
    pub label: *const c_char,
    /// If it is a weapon, the sprite id that equips it; else -1.
    pub weapon_sprite: i32,
    /// If it is a weapon, its row of colours.
    pub weapon_row: u32,
}

/// Something skipped or guessed on the way to a usable result.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct RetrocelWarning {
    /// What, and why.
    pub message: *const c_char,
    /// False if something was left out. True if a likely value was used, or the game would misread it.
    pub guessed: bool,
}

pub(super) struct Warnings(Vec<(WarningKind, CString)>);

impl Warnings {
    pub(super) fn new(warnings: &[Warning]) -> Self {
        let kept = |warning: &Warning| (warning.kind(), c_string(warning));
        Self(warnings.iter().map(kept).collect())
    }

    pub(super) fn get(&self, index: usize) -> Outcome<RetrocelWarning> {
        let (kind, message) = self.0.get(index).ok_or(Failure::End)?;
        Ok(RetrocelWarning {
            message: message.as_ptr(),
            guessed: *kind != WarningKind::Skipped,
        })
    }
}

/// Opens a ROM, an install folder, an archive of either, or a single file, recognised by content.
/// `options` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_game_open(
    path: *const c_char,
    options: Option<&RetrocelOptions>,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelGame>>>>,
) -> RetrocelStatus {
    create(out, || {
        // SAFETY: the caller's promise about strings.
        let input = unsafe { path_input(path) }?;
        RetrocelGame::open(input, options)
    })
}

/// Opens a copy of a file in memory. `name` is only for messages. `options` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_game_open_bytes(
    name: *const c_char,
    bytes: *const c_void,
    length: usize,
    options: Option<&RetrocelOptions>,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelGame>>>>,
) -> RetrocelStatus {
    create(out, || {
        let limits = options.map_or_else(Limits::default, |handle| handle.limits);
        // SAFETY: the caller's promise about strings and buffers.
        let input = unsafe { bytes_input(name, bytes, length, limits.file_bytes) }?;
        RetrocelGame::open(input, options)
    })
}

/// Opens the built-in demo, which needs no files. Its items include "castlevania/knight",
/// "disgaea/fighter", "alfred/room" and "sc2k/harbour".
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_game_demo(
    out: Option<&mut MaybeUninit<Option<Box<RetrocelGame>>>>,
) -> RetrocelStatus {
    create(out, || Ok(RetrocelGame::new(Game::demo())))
}

/// Frees a game. Its assets stay usable.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_game_free(game: Option<Box<RetrocelGame>>) {
    drop(game);
}

/// Says which game it is.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_game_info(
    game: Option<&RetrocelGame>,
    out: Option<&mut MaybeUninit<RetrocelGameInfo>>,
) -> RetrocelStatus {
    answer(out, || {
        let game = given(game, "game")?;
        Ok(RetrocelGameInfo {
            title: game.title.as_ptr(),
            edition: game.edition.as_ptr(),
        })
    })
}

/// Lists what was skipped or guessed in opening a game.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_game_warning(
    game: Option<&RetrocelGame>,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelWarning>>,
) -> RetrocelStatus {
    answer(out, || given(game, "game")?.warnings.get(index))
}

/// Counts a game's items. The first call that needs their list makes it.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_game_item_count(
    game: Option<&RetrocelGame>,
    out: Option<&mut MaybeUninit<usize>>,
) -> RetrocelStatus {
    answer(out, || Ok(given(game, "game")?.game.items().len()))
}

/// Lists a game's items.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_game_item(
    game: Option<&RetrocelGame>,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelItem>>,
) -> RetrocelStatus {
    answer(out, || {
        let handle = given(game, "game")?;
        let weapon = handle.game.items().get(index).ok_or(Failure::End)?.weapon();
        let [name, label, _] = &handle.listing().items[index];
        Ok(RetrocelItem {
            name: name.as_ptr(),
            label: label.as_ptr(),
            weapon_sprite: weapon.map_or(-1, |weapon| weapon.sprite.into()),
            weapon_row: weapon.map_or(0, |weapon| weapon.row.into()),
        })
    })
}

/// Lists the heading that each item is under in the gallery, such as "Enemies".
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_game_item_group(
    game: Option<&RetrocelGame>,
    index: usize,
    out: Option<&mut MaybeUninit<*const c_char>>,
) -> RetrocelStatus {
    answer(out, || {
        let items = &given(game, "game")?.listing().items;
        let [.., group] = items.get(index).ok_or(Failure::End)?;
        Ok(group.as_ptr())
    })
}

/// Lists what was left out of a game's items, and why.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_game_skipped(
    game: Option<&RetrocelGame>,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelWarning>>,
) -> RetrocelStatus {
    answer(out, || given(game, "game")?.listing().skipped.get(index))
}
