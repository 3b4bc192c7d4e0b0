//! The window and its event loop, which sleeps until there is something new to draw.

use std::fmt::Display;
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::ViewportId;
use egui_winit::accesskit_winit;
use retrocel::glam::UVec2;
use retrocel::viewer::{App, Fault, MAX_TEXTURE_SIDE, Shown, Textures};
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoopProxy};
use winit::window::{Window, WindowAttributes, WindowId};

use super::screen::{RetryPolicy, Screen};
use crate::args::Backend;
use crate::failure::{Failure, Outcome};
use crate::terminal;

const INITIAL_SIZE: LogicalSize<f64> = LogicalSize::new(1280.0, 800.0);
const MIN_SIZE: LogicalSize<f64> = LogicalSize::new(360.0, 400.0);
/// How long to wait before offering a display frame again to a surface that refused it.
const RETRY_DELAY: Duration = Duration::from_millis(50);

/// An event that wakes the event loop from another thread.
pub enum Message {
    WorkDone,
    ScreenReader(accesskit_winit::WindowEvent),
}

impl From<accesskit_winit::Event> for Message {
    fn from(event: accesskit_winit::Event) -> Self {
        Self::ScreenReader(event.window_event)
    }
}

pub struct Windowed {
    proxy: EventLoopProxy<Message>,
    app: App,
    start: Instant,
    /// The renderer to use. `None` means the GPU if there is one.
    backend: Option<Backend>,
    textures: Textures,
    open_window: Option<OpenWindow>,
    retries: RetryPolicy,
    redraw_at: Option<Instant>,
    pub outcome: Outcome,
}

/// An open window.
struct OpenWindow {
    screen: Screen,
    input: egui_winit::State,
    window: Arc<Window>,
    title: String,
    is_covered: bool,
    is_mapped: Box<dyn Fn() -> bool>,
}

impl Windowed {
    pub fn new(app: App, backend: Option<Backend>, proxy: EventLoopProxy<Message>) -> Self {
        Self {
            proxy,
            app,
            start: Instant::now(),
            backend,
            textures: Textures::default(),
            open_window: None,
            retries: RetryPolicy::default(),
            redraw_at: None,
            outcome: Ok(()),
        }
    }

    fn open(&mut self, event_loop: &ActiveEventLoop, attributes: WindowAttributes) -> Outcome {
        // A screen reader must be told of a window before the window first becomes visible.
        let attributes = (attributes.with_title("retrocel").with_visible(false))
            .with_min_inner_size(within_screen(MIN_SIZE, event_loop));
        let window = Arc::new(event_loop.create_window(attributes).map_err(no_window)?);
        let on_gpu = (self.backend != Some(Backend::Cpu))
            .then(|| Screen::gpu(&window, event_loop.owned_display_handle(), &self.textures));
        let screen = match on_gpu {
            Some(Ok(screen)) => screen,
            unusable => {
                if let Some(Err(fault)) = unusable {
                    self.fall_back(&fault)?;
                }
                self.app.note_cpu_renderer();
                Screen::software(&window).map_err(no_window)?
            }
        };
        let (context, scale) = (self.app.context().clone(), window.scale_factor() as f32);
        let mut input = egui_winit::State::new(
            context,
            ViewportId::ROOT,
            &window,
            Some(scale),
            None,
            Some(MAX_TEXTURE_SIDE),
        );
        input.init_accesskit(event_loop, &window, self.proxy.clone());
        window.set_visible(true);
        window.request_redraw();
        self.open_window = Some(OpenWindow {
            is_mapped: Box::new(super::mapping::watch(&window)),
            screen,
            input,
            window,
            title: String::new(),
            is_covered: false,
        });
        Ok(())
    }

    fn fall_back(&mut self, fault: &Fault) -> Outcome {
        if self.backend == Some(Backend::Gpu) {
            return Err(Failure::job(format_args!(
                "{fault} (--backend cpu needs no GPU)"
            )));
        }
        self.backend = Some(Backend::Cpu);
        let note = format!("the window plays on the CPU renderer, because {fault}");
        terminal::tell(format_args!("note: {note}"));
        self.app.set_status(note);
        Ok(())
    }

    /// Recovers from a rendering fault by opening a new window in the same place. On Windows,
    /// nothing else can paint a window that has had a swap chain.
    fn recover(&mut self, event_loop: &ActiveEventLoop, fault: &Fault) -> Outcome {
        let Some(open_window) = self.open_window.take() else {
            return Ok(());
        };
        if matches!(open_window.screen, Screen::Software(_)) {
            return Err(no_window(fault));
        }
        if !self.retries.allows_retry(fault, Instant::now()) {
            self.fall_back(fault)?;
        }
        let mut attributes =
            Window::default_attributes().with_inner_size(open_window.window.inner_size());
        attributes.position = open_window.window.outer_position().ok().map(Into::into);
        drop(open_window);
        self.open(event_loop, attributes)
    }

