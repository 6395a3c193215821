"""Stores arrays in every way that h5py can, for Hdf5StorageTest to read back.

Each line of a `.cases` file names a file and a dataset, and counts its axes and numbers. What h5py itself reads from
those datasets follows in the same order in the `.raw` file, as big-endian float64.
"""

import itertools
import shutil
import sys
from pathlib import Path

import h5py
import numpy as np
from hdf5_arrays import creation, filter_orders, indexes, long_indexes, numbers, resized, scale_offset, types

GPS = 1126259446
CLOCK = {"start_time": GPS, "delta_t": 1 / 64}
VERSIONS = ["earliest", "v108", "v110", "v112", "v114", "latest"]
# The versions between these differ only in their headers, which the other cases cover.
INDEX_VERSIONS = ["earliest", "v110", "latest"]
out = Path(sys.argv[1])


def datasets(file):
    found = []
    file.visititems(lambda name, node: found.append((name, node)))
    return [(name, node) for name, node in found if isinstance(node, h5py.Dataset)]


def record(group, found):
    with (out / f"{group}.cases").open("a", encoding="utf-8") as cases, (out / f"{group}.raw").open("ab") as raw:
        for path, name in found:
            with h5py.File(path) as file:
                for each, dataset in [(name, file[name])] if name else datasets(file):
                    values = dataset[()]
                    print(path.name, each, values.ndim, values.size, sep="\t", file=cases)
                    raw.write(values.astype(">f8").tobytes())


def arrays():
    for write in [filter_orders, indexes, long_indexes, resized, types, scale_offset]:
        for version in INDEX_VERSIONS if write in (long_indexes, scale_offset) else VERSIONS:
            path = out / f"{write.__name__}-{version}.h5"
            with h5py.File(path, "w", libver=(version, "latest")) as file:
                write(file)
            record(write.__name__, [(path, None)])


def series(group, name="x", **more):
    dataset = group.create_dataset(name, data=numbers(200), **more)
    dataset.attrs.update(CLOCK)
    return dataset


def clutter(file, dataset):
    """Attributes and neighbours of every kind, none of which has to do with the series."""
    odd = {
        "flag": True,
        "complex": 1j,
        "record": np.array((1, 2.0), "i4,f8"),
        "words": ["a", "bc"],
        "nothing": h5py.Empty("f4"),
        "long": np.longdouble(1),
        "größe": "",
    }
    for name, value in odd.items():
        dataset.attrs[name] = file.attrs[name] = file[name] = value
    dataset.attrs["reference"] = file.ref
    dataset.attrs.update({f"large {k}": np.zeros(1000) for k in range(3)})
    dataset.attrs.update({f"note {k}": np.zeros(400) for k in range(300)})
    file.create_dataset("elsewhere", (9,), "f8", external=[("absent.bin", 0, 72)])
    file.create_dataset("szip", data=numbers(64), compression="szip")
    file["nowhere"], file["loop"] = h5py.ExternalLink("absent.h5", "x"), h5py.SoftLink("/loop")


def files():
    """Series with a clock, in every kind of file and behind every kind of link."""
    found = []
    kinds = {
        "plain": {},
        "ordered": {"track_order": True},
        "user-block": {"userblock_size": 1 << 16},
        "paged": {"fs_strategy": "page", "fs_persist": True},
    }
    for version, (kind, settings) in itertools.product(VERSIONS, kinds.items()):
        path = out / f"{kind}-{version}.h5"
        with h5py.File(path, "w", libver=(version, "latest"), **settings) as file:
            cluttered = series(file, track_order=kind == "ordered", track_times=True, compression="gzip")
            clutter(file, cluttered)
            series(file, "g/größe")
            file["g/relative"], file["absolute"] = h5py.SoftLink("./größe"), h5py.SoftLink("/g")
        with h5py.File(out / f"to-{path.name}", "w", libver=(version, "latest")) as file:
            file["chunked"], file["group"] = h5py.ExternalLink(path.name, "x"), h5py.ExternalLink(path.name, "absolute")
        found += [(path, name) for name in ["x", "g/größe", "g/relative", "absolute/größe"]]
        found += [(out / f"to-{path.name}", name) for name in ["chunked", "group/relative"]]
    for version in ["earliest", "latest"]:
        with h5py.File(out / f"crowded-{version}.h5", "w", libver=version) as file:
            dataset = series(file)
            for k in range(6000):
                file[f"{k:0100}"] = dataset
        found += [(out / f"crowded-{version}.h5", f"{k:0100}") for k in (0, 5999)]
        narrow = h5py.h5p.create(h5py.h5p.FILE_CREATE)
        narrow.set_sizes(4, 4)
        access = h5py.h5p.create(h5py.h5p.FILE_ACCESS)
        access.set_libver_bounds(getattr(h5py.h5f, f"LIBVER_{version.upper()}"), h5py.h5f.LIBVER_LATEST)
        with h5py.File(h5py.h5f.create(bytes(out / f"narrow-{version}.h5"), fcpl=narrow, fapl=access)) as file:
            series(file, compression="gzip", chunks=(9,))
        found.append((out / f"narrow-{version}.h5", "x"))
    with h5py.File(out / "swmr.h5", "w", libver="latest") as file:
        dataset = series(file, chunks=(16,), maxshape=(None,), compression="gzip")
        file.swmr_mode = True
        dataset.resize((700,))
        dataset[200:] = numbers(500)
        dataset.flush()
        shutil.copyfile(out / "swmr.h5", out / "swmr-open.h5")
    record("files", [*found, (out / "swmr.h5", "x")])


