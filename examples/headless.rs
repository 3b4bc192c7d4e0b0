//! Renders one item of a game to `picture.png`, without a window.
//!
//!     cargo run --example headless [PATH ITEM]

use retrocel::{DrawList, Game, Player, Shot, export};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut args = std::env::args().skip(1);
    let game = args.next().map_or(Ok(Game::demo()), Game::open)?;
    let item = args.next().unwrap_or("castlevania/knight".into());
    let mut player = Player::new(&game.load(&item)?);
    player.elapse(std::time::Duration::from_millis(500));
    let mut list = DrawList::new();
    player.draw(&mut list);
    let picture = Shot::new(player.natural_view()).zoomed(4).draw(&list)?;
    Ok(std::fs::write("picture.png", export::png(&picture)?)?)
}
