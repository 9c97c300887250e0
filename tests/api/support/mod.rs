//! Plain polynomial arithmetic that shares nothing with the library, and problems made with it.
#![allow(dead_code, reason = "the sweep uses only a part")]

pub mod terms;

use bhl::{Context, Error, Factorization, Input, Isa, Method, Outcome, Output};
use std::ops::ControlFlow;

#[cfg(target_arch = "x86_64")]
pub const ISAS: [Isa; 4] = [Isa::Portable, Isa::Avx2, Isa::Avx512F, Isa::Avx512];
#[cfg(not(target_arch = "x86_64"))]
pub const ISAS: [Isa; 2] = [Isa::Portable, Isa::Neon];
pub const METHODS: [Method; 4] = [Method::Auto, Method::Cubic, Method::Bernardin, Method::Newton];
pub const P31: u64 = (1 << 31) - 1;
pub const P62: u64 = (1 << 62) - 57;

/// Tiny primes, and those on both sides of every kernel's limit.
pub const PRIMES: [u64; 15] = [
    2,
    3,
    17,
    101,
    65537,
    P31,
    (1 << 31) + 11,
    (1 << 50) - 27,
    (1 << 51) - 129,
    (1 << 51) + 21,
    P62,
    (1 << 62) + 169,
    (1 << 63) - 25,
    (1 << 63) + 29,
    u64::MAX - 58,
];

/// How many random cases a test runs; `BHL_TEST_SCALE` multiplies it.
pub fn cases(base: usize) -> usize {
    base * std::env::var("BHL_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: u64) -> u64 {
        let mut half = || {
            self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            self.0 >> 32
        };
        (half() << 32 | half()) % bound
    }

    pub fn up_to(&mut self, most: usize) -> usize {
        self.below(most as u64 + 1) as usize
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.up_to(items.len() - 1)]
    }
}

/// `poly[j][i]` is the coefficient of x^i y^j. All rows have one length.
pub type Poly = Vec<Vec<u64>>;

#[derive(Clone, Copy)]
pub struct Field(pub u64);

impl Field {
    /// a * b + c
    pub fn mul_add(self, a: u64, b: u64, c: u64) -> u64 {
        ((u128::from(a) * u128::from(b) + u128::from(c)) % u128::from(self.0)) as u64
    }

    pub fn inv(self, a: u64) -> u64 {
        (0..64).rev().fold(1, |power, bit| {
            self.mul_add(
                self.mul_add(power, power, 0),
                if (self.0 - 2) >> bit & 1 == 1 { a } else { 1 },
                0,
            )
        })
    }

    pub fn mul(self, a: &Poly, b: &Poly) -> Poly {
        let mut product = vec![vec![0; a[0].len() + b[0].len() - 1]; a.len() + b.len() - 1];
        for (j, i, &x) in a
            .iter()
            .enumerate()
            .flat_map(|(j, row)| row.iter().enumerate().map(move |(i, x)| (j, i, x)))
        {
            for (out, row) in product[j..].iter_mut().zip(b).filter(|_| x != 0) {
                out[i..].iter_mut().zip(row).for_each(|(out, &y)| *out = self.mul_add(x, y, *out));
            }
        }
        product
    }

    /// Quick if the factors are sparse.
    pub fn product<'a>(self, factors: impl IntoIterator<Item = &'a Poly>) -> Poly {
        factors.into_iter().fold(vec![vec![1]], |product, factor| self.mul(factor, &product))
    }

    /// poly(x, y + alpha)
    pub fn shift(self, poly: &Poly, alpha: u64) -> Poly {
        let mut poly = poly.clone();
        for done in 0..poly.len() {
            for j in (done..poly.len() - 1).rev() {
                poly[j] = poly[j]
                    .iter()
                    .zip(&poly[j + 1])
                    .map(|(&low, &high)| self.mul_add(high, alpha, low))
                    .collect();
            }
        }
        poly
    }

    /// poly(x, alpha)
    pub fn at(self, poly: &Poly, alpha: u64) -> Vec<u64> {
        (0..poly[0].len())
            .map(|i| poly.iter().rev().fold(0, |sum, row| self.mul_add(sum, alpha, row[i])))
            .collect()
    }

    /// Trimmed, and not monic.
    pub fn gcd(self, mut a: Vec<u64>, mut b: Vec<u64>) -> Vec<u64> {
        loop {
            a = trimmed(a);
            b = trimmed(b);
            if a.len() < b.len() {
                (a, b) = (b, a);
            }
            let (Some(&top), Some(&pivot)) = (a.last(), b.last()) else { return a };
            let offset = a.len() - b.len();
            a.iter_mut().for_each(|word| *word = self.mul_add(*word, pivot, 0));
            a[offset..]
                .iter_mut()
                .zip(&b)
                .for_each(|(word, &other)| *word = self.mul_add(other, self.0 - top, *word));
        }
    }

    pub fn is_primitive(self, poly: &Poly) -> bool {
        (0..poly[0].len()).fold(vec![], |gcd, i| self.gcd(gcd, column(poly, i))).len() == 1
    }
}

