//! Checks a skeleton's references, and gives its joints their pictures.

use std::collections::BTreeSet;

use glam::IVec2;

use super::parts::PartBuilder;
use super::trails::remove_overlaps;
use crate::asset::{
    Animation, AssetBuilder, Content, Frame, FrameIndex, JointBox, JointPoint, JointPose, Skeleton,
    SkeletonJoint, Step,
};
use crate::error::{Error, Result, Warning};
use crate::formats::castlevania::stored::{Joint, Reference, SkeletonFile, Sprite};
use crate::geometry::Turns;

/// Identifies a joint's picture: a sprite frame, and what the joint adds to its palette indices.
type PictureKey = (u8, u8);

pub(super) fn add(
    builder: &mut AssetBuilder,
    file: &SkeletonFile,
    sprite: &Sprite<'_>,
    part_builder: &mut PartBuilder<'_>,
) -> Result<()> {
    let keys: usize = file.animations.iter().map(Vec::len).sum();
    let records = keys + file.poses.len() * file.joints.len();
    builder.reserve_records("keys and joint poses", records as u64)?;
    let picture_keys = picture_keys(builder, file, sprite);
    let mut skeleton =
        build_skeleton(file, &picture_keys).map_err(|error| error.in_file(&file.name))?;
    skeleton.pictures = pictures(builder, &picture_keys, sprite, part_builder)?;
    skeleton.points = points(builder, file);
    builder.set_content(Content::Skeleton(skeleton));
    for keys in &file.animations {
        let steps = keys
            .iter()
            .map(|key| Step::new(None, key.ticks.max(1).into()));
        builder.add_animation(Animation::new(steps.collect()));
    }
    Ok(())
}

/// Returns the picture that a joint shows in a pose. An invisible joint stays invisible, even if
/// the pose gives it a frame.
fn picture_key(joint: &Joint, replacement: Option<u8>) -> Option<PictureKey> {
    joint
        .frame
        .map(|own| (replacement.unwrap_or(own), joint.palette))
}

/// Returns every picture that some joint shows in some pose, sorted.
fn picture_keys(
    builder: &mut AssetBuilder,
    file: &SkeletonFile,
    sprite: &Sprite<'_>,
) -> Vec<PictureKey> {
    let posed = file
        .poses
        .iter()
        .flat_map(|pose| file.joints.iter().zip(pose));
    let all: BTreeSet<_> = posed
        .filter_map(|(joint, pose)| picture_key(joint, pose.frame))
        .collect();
    let (present, missing): (Vec<PictureKey>, _) = all
        .into_iter()
        .partition(|&(frame, _)| usize::from(frame) < sprite.frames.len());
    if let Some((frame, _)) = missing.first() {
        builder.warn(Warning::skipped(format_args!(
            "the skeleton names frame {frame}, which the sprite lacks, so nothing is drawn for it"
        )));
    }
    if present.iter().any(|&(_, palette)| palette != 0) {
        builder.warn(Warning::guessed(
            "a joint's palette byte is added to its parts' palette indices",
        ));
    }
    present
}

fn pictures(
    builder: &mut AssetBuilder,
    picture_keys: &[PictureKey],
    sprite: &Sprite<'_>,
    part_builder: &mut PartBuilder<'_>,
) -> Result<Vec<Frame>> {
    let frame_of = |&(frame, _): &PictureKey| &sprite.frames[usize::from(frame)];
    let parts = picture_keys
        .iter()
        .map(|picture_key| frame_of(picture_key).part_count())
        .sum();
    builder.reserve_records("parts of joints", parts)?;
    let picture = |picture_key: &PictureKey| {
        let parts = part_builder.parts(builder, frame_of(picture_key), picture_key.1)?;
        remove_overlaps(builder, &parts).map(AssetBuilder::picture)
    };
    picture_keys.iter().map(picture).collect()
}

