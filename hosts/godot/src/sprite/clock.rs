//! One callback a frame moves every sprite on. A call from Godot into each node would cost several
//! times what its tick does.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::time::Duration;

use godot::classes::{RenderingServer, SceneTree};
use godot::prelude::*;

use super::canvas::Ancestors;
use super::live::{self, Live};

/// It is an object, so that Godot disconnects it when the last sprite has gone.
#[derive(GodotClass)]
#[class(no_init, tool, internal, rename = _RetrocelClock)]
pub struct Clock {
    tree: Gd<SceneTree>,
    /// Those that have left the tree are dropped in the next frame.
    sprites: Vec<Weak<RefCell<Live>>>,
}

/// `tree` is the node's, while it is in one.
pub fn set_tree(live: &Rc<RefCell<Live>>, tree: Option<Gd<SceneTree>>) {
    let mut state = live.borrow_mut();
    state.is_in_tree = tree.is_some();
    if let Some(tree) = tree.filter(|_| state.clock.is_none()) {
        let clock = state.clock.insert(Clock::of(tree));
        clock.bind_mut().sprites.push(Rc::downgrade(live));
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
        // A listener may add further sprites meanwhile.
        let mut sprites = std::mem::take(&mut this.bind_mut().sprites);
        sprites.retain(|live| {
            let Some(live) = live.upgrade() else {
                return false;
            };
            if !live.borrow().is_in_tree {
                live.borrow_mut().clock = None;
                return false;
            }
            if live.borrow().is_running {
                live::go_on(&live, |player, events| {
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
        for live in self.sprites.iter().filter_map(Weak::upgrade) {
            let mut live = live.borrow_mut();
            if live.is_in_tree {
                live.check(&mut ancestors);
            }
        }
    }
}
