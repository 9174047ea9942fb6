//! Turns loop unrolling off where it would cost stack or flash and gain nothing.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(unrolled)");
    let for_speed = matches!(std::env::var("OPT_LEVEL").as_deref(), Ok("2" | "3"));
    let wide = std::env::var("CARGO_CFG_TARGET_POINTER_WIDTH").as_deref() == Ok("64");
    if for_speed && wide {
        println!("cargo::rustc-cfg=unrolled");
    }
}
