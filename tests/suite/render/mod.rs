//! The renderers against the scalar reference, and the reference against figures worked out by hand.

mod cpu;
mod fine;
#[cfg(feature = "gpu")]
mod gpu;
mod methods;
mod random_list;
