//! Tests properties that hold after any sequence of calls, on every kind of asset.

use std::time::Duration;

use retrocel::glam::{Affine2, IVec2, Vec2};
use retrocel::{Edit, Event, Field, MovementBits, Opacity, Repeat, Result, Speed, TickRate, Tint};

use super::*;

const SEEDS: u64 = 12;
const CALLS: usize = 40;

pub(super) fn subjects() -> Vec<Player> {
    let game = Game::demo();
    let mut players = Vec::from_iter(game.items().iter().map(|item| demo(item.name())));
    let scene = [("talk", "4"), ("screen", "true"), ("alfred", "300,340")];
    let scene = scene
        .into_iter()
        .try_fold(retrocel::Options::new(), |it, (name, text)| {
            it.set(name, text)
        });
    players.push(Player::new(
        &game.load_with("alfred/room", &scene.unwrap()).unwrap(),
    ));
    players.push(timeline(&[(2, 0), (3, LOOP_START), (1, 0), (1, LOOP_END)]));
    players.push(timeline(&[(1, 0), (2, LOOP_START), (2, WAIT), (3, 0)]));
    players
}

/// Makes one random call on `player`. Some calls have an argument that is refused.
pub(super) fn call(player: &mut Player, rng: &mut Rng) -> Result<()> {
    let mut below = |limit: usize| (rng.next_u64() % limit as u64) as u32;
    let animations = player.asset().animations().len() + 1;
    let repeat = [Repeat::Loop, Repeat::Once][below(2) as usize];
    match below(26) {
        0 => player.play(below(animations))?,
        1..=3 => player.queue(below(animations), repeat)?,
        4 if below(3) == 0 => player.show_frame(below(player.asset().frames().len() + 1))?,
        4 => player.clear_queue(),
        5 => player.set_repeat(repeat),
        6 | 7 => player.set_reversed(below(2) == 0),
        8 => player.seek(u64::from(below(300))),
        9 | 10 => player.release(),
        11 => player.set_speed(Speed::new(f64::from(below(40)) / 10.0)),
        12 => player.set_rate(TickRate::new(1 + below(90), 1 + below(3)).unwrap()),
        13 => player.set_position([below(80) as i32 - 40, below(80) as i32 - 40]),
        14 => player.set_mirrored(below(2) == 0),
        15 => player.set_variant(below(3))?,
        16 => player.set_opacity(Opacity::from_256ths(below(257) as u16)),
        17 => player.set_tint(Tint::new([255, below(256) as u8, 0], below(257) as u16)),
        18 => player.set_transform(Affine2::from_scale_angle_translation(
            Vec2::splat(0.5 + below(4) as f32 / 2.0),
            below(8) as f32,
            Vec2::X * below(3) as f32 / 2.0,
        )),
        19 => player
            .set_movement_bits([MovementBits::Game, MovementBits::Documented][below(2) as usize]),
        20 => player.edit(Edit::new(Field::X, below(50_000) as i32).of(below(3)))?,
        21 | 22 => _ = player.elapse(Duration::from_micros(below(400_000).into())),
        _ => player.advance(u64::from(below(40))),
    }
    Ok(())
}

/// Describes all that a host can see of `player`, without using its saved bytes.
pub(super) fn seen(player: &Player) -> String {
    let mut list = DrawList::new();
    player.draw(&mut list);
    let look = |it: retrocel::Part<'_>| (it.source(), it.transform(), it.opacity(), it.blend());
    format!(
        "{:?}",
        (
            (player.tick(), player.animation(), player.until_next_tick()),
            (player.has_ended(), player.is_waiting(), player.repeat()),
            (player.is_reversed(), player.tint(), player.variant()),
            Vec::from_iter(player.queued()),
            Vec::from_iter(player.actors()),
            Vec::from_iter(player.hitboxes()),
            Vec::from_iter(player.attachments()),
            Vec::from_iter(list.parts().map(look)),
        )
    )
}

fn events_of(player: &mut Player, steps: impl IntoIterator<Item = u64>) -> Vec<Event> {
    let mut events = Vec::new();
    for ticks in steps {
        player.advance_with(ticks, |event| events.push(event));
    }
    events
}

