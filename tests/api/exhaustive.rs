//! Every small problem over a tiny prime. The truth is the table of all products.

use super::support::*;
use bhl::{Context, Error};
use std::collections::HashMap;

/// Every polynomial within these degrees.
fn all_polys(p: u64, dx: usize, dy: usize) -> impl Iterator<Item = Poly> {
    let digit = move |code: u64, at: usize| code / p.pow(at as u32) % p;
    (0..p.pow(((dx + 1) * (dy + 1)) as u32)).map(move |code| {
        (0..=dy).map(|j| (0..=dx).map(|i| digit(code, j * (dx + 1) + i)).collect()).collect()
    })
}

/// Lifts every A within the degrees, with every pair of monic images of these degrees.
fn enumerate(p: u64, alpha: u64, degrees: [usize; 2], dy: usize, monic: bool) {
    let field = Field(p);
    let dx = degrees[0] + degrees[1];
    let allowed = |poly: &Poly| !monic || lead(poly) == [1];
    let candidates = |degree: usize| -> Vec<Poly> {
        let suits =
            |f: &Poly| allowed(f) && field.at(f, alpha)[degree] == 1 && field.is_primitive(f);
        all_polys(p, degree, dy).filter(suits).map(|f| f[..=degree_y(&f)].to_vec()).collect()
    };
    let mut truth = HashMap::new();
    let right_factors = candidates(degrees[1]);
    for f in candidates(degrees[0]) {
        for g in right_factors.iter().filter(|g| f.len() + g.len() - 2 <= dy) {
            for content in all_polys(p, 0, dy + 2 - f.len() - g.len())
                .filter(|c| allowed(c) && field.at(c, alpha) != [0])
            {
                let planted =
                    Planted::new(p, alpha, vec![f.clone(), g.clone()], column(&content, 0));
                truth.insert((planted.a.clone(), planted.images.clone()), planted.expected());
            }
        }
    }

    let images = |degree: usize| all_polys(p, degree, 0).filter(move |image| image[0][degree] == 1);
    let mut pairs: HashMap<Vec<u64>, Vec<[Poly; 2]>> = HashMap::new();
    for (f, g) in images(degrees[0]).flat_map(|f| images(degrees[1]).map(move |g| (f.clone(), g))) {
        pairs.entry(field.mul(&f, &g).concat()).or_default().push([f, g]);
    }
    let mut context = Context::new(p).unwrap();
    let mut counts = [0; 3];
    for (index, a) in all_polys(p, dx, dy).filter(allowed).enumerate() {
        let value = field.at(&a, alpha);
        let made_monic: Vec<u64> =
            value.iter().map(|&word| field.mul_add(word, field.inv(value[dx]), 0)).collect();
        for pair in pairs.get(&made_monic).into_iter().flatten() {
            let problem =
                Planted { a: a.concat(), dy, ..Planted::new(p, alpha, pair.to_vec(), vec![1]) };
            let expected = match field.gcd(pair[0].concat(), pair[1].concat()).len() {
                1 => Ok(truth.get(&(problem.a.clone(), problem.images.clone())).cloned()),
                _ => Err(Error::NotCoprime(0, 1)),
            };
            context.set_method(METHODS[index % METHODS.len()]);
            assert_eq!(problem.lift(&mut context), expected, "{problem:?}");
            counts[expected.map_or(2, |lifted| usize::from(lifted.is_some()))] += 1;
        }
    }
    assert!(
        counts.iter().all(|&count| count > 0),
        "non-lifts, lifts and errors all occur: {counts:?}"
    );
}

#[test]
fn over_two() {
    for alpha in 0..2 {
        enumerate(2, alpha, [1, 1], 4, false);
        enumerate(2, alpha, [1, 2], 3, false);
        enumerate(2, alpha, [2, 2], 2, false);
    }
}

#[test]
fn over_three() {
    (0..3).for_each(|alpha| enumerate(3, alpha, [1, 1], 2, false));
    enumerate(3, 2, [1, 1], 3, false);
    enumerate(3, 1, [2, 1], 2, true);
}

#[test]
fn over_five_which_has_just_enough_points() {
    enumerate(5, 3, [1, 1], 2, true);
    enumerate(5, 3, [1, 2], 1, true);
    enumerate(5, 0, [1, 1], 1, false);
}
