//! Tests saved players, which are a stored format.

use retrocel::ErrorKind;
use retrocel_fixtures::alfred::Sequence;
use retrocel_fixtures::with_checksum;

use super::*;
use crate::probe::assert_fails;

/// Each line of the table is an item, its saved bytes in hexadecimal, and where it stands 100 ticks
/// later.
#[test]
fn saves_of_version_1_go_on_as_they_did() {
    let lines = include_str!("saved-version-1.tsv").lines();
    assert!(lines.clone().count() > 10);
    for line in lines {
        let [item, hex, expected] = Vec::from_iter(line.split('\t'))[..] else {
            panic!("{line}");
        };
        let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
        let bytes = Vec::from_iter((0..hex.len()).step_by(2).map(byte));
        let asset = Game::demo().load(item).unwrap();
        let player = Player::from_bytes(&asset, &bytes).unwrap();
        assert_eq!(outcome(player), expected, "{item}");
    }
}

fn outcome(mut player: Player) -> String {
    player.advance(100);
    let actors = player.actors();
    let actors = actors.map(|it| (it.animation.0, it.step.0, it.position.to_array()));
    format!(
        "{:?}",
        (
            (
                player.tick().0,
                player.until_next_tick(),
                player.is_reversed()
            ),
            (
                player.position().to_array(),
                player.is_mirrored(),
                player.variant().0
            ),
            (
                player.tint().color(),
                player.tint().amount(),
                player.opacity().in_256ths()
            ),
            player.transform().to_cols_array(),
            Vec::from_iter(actors),
        )
    )
}

#[test]
fn a_save_fits_other_art_but_not_other_timing_or_another_item() {
    let sized = |width| {
        let record = Record {
            width,
            height: 30,
            sequences: vec![Sequence {
                frames: 1,
                ..Sequence::default()
            }],
            ..Record::default()
        };
        only_item(record.encode_long_dump())
    };
    let mut player = Player::new(&sized(20));
    player.advance(7);
    let restored = Player::from_bytes(&sized(24), &player.to_bytes()).unwrap();
    assert_eq!(restored.tick().0, 7);
    assert_ne!(restored.bounds(), player.bounds());

    let saved = timeline(&[(2, 0)]).to_bytes();
    let slower = Player::from_bytes(timeline(&[(3, 0)]).asset(), &saved);
    assert_fails(slower, ErrorKind::Argument, &["timing"]);
    let other = Player::from_bytes(demo("sc2k/fire").asset(), &saved);
    assert_fails(other, ErrorKind::Argument, &["another item"]);
}

#[test]
fn damage_and_later_versions_are_named() {
    let player = demo("castlevania/knight");
    let (asset, saved) = (player.asset(), player.to_bytes());
    for place in 8..saved.len() {
        let mut flipped = saved.clone();
        flipped[place] ^= 1;
        for bytes in [&flipped, &saved[..place]] {
            let read = Player::from_bytes(asset, bytes);
            assert_fails(read, ErrorKind::Invalid, &["damaged"]);
        }
    }
    let mut later = saved[..saved.len() - 8].to_vec();
    later[8] = 2;
    let read = Player::from_bytes(asset, &with_checksum(&later));
    assert_fails(read, ErrorKind::Unsupported, &["version 2"]);
}

#[test]
fn made_up_bytes_with_a_right_checksum_are_refused_or_play() {
    let (mut rng, mut refused, mut played) = (Rng::new(1), 0, 0);
    for mut player in laws::subjects() {
        for _ in 0..400 {
            _ = laws::call(&mut player, &mut rng);
            let mut body = player.to_bytes();
            body.truncate(body.len() - 8);
            let place = 26 + rng.next_u64() as usize % (body.len() - 26);
            let end = body.len().min(place + [1, 1, 8][place % 3]);
            body[place..end].fill([0, 1, 0x7F, 0xFF, 5][rng.next_u64() as usize % 5]);
            let Ok(mut read) = Player::from_bytes(player.asset(), &with_checksum(&body)) else {
                refused += 1;
                continue;
            };
            for _ in 0..3 {
                laws::seen(&read);
                read.advance_with(9, |_| {});
                _ = laws::call(&mut read, &mut rng);
            }
            played += 1;
        }
    }
    assert!(refused > 500 && played > 500);
}
