//! Several timelines that play at once, with a cursor for each.

use std::slice;

use glam::IVec2;

use super::event::{Event, Repeat};
use super::timeline::{Cursor, reporting};
use crate::asset::{ActorIndex, Animation, AnimationIndex, Composite, FrameIndex};
use crate::time::Ticks;

/// Returns the cursor of a layer's animation at a tick.
pub(super) fn cursor_at(animation: &Animation, tick: u64, repeat: Repeat) -> Cursor {
    Cursor::at(AnimationIndex(0), slice::from_ref(animation), tick, repeat)
}

pub(super) fn start(composite: &Composite, repeat: Repeat) -> impl Iterator<Item = Cursor> {
    (composite.layers.iter()).map(move |(_, animation)| cursor_at(animation, 0, repeat))
}

/// Returns each layer's position, its cursor and the frame that it shows.
pub(super) fn layers<'a>(
    composite: &'a Composite,
    cursors: &'a [Cursor],
) -> impl Iterator<Item = (IVec2, Cursor, Option<FrameIndex>)> + 'a {
    let layers = composite.layers.iter().zip(cursors);
    layers.map(|((place, animation), &cursor)| {
        let frame = cursor
            .step()
            .and_then(|step| animation.steps()[step.get()].frame());
        (*place, cursor, frame)
    })
}

pub(super) fn advance(composite: &Composite, cursors: &mut [Cursor], ticks: u64, repeat: Repeat) {
    for ((_, animation), cursor) in composite.layers.iter().zip(cursors) {
        cursor.advance(|| slice::from_ref(animation), ticks, repeat, |_| {});
    }
}

/// Advances every layer and reports its events. It goes one tick at a time, to keep the events of
/// different layers in order.
pub(super) fn advance_with(
    composite: &Composite,
    cursors: &mut [Cursor],
    (from, ticks): (Ticks, u64),
    repeat: Repeat,
    mut on_event: impl FnMut(Event),
) {
    for tick in (1..=ticks).map(|elapsed| Ticks(from.0 + elapsed)) {
        if cursors.iter().all(|cursor| cursor.left == 0) {
            return;
        }
        let layers = composite.layers.iter().zip(&mut *cursors);
        for (actor, ((_, animation), cursor)) in (0..).map(ActorIndex).zip(layers) {
            let mut of_actor = |event| on_event(Event { actor, ..event });
            reporting(cursor, tick, &mut of_actor, |cursor, report| {
                cursor.advance(|| slice::from_ref(animation), 1, repeat, report);
            });
        }
    }
}
