"""What a run gets when nothing is asked for; apart, so that `--help` loads no algorithm."""

DEFAULT_ALGORITHM = "hybrid"
DEFAULT_SEED = 491  # the paper's
