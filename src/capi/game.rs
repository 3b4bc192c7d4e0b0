//! Functions that open a game and list its items.

use std::ffi::{CString, c_char, c_void};
use std::mem::MaybeUninit;
use std::sync::OnceLock;

use super::boundary::{Failure, Outcome, bytes_input, call_with_out, create, non_null, path_input};
use super::last_error::c_string;
use super::options::RetrocelOptions;
use super::status::RetrocelStatus;
use crate::{Game, Input, Item, Limits, Warning, WarningKind};

/// An open game, or one of a game's files.
pub struct RetrocelGame {
    pub(super) game: Game,
    title: CString,
    edition: CString,
    warnings: Warnings,
    listing: OnceLock<Listing>,
}

/// The strings of a game's item list, which C borrows.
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

/// A game's title and edition.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct RetrocelGameInfo {
    /// The game's name, such as "Castlevania: Dawn of Sorrow".
    pub title: *const c_char,
    /// The build that was found, or the kind of file.
    pub edition: *const c_char,
}

/// A named thing that a game lists and can load.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct RetrocelItem {
    /// The name to pass to retrocel_asset_load(), such as "enemy/0".
    pub name: *const c_char,
    /// A description for people, such as "Zombie". It may be empty.
    pub label: *const c_char,
    /// For a weapon, the sprite id to pass to retrocel_options_set_weapon(). Otherwise -1.
    pub weapon_sprite: i32,
    /// For a weapon, its row of colours. Otherwise 0.
    pub weapon_row: u32,
}

/// A report of something that was skipped or guessed in order to get a usable result.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct RetrocelWarning {
    /// A description of what was skipped or guessed, and why.
    pub message: *const c_char,
    /// False if something was left out. True if a likely value was used, or if the game itself
    /// would misread the data.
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

/// Opens a ROM, an install folder, an archive of either, or a single file. The game is recognised
/// by content. `options` may be NULL.
/// Fails with RETROCEL_STATUS_IO if the path cannot be read, and with RETROCEL_STATUS_UNRECOGNIZED
/// if it holds no known game. It also fails if the data is damaged, exceeds a limit or holds
/// several games.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_game_open(
    path: *const c_char,
    options: Option<&RetrocelOptions>,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelGame>>>>,
) -> RetrocelStatus {
    create(out, || {
        // SAFETY: The caller guarantees that each string is null or ends in a zero byte.
        let input = unsafe { path_input(path) }?;
        RetrocelGame::open(input, options)
    })
}

/// Opens a file in memory. The `length` bytes are copied, so the caller may free them afterwards.
/// `name` is used only in messages, and `options` may be NULL.
/// Fails as retrocel_game_open() does, or with RETROCEL_STATUS_LIMIT if the copy is too large.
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
        // SAFETY: The caller guarantees that the string and the buffer are null or valid.
        let input = unsafe { bytes_input(name, bytes, length, limits.file_bytes) }?;
        RetrocelGame::open(input, options)
    })
}

/// Opens the built-in demo, which needs no files. Its items include "castlevania/knight",
/// "disgaea/fighter", "alfred/room" and "sc2k/harbour".
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_game_demo(
    out: Option<&mut MaybeUninit<Option<Box<RetrocelGame>>>>,
) -> RetrocelStatus {
    create(out, || Ok(RetrocelGame::new(Game::demo())))
}

/// Frees a game. Assets that were loaded from it stay usable.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_game_free(game: Option<Box<RetrocelGame>>) {
    drop(game);
}

/// Gets a game's title and edition.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_game_info(
    game: Option<&RetrocelGame>,
    out: Option<&mut MaybeUninit<RetrocelGameInfo>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        let game = non_null(game, "game")?;
        Ok(RetrocelGameInfo {
            title: game.title.as_ptr(),
            edition: game.edition.as_ptr(),
        })
    })
}

/// Gets a warning about something that was skipped or guessed while the game was opened.
/// Returns RETROCEL_STATUS_END if `index` is past the last warning.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_game_warning(
    game: Option<&RetrocelGame>,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelWarning>>,
) -> RetrocelStatus {
    call_with_out(out, || non_null(game, "game")?.warnings.get(index))
}

/// Gets the number of items in a game. The item list is built by the first call that needs it.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_game_item_count(
    game: Option<&RetrocelGame>,
    out: Option<&mut MaybeUninit<usize>>,
) -> RetrocelStatus {
    call_with_out(out, || Ok(non_null(game, "game")?.game.items().len()))
}

/// Gets one of a game's items.
/// Returns RETROCEL_STATUS_END if `index` is past the last item.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_game_item(
    game: Option<&RetrocelGame>,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelItem>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        let handle = non_null(game, "game")?;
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

/// Gets the heading under which the viewer's gallery shows an item, such as "Enemies".
/// Returns RETROCEL_STATUS_END if `index` is past the last item.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_game_item_group(
    game: Option<&RetrocelGame>,
    index: usize,
    out: Option<&mut MaybeUninit<*const c_char>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        let items = &non_null(game, "game")?.listing().items;
        let [.., group] = items.get(index).ok_or(Failure::End)?;
        Ok(group.as_ptr())
    })
}

/// Gets a warning about something that was left out of a game's item list, and why.
/// Returns RETROCEL_STATUS_END if `index` is past the last warning.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_game_skipped(
    game: Option<&RetrocelGame>,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelWarning>>,
) -> RetrocelStatus {
    call_with_out(out, || non_null(game, "game")?.listing().skipped.get(index))
}
