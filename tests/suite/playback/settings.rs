use std::time::Duration;

use retrocel::glam::IVec2;
use retrocel::{
    Asset, DrawList, Edit, ErrorKind, Field, Game, Palette, Player, Rect, Speed, Ticks,
};

use super::{demo, picture};

#[test]
fn assets_games_and_players_cross_threads_and_a_player_is_small() {
    fn shareable<T: Send + Sync + Clone>() -> usize {
        size_of::<T>()
    }
    assert!(
        shareable::<Asset>().max(shareable::<Game>()) == size_of::<usize>()
            && shareable::<Player>() <= 56
    );
}

#[test]
fn a_clone_is_a_save_state() {
    for item in ["castlevania/golem", "alfred/room"] {
        let mut player = demo(item);
        player.elapse(Duration::from_millis(1234));
        let mut saved = player.clone();
        player.elapse(Duration::from_millis(777));
        assert!(picture(&saved) != picture(&player));
        saved.elapse(Duration::from_millis(777));
        assert!(
            picture(&saved) == picture(&player)
                && saved.until_next_tick() == player.until_next_tick()
        );
    }
}

#[test]
fn one_scene_holds_four_games_each_at_its_own_rate() {
    let mut scene = [
        "castlevania/knight",
        "disgaea/fighter",
        "alfred/walker",
        "sc2k/harbour",
    ]
    .map(demo);
    let mut list = DrawList::new();
    for player in &mut scene {
        (0..1000).for_each(|_| _ = player.elapse(Duration::from_millis(100)));
        player.draw(&mut list);
    }
    assert_eq!(
        scene.each_ref().map(|player| player.tick().0),
        [5982, 6000, 1820, 500]
    );
    assert!(list.palettes().len() >= 4);
}

#[test]
fn speed_and_rate_scale_elapsed_time() {
    let mut player = demo("sc2k/fire");
    player.set_rate("60".parse().unwrap());
    player.set_speed(Speed::new(0.125));
    assert_eq!(player.elapse(Duration::from_secs(2)), Ticks(15));
    player.set_speed(Speed::PAUSED);
    assert_eq!(
        (
            player.elapse(Duration::from_secs(9)),
            player.until_next_tick()
        ),
        (Ticks(0), None)
    );
}

#[test]
fn mirroring_and_position_carry_the_picture_the_hitboxes_and_the_joints() {
    for item in [
        "castlevania/knight",
        "castlevania/golem",
        "disgaea/fighter",
        "alfred/room",
    ] {
        let mut player = demo(item);
        player.seek(55);
        let mut turned = player.clone();
        turned.set_mirrored(true);
        turned.set_position([100, -7]);
        let carried = |rect: Rect| {
            Rect::new(
                100 - rect.max().x,
                rect.min().y - 7,
                rect.size().x,
                rect.size().y,
            )
        };
        assert_eq!(turned.bounds(), carried(player.bounds()), "{item}");
        assert!(
            turned
                .hitboxes()
                .map(|hitbox| hitbox.rect())
                .eq(player.hitboxes().map(|hitbox| carried(hitbox.rect())))
        );
        for (after, before) in turned.joints().zip(player.joints()) {
            assert!((after.position.x + before.position.x - 100.0).abs() < 0.001);
        }
        let (before, after) = (picture(&player), picture(&turned));
        let rows = before
            .rgba()
            .as_chunks::<4>()
            .0
            .chunks(before.size().x as usize);
        assert!(
            rows.flat_map(|row| row.iter().rev())
                .eq(after.rgba().as_chunks::<4>().0),
            "{item}"
        );
    }
}

#[test]
fn a_player_at_the_end_of_the_world_still_draws() {
    for corner in [IVec2::MIN, IVec2::MAX] {
        let mut player = demo("castlevania/knight");
        player.set_position(corner);
        player.set_mirrored(true);
        player.draw_hitboxes(&mut DrawList::new());
        assert!(picture(&player).size().min_element() > 0);
    }
}

#[test]
fn an_added_variant_recolours_every_phase_of_a_palette_effect() {
    let mut plain = demo("sc2k/harbour");
    let swap = |[red, green, blue, alpha]: [u8; 4]| [blue, green, red, alpha];
    let mut swapped = Player::new(
        &plain
            .asset()
            .with_variant(|palette| Palette::new(palette.colors().map(swap))),
    );
    swapped.set_variant(1).unwrap();
    assert_eq!(
        plain.set_variant(1).unwrap_err().kind(),
        ErrorKind::NotFound
    );
    plain.seek(3);
    swapped.seek(3);
    assert!(
        picture(&plain)
            .rgba()
            .as_chunks()
            .0
            .iter()
            .copied()
            .flat_map(swap)
            .eq(picture(&swapped).rgba().iter().copied())
    );
}

#[test]
fn an_edit_acts_at_once_and_a_seek_replays_from_the_edited_start() {
    let x = |player: &Player| {
        player
            .actors()
            .next()
            .unwrap()
            .record
            .unwrap()
            .get(Field::X)
            .unwrap()
    };
    let mut player = demo("alfred/walker");
    let start = x(&player);
    player.advance(10);
    let turned_at = x(&player);
    player.edit(Edit::new(Field::Movement(0), 0x0013)).unwrap();
    player.advance(2);
    assert!(turned_at > start && x(&player) == turned_at - 6);
    player.seek(2);
    assert_eq!(x(&player), start - 6);
}

#[test]
fn players_with_one_appearance_draw_one_picture() {
    let (game, mut repeats) = (retrocel::Game::demo(), 0);
    for item in game
        .items()
        .iter()
        .filter(|item| item.name() != "sc2k/town")
    {
        let (asset, mut seen) = (
            game.load(item.name()).unwrap(),
            std::collections::HashMap::new(),
        );
        let mut player = Player::new(&asset);
        for animation in 0..asset.animations().len().max(1) as u32 {
            player.play(animation).unwrap();
            for tick in 0..400 {
                player.advance(1);
                player.set_mirrored(tick % 7 == 0);
                player
                    .set_variant(tick / 3 % asset.variant_count())
                    .unwrap();
                let Some(appearance) = player.appearance() else {
                    break;
                };
                let mut list = retrocel::DrawList::new();
                player.draw(&mut list);
                let parts = format!("{list:?}");
                if let Some(earlier) = seen.insert(appearance, parts.clone()) {
                    assert_eq!(earlier, parts, "{}", item.name());
                    repeats += 1;
                }
            }
        }
        assert_eq!(
            seen.is_empty(),
            !matches!(&item.name()[..4], "cast" | "disg"),
            "{}",
            item.name()
        );
    }
    assert!(repeats > 1000);
}
