//! Tests tile sets, alone and stacked.

use retrocel::{ErrorKind, Game, Options};
use retrocel_fixtures::sc2k::{Origin, Record, Shape, Stream, TileSet};

use super::{archive, block, indices, open, tile_set};
use crate::probe::{assert_fails, assert_warns, file, label, names};

fn shape(id: u16, index: u8) -> Record {
    Record::Shape(block(id, index))
}

fn raw(tag: &[u8; 4], body: &[u8]) -> Record {
    let (tag, body) = (*tag, body.to_vec());
    Record::Raw { tag, body }
}

fn name(tile: u16, text: &[u8]) -> Record {
    let text = text.to_vec();
    Record::Name { tile, text }
}

#[test]
fn placeholders_are_not_items_and_are_never_decoded() {
    let unended = Shape {
        height: 0,
        stream: Stream::raw(&[9, 4, 0, 0]),
        ..Shape::placeholder(1)
    };
    let shapes = [block(1001, 1), Shape::placeholder(501), unended];
    let game = open(tile_set(Origin::Sc2kfix, shapes.map(Record::Shape)).encode());
    assert_eq!(names(&game), ["sprite/1001"]);
    assert_warns(&game.warnings(), &[]);
}

#[test]
fn a_name_goes_with_its_tile_in_every_size_wherever_it_is_stored() {
    let records = [
        name(2, b"Caf\xE9"),
        shape(1, 1),
        shape(502, 1),
        shape(1002, 1),
        shape(3, 1),
        name(1, b"Hall\x1B\0junk"),
        name(3, b"\0\0"),
    ];
    let game = open(tile_set(Origin::Windows, records).encode());
    let labels: Vec<_> = game.items().iter().map(|item| item.label()).collect();
    assert_eq!(labels, ["Hall\u{FFFD}", "rubble 3", "Café", "Café"]);
}

#[test]
fn a_name_stops_at_the_end_of_its_record() {
    let records = [raw(b"NAME", b"\0\x01\0\x63Pier"), shape(1, 1)];
    let game = open(tile_set(Origin::Windows, records).encode());
    assert_eq!(label(&game, "sprite/1"), "Pier");
}

#[test]
fn odd_records_are_read_with_or_without_a_pad_and_unknown_ones_skipped() {
    for pad_odd_records in [false, true] {
        let records = [name(1, b"Odd"), raw(b"XTRA", b"SHAP."), shape(1, 4)];
        let set = TileSet {
            pad_odd_records,
            ..tile_set(Origin::Other(*b"????"), records)
        };
        let game = open(set.encode());
        assert_eq!(indices(&game, 1), [Some(4); 4]);
        assert_eq!(game.edition(), "Windows tile set");
        assert_warns(&game.warnings(), &[]);
    }
}

#[test]
fn a_macintosh_set_has_its_own_layout_code_page_and_indices() {
    let mapping = [(0, 16), (203, 219), (204, 10), (210, 232), (224, 224)];
    let mapping = [
        mapping,
        [(232, 52), (239, 186), (252, 97), (240, 0), (255, 0)],
    ]
    .concat();
    let (stored, shown): (Vec<_>, Vec<_>) =
        mapping.iter().map(|&(a, b)| (Some(a), Some(b))).unzip();
    let picture = Record::Shape(Shape::new(1, 5, &stored));
    let records = [raw(b"SHAP", b""), picture, name(1, b"Caf\x8E")];
    let game = open(tile_set(Origin::Macintosh, records).encode());
    assert_eq!(indices(&game, 1), shown);
    assert_eq!(label(&game, "sprite/1"), "Café");
    assert_eq!(game.edition(), "Macintosh tile set");
    assert_warns(&game.warnings(), &[]);
}

#[test]
fn records_are_read_until_the_count_or_the_file_runs_out() {
    let counting = |count| {
        let set = TileSet {
            record_count: Some(count),
            ..tile_set(Origin::Windows, [shape(1, 1), shape(2, 1)])
        };
        open(set.encode())
    };
    assert_eq!(names(&counting(1)), ["sprite/1"]);
    assert_eq!(names(&counting(9)), ["sprite/1", "sprite/2"]);
    assert_warns(&counting(9).warnings(), &["in record 3 of 9"]);
}

#[test]
fn records_that_cannot_be_used_are_reported() {
    let records = [
        raw(b"SHAP", b"ab"),
        raw(b"NAME", b""),
        shape(1500, 1),
        shape(0, 1),
    ];
    let game = open(tile_set(Origin::Windows, records).encode());
    assert_eq!(names(&game), ["sprite/0"]);
    assert_warns(&game.warnings(), &["2 of its records", "past 1499"]);
}

#[test]
fn a_cut_set_keeps_its_whole_sprites_and_reports_the_cut() {
    let first_end = tile_set(Origin::Windows, [shape(1, 6)]).encode().len();
    let whole = tile_set(Origin::Windows, [shape(1, 6), shape(2, 6)]).encode();
    for len in first_end..whole.len() {
        let game = open(whole[..len].to_vec());
        assert_eq!(indices(&game, 1), [Some(6); 4]);
        assert_warns(&game.warnings(), &["in record 2 of 2"]);
        if let Ok(partial) = game.load("sprite/2") {
            assert_warns(partial.warnings(), &["truncated"]);
        }
    }
    for len in 4..144 {
        let outcome = Game::open(file(whole[..len].to_vec()));
        assert_fails(outcome, ErrorKind::Truncated, &["input.bin"]);
    }
}

#[test]
fn a_missing_header_tag_is_named_with_its_offset() {
    for (offset, phrase) in [(12, "INFO tag at 0xc"), (134, "TILE tag at 0x86")] {
        let mut bytes = tile_set(Origin::Windows, []).encode();
        bytes[offset] = b'?';
        assert_fails(Game::open(file(bytes)), ErrorKind::Invalid, &[phrase]);
    }
}

#[test]
fn later_layers_win_one_size_at_a_time_and_placeholders_change_nothing() {
    let base = archive([1, 501, 1001, 2].map(|id| block(id, 1)));
    let blank = Record::Shape(Shape::new(2, 1, &[None; 3]));
    let first = [shape(501, 2), shape(1001, 2), blank, Record::name(1, "Old")];
    let keep = Record::Shape(Shape::placeholder(501));
    let second = [keep, shape(1001, 3), Record::name(1, "New")];
    let options = Options::new()
        .gfx(file(tile_set(Origin::Windows, first).encode()))
        .gfx(file(tile_set(Origin::Windows, second).encode()))
        .gfx(file(archive([block(9, 4)])));
    let game = Game::open_with(file(base), options).unwrap();
    for (id, index) in [(1, 1), (501, 2), (1001, 3), (9, 4)] {
        assert_eq!(indices(&game, id), [Some(index); 4], "{id}");
    }
    assert_eq!(indices(&game, 2), [None; 3]);
    assert_eq!(label(&game, "sprite/1"), "New");
}

#[test]
fn a_layer_of_another_kind_is_refused_by_name() {
    let options = Options::new().gfx(retrocel::Input::bytes("notes.txt", "not a tile set"));
    let outcome = Game::open_with(file(archive([block(1, 1)])), options);
    assert_fails(outcome, ErrorKind::Unrecognized, &["notes.txt: ", ".MIF"]);
}
