//! Tests null and invalid arguments.

use std::collections::BTreeSet;
use std::ptr::{null, null_mut};

use RetrocelStatus::{Argument, Limit, NotFound};

use super::*;

/// Calls each function once for each `[pointer]`, with that one null and the others as given. `out`
/// stands for a place for the result. The macro evaluates to the names of the functions.
macro_rules! with_each_null {
    ($($function:ident $arguments:tt;)*) => {[$({
        with_each_null!(@walk $function () $arguments);
        stringify!($function)
    }),*]};
    (@walk $function:ident $before:tt ()) => {};
    (@walk $function:ident ($($before:tt)*) ($this:tt $(, $after:tt)*)) => {
        with_each_null!(@try $function ($($before)*) $this ($($after)*));
        with_each_null!(@walk $function ($($before)* $this) ($($after),*));
    };
    (@try $function:ident ($($before:tt)*) ($plain:expr) $after:tt) => {};
    (@try $function:ident ($($before:tt)*) $this:tt ($($after:tt)*)) => {
        let status = $function(
            $(with_each_null!(@given $before),)*
            Null::NULL,
            $(with_each_null!(@given $after),)*
        );
        assert_eq!(status, Argument, "{}", stringify!($function $this));
        assert!(message().contains("is NULL"), "{}", message());
    };
    (@given out) => { Some(&mut MaybeUninit::uninit()) };
    (@given [$pointer:expr]) => { $pointer };
    (@given ($plain:expr)) => { $plain };
}

trait Null {
    const NULL: Self;
}

impl<T> Null for Option<T> {
    const NULL: Self = None;
}

impl<T> Null for *const T {
    const NULL: Self = null();
}

impl<T> Null for *mut T {
    const NULL: Self = null_mut();
}

