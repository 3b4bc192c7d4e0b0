//! Saves a player as bytes, and restores it. Users keep these bytes, so every version must stay
//! readable. docs/saving.md describes the layout.

use glam::Affine2;

use super::clock::{Clock, Speed};
use super::event::Repeat;
use super::player::{Extras, Player, State, StateRef};
use super::reverse::{Direction, MAX_RELEASES, Release};
use super::timeline::Cursor;
use crate::asset::{Animation, AnimationIndex, Asset, Content, Field, MovementBits, MovementWord};
use crate::asset::{Opacity, SpriteRecord, StableHash, Tint};
use crate::error::{Error, ErrorKind, Result};
use crate::source::Reader;
use crate::time::{TickRate, Ticks};

const SIGNATURE: &[u8; 8] = b"RCELSAVE";
const VERSION: u16 = 1;
const CHECKSUM_BYTES: usize = 8;
/// The value that is saved for an absent frame or step.
const NONE: u32 = u32::MAX;

// Each of these values is saved as its index in its array, so the order must not change.
const REPEATS: [Repeat; 2] = [Repeat::Loop, Repeat::Once];
const DIRECTIONS: [Direction; 3] = [
    Direction::Forward,
    Direction::Backward,
    Direction::BackAtStart,
];
const BIT_LAYOUTS: [MovementBits; 2] = [MovementBits::Game, MovementBits::Documented];
const BOOLEANS: [bool; 2] = [false, true];

impl Player {
    /// Returns the player's whole state as bytes, for a save file.
    ///
    /// The bytes hold the time to a fraction of a tick, the settings, the queue and the edits, but
    /// none of the asset's art. They are the same on every platform, and every later release will
    /// read them.
    ///
    /// ```
    /// # use retrocel::{Game, Player};
    /// let asset = Game::demo().load("castlevania/knight")?;
    /// let mut knight = Player::new(&asset);
    /// knight.advance(17);
    /// let restored = Player::from_bytes(&asset, &knight.to_bytes())?;
    /// assert_eq!(restored.tick(), knight.tick());
    /// # Ok::<(), retrocel::Error>(())
    /// ```
    #[doc(alias = "save", alias = "serialize")]
    pub fn to_bytes(&self) -> Vec<u8> {
        let (mut out, fingerprint) = (SaveWriter(SIGNATURE.to_vec()), self.asset.fingerprint());
        out.put(VERSION.to_le_bytes());
        out.put(fingerprint.item.0.to_le_bytes());
        out.put(fingerprint.timing.0.to_le_bytes());
        self.write_settings(&mut out);
        self.write_progress(&mut out);
        out.put(StableHash::of(&out.0).0.to_le_bytes());
        out.0
    }

    /// Restores a player that [`Player::to_bytes`] saved. It continues exactly as the original
    /// would have.
    ///
    /// `asset` must be the same item with the same timing. Its art and colours may differ.
    ///
    /// # Errors
    /// Fails if the bytes are damaged, were saved from another asset, or come from a later release.
    #[doc(alias = "load", alias = "deserialize")]
    pub fn from_bytes(asset: &Asset, bytes: &[u8]) -> Result<Self> {
        let mut saved = SaveReader(Reader::new(verified_body(bytes)?).at(SIGNATURE.len() + 2));
        let (fingerprint, item, timing) = (asset.fingerprint(), saved.u64()?, saved.u64()?);
        let mismatch = match (item == fingerprint.item.0, timing == fingerprint.timing.0) {
            (true, true) => None,
            (false, _) => Some("this saved player is of another item"),
            (true, false) => {
                Some("this saved player is of an item with other animations or timing")
            }
        };
        if let Some(problem) = mismatch {
            return Err(Error::new(ErrorKind::Argument, problem)
                .remedy("give the asset that it was saved from"));
        }
        let mut player = Self::new(asset);
        player.read_settings(&mut saved)?;
        player.read_progress(&mut saved)?;
        let is_all_read = saved.0.offset() == (bytes.len() - CHECKSUM_BYTES) as u64;
        saved.require("the end", is_all_read.then_some(player))
    }

    fn write_settings(&self, out: &mut SaveWriter) {
        out.choice(REPEATS, self.repeat);
        out.choice(BOOLEANS, self.mirrored);
        out.u32(self.variant().0);
        self.position
            .to_array()
            .into_iter()
            .for_each(|it| out.put(it.to_le_bytes()));
        out.u32(self.speed().in_units());
        out.choice(
            BOOLEANS,
            self.extras.as_ref().is_some_and(|it| it.rate.is_some()),
        );
        out.u32(self.rate().ticks());
        out.u32(self.rate().seconds());
        out.put(self.phase.to_le_bytes());
        out.put(self.opacity().in_256ths().to_le_bytes());
        out.put(self.tint().color());
        out.put(self.tint().amount().to_le_bytes());
        self.transform()
            .to_cols_array()
            .into_iter()
            .for_each(|it| out.u32(it.to_bits()));
    }

