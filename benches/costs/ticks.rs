//! Measures one tick of many timeline actors, each at its own place in its own animation.

use std::hint::black_box;
use std::time::Duration;

use retrocel::{Game, Player};
use retrocel_fixtures::Rng;

use crate::{median, time};

fn crowd(count: usize) -> Vec<Player> {
    let (game, mut rng) = (Game::demo(), Rng::new(1));
    let assets = ["castlevania/knight", "disgaea/fighter"].map(|item| game.load(item).unwrap());
    let actor = |number: usize| {
        let asset = &assets[number % assets.len()];
        let mut player = Player::new(asset);
        player
            .play(rng.below(asset.animations().len()) as u32)
            .unwrap();
        player.seek(rng.below(1000) as u64);
        player
    };
    (0..count).map(actor).collect()
}

fn cost(players: &mut [Player], mut tick: impl FnMut(&mut Player)) -> f64 {
    let one_tick = || time(|| black_box(&mut *players).iter_mut().for_each(&mut tick));
    median(101, one_tick).as_secs_f64() * 1e9 / players.len() as f64
}

pub fn run() {
    println!(
        "{:>10}{:>12}{:>14}{:>12}  ns an actor",
        "actors", "advance", "with events", "elapse"
    );
    for count in [10_000, 100_000, 1_000_000] {
        let (mut players, mut events) = (crowd(count), 0_u64);
        let frame = black_box(Duration::from_nanos(16_666_667));
        let advance = cost(&mut players, |player| player.advance(1));
        let with_events = cost(&mut players, |player| {
            player.advance_with(1, |_| events += 1)
        });
        let elapse = cost(&mut players, |player| _ = player.elapse(frame));
        black_box(events);
        println!("{count:>10}{advance:>12.1}{with_events:>14.1}{elapse:>12.1}");
    }
    println!("a player is {} bytes", size_of::<Player>());
}
