"""The ``tpopt-export`` command, which needs the package's extra ``pycbc``."""

import sys
from importlib.util import find_spec


def main() -> int:
    missing = [name for name in ("h5py", "pycbc") if find_spec(name) is None]
    if missing:
        print(
            f"tpopt-export: this needs {' and '.join(missing)}. Install TpopT again with its extra 'pycbc', as in:"
            " pip install './python[pycbc]'",
            file=sys.stderr,
        )
        return 1
    from tpopt_export import cli

    return cli.main()


if __name__ == "__main__":
    sys.exit(main())
