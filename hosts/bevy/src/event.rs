//! The library's events as Bevy's.

use bevy::prelude::*;
use retrocel::{ActorIndex, EventKind, Ticks};

/// Something that happened to a sprite as time passed. Read it with a `MessageReader`, or observe it.
///
/// It is sent in `PreUpdate`. A long frame loses none, and each sprite's come in order.
#[derive(Clone, Copy, Debug, EntityEvent, Eq, Message, PartialEq)]
#[non_exhaustive]
pub struct RetrocelEvent {
    /// The entity with the sprite.
    pub entity: Entity,
    /// The first tick that shows the result.
    pub tick: Ticks,
    /// To whom it happened, which is actor 0 unless the item has several.
    pub actor: ActorIndex,
    /// What happened.
    pub kind: EventKind,
}

impl RetrocelEvent {
    pub(crate) fn new(entity: Entity, event: retrocel::Event) -> Self {
        Self {
            entity,
            tick: event.tick,
            actor: event.actor,
            kind: event.kind,
        }
    }
}
