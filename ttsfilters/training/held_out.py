"""Set words aside for testing a stress guesser, so that it has seen none of their relatives."""

from collections.abc import Mapping, Sequence
from zlib import crc32

_HELD_OUT = 40  # one stem in so many
_FAMILY_LETTERS = 5  # stems that begin with the same ones stay together


def split_by_stem(
    by_stem: Mapping[str, Sequence[str]], forms_per_stem: int
) -> tuple[list[str], list[str]]:
    """The forms to train on, and those to test on."""
    train: list[str] = []
    test: list[str] = []
    for stem, forms in by_stem.items():
        is_held_out = crc32(stem[:_FAMILY_LETTERS].encode()) % _HELD_OUT == 0
        chosen = test if is_held_out else train
        chosen.extend(forms[:forms_per_stem])
    return train, test
