/* The progress callback stops every call, from a signal's flag too, and the context lives on. */
#define _XOPEN_SOURCE 700
#include "operations.h"
#include "process.h"

#include <pthread.h>
#include <signal.h>
#include <time.h>

static pthread_t caller;
static volatile sig_atomic_t interrupted;

typedef struct {
    size_t calls, cancel_at; /* counting from 1 */
    uint64_t work;
} watcher;

static int count_and_cancel(void *data, uint64_t work) {
    watcher *seen = data;
    CHECK(pthread_equal(pthread_self(), caller), "the callback ran on another thread");
    CHECK(seen->calls < seen->cancel_at, "the callback ran again after it cancelled");
    CHECK(work > seen->work, "the work did not grow");
    seen->work = work;
    return ++seen->calls == seen->cancel_at ? -7 : 0;
}

/* On new contexts, so that some calls stop while they are building tables. */
static void cancel_later_and_later(const job *work, uint64_t method, uint64_t threads) {
    for (size_t at = 1, cancelled = 1; cancelled; at *= 8) {
        bhl_ctx *ctx = context_for(work, method, threads);
        watcher seen = {.cancel_at = at};
        EXPECT(ctx, bhl_set_progress(ctx, count_and_cancel, &seen), BHL_OK, "");
        bhl_status status = run_job(ctx, work);
        cancelled = seen.calls == at;
        CHECK_JOB(work, seen.calls > 0 || threads > 1, "the callback never ran");
        /* The other threads of a batch may have had only their last problems to finish. */
        bool may_finish = work->op->traits & IS_BATCH && threads > 1;
        if (!cancelled || (may_finish && status == BHL_OK)) {
            EXPECT(ctx, status, BHL_OK, "");
        } else {
            EXPECT(ctx, status, BHL_ERR_CANCELLED, "cancelled");
            check_no_other_thread();
            EXPECT(ctx, bhl_set_progress(ctx, NULL, NULL), BHL_OK, "");
            check_job_succeeds(ctx, work);
        }
        bhl_free(ctx);
    }
}

static void set_flag(int number) {
    interrupted = pthread_equal(pthread_self(), caller) ? number : -1;
}

static int read_flag(void *data, uint64_t work) {
    (void)data, (void)work;
    return interrupted;
}

static void cancel_from_a_signal(const job *work, int number, uint64_t threads) {
    bhl_ctx *ctx = context_for(work, BHL_METHOD_AUTO, threads);
    timer_t timer;
    CHECK(!sigaction(number, &(struct sigaction){.sa_handler = set_flag}, NULL) &&
          !timer_create(CLOCK_MONOTONIC,
                        &(struct sigevent){.sigev_notify = SIGEV_SIGNAL, .sigev_signo = number},
                        &timer) &&
          !timer_settime(timer, 0, &(struct itimerspec){.it_value.tv_nsec = 5000000}, NULL),
          "cannot arrange signal %d", number);

    /* Only a call that starts after the signal is sure to see it. */
    bhl_status status = BHL_OK;
    for (bool late = false; status == BHL_OK && !late;) {
        /* A series that was continued before the signal came would have nothing left to do. */
        EXPECT(ctx, bhl_set_progress(ctx, NULL, NULL), BHL_OK, "");
        prepare_job(ctx, work);
        EXPECT(ctx, bhl_set_progress(ctx, read_flag, NULL), BHL_OK, "");
        late = interrupted;
        status = run_job(ctx, work);
    }
    CHECK_JOB(work, status != BHL_OK, "the signal did not stop it");
    EXPECT(ctx, status, BHL_ERR_CANCELLED, "cancelled");
    CHECK(interrupted == number, "the handler ran on one of the library's threads");
    timer_delete(timer);
    interrupted = 0;
    check_job_succeeds(ctx, work);
    bhl_free(ctx);
}

int main(void) {
    caller = pthread_self();
    CHECK(bhl_set_progress(NULL, read_flag, NULL) == BHL_ERR_NULL, "no context");
    for (size_t i = 0; i < operation_count; i++) {
        job work = new_long_job(&operations[i], PRIME_31_BITS);
        for (uint64_t method = 0; method < methods_of(work.op); method++)
            cancel_later_and_later(&work, method, 1);
        cancel_later_and_later(&work, BHL_METHOD_AUTO, 3);
        cancel_from_a_signal(&work, SIGINT, 1);
        /* In a batch, the helpers might take every problem and leave no turn for the callback. */
        if (!(work.op->traits & IS_BATCH)) cancel_from_a_signal(&work, SIGALRM, 3);
        free_job(&work);
    }
    return 0;
}
