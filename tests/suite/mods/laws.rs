//! Tests properties that hold for any edit of any game.

use std::collections::BTreeMap;

use retrocel::{Asset, DrawList, Game, Input, Options, Player, Shot, diff};

use super::edits::{self, Edited};
use super::open;

/// Returns whether two players show the same picture and the same trace.
fn look_alike(players: &[Player; 2]) -> bool {
    let [old, new] = players.each_ref().map(|player| {
        let mut list = DrawList::new();
        player.draw(&mut list);
        let view = players[0].bounds().union(players[1].bounds());
        let trace = player
            .actors()
            .map(|it| (it.animation, it.step, it.position, it.visible));
        let trace = (Vec::from_iter(trace), Vec::from_iter(player.hitboxes()));
        (Shot::new(view).draw(&list).ok(), trace)
    });
    old == new
}

/// Returns whether two assets play alike, by playing both without using the comparison under test.
fn play_alike(assets: [&Asset; 2]) -> bool {
    let counts = assets.map(|it| {
        [
            it.variant_count(),
            it.frames().len() as u32,
            it.animations().len() as u32,
        ]
    });
    let [variants, frames, animations] = counts[0];
    let after = |set_up: &dyn Fn(&mut Player)| {
        let mut players = assets.map(Player::new);
        players.iter_mut().for_each(set_up);
        look_alike(&players)
    };
    let shows_alike = |(variant, frame): (u32, u32)| {
        after(&|it| it.set_variant(variant).and(it.show_frame(frame)).unwrap())
    };
    let plays_alike = |(animation, tick): (u32, u64)| {
        after(&|it| {
            it.play(animation).unwrap();
            it.seek(tick)
        })
    };
    let ticks = |animation| [1, 2, 3, 5, 8, 13, 21].map(|tick| (animation, tick));
    counts[0] == counts[1]
        && (0..variants)
            .flat_map(|it| (0..frames).map(move |frame| (it, frame)))
            .all(shows_alike)
        && (0..animations).flat_map(ticks).all(plays_alike)
}

/// Loads a game's assets. Alfred Pelrock lists 56 rooms whether or not they hold anything, so two
/// empty ones stand for the rest.
fn assets_of(game: &Game) -> BTreeMap<&str, Asset> {
    let is_spare = |name: &&str| {
        (name.strip_prefix("room/")).is_some_and(|it| it.parse().is_ok_and(|room: u8| room > 2))
    };
    let names = game
        .items()
        .iter()
        .map(|it| it.name())
        .filter(|it| !is_spare(it));
    names
        .filter_map(|name| Some((name, game.load(name).ok()?)))
        .collect()
}

/// Returns the items that are reported, and those that look or play differently.
fn compared<'a>(
    old: &BTreeMap<&'a str, Asset>,
    new: &BTreeMap<&'a str, Asset>,
) -> [Vec<&'a str>; 2] {
    let names = old
        .keys()
        .chain(new.keys().filter(|it| !old.contains_key(*it)));
    let differing = |differs: fn(&Asset, &Asset) -> bool| {
        let differs = |name: &&str| {
            old.get(name)
                .zip(new.get(name))
                .is_none_or(|(a, b)| differs(a, b))
        };
        names.clone().copied().filter(differs).collect()
    };
    [
        differing(|old, new| !diff::compare(old, new).unwrap().is_empty()),
        differing(|old, new| !play_alike([old, new])),
    ]
}

fn assert_laws(seeds: u64, edited: fn(u64) -> Edited) {
    let seeds = std::env::var("LAW_SEEDS").map_or(seeds, |it| it.parse().unwrap());
    let mut seen = 0;
    for seed in 0..seeds {
        let Edited {
            old,
            new,
            repacked,
            replacements,
            readers,
        } = edited(seed);
        let replace = |all: Options, (name, bytes): (String, _)| {
            all.replace(&name, Input::bytes("mine", bytes))
        };
        let replaced = open(&old, replacements.into_iter().fold(Options::new(), replace));
        let games = [&old, &new, &repacked].map(|files| open(files, Options::new()));
        let [old, new, repacked] = games.each_ref().map(assets_of);
        assert!(old.len() > 1, "seed {seed}");

        for (name, asset) in &old {
            assert_eq!(
                diff::compare(asset, &games[0].load(name).unwrap()).unwrap(),
                [],
                "seed {seed}"
            );
            assert_eq!(
                diff::compare(asset, &repacked[name]).unwrap(),
                [],
                "seed {seed}, repacked"
            );
        }
        let [reported, visible] = compared(&old, &new);
        assert!(
            visible.iter().all(|it| reported.contains(it)),
            "seed {seed}: {visible:?}, {reported:?}"
        );
        let is_reader = |name: &&str| {
            readers
                .iter()
                .any(|it| name == it || name.starts_with(&format!("{it}/")))
        };
        assert!(reported.iter().all(is_reader), "seed {seed}: {reported:?}");
        seen += u64::from(!visible.is_empty());

        assert_eq!(replaced.items(), games[1].items(), "seed {seed}");
        assert_eq!(
            compared(&new, &assets_of(&replaced)),
            [[""; 0]; 2],
            "seed {seed}, replaced"
        );
    }
    assert!(
        seen * 4 >= seeds * 3,
        "only {seen} of {seeds} edits could be seen"
    );
}

#[test]
fn edits_of_castlevania_are_reported_and_can_be_tried_in_place() {
    assert_laws(16, edits::castlevania);
}

#[test]
fn edits_of_disgaea_are_reported_and_can_be_tried_in_place() {
    assert_laws(22, edits::disgaea);
}

#[test]
fn edits_of_alfred_pelrock_are_reported_and_can_be_tried_in_place() {
    assert_laws(8, edits::alfred);
}

#[test]
fn edits_of_simcity_are_reported_and_can_be_tried_in_place() {
    assert_laws(16, edits::sc2k);
}
