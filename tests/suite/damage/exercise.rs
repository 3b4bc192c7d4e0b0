//! Takes any set of files all the way to a picture. The fuzzers share this with the damage tests.

use std::fmt::Display;

use retrocel::{
    Address, Asset, Camera, Canvas, CpuRenderer, DrawList, Game, GameOption, Input, Limits,
    OptionKind, Options, PixelOrder, Player, Repeat, Weapon, diff,
};
use retrocel_fixtures::seeds::{
    ACT_PALETTE, GFX, ITEM, MAIN, OPTIONS, PALETTE, REPLACING, SKELETON,
};
use retrocel_fixtures::{Files, Rng};

/// How much is done with one input. A test does more than a fuzzer, which sees far more inputs.
#[derive(Clone, Copy)]
pub struct Effort {
    /// How many items are tried, and how many animations of each.
    pub tries: usize,
    /// One item in this many is also hydrated at an address, extracted and patched.
    pub hydrated_one_in: usize,
    /// One game in this many records its patches and fields, and has its items compared.
    pub patched_one_in: usize,
    pub item_bytes: u64,
}

/// Opens, lists, and hydrates some items, with choices made by `rng`. Like every function here,
/// it panics if the library breaks a promise.
pub fn hydrate(mut files: Files, effort: Effort, rng: &mut Rng) -> Vec<Asset> {
    let named = take(&mut files, ITEM);
    let is_recorded = rng.one_in(effort.patched_one_in);
    let Some(game) = error_checked(open(files, is_recorded, effort, rng)) else {
        return Vec::new();
    };
    game.warnings().iter().for_each(assert_printable);
    assert_printable(game.edition());
    if let Some(name) = named {
        let name = String::from_utf8_lossy(&name);
        return Vec::from_iter(load(&game, &name, game.options(), effort, rng));
    }
    let (items, most) = (game.items(), effort.tries);
    game.skipped().iter().for_each(assert_printable);
    items.iter().for_each(|item| assert_printable(item.label()));
    let (first, stride) = (rng.below(items.len().max(1)), items.len().div_ceil(most));
    let chosen = (0..most.min(items.len())).map(|n| &items[(first + n * stride) % items.len()]);
    let assets = chosen.filter_map(|item| load(&game, item.name(), game.options(), effort, rng));
    let assets = Vec::from_iter(assets);
    if let (true, Some(first), Some(last)) = (is_recorded, assets.first(), assets.last()) {
        assert_eq!(
            error_checked(diff::compare(first, first)).unwrap_or_default(),
            []
        );
        let differences = error_checked(diff::compare(first, last)).unwrap_or_default();
        differences.iter().for_each(assert_printable);
    }
    assets
}

pub fn load(
    game: &Game,
    item: &str,
    options: &Options,
    effort: Effort,
    rng: &mut Rng,
) -> Option<Asset> {
    if rng.one_in(effort.hydrated_one_in) {
        error_checked(game.hydrate(item, Address(rng.pick(&[0x0220_0000, u32::MAX]))));
        error_checked(game.extract(item));
        let edit = "sprite.0.movement.0=0x001C".parse().unwrap();
        if let Some(patch) = error_checked(game.patch(item, &[edit])) {
            error_checked(patch.to_ips());
        }
    }
    let asset = error_checked(game.load_with(item, options))?;
    asset.warnings().iter().for_each(assert_printable);
    Some(asset)
}

/// Adds the options that lines such as `rotate=1` give. A path is always one inside the ROM, so that
/// no input can name a file on the disk.
pub fn with_lines(mut options: Options, lines: &[u8]) -> Options {
    for line in String::from_utf8_lossy(lines).lines().take(8) {
        let (name, value) = line.split_once('=').unwrap_or((line, "true"));
        let takes_file = GameOption::all().any(|it| {
            it.name() == name && matches!(it.kind(), OptionKind::File | OptionKind::Files)
        });
        let value = match takes_file {
            true => format!("rom:{}", value.trim_start_matches("rom:")),
            false => value.to_owned(),
        };
        options = error_checked(options.clone().set(name, &value)).unwrap_or(options);
    }
    options
}

fn take(files: &mut Files, role: &str) -> Option<Vec<u8>> {
    let position = files.iter().position(|(name, _)| name == role)?;
    Some(files.remove(position).1)
}

fn open(
    mut files: Files,
    is_recorded: bool,
    effort: Effort,
    rng: &mut Rng,
) -> retrocel::Result<Game> {
    // Low limits keep each run short. The tests of limits meet the real ones.
    let mut limits = Limits::default();
    (limits.member_bytes, limits.item_bytes) = (16 << 20, effort.item_bytes);
    let mut options = Options::new()
        .limits(limits)
        .record_patches(is_recorded)
        .record_fields(is_recorded)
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
    options = with_lines(options, &take(&mut files, OPTIONS).unwrap_or_default());
    let mut input = |role: &str| take(&mut files, role).map(|bytes| Input::bytes(role, bytes));
    for role in [GFX, PALETTE, SKELETON] {
        if let Some(file) = input(role) {
            options = options.set_file(role, file)?;
        }
    }
    if let Some(file) = input(ACT_PALETTE) {
        options = options.set_file(PALETTE, file)?;
    }
    let main = input(MAIN);
    for (role, bytes) in files.extract_if(.., |(role, _)| role.starts_with(REPLACING)) {
        options = options.replace(&role[REPLACING.len()..], Input::bytes("mod", bytes));
    }
    Game::open_with(
        main.unwrap_or_else(|| Input::files("folder", files)),
        options,
    )
}

/// Ticks, seeks and draws some animations, and one frame.
pub fn play(asset: &Asset, effort: Effort, rng: &mut Rng) {
    let (mut player, count) = (Player::new(asset), asset.animations().len().max(1));
    player.set_mirrored(rng.one_in(2));
    player.set_repeat(rng.pick(&[Repeat::Loop, Repeat::Once]));
    player
        .set_variant(rng.below(asset.variant_count() as usize) as u32)
        .unwrap();
    for _ in 0..effort.tries.min(count) {
        // Otherwise it goes on from the stored state, or from the last round.
        if !rng.one_in(4) {
            player.play(rng.below(count) as u32).unwrap();
        }
        player.seek(0);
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
    }
    error_checked(player.show_frame(rng.below(asset.frames().len() + 1) as u32));
    draw(&player);
}

pub fn draw(player: &Player) {
    let (mut list, mut pixels) = (DrawList::new(), [0; 64 * 16 * 4]);
    player.draw(&mut list);
    assert_eq!(list.bounds(), player.bounds());
    player.draw_hitboxes(&mut list);
    // A saved player may hold a transform so large that the positions of joints overflow.
    let terms = player.transform().to_cols_array();
    if terms.iter().all(|term| term.abs() < 1e9) {
        assert!(player.joints().all(|joint| joint.position.is_finite()));
    }
    let mut canvas = Canvas::new(&mut pixels, 64, 16, PixelOrder::Rgba).unwrap();
    CpuRenderer::new().draw(&list, Camera::at(player.bounds().min()), &mut canvas);
}

/// Checks that a failure is fit to show, and is the input's fault.
pub fn error_checked<T>(outcome: retrocel::Result<T>) -> Option<T> {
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
