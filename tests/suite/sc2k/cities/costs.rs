//! Tests what a city may cost.

use std::collections::HashSet;

use retrocel::Input;
use retrocel_fixtures::Rng;
use retrocel_fixtures::sc2k::samples;

use super::*;
use crate::probe::pixels;

fn image_bytes(asset: &Asset) -> usize {
    asset
        .images()
        .iter()
        .map(|image| image.indices().len())
        .sum()
}

fn burning(fires: usize) -> Asset {
    let (mut city, rng) = (samples::full_city(1).0, &mut Rng::new(2));
    (0..fires).for_each(|_| city.at(rng.below(128), rng.below(128)).overlay = 255);
    let install = Input::files("game", samples::whole_game(1, 1));
    load(&city, "large", Options::new().gfx(install))
}

#[test]
fn cycling_changes_colours_and_never_images() {
    let asset = Game::demo().load("sc2k/town").unwrap();
    let images_at = |tick| {
        let mut list = DrawList::new();
        at_tick(&asset, tick).draw(&mut list);
        list.images()
            .iter()
            .map(|image| image.identity())
            .collect::<HashSet<_>>()
    };
    // The city's one fire has four pictures.
    assert_eq!(images_at(1), images_at(5));
    assert!(pixels(&at_tick(&asset, 1)) != pixels(&at_tick(&asset, 5)));
    assert!(asset.warnings().is_empty(), "{:?}", asset.warnings());
}

#[test]
fn scattered_fires_cost_only_their_surroundings() {
    let (calm, ablaze) = (image_bytes(&burning(0)), image_bytes(&burning(50)));
    assert!(
        calm < ablaze && ablaze < calm + calm / 8,
        "{calm} and {ablaze}"
    );
}

#[test]
fn a_full_city_is_a_few_parts() {
    let (_, sprites) = samples::full_city(1);
    assert!(sprites >= 25_000, "{sprites}");
    assert!(burning(0).frames()[0].part_count() < 150);
}

#[test]
fn listing_cities_unpacks_none() {
    let city = edited(|city| city.name = Some(b"Town".to_vec())).encode();
    let mut files: Vec<_> = (0..100)
        .map(|n| (format!("{n}.SC2"), city.clone()))
        .collect();
    files.push(("LARGE.DAT".to_owned(), archive([marker(1256)])));
    let game = Game::open(Input::files("game", files)).unwrap();
    let spent = allocation_counter::measure(|| assert_eq!(game.items()[100].label(), "Town"));
    // The smallest of a city's layers would take 4,096 bytes.
    assert!(spent.bytes_total < 100 * 4096, "{spent:?}");
}
