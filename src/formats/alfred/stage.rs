//! Hydrates rooms and their sprites into a stage.

use std::ops::RangeBounds;

use glam::IVec2;

use super::coloring::Given;
use super::frames::even_loop;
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

/// Frame 0 is the background, and the frames of each sprite follow.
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
    let mut troupe = Troupe::prepare(room, &table, .., builder, options)?;

    troupe.builder.read_from(room.background_origin()?);
    let indices = room.background(|warning| troupe.builder.warn(warning))?;
    let image = Image::new(size.x, size.y, &indices, None)?;
    let background = troupe
        .builder
        .add_whole_frame(image, troupe.palette, IVec2::ZERO);
    let sprites = troupe.add_sprites(background.0 + 1, options)?;

    let mut builder = troupe.builder;
    let scene = files.scene(&mut builder, (room, &table), troupe.palette, options)?;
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

/// `None` if the room has no such sprite.
pub(super) fn sprite(room: Room<'_>, number: usize, options: &Options) -> Result<Option<Asset>> {
    let table = room.table()?;
    let Some(slot) = table.slots.get(number) else {
        return Ok(None);
    };
    let builder = options.builder(RATE);
    let mut troupe = Troupe::prepare(room, &table, number..=number, builder, options)?;
    let timer = troupe.add_sprites(0, options)?[0].timer;
    finish_alone(troupe.builder, slot.sprite.record, timer, options).map(Some)
}

/// Makes the builder's frames those of one sprite without a room.
pub(super) fn finish_alone(
    mut builder: AssetBuilder,
    record: SpriteRecord,
    timer: Option<WakeTimer>,
    options: &Options,
) -> Result<Asset> {
    let in_use = usize::from(record.sequences);
    for sequence in 0..in_use {
        let frames = record.frames_before(sequence)..record.frames_before(sequence + 1);
        // The counter wraps, so a delay of 0 is 256.
        let ticks = u16::from(record.delay[sequence].wrapping_sub(1)) + 1;
        builder.add_animation(even_loop(&format!("sequence {sequence}"), frames, ticks));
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

/// The room's table with each sprite pointing at its frames, if the first lies at `pixels`.
pub(super) fn patched_table(room: Room<'_>, pixels: Address) -> Result<Vec<u8>> {
    let (table, mut bytes) = (room.table()?, room.table_bytes()?);
    let size = table.slots.last().map_or(0, |last| last.reel.end()) as u64;
    if u64::from(pixels.0) + size > u64::from(u32::MAX) {
        let problem = format_args!("{size} bytes of pixels at {pixels} pass the end of memory");
        return Err(Error::new(ErrorKind::Argument, problem).remedy("choose a lower address"));
    }
    for slot in &table.slots {
        let pointer = pixels.0 + slot.reel.start as u32;
        bytes[slot.position..][..POINTER_BYTES].copy_from_slice(&pointer.to_le_bytes());
    }
    Ok(bytes)
}

/// Some of a room's sprites, counted against the limits and ready to be added.
struct Troupe<'a> {
    builder: AssetBuilder,
    room: RoomNumber,
    palette: PaletteSlot,
    /// With their numbers in the room.
    slots: Vec<(usize, &'a Slot)>,
    table_offset: u64,
    pixels: Vec<u8>,
}

impl<'a> Troupe<'a> {
    fn prepare(
        room: Room<'_>,
        table: &'a Table,
        chosen: impl RangeBounds<usize>,
        mut builder: AssetBuilder,
        options: &Options,
    ) -> Result<Self> {
        let numbered = table.slots.iter().enumerate();
        let slots: Vec<_> = numbered.filter(|(n, _)| chosen.contains(n)).collect();
        let mut reach = 0;
        room.note_origins(&mut builder)?;
        for &(number, slot) in &slots {
            if builder.keeps_records() {
                builder.store([room.stored_record(number, slot)?]);
            }
            if let Some(warning) = slot.sprite.misreading(number) {
                builder.warn(warning);
            }
            slot.reel.reserve(&mut builder)?;
            reach = slot.reel.reach().max(reach);
        }
        if let Some(warning) = room.stray_new_game_values()? {
            builder.warn(warning);
        }
        let mut colors = room.colors()?;
        match Given::of(&mut builder, options)? {
            Some(Given::Recoloring(given)) => colors = colors.recolored(&given),
            Some(Given::Vga(_)) => builder.warn(Warning::skipped(message!(
                PALETTE,
                " does nothing for a room or its sprites, which have their own, unless it is a .gpl, \
                 .pal or .act file or a palette PNG"
            ))),
            None => {}
        }
        Ok(Self {
            palette: colors.add_to(&mut builder, Some(room.number))?,
            pixels: room.pixels(table, reach, &options.limits)?,
            table_offset: room.table_offset()?,
            room: room.number,
            builder,
            slots,
        })
    }

    /// `next_frame` is how many frames the builder has so far.
    fn add_sprites(&mut self, mut next_frame: u32, options: &Options) -> Result<Vec<RoomSprite>> {
        let mut staged = Vec::new();
        for &(number, slot) in &self.slots {
            let (reel, owner) = (slot.reel, format!("sprite {number}"));
            self.builder.patch(|| {
                Patch::new(
                    format_args!("{owner} pixel pointer"),
                    self.table_offset + slot.position as u64,
                    slot.stored_pointer.into(),
                    format_args!("{reel} from pixel {:#x}", reel.start),
                )
            });
            reel.add_frames(&mut self.builder, &self.pixels, self.palette, &owner)?;
            staged.push(RoomSprite {
                record: slot.sprite.record,
                frames: next_frame..next_frame + reel.count,
                timer: passers_by::timer(self.room, number, options),
            });
            next_frame += reel.count;
        }
        Ok(staged)
    }
}
