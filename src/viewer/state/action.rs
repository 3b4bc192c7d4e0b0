//! The actions that a key, a click or a drop can request from the viewer.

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
    /// Opens files that were chosen or dropped.
    Drop(Files),
    Paste(String),
    /// Opens the game at this position among several that were found together.
    ChooseGame(usize),
    OpenDialog(Dialog),
    Reload,
    Save(Output),
    SetExportChoices(ExportChoices),
    /// Copies the command line or the link that reproduces the stage.
    Share,
    Dismiss,
    Quit,

    Search(String),
    /// Toggles whether only the items that move are listed.
    ToggleMovement,
    /// Toggles whether only the items that the mod has changed are listed.
    ToggleChanges,
    Select(usize),
    /// Moves the selection this many rows down the list.
    MoveSelection(isize),
    ItemsInView(InView),
    FramesInView(InView),

    /// Closes the gallery and shows the selected match, or the first match if none is selected.
    OpenMatch,
    ToggleGallery,
    /// Moves the selection this many lines down the gallery.
    MoveDown(isize),
    /// Makes the gallery's pictures this many sizes larger.
    Enlarge(isize),
    SetColumns(usize),

    /// Changes several options, which take effect together.
    Adjust(Target, Vec<Adjustment>),
    /// Gives a loose sprite the nearby files whose names match its own.
    UseMatchingFiles,
    Equip(Option<Weapon>),
    /// Rotates a city a quarter turn clockwise.
    RotateCity,
    /// Sets whether the game's clock wakes passers-by.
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
    /// Pauses, and jumps to another tick.
    Go(Jump),
    TypeTick(String),
    /// Sets a field of the followed sprite to a typed value, in the syntax of `--set`.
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
    /// Sets whether the stage shows the item as it is without the mod.
    ShowOriginal(bool),
    /// Goes to the next square of a city that has a changed tile.
    NextSquare,
    /// Limits the tour to the squares with this tile, or lifts the limit, and goes to the first
    /// square.
    SeekTile(Option<Tile>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialog {
    File,
    Folder,
    OutputFolder,
    /// Chooses files for the option with this name.
    Option(Target, &'static str),
    /// Chooses a folder as one of the files of the option with this name.
    OptionFolder(Target, &'static str),
}

/// The owner of the options that an action or a control refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Item,
    /// The game that last failed to open.
    FailedGame,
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
    /// The current tick as the stage shows it. In the gallery, a contact sheet is saved instead.
    Screenshot,
    /// A sheet with a picture of each listed item.
    ContactSheet,
    /// One loop of the current animation, or every animation, depending on the format.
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
    Step {
        forwards: bool,
    },
    ToTick(u64),
    /// Goes to this position on the timeline.
    Scrub(u64),
}

/// A change to the item on the stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Restart,
    Release,
    Animation(AnimationIndex),
    MoveAnimation(isize),
    /// Shows a stored frame as a still picture.
    Frame(FrameIndex),
    MoveFrame(isize),
    LeaveFrame,
    Variant(VariantIndex),
    NextVariant,
    Mirror,
    Focus(ActorIndex),
    Edit(Field, i32),
    Wake,
    SetMovementBits(MovementBits),
    ClearEdits,
}

impl From<Change> for Action {
    fn from(change: Change) -> Self {
        Self::Change(change)
    }
}