#[test]
fn every_function_refuses_each_null_that_it_does_not_allow() {
    let game = demo();
    let asset = load(&game, WALKER, None).unwrap();
    let mut player = player_of(&asset);
    let mut list = list_of(&player);
    let mut options = get(|out| retrocel_options_new(out)).unwrap();
    let mut events = get(|out| retrocel_events_new(out)).unwrap();
    let mut art = get(|out| retrocel_art_new(60, 1, None, out)).unwrap();
    let (part, rect) = (&art::PART, &art::PART.source);
    let step = &RetrocelArtStep {
        frame: 0,
        duration: 1,
    };
    let transform = &RetrocelTransform { terms: [0.0; 6] };
    let (mut city, square) = (city::town(), &RetrocelSquare::default());
    let mut pixels = [0; 4];
    let target = canvas(&mut pixels, 1, 1);
    let (game, asset, name, bytes) = (Some(&*game), Some(&*asset), c"x".as_ptr(), target.pixels);

    // SAFETY: each string is a C string or null, and each buffer has its length or is null.
    let tried = unsafe {
        with_each_null! {
            retrocel_game_open([name], (None), out);
            retrocel_game_open_bytes([name], [bytes], (4), (None), out);
            retrocel_game_demo(out);
            retrocel_game_info([game], out);
            retrocel_game_warning([game], (0), out);
            retrocel_game_item_count([game], out);
            retrocel_game_item([game], (0), out);
            retrocel_game_item_group([game], (0), out);
            retrocel_game_skipped([game], (0), out);
            retrocel_options_new(out);
            retrocel_options_set([None], (0), (0));
            retrocel_options_set_weapon([None], (0), (0));
            retrocel_options_set_linked([None], (0), (0));
            retrocel_options_set_text([Some(&mut options)], [c"fade".as_ptr()], [c"true".as_ptr()]);
            retrocel_options_add_file([Some(&mut options)], (0), [name]);
            retrocel_options_add_bytes([Some(&mut options)], (0), [name], [bytes], (4));
            retrocel_asset_load([game], [name], (None), out);
            retrocel_asset_kind([asset], out);
            retrocel_asset_info([asset], out);
            retrocel_asset_warning([asset], (0), out);
            retrocel_asset_animation([asset], (0), out);
            retrocel_asset_find_animation([asset], (0), out);
            retrocel_asset_animation_named([asset], [name], out);
            retrocel_asset_step([asset], (0), (0), out);
            retrocel_asset_image([asset], (0), out);
            retrocel_player_new([asset], out);
            retrocel_player_featured([asset], out);
            retrocel_player_clone([Some(&player)], out);
            retrocel_player_play([None], (0));
            retrocel_player_show_frame([None], (0));
            retrocel_player_advance([None], (1), (None));
            retrocel_player_elapse([None], (1), (None));
            retrocel_player_seek([None], (1));
            retrocel_player_release([None], (None));
            retrocel_player_set_repeat([None], (0));
            retrocel_player_set_reversed([None], (0));
            retrocel_player_set_speed([None], (1.0));
            retrocel_player_set_rate([None], (1), (1));
            retrocel_player_set_position([None], (0), (0));
            retrocel_player_set_mirrored([None], (0));
            retrocel_player_set_variant([None], (0));
            retrocel_player_set_movement_bits([None], (0));
            retrocel_player_set_field([Some(&mut player)], (0), [name], (0));
            retrocel_player_field([Some(&player)], (0), [name], out);
            retrocel_player_info([Some(&player)], out);
            retrocel_player_animation([Some(&player)], out);
            retrocel_player_is_reversed([Some(&player)], out);
            retrocel_player_actor([Some(&player)], (0), out);
            retrocel_player_hitbox([Some(&player)], (0), out);
            retrocel_player_joint([Some(&player)], (0), out);
            retrocel_player_bounds([Some(&player)], out);
            retrocel_player_natural_view([Some(&player)], out);
            retrocel_player_set_opacity([None], (0));
            retrocel_player_set_tint([None], (0), (0), (0), (0));
            retrocel_player_set_transform([Some(&mut player)], [Some(transform)]);
            retrocel_player_look([Some(&player)], out);
            retrocel_player_queue([None], (0), (0));
            retrocel_player_queued([Some(&player)], (0), out);
            retrocel_player_clear_queue([None]);
            retrocel_player_to_bytes([Some(&player)], (null_mut()), (0), out);
            retrocel_player_from_bytes([asset], [bytes], (4), out);
            retrocel_player_attachment([Some(&player)], (0), out);
            retrocel_player_joint_transform([Some(&player)], (0), out);
            retrocel_player_actor_at([Some(&player)], (0), (0), out);
            retrocel_camera_world_at((None), (0), (0), out);
            retrocel_events_new(out);
            retrocel_events_next([Some(&mut events)], out);
            retrocel_art_new((60), (1), (None), out);
            retrocel_art_add_image([Some(&mut art)], (2), (2), [bytes], (4), (-1), out);
            retrocel_art_add_palette([Some(&mut art)], [bytes.cast()], (1), out);
            retrocel_art_add_frame([Some(&mut art)], [part], (1), [rect], (1), out);
            retrocel_art_add_rgba_frame([Some(&mut art)], [Some(rect)], [bytes], (4), [rect], (1), out);
            retrocel_art_add_animation([Some(&mut art)], [name], [step], (1), (0), out);
            retrocel_art_finish([Some(&mut art)], out);
            retrocel_city_load([game], [name], out);
            retrocel_city_flat([game], out);
            retrocel_city_clone([Some(&city)], out);
            retrocel_city_info([Some(&city)], out);
            retrocel_city_asset([Some(&mut city)], out);
            retrocel_city_update([Some(&mut city)], [Some(&mut player)]);
            retrocel_city_square([Some(&city)], (0), (0), out);
            retrocel_city_set_square([Some(&mut city)], (0), (0), [Some(square)]);
            retrocel_city_place([None], (0), (0), (0));
            retrocel_city_footprint((0), out);
            retrocel_city_building_at([Some(&city)], (0), (0), out);
            retrocel_city_turn([None], (0));
            retrocel_city_set_size([None], (0));
            retrocel_city_position_of([Some(&city)], (0.0), (0.0), out);
            retrocel_city_outline([Some(&city)], (0), (0), (0), out);
            retrocel_city_square_at([Some(&city)], (0), (0), out);
            retrocel_city_draw_front([Some(&city)], [Some(&player)], (0.0), (0.0), [Some(rect)], [Some(&mut list)]);
            retrocel_list_new(out);
            retrocel_list_clear([None]);
            retrocel_list_add([Some(&mut list)], [Some(&player)]);
            retrocel_list_add_hitboxes([Some(&mut list)], [Some(&player)]);
            retrocel_list_part_count([Some(&list)], out);
            retrocel_list_part([Some(&list)], (0), out);
            retrocel_list_part_palette_is_transient([Some(&list)], (0), out);
            retrocel_list_part_mask([Some(&list)], (0), [bytes], (4));
            retrocel_list_part_rgba([Some(&list)], (0), [bytes], (4));
            retrocel_list_render([Some(&list)], [Some(&target)], (None), (None));
        }
    };

    let declarations = include_str!("../../../include/retrocel.h").lines();
    let declared =
        declarations.filter_map(|line| line.strip_prefix("RetrocelStatus ")?.split('(').next());
    assert_eq!(BTreeSet::from(tried), declared.collect());
}

