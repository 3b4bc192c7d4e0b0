//! Checks a skeleton's references, and gives its joints their pictures.

use std::collections::BTreeSet;

use glam::IVec2;

use super::painter::Painter;
use super::trails::unstacked;
use crate::asset::{
    Animation, AssetBuilder, Content, Frame, FrameIndex, JointBox, JointPoint, JointPose, Skeleton,
    SkeletonJoint, Step,
};
use crate::error::{Error, Result, Warning};
use crate::formats::castlevania::stored::{Joint, Reference, SkeletonFile, Sprite};
use crate::geometry::Turns;

/// A sprite frame, and what a joint adds to its palette indices.
type Look = (u8, u8);

pub(super) fn add(
    builder: &mut AssetBuilder,
    file: &SkeletonFile,
    sprite: &Sprite<'_>,
    painter: &mut Painter<'_>,
) -> Result<()> {
    let keys: usize = file.animations.iter().map(Vec::len).sum();
    let records = keys + file.poses.len() * file.joints.len();
    builder.reserve_records("keys and joint poses", records as u64)?;
    let looks = looks(builder, file, sprite);
    let mut skeleton = checked(file, &looks).map_err(|error| error.in_file(&file.name))?;
    skeleton.pictures = pictures(builder, &looks, sprite, painter)?;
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

/// An invisible joint stays so, whatever a pose says.
fn look(joint: &Joint, replacement: Option<u8>) -> Option<Look> {
    joint
        .frame
        .map(|own| (replacement.unwrap_or(own), joint.palette))
}

/// Everything that some joint shows in some pose, sorted.
fn looks(builder: &mut AssetBuilder, file: &SkeletonFile, sprite: &Sprite<'_>) -> Vec<Look> {
    let posed = file
        .poses
        .iter()
        .flat_map(|pose| file.joints.iter().zip(pose));
    let all: BTreeSet<_> = posed
        .filter_map(|(joint, pose)| look(joint, pose.frame))
        .collect();
    let (present, missing): (Vec<Look>, _) = all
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
    looks: &[Look],
    sprite: &Sprite<'_>,
    painter: &mut Painter<'_>,
) -> Result<Vec<Frame>> {
    let frame_of = |&(frame, _): &Look| &sprite.frames[usize::from(frame)];
    let parts = looks.iter().map(|look| frame_of(look).part_count()).sum();
    builder.reserve_records("parts of joints", parts)?;
    let picture = |look: &Look| {
        let parts = painter.parts(builder, frame_of(look), look.1)?;
        unstacked(builder, &parts).map(AssetBuilder::picture)
    };
    looks.iter().map(picture).collect()
}

/// The skeleton without its points and its pictures, which will lie in the order of `looks`.
fn checked(file: &SkeletonFile, looks: &[Look]) -> Result<Skeleton> {
    let joint_count = file.joints.len();
    let joint_of = |&joint| below(joint, joint_count, "the draw order's joint", "joints");
    Ok(Skeleton {
        origin: IVec2::from(file.origin.map(i32::from)),
        joints: (0..).zip(&file.joints).map(joint).collect::<Result<_>>()?,
        poses: poses(file, looks),
        keys: keys(file)?,
        draw_order: file
            .draw_order
            .iter()
            .map(joint_of)
            .collect::<Result<_>>()?,
        hitboxes: hitboxes(file)?,
        points: Vec::new(),
        pictures: Vec::new(),
        picture_frames: Vec::from_iter(looks.iter().map(|look| FrameIndex(look.0.into()))),
    })
}

/// Parents come first, which rules out cycles.
fn joint((number, joint): (usize, &Joint)) -> Result<SkeletonJoint> {
    let earlier = |parent| below(parent, number, "a joint's parent", "earlier joints");
    Ok(SkeletonJoint {
        parent: joint.parent.map(earlier).transpose()?,
        bearing: Turns(f64::from(joint.quarter_turns) / 4.0),
        inherits_angle: joint.inherits_angle,
        mirror: joint.mirror,
    })
}

fn poses(file: &SkeletonFile, looks: &[Look]) -> Vec<Vec<JointPose>> {
    let poses = file.poses.iter().map(|pose| {
        let joints = file.joints.iter().zip(pose).map(|(joint, pose)| JointPose {
            angle: pose.angle,
            distance: pose.distance,
            picture: look(joint, pose.frame).and_then(|look| looks.binary_search(&look).ok()),
        });
        joints.collect()
    });
    poses.collect()
}

fn keys(file: &SkeletonFile) -> Result<Vec<Vec<u8>>> {
    let pose_count = file.poses.len();
    let animations = file.animations.iter().map(|keys| {
        keys.iter()
            .map(|key| below(key.pose, pose_count, "a key's pose", "poses"))
            .collect()
    });
    animations.collect()
}

fn hitboxes(file: &SkeletonFile) -> Result<Vec<JointBox>> {
    let hitboxes = file.hitboxes.iter().map(|hitbox| {
        let joint = below(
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

/// Nothing that is drawn depends on a point, so a bad one spoils only itself.
fn points(builder: &mut AssetBuilder, file: &SkeletonFile) -> Vec<JointPoint> {
    let sound = (file.points.iter()).filter(|it| usize::from(it.joint) < file.joints.len());
    let points: Vec<_> = sound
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

fn below(reference: Reference, count: usize, field: &str, what: &str) -> Result<u8> {
    let Reference { number, offset } = reference;
    if usize::from(number) < count {
        return Ok(number);
    }
    let fault = format_args!("is {number}, outside the {count} {what}");
    Err(Error::invalid(field, offset, fault))
}
