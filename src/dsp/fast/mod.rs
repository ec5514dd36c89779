//! Kernels tuned for WebAssembly's SIMD. Each is tested against its plain definition.

pub mod blocks;
pub mod lanes;
pub(super) mod pair;
pub mod sliding;
