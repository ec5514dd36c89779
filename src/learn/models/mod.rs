//! The fitted models. Each folder holds a model's weights, its card and its specimen, as its script wrote them.

use std::sync::LazyLock;

use super::network::Network;

/// From a beat's features to the scores of N, S, V, F and of no beat at all.
pub static BEAT_CLASSES: LazyLock<Network<52, 5>> = LazyLock::new(|| load(include_bytes!("beat_classes/weights.bin")));

/// From the steps of an average beat to each step's scores as P onset, QRS onset, QRS end and T end.
pub static WAVE_BOUNDARIES: LazyLock<Network<9, 4>> =
    LazyLock::new(|| load(include_bytes!("wave_boundaries/weights.bin")));

/// From the measures of four seconds to the scores of ordinary beats, VF, VT and no ECG.
pub static SCREENING: LazyLock<Network<56, 4>> = LazyLock::new(|| load(include_bytes!("screening/weights.bin")));

/// From the timing and the P waves of a few beats to the log odds of atrial fibrillation.
pub static ATRIAL_FIBRILLATION: LazyLock<Network<15, 1>> =
    LazyLock::new(|| load(include_bytes!("atrial_fibrillation/weights.bin")));

fn load<const IN: usize, const OUT: usize>(weights: &[u8]) -> Network<IN, OUT> {
    Network::read(weights).expect("the tests read every built-in model")
}
