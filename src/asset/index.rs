//! Positions in an asset's lists. Each counts from 0, and converts from a plain number.

macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The position, for indexing a slice.
            #[inline]
            pub fn get(self) -> usize {
                self.0 as usize
            }
        }

        impl From<u32> for $name {
            fn from(position: u32) -> Self {
                Self(position)
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }
    )*};
}

indices! {
    /// A position in [`Asset::animations`](crate::Asset::animations).
    AnimationIndex,
    /// A position in [`Animation::steps`](crate::Animation::steps).
    StepIndex,
    /// A position in [`Asset::frames`](crate::Asset::frames).
    FrameIndex,
    /// One of an asset's sets of colours.
    VariantIndex,
    /// A position in [`Player::actors`](crate::Player::actors).
    ActorIndex,
}
