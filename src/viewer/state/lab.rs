//! The movement lab, which edits an Alfred Pelrock sprite and forecasts its path.

use glam::Vec2;

use super::session::Session;
use crate::frontend::Setup;
use crate::{ActorIndex, Edit, Field, MovementWord, SpriteRecord};

/// How far the path and the depth plot look ahead. This is about fourteen seconds.
pub const FORECAST_TICKS: usize = 256;
const SCREEN_HEIGHT: i32 = 400;

/// A sprite's forecast position at one tick.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Waypoint {
    /// The middle of the sprite's bottom edge, in the world.
    pub feet: Vec2,
    pub z: i32,
    pub sequence: u32,
}

impl Session {
    /// Returns the followed sprite's fields at tick 0, with its edits.
    pub fn start_record(&self) -> Option<SpriteRecord> {
        self.actor_of(&self.start)?.record
    }

    /// Returns whether a sprite has an edit of `field`, or of any field if that is `None`.
    pub fn is_edited(&self, actor: ActorIndex, field: Option<Field>) -> bool {
        let mut own = (self.setup.edits.iter()).filter(|it| it.actor.unwrap_or_default() == actor);
        own.any(|edit| field.is_none_or(|field| field == edit.field))
    }

    /// Returns the setup with a field of the followed sprite set to `value`. No edit is recorded if
    /// that is the stored value.
    pub(super) fn edited(&self, field: Field, value: i32) -> Setup {
        let (mut setup, mut edit) = (self.setup.clone(), Edit::new(field, value));
        edit.actor = (!self.is_lone_sprite()).then_some(self.focus);
        let is_replaced =
            |it: &Edit| (it.actor.unwrap_or_default(), it.field) == (self.focus, field);
        // A later edit may depend on this one, so it keeps its position in the list.
        let place = setup
            .edits
            .iter()
            .rposition(is_replaced)
            .unwrap_or(setup.edits.len());
        let after = setup.edits.split_off(place);
        setup.edits.retain(|it| !is_replaced(it));
        let place = setup.edits.len();
        setup.edits.extend(after.into_iter().skip(1));
        let stored = |player| self.actor_of(&player)?.record?.get(field);
        if setup.player(self.asset()).ok().and_then(stored) != Some(value) {
            setup.edits.insert(place, edit);
        }
        setup
    }

    /// Returns the depth that the game would give Alfred where the followed sprite stands.
    pub(super) fn waking_depth(&self) -> Option<i32> {
        let above_bottom = SCREEN_HEIGHT - 1 - self.start_record()?.rect().max().y;
        Some(above_bottom.clamp(0, SCREEN_HEIGHT) / 2 + 10)
    }

    /// Returns the followed sprite's waypoints from this tick on, for as long as it is visible.
    pub fn forecast(&self) -> Vec<Waypoint> {
        let mut future = self.player.clone();
        let waypoints = (0..=FORECAST_TICKS).map_while(|_| {
            let actor = self.actor_of(&future).filter(|actor| actor.visible)?;
            let (corner, size) = self.extent(actor.origin, actor.record?);
            future.advance(1);
            Some(Waypoint {
                feet: corner + size * Vec2::new(0.5, 1.0),
                z: actor.position.z,
                sequence: actor.animation.0,
            })
        });
        waypoints.collect()
    }

    /// Returns the top left corner and the size, in the world, of a sprite whose origin is at
    /// `origin`.
    pub fn extent(&self, origin: glam::IVec2, record: SpriteRecord) -> (Vec2, Vec2) {
        let size = record.rect().size().as_vec2();
        let reflected = if self.player.is_mirrored() {
            size.x
        } else {
            0.0
        };
        (origin.as_vec2() - Vec2::X * reflected, size)
    }

    /// Returns the smallest visible sprite at a point of the world. Choosing the smallest keeps
    /// every sprite clickable.
    pub fn sprite_at(&self, point: Vec2) -> Option<ActorIndex> {
        let hits = (0..)
            .zip(self.player.actors())
            .filter_map(|(position, actor)| {
                let (corner, size) = self.extent(actor.origin, actor.record?);
                let is_hit =
                    actor.visible && point.cmpge(corner).all() && point.cmplt(corner + size).all();
                is_hit.then_some((size.element_product() as u32, ActorIndex(position)))
            });
        hits.min().map(|(_, actor)| actor)
    }
}

/// Splits a forecast into segments that each play one sequence, with the tick that each starts on.
/// A segment ends on the first waypoint of the next, so that their lines join.
pub fn segments(waypoints: &[Waypoint]) -> impl Iterator<Item = (usize, &[Waypoint])> {
    waypoints
        .chunk_by(|a, b| a.sequence == b.sequence)
        .scan(0, |next, run| {
            let start = std::mem::replace(next, *next + run.len());
            Some((start, &waypoints[start..waypoints.len().min(*next + 1)]))
        })
}

pub fn word(record: SpriteRecord, sequence: u8) -> MovementWord {
    MovementWord(record.get(Field::Movement(sequence)).unwrap_or(0) as u16)
}
