//! An app whose display frames and clock are advanced manually by a test.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use bevy::asset::{LoadState, UnapprovedPathMode};
use bevy::camera::RenderTarget;
use bevy::log::LogPlugin;
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::render::render_resource::TextureFormat;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::time::TimeUpdateStrategy;
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;
use retrocel_bevy::retrocel::{self, Game, Player};
use retrocel_bevy::{RetrocelAsset, RetrocelPlugin, RetrocelSprite};
use tempfile::TempDir;

use crate::picture::{BACKDROP, Picture};

pub const TIMEOUT: Duration = Duration::from_secs(120);

pub struct Harness {
    pub app: App,
    assets: TempDir,
}

impl Harness {
    /// Returns an app with no renderer, like a server.
    pub fn headless() -> Self {
        Self::with(|app, assets| _ = app.add_plugins((MinimalPlugins, assets)))
    }

    pub fn drawing() -> Self {
        static HAS_LOG: AtomicBool = AtomicBool::new(false);
        let mut harness = Self::with(|app, assets| {
            let mut plugins = (DefaultPlugins.set(assets))
                .set(WindowPlugin {
                    primary_window: None,
                    exit_condition: ExitCondition::DontExit,
                    ..default()
                })
                .set(RenderPlugin {
                    synchronous_pipeline_compilation: true,
                    ..default()
                })
                .disable::<WinitPlugin>()
                .disable::<PipelinedRenderingPlugin>();
            if HAS_LOG.swap(true, Ordering::Relaxed) {
                plugins = plugins.disable::<LogPlugin>();
            }
            let [r, g, b] = BACKDROP;
            (app.add_plugins(plugins)).insert_resource(ClearColor(Color::srgb_u8(r, g, b)));
        });
        // Shaders load in the background, and nothing shows until they have.
        let (knight, start) = (harness.spawn_demo("castlevania/knight"), Instant::now());
        let view = harness.player(knight).natural_view();
        while harness.capture(view, 1, ()).is_blank() {
            assert!(start.elapsed() < TIMEOUT, "nothing is drawn");
        }
        harness.despawn(knight);
        harness
    }

    fn with(add_plugins: impl FnOnce(&mut App, AssetPlugin)) -> Self {
        let (mut app, assets) = (App::new(), TempDir::new().unwrap());
        let plugin = AssetPlugin {
            file_path: assets.path().to_str().unwrap().to_owned(),
            unapproved_path_mode: UnapprovedPathMode::Deny,
            ..default()
        };
        add_plugins(&mut app, plugin);
        app.add_plugins(RetrocelPlugin::default());
        app.finish();
        app.cleanup();
        let mut harness = Self { app, assets };
        harness.step(Duration::ZERO);
        harness
    }

    pub fn world(&mut self) -> &mut World {
        self.app.world_mut()
    }

    pub fn server(&self) -> &AssetServer {
        self.app.world().resource()
    }

    pub fn folder(&self) -> &Path {
        self.assets.path()
    }

    /// Writes a file to the assets folder atomically.
    pub fn write(&self, name: &str, bytes: &[u8]) {
        let draft = self.folder().join("draft");
        std::fs::write(&draft, bytes).unwrap();
        std::fs::rename(draft, self.folder().join(name)).unwrap();
    }

    /// Runs one display frame that takes this long.
    pub fn step(&mut self, time: Duration) {
        (self.app).insert_resource(TimeUpdateStrategy::ManualDuration(time));
        self.app.update();
    }

    /// Runs display frames of up to a tenth of a second until this time has passed.
    pub fn elapse(&mut self, mut time: Duration) {
        while !time.is_zero() {
            let frame = time.min(Duration::from_millis(100));
            self.step(frame);
            time -= frame;
        }
    }

