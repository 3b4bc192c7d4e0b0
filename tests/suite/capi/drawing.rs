//! Tests the draw list and the CPU renderer.

use retrocel::{Blend, Camera, Canvas, CpuRenderer, DrawList, PixelOrder};

use super::*;

fn twin_lists(item: &CStr) -> (Box<RetrocelList>, DrawList) {
    let (mut player, mut twin) = twins(item);
    ok(retrocel_player_seek(Some(&mut player), 70));
    twin.seek(70);
    let (mut list, mut twin_list) = (list_of(&player), DrawList::new());
    twin.draw(&mut twin_list);
    ok(retrocel_list_add_hitboxes(Some(&mut list), Some(&player)));
    twin.draw_hitboxes(&mut twin_list);
    (list, twin_list)
}

#[test]
fn parts_carry_their_images_and_palettes() {
    for item in EVERY_KIND {
        let (list, twin) = twin_lists(item);
        let list = Some(&*list);
        let parts = all(|index, out| retrocel_list_part(list, index, out));
        let count = get(|out| retrocel_list_part_count(list, out));
        assert_eq!([parts.len(), count], [twin.parts().len(); 2]);
        for (index, (part, twin)) in parts.iter().zip(twin.parts()).enumerate() {
            assert_eq!(part.source, twin.source().into());
            assert_eq!(part.bounds, twin.bounds().into());
            assert_eq!(part.transform, twin.transform().to_cols_array());
            assert_eq!(part.opacity, u32::from(twin.opacity().in_256ths()));
            assert_eq!(
                part.blend == RetrocelBlend::Normal,
                twin.blend() == Blend::Normal
            );

            let area = (part.image.width * part.image.height) as usize;
            // SAFETY: an image has a byte for each pixel, and its list is alive.
            let indices = unsafe { std::slice::from_raw_parts(part.image.indices, area) };
            // SAFETY: a palette has 1,024 bytes, and its list is alive.
            let colors = unsafe { std::slice::from_raw_parts(part.palette.colors, 1024) };
            assert!(indices == twin.image().indices());
            assert!(colors == twin.palette().colors().as_flattened());

            let (mut mask, mut rgba) = (vec![7_u8; area], vec![7_u8; area * 4]);
            // SAFETY: the buffers have these lengths.
            unsafe {
                ok(retrocel_list_part_mask(
                    list,
                    index,
                    mask.as_mut_ptr().cast(),
                    area,
                ));
                ok(retrocel_list_part_rgba(
                    list,
                    index,
                    rgba.as_mut_ptr().cast(),
                    area * 4,
                ));
            }
            let drawn = twin.image().mask().map(|drawn| if drawn { 255 } else { 0 });
            assert!(drawn.eq(mask));
            assert!(rgba == twin.image().to_rgba(twin.palette()));
        }
    }
}

#[test]
fn cycling_changes_the_palettes_id_and_never_the_images() {
    let asset = load(&demo(), HARBOUR, None).unwrap();
    let mut player = player_of(&asset);
    let [before, after] = [0, 1].map(|tick| {
        ok(retrocel_player_seek(Some(&mut player), tick));
        let part = get(|out| retrocel_list_part(Some(&list_of(&player)), 0, out));
        (part.image.id, part.palette.id)
    });
    let stored = get(|out| retrocel_asset_image(Some(&asset), 0, out));
    assert_eq!([before.0, after.0], [stored.id; 2]);
    assert_ne!(before.1, after.1);
}

#[test]
fn a_cleared_list_has_no_parts() {
    let (mut list, _) = twin_lists(KNIGHT);
    ok(retrocel_list_clear(Some(&mut list)));
    assert_eq!(get(|out| retrocel_list_part_count(Some(&list), out)), 0);
    retrocel_list_free(Some(list));
}

#[test]
fn pixels_are_those_of_rust_in_either_order_and_at_any_stride() {
    const SIDE: u32 = 90;
    let backdrop = RetrocelColor {
        red: 10,
        green: 20,
        blue: 30,
        alpha: 255,
    };
    let cases = [
        (RetrocelPixelOrder::Rgba, PixelOrder::Rgba, 0, None),
        (
            RetrocelPixelOrder::Bgra,
            PixelOrder::Bgra,
            371,
            Some(&backdrop),
        ),
    ];
    for item in EVERY_KIND {
        let (list, twin) = twin_lists(item);
        let corner = (twin.bounds().min() + twin.bounds().max()) / 2 - SIDE as i32 / 4;
        for (code, order, stride, background) in cases {
            let blank = vec![0x55; 371 * SIDE as usize];
            let (mut found, mut expected) = (blank.clone(), blank.clone());
            let target = RetrocelCanvas {
                stride,
                order: code as u32,
                ..canvas(&mut found, SIDE, SIDE)
            };
            let camera = RetrocelCamera {
                x: corner.x,
                y: corner.y,
                zoom: 2,
            };
            // SAFETY: the canvas describes `found`.
            ok(unsafe {
                retrocel_list_render(Some(&list), Some(&target), Some(&camera), background)
            });

            let stride = stride.max(SIDE as usize * 4);
            let mut target = Canvas::with_stride(&mut expected, SIDE, SIDE, stride, order).unwrap();
            let (camera, mut renderer) = (Camera::at(corner).zoomed(2), CpuRenderer::new());
            match background {
                Some(_) => renderer.draw_on([10, 20, 30, 255], &twin, camera, &mut target),
                None => renderer.draw(&twin, camera, &mut target),
            }
            assert!(found == expected && found != blank, "{item:?} in {order:?}");
        }
    }
}

#[test]
fn threads_draw_one_list_at_once_and_no_camera_means_the_origin() {
    let (list, _) = twin_lists(ROOM);
    let draw = |camera: Option<&RetrocelCamera>| {
        let mut pixels = vec![0; 64 * 64 * 4];
        let target = canvas(&mut pixels, 64, 64);
        // SAFETY: the canvas describes `pixels`.
        ok(unsafe { retrocel_list_render(Some(&list), Some(&target), camera, None) });
        pixels
    };
    std::thread::scope(|scope| {
        let other = scope.spawn(|| draw(None));
        let own = draw(Some(&RetrocelCamera {
            x: 0,
            y: 0,
            zoom: 1,
        }));
        assert!(own == other.join().unwrap() && own.contains(&255));
    });
}