#[test]
fn freeing_null_is_no_failure() {
    let before = message();
    retrocel_options_free(None);
    retrocel_game_free(None);
    retrocel_asset_free(None);
    retrocel_player_free(None);
    retrocel_events_free(None);
    retrocel_list_free(None);
    retrocel_art_free(None);
    retrocel_city_free(None);
    assert_eq!(message(), before);
}

#[test]
fn a_failure_gives_a_null_handle_and_leaves_other_results_alone() {
    let mut stale = player_of(&load(&demo(), KNIGHT, None).unwrap());
    let mut handle = MaybeUninit::<Option<Box<RetrocelPlayer>>>::uninit();
    let slot = handle.as_mut_ptr().cast::<*mut RetrocelPlayer>();
    // SAFETY: an optional box is a pointer, which is how C sees it.
    unsafe { slot.write(&raw mut *stale) };
    refused(
        retrocel_player_new(None, Some(&mut handle)),
        Argument,
        "asset",
    );
    // SAFETY: `handle` was initialised above, and the call may only have overwritten it.
    assert!(unsafe { handle.assume_init() }.is_none());

    let mut count = MaybeUninit::new(77);
    refused(
        retrocel_list_part_count(None, Some(&mut count)),
        Argument,
        "list",
    );
    // SAFETY: `count` was given a value above.
    assert_eq!(unsafe { count.assume_init() }, 77);
}

#[test]
fn options_refuse_unknown_codes_and_values_that_do_not_fit() {
    let mut options = get(|out| retrocel_options_new(out)).unwrap();
    let mut set = |option, value| retrocel_options_set(Some(&mut options), option, value);
    refused(set(99, 0), Argument, "99 is not a RetrocelOption");
    refused(
        set(RetrocelOption::PaletteOffset as u32, 1 << 16),
        Argument,
        "65536",
    );
    refused(
        set(RetrocelOption::MaxSide as u32, u64::MAX),
        Argument,
        "too large",
    );
    let mut equip = |sprite, row| retrocel_options_set_weapon(Some(&mut options), sprite, row);
    refused(equip(70_000, 0), Argument, "sprite");
    refused(equip(9200, 256), Argument, "row");
    // SAFETY: the path is a C string.
    let added = unsafe { retrocel_options_add_file(Some(&mut options), 3, c"x".as_ptr()) };
    refused(added, Argument, "3 is not a RetrocelFile");
}

#[test]
fn an_impossible_length_is_refused_before_a_byte_is_read() {
    let name = c"x".as_ptr();
    let open = |length| {
        // SAFETY: the name is a C string, and these lengths are refused unread.
        status(|out| unsafe { retrocel_game_open_bytes(name, name.cast(), length, None, out) })
    };
    refused(open(usize::MAX), Argument, "length");
    refused(open(isize::MAX as usize), Limit, "past");
}

