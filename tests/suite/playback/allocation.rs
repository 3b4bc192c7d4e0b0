use std::time::Duration;

use retrocel::{Camera, Canvas, CpuRenderer, DrawList, Game, PixelOrder, Tint};

use super::demo;

#[test]
fn once_warm_ticking_and_drawing_allocate_nothing() {
    let mut players: Vec<_> = Game::demo()
        .items()
        .iter()
        .map(|item| demo(item.name()))
        .collect();
    // The swing has rotated, translucent and additive parts.
    let swing = players[1].asset().animation_with_id(1501).unwrap();
    players[1].play(swing).unwrap();
    players.rotate_left(2);
    let (mut list, mut renderer, mut pixels) =
        (DrawList::new(), CpuRenderer::new(), vec![0; 128 * 96 * 4]);
    let (mut events, mut flash) = (0, 0);
    let mut run = |frames: u64| {
        // The same ticks again need no more room than they did.
        players.iter_mut().for_each(|player| player.seek(0));
        for _ in 0..frames {
            list.clear();
            flash += 1;
            players[0].set_tint(Tint::new([255, flash, 0], 128));
            for player in &mut players {
                player.elapse_with(Duration::from_millis(33), |_| events += 1);
                player.advance(1);
                player.draw(&mut list);
                player.draw_hitboxes(&mut list);
            }
            let mut canvas = Canvas::new(&mut pixels, 128, 96, PixelOrder::Bgra).unwrap();
            renderer.draw_on([0; 4], &list, Camera::at([-64, -64]), &mut canvas);
        }
    };

    let warming = allocation_counter::measure(|| run(120));
    let warm = allocation_counter::measure(|| run(120));

    assert!(warming.count_total > 0 && events > 100);
    assert_eq!(warm.count_total, 0);
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_player_is_56_bytes() {
    assert_eq!(size_of::<retrocel::Player>(), 56);
}
