import gc
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from kotowari._corpus.job import collector_paused


@pytest.fixture(autouse=True)
def collector_on():
    gc.enable()
    yield
    gc.enable()


def test_the_collector_waits_for_the_last_of_overlapping_pauses():
    first, second = collector_paused(), collector_paused()
    first.__enter__()
    second.__enter__()
    first.__exit__(None, None, None)
    is_on_between = gc.isenabled()
    second.__exit__(None, None, None)
    assert not is_on_between
    assert gc.isenabled()


def test_a_pause_that_begins_as_another_ends_leaves_the_collector_on(monkeypatch):
    second_began, first_ended, disable = Event(), Event(), gc.disable

    def late_disable():
        second_began.set()
        first_ended.wait(1)
        disable()

    def second_pause():
        with collector_paused():
            second_began.set()

    with ThreadPoolExecutor(1) as pool:
        with collector_paused():
            monkeypatch.setattr(gc, "disable", late_disable)
            second = pool.submit(second_pause)
            assert second_began.wait(10)
        first_ended.set()
        second.result()
    assert gc.isenabled()


@pytest.mark.parametrize("was_on", [True, False])
def test_an_error_leaves_the_collector_as_it_was(was_on):
    if not was_on:
        gc.disable()
    with pytest.raises(KeyError), collector_paused():
        raise KeyError
    assert gc.isenabled() == was_on