/// Checks `law` after each call of each sequence.
fn after_any_calls(seeds: u64, law: impl Fn(&Player, &mut Rng, &str)) {
    for (subject, start) in subjects().into_iter().enumerate() {
        for seed in 0..seeds {
            let (mut player, mut rng) = (start.clone(), Rng::new(seed << 8 | subject as u64));
            for count in 0..CALLS {
                _ = call(&mut player, &mut rng);
                let case = format!("subject {subject}, seed {seed}, call {count}");
                law(&player, &mut rng, &case);
            }
        }
    }
}

#[test]
fn one_long_step_equals_many_short_ones() {
    after_any_calls(SEEDS, |player, rng, case| {
        let ticks = rng.next_u64() % 200;
        let [mut long, mut short, mut quiet] = [(); 3].map(|()| player.clone());
        let told = events_of(&mut long, [ticks]);
        assert_eq!(told, events_of(&mut short, (0..ticks).map(|_| 1)), "{case}");
        quiet.advance(ticks);
        for other in [short, quiet] {
            assert_eq!(seen(&long), seen(&other), "{case}");
            assert_eq!(long.to_bytes(), other.to_bytes(), "{case}");
        }
    });
}

#[test]
fn a_long_time_equals_many_short_ones() {
    after_any_calls(SEEDS / 3, |player, _, case| {
        let (mut long, mut short) = (player.clone(), player.clone());
        long.elapse(Duration::from_millis(7 * 90));
        (0..90).for_each(|_| _ = short.elapse(Duration::from_millis(7)));
        assert_eq!(seen(&long), seen(&short), "{case}");
    });
}

#[test]
fn a_restored_player_goes_on_as_the_original() {
    after_any_calls(SEEDS, |player, rng, case| {
        let restored = Player::from_bytes(player.asset(), &player.to_bytes()).expect(case);
        let seed = rng.next_u64();
        let [first, second] = [player.clone(), restored].map(|mut player| {
            let mut rng = Rng::new(seed);
            let at_first = seen(&player);
            (0..4).for_each(|_| _ = call(&mut player, &mut rng));
            (at_first, events_of(&mut player, [25]), seen(&player))
        });
        assert_eq!(first, second, "{case}");
    });
}

#[test]
fn a_failed_call_changes_nothing() {
    let failures = std::cell::Cell::new(0);
    after_any_calls(SEEDS, |player, rng, case| {
        let mut tried = player.clone();
        if call(&mut tried, rng).is_err() {
            failures.set(failures.get() + 1);
            assert_eq!(tried.to_bytes(), player.to_bytes(), "{case}");
            assert_eq!(seen(&tried), seen(player), "{case}");
        }
    });
    assert!(failures.get() > 100);
}

#[test]
fn bounds_and_joints_agree_with_what_is_drawn() {
    after_any_calls(SEEDS, |player, _, case| {
        let mut list = DrawList::new();
        player.draw(&mut list);
        if list.parts().len() > 0 {
            assert_eq!(player.bounds(), list.bounds(), "{case}");
        }
        for joint in player.joints() {
            let apart = joint.position.distance(joint.transform.translation);
            assert!(apart < 0.01, "{case}");
        }
    });
}

#[test]
fn hitboxes_and_joints_follow_the_transform() {
    after_any_calls(SEEDS / 3, |player, _, case| {
        let (mut plain, mut doubled) = (player.clone(), player.clone());
        plain.set_transform(Affine2::IDENTITY);
        doubled.set_transform(Affine2::from_scale(Vec2::splat(2.0)));
        let origin = player.position();
        let twice = |point: IVec2| origin + (point - origin) * 2;
        for (plain, doubled) in plain.hitboxes().zip(doubled.hitboxes()) {
            assert_eq!(doubled.rect().min(), twice(plain.rect().min()), "{case}");
            if !plain.rect().is_empty() {
                assert_eq!(doubled.rect().max(), twice(plain.rect().max()), "{case}");
            }
        }
        for (plain, doubled) in plain.joints().zip(doubled.joints()) {
            let wanted = plain.position * 2.0 - origin.as_vec2();
            assert!(doubled.position.distance(wanted) < 0.01, "{case}");
        }
    });
}