/// Checks the references and builds the skeleton, leaving its points and pictures empty. The caller
/// must add the pictures in the order of `picture_keys`.
fn build_skeleton(file: &SkeletonFile, picture_keys: &[PictureKey]) -> Result<Skeleton> {
    let joint_count = file.joints.len();
    let joint_of = |&joint| check_index(joint, joint_count, "the draw order's joint", "joints");
    Ok(Skeleton {
        origin: IVec2::from(file.origin.map(i32::from)),
        joints: (0..).zip(&file.joints).map(joint).collect::<Result<_>>()?,
        poses: poses(file, picture_keys),
        keys: keys(file)?,
        draw_order: file
            .draw_order
            .iter()
            .map(joint_of)
            .collect::<Result<_>>()?,
        hitboxes: hitboxes(file)?,
        points: Vec::new(),
        pictures: Vec::new(),
        picture_frames: Vec::from_iter(
            picture_keys
                .iter()
                .map(|picture_key| FrameIndex(picture_key.0.into())),
        ),
    })
}

/// Converts a stored joint. Its parent must come before it, which rules out cycles.
fn joint((number, joint): (usize, &Joint)) -> Result<SkeletonJoint> {
    let earlier = |parent| check_index(parent, number, "a joint's parent", "earlier joints");
    Ok(SkeletonJoint {
        parent: joint.parent.map(earlier).transpose()?,
        bearing: Turns(f64::from(joint.quarter_turns) / 4.0),
        inherits_angle: joint.inherits_angle,
        mirror: joint.mirror,
    })
}

fn poses(file: &SkeletonFile, picture_keys: &[PictureKey]) -> Vec<Vec<JointPose>> {
    let poses = file.poses.iter().map(|pose| {
        let joints = file.joints.iter().zip(pose).map(|(joint, pose)| JointPose {
            angle: pose.angle,
            distance: pose.distance,
            picture: picture_key(joint, pose.frame)
                .and_then(|picture_key| picture_keys.binary_search(&picture_key).ok()),
        });
        joints.collect()
    });
    poses.collect()
}

fn keys(file: &SkeletonFile) -> Result<Vec<Vec<u8>>> {
    let pose_count = file.poses.len();
    let animations = file.animations.iter().map(|keys| {
        keys.iter()
            .map(|key| check_index(key.pose, pose_count, "a key's pose", "poses"))
            .collect()
    });
    animations.collect()
}

fn hitboxes(file: &SkeletonFile) -> Result<Vec<JointBox>> {
    let hitboxes = file.hitboxes.iter().map(|hitbox| {
        let joint = check_index(
            hitbox.joint,
            file.joints.len(),
            "a hitbox's joint",
            "joints",
        )?;
        Ok(JointBox {
            centre: point(joint, hitbox.angle, hitbox.distance),
            size: hitbox.size,
            deals_damage: hitbox.deals_damage,
            takes_damage: hitbox.takes_damage,
        })
    });
    hitboxes.collect()
}

/// Converts the attachment points. Drawing does not depend on them, so a bad one is only skipped.
fn points(builder: &mut AssetBuilder, file: &SkeletonFile) -> Vec<JointPoint> {
    let valid = (file.points.iter()).filter(|it| usize::from(it.joint) < file.joints.len());
    let points: Vec<_> = valid
        .map(|it| point(it.joint, it.angle, it.distance))
        .collect();
    if points.len() < file.points.len() {
        builder.warn(Warning::skipped(
            "an attachment point names a joint that the skeleton lacks",
        ));
    }
    points
}

fn point(joint: u8, angle: u16, distance: u8) -> JointPoint {
    let bearing = Turns(f64::from(angle) / 65536.0);
    JointPoint {
        joint,
        bearing,
        distance,
    }
}

fn check_index(reference: Reference, count: usize, field: &str, what: &str) -> Result<u8> {
    let Reference { number, offset } = reference;
    if usize::from(number) < count {
        return Ok(number);
    }
    let fault = format_args!("is {number}, outside the {count} {what}");
    Err(Error::invalid(field, offset, fault))
}
