"""What a plain np.load gives: an archive, or the first array of a .npy file."""
# needs: numpy

import numpy as np

from expected import print_contents


def read(path):
    loaded = np.load(path)
    return {"arr_0": loaded} if isinstance(loaded, np.ndarray) else dict(loaded)


print_contents(read)
