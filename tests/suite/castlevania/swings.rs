//! Tests weapons with their after-images, and players who swing them.

use retrocel::{ActorIndex, AssetKind, Weapon};
use retrocel_fixtures::castlevania::{Animation, Hitbox, Sword, Traits};

use super::*;

/// Returns art whose frame N is a dot at x = N with a hitbox. Each animation shows the frames in
/// turn for these delays.
fn dots(value: u8, animations: &[&[u16]]) -> Art {
    let frame = |x| Frame {
        hitboxes: vec![Hitbox {
            x,
            y: 0,
            width: 1,
            height: 1,
        }],
        ..Frame::new([dot(x, 0, 0)])
    };
    let animation = |delays: &&[u16]| Animation::new((0..).zip(delays.iter().copied()));
    let sprite = Sprite {
        frames: (0..4).map(frame).collect(),
        animations: animations.iter().map(animation).collect(),
        ..Sprite::default()
    };
    Art {
        sprite,
        ..dot_art(value)
    }
}

/// Returns a game in which every character but Yoko is armed. It has weapons 1 and 2, of which 2 is
/// Julius's and Alucard's.
fn armoury(sword: Sword, traits: Traits) -> fixture::Game {
    let mut game = empty_game("ACVE");
    let player = game.add_art("player", &dots(1, &[&[2, 2, 3], &[4], &[]]));
    let weapon = game.add_art("weapon", &dots(2, &[&[2, 2, 9]]));
    for number in 0..4 {
        game.set_player(number, &player);
        let states = (60..63).map(|state| (state, 0)).collect();
        game.set_traits(
            number,
            &Traits {
                is_armed: number != 2,
                states,
                ..traits.clone()
            },
        );
    }
    for (position, number) in [(1, 1), (28, 2), (78, 2)] {
        game.set_weapon(number.into(), &weapon);
        game.set_sword(
            position,
            Sword {
                weapon: number,
                ..sword
            },
        );
    }
    game.set_swing(0, [0, 0, 0, 1, -1], 5);
    game
}

fn swing(game: &fixture::Game, player: u32, weapon: u16) -> Result<Asset, Error> {
    open(game).load_with(
        &format!("player/{player}"),
        &Options::new().weapon(Weapon::new(weapon, 0)),
    )
}

#[test]
fn a_swing_has_two_actors_whose_hitboxes_and_pixels_are_told_apart() {
    let asset = swing(&armoury(Sword::default(), Traits::default()), 0, 1).unwrap();
    let lengths = asset.animations().iter().map(|it| it.duration().0);
    assert_eq!(
        (asset.kind(), Vec::from_iter(lengths)),
        (AssetKind::Swing, vec![6 + 3, 6, 7])
    );
    let mut player = Player::new(&asset);
    player.seek(3);
    let roles = player
        .hitboxes()
        .map(|it| (it.actor().0, it.deals_damage(), it.rect().min().y));
    assert_eq!(
        Vec::from_iter(roles),
        [(0, Some(false), 0), (1, Some(true), 1)]
    );
    assert_eq!(
        [0, 1].map(|y| player.actor_at([2, y])),
        [0, 1].map(|it| Some(ActorIndex(it)))
    );
    assert_fails(
        player.show_frame(0),
        ErrorKind::Argument,
        &["no stored frame"],
    );
}

#[test]
fn a_scale_applies_to_the_moved_player_alone() {
    let traits = Traits {
        y_offset: 3,
        scale: Some([8192, 8192]),
        ..Traits::default()
    };
    let player = Player::new(&swing(&armoury(Sword::default(), traits), 3, 2).unwrap());
    assert_eq!(
        pixels(&player, Rect::new(0, 6, 3, 1)),
        [color(1), color(1), CLEAR]
    );
    assert_eq!(
        player.hitboxes().next().unwrap().rect(),
        Rect::new(0, 3, 1, 1)
    );
    assert_eq!(player.bounds(), Rect::new(0, 1, 2, 7));
}

#[test]
fn after_images_fade_by_age_and_a_pass_starts_without_them() {
    let asset = load(&armoury(Sword::default(), Traits::default()), "weapon/1");
    let mut player = Player::new(&asset);
    let mut seen = Vec::new();
    for tick in [4, 7, 12, 13] {
        player.seek(tick);
        let alphas = pixels(&player, Rect::new(0, 0, 3, 1))
            .into_iter()
            .map(|it| (u16::from(it[3]) + 4) / 8);
        seen.push((Vec::from_iter(alphas), player.appearance()));
    }
    let alphas = Vec::from_iter(seen.iter().map(|(alphas, _)| &alphas[..]));
    assert_eq!(alphas, [[9, 15, 32], [0, 7, 32], [0, 0, 32], [32, 0, 0]]);
    assert_ne!(seen[0].1, seen[1].1);
    assert_eq!(
        (asset.frames().len(), asset.stored_images().count()),
        (4, 1)
    );
}

#[test]
fn a_swing_that_cannot_be_says_why() {
    let typed = |swing_type| {
        armoury(
            Sword {
                swing_type,
                ..Sword::default()
            },
            Traits::default(),
        )
    };
    let with_attack = |attack| {
        let mut game = typed(0);
        game.set_swing(0, [0, attack, 0, -1, -1], 0);
        game
    };
    for (game, player, weapon, kind, words) in [
        (typed(10), 0, 1, ErrorKind::Unsupported, "thrown"),
        (typed(13), 0, 1, ErrorKind::Invalid, "type 13"),
        (typed(0), 2, 1, ErrorKind::Unsupported, "no weapon"),
        (typed(0), 1, 1, ErrorKind::Unsupported, "--weapon 2"),
        (typed(0), 0, 9, ErrorKind::NotFound, "weapon/9"),
        (
            with_attack(-1),
            0,
            1,
            ErrorKind::Invalid,
            "negative or empty",
        ),
        (with_attack(2), 0, 1, ErrorKind::Invalid, "attack, crouch"),
        (
            fixture::samples::game(fixture::Build::listed("ACBE"), 1),
            0,
            1,
            ErrorKind::Unsupported,
            "Dawn of Sorrow",
        ),
    ] {
        assert_fails(swing(&game, player, weapon), kind, &[words]);
    }
}

#[test]
fn each_player_is_offered_the_weapons_that_he_can_swing() {
    let game = open(&armoury(Sword::default(), Traits::default()));
    let offered =
        |game: &Game, item| Vec::from_iter(game.weapons_for(item).map(|it| it.name().to_owned()));
    assert_eq!(offered(&game, "player/0"), ["weapon/1", "weapon/2"]);
    assert_eq!(offered(&game, "player/1"), ["weapon/2"]);
    assert!(offered(&game, "player/2").is_empty());
    assert_eq!(
        offered(&Game::demo(), "castlevania/squire"),
        ["castlevania/sabre", "castlevania/axe"]
    );
}

#[test]
fn a_file_is_hydrated_byte_for_byte_as_the_game_does() {
    let read = |name| {
        std::fs::read(format!(
            "{}/tests/conformance/castlevania-code/{name}",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap()
    };
    for name in ["p_gaps.dat", "p_loaded.dat"] {
        let game = Game::open(Input::bytes(name, read(name))).unwrap();
        assert!(
            game.hydrate("sprite", retrocel::Address(0x0230_0000))
                .unwrap()
                == read("p_loaded.dat"),
            "{name}"
        );
    }
}
