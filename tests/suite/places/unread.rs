//! Tests that a file which cannot be opened is named in the error, with advice on what to do.

use super::*;
use crate::probe::assert_warns;

const NOTES: &[u8] = b"Apply it to a clean copy.\n";

/// Asserts that the error names the file, alone and in a folder, and that the file hides nothing
/// that opens beside it.
#[track_caller]
fn assert_named(files: Files, phrases: &[&str]) {
    let folder = on_disk(&[files.clone(), holding("notes.txt", NOTES.into())].concat());
    assert_fails(Game::open(folder.path()), ErrorKind::Unsupported, phrases);
    if let [(name, _)] = &files[..] {
        assert_fails(
            Game::open(folder.path().join(name)),
            ErrorKind::Unsupported,
            phrases,
        );
    }
    let sheet = disgaea::samples::small_sprite(&mut retrocel_fixtures::Rng::new(1)).encode();
    let beside = [files, holding("z.sh", sheet)].concat();
    assert!(Game::open(Input::files("mod", beside)).is_ok());
}

#[test]
fn a_patch_is_named() {
    let patches: [(&[u8], _); 6] = [
        (b"\xD6\xC3\xC4\0\0\0\x10\x09", "xdelta"),
        (b"%XDZ004%\0\0\0\x08", "xdelta"),
        (b"PATCH\0\0\x10\0\x01xEOF", "IPS"),
        (b"BPS1\x90\x90\x80", "BPS"),
        (b"UPS1\x90\x90\x81x\0", "UPS"),
        (b"BSDIFF40\x2B\0\0\0", "bsdiff"),
    ];
    for (bytes, kind) in patches {
        let patch = holding("change.bin", bytes.into());
        assert_named(patch.clone(), &["change.bin", kind, "apply the patch"]);
        #[cfg(feature = "zip")]
        {
            let download = [patch, holding("patcher.exe", b"MZ\x90\0".repeat(99))].concat();
            assert_named(
                holding("hack.zip", retrocel_fixtures::zipped(&download, true)),
                &[kind],
            );
        }
    }
}

#[test]
fn a_city_of_opensc2k_is_named() {
    assert_named(
        holding("old.sc2x", b"FORM\0\0\0\x04SCLG".into()),
        &["OpenSC2K", ".SC2"],
    );
    let layers = ["ALTM.bin", "XBLD.bin", "XTER.bin"].map(|name| (name.to_owned(), vec![1; 16384]));
    assert_named(under("town", &layers.to_vec()), &["OpenSC2K"]);
    #[cfg(feature = "zip")]
    assert_named(
        holding("town.sc2x", retrocel_fixtures::zipped(&layers, true)),
        &["town.sc2x", "OpenSC2K"],
    );
}

#[test]
fn the_header_of_an_unpacked_rom_is_named_if_it_is_empty_and_another_programs_is_not() {
    let sprites = holding(
        "files/so/p_a.dat",
        castlevania::samples::sprite(&mut retrocel_fixtures::Rng::new(1), 1, 1).encode(),
    );
    for (header, program) in [("header.yaml", "arm9/arm9.bin"), ("header.bin", "arm9.bin")] {
        let files = [
            sprites.clone(),
            holding(header, Vec::new()),
            holding(program, vec![1; 99]),
        ];
        assert_fails(
            Game::open(Input::files("rom", files.concat())),
            ErrorKind::Invalid,
            &[header, "unpack the ROM again"],
        );
        let other = Input::files("site", holding(header, b"title: My page".into()));
        assert_fails(
            Game::open(other),
            ErrorKind::Unrecognized,
            &["no game data"],
        );
    }
}

#[test]
fn a_search_that_stops_at_its_limit_says_so() {
    let many: Files = (0..12_000).map(|n| (format!("m{n}"), vec![1])).collect();
    let hidden = [many.clone(), under("z", &sc2k::samples::install(1))].concat();
    assert_fails(
        Game::open(Input::files("home", hidden)),
        ErrorKind::Limit,
        &["limit of 10000", "nearer"],
    );
    let lone = Game::open(Input::files(
        "home",
        [holding("a.mif", tile_set(1)), many].concat(),
    ));
    assert_warns(&lone.unwrap().warnings(), &["limit of 10000"]);
}
