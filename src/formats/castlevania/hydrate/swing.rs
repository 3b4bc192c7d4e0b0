//! A player and his weapon, played together from the press of the attack button.

use glam::{DAffine2, DVec2, IVec2};

use super::trails::{AFTER_IMAGES, after_images, unstacked};
use super::{Entity, RATE, animations, hitboxes};
use crate::asset::{
    Animation, AnimationIndex, Asset, AssetBuilder, Content, DerivedFrame, FramePart, Hitbox, Step,
    StepIndex, StepPictures, Swing, SwingActor,
};
use crate::error::{Error, ErrorKind, Result};
use crate::formats::castlevania::stored::Sprite;
use crate::options::Options;

/// One step can then hold any part of a swing. A real one takes about a second.
const MOST_TICKS: u64 = u16::MAX as u64;

/// What the game's tables say of one player with one weapon.
pub struct SwingPlan {
    pub poses: [Pose; 3],
    pub player_place: IVec2,
    pub player_scale: Option<DVec2>,
}

pub struct Pose {
    pub name: String,
    pub movement: Movement,
    pub weapon_place: IVec2,
}

/// What the player does, by the numbers of his animations.
#[derive(Clone, Copy)]
pub enum Movement {
    /// A negative `end` is none.
    OnGround {
        attack: i16,
        end: i16,
    },
    InAir {
        attack: i16,
    },
    /// He goes on as he was, and the weapon plays by itself.
    Stance {
        animation: i16,
        loops: bool,
    },
}

/// An animation of an actor's own sprite, and a step of it.
type Moment = (AnimationIndex, StepIndex);

/// The player or the weapon.
struct Performer<'a> {
    sprite: Sprite<'a>,
    animations: Vec<Animation>,
    /// The whole parts of each frame.
    frames: Vec<Vec<FramePart>>,
}

impl<'a> Performer<'a> {
    fn new(builder: &mut AssetBuilder, mut entity: Entity<'a>, options: &Options) -> Result<Self> {
        let mut painter = entity.prepare(builder, options)?;
        let frames = entity
            .sprite
            .frames
            .iter()
            .map(|frame| painter.parts(builder, frame, 0));
        Ok(Self {
            frames: frames.collect::<Result<_>>()?,
            animations: animations::read(builder, &entity.sprite, &entity.animation_names),
            sprite: entity.sprite,
        })
    }

    /// Returns the animation that plays for a number, unless that is empty. One that it lacks plays the first.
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

    /// Returns what shows on each tick of playing an animation once. The game steps it before it first draws it.
    fn once(&self, number: i16) -> Result<Vec<Moment>> {
        let Some((index, animation)) = self.animation(number).filter(|_| number >= 0) else {
            return Ok(Vec::new());
        };
        let last = animation.steps()[animation.steps().len() - 1];
        let lasts = last.end() - u64::from(last.ticks > 1);
        if lasts > MOST_TICKS / 2 {
            let problem = format_args!(
                "animation {index} lasts {lasts} ticks, past the limit of {} in a swing",
                MOST_TICKS / 2
            );
            return Err(Error::new(ErrorKind::Limit, problem));
        }
        Ok((1..=lasts)
            .map(|tick| (index, step_at(animation, tick.min(last.end() - 1))))
            .collect())
    }

    fn step(&self, (animation, step): Moment) -> &Step {
        &self.animations[animation.get()].steps()[step.get()]
    }

    fn frame(&self, moment: Moment) -> Option<usize> {
        self.step(moment).frame().map(|frame| frame.get())
    }

    fn parts(&self, moment: Moment) -> &[FramePart] {
        self.frame(moment).map_or(&[], |frame| &self.frames[frame])
    }

