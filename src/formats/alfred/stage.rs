//! Hydrates rooms and their sprites into assets.

use std::ops::RangeBounds;

use glam::IVec2;

use super::coloring::UserPalette;
use super::frames::uniform_loop;
use super::passers_by;
use super::record::POINTER_BYTES;
use super::rooms::{Block, Room, SCREEN, Slot, Table};
use super::scene::SceneFiles;
use super::{RATE, RoomNumber};
use crate::asset::{
    Animation, Asset, AssetBuilder, Content, Image, PaletteSlot, Patch, RoomLayout, RoomSprite,
    Scene, SpriteRecord, WakeTimer,
};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::message::message;
use crate::options::{Address, Options, PALETTE};

/// Builds a room's asset. Frame 0 is the background, and the frames of each sprite follow.
pub(super) fn room(room: Room<'_>, files: SceneFiles<'_>, options: &Options) -> Result<Asset> {
    let mut builder = options.builder(RATE);
    for block in Block::all() {
        let extent = room.extent(block)?;
        builder.patch(|| {
            let target = format_args!("{} bytes", extent.len);
            Patch::new(block, extent.entry_offset, extent.offset, target)
        });
    }
    let (table, size) = (room.table()?, SCREEN.size());
    builder.reserve_images("the background", 1, size.x, size.y)?;
    let mut loader = SpriteLoader::prepare(room, &table, .., builder, options)?;

    loader.builder.read_from(room.background_origin()?);
    let indices = room.background(|warning| loader.builder.warn(warning))?;
    let image = Image::new(size.x, size.y, &indices, None)?;
    let background = loader
        .builder
        .add_whole_frame(image, loader.palette, IVec2::ZERO);
    let sprites = loader.add_sprites(background.0 + 1, options)?;

    let mut builder = loader.builder;
    let scene = files.scene(&mut builder, (room, &table), loader.palette, options)?;
    builder.set_natural_size(size.x, size.y);
    builder.add_animation(Animation::new(Vec::new()).with_name("room"));
    builder.set_content(Content::Room(RoomLayout {
        screen: SCREEN,
        background: Some(background),
        sprites,
        scene,
    }));
    builder.finish()
}

/// Builds the asset of one sprite, or returns `None` if the room has no such sprite.
pub(super) fn sprite(room: Room<'_>, number: usize, options: &Options) -> Result<Option<Asset>> {
    let table = room.table()?;
    let Some(slot) = table.slots.get(number) else {
        return Ok(None);
    };
    let builder = options.builder(RATE);
    let mut loader = SpriteLoader::prepare(room, &table, number..=number, builder, options)?;
    let timer = loader.add_sprites(0, options)?[0].timer;
    finish_alone(loader.builder, slot.sprite.record, timer, options).map(Some)
}

/// Finishes the asset of one sprite without a room. The builder must already hold the sprite's
/// frames.
pub(super) fn finish_alone(
    mut builder: AssetBuilder,
    record: SpriteRecord,
    timer: Option<WakeTimer>,
    options: &Options,
) -> Result<Asset> {
    let in_use = usize::from(record.sequences);
    for sequence in 0..in_use {
        let frames = record.frames_before(sequence)..record.frames_before(sequence + 1);
        // The counter wraps, so a delay of 0 lasts 256 ticks.
        let ticks = u16::from(record.delay[sequence].wrapping_sub(1)) + 1;
        builder.add_animation(uniform_loop(&format!("sequence {sequence}"), frames, ticks));
    }
    let frames = 0..record.frames_before(in_use);
    builder.set_content(Content::Room(RoomLayout {
        screen: SCREEN,
        background: None,
        sprites: vec![RoomSprite {
            record,
            frames,
            timer,
        }],
        scene: Scene {
            shows_redraw: options.has(super::options::SCREEN),
            ..Scene::default()
        },
    }));
    builder.finish()
}

