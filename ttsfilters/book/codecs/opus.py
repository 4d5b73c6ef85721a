"""Ogg Opus (RFC 7845): a piece is a whole stream, whose pages get new numbers and positions."""

import base64
import struct
from collections.abc import Iterable, Iterator, Sequence
from io import BytesIO
from itertools import chain, islice
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from ttsfilters.audio.compressed import checked_bitrate, coded_rate
from ttsfilters.audio.ogg import Renumberer
from ttsfilters.book.codecs import Encoded, Label, Sound, file_of, in_frames, resampled
from ttsfilters.book.codecs.tags import picture_block, vorbis_comments

GROUP = 1
_CLOCK_HZ = 48_000
# The length of a frame in each mode (RFC 6716 §3.1): SILK, hybrid and CELT.
_FRAME_TICKS = (480, 960, 1920, 2880) * 3 + (480, 960) * 2 + (120, 240, 480, 960) * 4
_HEADER_PAGES = 2
_FULL = 255  # bytes in a segment that does not end its packet, and segments in a page
_CONTINUED, _FIRST, _LAST = 1, 2, 4
_PAGE_HEADER = struct.Struct("<4sxBq4xI4xB")
_PAGE_MS = 800  # 20 ms take up to 6 segments
_AMPLE_BITRATE = 48  # kbit/s; below it the quick setting makes speech less clear


class _Effort(NamedTuple):
    complexity: int  # of the encoder, from 0 to 10
    packet_ms: int


_QUICK = _Effort(3, 60)  # each packet is a call from Python
_CAREFUL = _Effort(10, 20)


class _Page(NamedTuple):
    flags: int
    lacing: bytes
    body: bytes

    @property
    def ends_a_packet(self) -> bool:
        return self.lacing.count(_FULL) < len(self.lacing)


def check(rate: int, bitrate: int | None) -> None:
    encode([np.zeros(1, np.int16)], rate, bitrate)


def encode(sounds: Sequence[Sound], rate: int, bitrate: int | None) -> list[Encoded]:
    """Every piece starts with the encoder's delay, and a player skips that once for them all."""
    opus_rate = coded_rate("opus", rate)
    bitrate = checked_bitrate("opus", opus_rate, 1, bitrate)
    streams = [_stream(resampled(own, rate, opus_rate), opus_rate, bitrate) for own in sounds]
    return [
        Encoded(data, sum(_ticks(_pages(data)[_HEADER_PAGES:])) / _CLOCK_HZ) for data in streams
    ]


def _stream(blocks: Iterable[np.ndarray], rate: int, bitrate: int) -> bytes:
    """libsndfile has libopus too, so its pieces fit these, but it takes only a slow setting."""
    try:
        import opuslib_next as libopus
    except (ImportError, RuntimeError):  # the latter if its compiled part is missing
        return file_of(blocks, rate, "opus", bitrate)
    encoder = libopus.Encoder(rate, 1, libopus.APPLICATION_AUDIO)
    encoder.bitrate = 1000 * bitrate
    effort = _QUICK if bitrate >= _AMPLE_BITRATE else _CAREFUL
    encoder.complexity = effort.complexity
    delay_ticks = encoder.lookahead * _CLOCK_HZ // rate
    # The version, channels, delay, original rate, gain and channel mapping (RFC 7845 §5.1).
    head = struct.pack("<8sBBHIhB", b"OpusHead", 1, 1, delay_ticks, rate, 0, 0)
    pages = [_Page(0, _lacing(head), head), *_tag_pages(Label({}))]
    packets = _packets(encoder, blocks, rate * effort.packet_ms // 1000)
    pages += _sound_pages(packets, _PAGE_MS // effort.packet_ms)
    file = BytesIO()
    _write_pages(_timed_pages([pages], Label({})), file)
    return file.getvalue()


def _packets(encoder: Any, blocks: Iterable[np.ndarray], size: int) -> Iterator[bytes]:
    flush = np.zeros(encoder.lookahead + size - 1, np.int16)  # brings out the last sample
    for pcm in in_frames(chain(blocks, [flush]), size):
        if len(pcm) >= size:
            for frame in pcm.reshape(-1, size):
                yield encoder.encode(frame.tobytes(), size)


def _sound_pages(packets: Iterator[bytes], packets_a_page: int) -> Iterator[_Page]:
    while own := list(islice(packets, packets_a_page)):
        yield _Page(0, b"".join(map(_lacing, own)), b"".join(own))


def _lacing(packet: bytes) -> bytes:
    """The sizes of its segments."""
    return bytes([_FULL] * (len(packet) // _FULL) + [len(packet) % _FULL])


def _packet_ticks(packet: bytes) -> int:
    """From the packet's first byte, and its second if that counts the frames (RFC 6716, 3.1)."""
    configuration, count_code = packet[0] >> 3, packet[0] & 3
    frames = packet[1] & 0x3F if count_code == 3 else (1, 2, 2)[count_code]
    return frames * _FRAME_TICKS[configuration]


def _ticks(pages: Iterable[_Page]) -> Iterator[int]:
    """For each page, the length of the packets that end on it."""
    packet = b""
    for page in pages:
        at = ticks = 0
        for size in page.lacing:
            packet += page.body[at : at + size]
            at += size
            if size < _FULL:
                ticks += _packet_ticks(packet)
                packet = b""
        yield ticks


def _pages(data: bytes) -> list[_Page]:
    pages, at = [], 0
    while at < len(data):
        _, flags, _, _, segments = _PAGE_HEADER.unpack_from(data, at)
        body = at + _PAGE_HEADER.size + segments
        lacing = data[body - segments : body]
        at = body + sum(lacing)
        pages.append(_Page(flags & _CONTINUED, lacing, data[body:at]))
    return pages


def _tag_pages(label: Label) -> Iterator[_Page]:
    tags = dict(label.tags)
    if label.cover:
        tags["metadata_block_picture"] = base64.b64encode(picture_block(label.cover)).decode()
    packet = b"OpusTags" + vorbis_comments(tags)
    lacing = _lacing(packet)
    for at in range(0, len(lacing), _FULL):
        body = packet[at * _FULL : (at + _FULL) * _FULL]
        yield _Page(_CONTINUED if at else 0, lacing[at : at + _FULL], body)


def _timed_pages(streams: Iterable[list[_Page]], label: Label) -> Iterator[tuple[_Page, int]]:
    ticks = 0
    for index, pages in enumerate(streams):
        if not index:
            yield pages[0]._replace(flags=_FIRST), 0
            yield from ((page, 0) for page in _tag_pages(label))
        for page, own in zip(pages[_HEADER_PAGES:], _ticks(pages[_HEADER_PAGES:]), strict=True):
            ticks += own
            yield page, ticks


def splice(pieces: Iterable[bytes], rate: int, label: Label, file: BinaryIO) -> None:
    _write_pages(_timed_pages(map(_pages, pieces), label), file)


def _write_pages(pages: Iterator[tuple[_Page, int]], file: BinaryIO) -> None:
    signer = Renumberer()  # it fills in the serial number and the checksum
    number, following = 0, next(pages, None)
    while following:
        page, ticks = following
        following = next(pages, None)
        flags = page.flags | (0 if following else _LAST)
        position = ticks if page.ends_a_packet else -1
        header = _PAGE_HEADER.pack(b"OggS", flags, position, number, len(page.lacing))
        file.write(signer.feed(header + page.lacing + page.body))
        number += 1
