"""What zarr-python reads of each store, and how xarray's view of it differs from that of a source: STORE[=SOURCE]."""
# needs: numpy zarr xarray netCDF4

import json
import sys

import xarray
import zarr

from expected import describe


def opened(path):
    return zarr.ZipStore(path, mode="r") if path.endswith(".zip") else path


def dataset(path, group):
    if ".zarr" in path:
        return xarray.open_zarr(opened(path), group=group, consolidated=True)
    return xarray.load_dataset(path, group=group)


def difference(path, source, group):
    try:
        xarray.testing.assert_identical(dataset(path, group), dataset(source, group))
    except AssertionError as error:
        return str(error)


def read(path, source=None):
    root, found = zarr.open_consolidated(opened(path), mode="r"), {}

    def visit(name, node):
        if isinstance(node, zarr.Array):
            codec = node.compressor and node.compressor.codec_id
            found[name] = {**describe(node[...]), "chunks": node.chunks, "codec": codec, "order": node.order}
        else:
            found[f"{name}#sizes"] = dict(dataset(path, name or None).sizes)
        if source and isinstance(node, zarr.Group):
            found[f"{name}#difference"] = difference(path, source, name or None)
        found[f"{name}@"] = json.dumps(node.attrs.asdict())

    visit("", root)
    root.visititems(visit)
    return found


print(json.dumps({argument: read(*argument.split("=")) for argument in sys.argv[1:]}))
