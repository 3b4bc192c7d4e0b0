//! Tests how cameras, transforms and display settings affect a picture.

use bevy::camera::visibility::RenderLayers;
use bevy::camera::{CompositingSpace, Hdr, Viewport};
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::prelude::*;
use retrocel_bevy::RetrocelSprite;
use retrocel_bevy::retrocel::{self, Blend, Game, Opacity, Palette, Part, Player, Rect, Tint};

use crate::command::render;
use crate::harness::{Harness, list_of, reference};
use crate::picture::{BACKDROP, Rgb};

const VIEW: Rect = Rect::new(-48, -80, 96, 96);
const KNIGHT: [&str; 2] = ["--item", "castlevania/knight"];

fn knight(harness: &mut Harness) -> Entity {
    let entity = harness.spawn_demo(KNIGHT[1]);
    harness.player_mut(entity).play(0).unwrap();
    entity
}

/// Returns a sprite that shows only its overlay.
fn empty_sprite(harness: &mut Harness) -> Entity {
    let entity = knight(harness);
    (harness.player_mut(entity)).set_opacity(Opacity::from_256ths(0));
    entity
}

fn square(harness: &mut Harness, entity: Entity, rect: Rect, [r, g, b]: Rgb, blend: Blend) {
    let (size, palette) = (rect.size(), Palette::new([[r, g, b, 255]]));
    let indices = vec![0; (size.x * size.y) as usize];
    let image = retrocel::Image::new(size.x, size.y, &indices, None).unwrap();
    let part = Part::new(&image, &palette).translated(rect.min());
    (harness.sprite(entity).overlay_mut()).push(part.with_blend(blend));
}

#[test]
fn every_level_of_an_opaque_colour_is_exact_on_each_kind_of_camera() {
    let mut harness = Harness::drawing();
    let entity = empty_sprite(&mut harness);
    // All 256 indices are drawn, and there are holes as well.
    let indices = Vec::from_iter((0..=255).chain(0..16));
    let drawn = Vec::from_iter((0..272).map(|pixel| pixel < 256 || pixel % 2 == 0));
    let image = retrocel::Image::masked(16, 17, &indices, &drawn).unwrap();
    let palette = Palette::new((0..=255_u8).map(|it| [it, !it, it.wrapping_mul(7), 255]));
    let list = harness.sprite(entity).overlay_mut();
    list.push(Part::new(&image, &palette));
    let view = Rect::new(-2, -2, 20, 20);
    let expected = reference(list, view);
    for (camera, picture) in [
        ("default", harness.capture(view, 1, ())),
        ("no MSAA", harness.capture(view, 1, Msaa::Off)),
        ("HDR", harness.capture(view, 1, Hdr)),
        ("sRGB", harness.capture(view, 1, CompositingSpace::Srgb)),
    ] {
        picture.assert_near(&expected, 0, camera);
    }
}

#[test]
fn a_camera_treats_our_colours_as_it_treats_a_sprites() {
    let mut harness = Harness::drawing();
    let entity = empty_sprite(&mut harness);
    let (view, [r, g, b]) = (Rect::new(-4, -4, 8, 8), [200, 120, 40]);
    let capture = |harness: &mut Harness| {
        let toned = harness.capture(view, 1, Tonemapping::Reinhard);
        [
            toned,
            harness.capture(view, 1, (Hdr, CompositingSpace::Oklab)),
        ]
    };
    square(
        &mut harness,
        entity,
        Rect::new(-2, -2, 4, 4),
        [r, g, b],
        Blend::Normal,
    );
    let ours = capture(&mut harness);
    harness.despawn(entity);
    let sprite = Sprite::from_color(Color::srgb_u8(r, g, b), Vec2::splat(4.0));
    harness.world().spawn(sprite);
    let theirs = capture(&mut harness);
    assert_eq!(theirs[0].count([r, g, b]), 0, "no tone was mapped");
    ours[0].assert_near(&theirs[0], 1, "Reinhard");
    ours[1].assert_near(&theirs[1], 1, "Oklab");
}

#[test]
fn multisampling_opens_no_seam_and_no_overlap_between_parts() {
    let mut harness = Harness::drawing();
    let (entity, view) = (empty_sprite(&mut harness), Rect::new(-16, -16, 32, 32));
    // Additive blending reveals a pixel that is drawn twice, as well as one that is left out.
    for tile in 0..144 {
        let rect = Rect::new(tile % 12 * 7 - 42, tile / 12 * 7 - 42, 7, 7);
        square(&mut harness, entity, rect, [120, 0, 0], Blend::Additive);
    }
    for (shift, angle, scale) in [(0.5, 0.0, 1.0), (0.3, 0.0, 1.37), (0.1, 0.6, 0.7)] {
        let place = Transform::from_xyz(shift, shift, 0.0).with_scale(Vec3::splat(scale));
        harness.insert(entity, place.with_rotation(Quat::from_rotation_z(angle)));
        let picture = harness.capture(view, 3, Msaa::Sample4);
        assert!(picture.is_blank(), "at {shift}, {angle}, {scale}");
        assert_ne!(picture.pixels[0], BACKDROP);
    }
    let projection = Projection::Perspective(default());
    let slant = Transform::from_xyz(3.0, -9.0, 30.0).looking_at(Vec3::ZERO, Vec3::Y);
    let picture = harness.capture(view, 3, (projection, slant));
    assert!(picture.is_blank() && picture.pixels[0] != BACKDROP);
}

