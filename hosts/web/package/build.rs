//! Exports the stack pointer, which `scripts/stack.ts` restores when memory runs out.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-link-arg-cdylib=--export=__stack_pointer");
}
