//! Tests opacity, tints and transforms, and the attachments and picking that follow them.

use std::collections::BTreeSet;

use retrocel::glam::Affine2;
use retrocel::{AttachmentKind, Camera, Opacity, Tint};

use super::*;

const LOOK: RetrocelLook = RetrocelLook {
    transform: RetrocelTransform {
        terms: [1.5, 0.25, -0.5, 2.0, 7.0, -3.0],
    },
    opacity: 200,
    tint_amount: 64,
    tint_color: [250, 20, 90],
};

fn twins_with_a_look(item: &CStr) -> (Box<RetrocelPlayer>, Player) {
    let (mut player, mut twin) = twins(item);
    ok(retrocel_player_set_opacity(Some(&mut player), 200));
    ok(retrocel_player_set_tint(Some(&mut player), 250, 20, 90, 64));
    ok(retrocel_player_set_transform(
        Some(&mut player),
        Some(&LOOK.transform),
    ));
    twin.set_opacity(Opacity::from_256ths(200));
    twin.set_tint(Tint::new([250, 20, 90], 64));
    twin.set_transform(Affine2::from_cols_array(&LOOK.transform.terms));
    (player, twin)
}

#[test]
fn a_look_is_that_of_rust_and_reads_back() {
    let (player, twin) = twins_with_a_look(KNIGHT);
    assert_eq!(bytes_of(&player), twin.to_bytes());
    assert_eq!(get(|out| retrocel_player_look(Some(&player), out)), LOOK);
}

#[test]
fn a_share_past_sixteen_bits_counts_as_whole() {
    let (mut player, _) = twins_with_a_look(KNIGHT);
    ok(retrocel_player_set_opacity(Some(&mut player), 1 << 16));
    ok(retrocel_player_set_tint(
        Some(&mut player),
        0,
        0,
        0,
        1 << 16,
    ));
    let look = get(|out| retrocel_player_look(Some(&player), out));
    assert_eq!([look.opacity, look.tint_amount], [256; 2]);
}

#[test]
fn only_a_tinted_palette_is_transient() {
    for (player, is_tinted) in [(twins(ROOM).0, false), (twins_with_a_look(ROOM).0, true)] {
        let list = list_of(&player);
        let found =
            all(|index, out| retrocel_list_part_palette_is_transient(Some(&list), index, out));
        assert_eq!(BTreeSet::from_iter(found), [is_tinted].into());
    }
}

#[test]
fn attachments_and_joints_are_those_of_rust() {
    let mut seen = [0; 2];
    for (item, animation) in [(GOLEM, 0), (FIGHTER, 5)] {
        let (mut player, mut twin) = twins_with_a_look(item);
        ok(retrocel_player_play(Some(&mut player), animation));
        twin.play(animation).unwrap();

        let attachments = all(|index, out| retrocel_player_attachment(Some(&player), index, out));
        let found = attachments.iter().map(|it| {
            let kind = match it.kind {
                RetrocelAttachmentKind::Point => AttachmentKind::Point(it.value as usize),
                RetrocelAttachmentKind::Weapon => AttachmentKind::Weapon(it.value as u16),
            };
            (kind, it.transform.terms)
        });
        let expected = twin
            .attachments()
            .map(|it| (it.kind, it.transform.to_cols_array()));
        assert_eq!(Vec::from_iter(found), Vec::from_iter(expected));

        let joints = all(|index, out| retrocel_player_joint_transform(Some(&player), index, out));
        assert_eq!(
            joints,
            Vec::from_iter(twin.joints().map(|it| it.transform.into()))
        );
        seen = [seen[0] + attachments.len(), seen[1] + joints.len()];
    }
    assert!(!seen.contains(&0));
}

#[test]
fn picking_finds_the_actors_that_rust_does() {
    let (player, twin) = twins_with_a_look(ROOM);
    let (corner, size) = (twin.bounds().min(), twin.bounds().size().as_ivec2());
    let camera = RetrocelCamera {
        x: corner.x,
        y: corner.y,
        zoom: 2,
    };
    let mut seen = BTreeSet::new();
    for y in (-9..size.y * 2).step_by(13) {
        for x in (-9..size.x * 2).step_by(13) {
            let point = get(|out| retrocel_camera_world_at(Some(&camera), x, y, out));
            let expected = Camera::at(corner).zoomed(2).world_at([x, y]);
            assert_eq!([point.x, point.y], expected.to_array());
            let actor = get(|out| retrocel_player_actor_at(Some(&player), point.x, point.y, out));
            assert_eq!(actor, twin.actor_at(expected).map_or(-1, |it| it.0 as i32));
            seen.insert(actor);
        }
    }
    assert!(seen.len() > 2);
    let plain = get(|out| retrocel_camera_world_at(None, -3, 4, out));
    assert_eq!(plain, RetrocelPoint { x: -3, y: 4 });
}

#[test]
fn a_warm_frame_allocates_nothing_while_its_tint_changes() {
    let (mut player, _) = twins_with_a_look(GOLEM);
    let (mut list, mut pixels) = (list_of(&player), vec![0; 64 * 64 * 4]);
    let mut events = get(|out| retrocel_events_new(out)).unwrap();
    let (target, mut count) = (canvas(&mut pixels, 64, 64), 0);
    let mut run = || {
        for amount in 1..=256 {
            ok(retrocel_player_elapse(
                Some(&mut player),
                33_000_000,
                Some(&mut events),
            ));
            while attempt(|out| retrocel_events_next(Some(&mut events), out)).is_ok() {
                count += 1;
            }
            ok(retrocel_player_set_tint(
                Some(&mut player),
                255,
                0,
                0,
                amount,
            ));
            ok(retrocel_list_clear(Some(&mut list)));
            ok(retrocel_list_add(Some(&mut list), Some(&player)));
            // SAFETY: the canvas describes `pixels`.
            ok(unsafe { retrocel_list_render(Some(&list), Some(&target), None, None) });
        }
    };
    run();
    assert_eq!(allocation_counter::measure(run).count_total, 0);
    assert!(count > 0);
}
