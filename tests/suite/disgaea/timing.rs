//! Tests keyframes: delays, loops, waits and offsets.

use retrocel::{Asset, EventKind, Player};
use retrocel_fixtures::Rng;
use retrocel_fixtures::disgaea::{Animation, Keyframe};

use super::{assert_warns, load, sketch, sprite, whole};

fn animated(animations: Vec<Animation>) -> Asset {
    let mut file = sprite(&[whole()]);
    file.animations = animations;
    load(&file)
}

fn animation(keyframes: &[Keyframe]) -> Animation {
    Animation {
        keyframes: keyframes.into(),
        ..Animation::default()
    }
}

/// Returns a player of keyframes with these delays and types.
fn player(keys: &[(u8, u8)]) -> Player {
    let keyframe = |&(delay, kind): &(u8, u8)| Keyframe::new(0, delay, kind);
    let keyframes: Vec<_> = keys.iter().map(keyframe).collect();
    Player::new(&animated(vec![animation(&keyframes)]))
}

fn shown(player: &Player) -> Option<usize> {
    let actor = player.actors().next().unwrap();
    actor.frame.map(|_| actor.step.get())
}

/// Returns the keyframe at each of the next ticks, or `-` where nothing shows.
fn trace(player: &mut Player, ticks: usize) -> String {
    let tick = |_| {
        let symbol = shown(player).map_or("-".to_owned(), |step| step.to_string());
        player.advance(1);
        symbol
    };
    (0..ticks).map(tick).collect()
}

#[test]
fn a_keyframe_shows_for_its_delay_and_one_of_0_is_counted_but_never_seen() {
    assert_eq!(
        trace(&mut player(&[(0, 0), (4, 0), (1, 0), (0, 2)]), 11),
        "11112111121"
    );
}

#[test]
fn a_type_2_goes_back_to_the_latest_type_1() {
    let keys = [(1, 1), (2, 0), (0, 1), (1, 0), (2, 2), (9, 0)];
    assert_eq!(trace(&mut player(&keys), 10), "0113443443");
}

#[test]
fn unknown_types_play_straight_through_and_the_last_keyframe_loops() {
    assert_eq!(
        trace(&mut player(&[(1, 15), (1, 1), (1, 200)]), 6),
        "012121"
    );
}

#[test]
fn a_loop_without_delay_keeps_the_last_picture_or_shows_none() {
    assert_eq!(trace(&mut player(&[(2, 0), (0, 1), (0, 2)]), 4), "0000");
    assert_eq!(trace(&mut player(&[(0, 1), (0, 2), (5, 0)]), 4), "----");
}

#[test]
fn a_type_3_loops_until_it_is_released() {
    let mut player = player(&[(1, 0), (1, 1), (2, 0), (0, 3), (2, 1), (0, 2)]);
    let mut waits = Vec::new();
    player.clone().advance_with(8, |event| {
        waits.extend((event.kind == EventKind::Waiting).then_some(event.tick.0));
    });
    assert_eq!(waits, [4, 7]);
    assert_eq!(trace(&mut player, 8), "01221221");
    player.release();
    assert_eq!(trace(&mut player, 4), "4444");
    assert!(!player.is_waiting());
}

/// A simple model of the rules of play, which goes one keyframe at a time.
#[derive(Default)]
struct Model {
    keys: Vec<(u8, u8)>,
    shown: Option<usize>,
    left: u8,
    mark: usize,
    waiting_at: Option<usize>,
}

impl Model {
    fn enter(&mut self, mut position: usize) {
        self.left = 0;
        for _ in 0..3 * self.keys.len() {
            let (delay, kind) = self.keys[position];
            if kind == 1 {
                self.mark = position;
            }
            if delay > 0 {
                return (self.shown, self.left) = (Some(position), delay);
            }
            position = self.after(position);
        }
    }

    fn after(&mut self, position: usize) -> usize {
        match self.keys[position].1 {
            3 => self.waiting_at = Some(position),
            kind if kind != 2 && position + 1 < self.keys.len() => return position + 1,
            _ => {}
        }
        self.mark
    }

