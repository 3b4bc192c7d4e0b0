//! Seeds that retrocel's own exports make. They hold what no other program writes: user data with
//! exact ticks, zoomed pages, and a JSON file for each page.

use retrocel::export::{Engine, Export, Format};
use retrocel::{Game, Player, Rect};
use retrocel_fixtures::Files;

/// Returns the seeds of this kind for a group of `retrocel_fixtures::seeds::GROUPS`, if it has any.
pub fn seeds(group: &str) -> Vec<Files> {
    // The fighter's tags have ids and a lead-in, and a small view keeps its file small.
    let file = Export::new(Format::Aseprite).view(Rect::new(0, -16, 4, 4));
    let sheet = || Export::new(Format::Sheet);
    let (item, path, exports) = match group {
        "aseprite_file" => ("disgaea/fighter", "art.aseprite", vec![file]),
        "aseprite_sheet" => (
            "disgaea/sword",
            "art.json",
            vec![
                sheet().zoomed(2),
                sheet().indexed(true).extrude(1),
                sheet().for_engine(Engine::Pixi).page_size(64),
            ],
        ),
        _ => return Vec::new(),
    };
    let asset = Game::demo().load(item);
    let player = Player::new(&asset.expect("the demo loads"));
    let encode = |export: Export| {
        let encoded = export.every_animation(true).encode(&player, path);
        let files = encoded.expect("the demo exports").files().to_vec();
        let named = (files.into_iter()).map(|(path, bytes)| (path.display().to_string(), bytes));
        named.collect()
    };
    exports.into_iter().map(encode).collect()
}
