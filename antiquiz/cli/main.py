"""The `antiquiz` command: every failure ends in a message and an exit code."""

import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from ..devices.worker import Worker
from ..errors import AntiquizError
from ..files.errorlog import log_error
from ..plain.terminal import prepare_streams, warn
from .arguments import COMMANDS, parse

# The exit codes. The last two are those that a shell gives to a program ended by these signals.
FAILED = 1
INTERRUPTED = 130
PIPE_CLOSED = 141


def start() -> None:
    """The whole process, from setting it up to its exit."""
    # Imports make many objects and little garbage. Collecting less often saves 70 ms of 900.
    gc.set_threshold(300_000)
    prepare_streams()
    try:
        code = main(sys.argv[1:])
    except SystemExit as stop:  # after help, a usage error or a crash of the app
        code = int(stop.code or 0)
    except BaseException as error:  # a panic in Qiskit's Rust code is not an Exception
        warn(f"antiquiz: {log_error(error)}")
        code = FAILED
    if not _can_shut_down():
        os._exit(code)
    gc.freeze()  # or Python would spend 0.2 s on searching Qiskit for garbage before it exits
    sys.exit(code)


def main(argv: Sequence[str]) -> int:
    """Run one command and give its exit code. An error that nobody foresaw is left to `start`."""
    try:
        return run_command(argv)
    except AntiquizError as error:
        warn(f"antiquiz: {error}")
        return error.exit_code
    except KeyboardInterrupt:
        warn("\nStopped.")
        return INTERRUPTED
    except BrokenPipeError:
        return PIPE_CLOSED
    except OSError as error:
        if error.strerror is None:  # it comes from a library, and is not about a file
            raise
        place = error.filename or "the output"
        warn(f"antiquiz: {place}: {error.strerror}. Check the path, and that the disk has room.")
        return FAILED


def run_command(argv: Sequence[str]) -> int:
    arguments = parse(argv)
    module_name, function_name = COMMANDS[arguments.command].function.split(".")
    module = import_module(f".commands.{module_name}", __package__)
    command = getattr(module, function_name)
    code: int | None = command(arguments)
    sys.stdout.flush()
    return code or 0


def _can_shut_down() -> bool:
    """Python's orderly shutdown would flush a closed pipe again, or crash Qiskit in mid-run."""
    try:
        sys.stderr.flush()
        sys.stdout.flush()
    except (OSError, KeyboardInterrupt):
        return False
    return not Worker.unfinished
