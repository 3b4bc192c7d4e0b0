//! Advances all sprites from a single callback in each display frame. A separate call from Godot
//! into each node would cost several times as much as the node's tick.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::time::Duration;

use godot::classes::{RenderingServer, SceneTree};
use godot::prelude::*;

use super::canvas::Ancestors;
use super::playback::{self, Playback};

/// The clock that all sprites share. It is a Godot object, so that Godot disconnects its signals
/// when the last sprite has gone.
#[derive(GodotClass)]
#[class(no_init, tool, internal, rename = _RetrocelClock)]
pub struct Clock {
    tree: Gd<SceneTree>,
    /// The registered sprites. One that has left the tree is dropped in the next display frame.
    sprites: Vec<Weak<RefCell<Playback>>>,
}

/// Records whether a sprite is in a tree, and if so registers it with the clock.
pub fn set_tree(playback: &Rc<RefCell<Playback>>, tree: Option<Gd<SceneTree>>) {
    let mut state = playback.borrow_mut();
    state.is_in_tree = tree.is_some();
    if let Some(tree) = tree.filter(|_| state.clock.is_none()) {
        let clock = state.clock.insert(Clock::of(tree));
        clock.bind_mut().sprites.push(Rc::downgrade(playback));
    }
}

#[godot_api]
impl Clock {
    fn of(mut tree: Gd<SceneTree>) -> Gd<Self> {
        thread_local!(static CURRENT: Cell<Option<InstanceId>> = Cell::default());
        let current = CURRENT
            .get()
            .and_then(|id| Gd::try_from_instance_id(id).ok());
        current.unwrap_or_else(|| {
            let clock = Gd::from_object(Self {
                tree: tree.clone(),
                sprites: Vec::new(),
            });
            tree.connect("process_frame", &clock.callable("pass_frame"));
            RenderingServer::singleton().connect("frame_pre_draw", &clock.callable("check"));
            CURRENT.set(Some(clock.instance_id()));
            clock
        })
    }

    #[func(gd_self)]
    fn pass_frame(mut this: Gd<Self>) {
        let root = this.bind().tree.get_root();
        let seconds = root.map_or(0.0, |root| root.get_process_delta_time());
        let elapsed = Duration::try_from_secs_f64(seconds).unwrap_or_default();
        // The list is taken out because a signal's listener may add more sprites during the loop.
        let mut sprites = std::mem::take(&mut this.bind_mut().sprites);
        sprites.retain(|playback| {
            let Some(playback) = playback.upgrade() else {
                return false;
            };
            if !playback.borrow().is_in_tree {
                playback.borrow_mut().clock = None;
                return false;
            }
            if playback.borrow().is_running {
                playback::run_player(&playback, |player, events| {
                    player.elapse_with(elapsed, |event| events.push(event)).0 > 0
                });
            }
            true
        });
        let mut clock = this.bind_mut();
        sprites.append(&mut clock.sprites);
        clock.sprites = sprites;
    }

    #[func]
    fn check(&self) {
        let mut ancestors = Ancestors::default();
        for playback in self.sprites.iter().filter_map(Weak::upgrade) {
            let mut playback = playback.borrow_mut();
            if playback.is_in_tree {
                playback.check(&mut ancestors);
            }
        }
    }
}