    fn redraw(&mut self, event_loop: &ActiveEventLoop) -> Outcome {
        self.redraw_at = None;
        let Some(open_window) = self
            .open_window
            .as_mut()
            .filter(|open_window| open_window.is_visible())
        else {
            return Ok(());
        };
        let (now, size) = (Instant::now(), open_window.window.inner_size());
        let input = open_window.input.take_egui_input(&open_window.window);
        let output =
            (self.app).run_frame(input, now - self.start, UVec2::new(size.width, size.height));
        let mut wait = output.wait;
        open_window
            .input
            .handle_platform_output(&open_window.window, output.platform);
        match open_window
            .screen
            .show(&output.frame, output.textures, &mut self.textures)
        {
            Ok(Shown::Yes) => open_window.retitle(self.app.title()),
            Ok(Shown::TryAgain) => wait = Some(RETRY_DELAY),
            Err(fault) => return self.recover(event_loop, &fault),
        }
        self.redraw_at = wait.and_then(|wait| now.checked_add(wait));
        if self.app.has_quit() {
            event_loop.exit();
        }
        Ok(())
    }

    fn stop_on_error(&mut self, event_loop: &ActiveEventLoop, outcome: Outcome) {
        if outcome.is_err() {
            self.outcome = outcome;
            event_loop.exit();
        }
    }
}

impl OpenWindow {
    fn is_visible(&self) -> bool {
        let size = self.window.inner_size();
        size.width > 0 && size.height > 0 && !self.is_covered && (self.is_mapped)()
    }

    fn retitle(&mut self, title: String) {
        if title != self.title {
            self.window.set_title(&title);
            self.title = title;
        }
    }
}

impl ApplicationHandler<Message> for Windowed {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.open_window.is_none() {
            let attributes = Window::default_attributes()
                .with_inner_size(within_screen(INITIAL_SIZE, event_loop));
            let opened = self.open(event_loop, attributes);
            self.stop_on_error(event_loop, opened);
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, message: Message) {
        use accesskit_winit::WindowEvent as Reader;
        match (message, &mut self.open_window) {
            (Message::ScreenReader(Reader::InitialTreeRequested), _) => {
                self.app.context().enable_accesskit()
            }
            (Message::ScreenReader(Reader::AccessibilityDeactivated), _) => {
                self.app.context().disable_accesskit()
            }
            (Message::ScreenReader(Reader::ActionRequested(request)), Some(open_window)) => {
                open_window.input.on_accesskit_action_request(request);
            }
            _ => {}
        }
        self.redraw_at = Some(Instant::now());
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        let Some(open_window) = self
            .open_window
            .as_mut()
            .filter(|open_window| open_window.window.id() == id)
        else {
            return;
        };
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => event_loop.exit(),
            WindowEvent::RedrawRequested => {
                let drawn = self.redraw(event_loop);
                self.stop_on_error(event_loop, drawn);
            }
            WindowEvent::Occluded(is_covered) => {
                open_window.is_covered = is_covered;
                open_window.window.request_redraw();
            }
            event
                if open_window
                    .input
                    .on_window_event(&open_window.window, &event)
                    .repaint =>
            {
                open_window.window.request_redraw()
            }
            _ => {}
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let is_due = self.redraw_at.take_if(|at| *at <= Instant::now()).is_some();
        if let (true, Some(open_window)) = (is_due, &self.open_window) {
            open_window.window.request_redraw();
        }
        event_loop.set_control_flow(
            self.redraw_at
                .map_or(ControlFlow::Wait, ControlFlow::WaitUntil),
        );
    }

    /// Closes the window and waits for saves to finish. The surface and the clipboard must be
    /// dropped before the connection to the display is.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.open_window = None;
        for saved in self.app.finish_saving() {
            match saved {
                Ok(path) => terminal::tell(format_args!("saved {}", path.display())),
                Err(error) => self.outcome = Err(error.into()),
            }
        }
    }
}

fn no_window(cause: impl Display) -> Failure {
    Failure::job(format_args!(
        "cannot show a window: {cause}; `retrocel render` draws a picture without one"
    ))
}

/// Returns `size`, reduced if necessary to fit a small monitor.
fn within_screen(size: LogicalSize<f64>, event_loop: &ActiveEventLoop) -> LogicalSize<f64> {
    // Wayland has no primary monitor, and does not say on which monitor a window will open.
    let primary = event_loop.primary_monitor();
    let monitors = primary.map_or_else(
        || event_loop.available_monitors().collect(),
        |primary| vec![primary],
    );
    let monitors = monitors
        .into_iter()
        .filter(|monitor| monitor.size().width > 1);
    monitors.fold(size, |size, monitor| {
        let room: LogicalSize<f64> = monitor.size().to_logical(monitor.scale_factor());
        LogicalSize::new(
            size.width.min(room.width),
            size.height.min(room.height * 0.9),
        )
    })
}
