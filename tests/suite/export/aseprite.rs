//! Tests exported Aseprite files by opening them again.

use aseprite_loader::binary::color_depth::ColorDepth;
use aseprite_loader::binary::header::parse_header;
use retrocel::export::{Export, Format};
use retrocel::{Asset, Game, Input, Player, Shot, TickRate, Ticks};

use super::decode::Image;
use super::{SPRITE, with_sprite};

fn reopened(bytes: &[u8]) -> Asset {
    let game = Game::open(Input::bytes("a.aseprite", bytes.to_vec())).unwrap();
    game.load("sprite").unwrap()
}

fn encoded(player: &Player) -> Vec<u8> {
    let export = Export::new(Format::Aseprite).every_animation(true);
    export.encode(player, "a.aseprite").unwrap().files()[0]
        .1
        .clone()
}

#[test]
fn it_opens_again_with_the_same_pictures_hitboxes_and_ticks() {
    for (item, depth) in [
        ("castlevania/knight", Some(ColorDepth::Indexed)),
        ("castlevania/golem", None),
        ("disgaea/fighter", None),
        ("sc2k/harbour", None),
        ("disgaea/sword", Some(ColorDepth::Rgba)),
    ] {
        let mut player = Player::new(&Game::demo().load(item).unwrap());
        player.set_mirrored(item.contains("golem"));
        let bytes = encoded(&player);
        assert!(depth.is_none_or(|it| it == parse_header(&bytes).unwrap().1.color_depth));
        let mut again = Player::new(&reopened(&bytes));
        assert_eq!(
            (again.rate(), again.asset().warnings()),
            (player.rate(), &[][..])
        );
        for (number, animation) in (0..).zip(player.asset().clone().animations()) {
            player.play(number).unwrap();
            again.play(number).unwrap();
            assert_eq!(
                again.asset().animations()[number as usize].id(),
                animation.id()
            );
            let shot = Shot::new(player.natural_view());
            // The second round shows that the loop starts at the same place.
            for tick in 0..2 * player.loop_ticks().0.min(90) {
                let boxes = |player: &Player| Vec::from_iter(player.hitboxes().map(|it| it.rect()));
                assert!(
                    Image::of(&again, &shot) == Image::of(&player, &shot),
                    "{item}, {number}, {tick}"
                );
                assert_eq!(boxes(&again), boxes(&player), "{item}, {number}, {tick}");
                player.advance(1);
                again.advance(1);
            }
        }
    }
}

#[test]
fn a_picture_with_no_clear_pixel_keeps_every_index() {
    let player = Player::new(&Game::demo().load("alfred/room").unwrap());
    for export in [
        Export::new(Format::Aseprite),
        Export::new(Format::Aseprite).view(retrocel::Rect::new(-9, 0, 99, 99)),
    ] {
        let encoded = export.ticks(1).encode(&player, "a").unwrap();
        let bytes = &encoded.files()[0].1;
        assert_eq!(
            parse_header(bytes).unwrap().1.color_depth,
            ColorDepth::Indexed
        );
        let again = Player::new(&reopened(bytes));
        let shot = Shot::new(again.bounds());
        assert!(Image::of(&again, &shot) == Image::of(&player, &shot));
    }
}

#[test]
fn a_frame_too_long_for_the_format_is_stored_as_several() {
    let shell = with_sprite(&[&[(0, 9000), (1, 2)]]);
    shell.ok(&format!("export {SPRITE} -o a.ase"));
    let again = Player::new(&reopened(&shell.read("a.ase")));
    assert_eq!(
        (again.loop_ticks(), again.asset().frames().len()),
        (Ticks(9002), 4)
    );
}

#[test]
fn durations_that_an_artist_has_changed_count_as_they_are() {
    let mut bytes = encoded(&super::demo("castlevania/knight", 0));
    // The first frame's duration follows the header and that frame's size, mark and count.
    bytes[136..138].copy_from_slice(&25_u16.to_le_bytes());
    let asset = reopened(&bytes);
    assert_eq!(asset.rate(), TickRate::new(1000, 1).unwrap());
    assert_eq!(asset.animations()[0].steps()[0].duration(), Ticks(25));
}
