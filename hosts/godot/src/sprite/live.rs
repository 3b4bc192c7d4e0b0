//! A loaded item in play. The node and the clock share it, and neither holds it while a script runs.

use std::cell::RefCell;
use std::rc::Rc;

use godot::classes::RenderingServer;
use godot::prelude::*;
use retrocel::glam::IVec2;
use retrocel::{Appearance, AssetKind, Event, EventKind, Player};

use super::{RetrocelSprite2D, signals};
use crate::stock::{Picture, Stock};

pub struct Live {
    pub stock: Rc<Stock>,
    pub player: Player,
    pub moves_node: bool,
    /// Counts jumps in time, after which the events that are still to be emitted are stale.
    pub takes: u64,
    pub is_running: bool,
    /// Whether the clock knows of it.
    pub is_listed: bool,
    /// A preview in the editor must not change the scene, or run its scripts.
    is_preview: bool,
    node: Gd<Node2D>,
    /// Kept for its memory.
    events: Vec<Event>,
    shown: Option<Rc<Picture>>,
    appearance: Option<Appearance>,
    /// The node's canvas item, if it holds our picture and nothing else.
    canvas_item: Option<Rid>,
}

impl Live {
    pub fn new(node: Gd<Node2D>, stock: Rc<Stock>, player: Player) -> Self {
        Self {
            stock,
            player,
            moves_node: false,
            takes: 0,
            is_running: false,
            is_listed: false,
            is_preview: godot::classes::Engine::singleton().is_editor_hint(),
            node,
            events: Vec::new(),
            shown: None,
            appearance: None,
            canvas_item: None,
        }
    }

    /// For when Godot has emptied the canvas item.
    pub fn draw(&mut self) {
        let (picture, canvas_item) = (
            self.stock.picture(&self.player, self.shown.as_deref()),
            self.node.get_canvas_item(),
        );
        picture.draw(&mut RenderingServer::singleton(), canvas_item, None);
        (self.shown, self.appearance) = (Some(picture), self.player.appearance());
        let has_script_drawing = self.node.has_connections("draw") || self.node.has_method("_draw");
        self.canvas_item = (!has_script_drawing).then_some(canvas_item);
    }

    /// Replaces the picture if it has changed, which costs less than asking Godot for a redraw.
    fn refresh(&mut self) {
        let appearance = self.player.appearance();
        if std::mem::replace(&mut self.appearance, appearance) == appearance && appearance.is_some()
        {
            return;
        }
        let picture = self.stock.picture(&self.player, self.shown.as_deref());
        if self
            .shown
            .as_ref()
            .is_some_and(|shown| shown.is_like(&picture))
        {
            return;
        }
        let Some(canvas_item) = self.canvas_item else {
            return self.node.queue_redraw();
        };
        let mut server = RenderingServer::singleton();
        server.canvas_item_clear(canvas_item);
        picture.draw(&mut server, canvas_item, self.shown.as_deref());
        self.shown = Some(picture);
    }

    /// Brings a lone Alfred Pelrock sprite back to the origin if it moves its node, and returns how
    /// far it had gone.
    pub fn recentre(&mut self) -> IVec2 {
        if !self.moves_node || self.player.asset().kind() != AssetKind::RoomSprite {
            return IVec2::ZERO;
        }
        let lone = self.player.actors().next();
        let gone = lone.map_or(IVec2::ZERO, |actor| actor.origin);
        self.player.set_position(self.player.position() - gone);
        gone
    }
}

/// Moves on by `go`, which returns whether anything can have changed, and emits the signals.
#[inline]
pub fn go_on(live: &RefCell<Live>, go: impl FnOnce(&mut Player, &mut Vec<Event>) -> bool) {
    let mut state = live.borrow_mut();
    let Live { player, events, .. } = &mut *state;
    if !go(player, events) {
        return;
    }
    let gone = state.recentre();
    state.refresh();
    let started = (state.events.iter()).rfind(|it| matches!(it.kind, EventKind::Started(_)));
    if let Some(animation) = started.and_then(|event| event.kind.value()) {
        let mut sprite = state.node.clone().cast::<RetrocelSprite2D>();
        (sprite.bind_mut()).follow_queue(animation, state.player.repeat());
    }
    if state.is_preview || (gone == IVec2::ZERO && state.events.is_empty()) {
        return state.events.clear();
    }
    let (mut node, take, mut events) = (
        state.node.clone(),
        state.takes,
        std::mem::take(&mut state.events),
    );
    drop(state);
    if gone != IVec2::ZERO {
        let step = node
            .get_transform()
            .basis_xform(Vector2::new(gone.x as f32, gone.y as f32));
        node.translate(step);
    }
    for event in events.drain(..) {
        if live.borrow().takes == take && node.is_instance_valid() {
            signals::emit(&mut node, event);
        }
    }
    live.borrow_mut().events = events;
}
