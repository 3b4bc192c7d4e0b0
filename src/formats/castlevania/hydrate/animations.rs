//! Builds a sprite's own animations, and the after-images that go with a weapon's animations.

use std::collections::{BTreeMap, HashMap};

use super::trails::{AFTER_IMAGES, after_images};
use crate::asset::{
    Animation, AnimationIndex, AssetBuilder, Content, FrameIndex, FramePart, Mark, Step,
};
use crate::error::{Result, Warning};
use crate::formats::castlevania::stored::Sprite;

pub(super) fn read(
    builder: &mut AssetBuilder,
    sprite: &Sprite<'_>,
    names: &BTreeMap<AnimationIndex, String>,
) -> Vec<Animation> {
    let (mut animations, last_frame) = (Vec::new(), sprite.frames.len().checked_sub(1));
    for (number, animation) in (0..).map(AnimationIndex).zip(&sprite.animations) {
        let steps = animation.steps().enumerate().map(|(position, stored)| {
            let frame = last_frame.map(|last| FrameIndex(last.min(stored.frame.into()) as u32));
            // The game takes the first delay as it is, and a count of 0 means that the animation
            // has stopped.
            let holds = position == 0 && stored.delay == 0;
            let mut step =
                Step::new(frame, stored.delay.max(1)).with_mark(holds.then_some(Mark::LoopEnd));
            step.has_hitboxes = frame == Some(FrameIndex(stored.frame.into()));
            step
        });
        let name = names.get(&number).map_or("", String::as_str);
        let animation = Animation::new(steps.collect()).with_name(name);
        if let Some(step) = animation.steps().iter().position(|step| !step.has_hitboxes) {
            builder.warn(Warning::misread(format_args!(
                "animation {number} names a missing frame in step {step}, so the game draws the last \
                 frame and reads hitboxes from past their list; none are shown here"
            )));
        }
        animations.push(animation);
    }
    animations
}

/// Adds the after-images for each step of `animations`. `frames` holds the weapon's parts for each
/// frame, before any overlaps are removed.
pub(super) fn add_after_images(
    builder: &mut AssetBuilder,
    animations: &[Animation],
    frames: &[Vec<FramePart>],
) -> Result<()> {
    let mut made = HashMap::new();
    let mut pictures_of = |animation: &Animation, step: &Step| {
        // The game never shows tick 0, except that a step which is held for ever has its
        // after-image from the start.
        let first_tick = u64::from(step.mark().is_none());
        let frame_at = |tick| {
            Some(
                animation.steps()[animation.step_holding(tick, 0)]
                    .frame()?
                    .get(),
            )
        };
        let picture = |tick: u64| {
            let shown = Vec::from_iter(
                (first_tick..=tick)
                    .rev()
                    .take(AFTER_IMAGES)
                    .map_while(frame_at),
            );
            if let Some(&picture) = made.get(&shown) {
                return Ok(picture);
            }
            let parts = after_images(builder, frames, &shown, &[])?;
            let picture = builder.add_derived_frame(parts, Vec::new())?;
            Ok(*made.entry(shown).or_insert(picture))
        };
        (step.start..step.end())
            .take(AFTER_IMAGES + 1)
            .map(picture)
            .collect()
    };
    let of_animation = |it: &Animation| {
        it.steps()
            .iter()
            .map(|step| pictures_of(it, step))
            .collect()
    };
    let pictures = animations.iter().map(of_animation).collect::<Result<_>>()?;
    builder.set_content(Content::AfterImages(pictures));
    Ok(())
}
