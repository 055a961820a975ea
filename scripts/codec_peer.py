"""The other side of the codecs' tests: `encode FOLDER` writes seeded cases, `decode FOLDER` checks what we wrote."""
# needs: numpy numcodecs blosc lz4 zstandard

import itertools
import json
import sys
import zlib
from pathlib import Path

import blosc
import lz4.block
import numcodecs
import numpy as np
import zstandard

command, folder = sys.argv[1], Path(sys.argv[2])
random = np.random.default_rng(19)


def mixture(size):
    """Noise, runs, repeats of every short period, and repeats from far back."""
    data = bytearray()
    while len(data) < size:
        length = int(random.choice([3, 14, 15, 19, 40, 270, 274, 900, 3000]))
        back = int(random.integers(1, random.choice([18, 300, 70_000])))
        piece = random.bytes(length) if back > len(data) or random.random() < 0.3 else data[-back:][:length]
        data += (piece * length)[:length]
    return bytes(data[:size])


DATA = {size: mixture(size) for size in [0, 1, 13, 127, 1024, 5001, 70_003, 1_200_007]}
DATA["noise"] = random.bytes(9000)
DATA["zeros"] = bytes(70_000)


def blosc_cases():
    for inner, shuffle, item_size in itertools.product(blosc.cnames, range(3), [1, 2, 3, 4, 8, 16, 17, 255]):
        for key, block_size in [(0, 0), (13, 0), (1024, 0), (5001, 1088), (70_003, 0), ("noise", 0), ("zeros", 0)]:
            blosc.set_blocksize(block_size)
            frame = blosc.compress(DATA[key], item_size, 5, shuffle, inner)
            yield f"Blosc {inner}, shuffle {shuffle} by {item_size}, {key}", {"name": "blosc"}, DATA[key], frame
    # Several threads leave the blocks in any order.
    blosc.set_nthreads(2)
    for inner, shuffle in itertools.product(blosc.cnames, range(3)):
        frame = blosc.compress(DATA[1_200_007], 4, 1 if inner in ["zlib", "zstd", "lz4hc"] else 9, shuffle, inner)
        yield f"Blosc {inner}, shuffle {shuffle}, large", {"name": "blosc"}, DATA[1_200_007], frame


def crc32c(data):
    """Bit by bit, as RFC 3720 defines it."""
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = (crc >> 1) ^ (0x82F63B78 if crc & 1 else 0)
    return (crc ^ 0xFFFFFFFF).to_bytes(4, "little")


def stream_cases():
    unsized = zstandard.ZstdCompressor(write_content_size=False, write_checksum=True).compress
    skippable = bytes.fromhex("532a4d18 02000000 ffff")
    for key, data in DATA.items():
        yield f"zlib, {key}", {"name": "zlib", "wrapper": "zlib"}, data, zlib.compress(data)
        yield f"LZ4, {key}", {"name": "lz4-block"}, data, numcodecs.LZ4().encode(data)
        yield f"Zstandard, {key}", {"name": "zstd"}, data, zstandard.compress(data)
        yield f"Zstandard of no stated size, {key}", {"name": "zstd"}, data, unsized(data)
        frames = unsized(data[:700]) + skippable + zstandard.compress(data[700:])
        yield f"Zstandard in frames, {key}", {"name": "zstd"}, data, frames
        if len(data) < 10**5:
            crc = crc32c(data)
            yield f"CRC-32C, {key}", {"name": "crc32c"}, data, data + crc
            yield f"CRC-32C at the start, {key}", {"name": "crc32c", "atStart": True}, data, crc + data


def delta_cases():
    integers = [kind + size for kind in "iu" for size in "1248"]
    pairs = list(itertools.product(integers + ["f4", "f8"], repeat=2))
    for (name, stored_name), orders in itertools.product(pairs, ["<<", "><", "<>"]):
        dtype, stored = np.dtype(orders[0] + name), np.dtype(orders[1] + stored_name)
        # NumPy adds these in floats, where a value out of range has no defined result.
        in_floats = np.result_type(dtype, stored).kind == "f"
        if dtype.kind == stored.kind == "f":
            values = random.normal(size=50).astype(dtype)
        elif in_floats or stored.itemsize < dtype.itemsize:
            values = random.integers(0, 3, 50).cumsum().astype(dtype)
        else:
            values = np.frombuffer(random.bytes(50 * dtype.itemsize), dtype)
        codec = numcodecs.Delta(dtype, stored)
        encoded = codec.encode(values)
        step = {"name": "delta", "type": dtype.str, "stored": stored.str}
        yield f"delta of {dtype.str} as {stored.str}", step, codec.decode(encoded).tobytes(), encoded.tobytes(), values.tobytes()


def encode():
    places = {}
    with open(folder / "bytes", "wb") as file:

        def place(data):
            if data not in places:
                places[data] = [file.tell(), file.tell() + file.write(data)]
            return places[data]

        cases = [
            {"label": label, "step": step, "places": [place(data) for data in contents]}
            for label, step, *contents in itertools.chain(blosc_cases(), stream_cases(), delta_cases())
        ]
    print(json.dumps(cases))


def decode():
    """Prints the names of the files that do not decode to their `.plain` neighbour."""
    decoders = {
        ".blosc": blosc.decompress,
        ".zstd": zstandard.ZstdDecompressor().decompress,
        ".lz4-block": lz4.block.decompress,
    }
    paths = [path for path in folder.iterdir() if path.suffix in decoders]
    wrong = [
        path.name
        for path in paths
        if decoders[path.suffix](path.read_bytes()) != (folder / f"{path.name.split('-')[0]}.plain").read_bytes()
    ]
    print(json.dumps({"checked": len(paths), "wrong": wrong}))


{"encode": encode, "decode": decode}[command]()
