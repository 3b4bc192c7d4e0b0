//! Tests the plug-in in real apps. `.ci/bevy` runs this suite under Xvfb, with the command's path
//! in `RETROCEL`.

mod command;
mod drawing;
mod example;
mod games;
mod harness;
mod loading;
mod memory;
mod picture;
mod playing;
