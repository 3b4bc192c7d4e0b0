//! The target for saved players.

use retrocel::glam::Affine2;
use retrocel::{Opacity, Player, Repeat, Ticks, Tint};
use retrocel_fixtures::with_checksum;

use crate::exercise::{draw, error_checked};
use crate::texts::DEMO;

/// Restores a player of the demo item that the first byte chooses. The rest of the input is a save
/// without its checksum, since no mutation would get past that.
pub fn restore(input: &[u8]) {
    let Some((&item, body)) = input.split_first() else {
        return;
    };
    let (_, asset) = &DEMO[usize::from(item) % DEMO.len()];
    let bytes = with_checksum(body);
    let Some(mut player) = error_checked(Player::from_bytes(asset, &bytes)) else {
        return;
    };
    for ticks in [0, 1, 100, 1 << 40] {
        let mut copy = Player::from_bytes(asset, &player.to_bytes()).expect("our own save opens");
        player.advance(ticks);
        copy.advance(ticks);
        assert_eq!(player.to_bytes(), copy.to_bytes());
        draw(&player);
        player.release();
    }
    player.seek(Ticks(5));
    draw(&player);
}

/// Returns saves of each demo item: untouched, in mid-play, and with every setting in use.
pub fn seeds() -> Vec<Vec<u8>> {
    let mut seeds = Vec::new();
    for (number, (_, asset)) in (0..=u8::MAX).zip(DEMO.iter()) {
        let mut save = |player: &Player| {
            let bytes = player.to_bytes();
            seeds.push([&[number], &bytes[..bytes.len() - size_of::<u64>()]].concat());
        };
        let mut player = Player::featured(asset);
        save(&player);
        player.advance(90);
        player.release();
        save(&player);
        // Some kinds of asset have no queue, or no frames.
        let _ = player.queue(0, Repeat::Once);
        player.set_opacity(Opacity::from_256ths(100));
        player.set_tint(Tint::new([255, 0, 0], 128));
        player.set_transform(Affine2::from_angle(1.0));
        save(&player);
        player.set_reversed(true);
        save(&player);
        if player.show_frame(0).is_ok() {
            save(&player);
        }
    }
    seeds
}
