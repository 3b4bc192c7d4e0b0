//! Tests the DOS edition.

use retrocel::{ErrorKind, Game, Input, Options, Rgba};
use retrocel_fixtures::sc2k::dos::{container, pair};
use retrocel_fixtures::sc2k::{Bitmap, Origin, Record, Shape, samples};
use retrocel_fixtures::{Files, Rng, patch, write_files};

use super::{archive, block, indices, open, tile_set};
use crate::probe::{assert_fails, assert_warns, at_tick, file, names, pixels};

fn member(name: &str, bytes: impl Into<Vec<u8>>) -> Files {
    vec![(name.to_owned(), bytes.into())]
}

/// Returns the palette files. Entry i of each is (i, that file's number, 7).
fn palettes() -> Files {
    let colors = |count: usize, file: u8| -> Vec<u8> {
        (0..count).flat_map(|i| [i as u8, file, 7]).collect()
    };
    [
        member("MINE.PAL", colors(256, 1)),
        member("CULT1.RAW", colors(49, 2)),
        member("CULT2.RAW", colors(16, 3)),
    ]
    .concat()
}

fn row(id: u16, indices: &[u8]) -> Shape {
    let pixels: Vec<_> = indices.iter().chain(indices).copied().map(Some).collect();
    Shape::new(id, indices.len() as u16, &pixels)
}

fn game_archive(shapes: &[Shape]) -> Vec<u8> {
    container(&[pair("LARGE", shapes), palettes()].concat())
}

fn colors(game: &Game, id: u16) -> Vec<Rgba> {
    let both_rows = pixels(&at_tick(&game.load(&format!("sprite/{id}")).unwrap(), 0));
    both_rows[..both_rows.len() / 2].to_vec()
}

#[test]
fn a_picture_survives_a_round_trip_with_its_holes() {
    let figure = Rng::new(3).figure(61, 40, 200);
    let stored: Vec<_> = figure.iter().map(|&index| index.checked_sub(1)).collect();
    let game = open(game_archive(&[Shape::new(1201, 61, &stored)]));
    let moved: Vec<_> = stored
        .iter()
        .map(|pixel| pixel.map(|index| index + 16))
        .collect();
    assert_eq!(indices(&game, 1201), moved);
    assert_eq!(game.edition(), "DOS game archive");
}

#[test]
fn indices_become_those_of_windows_and_take_colours_from_three_files() {
    let game = open(game_archive(&[row(
        1,
        &[
            0, 154, 155, 203, 204, 209, 210, 223, 224, 231, 232, 254, 255,
        ],
    )]));
    let windows = [16, 170, 171, 219, 10, 15, 232, 245, 224, 231, 0, 0, 255].map(Some);
    assert_eq!(indices(&game, 1)[..13], windows);
    let sources = [
        [0, 1],
        [154, 1],
        [0, 2],
        [48, 2],
        [204, 1],
        [209, 1],
        [210, 1],
        [223, 1],
        [0, 3],
        [7, 3],
    ];
    assert_eq!(
        colors(&game, 1)[..10],
        sources.map(|[entry, file]| [entry, file, 7, 255])
    );
}

#[test]
fn a_short_palette_file_replaces_nothing() {
    let mut files = palettes();
    files[1].1.pop();
    let game = open(container(
        &[pair("SMALL", &[row(1, &[1, 155])]), files].concat(),
    ));
    assert_eq!(colors(&game, 1), [[1, 1, 7, 255], [0, 0, 0x9B, 255]]);
}

#[test]
fn a_chosen_palette_leaves_the_extra_colours_and_windows_art_keeps_them_black() {
    let bitmap = Bitmap {
        colours: vec![[9; 3]; 100],
        ..Bitmap::default()
    };
    let windows = tile_set(Origin::Windows, [Record::Shape(row(2, &[17, 232]))]);
    let options = Options::new().gfx(file(windows.encode()));
    let base = || file(game_archive(&[row(1, &[1, 210])]));
    let game = Game::open_with(base(), options.clone()).unwrap();
    assert_eq!(colors(&game, 2), [[1, 1, 7, 255], [0, 0, 0, 255]]);
    let game = Game::open_with(base(), options.palette(file(bitmap.encode()))).unwrap();
    assert_eq!(colors(&game, 1), [[9, 9, 9, 255], [210, 1, 7, 255]]);
}

#[test]
fn the_first_file_that_is_no_tile_set_gives_the_colours() {
    let set = || file(container(&pair("LARGE", &[row(2, &[1])])));
    let dos = || file(game_archive(&[row(1, &[1])]));
    let black = [[0, 0, 0, 255]];
    assert_eq!(colors(&Game::open(set()).unwrap(), 2), black);
    let game = Game::open_with(set(), Options::new().gfx(dos())).unwrap();
    assert_eq!(colors(&game, 2), [[1, 1, 7, 255]]);
    let game = Game::open_with(file(archive([block(3, 1)])), Options::new().gfx(dos())).unwrap();
    assert_eq!(colors(&game, 1), black);
}

