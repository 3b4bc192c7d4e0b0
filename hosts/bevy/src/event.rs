//! Wraps the library's events as Bevy events.

use bevy::prelude::*;
use retrocel::{ActorIndex, EventKind, Ticks};

/// Something that happened to a sprite as time passed. Read these events with a `MessageReader`, or
/// observe them.
///
/// Events are sent in `PreUpdate`. None is lost in a long display frame, and each sprite's events
/// arrive in order.
#[derive(Clone, Copy, Debug, EntityEvent, Eq, Message, PartialEq)]
#[non_exhaustive]
pub struct RetrocelEvent {
    /// The entity with the sprite.
    pub entity: Entity,
    /// The first tick that shows the result.
    pub tick: Ticks,
    /// The actor that the event happened to, which is 0 unless the item has several.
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
