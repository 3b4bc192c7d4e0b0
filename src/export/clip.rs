//! Plans an export by finding the ticks at which anything changes. Planning draws nothing, so an
//! export that is too large is refused quickly.

use std::ops::Range;

use super::budget::{Budget, area};
use super::cel::Cel;
use super::{Export, Setting};
use crate::draw::PartKey;
use crate::message::{Hint, Message, message};
use crate::text::counted;
use crate::{
    Animation, AnimationIndex, Asset, DrawList, Event, EventKind, FrameIndex, Mark, Player, Rect,
    Result, Shot, Ticks, Warning,
};

/// The plan for exporting one animation, from tick 0.
pub(super) struct Clip {
    player: Player,
    outlines_hitboxes: bool,
    /// The ticks at which a waiting loop is released.
    releases: Vec<Ticks>,
    pub animation: AnimationIndex,
    /// The stored frame that the clip shows in place of an animation, because no animation shows
    /// that frame.
    pub stored_frame: Option<FrameIndex>,
    pub spans: Vec<Span>,
    /// The bounds of the parts over all ticks.
    bounds: Rect,
}

/// A run of ticks during which the same parts and hitboxes stay in the same places.
pub(super) struct Span {
    pub ticks: Range<u64>,
    /// The bounds of everything that is drawn.
    pub bounds: Rect,
    /// The sum of the areas of the parts, in pixels.
    pub covered_pixels: u64,
}

/// Returns the clips that `export` holds. There is always at least one.
pub(super) fn plan(export: &Export, player: &Player, budget: &mut Budget) -> Result<Vec<Clip>> {
    if !export.holds_every_animation() {
        return Ok(vec![Clip::new(export, player.clone(), None, budget)?]);
    }
    let (asset, mut clips) = (player.asset(), Vec::new());
    let count = asset.animations().len() as u32;
    for animation in 0..count {
        let mut player = player.clone();
        // Playing would reset the stored state of an Alfred Pelrock sprite.
        if count > 1 || player.still().is_some() {
            player.play(animation)?;
        }
        clips.push(Clip::new(export, player, None, budget)?);
    }
    if export.every_frame || count == 0 {
        for frame in asset.frames_in_no_pass(export.releases_loops) {
            let mut player = player.clone();
            player.play(0)?;
            player.show_frame(frame)?;
            clips.push(Clip::new(export, player, Some(frame), budget)?);
        }
    }
    if clips.is_empty() {
        clips.push(Clip::new(export, player.clone(), None, budget)?);
    }
    Ok(clips)
}

/// Returns warnings about the stored frames that the export leaves out, when the user chose no
/// particular animation or frame.
pub(super) fn frames_left_out(export: &Export, asset: &Asset) -> Vec<Warning> {
    let (stored, has_animations) = (asset.frames().len(), !asset.animations().is_empty());
    match export.holds_every_animation() {
        true if has_animations && !export.every_frame => {
            let unused = asset.frames_in_no_animation().len();
            let unreached = asset.frames_in_no_pass(export.releases_loops).len() - unused;
            let mut steps = asset.animations().iter().flat_map(Animation::steps);
            let waits = !export.releases_loops && steps.any(|it| it.mark() == Some(Mark::Wait));
            let release = message!(
                ", and ",
                Hint::option("release-loops"),
                " plays on past a waiting loop"
            );
            let reasons = [
                (unused, "in no animation", None),
                (
                    unreached,
                    "in steps that never show, such as those past a loop",
                    waits.then_some(release),
                ),
            ];
            let warning = |(count, reason, release): (_, _, Option<Message>)| {
                let frames = counted(count, "stored frame");
                Warning::skipped(message!(
                    format_args!("it leaves out {frames} {reason}; "),
                    Hint::option("all-frames"),
                    " takes in every frame",
                    release.unwrap_or(message!(""))
                ))
            };
            let reasons = reasons.into_iter().filter(|&(count, ..)| count > 0);
            reasons.map(warning).collect()
        }
        false if export.every_animation && !has_animations && stored > 1 => {
            vec![Warning::skipped(format_args!(
                "it has no animations, so this shows one of its {stored} stored frames; a sheet or a \
             folder of frames holds them all"
            ))]
        }
        _ => Vec::new(),
    }
}

impl Clip {
    fn new(
        export: &Export,
        mut player: Player,
        stored_frame: Option<FrameIndex>,
        budget: &mut Budget,
    ) -> Result<Self> {
        // A clip plays one animation forwards from its start.
        player.clear_queue();
        player.set_reversed(false);
        player.seek(0);
        let released = (export.releases_loops).then(|| released_pass(player.clone(), budget));
        let (releases, length) = released.transpose()?.flatten().unzip();
        let ticks = match export.format.takes(Setting::Ticks) {
            true => (export.ticks.or(length)).unwrap_or_else(|| player.loop_ticks()),
            false => Ticks(1),
        };
        budget.check_ticks(ticks)?;
        let mut clip = Self {
            animation: animation_of(&player),
            stored_frame,
            player,
            outlines_hitboxes: export.hitboxes,
            releases: releases.unwrap_or_default(),
            spans: Vec::new(),
            bounds: Rect::default(),
        };
        clip.find_spans(export, ticks, budget)?;
        Ok(clip)
    }

