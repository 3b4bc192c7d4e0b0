//! Members that are packed as one stream, as in a solid 7z or a `.tar.gz`.
//!
//! Reaching a member means decoding all before it. What is not needed is dropped, so memory follows
//! what is read and not the size of the archive. Three things keep the number of passes small:
//!
//! - A search looks at the start of every member in one pass.
//! - Each pass keeps the starts of the first members that it meets, up to a fixed amount.
//! - A pass for one member also keeps its neighbours, and twice as many as the pass before did.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Read};
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::unit::read_exactly;
use crate::error::{Error, ErrorKind, Result};
use crate::source::{Allowance, Source, Store};

/// Recognising a file reads no further than this, and most of a game's files are whole within it.
const PREFIX_BYTES: u64 = 2 << 20;
/// This much may be kept of members that nobody has asked for, wherever they lie.
const SPARE_BYTES: u64 = 32 << 20;
/// How far before and after its member the first pass keeps the neighbours.
const FIRST_REACH: u64 = 4 << 20;

/// A decoder that can only start from the first member.
pub(super) trait Sequence: Send + Sync {
    /// Gives `visit` each member in turn until it returns false, and drops what it leaves unread.
    /// A member that is read to its end has been checked against its checksum.
    fn decode(&self, visit: &mut dyn FnMut(&mut dyn Read) -> io::Result<bool>) -> Result<()>;
}

pub(crate) struct Solid {
    sequence: Box<dyn Sequence>,
    /// Where each member lies in the decoded stream, in order.
    places: Vec<Range<u64>>,
    allowance: Allowance,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// Whole members and the starts of others, by their numbers.
    kept: HashMap<usize, Arc<Vec<u8>>>,
    /// The start of the member that a search is looking at.
    glanced: Option<(usize, Arc<Vec<u8>>)>,
    passes: u32,
    /// The first member that cannot be decoded, and why.
    damage: Option<(usize, Error)>,
}

/// Returns how much of a member is enough to recognise it.
pub(super) fn prefix_len(place: &Range<u64>, allowance: &Allowance) -> u64 {
    (place.end - place.start).min(PREFIX_BYTES.min(allowance.limits.member_bytes))
}

/// Returns whether there is room to keep this much that nobody has asked for, and counts it if so.
pub(super) fn has_spare_room(bytes: u64, allowance: &Allowance) -> bool {
    allowance.keep_spare(bytes, SPARE_BYTES)
}

