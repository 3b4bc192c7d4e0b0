//! The playback state of a loaded sprite. The node and the clock share it, and neither keeps it
//! borrowed while a script runs.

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
use crate::render::GpuAsset;

pub struct Playback {
    pub gpu_asset: Rc<GpuAsset>,
    pub player: Player,
    pub placement: Placement,
    pub moves_node: bool,
    /// Counts jumps in time. A jump makes the events that have not been emitted yet stale.
    pub generation: u64,
    pub is_in_tree: bool,
    pub is_running: bool,
    /// The clock that this sprite is registered with, which lives as long as any sprite holds it.
    pub clock: Option<Gd<Clock>>,
    /// Whether this is a preview in the editor, which must not change the scene or run scripts.
    is_preview: bool,
    node: Gd<Node>,
    surface: Surface,
    /// A scratch buffer, kept to reuse its allocation.
    events: Vec<Event>,
    /// The appearance that the surface currently shows.
    appearance: Option<Appearance>,
}

pub enum Surface {
    Canvas(Canvas),
    Quad(Quad),
}

/// Everything that a surface needs to draw a sprite.
#[derive(Clone, Copy)]
pub struct Drawable<'a> {
    pub gpu_asset: &'a GpuAsset,
    pub player: &'a Player,
    pub placement: Placement,
}

impl Playback {
    pub fn new(surface: Surface, gpu_asset: Rc<GpuAsset>, player: Player) -> Self {
        Self {
            gpu_asset,
            player,
            placement: Placement::default(),
            moves_node: false,
            generation: 0,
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

    fn surface(&mut self) -> (&mut Surface, Drawable<'_>) {
        let drawable = Drawable {
            gpu_asset: &self.gpu_asset,
            player: &self.player,
            placement: self.placement,
        };
        (&mut self.surface, drawable)
    }

    /// Draws the sprite from scratch. In 2D, call this only after Godot has cleared the canvas
    /// item.
    pub fn draw(&mut self) {
        self.appearance = self.player.appearance();
        match self.surface() {
            (Surface::Canvas(canvas), drawable) => canvas.draw(drawable),
            (Surface::Quad(quad), drawable) => quad.draw(drawable),
        }
    }

    fn refresh(&mut self) {
        let appearance = self.player.appearance();
        if std::mem::replace(&mut self.appearance, appearance) == appearance && appearance.is_some()
        {
            return;
        }
        match self.surface() {
            (Surface::Canvas(canvas), drawable) => canvas.refresh(drawable),
            (Surface::Quad(quad), drawable) => quad.draw(drawable),
        }
    }

    pub fn check(&mut self, ancestors: &mut Ancestors) {
        if let (Surface::Canvas(canvas), drawable) = self.surface() {
            canvas.check(drawable, ancestors);
        }
    }

    /// Moves a lone Alfred Pelrock sprite back to the origin if `moves_node` is on, and returns how
    /// far it had moved.
    pub fn recenter(&mut self) -> IVec2 {
        if !self.moves_node || self.player.asset().kind() != AssetKind::RoomSprite {
            return IVec2::ZERO;
        }
        let lone = self.player.actors().next();
        let moved = lone.map_or(IVec2::ZERO, |actor| actor.origin);
        self.player.set_position(self.player.position() - moved);
        moved
    }

    /// Updates the node's properties if a queued animation has started. Returns whether `animation`
    /// changed.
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

/// Advances the player by calling `run`, then redraws and emits the signals. `run` returns whether
/// anything can have changed.
#[inline]
pub fn run_player(
    playback: &RefCell<Playback>,
    run: impl FnOnce(&mut Player, &mut Vec<Event>) -> bool,
) {
    let mut state = playback.borrow_mut();
    let Playback { player, events, .. } = &mut *state;
    if !run(player, events) {
        return;
    }
    let moved = state.recenter();
    state.refresh();
    let has_changed = state.follow_queue();
    if state.is_preview || (moved == IVec2::ZERO && state.events.is_empty()) {
        return state.events.clear();
    }
    let (mut node, generation) = (state.node.clone(), state.generation);
    let mut events = std::mem::take(&mut state.events);
    drop(state);
    if moved != IVec2::ZERO {
        move_node(playback, moved);
    }
    if has_changed {
        node.emit_signal("animation_changed", &[]);
    }
    for event in events.drain(..) {
        if playback.borrow().generation == generation && node.is_instance_valid() {
            signals::emit(&mut node, event);
        }
    }
    playback.borrow_mut().events = events;
}

/// Moves the node by an offset in the item's pixels. Moving notifies the node and its scripts, so
/// `playback` is released first.
fn move_node(playback: &RefCell<Playback>, pixels: IVec2) {
    let state = playback.borrow();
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
