"""WAV and RF64, read and written as streams."""

import re
import struct
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import chain
from typing import BinaryIO

import numpy as np

from ttsfilters.audio import telephone
from ttsfilters.audio.byte_reader import ByteReader
from ttsfilters.audio.records import (
    SAMPLE_BITS,
    Audio,
    Samples,
    exact_type,
    integer_steps,
    to_int16,
)
from ttsfilters.errors import TtsError, warn
from ttsfilters.limits import MAX_SAMPLE_RATE, MIN_SAMPLE_RATE

MAGIC = (b"RIFF", b"RF64", b"BW64")
# sox's mark for a size that is not known yet. ffmpeg's mark, all ones, is a true size to sox, which
# then warns of every stream and hands a scaled size down the pipe.
OPEN_ENDED = 0x7FFFF000
MAX_RIFF_BYTES = 0xFFFF0000  # larger sizes read as open-ended

_TOO_LARGE = 0xFFFFFFFF
_PCM, _FLOAT, _EXTENSIBLE = 1, 3, 0xFFFE
_LAW_CODES = {"ALAW": 6, "ULAW": 7}
_GUID_TAIL = bytes.fromhex("000000001000800000aa00389b71")
_SUBTYPES = {
    (_PCM if name.startswith("PCM") else _FLOAT, bits): name for name, bits in SAMPLE_BITS.items()
} | {(code, 8): law for law, code in _LAW_CODES.items()}
_INFO_IDS = {
    "title": b"INAM",
    "artist": b"IART",
    "album": b"IPRD",
    "date": b"ICRD",
    "genre": b"IGNR",
    "tracknumber": b"ITRK",
    "comment": b"ICMT",
    "copyright": b"ICOP",
}
_HEADER = re.compile(rb"(?s)RIFF....WAVE")
_MAYBE_HEADER = re.compile(rb"(?s)R(?:IFF....WAVE|IFF.{0,7}\Z|IF?\Z|\Z)")
_MAX_FORMAT_BYTES = 4096
_MOVE_BYTES = 1 << 22


def encode(samples: Samples, subtype: str) -> bytes:
    """Interleaved little-endian samples."""
    if subtype in telephone.LAWS:
        return telephone.compress(samples, subtype)
    bits = SAMPLE_BITS[subtype]
    if not subtype.startswith("PCM"):
        return samples.astype(f"<f{bits // 8}").tobytes()
    if bits == 16:
        return to_int16(samples.ravel(), 2.0**15).astype("<i2", copy=False).tobytes()
    steps = integer_steps(samples, bits)
    if bits == 8:
        return (steps + 128).astype("u1").tobytes()
    if bits == 24:
        return steps.ravel().astype("<i4").view("u1").reshape(-1, 4)[:, :3].tobytes()
    return steps.astype(f"<i{bits // 8}").tobytes()


