"""The `regraft` command: arguments in, an engine call, the result out.

This module imports next to nothing, so that Ctrl-C is answered while the rest is still loading.
"""

import signal
import sys
from typing import NoReturn

_FAILED, _BAD_INPUT, _INTERRUPTED = 1, 2, 130


def main() -> NoReturn:
    interrupts: list[int] = []

    def interrupt(number: int, _frame: object) -> None:
        interrupts.append(number)
        raise KeyboardInterrupt

    hears = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    try:
        if hears:
            signal.signal(signal.SIGINT, interrupt)
        sys.exit(_run())
    except (KeyboardInterrupt, Exception) as error:
        # A library that is interrupted while it loads may raise an ImportError instead.
        if not (interrupts or isinstance(error, KeyboardInterrupt)):
            raise
        sys.exit(_INTERRUPTED)
    finally:
        if hears:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def _run() -> int:
    import click

    from regraft.base.errors import RegraftError
    from regraft.base.files import InputReplacedError, inputs_protected
    from regraft.base.option_names import options_of_face
    from regraft.cli.commands import app
    from regraft.cli.output import tell
    from regraft.cli.streams import OutputError, guarded_streams

    converts = sys.argv[1:2] == ["convert"]  # which may rewrite a file in another format
    with guarded_streams(), options_of_face("command"), inputs_protected(not converts):
        try:
            try:
                with app.make_context("regraft", sys.argv[1:]) as context:
                    app.invoke(context)
            finally:
                sys.stdout.flush()
        except click.exceptions.Exit as end:
            return end.exit_code
        except click.ClickException as error:
            error.show()
            return error.exit_code
        except OutputError as error:
            if error.reader_left:  # such as `head`, which has seen enough
                return 0
            tell(f"regraft: The result could not be written whole: {error}.")
            return _BAD_INPUT
        except (RegraftError, InputReplacedError) as error:
            tell(f"regraft: {error}")
            return _BAD_INPUT
        except MemoryError:
            tell("regraft: Out of memory. Try fewer or smaller trees, or a larger machine.")
            return _FAILED
    return 0
