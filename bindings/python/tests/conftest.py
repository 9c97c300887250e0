import signal

import pytest


@pytest.fixture
def on_sigint():
    """Sets the handler, which a test run in the background would otherwise inherit as ignored."""
    previous = signal.getsignal(signal.SIGINT)
    yield lambda handler: signal.signal(signal.SIGINT, handler)
    signal.signal(signal.SIGINT, previous)
