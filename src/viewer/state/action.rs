//! Everything that a key, a click or a drop can ask of the viewer.

use glam::{UVec2, Vec2};

use super::save::ExportChoices;
use super::stage::{Backdrop, Overlay};
use super::thumbnails::InView;
use super::transport::SpeedStep;
use crate::export::{Engine, Format};
use crate::formats::Tile;
use crate::{
    ActorIndex, AnimationIndex, Field, FrameIndex, Input, MovementBits, VariantIndex, Weapon,
};

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    OpenDemo,
    /// Files that were chosen or dropped.
    Drop(Files),
    Paste(String),
    /// One of several games that were brought together.
    ChooseGame(usize),
    Ask(Dialog),
    Reload,
    Save(Output),
    ChooseForExports(ExportChoices),
    /// Copies the command line or the link that shows the same again.
    Share,
    Dismiss,
    Quit,

    Search(String),
    /// Lists only what moves, or everything again.
    ToggleMovement,
    /// Lists only what the mod has changed, or everything again.
    ToggleChanges,
    Select(usize),
    /// This many rows down the list.
    MoveSelection(isize),
    ItemsInView(InView),
    FramesInView(InView),

    /// Leaves the gallery for the selected match, or else the first.
    OpenMatch,
    ToggleGallery,
    /// This many lines down the gallery.
    MoveDown(isize),
    /// Makes its pictures this many steps larger.
    Enlarge(isize),
    SetColumns(usize),

    /// They take effect together.
    Adjust(Target, Vec<Adjustment>),
    /// Gives a loose sprite the files beside it that are named like it.
    TakeNamesakes,
    Equip(Option<Weapon>),
    /// A quarter turn of a city, clockwise.
    Turn,
    /// Whether the game's clock wakes passers-by.
    PassersBy(bool),
    /// Puts Alfred in the room, or takes him out.
    ToggleAlfred,
    /// Walks Alfred to this point of the world.
    WalkTo(Vec2),

    TogglePause,
    ToggleRepeat,
    SetSpeed(SpeedStep),
    /// Doubles the speed this many times.
    ScaleSpeed(i32),
    /// Pauses, and moves in time.
    Go(Jump),
    TypeTick(String),
    /// A value for a field of the followed sprite, as `--set` takes it.
    TypeField(Field, String),
    Change(Change),
    Undo,
    Redo,

    Resize(UVec2),
    Zoom {
        inwards: bool,
        about: Option<Vec2>,
    },
    Pan(Vec2),
    Fit,
    SetBackdrop(Backdrop),
    NextBackdrop,
    Toggle(Overlay),
    ToggleFine,
    /// Whether the stage shows the item as it is without the mod.
    ShowOriginal(bool),
    /// Goes to the next square of a city that has a changed tile.
    NextSquare,
    /// Keeps to the squares with this tile, or to none in particular.
    SeekTile(Option<Tile>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialog {
    File,
    Folder,
    OutputFolder,
    /// For the files of the option with this name.
    Option(Target, &'static str),
    /// For a folder as one of that option's files.
    OptionFolder(Target, &'static str),
}

/// Whose options are meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Item,
    /// What last failed to open.
    Refused,
}

/// A new value for the option with this name.
#[derive(Clone, Debug, PartialEq)]
pub enum Adjustment {
    Text(&'static str, Option<String>),
    Files(&'static str, Files),
}

#[derive(Clone, Debug)]
pub struct Files(pub Vec<Input>);

impl PartialEq for Files {
    fn eq(&self, other: &Self) -> bool {
        self.0
            .iter()
            .map(Input::name)
            .eq(other.0.iter().map(Input::name))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    /// This tick as the stage shows it, or in the gallery a contact sheet.
    Screenshot,
    /// A picture of each item that is listed.
    ContactSheet,
    /// One loop, or every animation.
    Export(Format),
    /// A folder with a file for each animation.
    EachAnimation(Format),
    SheetFor(Engine),
    /// The lab's edits, as an IPS patch.
    Patch,
    /// The game's own file, with the lab's edits.
    PatchedFile,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jump {
    Ticks(i64),
    Frame {
        forwards: bool,
    },
    ToTick(u64),
    /// A place on the timeline.
    Scrub(u64),
}

/// A change to the item on the stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Restart,
    Release,
    Animation(AnimationIndex),
    MoveAnimation(isize),
    /// A stored frame, still.
    Frame(FrameIndex),
    MoveFrame(isize),
    LeaveFrame,
    Variant(VariantIndex),
    NextVariant,
    Mirror,
    Focus(ActorIndex),
    Edit(Field, i32),
    Wake,
    Read(MovementBits),
    ClearEdits,
}

impl From<Change> for Action {
    fn from(change: Change) -> Self {
        Self::Change(change)
    }
}
