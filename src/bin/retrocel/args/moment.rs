//! The flags that choose a point in time.

use clap::Args;
use retrocel::Ticks;

#[derive(Args, Clone, Debug)]
pub struct Moment {
    /// The state after this many ticks
    #[arg(long, value_name = "N", default_value_t = 0)]
    tick: u64,

    /// Release a waiting loop at this tick, on the way to --tick; repeatable
    #[arg(long, value_name = "N", help_heading = "Disgaea PC")]
    release: Vec<u64>,
}

impl Moment {
    pub fn parsed(&self) -> retrocel::frontend::Moment {
        retrocel::frontend::Moment {
            tick: Ticks(self.tick),
            releases: self.release.iter().copied().map(Ticks).collect(),
        }
    }
}
