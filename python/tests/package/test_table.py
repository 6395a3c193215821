import pickle

import numpy as np
import pandas as pd
import pytest

from tpopt import Table

COLUMNS = {"snr": np.array([5.5, 20.0, 7.0]), "template": np.array([3, 1, 2]), "label": np.array(["<b>", "", "1"])}


def test_it_is_indexed_as_a_data_frame_is():
    table, frame = Table(COLUMNS), pd.DataFrame(COLUMNS)
    for converted in table.to_pandas(), pd.DataFrame(table), pd.DataFrame(dict(table)):
        pd.testing.assert_frame_equal(converted, frame)
    assert list(table[table["snr"] > 6]) == frame[frame["snr"] > 6].to_dict("records")
    assert list(table[["label", "snr"]]) == frame[["label", "snr"]].to_dict("records")
    assert table[table["snr"].argmax()] == table[-2] == frame.iloc[1].to_dict()
    assert list(pickle.loads(pickle.dumps(table[1:]))) == frame[1:].to_dict("records")
    assert (len(table), "snr" in table, "far" in table) == (3, True, False)
    with pytest.raises(KeyError, match="snr, template, label"):
        table["SNR"]


def test_text_stays_text_in_a_notebook():
    assert "<td>&lt;b&gt;</td>" in Table(COLUMNS)._repr_html_()
    assert repr(Table(COLUMNS)[:0]) == "snr  template  label\n0 rows"