#[test]
fn a_player_refuses_what_it_cannot_do_and_stays_as_it_was() {
    let (mut player, _) = twins(KNIGHT);
    let before = get(|out| retrocel_player_info(Some(&player), out));
    refused(
        retrocel_player_play(Some(&mut player), u32::MAX),
        NotFound,
        "animation",
    );
    refused(
        retrocel_player_show_frame(Some(&mut player), 9999),
        NotFound,
        "frame",
    );
    refused(
        retrocel_player_set_variant(Some(&mut player), 9999),
        NotFound,
        "variant",
    );
    refused(
        retrocel_player_set_repeat(Some(&mut player), 2),
        Argument,
        "RetrocelRepeat",
    );
    refused(
        retrocel_player_set_movement_bits(Some(&mut player), 2),
        Argument,
        "Bits",
    );
    for speed in [-1.0, f64::NAN, f64::INFINITY] {
        refused(
            retrocel_player_set_speed(Some(&mut player), speed),
            Argument,
            "speed",
        );
    }
    for (ticks, seconds) in [(0, 1), (1, 0), (1, u32::MAX)] {
        refused(
            retrocel_player_set_rate(Some(&mut player), ticks, seconds),
            Argument,
            "rate",
        );
    }
    assert_eq!(get(|out| retrocel_player_info(Some(&player), out)), before);
}

#[test]
fn fields_need_a_sprite_a_name_and_a_value_that_fits() {
    let cases = [
        (KNIGHT, 0, c"x", Argument, "Alfred"),
        (ROOM, 99, c"x", NotFound, "sprite 99"),
        (ROOM, 0, c"delay.4", Argument, "no field"),
    ];
    for (item, actor, field, expected, words) in cases {
        let ((mut player, _), field) = (twins(item), field.as_ptr());
        // SAFETY: `field` is a C string.
        let read = status(|out| unsafe { retrocel_player_field(Some(&player), actor, field, out) });
        refused(read, expected, words);
        // SAFETY: `field` is a C string.
        let written = unsafe { retrocel_player_set_field(Some(&mut player), actor, field, 1) };
        refused(written, expected, words);
    }
    let (mut player, _) = twins(ROOM);
    // SAFETY: the field is a C string.
    let written = unsafe { retrocel_player_set_field(Some(&mut player), 0, c"z".as_ptr(), 256) };
    refused(written, Argument, "0 to 255");
}

#[test]
fn an_animation_that_is_not_there_is_not_found() {
    let asset = load(&demo(), FIGHTER, None).unwrap();
    // Cut to 16 bits, this would be an id that the fighter has.
    let found = status(|out| retrocel_asset_find_animation(Some(&asset), 0x1_0000 + 1001, out));
    refused(found, NotFound, "66537");
    let step = status(|out| retrocel_asset_step(Some(&asset), 999, 0, out));
    refused(step, NotFound, "animation 999");
}

#[test]
fn a_buffer_that_does_not_hold_its_picture_is_left_alone() {
    let list = list_of(&twins(ROOM).0);
    let mut pixels = [9; 64];
    let good = canvas(&mut pixels, 4, 4);
    let cases = [
        (
            RetrocelCanvas {
                pixels: null_mut(),
                ..good
            },
            "is NULL",
        ),
        (RetrocelCanvas { length: 63, ..good }, "do not hold"),
        (
            RetrocelCanvas {
                length: usize::MAX,
                ..good
            },
            "too large",
        ),
        (RetrocelCanvas { stride: 15, ..good }, "do not hold"),
        (
            RetrocelCanvas {
                stride: usize::MAX,
                ..good
            },
            "do not hold",
        ),
        (
            RetrocelCanvas {
                width: u32::MAX,
                ..good
            },
            "do not hold",
        ),
        (RetrocelCanvas { order: 2, ..good }, "RetrocelPixelOrder"),
    ];
    for (target, words) in cases {
        // SAFETY: the canvas describes `pixels`, or is refused before they are touched.
        let drawn = unsafe { retrocel_list_render(Some(&list), Some(&target), None, None) };
        refused(drawn, Argument, words);
    }
    for copy in [retrocel_list_part_mask, retrocel_list_part_rgba] {
        // SAFETY: `pixels` has 64 bytes.
        let copy = |index| unsafe { copy(Some(&list), index, good.pixels, 64) };
        refused(copy(0), Argument, "do not hold");
        assert_eq!(copy(usize::MAX), RetrocelStatus::End);
    }
    assert_eq!(pixels, [9; 64]);
}
