//! Games that are opened from memory. Duplicates of a `RetrocelGame` share the data, and a scene
//! never stores it.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, RandomState};
use std::sync::{Arc, Mutex, PoisonError, Weak};

use retrocel::{Asset, Input};

use crate::failure::Outcome;

static REGISTRY: Mutex<BTreeMap<i64, Weak<Memory>>> = Mutex::new(BTreeMap::new());

pub struct Memory {
    /// The only value that Godot copies. The key is random, so that one from a saved scene matches
    /// nothing.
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
        let mut registry = REGISTRY.lock().unwrap_or_else(PoisonError::into_inner);
        registry.retain(|_, memory| memory.strong_count() > 0);
        registry.insert(key, Arc::downgrade(&memory));
        memory
    }

    pub fn find(key: i64) -> Option<Arc<Self>> {
        REGISTRY
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .get(&key)?
            .upgrade()
    }
}