/// Returns the room's table with each sprite pointing at its frames, given that the first frame is
/// at the address `pixels`.
pub(super) fn patched_table(room: Room<'_>, pixels: Address) -> Result<Vec<u8>> {
    let (table, mut bytes) = (room.table()?, room.table_bytes()?);
    let size = table.slots.last().map_or(0, |last| last.frame_set.end()) as u64;
    if u64::from(pixels.0) + size > u64::from(u32::MAX) {
        let problem = format_args!("{size} bytes of pixels at {pixels} pass the end of memory");
        return Err(Error::new(ErrorKind::Argument, problem).remedy("choose a lower address"));
    }
    for slot in &table.slots {
        let pointer = pixels.0 + slot.frame_set.start as u32;
        bytes[slot.position..][..POINTER_BYTES].copy_from_slice(&pointer.to_le_bytes());
    }
    Ok(bytes)
}

/// Some of a room's sprites, counted against the limits and ready to be added.
struct SpriteLoader<'a> {
    builder: AssetBuilder,
    room: RoomNumber,
    palette: PaletteSlot,
    /// The chosen sprites, each with its number in the room.
    slots: Vec<(usize, &'a Slot)>,
    table_offset: u64,
    pixels: Vec<u8>,
}

impl<'a> SpriteLoader<'a> {
    fn prepare(
        room: Room<'_>,
        table: &'a Table,
        chosen: impl RangeBounds<usize>,
        mut builder: AssetBuilder,
        options: &Options,
    ) -> Result<Self> {
        let numbered = table.slots.iter().enumerate();
        let slots: Vec<_> = numbered.filter(|(n, _)| chosen.contains(n)).collect();
        let mut needed = 0;
        room.note_origins(&mut builder)?;
        for &(number, slot) in &slots {
            if builder.keeps_records() {
                builder.store([room.stored_record(number, slot)?]);
            }
            if let Some(warning) = slot.sprite.missing_frame_warning(number) {
                builder.warn(warning);
            }
            slot.frame_set.reserve(&mut builder)?;
            needed = slot.frame_set.pixels_needed().max(needed);
        }
        if let Some(warning) = room.stray_new_game_values()? {
            builder.warn(warning);
        }
        let mut colors = room.colors()?;
        match UserPalette::of(&mut builder, options)? {
            Some(UserPalette::Recoloring(given)) => colors = colors.recolored(&given),
            Some(UserPalette::Vga(_)) => builder.warn(Warning::skipped(message!(
                PALETTE,
                " does nothing for a room or its sprites, which have their own, unless it is a .gpl, \
                 .pal or .act file or a palette PNG"
            ))),
            None => {}
        }
        Ok(Self {
            palette: colors.add_to(&mut builder, Some(room.number))?,
            pixels: room.pixels(table, needed, &options.limits)?,
            table_offset: room.table_offset()?,
            room: room.number,
            builder,
            slots,
        })
    }

    /// Adds the sprites' frames. `next_frame` is how many frames the builder has so far.
    fn add_sprites(&mut self, mut next_frame: u32, options: &Options) -> Result<Vec<RoomSprite>> {
        let mut sprites = Vec::new();
        for &(number, slot) in &self.slots {
            let (frame_set, owner) = (slot.frame_set, format!("sprite {number}"));
            self.builder.patch(|| {
                Patch::new(
                    format_args!("{owner} pixel pointer"),
                    self.table_offset + slot.position as u64,
                    slot.stored_pointer.into(),
                    format_args!("{frame_set} from pixel {:#x}", frame_set.start),
                )
            });
            frame_set.add_frames(&mut self.builder, &self.pixels, self.palette, &owner)?;
            sprites.push(RoomSprite {
                record: slot.sprite.record,
                frames: next_frame..next_frame + frame_set.count,
                timer: passers_by::timer(self.room, number, options),
            });
            next_frame += frame_set.count;
        }
        Ok(sprites)
    }
}
