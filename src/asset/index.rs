//! Typed indices into an asset's lists. Each counts from 0, and converts from a plain number.

macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// Returns the index as a `usize`, for indexing a slice.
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
    /// An index into [`Asset::animations`](crate::Asset::animations).
    AnimationIndex,
    /// An index into [`Animation::steps`](crate::Animation::steps).
    StepIndex,
    /// An index into [`Asset::frames`](crate::Asset::frames).
    FrameIndex,
    /// The index of a variant, which is one of an asset's alternative sets of colours.
    VariantIndex,
    /// An index into [`Player::actors`](crate::Player::actors).
    ActorIndex,
}
