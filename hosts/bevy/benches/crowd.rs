//! Compares 1,000 of our sprites with 1,000 of Bevy's, which play an atlas of the same animation.
//!
//! The app runs on the main thread and one worker, and the benchmark measures their processor time.
//! That leaves out the threads on which a software driver draws.

use std::time::Duration;

use bevy::asset::RenderAssetUsages;
use bevy::camera::RenderTarget;
use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::log::LogPlugin;
use bevy::prelude::*;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::render::render_resource::{Extent3d, PollType, TextureDimension, TextureFormat};
use bevy::render::renderer::RenderDevice;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::render::{RenderApp, RenderPlugin};
use bevy::tasks::{ComputeTaskPool, TaskPoolBuilder, block_on};
use bevy::time::TimeUpdateStrategy;
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;
use cpu_time::ThreadTime;
use retrocel_bevy::retrocel::{DrawList, Game, Player, Shot, Tint};
use retrocel_bevy::{RetrocelPlugin, RetrocelSprite};

const COUNT: u32 = 1000;
const ROUNDS: usize = 15;
const FRAMES: u32 = 20;
const FRAME: Duration = Duration::from_nanos(16_666_667);

/// How long each picture of the atlas shows.
#[derive(Resource)]
struct Durations(Vec<Duration>);

#[derive(Component)]
struct StepTimer(Timer);

/// Marks a sprite whose colour changes on every display frame, and differs from its neighbours'.
#[derive(Component)]
struct Flashing(u8);

#[derive(Resource)]
struct Target(Handle<Image>);

#[derive(Resource)]
struct DrawnPixels(usize);

fn animate_theirs(
    time: Res<Time>,
    durations: Res<Durations>,
    mut sprites: Query<(&mut StepTimer, &mut Sprite)>,
) {
    for (mut timer, mut sprite) in &mut sprites {
        if timer.0.tick(time.delta()).just_finished()
            && let Some(atlas) = &mut sprite.texture_atlas
        {
            atlas.index = (atlas.index + 1) % durations.0.len();
            timer.0.set_duration(durations.0[atlas.index]);
        }
    }
}

fn flash(mut sprites: Query<(&mut Flashing, AnyOf<(&mut Sprite, &mut RetrocelSprite)>)>) {
    for (mut flashing, (theirs, mut ours)) in &mut sprites {
        flashing.0 = flashing.0.wrapping_add(16);
        if let Some(mut sprite) = theirs {
            sprite.color = Color::linear_rgb(1.0, f32::from(flashing.0) / 255.0, 1.0);
        }
        if let Some(player) = ours.as_mut().and_then(|it| it.player_mut()) {
            player.set_tint(Tint::new([255; 3], flashing.0.into()));
        }
    }
}

/// Returns an app with a camera. Our plug-in is added only if `is_ours` is true.
fn new_app(is_ours: bool) -> App {
    let mut app = App::new();
    let window = WindowPlugin {
        primary_window: None,
        exit_condition: ExitCondition::DontExit,
        ..default()
    };
    let render = RenderPlugin {
        synchronous_pipeline_compilation: true,
        ..default()
    };
    let plugins = DefaultPlugins.set(window).set(render);
    let plugins = plugins.disable::<WinitPlugin>().disable::<LogPlugin>();
    app.add_plugins(plugins.disable::<PipelinedRenderingPlugin>())
        .insert_resource(TimeUpdateStrategy::ManualDuration(FRAME))
        .insert_resource(Durations(Vec::new()))
        .add_systems(Update, (animate_theirs, flash));
    if is_ours {
        app.add_plugins(RetrocelPlugin::default());
    }
    app.finish();
    app.cleanup();
    run_systems_serially(app.world_mut());
    run_systems_serially(app.sub_app_mut(RenderApp).world_mut());
    // The sprites are shrunk, so that a software driver has few pixels to draw.
    let target = Image::new_target_texture(256, 160, TextureFormat::Rgba8UnormSrgb, None);
    let target = app.world_mut().add_asset::<Image>(target);
    let place = Transform::from_xyz(1000.0, 620.0, 0.0).with_scale(Vec3::new(9.0, 9.0, 1.0));
    (app.world_mut()).spawn((Camera2d, RenderTarget::from(target.clone()), place));
    app.insert_resource(Target(target));
    app
}

fn run_systems_serially(world: &mut World) {
    for (_, schedule) in world.resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
}

fn spawn_crowd<B: Bundle>(app: &mut App, flashes: bool, mut member: impl FnMut(u32) -> B) {
    for index in 0..COUNT {
        let place = UVec2::new(index % 40, index / 40).as_vec2() * 50.0;
        let place = Transform::from_translation(place.extend(-place.y / 100.0));
        let mut entity = app.world_mut().spawn((member(index), place));
        if flashes {
            entity.insert(Flashing(index as u8));
        }
    }
}

fn ours(player: &Player, flashes: bool) -> App {
    let mut app = new_app(true);
    let sprite = RetrocelSprite::new(app.world_mut().add_asset(player.asset().clone()));
    let animation = player.animation().expect("it plays");
    spawn_crowd(&mut app, flashes, |index| {
        sprite.clone().with_setup(move |player| {
            player.play(animation)?;
            player.seek(u64::from(index));
            Ok(())
        })
    });
    app
}

