//! Batches and threads change nothing but the time.

use super::support::*;
use bhl::{Context, Error, Input, Layout, Outcome, Output};
use std::num::NonZeroUsize;

/// Problems of one shape. Unless `uniform`, many have lower degrees, a content, no lift or a fault.
fn problems(
    random: &mut Random,
    p: u64,
    shapes: &[(usize, usize)],
    style: Style,
    uniform: bool,
) -> Vec<Planted> {
    let alpha = random.below(p);
    let count = random.pick(&[1, 3, 9, 33, 70]);
    let (dx, dy) = shapes.iter().fold((1, 1), |(dx, dy), shape| (dx + shape.0, dy + shape.1));
    let draw = |_| {
        let kind = if uniform { 99 } else { random.up_to(15) };
        let lower: Vec<_> = shapes.iter().map(|&(dx, dy)| (dx, random.up_to(dy))).collect();
        let style = if kind == 0 { Style { sparsity: 2, ..style } } else { style };
        let mut problem =
            Planted::random(random, p, alpha, if kind < 3 { &lower } else { shapes }, style);
        if kind == 3 {
            problem = Planted::new(p, alpha, problem.factors, vec![random.below(p), 1]);
        }
        problem = problem.padded(dx, dy);
        let at = random.up_to(problem.a.len() - 1);
        match kind {
            4 => problem = problem.disturbed(0, 1 + random.up_to(dy - 1)),
            5 => problem.a[at] = random.pick(&[p, u64::MAX]),
            6 => problem.a[at] = random.below(p),
            7 => problem.a.fill(0),
            8 => problem.images[0] = random.pick(&[0, p]),
            _ => {}
        }
        problem
    };
    let fits = |problem: &Planted| problem.degrees.iter().eq(shapes.iter().map(|shape| &shape.0));
    (0..count).map(draw).filter(fits).collect()
}

/// Returns how many were lifted.
fn check(context: &mut Context, problems: &[Planted], with_content: bool) -> usize {
    let Some(first) = problems.first() else { return 0 };
    fn output(lifted: &mut Lifted, with_content: bool) -> Output<'_> {
        match with_content {
            true => lifted.output(),
            false => Output::new(&mut lifted.factors).with_degrees_y(&mut lifted.degrees_y),
        }
    }
    let mut expected = first.blank(0);
    let mut expected_answers = vec![];
    for problem in problems {
        let mut lifted = problem.blank(1);
        expected_answers.push(context.lift(&problem.input(), output(&mut lifted, with_content)));
        expected.factors.extend(lifted.factors);
        expected.degrees_y.extend(lifted.degrees_y);
        expected.content.extend(lifted.content);
    }
    let a: Vec<_> = problems.iter().flat_map(|problem| problem.a.clone()).collect();
    let images: Vec<_> = problems.iter().flat_map(|problem| problem.images.clone()).collect();
    let mut lifted = first.blank(problems.len());
    let mut answers = vec![Err(Error::Zero); problems.len()];
    let input = Input { a: &a, images: &images, ..first.input() };
    context.lift_batch(&input, output(&mut lifted, with_content), &mut answers).unwrap();
    assert_eq!(answers, expected_answers);
    assert!(lifted == expected, "{} {:?} {:?}", first.p, context.isa(), first.degrees);
    answers.iter().filter(|answer| **answer == Ok(Outcome::Lifted)).count()
}

#[test]
fn each_problem_gets_what_a_single_lift_gives() {
    let mut random = Random(21);
    let mut lifted = 0;
    for (p, mut context) in contexts() {
        for case in 0..cases(12) {
            let shapes: Vec<_> =
                (0..=random.up_to(3)).map(|_| (random.up_to(3), random.up_to(4))).collect();
            let style = random.pick(&[MONIC, GENERAL]);
            let mut problems = problems(&mut random, p, &shapes, style, case % 4 == 0);
            context.set_layout(random.pick(&[Layout::YOuter, Layout::YOuter, Layout::XOuter]));
            for problem in problems.iter_mut().filter(|_| context.layout() == Layout::XOuter) {
                let rows: Poly = problem.a.chunks(problem.dx + 1).map(<[u64]>::to_vec).collect();
                problem.a = (0..=problem.dx).flat_map(|i| column(&rows, i)).collect();
            }
            lifted += check(&mut context, &problems, case % 3 > 0);
        }
    }
    assert!(lifted > cases(4000), "{lifted}");
}

#[test]
fn threads_give_the_same_output() {
    let mut random = Random(22);
    for (p, threads) in [(P31, 2), (17, 3), (P62, 5)] {
        let mut context = Context::new(p).unwrap();
        context.set_threads(NonZeroUsize::new(threads).unwrap());
        for style in [MONIC, GENERAL] {
            let some = problems(&mut random, p, &[(3, 5), (4, 4)], style, false);
            check(&mut context, &some.iter().cycle().take(700).cloned().collect::<Vec<_>>(), true);
            for shapes in [&[(300, 3); 5][..], &[(3, 300); 4], &[(70, 50); 2]] {
                let problem = Planted::random(&mut random, p, 3, shapes, style);
                problem.check(&mut context);
                assert_eq!(problem.disturbed(1, 2).lift(&mut context), Ok(None));
            }
        }
    }
}
