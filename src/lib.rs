//! Plays sprite animations straight from game data files.
