import threading

import pytest

from closecall.core.threads import ahead, mapped


def test_items_keep_their_order_though_the_second_is_ready_before_the_first():
    second = threading.Event()

    def square(number):
        assert second.wait(30) if number == 0 else not second.set()
        return number**2

    assert list(mapped(square, ahead(range(50)), 2)) == [n**2 for n in range(50)]


def test_a_failure_comes_after_all_that_was_sound():
    def source():
        yield from range(5)
        raise OSError("cut")

    seen = []
    with pytest.raises(OSError, match="cut"):
        seen.extend(ahead(source()))
    assert seen == list(range(5))


def test_a_source_that_is_left_stops_and_closes_in_its_own_thread():
    drawn, threads = [], set()

    def source():
        try:
            while True:
                threads.add(threading.get_ident())
                yield drawn.append(0)
        finally:
            threads.add(threading.get_ident())
            drawn.append("closed")

    items = ahead(source(), 3)
    next(items)
    items.close()
    assert drawn[-1] == "closed"
    assert len(drawn) <= 5
    assert len(threads) == 1
