//! The kernels of transforms at the ends of their ranges, against 128-bit arithmetic.

use crate::testing::{Random, isas};
use crate::*;

/// One prime of a family, and a source of words for it.
struct Case {
    prime: TransformPrime,
    family: Family,
    isa: Isa,
    packing: usize,
    q: u64,
    random: Random,
}

impl Case {
    fn all() -> impl Iterator<Item = Self> {
        let families =
            isas().flat_map(|isa| [Some(Family::new(isa)), Family::of_14_bit_primes(isa)]);
        families.flatten().flat_map(|family| {
            let case = move |(index, &q): (usize, &u64)| Self {
                prime: family.prime(index),
                family,
                isa: family.isa,
                packing: family.packing(),
                q,
                random: Random(q),
            };
            family.values().iter().enumerate().map(case)
        })
    }

    /// The ends of the ranges of narrow and of wide words.
    fn bounds(&self) -> [u64; 2] {
        if self.isa == Isa::Avx512 { [4 * self.q, 1 << 52] } else { [2 * self.q, 4 * self.q] }
    }

    /// Below `bound`. Most are next to it, to a multiple of q, or to one of a power of two above q.
    fn value(&mut self, bound: u64) -> u64 {
        let step = [self.q, self.q.next_power_of_two(), bound, 1][self.random.below(4) as usize];
        let multiple = self.random.below(bound / step + 1) * step;
        multiple.saturating_sub(self.random.below(2)).min(bound - 1)
    }

    /// With IFMA, the top 12 bits of a word may be anything.
    fn words(&mut self, bound: u64, len: usize) -> Vec<u64> {
        let word = |_| match self.isa {
            Isa::Avx512 => self.value(bound) | self.random.word() << 52,
            _ => self.shifts().map(|shift| self.value(bound) << shift).sum(),
        };
        (0..len).map(word).collect()
    }

    /// Where the values in a word start.
    fn shifts(&self) -> impl Iterator<Item = usize> + use<> {
        (0..64).step_by(64 / self.packing)
    }

    fn values(&self, words: &[u64]) -> Vec<u64> {
        let bits = if self.isa == Isa::Avx512 { 52 } else { 64 / self.packing };
        let mask = u64::MAX >> (64 - bits);
        let values = |&word: &u64| self.shifts().map(move |shift| word >> shift & mask);
        words.iter().flat_map(values).collect()
    }

    /// Checks that the words are below `bound`.
    fn residues(&self, words: &[u64], bound: u64) -> Vec<u64> {
        let values = self.values(words);
        assert!(values.iter().all(|&value| value < bound), "{:?}", self.isa);
        values.iter().map(|value| value % self.q).collect()
    }

    fn mul_add(&self, a: u64, b: u64, c: u64) -> u64 {
        ((u128::from(a) * u128::from(b) + u128::from(c)) % u128::from(self.q)) as u64
    }

    /// Any constants do for twiddles. Block 0 takes the first for 1.
    fn twiddles(&mut self, len: usize) -> (Vec<u64>, [[Vec<u64>; 2]; 3]) {
        let plain: Vec<u64> =
            (0..len).map(|at| if at == 0 { 1 } else { self.value(self.q) }).collect();
        let single =
            [0, 1].map(|part| plain.iter().map(|&w| self.prime.constant(w)[part]).collect());
        let grouped = |words: &Vec<u64>, count: usize| {
            let bits = 64 / count;
            let part = |(at, word): (usize, &u64)| word >> (64 - bits) << (at * bits);
            words.chunks(count).map(|group| group.iter().enumerate().map(part).sum()).collect()
        };
        (plain, [1, 2, 4].map(|count| single.each_ref().map(|words| grouped(words, count))))
    }

    /// The levels of block `index`, down to `smallest` values.
    fn plain_levels(&self, block: &mut [u64], index: usize, smallest: usize, twiddles: &[u64]) {
        if block.len() == smallest {
            return;
        }
        let (low, high) = block.split_at_mut(block.len() / 2);
        let w = twiddles[index];
        for (x, y) in low.iter_mut().zip(high.iter_mut()) {
            (*x, *y) = (self.mul_add(*y, w, *x), self.mul_add(*y, self.q - w, *x));
        }
        self.plain_levels(low, 2 * index, smallest, twiddles);
        self.plain_levels(high, 2 * index + 1, smallest, twiddles);
    }
}

const SHAPES: [(usize, usize); 7] =
    [(16, 1), (32, 1), (64, 1), (128, 1), (16, 8), (64, 16), (512, 16)];

fn run(
    case: &Case,
    block: &mut [u64],
    (index, smallest): (usize, usize),
    tables: &[[Vec<u64>; 2]; 3],
    forward: bool,
) {
    let twiddles = tables.each_ref().map(|[w, quotients]| Twiddles([w, quotients]));
    let levels = Levels { block, index, smallest, twiddles, ahead: &mut { Ahead::NONE } };
    if forward { case.prime.forward(levels, true) } else { case.prime.inverse(levels) }
}

