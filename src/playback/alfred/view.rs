//! What a room shows at one tick: its actors, and its frames from back to front.

use glam::IVec2;

use super::room::RoomState;
use crate::asset::{
    ActorIndex, AnimationIndex, Frame, HeroPose, RoomLayout, SpriteRecord, StepIndex,
};
use crate::geometry::Rect;
use crate::playback::{Actor, Player};

#[derive(Clone, Copy)]
pub(in crate::playback) struct RoomView<'a> {
    pub player: &'a Player,
    pub layout: &'a RoomLayout,
    pub room: &'a RoomState,
}

impl<'a> RoomView<'a> {
    fn hero(self) -> Option<HeroPose> {
        let hero = self
            .layout
            .scene
            .hero
            .as_ref()
            .filter(|_| self.player.still().is_none())?;
        Some(hero.pose_at(self.player.tick.0))
    }

    fn shows_redraw(self) -> bool {
        self.layout.scene.shows_redraw && self.player.still().is_none()
    }

    fn talk_frame(self, sprite: usize) -> Option<&'a Frame> {
        let speaker = self
            .layout
            .scene
            .speaker
            .as_ref()
            .filter(|it| it.sprite == sprite)?;
        Some(
            self.player
                .asset
                .derived_frame(speaker.frame_at(self.player.tick.0)),
        )
    }

    /// Returns a sprite's record with the position and depth at which it is drawn.
    fn shown(self, sprite: usize) -> SpriteRecord {
        let now = self.room.sprites[sprite].now;
        match self.shows_redraw() && self.talk_frame(sprite).is_none() {
            true => now.moved(self.room.rules(self.player.repeat)).record,
            false => now.record,
        }
    }

    /// Converts the screen position at which a frame is drawn to the item's coordinates.
    fn offset(self, place: IVec2, frame: Option<&Frame>) -> IVec2 {
        let top = place.y + frame.map_or(0, |frame| frame.bounds().min().y);
        // The game cuts one row too few off a sprite that starts above the screen.
        let is_one_row_low = self.shows_redraw() && self.layout.background.is_some() && top < 0;
        place + IVec2::Y * i32::from(is_one_row_low) - self.room.origin(self.layout)
    }

    pub fn actor_count(self) -> usize {
        self.room.sprites.len() + usize::from(self.hero().is_some())
    }

    pub fn actor(self, position: usize) -> Actor {
        let Some(sprite) = self.room.sprites.get(position) else {
            let hero = self.hero().expect("the actor after the sprites is Alfred");
            return Actor {
                animation: hero.animation,
                step: hero.step,
                frame: None,
                position: hero.position,
                visible: true,
                origin: self.player.point_to_world(hero.position.truncate()),
                record: None,
            };
        };
        let shown = self.shown(position);
        Actor {
            animation: AnimationIndex(shown.sequence.into()),
            step: StepIndex(shown.frame.into()),
            frame: sprite.frame(&self.layout.sprites[position]),
            position: shown.position().extend(shown.z.into()),
            visible: shown.z != SpriteRecord::HIDDEN,
            origin: self
                .player
                .point_to_world(self.offset(shown.position(), None)),
            record: Some(sprite.now.record),
        }
    }

    /// Returns the rectangle around all sprites, including hidden ones, in the item's coordinates.
    pub fn sprite_bounds(self) -> Rect {
        let rects = (0..self.room.sprites.len()).map(|sprite| self.shown(sprite).rect());
        rects
            .fold(Rect::default(), Rect::union)
            .translated(-self.room.origin(self.layout))
    }

    /// Visits each frame from back to front, with its actor and its origin in the item's
    /// coordinates.
    pub fn for_each_frame(self, mut visit: impl FnMut(Option<ActorIndex>, &'a Frame, IVec2)) {
        let (player, count) = (self.player, self.room.sprites.len());
        let stickers = self
            .layout
            .scene
            .stickers
            .iter()
            .map(|&it| player.asset.derived_frame(it));
        for frame in self
            .layout
            .background
            .map(|it| player.frame(it))
            .into_iter()
            .chain(stickers)
        {
            visit(None, frame, IVec2::ZERO);
        }
        for position in self.paint_order() {
            let owner = Some(ActorIndex(position as u32));
            if let Some(hero) = self.hero().filter(|_| position == count) {
                visit(
                    owner,
                    player.asset.derived_frame(hero.frame),
                    hero.position.truncate(),
                );
                continue;
            }
            let stored = || self.room.sprites[position].frame(&self.layout.sprites[position]);
            if let Some(frame) = self
                .talk_frame(position)
                .or_else(|| Some(player.frame(stored()?)))
            {
                visit(
                    owner,
                    frame,
                    self.offset(self.shown(position).position(), Some(frame)),
                );
            }
        }
    }

    /// Returns the visible actors, farthest first. At equal depth, Alfred comes first and the
    /// sprites follow in stored order.
    fn paint_order(self) -> impl Iterator<Item = usize> {
        let count = self.room.sprites.len();
        let sprites = (0..count).map(move |sprite| (!self.shown(sprite).z, true, sprite));
        let hero = self
            .hero()
            .map(|hero| (!(hero.position.z as u8), false, count));
        let ranks = sprites
            .chain(hero)
            .filter(|rank| !rank.0 != SpriteRecord::HIDDEN);
        // Selecting the next actor each time sorts this short list without allocating.
        let next = move |last: Option<_>| ranks.clone().filter(|&rank| Some(rank) > last).min();
        std::iter::successors(next(None), move |&last| next(Some(last))).map(|rank| rank.2)
    }
}
