//! Tests ROMs and extracted folders as people keep them, and what only resembles one.

use retrocel::Address;
use retrocel_fixtures::castlevania::{Build, Entity, samples};
use retrocel_fixtures::patch;

use super::*;

const COMPRESSED: u32 = 1 << 24;

fn sample() -> fixture::Game {
    samples::game(Build::listed("ACBE"), 1)
}

fn open_bytes(name: &str, bytes: Vec<u8>) -> Result<Game, Error> {
    Game::open(Input::bytes(name, bytes))
}

/// Returns the offset that a field of the ROM's header holds.
fn table(rom: &[u8], field: usize) -> usize {
    u32::from_le_bytes(*rom[field..].first_chunk().unwrap()) as usize
}

#[test]
fn every_form_of_a_game_plays_the_same() {
    let mut game = sample();
    let (clean, files) = (open(&game), game.rom.extracted());
    let shouted = files
        .iter()
        .map(|(path, bytes)| (format!("Hack/{}", path.to_uppercase()), bytes.clone()));
    let shouted = Input::files("folder", shouted);
    let padded = [game.encode(), vec![0xFF; 1 << 16]].concat();
    game.rom.title = "MY HACK".to_owned();
    let renamed = Input::bytes("renamed", game.encode());
    for input in [
        Input::files("folder", files),
        shouted,
        Input::bytes("padded", padded),
        renamed,
    ] {
        let other = Game::open(input).unwrap();
        assert_eq!(other.title(), "Castlevania: Portrait of Ruin");
        assert_eq!(
            (other.items(), &other.warnings()[..]),
            (clean.items(), &[][..])
        );
        for item in ["enemy/1", "player/0"] {
            assert!(
                sample_playback(&other.load(item).unwrap())
                    == sample_playback(&clean.load(item).unwrap())
            );
        }
    }
}

#[test]
fn an_unlisted_build_is_searched_in_a_folder_too() {
    let game = samples::game(Build::listed("ACVE").unlisted("ACVP", 0, 64), 1);
    let folder = Game::open(Input::files("folder", game.rom.extracted())).unwrap();
    assert_eq!(folder.items(), open(&game).items());
    assert_eq!(
        folder.edition(),
        "ACVP revision 0, extracted folder, unlisted"
    );
}

#[test]
fn an_items_file_hydrates_as_it_does_alone() {
    let (game, address) = (sample(), Address(0x0210_0000));
    let alone = open_bytes("p", game.rom.files["/so/p_enemy.dat"].clone()).unwrap();
    assert_eq!(
        open(&game).hydrate("enemy/1", address).unwrap(),
        alone.hydrate("sprite", address).unwrap()
    );
}

#[test]
fn a_file_past_the_end_of_the_rom_spoils_only_its_items() {
    let game = sample();
    let mut rom = game.encode();
    // The last file is /so/p_weapon.dat.
    let last_end = table(&rom, 0x48) + table(&rom, 0x4C) - 4;
    patch(&mut rom, last_end, &u32::MAX.to_le_bytes());
    let game = open_bytes("cut.nds", rom).unwrap();
    assert_warns(&game.warnings(), "truncated: 1 of its files");
    assert_fails(
        game.load("weapon/1"),
        ErrorKind::Truncated,
        &["cut.nds", "so/p_weapon.dat"],
    );
    assert_eq!(game.load("enemy/1").unwrap().frames().len(), 6);
}

#[test]
fn a_cut_rom_names_what_is_gone() {
    let rom = sample().encode();
    for (len, field) in [(12, "the ROM's header"), (0x5000, "the allocation table")] {
        assert_fails(
            open_bytes("cut.nds", rom[..len].to_vec()),
            ErrorKind::Truncated,
            &["cut.nds", field],
        );
    }
}

#[test]
fn a_folder_that_lacks_part_of_the_program_names_it() {
    for lost in [
        "ftc/arm9.bin",
        "ftc/arm9_overlay_table.bin",
        "ftc/overlay9_4",
    ] {
        let files = sample()
            .rom
            .extracted()
            .into_iter()
            .filter(|(path, _)| path != lost);
        assert_fails(
            Game::open(Input::files("folder", files)),
            ErrorKind::Missing,
            &[lost],
        );
    }
}

#[test]
fn damaged_tables_are_refused() {
    let rom = sample().encode();
    let (names, overlays) = (table(&rom, 0x40), table(&rom, 0x50));
    let root_entries = names + table(&rom, names);
    let looped = [0x81, b'a', 0x00, 0xF0];
    let cases: [(usize, &[u8], ErrorKind, &str); 6] = [
        (
            root_entries,
            &[&looped[..], &[0]].concat(),
            ErrorKind::Invalid,
            "inside itself",
        ),
        (
            root_entries,
            &[0x81, b'a', 0xFF, 0xFF, 0],
            ErrorKind::Truncated,
            "a directory's entries",
        ),
        (overlays, &[200], ErrorKind::Invalid, "lacks overlay 0"),
        (
            overlays + 8,
            &[0, 0, 0, 8],
            ErrorKind::Limit,
            "64 MiB together",
        ),
        (
            overlays + 24,
            &[0xFF, 0xFF],
            ErrorKind::Invalid,
            "outside the allocation table",
        ),
        (
            0x2C,
            &[0, 1, 0, 0],
            ErrorKind::Invalid,
            "the asset list's record at 0x020CDAFC",
        ),
    ];
    for (offset, damage, kind, text) in cases {
        let mut rom = rom.clone();
        patch(&mut rom, offset, damage);
        assert_fails(open_bytes("bad.nds", rom), kind, &["bad.nds", text]);
    }
}

