//! Tests archives of every kind, paths that continue inside them, and malicious archives.

use retrocel::{Limits, Options};
use retrocel_fixtures::archives::{crc32, gzip, macbinary, seven_zip, xz, zstandard};
use retrocel_fixtures::{Rng, patch, zipped};

use super::*;
use crate::probe::file;

fn wrapped(bytes: &[u8]) -> [Vec<u8>; 5] {
    let (first, second) = bytes.split_at(bytes.len() / 2);
    let skippable = [0x50, 0x2A, 0x4D, 0x18, 1, 0, 0, 0, 9];
    [
        [gzip(first), gzip(second)].concat(),
        xz(bytes),
        [&skippable[..], &zstandard(first), &zstandard(second)].concat(),
        macbinary(b"Caf\x8E/1", bytes),
        gzip(&macbinary(b"a", bytes)),
    ]
}

#[test]
fn a_7z_opens_as_the_folder_that_it_holds_even_behind_a_program() {
    for files in games() {
        let (expected, program) = (clean(&files), b"MZ\x90 a program".repeat(99));
        for form in [
            seven_zip(&files, true),
            [program, seven_zip(&files, false)].concat(),
        ] {
            assert!(
                contents(on_disk(&holding("a.exe", form)).path()) == expected,
                "{}",
                files[0].0
            );
        }
    }
}

#[test]
fn a_wrapped_file_opens_as_itself() {
    let expected = contents(file(tile_set(1)));
    let zip = zipped(&holding("a.mif", tile_set(1)), true);
    let zips =
        [b"PK\x07\x08".as_slice(), b"MZ a program", b"any stub"].map(|stub| [stub, &zip].concat());
    for (number, form) in wrapped(&tile_set(1)).into_iter().chain(zips).enumerate() {
        assert!(contents(file(form)) == expected, "{number}");
    }
}

#[test]
fn a_path_goes_on_inside_archives() {
    let sets = [
        holding("a.mif", tile_set(1)),
        holding("in/b.7z", seven_zip(&holding("B.MIF", tile_set(2)), true)),
    ]
    .concat();
    let folder = on_disk(&holding("sets.zip", zipped(&sets, true)));
    let at = |path: &str| folder.path().join(path);
    let together = Game::open(at("sets.zip")).unwrap();
    assert!(together.load("in/b.7z/B.MIF/sprite/1001").is_ok());
    for (path, seed) in [
        ("sets.zip/a.mif", 1),
        ("sets.zip/in", 2),
        ("sets.zip/in/b.7z/b.mif", 2),
    ] {
        assert!(
            contents(at(path)) == contents(file(tile_set(seed))),
            "{path}"
        );
        assert_eq!(Game::open(at(path)).unwrap().files_read(), [at("sets.zip")]);
        let joined = file(zipped(&sets, true)).join(&path["sets.zip/".len()..]);
        assert!(contents(joined) == contents(at(path)), "{path}");
    }
    assert_fails(
        Game::open(at("sets.zip/c.mif")),
        ErrorKind::Io,
        &["no c.mif", "a.mif, in"],
    );
    assert_fails(
        Game::open(at("sets.zip/a.mif/x")),
        ErrorKind::Io,
        &["neither a folder nor an archive"],
    );
}

#[test]
fn options_open_archives_as_a_path_does() {
    let with_notes = |name, bytes| {
        file(zipped(
            &[holding(name, bytes), holding("README", b"notes".to_vec())].concat(),
            true,
        ))
    };
    let picture = |base: Vec<u8>, options, item| {
        pixels(&at_tick(
            &Game::open_with(file(base), options)
                .unwrap()
                .load(item)
                .unwrap(),
            0,
        ))
    };
    let on_top = |set| picture(tile_set(1), Options::new().gfx(set), "sprite/1001");
    assert_eq!(
        on_top(with_notes("b.mif", tile_set(2))),
        on_top(file(tile_set(2)))
    );

    let samples = castlevania::samples::files(1);
    let sample = |name: &str| {
        samples
            .iter()
            .find(|(known, _)| known == name)
            .unwrap()
            .1
            .clone()
    };
    let dressed = |page, palette| {
        picture(
            sample("p_sample.dat"),
            Options::new().gfx(page).palette(palette),
            "sprite",
        )
    };
    let plain = dressed(file(sample("f_sample0.dat")), file(sample("sample.pal")));
    assert_eq!(
        dressed(
            file(gzip(&sample("f_sample0.dat"))),
            with_notes("p", sample("sample.pal"))
        ),
        plain
    );
    let both = Options::new().gfx(file(zipped(&samples, true)));
    let loaded = Game::open_with(file(sample("p_sample.dat")), both)
        .unwrap()
        .load("sprite");
    assert_fails(
        loaded,
        ErrorKind::Argument,
        &["f_deep.dat", "f_sample0.dat"],
    );
    let mut like_gzip = sample("f_sample0.dat");
    patch(&mut like_gzip, 0, b"\x1F\x8B\x08");
    assert_eq!(
        dressed(file(like_gzip), file(sample("sample.pal"))).len(),
        plain.len()
    );
}

