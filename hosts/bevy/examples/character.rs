//! The arrow keys walk and Space attacks. Name a game's file and an item as arguments, or drop
//! a file on the window. Without either, the built-in demo's knight plays.

use std::path::PathBuf;

use bevy::prelude::*;
use retrocel_bevy::retrocel::{self, AnimationIndex, Game, Player, Repeat, Tint};
use retrocel_bevy::{RetrocelAsset, RetrocelPlugin, RetrocelSprite};

#[derive(Component)]
struct Hero;

/// How white it is, from 0 to 1.
#[derive(Component, Default)]
struct Flash(f32);

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, RetrocelPlugin::default()))
        .add_systems(Startup, setup)
        .add_systems(Update, (take_dropped_file, control, hit, flash).chain())
        .run();
}

/// Opens a file or a folder anywhere on the disk, in the background. A failure is logged.
fn open(server: &AssetServer, path: Option<PathBuf>, item: Option<String>) -> RetrocelSprite {
    RetrocelSprite::new(server.add_async(async move {
        let game = path.map_or_else(|| Ok(Game::demo()), Game::open)?;
        let first = game.items().first().map_or("", |item| item.name());
        let asset = game.load(item.as_deref().unwrap_or(first))?;
        Ok::<_, retrocel::Error>(RetrocelAsset::from(asset))
    }))
}

fn setup(mut commands: Commands, server: Res<AssetServer>) {
    let zoom = Transform::from_xyz(0.0, 30.0, 0.0).with_scale(Vec3::new(0.25, 0.25, 1.0));
    commands.spawn((Camera2d, zoom));

    let path = std::env::args_os().nth(1).map(PathBuf::from);
    let hero = open(&server, path, std::env::args().nth(2));
    let place = Transform::from_xyz(-60.0, 0.0, 1.0);
    commands.spawn((hero, place, Hero, Flash::default()));

    let golem = open(&server, None, Some("castlevania/golem".into()));
    let place = Transform::from_xyz(60.0, 0.0, 0.0).with_scale(Vec3::new(-1.0, 1.0, 1.0));
    commands.spawn((golem.with_setup(|it| it.play(2)), place, Flash::default()));
}

fn take_dropped_file(
    mut drops: MessageReader<FileDragAndDrop>,
    server: Res<AssetServer>,
    mut hero: Single<&mut RetrocelSprite, With<Hero>>,
) {
    for drop in drops.read() {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop {
            **hero = open(&server, Some(path_buf.clone()), None);
        }
    }
}

/// Finds an animation by its name, or else by its position. Castlevania's have no names.
fn find(player: &Player, name: &str, position: u32) -> AnimationIndex {
    let last = player.asset().animations().len().saturating_sub(1) as u32;
    let named = player.asset().animation_named(name);
    named.unwrap_or(AnimationIndex(position.min(last)))
}

fn control(
    keys: Res<ButtonInput<KeyCode>>,
    time: Res<Time>,
    hero: Single<(&mut RetrocelSprite, &mut Transform), With<Hero>>,
) -> Result {
    let (mut sprite, mut transform) = hero.into_inner();
    // The attack lasts until the animation that is queued behind it starts.
    let Some(player) = sprite.player_mut().filter(|it| it.queued().len() == 0) else {
        return Ok(());
    };
    if keys.just_pressed(KeyCode::Space) && player.asset().animations().len() > 1 {
        player.play(find(player, "attack", 3))?;
        player.queue(find(player, "stand", 1), Repeat::Loop)?;
        return Ok(());
    }
    let held = |key| f32::from(keys.pressed(key));
    let direction = held(KeyCode::ArrowRight) - held(KeyCode::ArrowLeft);
    let mut wanted = find(player, "stand", 1);
    if direction != 0.0 {
        transform.translation.x += direction * 60.0 * time.delta_secs();
        player.set_mirrored(direction < 0.0);
        wanted = find(player, "walk", 2);
    }
    // `play` always starts again, so call it only on a change.
    if player.animation() != Some(wanted) {
        player.play(wanted)?;
    }
    Ok(())
}

fn hit(
    attackers: Query<(Entity, &RetrocelSprite, &GlobalTransform)>,
    mut victims: Query<(Entity, &RetrocelSprite, &GlobalTransform, &mut Flash)>,
) {
    for (attacker, sprite, place) in &attackers {
        for (index, blow) in sprite.hitboxes(place).enumerate() {
            // Where the file does not tell, the first hitbox is taken for the body.
            if !blow.deals_damage().unwrap_or(index > 0) {
                continue;
            }
            for (victim, sprite, place, mut flash) in &mut victims {
                if victim != attacker && sprite.hitboxes(place).any(|it| it.overlaps(&blow)) {
                    *flash = Flash(1.0);
                }
            }
        }
    }
}

fn flash(time: Res<Time>, mut fighters: Query<(&mut RetrocelSprite, &mut Flash)>) {
    for (mut sprite, mut flash) in &mut fighters {
        if let Some(player) = sprite.player_mut() {
            player.set_tint(Tint::new([255, 255, 255], (flash.0 * 256.0) as u16));
        }
        flash.0 = (flash.0 - 4.0 * time.delta_secs()).max(0.0);
    }
}
