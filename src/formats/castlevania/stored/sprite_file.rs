//! A sprite file: a header, five lists and a footer, which the game patches into a linked sprite.

use std::ops::Range;

use super::sprite::{List, MiniHeader, Pointer, Run, Sprite};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::castlevania::memory::RAM;
use crate::formats::castlevania::options::{BASE, HEADER};
use crate::message::message;
use crate::options::{Address, Options};
use crate::source::{Reader, Source};

const SIGNATURE: [u8; 4] = 0xBEEF_F00D_u32.to_le_bytes();
const HEADER_BYTES: usize = 0x30;
const FOOTER_BYTES: usize = 12;
const LISTS: [List; 5] = [
    List::Parts,
    List::Hitboxes,
    List::Frames,
    List::Steps,
    List::Animations,
];

pub struct SpriteFile {
    name: String,
    bytes: Vec<u8>,
    layout: Layout,
    /// The address at which the file was loaded, if its pointers have already been patched.
    hydrated_at: Option<Address>,
}

struct Layout {
    /// The byte range of each list, in the order of [`List`]. An absent list is empty.
    lists: [Range<usize>; 5],
    footer_offset: u32,
    /// The footer, with its counts replaced by those of the file's header.
    footer: MiniHeader,
    counts_agree: bool,
}

impl SpriteFile {
    /// Where the header holds the footer's offset.
    pub const FOOTER_FIELD: usize = 0x20;

    pub fn has_signature(head: &[u8]) -> bool {
        head.starts_with(&SIGNATURE)
    }

    pub fn read(file: &Source) -> Result<Self> {
        let bytes = file.read_all()?;
        let mut file = Self {
            layout: Layout::read(&bytes).map_err(|error| error.in_file(file.name()))?,
            name: file.name().to_owned(),
            bytes,
            hydrated_at: None,
        };
        file.hydrated_at = file.earlier_load_address();
        Ok(file)
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn footer_offset(&self) -> u32 {
        self.layout.footer_offset
    }

    pub fn warnings(&self) -> impl Iterator<Item = Warning> {
        let hydrated = self.hydrated_at.map(|base| {
            let header = Address(base.0.wrapping_add(self.footer_offset()));
            Warning::guessed(message!(
                "the file is already hydrated, so it is read as with ",
                BASE.set_to(base),
                " ",
                HEADER.set_to(header)
            ))
        });
        let counts = (!self.layout.counts_agree).then(|| {
            Warning::guessed("the footer's counts differ from the header's, which the game reads")
        });
        let offsets = self.misplaced_parts().map(|pointer| {
            Warning::skipped(format_args!(
                "the stored offset of {pointer} is not where the earlier frames' parts end; the game \
                 ignores it, so an editor that follows it shows another picture"
            ))
        });
        (hydrated.into_iter().chain(counts).chain(offsets)).chain(self.count_warnings())
    }

    pub fn sprite(&self) -> Result<Sprite<'_>> {
        self.link().map_err(|error| error.in_file(&self.name))
    }

    /// Returns the bytes as the game holds them after loading the file at `base`. Warnings go to
    /// the journal in `options`.
    pub fn patched(&self, base: Address, options: &Options) -> Result<Vec<u8>> {
        if u64::from(base.0) + self.bytes.len() as u64 > u32::MAX.into() {
            let problem = format_args!("at {base} the file would run past the last address");
            return Err(Error::new(ErrorKind::Argument, problem)
                .remedy("choose an address in the DS's RAM, such as 0x02100000"));
        }
        let journal = options.access().journal;
        for warning in self.warnings().chain(self.address_warnings(base)) {
            journal.warn(&self.name, warning);
        }
        let mut bytes = self.bytes.clone();
        let mut consumed = [0; LISTS.len()];
        for Run { pointer, .. } in self.sprite()?.runs() {
            let (list, consumed) = (
                &self.layout.lists[pointer.list as usize],
                &mut consumed[pointer.list as usize],
            );
            let value = match pointer.list {
                List::Hitboxes if pointer.count == 0 => pointer.stored,
                List::Animations if list.start == 0 => 0,
                _ => base.0 + (list.start + *consumed) as u32,
            };
            bytes[pointer.offset as usize..][..4].copy_from_slice(&value.to_le_bytes());
            *consumed += pointer.run_bytes();
        }
        // The game also clears the word after the mini-header.
        bytes
            .iter_mut()
            .skip(self.footer_offset() as usize + 12)
            .take(4)
            .for_each(|byte| *byte = 0);
        Ok(bytes)
    }

