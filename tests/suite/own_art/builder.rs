//! Tests assets from a host's own pictures.

use retrocel::{ArtBuilder, ArtPart, Blend, FrameIndex, Image, Limits, Opacity, Palette};
use retrocel::{TickRate, Ticks};
use retrocel_fixtures::Rng;

use super::*;

const RATE: TickRate = TickRate::new(60, 1).unwrap();

/// Returns a part of three pixels: a transparent one, a red one and a blue one.
fn strip() -> ArtPart {
    let image = Image::new(3, 1, &[0, 1, 2], Some(0)).unwrap();
    ArtPart::new(&image, &Palette::new([RED, RED, BLUE]))
}

fn with_frames(count: usize) -> ArtBuilder {
    let (mut art, part) = (ArtBuilder::new(RATE), [strip()]);
    for _ in 0..count {
        art.add_frame(&part, &[]).unwrap();
    }
    art
}

#[test]
fn parts_are_cut_placed_flipped_and_blended_in_order() {
    let (mut art, strip) = (ArtBuilder::new(RATE), strip());
    let blue = strip.clone().source(Rect::new(2, 0, 1, 1));
    let parts = [
        strip.clone().flipped(true, false).at([-1, 0]),
        blue.clone().blend(Blend::Additive),
        blue.at([1, 0]).opacity(Opacity::from_256ths(128)),
    ];
    let hitbox = Rect::new(-1, 0, 3, 1);
    art.add_frame(&parts, &[hitbox]).unwrap();
    let asset = art.finish().unwrap();

    let drawn = pixels(&asset, 0, hitbox);
    assert_eq!(drawn[..2], [BLUE, [255, 0, 255, 255]]);
    assert!(matches!(drawn[2], [0, 0, 255, 127 | 128]), "{drawn:?}");
    assert_eq!(hitboxes(&asset, 0), [hitbox]);
    assert_eq!((asset.images().len(), asset.rate()), (1, RATE));
}

#[test]
fn an_animation_jumps_back_to_its_loop_start_or_holds_its_last_frame() {
    let mut art = with_frames(3);
    let timed = [0, 1, 2].map(|frame| (FrameIndex(frame), Ticks(2)));
    for (name, loop_start) in [("whole", 0), ("lead-in", 1), ("once", 3)] {
        art.add_animation(name, &timed, loop_start).unwrap();
    }
    let asset = art.finish().unwrap();
    for (animation, after) in [(0, [0, 1, 2]), (1, [1, 2, 1]), (2, [2, 2, 2])] {
        let mut player = Player::new(&asset);
        player.play(animation).unwrap();
        let shown = [6_u64, 8, 10].map(|tick| {
            player.seek(tick);
            player.actors().next().unwrap().frame.unwrap().0
        });
        assert_eq!(shown, after);
    }
    assert_eq!(asset.animations()[1].name(), "lead-in");
    assert_eq!(steps(&asset, 2), [(0, 2), (1, 2), (2, 2), (2, 0)]);
}

#[test]
fn an_rgba_picture_is_drawn_exactly_however_many_colours_it_has() {
    for (seed, colours) in [(1, 1), (2, 256), (3, 257), (4, 100_000)] {
        let rng = &mut Rng::new(seed);
        let mut pixel = |number: u32| match rng.one_in(9) {
            true => CLEAR,
            false => ((number % colours) << 8 | 255).to_be_bytes(),
        };
        let picture = Vec::from_iter((0..97 * 61).map(&mut pixel));
        let mut art = ArtBuilder::new(RATE);
        (art.add_rgba_frame([97, 61], picture.as_flattened(), [-40, -7], &[])).unwrap();
        let asset = art.finish().unwrap();
        assert!(pixels(&asset, 0, Rect::new(-40, -7, 97, 61)) == picture);
        assert_eq!(asset.frames()[0].part_count() == 1, colours <= 256);
    }
}

#[test]
fn an_error_names_the_record_and_adds_nothing() {
    use ErrorKind::{Argument, Limit, NotFound};
    let mut art = with_frames(1);
    let outside = [strip(), strip().source(Rect::new(2, 0, 2, 1))];
    let words = "frame 1: part 1: its source of 2x1 at 2, 0 leaves the image of 3x1";
    refused(art.add_frame(&outside, &[]), Argument, words);
    let short = art.add_rgba_frame([2, 2], &[0; 15], [0, 0], &[]);
    refused(short, Argument, "frame 1: 15 bytes are not 2x2");

    let step = |frame, ticks| (FrameIndex(frame), Ticks(ticks));
    let absent = art.add_animation("walk", &[step(0, 1), step(1, 1)], 0);
    refused(
        absent,
        NotFound,
        "animation 0 \"walk\": step 1: there is no frame 1",
    );
    let late = art.add_animation("walk", &[step(0, 1)], 2);
    refused(late, Argument, "its loop starts at step 2 of 1");
    let slow = art.add_animation("walk", &[step(0, 65_536)], 0);
    refused(slow, Limit, "step 0: 65536 ticks");
    let long = art.add_animation("walk", &vec![step(0, 1); 65_536], 0);
    refused(long, Limit, "65536 steps");

    let asset = art.finish().unwrap();
    assert_eq!((asset.frames().len(), asset.animations().len()), (1, 0));
    refused(with_frames(0).finish(), Argument, "no frame");
}

#[test]
fn the_limits_hold_and_a_shared_image_counts_once() {
    let mut limits = Limits::default();
    (limits.side, limits.item_bytes) = (100, 30_000);
    let part = |width: u32| {
        let image = Image::new(width, 100, &vec![0; width as usize * 100], None).unwrap();
        [ArtPart::new(&image, &Palette::new([RED]))]
    };
    let (mut art, shared) = (ArtBuilder::with_limits(RATE, limits), part(100));
    refused(art.add_frame(&part(101), &[]), ErrorKind::Limit, "101x100");
    for _ in 0..20 {
        art.add_frame(&shared, &[]).unwrap();
    }
    let outcome = (0..2).try_for_each(|_| art.add_frame(&part(100), &[]).map(drop));
    refused(outcome, ErrorKind::Limit, "one decoded item");
}
