//! Fixed checksums of pictures and traces, by which any machine confirms that it gives the same
//! bytes. `UPDATE_CHECKSUMS=1 cargo test --test suite checksums` rewrites them.

use std::fmt::Write;

use retrocel::{Asset, Game, Input, Player};
use retrocel_fixtures::{Checksum, small_games};

use crate::probe::pixels;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/suite/checksums.tsv");
const TICKS: [u64; 6] = [0, 1, 17, 54, 221, 1_000_000_000_000];

fn add_state(checksum: &mut Checksum, player: &Player) {
    let actors = player.actors().flat_map(|actor| {
        let [x, y, z] = actor.position.to_array();
        let [animation, step] = [actor.animation.0, actor.step.0].map(|it| it as i32);
        [animation, step, x, y, z, actor.visible.into()]
    });
    let corners = player
        .hitboxes()
        .flat_map(|it| [it.rect().min(), it.rect().max()]);
    for number in actors.chain(corners.flat_map(|corner| corner.to_array())) {
        checksum.add(&number.to_le_bytes());
    }
}

fn add_asset(asset: &Asset, pictures: &mut Checksum, traces: &mut Checksum) {
    let mut player = Player::new(asset);
    for animation in 0..asset.animations().len().max(1) as u32 {
        player.play(animation).unwrap();
        for _ in 0..200 {
            add_state(traces, &player);
            player.advance(1);
        }
        for tick in TICKS {
            player.seek(tick);
            player.set_mirrored(tick % 2 == 1);
            pictures.add(pixels(&player).as_flattened());
        }
    }
}

#[test]
fn pictures_and_traces_have_their_recorded_checksums() {
    let open = |(name, files)| (name, Game::open(Input::files("game", files)).unwrap());
    let games = [("demo", Game::demo())]
        .into_iter()
        .chain(small_games().map(open));
    let mut table = String::from("game\titems\tpictures\ttraces\n");
    for (name, game) in games {
        let (mut pictures, mut traces) = (Checksum::START, Checksum::START);
        let assets = game.items().iter().flat_map(|item| game.load(item.name()));
        let count = assets
            .map(|it| add_asset(&it, &mut pictures, &mut traces))
            .count();
        writeln!(
            table,
            "{name}\t{count}\t{:016x}\t{:016x}",
            pictures.0, traces.0
        )
        .unwrap();
    }
    if std::env::var_os("UPDATE_CHECKSUMS").is_some() {
        std::fs::write(PATH, &table).unwrap();
    }
    let recorded = std::fs::read_to_string(PATH).unwrap();
    assert_eq!(table, recorded.replace('\r', ""));
}
