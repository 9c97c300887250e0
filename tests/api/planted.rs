//! Lifts of planted products, on every kernel and method.

use super::support::*;
use bhl::{Check, Context, Layout, Outcome, Output};

fn random_shapes(random: &mut Random) -> Vec<(usize, usize)> {
    let n = 1 + random.pick(&[0, 1, 1, 2, 3, 3, 4, 5, 6, 8, 12, 20]);
    let most = 2 + 24 / n;
    let same = random.below(3) == 0;
    let mut shape = || (random.up_to(most), random.up_to(most));
    if same { vec![shape(); n] } else { (0..n).map(|_| shape()).collect() }
}

fn random_problem(random: &mut Random, p: u64, monic: bool) -> Planted {
    let shapes = random_shapes(random);
    let style = Style { monic, sparsity: random.pick(&[1, 1, 4]) };
    let any = random.below(p);
    let alpha = random.pick(&[0, 1, p - 1, any]);
    Planted::random(random, p, alpha, &shapes, style)
}

fn check_every_method(problem: &Planted, context: &mut Context) {
    for method in METHODS {
        context.set_method(method);
        problem.check(context);
    }
}

#[test]
fn monic_products() {
    let mut random = Random(1);
    for (p, mut context) in contexts() {
        for _ in 0..cases(30) {
            let problem = random_problem(&mut random, p, true);
            let dx = problem.dx + random.pick(&[0, 0, 3]);
            let dy = problem.dy + random.pick(&[0, 0, 5]);
            check_every_method(&problem.padded(dx, dy), &mut context);
        }
    }
}

#[test]
fn non_monic_products_with_content() {
    let mut random = Random(2);
    for (p, mut context) in contexts() {
        for _ in 0..cases(30) {
            let Planted { alpha, factors, .. } = random_problem(&mut random, p, false);
            // The content shares factors with the leading coefficients.
            let content = random.pick(&[&[1][..], &[p - 1], &lead(&factors[0])]).to_vec();
            check_every_method(&Planted::new(p, alpha, factors, content), &mut context);
        }
    }
}

#[test]
fn leading_coefficients_with_common_and_repeated_factors() {
    let mut random = Random(3);
    for (p, mut context) in contexts() {
        // In powers of y - alpha: l = 1 + y, and the factors are l^2 x + y and (l x^2 + l x + 1)^2.
        let field = Field(p);
        let alpha = random.below(p);
        let first = vec![vec![0, 1], vec![1, 2 % p], vec![0, 1]];
        let root = vec![vec![1, 1, 1], vec![0, 1, 1]];
        let factors = [first, field.mul(&root, &root), in_y(&[1, 1])]
            .map(|f| field.shift(&f, (p - alpha) % p));
        check_every_method(
            &Planted::new(p, alpha, factors[..2].to_vec(), column(&factors[2], 0)),
            &mut context,
        );
    }
}

#[test]
fn pth_powers() {
    let mut random = Random(4);
    for (p, style) in [2, 3, 5].into_iter().flat_map(|p| [(p, MONIC), (p, GENERAL)]) {
        let roots = Planted::random(&mut random, p, 1, &[(2, 3), (3, 1), (1, 2)], style).factors;
        let powers = roots.iter().map(|root| Field(p).product(vec![root; p as usize])).collect();
        check_every_method(&Planted::new(p, 1, powers, vec![1]), &mut Context::new(p).unwrap());
    }
}

#[test]
fn all_entries_at_p_minus_one() {
    for (p, mut context) in contexts() {
        // (x^40 - 1) / (x - 1) and (x^41 - 1) / (x - 1) are coprime, whatever p is.
        let mut factors = vec![vec![vec![p - 1; 40]; 31], vec![vec![p - 1; 41]; 31]];
        factors
            .iter_mut()
            .for_each(|factor| factor[1..].iter_mut().for_each(|row| *row.last_mut().unwrap() = 0));
        Planted::new(p, 0, factors, vec![1]).check(&mut context);
    }
}

#[test]
fn large_and_skewed_shapes() {
    let mut random = Random(5);
    let shapes: [&[(usize, usize)]; 6] = [
        &[(40, 37); 3],
        &[(600, 2), (530, 1), (3, 2)],
        &[(1, 700), (2, 530)],
        &[(2, 290), (3, 3), (1, 0)],
        &[(1, 1); 70],
        &[(17, 2); 18],
    ];
    for (p, shape, style) in [3, 523, P31, u64::MAX - 58]
        .into_iter()
        .flat_map(|p| shapes.map(|s| [(p, s, MONIC), (p, s, GENERAL)]))
        .flatten()
    {
        let problem = Planted::random(&mut random, p, 2, shape, style);
        isas().for_each(|isa| problem.check(&mut Context::with_isa(p, isa).unwrap()));
    }
}

#[test]
fn a_product_that_is_off_in_one_coefficient_does_not_lift() {
    let mut random = Random(6);
    // In a small field the disturbed polynomial may well have other factors.
    for (p, mut context) in contexts().filter(|&(p, _)| p >= P31) {
        for (shapes, style) in [
            (&[(3, 4), (2, 1), (4, 3)][..], MONIC),
            (&[(2, 2); 4], GENERAL),
            (&[(1, 3); 2], GENERAL),
        ] {
            let problem = Planted::random(&mut random, p, 3, shapes, style);
            for (i, k) in (0..=problem.dx).flat_map(|i| (1..=problem.dy).map(move |k| (i, k))) {
                context.set_method(random.pick(&METHODS));
                assert_eq!(
                    problem.clone().disturbed(i, k).lift(&mut context),
                    Ok(None),
                    "x^{i} (y - alpha)^{k}"
                );
            }
        }
    }
    let large = Planted::random(&mut random, P31, 3, &[(600, 3), (600, 2)], MONIC);
    assert_eq!(large.disturbed(777, 5).lift(&mut Context::new(P31).unwrap()), Ok(None));
}

