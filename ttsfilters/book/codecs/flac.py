"""FLAC (RFC 9639): a piece is a run of whole frames, which get new numbers and checksums."""

import struct
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from io import BytesIO
from typing import BinaryIO

import numpy as np
import soundfile

from ttsfilters.book.codecs import Encoded, Label, Sound, blocks_of, in_frames, refuse_bitrate
from ttsfilters.book.codecs.tags import picture_block, vorbis_comments
from ttsfilters.errors import TtsError

GROUP = 1
_FRAME_SAMPLES = 4096  # libFLAC's own; many players cannot take frames of varying length
_SAMPLE_BITS = 16
_STREAM_INFO, _COMMENTS, _PICTURE, _LAST_BLOCK = 0, 4, 6, 0x80
_RATE_BYTES = {12: 1, 13: 2, 14: 2}  # after a frame's number, by the code of its sample rate
_CRC8, _CRC16 = 0x107, 0x18005
_CRC16_PERIOD = 2**15 - 1  # of the powers of x


def check(rate: int, bitrate: int | None) -> None:
    refuse_bitrate(bitrate)
    encode([np.zeros(1, np.int16)], rate, bitrate)


def encode(sounds: Sequence[Sound], rate: int, bitrate: int | None) -> list[Encoded]:
    return [_encode(sound, rate) for sound in sounds]


def _in_whole_frames(sound: Sound) -> Iterator[np.ndarray]:
    """The last pause is rounded to the nearest frame."""
    has_frames = False
    for pcm in in_frames(blocks_of(sound), _FRAME_SAMPLES):
        if len(pcm) >= _FRAME_SAMPLES:
            has_frames = True
            yield pcm
        elif not has_frames or len(pcm) >= _FRAME_SAMPLES // 2 or pcm.any():
            yield np.pad(pcm, (0, _FRAME_SAMPLES - len(pcm)))


def _encode(sound: Sound, rate: int) -> Encoded:
    file = BytesIO()
    try:
        with soundfile.SoundFile(file, "w", rate, 1, "PCM_16", format="FLAC") as encoder:
            for pcm in _in_whole_frames(sound):
                encoder.write(pcm)
            seconds = encoder.frames / rate
    except soundfile.LibsndfileError as error:
        raise TtsError(f"cannot write flac at {rate} Hz: {error.error_string}") from None
    data, start, is_last = file.getvalue(), 4, False
    if struct.unpack_from(">HH", data, 8) != (_FRAME_SAMPLES, _FRAME_SAMPLES):
        raise TtsError("this libsndfile writes FLAC frames of an unexpected length")
    while not is_last:
        is_last = bool(data[start] & _LAST_BLOCK)
        start += 4 + int.from_bytes(data[start + 1 : start + 4])
    return Encoded(data[start:], seconds)


def splice(pieces: Iterable[bytes], rate: int, label: Label, file: BinaryIO) -> None:
    file.write(_metadata(rate, 0, label))
    count = 0
    for piece in pieces:
        start, rest = piece[:4], piece[5 : 5 + _RATE_BYTES.get(piece[2] & 0x0F, 0)]
        for old, body, checksum in _frames(piece, start, rest):
            new = _header(start, count, rest)
            # A CRC is linear, so the change in the header is carried over the body unread.
            change = _times(_crc(old, _CRC16) ^ _crc(new, _CRC16), _x_to_the(8 * len(body)))
            file.write(new + body + (checksum ^ change).to_bytes(2))
            count += 1
    file.seek(0)
    file.write(_metadata(rate, count * _FRAME_SAMPLES, label))


def _frames(piece: bytes, start: bytes, rest: bytes) -> Iterator[tuple[bytes, bytes, int]]:
    """Each frame's header, body and CRC. A frame ends where the next one's header is found."""
    at, number, header = 0, 0, _header(start, 0, rest)
    while at < len(piece):
        number += 1
        following = _header(start, number, rest)
        end = piece.find(following, at + len(header))
        if end < 0:  # the last frame
            end = len(piece)
        yield header, piece[at + len(header) : end - 2], int.from_bytes(piece[end - 2 : end])
        at, header = end, following


def _header(start: bytes, number: int, rest: bytes) -> bytes:
    header = start + _coded(number) + rest
    return header + bytes([_crc(header, _CRC8)])


def _coded(number: int) -> bytes:
    """As UTF-8 would code it."""
    if number < 0x80:
        return bytes([number])
    extra = (number.bit_length() - 2) // 5
    first = (0xFF80 >> extra) & 0xFF | number >> 6 * extra
    return bytes([first, *(0x80 | number >> 6 * i & 0x3F for i in reversed(range(extra)))])


def _metadata(rate: int, samples: int, label: Label) -> bytes:
    """The frames' sizes and the MD5 of the sound are left as unknown, which is zero."""
    shape = rate << 44 | (_SAMPLE_BITS - 1) << 36 | samples  # the channels, less one, are zero
    info = struct.pack(">HH6xQ16x", _FRAME_SAMPLES, _FRAME_SAMPLES, shape)
    blocks = [(_STREAM_INFO, info)]
    if label.cover:
        blocks.append((_PICTURE, picture_block(label.cover)))
    blocks.append((_COMMENTS | _LAST_BLOCK, vorbis_comments(label.tags)))
    return b"fLaC" + b"".join(bytes([kind]) + len(b).to_bytes(3) + b for kind, b in blocks)


def _times(left: int, right: int, modulus: int = _CRC16) -> int:
    """The product of two polynomials over GF(2)."""
    product, top = 0, 1 << modulus.bit_length() - 1
    while right:
        if right & 1:
            product ^= left
        left, right = left << 1, right >> 1
        if left & top:
            left ^= modulus
    return product


@cache
def _powers_of_x() -> list[int]:
    powers = [1]
    while len(powers) < _CRC16_PERIOD:
        powers.append(_times(powers[-1], 2))
    return powers


def _x_to_the(exponent: int) -> int:
    return _powers_of_x()[exponent % _CRC16_PERIOD]


@cache
def _crc_table(modulus: int) -> list[int]:
    top = 1 << modulus.bit_length() - 1
    return [_times(byte, modulus ^ top, modulus) for byte in range(256)]


def _crc(data: bytes, modulus: int) -> int:
    table = _crc_table(modulus)
    width = modulus.bit_length() - 1
    crc = 0
    for byte in data:
        top_byte, rest = divmod(crc, 1 << (width - 8))
        crc = (rest << 8) ^ table[top_byte ^ byte]
    return crc
