"""What is kept in memory, because every click opens the case again.

A cache checks no role. Whoever reads from one does that first, each time.
"""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

Value = TypeVar("Value")


class Recent(Generic[Value]):
    """The values that were last used. Unlike `lru_cache`, it lets the key differ from what makes the value."""

    def __init__(self, most: int) -> None:
        self._most = most
        self._values: OrderedDict[Hashable, Value] = OrderedDict()
        self._lock = threading.Lock()
        _caches.append(self)

    def get(self, key: Hashable, make: Callable[[], Value]) -> Value:
        with self._lock:
            if key in self._values:
                self._values.move_to_end(key)
                return self._values[key]
        value = make()
        with self._lock:
            self._values[key] = value
            if len(self._values) > self._most:
                self._values.popitem(last=False)
        return value

    def clear(self) -> None:
        with self._lock:
            self._values.clear()


_caches: list[Recent[Any]] = []


def forget() -> None:
    """Empty every cache, so that nothing of a deleted case stays in memory."""
    for cache in _caches:
        cache.clear()
