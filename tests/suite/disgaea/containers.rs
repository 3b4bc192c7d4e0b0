//! Tests archives, `START.DAT`, `SUBDATA.DAT`, the install folder, and what only resembles them.

use retrocel::{ErrorKind, Game, Input};
use retrocel_fixtures::disgaea::{OffsetList, Pspfs, PspfsEntry, StartDat, Subdata, pack, samples};

use super::{archive, assert_error, assert_warns, dot, names, open, sketch_item};

fn start(members: &[(u16, Vec<u8>)]) -> Vec<u8> {
    let start = StartDat {
        sprites: archive(members),
        ..StartDat::default()
    };
    start.encode()
}

fn pspfs(entries: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let entry = |(name, bytes): &(&str, Vec<u8>)| PspfsEntry::plain(name, bytes.clone());
    let entries = entries.iter().map(entry).collect();
    Pspfs { entries }.encode()
}

#[test]
fn every_container_gives_the_same_sprites_packed_or_not() {
    let members = [(30, dot(3)), (10, dot(1))];
    let containers = [
        ("sprite archive", archive(&members).encode()),
        ("START.DAT", start(&members)),
        ("SUBDATA.DAT", pspfs(&[("START.DAT", start(&members))])),
        (
            "SUBDATA.DAT",
            pspfs(&[("START.DAT", pack(&start(&members)))]),
        ),
    ];
    for (edition, bytes) in containers {
        for bytes in [pack(&pack(&bytes)), pack(&bytes), bytes] {
            let game = open(bytes).unwrap();
            assert_eq!(game.edition(), edition);
            assert_eq!(names(&game), ["sprite/30", "sprite/10"]);
            assert_eq!(sketch_item(&game, "sprite/30"), "0,0 3");
            assert_eq!(sketch_item(&game, "sprite/10"), "0,0 1");
            assert_eq!((&*game.warnings(), game.skipped()), (&[][..], &[][..]));
        }
    }
}

#[test]
fn an_install_names_each_archives_sprites_apart() {
    let game = Game::open(Input::files("Disgaea PC", samples::install(1))).unwrap();
    assert_eq!(
        names(&game),
        ["sprite/1", "sprite/2", "sprite/9203", "anm/1/sprite/5103"]
    );
    let absent = [
        "sprite/5103",
        "sprite/01",
        "sprite/65537",
        "sprite/1/",
        "anm/01/sprite/5103",
        "anm/2/sprite/5103",
        "anm/1/sprite/1",
        "anm/1/sprite/x",
    ];
    for name in absent {
        assert_error(game.load(name), ErrorKind::NotFound, "there is no item");
    }
}

#[test]
fn a_backup_inside_an_install_is_not_a_second_game() {
    let mut files = samples::install(1);
    let backup = Subdata {
        unpacked: true,
        ..samples::subdata(2)
    };
    files.push(("SUBDATA.DAT.bak".into(), backup.encode()));
    files.push(("backup/SUBDATA.DAT".into(), backup.encode()));
    assert_eq!(
        Game::open(Input::files("game", files))
            .unwrap()
            .items()
            .len(),
        4
    );
}

#[test]
fn entry_names_match_in_any_case_and_the_first_of_a_name_counts() {
    let scene = |index| archive(&[(1, dot(index))]).encode();
    let game = open(pspfs(&[
        ("anm12.dat  ", scene(2)),
        ("ANM12.DAT", scene(3)),
        ("Start.Dat\0junk", start(&[(1, dot(1))])),
        ("START.DAT", start(&[(1, dot(4))])),
        ("ANM123.DAT", scene(5)),
        ("ANM1X.DAT", scene(5)),
    ]))
    .unwrap();
    assert_eq!(names(&game), ["sprite/1", "anm/12/sprite/1"]);
    assert_eq!(sketch_item(&game, "sprite/1"), "0,0 1");
    assert_eq!(sketch_item(&game, "anm/12/sprite/1"), "0,0 2");
}

#[test]
fn textures_are_left_out_and_the_first_sprite_with_an_id_wins() {
    let texture = vec![7; 99];
    let mut members = archive(&[(4, texture.clone()), (5, texture), (5, dot(1)), (5, dot(2))]);
    members.padding = 3;
    let whole_game = pspfs(&[("ANM01.DAT", pack(&members.encode()))]);
    for (prefix, bytes) in [("", members.encode()), ("anm/1/", whole_game)] {
        let game = open(bytes).unwrap();
        assert_eq!(names(&game), [format!("{prefix}sprite/5")]);
        assert_eq!(sketch_item(&game, names(&game)[0]), "0,0 1");
        assert_warns(game.skipped(), "not being sheet files: 2");
        assert_warns(game.skipped(), "repeating an earlier id: 1");
        let texture = game.load(&format!("{prefix}sprite/4"));
        assert_error(
            texture,
            ErrorKind::Invalid,
            "sprite 4 at 0x1f is not a sheet file",
        );
    }
}

#[test]
fn a_cut_archive_lists_every_sprite_and_loads_those_that_are_whole() {
    let mut bytes = archive(&[(1, dot(1)), (2, dot(2)), (3, dot(3))]).encode();
    bytes.truncate(bytes.len() - dot(3).len() - 1);
    let game = open(bytes).unwrap();
    assert_eq!(names(&game), ["sprite/1", "sprite/2", "sprite/3"]);
    assert_eq!(sketch_item(&game, "sprite/1"), "0,0 1");
    assert_error(
        game.load("sprite/2"),
        ErrorKind::Truncated,
        "file.dat/sprite 2: sheet 0",
    );
    assert_error(
        game.load("sprite/3"),
        ErrorKind::Truncated,
        "file.dat: sprite 3 at",
    );
}