#[test]
fn it_follows_its_transform_and_its_parents() {
    let mut harness = Harness::drawing();
    let entity = knight(&mut harness);
    let with = |flag: &str| render(VIEW, &[KNIGHT[0], KNIGHT[1], flag]);
    (harness.capture(VIEW, 3, ())).assert_near(&with("--scale=3"), 0, "zoomed");

    harness.insert(entity, Transform::from_scale(Vec3::new(-1.0, 1.0, 1.0)));
    (harness.capture(VIEW, 1, ())).assert_near(&with("--mirror"), 0, "scaled by -1");

    let parent = harness.world().spawn(Visibility::Inherited).id();
    harness.insert(parent, Transform::from_xyz(50_000.0, 300.0, 0.0));
    harness.insert(
        entity,
        (ChildOf(parent), Transform::from_scale(Vec3::splat(2.0))),
    );
    let far = Rect::new(50_000 - 96, -300 - 160, 192, 192);
    (harness.capture(far, 1, ())).assert_near(&with("--scale=2"), 0, "far away");

    harness.insert(
        parent,
        Transform::from_rotation(Quat::from_rotation_z(std::f32::consts::PI)),
    );
    harness.insert(entity, Transform::IDENTITY);
    let mut upside_down = harness.capture(Rect::new(-48, -16, 96, 96), 1, ());
    upside_down.pixels.reverse();
    upside_down.assert_near(&with("--tick=0"), 0, "rotated");

    harness.insert(entity, Transform::from_scale(Vec3::ZERO));
    assert!(harness.capture(VIEW, 1, ()).is_blank());
}

#[test]
fn it_shows_only_while_it_is_visible_to_the_camera() {
    let mut harness = Harness::drawing();
    let entity = knight(&mut harness);
    let expected = render(VIEW, &KNIGHT);
    let parent = (Visibility::Hidden, Transform::IDENTITY);
    let parent = harness.world().spawn(parent).add_child(entity).id();
    assert!(harness.capture(VIEW, 1, ()).is_blank());
    harness.insert(parent, Visibility::Visible);
    harness.insert(entity, RenderLayers::layer(2));
    assert!(harness.capture(VIEW, 1, ()).is_blank());
    (harness.capture(VIEW, 1, RenderLayers::layer(2))).assert_near(&expected, 0, "its layer");

    harness.insert(entity, RenderLayers::default());
    // The knight's origin is outside this view, so only his bounds keep him from being culled.
    let head = Rect::new(-48, -80, 96, 60);
    (harness.capture(head, 1, ())).assert_near(&render(head, &KNIGHT), 0, "his head");

    let viewport = Some(Viewport {
        physical_position: UVec2::new(40, 10),
        physical_size: UVec2::splat(96),
        ..default()
    });
    let camera = Camera {
        viewport,
        ..default()
    };
    let mut picture = harness.capture(Rect::new(-68, -85, 136, 106), 1, camera);
    let rows = picture.pixels.chunks(136).skip(10);
    (picture.pixels, picture.width) = (rows.flat_map(|row| row[40..].to_vec()).collect(), 96);
    picture.assert_near(&expected, 0, "a viewport");

    harness
        .world()
        .entity_mut(entity)
        .remove::<RetrocelSprite>();
    assert!(harness.capture(VIEW, 1, ()).is_blank());
}

#[test]
fn it_sorts_by_z_among_ordinary_sprites() {
    let mut harness = Harness::drawing();
    let [front, back] = [
        knight(&mut harness),
        harness.spawn_demo("castlevania/golem"),
    ];
    let bar = Sprite::from_color(Color::srgb_u8(0, 255, 0), Vec2::new(80.0, 8.0));
    let bar = harness.world().spawn(bar).id();
    let image = retrocel::Image::new(80, 8, &[0; 640], None).unwrap();
    let green = Palette::new([[0, 255, 0, 255]]);
    let mut seen = Vec::new();
    for order in [
        [back, bar, front],
        [front, bar, back],
        [back, front, bar],
        [bar, back, front],
    ] {
        let mut list = retrocel::DrawList::new();
        for (z, entity) in order.into_iter().enumerate() {
            let y = if entity == bar { 20.0 } else { 0.0 };
            harness.insert(entity, Transform::from_xyz(0.0, y, z as f32));
            match entity == bar {
                true => list.push(Part::new(&image, &green).translated([-40, -24].into())),
                false => harness.player(entity).draw(&mut list),
            }
        }
        let picture = harness.capture(VIEW, 1, ());
        picture.assert_near(&reference(&list, VIEW), 0, &format!("{order:?}"));
        assert!(!seen.contains(&picture));
        seen.push(picture);
    }
}

