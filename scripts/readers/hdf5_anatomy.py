"""All that h5py can tell of each name in a file: its link, type, storage, values and attributes."""
# needs: numpy h5py

import json
import sys

import h5py
import numpy as np


def type_of(dtype):
    if dtype.names:
        return {name: type_of(dtype[name]) for name in dtype.names}
    return f"{type_of(dtype.base)} {dtype.shape}" if dtype.shape else f"{dtype.str} {dtype.metadata or ''}".strip()


def plain(value, file):
    if isinstance(value, h5py.RegionReference):
        return [file[value].name, plain(file[value][value], file)]
    if isinstance(value, h5py.Reference):
        return file[value].name if value else None
    if isinstance(value, (np.ndarray, np.void)):
        return plain(value.tolist(), file)
    if isinstance(value, (list, tuple)):
        return [plain(item, file) for item in value]
    return value if isinstance(value, (bool, int, float, str)) else repr(value)


def read(path):
    found, first_names = {}, {}

    def visit(name):
        link = file.get(name, getlink=True) if name != "/" else None
        if isinstance(link, (h5py.SoftLink, h5py.ExternalLink)):
            return {"link": [getattr(link, "filename", None), link.path]}
        node = file[name]
        if first_names.setdefault(node.id, name) != name:
            return {"same": first_names[node.id]}
        facts = {"attrs": {key: [type_of(node.attrs.get_id(key).dtype), plain(value, file)] for key, value in node.attrs.items()}}
        if isinstance(node, h5py.Group):
            found.update({inner: visit(inner) for inner in sorted(f"{name.rstrip('/')}/{member}" for member in node)})
            return facts
        facts["type"] = type_of(node.dtype)
        if isinstance(node, h5py.Dataset):
            storage = ["shape", "maxshape", "chunks", "compression", "compression_opts", "shuffle", "fletcher32"]
            facts.update({key: getattr(node, key) for key in storage}, values=plain(node[()], file))
            if node.dtype.kind in "iuf":
                facts.update(fill=repr(node.fillvalue), stored=node.id.get_storage_size())
        return facts

    with h5py.File(path) as file:
        found["/"] = visit("/")
    return found


print(json.dumps({path: read(path) for path in sys.argv[1:]}))
