//! Tests the size of our texture, as the driver reports it.

use std::time::Duration;

use bevy::prelude::*;
use bevy::render::renderer::RenderDevice;
use retrocel_bevy::RetrocelSprite;
use retrocel_bevy::retrocel::{self, Game, Palette, Part, Rect, Tint};

use crate::harness::{Harness, list_of, reference};

const FRAME: Duration = Duration::from_millis(17);
const VIEW: Rect = Rect::new(-48, -80, 96, 96);

fn texture_bytes(harness: &mut Harness) -> u64 {
    // Waiting for a picture lets the device finish with any earlier texture.
    harness.capture(VIEW, 1, ());
    let device = harness.world().resource::<RenderDevice>().wgpu_device();
    let report = device.generate_allocator_report().expect("it takes Vulkan");
    let ours = report.allocations.iter();
    let bytes: u64 = (ours
        .filter(|it| it.name == "retrocel_heap")
        .map(|it| it.size))
    .sum();
    assert!(bytes > 0);
    // An allocation includes a few bytes of padding.
    bytes - bytes % 4096
}

#[test]
fn entities_share_indexed_pixels_and_despawning_frees_them() {
    let mut harness = Harness::drawing();
    let knight = harness.spawn_demo("castlevania/knight");
    let at_first = texture_bytes(&mut harness);
    let asset = Game::demo().load("alfred/room").unwrap();
    let pixels: usize = asset.images().iter().map(|it| it.indices().len()).sum();
    let room = RetrocelSprite::new(harness.add(asset));
    let aside = Transform::from_xyz(1000.0, 0.0, 0.0);
    let rooms = Vec::from_iter(harness.world().spawn_batch(vec![(room, aside); 50]));
    let with_rooms = texture_bytes(&mut harness);
    assert!(with_rooms > at_first);
    // One copy in colour would take four bytes for each pixel.
    assert!(with_rooms < pixels as u64 * 3, "{with_rooms} for {pixels}");

    rooms.into_iter().for_each(|room| harness.despawn(room));
    (0..250).for_each(|_| harness.step(FRAME));
    assert_eq!(texture_bytes(&mut harness), at_first);
    let expected = reference(&list_of([harness.player(knight)]), VIEW);
    (harness.capture(VIEW, 1, ())).assert_near(&expected, 0, "the one that stayed");
}

#[test]
fn a_tint_that_changes_on_every_frame_takes_no_more_memory() {
    let mut harness = Harness::drawing();
    let first = harness.spawn_demo("castlevania/knight");
    let copies = vec![harness.sprite(first).clone(); 19];
    let mut knights = Vec::from_iter(harness.world().spawn_batch(copies));
    knights.push(first);
    let at_first = texture_bytes(&mut harness);
    // Together these palettes would take eight times the smallest texture.
    for frame in 0..100 {
        for (&knight, red) in knights.iter().zip(0..) {
            (harness.player_mut(knight)).set_tint(Tint::new([red, frame, 255], 200));
        }
        harness.step(FRAME);
    }
    assert_eq!(texture_bytes(&mut harness), at_first);
    harness.insert(first, Transform::from_xyz(0.0, 0.0, 1.0));
    let expected = reference(&list_of([harness.player(first)]), VIEW);
    (harness.capture(VIEW, 1, ())).assert_near(&expected, 0, "the last tint");
}

#[test]
fn pictures_stay_right_while_images_come_and_go() {
    let mut harness = Harness::drawing();
    let sprites = [0; 6].map(|_| harness.spawn_demo("castlevania/knight"));
    let palette = Palette::new((0..=255).map(|it| [it, 255 - it, it / 2, 255]));
    let (mut rng, view) = (retrocel_fixtures::Rng::new(7), Rect::new(0, 10, 1536, 256));
    for round in 0..6 {
        for _ in 0..50 {
            let [column, width, height] = rng.bytes(3)[..].try_into().unwrap();
            let (column, size) = (column % 6, [width, height].map(|it| u32::from(it) + 1));
            let indices = rng.bytes((size[0] * size[1]) as usize);
            let image = retrocel::Image::new(size[0], size[1], &indices, Some(0)).unwrap();
            let overlay = harness.sprite(sprites[usize::from(column)]).overlay_mut();
            let corner = [i32::from(column) * 256, 10];
            overlay.clear();
            overlay.push(Part::new(&image, &palette).translated(corner.into()));
            harness.step(FRAME);
        }
        let mut list = retrocel::DrawList::new();
        for sprite in sprites {
            (harness.sprite(sprite).overlay_mut().parts()).for_each(|part| list.push(part));
        }
        let picture = harness.capture(view, 1, Msaa::Off);
        picture.assert_near(&reference(&list, view), 0, &format!("round {round}"));
    }
}
