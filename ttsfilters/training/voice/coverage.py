"""Choose the sentences or words that cover the most pairs of phones for their length."""

import heapq
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from ttsfilters.formats.fields import PAUSE
from ttsfilters.formats.records import Directive
from ttsfilters.formats.transcription import Transcription
from ttsfilters.voice.takes import Take

Diphone = tuple[str, str]

_SHORTEST_PHONES, _LONGEST_PHONES = 25, 130  # of a sentence that is easy to read in one take


def diphones_of(takes: Iterable[Take]) -> Counter[Diphone]:
    """The pairs that a voice has whole."""
    return Counter(
        (first.triphone.phone, second.triphone.phone)
        for take in takes
        for first, second in pairwise(take.units)
        if not first.dropped and not second.dropped
    )


def by_coverage(
    items: Sequence[Sequence[Diphone]], lengths: Sequence[float], have: Counter[Diphone]
) -> Iterator[int]:
    """The items' indices, best first. A common pair is worth more, and each repeat much less."""
    frequency = Counter(pair for item in items for pair in item)
    have = Counter(have)

    def worth(index: int) -> float:
        gain = sum(
            frequency[pair] ** 0.5 / (1 + have[pair]) ** 2 for pair in dict.fromkeys(items[index])
        )
        return gain / lengths[index]

    heap = [(-worth(index), index) for index in range(len(items))]
    heapq.heapify(heap)
    while heap:  # worth only falls, so an item that still leads when judged again is the best
        _, index = heapq.heappop(heap)
        entry = (-worth(index), index)
        if heap and entry > heap[0]:
            heapq.heappush(heap, entry)
        else:
            have.update(items[index])
            yield index


def choose_script(records: Iterable[object], count: int, have: Counter[Diphone]) -> list[str]:
    """The sentences to record, from `transcribe`'s records with their `;; text` labels."""
    sentences: dict[str, list[str]] = {}
    phones: list[str] = []
    for record in records:
        if isinstance(record, Directive) and record.key == "text":
            phones = sentences[record.value] = [PAUSE]
        elif isinstance(record, Transcription):
            phones += [phone for word in record.words for phone in word]
            phones += [PAUSE] if record.pause_ms else []
    easy = [
        text for text, own in sentences.items() if _SHORTEST_PHONES <= len(own) <= _LONGEST_PHONES
    ]
    texts = easy if len(easy) >= count else list(sentences)
    items = [list(pairwise(sentences[text])) for text in texts]
    order = by_coverage(items, [len(item) + 1 for item in items], have)
    return [texts[index] for _, index in zip(range(count), order, strict=False)]
