//! Tests that no format claims, or blames, another program's file.
//!
//! `STRANGERS=/usr:/etc cargo test --test suite strangers` tries every file in those folders.

use std::path::{Path, PathBuf};
use std::{env, fs};

use retrocel::{ErrorKind, Game, Input};
use retrocel_fixtures::Rng;

/// Returns what is wrong with the answer, if anything.
fn mistake(input: Input) -> Option<String> {
    match Game::open(input) {
        Ok(game) => Some(format!("opened as {}, {}", game.title(), game.edition())),
        Err(error) if error.kind() == ErrorKind::Unrecognized => {
            Some(error.to_string()).filter(|message| !message.contains("no game data"))
        }
        Err(error) => Some(error.to_string()),
    }
}

/// Generates small values that lie far apart, which is where chance comes nearest to a table of
/// offsets and sizes.
fn sparse(rng: &mut Rng, len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    let (width, highest) = (rng.pick(&[1, 2, 4]), rng.pick(&[1, 3, 16, 255]));
    let most = len / rng.pick(&[1, 4, 50]);
    for _ in 0..=rng.below(most) {
        bytes[rng.below(len) / width * width] = rng.range(0..=highest);
    }
    bytes
}

fn generated(rng: &mut Rng) -> Vec<(&'static str, Vec<u8>)> {
    let side: u8 = rng.pick(&[8, 16, 32, 64]);
    let pixels = sparse(rng, 4 * usize::from(side).pow(2));
    let with = |head: &[&[u8]]| [&head.concat()[..], &pixels].concat();
    let rows = |rng: &mut Rng, row: fn(&mut Rng, u32) -> String| {
        let text: String = (0..rng.range(2..=60)).map(|n| row(rng, n) + "\n").collect();
        text.into_bytes()
    };
    fn byte(rng: &mut Rng) -> u8 {
        rng.range(0..=255)
    }
    vec![
        (
            "a.tga",
            with(&[&[0, 0, 2], &[0; 9], &[side, 0, side, 0, 32, 8]]),
        ),
        (
            "a.psd",
            with(&[b"8BPS\0\x01\0\0\0\0\0\0\0\x03\0\0\0", &[side]]),
        ),
        ("a.woff", with(&[b"wOFF\0\x01\0\0\0\0\x10\0\0\x10\0\0"])),
        (
            "a.bmp",
            with(&[b"BM\x36\x10\0\0\0\0\0\0\x36\0\0\0\x28\0\0\0"]),
        ),
        (
            "a.wav",
            with(&[b"RIFF\x24\x10\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0"]),
        ),
        ("a.raw", pixels.clone()),
        (
            "a.rs",
            b"use std::io;use std::fs;\nfn a() {}\n\nfn main() { work(); }\n".to_vec(),
        ),
        (
            "PATCH.txt",
            b"PATCH NOTES\n\nThe second boss is slower.\n".to_vec(),
        ),
        (
            "notes.txt",
            rows(rng, |_, n| {
                format!("{:08X} {n:02X} Door number {n}", 0x0210_0000 + 16 * n)
            }),
        ),
        (
            "codes.txt",
            rows(rng, |rng, n| {
                format!("Life {n}\n020F{:04X} 000000{:02X}", 4 * n, byte(rng))
            }),
        ),
        (
            "sums.txt",
            rows(rng, |rng, n| {
                format!("{:016x}  part{n}.bin", rng.next_u64())
            }),
        ),
        (
            "table.c",
            rows(rng, |rng, n| {
                format!("{{ {:#04x}, {:#04x}, ENTRY_{n} }},", byte(rng), byte(rng))
            }),
        ),
    ]
}

#[test]
fn generated_pictures_fonts_sounds_and_notes_are_no_game_data() {
    let files = (0..300).flat_map(|seed| {
        generated(&mut Rng::new(seed))
            .into_iter()
            .map(move |it| (seed, it))
    });
    let mistakes: Vec<_> = files
        .filter_map(|(seed, (name, bytes))| {
            Some(format!(
                "seed {seed}, {name}: {}",
                mistake(Input::bytes(name, bytes))?
            ))
        })
        .collect();
    assert!(mistakes.is_empty(), "{}", mistakes.join("\n"));
}

fn add_files(folder: &Path, most: usize, files: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        match entry.metadata() {
            _ if files.len() >= most => return,
            Ok(found) if found.is_dir() => add_files(&entry.path(), most, files),
            Ok(found) if found.is_file() && found.len() > 0 => files.push(entry.path()),
            _ => {}
        }
    }
}

#[test]
fn the_files_of_this_system_are_no_game_data() {
    const QUICK: usize = 400;
    let given = env::var_os("STRANGERS");
    let usual = [
        concat!(env!("CARGO_MANIFEST_DIR"), "/docs/images"),
        concat!(env!("CARGO_MANIFEST_DIR"), "/src"),
        "/usr/bin",
        "/usr/include",
        "/usr/share/fonts",
        "/usr/share/icons",
        "/usr/share/locale",
        "/usr/share/terminfo",
        "/usr/share/X11",
        "/usr/share/zoneinfo",
    ];
    let (folders, most): (Vec<PathBuf>, _) = match &given {
        Some(given) => (env::split_paths(given).collect(), usize::MAX),
        None => (usual.map(PathBuf::from).into(), QUICK),
    };
    let (mut tried, mut mistakes) = (0, 0);
    for folder in folders {
        let mut files = Vec::new();
        add_files(&folder, most, &mut files);
        for path in files {
            // An archive, or a program with one inside, is rightly named if it is not read.
            let is_of_an_archive = |answer: &String| {
                ["unpack", "disc image", "Permission denied", "limit"]
                    .iter()
                    .any(|it| answer.contains(it))
            };
            let answer = mistake(path.as_path().into()).filter(|it| !is_of_an_archive(it));
            if let Some(answer) = answer {
                println!("{}: {answer}", path.display());
                mistakes += 1;
            }
            tried += 1;
        }
    }
    println!("{tried} files were tried");
    assert!(tried > 100 && mistakes == 0, "{mistakes} of {tried}");
}
