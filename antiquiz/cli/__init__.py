"""The command line: its options, and a function for each command."""

import os

# Our matrices are too small to gain from threads, and starting them takes 65 ms of processor time.
# NumPy reads this when it is loaded, so it stands here, ahead of every import of the command line.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