impl Solid {
    /// `prefixes` are the starts of any members that have been decoded already.
    pub(super) fn new(
        sequence: impl Sequence + 'static,
        places: Vec<Range<u64>>,
        prefixes: Vec<(usize, Vec<u8>)>,
        allowance: &Allowance,
    ) -> Arc<Self> {
        let kept = prefixes.into_iter().map(|(n, bytes)| (n, Arc::new(bytes)));
        Arc::new(Self {
            sequence: Box::new(sequence),
            places,
            allowance: allowance.clone(),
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

    /// Calls `look` for each of these members, at a moment when its start can be read at no cost.
    fn glance_at(
        &self,
        members: impl Iterator<Item = usize>,
        look: &mut dyn FnMut(usize),
    ) -> Result<()> {
        let mut show = |number, prefix| {
            self.state().glanced = Some((number, prefix));
            look(number);
            self.state().glanced = None;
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
            if has_spare_room(prefix.len() as u64, &self.allowance) {
                (self.state().kept.entry(number)).or_insert_with(|| Arc::clone(&prefix));
            }
            show(number, prefix);
        });
        passed.map_err(|(_, error)| error)
    }

    /// Returns the start of a member, at least as far as `end`.
    fn bytes(&self, number: usize, end: u64) -> Result<Arc<Vec<u8>>> {
        let (state, len) = (&mut *self.state(), self.len(number));
        if let Some((glanced, prefix)) = &state.glanced
            && *glanced == number
            && end <= prefix.len() as u64
        {
            return Ok(Arc::clone(prefix));
        }
        // Only a whole member has been checked, so its start serves nothing but a glance.
        self.allowance.limits.check_member("this member", len)?;
        if (state.kept.get(&number)).is_none_or(|kept| (kept.len() as u64) < len) {
            self.fetch(state, number)?;
        }
        Ok(Arc::clone(&state.kept[&number]))
    }

    /// Makes a pass that keeps all of the member `target`.
    fn fetch(&self, state: &mut State, target: usize) -> Result<()> {
        if let Some((_, error)) = state.damage.as_ref().filter(|(from, _)| target >= *from) {
            return Err(error.clone());
        }
        let len = self.len(target);
        self.allowance.keep(len)?;
        let mut wanted = self.neighbours(state, target);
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

    /// Chooses what else a pass for `target` keeps, and how much of each.
    fn neighbours(&self, state: &State, target: usize) -> BTreeMap<usize, u64> {
        let (reach, place) = (FIRST_REACH << state.passes.min(16), &self.places[target]);
        let near = place.start.saturating_sub(reach)..place.end.saturating_add(reach);
        let last = self.places.partition_point(|it| it.end <= near.end);
        let prefix = |number| {
            let len = self.prefix_len(number);
            let has_room = match near.contains(&self.places[number].start) {
                true => self.allowance.keep_spare(len, u64::MAX),
                false => has_spare_room(len, &self.allowance),
            };
            has_room.then_some((number, len))
        };
        let others =
            (0..last).filter(|number| *number != target && !state.kept.contains_key(number));
        others.filter_map(prefix).collect()
    }

    /// Decodes as far as the last of `wanted`, and gives `take` so many bytes of each of those.
    /// An error comes with the number of the member at which it was met.
    fn pass(
        &self,
        wanted: &BTreeMap<usize, u64>,
        take: &mut dyn FnMut(usize, Arc<Vec<u8>>),
    ) -> Result<(), (usize, Error)> {
        let mut wanted = wanted.iter().map(|(&number, &len)| (number, len));
        let Some(mut next) = wanted.next() else {
            return Ok(());
        };
        // The way to each member is counted before it is gone, so a refusal comes at once.
        let end_of = |(number, len): (usize, u64)| self.places[number].start + len;
        (self.allowance.decode(end_of(next))).map_err(|error| (next.0, error))?;
        let (mut number, mut is_done) = (0, false);
        let decoded = self.sequence.decode(&mut |reader| {
            if number == next.0 {
                let mut bytes = Vec::new();
                read_exactly(reader, next.1, next.1 == self.len(number), &mut bytes)?;
                take(number, Arc::new(bytes));
                let Some(after) = wanted.next() else {
                    is_done = true;
                    return Ok(false);
                };
                let way = end_of(after) - end_of(next);
                next = after;
                (self.allowance.decode(way))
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
        self.places[number].end - self.places[number].start
    }

    fn prefix_len(&self, number: usize) -> u64 {
        prefix_len(&self.places[number], &self.allowance)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The files that a search will look at, by the solid archive and the member that each is.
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
    /// Files `entry` under `file`, and returns false if that is in no solid archive.
    pub fn add(&mut self, file: &'a Source, entry: &'a T) -> bool {
        let Some((solid, number)) = file.place_in_solid() else {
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

    /// A block that cannot be decoded does not keep the others from being looked at.
    pub fn glance_at_each(self, mut look: impl FnMut(&T)) -> Result<()> {
        let glance = |(solid, members): (&Solid, BTreeMap<usize, Vec<&T>>)| {
            solid.glance_at(members.keys().copied(), &mut |number| {
                members[&number].iter().copied().for_each(&mut look);
            })
        };
        self.groups
            .into_iter()
            .map(glance)
            .fold(Ok(()), Result::and)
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

    fn place_in_solid(&self) -> Option<(&Solid, usize)> {
        Some((&self.solid, self.number))
    }
}
