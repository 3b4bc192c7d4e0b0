//! Results on standard output; warnings and progress on standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, StdoutLock, Write};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
pub use retrocel::frontend::counted;
use retrocel::{Rect, Warning};
use serde::Serialize;

use crate::failure::Outcome;
use crate::wording::as_flags;

pub type Results = BufWriter<StdoutLock<'static>>;

/// Lends out standard output, buffered, and reports whether it all got through.
pub fn print(write: impl FnOnce(&mut Results) -> io::Result<()>) -> Outcome {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    write(&mut out)?;
    Ok(out.flush()?)
}

pub fn json_line(out: &mut Results, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    out.write_all(b"\n")
}

/// Writes one line to standard error. The library's own text is safe, but a path may not be.
pub fn tell(message: impl Display) {
    let line = message.to_string().replace(char::is_control, "\u{FFFD}");
    // If standard error is closed there is nobody left to tell.
    writeln!(io::stderr(), "{line}").ok();
}

pub fn warn<'a>(warnings: impl IntoIterator<Item = &'a Warning>) {
    for warning in warnings {
        tell(format_args!("warning: {}", as_flags(warning.message())));
    }
}

/// A bar that shows only on a terminal, and clears itself.
pub fn progress(verb: &'static str, items: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{prefix} {wide_bar} {pos}/{len}, {eta} left");
    ProgressBar::new(items as u64)
        .with_style(style.expect("the template is well formed"))
        .with_prefix(verb)
        .with_finish(ProgressFinish::AndClear)
}

/// A rectangle in the order that `--view` takes.
pub fn xywh(rect: Rect) -> [i64; 4] {
    let (corner, size) = (rect.min(), rect.size());
    [
        corner.x.into(),
        corner.y.into(),
        size.x.into(),
        size.y.into(),
    ]
}
