//! Names the targets that have SIMD back ends. Soft-float targets, such as kernels, have none.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(x86_simd, neon_simd)");
    let target = |key: &str| std::env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    let has = |feature: &str| target("FEATURE").split(',').any(|name| name == feature);
    match (target("ARCH").as_str(), target("ENDIAN").as_str()) {
        ("x86_64", _) if has("sse2") => println!("cargo::rustc-cfg=x86_simd"),
        ("aarch64", "little") if has("neon") => println!("cargo::rustc-cfg=neon_simd"),
        _ => {}
    }
}
