//! The `RetrocelArt` builder.

use godot::global::Error as Code;
use godot::prelude::*;
use retrocel::{ArtBuilder, Asset, FrameIndex, Rect, TickRate, Ticks};

use crate::failure::{Failure, Outcome};
use crate::stock::Texels;

const USUAL_RATE: TickRate = TickRate::new(60, 1).unwrap();

/// Builds an item from pictures in memory.
///
/// Add frames, then animations, and give it to `RetrocelGame.open_art`. An Aseprite file or a sprite
/// sheet needs none of this, since it opens like a game.
#[derive(GodotClass)]
#[class(tool, init, base = RefCounted)]
pub struct RetrocelArt {
    #[init(val = ArtBuilder::new(USUAL_RATE))]
    builder: ArtBuilder,
    /// Why the last call failed.
    refusal: String,
}

#[godot_api]
impl RetrocelArt {
    /// Empties it, and sets the tick rate, which is 60 at first.
    #[func]
    fn reset(&mut self, ticks_per_second: i64) -> Code {
        let rate = (ticks_per_second.try_into().ok()).and_then(|ticks| TickRate::new(ticks, 1));
        let outcome = rate
            .map(|rate| self.builder = ArtBuilder::new(rate))
            .ok_or_else(|| invalid(format_args!("{ticks_per_second} is not a tick rate")));
        self.answer(outcome)
    }

    /// Adds an `Image` as the next frame; they are numbered from 0. Its top-left corner is at `offset`
    /// from the origin, and the hitboxes are measured from the origin too.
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
        self.answer(outcome)
    }

    /// Adds the next animation, which shows each of `frames` for as long as `ticks` says. After the last
    /// step it jumps back to the step `loop_start`, or ends if that is the number of steps.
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
        self.answer(outcome)
    }

    /// Why the last call failed; or nothing.
    #[func]
    fn get_error_message(&self) -> String {
        self.refusal.clone()
    }
}

impl RetrocelArt {
    /// Leaves it as new.
    pub fn finish(&mut self) -> Outcome<Asset> {
        Ok(std::mem::replace(&mut self.builder, ArtBuilder::new(USUAL_RATE)).finish()?)
    }

    fn answer(&mut self, outcome: Outcome) -> Code {
        let Failure { code, message } = outcome.err().unwrap_or(Failure::new(Code::OK, ""));
        self.refusal = message;
        code
    }
}

fn invalid(problem: impl ToString) -> Failure {
    Failure::new(Code::ERR_INVALID_PARAMETER, problem)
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

/// One of a negative size is empty.
fn rect(Rect2i { position, size }: Rect2i) -> Rect {
    let [width, height] = size.to_array().map(|side| side.max(0).cast_unsigned());
    Rect::new(position.x, position.y, width, height)
}

/// Returns an image's size and its RGBA bytes, and leaves it as it is.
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
    copy.call("convert", vslice![Texels::Rgba8 as i64]);
    let size = ["get_width", "get_height"].map(|side| copy.call(side, &[]).to());
    Ok((size, copy.call("get_data", &[]).to()))
}
