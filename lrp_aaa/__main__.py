"""`python -m lrp_aaa` is the `lrp-aaa` command."""

from lrp_aaa.cli.main import main

if __name__ == "__main__":
    main()