#[test]
fn pairs_load_in_the_games_order_and_only_a_tile_set_has_placeholders() {
    let pairs = [
        pair("OTHER", &[block(1, 3)]),
        pair(
            "small",
            &[block(1, 2), block(2, 2), Shape::solid(3, 2, 1, 2)],
        ),
        pair(
            "LARGE",
            &[block(1, 1), block(2, 1), Shape::solid(4, 0, 0, 1)],
        ),
    ]
    .concat();
    let set = open(container(
        &[&pairs[..], &member("READONLY.XXX", [])].concat(),
    ));
    assert_eq!(
        (set.edition(), names(&set)),
        ("DOS tile set".into(), vec!["sprite/1", "sprite/2"])
    );
    assert_eq!([1, 2].map(|id| indices(&set, id)[0]), [Some(19), Some(18)]);
    assert_eq!(
        names(&open(container(&[pairs, palettes()].concat()))).len(),
        3
    );
}

#[test]
fn the_first_of_two_members_counts_and_an_empty_name_ends_the_directory() {
    let members = [
        pair("LARGE", &[block(1, 1)]),
        pair("LARGE", &[block(2, 1)]),
        member("", []),
        pair("SMALL", &[block(3, 1)]),
    ];
    assert_eq!(names(&open(container(&members.concat()))), ["sprite/1"]);
}

#[test]
fn an_install_is_its_archive_or_else_its_loose_pairs_and_windows_comes_first() {
    let loose = [pair("LARGE", &[block(1, 1)]), pair("SMALL", &[block(2, 1)])].concat();
    let whole = member("sc2000.dat", game_archive(&[block(3, 1)]));
    let windows = member("SMALLMED.DAT", archive([block(4, 1)]));
    let installs: [(Files, &[&str]); 3] = [
        (loose.clone(), &["sprite/1", "sprite/2"]),
        ([&loose[..], &whole].concat(), &["sprite/3"]),
        ([loose, whole, windows].concat(), &["sprite/4"]),
    ];
    for (files, items) in installs {
        assert_eq!(
            names(&Game::open(Input::files("game", files)).unwrap()),
            items
        );
    }
}

#[test]
fn either_half_of_a_loose_pair_opens_it_with_the_palettes_beside_it() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        pair("LARGE", &[row(1, &[5])]),
        pair("SMALL", &[block(2, 1)]),
        palettes(),
    ]
    .concat();
    write_files(folder.path(), &files).unwrap();
    for half in ["LARGE.DAT", "LARGE.HED"] {
        let game = Game::open(folder.path().join(half)).unwrap();
        assert_eq!(
            (names(&game), colors(&game, 1)),
            (vec!["sprite/1"], vec![[5, 1, 7, 255]])
        );
    }
    for (half, other) in [
        (0, "LARGE.DAT is not beside it"),
        (1, "LARGE.HED is not beside it"),
    ] {
        let (name, bytes) = files[half].clone();
        assert_fails(
            Game::open(Input::bytes(&name, bytes)),
            ErrorKind::Missing,
            &[other],
        );
    }
}

#[test]
fn an_install_can_be_laid_on_top_and_another_folder_cannot() {
    let on_top = |files: Files| {
        Game::open_with(
            file(archive([block(2, 1)])),
            Options::new().gfx(Input::files("top", files)),
        )
    };
    let game = on_top(member("SC2000.DAT", game_archive(&[block(1, 1)]))).unwrap();
    assert_eq!(names(&game), ["sprite/1", "sprite/2"]);
    let outer = member("GAME/SC2000.DAT", game_archive(&[block(1, 1)]));
    assert_fails(
        on_top(outer),
        ErrorKind::Argument,
        &["top", "not a SimCity 2000 install"],
    );
}

#[test]
fn a_container_without_sprites_says_so_and_hides_no_tile_set() {
    let sounds = member("A.URK", container(&member("500.VOC", [1, 2, 3])));
    assert_fails(
        Game::open(file(sounds[0].1.clone())),
        ErrorKind::Unsupported,
        &["no sprites"],
    );
    let set = member(
        "B.MIF",
        samples::tile_set(&mut Rng::new(1), Origin::Windows).encode(),
    );
    assert_eq!(
        names(&Game::open(Input::files("both", [sounds, set].concat())).unwrap()),
        ["sprite/1001"]
    );
}

#[test]
fn a_cut_archive_names_the_member_and_keeps_what_is_whole() {
    let whole = container(
        &[
            pair("LARGE", &[block(1, 1), block(2, 1)]),
            pair("SMALL", &[block(3, 1)]),
        ]
        .concat(),
    );
    let cut = |len: usize| Game::open(Input::bytes("A.TIL", whole[..len].to_vec()));
    assert_fails(cut(40), ErrorKind::Truncated, &["A.TIL", "the directory"]);
    assert_fails(
        cut(100),
        ErrorKind::Truncated,
        &["A.TIL", "member LARGE.DAT"],
    );
    let game = cut(64 + 12_000 + 13 + 5).unwrap();
    assert_warns(&game.warnings(), &["member SMALL.HED"]);
    assert_eq!(indices(&game, 1), [Some(17); 4]);
    assert_fails(
        game.load("sprite/2"),
        ErrorKind::Truncated,
        &["A.TIL/LARGE.DAT", "sprite 2", "pixel run"],
    );
}

#[test]
fn a_damaged_archive_is_named_by_its_install() {
    let mut bytes = game_archive(&[block(1, 1)]);
    patch(&mut bytes, 12, &[1]);
    let install = Input::files("game", member("SC2000.DAT", bytes));
    assert_fails(
        Game::open(install),
        ErrorKind::Invalid,
        &["SC2000.DAT", "the directory"],
    );
}
