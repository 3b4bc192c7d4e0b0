//! Tests a record pasted as text.

use retrocel::{ErrorKind, Game};
use retrocel_fixtures::Rng;
use retrocel_fixtures::alfred::dumps::{hex, hexdump, layouts, lines, ruled, xxd};
use retrocel_fixtures::alfred::{Record, samples};

use super::records::record_in;
use super::{documented_record, open};
use crate::probe::{assert_fails, file};

#[track_caller]
pub(super) fn assert_reads(dump: impl Into<Vec<u8>>, bytes: &[u8]) {
    let dump = dump.into();
    let shown = String::from_utf8_lossy(&dump).into_owned();
    let game = Game::open(file(dump)).unwrap_or_else(|error| panic!("{error}\n{shown}"));
    assert_eq!(
        record_in(&game),
        record_in(&open(bytes.to_vec())),
        "{shown}"
    );
    assert_eq!(game.edition(), "hex dump of a sprite record");
}

#[test]
fn every_layout_gives_the_record_that_its_bytes_do() {
    for seed in 0..40 {
        let rng = &mut Rng::new(seed);
        let record = Record {
            pointer: rng.range(0..=u32::MAX),
            object: rng.range(0..=u16::MAX),
            ..samples::sprite(rng, 100, 1).record
        };
        for bytes in [
            record.encode_short_dump(),
            record.encode_long_dump(),
            record.encode_x_first(),
        ] {
            layouts(&bytes)
                .into_iter()
                .for_each(|dump| assert_reads(dump, &bytes));
        }
    }
}

#[test]
fn every_encoding_and_line_end_gives_the_same_record() {
    let bytes = documented_record().encode_short_dump();
    for dump in layouts(&bytes) {
        for (mark, line_end) in [
            ("", "\n"),
            ("", "\r\n"),
            ("\u{FEFF}", "\r\n"),
            ("\u{FEFF}", "\r"),
        ] {
            let text = format!("{mark}{}", dump.replace('\n', line_end));
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_reads(
                    text.encode_utf16().flat_map(order).collect::<Vec<_>>(),
                    &bytes,
                );
            }
            assert_reads(text, &bytes);
        }
    }
    assert_reads(
        [b"Sal\xF3n\n", xxd(&bytes).as_bytes(), b"\x1A"].concat(),
        &bytes,
    );
}

#[test]
fn a_text_column_that_looks_like_hex_is_not_read_as_bytes() {
    let mut short = documented_record().encode_short_dump();
    short[32..].copy_from_slice(b"123456abcdef");
    let mut long = documented_record().encode_long_dump();
    long[48..].copy_from_slice(b"00");
    let mut spaced = short.clone();
    spaced[32..].copy_from_slice(b"12 34 |#  ab");
    for bytes in [short, long, spaced] {
        layouts(&bytes)
            .into_iter()
            .for_each(|dump| assert_reads(dump, &bytes));
    }
}

#[test]
fn edited_digits_count_and_their_stale_text_does_not() {
    let bytes = documented_record().encode_short_dump();
    let moved = Record {
        x: 0x41,
        ..documented_record()
    };
    assert_reads(
        xxd(&bytes).replace("4800", "4100"),
        &moved.encode_short_dump(),
    );
    assert_reads(
        hexdump(&bytes).replace("48 00", "41 00"),
        &moved.encode_short_dump(),
    );
}

#[test]
fn a_star_repeats_the_line_above_up_to_the_next_offset() {
    let still = Record {
        width: 2,
        height: 3,
        ..Record::default()
    };
    let mut bytes = still.encode_long_dump();
    bytes[0x2F] = 0;
    let narrow = "00000000  00 00 00 00 00 00 00 00  |........|
                  00000008  00 00 00 00 00 00 02 03  |........|
                  00000010  06 00 00 00 00 00 00 00  |........|
                  00000018  00 00 00 00 00 00 00 00  |........|
                  *
                  00000030  00 00                    |..|
                  00000032";
    assert_reads(narrow, &bytes);
    let unended = &narrow[..=narrow.find('*').unwrap()];
    assert_refused(unended, &["line 5", "no offset follows"]);
    assert_refused(
        &narrow.replace("00000030", "ffffffff"),
        &["line 6", "0xffffffff"],
    );
}

#[track_caller]
pub(super) fn assert_refused(dump: &str, phrases: &[&str]) {
    assert_fails(Game::open(file(dump.into())), ErrorKind::Invalid, phrases);
}

#[test]
fn a_faulty_dump_is_refused_with_its_line_and_the_cause() {
    let bytes = documented_record().encode_short_dump();
    let (table, plain) = (ruled(&bytes), lines(&bytes, 16, |_, row| hex(row, 1, " ")));
    let words = lines(&bytes, 16, |at, row| {
        format!("{at:07x} {}", hex(row, 2, " "))
    });
    let cases = [
        (
            ruled(&bytes[..43]),
            ["line 4", "ends after 43 bytes, but a record has 44 or 50"],
        ),
        (
            hex(&[bytes.clone(), vec![0]].concat(), 1, " "),
            ["line 1", "45 bytes"],
        ),
        (
            table.replace("A4", "G4"),
            ["line 3", "\"G\" in \"G4\" is not a hex digit"],
        ),
        (
            xxd(&bytes).replace("1701", "17O1"),
            ["line 3", "\"O\" in \"17O1\""],
        ),
        (
            hex(&bytes, 64, "")[1..].to_owned(),
            ["line 1", "...\" has 87 digits"],
        ),
        (plain.replace("0b", "b"), ["line 2", "1 digit,"]),
        (
            table.replace("A4 ", ""),
            ["line 4", "offset is 0x20, but the lines above end at 0x1f"],
        ),
        (
            table.replace("0x10:", "0x1O:"),
            ["line 3", "is not an offset"],
        ),
        (
            hexdump(&bytes).replace("0000002c", "00000032"),
            ["line 4", "offset is 0x32"],
        ),
        (
            plain.replacen('\n', "\nand then\n", 1),
            ["line 2", "\"n\" in \"and\""],
        ),
        (format!("{plain}zz zz zz zz zz zz"), ["line 4", "\"z\""]),
        (
            format!("0x{}", hex(&bytes, 2, ", 0x")),
            ["line 1", "unknown order"],
        ),
        (words, ["line 1", "hexdump -C"]),
        (
            format!("```\n{plain}```\n```\n{plain}```"),
            ["line 7", "a second record"],
        ),
        (
            table.replace("49 84", "49 85"),
            ["in the hex dump", "stride"],
        ),
    ];
    for (dump, [line, cause]) in cases {
        assert_refused(&dump, &["input.bin: ", line, cause]);
    }
}

#[test]
fn losing_any_one_digit_never_yields_a_record() {
    let bytes = documented_record().encode_long_dump();
    for dump in [
        hex(&bytes, 64, ""),
        hex(&bytes, 1, " "),
        hex(&bytes, 2, "\n"),
    ] {
        for (position, _) in dump.match_indices(|c: char| c.is_ascii_hexdigit()) {
            let mut damaged = dump.clone();
            damaged.remove(position);
            assert_refused(&damaged, &["line "]);
        }
    }
}

#[test]
fn prose_is_not_taken_for_a_dump() {
    let notes = "Notes\n=====\nInstall it.\nRun it.\nThe code is\n0123456789abcdef\nEnjoy it!\n";
    for text in [notes, "12 34", "just words"] {
        assert_fails(
            Game::open(file(text.into())),
            ErrorKind::Unrecognized,
            &["no game data"],
        );
    }
}
