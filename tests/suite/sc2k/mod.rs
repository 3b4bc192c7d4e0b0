//! Tests the formats of SimCity 2000.

mod archives;
mod cities;
mod colors;
mod dos;
mod installs;
mod streams;
mod tile_sets;

use retrocel::Game;
use retrocel_fixtures::sc2k::{Archive, Origin, Record, Shape, TileSet};

use crate::probe::file;

fn archive(shapes: impl Into<Vec<Shape>>) -> Vec<u8> {
    let shapes = shapes.into();
    Archive { shapes, gap: 0 }.encode()
}

fn tile_set(origin: Origin, records: impl Into<Vec<Record>>) -> TileSet {
    TileSet {
        origin,
        records: records.into(),
        ..TileSet::default()
    }
}

/// Returns a 2x2 picture of one index.
fn block(id: u16, index: u8) -> Shape {
    Shape::solid(id, 2, 2, index)
}

fn open(bytes: Vec<u8>) -> Game {
    Game::open(file(bytes)).unwrap()
}

/// Returns a sprite's picture, with `None` where it is transparent.
fn indices(game: &Game, id: u16) -> Vec<Option<u8>> {
    let asset = game.load(&format!("sprite/{id}")).unwrap();
    let image = &asset.images()[0];
    let pixels = image.indices().iter().zip(image.mask());
    pixels
        .map(|(&index, drawn)| drawn.then_some(index))
        .collect()
}