#[test]
fn directories_that_share_their_entries_cannot_multiply_without_end() {
    let mut rom = sample().encode();
    // The root names directory 1 many times, and that holds as many files.
    let root = [[0x81, b'a', 0x01, 0xF0].repeat(300), vec![0]].concat();
    let records = entities::code(&[16, 0, 16 + root.len() as u32, 0]);
    let names = [records, root, [1, b'f'].repeat(300), vec![0]].concat();
    let place = entities::code(&[rom.len() as u32, names.len() as u32]);
    patch(&mut rom, 0x40, &place);
    assert_fails(
        open_bytes("bad.nds", [rom, names].concat()),
        ErrorKind::Invalid,
        &["more entries"],
    );
}

#[test]
fn a_compressed_overlay_is_unsupported_for_whatever_needs_it() {
    let mut game = samples::game(Build::listed("ACVE"), 1);
    let art = game.add_art("golem", &dot_art(1));
    game.set_entity(Entity::Enemy(14), &art);
    game.rom.overlays[28].flags = COMPRESSED;
    let opened = open(&game);
    assert_warns(&opened.warnings(), "compressed overlays are unsupported");
    assert_fails(
        opened.load("enemy/14"),
        ErrorKind::Unsupported,
        &["overlay 28 is compressed"],
    );
    assert_eq!(opened.load("enemy/1").unwrap().frames().len(), 6);
    game.rom.overlays[0].flags = COMPRESSED;
    assert_fails(
        try_open(&game),
        ErrorKind::Unsupported,
        &["overlay 0 is compressed"],
    );
}

#[test]
fn another_ds_game_is_named_as_a_rom_and_as_a_folder() {
    let mut game = sample();
    (game.rom.title, game.rom.code) = ("PUZZLES".to_owned(), "APZE".to_owned());
    let texts = [
        "another Nintendo DS game, \"PUZZLES\" (APZE)",
        "Dawn of Sorrow",
    ];
    assert_fails(try_open(&game), ErrorKind::Unsupported, &texts);
    let header = game.rom.extracted().into_iter().take(1);
    assert_fails(
        Game::open(Input::files("folder", header)),
        ErrorKind::Unsupported,
        &texts,
    );
}

#[test]
fn a_game_boy_advance_cartridge_is_named() {
    let cases = [
        ("DRACULA AGB1AAME", "Circle of the Moon"),
        ("CASTLEVANIA1ACHE", "Harmony of Dissonance"),
        ("CASTLEVANIA2A2CE", "Aria of Sorrow"),
        ("CASTLEVANIA FADE", "a Castlevania for"),
        ("PUZZLES     APZE", "a game for"),
    ];
    for (name, text) in cases {
        let mut rom = vec![0; 0x200];
        (rom[3], rom[0xB2]) = (0xEA, 0x96);
        patch(&mut rom, 0xA0, name.as_bytes());
        assert_fails(
            open_bytes("rom", rom),
            ErrorKind::Unsupported,
            &[text, "Game Boy Advance"],
        );
    }
}

#[test]
fn a_lone_piece_points_to_its_flag_but_does_not_hide_a_sprite_beside_it() {
    let pieces = [
        ("f_sample0.dat", "--gfx"),
        ("sample.pal", "--palette"),
        ("j_sample.jnt", "--skeleton"),
    ];
    let mut files = samples::files(1);
    for (name, flag) in pieces {
        let (_, bytes) = files.iter().find(|(path, _)| path == name).unwrap();
        assert_fails(
            open_bytes(name, bytes.clone()),
            ErrorKind::Missing,
            &[name, flag],
        );
    }
    files.retain(|(path, _)| path.contains("sample"));
    assert_eq!(
        item_names(&Game::open(Input::files("folder", files)).unwrap()),
        ["sprite"]
    );
    assert_fails(
        open_bytes("noise.bin", vec![0xAB; 0x2000]),
        ErrorKind::Unrecognized,
        &[],
    );
}

#[test]
fn a_cut_page_stops_only_those_who_need_the_art() {
    let mut files = sample().rom.extracted();
    let pages = files.iter_mut().filter(|(name, _)| name.contains("sc/f_"));
    pages.for_each(|(_, bytes)| bytes.truncate(9));
    let game = Game::open(Input::files("cut", files)).unwrap();
    assert_fails(game.load("enemy/1"), ErrorKind::Truncated, &["sc/f_"]);
    let asset = game.load_with("enemy/1", &without_art()).unwrap();
    assert_warns(asset.warnings(), "sc/f_");
}
