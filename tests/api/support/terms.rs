//! Polynomials in many variables with small integer coefficients, and their factors.

use super::Random;
use bhl::{BigInts, Context, Error, Terms};
use std::collections::BTreeMap;

/// No coefficient is zero. With p = 0 they are integers, and else residues.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sparse {
    pub p: u64,
    pub variables: usize,
    pub terms: BTreeMap<Vec<u64>, i128>,
}

/// The factors with their multiplicities, and then the constant.
pub type Factors = Vec<(Sparse, usize)>;

impl Sparse {
    pub fn new(p: u64, variables: usize, all: impl IntoIterator<Item = (Vec<u64>, i128)>) -> Self {
        let mut terms = BTreeMap::new();
        for (monomial, value) in all {
            let sum: &mut i128 = terms.entry(monomial).or_default();
            *sum = if p == 0 { *sum + value } else { (*sum + value).rem_euclid(p.into()) };
        }
        terms.retain(|_, value| *value != 0);
        Self { p, variables, terms }
    }

    pub fn one(p: u64, variables: usize) -> Self {
        Self::new(p, variables, [(vec![0; variables], 1)])
    }

    /// Up to `count` terms, each exponent up to `degree`.
    pub fn random(
        random: &mut Random,
        p: u64,
        variables: usize,
        count: usize,
        degree: u64,
    ) -> Self {
        let term = |_| {
            (
                (0..variables).map(|_| random.below(degree + 1)).collect(),
                random.below(9) as i128 - 4,
            )
        };
        Self::new(p, variables, (0..count).map(term))
    }

    pub fn mul(&self, other: &Self) -> Self {
        let times = |a: i128, b: i128| match self.p {
            0 => a * b,
            p => (a as u128 * b as u128 % u128::from(p)) as i128,
        };
        let products = self.terms.iter().flat_map(|(own, &a)| {
            other.terms.iter().map(move |(others, &b)| {
                (own.iter().zip(others).map(|(i, j)| i + j).collect(), times(a, b))
            })
        });
        Self::new(self.p, self.variables, products)
    }

    /// The coefficients, with two limbs over Z, and the exponents.
    pub fn words(&self) -> [Vec<u64>; 2] {
        let words = |&value: &i128| match self.p {
            0 => vec![
                u64::from(value < 0),
                value.unsigned_abs() as u64,
                (value.unsigned_abs() >> 64) as u64,
            ],
            _ => vec![value as u64],
        };
        [
            self.terms.values().flat_map(words).collect(),
            self.terms.keys().flatten().copied().collect(),
        ]
    }

    pub fn factor(&self, context: &mut Context) -> Result<Factors, Error> {
        self.factor_as(context, None)
    }

    /// With `more`, as the determinant of the matrix whose first entry it is.
    pub fn factor_as(
        &self,
        context: &mut Context,
        more: Option<&[Self]>,
    ) -> Result<Factors, Error> {
        let entries: Vec<&Self> = [self].into_iter().chain(more.unwrap_or_default()).collect();
        let [words, exponents] = [0, 1].map(|part| {
            entries.iter().flat_map(|entry| entry.words()[part].clone()).collect::<Vec<_>>()
        });
        let lengths: Vec<usize> = entries.iter().map(|entry| entry.terms.len()).collect();
        let count = lengths.iter().sum();
        let variables = self.variables;
        let residues = Terms { coefficients: &words[..], exponents: &exponents, count, variables };
        let integers = Terms {
            coefficients: BigInts { words: &words[..], limbs: 2 },
            exponents: &exponents,
            count,
            variables,
        };
        let count = match (self.p, more) {
            (0, None) => context.factor_sparse_z(&integers),
            (_, None) => context.factor_sparse(&residues),
            (0, _) => context.factor_determinant_z(lengths.len().isqrt(), &lengths, &integers),
            _ => context.factor_determinant(lengths.len().isqrt(), &lengths, &residues),
        }?;
        Ok((0..=count).map(|index| self.kept(context, index)).collect())
    }

    /// A factor of a polynomial like this one.
    pub fn kept(&self, context: &Context, index: usize) -> (Self, usize) {
        let size = context.factor_size(index).unwrap();
        let mut words = vec![0; size.coefficients_len];
        let mut exponents = vec![0; size.exponents_len];
        context.copy_factor(index, &mut words, &mut exponents).unwrap();
        let value = |words: &[u64]| match words {
            [residue] => i128::from(*residue),
            _ => {
                words[1..].iter().rev().fold(0, |sum, &limb| sum << 64 | i128::from(limb))
                    * (1 - 2 * i128::from(words[0]))
            }
        };
        let monomial = |term: usize| exponents[term * self.variables..][..self.variables].to_vec();
        let terms = words
            .chunks(1 + size.limbs)
            .enumerate()
            .map(|(term, words)| (monomial(term), value(words)));
        (Self::new(self.p, self.variables, terms), size.multiplicity)
    }

    pub fn is_product_of(&self, factors: &Factors) -> bool {
        let each = factors.iter().flat_map(|(factor, power)| vec![factor; *power]);
        each.fold(Self::one(self.p, self.variables), |product, factor| product.mul(factor)) == *self
    }
}