#[test]
fn each_sprite_of_an_asset_has_its_own_look() {
    let mut harness = Harness::drawing();
    let stored = Game::demo().load(KNIGHT[1]).unwrap();
    let recolored = |color: [u8; 4]| stored.with_variant(|_| Palette::new([color; 256]));
    let [red, blue] = [[255, 0, 0, 255], [0, 0, 255, 255]].map(|it| harness.add(recolored(it)));
    let setups: [fn(&mut Player); 7] = [
        |it| it.set_variant(it.asset().variant_count() - 1).unwrap(),
        |it| it.set_variant(it.asset().variant_count() - 1).unwrap(),
        |it| it.set_mirrored(true),
        |it| it.set_tint(Tint::new([255, 255, 255], 192)),
        |it| it.set_tint(Tint::new([255, 0, 0], 100)),
        |it| it.set_transform(retrocel::glam::Affine2::from_angle(0.4)),
        |_| {},
    ];
    let mut players = Vec::new();
    for (setup, x) in setups.into_iter().zip((0..).step_by(50)) {
        let handle = if x == 0 { &red } else { &blue };
        let entity = harness.spawn(RetrocelSprite::new(handle.clone()));
        harness.insert(entity, Transform::from_xyz(x as f32, 0.0, x as f32));
        setup(harness.player_mut(entity));
        players.push(harness.player(entity).clone());
        players.last_mut().unwrap().set_position([x, 0]);
    }
    let view = Rect::new(-40, -70, 400, 90);
    (harness.capture(view, 1, ())).assert_near(&reference(&list_of(&players), view), 0, "looks");
}

#[test]
fn translucency_is_the_games_own_when_the_camera_blends_in_srgb() {
    let mut harness = Harness::drawing();
    let entity = knight(&mut harness);
    (harness.player_mut(entity)).set_opacity(Opacity::from_256ths(100));
    let light = Rect::new(-46, -20, 60, 10);
    square(&mut harness, entity, light, [90, 200, 30], Blend::Additive);
    let mut list = list_of([harness.player(entity)]);
    list.push(harness.sprite(entity).overlay_mut().get(0).unwrap());
    let expected = reference(&list, VIEW);
    (harness.capture(VIEW, 1, CompositingSpace::Srgb)).assert_near(&expected, 2, "sRGB");

    let linear = harness.capture(VIEW, 1, ());
    assert!(linear.distance(&expected) > 10);
    let [backdrop, added] = [BACKDROP, [90, 200, 30]].map(|[r, g, b]| Color::srgb_u8(r, g, b));
    let sum = Srgba::from(backdrop.to_linear() + added.to_linear()).to_u8_array_no_alpha();
    let shown = linear.pixels[60 * 96 + 2];
    assert!(
        (0..3).all(|it| shown[it].abs_diff(sum[it]) <= 1),
        "{shown:?} for {sum:?}"
    );
}

#[test]
fn a_city_shows_what_is_built_and_hides_whoever_walks_behind_it() {
    let (mut harness, game) = (Harness::drawing(), Game::demo());
    let mut city = game.flat_city().unwrap();
    let handle = harness.add(city.asset());
    let entity = harness.spawn(RetrocelSprite::new(handle));
    let mut walker = Player::new(&game.load(KNIGHT[1]).unwrap());
    let place = retrocel::glam::Vec2::new(60.0, 54.0);
    walker.set_position(city.position_at(place));
    let view = Rect::new(-100, -100, 200, 160).translated(walker.position());
    let before = harness.capture(view, 1, ());

    city.place([61, 56], 154).unwrap();
    city.update(harness.player_mut(entity));
    let scenery = harness.player(entity).clone();
    let built = harness.capture(view, 1, ());
    built.assert_near(&reference(&list_of([&scenery]), view), 0, "built");
    assert!(built != before);

    let overlay = harness.sprite(entity).overlay_mut();
    walker.draw(overlay);
    city.draw_front(&scenery, place, walker.bounds(), overlay);
    let mut list = list_of([&scenery, &walker]);
    let unhidden = reference(&list, view);
    city.draw_front(&scenery, place, walker.bounds(), &mut list);
    let picture = harness.capture(view, 1, ());
    picture.assert_near(&reference(&list, view), 0, "hidden");
    assert!(picture != unhidden && picture != built);

    harness.sprite(entity).overlay_mut().clear();
    assert!(harness.capture(view, 1, ()) == built);
}