    /// Returns a warning for each reason why the DS could not use the file at `base`.
    fn address_warnings(&self, base: Address) -> impl Iterator<Item = Warning> {
        let end = u64::from(base.0) + self.bytes.len() as u64;
        let outside = (base.0 < RAM.start || end > RAM.end.into()).then(|| {
            let side = if base.0 < RAM.start {
                "starts before"
            } else {
                "runs past the end of"
            };
            Warning::misread(format_args!(
                "at {base} the file {side} the DS's 4 MiB of RAM, which go from {} up to {}, so \
                 its pointers would lead to other memory",
                Address(RAM.start),
                Address(RAM.end),
            ))
        });
        let unaligned = (!base.0.is_multiple_of(4)).then(|| {
            Warning::misread(format_args!(
                "{base} is not aligned to 4 bytes, so the DS would misread the file's pointers"
            ))
        });
        outside.into_iter().chain(unaligned)
    }

    /// Returns a warning for each list that holds more records than the counts add up to.
    fn count_warnings(&self) -> Vec<Warning> {
        let Ok(sprite) = self.link() else {
            return Vec::new();
        };
        let mut counted = [0; LISTS.len()];
        for Run { pointer, .. } in sprite.runs() {
            counted[pointer.list as usize] += usize::from(pointer.count);
        }
        let count_warning = |list: List| {
            let bytes = &self.bytes[self.layout.lists[list as usize].clone()];
            let mut records = bytes.chunks_exact(list.record_bytes());
            // Zeros at the end are padding.
            let held = records.rposition(|record| record.iter().any(|&byte| byte != 0))? + 1;
            let counted = Some(counted[list as usize]).filter(|&counted| counted < held)?;
            let (plural, owner) = match list {
                List::Parts => ("parts", Some("frame")),
                List::Hitboxes => ("hitboxes", Some("frame")),
                List::Steps => ("steps", Some("animation")),
                List::Frames => ("frames", None),
                List::Animations => ("animations", None),
            };
            Some(Warning::misread(match owner {
                Some(owner) => format!(
                    "the {owner}s' counts add up to {counted} of the {held} {plural} in the file; the game \
                     deals them out in order, so every {owner} after a count that is too low gets another's {plural}"
                ),
                None => format!(
                    "the header counts {counted} of the {held} {plural} in the file, so the game leaves out the rest"
                ),
            }))
        };
        // Retail files have parts that no frame uses, so only the stored offsets can reveal a wrong
        // count of parts.
        let needs_check = |&list: &List| list != List::Parts || self.misplaced_parts().is_some();
        let to_check = LISTS.into_iter().filter(needs_check);
        to_check.filter_map(count_warning).collect()
    }

    /// Returns the first pointer to parts whose stored offset differs from the one that the game
    /// works out.
    fn misplaced_parts(&self) -> Option<Pointer> {
        let sprite = self.link().ok().filter(|_| self.hydrated_at.is_none())?;
        let start = self.layout.lists[List::Parts as usize].start as u64;
        let is_misplaced = |run: &&Run<'_>| {
            run.target
                .is_some_and(|it| it - start != u64::from(run.pointer.stored))
        };
        let mut runs = sprite.runs().filter(|run| run.pointer.list == List::Parts);
        runs.find(is_misplaced).map(|run| run.pointer)
    }

    /// Follows the pointers as the game does: each takes the next records of its list, whatever
    /// offset it stores.
    fn link(&self) -> Result<Sprite<'_>> {
        let mut consumed = [0_usize; LISTS.len()];
        Sprite::read(self.layout.footer, |pointer: Pointer| {
            let (list, start) = (
                &self.layout.lists[pointer.list as usize],
                consumed[pointer.list as usize],
            );
            let end = start.saturating_add(pointer.run_bytes());
            let run = self.bytes[list.clone()].get(start..end).ok_or_else(|| {
                let (count, name, len) = (pointer.count, pointer.list.name(), list.len());
                let fault = format_args!(
                    "needs {count} records from byte {start:#x} of the {name}, outside its {len:#x} bytes"
                );
                Error::invalid(pointer, pointer.offset, fault).remedy(
                    "the game deals the list out in order, so this count or an earlier one is too high, or the file is corrupt",
                )
            })?;
            consumed[pointer.list as usize] = end;
            Ok(((list.start + start) as u64, run))
        })
    }

    /// Detects a file that is already hydrated. Returns the load address, if there is one, at which
    /// patching would leave every pointer to records unchanged.
    fn earlier_load_address(&self) -> Option<Address> {
        let frames = self.layout.footer.frames;
        let list_start = self.layout.lists[List::Frames as usize].start as u32;
        let base = Address(frames.stored.checked_sub(list_start)?);
        let is_patched = |run: &Run<'_>| {
            run.target
                .is_none_or(|it| run.pointer.stored == base.0.wrapping_add(it as u32))
        };
        let sprite = self.link().ok()?;
        (frames.count > 0 && sprite.runs().all(is_patched)).then_some(base)
    }
}

