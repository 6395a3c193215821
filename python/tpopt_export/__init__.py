"""Exports families of PyCBC waveforms for TpopT. The command line is the interface: see ``--help``."""
