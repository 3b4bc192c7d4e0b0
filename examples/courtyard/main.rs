//! A small game in a host's own winit and wgpu loop, with actors of all four games at their own
//! rates: a knight and a golem (Castlevania), a mage (Disgaea) who lights fires (SimCity 2000), and
//! the courtyard (Alfred Pelrock). Beat the golem, and the cat comes out.
//!
//!     cargo run --example courtyard [-- --script]

mod duelist;
mod mage;
mod scene;
mod screen;
mod script;

use std::time::{Duration, Instant};

use retrocel::{DrawList, Game};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::keyboard::{KeyCode, PhysicalKey};
use winit::window::WindowId;

use scene::{Controls, Scene};
use screen::Screen;
use script::Script;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// Hitboxes are tested once a frame, so after a stall the game slows rather than skips a blow.
const LONGEST_FRAME: Duration = Duration::from_millis(50);

struct App {
    scene: Scene,
    start: Scene,
    saved: Scene,
    controls: Controls,
    hitboxes: bool,
    script: Option<Script>,
    last_frame: Instant,
    list: DrawList,
    screen: Option<Screen>,
    outcome: Outcome,
}

impl App {
    fn key(&mut self, key: KeyCode, down: bool) {
        match key {
            KeyCode::ArrowLeft => self.controls.left = down,
            KeyCode::ArrowRight => self.controls.right = down,
            KeyCode::Space => self.controls.attack = down,
            KeyCode::KeyC => self.controls.spell = down,
            KeyCode::KeyH if down => self.hitboxes = !self.hitboxes,
            KeyCode::KeyS if down => self.saved = self.scene.clone(),
            KeyCode::KeyL if down => self.scene = self.saved.clone(),
            KeyCode::KeyR if down => self.scene = self.start.clone(),
            _ => {}
        }
    }

    /// Plays and shows one frame, and says whether it was the last.
    fn frame(&mut self) -> Outcome<bool> {
        let Some(screen) = &mut self.screen else {
            return Ok(false);
        };
        let now = Instant::now();
        let elapsed = now - std::mem::replace(&mut self.last_frame, now);
        let mut finished = false;
        match &mut self.script {
            Some(script) => finished = script.play(&mut self.scene)?,
            None => self
                .scene
                .elapse(elapsed.min(LONGEST_FRAME), self.controls)?,
        }
        self.list.clear();
        self.scene.draw(&mut self.list, self.hitboxes);
        screen.window.request_redraw();
        Ok(screen.show(&self.list)? && finished)
    }

    fn end(&mut self, event_loop: &ActiveEventLoop, outcome: Outcome) {
        (self.screen, self.outcome) = (None, outcome);
        event_loop.exit();
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        match pollster::block_on(Screen::open(event_loop)) {
            Ok(screen) => self.screen.insert(screen).window.request_redraw(),
            Err(error) => self.end(event_loop, Err(error)),
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match event {
            WindowEvent::CloseRequested => self.end(event_loop, Ok(())),
            WindowEvent::KeyboardInput { event, .. } if !event.repeat => {
                if let PhysicalKey::Code(key) = event.physical_key {
                    self.key(key, event.state.is_pressed());
                }
            }
            WindowEvent::RedrawRequested => match self.frame() {
                Ok(false) => {}
                last => self.end(event_loop, last.map(drop)),
            },
            _ => {}
        }
    }
}

fn main() -> Outcome {
    let script = match std::env::args().nth(1).as_deref() {
        None => None,
        Some("--script") => Some(Script::default()),
        Some(_) => return Err("the only argument is --script".into()),
    };
    let scene = Scene::new(&Game::demo())?;
    let mut app = App {
        start: scene.clone(),
        saved: scene.clone(),
        scene,
        controls: Controls::default(),
        hitboxes: false,
        script,
        last_frame: Instant::now(),
        list: DrawList::new(),
        screen: None,
        outcome: Ok(()),
    };
    EventLoop::new()?.run_app(&mut app)?;
    app.outcome
}