#[test]
fn known_leading_coefficients() {
    let mut random = Random(7);
    for (p, mut context) in contexts() {
        for _ in 0..cases(15) {
            // A factor may have content now: the leading coefficients say where it belongs.
            let Planted { alpha, mut factors, .. } = random_problem(&mut random, p, false);
            factors[0] = Field(p).mul(&factors[0], &in_y(&lead(&factors[0])));
            let mut problem = Planted::new(p, alpha, factors, vec![1]);
            problem.images[..=problem.degrees[0]]
                .iter_mut()
                .for_each(|word| *word = Field(p).mul_add(*word, p - 1, 0));
            let mut leads: Vec<Poly> =
                problem.factors.iter().map(|factor| in_y(&lead(factor))).collect();
            let mut lifted = problem.blank(1);
            context.set_method(random.pick(&METHODS));
            let mut lift = |leads: &[Poly], lifted: &mut Lifted| {
                context.lift_with_leading(
                    &problem.input(),
                    &side_by_side(leads, problem.dy + 1),
                    lifted.output(),
                )
            };
            assert_eq!(
                (lift(&leads, &mut lifted), &lifted),
                (Ok(Outcome::Lifted), &problem.expected())
            );

            // The right product, in the wrong places.
            if leads.len() > 1 && leads[1].len() > 1 {
                leads[0] = Field(p).mul(&leads[0], &leads[1]);
                leads[1] = in_y(&[1]);
                assert_eq!(lift(&leads, &mut lifted), Ok(Outcome::NoLift));
            }
            leads[0] = in_y(&[0]);
            assert_eq!(lift(&leads, &mut lifted), Ok(Outcome::NoLift));
        }
    }
}

#[test]
fn the_transposed_layout() {
    let transposed = |words: &[u64], rows: usize| -> Vec<u64> {
        (0..words.len()).map(|at| words[at % rows * (words.len() / rows) + at / rows]).collect()
    };
    let mut random = Random(8);
    let mut context = Context::new(P31).unwrap();
    for _ in 0..cases(30) {
        let mut problem = random_problem(&mut random, P31, false);
        let rows = problem.dy + 1;
        let mut series = [(); 2].map(|()| vec![0; 5 * problem.images.len()]);
        context.set_layout(Layout::YOuter);
        context.lift_series(&problem.input(), 5, &mut series[0]).unwrap();

        context.set_layout(Layout::XOuter);
        problem.a = transposed(&problem.a, rows);
        let expected = transposed(&problem.expected().factors, rows);
        assert_eq!(problem.lift(&mut context).unwrap().unwrap().factors, expected);
        context.lift_series(&problem.input(), 5, &mut series[1]).unwrap();
        assert_eq!(series[1], transposed(&series[0], 5));

        let leads: Vec<u64> =
            problem.factors.iter().flat_map(|f| side_by_side(&[in_y(&lead(f))], rows)).collect();
        let mut factors = problem.blank(1).factors;
        let outcome =
            context.lift_with_leading(&problem.input(), &leads, Output::new(&mut factors));
        assert_eq!((outcome, factors), (Ok(Outcome::Lifted), expected));
    }
}

#[test]
fn middle_sizes_of_equal_and_unequal_factors() {
    let mut random = Random(9);
    let shapes: [&[(usize, usize)]; 5] = [
        &[(8, 8); 2],
        &[(16, 5); 4],
        &[(33, 20), (31, 24)],
        &[(24, 3), (9, 30), (17, 11)],
        &[(12, 0), (13, 40)],
    ];
    for (p, mut context) in contexts() {
        for shapes in shapes {
            let style = Style { monic: random.below(3) == 0, sparsity: random.pick(&[1, 1, 6]) };
            Planted::random(&mut random, p, 1, shapes, style).check(&mut context);
        }
    }
}

#[test]
fn the_random_check_takes_products_and_refuses_near_ones() {
    let mut random = Random(10);
    for (p, mut context) in contexts().filter(|&(p, _)| p >= P31) {
        context.set_check(Check::Random);
        for style in [MONIC, GENERAL] {
            let problem = Planted::random(&mut random, p, 3, &[(12, 12); 3], style);
            problem.check(&mut context);
            for method in METHODS {
                // The steps stop well short of these rows, so only the check sees them.
                let near = problem.clone().disturbed(random.up_to(35), 30 + random.up_to(6));
                context.set_method(method);
                assert_eq!(near.lift(&mut context), Ok(None));
                problem.check(&mut context);
            }
            context.set_method(METHODS[0]);

            let near = problem.clone().disturbed(5, 33);
            let problems =
                [&problem, &problem, &near, &problem, &problem, &problem, &near, &problem];
            let a = problems.map(|problem| &problem.a[..]).concat();
            let images = problem.images.repeat(8);
            let input = bhl::Input { a: &a, images: &images, ..problem.input() };
            let mut answers = [Ok(Outcome::NoLift); 8];
            context.lift_batch(&input, problem.blank(8).output(), &mut answers).unwrap();
            let lifted = answers.map(|answer| answer.unwrap() == Outcome::Lifted);
            assert_eq!(lifted, [true, true, false, true, true, true, false, true]);
        }
    }
}
