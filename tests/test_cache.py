"""The cache of recent results."""

from apdr.server.cache import Cache


def test_the_least_recently_used_value_is_dropped():
    cache = Cache(2)
    cache.put("a", 1)
    cache.put("b", 2)
    assert cache.get("a") == 1
    cache.put("c", 3)
    assert [cache.get(key) for key in "abc"] == [1, None, 3]


def test_putting_a_key_again_replaces_its_value_and_makes_it_recent():
    cache = Cache(2)
    for key, value in [("a", 1), ("b", 2), ("a", 0), ("c", 3)]:
        cache.put(key, value)
    assert [cache.get(key) for key in "abc"] == [0, None, 3]
