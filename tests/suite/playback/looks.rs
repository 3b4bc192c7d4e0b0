//! Tests tint, opacity, transforms, attachments and picking.

use retrocel::glam::{Affine2, IVec2, Vec2};
use retrocel::{AttachmentKind, Camera, Opacity, Tint};

use super::*;
use crate::probe::{pixels, pixels_in};

#[test]
fn a_tint_changes_colours_and_opacity_changes_alpha() {
    let mut player = demo("castlevania/knight");
    let plain = pixels(&player);
    assert!(plain.iter().any(|pixel| pixel[3] == 255));
    player.set_tint(Tint::new([250, 10, 20], 256));
    for (plain, tinted) in plain.iter().zip(pixels(&player)) {
        assert_eq!(
            tinted,
            [[0; 4], [250, 10, 20, 255]][usize::from(plain[3] > 0)]
        );
    }
    player.set_tint(Tint::NONE);
    assert_eq!(pixels(&player), plain);
    player.set_opacity(Opacity::from_256ths(128));
    for (plain, faded) in plain.iter().zip(pixels(&player)) {
        assert_eq!(plain[3] > 0, (127..255).contains(&faded[3]));
    }
}

#[test]
fn a_scale_of_two_doubles_each_pixel() {
    let mut player = demo("castlevania/knight");
    player.set_mirrored(true);
    let view = player.bounds();
    let plain = pixels_in(&player, view);
    player.set_transform(Affine2::from_scale(Vec2::splat(2.0)));
    let doubled = pixels_in(&player, player.bounds());
    let width = (view.max().x - view.min().x) as usize;
    for (place, pixel) in doubled.into_iter().enumerate() {
        let (x, y) = (place % (width * 2), place / (width * 2));
        assert_eq!(pixel, plain[y / 2 * width + x / 2], "{x}, {y}");
    }
}

#[test]
fn the_pixels_that_are_picked_are_those_that_are_drawn() {
    let turned = Affine2::from_scale_angle_translation(Vec2::splat(1.5), 0.7, Vec2::ZERO);
    for item in ["castlevania/knight", "castlevania/golem", "sc2k/fire"] {
        for transform in [Affine2::IDENTITY, turned] {
            let mut player = demo(item);
            player.set_transform(transform);
            player.set_mirrored(true);
            let view = player.bounds();
            let width = view.max().x - view.min().x;
            for (place, pixel) in (0..).zip(pixels_in(&player, view)) {
                let pointer = IVec2::new(place % width, place / width) * 3 + 2;
                let world = Camera::at(view.min()).zoomed(3).world_at(pointer);
                assert_eq!(
                    player.actor_at(world).is_some(),
                    pixel[3] > 0,
                    "{item} {world}"
                );
            }
        }
    }
}

#[test]
fn a_hand_moves_with_the_swing_and_with_its_owner() {
    let mut player = demo("disgaea/fighter");
    player.play(5).unwrap();
    let hand = |player: &Player| {
        let mut places = player.attachments();
        let sword = places.find(|it| it.kind == AttachmentKind::Weapon(2));
        sword.unwrap().position()
    };
    let first = hand(&player);
    player.set_mirrored(true);
    player.set_position([100, 50]);
    assert_eq!(hand(&player), Vec2::new(100.0 - first.x, 50.0 + first.y));
    let placed = hand(&player);
    let has_moved = |_| {
        player.advance(1);
        hand(&player) != placed
    };
    assert!((0..60).any(has_moved));
}