    /// Runs display frames that take no time, until `find` returns a value.
    #[track_caller]
    pub fn wait_for<T>(&mut self, mut find: impl FnMut(&mut Self) -> Option<T>) -> T {
        let start = Instant::now();
        loop {
            self.step(Duration::ZERO);
            if let Some(found) = find(self) {
                return found;
            }
            assert!(start.elapsed() < TIMEOUT, "it never came");
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    pub fn outcome(&mut self, handle: &Handle<RetrocelAsset>) -> Result<RetrocelAsset, String> {
        self.wait_for(|harness| match harness.server().load_state(handle) {
            LoadState::Failed(error) => Some(Err(error.to_string())),
            _ => (harness.world().resource::<Assets<_>>().get(handle).cloned()).map(Ok),
        })
    }

    pub fn add(&mut self, asset: retrocel::Asset) -> Handle<RetrocelAsset> {
        self.world().add_asset(asset)
    }

    /// Spawns a sprite, and waits until it has its player.
    pub fn spawn(&mut self, sprite: RetrocelSprite) -> Entity {
        let handle = sprite.handle().clone();
        let entity = self.world().spawn(sprite).id();
        self.outcome(&handle).unwrap();
        entity
    }

    pub fn spawn_demo(&mut self, item: &str) -> Entity {
        let handle = self.add(Game::demo().load(item).unwrap());
        self.spawn(RetrocelSprite::new(handle))
    }

    pub fn despawn(&mut self, entity: Entity) {
        self.world().despawn(entity);
    }

    pub fn insert(&mut self, entity: Entity, bundle: impl Bundle) {
        self.world().entity_mut(entity).insert(bundle);
    }

    pub fn sprite(&mut self, entity: Entity) -> &mut RetrocelSprite {
        let sprite = self.world().get_mut::<RetrocelSprite>(entity);
        sprite.unwrap().into_inner()
    }

    pub fn player(&self, entity: Entity) -> &Player {
        let sprite = self.app.world().get::<RetrocelSprite>(entity);
        sprite.unwrap().player().unwrap()
    }

    pub fn player_mut(&mut self, entity: Entity) -> &mut Player {
        self.sprite(entity).player_mut().unwrap()
    }

    /// Returns the next picture from a camera with these components. `view` is in the library's
    /// coordinates.
    pub fn capture(&mut self, view: retrocel::Rect, zoom: u32, camera: impl Bundle) -> Picture {
        let (size, format) = (view.size() * zoom, TextureFormat::Rgba8UnormSrgb);
        let target = Image::new_target_texture(size.x, size.y, format, None);
        let target = self.world().add_asset::<Image>(target);
        let centre = (view.min() + view.max()).as_vec2() / 2.0;
        let scale = Vec2::splat(1.0 / zoom as f32).extend(1.0);
        let place = Transform::from_xyz(centre.x, -centre.y, 0.0).with_scale(scale);
        let own = (Camera2d, RenderTarget::from(target.clone()), place);
        let camera = self.world().spawn(own).insert(camera).id();
        let (sender, receiver) = mpsc::channel();
        let send = move |shot: On<ScreenshotCaptured>| _ = sender.send(Picture::from_image(&shot));
        self.world().spawn(Screenshot::image(target)).observe(send);
        let picture = self.wait_for(|_| receiver.try_recv().ok());
        self.despawn(camera);
        picture
    }
}

/// Draws a list with the library's CPU renderer, for cases that the command's flags cannot express.
pub fn reference(list: &retrocel::DrawList, view: retrocel::Rect) -> Picture {
    let (size, [r, g, b]) = (view.size(), BACKDROP);
    let mut bytes = vec![0; (size.x * size.y * 4) as usize];
    let canvas = retrocel::Canvas::new(&mut bytes, size.x, size.y, retrocel::PixelOrder::Rgba);
    let camera = retrocel::Camera::at(view.min());
    retrocel::CpuRenderer::new().draw_on([r, g, b, 255], list, camera, &mut canvas.unwrap());
    Picture::from_rgba(size.x, &bytes)
}

pub fn list_of<'a>(players: impl IntoIterator<Item = &'a Player>) -> retrocel::DrawList {
    let mut list = retrocel::DrawList::new();
    players.into_iter().for_each(|it| it.draw(&mut list));
    list
}