fn theirs(player: &Player, flashes: bool) -> Result<App> {
    let (mut player, view) = (player.clone(), player.natural_view());
    let (mut pictures, mut durations) = (Vec::new(), Vec::new());
    for _ in 0..player.loop_ticks().0 {
        let mut list = DrawList::new();
        player.draw(&mut list);
        let picture = Shot::new(view).draw(&list)?.rgba().to_vec();
        if pictures.last() != Some(&picture) {
            pictures.push(picture);
            durations.push(Duration::ZERO);
        }
        durations[pictures.len() - 1] += player.rate().time_of(1);
        player.advance(1);
    }
    let (cell, count) = (UVec2::from(view.size().to_array()), pictures.len());
    let size = Extent3d {
        width: cell.x,
        height: cell.y * count as u32,
        depth_or_array_layers: 1,
    };
    let (format, usages) = (TextureFormat::Rgba8UnormSrgb, RenderAssetUsages::default());
    let image = Image::new(
        size,
        TextureDimension::D2,
        pictures.concat(),
        format,
        usages,
    );
    let mut app = new_app(false);
    let image = app.world_mut().add_asset::<Image>(image);
    let layout = TextureAtlasLayout::from_grid(cell, 1, count as u32, None, None);
    let layout = app.world_mut().add_asset::<TextureAtlasLayout>(layout);
    spawn_crowd(&mut app, flashes, |member| {
        let (layout, index) = (layout.clone(), member as usize % count);
        let sprite = Sprite::from_atlas_image(image.clone(), TextureAtlas { layout, index });
        (
            sprite,
            StepTimer(Timer::new(durations[index], TimerMode::Repeating)),
        )
    });
    app.insert_resource(Durations(durations));
    Ok(app)
}

/// Returns how long the main thread and the worker have run.
fn processor_time() -> Duration {
    let worker = ComputeTaskPool::get().spawn(async { ThreadTime::now().as_duration() });
    block_on(worker) + ThreadTime::now().as_duration()
}

/// Returns the mean processor time for a display frame, in milliseconds. The wait for the driver is
/// not counted.
fn time_frames(app: &mut App) -> f64 {
    let mut total = Duration::ZERO;
    for _ in 0..FRAMES {
        let start = processor_time();
        app.update();
        total += processor_time() - start;
        let device = app.world().resource::<RenderDevice>();
        (device.poll(PollType::wait_indefinitely())).expect("the device finishes");
    }
    total.as_secs_f64() * 1000.0 / f64::from(FRAMES)
}

/// Checks that the crowd is visible, since timing a crowd that is not drawn would mean nothing.
fn assert_is_drawn(app: &mut App) {
    let count = |shot: On<ScreenshotCaptured>, mut commands: Commands| {
        let pixels = shot.data.as_deref().unwrap_or_default().as_chunks::<4>().0;
        let drawn = pixels.iter().filter(|&pixel| *pixel != pixels[0]);
        commands.insert_resource(DrawnPixels(drawn.count()));
    };
    let shot = Screenshot::image(app.world().resource::<Target>().0.clone());
    app.world_mut().spawn(shot).observe(count);
    time_frames(app);
    assert!(app.world().resource::<DrawnPixels>().0 > COUNT as usize);
}

fn main() -> Result {
    ComputeTaskPool::get_or_init(|| TaskPoolBuilder::new().num_threads(1).build());
    println!("Milliseconds of processor time for a frame; medians of {ROUNDS} rounds of {FRAMES}.");
    println!("{:30} Empty  Ours   Theirs Ratio  Ratio above empty", "");
    for (item, animation, flashes) in [
        ("castlevania/knight", 2, false),
        ("disgaea/fighter", 2, false),
        ("castlevania/golem", 1, false),
        ("castlevania/knight", 2, true),
    ] {
        let mut player = Player::new(&Game::demo().load(item)?);
        player.play(animation)?;
        let mut apps = [
            new_app(false),
            ours(&player, flashes),
            theirs(&player, flashes)?,
        ];
        // The apps take turns, so that a busy machine slows all three alike. The first rounds are a
        // warm-up.
        let rounds = (0..ROUNDS + 3).map(|_| apps.each_mut().map(time_frames));
        let rounds = Vec::from_iter(rounds).split_off(3);
        apps[1..].iter_mut().for_each(assert_is_drawn);
        let [empty, ours, theirs] = [0, 1, 2].map(|app| {
            let mut times = Vec::from_iter(rounds.iter().map(|round| round[app]));
            times.sort_by(f64::total_cmp);
            times[ROUNDS / 2]
        });
        let name = format!("{item}{}", if flashes { ", flashing" } else { "" });
        let (ratio, net) = (ours / theirs, (ours - empty) / (theirs - empty));
        println!("{name:30} {empty:<6.2} {ours:<6.2} {theirs:<6.2} {ratio:<6.2} {net:.2}");
    }
    Ok(())
}
