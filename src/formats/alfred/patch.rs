//! Turns edits of a room's sprites into changes to `ALFRED.1` that the game will accept.

use std::ops::Range;

use super::new_game;
use super::record::{bytes_of, missing_frame_reason};
use super::rooms::{Room, Slot};
use crate::asset::{Edit, Field, SpriteRecord};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::file_patch::{ByteChange, FilePatch};

/// Returns the patch for edits of the whole room, or only of the sprite `lone` if that is given.
/// Returns `None` if the room has no such sprite.
pub(super) fn from_edits(
    room: Room<'_>,
    lone: Option<usize>,
    edits: &[Edit],
) -> Result<Option<FilePatch>> {
    let slots = room.stored_table()?.slots;
    if lone.is_some_and(|sprite| sprite >= slots.len()) {
        return Ok(None);
    }
    let mut edited = Vec::from_iter(slots.iter().map(|slot| slot.sprite.record));
    for edit in edits {
        let sprite = lone.unwrap_or(0) + edit.sprite_among(lone.map_or(slots.len(), |_| 1))?;
        edited[sprite].set(edit.field, edit.value)?;
    }
    let mut patch = FilePatch {
        file: room.file().clone(),
        changes: Vec::new(),
        warnings: Vec::new(),
    };
    for (number, (slot, record)) in slots.iter().zip(&edited).enumerate() {
        add_sprite(&mut patch, room, number, slot, record)
            .map_err(|it| it.within(format_args!("sprite {number}")))?;
    }
    patch.changes.sort_by_key(|change| change.offset);
    if patch.changes.is_empty() {
        patch.warnings.push(Warning::skipped(
            "nothing changes, since no field is given a new value",
        ));
    }
    Ok(Some(patch))
}

fn add_sprite(
    patch: &mut FilePatch,
    room: Room<'_>,
    number: usize,
    slot: &Slot,
    edited: &SpriteRecord,
) -> Result<()> {
    let stored = &slot.sprite.record;
    let fields =
        Vec::from_iter(Field::all().filter(|&field| edited.get(field) != stored.get(field)));
    let picks_frames = |it: &Field| {
        matches!(
            it,
            Field::Sequences | Field::Sequence | Field::Frame | Field::Frames(_)
        )
    };
    if fields.iter().any(picks_frames) {
        check_frames(stored, edited)?;
    }
    for &field in &fields {
        let bytes = bytes_of(field);
        let in_table = slot.position + bytes.start..slot.position + bytes.end;
        check_new_game(room, field, in_table.clone())?;
        let encoded = |record: &SpriteRecord| {
            record.get(field).unwrap_or(0).to_le_bytes()[..bytes.len()].to_vec()
        };
        patch.changes.push(ByteChange {
            field: format!("sprite.{number}.{field}"),
            offset: room.table_offset()? + in_table.start as u64,
            old: encoded(stored),
            new: encoded(edited),
        });
    }
    let has_new_depth = fields.contains(&Field::Z);
    if has_new_depth && room.new_game_entries().is_none() {
        patch.warnings.push(Warning::guessed(format_args!(
            "{} is not at hand, and the game may take sprite {number}'s depth from it at every start; \
             put it beside ALFRED.1 to check",
            new_game::FILE_NAME
        )));
    }
    let at_start = room
        .table()?
        .slots
        .get(number)
        .filter(|_| !has_new_depth)
        .map(|it| it.sprite.record.z);
    if !fields.is_empty() && at_start.unwrap_or(edited.z) == SpriteRecord::HIDDEN {
        patch.warnings.push(Warning::skipped(format_args!(
            "sprite {number} is left at depth 255, so it stays hidden until the room wakes it"
        )));
    }
    Ok(())
}

/// Rejects edits that would make the game draw the wrong pixels. The game finds a sprite's pixels
/// by counting frames, and checks none of its counters.
fn check_frames(stored: &SpriteRecord, edited: &SpriteRecord) -> Result<()> {
    let total = |record: &SpriteRecord| record.frames_before(record.sequences.into());
    let problem = if total(edited) != total(stored) {
        format!(
            "its frames in use would be {} instead of {}, so the game would garble every later sprite",
            total(edited),
            total(stored)
        )
    } else if let Some(fault) = missing_frame_reason(edited) {
        fault
    } else {
        return Ok(());
    };
    Err(Error::new(ErrorKind::Argument, problem))
}

/// Rejects an edit of bytes that `ALFRED.8` overwrites at every start.
fn check_new_game(room: Room<'_>, field: Field, bytes: Range<usize>) -> Result<()> {
    let entries = room.new_game_entries().into_iter().flatten();
    let overlapping =
        entries.filter(|it| it.offset < bytes.end && bytes.start < it.offset + it.bytes.len());
    overlapping.last().map_or(Ok(()), |entry| {
        let (file, offset) = (
            new_game::FILE_NAME,
            entry.own_offset + bytes.start.saturating_sub(entry.offset) as u64,
        );
        let problem = format_args!(
            "the game sets its {field} from {file} at every start, which would undo this edit"
        );
        Err(
            Error::new(ErrorKind::Argument, problem).remedy(format_args!(
                "change the value at {offset:#x} of {file} instead"
            )),
        )
    })
}
