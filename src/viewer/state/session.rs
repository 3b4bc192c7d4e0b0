//! The item on the stage. A session is fully determined by a loaded item, a setup and a moment.

use super::history::Choices;
use super::loaded::Loaded;
use crate::frontend::{ItemOptions, Moment, Setup};
use crate::{
    Actor, ActorIndex, Animation, AnimationIndex, Asset, AssetKind, FrameIndex, Player, Rect,
    Result, SpriteRecord, Ticks,
};

/// At one pixel a tick, this is long enough to cross Alfred Pelrock's screen.
const MAX_WALK_TICKS: u64 = 1024;
/// An item's stored frames share one framing while the user browses them, unless a side would
/// exceed this many pixels.
const MAX_SHARED_FRAMING: u32 = 1024;

pub struct Session {
    pub loaded: Loaded,
    pub setup: Setup,
    /// The ticks, up to the current one, at which a waiting loop was released.
    pub(super) releases: Vec<Ticks>,
    /// The player at the current tick.
    pub player: Player,
    /// The player at tick 0.
    pub(super) start: Player,
    /// The actor that the timeline and the lab follow.
    pub focus: ActorIndex,
    /// The rectangle of the world that a fitted stage shows.
    pub bounds: Rect,
    pub loop_ticks: u64,
}

impl Session {
    /// Creates a session. The focus starts on the first sprite that has an edit.
    pub fn new(loaded: Loaded, setup: Setup, mut moment: Moment) -> Result<Self> {
        let mut setup = setup.or_featured(&loaded.asset);
        let start = setup.player(&loaded.asset)?;
        setup.anim = setup.animation(&loaded.asset)?;
        (setup.anim_name, setup.anim_id, setup.mirror) = (None, None, start.is_mirrored());
        let mut player = start.clone();
        moment.seek(&mut player);
        moment.releases.retain(|&release| release <= moment.tick);
        let edited = setup
            .edits
            .iter()
            .map(|edit| edit.actor.unwrap_or_default());
        Ok(Self {
            focus: edited.min().unwrap_or_default(),
            bounds: bounds_of(&start),
            loop_ticks: start.loop_ticks().0,
            releases: moment.releases,
            loaded,
            setup,
            player,
            start,
        })
    }

    /// Returns the session after a change of setup, or a new load of the item. Another animation
    /// always restarts the item. An edit acts from tick 0, so it also restarts an item that is
    /// playing.
    pub fn changed(&self, loaded: Loaded, setup: Setup, is_playing: bool) -> Result<Self> {
        let old = &self.setup;
        let is_edited = (&setup.edits, setup.movement_bits) != (&old.edits, old.movement_bits);
        let restarts =
            (setup.anim, setup.frame) != (old.anim, old.frame) || is_edited && is_playing;
        let moment = if restarts {
            Moment::default()
        } else {
            self.moment()
        };
        let mut session = Self::new(loaded, setup, moment)?;
        session.set_focus(self.focus);
        Ok(session)
    }

    /// Returns the same moment in a new load of the item, with as much of the setup as still
    /// applies.
    pub fn continued(&self, loaded: &Loaded) -> Result<Self> {
        let with = |setup| self.changed(loaded.clone(), setup, false);
        let edits = self.setup.edits.clone();
        (with(self.setup.clone()))
            .or_else(|_| {
                with(Setup {
                    edits,
                    ..self.portable_setup()
                })
            })
            .or_else(|_| with(self.portable_setup()))
    }

    /// Returns the settings of the setup that apply to any item.
    pub fn portable_setup(&self) -> Setup {
        Setup {
            mirror: self.setup.mirror,
            rate: self.setup.rate,
            movement_bits: self.setup.movement_bits,
            ..Setup::default()
        }
    }

    pub fn choices(&self) -> Choices {
        Choices {
            options: ItemOptions::of(&self.loaded.options),
            setup: self.setup.clone(),
        }
    }

