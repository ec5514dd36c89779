//! Four estimates of the normalised autocorrelation. Three of them need signs and sums but no products.

/// In the order in which [`at_lag`] gives them.
pub const ESTIMATORS: [&str; 4] = ["Direct", "Hybrid sign", "Modified hybrid sign", "Relative magnitude"];

/// Each estimate of how `x` resembles itself `lag` samples earlier, from -1 to 1. The mean is not removed. Where the
/// overlap is empty or all zero there is no resemblance, and the estimate is 0.
pub fn at_lag(x: &[f64], lag: usize) -> [f64; 4] {
    let mut sums = Sums::default();
    x.iter().skip(lag).zip(x).for_each(|(&u, &v)| sums.add(u, v));
    let ratio = |above: f64, below: f64| if below.is_normal() { (above / below).clamp(-1.0, 1.0) } else { 0.0 };
    let relative = ratio(sums.signed_smaller, sums.larger);
    [
        ratio(sums.product, sums.squares[0].sqrt() * sums.squares[1].sqrt()),
        ratio(sums.signed_sizes[0], sums.sizes[0]),
        ratio(sums.signed_sizes[0] + sums.signed_sizes[1], sums.sizes[0] + sums.sizes[1]),
        ratio(2.0 * relative, 1.0 + relative * relative),
    ]
}

/// Pairs hold the sum over the later sample, then over the earlier. "Signed" is by the sign of their product.
#[derive(Default)]
struct Sums {
    product: f64,
    squares: [f64; 2],
    sizes: [f64; 2],
    signed_sizes: [f64; 2],
    larger: f64,
    signed_smaller: f64,
}

impl Sums {
    fn add(&mut self, u: f64, v: f64) {
        let (product, sizes) = (u * v, [u.abs(), v.abs()]);
        let sign = f64::from(i8::from(product > 0.0) - i8::from(product < 0.0));
        self.product += product;
        for (side, size) in sizes.into_iter().enumerate() {
            self.squares[side] += size * size;
            self.sizes[side] += size;
            self.signed_sizes[side] += sign * size;
        }
        // The larger and the signed smaller size, without the comparisons that noise makes slow to predict.
        let (together, apart) = ((u + v).abs(), (u - v).abs());
        self.larger += 0.5 * (together + apart);
        self.signed_smaller += 0.5 * (together - apart);
    }
}
