//! Reads members that are packed as one stream, as in a solid 7z or a `.tar.gz`.
//!
//! Reaching a member means decoding everything before it. Unneeded bytes are dropped, so memory use
//! depends on what is read and not on the size of the archive. Three things keep the number of
//! passes small:
//!
//! - A scan visits the start of every member in one pass.
//! - Each pass keeps the starts of the first members that it meets, up to a fixed amount.
//! - A pass for one member also keeps its neighbours, within a distance that doubles with each
//!   pass.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Read};
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::unit::read_exactly;
use crate::error::{Error, ErrorKind, Result};
use crate::source::{ByteBudget, Source, Store};

/// The length of a member's prefix. Recognising a file reads no further than this, and most of a
/// game's files fit within it.
const PREFIX_BYTES: u64 = 2 << 20;
/// The budget for keeping members that have not been requested, wherever they lie in the stream.
const SPARE_BYTES: u64 = 32 << 20;
/// The distance before and after the requested member within which the first pass keeps its
/// neighbours.
const FIRST_WINDOW_BYTES: u64 = 4 << 20;

/// A decoder that can only start from the first member.
pub(super) trait SolidDecoder: Send + Sync {
    /// Passes each member in turn to `visit`, until it returns false. Bytes that `visit` leaves
    /// unread are dropped. A member that is read to its end has been checked against its checksum.
    fn decode(&self, visit: &mut dyn FnMut(&mut dyn Read) -> io::Result<bool>) -> Result<()>;
}

pub(crate) struct Solid {
    decoder: Box<dyn SolidDecoder>,
    /// The range of each member in the decoded stream, in order.
    ranges: Vec<Range<u64>>,
    budget: ByteBudget,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// Whole members and the prefixes of others, by member number.
    kept: HashMap<usize, Arc<Vec<u8>>>,
    /// The number and prefix of the member that a scan is visiting.
    scanned: Option<(usize, Arc<Vec<u8>>)>,
    passes: u32,
    /// The first member that cannot be decoded, and why.
    damage: Option<(usize, Error)>,
}

/// Returns how many bytes of a member are enough to recognise it.
pub(super) fn prefix_len(range: &Range<u64>, budget: &ByteBudget) -> u64 {
    (range.end - range.start).min(PREFIX_BYTES.min(budget.limits.member_bytes))
}

/// Returns whether there is room to keep this many unrequested bytes, and charges them if so.
pub(super) fn has_spare_room(bytes: u64, budget: &ByteBudget) -> bool {
    budget.keep_spare(bytes, SPARE_BYTES)
}

impl Solid {
    /// Creates a solid archive. `prefixes` holds the starts of any members that are already
    /// decoded.
    pub(super) fn new(
        decoder: impl SolidDecoder + 'static,
        ranges: Vec<Range<u64>>,
        prefixes: Vec<(usize, Vec<u8>)>,
        budget: &ByteBudget,
    ) -> Arc<Self> {
        let kept = prefixes.into_iter().map(|(n, bytes)| (n, Arc::new(bytes)));
        Arc::new(Self {
            decoder: Box::new(decoder),
            ranges,
            budget: budget.clone(),
            state: Mutex::new(State {
                kept: kept.collect(),
                ..State::default()
            }),
        })
    }

    pub(super) fn member(self: &Arc<Self>, number: usize) -> (impl Store + use<>, u64) {
        let solid = Arc::clone(self);
        (Member { solid, number }, self.len(number))
    }

    /// Calls `visit` for each of these members, at a moment when its prefix can be read without
    /// decoding.
    fn scan(
        &self,
        members: impl Iterator<Item = usize>,
        visit: &mut dyn FnMut(usize),
    ) -> Result<()> {
        let mut show = |number, prefix| {
            self.state().scanned = Some((number, prefix));
            visit(number);
            self.state().scanned = None;
        };
        let mut wanted = BTreeMap::new();
        for number in members {
            let kept = self.state().kept.get(&number).cloned();
            match kept {
                Some(prefix) => show(number, prefix),
                None => _ = wanted.insert(number, self.prefix_len(number)),
            }
        }
        let passed = self.pass(&wanted, &mut |number, prefix| {
            if has_spare_room(prefix.len() as u64, &self.budget) {
                (self.state().kept.entry(number)).or_insert_with(|| Arc::clone(&prefix));
            }
            show(number, prefix);
        });
        passed.map_err(|(_, error)| error)
    }

    /// Returns a member's bytes from its start to at least `end`.
    fn bytes(&self, number: usize, end: u64) -> Result<Arc<Vec<u8>>> {
        let (state, len) = (&mut *self.state(), self.len(number));
        if let Some((scanned, prefix)) = &state.scanned
            && *scanned == number
            && end <= prefix.len() as u64
        {
            return Ok(Arc::clone(prefix));
        }
        // Only a whole member has had its checksum checked, so a prefix may serve only a scan.
        self.budget.limits.check_member("this member", len)?;
        if (state.kept.get(&number)).is_none_or(|kept| (kept.len() as u64) < len) {
            self.fetch(state, number)?;
        }
        Ok(Arc::clone(&state.kept[&number]))
    }

