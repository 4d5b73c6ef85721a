"""The command line: flags, files, exit codes. No other package knows of them."""

import gc

# Few objects are left in cycles, so frequent collection is waste: at this threshold, one sentence
# needs none. It is set here, before a command imports anything.
gc.set_threshold(60_000)
