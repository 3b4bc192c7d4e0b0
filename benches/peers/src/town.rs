//! The art of the demo town.

use std::ops::RangeInclusive;

use retrocel::{DrawList, Game, Player};

use crate::art::{Art, Rgb};

/// The large sprites that stand on a square of a map.
pub const TILES: RangeInclusive<u16> = 1001..=1284;
pub const BUILDINGS: RangeInclusive<u16> = 1112..=1255;

/// Returns the sprites with these numbers, and their palette. As in the other scenes, transparent
/// pixels have index 0 and no colour is black.
pub fn sprites(numbers: RangeInclusive<u16>) -> (Vec<Art>, [Rgb; 256]) {
    let game = Game::open(concat!(env!("CARGO_MANIFEST_DIR"), "/../../demo/sc2k-town"))
        .expect("the demo opens");
    let mut list = DrawList::new();
    let assets = numbers.filter_map(|number| game.load(&format!("sprite/{number}")).ok());
    assets.for_each(|asset| Player::new(&asset).draw(&mut list));
    let arts = list.images().iter().map(|image| {
        let pixels = image.indices().iter().zip(image.mask());
        Art {
            size: image.size(),
            indices: pixels
                .map(|(&index, drawn)| if drawn { index.max(1) } else { 0 })
                .collect(),
            key: Some(0),
        }
    });
    let colors = list.palettes()[0]
        .colors()
        .map(|[red, green, blue, _]| [red, green, blue.max(1)]);
    (arts.collect(), colors)
}
