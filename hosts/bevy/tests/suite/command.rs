//! Runs the `retrocel` command to get reference pictures and traces.

use std::process::Command;

use bevy::asset::RenderAssetUsages;
use bevy::image::{CompressedImageFormats, ImageSampler, ImageType};
use bevy::prelude::*;
use retrocel_bevy::retrocel::Rect;
use serde_json::Value;

use crate::picture::{BACKDROP, Picture};

pub fn output_of(command: &mut Command) -> Vec<u8> {
    let output = (command.output()).unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?}: {errors}");
    output.stdout
}

fn retrocel(name: &str, arguments: &[&str]) -> Command {
    let path = std::env::var_os("RETROCEL").expect("RETROCEL names the command; see .ci/bevy");
    let mut command = Command::new(path);
    command.arg(name).args(arguments);
    command
}

pub fn render(view: Rect, arguments: &[&str]) -> Picture {
    let (corner, size, [r, g, b]) = (view.min(), view.size(), BACKDROP);
    let view = format!("--view={},{},{},{}", corner.x, corner.y, size.x, size.y);
    let backdrop = format!("--background={r:02x}{g:02x}{b:02x}");
    let png = output_of(retrocel("render", arguments).args([&view, &backdrop, "-o", "-"]));
    let image = Image::from_buffer(
        &png,
        ImageType::Extension("png"),
        CompressedImageFormats::NONE,
        true,
        ImageSampler::Default,
        RenderAssetUsages::MAIN_WORLD,
    );
    Picture::from_image(&image.unwrap())
}

/// Returns the actors at each tick from 0 to `ticks`.
pub fn trace(ticks: u64, arguments: &[&str]) -> Vec<Value> {
    let text = output_of(retrocel("trace", arguments).arg(format!("--ticks={ticks}")));
    let lines = serde_json::Deserializer::from_slice(&text).into_iter::<Value>();
    lines.map(|line| line.unwrap()["actors"].take()).collect()
}