    fn find_spans(&mut self, export: &Export, ticks: Ticks, budget: &mut Budget) -> Result<()> {
        // A sprite moves on to its other sequences by itself, but in a sheet each has its own tag.
        let stays_in_animation = export.format.has_tags() && export.ticks.is_none();
        let (mut player, mut list) = (self.player.clone(), DrawList::new());
        let (mut earlier, mut key) = (FrameKey::default(), FrameKey::default());
        let joints = player.joints().count();
        for tick in 0..ticks.0 {
            if stays_in_animation && animation_of(&player) != self.animation {
                break;
            }
            self.fill(&player, &mut list);
            key.read(&player, &list);
            // A skeleton is posed once for its parts, and once for its hitboxes.
            budget.spend_placements(1 + 2 * joints + key.parts.len() + key.hitboxes.len())?;
            match self.spans.last_mut() {
                Some(span) if key == earlier => span.ticks.end += 1,
                _ => {
                    budget.spend_frame()?;
                    self.bounds = self.bounds.union(player.bounds());
                    self.spans.push(Span::new(tick, &list, export.view));
                }
            }
            std::mem::swap(&mut earlier, &mut key);
            player.advance(1);
            if self.releases.binary_search(&Ticks(tick + 1)).is_ok() {
                player.release();
            }
        }
        Ok(())
    }

    /// Returns the view that contains everything in every clip.
    pub fn view_of(clips: &[Self]) -> Rect {
        // An empty animation has a view of one pixel, which must not stretch the others.
        let views = clips
            .iter()
            .map(|clip| clip.player.natural_view().union(clip.bounds));
        let first = clips[0].player.natural_view();
        views
            .filter(|&view| area(view, 1) > 1)
            .reduce(Rect::union)
            .unwrap_or(first)
    }

    pub fn player(&self) -> &Player {
        &self.player
    }

    /// Returns the animation that the clip plays, or `None` if the clip shows a stored frame.
    pub fn stored_animation(&self) -> Option<&Animation> {
        let animation = self.player.asset().animations().get(self.animation.get());
        animation.filter(|_| self.stored_frame.is_none())
    }

    /// Returns the number of ticks before the clip's loop starts. A clip whose waiting loops are
    /// released repeats from its beginning, so it has no lead-in.
    pub fn lead_in(&self) -> u64 {
        let animation = self.stored_animation().filter(|_| self.releases.is_empty());
        let steps = animation.map_or(&[][..], Animation::steps).iter();
        let before = steps.take(animation.map_or(0, |it| it.loop_start().get()));
        before.map(|step| step.duration().0).sum()
    }

    pub fn at(&self, tick: u64) -> Player {
        let mut player = self.player.clone();
        player.seek_releasing(Ticks(tick), &self.releases);
        player
    }

    pub fn draw(&self, tick: u64, shot: &Shot) -> Result<Cel> {
        Ok(Cel::of(&shot.draw(&self.list(tick))?))
    }

    pub fn list(&self, tick: u64) -> DrawList {
        let mut list = DrawList::new();
        self.fill(&self.at(tick), &mut list);
        list
    }

    fn fill(&self, player: &Player, list: &mut DrawList) {
        list.clear();
        player.draw(list);
        if self.outlines_hitboxes {
            player.draw_hitboxes(list);
        }
    }
}

impl Span {
    fn new(tick: u64, list: &DrawList, view: Option<Rect>) -> Self {
        let seen = |rect: Rect| view.map_or(rect, |view| view.intersection(rect));
        let areas = list.parts().map(|part| area(seen(part.bounds()), 1));
        Self {
            ticks: tick..tick + 1,
            bounds: list.bounds(),
            covered_pixels: areas.fold(0, u64::saturating_add),
        }
    }
}

/// Plays the animation, releasing each waiting loop after one pass. Returns the ticks of the
/// releases and the animation's resulting length, or `None` if no loop waits.
fn released_pass(mut player: Player, budget: &mut Budget) -> Result<Option<(Vec<Ticks>, Ticks)>> {
    let animation = player.animation().map(AnimationIndex::get);
    let animation = animation.and_then(|it| player.asset().animations().get(it));
    let mut steps = animation.into_iter().flat_map(Animation::steps);
    if player.still().is_some() || !steps.any(|step| step.mark() == Some(Mark::Wait)) {
        return Ok(None);
    }
    let (mut releases, mut is_over) = (Vec::new(), false);
    while !is_over && !player.has_ended() {
        budget.check_ticks(Ticks(player.tick().0 + 1))?;
        budget.spend_placements(1)?;
        let mut note = |event: Event| {
            is_over |= matches!(event.kind, EventKind::Looped | EventKind::Ended);
        };
        player.advance_with(1, &mut note);
        if player.is_waiting() {
            releases.push(player.tick());
            player.release_with(note);
        }
    }
    Ok((!releases.is_empty()).then(|| (releases, player.tick())))
}

/// Returns the animation that `player` is playing. A room has one animation, whichever sequences
/// its sprites are in.
fn animation_of(player: &Player) -> AnimationIndex {
    let has_choice = player.asset().animations().len() > 1;
    let actor = player.actors().next().filter(|_| has_choice);
    let animation = actor.map(|actor| player.animation().unwrap_or(actor.animation));
    animation.unwrap_or_default()
}

/// Everything that determines an output frame, for comparing one tick with the next.
#[derive(Default, PartialEq)]
struct FrameKey {
    parts: Vec<PartKey>,
    hitboxes: Vec<Rect>,
}

impl FrameKey {
    fn read(&mut self, player: &Player, list: &DrawList) {
        self.parts.clear();
        self.parts.extend(list.parts().map(|part| part.key()));
        self.hitboxes.clear();
        self.hitboxes
            .extend(player.hitboxes().map(|hitbox| hitbox.rect()));
    }
}
