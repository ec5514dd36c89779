//! Kernels tuned for WebAssembly's SIMD. Each is tested against its plain definition.

pub mod blocks;
pub(super) mod cascade;
pub mod lanes;
mod pair;
pub(super) mod polyphase;
pub mod sliding;
pub mod sum;
pub mod whole_sums;
