//! Builds a swing: a player character and his weapon, played together from the press of the attack
//! button.

use glam::{DAffine2, DVec2, IVec2};

use super::trails::{AFTER_IMAGES, after_images, remove_overlaps};
use super::{Entity, RATE, animations, hitboxes};
use crate::asset::{
    Animation, AnimationIndex, Asset, AssetBuilder, Content, DerivedFrame, FramePart, Hitbox, Step,
    StepIndex, StepPictures, Swing, SwingActor,
};
use crate::error::{Error, ErrorKind, Result};
use crate::formats::castlevania::stored::Sprite;
use crate::options::Options;

/// The longest swing, chosen so that any part of one fits in a step. A real swing takes about a
/// second.
const MAX_TICKS: u64 = u16::MAX as u64;

/// What the game's tables say about how one character swings one weapon.
pub struct SwingPlan {
    pub poses: [Pose; 3],
    pub player_offset: IVec2,
    pub player_scale: Option<DVec2>,
}

pub struct Pose {
    pub name: String,
    pub movement: Movement,
    pub weapon_offset: IVec2,
}

/// What the character does during a swing, given as numbers of his animations.
#[derive(Clone, Copy)]
pub enum Movement {
    /// An attack on the ground, followed by the animation `end` unless that is negative.
    OnGround {
        attack: i16,
        end: i16,
    },
    InAir {
        attack: i16,
    },
    /// The character keeps his stance, and the weapon plays by itself.
    Stance {
        animation: i16,
        loops: bool,
    },
}

/// An animation of an actor's own sprite, and a step of that animation.
type StepRef = (AnimationIndex, StepIndex);

/// The sprite of the character or of the weapon, with its animations and parts.
struct ActorSprite<'a> {
    sprite: Sprite<'a>,
    animations: Vec<Animation>,
    /// The parts of each frame, before any overlaps are removed.
    frames: Vec<Vec<FramePart>>,
}

impl<'a> ActorSprite<'a> {
    fn new(builder: &mut AssetBuilder, mut entity: Entity<'a>, options: &Options) -> Result<Self> {
        let mut part_builder = entity.prepare(builder, options)?;
        let frames = entity
            .sprite
            .frames
            .iter()
            .map(|frame| part_builder.parts(builder, frame, 0));
        Ok(Self {
            frames: frames.collect::<Result<_>>()?,
            animations: animations::read(builder, &entity.sprite, &entity.animation_names),
            sprite: entity.sprite,
        })
    }

    /// Returns the animation that plays for `number`, or `None` if it has no steps. A number that
    /// the sprite lacks plays the first animation.
    fn animation(&self, number: i16) -> Option<(AnimationIndex, &Animation)> {
        let known = usize::try_from(number)
            .ok()
            .filter(|&it| it < self.animations.len());
        let position = known.unwrap_or(0);
        let animation = self
            .animations
            .get(position)
            .filter(|it| !it.steps().is_empty())?;
        Some((AnimationIndex(position as u32), animation))
    }

    /// Returns the step that shows on each tick when an animation plays once. Tick 0 is left out,
    /// because the game advances an animation before it first draws it.
    fn play_once(&self, number: i16) -> Result<Vec<StepRef>> {
        let Some((index, animation)) = self.animation(number).filter(|_| number >= 0) else {
            return Ok(Vec::new());
        };
        let last = animation.steps()[animation.steps().len() - 1];
        let lasts = last.end() - u64::from(last.ticks > 1);
        if lasts > MAX_TICKS / 2 {
            let problem = format_args!(
                "animation {index} lasts {lasts} ticks, past the limit of {} in a swing",
                MAX_TICKS / 2
            );
            return Err(Error::new(ErrorKind::Limit, problem));
        }
        Ok((1..=lasts)
            .map(|tick| (index, step_at(animation, tick.min(last.end() - 1))))
            .collect())
    }

    fn step(&self, (animation, step): StepRef) -> &Step {
        &self.animations[animation.get()].steps()[step.get()]
    }

    fn frame(&self, step_ref: StepRef) -> Option<usize> {
        self.step(step_ref).frame().map(|frame| frame.get())
    }

    fn parts(&self, step_ref: StepRef) -> &[FramePart] {
        self.frame(step_ref)
            .map_or(&[], |frame| &self.frames[frame])
    }

    fn hitboxes(
        &self,
        step_ref: StepRef,
        offset: IVec2,
        is_weapon: bool,
    ) -> impl Iterator<Item = Hitbox> {
        let frame = self
            .frame(step_ref)
            .filter(|_| self.step(step_ref).has_hitboxes);
        let stored = frame
            .into_iter()
            .flat_map(|frame| hitboxes(&self.sprite.frames[frame]));
        stored.map(move |hitbox| Hitbox {
            rect: hitbox.rect.translated(offset),
            roles: Some((is_weapon, !is_weapon)),
            actor: is_weapon.into(),
        })
    }
}

fn step_at(animation: &Animation, tick: u64) -> StepIndex {
    StepIndex(animation.step_holding(tick, 0) as u32)
}

fn moved(parts: &[FramePart], offset: IVec2) -> impl Iterator<Item = FramePart> {
    parts.iter().map(move |part| FramePart {
        placement: part.placement.translated(offset),
        ..*part
    })
}

