//! Palettes of 6-bit colour, and the effect that some rooms play on theirs.

use std::num::NonZeroU32;

use super::RoomNumber;
use crate::asset::{AssetBuilder, Palette, PaletteCycle, PaletteSlot};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::palette_file::{ALSO_READ, Rgb};
use crate::formats::table;
use crate::source::Source;

pub(super) const PALETTE_BYTES: u64 = 768;
const MAX_LEVEL: u8 = 63;
const EFFECTS: &str = include_str!("../../../data/alfred-palette-effects.tsv");

/// Red, green and blue from 0 to 63.
type Rgb6 = [u8; 3];

/// A palette of 256 colours. The game's 6-bit levels are widened to 8 bits, so that an editor's
/// colours can be drawn unchanged.
#[derive(Clone)]
pub(super) struct Colors {
    table: Vec<Rgb>,
    has_stray_bits: bool,
}

fn widened(color: Rgb6) -> Rgb {
    color.map(|level| level << 2)
}

impl Colors {
    pub(super) fn greys() -> Self {
        Self::stored(&Vec::from_iter(
            (0..=u8::MAX).flat_map(|index| [index / 4; 3]),
        ))
    }

    /// Parses a palette in the game's format. `block` must be [`PALETTE_BYTES`] long.
    pub(super) fn stored(block: &[u8]) -> Self {
        Self {
            table: block.as_chunks().0.iter().copied().map(widened).collect(),
            has_stray_bits: block.iter().any(|&level| level > MAX_LEVEL),
        }
    }

    /// Replaces the first colours with those of an editor's palette.
    pub(super) fn recolored(mut self, colors: &[Rgb]) -> Self {
        for (own, &given) in self.table.iter_mut().zip(colors) {
            *own = given;
        }
        self
    }

    /// Reads a palette file that the user chose. A bad value is an error here, since the wrong kind
    /// of file is likelier than damage.
    pub(super) fn from_file(file: &Source) -> Result<Self> {
        let refuse = |problem: String| {
            Error::new(ErrorKind::Invalid, problem)
                .remedy(format_args!(
                    "an Alfred Pelrock palette is 768 bytes of red, green and blue, each 0 to 63; {ALSO_READ}"
                ))
                .in_file(file.name())
        };
        if file.len() != PALETTE_BYTES {
            return Err(refuse(format!("the palette is {} bytes long", file.len())));
        }
        let bytes = file.read_all()?;
        match bytes.iter().position(|&channel| channel > MAX_LEVEL) {
            Some(at) => Err(refuse(format!("colour value at {at:#x} is {}", bytes[at]))),
            None => Ok(Self::stored(&bytes)),
        }
    }

    /// Adds the palette to the builder, with the palette effect of `room` if it has one.
    pub(super) fn add_to(
        &self,
        builder: &mut AssetBuilder,
        room: Option<RoomNumber>,
    ) -> Result<PaletteSlot> {
        if self.has_stray_bits {
            let message = "the palette has values over 63, of which the low six bits are used";
            builder.warn(Warning::guessed(message));
        }
        let effect = room.and_then(Effect::of_room);
        builder.reserve_palettes(1 + effect.as_ref().map_or(0, Effect::phase_count) as u64)?;
        let cycle = match effect {
            Some(effect) => effect.cycle(self),
            None => PaletteCycle::still(self.palette()),
        };
        Ok(builder.add_palette([cycle]))
    }

    fn palette(&self) -> Palette {
        let opaque = |&[red, green, blue]: &Rgb| [red, green, blue, u8::MAX];
        Palette::new(self.table.iter().map(opaque))
    }
}

/// A room's palette effect. The game keeps these in its program, so they come from our own table.
struct Effect {
    first: usize,
    period_ticks: NonZeroU32,
    kind: EffectKind,
}

enum EffectKind {
    /// Once a period, each of `count` colours moves to the next higher index.
    Rotate { count: usize },
    /// One colour dims by `step` on each tick for half the period, and then brightens again.
    Pulse { bright: Rgb6, step: Rgb6 },
}

impl Effect {
    fn of_room(room: RoomNumber) -> Option<Self> {
        let row = table::rows(EFFECTS).find(|row| row.number("room") == Some(room.get()))?;
        let kind = match row.text("effect")? {
            "pulse" => EffectKind::Pulse {
                bright: row.numbers("bright_rgb6").try_into().ok()?,
                step: row.numbers("step_rgb6").try_into().ok()?,
            },
            _ => EffectKind::Rotate {
                count: row.number("count")?,
            },
        };
        Some(Self {
            first: row.number("first_index")?,
            period_ticks: NonZeroU32::new(row.number("period_ticks")?)?,
            kind,
        })
    }

    fn phase_count(&self) -> usize {
        match self.kind {
            EffectKind::Rotate { count } => count,
            EffectKind::Pulse { .. } => self.period_ticks.get() as usize,
        }
    }

    fn cycle(&self, stored: &Colors) -> PaletteCycle {
        let ticks_per_phase = match self.kind {
            EffectKind::Rotate { .. } => self.period_ticks,
            EffectKind::Pulse { .. } => NonZeroU32::MIN,
        };
        let phases = (0..self.phase_count()).map(|phase| self.apply(stored.clone(), phase));
        PaletteCycle::new(stored.palette(), phases, ticks_per_phase)
    }

    fn apply(&self, mut colors: Colors, phase: usize) -> Palette {
        match self.kind {
            EffectKind::Rotate { count } => colors.table[self.first..][..count].rotate_right(phase),
            EffectKind::Pulse { bright, step } => {
                // The colour is brightest on tick 1.
                let period = self.phase_count();
                let since_bright = (phase + period - 1) % period;
                let steps = since_bright.min(period - since_bright) as u8;
                colors.table[self.first] =
                    widened(std::array::from_fn(|n| bright[n] - step[n] * steps));
            }
        }
        colors.palette()
    }
}
