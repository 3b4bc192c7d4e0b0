//! Shows how an engine can test its own code against retrocel. The program checks that the engine's
//! reading of Alfred Pelrock's movement flags moves a sprite as retrocel does. It tries all 65,536
//! movement words, and fails on the first that differs.
//!
//!     cargo run --example movement_flags [PATH ITEM]

use std::error::Error;

use retrocel::{Edit, Field, Game, MovementBits, MovementWord, Player};

/// The sprite's first position. It is near the middle of the screen and of the range of depths, so
/// that no movement word hides the sprite.
const START: [i32; 3] = [300, 150, 100];
const TICKS: u64 = 3;

/// Moves a position by one tick. This stands for the code under test, as an engine might write it.
fn engine_tick([x, y, z]: [i32; 3], flags: u16) -> [i32; 3] {
    let change = |shift: u16, adds: u16, enabled: u16| {
        let amount = i32::from(flags >> shift & 7);
        match (flags & enabled != 0, flags & adds != 0) {
            (false, _) => 0,
            (true, true) => amount,
            (true, false) => -amount,
        }
    };
    [
        x + change(0, 0x0008, 0x0010),
        y + change(5, 0x0100, 0x0200),
        z + change(10, 0x2000, 0x4000),
    ]
}

/// Describes the first movement word, if any, on which the engine and `sprite` disagree.
fn first_difference(sprite: &Player) -> retrocel::Result<Option<String>> {
    for flags in 0..=u16::MAX {
        let mut player = sprite.clone();
        player.edit(Edit::new(Field::Movement(0), flags.into()))?;
        player.advance(TICKS);
        let expected = player.actors().next().map(|it| it.position.to_array());
        let found = Some((0..TICKS).fold(START, |at, _| engine_tick(at, flags)));
        if found != expected {
            let word = MovementWord(flags);
            return Ok(Some(format!("{word} gives {found:?}, not {expected:?}")));
        }
    }
    Ok(None)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut args = std::env::args().skip(1);
    let game = args.next().map_or(Ok(Game::demo()), Game::open)?;
    let item = args.next().unwrap_or("alfred/walker".into());
    let mut sprite = Player::new(&game.load(&item)?);
    sprite.play(0)?;
    let [x, y, z] = START;
    for (field, value) in [
        (Field::X, x),
        (Field::Y, y),
        (Field::Z, z),
        (Field::Once, 0),
        (Field::Loops(0), 255),
    ] {
        sprite.edit(Edit::new(field, value))?;
    }

    if let Some(difference) = first_difference(&sprite)? {
        return Err(difference.into());
    }
    println!("All 65,536 movement words agree.");

    // Show that the test can fail, using the community document's reading, which swaps two bits.
    sprite.set_movement_bits(MovementBits::Documented);
    let difference = first_difference(&sprite)?.ok_or("the other reading went unnoticed")?;
    println!("Under the documented reading, {difference}.");
    Ok(())
}
