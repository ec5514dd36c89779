//! The even grid behind a column of time stamps, which may be rounded, come in bursts, or leave gaps.

/// A step this many times the usual one is long. Rounding to half a step gives 1.5, and one lost sample gives 2.
const LONG_STEP: f64 = 1.6;
/// Where long steps are the clock's habit, only one this many times their usual length is a gap.
const GAP_IN_BURSTS: f64 = 3.0;
/// Fewer long steps show no habit.
const MIN_BURSTS: usize = 5;
/// The most that a rate is moved to make it a round number, as a fraction.
const MAX_ROUNDING: f64 = 1e-3;
/// Stamps that stray further from the grid, in samples, are uneven.
const MAX_STRAY_SAMPLES: f64 = 2.0;
/// Gaps may add this many samples, or ten for each row if that is more. Beyond it they are separate recordings.
const MAX_GAP_SAMPLES: f64 = 2e6;

pub struct Timeline {
    /// In the unit of the stamps.
    step: f64,
    /// How well the stamps fix the step, as a fraction.
    uncertainty: f64,
    /// The row after each gap, and the number of samples missing before it.
    gaps: Vec<(usize, usize)>,
    pub is_uneven: bool,
}

pub enum Fault {
    Still,
    Backwards,
    Leap,
}

/// From each stamp to the next: the later row, the rows between them and the time between them.
fn steps(stamps: &[f64]) -> impl Iterator<Item = (usize, f64, f64)> + Clone {
    let known = stamps.iter().enumerate().filter(|(_, stamp)| !stamp.is_nan());
    known.clone().zip(known.skip(1)).map(|((from, a), (to, b))| (to, (to - from) as f64, b - a))
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}

/// The longest step that is not a gap.
fn longest_step(stamps: &[f64], usual: f64) -> f64 {
    let lengths = || steps(stamps).map(|(row, rows, time)| (row, time / rows));
    let long: Vec<(usize, f64)> = lengths().filter(|&(_, length)| length > LONG_STEP * usual).collect();
    let spacings = || long.windows(2).map(|pair| pair[1].0 - pair[0].0);
    let is_periodic = spacings().max() <= spacings().min().map(|shortest| 2 * shortest)
        && spacings().max().is_some_and(|longest| (long.len() + 2) * longest >= stamps.len());
    // Lost samples leave whole multiples of the step; a jittering clock does not.
    let is_odd = |length: f64| length < usual / 2.0 || (length / usual - (length / usual).round()).abs() > 0.25;
    let is_jittery =
        long.len() * 200 > stamps.len() && lengths().filter(|&(_, length)| is_odd(length)).count() * 20 > stamps.len();
    if usual == 0.0 || (long.len() >= MIN_BURSTS && (is_periodic || is_jittery)) {
        GAP_IN_BURSTS * median(long.iter().map(|&(_, length)| length).collect()).unwrap_or(0.0)
    } else {
        LONG_STEP * usual
    }
}

impl Timeline {
    /// Takes the step from the whole span between gaps, since single steps are rounded.
    pub fn fit(stamps: &[f64]) -> Result<Self, Fault> {
        let usual = median(steps(stamps).map(|(_, rows, time)| time / rows).collect()).ok_or(Fault::Still)?;
        let longest = longest_step(stamps, usual);
        if usual < 0.0 || steps(stamps).any(|(.., time)| time < -longest) {
            return Err(Fault::Backwards);
        }
        // A late stamp is followed by an early one, and a gap is not.
        let is_late = |row: usize| stamps.get(row + 1).is_some_and(|next| next - stamps[row] < usual / 2.0);
        let is_gap = |&(row, rows, time): &(usize, f64, f64)| {
            time > (rows - 1.0) * usual + longest && !(is_late(row) && time < GAP_IN_BURSTS * longest)
        };
        let even = steps(stamps).filter(|step| !is_gap(step));
        let (rows, time) = even.fold((0.0, 0.0), |sum, (_, rows, time)| (sum.0 + rows, sum.1 + time));
        if time <= 0.0 {
            return Err(Fault::Still);
        }
        let missing =
            |&(_, gap_rows, gap_time): &(usize, f64, f64)| (gap_time * rows / time - gap_rows).round().max(0.0);
        let all_missing: f64 = steps(stamps).filter(is_gap).map(|gap| missing(&gap)).sum();
        if all_missing > MAX_GAP_SAMPLES.max(10.0 * stamps.len() as f64) {
            return Err(Fault::Leap);
        }
        let gaps = steps(stamps).filter(is_gap).map(|gap| (gap.0, missing(&gap) as usize)).collect();

        let (all_rows, span) =
            steps(stamps).fold((all_missing, 0.0), |sum, (_, rows, time)| (sum.0 + rows, sum.1 + time));
        let step = span / all_rows;
        let (mut stray, mut earliest, mut latest) = (0.0f64, 0.0f64, 0.0f64);
        for each in steps(stamps) {
            stray += each.2 / step - each.1 - if is_gap(&each) { missing(&each) } else { 0.0 };
            (earliest, latest) = (earliest.min(stray), latest.max(stray));
        }
        let is_uneven = latest.max(-earliest) > MAX_STRAY_SAMPLES;
        Ok(Self { step, uncertainty: (latest - earliest) / all_rows, gaps, is_uneven })
    }

    /// The roundest rate that the stamps allow.
    pub fn fs_hz(&self, units_per_s: f64) -> f64 {
        let exact = units_per_s / self.step;
        let tolerance = exact * self.uncertainty.clamp(1e-9, MAX_ROUNDING);
        let mut rounded = [1.0, 1e1, 1e2, 1e3, 1e4].into_iter().map(|scale| (exact * scale).round() / scale);
        rounded.find(|rate| (rate - exact).abs() <= tolerance).unwrap_or(exact)
    }

    pub fn missing_samples(&self) -> usize {
        self.gaps.iter().map(|&(_, missing)| missing).sum()
    }

    /// Moves a column's values to their places on the grid, with NaN in the gaps.
    pub fn open_gaps(&self, values: &mut Vec<f64>) {
        let (mut end, mut shift) = (values.len(), self.missing_samples());
        values.reserve_exact(shift);
        values.resize(end + shift, f64::NAN);
        for &(row, missing) in self.gaps.iter().rev() {
            values.copy_within(row..end, row + shift);
            values[row + shift - missing..row + shift].fill(f64::NAN);
            (end, shift) = (row, shift - missing);
        }
    }
}
