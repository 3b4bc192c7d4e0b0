//! Tests the formats of Alfred Pelrock.

mod dumps;
mod extras;
mod installs;
mod passers_by;
mod pastes;
mod patches;
mod playback;
mod records;
mod rooms;
mod scenes;
mod talk;

use retrocel::{Game, Rgba};
use retrocel_fixtures::alfred::{Record, Room, Rooms, Sequence, Sprite, TRANSPARENT};

use crate::probe::{CLEAR, file};

fn open(bytes: Vec<u8>) -> Game {
    Game::open(file(bytes)).unwrap()
}

fn sequence(frames: u8, loops: u8, delay: u8) -> Sequence {
    Sequence {
        frames,
        loops,
        delay,
        movement: 0,
    }
}

/// Returns the field values of the record that the community document takes apart.
fn documented_record() -> Record {
    Record {
        x: 72,
        y: 252,
        z: 5,
        width: 73,
        height: 132,
        sequences: vec![sequence(3, 15, 2), sequence(11, 2, 3)],
        object: 0x117,
        ..Record::default()
    }
}

/// Returns a 2x2 sprite with a frame of each of `indices`, a tick apart.
fn square(x: i16, y: i16, z: u8, indices: &[u8]) -> Sprite {
    let record = Record {
        x,
        y,
        z,
        width: 2,
        height: 2,
        sequences: vec![sequence(indices.len() as u8, 0, 1)],
        ..Record::default()
    };
    let pixels = indices.iter().flat_map(|&index| [index; 4]).collect();
    Sprite { record, pixels }
}

/// Returns a palette with a different colour for each index.
fn palette() -> Vec<[u8; 3]> {
    (0..=255)
        .map(|index| [index % 64, index / 64, 63])
        .collect()
}

/// Returns the colour that [`palette`] gives an index in a background.
fn color(index: u8) -> Rgba {
    [index % 64 * 4, index / 64 * 4, 252, 255]
}

/// Returns the colours that [`palette`] gives a frame.
fn colors(frame: &[u8]) -> Vec<Rgba> {
    let shown = |&index| {
        if index == TRANSPARENT {
            CLEAR
        } else {
            color(index)
        }
    };
    frame.iter().map(shown).collect()
}

fn room_of(sprites: impl Into<Vec<Sprite>>) -> Room {
    Room {
        sprites: sprites.into(),
        palette: palette(),
        ..Room::default()
    }
}

fn rooms_file(number: usize, room: Room) -> Vec<u8> {
    let rooms = [(number, room)].into();
    Rooms { rooms }.encode()
}
