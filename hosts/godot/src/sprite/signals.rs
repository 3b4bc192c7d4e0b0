//! Emits the player's events as the node's signals.

use godot::prelude::*;
use retrocel::{Event, EventKind};

/// Returns a cached `StringName`. Creating one takes longer than emitting its signal.
macro_rules! name {
    ($text:literal) => {{
        static NAME: std::sync::LazyLock<StringName> =
            std::sync::LazyLock::new(|| StringName::from($text));
        &*NAME
    }};
}

pub fn emit(node: &mut Gd<Node>, event: Event) {
    let (tick, actor) = (event.tick.0.cast_signed(), i64::from(event.actor.0));
    let value = event.kind.value().map_or(-1, i64::from);
    let mut unlisted = None;
    // The range selects the signal's arguments from `details`.
    let (name, arguments): (&StringName, _) = match event.kind {
        EventKind::FrameChanged(_) => (name!("frame_changed"), Some(0..0)),
        EventKind::Looped => (name!("animation_looped"), Some(0..0)),
        EventKind::Ended => (name!("animation_finished"), Some(0..0)),
        EventKind::Started(_) => (name!("animation_started"), Some(3..4)),
        EventKind::Waiting => (name!("waiting"), Some(0..0)),
        EventKind::SequenceChanged(_) => (name!("sequence_changed"), Some(2..4)),
        EventKind::Hidden => (name!("actor_hidden"), Some(2..3)),
        EventKind::Woken => (name!("actor_woken"), Some(2..3)),
        // A kind with no signal of its own still reaches `event_occurred`.
        kind => (unlisted.insert(StringName::from(kind.name())), None),
    };
    let details = || {
        [
            name.to_variant(),
            tick.to_variant(),
            actor.to_variant(),
            value.to_variant(),
        ]
    };
    // Checking for connections is much cheaper than emitting a signal that has none.
    if node.has_connections(name!("event_occurred")) {
        node.emit_signal(name!("event_occurred"), &details());
    }
    // A listener may have freed the node.
    if let Some(arguments) = arguments
        && node.is_instance_valid()
        && node.has_connections(name)
    {
        node.emit_signal(name, &details()[arguments]);
    }
}
