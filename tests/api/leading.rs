//! Unknown leading coefficients beyond the reach of samples: guessed early, or divided out.

use super::support::*;
use bhl::{Context, Method};

/// The bytes that a checked lift takes.
fn memory(problem: &Planted, method: Method) -> usize {
    let mut context = Context::new(problem.p).unwrap();
    context.set_method(method);
    problem.check(&mut context);
    context.memory_held()
}

/// The named methods lift to twice the largest degree.
#[test]
fn the_default_stops_short_of_twice_the_degree() {
    let mut random = Random(41);
    let lopsided = [vec![(1, 600)], vec![(1, 1); 30]].concat();
    for shapes in [&[(40, 230); 2][..], &lopsided] {
        let problem = Planted::random(&mut random, 61, 3, shapes, GENERAL);
        let [default, cubic] = [Method::Auto, Method::Cubic].map(|method| memory(&problem, method));
        assert!(default < cubic * 3 / 4, "{default} of {cubic} bytes");
    }
}

#[test]
fn a_content_stays_out_of_the_factors() {
    let mut random = Random(42);
    let shapes: [&[(usize, usize)]; 4] = [
        &[(8, 90); 2],
        &[(12, 40), (9, 25), (0, 0), (10, 12)],
        &[(2, 1), (3, 80), (1, 2), (2, 0), (1, 1)],
        &[(1, 70), (1, 2), (1, 1)],
    ];
    for p in [2, 5, 31, P62] {
        for shapes in shapes {
            let style = Style { monic: false, sparsity: random.pick(&[1, 1, 5]) };
            let Planted { factors, .. } = Planted::random(&mut random, p, 1, shapes, style);
            for factor in &factors {
                let problem = Planted::new(p, 1, factors.clone(), lead(factor));
                isas().for_each(|isa| problem.check(&mut Context::with_isa(p, isa).unwrap()));
            }
        }
    }
}

/// The columns of u(x) + v(x) w(y) span two dimensions, so a guess has too few equations.
#[test]
fn factors_of_low_rank_are_found_all_the_same() {
    let mut random = Random(43);
    let field = Field(37);
    let mut factor = || {
        let [u, v] = [(); 2].map(|()| random_poly(&mut random, 37, (12, 0), MONIC));
        let mut factor = field.mul(&v, &random_poly(&mut random, 37, (0, 40), GENERAL));
        factor[0] = u[0].clone();
        factor
    };
    let pairs = std::iter::repeat_with(|| vec![factor(), factor()]);
    let are_coprime =
        |pair: &Vec<Poly>| field.gcd(pair[0][0].clone(), pair[1][0].clone()).len() == 1;
    for factors in pairs.filter(are_coprime).take(cases(4)) {
        Planted::new(37, 0, factors, vec![1]).check(&mut Context::new(37).unwrap());
    }
}

#[test]
fn small_factors_that_seem_right_do_not_make_a_lift() {
    let mut random = Random(44);
    for shapes in [&[(2, 150), (1, 1), (1, 2), (2, 1)][..], &[(9, 120); 2]] {
        let problem = Planted::random(&mut random, P31, 3, shapes, GENERAL);
        for k in [1, problem.dy / 2 + 30, problem.dy] {
            let near = problem.clone().disturbed(2, k);
            assert_eq!(near.lift(&mut Context::new(P31).unwrap()), Ok(None), "row {k}");
        }
    }
}
