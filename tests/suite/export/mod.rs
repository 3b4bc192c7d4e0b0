//! Tests exports by reading them back with decoders that share no code with the encoders.

mod animations;
mod aseprite;
pub mod decode;
#[cfg(unix)]
mod early;
mod indexed;
#[cfg(unix)]
mod law;
mod limits;
mod names;
mod palettes;
mod playing;
mod rips;
mod rows;
mod saving;
mod sheets;
mod stored_frames;

use retrocel::{Game, Player};
use retrocel_fixtures::Rng;
use retrocel_fixtures::castlevania::{Animation, Depth, Frame, Hitbox, Part, Sprite, samples};

use crate::cli::shell::Shell;

/// The arguments that open the sprite of [`with_sprite`].
const SPRITE: &str = "p.dat --gfx f.dat --palette p.pal";

/// Returns a folder with a Castlevania sprite whose animations are these pairs of frame and delay.
/// Frames 0 and 1 differ, 2 looks like 0, 3 is 0 with a hitbox, and 4 is blank.
fn with_sprite(animations: &[&[(u16, u16)]]) -> Shell {
    let rng = &mut Rng::new(1);
    let part = |x, left| Part {
        x,
        y: -16,
        source: [left, 56],
        width: 16,
        height: 16,
        ..Part::default()
    };
    let (first, second) = (part(-8, 48), part(2, 64));
    let hitboxes = vec![Hitbox {
        x: -3,
        y: -9,
        width: 5,
        height: 7,
    }];
    let frames = vec![
        Frame::new([first]),
        Frame::new([second]),
        Frame::new([first, first]),
        Frame {
            hitboxes,
            ..Frame::new([first])
        },
        Frame::new([]),
    ];
    let animations = animations
        .iter()
        .map(|steps| Animation::new(steps.iter().copied()))
        .collect();
    Shell::with(&[
        (
            "p.dat".into(),
            Sprite {
                frames,
                animations,
                ..Sprite::default()
            }
            .encode(),
        ),
        (
            "f.dat".into(),
            samples::page(rng, false, Depth::Four).encode(),
        ),
        ("p.pal".into(), samples::palette(rng, 1).encode()),
    ])
}

fn demo(item: &str, animation: u32) -> Player {
    let mut player = Player::new(&Game::demo().load(item).unwrap());
    player.play(animation).unwrap();
    player
}
