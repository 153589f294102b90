"""Python runs this at start-up in each process that a test starts, as this folder is on PYTHONPATH."""

import loopback_only

loopback_only.install()
