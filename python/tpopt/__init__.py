"""Finds faint signals of a known family in noise.

``scan`` searches long recordings. ``fit`` makes a model whose ``detect`` scores short, aligned observations. The work
is done by Java, in this process: it starts at the first call, and reads NumPy's arrays where they lie.
"""

from tpopt._detect import Detections, Model, fit
from tpopt._errors import DataWarning, InputError, JavaNotFoundError
from tpopt._load import load
from tpopt._scan import IncompleteScanError, scan
from tpopt._scan_model import ScanModel, fit_for_scan, fit_marks
from tpopt._scan_result import ScanResult
from tpopt._table import Table

__all__ = [
    "DataWarning",
    "Detections",
    "IncompleteScanError",
    "InputError",
    "JavaNotFoundError",
    "Model",
    "ScanModel",
    "ScanResult",
    "Table",
    "fit",
    "fit_for_scan",
    "fit_marks",
    "load",
    "scan",
]