pub fn trimmed(mut poly: Vec<u64>) -> Vec<u64> {
    poly.truncate(poly.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1));
    poly
}

pub fn column(poly: &Poly, i: usize) -> Vec<u64> {
    poly.iter().map(|row| row[i]).collect()
}

pub fn lead(poly: &Poly) -> Vec<u64> {
    trimmed(column(poly, poly[0].len() - 1))
}

pub fn in_y(poly: &[u64]) -> Poly {
    poly.iter().map(|&word| vec![word]).collect()
}

pub fn degree_y(poly: &Poly) -> usize {
    poly.iter().rposition(|row| row.iter().any(|&word| word != 0)).unwrap()
}

/// `rows` rows, each with that row of every polynomial in turn.
pub fn side_by_side(polys: &[Poly], rows: usize) -> Vec<u64> {
    let row = |poly: &Poly, j: usize| poly.get(j).cloned().unwrap_or(vec![0; poly[0].len()]);
    (0..rows).flat_map(|j| polys.iter().flat_map(move |poly| row(poly, j))).collect()
}

#[derive(Clone, Copy)]
pub struct Style {
    pub monic: bool,
    /// One coefficient in this many is drawn; the others are zero.
    pub sparsity: u64,
}

pub const MONIC: Style = Style { monic: true, sparsity: 1 };
pub const GENERAL: Style = Style { monic: false, sparsity: 1 };

pub fn random_poly(random: &mut Random, p: u64, (dx, dy): (usize, usize), style: Style) -> Poly {
    let mut draw = |i, j| match (style.monic && i == dx, random.below(style.sparsity)) {
        (true, _) => u64::from(j == 0),
        (false, 0) => random.below(p),
        _ => 0,
    };
    (0..=dy).map(|j| (0..=dx).map(|i| draw(i, j)).collect()).collect()
}

#[derive(Clone, Debug, PartialEq)]
pub struct Lifted {
    pub factors: Vec<u64>,
    pub degrees_y: Vec<usize>,
    pub content: Vec<u64>,
}

/// A problem, and the factors that it was made from.
#[derive(Clone, Debug)]
pub struct Planted {
    pub p: u64,
    pub alpha: u64,
    pub factors: Vec<Poly>,
    pub content: Vec<u64>,
    pub a: Vec<u64>,
    pub dx: usize,
    pub dy: usize,
    pub images: Vec<u64>,
    pub degrees: Vec<usize>,
}

impl Planted {
    pub fn new(p: u64, alpha: u64, factors: Vec<Poly>, content: Vec<u64>) -> Self {
        let field = Field(p);
        let a = field.mul(&field.product(&factors), &in_y(&content));
        let images = factors.iter().flat_map(|factor| field.at(factor, alpha)).collect();
        let degrees = factors.iter().map(|factor| factor[0].len() - 1).collect();
        Self {
            p,
            alpha,
            dx: a[0].len() - 1,
            dy: a.len() - 1,
            a: a.concat(),
            factors,
            content,
            images,
            degrees,
        }
    }

    /// Primitive factors of at most these degrees in y, with coprime images. Where a tiny field
    /// has no more such images, there are fewer factors.
    pub fn random(
        random: &mut Random,
        p: u64,
        alpha: u64,
        shapes: &[(usize, usize)],
        style: Style,
    ) -> Self {
        let field = Field(p);
        let mut factors = Vec::<Poly>::new();
        for &shape in shapes {
            let others = field.product(
                &factors.iter().map(|factor| vec![field.at(factor, alpha)]).collect::<Vec<_>>(),
            );
            let suits = |factor: &Poly| {
                let image = field.at(factor, alpha);
                image[shape.0] != 0
                    && field.gcd(image, others[0].clone()).len() == 1
                    && field.is_primitive(factor)
            };
            factors.extend((0..200).map(|_| random_poly(random, p, shape, style)).find(suits));
        }
        if factors.is_empty() {
            factors.push(vec![vec![1]]);
        }
        Self::new(p, alpha, factors, vec![1])
    }

    /// The same problem with larger bounds.
    pub fn padded(mut self, dx: usize, dy: usize) -> Self {
        self.a = self
            .a
            .chunks(self.dx + 1)
            .flat_map(|row| [row, &vec![0; dx - self.dx]].concat())
            .collect();
        self.a.resize((dx + 1) * (dy + 1), 0);
        Self { dx, dy, ..self }
    }

