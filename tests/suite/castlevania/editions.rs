//! Tests builds, folders and collections as people have them, and data that only the game's own
//! leniency lets through.

use retrocel_fixtures::castlevania::{Build, Entity, Load, samples};
use retrocel_fixtures::write_files;

use super::*;

#[test]
fn the_portrait_of_ruin_with_137_overlays_finds_its_palettes_in_its_own() {
    let mut build = Build::listed("ACBE").unlisted("ACBP", 0, 0x40);
    (
        build.resident_overlays,
        build.sprite_overlays,
        build.overlay_shift,
    ) = (vec![5, 22, 23, 24, 25, 26], vec![23, 24], 18);
    let mut game = fixture::Game::new(build);
    let mut art = game.add_art("a", &dot_art(1));
    art.palette = game.append(Some(25), &palette_from(500, 1).encode());
    let enemy = game.build.plain_entities()[0];
    game.set_entity(enemy, &art);
    assert_eq!(game.rom.overlays.len(), 137);
    assert_eq!(row(&load(&game, &enemy.item_name()), 1), [color(501)]);
}

#[test]
fn every_unpackers_folder_opens_as_its_rom_even_by_its_header() {
    let game = samples::game(Build::listed("ACVJ"), 1);
    let films = |game: Game| -> Vec<_> {
        item_names(&game)
            .iter()
            .map(|name| (name.to_string(), sample_playback(&game.load(name).unwrap())))
            .collect()
    };
    let expected = films(open(&game));
    for (files, program) in
        game.rom
            .unpacked()
            .into_iter()
            .zip(["arm9.bin", "FSI.CT/arm9.bin", "arm9/arm9.bin"])
    {
        let folder = tempfile::tempdir().unwrap();
        write_files(&folder.path().join("NDS_UNPACK"), &files).unwrap();
        assert!(
            films(Game::open(folder.path()).unwrap()) == expected,
            "{program}"
        );
        let header = folder.path().join("NDS_UNPACK").join(&files[0].0);
        assert!(files[0].0.ends_with(".yaml") || films(Game::open(&header).unwrap()) == expected);
        std::fs::remove_file(folder.path().join("NDS_UNPACK").join(program)).unwrap();
        assert_fails(Game::open(folder.path()), ErrorKind::Missing, &[program]);
    }
    let (name, header) = game.rom.unpacked()[0][0].clone();
    assert_fails(
        Game::open(Input::bytes(&name, header)),
        ErrorKind::Missing,
        &["only the header", "arm9.bin"],
    );
}

#[test]
fn a_list_of_overlays_that_lacks_a_field_names_it() {
    let [.., mut files] = empty_game("ACVE").rom.unpacked();
    files[2].1 = b"- id: 7\n  base_address: 0x2100000\n".to_vec();
    assert_fails(
        Game::open(Input::files("game", files)),
        ErrorKind::Invalid,
        &["overlays.yaml", "overlay 7", "code_size"],
    );
}

#[test]
fn the_dominus_collection_is_named_and_its_makers_others_are_not() {
    let folder = |library| {
        Input::files(
            "game",
            [
                ("windata/alldata.psb.m", vec![1]),
                (library, b"MZ".to_vec()),
            ],
        )
    };
    assert_fails(
        Game::open(folder("DRA03.dll")),
        ErrorKind::Unsupported,
        &["Dominus Collection", "encrypted", "DS ROM"],
    );
    assert_fails(
        Game::open(folder("other.dll")),
        ErrorKind::Unrecognized,
        &["no game data"],
    );
}

#[test]
fn what_a_record_names_is_read_as_leniently_as_the_game_does() {
    let mut game = empty_game("ACVE");
    let art = game.add_art("a", &dot_art(1));
    game.set_player(0, &art);
    game.place(art.palette, &[7, 9]);
    game.place(art.gfx + 4, &[0x20]);
    let asset = load(&game, "player/0");
    assert_eq!(
        (row(&asset, 1), asset.warnings()),
        (vec![color(1)], &[][..])
    );
    let chosen = Options::new().palette(format!("rom:{:#x}", art.palette));
    assert_fails(
        open(&game).load_with("player/0", &chosen),
        ErrorKind::Invalid,
        &["header"],
    );
}

#[test]
fn any_negative_value_ends_a_load_list() {
    let mut game = empty_game("YR9E");
    let art = game.add_art("a", &dot_art(1));
    let Some(enemy @ Entity::Enemy(_)) = game.build.plain_entities().first().copied() else {
        panic!("enemies come first");
    };
    let loads = [
        Load::Page(art.pages[0].index),
        Load::File(art.sprite.index),
        Load::Palette(art.palette),
        Load::Page(0x8000_0000),
    ];
    game.set_loads(enemy, &loads);
    assert_eq!(load(&game, &enemy.item_name()).warnings(), []);
}

#[test]
fn a_loose_sprite_without_a_palette_is_grey_and_says_so() {
    let page = Options::new().gfx(Input::bytes("page", plain_page(3).encode()));
    let asset = load_loose(still(&[dot(0, 0, 2)]).encode(), page).unwrap();
    assert_eq!(row(&asset, 1), [[51, 51, 51, 255]]);
    assert_warns(asset.warnings(), "grey; --palette");
}
