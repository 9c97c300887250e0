//! Lifts that are large enough for threads, or to cut their memory from one slab.

use super::support::*;
use bhl::{Context, Error, Method, Outcome};
use std::ops::ControlFlow;

/// Only the first row, the last column and a term of each row are filled, so that products are quick.
/// Those terms share few columns, which then show the leading coefficient as dense ones do.
fn frames(p: u64, shapes: &[(usize, usize)], style: Style) -> Planted {
    let mut random = Random(5);
    let mut frame = |&(dx, dy): &(usize, usize)| {
        let mut poly = random_poly(&mut random, p, (dx, dy), style);
        for (j, row) in poly.iter_mut().enumerate().skip(1) {
            let kept = (dy - j) % 16;
            row[..kept].fill(0);
            row[kept + 1..dx].fill(0);
        }
        poly
    };
    Planted::new(p, 3, shapes.iter().map(&mut frame).collect(), vec![1])
}

fn check_with_leading(problem: &Planted, context: &mut Context) {
    let leads: Vec<_> = problem.factors.iter().map(|factor| in_y(&lead(factor))).collect();
    let leading = side_by_side(&leads, problem.dy + 1);
    let mut lifted = problem.blank(1);
    let outcome = context.lift_with_leading(&problem.input(), &leading, lifted.output());
    assert_eq!(outcome, Ok(Outcome::Lifted));
    assert!(lifted == problem.expected());
}

#[test]
fn few_factors_take_less_than_four_times_the_memory_of_a() {
    for (n, style) in [(2, MONIC), (2, GENERAL), (3, GENERAL)] {
        let problem = frames(P31, &vec![(256, 256); n], style);
        let mut context = Context::new(P31).unwrap();
        problem.check(&mut context);
        check_with_leading(&problem, &mut context);
        let times = context.memory_held() as f64 / size_of_val(&problem.a[..]) as f64;
        assert!(times < 4.0, "{n} factors take {times}");
    }
}

#[test]
fn unequal_factors_outgrow_the_slab() {
    for style in [MONIC, GENERAL] {
        let problem = frames(P62, &[(300, 90), (20, 3), (200, 420)], style);
        let mut context = Context::new(P62).unwrap();
        context.set_threads(2.try_into().unwrap());
        problem.check(&mut context);
        check_with_leading(&problem, &mut context);
        assert_eq!(problem.disturbed(7, 500).lift(&mut context), Ok(None));
    }
}

fn on_two_threads(mut context: Context) -> Context {
    context.set_method(Method::Cubic);
    context.set_threads(2.try_into().unwrap());
    context
}

/// The counts of steps leave each remainder by 4, and unequal degrees in y make the lift go on.
#[test]
fn two_threads_take_the_steps_of_two_factors_in_pairs() {
    let cases = [
        (P62, [(128, 35), (128, 35)], MONIC),
        (P62, [(129, 36), (100, 36)], MONIC),
        (P62, [(70, 37), (190, 37)], GENERAL),
        (P31, [(256, 34), (120, 34)], MONIC),
        (P31, [(200, 70), (200, 2)], MONIC),
        (5, [(520, 33), (520, 33)], MONIC),
    ];
    for (p, shapes, style) in cases {
        let problem = Planted::random(&mut Random(6), p, 3, &shapes, style);
        for isa in isas() {
            problem.check(&mut on_two_threads(Context::with_isa(p, isa).unwrap()));
        }
    }
}

#[test]
fn a_step_does_not_wait_for_one_that_has_stopped() {
    let problem = frames(P62, &[(256, 60); 2], MONIC);
    let mut context = on_two_threads(Context::new(P62).unwrap());
    let cancelled = (0..).take_while(|&allowed| {
        let mut calls = 0..allowed;
        let answer =
            move |_| calls.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()));
        context.set_progress(Some(Box::new(answer)));
        problem.lift(&mut context) == Err(Error::Cancelled)
    });
    assert!(cancelled.count() >= 2);
    context.set_progress(None);
    problem.check(&mut context);
}

/// Rows this long have inner loops, which the other threads share.
#[test]
fn paired_steps_leave_room_for_more_threads() {
    let problem = frames(P62, &[(1024, 33); 2], MONIC);
    let mut context = Context::new(P62).unwrap();
    context.set_threads(5.try_into().unwrap());
    (0..10).for_each(|_| problem.check(&mut context));
}
