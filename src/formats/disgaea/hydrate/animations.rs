//! Turns keyframes into steps.

use crate::asset::{Animation, AnimationIndex, AssetBuilder, FrameIndex, Mark, Step};
use crate::error::{Result, Warning};
use crate::formats::disgaea::poses;
use crate::formats::disgaea::sheet_file::{Keyframe, SheetFile};

/// Counts the animations and their steps against the limits. Animations whose starts are out of
/// order share keyframes, so there may be far more steps than keyframes.
pub(super) fn reserve(builder: &mut AssetBuilder, file: &SheetFile) -> Result<()> {
    let numbers = 0..file.animations.len();
    builder.reserve_records("animations", numbers.len() as u64)?;
    let steps = numbers.map(|number| file.keyframes_of(number).len() as u64);
    builder.reserve_records("keyframes", steps.sum())
}

pub(super) fn add(builder: &mut AssetBuilder, file: &SheetFile) {
    warn_of_keyframes(builder, file);
    for (number, stored) in file.animations.iter().enumerate() {
        let keyframes = &file.keyframes[file.keyframes_of(number)];
        let steps: Vec<_> = keyframes.iter().map(|key| step(file, key)).collect();
        let jumps = |step: &Step| matches!(step.mark(), Some(Mark::LoopEnd | Mark::Wait));
        if steps.is_empty() {
            let message = format_args!("animation {number} has no keyframes, so it shows nothing");
            builder.warn(Warning::skipped(message));
        } else if !steps.iter().any(jumps) {
            let message = "an animation has no keyframe that ends it, so it loops after its last";
            builder.warn(Warning::guessed(message));
        }
        let animation = Animation::new(steps).with_id(stored.id);
        builder.add_animation(animation.with_name(&poses::name(stored.id)));
    }
    let position_of = |id| file.animations.iter().position(|stored| stored.id == id);
    if let Some(position) = poses::FEATURED.into_iter().find_map(position_of) {
        builder.set_featured(AnimationIndex(position as u32));
    }
}

fn step(file: &SheetFile, keyframe: &Keyframe) -> Step {
    let exists = usize::from(keyframe.layer) < file.layers.len();
    let frame = exists.then_some(FrameIndex(keyframe.layer.into()));
    Step::new(frame, keyframe.delay.into())
        .with_offset(keyframe.offset)
        .with_mark(mark(keyframe))
}

fn mark(keyframe: &Keyframe) -> Option<Mark> {
    match keyframe.kind {
        1 => Some(Mark::LoopStart),
        2 => Some(Mark::LoopEnd),
        3 => Some(Mark::Wait),
        _ => None,
    }
}

fn warn_of_keyframes(builder: &mut AssetBuilder, file: &SheetFile) {
    for (number, keyframe) in file.keyframes.iter().enumerate() {
        let Keyframe { layer, kind, .. } = *keyframe;
        if keyframe.delay > 0 && usize::from(layer) >= file.layers.len() {
            builder.warn(Warning::skipped(format_args!(
                "keyframe {number} names layer {layer}, which does not exist, so it shows nothing"
            )));
        }
        if kind != 0 && mark(keyframe).is_none() {
            let message = format_args!("keyframes of type {kind} are played as type 0");
            builder.warn(Warning::guessed(message));
        }
    }
}