#[test]
fn sprites_out_of_place_in_an_offset_list_are_found_with_a_warning() {
    let faces = archive(&[(1, vec![7; 99])]).encode();
    for relative in [false, true] {
        let list = OffsetList {
            members: vec![faces.clone(), archive(&[(8, dot(8))]).encode()],
            padding: 0,
            relative,
        };
        let game = open(list.encode()).unwrap();
        assert_eq!(names(&game), ["sprite/8"]);
        assert_warns(&game.warnings(), "member 1 is used");
    }
}

#[test]
fn member_71_is_preferred_to_an_earlier_archive() {
    let start = StartDat {
        sprites: archive(&[(1, dot(1))]),
        replaced_members: [(3, archive(&[(2, dot(2))]).encode())].into(),
        ..StartDat::default()
    };
    assert_eq!(names(&open(start.encode()).unwrap()), ["sprite/1"]);
}

#[test]
fn a_bad_entry_of_subdata_spoils_only_itself() {
    let scene = archive(&[(1, dot(1))]).encode();
    let mut bytes = pspfs(&[
        ("START.DAT", vec![0xEE; 64]),
        ("ANM01.DAT", scene.clone()),
        ("ANM02.DAT", scene),
    ]);
    bytes.truncate(bytes.len() - 300);
    let game = open(bytes).unwrap();
    assert_eq!(names(&game), ["anm/1/sprite/1"]);
    assert_warns(
        game.skipped(),
        "file.dat/START.DAT: the directory at 0x0 leads to no sprites",
    );
    assert_error(game.load("sprite/1"), ErrorKind::Invalid, "START.DAT");
    assert_error(
        game.load("anm/2/sprite/1"),
        ErrorKind::Truncated,
        "file.dat/ANM02.DAT",
    );
}

#[test]
fn subdata_with_nothing_readable_does_not_open() {
    let bytes = pspfs(&[("START.DAT", vec![0xEE; 64])]);
    assert_error(
        open(bytes[..40].into()),
        ErrorKind::Truncated,
        "PSPFS directory at 0x10",
    );
    assert_error(open(bytes), ErrorKind::Invalid, "file.dat/START.DAT");
}

#[test]
fn data_dat_alone_points_to_subdata() {
    let data = pspfs(&[("MAP001.MPD", vec![1; 9])]);
    let folder = Input::files("game", [("DATA.DAT", data.clone())]);
    assert_error(open(data), ErrorKind::Unsupported, "give SUBDATA.DAT");
    assert_error(Game::open(folder), ErrorKind::Unsupported, "game/DATA.DAT");
}

#[test]
fn disgaea_2_is_named_however_it_is_wrapped() {
    let member = [&[64, 0, 0, 0][..], &[0x55; 60]].concat();
    let sequel = [&[3, 0, 0, 0][..], &[0; 12], &member.repeat(3)].concat();
    for bytes in [
        pspfs(&[("START.DAT", sequel.clone())]),
        pspfs(&[("ANMPACK.DAT", Vec::new())]),
        pack(&sequel),
        sequel,
    ] {
        assert_error(open(bytes), ErrorKind::Unsupported, "Disgaea 2");
    }
}

#[test]
fn the_install_of_disgaea_2_is_named_whatever_else_lies_in_it() {
    let files = [
        ("DATA.DAT", pspfs(&[("A.BIN", vec![1])])),
        ("LOOSE.IMY", pack(&[0; 64])),
        ("SUB_DATA.DAT", pspfs(&[("anmpack.dat", vec![1])])),
    ];
    let opened = retrocel::Game::open(retrocel::Input::files("game", files));
    assert_error(opened, ErrorKind::Unsupported, "Disgaea 2");
}

#[test]
fn the_remake_is_named() {
    let bytes = [&b"PS_FS_V1"[..], &[0; 8]].concat();
    assert_error(open(bytes), ErrorKind::Unsupported, "Disgaea 1 Complete");
}

#[test]
fn a_ps2_archive_is_named() {
    for count in [1_u8, 6] {
        let mut bytes = vec![count, 0, 0, 0];
        bytes.extend((1..=count).flat_map(|id| [id, 0]));
        bytes.resize(if count == 6 { 32 } else { 16 }, 0);
        bytes.extend((16 + dot(1).len() as u128).to_le_bytes());
        bytes.extend(dot(1));
        assert_error(open(bytes), ErrorKind::Unsupported, "PS2");
    }
}

#[test]
fn a_psp_directory_is_named() {
    let mut bytes = b"PSPFS_V1\x02\0\0\0\0\0\0\0".to_vec();
    for name in ["START.DAT", "ANM01.DAT"] {
        bytes.extend(format!("{name:\0<24}").bytes());
        bytes.extend([8, 0, 0, 0, 80, 0, 0, 0]);
    }
    bytes.extend([1; 8]);
    assert_error(open(bytes), ErrorKind::Unsupported, "a PSP game");
}

#[test]
fn a_packed_file_of_something_else_says_what_to_give() {
    assert_error(
        open(pack(&[0x55; 500])),
        ErrorKind::Unrecognized,
        "give a sheet file",
    );
}
