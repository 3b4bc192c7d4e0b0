//! How a saved player recognises its asset in another process.
//!
//! Saved players contain these hashes, so what goes into them must never change. Nothing that is
//! drawn goes in, so a release may freely correct pixels, colours, parts and hitboxes. A release
//! that corrects an asset's timing must still accept the hash of the old timing.

use super::{Animation, Asset, Content, Mark};

/// A 64-bit FNV-1a hash, which is the same on every platform and in every release.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StableHash(pub u64);

impl StableHash {
    pub(crate) fn of(bytes: &[u8]) -> Self {
        let mut hash = Self(0xCBF2_9CE4_8422_2325);
        hash.add(bytes);
        hash
    }

    fn add(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3);
        }
    }

    fn add_number(&mut self, number: u64) {
        self.add(&number.to_le_bytes());
    }

    fn add_animation(&mut self, animation: &Animation) {
        self.add_number(animation.steps().len() as u64);
        for step in animation.steps() {
            let mark = match step.mark() {
                None => 0,
                Some(Mark::LoopStart) => 1,
                Some(Mark::LoopEnd) => 2,
                Some(Mark::Wait) => 3,
            };
            let [low, high] = step.ticks.to_le_bytes();
            self.add(&[low, high, mark]);
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fingerprint {
    /// The hash of the item's name within its own file or game. It is needed because many items,
    /// such as all tiles, have the same timing.
    pub item: StableHash,
    /// The hash of the asset's kind, its number of frames, and the lengths and marks of its steps.
    pub timing: StableHash,
}

impl Asset {
    pub(crate) fn fingerprint(&self) -> Fingerprint {
        Fingerprint {
            item: self.0.item.unwrap_or(StableHash::of(b"")),
            timing: *self.0.timing.get_or_init(|| self.timing()),
        }
    }

    /// Records the name that the item was loaded by, unless a catalog nearer to its file has
    /// already done so.
    pub(crate) fn loaded_as(mut self, item: &str) -> Self {
        if self.0.item.is_none() {
            std::sync::Arc::make_mut(&mut self.0).item = Some(StableHash::of(item.as_bytes()));
        }
        self
    }

    fn timing(&self) -> StableHash {
        let mut hash = StableHash::of(self.kind().name().as_bytes());
        hash.add_number(self.animations().len() as u64);
        self.animations()
            .iter()
            .for_each(|it| hash.add_animation(it));
        match self.content() {
            Content::Sprite | Content::AfterImages(_) | Content::Skeleton(_) => {
                hash.add_number(self.frames().len() as u64)
            }
            Content::City(_) | Content::Swing(_) => {}
            // A record's other fields are left out, because the game writes its progress into them.
            Content::Room(room) => {
                for sprite in &room.sprites {
                    let record = &sprite.record;
                    hash.add([record.frames, record.loops, record.delay].as_flattened());
                    hash.add_number(sprite.timer.map_or(0, |timer| timer.period));
                    hash.add_number(sprite.timer.map_or(0, |timer| timer.first_tick));
                }
                let speaker = room.scene.speaker.iter().map(|it| it.sprite);
                let hero = room.scene.hero.iter().map(|it| it.poses.len());
                speaker
                    .chain(hero)
                    .for_each(|it| hash.add_number(it as u64));
            }
            Content::Composite(it) => it.layers.iter().for_each(|(_, it)| hash.add_animation(it)),
        }
        hash
    }
}
