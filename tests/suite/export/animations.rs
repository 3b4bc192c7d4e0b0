//! Tests APNG and GIF exports.

use retrocel::export::{Export, Format};
use retrocel::{Player, Rect, Shot};

use super::decode::{self, Image, Shown};
use super::{SPRITE, demo, with_sprite};
use crate::cli::shell::Shell;

fn exported(shell: &Shell, flags: &str, format: &str) -> Vec<Shown> {
    shell.ok(&format!("export {flags} -o out.{format}"));
    let decode = if format == "gif" {
        decode::gif
    } else {
        decode::apng
    };
    decode(&shell.read(&format!("out.{format}")))
}

fn delays(frames: &[Shown]) -> Vec<f64> {
    frames.iter().map(|frame| frame.milliseconds).collect()
}

/// Asserts that the file shows what the library draws in the middle of each tick, and lasts as
/// long.
fn assert_follows(frames: &[Shown], mut player: Player, shot: &Shot, ticks: u64, slack: f64) {
    let tick_length = 1000.0 / player.rate().hertz();
    let (mut upcoming, mut shown, mut end) = (frames.iter(), &frames[0], 0.0);
    for tick in 0..ticks {
        while end < (tick as f64 + 0.5) * tick_length {
            shown = upcoming.next().unwrap();
            end += shown.milliseconds;
        }
        assert!(
            shown.image == Image::of(&player, shot),
            "tick {tick} differs"
        );
        player.advance(1);
    }
    assert!(upcoming.next().is_none() && (end - ticks as f64 * tick_length).abs() <= slack);
    assert!(frames.is_sorted_by(|earlier, later| earlier.image != later.image));
}

#[test]
fn an_apng_of_any_game_shows_every_tick_exactly_for_one_loop() {
    for (item, animation) in [
        ("castlevania/knight", 3),
        ("castlevania/golem", 1),
        ("disgaea/fighter", 3),
        ("sc2k/fire", 0),
    ] {
        let player = demo(item, animation);
        let frames = exported(
            &Shell::new(),
            &format!("--item {item} --anim {animation}"),
            "apng",
        );
        assert_follows(
            &frames,
            player.clone(),
            &Shot::new(player.natural_view()),
            player.loop_ticks().0,
            1.0,
        );
    }
}

#[test]
fn palette_cycling_and_movement_show_with_any_framing() {
    let view = Rect::new(-5, 40, 60, 50);
    let framing = "--view -5,40,60,50 --scale 2";
    for (item, flags, shot) in [
        (
            "sc2k/harbour",
            String::new(),
            Shot::new(demo("sc2k/harbour", 0).natural_view()),
        ),
        (
            "alfred/room",
            "--view 150,60,140,200".into(),
            Shot::new(Rect::new(150, 60, 140, 200)),
        ),
        ("alfred/walker", framing.into(), Shot::new(view).zoomed(2)),
        (
            "alfred/walker",
            format!("{framing} --background 102030"),
            Shot::new(view).zoomed(2).on([16, 32, 48]),
        ),
    ] {
        for (format, slack) in [("apng", 1.0), ("gif", 20.0)] {
            let frames = exported(
                &Shell::new(),
                &format!("--item {item} --ticks 9 {flags}"),
                format,
            );
            assert!(frames.len() > 3, "{item} hardly changes");
            assert_follows(&frames, demo(item, 0), &shot, 9, slack);
        }
    }
}

#[test]
fn a_clear_backdrop_does_not_make_a_city_larger() {
    let (shell, view) = (Shell::new(), Rect::new(1500, 1100, 900, 700));
    let flags = "--item sc2k/town --view 1500,1100,900,700 --ticks 8";
    let player = demo("sc2k/town", 0);
    let picture = Image::of(&player, &Shot::new(view));
    assert!(picture.pixels.iter().any(|pixel| pixel[3] == 0));
    for (format, slack) in [("apng", 1.0), ("gif", 20.0)] {
        let frames = exported(&shell, flags, format);
        assert!(frames.len() > 3, "the city hardly changes");
        assert_follows(&frames, player.clone(), &Shot::new(view), 8, slack);
        shell.ok(&format!(
            "export {flags} --background 102030 -o on.{format}"
        ));
        let [clear, solid] = ["out", "on"].map(|it| shell.read(&format!("{it}.{format}")).len());
        assert!(2 * clear <= 3 * solid, "{format}: {clear} and {solid}");
    }
}

#[test]
fn the_default_view_covers_a_moving_sprites_path() {
    let size = demo("alfred/walker", 0).natural_view().size();
    let frames = exported(
        &Shell::new(),
        "--item alfred/walker --set movement.0=0x0013 --ticks 11",
        "gif",
    );
    assert_eq!(
        [frames[0].image.width, frames[0].image.height],
        [size.x as usize + 30, size.y as usize]
    );
}

#[test]
fn an_export_outlines_hitboxes_as_render_does() {
    let shell = with_sprite(&[&[(0, 1), (3, 1)]]);
    shell.ok(&format!("render {SPRITE} --hitboxes --tick 1 -o still.png"));
    let frames = exported(&shell, &format!("{SPRITE} --hitboxes"), "apng");
    assert!(frames[1].image == decode::png(&shell.read("still.png")));
}

