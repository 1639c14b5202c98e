import signal
import time

# A shell starts a background job with Ctrl-C ignored, and the tests that send one would wait.
if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_configure(config):
    """Compile the search once before a parallel run, or each worker and server would at once."""
    if getattr(config.option, "numprocesses", None):
        from regraft.solvers.rearrangement.small import loading, workspace

        for width in workspace.MAX_NODES, workspace.MAX_NODES_OF_A_PAIR:
            while not loading.get_ready(width):
                time.sleep(0.1)
