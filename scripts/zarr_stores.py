"""Packs stores as ZIP files whose bytes depend on nothing but their contents."""

import zipfile


def pack(store, path, method=zipfile.ZIP_DEFLATED, prefix=""):
    with zipfile.ZipFile(path, "w") as archive:
        for key in sorted(store):
            archive.writestr(zipfile.ZipInfo(prefix + key), bytes(store[key]), method)
