//! The item on the stage: its player, the choices that would make that player again, and moves in time.

use std::time::Duration;

use super::transport::Transport;
use crate::frontend::Setup;
use crate::{
    Actor, ActorIndex, Animation, AnimationIndex, Asset, AssetKind, Field, FrameIndex, Player,
    Rect, Repeat, Result, SpriteRecord, Ticks, VariantIndex,
};

/// At a pixel a tick, this crosses Alfred Pelrock's screen.
const LONGEST_WALK: u64 = 1024;
/// Stored frames share one framing while they are stepped through, unless that would be larger.
const LARGEST_SHARED_FRAMING: u32 = 1024;
/// No frame of an Alfred Pelrock sprite lasts longer.
const LONGEST_DELAY: u64 = 256;

pub struct Session {
    pub item: String,
    /// Kept in step with the player, so that a reload or a command line gives the same again.
    pub setup: Setup,
    pub player: Player,
    pub city: Option<std::sync::Arc<crate::City>>,
    /// The actor that the timeline and the lab follow.
    pub focus: ActorIndex,
    /// What a fitted stage shows.
    pub bounds: Rect,
    pub loop_ticks: u64,
    /// The player as it was after the last live edit or release, which a replay from tick 0 would
    /// not arrive at. Later ticks are reached from here.
    turning_point: Option<Player>,
}

impl Session {
    pub fn new(item: String, asset: &Asset, setup: Setup, transport: Transport) -> Result<Self> {
        let mut setup = setup.featuring(asset);
        let player = setup.player(asset)?;
        setup.anim = setup.animation(asset)?;
        (setup.anim_name, setup.anim_id, setup.mirror) = (None, None, player.is_mirrored());
        let mut session = Self {
            item,
            setup,
            player,
            city: None,
            focus: ActorIndex(0),
            bounds: Rect::default(),
            loop_ticks: 1,
            turning_point: None,
        };
        session.obey(transport);
        session.measure();
        Ok(session)
    }

    /// The same place in a new load of the item, with as much of the setup as still applies.
    pub fn continued(&self, asset: &Asset, transport: Transport) -> Result<Self> {
        let with = |setup| Self::new(self.item.clone(), asset, setup, transport);
        let mut session = with(self.setup.clone()).or_else(|_| with(self.lasting_setup()))?;
        session.seek(self.tick());
        session.set_focus(self.focus);
        Ok(session)
    }

    /// The choices that make sense for any item.
    pub fn lasting_setup(&self) -> Setup {
        Setup {
            mirror: self.setup.mirror,
            rate: self.setup.rate,
            movement_bits: self.setup.movement_bits,
            ..Setup::default()
        }
    }

