//! Tests `.jnt` files.

use retrocel_fixtures::castlevania::{Joint, JointHitbox, JointPose, Key, Point, Pose, Skeleton};
use retrocel_fixtures::patch;

use super::*;

const QUARTER: u16 = 0x4000;

fn key(pose: u8, ticks: u8) -> Key {
    Key {
        pose,
        ticks,
        ignored: 3,
    }
}

/// Returns an invisible root at 1,0 and a hand that shows frame 0, 2 pixels from it and then 6.
fn arm() -> Skeleton {
    let pose = |distance| Pose {
        ignored: [9, 9],
        joints: vec![
            JointPose::default(),
            JointPose {
                distance,
                ..JointPose::default()
            },
        ],
    };
    Skeleton {
        name: "p_arm".to_owned(),
        origin: [1, 0],
        joints: vec![
            Joint::default(),
            Joint {
                parent: Some(0),
                frame: Some(0),
                ..Joint::default()
            },
        ],
        poses: vec![pose(2), pose(6)],
        points: vec![Point::default(); 2],
        animations: vec![vec![key(1, 4), key(0, 0)], vec![]],
        padding: 5,
        ..Skeleton::default()
    }
}

/// Loads a skeleton with a sprite whose frame N is one pixel at the origin in palette row N.
fn load_posed(skeleton: Vec<u8>) -> Result<Asset, Error> {
    let frames = (0..2).map(|row| Frame::new([dot(0, 0, row)])).collect();
    let options = with_art(&[plain_page(1)], &numbered_palette(4));
    let sprite = Sprite {
        frames,
        ..Sprite::default()
    };
    load_loose(
        sprite.encode(),
        options.skeleton(Input::bytes("j_arm.jnt", skeleton)),
    )
}

fn posed(skeleton: &Skeleton) -> Asset {
    load_posed(skeleton.encode()).unwrap()
}

#[test]
fn a_key_moves_to_its_pose_from_the_one_before() {
    let mut player = Player::new(&posed(&arm()));
    let mut hand_at = |tick: u64| {
        player.seek(tick);
        player.bounds().min().x
    };
    assert_eq!([0, 1, 3, 4, 5].map(&mut hand_at), [3, 4, 6, 7, 3]);
    player.play(1).unwrap();
    assert!(player.bounds().is_empty());
    player.show_frame(1).unwrap();
    assert_eq!(pixels(&player, Rect::new(0, 0, 1, 1)), [color(17)]);
}

#[test]
fn joint_flags_turn_inherit_and_mirror() {
    let cases = [
        (1, 0, [1, 2]),
        (2, 0, [-1, 0]),
        (Joint::MIRROR_X, 0, [2, 0]),
        (Joint::MIRROR_Y, 0, [3, -1]),
        (0, QUARTER, [1, 2]),
        (Joint::INHERIT_ANGLE, QUARTER, [0, 2]),
    ];
    for (flags, root_angle, corner) in cases {
        let mut skeleton = arm();
        skeleton.joints[1].flags = flags;
        skeleton.poses[0].joints[0].angle = root_angle;
        assert_eq!(
            Player::new(&posed(&skeleton)).bounds().min().to_array(),
            corner,
            "flags {flags}"
        );
    }
}

#[test]
fn a_pose_replaces_the_frame_of_a_visible_joint_only() {
    let mut skeleton = arm();
    skeleton.draw_order = Some(vec![0, 1]);
    for joint in &mut skeleton.poses[0].joints {
        joint.frame = Some(1);
    }
    assert_eq!(row(&posed(&skeleton), 4), [CLEAR, CLEAR, CLEAR, color(17)]);
    skeleton.poses[0].joints[1].frame = Some(2);
    let asset = posed(&skeleton);
    assert_eq!(row(&asset, 4), [CLEAR; 4]);
    assert_warns(asset.warnings(), "frame 2, which the sprite lacks");
}

#[test]
fn the_last_joint_drawn_is_on_top_and_adds_its_palette_byte() {
    let mut skeleton = arm();
    (skeleton.joints[0].frame, skeleton.joints[0].palette) = (Some(1), 2);
    skeleton.poses[0].joints[1].distance = 0;
    for (order, number) in [([0, 1], 1), ([1, 0], 49)] {
        skeleton.draw_order = Some(order.into());
        let asset = posed(&skeleton);
        assert_eq!(row(&asset, 2)[1], color(number));
        assert_warns(asset.warnings(), "palette byte");
    }
}

#[test]
fn a_hitbox_follows_its_joint_and_keeps_its_role() {
    let mut skeleton = arm();
    let centre = Point {
        joint: 1,
        angle: QUARTER,
        distance: 10,
    };
    skeleton.hitboxes = [1, 2]
        .map(|flags| JointHitbox {
            centre,
            width: 4,
            height: 6,
            flags,
        })
        .into();
    let player = Player::new(&posed(&skeleton));
    let facts = player
        .hitboxes()
        .map(|hitbox| (hitbox.rect(), hitbox.deals_damage(), hitbox.takes_damage()));
    let rect = Rect::new(1, 7, 4, 6);
    assert_eq!(
        facts.collect::<Vec<_>>(),
        [
            (rect, Some(true), Some(false)),
            (rect, Some(false), Some(true))
        ]
    );
}

#[test]
fn a_skeleton_without_animations_leaves_the_sprite_as_it_is() {
    let asset = posed(&Skeleton {
        animations: Vec::new(),
        ..arm()
    });
    assert_eq!(row(&asset, 1), [color(1)]);
    assert_warns(asset.warnings(), "no animations");
}

#[test]
fn a_reference_that_leads_nowhere_is_named() {
    let skeleton = Skeleton {
        hitboxes: vec![JointHitbox::default()],
        padding: 0,
        ..arm()
    };
    let cases = [
        (0x00, 7, "the skeleton's signature at 0x0"),
        (0x30, 1, "a joint's parent at 0x30"),
        (0x34, 1, "a joint's parent at 0x34"),
        (0x51, 2, "a hitbox's joint at 0x51"),
        (0x5C, 2, "the draw order's joint at 0x5c"),
        (0x5E, 2, "a key's pose at 0x5e"),
    ];
    for (offset, value, field) in cases {
        let mut bytes = skeleton.encode();
        patch(&mut bytes, offset, &[value]);
        assert_fails(load_posed(bytes), ErrorKind::Invalid, &["j_arm.jnt", field]);
    }
    let whole = skeleton.encode();
    for len in 0..whole.len() {
        assert_fails(
            load_posed(whole[..len].to_vec()),
            ErrorKind::Truncated,
            &["j_arm.jnt"],
        );
    }
}
