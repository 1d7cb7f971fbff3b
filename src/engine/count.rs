//! Numbers of steps, which outgrow any machine word.

use std::cmp::Ordering;

use num_bigint::BigUint;

/// Below 2⁶³, the number itself. Above, an index into [`Counts`] and a 32-bit addend: most calls
/// take a few steps more than one of their operands, and so share its digits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Count([u32; 2]);

const BIG: u64 = 1 << 63;

impl Count {
    pub const ZERO: Self = Self::from_bits(0);
    pub const ONE: Self = Self::from_bits(1);

    /// Two halves, so that a count does not raise the alignment of what holds it.
    const fn from_bits(bits: u64) -> Self {
        Self([bits as u32, (bits >> 32) as u32])
    }

    fn bits(self) -> u64 {
        u64::from(self.0[1]) << 32 | u64::from(self.0[0])
    }

    fn small(self) -> Option<u64> {
        Some(self.bits()).filter(|&bits| bits < BIG)
    }

    fn plus_small(self, addend: u64) -> Option<Self> {
        let room = if self.bits() < BIG { BIG - 1 - self.bits() } else { u64::from(!self.0[0]) };
        (addend <= room).then(|| Self::from_bits(self.bits() + addend))
    }
}

/// The digits of the big counts.
#[derive(Debug, Default)]
pub(crate) struct Counts {
    big: Vec<BigUint>,
    bytes: usize,
}

impl Counts {
    #[inline]
    pub(super) fn sum(&mut self, one: Count, other: Count) -> Count {
        let is_plain = (one.bits() | other.bits()) < BIG / 2;
        if is_plain {
            Count::from_bits(one.bits() + other.bits())
        } else {
            self.big_sum(one, other)
        }
    }

    #[cold]
    fn big_sum(&mut self, one: Count, other: Count) -> Count {
        let shared = other.small().and_then(|small| one.plus_small(small));
        if let Some(shared) = shared.or_else(|| other.plus_small(one.small()?)) {
            return shared;
        }
        let mut sum = self.get(one);
        self.add_to(&mut sum, other);
        self.bytes += size_of::<BigUint>() + 32 + sum.bits() as usize / 8;
        self.big.push(sum);
        Count::from_bits(BIG | (self.big.len() as u64 - 1) << 32)
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    fn parts(&self, count: Count) -> (Option<&BigUint>, u64) {
        match count.small() {
            Some(small) => (None, small),
            None => (Some(&self.big[(count.0[1] & !(1 << 31)) as usize]), count.0[0].into()),
        }
    }

    pub fn get(&self, count: Count) -> BigUint {
        let (big, small) = self.parts(count);
        big.cloned().unwrap_or_default() + small
    }

    pub fn add_to(&self, total: &mut BigUint, count: Count) {
        let (big, small) = self.parts(count);
        *total += small;
        if let Some(big) = big {
            *total += big;
        }
    }

    /// `count` must not exceed `total`.
    pub fn take_from(&self, total: &mut BigUint, count: Count) {
        let (big, small) = self.parts(count);
        *total -= small;
        if let Some(big) = big {
            *total -= big;
        }
    }

    /// Orders counts that differ by a factor of two or more, and those below 2⁶³ exactly.
    pub fn rough_size(&self, count: Count) -> (u64, u64) {
        let (big, small) = self.parts(count);
        (big.map_or(0, BigUint::bits), small)
    }

    pub fn compare(&self, count: Count, number: &BigUint) -> Ordering {
        match self.parts(count) {
            (None, small) => {
                u64::try_from(number).map_or(Ordering::Less, |number| small.cmp(&number))
            }
            (Some(big), _) if big > number => Ordering::Greater,
            (Some(big), small) => (big + small).cmp(number),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_stay_exact_across_the_word_size() {
        let mut counts = Counts::default();
        let (mut count, mut expected) = (Count::ONE, BigUint::from(1u8));
        for round in 0..200 {
            let addend = Count::from_bits(u64::from(u32::MAX) - round);
            count = counts.sum(count, count);
            count = counts.sum(addend, count);
            count = counts.sum(count, addend);
            expected = expected * 2u8 + addend.bits() * 2;
            assert_eq!(counts.get(count), expected);
            assert_eq!(counts.compare(count, &expected), Ordering::Equal);
            assert_eq!(counts.compare(count, &(&expected + 1u8)), Ordering::Less);
            assert_eq!(counts.compare(count, &(&expected - 1u8)), Ordering::Greater);
        }
    }
}
