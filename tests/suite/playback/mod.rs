//! Tests players, through the public API: seeking, events, settings and cost.

mod allocation;
mod chains;
mod events;
mod laws;
mod looks;
mod saving;
mod seeking;
mod settings;

use retrocel::{Asset, DrawList, Game, Input, Picture, Player, Shot};
use retrocel_fixtures::Rng;
use retrocel_fixtures::alfred::Record;
use retrocel_fixtures::disgaea::{Animation, Keyframe, Layer, SheetFile, samples};

const LOOP_START: u8 = 1;
const LOOP_END: u8 = 2;
const WAIT: u8 = 3;

fn demo(item: &str) -> Player {
    let asset = Game::demo().load(item).unwrap();
    let mut player = Player::new(&asset);
    player.play(asset.featured_animation()).unwrap();
    player
}

fn only_item(bytes: Vec<u8>) -> Asset {
    let game = Game::open(Input::bytes("file", bytes)).unwrap();
    game.load(game.items()[0].name()).unwrap()
}

/// Returns a player of steps given as delay and keyframe type.
fn timeline(steps: &[(u8, u8)]) -> Player {
    let keyframes = steps
        .iter()
        .map(|&(delay, kind)| Keyframe {
            delay,
            kind,
            ..Keyframe::default()
        })
        .collect();
    let animations = vec![Animation {
        keyframes,
        ..Animation::default()
    }];
    let layers = vec![Layer::new([])];
    Player::new(&only_item(
        SheetFile {
            animations,
            layers,
            ..samples::sword(&mut Rng::new(0))
        }
        .encode(),
    ))
}

fn sprite(record: Record) -> Player {
    Player::new(&only_item(
        Record {
            width: 20,
            height: 30,
            ..record
        }
        .encode_long_dump(),
    ))
}

fn picture(player: &Player) -> Picture {
    let mut list = DrawList::new();
    player.draw(&mut list);
    Shot::new(player.natural_view()).draw(&list).unwrap()
}
