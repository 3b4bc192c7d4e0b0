//! A small game in a host's own winit and wgpu loop, with actors of all four games and one from
//! Aseprite. Hold the courtyard against twenty foes, and the cat comes out. Three cuts in a row light
//! the mage's flame, and his spell burns every foe.
//!
//!     cargo run --example courtyard [-- --script]

mod cast;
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

use cast::Cast;
use scene::{Controls, SCREEN, Scene};
use screen::Screen;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

const TITLE: &str =
    "Arrows walk, Space cuts, C casts, Backspace rewinds, S saves, L loads, R restarts";
/// Hitboxes are tested once a frame, so after a stall the game slows rather than skips a blow.
const LONGEST_FRAME: Duration = Duration::from_millis(50);
const REWINDABLE_FRAMES: usize = 3600;
const SAVE_FILE: &str = "courtyard-save.json";

struct App {
    cast: Cast,
    scene: Scene,
    past: VecDeque<Scene>,
    held: HashSet<KeyCode>,
    controls: Controls,
    is_scripted: bool,
    last_frame: Instant,
    list: DrawList,
    screen: Option<Screen>,
    outcome: Outcome,
}

impl App {
    fn press(&mut self, key: KeyCode) -> Outcome {
        self.held.insert(key);
        match key {
            KeyCode::Space => self.controls.attack = true,
            KeyCode::KeyC => self.controls.spell = true,
            KeyCode::KeyS => std::fs::write(SAVE_FILE, self.scene.save()?)?,
            KeyCode::KeyL => self.scene = Scene::load(&self.cast, &std::fs::read(SAVE_FILE)?)?,
            KeyCode::KeyR => self.scene = Scene::new(&self.cast)?,
            _ => {}
        }
        Ok(())
    }

    /// Plays and shows one frame, and says whether it was the last.
    fn frame(&mut self) -> Outcome<bool> {
        let Some(screen) = &mut self.screen else {
            return Ok(false);
        };
        let now = Instant::now();
        let elapsed = LONGEST_FRAME.min(now - std::mem::replace(&mut self.last_frame, now));
        let is_held = |key| f32::from(self.held.contains(&key));
        self.controls.heading = is_held(KeyCode::ArrowRight) - is_held(KeyCode::ArrowLeft);
        let (controls, mut is_over) = (std::mem::take(&mut self.controls), false);
        if self.is_scripted {
            is_over = script::play(&mut self.scene, &self.cast)?;
        } else if !self.held.contains(&KeyCode::Backspace) {
            self.past.push_front(self.scene.clone());
            self.past.truncate(REWINDABLE_FRAMES);
            self.scene.elapse(&self.cast, elapsed, controls)?;
        } else if let Some(earlier) = self.past.pop_front() {
            self.scene = earlier;
        }
        self.list.clear();
        self.scene.draw(&self.cast, &mut self.list);
        screen.window.request_redraw();
        Ok(screen.show(&self.list)? && is_over)
    }

    fn end(&mut self, event_loop: &ActiveEventLoop, outcome: Outcome) {
        (self.screen, self.outcome) = (None, outcome);
        event_loop.exit();
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let view = Rect::new(0, 0, SCREEN.x, SCREEN.y);
        match pollster::block_on(Screen::open(event_loop, TITLE, view)) {
            Ok(screen) => self.screen.insert(screen).window.request_redraw(),
            Err(error) => self.end(event_loop, Err(error)),
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match event {
            WindowEvent::CloseRequested => self.end(event_loop, Ok(())),
            WindowEvent::KeyboardInput { event, .. } => match event.physical_key {
                PhysicalKey::Code(key) if !event.state.is_pressed() => _ = self.held.remove(&key),
                PhysicalKey::Code(key) if !event.repeat => {
                    (self.press(key)).unwrap_or_else(|error| eprintln!("{SAVE_FILE}: {error}"));
                }
                _ => {}
            },
            WindowEvent::RedrawRequested => match self.frame() {
                Ok(false) => {}
                last => self.end(event_loop, last.map(drop)),
            },
            _ => {}
        }
    }
}

fn main() -> Outcome {
    let cast = Cast::load()?;
    let mut app = App {
        scene: Scene::new(&cast)?,
        cast,
        past: VecDeque::new(),
        held: HashSet::new(),
        controls: Controls::default(),
        is_scripted: std::env::args().any(|argument| argument == "--script"),
        last_frame: Instant::now(),
        list: DrawList::new(),
        screen: None,
        outcome: Ok(()),
    };
    EventLoop::new()?.run_app(&mut app)?;
    app.outcome
}
