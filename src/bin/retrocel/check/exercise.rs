//! Plays and draws all of one item, within a fixed amount of work.

use retrocel::frontend::WorkBudget;
use retrocel::{Asset, DrawList, Player, Rect, Shot};

/// The work allowed for one item, counted in pixels.
const BUDGET: u64 = 1 << 30;
/// What placing one part, or playing one tick, counts for.
const SMALL_JOB: u64 = 256;
/// An animation is played for one loop, or for this long.
const MOST_TICKS: u64 = 4096;
/// Every stored frame is drawn once anyway, so a few moments of each animation are enough.
const MOMENTS: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage {
    Whole,
    /// The budget ran out first.
    Partial,
}

/// An error says which animation or frame could not be drawn.
pub fn run(asset: &Asset, budget: &WorkBudget<'_>) -> Result<Coverage, String> {
    let mut session = Session {
        player: Player::new(asset),
        list: DrawList::new(),
        spent: 0,
    };
    let outcome = session.go_through(asset);
    budget.spend(session.spent);
    outcome
}

struct Session {
    player: Player,
    list: DrawList,
    spent: u64,
}

impl Session {
    fn go_through(&mut self, asset: &Asset) -> Result<Coverage, String> {
        self.play().map_err(|error| error.to_string())?;
        for animation in 0..asset.animations().len() as u32 {
            if self.spent > BUDGET {
                return Ok(Coverage::Partial);
            }
            let played = self.player.play(animation).and_then(|()| self.play());
            played.map_err(|error| format!("animation {animation}: {error}"))?;
        }
        for frame in 0..asset.frames().len() as u32 {
            if self.spent > BUDGET {
                return Ok(Coverage::Partial);
            }
            let drawn = self.player.show_frame(frame).and_then(|()| self.draw());
            drawn.map_err(|error| format!("frame {frame}: {error}"))?;
        }
        Ok(Coverage::Whole)
    }

    fn play(&mut self) -> retrocel::Result<()> {
        let ticks = self.player.loop_ticks().0.min(MOST_TICKS);
        let moments = ticks.min(MOMENTS);
        for _ in 0..moments {
            if self.spent <= BUDGET {
                self.draw()?;
            }
            self.player.advance_with(ticks.div_ceil(moments), |_| {});
        }
        self.spent += ticks * SMALL_JOB;
        Ok(())
    }

    fn draw(&mut self) -> retrocel::Result<()> {
        self.list.clear();
        self.player.draw(&mut self.list);
        self.spent += self.list.parts().len() as u64 * SMALL_JOB;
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