    fn read_settings(&mut self, saved: &mut SaveReader<'_>) -> Result<()> {
        self.repeat = saved.choice(REPEATS)?;
        self.mirrored = saved.choice(BOOLEANS)?;
        self.set_variant(saved.u32()?)?;
        self.set_position([saved.u32()?.cast_signed(), saved.u32()?.cast_signed()]);
        self.set_speed(Speed::from_units(saved.u32()?));
        let has_own_rate = saved.choice(BOOLEANS)?;
        let rate = TickRate::new(saved.u32()?, saved.u32()?);
        let (rate, speed) = (saved.require("the rate", rate)?, self.speed());
        let mut clock = Clock {
            phase: saved.u64()?,
            rate,
            speed,
        };
        saved.require("the fraction of a tick", clock.is_valid().then_some(()))?;
        if has_own_rate {
            self.set_rate(rate);
        }
        // A later release may have corrected the game's own rate, so convert the saved phase.
        clock.set_rate(self.rate());
        self.phase = clock.phase;
        self.set_opacity(Opacity::from_256ths(saved.u16()?));
        self.set_tint(Tint::new(saved.array()?, saved.u16()?));
        let terms = saved
            .0
            .records(6, |it| it.u32_le(FIELD).map(f32::from_bits))?;
        self.set_transform(Affine2::from_cols_slice(&terms));
        Ok(())
    }

    fn write_progress(&self, out: &mut SaveWriter) {
        out.put(self.tick.0.to_le_bytes());
        out.choice(DIRECTIONS, self.direction());
        out.u32(self.still().map_or(NONE, |frame| frame.0));
        out.u32(self.cursor.animation().0);
        out.cursor(self.cursor);
        out.u32(self.releases().len() as u32);
        for release in self.releases() {
            out.put(release.tick.0.to_le_bytes());
            out.cursor(release.cursor);
        }
        out.u32(self.queued().len() as u32);
        for (animation, repeat) in self.queued() {
            out.u32(animation.0);
            out.choice(REPEATS, repeat);
        }
        match self.state() {
            StateRef::Timeline(_) => {}
            StateRef::Composite(_, cursors) => {
                cursors.iter().for_each(|&cursor| out.cursor(cursor))
            }
            StateRef::Room(_, room) => {
                out.choice(BIT_LAYOUTS, room.bits);
                for sprite in &room.sprites {
                    out.record(&sprite.start);
                    out.record(&sprite.now.record);
                    out.choice(BOOLEANS, sprite.now.ended);
                }
            }
        }
    }

    fn read_progress(&mut self, saved: &mut SaveReader<'_>) -> Result<()> {
        let asset = self.asset.clone();
        self.tick = Ticks(saved.u64()?);
        let direction = saved.choice(DIRECTIONS)?;
        if direction != Direction::Forward {
            self.extras_mut().direction = direction;
        }
        let frame = saved.u32()?;
        if frame != NONE {
            let is_stored = (frame as usize) < asset.frames().len();
            self.extras_mut().still =
                Some(saved.require("the frame", is_stored.then_some(frame.into()))?);
        }
        let animation = self.check_animation(saved.u32()?.into())?;
        self.cursor = saved.cursor(animation, asset.animations())?;
        for _ in 0..saved.u32()? {
            let (tick, cursor) = (
                Ticks(saved.u64()?),
                saved.cursor(animation, asset.animations())?,
            );
            let releases = self.releases();
            let is_in_order =
                tick <= self.tick && releases.last().is_none_or(|last| last.tick < tick);
            saved.require(
                "a release",
                (is_in_order && releases.len() < MAX_RELEASES).then_some(()),
            )?;
            self.extras_mut().releases.push(Release { tick, cursor });
        }
        for _ in 0..saved.u32()? {
            self.queue(saved.u32()?, saved.choice(REPEATS)?)?;
        }
        match (self.extras.as_deref_mut(), asset.content()) {
            (
                Some(Extras {
                    state: State::Composite(cursors),
                    ..
                }),
                Content::Composite(it),
            ) => {
                for (cursor, (_, layer)) in cursors.iter_mut().zip(&it.layers) {
                    *cursor = saved.cursor(AnimationIndex(0), std::slice::from_ref(layer))?;
                }
            }
            (
                Some(Extras {
                    state: State::Room(room),
                    ..
                }),
                _,
            ) => {
                room.bits = saved.choice(BIT_LAYOUTS)?;
                for sprite in &mut room.sprites {
                    saved.record(&mut sprite.start)?;
                    saved.record(&mut sprite.now.record)?;
                    sprite.now.ended = saved.choice(BOOLEANS)?;
                }
            }
            _ => {}
        }
        Ok(())
    }
}

