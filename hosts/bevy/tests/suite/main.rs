//! The plug-in in real apps. `.ci/bevy` runs this under Xvfb, with `RETROCEL` naming the command.

mod command;
mod drawing;
mod example;
mod games;
mod loading;
mod memory;
mod picture;
mod playing;
mod stage;
