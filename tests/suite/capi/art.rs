//! Tests assets from a host's own pictures.

use std::ptr::null;

use RetrocelStatus::{Argument, NotFound};

use super::*;

const PIXEL: RetrocelRect = RetrocelRect {
    x: 0,
    y: 0,
    width: 1,
    height: 1,
};

/// The first pixel of image 0, in palette 0.
pub const PART: RetrocelArtPart = RetrocelArtPart {
    image: 0,
    palette: 0,
    source: PIXEL,
    x: 0,
    y: 0,
    flip_x: 0,
    flip_y: 0,
    opacity: 256,
    blend: 0,
};

/// Returns a builder with a red palette, and an image of one pixel and one hole.
fn started() -> Box<RetrocelArt> {
    let mut art = get(|out| retrocel_art_new(30, 1, None, out)).unwrap();
    let red = RetrocelColor {
        red: 255,
        green: 0,
        blue: 0,
        alpha: 255,
    };
    let indices = [0_u8, 1];
    // SAFETY: each array has its stated length.
    unsafe {
        get(|out| retrocel_art_add_image(Some(&mut art), 2, 1, indices.as_ptr().cast(), 2, 1, out));
        get(|out| retrocel_art_add_palette(Some(&mut art), [red; 2].as_ptr(), 2, out));
    }
    art
}

fn add_frame(art: &mut RetrocelArt, part: RetrocelArtPart) -> RetrocelStatus {
    // SAFETY: there is one part, and no hitbox.
    status(|out| unsafe { retrocel_art_add_frame(Some(art), &part, 1, null(), 0, out) })
}

#[test]
fn built_art_plays_and_draws_after_its_builder_is_freed() {
    let mut art = started();
    let source = RetrocelRect { width: 2, ..PIXEL };
    ok(add_frame(
        &mut art,
        RetrocelArtPart {
            source,
            flip_x: 1,
            ..PART
        },
    ));
    let blue = [0_u8, 0, 255, 255];
    let steps = [0, 1].map(|frame| RetrocelArtStep { frame, duration: 3 });
    // SAFETY: each array has its stated length, and the name is a C string.
    unsafe {
        let (rgba, name) = (blue.as_ptr().cast(), c"blink".as_ptr());
        get(|out| {
            retrocel_art_add_rgba_frame(Some(&mut art), Some(&PIXEL), rgba, 4, &PIXEL, 1, out)
        });
        get(|out| retrocel_art_add_animation(Some(&mut art), name, steps.as_ptr(), 2, 1, out));
    }
    let asset = get(|out| retrocel_art_finish(Some(&mut art), out)).unwrap();
    refused(
        status(|out| retrocel_art_finish(Some(&mut art), out)),
        Argument,
        "no frame",
    );
    retrocel_art_free(Some(art));

    let blink = get(|out| retrocel_asset_animation(Some(&asset), 0, out));
    assert_eq!(
        (&*string(blink.name), blink.duration, blink.loop_start),
        ("blink", 6, 1)
    );
    let mut player = player_of(&asset);
    for (tick, expected) in [(0, [[0; 4], [255, 0, 0, 255]]), (7, [blue, [0; 4]])] {
        ok(retrocel_player_seek(Some(&mut player), tick));
        let mut pixels = [0; 8];
        let (list, target) = (list_of(&player), canvas(&mut pixels, 2, 1));
        // SAFETY: the canvas has the length of its pixels.
        ok(unsafe { retrocel_list_render(Some(&list), Some(&target), None, None) });
        assert_eq!(pixels, *expected.as_flattened());
    }
    assert_eq!(
        all(|index, out| retrocel_player_hitbox(Some(&player), index, out)).len(),
        1
    );
}

#[test]
fn a_bad_part_or_rate_is_refused() {
    let art = &mut started();
    let source = RetrocelRect { y: 1, ..PIXEL };
    let cases = [
        (
            RetrocelArtPart { image: 1, ..PART },
            NotFound,
            "part 0: there is no image 1",
        ),
        (
            RetrocelArtPart { palette: 2, ..PART },
            NotFound,
            "there is no palette 2",
        ),
        (
            RetrocelArtPart { blend: 9, ..PART },
            Argument,
            "9 is not a RetrocelBlend",
        ),
        (
            RetrocelArtPart { source, ..PART },
            Argument,
            "leaves the image",
        ),
    ];
    for (part, expected, words) in cases {
        refused(add_frame(art, part), expected, words);
    }
    refused(
        status(|out| retrocel_art_new(0, 1, None, out)),
        Argument,
        "no rate",
    );
}
