"""The `antiquiz` command: every failure ends in a message and an exit code."""

import gc
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from ..devices.worker import Worker
from ..errors import AntiquizError
from .arguments import COMMANDS, parse
from .terminal import prepare_streams, warn


def main(argv: Sequence[str]) -> int:
    try:
        arguments = parse(argv)
        module, function = COMMANDS[arguments.command].runs.split(".")
        code = getattr(import_module(f".commands.{module}", __package__), function)(arguments)
        sys.stdout.flush()
        return int(code or 0)
    except AntiquizError as error:
        warn(f"antiquiz: {error}")
        return error.exit_code
    except KeyboardInterrupt:
        warn("\nStopped.")
        return 130
    except BrokenPipeError:
        return 141
    except OSError as error:
        warn(
            f"antiquiz: {error.filename or 'the output'}: {error.strerror}. Check the path, and that the disk has room."
        )
        return 1


def start() -> None:
    os.environ.setdefault(
        "OPENBLAS_NUM_THREADS", "1"
    )  # our matrices are too small to repay starting threads
    gc.set_threshold(50_000)  # imports make many objects and little garbage, so collect less often
    prepare_streams()
    try:
        code = main(sys.argv[1:])
    except SystemExit as stop:  # argparse, after help or a usage error
        code = int(stop.code or 0)
    clean = False
    with suppress(OSError, KeyboardInterrupt):
        sys.stderr.flush()
        sys.stdout.flush()
        clean = not Worker.unfinished
    if not clean:  # Python's shutdown would flush a closed pipe again, or crash Qiskit in mid-run
        os._exit(code)
    sys.exit(code)