impl Layout {
    fn read(bytes: &[u8]) -> Result<Self> {
        let mut reader = Reader::new(bytes);
        if reader.array("the sprite's signature")? != SIGNATURE {
            return Err(Error::invalid(
                "the sprite's signature",
                0,
                "is not 0xBEEFF00D",
            ));
        }
        let mut starts = [0; LISTS.len()];
        for (start, list) in starts.iter_mut().zip(LISTS) {
            *start = reader.u32_le(list.name())? as usize;
        }
        let mut reader = reader.at(SpriteFile::FOOTER_FIELD);
        let footer_offset = reader.u32_le("the footer's offset")?;
        let frame_count = read_count(&mut reader, "the frame count")?;
        let animation_count = read_count(&mut reader, "the animation count")?;
        // A file that is shorter than its stored size is truncated, so do not blame its offsets.
        let size = (reader.u32_le("the file's size")? as usize).max(bytes.len());
        check_offsets(starts, footer_offset as usize, size)?;
        let lists = list_ranges(starts, footer_offset as usize, bytes.len())?;
        let mut footer = MiniHeader::read(reader.at(footer_offset as usize))
            .map_err(|_| Error::truncated("the footer", footer_offset.into()))?;
        let has_animations = starts[List::Animations as usize] != 0;
        let counts = (
            frame_count,
            if has_animations { animation_count } else { 0 },
        );
        let counts_agree = counts == (footer.frames.count, footer.animations.count);
        (footer.frames.count, footer.animations.count) = counts;
        Ok(Self {
            lists,
            footer_offset,
            footer,
            counts_agree,
        })
    }
}

fn read_count(reader: &mut Reader<'_>, field: &'static str) -> Result<u16> {
    let (offset, count) = (reader.offset(), reader.u32_le(field)?);
    u16::try_from(count)
        .map_err(|_| Error::invalid(field, offset, format_args!("is {count}, over 65535")))
}

/// A field of the header that says where a list or the footer starts.
struct OffsetField {
    name: String,
    /// Where the field itself lies.
    at: u64,
    value: usize,
    largest: usize,
}

/// Checks that the lists and the footer lie in order within `size` bytes. The error names the
/// offset at fault.
fn check_offsets(starts: [usize; 5], footer: usize, size: usize) -> Result<()> {
    let lists = LISTS.into_iter().zip(starts).zip((4..).step_by(4));
    let lists = lists.map(|((list, value), at)| OffsetField {
        name: format!("the offset of the {}", list.name()),
        at,
        value,
        largest: size,
    });
    let footer = OffsetField {
        name: "the footer's offset".to_owned(),
        at: SpriteFile::FOOTER_FIELD as u64,
        value: footer,
        largest: size.saturating_sub(FOOTER_BYTES),
    };
    let fields = Vec::from_iter(lists.filter(|it| it.value != 0).chain([footer]));
    let invalid = |field: &OffsetField, fault: String| {
        let fault = format_args!("is {:#x}, {fault}", field.value);
        Err(Error::invalid(&field.name, field.at, fault))
    };
    let is_outside = |it: &&OffsetField| !(HEADER_BYTES..=it.largest).contains(&it.value);
    if let Some(field) = fields.iter().find(is_outside) {
        return invalid(
            field,
            format!("outside {HEADER_BYTES:#x} to {:#x}", field.largest),
        );
    }
    let Some(first) = fields.windows(2).position(|it| it[0].value > it[1].value) else {
        return Ok(());
    };
    let (earlier, later) = (&fields[first], &fields[first + 1]);
    let bound = |it: &OffsetField| format!("the {:#x} of {} at {:#x}", it.value, it.name, it.at);
    // If the later offset is also below the one before this pair, the later one is at fault.
    match first > 0 && fields[first - 1].value > later.value {
        true => invalid(later, format!("before {}", bound(earlier))),
        false => invalid(earlier, format!("past {}", bound(later))),
    }
}

/// Returns each list's byte range. A list ends where the next one that is present starts, and the
/// last ends at the footer.
fn list_ranges(starts: [usize; 5], footer: usize, file_len: usize) -> Result<[Range<usize>; 5]> {
    let mut ranges = [const { 0..0 }; LISTS.len()];
    for (position, (list, start)) in LISTS.into_iter().zip(starts).enumerate() {
        if start == 0 {
            continue;
        }
        let mut later = starts[position + 1..].iter().copied();
        let end = later.find(|&next| next != 0).unwrap_or(footer);
        if start.max(end) > file_len {
            let field = format_args!("the {}", list.name());
            return Err(Error::truncated(field, start as u64));
        }
        ranges[position] = start..end;
    }
    Ok(ranges)
}
