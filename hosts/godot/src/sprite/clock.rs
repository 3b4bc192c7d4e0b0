//! One callback a frame moves every sprite on. A call from Godot into each node would cost several
//! times what its tick does.

use std::cell::RefCell;
use std::rc::{Rc, Weak};
use std::time::Duration;

use godot::classes::SceneTree;
use godot::prelude::*;

use super::live::{self, Live};

#[derive(Default)]
struct Clock {
    tree: Option<InstanceId>,
    /// Those that have stopped are dropped in the next frame.
    running: Vec<Weak<RefCell<Live>>>,
}

thread_local!(static CLOCK: RefCell<Clock> = RefCell::default());

/// `tree` is the node's, if time is to pass for it.
pub fn set_running(live: &Rc<RefCell<Live>>, tree: Option<Gd<SceneTree>>) {
    let mut state = live.borrow_mut();
    state.is_running = tree.is_some();
    let Some(mut tree) = tree.filter(|_| !std::mem::replace(&mut state.is_listed, true)) else {
        return;
    };
    CLOCK.with_borrow_mut(|clock| {
        clock.running.push(Rc::downgrade(live));
        if clock.tree.replace(tree.instance_id()) != clock.tree {
            let id = tree.instance_id();
            tree.connect(
                "process_frame",
                &Callable::from_fn("retrocel", move |_| pass_frame(&Gd::from_instance_id(id))),
            );
        }
    });
}

fn pass_frame(tree: &Gd<SceneTree>) {
    let seconds = tree
        .get_root()
        .map_or(0.0, |root| root.get_process_delta_time());
    let elapsed = Duration::try_from_secs_f64(seconds).unwrap_or_default();
    // A listener may start further sprites meanwhile.
    let mut running = CLOCK.with_borrow_mut(|clock| std::mem::take(&mut clock.running));
    running.retain(|live| {
        let Some(live) = live.upgrade() else {
            return false;
        };
        if !live.borrow().is_running {
            live.borrow_mut().is_listed = false;
            return false;
        }
        live::go_on(&live, |player, events| {
            player.elapse_with(elapsed, |event| events.push(event)).0 > 0
        });
        true
    });
    CLOCK.with_borrow_mut(|clock| {
        running.append(&mut clock.running);
        clock.running = running;
    });
}