#[test]
fn a_city_in_an_archive_finds_the_install_around_that() {
    let city = gzip(&sc2k::city::City::default().encode());
    let files = [
        holding("LARGE.DAT", sc2k::samples::dots(1000).encode()),
        holding("CITIES/A.SC2.gz", city),
    ]
    .concat();
    let folder = on_disk(&holding("game.7z", seven_zip(&files, true)));
    let game = Game::open(folder.path().join("game.7z/CITIES/A.SC2.gz")).unwrap();
    assert_eq!(game.default_item().unwrap().label(), "A");
}

#[test]
fn members_with_names_that_are_not_utf_8_are_all_seen() {
    let mut zip = zipped(
        &[
            holding("AAAA.mif", tile_set(1)),
            holding("BBBB.mif", tile_set(2)),
        ]
        .concat(),
        false,
    );
    for (old, new) in [
        (b"AAAA.mif", b"\xE8\xE3\xF0\xE0"),
        (b"BBBB.mif", b"\xF1\xE5\xF2\xFC"),
    ] {
        while let Some(at) = zip.windows(8).position(|bytes| bytes == old) {
            patch(&mut zip, at, new);
        }
    }
    let alone = contents(file(tile_set(1))).len() + contents(file(tile_set(2))).len();
    assert_eq!(contents(file(zip)).len(), alone);
}

#[test]
fn a_solid_block_is_unpacked_once_for_all_its_members() {
    let rng = &mut Rng::new(1);
    let notes: Files = (0..200)
        .map(|n| (format!("notes/{n}"), rng.bytes(10_000)))
        .collect();
    let archive = seven_zip(&[notes, holding("z.mif", tile_set(1))].concat(), true);
    let spent = allocation_counter::measure(|| assert_eq!(contents(file(archive)).len(), 1));
    // Each member is read a few times over. Unpacking for each would take a hundred times the
    // block.
    assert!(spent.bytes_total < 20 * 2_000_000, "{spent:?}");
}

#[test]
fn what_expands_past_the_limit_is_refused() {
    let mut limits = Limits::default();
    limits.member_bytes = 1 << 20;
    let large = [tile_set(1), vec![0; 2 << 20]].concat();
    let solid = seven_zip(&holding("a.mif", large.clone()), true);
    for bomb in [gzip(&large), xz(&large), zstandard(&large), solid] {
        let opened = Game::open_with(file(bomb), Options::new().limits(limits));
        assert_fails(opened, ErrorKind::Limit, &["1 MiB"]);
    }
}

#[test]
fn a_huge_dictionary_is_refused_before_it_is_made() {
    let mut huge_xz = xz(&tile_set(1));
    huge_xz[16] = 39;
    let checksum = crc32(&huge_xz[12..20]);
    patch(&mut huge_xz, 20, &checksum);
    let huge_zstandard = b"\x28\xB5\x2F\xFD\0\xA8\x01\0\0".to_vec();
    let lzma = [&[9, 20, 5, 0, 0x5D, 0, 0, 0, 0xF0][..], &[0; 99]].concat();
    let mut huge_zip = zipped(&holding("a", lzma), false);
    let directory = huge_zip
        .windows(4)
        .position(|bytes| bytes == b"PK\x01\x02")
        .unwrap();
    [8, directory + 10]
        .into_iter()
        .for_each(|method| huge_zip[method] = 14);
    for bomb in [huge_xz, huge_zstandard, huge_zip] {
        let refuse = || {
            assert_fails(
                Game::open(file(bomb)),
                ErrorKind::Limit,
                &["dictionary", "256 MiB"],
            )
        };
        assert!(allocation_counter::measure(refuse).bytes_max < 4 << 20);
    }
}

#[test]
fn a_7z_with_a_huge_directory_is_refused_before_that_is_unpacked() {
    let long_name = |number: u32| (format!("{number:06000}"), vec![1]);
    let files: Files = (0..200).map(long_name).collect();
    assert_fails(
        Game::open(file(seven_zip(&files, true))),
        ErrorKind::Limit,
        &["directory", "2 MiB"],
    );
}

#[test]
fn a_cut_or_changed_archive_says_so() {
    let forms = [
        gzip(&tile_set(1)),
        xz(&tile_set(1)),
        zstandard(&tile_set(1)),
        seven_zip(&holding("a", tile_set(1)), true),
    ];
    for (whole, kind) in forms.into_iter().zip(["gzip", "xz", "Zstandard", "7z"]) {
        let mut changed = whole.clone();
        changed[whole.len() / 2] ^= 1;
        for bytes in [whole[..whole.len() - 3].to_vec(), changed] {
            let message = Game::open(file(bytes)).unwrap_err().to_string();
            assert!(
                message.contains(kind) && message.contains("download it again"),
                "{message}"
            );
        }
    }
}