    /// The same images, for A + x^i (y - alpha)^k.
    pub fn disturbed(mut self, i: usize, k: usize) -> Self {
        let field = Field(self.p);
        let power = field.product(&vec![in_y(&[(self.p - self.alpha) % self.p, 1]); k]);
        for (row, term) in self.a.chunks_mut(self.dx + 1).zip(power) {
            row[i] = field.mul_add(term[0], 1, row[i]);
        }
        self
    }

    pub fn input(&self) -> Input<'_> {
        Input {
            alpha: self.alpha,
            a: &self.a,
            dx: self.dx,
            dy: self.dy,
            images: &self.images,
            degrees: &self.degrees,
        }
    }

    pub fn expected(&self) -> Lifted {
        Lifted {
            factors: side_by_side(&self.factors, self.dy + 1),
            degrees_y: self.factors.iter().map(degree_y).collect(),
            content: side_by_side(&[in_y(&self.content)], self.dy + 1),
        }
    }

    /// Buffers for `count` such problems, filled with what no lift writes.
    pub fn blank(&self, count: usize) -> Lifted {
        Lifted {
            factors: vec![u64::MAX; count * self.images.len() * (self.dy + 1)],
            degrees_y: vec![usize::MAX; count * self.degrees.len()],
            content: vec![u64::MAX; count * (self.dy + 1)],
        }
    }

    /// Also checks that nothing is written without a success.
    pub fn lift(&self, context: &mut Context) -> Result<Option<Lifted>, Error> {
        let mut lifted = self.blank(1);
        let outcome = context.lift(&self.input(), lifted.output());
        if outcome == Ok(Outcome::Lifted) {
            return Ok(Some(lifted));
        }
        assert_eq!(lifted, self.blank(1));
        outcome.map(|_| None)
    }

    pub fn check(&self, context: &mut Context) {
        let found = self.lift(context);
        let setting = (self.p, context.isa(), context.method(), &self.degrees, self.dy);
        assert!(
            found == Ok(Some(self.expected())),
            "{setting:?}: {:?}",
            found.map(|lifted| lifted.is_some())
        );
    }
}

impl Lifted {
    pub fn output(&mut self) -> Output<'_> {
        Output::new(&mut self.factors)
            .with_degrees_y(&mut self.degrees_y)
            .with_content(&mut self.content)
    }
}

/// One context for each prime and family, so that each is reused across shapes.
pub fn contexts() -> impl Iterator<Item = (u64, Context)> {
    PRIMES.into_iter().flat_map(|p| isas().map(move |isa| (p, Context::with_isa(p, isa).unwrap())))
}

/// The families that run here. The others would only repeat one of them.
pub fn isas() -> impl Iterator<Item = Isa> {
    ISAS.into_iter().filter(|&isa| Context::with_isa(2, isa).unwrap().isa() == isa)
}

/// A context that fails a call past these caps. The work is in the progress callback's products.
pub fn capped(p: u64, work: u64, megabytes: usize) -> Context {
    let mut context = Context::new(p).unwrap();
    context.set_memory_limit(Some(megabytes << 20));
    context.set_progress(Some(Box::new(move |done| {
        if done > work { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })));
    context
}

/// From terms (coefficient, power of x, power of y).
pub fn from_terms(p: u64, terms: &[(i64, usize, usize)]) -> Poly {
    let dx = terms.iter().map(|term| term.1).max().unwrap();
    let dy = terms.iter().map(|term| term.2).max().unwrap();
    let mut poly = vec![vec![0; dx + 1]; dy + 1];
    for &(coefficient, i, j) in terms {
        poly[j][i] = (i128::from(poly[j][i]) + i128::from(coefficient)).rem_euclid(p.into()) as u64;
    }
    poly
}

/// The unit, and each factor with its multiplicity.
pub type Factored = (Vec<u64>, Vec<(Poly, usize)>);

/// The rows hold the words of the context's field.
pub fn factored(context: &mut Context, a: &Poly) -> Result<Factored, Error> {
    let width = context.field().len() - 1;
    let dx = a[0].len() / width - 1;
    let dy = a.len() - 1;
    let mut unit = vec![0; width];
    let mut words = vec![0; (dx * dy + 2 * (dx + dy)) * width];
    let [mut degrees_x, mut degrees_y, mut multiplicities] = [(); 3].map(|()| vec![0; dx + dy]);
    let out = Factorization {
        unit: &mut unit,
        factors: &mut words,
        degrees_x: &mut degrees_x,
        degrees_y: &mut degrees_y,
        multiplicities: &mut multiplicities,
    };
    let count = context.factor(&a.concat(), dx, dy, out)?;
    let mut words = words.into_iter();
    let factors = (0..count).map(|index| {
        let row = |_| words.by_ref().take((degrees_x[index] + 1) * width).collect();
        ((0..=degrees_y[index]).map(row).collect(), multiplicities[index])
    });
    Ok((unit, factors.collect()))
}