    /// Returns the choices that show the item as it is stored.
    pub fn stored_choices(&self) -> Choices {
        // Options may turn the item into a different asset, with different animations.
        let is_plain = self.choices().options == ItemOptions::default();
        let setup = is_plain.then(|| Setup::default().or_featured(self.asset()));
        Choices {
            setup: setup.unwrap_or_default(),
            ..Choices::default()
        }
    }

    pub fn moment(&self) -> Moment {
        Moment {
            tick: self.player.tick(),
            releases: self.releases.clone(),
        }
    }

    pub fn item(&self) -> &str {
        &self.loaded.item
    }

    pub fn asset(&self) -> &Asset {
        &self.loaded.asset
    }

    pub fn tick(&self) -> u64 {
        self.player.tick().0
    }

    pub fn actor(&self) -> Option<Actor> {
        self.actor_of(&self.player)
    }

    pub fn actor_of(&self, player: &Player) -> Option<Actor> {
        player.actors().nth(self.focus.get())
    }

    pub fn animation(&self) -> Option<&Animation> {
        self.asset().animations().get(self.animation_index()?.get())
    }

    /// Returns the index of the current animation. A swing's actors number their animations
    /// separately, so for a swing the index is the player's.
    pub fn animation_index(&self) -> Option<AnimationIndex> {
        match self.is_swing() {
            true => self.player.animation(),
            false => Some(self.actor()?.animation),
        }
    }

    pub fn is_swing(&self) -> bool {
        self.asset().kind() == AssetKind::Swing
    }

    /// Returns the stored frame that is showing.
    pub fn frame(&self) -> Option<FrameIndex> {
        self.setup.frame.or_else(|| self.actor()?.frame)
    }

    /// Returns the animations that have a step with this frame.
    pub fn users_of(
        &self,
        frame: FrameIndex,
    ) -> impl Iterator<Item = (AnimationIndex, &Animation)> {
        let animations = (0..).map(AnimationIndex).zip(self.asset().animations());
        animations.filter(move |(_, it)| it.steps().iter().any(|step| step.frame() == Some(frame)))
    }

    /// Returns the followed sprite's fields as they are now, if the item has any.
    pub fn record(&self) -> Option<SpriteRecord> {
        self.actor()?.record
    }

    pub fn is_lone_sprite(&self) -> bool {
        self.asset().kind() == AssetKind::RoomSprite
    }

    /// Returns the phrases that describe the session in the window's title.
    pub fn title_parts(&self, is_paused: bool) -> Vec<String> {
        let moment = match self.setup.frame {
            Some(frame) => Some(format!("frame {frame}")),
            None => is_paused.then(|| format!("paused at tick {}", self.tick())),
        };
        [self.item().to_owned()].into_iter().chain(moment).collect()
    }

    pub fn set_focus(&mut self, actor: ActorIndex) {
        if actor.get() < self.player.actors().len() {
            self.focus = actor;
        }
    }

    /// Returns whether the followed actor is visible at tick 0.
    pub fn starts_visible(&self) -> bool {
        self.actor_of(&self.start)
            .is_some_and(|actor| actor.visible)
    }
}

fn bounds_of(start: &Player) -> Rect {
    let (asset, mut bounds) = (start.asset(), start.natural_view());
    if start.still().is_some() {
        let all = (asset.frames().iter()).fold(Rect::default(), |all, it| all.union(it.bounds()));
        let all = if start.is_mirrored() {
            all.mirrored()
        } else {
            all
        };
        if all.size().max_element() <= MAX_SHARED_FRAMING && !all.is_empty() {
            bounds = all.union(start.bounds());
        }
    } else if asset.kind() == AssetKind::RoomSprite {
        let mut walker = start.clone();
        for _ in 0..start.loop_ticks().0.min(MAX_WALK_TICKS) {
            bounds = bounds.union(walker.bounds());
            walker.advance(1);
        }
    }
    bounds
}
