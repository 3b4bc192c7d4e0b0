//! Plays and draws all of one item, within a fixed amount of work.

use retrocel::frontend::WorkBudget;
use retrocel::{Asset, DrawList, Player, Rect, Shot};

/// The work allowed for one item, counted in pixels.
const MAX_WORK: u64 = 1 << 30;
/// The work charged for placing one part or playing one tick, in pixels.
const PIXELS_PER_OPERATION: u64 = 256;
/// An animation is played for one loop, or for this many ticks if the loop is longer.
const MAX_TICKS: u64 = 4096;
/// How many times each animation is drawn. Every stored frame is drawn once anyway, so a few are
/// enough.
const DRAWS_PER_ANIMATION: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage {
    Whole,
    /// The budget ran out before everything was drawn.
    Partial,
}

/// Plays every animation and draws every frame of `asset`, and charges the work to `budget`. The
/// error names the animation or frame that could not be drawn.
pub fn run(asset: &Asset, budget: &WorkBudget<'_>) -> Result<Coverage, String> {
    let mut exerciser = Exerciser {
        player: Player::new(asset),
        list: DrawList::new(),
        spent: 0,
    };
    let outcome = exerciser.exercise_all(asset);
    budget.spend(exerciser.spent);
    outcome
}

struct Exerciser {
    player: Player,
    list: DrawList,
    spent: u64,
}

impl Exerciser {
    fn exercise_all(&mut self, asset: &Asset) -> Result<Coverage, String> {
        self.play().map_err(|error| error.to_string())?;
        for animation in 0..asset.animations().len() as u32 {
            if self.spent > MAX_WORK {
                return Ok(Coverage::Partial);
            }
            let played = self.player.play(animation).and_then(|()| self.play());
            played.map_err(|error| format!("animation {animation}: {error}"))?;
        }
        for frame in 0..asset.frames().len() as u32 {
            if self.spent > MAX_WORK {
                return Ok(Coverage::Partial);
            }
            let drawn = self.player.show_frame(frame).and_then(|()| self.draw());
            drawn.map_err(|error| format!("frame {frame}: {error}"))?;
        }
        Ok(Coverage::Whole)
    }

    fn play(&mut self) -> retrocel::Result<()> {
        let ticks = self.player.loop_ticks().0.min(MAX_TICKS);
        let draws = ticks.min(DRAWS_PER_ANIMATION);
        for _ in 0..draws {
            if self.spent <= MAX_WORK {
                self.draw()?;
            }
            self.player.advance_with(ticks.div_ceil(draws), |_| {});
        }
        self.spent += ticks * PIXELS_PER_OPERATION;
        Ok(())
    }

    fn draw(&mut self) -> retrocel::Result<()> {
        self.list.clear();
        self.player.draw(&mut self.list);
        self.spent += self.list.parts().len() as u64 * PIXELS_PER_OPERATION;
        let view = self.list.bounds();
        if !view.is_empty() {
            Shot::new(view).draw(&self.list)?;
        }
        let area = |rect: Rect| u64::from(rect.size().x) * u64::from(rect.size().y);
        let parts = self.list.parts().map(|part| area(part.bounds()));
        self.spent += area(view) + parts.sum::<u64>();
        Ok(())
    }
}
