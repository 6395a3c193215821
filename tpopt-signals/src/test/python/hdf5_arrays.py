"""Fills HDF5 files with arrays in every combination of filters, index, resizing and type."""

import itertools

import h5py
import numpy as np

TYPES = [order + code for code in ["f2", "f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"] for order in "<>"]
FILTERS = {
    "gzip": lambda settings: settings.set_deflate(4),
    "lzf": lambda settings: settings.set_filter(h5py.h5z.FILTER_LZF, h5py.h5z.FLAG_OPTIONAL),
    "shuffle": lambda settings: settings.set_shuffle(),
    "fletcher32": lambda settings: settings.set_fletcher32(),
}
random = np.random.default_rng(5)
counter = itertools.count()


def numbers(shape, dtype="<f8"):
    """Noise that fills the type's bits and then a run that repeats, so that LZF takes some chunks and skips others."""
    dtype, size = np.dtype(dtype), int(np.prod(shape))
    noise = random.normal(size=size) if dtype.kind == "f" else np.frombuffer(random.bytes(size * dtype.itemsize), dtype)
    return np.where(np.arange(size) < size // 2, noise, noise[np.arange(size) % 3]).astype(dtype).reshape(shape)


def creation(filters=(), chunks=None):
    settings = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    if chunks:
        settings.set_chunk(chunks)
    for name in filters:
        FILTERS[name](settings)
    return settings


def store(file, label, data, chunks, filters=(), **more):
    # Small groups are quicker to list, which each reading does.
    number = next(counter)
    name = f"{number // 16}/{number} {label} {'+'.join(filters)}".strip()
    return file.create_dataset(name, data=data, chunks=chunks, dcpl=creation(filters, chunks), **more)


def filter_orders(file):
    """Every order of every choice of filters. The last type's chunks have an odd number of bytes."""
    for count in range(len(FILTERS) + 1):
        for filters, dtype in itertools.product(itertools.permutations(FILTERS, count), ["<f8", ">f4", "i1"]):
            store(file, dtype, numbers(300, dtype), (67,), filters)
    store(file, "ones", np.full(600_000, -1, "i4"), (600_000,), ["fletcher32", "gzip"])
    store(file, "zeros", np.zeros(100), (50,), ["fletcher32"])


def indexes(file):
    """Each axis is fixed, roomy or unlimited. With the chunks, that decides the index."""
    pipelines = [(), ("shuffle", "gzip", "fletcher32"), ("lzf",)]
    for shape, tile in [((90,), (7,)), ((9, 22), (2, 5)), ((5, 6, 7), (2, 4, 3))]:
        for maxshape in itertools.product(*[(size, 3 * size, None) for size in shape]):
            for chunks, filters in itertools.product({tile, shape, tile[:1] + shape[1:]}, pipelines):
                order = random.choice(["<", ">"])
                store(file, f"{maxshape} {chunks}", numbers(shape, order + "f4"), chunks, filters, maxshape=maxshape)
            early = creation()
            early.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
            file.create_dataset(f"early {maxshape}", data=numbers(shape), chunks=tile, maxshape=maxshape, dcpl=early)


def long_indexes(file):
    for filters in [(), ("fletcher32",)]:
        store(file, "fixed pages", numbers(2500), (1,), filters)
        store(file, "one full page", numbers(1024), (1,), filters)
        store(file, "absent pages", numbers((4, 30)), (1, 1), filters, maxshape=(9, 3000))
        store(file, "super blocks", numbers((3, 900)), (1, 1), filters, maxshape=(3, None))
        # An extensible array has pages from entry 131,060. Room on the other axis gets there with few chunks.
        store(file, "extensible pages", numbers((150, 12)), (1, 1), filters, maxshape=(None, 4001))
        store(file, "deep tree", numbers((100, 130), "f4"), (1, 1), filters, maxshape=(None, None))


def resized(file):
    for maxshape, filters, fill in itertools.product(
        [(40, 40), (None, 40), (40, None), (None, None)], [(), ("shuffle", "lzf")], [None, -7.5]
    ):
        for shapes in [[(20, 31)], [(5, 7)], [(5, 7), (14, 25)], [(20, 6)]]:
            dataset = store(
                file, f"{shapes}", numbers((9, 22), ">f8"), (2, 5), filters, maxshape=maxshape, fillvalue=fill
            )
            for shape in shapes:
                dataset.resize(shape)
    for maxshape, fill, when in itertools.product([(900,), (None,)], [None, np.nan, 3], ["ifset", "never", "alloc"]):
        name = f"holes {maxshape} {fill} {when}"
        dataset = file.create_dataset(
            name, (900,), "f4", chunks=(10,), maxshape=maxshape, fillvalue=fill, fill_time=when
        )
        dataset[200:300], dataset[700:720] = numbers(100), 1


def types(file):
    # Only x86 has the long double that TpopT reads.
    for dtype in TYPES + (["g"] if np.finfo(np.longdouble).nmant == 63 else []):
        data = numbers(120, dtype)
        file[f"{dtype} contiguous"] = data
        compact = creation()
        compact.set_layout(h5py.h5d.COMPACT)
        file.create_dataset(f"{dtype} compact", data=data, dcpl=compact)
        store(file, dtype, data, (50,), ["shuffle", "gzip", "fletcher32"])
    file["type"] = np.dtype(">f4")
    file.create_dataset("of a named type", data=numbers(50), dtype=file["type"])


def scale_offset(file):
    for dtype, more in itertools.product(TYPES[2:], [{}, {"fillvalue": 9}, {"shuffle": True, "compression": "lzf"}]):
        narrow = np.r_[random.uniform(0 if "u" in dtype else -50, 50, 80), np.full(40, 9), np.zeros(40)].astype(dtype)
        for data, factor in itertools.product([narrow, numbers(160, dtype)], [0, 3, 8, 21]):
            if factor <= 8 * data.itemsize:
                store(file, f"{dtype} {factor} {more}", data, (35,), scaleoffset=factor, **more)
    store(file, "strain", 1e-21 * numbers(200), (64,), scaleoffset=27)
    whole = creation(chunks=(20,))
    whole.set_filter(h5py.h5z.FILTER_NBIT)
    file.create_dataset("nbit of every bit", data=numbers(50), chunks=(20,), dcpl=whole)
