//! Tests games, options, items and assets.

use std::ffi::CString;

use retrocel::{Mark, Options, Weapon};

use super::*;

const SPRITE: &[u8] = include_bytes!("../../../demo/castlevania/p_knight.dat");
const PAGE: &[u8] = include_bytes!("../../../demo/castlevania/f_knight0.dat");
const SHEETS: &[u8] = include_bytes!("../../../demo/disgaea/ANM00.DAT");

type Opened = Result<Box<RetrocelGame>, RetrocelStatus>;

fn demo_file(name: &str) -> CString {
    CString::new(format!("{}/demo/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn open(path: &CStr, options: Option<&RetrocelOptions>) -> Opened {
    // SAFETY: `path` is a C string.
    attempt(|out| unsafe { retrocel_game_open(path.as_ptr(), options, out) }).map(Option::unwrap)
}

fn open_bytes(bytes: &[u8], options: Option<&RetrocelOptions>) -> Opened {
    let (name, start) = (c"download".as_ptr(), bytes.as_ptr().cast());
    // SAFETY: the name is a C string, and the bytes are those of a slice.
    attempt(|out| unsafe { retrocel_game_open_bytes(name, start, bytes.len(), options, out) })
        .map(Option::unwrap)
}

fn options_with(choices: &[(RetrocelOption, u64)]) -> Box<RetrocelOptions> {
    let mut options = get(|out| retrocel_options_new(out)).unwrap();
    for &(option, value) in choices {
        ok(retrocel_options_set(
            Some(&mut options),
            option as u32,
            value,
        ));
    }
    options
}

fn add_file(options: &mut RetrocelOptions, role: RetrocelFile, name: &str) {
    let path = demo_file(name);
    // SAFETY: `path` is a C string.
    ok(unsafe { retrocel_options_add_file(Some(options), role as u32, path.as_ptr()) });
}

fn warnings_of(asset: &RetrocelAsset) -> Vec<String> {
    let warnings = all(|index, out| retrocel_asset_warning(Some(asset), index, out));
    warnings.iter().map(|it| string(it.message)).collect()
}

#[test]
fn the_version_is_the_crates() {
    assert_eq!(string(retrocel_version()), env!("CARGO_PKG_VERSION"));
}

#[test]
fn a_game_lists_what_it_does_in_rust() {
    let (game, twin) = (demo(), Game::demo());
    let info = get(|out| retrocel_game_info(Some(&game), out));
    assert_eq!(string(info.title), twin.title());
    assert_eq!(string(info.edition), twin.edition());

    let items = all(|index, out| retrocel_game_item(Some(&game), index, out));
    let count = get(|out| retrocel_game_item_count(Some(&game), out));
    assert_eq!([items.len(), count], [twin.items().len(); 2]);
    for (item, twin) in items.iter().zip(twin.items()) {
        assert_eq!(string(item.name), twin.name());
        assert_eq!(string(item.label), twin.label());
        let sprite = u16::try_from(item.weapon_sprite).ok();
        let weapon = sprite.map(|sprite| Weapon::new(sprite, item.weapon_row as u8));
        assert_eq!(weapon, twin.weapon());
    }
    assert!(all(|index, out| retrocel_game_warning(Some(&game), index, out)).is_empty());
    assert!(all(|index, out| retrocel_game_skipped(Some(&game), index, out)).is_empty());
}

#[test]
fn a_game_opens_from_a_path_or_from_bytes_that_it_copies() {
    let from_path = open(&demo_file("disgaea/ANM00.DAT"), None).unwrap();
    let mut bytes = SHEETS.to_vec();
    let from_bytes = open_bytes(&bytes, None).unwrap();
    bytes.fill(0);
    let [first, second] = [from_path, from_bytes].map(|game| {
        let asset = load(&game, c"sprite/1", None).unwrap();
        get(|out| retrocel_asset_info(Some(&asset), out))
    });
    assert_eq!(first, second);
    assert_eq!(first.variant_count, 3);
}

#[test]
fn each_failure_has_its_own_status_and_names_the_file() {
    use RetrocelStatus::{Io, Missing, NotFound, Unrecognized};
    refused(
        open(c"no-such-file", None).err().unwrap(),
        Io,
        "no-such-file",
    );
    let noise = open_bytes(b"not a game", None);
    refused(noise.err().unwrap(), Unrecognized, "download");
    let absent = load(&demo(), c"dragon\xFF", None);
    refused(absent.err().unwrap(), NotFound, "dragon");
    let bare = load(&open_bytes(SPRITE, None).unwrap(), c"sprite", None);
    refused(bare.err().unwrap(), Missing, "download");
}

#[test]
fn each_thread_has_its_own_message_which_outlasts_successes() {
    assert!(open(c"no-such-file", None).is_err());
    assert_eq!(std::thread::spawn(message).join().unwrap(), "");
    let game = demo();
    all(|index, out| retrocel_game_item(Some(&game), index, out));
    assert!(message().contains("no-such-file"));
}

#[test]
fn extra_files_come_from_paths_or_from_bytes() {
    let mut options = options_with(&[]);
    let (role, name) = (RetrocelFile::Gfx as u32, c"page".as_ptr());
    let (start, length) = (PAGE.as_ptr().cast(), PAGE.len());
    // SAFETY: the name is a C string, and the bytes are those of a slice.
    ok(unsafe { retrocel_options_add_bytes(Some(&mut options), role, name, start, length) });
    add_file(
        &mut options,
        RetrocelFile::Palette,
        "castlevania/knight.pal",
    );
    let game = open_bytes(SPRITE, Some(&options)).unwrap();
    retrocel_options_free(Some(options));
    let loose = player_of(&load(&game, c"sprite", None).unwrap());
    let bounds = |player| get(|out| retrocel_player_bounds(Some(player), out));
    let (knight, _) = twins(KNIGHT);
    assert_eq!(bounds(&loose), bounds(&knight));
}

#[test]
fn a_skeleton_can_be_posed_without_its_art() {
    let mut options = options_with(&[(RetrocelOption::ArtIsOptional, 2)]);
    add_file(
        &mut options,
        RetrocelFile::Skeleton,
        "castlevania/j_golem.jnt",
    );
    let game = open(&demo_file("castlevania/p_golem.dat"), Some(&options)).unwrap();
    let golem = player_of(&load(&game, c"sprite", None).unwrap());
    let joints = all(|index, out| retrocel_player_joint(Some(&golem), index, out));
    assert_eq!(joints.len(), twins(GOLEM).1.joints().count());
}

#[test]
fn every_option_reaches_the_game_which_warns_of_those_it_does_not_read() {
    use RetrocelOption::{Fade, PaletteOffset, PaletteStride};
    let mut options = options_with(&[(PaletteOffset, 1), (PaletteStride, 16), (Fade, 1)]);
    ok(retrocel_options_set_weapon(Some(&mut options), 9200, 1));
    ok(retrocel_options_set_linked(Some(&mut options), 0, 4));
    let game = open(&demo_file("alfred/ALFRED.1"), None).unwrap();
    let warnings = warnings_of(&load(&game, c"room/9", Some(&options)).unwrap()).concat();
    for flag in ["palette-offset", "palette-stride", "fade", "weapon", "base"] {
        assert!(warnings.contains(flag), "{flag}: {warnings}");
    }
}

#[test]
fn a_weapon_is_equipped_as_in_rust() {
    let mut options = options_with(&[]);
    ok(retrocel_options_set_weapon(Some(&mut options), 9700, 2));
    let armed = load(&demo(), FIGHTER, Some(&options)).unwrap();
    let twin = Options::new().weapon(Weapon::new(9700, 2));
    let twin = Game::demo().load_with("disgaea/fighter", &twin).unwrap();
    let images = all(|index, out| retrocel_asset_image(Some(&armed), index, out));
    assert_eq!(images.len(), twin.images().len());
    assert!(images.len() > twins(FIGHTER).1.asset().images().len());
}

#[test]
fn limits_can_be_lowered_and_add_up() {
    use RetrocelOption::{MaxFileBytes, MaxItemBytes, MaxMemberBytes, MaxNesting, MaxSide};
    for (limit, words) in [
        (MaxFileBytes, "a file"),
        (MaxItemBytes, "item"),
        (MaxSide, "a side"),
    ] {
        let options = options_with(&[(limit, 4), (MaxNesting, 9), (MaxMemberBytes, 1 << 30)]);
        let loaded = open_bytes(SHEETS, Some(&options)).and_then(|it| load(&it, c"sprite/1", None));
        refused(loaded.err().unwrap(), RetrocelStatus::Limit, words);
    }
}

#[test]
fn an_asset_describes_its_animations_as_in_rust() {
    for item in EVERY_KIND {
        let asset = load(&demo(), item, None).unwrap();
        let twin = twins(item).1.asset().clone();
        let expected = RetrocelAssetInfo {
            rate_ticks: twin.rate().ticks(),
            rate_seconds: twin.rate().seconds(),
            animation_count: twin.animations().len() as u32,
            featured_animation: twin.featured_animation().0,
            frame_count: twin.frames().len() as u32,
            image_count: twin.images().len() as u32,
            variant_count: twin.variant_count(),
        };
        assert_eq!(get(|out| retrocel_asset_info(Some(&asset), out)), expected);

        let animations = all(|index, out| retrocel_asset_animation(Some(&asset), index, out));
        assert_eq!(animations.len(), twin.animations().len());
        for ((position, found), twin) in (0..).zip(animations).zip(twin.animations()) {
            assert_eq!(string(found.name), twin.name());
            assert_eq!(u16::try_from(found.id).ok(), twin.id());
            assert_eq!(found.duration, twin.duration().0);
            assert_eq!(found.loop_start, twin.loop_start().0);
            let steps = all(|index, out| retrocel_asset_step(Some(&asset), position, index, out));
            assert_eq!(
                [steps.len(), found.step_count as usize],
                [twin.steps().len(); 2]
            );
            for (step, twin) in steps.iter().zip(twin.steps()) {
                assert_eq!(step.duration, twin.duration().0);
                assert_eq!(step.frame, twin.frame().map_or(-1, |it| it.0 as i32));
                assert_eq!([step.offset_x, step.offset_y], twin.offset().to_array());
                let waits = twin.mark() == Some(Mark::Wait);
                assert_eq!(step.mark == RetrocelMark::Wait, waits);
                assert_eq!(step.mark == RetrocelMark::None, twin.mark().is_none());
            }
        }
    }
}

#[test]
fn an_option_is_set_by_name_and_an_error_names_the_one_that_would_help() {
    let mut options = options_with(&[]);
    let mut set = |name: &CStr, value: &CStr| {
        // SAFETY: both are C strings.
        unsafe { retrocel_options_set_text(Some(&mut options), name.as_ptr(), value.as_ptr()) }
    };
    // SAFETY: the result is a C string, and is copied before the next failure.
    let helpful = || unsafe { CStr::from_ptr(retrocel_last_error_option()) }.to_owned();
    assert_eq!(set(c"colour", c"1"), RetrocelStatus::Argument);
    assert_eq!(helpful(), c"");
    ok(set(c"palette", &demo_file("castlevania/knight.pal")));
    let game = open_bytes(SPRITE, Some(&options)).unwrap();
    assert!(load(&game, c"sprite", None).is_err());
    assert_eq!(helpful(), c"gfx");
}