impl SwingPlan {
    pub(in crate::formats::castlevania) fn hydrate(
        &self,
        (player, options): (Entity<'_>, &Options),
        (weapon, weapon_options): (Entity<'_>, &Options),
    ) -> Result<Asset> {
        let (mut builder, has_after_images) = (options.builder(RATE), weapon.has_after_images);
        let swing = SwingBuilder {
            plan: self,
            player: ActorSprite::new(&mut builder, player, options)?,
            weapon: ActorSprite::new(&mut builder, weapon, weapon_options)?,
            has_after_images,
        };
        let (mut pictures, mut actors) = (StepPictures::new(), Vec::new());
        for pose in &self.poses {
            let ticks = swing.ticks(pose)?;
            let (mut steps, mut start) = (Vec::new(), 0);
            let (of_steps, step_actors) =
                (pictures.push_mut(Vec::new()), actors.push_mut(Vec::new()));
            for run in ticks.chunk_by(PartialEq::eq) {
                let changing = (start..start + run.len()).take(AFTER_IMAGES + 1);
                let pictures =
                    changing.map(|tick| swing.picture(&mut builder, pose, &ticks[..=tick]));
                of_steps.push(pictures.collect::<Result<_>>()?);
                step_actors.push(swing.actors(&mut builder, pose, run[0])?);
                steps.push(Step::new(None, run.len() as u16));
                start += run.len();
            }
            builder.add_animation(Animation::new(steps).with_name(&pose.name));
        }
        builder.set_content(Content::Swing(Swing { pictures, actors }));
        builder.finish()
    }
}

/// The steps that show on one tick: the character's, and the weapon's until it disappears.
type TickSteps = (StepRef, Option<StepRef>);

struct SwingBuilder<'a> {
    plan: &'a SwingPlan,
    player: ActorSprite<'a>,
    weapon: ActorSprite<'a>,
    has_after_images: bool,
}

impl SwingBuilder<'_> {
    fn ticks(&self, pose: &Pose) -> Result<Vec<TickSteps>> {
        let invalid = |problem: String| Error::new(ErrorKind::Invalid, problem);
        let mut weapon = self.weapon.play_once(0)?;
        if weapon.is_empty() {
            return Err(invalid("the weapon has no animation".to_owned()));
        }
        let (Movement::OnGround { attack: number, .. }
        | Movement::InAir { attack: number }
        | Movement::Stance {
            animation: number, ..
        }) = pose.movement;
        let empty = || {
            invalid(format!(
                "\"{}\" needs the player's animation {number}, which is negative or empty",
                pose.name
            ))
        };
        let (index, animation) = self.player.animation(number).ok_or_else(empty)?;
        let player = match pose.movement {
            Movement::Stance { loops, .. } => {
                let length = animation.duration().0;
                let within = |tick: u64| {
                    if loops {
                        tick % length
                    } else {
                        tick.min(length - 1)
                    }
                };
                Vec::from_iter(
                    (1..=weapon.len() as u64).map(|tick| (index, step_at(animation, within(tick)))),
                )
            }
            _ if number < 0 => return Err(empty()),
            attack => {
                let mut player = self.player.play_once(number)?;
                weapon.truncate(player.len());
                match attack {
                    Movement::OnGround { end, .. } => player.extend(self.player.play_once(end)?),
                    _ => player.push((index, StepIndex(animation.steps().len() as u32 - 1))),
                }
                player
            }
        };
        let with_weapon = |(tick, step_ref)| (step_ref, weapon.get(tick).copied());
        Ok(player.into_iter().enumerate().map(with_weapon).collect())
    }

    fn player_parts(
        &self,
        builder: &mut AssetBuilder,
        step_ref: StepRef,
    ) -> Result<Vec<FramePart>> {
        let mut parts = Vec::from_iter(moved(
            &remove_overlaps(builder, self.player.parts(step_ref))?,
            self.plan.player_offset,
        ));
        if let Some(scale) = self.plan.player_scale {
            for part in &mut parts {
                part.placement = part.placement.followed_by(DAffine2::from_scale(scale));
            }
        }
        parts.retain(|part| !part.placement.bounds.is_empty());
        Ok(parts)
    }

    /// Returns the picture for the last of `ticks`, which holds every tick since the press.
    fn picture(
        &self,
        builder: &mut AssetBuilder,
        pose: &Pose,
        ticks: &[TickSteps],
    ) -> Result<DerivedFrame> {
        let ((player, weapon), offset) = (ticks[ticks.len() - 1], pose.weapon_offset);
        let mut parts = self.player_parts(builder, player)?;
        let mut hitboxes =
            Vec::from_iter(self.player.hitboxes(player, self.plan.player_offset, false));
        if let Some(weapon) = weapon {
            let mut drawn = remove_overlaps(builder, self.weapon.parts(weapon))?;
            if self.has_after_images {
                let shown = ticks
                    .iter()
                    .rev()
                    .take(AFTER_IMAGES)
                    .map_while(|tick| self.weapon.frame(tick.1?));
                // Only on the tick of the press is the after-image in front of the character.
                let owner = Vec::from_iter(moved(&parts, -offset).filter(|_| ticks.len() > 1));
                drawn.extend(after_images(
                    builder,
                    &self.weapon.frames,
                    &Vec::from_iter(shown),
                    &owner,
                )?);
            }
            parts.extend(moved(&drawn, offset));
            hitboxes.extend(self.weapon.hitboxes(weapon, offset, true));
        }
        builder.add_derived_frame(parts, hitboxes)
    }

    fn actors(
        &self,
        builder: &mut AssetBuilder,
        pose: &Pose,
        (player, weapon): TickSteps,
    ) -> Result<[SwingActor; 2]> {
        let actor = |step_ref: Option<StepRef>, position, part_count| {
            let (animation, step) = step_ref.unwrap_or_default();
            SwingActor {
                animation,
                step,
                position,
                is_visible: step_ref.is_some(),
                part_count,
            }
        };
        Ok([
            actor(
                Some(player),
                self.plan.player_offset,
                self.player_parts(builder, player)?.len(),
            ),
            actor(
                weapon,
                pose.weapon_offset,
                weapon.map_or(0, |it| self.weapon.parts(it).len()),
            ),
        ])
    }
}
