//! Tests a city file's chunks, whole and damaged.

use retrocel::{ErrorKind, Input};
use retrocel_fixtures::sc2k::city::{Chunk, encode};

use super::*;
use crate::probe::{assert_fails, assert_warns, label, names};

fn chunks() -> Vec<Chunk> {
    edited(|city| city.at(10, 20).tile = 6).chunks()
}

fn load_bytes(bytes: Vec<u8>) -> retrocel::Result<Asset> {
    Game::open_with(file(bytes), art(&[marker(1006)]))?.load("city/large")
}

fn has_its_tree(asset: &Asset) -> bool {
    corner(&at_tick(asset, 0), 6) == Some([X, Y - 3])
}

fn body<'a>(chunks: &'a mut [Chunk], tag: &str) -> &'a mut Vec<u8> {
    &mut chunks
        .iter_mut()
        .find(|(known, _)| known == tag.as_bytes())
        .unwrap()
        .1
}

#[test]
fn a_city_offers_the_sizes_that_have_ground_under_its_name_or_its_files() {
    let ground = Options::new().gfx(file(archive([marker(256), marker(756)])));
    for (name, shown) in [
        (Some(&b"Caf\xE9\0junk"[..]), "Café"),
        (Some(b" "), "A"),
        (None, "A"),
    ] {
        let city = edited(|city| city.name = name.map(<[u8]>::to_vec));
        let game =
            Game::open_with(Input::bytes("saves/A.SC2", city.encode()), ground.clone()).unwrap();
        assert_eq!(names(&game), ["city/medium", "city/small"]);
        assert_eq!(label(&game, "city/small"), shown);
        assert_eq!(game.default_item().unwrap().name(), "city/medium");
    }
}

#[test]
fn chunks_come_in_any_order_among_unknown_ones_and_the_first_of_a_tag_counts() {
    let mut chunks = chunks();
    chunks.reverse();
    chunks.insert(0, (*b"TEXT", vec![1; 3]));
    chunks.extend(City::default().chunks());
    assert!(has_its_tree(&load_bytes(encode(&chunks)).unwrap()));
}

#[test]
fn a_packed_chunk_cannot_expand_past_its_size() {
    let mut chunks = chunks();
    body(&mut chunks, "XBLD").extend([255, 7].repeat(500_000));
    let bytes = encode(&chunks);
    let spent = allocation_counter::measure(|| assert!(has_its_tree(&load_bytes(bytes).unwrap())));
    assert!(spent.bytes_max < 8 << 20, "{spent:?}");
}

#[test]
fn a_layer_that_is_missing_or_short_is_named() {
    for tag in ["MISC", "ALTM", "XTER", "XBLD", "XZON", "XBIT"] {
        let mut chunks = chunks();
        body(&mut chunks, tag).pop();
        assert_fails(
            load_bytes(encode(&chunks)),
            ErrorKind::Invalid,
            &["input.bin", tag, "holds"],
        );
        chunks.retain(|(known, _)| known != tag.as_bytes());
        assert_fails(load_bytes(encode(&chunks)), ErrorKind::Missing, &[tag]);
    }
}

#[test]
fn three_layers_may_be_absent_and_a_short_one_gets_a_warning() {
    for tag in ["XTXT", "XTRF", "XTHG"] {
        let mut chunks = chunks();
        body(&mut chunks, tag).pop();
        assert_warns(load_bytes(encode(&chunks)).unwrap().warnings(), &[tag]);
        chunks.retain(|(known, _)| known != tag.as_bytes());
        let asset = load_bytes(encode(&chunks)).unwrap();
        assert!(has_its_tree(&asset) && asset.warnings().is_empty());
    }
}

#[test]
fn a_cut_city_names_the_chunk_that_it_ends_in() {
    let mut chunks = chunks();
    assert_fails(
        load_bytes(encode(&chunks)[..1000].to_vec()),
        ErrorKind::Truncated,
        &["chunk ALTM at"],
    );
    chunks.insert(0, (*b"PICT", vec![0; 2000]));
    let cut = encode(&chunks)[..1000].to_vec();
    assert_fails(
        load_bytes(cut),
        ErrorKind::Truncated,
        &["MISC is missing", "chunk PICT at 0x14"],
    );
}

#[test]
fn endless_chunks_and_huge_art_are_refused_at_once() {
    let endless = [encode(&[]), vec![0; 1 << 20]].concat();
    assert_fails(load_bytes(endless), ErrorKind::Limit, &["4096 chunks"]);
    let huge = Shape {
        width: 4000,
        height: 4000,
        ..marker(1256)
    };
    let game = Game::open_with(file(City::default().encode()), art(&[huge])).unwrap();
    assert_fails(
        game.load("city/large"),
        ErrorKind::Limit,
        &["too large for a city"],
    );
}

#[test]
fn a_damaged_sprite_is_left_out_of_a_city_with_a_warning() {
    let mut tree = archive([marker(1006)]);
    tree.truncate(17);
    let asset = Game::open_with(file(encode(&chunks())), art(&[]).gfx(file(tree)))
        .unwrap()
        .load("city/large");
    assert_warns(asset.unwrap().warnings(), &["sprite 1006"]);
}