/// Returns the bytes without their checksum, or fails unless they are an intact save of a known
/// version.
fn verified_body(bytes: &[u8]) -> Result<&[u8]> {
    if !bytes.starts_with(SIGNATURE) {
        return Err(Error::new(
            ErrorKind::Unrecognized,
            "these bytes are not a saved player",
        ));
    }
    let is_whole = |(body, checksum): &(&[u8], &[u8; CHECKSUM_BYTES])| {
        StableHash::of(body).0.to_le_bytes() == **checksum
    };
    let Some((body, _)) = bytes.split_last_chunk().filter(is_whole) else {
        return Err(Error::new(
            ErrorKind::Invalid,
            "the saved player is cut short or damaged",
        ));
    };
    match Reader::new(body)
        .at(SIGNATURE.len())
        .u16_le("the version")?
    {
        VERSION => Ok(body),
        version => {
            let problem = format_args!(
                "the saved player is of version {version}, from a later release of retrocel"
            );
            Err(Error::new(ErrorKind::Unsupported, problem))
        }
    }
}

struct SaveWriter(Vec<u8>);

impl SaveWriter {
    fn put<const N: usize>(&mut self, bytes: [u8; N]) {
        self.0.extend(bytes);
    }

    fn u32(&mut self, number: u32) {
        self.put(number.to_le_bytes());
    }

    fn choice<T: PartialEq, const N: usize>(&mut self, choices: [T; N], chosen: T) {
        let position = choices.iter().position(|choice| *choice == chosen);
        self.0.push(position.expect("every choice is listed") as u8);
    }

    fn cursor(&mut self, cursor: Cursor) {
        self.u32(cursor.step().map_or(NONE, |step| step.0));
        self.put(cursor.left.to_le_bytes());
        self.u32(cursor.waiting_step().map_or(NONE, |step| step.0));
    }

    /// Writes a sprite's record, except for its size, which comes from the asset.
    fn record(&mut self, record: &SpriteRecord) {
        let SpriteRecord {
            z,
            sequences,
            sequence,
            frame,
            tick_counter,
            pass_counter,
            once,
            ..
        } = *record;
        self.put(record.x.to_le_bytes());
        self.put(record.y.to_le_bytes());
        self.put([
            z,
            sequences,
            sequence,
            frame,
            tick_counter,
            pass_counter,
            once,
        ]);
        [record.frames, record.loops, record.delay]
            .into_iter()
            .for_each(|it| self.put(it));
        record
            .movement
            .iter()
            .for_each(|word| self.put(word.0.to_le_bytes()));
    }
}

const FIELD: &str = "a field of the saved player";

/// Reads a saved player. It checks each value, because bytes with a valid checksum may still be
/// forged.
struct SaveReader<'a>(Reader<'a>);

impl SaveReader<'_> {
    fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let cut = |_| Error::new(ErrorKind::Truncated, "the saved player is cut short");
        self.0.array(FIELD).map_err(cut)
    }

    fn u16(&mut self) -> Result<u16> {
        self.array().map(u16::from_le_bytes)
    }

    fn u32(&mut self) -> Result<u32> {
        self.array().map(u32::from_le_bytes)
    }

    fn u64(&mut self) -> Result<u64> {
        self.array().map(u64::from_le_bytes)
    }

    fn require<T>(&self, what: &str, value: Option<T>) -> Result<T> {
        value.ok_or_else(|| {
            let problem = format_args!(
                "the saved player is damaged: {what} before {:#x} cannot be right",
                self.0.offset()
            );
            Error::new(ErrorKind::Invalid, problem)
        })
    }

    fn choice<T: Copy, const N: usize>(&mut self, choices: [T; N]) -> Result<T> {
        let [position] = self.array()?;
        self.require("a choice", choices.get(usize::from(position)).copied())
    }

    fn cursor(&mut self, animation: AnimationIndex, animations: &[Animation]) -> Result<Cursor> {
        let step = |number: u32| (number != NONE).then_some(number.into());
        let (shown, left, waiting) = (step(self.u32()?), self.u16()?, step(self.u32()?));
        self.require(
            "a step",
            Cursor::restored(animation, animations, shown, left, waiting),
        )
    }

    fn record(&mut self, record: &mut SpriteRecord) -> Result<()> {
        (record.x, record.y) = (self.u16()?.cast_signed(), self.u16()?.cast_signed());
        let sequences;
        [
            record.z,
            sequences,
            record.sequence,
            record.frame,
            record.tick_counter,
            record.pass_counter,
            record.once,
        ] = self.array()?;
        self.require(
            "a sprite",
            record.set(Field::Sequences, sequences.into()).ok(),
        )?;
        (record.frames, record.loops, record.delay) = (self.array()?, self.array()?, self.array()?);
        for word in &mut record.movement {
            *word = MovementWord(self.u16()?);
        }
        Ok(())
    }
}