def unread():
    """Storage that is refused. Each file's remedy is followed, and must give `x` as recorded here."""
    names = ["szip", "nbit", "twelve-bit", "virtual", "external"]
    file = {name: h5py.File(out / f"{name}.h5", "w") for name in names}
    series(file["szip"], compression="szip")
    twelve = h5py.h5t.STD_I16LE.copy()
    twelve.set_precision(12)
    h5py.h5d.create(file["twelve-bit"].id, b"x", twelve, h5py.h5s.create_simple((200,)))
    unsigned = h5py.h5t.STD_U16LE.copy()
    unsigned.set_precision(12)
    packed = creation(chunks=(50,))
    packed.set_filter(h5py.h5z.FILTER_NBIT)
    h5py.h5d.create(file["nbit"].id, b"x", unsigned, h5py.h5s.create_simple((200,)), packed)
    file["twelve-bit"]["x"][:], file["nbit"]["x"][:] = np.arange(-100, 100), np.arange(200)
    layout = h5py.VirtualLayout((200,), "f8")
    layout[:] = h5py.VirtualSource("swmr.h5", "x", (700,))[100:300]
    file["virtual"].create_virtual_dataset("x", layout)
    series(file["external"], external=[(str(out / "values.bin"), 0, 1600)])
    for each in file.values():
        each["x"].attrs.update(CLOCK)
        each.close()
    record("unread", [(out / f"{name}.h5", "x") for name in names])
    with h5py.File(out / "zstd.h5", "w") as other:
        dataset = other.create_dataset("x", (9,), "f8", chunks=(9,), compression=32015, allow_unknown_filter=True)
        dataset.id.write_direct_chunk((0,), b"packed")
    with h5py.File(out / "unwritten.h5", "w", libver="latest") as other:
        other.create_dataset("contiguous", (9,), "f8")
        other.create_dataset("chunked", (9,), "f8", chunks=(3,))
        other["lost"] = h5py.ExternalLink("absent.h5", "x")


def clocks():
    starts = {
        "long": np.longdouble(GPS),
        "big": np.array([GPS], ">u8"),
        "text": f"+{GPS}.",
        "bytes": np.bytes_(str(GPS)),
    }
    odd = {"record": np.array((GPS, 0), "i8,i8"), "pair": [GPS, 0], "flag": True, "date": "14 September", "complex": 1j}
    with h5py.File(out / "clocks.h5", "w", libver="latest") as file:
        for name, value in (starts | odd).items():
            series(file, f"start/{name}").attrs["start_time"] = value
            series(file, f"step/{name}").attrs["delta_t"] = value


def flipped():
    """Files with one bit wrong in the second chunk of one dataset."""
    for name, target, more in [
        ("strain", "strain/Strain", {"compression": "gzip"}),
        ("plain", "strain/Strain", {}),
        ("shuffled", "strain/Strain", {"shuffle": True, "compression": "lzf"}),
        ("mask", "quality/simple/DQmask", {}),
        ("names", "quality/simple/DQShortnames", {}),
        ("spectrum", "psd", {}),
    ]:
        with h5py.File(path := out / f"flipped-{name}.h5", "w") as file:
            more |= {"chunks": (2,), "fletcher32": True}
            file.create_dataset("strain/Strain", data=numbers(256), **more).attrs.update(CLOCK)
            file.create_dataset("quality/simple/DQmask", data=[3, 3, 3, 3], **more)
            file.create_dataset("quality/simple/DQShortnames", data=np.array([b"DATA", b"CBC_CAT1", b"CAT2"]), **more)
            file.create_dataset("psd", data=numbers(9) ** 2, **more).attrs["delta_f"] = 1.0
            at = file[target].id.get_chunk_info(1).byte_offset
        content = bytearray(path.read_bytes())
        content[at + 1] ^= 4
        path.write_bytes(content)


def small():
    """A file of each generation with little in it but structure, to be damaged at random."""
    for version in ["earliest", "latest"]:
        with h5py.File(out / f"small-{version}.h5", "w", libver=version) as file:
            dataset = series(file, "g/x", chunks=(16,), maxshape=(None,), compression="lzf", fletcher32=True)
            dataset.attrs.update({f"note {k}": "text" for k in range(9)}, channel="H1:STRAIN")


for step in [arrays, files, unread, clocks, flipped, small]:
    step()
