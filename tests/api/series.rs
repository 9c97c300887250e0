//! Power series, checked against the identity that defines them.

use super::support::*;
use bhl::{Context, Error, Method};
use std::collections::HashMap;

/// A problem whose A almost surely has no such factors.
fn problem(random: &mut Random, p: u64, shapes: &[(usize, usize)], style: Style) -> Planted {
    let alpha = random.below(p);
    let planted = Planted::random(random, p, alpha, shapes, style);
    let dx = planted.dx;
    let dy = planted.dy + 1;
    planted.padded(dx, dy).disturbed(0, 1).disturbed(dx / 2, dy)
}

fn check(problem: &Planted, precision: usize, series: &[u64]) {
    let field = Field(problem.p);
    let width = problem.images.len();
    let cut = |poly: Poly| side_by_side(&[poly], precision);
    let a = field
        .shift(&problem.a.chunks(problem.dx + 1).map(<[u64]>::to_vec).collect(), problem.alpha);
    let mut product = in_y(&lead(&a));
    let mut start = 0;
    for &degree in &problem.degrees {
        let factor: Poly =
            series.chunks(width).map(|row| row[start..=start + degree].to_vec()).collect();
        assert_eq!(
            (&factor[0][..], lead(&factor).len()),
            (&problem.images[start..=start + degree], 1)
        );
        product = field.product([&product, &factor, &in_y(&[field.inv(factor[0][degree])])]);
        product.truncate(precision);
        start += degree + 1;
    }
    assert!(
        cut(product) == cut(a),
        "p = {}, degrees {:?}, precision {precision}",
        problem.p,
        problem.degrees
    );
}

fn lift(context: &mut Context, problem: &Planted, precision: usize) -> Vec<u64> {
    let mut series = vec![u64::MAX; precision * problem.images.len()];
    context.lift_series(&problem.input(), precision, &mut series).unwrap();
    series
}

#[test]
fn every_method_meets_the_definition() {
    let mut random = Random(1);
    for (p, mut context) in contexts() {
        for _ in 0..cases(10) {
            let shapes: Vec<_> =
                (0..=random.up_to(6)).map(|_| (random.up_to(7), random.up_to(4))).collect();
            let style = random.pick(&[MONIC, GENERAL]);
            let problem = problem(&mut random, p, &shapes, style);
            let precision = 1 + random.up_to(40);
            for method in METHODS {
                context.set_method(method);
                check(&problem, precision, &lift(&mut context, &problem, precision));
            }
        }
    }
}

#[test]
fn a_continued_series_is_the_one_lifted_at_once() {
    let mut proven = HashMap::new();
    for (p, mut context) in contexts() {
        let mut random = Random(p);
        let style = random.pick(&[MONIC, GENERAL]);
        let problem = problem(&mut random, p, &[(3, 2), (5, 4), (2, 1)], style);
        let whole = lift(&mut context, &problem, 700);
        let first = proven.entry(p).or_insert_with(|| {
            check(&problem, 700, &whole);
            whole.clone()
        });
        assert!(whole == *first, "p = {p}");
        for method in METHODS {
            context.set_method(method);
            lift(&mut context, &problem, 3);
            let last = if method == Method::Bernardin { 40 } else { 700 };
            for precision in [4, 5, 0, 2, 9, 16, 17, 40, 129, 191, 257, 300, 700]
                .into_iter()
                .filter(|&k| k <= last)
            {
                // Other calls, failed ones too, may come between.
                assert!(problem.lift(&mut context).is_ok());
                assert!(context.lift_series(&problem.input(), 9, &mut []).is_err());
                let mut series = vec![u64::MAX; precision * problem.images.len()];
                context.continue_series(precision, &mut series).unwrap();
                assert!(
                    series == whole[..series.len()],
                    "p = {p}, {method:?}, precision {precision}"
                );
            }
        }
    }
}

#[test]
fn a_short_series_of_a_long_polynomial() {
    let mut random = Random(3);
    for (p, precision) in [(2, 3), (P31, 1), (P31, 20), (P62, 70)] {
        let problem = problem(&mut random, p, &[(2, 700), (3, 800)], GENERAL);
        check(&problem, precision, &lift(&mut Context::new(p).unwrap(), &problem, precision));
    }
}

#[test]
fn there_is_nothing_to_continue_at_first() {
    assert_eq!(Context::new(7).unwrap().continue_series(1, &mut [0; 9]), Err(Error::NoSeries));
}