    /// Makes a pass through the stream that keeps all of the member `target`.
    fn fetch(&self, state: &mut State, target: usize) -> Result<()> {
        if let Some((_, error)) = state.damage.as_ref().filter(|(from, _)| target >= *from) {
            return Err(error.clone());
        }
        let len = self.len(target);
        self.budget.keep(len)?;
        let mut wanted = self.neighbors(state, target);
        wanted.insert(target, len);
        state.passes += 1;
        let passed = self.pass(&wanted, &mut |number, bytes| {
            state.kept.insert(number, bytes);
        });
        let Err((number, error)) = passed else {
            return Ok(());
        };
        if error.kind() != ErrorKind::Io {
            state.damage = Some((number, error.clone()));
        }
        if number > target { Ok(()) } else { Err(error) }
    }

    /// Chooses the other members that a pass for `target` keeps, and how many bytes of each.
    fn neighbors(&self, state: &State, target: usize) -> BTreeMap<usize, u64> {
        let (window, range) = (
            FIRST_WINDOW_BYTES << state.passes.min(16),
            &self.ranges[target],
        );
        let near = range.start.saturating_sub(window)..range.end.saturating_add(window);
        let last = self.ranges.partition_point(|it| it.end <= near.end);
        let prefix = |number| {
            let len = self.prefix_len(number);
            let has_room = match near.contains(&self.ranges[number].start) {
                true => self.budget.keep_spare(len, u64::MAX),
                false => has_spare_room(len, &self.budget),
            };
            has_room.then_some((number, len))
        };
        let others =
            (0..last).filter(|number| *number != target && !state.kept.contains_key(number));
        others.filter_map(prefix).collect()
    }

    /// Decodes as far as the last member in `wanted`, which maps member numbers to lengths, and
    /// passes that many bytes of each to `take`. An error comes with the number of the member at
    /// which it occurred.
    fn pass(
        &self,
        wanted: &BTreeMap<usize, u64>,
        take: &mut dyn FnMut(usize, Arc<Vec<u8>>),
    ) -> Result<(), (usize, Error)> {
        let mut wanted = wanted.iter().map(|(&number, &len)| (number, len));
        let Some(mut next) = wanted.next() else {
            return Ok(());
        };
        // The distance to each member is charged before it is decoded, so a limit fails at once.
        let end_of = |(number, len): (usize, u64)| self.ranges[number].start + len;
        (self.budget.decode(end_of(next))).map_err(|error| (next.0, error))?;
        let (mut number, mut is_done) = (0, false);
        let decoded = self.decoder.decode(&mut |reader| {
            if number == next.0 {
                let mut bytes = Vec::new();
                read_exactly(reader, next.1, next.1 == self.len(number), &mut bytes)?;
                take(number, Arc::new(bytes));
                let Some(after) = wanted.next() else {
                    is_done = true;
                    return Ok(false);
                };
                let distance = end_of(after) - end_of(next);
                next = after;
                (self.budget.decode(distance))
                    .inspect_err(|_| number = after.0)
                    .map_err(io::Error::other)?;
            }
            number += 1;
            Ok(true)
        });
        let cut = || Error::new(ErrorKind::Truncated, "the archive ends before its files do");
        let finished = decoded.and_then(|()| is_done.then_some(()).ok_or_else(cut));
        finished.map_err(|error| (number, error))
    }

    fn len(&self, number: usize) -> u64 {
        self.ranges[number].end - self.ranges[number].start
    }

    fn prefix_len(&self, number: usize) -> u64 {
        prefix_len(&self.ranges[number], &self.budget)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The files that a scan will visit, grouped by solid archive and then by member number.
pub(super) struct Groups<'a, T> {
    groups: Vec<(&'a Solid, BTreeMap<usize, Vec<&'a T>>)>,
    positions: HashMap<*const Solid, usize>,
}

impl<T> Default for Groups<'_, T> {
    fn default() -> Self {
        Self {
            groups: Vec::new(),
            positions: HashMap::new(),
        }
    }
}

impl<'a, T> Groups<'a, T> {
    /// Adds `entry` to the group of `file`. Returns false if `file` is not in a solid archive.
    pub fn add(&mut self, file: &'a Source, entry: &'a T) -> bool {
        let Some((solid, number)) = file.solid_member() else {
            return false;
        };
        let position = *self.positions.entry(solid).or_insert_with(|| {
            self.groups.push((solid, BTreeMap::new()));
            self.groups.len() - 1
        });
        self.groups[position]
            .1
            .entry(number)
            .or_default()
            .push(entry);
        true
    }

    /// Calls `visit` for each entry. If one block cannot be decoded, the others are still visited.
    pub fn scan(self, mut visit: impl FnMut(&T)) -> Result<()> {
        let scan = |(solid, members): (&Solid, BTreeMap<usize, Vec<&T>>)| {
            solid.scan(members.keys().copied(), &mut |number| {
                members[&number].iter().copied().for_each(&mut visit);
            })
        };
        self.groups.into_iter().map(scan).fold(Ok(()), Result::and)
    }
}

struct Member {
    solid: Arc<Solid>,
    number: usize,
}

impl Store for Member {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        let end = offset + buffer.len() as u64;
        let bytes = self.solid.bytes(self.number, end)?;
        buffer.copy_from_slice(&bytes[offset as usize..end as usize]);
        Ok(())
    }

    fn solid_member(&self) -> Option<(&Solid, usize)> {
        Some((&self.solid, self.number))
    }
}