    fn tick(&mut self) {
        if let (1, Some(position)) = (self.left, self.shown) {
            let next = self.after(position);
            self.enter(next);
        } else {
            self.left = self.left.saturating_sub(1);
        }
    }

    fn release(&mut self) {
        if let Some(position) = self.waiting_at.take() {
            let is_last = position + 1 == self.keys.len();
            self.enter(if is_last { self.mark } else { position + 1 });
        }
    }
}

#[test]
fn random_animations_play_seek_and_release_as_the_rules_say() {
    for seed in 0..1500 {
        let rng = &mut Rng::new(seed);
        let keys = rng.several(1..=8, |rng| {
            (rng.range(0..=3), rng.pick(&[0, 0, 1, 1, 2, 3, 15]))
        });
        let mut stepped = player(&keys);
        let mut sought = stepped.clone();
        let mut model = Model {
            keys,
            ..Model::default()
        };
        model.enter(0);
        for tick in 0..80 {
            if tick <= 30 {
                sought.seek(tick);
                assert_eq!(shown(&sought), model.shown, "{:?} at {tick}", model.keys);
            } else if rng.one_in(6) {
                stepped.release();
                model.release();
            }
            assert_eq!(shown(&stepped), model.shown, "{:?} at {tick}", model.keys);
            stepped.advance(1);
            model.tick();
        }
    }
}

#[test]
fn an_offset_lasts_for_its_own_keyframe_and_is_mirrored_with_the_sprite() {
    let moved = Keyframe {
        x: 5,
        y: -3,
        ..Keyframe::new(0, 1, 0)
    };
    let mut player = Player::new(&animated(vec![animation(&[moved, Keyframe::new(0, 1, 2)])]));
    assert_eq!(sketch(&player), "5,-3 123/456");
    player.set_mirrored(true);
    assert_eq!(sketch(&player), "-8,-3 321/654");
    player.advance(1);
    assert_eq!(sketch(&player), "-3,0 321/654");
}

#[test]
fn a_keyframe_of_a_missing_layer_shows_nothing_for_its_delay() {
    let asset = animated(vec![animation(&[
        Keyframe::new(0, 1, 0),
        Keyframe::new(9, 2, 2),
    ])]);
    assert_eq!(trace(&mut Player::new(&asset), 5), "0--0-");
    assert_warns(asset.warnings(), "keyframe 1 names layer 9");
}

#[test]
fn an_animation_owns_the_keyframes_up_to_the_next_ones_first() {
    let starting = |first| Animation {
        first_keyframe: Some(first),
        ..animation(&[Keyframe::new(0, 1, 2)])
    };
    let asset = animated([3, 1, 1, 900, 2].map(starting).into());
    let counts = asset
        .animations()
        .iter()
        .map(|animation| animation.steps().len());
    assert_eq!(counts.collect::<Vec<_>>(), [0, 0, 4, 0, 3]);
    assert_eq!(sketch(&Player::new(&asset)), "");
    assert_warns(asset.warnings(), "animation 3 has no keyframes");
}

fn with_ids(ids: &[u16]) -> Asset {
    let with_id = |&id| Animation {
        id,
        ..animation(&[Keyframe::new(0, 1, 2)])
    };
    animated(ids.iter().map(with_id).collect())
}

#[test]
fn ids_give_the_names_of_poses_and_views() {
    let cases = [
        (0, "no data"),
        (1, "stand, front three-quarter"),
        (12, "walk, front"),
        (24, "run, side"),
        (1007, "battle stand, back three-quarter"),
        (1038, "jump, back"),
        (1095, "throw"),
        (2014, "armed battle walk, side"),
        (2524, "sword attack, side"),
        (2584, ""),
        (1041, ""),
        (31, ""),
    ];
    for (id, name) in cases {
        assert_eq!(with_ids(&[id]).animations()[0].name(), name);
    }
}

#[test]
fn the_standing_pose_is_featured_ahead_of_the_placard() {
    assert_eq!(with_ids(&[0, 1, 1001, 1001]).featured_animation().0, 2);
    assert_eq!(with_ids(&[0, 7, 1]).featured_animation().0, 2);
    assert_eq!(with_ids(&[0, 7]).featured_animation().0, 0);
}
