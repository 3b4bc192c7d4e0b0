//! A small game in a host's own winit and wgpu loop, with art in the formats of all four games and
//! of Aseprite. Defeat twenty foes, and the cat comes out. Three cuts in a row light the mage's
//! flame, and his spell then burns every foe.
//!
//!     cargo run --example courtyard [-- --script]

mod assets;
mod fighter;
mod scene;
#[path = "../common/screen.rs"]
mod screen;
mod script;

use std::collections::{HashSet, VecDeque};
use std::time::{Duration, Instant};

use retrocel::{DrawList, Rect};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::keyboard::{KeyCode, PhysicalKey};
use winit::window::WindowId;

use assets::Assets;
use scene::{Controls, SCREEN, Scene};
use screen::Screen;

type AppResult<T = ()> = Result<T, Box<dyn std::error::Error>>;

const TITLE: &str =
    "Arrows walk, Space cuts, C casts, Backspace rewinds, S saves, L loads, R restarts";
/// The most game time that passes in one display frame. Hitboxes are tested once per display frame,
/// so after a stall the game slows down instead of missing a hit.
const MAX_FRAME_TIME: Duration = Duration::from_millis(50);
const REWINDABLE_FRAMES: usize = 3600;
const SAVE_FILE: &str = "courtyard-save.json";

struct App {
    assets: Assets,
    scene: Scene,
    /// Earlier scenes to rewind to, newest first.
    history: VecDeque<Scene>,
    held_keys: HashSet<KeyCode>,
    controls: Controls,
    is_scripted: bool,
    last_frame: Instant,
    list: DrawList,
    screen: Option<Screen>,
    result: AppResult,
}

impl App {
    fn handle_key(&mut self, key: KeyCode) -> AppResult {
        self.held_keys.insert(key);
        match key {
            KeyCode::Space => self.controls.attack = true,
            KeyCode::KeyC => self.controls.spell = true,
            KeyCode::KeyS => std::fs::write(SAVE_FILE, self.scene.save()?)?,
            KeyCode::KeyL => self.scene = Scene::load(&self.assets, &std::fs::read(SAVE_FILE)?)?,
            KeyCode::KeyR => self.scene = Scene::new(&self.assets)?,
            _ => {}
        }
        Ok(())
    }

    /// Updates and draws one display frame. Returns `true` when the script has finished.
    fn redraw(&mut self) -> AppResult<bool> {
        let Some(screen) = &mut self.screen else {
            return Ok(false);
        };
        let now = Instant::now();
        let elapsed = MAX_FRAME_TIME.min(now - std::mem::replace(&mut self.last_frame, now));
        let is_held = |key| f32::from(self.held_keys.contains(&key));
        self.controls.heading = is_held(KeyCode::ArrowRight) - is_held(KeyCode::ArrowLeft);
        let (controls, mut is_over) = (std::mem::take(&mut self.controls), false);
        if self.is_scripted {
            is_over = script::play(&mut self.scene, &self.assets)?;
        } else if !self.held_keys.contains(&KeyCode::Backspace) {
            self.history.push_front(self.scene.clone());
            self.history.truncate(REWINDABLE_FRAMES);
            self.scene.elapse(&self.assets, elapsed, controls)?;
        } else if let Some(earlier) = self.history.pop_front() {
            self.scene = earlier;
        }
        self.list.clear();
        self.scene.draw(&self.assets, &mut self.list);
        screen.window.request_redraw();
        Ok(screen.show(&self.list)? && is_over)
    }

    fn exit(&mut self, event_loop: &ActiveEventLoop, result: AppResult) {
        (self.screen, self.result) = (None, result);
        event_loop.exit();
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let view = Rect::new(0, 0, SCREEN.x, SCREEN.y);
        match pollster::block_on(Screen::open(event_loop, TITLE, view)) {
            Ok(screen) => self.screen.insert(screen).window.request_redraw(),
            Err(error) => self.exit(event_loop, Err(error)),
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match event {
            WindowEvent::CloseRequested => self.exit(event_loop, Ok(())),
            WindowEvent::KeyboardInput { event, .. } => match event.physical_key {
                PhysicalKey::Code(key) if !event.state.is_pressed() => {
                    _ = self.held_keys.remove(&key)
                }
                PhysicalKey::Code(key) if !event.repeat => {
                    (self.handle_key(key))
                        .unwrap_or_else(|error| eprintln!("{SAVE_FILE}: {error}"));
                }
                _ => {}
            },
            WindowEvent::RedrawRequested => match self.redraw() {
                Ok(false) => {}
                last => self.exit(event_loop, last.map(drop)),
            },
            _ => {}
        }
    }
}

fn main() -> AppResult {
    let assets = Assets::load()?;
    let mut app = App {
        scene: Scene::new(&assets)?,
        assets,
        history: VecDeque::new(),
        held_keys: HashSet::new(),
        controls: Controls::default(),
        is_scripted: std::env::args().any(|argument| argument == "--script"),
        last_frame: Instant::now(),
        list: DrawList::new(),
        screen: None,
        result: Ok(()),
    };
    EventLoop::new()?.run_app(&mut app)?;
    app.result
}