#[test]
fn identical_frames_merge_even_when_their_parts_differ() {
    let shell = with_sprite(&[&[(0, 1), (2, 2), (3, 3), (4, 4), (1, 5)]]);
    for format in ["apng", "gif"] {
        assert_eq!(
            delays(&exported(&shell, &format!("{SPRITE} --rate 10"), format)),
            [600.0, 400.0, 500.0]
        );
    }
}

#[test]
fn rounding_is_carried_and_a_gif_frame_lasts_at_least_20_ms() {
    let shell = with_sprite(&[&[(0, 1), (1, 1)]]);
    for (flag, hertz) in [
        ("", 33_513_982.0 / 560_190.0),
        ("--rate 60", 60.0),
        ("--rate 70", 70.0),
        ("--rate 3000", 3000.0),
    ] {
        for (format, shortest, slack) in [("apng", 11.0, 0.501), ("gif", 20.0, 5.001)] {
            for ticks in [1, 601] {
                let frames = exported(&shell, &format!("{SPRITE} --ticks {ticks} {flag}"), format);
                let (delays, length) = (delays(&frames), f64::from(ticks) * 1000.0 / hertz);
                assert!(
                    (delays.iter().sum::<f64>() - length.max(shortest)).abs() <= slack,
                    "{format} {flag} {ticks}"
                );
                assert!(delays.iter().all(|&delay| delay >= shortest));
                assert!(frames.is_sorted_by(|earlier, later| earlier.image != later.image));
            }
        }
    }
}

#[test]
fn a_frame_too_long_for_one_delay_keeps_its_whole_length() {
    let shell = with_sprite(&[&[(0, 65_535), (1, 3)]]);
    for (format, slack) in [("apng", 1.0), ("gif", 20.0)] {
        let frames = exported(&shell, &format!("{SPRITE} --rate 59.94"), format);
        let first = frames
            .iter()
            .take_while(|frame| frame.image == frames[0].image);
        assert!(
            (first.map(|frame| frame.milliseconds).sum::<f64>() - 65_535_000.0 / 59.94).abs()
                <= slack
        );
        assert_eq!(frames.len(), 3);
    }
}

#[test]
fn a_stored_frame_or_an_empty_animation_gives_one_frame() {
    let shell = with_sprite(&[&[(0, 1), (1, 1)], &[]]);
    for flags in ["--frame 1 --ticks 9", "--anim 1"] {
        for format in ["apng", "gif"] {
            assert_eq!(
                exported(&shell, &format!("{SPRITE} {flags}"), format).len(),
                1
            );
        }
    }
}

/// Exports the fighter's attack, which has a glow. Returns each frame of its GIF with the true
/// picture.
fn attack(export: Export, shot: impl Fn(Shot) -> Shot, warning: &str) -> Vec<(Image, Image)> {
    let mut player = demo("disgaea/fighter", 3);
    player.set_rate("10".parse().unwrap());
    let encoded = export.encode(&player, "a.gif").unwrap();
    assert!(
        encoded
            .warnings()
            .iter()
            .any(|found| found.to_string().contains(warning))
    );
    let shot = shot(Shot::new(player.natural_view()));
    let pair = |frame: Shown| {
        let truth = Image::of(&player, &shot);
        player.advance(frame.milliseconds as u64 / 100);
        (frame.image, truth)
    };
    decode::gif(&encoded.files()[0].1)
        .into_iter()
        .map(pair)
        .collect()
}

#[test]
fn a_gif_of_over_256_colors_stays_close_and_warns() {
    let navy = [48, 48, 80];
    for (shown, truth) in attack(
        Export::new(Format::Gif).on(navy),
        |shot| shot.on(navy),
        "256 colours",
    ) {
        let drawn = truth
            .pixels
            .iter()
            .filter(|pixel| pixel[..3] != navy)
            .count();
        let channels = shown
            .pixels
            .as_flattened()
            .iter()
            .zip(truth.pixels.as_flattened());
        let error: usize = channels
            .map(|(shown, truth)| usize::from(shown.abs_diff(*truth)))
            .sum();
        assert!(
            error <= drawn * 3 * 4,
            "{} a channel",
            error as f64 / drawn as f64 / 3.0
        );
    }
}

#[test]
fn a_gif_stipples_translucency_in_proportion_and_warns() {
    let (mut kept, mut due) = (0.0, 0.0);
    for (shown, truth) in attack(Export::new(Format::Gif), |shot| shot, "stippled") {
        for (shown, truth) in shown.pixels.iter().zip(&truth.pixels) {
            match truth[3] {
                0 | 255 => assert_eq!(shown[3], truth[3]),
                alpha => (kept, due) = (kept + f64::from(shown[3]), due + f64::from(alpha)),
            }
        }
    }
    assert!((kept / due - 1.0).abs() < 0.1, "{kept} of {due}");
}

#[test]
fn an_export_starts_at_tick_0_wherever_the_player_is() {
    let (mut player, export) = (demo("castlevania/knight", 1), Export::new(Format::Apng));
    let first = export.encode(&player, "a").unwrap();
    player.seek(25);
    assert!(export.encode(&player, "a").unwrap().files() == first.files());
}

#[test]
fn an_export_of_nothing_says_why() {
    let shell = crate::cli::shell::Shell::new();
    shell
        .ok("export --item alfred/cat -o a.gif")
        .says("--set z=100");
    let awake = shell.ok("export --item alfred/cat --set z=100 -o a.gif");
    assert_eq!(awake.err, "");
}
