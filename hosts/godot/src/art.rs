//! The `RetrocelArt` builder.

use godot::global::Error as Code;
use godot::prelude::*;
use retrocel::{ArtBuilder, Asset, FrameIndex, Rect, TickRate, Ticks};

use crate::failure::{Outcome, invalid, record};
use crate::render::ImageFormat;

const DEFAULT_RATE: TickRate = TickRate::new(60, 1).unwrap();

/// Builds an item from images in memory.
///
/// Add frames, then animations, and pass the builder to `RetrocelGame.open_art`. An Aseprite file
/// or a sprite sheet needs no builder, because it opens like a game.
#[derive(GodotClass)]
#[class(tool, init, base = RefCounted)]
pub struct RetrocelArt {
    #[init(val = ArtBuilder::new(DEFAULT_RATE))]
    builder: ArtBuilder,
    /// The message of the last call, if that call failed.
    last_error: String,
}

#[godot_api]
impl RetrocelArt {
    /// Removes all frames and animations, and sets the tick rate. A new builder has 60 ticks a
    /// second.
    #[func]
    fn reset(&mut self, ticks_per_second: i64) -> Code {
        let rate = (ticks_per_second.try_into().ok()).and_then(|ticks| TickRate::new(ticks, 1));
        let outcome = rate
            .map(|rate| self.builder = ArtBuilder::new(rate))
            .ok_or_else(|| invalid(format_args!("{ticks_per_second} is not a tick rate")));
        self.record_outcome(outcome)
    }

    /// Adds an `Image` as the next frame. Frames are numbered from 0. The image's top-left corner
    /// is at `offset` from the origin, and the hitboxes are also measured from the origin.
    #[func]
    fn add_frame(
        &mut self,
        image: Option<Gd<Resource>>,
        #[opt(default = Vector2i::ZERO)] offset: Vector2i,
        #[opt(default = &Array::new())] hitboxes: Array<Rect2i>,
    ) -> Code {
        let hitboxes = Vec::from_iter(hitboxes.iter_shared().map(rect));
        let outcome = pixels_of(image).and_then(|(size, rgba)| {
            let offset = offset.to_array();
            (self.builder).add_rgba_frame(size, rgba.as_slice(), offset, &hitboxes)?;
            Ok(())
        });
        self.record_outcome(outcome)
    }

    /// Adds an animation that shows each of `frames` for the matching number of `ticks`. After the
    /// last step, the animation jumps back to the step `loop_start`. If `loop_start` is the number
    /// of steps, it ends instead.
    #[func]
    fn add_animation(
        &mut self,
        name: String,
        frames: PackedInt32Array,
        ticks: PackedInt32Array,
        #[opt(default = 0)] loop_start: i32,
    ) -> Code {
        let outcome = steps_of(frames.as_slice(), ticks.as_slice()).and_then(|steps| {
            (self.builder).add_animation(&name, &steps, unsigned(loop_start)?)?;
            Ok(())
        });
        self.record_outcome(outcome)
    }

    /// Returns why the last call failed, or an empty string if it succeeded.
    #[func]
    fn get_error_message(&self) -> String {
        self.last_error.clone()
    }
}

impl RetrocelArt {
    /// Returns the finished asset, and resets the builder.
    pub fn finish(&mut self) -> Outcome<Asset> {
        Ok(std::mem::replace(&mut self.builder, ArtBuilder::new(DEFAULT_RATE)).finish()?)
    }

    fn record_outcome(&mut self, outcome: Outcome) -> Code {
        record(outcome, &mut self.last_error)
    }
}

fn unsigned(number: i32) -> Outcome<u32> {
    u32::try_from(number).map_err(|_| invalid(format_args!("{number} is negative")))
}

fn steps_of(frames: &[i32], ticks: &[i32]) -> Outcome<Vec<(FrameIndex, Ticks)>> {
    if frames.len() != ticks.len() {
        let (frames, ticks) = (frames.len(), ticks.len());
        return Err(invalid(format_args!(
            "frames has {frames} entries, but ticks has {ticks}"
        )));
    }
    let step =
        |(&frame, &ticks)| Ok((FrameIndex(unsigned(frame)?), Ticks(unsigned(ticks)?.into())));
    frames.iter().zip(ticks).map(step).collect()
}

/// Converts Godot's rectangle. A negative size gives an empty rectangle.
fn rect(Rect2i { position, size }: Rect2i) -> Rect {
    let [width, height] = size.to_array().map(|side| side.max(0).cast_unsigned());
    Rect::new(position.x, position.y, width, height)
}

/// Returns an image's size and its RGBA bytes, without changing the image.
fn pixels_of(image: Option<Gd<Resource>>) -> Outcome<([u32; 2], PackedByteArray)> {
    let mut image = image
        .filter(|image| image.is_class("Image"))
        .ok_or_else(|| invalid("a frame must be an Image (a texture has get_image())"))?;
    if ["is_empty", "is_compressed"]
        .into_iter()
        .any(|it| image.call(it, &[]).booleanize())
    {
        return Err(invalid("the image is empty or compressed"));
    }
    let mut copy: Gd<Resource> = image.call("duplicate", &[]).to();
    copy.call("clear_mipmaps", &[]);
    copy.call("convert", vslice![ImageFormat::Rgba8 as i64]);
    let size = ["get_width", "get_height"].map(|side| copy.call(side, &[]).to());
    Ok((size, copy.call("get_data", &[]).to()))
}