    pub fn asset(&self) -> &Asset {
        self.player.asset()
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

    /// The actors of a swing count in animations of their own.
    pub fn animation_index(&self) -> Option<AnimationIndex> {
        match self.is_swing() {
            true => self.player.animation(),
            false => Some(self.actor()?.animation),
        }
    }

    pub fn is_swing(&self) -> bool {
        self.asset().kind() == AssetKind::Swing
    }

    /// The stored frame that shows.
    pub fn frame(&self) -> Option<FrameIndex> {
        self.setup.frame.or_else(|| self.actor()?.frame)
    }

    /// The animations that have a step with this frame.
    pub fn users_of(
        &self,
        frame: FrameIndex,
    ) -> impl Iterator<Item = (AnimationIndex, &Animation)> {
        let animations = (0..).map(AnimationIndex).zip(self.asset().animations());
        animations.filter(move |(_, it)| it.steps().iter().any(|step| step.frame() == Some(frame)))
    }

    /// The followed sprite's fields, if the item has any.
    pub fn record(&self) -> Option<SpriteRecord> {
        self.actor()?.record
    }

    pub fn is_lone_sprite(&self) -> bool {
        self.asset().kind() == AssetKind::RoomSprite
    }

    /// What the window's title says of it.
    pub fn states(&self, is_paused: bool) -> Vec<String> {
        let moment = match self.setup.frame {
            Some(frame) => Some(format!("frame {frame}")),
            None => is_paused.then(|| format!("paused at tick {}", self.tick())),
        };
        [self.item.clone()].into_iter().chain(moment).collect()
    }

    /// Whether time changes it.
    pub(super) fn is_running(&self) -> bool {
        self.setup.frame.is_none() && !self.is_over()
    }

    /// Whether it was to play once, and has.
    pub(super) fn is_over(&self) -> bool {
        // An item that only cycles its colours has ended from the start.
        let has_steps = self.record().is_some()
            || self
                .animation()
                .is_some_and(|animation| animation.steps().len() > 1);
        self.player.repeat() == Repeat::Once
            && self.player.has_ended()
            && (has_steps || self.tick() >= self.loop_ticks)
    }

    pub fn set_focus(&mut self, actor: ActorIndex) {
        if actor.get() < self.player.actors().len() {
            self.focus = actor;
        }
    }

    pub fn obey(&mut self, transport: Transport) {
        self.adjust(|player| {
            player.set_repeat(transport.repeat);
            player.set_speed(transport.pace.speed());
        });
    }

    /// Starts again from tick 0 with changed choices, unless they do not apply.
    pub fn restart_with(&mut self, change: impl FnOnce(&mut Setup)) -> Result<()> {
        let mut setup = self.setup.clone();
        change(&mut setup);
        let mut player = setup.player(self.asset())?;
        player.set_repeat(self.player.repeat());
        player.set_speed(self.player.speed());
        (self.setup, self.player, self.turning_point) = (setup, player, None);
        self.measure();
        Ok(())
    }

    pub fn play(&mut self, animation: AnimationIndex) -> Result<()> {
        self.restart_with(|setup| {
            (setup.anim, setup.frame) = (Some(animation), None);
            // These would overrule a newly chosen sequence.
            (setup.edits).retain(|edit| !matches!(edit.field, Field::Sequence | Field::Frame));
        })
    }

    pub fn set_variant(&mut self, variant: VariantIndex) {
        if variant.0 < self.asset().variant_count() {
            self.adjust(|player| _ = player.set_variant(variant));
            self.setup.variant = Some(variant).filter(|variant| variant.0 != 0);
            self.measure();
        }
    }

    pub fn mirror(&mut self) {
        self.setup.mirror ^= true;
        self.adjust(|player| player.set_mirrored(!player.is_mirrored()));
        self.measure();
    }

    /// Changes how the player shows, at every tick.
    fn adjust(&mut self, change: impl Fn(&mut Player)) {
        self.turning_point
            .iter_mut()
            .chain([&mut self.player])
            .for_each(change);
    }

    /// Changes the player's course from this tick on.
    pub fn turn<T>(&mut self, change: impl FnOnce(&mut Player) -> T) -> T {
        let outcome = change(&mut self.player);
        self.turning_point = Some(self.player.clone());
        self.measure();
        outcome
    }

    fn measure(&mut self) {
        self.loop_ticks = self.player.loop_ticks().0;
        self.bounds = self.player.natural_view();
        if self.setup.frame.is_some() {
            let frames = self.asset().frames().iter();
            let all = frames.fold(Rect::default(), |all, frame| all.union(frame.bounds()));
            let all = if self.player.is_mirrored() {
                all.mirrored()
            } else {
                all
            };
            if all.size().max_element() <= LARGEST_SHARED_FRAMING && !all.is_empty() {
                self.bounds = all.union(self.player.bounds());
            }
        } else if self.is_lone_sprite() {
            for mut walker in [self.at(0), self.player.clone()] {
                for _ in 0..self.loop_ticks.min(LONGEST_WALK) {
                    self.bounds = self.bounds.union(walker.bounds());
                    walker.advance(1);
                }
            }
        }
    }

    /// The player as it was, or will be, at a tick.
    pub fn at(&self, tick: u64) -> Player {
        match self
            .turning_point
            .clone()
            .filter(|point| point.tick().0 <= tick)
        {
            Some(mut player) => {
                player.advance(tick - player.tick().0);
                player
            }
            None => {
                let mut player = self.player.clone();
                player.seek(tick);
                player
            }
        }
    }

    pub fn seek(&mut self, tick: u64) {
        self.player = self.at(tick);
        self.turning_point.take_if(|point| point.tick().0 > tick);
    }

    pub fn rewind(&mut self) {
        self.turning_point = None;
        self.player.seek(0);
    }

    pub fn elapse(&mut self, elapsed: Duration) {
        let has_left = |session: &Self| {
            session.is_lone_sprite() && session.player.actors().all(|actor| !actor.visible)
        };
        let was_gone = has_left(self);
        let due = self.player.elapse(elapsed);
        // A lone sprite that walks off would leave the stage empty for good.
        if was_gone
            && due > Ticks(0)
            && self.player.repeat() == Repeat::Loop
            && self.starts_visible()
        {
            self.rewind();
        }
    }

    /// Whether the followed actor shows at tick 0.
    pub fn starts_visible(&self) -> bool {
        let mut start = self.player.clone();
        start.seek(0);
        self.actor_of(&start).is_some_and(|actor| actor.visible)
    }

    /// Goes to the start of the next frame, or of the last that began before this tick.
    /// Where only colours change, a frame is a tick.
    pub fn step_frame(&mut self, forwards: bool) {
        let now = self.tick();
        let steps = self.animation().map_or(&[][..], Animation::steps);
        let reach = steps
            .iter()
            .map(|step| step.duration().0)
            .fold(LONGEST_DELAY, u64::max);
        let look = |tick: u64| {
            self.actor_of(&self.at(tick))
                .map(|actor| (actor.animation, actor.step, actor.visible))
        };
        let is_start = |&tick: &u64| tick > 0 && look(tick - 1) != look(tick);
        let ahead = (now.saturating_add(1)..=now.saturating_add(reach)).find(is_start);
        let tick = match forwards {
            true => ahead.unwrap_or(now.saturating_add(1)),
            false => {
                let behind = (now.saturating_sub(reach)..now).rfind(is_start);
                let first = (now <= reach && (ahead.is_some() || is_start(&now))).then_some(0);
                behind.or(first).unwrap_or(now.saturating_sub(1))
            }
        };
        self.seek(tick);
    }
}
