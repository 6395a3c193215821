import h5py
import numpy as np
import pytest
from igwn_ligolw import ligolw, lsctables, utils
from pycbc.io.ligolw import return_empty_sngl
from pycbc.waveform.bank import TemplateBank

# A long template; one whose merger IMRPhenomXP gets wrong; and one that rings for long.
BINARIES = {
    "mass1": [8.0, 45.0, 290.0],
    "mass2": [4.0, 14.0, 7.0],
    "spin1z": [0.875, -0.9375, 0.984375],
    "spin2z": [0.0, -0.5, 0.0],
}


@pytest.fixture
def hdf5(tmp_path):
    def write(**columns):
        with h5py.File(tmp_path / "bank.hdf", "w") as file:
            file.update(BINARIES | columns)
        return tmp_path / "bank.hdf"

    return write


def xml(path, f_lower):
    document = ligolw.Document()
    table = document.appendChild(ligolw.LIGO_LW()).appendChild(lsctables.SnglInspiralTable.new())
    for row in range(3):
        template = return_empty_sngl()
        for name, column in (BINARIES | {"alpha6": f_lower}).items():
            setattr(template, name, column[row])
        table.append(template)
    utils.write_filename(document, str(path))
    return path


def test_a_banks_templates_are_whole(run, hdf5):
    export = run("--bank", hdf5(f_lower=[0.0] * 3))
    assert {name: list(column) for name, column in export.columns.items()} == BINARIES
    assert "are cut" not in export.said
    assert min(export.match("IMRPhenomXAS", row) for row in range(3)) > 0.995


@pytest.mark.parametrize("option", ["--duration 1", "--recipe paper"])
def test_a_length_that_was_asked_for_is_kept_and_its_cut_told(run, hdf5, option):
    export = run(f"{option} --bank", hdf5())
    assert export.rows.shape == (3, 2048)
    assert "cut 0.9 s before their peak. The worst (mass1 = 8, mass2 = 4)" in export.said


def test_too_many_samples_become_spectra(run, hdf5):
    export = run("--bank", hdf5(**{name: np.tile(column, 60) for name, column in BINARIES.items()}), "--f-lower", 5)
    assert "written as spectra" in export.said
    assert (export.frequencies[0], export.rate) == (5, 1024)


@pytest.mark.parametrize("name", ["bank.xml", "bank.xml.gz"])
def test_xml_gives_what_hdf5_does(run, hdf5, tmp_path, name):
    f_lower = [30.0, 25.0, 22.0]
    bank = xml(tmp_path / name, f_lower)
    assert list(TemplateBank(str(bank)).table["f_lower"]) == f_lower
    ours, expected = run("--bank", bank), run("--bank", hdf5(f_lower=f_lower))
    assert list(ours.columns) == list(BINARIES)
    np.testing.assert_array_equal(ours.rows, expected.rows)


def test_a_banks_own_lowest_frequencies_hold_unless_one_is_given(run, hdf5):
    bank = hdf5(f_lower=[40.0, 0.0, 25.0])
    own, given = run("--bank", bank), run("--f-lower 20 --bank", bank)
    at_30_hz = [abs(export.spectrum(0)[30 * 32] / export.spectrum(0)[60 * 32]) for export in (own, given)]
    assert at_30_hz[0] < 0.01
    assert at_30_hz[1] > 2
    assert own.match("IMRPhenomXAS", 0, f_lower=40) > 0.995
    assert own.match("IMRPhenomXAS", 1) > 0.995
    assert "replaces the bank's own f_lower" in given.said
    assert run("--layout spectra --bank", hdf5(f_lower=[40.0, 30.0, 25.0])).frequencies[0] == 25


def test_a_banks_own_approximants_hold_unless_one_is_given(run, hdf5):
    bank = hdf5(approximant=[b"SPAtmplt", b"IMRPhenomT", b"IMRPhenomD"], lambda1=[0.0, 100.0, 0.0])
    own, given = run("--bank", bank), run("--approximant IMRPhenomXAS --bank", bank)
    assert own.match("TaylorF2", 0) > 0.995 > given.match("TaylorF2", 0)
    assert own.match("IMRPhenomD", 2) > 0.995 > given.match("IMRPhenomD", 2)
    assert "IMRPhenomD, IMRPhenomT, TaylorF2, as the bank says" in own.said
    assert "not used: lambda1" in own.said
    assert "replaces the bank's own approximant" in given.said


def test_only_a_missing_bank_is_blamed_on_its_path(run, tmp_path):
    whole = xml(tmp_path / "bank.xml.gz", [0.0] * 3).read_bytes()
    for content in (b"", b"mass1,mass2\n", b"<LIGO_LW></LIGO_LW>", whole[: len(whole) // 2]):
        (tmp_path / "bad").write_bytes(content)
        refused = run("--bank", tmp_path / "bad")
        assert refused.status == 2
        assert "sngl_inspiral table" in refused.said
    assert "Check the path" in run("--bank", tmp_path / "missing").said


@pytest.mark.parametrize(("name", "value"), [("mass2", 0), ("spin1z", 1.5), ("f_lower", np.nan), ("f_lower", -1)])
def test_a_bad_template_is_named(run, hdf5, name, value):
    assert f"{name} of template 1" in run("--bank", hdf5(**{name: [1, value, 1]})).said
