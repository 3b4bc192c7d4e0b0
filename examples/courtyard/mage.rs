//! A Disgaea actor, whose spell charges in a waiting loop, and the SimCity 2000 fire that it lights.

use std::time::Duration;

use retrocel::glam::IVec2;
use retrocel::{AnimationIndex, Asset, DrawList, EventKind, Game, Player, Repeat};

use crate::Outcome;
use crate::duelist::Duelist;
use crate::scene::FLOOR;

const PLACE: [i32; 2] = [70, FLOOR - 14];
const STAND_ID: u16 = 1001;
const SPELL_ID: u16 = 1071;
/// A fire burns whoever is in it at the end of each of these passes, and then goes out.
const FIRE_PASSES: u32 = 2;

#[derive(Clone)]
pub struct Mage {
    player: Player,
    stand: AnimationIndex,
    spell: AnimationIndex,
    casting: bool,
    flames: Asset,
    /// With the passes that it has left.
    fire: Option<(Player, u32)>,
}

impl Mage {
    pub fn new(game: &Game) -> Outcome<Self> {
        let asset = game.load("disgaea/fighter")?;
        let find = |id| asset.animation_with_id(id).ok_or("an animation is missing");
        let mut mage = Self {
            player: Player::new(&asset),
            stand: find(STAND_ID)?,
            spell: find(SPELL_ID)?,
            casting: false,
            flames: game.load("sc2k/fire")?,
            fire: None,
        };
        mage.player.set_position(PLACE);
        mage.player.set_mirrored(true);
        mage.set_casting(false)?;
        Ok(mage)
    }

    pub fn is_charged(&self) -> bool {
        self.player.is_waiting()
    }

    fn set_casting(&mut self, casting: bool) -> Outcome {
        self.casting = casting;
        let (animation, repeat) = match casting {
            true => (self.spell, Repeat::Once),
            false => (self.stand, Repeat::Loop),
        };
        self.player.set_repeat(repeat);
        Ok(self.player.play(animation)?)
    }

    /// Charges while `held`, and once let go lights a fire under `target`. Says whether it burnt.
    pub fn elapse(&mut self, elapsed: Duration, held: bool, target: &Duelist) -> Outcome<bool> {
        if held && !self.casting && self.fire.is_none() {
            self.set_casting(true)?;
        } else if !held && self.is_charged() {
            self.player.release();
            self.light(IVec2::new(target.x as i32, FLOOR));
        }
        self.player.elapse(elapsed);
        if self.player.has_ended() {
            self.set_casting(false)?;
        }

        let mut burns = false;
        if let Some((fire, passes)) = &mut self.fire {
            let reaches = target.is_touched_by(fire.bounds());
            fire.elapse_with(elapsed, |event| {
                if event.kind == EventKind::Looped {
                    *passes = passes.saturating_sub(1);
                    burns = reaches;
                }
            });
        }
        self.fire.take_if(|(_, passes)| *passes == 0);
        Ok(burns)
    }

    fn light(&mut self, ground: IVec2) {
        let mut fire = Player::new(&self.flames);
        let view = fire.natural_view();
        let foot = IVec2::new(view.min().x.midpoint(view.max().x), view.max().y);
        fire.set_position(ground - foot);
        self.fire = Some((fire, FIRE_PASSES));
    }

    pub fn draw(&self, list: &mut DrawList) {
        self.player.draw(list);
    }

    pub fn draw_fire(&self, list: &mut DrawList) {
        if let Some((fire, _)) = &self.fire {
            fire.draw(list);
        }
    }
}
