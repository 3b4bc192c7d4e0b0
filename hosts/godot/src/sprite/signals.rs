//! Our events, as the node's signals.

use godot::prelude::*;
use retrocel::{Event, EventKind};

/// Making a name takes longer than emitting its signal, so each is made once.
macro_rules! name {
    ($text:literal) => {{
        static NAME: std::sync::LazyLock<StringName> =
            std::sync::LazyLock::new(|| StringName::from($text));
        &*NAME
    }};
}

pub fn emit(node: &mut Gd<Node2D>, event: Event) {
    let (tick, actor) = (event.tick.0.cast_signed(), i64::from(event.actor.0));
    let (name, value, argument_count): (&StringName, i64, _) = match event.kind {
        EventKind::FrameChanged(step) => (name!("frame_changed"), step.0.into(), 0),
        EventKind::Looped => (name!("animation_looped"), -1, 0),
        EventKind::Ended => (name!("animation_finished"), -1, 0),
        EventKind::Waiting => (name!("waiting"), -1, 0),
        EventKind::SequenceChanged(sequence) => (name!("sequence_changed"), sequence.0.into(), 2),
        EventKind::Hidden => (name!("actor_hidden"), -1, 1),
        EventKind::Woken => (name!("actor_woken"), -1, 1),
        _ => return,
    };
    let details = || {
        [
            name.to_variant(),
            tick.to_variant(),
            actor.to_variant(),
            value.to_variant(),
        ]
    };
    // Asking is much cheaper than emitting to nobody.
    if node.has_connections(name!("event_occurred")) {
        node.emit_signal(name!("event_occurred"), &details());
    }
    // A listener may have freed it.
    if node.is_instance_valid() && node.has_connections(name) {
        node.emit_signal(name, &details()[2..][..argument_count]);
    }
}
