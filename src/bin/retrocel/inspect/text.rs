//! Prints the facts that `inspect` reports as text.

use std::io::{self, Write};

use retrocel::SpriteRecord;
use retrocel::diff::{Origin, Record};

use super::summary::{AnimationFacts, PatchFacts, SpriteFacts, Summary};
use crate::terminal::{Output, counted};

pub fn write(out: &mut Output, summary: &Summary<'_>, records: &[&Record]) -> io::Result<()> {
    if let Some(patches) = &summary.patches {
        return write_patches(out, patches);
    }
    write_overview(out, summary)?;
    write_sources(out, summary.sources)?;
    write_animations(out, &summary.animations)?;
    write_sprites(out, &summary.sprites)?;
    write_walk_boxes(out, &summary.walk_boxes)?;
    let mut was_stored = true;
    records.iter().try_for_each(|record| {
        // Records without stored bytes take one line each, so only the first of a run gets a blank
        // line before it.
        if std::mem::replace(&mut was_stored, record.offset.is_some()) && record.offset.is_none() {
            writeln!(out)?;
        }
        super::fields::write(out, record)
    })
}

fn write_sources(out: &mut Output, origins: &[Origin]) -> io::Result<()> {
    let Some(width) = origins.iter().map(|origin| origin.role.len()).max() else {
        return Ok(());
    };
    writeln!(out, "\nRead from")?;
    (origins.iter()).try_for_each(|origin| writeln!(out, "  {:width$}  {origin}", origin.role))
}

fn write_overview(out: &mut Output, summary: &Summary<'_>) -> io::Result<()> {
    let (rate, [x, y, width, height]) = (&summary.rate, summary.bounds);
    let title = format!("{}  {}", summary.item, summary.label);
    writeln!(out, "Item     {}", title.trim_end())?;
    writeln!(out, "Game     {} ({})", summary.game, summary.edition)?;
    match rate.seconds {
        1 => writeln!(out, "Rate     {} Hz", rate.ticks)?,
        seconds => writeln!(
            out,
            "Rate     {:.4} Hz ({}/{seconds})",
            rate.hertz, rate.ticks
        )?,
    }
    writeln!(out, "Bounds   {x},{y},{width},{height}")?;
    let seconds = summary.loop_ticks as f64 / rate.hertz;
    writeln!(
        out,
        "Loop     {} ({seconds:.2} s)",
        counted(summary.loop_ticks as usize, "tick")
    )?;
    writeln!(
        out,
        "Holds    {}, {}, {}, {}{}",
        counted(summary.animations.len(), "animation"),
        counted(summary.frames.len(), "frame"),
        counted(summary.images.len(), "image"),
        counted(summary.variants as usize, "colour variant"),
        if summary.skeleton { ", a skeleton" } else { "" },
    )
}

fn write_animations(out: &mut Output, animations: &[AnimationFacts<'_>]) -> io::Result<()> {
    if !animations.is_empty() {
        writeln!(out, "\nAnim     Id  Steps   Ticks  Name")?;
    }
    for (position, animation) in animations.iter().enumerate() {
        let id = animation.id.map_or("-".into(), |id| id.to_string());
        let (steps, ticks, name) = (animation.steps.len(), animation.ticks, animation.name);
        let row = format!("{position:4}  {id:>5}  {steps:5}  {ticks:6}  {name}");
        writeln!(out, "{}", row.trim_end())?;
    }
    Ok(())
}

fn write_sprites(out: &mut Output, sprites: &[SpriteFacts]) -> io::Result<()> {
    for (position, sprite) in sprites.iter().enumerate() {
        let SpriteFacts {
            x,
            y,
            z,
            width,
            height,
            ..
        } = sprite;
        let state = if *z == i32::from(SpriteRecord::HIDDEN) {
            " (hidden)"
        } else {
            ""
        };
        writeln!(
            out,
            "\nSprite {position}: {width}x{height} at x={x} y={y} z={z}{state}"
        )?;
        for (n, sequence) in sprite.sequences.iter().enumerate() {
            writeln!(
                out,
                "  frames.{n}={:<3} loops.{n}={:<3} delay.{n}={:<3} movement.{n}=0x{:04X}",
                sequence.frames, sequence.loops, sequence.delay, sequence.movement
            )?;
        }
    }
    Ok(())
}

fn write_walk_boxes(out: &mut Output, boxes: &[[i64; 4]]) -> io::Result<()> {
    for (position, [x, y, width, height]) in boxes.iter().enumerate() {
        let gap = if position == 0 { "\n" } else { "" };
        writeln!(
            out,
            "{gap}Walk box {position}: x from {x} to {}, y from {y} to {}",
            x + width,
            y + height
        )?;
    }
    Ok(())
}

fn write_patches(out: &mut Output, patches: &[PatchFacts<'_>]) -> io::Result<()> {
    if patches.is_empty() {
        return writeln!(out, "Hydration patched nothing in this item.");
    }
    let width = patches
        .iter()
        .map(|patch| patch.field.len())
        .fold("Field".len(), usize::max);
    writeln!(out, "{:width$}  Offset      Stored      Target", "Field")?;
    patches.iter().try_for_each(
        |PatchFacts {
             field,
             offset,
             stored,
             target,
         }| {
            writeln!(
                out,
                "{field:width$}  {offset:#010X}  {stored:#010X}  {target}"
            )
        },
    )
}
