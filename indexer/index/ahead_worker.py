"""The second process of ``ahead``. Each byte of its input says that one more batch is in the file."""

import gc
import os
import pickle
import sys
from typing import IO

import orjson

from indexer.index.ahead import ALLOCATIONS_PER_COLLECTION, content_key
from indexer.index.content import ContentMaker


def work(given: IO[bytes], importer: int) -> None:
    maker = None
    while os.read(0, 1) and os.getppid() == importer and has_room(sys.stdout.buffer):
        maker = maker or ContentMaker(pickle.load(given))
        made = {}
        for write in pickle.load(given):
            content = maker.content(write.identifier, write.values)
            made[content_key(write)] = (list(content), orjson.dumps(content))
        pickle.dump(made, sys.stdout.buffer)
        sys.stdout.buffer.flush()


def has_room(made: IO[bytes]) -> bool:
    """It leaves half of the free disk to the import itself."""
    disk = os.fstatvfs(made.fileno())
    return os.fstat(made.fileno()).st_size < disk.f_bavail * disk.f_frsize


if __name__ == "__main__":
    # It takes only time that nobody else wants.
    os.nice(19)
    gc.set_threshold(ALLOCATIONS_PER_COLLECTION)
    work(os.fdopen(int(sys.argv[1]), "rb"), int(sys.argv[2]))
