//! Takes any set of files all the way to a picture. The fuzzers share this with the damage tests.

use std::fmt::Display;

use retrocel::{
    Address, Asset, Camera, Canvas, CpuRenderer, DrawList, Game, Input, Limits, Options,
    PixelOrder, Player, Repeat, Weapon,
};
use retrocel_fixtures::seeds::{GFX, LINKED, MAIN, PALETTE, SKELETON};
use retrocel_fixtures::{Files, Rng};

/// Items and animations tried for each input. Which ones is up to the seed.
const TRIES: usize = 3;

/// Opens, lists, hydrates, ticks, seeks and draws, with choices made by `seed`. Returns how many
/// items loaded, and panics if the library breaks a promise.
pub fn exercise(files: Files, seed: u64) -> usize {
    let rng = &mut Rng::new(seed);
    let Some(game) = told(open(files, rng)) else {
        return 0;
    };
    game.warnings()
        .iter()
        .chain(game.skipped())
        .for_each(assert_printable);
    game.items()
        .iter()
        .for_each(|item| assert_printable(item.label()));
    assert_printable(game.edition());
    let first = rng.below(game.items().len().max(1));
    let stride = game.items().len().div_ceil(TRIES).max(1);
    let mut loaded = 0;
    for item in game
        .items()
        .iter()
        .cycle()
        .skip(first)
        .step_by(stride)
        .take(TRIES.min(game.items().len()))
    {
        told(game.hydrate(item.name(), Address(rng.pick(&[0x0220_0000, u32::MAX]))));
        if let Some(asset) = told(game.load(item.name())) {
            asset.warnings().iter().for_each(assert_printable);
            play(&asset, rng);
            loaded += 1;
        }
    }
    loaded
}

fn open(files: Files, rng: &mut Rng) -> retrocel::Result<Game> {
    let file = |role: &str| {
        files
            .iter()
            .find(|(name, _)| name == role)
            .map(|(_, bytes)| bytes.clone())
    };
    let input = |role: &str| file(role).map(|bytes| Input::bytes(role, bytes));
    // Low limits keep each run short. The tests of limits meet the real ones.
    let mut limits = Limits::default();
    (limits.member_bytes, limits.item_bytes) = (16 << 20, 4 << 20);
    let mut options = Options::new()
        .limits(limits)
        .record_patches(rng.one_in(2))
        .art_is_optional(rng.one_in(4));
    if rng.one_in(4) {
        options = options
            .fade(true)
            .palette_offset(rng.pick(&[1, u16::MAX]))
            .palette_stride(rng.pick(&[16, 256]));
    }
    if rng.one_in(4) {
        options = options.weapon(Weapon::new(9203, rng.pick(&[0, 5, 255])));
    }
    if rng.one_in(2) {
        options = options
            .rotate(rng.range(1..=3))
            .passers_by(rng.range(0..=u32::MAX));
    }
    type Adder = fn(Options, Input) -> Options;
    let roles: [(_, Adder); 3] = [
        (GFX, Options::gfx),
        (PALETTE, Options::palette),
        (SKELETON, Options::skeleton),
    ];
    for (role, add) in roles {
        options = input(role).into_iter().fold(options, add);
    }
    if let Some(&[base, header]) = file(LINKED).as_ref().map(|bytes| bytes.as_chunks().0) {
        options = options.linked(
            Address(u32::from_le_bytes(base)),
            Address(u32::from_le_bytes(header)),
        );
    }
    Game::open_with(
        input(MAIN).unwrap_or_else(|| Input::files("folder", files)),
        options,
    )
}

fn play(asset: &Asset, rng: &mut Rng) {
    let mut player = Player::new(asset);
    player.set_mirrored(rng.one_in(2));
    player.set_repeat(rng.pick(&[Repeat::Loop, Repeat::Once]));
    player
        .set_variant(rng.below(asset.variant_count() as usize) as u32)
        .unwrap();
    for _ in 0..TRIES.min(asset.animations().len().max(1)) {
        let (mut stepped, ticks) = (player.clone(), rng.range(0..=300_u32).into());
        stepped.advance_with(retrocel::Ticks(ticks), |event| {
            assert!(event.tick.0 <= ticks)
        });
        player.seek(ticks);
        assert!(
            player.actors().eq(stepped.actors()),
            "seeking and stepping to tick {ticks} differ"
        );
        draw(&player);
        player.release();
        player.advance(rng.pick(&[1, 1_000_000_000_000, u64::MAX]));
        assert!(player.loop_ticks().0 > 0 && !player.natural_view().is_empty());
        player
            .play(rng.below(asset.animations().len().max(1)) as u32)
            .unwrap();
    }
    told(player.show_frame(rng.below(asset.frames().len() + 1) as u32));
    draw(&player);
}

fn draw(player: &Player) {
    let (mut list, mut pixels) = (DrawList::new(), [0; 64 * 16 * 4]);
    player.draw(&mut list);
    assert_eq!(list.bounds(), player.bounds());
    player.draw_hitboxes(&mut list);
    assert!(player.joints().all(|joint| joint.position.is_finite()));
    let mut canvas = Canvas::new(&mut pixels, 64, 16, PixelOrder::Rgba).unwrap();
    CpuRenderer::new().draw(&list, Camera::at(player.bounds().min()), &mut canvas);
}

/// Checks that a failure is fit to show, and is the input's fault.
fn told<T>(outcome: retrocel::Result<T>) -> Option<T> {
    let check = |error: retrocel::Error| {
        assert_printable(&error);
        assert!(
            !error.to_string().contains("a fault in retrocel"),
            "{error}"
        );
    };
    outcome.map_err(check).ok()
}

fn assert_printable(text: impl Display) {
    assert!(
        !text.to_string().contains(char::is_control),
        "{:?}",
        text.to_string()
    );
}