#[test]
fn forward_levels_take_any_wide_words() {
    for mut case in Case::all() {
        for (round, (len, smallest)) in SHAPES.into_iter().cycle().take(56).enumerate() {
            let (twiddles, tables) = case.twiddles(8 * len);
            let wide = case.bounds()[1];
            let mut block = case.words(wide, len);
            let mut expected = case.residues(&block, wide);
            let values = if smallest == 1 { 1 } else { smallest * expected.len() / len };
            case.plain_levels(&mut expected, round % 2, values, &twiddles);
            run(&case, &mut block, (round % 2, smallest), &tables, true);
            let mut found = case.residues(&block, case.q);
            if smallest == 1 {
                // The shuffles have an order of their own.
                expected.sort_unstable();
                found.sort_unstable();
            }
            assert_eq!(found, expected, "{:?}", case.isa);
        }
    }
}

#[test]
fn inverse_levels_take_any_narrow_words_to_narrow_ones() {
    for mut case in Case::all() {
        for (round, (len, smallest)) in SHAPES.into_iter().cycle().take(56).enumerate() {
            let (_, tables) = case.twiddles(8 * len);
            let narrow = case.bounds()[0];
            let mut block = case.words(narrow, len);
            let mut reduced = vec![0; len];
            case.prime.pack(&mut reduced, &case.residues(&block, narrow));
            run(&case, &mut block, (round % 2, smallest), &tables, false);
            run(&case, &mut reduced, (round % 2, smallest), &tables, false);
            assert_eq!(case.residues(&block, narrow), case.residues(&reduced, narrow));
        }
    }
}

#[test]
fn products_take_any_wide_words() {
    for mut case in Case::all() {
        let [narrow, wide] = case.bounds();
        let [a, b] = [case.words(wide, 2048), case.words(wide, 2048)];
        let old = case.words(narrow, 2048);
        let [x, y, z] = [&a, &b, &old].map(|words| case.residues(words, wide));
        let expected = |each: &dyn Fn(usize) -> u64| (0..x.len()).map(each).collect::<Vec<_>>();

        let mut out = a.clone();
        case.prime.multiply(&mut out, None, &b);
        assert_eq!(case.residues(&out, narrow), expected(&|at| case.mul_add(x[at], y[at], 0)));

        let mut out = old.clone();
        case.prime.add_products(&mut out, &a, &b);
        assert_eq!(case.residues(&out, narrow), expected(&|at| case.mul_add(x[at], y[at], z[at])));

        let [first, second] = [case.q - 1, case.q / 3];
        let mut out = a.clone();
        case.prime.combine(
            &mut out,
            case.prime.constant(first),
            Some((case.prime.constant(second), &b)),
        );
        let sum = |at: usize| case.mul_add(x[at], first, case.mul_add(y[at], second, 0));
        assert_eq!(case.residues(&out, case.q), expected(&sum));

        let scale = case.prime.constant(second);
        case.prime.scale_rows(RowsMut::single(&mut out), Rows::single(&b), scale, Mode::Sub);
        assert_eq!(case.residues(&out, case.q), expected(&|at| case.mul_add(x[at], first, 0)));
    }
}

#[test]
fn packing_takes_the_words_that_it_claims_to() {
    for case in Case::all() {
        let p = if case.prime.takes_residues(u64::MAX) { u64::MAX } else { 4 * case.q - 1 };
        assert!(case.prime.takes_residues(p));
        let words: Vec<u64> = (0..37).map(|at| p - 1 - at * (p / 37)).collect();
        let mut out = [u64::MAX; 48];
        case.prime.pack(&mut out, &words);
        let found = case.residues(&out, case.bounds()[1]);
        let residues = words.iter().map(|word| word % case.q).chain(std::iter::repeat(0));
        assert_eq!(found, residues.take(found.len()).collect::<Vec<_>>());
    }
}

#[test]
fn long_sums_of_the_largest_residues_do_not_overflow() {
    for case in Case::all() {
        let word = case.shifts().map(|shift| (case.q - 1) << shift).sum();
        for terms in [1, 4, 5, 8, 9, 13, 100, 1500] {
            let words = vec![word; 16 * terms];
            let rows = Rows::new(&words, terms, 16);
            let mut out = [word; 16];
            case.prime.column_product(RowsMut::single(&mut out), rows, rows, terms - 1, Mode::Add);
            assert_eq!(case.residues(&out, case.q), vec![terms as u64 - 1; 16 * case.packing]);
        }
    }
}

#[test]
fn digits_are_weighed_at_the_ends_of_their_range() {
    for mut case in Case::all() {
        let family = case.family;
        for (p, count, len) in [(2, 1, 5), (3, 2, 16), (251, 1, 47), (16381, 2, 61), (13, 2, 1)] {
            let zp = Zp::new(p, case.isa);
            let mut words = case.words(case.q, 64 * count);
            if case.packing == 1 {
                words = case.values(&words);
            }
            let values = case.values(&words);
            let places = [1, p - 1];
            let weights = places.map(|place| family.weight(&zp, place));
            let mut out = vec![0; len];
            family.weigh(&zp, &mut out, Rows::new(&words, count, 64), &weights);
            let sum = |at: usize| {
                let rows = values.chunks(64 * case.packing).zip(places);
                rows.map(|(row, place)| row[at] % p * place).sum::<u64>() % p
            };
            assert_eq!(out, (0..len).map(sum).collect::<Vec<_>>(), "{:?} {p}", case.isa);
        }
    }
}
