//! Recognises the games' files by their content, and names related games that cannot be read.

use super::memory::is_address;
use super::options::{SKELETON, linked};
use super::rom::{Header, Layout};
use super::stored::{PageShape, PaletteList, SkeletonFile, SpriteFile};
use super::title::Title;
use crate::error::{Error, ErrorKind, Result};
use crate::formats::Verdict;
use crate::message::message;
use crate::options::{GFX, Options, PALETTE};
use crate::source::{Folder, Reader, Source};

/// The number of bytes to read, enough for a DS or Game Boy Advance cartridge's header.
const HEAD_BYTES: u64 = 0xC0;

const WHICH_GAMES: &str = "only the three DS games are read: Castlevania: Dawn of Sorrow, \
    Portrait of Ruin and Order of Ecclesia";

pub(super) fn recognize_file(file: &Source, options: &Options) -> Result<Option<Verdict>> {
    let head = file.peek(0, HEAD_BYTES)?;
    if Title::of(&head).is_some() {
        return Ok(Some(Verdict::WholeGame));
    }
    // An overlay has no signature, so trust the user if the options say that this is one.
    if SpriteFile::has_signature(&head) || linked(options).is_some() {
        return Ok(Some(Verdict::Signature));
    }
    if let Some(error) = other_ds_game_error(&head).or_else(|| gba_game_error(&head)) {
        return Ok(Some(Verdict::NearMiss(error)));
    }
    // Unlike a near miss, an error does not stop a sprite file beside this one from being chosen.
    missing_sprite_error(file).map_or(Ok(None), Err)
}

pub(super) fn recognize_folder(folder: &Folder) -> Result<Option<Verdict>> {
    if is_dominus_collection(folder)? {
        let problem = "this is the Castlevania Dominus Collection, which is not read because its index is encrypted";
        let error = Error::new(ErrorKind::Unsupported, problem).remedy("give a DS ROM of the game");
        return Ok(Some(Verdict::NearMiss(error)));
    }
    let Some((layout, header)) = Layout::of(folder)? else {
        return Ok(None);
    };
    let recognized = match layout.uses_yaml() {
        true => Header::from_yaml(&header).map(|_| Verdict::WholeGame),
        false => recognize_header(&header),
    };
    // Other programs use these file names too, but none has an ARM9 program beside them.
    match recognized {
        Err(error) => Ok(layout
            .has_program(folder)?
            .then_some(Verdict::NearMiss(error))),
        verdict => verdict.map(Some),
    }
}

fn recognize_header(header: &Source) -> Result<Verdict> {
    let head = header.peek(0, HEAD_BYTES)?;
    let verdict = match Title::of(&head) {
        Some(_) => Some(Verdict::WholeGame),
        None => other_ds_game_error(&head).map(Verdict::NearMiss),
    };
    verdict.ok_or_else(|| Header::unnamed_game_error(header))
}

/// Returns whether the folder is the Dominus Collection. The publisher's other collections have the
/// same index file, so one of the games' libraries must be there too.
fn is_dominus_collection(folder: &Folder) -> Result<bool> {
    let is_library = |(name, _): (&str, _)| matches!(name, "dra01.dll" | "dra02.dll" | "dra03.dll");
    Ok(folder.named_files().any(is_library) && folder.file("windata/alldata.psb.m")?.is_some())
}

pub(super) fn is_page(file: &Source) -> bool {
    PageShape::of_len(file.len()).is_some()
}

pub(super) fn is_palette(file: &Source) -> bool {
    (file.peek(0, HEAD_BYTES)).is_ok_and(|head| PaletteList::stored_len(&head) == Some(file.len()))
}

pub(super) fn is_skeleton(file: &Source) -> bool {
    (file.peek(0, HEAD_BYTES)).is_ok_and(|head| SkeletonFile::has_signature(&head))
}

/// Returns the title and the game code from a DS or Game Boy Advance cartridge's header.
fn cartridge_name(bytes: &[u8]) -> Option<(&str, &str)> {
    let title = str::from_utf8(bytes.get(..12)?).ok()?;
    let code = str::from_utf8(bytes.get(12..16)?).ok()?;
    let title = title.trim_end_matches(['\0', ' ']);
    let is_text = |text: &str| text.bytes().all(|byte| matches!(byte, b' '..=b'~'));
    (!title.is_empty() && is_text(title) && is_text(code)).then_some((title, code))
}

fn other_ds_game_error(head: &[u8]) -> Option<Error> {
    let (title, code) = cartridge_name(head)?;
    let load_address = Reader::new(head).at(0x28).u32_le("load address").ok()?;
    is_address(load_address).then(|| {
        let problem = format_args!("this is another Nintendo DS game, \"{title}\" ({code})");
        Error::new(ErrorKind::Unsupported, problem).remedy(WHICH_GAMES)
    })
}

fn gba_game_error(head: &[u8]) -> Option<Error> {
    let (title, code) = cartridge_name(head.get(0xA0..)?)?;
    // Every Game Boy Advance cartridge starts with an ARM branch, and has this fixed byte.
    let is_cartridge = head[3] == 0xEA && head.get(0xB2) == Some(&0x96);
    let is_castlevania = title.starts_with("CASTLEVANIA") || title.starts_with("DRACULA");
    let game = match &code[..3] {
        _ if !is_cartridge && !is_castlevania => return None,
        "AAM" => "Castlevania: Circle of the Moon",
        "ACH" => "Castlevania: Harmony of Dissonance",
        "A2C" => "Castlevania: Aria of Sorrow",
        _ if is_castlevania => "a Castlevania",
        _ => "a game",
    };
    let problem = format_args!("this is {game} for the Game Boy Advance ({code})");
    Some(Error::new(ErrorKind::Unsupported, problem).remedy(WHICH_GAMES))
}

fn missing_sprite_error(file: &Source) -> Option<Error> {
    let (piece, option) = if is_skeleton(file) {
        ("skeleton", SKELETON)
    } else if is_palette(file) {
        ("palette list", PALETTE)
    } else if is_page(file) && is_named_like_a_page(file.name()) {
        ("page of pixels", GFX)
    } else {
        return None;
    };
    let problem = format_args!("this looks like a Castlevania {piece}, which needs a sprite");
    let remedy = message!(
        "open the ROM, or the sprite file (so/p_*.dat) with this as ",
        option
    );
    Some(Error::new(ErrorKind::Missing, problem).remedy(remedy))
}

/// Checks a page's file name. A page is bare pixels, so only its size and name identify it.
fn is_named_like_a_page(path: &str) -> bool {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    let name = name.to_ascii_lowercase();
    (name.starts_with("f_") || name.starts_with("t_")) && name.ends_with(".dat")
}
