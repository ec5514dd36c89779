//! Reads bits, the most significant first.

pub struct Bits<'a> {
    bytes: &'a [u8],
    position: u64,
}

impl<'a> Bits<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    /// The next `count` bits, at most 32, or `None` past the end.
    pub fn take(&mut self, count: u8) -> Option<u32> {
        (0..count).try_fold(0, |value, _| {
            let bit = self.bytes.get((self.position / 8) as usize)? >> (7 - self.position % 8) & 1;
            self.position += 1;
            Some(value << 1 | u32::from(bit))
        })
    }
}
