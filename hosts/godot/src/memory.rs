//! Games that come from memory, which a copy of a `RetrocelGame` shares and a scene never holds.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, RandomState};
use std::sync::{Arc, Mutex, PoisonError, Weak};

use retrocel::{Asset, Input};

use crate::failure::Outcome;

static KEPT: Mutex<BTreeMap<i64, Weak<Memory>>> = Mutex::new(BTreeMap::new());

pub struct Memory {
    /// It is all that Godot copies. It is random, so that one from a saved scene finds nothing.
    pub key: i64,
    pub contents: Contents,
}

pub enum Contents {
    Bytes(Input),
    Art(Outcome<Asset>),
}

impl Memory {
    pub fn new(contents: Contents) -> Arc<Self> {
        let key = RandomState::new().hash_one(()).cast_signed() | 1;
        let memory = Arc::new(Self { key, contents });
        let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        kept.retain(|_, memory| memory.strong_count() > 0);
        kept.insert(key, Arc::downgrade(&memory));
        memory
    }

    pub fn find(key: i64) -> Option<Arc<Self>> {
        KEPT.lock()
            .unwrap_or_else(PoisonError::into_inner)
            .get(&key)?
            .upgrade()
    }
}