def decode(data: bytes, subtype: str, channels: int) -> Samples:
    if subtype in telephone.LAWS:
        return telephone.expand(data, subtype).reshape(-1, channels)
    bits, kind = SAMPLE_BITS[subtype], exact_type(subtype)
    if not subtype.startswith("PCM"):
        return np.frombuffer(data, f"<f{bits // 8}").astype(kind).reshape(-1, channels)
    steps: np.ndarray
    if bits == 8:
        steps = np.frombuffer(data, "u1").astype("i2") - 128
    elif bits == 24:
        wide = np.zeros((len(data) // 3, 4), "u1")
        wide[:, 1:] = np.frombuffer(data, "u1").reshape(-1, 3)
        steps = wide.view("<i4") >> 8
    else:
        steps = np.frombuffer(data, f"<i{bits // 8}")
    return np.multiply(steps, 2.0 ** (1 - bits), dtype=kind).reshape(-1, channels)


def read_wav(source: ByteReader) -> Iterator[Audio]:
    """The sound of one WAV. `source` is left at its end, where another may begin."""
    layout, size, raw_rate = _read_header(source)
    code, channels, rate, _, frame_bytes, _ = struct.unpack_from("<HHIIHH", layout)
    if code == _EXTENSIBLE and len(layout) >= 26:
        (code,) = struct.unpack_from("<H", layout, 24)
    if not channels or not frame_bytes:
        raise TtsError("the WAV header is damaged: it states no channels or no sample size")
    data = _until_next_wav(source) if size is None else _whole(source, size)
    sample_bytes, spare_bytes = divmod(frame_bytes, channels)
    subtype = _SUBTYPES.get((code, 8 * sample_bytes))
    if subtype and not spare_bytes:
        for audio in read_samples(data, subtype, channels, rate):
            yield replace(audio, raw_rate=raw_rate)
    else:  # ADPCM, GSM and the like
        from ttsfilters.audio.compressed import read_compressed

        yield from read_compressed(chain([_header(_chunk(b"fmt ", layout), size)], data))
    _skip_trailing_chunks(source)


def read_samples(
    pieces: Iterable[bytes], subtype: str, channels: int, rate: int
) -> Iterator[Audio]:
    """Bare samples, as they arrive. A-law and μ-law become 16-bit."""
    held_as = "PCM_16" if subtype in telephone.LAWS else subtype
    for frames in chain([b""], _frames(pieces, channels * _bits(subtype) // 8)):
        yield Audio(decode(frames, subtype, channels), rate, held_as)


def _bits(subtype: str) -> int:
    return 8 if subtype in telephone.LAWS else SAMPLE_BITS[subtype]


def _read_header(source: ByteReader) -> tuple[bytes, int | None, int]:
    """The format chunk; the size of the samples in bytes, None if open-ended; and the raw rate."""

    def take(count: int) -> bytes:
        data = source.read(count)
        if len(data) < count:
            raise TtsError("the input is incomplete: the WAV ends before its samples begin")
        return data

    _, riff_size, form = struct.unpack("<4sI4s", take(12))
    if form != b"WAVE":
        raise TtsError("this is a RIFF file, but not a WAV")
    layout, long_size, position = b"", None, 12
    while True:
        name, size = struct.unpack("<4sI", take(8))
        position += 8
        if name == b"data":
            break
        padded = size + size % 2
        position += padded
        if name in (b"fmt ", b"ds64") and 16 <= size <= _MAX_FORMAT_BYTES:
            body = take(padded)[:size]
            if name == b"fmt ":
                layout = body
            else:
                riff_size, long_size = struct.unpack_from("<qq", body)
        elif name in (b"fmt ", b"ds64") or not _is_chunk_name(name):
            raise TtsError("the WAV header is damaged")
        else:
            source.skip(padded)
    if not layout:
        raise TtsError("the WAV header is damaged: no format comes before the samples")
    if long_size is not None and size == _TOO_LARGE:
        size = long_size
    elif size >= MAX_RIFF_BYTES or 0x7FFF0000 <= size <= 0x80000000:  # ffmpeg; sox and arecord
        surplus = riff_size - (position - 8 + size)
        is_ours = size == OPEN_ENDED and MIN_SAMPLE_RATE <= surplus <= MAX_SAMPLE_RATE
        return layout, None, surplus if is_ours else 0
    if size == 0 and position - 8 < riff_size < OPEN_ENDED:
        return layout, 0, 0  # truly empty: other chunks follow
    if size == 0 and source.peek(4) in MAGIC:
        return layout, 0, 0
    return layout, size if size > 0 else None, 0


def _until_next_wav(source: ByteReader) -> Iterator[bytes]:
    """Open-ended samples. Only what may be the start of another stream's header is held back."""
    while data := source.arrived():
        suspect = _MAYBE_HEADER.search(data)
        if suspect is None or suspect.start():
            yield source.read(suspect.start() if suspect else len(data))
        elif _HEADER.match(source.peek(12)):
            return
        else:
            yield source.read(1)


def _whole(source: ByteReader, size: int) -> Iterator[bytes]:
    start = source.position
    yield from source.pieces(size)
    count = source.position - start
    if count < size:
        raise TtsError(
            f"the input is incomplete: the WAV header states {size:,} bytes of sound,"
            f" but there are {count:,}"
        )


def _frames(pieces: Iterable[bytes], frame_bytes: int) -> Iterator[bytes]:
    rest, count = b"", 0
    for piece in pieces:
        rest += piece
        if whole := len(rest) - len(rest) % frame_bytes:
            yield rest[:whole]
            rest, count = rest[whole:], count + whole
    if rest and not (rest == b"\0" and count % 2):  # RIFF pads odd sizes
        raise TtsError("the input is incomplete: the sound ends in the middle of a sample")


def _is_chunk_name(name: bytes) -> bool:
    return len(name) == 4 and name.isascii() and name.decode().rstrip().replace("_", "a").isalnum()


def _skip_trailing_chunks(source: ByteReader) -> None:
    from ttsfilters.audio import joined, mpeg  # not for `say`, which only writes

    while True:
        if source.peek(1) == b"\0":
            source.read(1)
        head = source.peek(8)
        if head[:4] in MAGIC or mpeg.frame_of(head) or joined.starts_file(source):
            return
        if len(head) < 8 or not _is_chunk_name(head[:4]):
            stray = source.skip()
            break
        size = 8 + int.from_bytes(head[4:], "little")
        stray = source.skip(size)
        if stray < size:
            break
    if stray > joined.MAX_STRAY_BYTES:
        raise TtsError(f"the WAV header is wrong: {stray:,} bytes follow the sound that it states")


def write_wav(
    first: Audio, sound: Iterable[Audio], stream: BinaryIO, seekable: bool, tags: Mapping[str, str]
) -> None:
    """Write `sound`, which has the format of `first`. Sizes are filled in if `seekable`."""
    frame_bytes = first.samples.shape[1] * _bits(first.subtype) // 8
    chunks = _opening_chunks(first, OPEN_ENDED // frame_bytes, tags)
    start = stream.tell() if seekable else 0
    header = _header(chunks, None, first.raw_rate)
    stream.write(header)
    size = 0
    for audio in sound:
        before = size
        size += write_samples(audio, stream)
        if not seekable and before <= OPEN_ENDED < size:
            warn("", "the WAV stream is past 2 GiB; ffmpeg reads on only with -ignore_length 1")
    if not seekable:
        return
    stream.write(bytes(size % 2))
    end = stream.tell()
    chunks = _opening_chunks(first, size // frame_bytes, tags)
    if end - start < MAX_RIFF_BYTES:
        header = _header(chunks, size)
    elif stream.readable():
        longer = _rf64_header(chunks, size, size // frame_bytes)
        _move(stream, start + len(header), end, len(longer) - len(header))
        header, end = longer, end + len(longer) - len(header)
    stream.seek(start)
    stream.write(header)
    stream.seek(end)


def write_samples(audio: Audio, stream: BinaryIO) -> int:
    """Send bare samples at once, and return the count of bytes."""
    data = encode(audio.samples, audio.subtype)
    stream.write(data)
    stream.flush()
    return len(data)


def _chunk(name: bytes, body: bytes) -> bytes:
    return name + struct.pack("<I", len(body)) + body + bytes(len(body) % 2)


def _opening_chunks(audio: Audio, frames: int, tags: Mapping[str, str]) -> bytes:
    chunks = _format_chunk(audio)
    if audio.subtype in telephone.LAWS:  # a compressed format must state its length in samples
        chunks += _chunk(b"fact", struct.pack("<I", min(frames, _TOO_LARGE)))
    return chunks + _info_chunk(tags)


def _format_chunk(audio: Audio) -> bytes:
    channels, bits = audio.samples.shape[1], _bits(audio.subtype)
    code = _PCM if audio.subtype.startswith("PCM") else _LAW_CODES.get(audio.subtype, _FLOAT)
    frame_bytes = channels * bits // 8
    fields = struct.pack(
        "<HIIHH", channels, audio.rate, audio.rate * frame_bytes, frame_bytes, bits
    )
    if channels > 2:
        code, fields = _EXTENSIBLE, fields + struct.pack("<HHIH", 22, bits, 0, code) + _GUID_TAIL
    elif code != _PCM:
        fields += bytes(2)  # every format but PCM states the size of its extension
    return _chunk(b"fmt ", struct.pack("<H", code) + fields)


def _info_chunk(tags: Mapping[str, str]) -> bytes:
    entries = b"".join(_chunk(_INFO_IDS[key], text.encode() + b"\0") for key, text in tags.items())
    return _chunk(b"LIST", b"INFO" + entries) if entries else b""


def _header(chunks: bytes, size: int | None, raw_rate: int = 0) -> bytes:
    """An open-ended RIFF size means nothing to other readers, so it carries the raw rate down the
    pipe as a surplus. A chunk for it would cost the stream its plain 44-byte header.
    """
    size = OPEN_ENDED if size is None else size
    riff_size = min(12 + len(chunks) + size + size % 2 + raw_rate, _TOO_LARGE)
    size = min(size, _TOO_LARGE)
    return (
        struct.pack("<4sI", b"RIFF", riff_size)
        + b"WAVE"
        + chunks
        + struct.pack("<4sI", b"data", size)
    )


def _rf64_header(chunks: bytes, size: int, frames: int) -> bytes:
    sizes = struct.pack("<QQQI", 48 + len(chunks) + size + size % 2, size, frames, 0)
    return b"RF64" + _header(_chunk(b"ds64", sizes) + chunks, _TOO_LARGE)[4:]


def _move(stream: BinaryIO, start: int, end: int, distance: int) -> None:
    """Make room for RF64's header. Reserving it would cost every file its plain 44-byte one."""
    for position in reversed(range(start, end, _MOVE_BYTES)):
        stream.seek(position)
        data = stream.read(min(_MOVE_BYTES, end - position))
        stream.seek(position + distance)
        stream.write(data)