    fn hitboxes(
        &self,
        moment: Moment,
        place: IVec2,
        is_weapon: bool,
    ) -> impl Iterator<Item = Hitbox> {
        let frame = self
            .frame(moment)
            .filter(|_| self.step(moment).has_hitboxes);
        let stored = frame
            .into_iter()
            .flat_map(|frame| hitboxes(&self.sprite.frames[frame]));
        stored.map(move |hitbox| Hitbox {
            rect: hitbox.rect.translated(place),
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
        let swinging = Swinging {
            plan: self,
            player: Performer::new(&mut builder, player, options)?,
            weapon: Performer::new(&mut builder, weapon, weapon_options)?,
            has_after_images,
        };
        let (mut pictures, mut actors) = (StepPictures::new(), Vec::new());
        for pose in &self.poses {
            let ticks = swinging.ticks(pose)?;
            let (mut steps, mut start) = (Vec::new(), 0);
            let (of_steps, cast) = (pictures.push_mut(Vec::new()), actors.push_mut(Vec::new()));
            for run in ticks.chunk_by(PartialEq::eq) {
                let changing = (start..start + run.len()).take(AFTER_IMAGES + 1);
                let pictures =
                    changing.map(|tick| swinging.picture(&mut builder, pose, &ticks[..=tick]));
                of_steps.push(pictures.collect::<Result<_>>()?);
                cast.push(swinging.actors(&mut builder, pose, run[0])?);
                steps.push(Step::new(None, run.len() as u16));
                start += run.len();
            }
            builder.add_animation(Animation::new(steps).with_name(&pose.name));
        }
        builder.set_content(Content::Swing(Swing { pictures, actors }));
        builder.finish()
    }
}

/// What the player shows on one tick, and the weapon until it has gone.
type Tick = (Moment, Option<Moment>);

struct Swinging<'a> {
    plan: &'a SwingPlan,
    player: Performer<'a>,
    weapon: Performer<'a>,
    has_after_images: bool,
}

impl Swinging<'_> {
    fn ticks(&self, pose: &Pose) -> Result<Vec<Tick>> {
        let lacking = |problem: String| Error::new(ErrorKind::Invalid, problem);
        let mut weapon = self.weapon.once(0)?;
        if weapon.is_empty() {
            return Err(lacking("the weapon has no animation".to_owned()));
        }
        let (Movement::OnGround { attack: number, .. }
        | Movement::InAir { attack: number }
        | Movement::Stance {
            animation: number, ..
        }) = pose.movement;
        let empty = || {
            lacking(format!(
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
                let mut player = self.player.once(number)?;
                weapon.truncate(player.len());
                match attack {
                    Movement::OnGround { end, .. } => player.extend(self.player.once(end)?),
                    _ => player.push((index, StepIndex(animation.steps().len() as u32 - 1))),
                }
                player
            }
        };
        let with_weapon = |(tick, moment)| (moment, weapon.get(tick).copied());
        Ok(player.into_iter().enumerate().map(with_weapon).collect())
    }

    fn player_parts(&self, builder: &mut AssetBuilder, moment: Moment) -> Result<Vec<FramePart>> {
        let mut parts = Vec::from_iter(moved(
            &unstacked(builder, self.player.parts(moment))?,
            self.plan.player_place,
        ));
        if let Some(scale) = self.plan.player_scale {
            for part in &mut parts {
                part.placement = part.placement.followed_by(DAffine2::from_scale(scale));
            }
        }
        parts.retain(|part| !part.placement.bounds.is_empty());
        Ok(parts)
    }

    /// Returns the picture of the last of `ticks`, which are all since the press.
    fn picture(
        &self,
        builder: &mut AssetBuilder,
        pose: &Pose,
        ticks: &[Tick],
    ) -> Result<DerivedFrame> {
        let ((player, weapon), place) = (ticks[ticks.len() - 1], pose.weapon_place);
        let mut parts = self.player_parts(builder, player)?;
        let mut hitboxes =
            Vec::from_iter(self.player.hitboxes(player, self.plan.player_place, false));
        if let Some(weapon) = weapon {
            let mut drawn = unstacked(builder, self.weapon.parts(weapon))?;
            if self.has_after_images {
                let shown = ticks
                    .iter()
                    .rev()
                    .take(AFTER_IMAGES)
                    .map_while(|tick| self.weapon.frame(tick.1?));
                // On the tick of the press alone, the image is in front of the player.
                let owner = Vec::from_iter(moved(&parts, -place).filter(|_| ticks.len() > 1));
                drawn.extend(after_images(
                    builder,
                    &self.weapon.frames,
                    &Vec::from_iter(shown),
                    &owner,
                )?);
            }
            parts.extend(moved(&drawn, place));
            hitboxes.extend(self.weapon.hitboxes(weapon, place, true));
        }
        builder.add_derived_frame(parts, hitboxes)
    }

    fn actors(
        &self,
        builder: &mut AssetBuilder,
        pose: &Pose,
        (player, weapon): Tick,
    ) -> Result<[SwingActor; 2]> {
        let actor = |moment: Option<Moment>, position, part_count| {
            let (animation, step) = moment.unwrap_or_default();
            SwingActor {
                animation,
                step,
                position,
                is_visible: moment.is_some(),
                part_count,
            }
        };
        Ok([
            actor(
                Some(player),
                self.plan.player_place,
                self.player_parts(builder, player)?.len(),
            ),
            actor(
                weapon,
                pose.weapon_place,
                weapon.map_or(0, |it| self.weapon.parts(it).len()),
            ),
        ])
    }
}
