//! A loaded item in play. The node and the clock share it, and neither holds it while a script runs.

use std::cell::RefCell;
use std::rc::Rc;

use godot::prelude::*;
use retrocel::glam::IVec2;
use retrocel::{Appearance, AssetKind, Event, EventKind, Player};

use super::canvas::{Ancestors, Canvas};
use super::clock::Clock;
use super::quad::Quad;
use super::{RetrocelSprite2D, RetrocelSprite3D, signals};
use crate::placement::Placement;
use crate::stock::Stock;

pub struct Live {
    pub stock: Rc<Stock>,
    pub player: Player,
    pub placement: Placement,
    pub moves_node: bool,
    /// Counts jumps in time, after which the events that are still to be emitted are stale.
    pub takes: u64,
    pub is_in_tree: bool,
    pub is_running: bool,
    /// The clock that knows of it, which lasts as long as any sprite holds it.
    pub clock: Option<Gd<Clock>>,
    /// A preview in the editor must not change the scene, or run its scripts.
    is_preview: bool,
    node: Gd<Node>,
    surface: Surface,
    /// Kept for its memory.
    events: Vec<Event>,
    /// That of the picture which the surface has.
    appearance: Option<Appearance>,
}

pub enum Surface {
    Canvas(Canvas),
    Quad(Quad),
}

/// What a surface is to show.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub stock: &'a Stock,
    pub player: &'a Player,
    pub placement: Placement,
}

impl Live {
    pub fn new(surface: Surface, stock: Rc<Stock>, player: Player) -> Self {
        Self {
            stock,
            player,
            placement: Placement::default(),
            moves_node: false,
            takes: 0,
            is_in_tree: false,
            is_running: false,
            clock: None,
            is_preview: godot::classes::Engine::singleton().is_editor_hint(),
            node: match &surface {
                Surface::Canvas(canvas) => canvas.node.clone().upcast(),
                Surface::Quad(quad) => quad.node.clone().upcast(),
            },
            surface,
            events: Vec::new(),
            appearance: None,
        }
    }

    fn surface(&mut self) -> (&mut Surface, Subject<'_>) {
        let subject = Subject {
            stock: &self.stock,
            player: &self.player,
            placement: self.placement,
        };
        (&mut self.surface, subject)
    }

    /// Draws it afresh. In 2D that is only for when Godot has emptied the canvas item.
    pub fn draw(&mut self) {
        self.appearance = self.player.appearance();
        match self.surface() {
            (Surface::Canvas(canvas), subject) => canvas.draw(subject),
            (Surface::Quad(quad), subject) => quad.draw(subject),
        }
    }

    fn refresh(&mut self) {
        let appearance = self.player.appearance();
        if std::mem::replace(&mut self.appearance, appearance) == appearance && appearance.is_some()
        {
            return;
        }
        match self.surface() {
            (Surface::Canvas(canvas), subject) => canvas.refresh(subject),
            (Surface::Quad(quad), subject) => quad.draw(subject),
        }
    }

    pub fn check(&mut self, ancestors: &mut Ancestors) {
        if let (Surface::Canvas(canvas), subject) = self.surface() {
            canvas.check(subject, ancestors);
        }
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

    /// Returns whether the queue has led to another animation.
    fn follow_queue(&self) -> bool {
        let started = (self.events.iter()).rfind(|it| matches!(it.kind, EventKind::Started(_)));
        let Some(animation) = started.and_then(|event| event.kind.value()) else {
            return false;
        };
        let repeat = self.player.repeat();
        match self.node.clone().try_cast::<RetrocelSprite2D>() {
            Ok(mut sprite) => sprite.bind_mut().follow_queue(animation, repeat),
            Err(node) => node
                .cast::<RetrocelSprite3D>()
                .bind_mut()
                .follow_queue(animation, repeat),
        }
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
    let has_changed = state.follow_queue();
    if state.is_preview || (gone == IVec2::ZERO && state.events.is_empty()) {
        return state.events.clear();
    }
    let (mut node, take) = (state.node.clone(), state.takes);
    let mut events = std::mem::take(&mut state.events);
    drop(state);
    if gone != IVec2::ZERO {
        move_node(live, gone);
    }
    if has_changed {
        node.emit_signal("animation_changed", &[]);
    }
    for event in events.drain(..) {
        if live.borrow().takes == take && node.is_instance_valid() {
            signals::emit(&mut node, event);
        }
    }
    live.borrow_mut().events = events;
}

/// Moving a node notifies it and its scripts, so `live` is let go of first.
fn move_node(live: &RefCell<Live>, pixels: IVec2) {
    let state = live.borrow();
    let pixels = Vector2::new(pixels.x as f32, pixels.y as f32);
    let step = state.placement.transform().basis_xform(pixels);
    match &state.surface {
        Surface::Canvas(canvas) => {
            let mut node = canvas.node.clone();
            drop(state);
            let step = node.get_transform().basis_xform(step);
            node.translate(step);
        }
        Surface::Quad(quad) => {
            let (mut node, step) = (quad.node.clone(), quad.to_node(step));
            drop(state);
            node.translate_object_local(step);
        }
    }
}
