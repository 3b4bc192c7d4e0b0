//! Tests end marks, the names of players' animations, and what to show first.

use retrocel::{AnimationIndex, FrameIndex, Ticks};
use retrocel_fixtures::castlevania::{Animation, Entity};

use super::*;

fn with_animations(frames: usize, animations: &[&[(u16, u16)]]) -> Art {
    let sprite = Sprite {
        frames: (0..frames)
            .map(|x| Frame::new([dot(x as i16, 0, 0)]))
            .collect(),
        animations: animations
            .iter()
            .map(|steps| Animation::new(steps.iter().copied()))
            .collect(),
        ..Sprite::default()
    };
    Art {
        sprite,
        ..dot_art(1)
    }
}

#[test]
fn an_end_mark_ends_an_animation_and_a_delay_of_0_is_a_tick_without_a_warning() {
    let art = with_animations(
        3,
        &[
            &[(0, 2), (1, 0), (0xFFFF, 3), (2, 2)],
            &[(0x8000, 1), (0, 1)],
        ],
    );
    let asset = load_loose(art.sprite.encode(), without_art()).unwrap();
    let shapes: Vec<_> = asset
        .animations()
        .iter()
        .map(|it| (it.steps().len(), it.duration()))
        .collect();
    assert_eq!(
        (shapes, asset.warnings()),
        (vec![(2, Ticks(3)), (0, Ticks(0))], &[][..])
    );
}

#[test]
fn a_players_animation_is_named_after_the_lowest_state_that_plays_it() {
    for (code, width, count) in [("ACVE", 2, 66), ("ACBE", 1, 72), ("YR9P", 1, 80)] {
        let mut game = empty_game(code);
        let art = game.add_art("a", &with_animations(1, &[&[(0, 1)][..]; 3]));
        game.set_player(0, &art);
        let names = |game: &fixture::Game| -> Vec<_> {
            load(game, "player/0")
                .animations()
                .iter()
                .map(|it| it.name().to_owned())
                .collect()
        };
        assert_eq!(names(&game), ["", "", ""]);
        let numbers = [2_i16, 2, 99]
            .into_iter()
            .chain(std::iter::repeat(-1))
            .take(count);
        let list: Vec<_> = numbers
            .flat_map(|number| number.to_le_bytes().into_iter().take(width))
            .collect();
        let address = game.append(None, &list);
        game.place(game.build.players.record(0) + 12, &address.to_le_bytes());
        assert_eq!(names(&game), ["", "", "idle"], "{code}");
    }
}

/// Returns a Dawn of Sorrow that has `art` for its first enemy, which is known by its frame 8.
fn zombie(art: &Art) -> fixture::Game {
    let mut game = empty_game("ACVE");
    let art = game.add_art("a", art);
    game.set_entity(Entity::Enemy(0), &art);
    game
}

#[test]
fn the_featured_frame_chooses_an_animation_or_else_shows_by_itself() {
    let cases = [
        (
            with_animations(9, &[&[(0, 1)], &[(1, 1), (8, 1)], &[(8, 1)]]),
            1,
            None,
        ),
        (with_animations(9, &[&[(0, 1)]]), 0, Some(FrameIndex(8))),
        (with_animations(8, &[&[(0, 1)], &[(8, 1)]]), 0, None),
    ];
    for (art, animation, frame) in cases {
        let asset = load(&zombie(&art), "enemy/0");
        assert_eq!(
            (asset.featured_animation(), asset.featured_frame()),
            (AnimationIndex(animation), frame)
        );
        assert_eq!(
            Player::new(&asset).actors().next().unwrap().frame,
            Some(FrameIndex(0))
        );
    }
}

#[cfg(feature = "cli")]
#[test]
fn exporting_all_starts_at_the_featured_frame_and_leaves_a_sheet_as_it_is() {
    let shell = crate::cli::shell::Shell::new();
    let mut art = with_animations(9, &[]);
    art.sprite.frames[8] = Frame::new([dot(0, 0, 1)]);
    shell.write("a.nds", zombie(&art).encode());
    for (format, flags, kept) in [("gif", "--frame 8", "gif"), ("json", "", "png")] {
        shell.ok(&format!("export a.nds --all --format {format} -o all"));
        shell.ok(
            &format!("export a.nds --item enemy/0 {flags} -o enemy-0.{format}").replace("  ", " "),
        );
        assert!(
            shell.read(&format!("all/enemy-0.{kept}")) == shell.read(&format!("enemy-0.{kept}")),
            "{format}"
        );
    }
}
